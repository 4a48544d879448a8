"""One part's study: the fit, the best interval if that fit is exact, and the recommendation."""

import math
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

import numpy as np

from pmxl.advice.cautions import cautions, fit_p_value
from pmxl.advice.facts import THRESHOLDS, Facts
from pmxl.core.costs import Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.fitting.estimate import fit
from pmxl.core.lives import Lives
from pmxl.core.policies.age import cost_rate, optimal_interval
from pmxl.core.recommendation.any_life.posterior import AnyLife
from pmxl.core.recommendation.decision import Decision, decide
from pmxl.core.recommendation.mean_life import MeanLife
from pmxl.core.recommendation.models import Model, any_life, chosen_model, posterior
from pmxl.core.recommendation.pattern import Pattern, early_failures, likeliest_pattern
from pmxl.errors import InputError

CONFIDENCE: float = THRESHOLDS["confidence"]
JSON_KEYS = (
    *("shape", "scale", "location", "failures", "suspensions"),
    *("optimal_tp", "cost_rate", "run_to_failure_cost_rate"),
    *("recommended_tp", "recommended_low", "recommended_high", "chance_pays"),
    *("pattern", "pattern_chance", "early_share", "early_age", "early_saving"),
    "warnings",
)


class Early(NamedTuple):
    """The share of parts that fail early, the age by which most of them have, and what a cure saves."""

    share: float
    age: float
    saving: float


@dataclass(frozen=True, eq=False)
class Study:
    """An interval of inf means run to failure. `cost_rate` is that of `optimal_tp`, by the fit."""

    lives: Lives
    cost_pm: float
    cost_cm: float
    location_given: bool
    shape: float
    scale: float
    location: float
    mean_life: float
    fit_p_value: float | None  # of this fit, or None where the data allow no test
    optimal_tp: float
    cost_rate: float
    run_to_failure_cost_rate: float
    model: Model
    recommendation: Decision
    life: MeanLife  # behind the recommendation
    pattern: Pattern
    pattern_chance: float
    early: Early | None
    warnings: tuple[str, ...]

    @property
    def saving(self) -> float:
        """The fraction of the run-to-failure cost rate that `optimal_tp` saves, if the fit is exact."""
        return 1 - self.cost_rate / self.run_to_failure_cost_rate if math.isfinite(self.optimal_tp) else 0.0

    @property
    def facts(self) -> Facts:
        """What its sentences and warnings rest on."""
        lives, advised, early = self.lives, self.recommendation, self.early or Early(0.0, 0.0, 0.0)
        return Facts(
            cost_pm=self.cost_pm,
            cost_cm=self.cost_cm,
            failures=lives.failures,
            first_failure=float(np.fmax(lives.times, lives.upper)[lives.failed].min()),
            longest_life=float(lives.times.max()),
            interval=advised.interval,
            low=advised.low,
            high=advised.high,
            saving=advised.saving,
            chance_pays=advised.chance_pays,
            mean_life=1 / float(self.life.failure_rate[-1]),
            pattern=self.pattern.value,
            pattern_chance=self.pattern_chance,
            early_share=early.share,
            early_age=early.age,
            early_saving=early.saving,
            optimum=self.optimal_tp,
            optimum_saving=self.saving,
            assumes_weibull=self.model == "weibull",
            location_open=not self.location_given,
        )

    def as_json(self) -> dict[str, object]:
        """JSON has no infinity, so run to failure is null."""
        advised, lives = self.recommendation, self.lives
        figures = (
            *(self.shape, self.scale, self.location, lives.failures, lives.suspensions),
            *(self.optimal_tp, self.cost_rate, self.run_to_failure_cost_rate),
            *(advised.interval, advised.low, advised.high, advised.chance_pays),
        )
        how_it_fails = self.pattern.value, self.pattern_chance, *(self.early or [None] * 3)
        finite = [figure if math.isfinite(figure) else None for figure in figures]
        return dict(zip(JSON_KEYS, [*finite, *how_it_fails, list(self.warnings)], strict=True))


def study(
    lives: Lives,
    cost_pm: float,
    cost_cm: float,
    location: float | Literal["auto"] | None = None,
    model: Model | None = None,
    curves: AnyLife | None = None,
) -> Study:
    """Both the fit and the recommendation use a `location` that is a number.

    Otherwise the recommendation treats it as unknown, and the fit estimates it ("auto") or uses 0 (None).
    `curves` stands in for the posterior of these lives alone, where a fleet knows more.
    """
    given = None if location is None or location == "auto" else float(location)
    _check(cost_pm, cost_cm, given)
    model, fit_location = chosen_model(model, given), 0.0 if location is None else given
    shape, scale, fitted_location, notes = fit(lives, fit_location)
    life = Weibull(np.array([shape]), np.array([scale]), np.array([fitted_location]))
    costs = Costs(np.array([float(cost_pm)]), np.array([float(cost_cm)]))
    optimum = optimal_interval(costs, life)
    weibulls = posterior(lives, given, model) if model == "weibull" else None
    curves = curves or any_life(lives)
    allowed = weibulls or curves
    advised = decide(allowed, cost_pm, cost_cm, CONFIDENCE)
    pattern, pattern_chance = likeliest_pattern(curves)
    early = early_failures(curves, pattern)
    found = Study(
        lives=lives,
        cost_pm=cost_pm,
        cost_cm=cost_cm,
        location_given=given is not None,
        shape=shape,
        scale=scale,
        location=fitted_location,
        mean_life=life.mean.item(),
        fit_p_value=fit_p_value(lives, fit_location),
        optimal_tp=optimum.item(),
        cost_rate=cost_rate(optimum, costs, life).item(),
        run_to_failure_cost_rate=cost_rate(np.array([np.inf]), costs, life).item(),
        model=model,
        recommendation=advised,
        life=allowed.mean_life,
        pattern=pattern,
        pattern_chance=pattern_chance,
        early=Early(early.share, early.age, early.saving(costs).item()) if early else None,
        warnings=(),
    )
    return replace(found, warnings=(*cautions(found.facts, lives, given), *notes))


def _check(cost_pm: float, cost_cm: float, location: float | None) -> None:
    for name, cost in (("a planned replacement", cost_pm), ("a failure", cost_cm)):
        if not 0 < cost < math.inf:
            raise InputError(f"The cost of {name} is {cost:g}, but it must be a number above 0.")
    if location is not None and not 0 <= location < math.inf:
        raise InputError(f"The location is {location:g}, but it must be auto or a number of 0 or more.")
