"""One part's study: the fit, the best interval if that fit is exact, and the recommendation."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from pmxl.advice.cautions import cautions, fit_p_value
from pmxl.advice.facts import Facts
from pmxl.advice.wording import json_figures
from pmxl.core.costs import Costs
from pmxl.core.fitting.estimate import Fit, fit
from pmxl.core.lives import Lives
from pmxl.core.policies.age import cost_rate, optimal_interval
from pmxl.core.recommendation.any_life.posterior import AnyLife
from pmxl.core.recommendation.decision import Decision, Posterior, decide
from pmxl.core.recommendation.mean_life import MeanLife
from pmxl.core.recommendation.models import Model, any_life, chosen_model, posterior
from pmxl.core.recommendation.pattern import Pattern, early_failures, likeliest_pattern
from pmxl.core.rounding import for_a_planner
from pmxl.errors import InputError
from pmxl.functions.recommendation import MODES_UNUSED

Location: TypeAlias = float | Literal["auto"] | None

JSON_KEYS = (
    *("shape", "scale", "location", "failures", "suspensions"),
    *("optimal_tp", "cost_rate", "run_to_failure_cost_rate"),
    *("recommended_tp", "recommended_low", "recommended_high", "chance_pays"),
    *("pattern", "pattern_chance", "early_share", "early_age", "early_saving"),
    "warnings",
)
_MORE_LIVES = "Add more lives, including those of parts that are still running, or wait for more failures."


class Early(NamedTuple):
    """The share of parts that fail early, the age by which most of them have, and what a cure saves."""

    share: float
    age: float
    saving: float


class IfExact(NamedTuple):
    """What follows if a fit is the true life curve. Without a fit, all are NaN."""

    mean_life: float = math.nan
    interval: float = math.nan  # the best one
    cost_rate: float = math.nan
    run_to_failure_cost_rate: float = math.nan


@dataclass(frozen=True, eq=False)
class Study:
    """An interval of inf means run to failure. `cost_rate` is that of `optimal_tp`, by the fit."""

    lives: Lives
    cost_pm: float
    cost_cm: float
    asked_location: Location
    shape: float
    scale: float
    location: float
    mean_life: float
    optimal_tp: float
    cost_rate: float
    run_to_failure_cost_rate: float
    model: Model
    recommendation: Decision
    life: MeanLife  # behind the recommendation
    pattern: Pattern
    pattern_chance: float
    early: Early | None
    assumptions: tuple[str, ...]  # that the data or the model forced

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Of the study by itself, as for a part that is run to failure today."""
        return self.warnings_given(self.facts)

    def warnings_given(self, facts: Facts) -> tuple[str, ...]:
        """For a caller that has added to its `facts`, such as what the plant does today."""
        return *cautions(facts, self.lives, given_location(self.asked_location)), *self.assumptions

    @property
    def location_given(self) -> bool:
        return given_location(self.asked_location) is not None

    @property
    def fit_p_value(self) -> float | None:
        """Of this fit, or None where the data allow no test."""
        return fit_p_value(self.lives, fit_location(self.asked_location))

    @property
    def saving(self) -> float:
        """The fraction of the run-to-failure cost rate that `optimal_tp` saves, if the fit is exact."""
        return 1 - self.cost_rate / self.run_to_failure_cost_rate if math.isfinite(self.optimal_tp) else 0.0

    @property
    def facts(self) -> Facts:
        """What its sentences and warnings rest on."""
        advised, early = self.recommendation, self.early or Early(0.0, 0.0, 0.0)
        return facts_of(self.lives, self.cost_pm, self.cost_cm)._replace(
            plan=for_a_planner(advised.interval),
            plan_saving=advised.saving,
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
        """Its keys are JSON_KEYS, which other answers leave null."""
        advised, early = self.recommendation, self.early or Early(math.nan, math.nan, math.nan)
        figures = {
            "shape": self.shape,
            "scale": self.scale,
            "location": self.location,
            "failures": self.lives.failures,
            "suspensions": self.lives.suspensions,
            "optimal_tp": self.optimal_tp,
            "cost_rate": self.cost_rate,
            "run_to_failure_cost_rate": self.run_to_failure_cost_rate,
            "recommended_tp": advised.interval,
            "recommended_low": advised.low,
            "recommended_high": advised.high,
            "chance_pays": advised.chance_pays,
            "pattern": self.pattern.value,
            "pattern_chance": self.pattern_chance,
            "early_share": early.share,
            "early_age": early.age,
            "early_saving": early.saving,
            "warnings": list(self.warnings),
        }
        return json_figures(figures)


def facts_of(lives: Lives, cost_pm: float, cost_cm: float) -> Facts:
    """Those that need no life curve."""
    return Facts(
        cost_pm=cost_pm,
        cost_cm=cost_cm,
        failures=lives.failures,
        first_failure=lives.first_failure,
        longest_life=float(lives.times.max()),
        mean_age=float(np.average(lives.times, weights=lives.counts)),
    )


def study(
    lives: Lives, cost_pm: float, cost_cm: float, location: Location = None, model: Model | None = None
) -> Study:
    """Both the fit and the recommendation use a `location` that is a number.

    Otherwise the recommendation treats it as unknown, and the fit estimates it ("auto") or uses 0 (None).
    """
    given = given_location(location)
    _check(cost_pm, cost_cm, given)
    model, fitted = chosen_model(model, given), fit(lives, fit_location(location))
    weibulls = posterior(lives, given, model) if model == "weibull" else None
    return study_of(lives, cost_pm, cost_cm, location, fitted, any_life(lives), weibulls)


def given_location(location: Location) -> float | None:
    """For the recommendation, where None is unknown."""
    return None if location is None or location == "auto" else float(location)


def fit_location(location: Location) -> float | None:
    """For the fit, where None is to be estimated."""
    return 0.0 if location is None else given_location(location)


def study_of(
    lives: Lives,
    cost_pm: float,
    cost_cm: float,
    location: Location,
    fitted: Fit | None,
    curves: AnyLife,
    weibulls: Posterior | None,
) -> Study:
    """From a fit and posteriors that are at hand. The recommendation rests on `weibulls` if they are given.

    Without a fit, the figures that come from it are NaN.
    """
    shape, scale, fitted_location, notes = fitted or (math.nan, math.nan, math.nan, ())
    exact = if_exact(fitted, cost_pm, cost_cm) if fitted else IfExact()
    allowed = weibulls or curves
    advised = decide(allowed, cost_pm, cost_cm)
    pattern, pattern_chance = likeliest_pattern(curves)
    early = None
    if found := early_failures(curves, pattern):
        early = Early(found.share, found.age, found.saving(Costs.of(cost_pm, cost_cm)).item())
    unused = [MODES_UNUSED] if weibulls and lives.modes is not None else []
    return Study(
        lives=lives,
        cost_pm=cost_pm,
        cost_cm=cost_cm,
        asked_location=location,
        shape=shape,
        scale=scale,
        location=fitted_location,
        mean_life=exact.mean_life,
        optimal_tp=exact.interval,
        cost_rate=exact.cost_rate,
        run_to_failure_cost_rate=exact.run_to_failure_cost_rate,
        model="weibull" if weibulls else "any",
        recommendation=advised,
        life=allowed.mean_life,
        pattern=pattern,
        pattern_chance=pattern_chance,
        early=early,
        assumptions=(*notes, *unused),
    )


def if_exact(fitted: Fit, cost_pm: float, cost_cm: float) -> IfExact:
    life, costs = fitted.weibull, Costs.of(cost_pm, cost_cm)
    optimum = optimal_interval(costs, life)
    rate, unmaintained_rate = (cost_rate(tp, costs, life).item() for tp in (optimum, np.array([np.inf])))
    return IfExact(life.mean.item(), optimum.item(), rate, unmaintained_rate)


def reason_for(error: InputError) -> str:
    """Why a study has no answer. A fit's refusal suggests a known shape, which a study does not take."""
    return re.sub(r"Give a known shape.*", _MORE_LIVES, str(error))


def _check(cost_pm: float, cost_cm: float, location: float | None) -> None:
    for name, cost in (("a planned replacement", cost_pm), ("a failure", cost_cm)):
        if not 0 < cost < math.inf:
            raise InputError(f"The cost of {name} is {cost:g}, but it must be a number above 0.")
    if location is not None and not 0 <= location < math.inf:
        raise InputError(f"The location is {location:g}, but it must be auto or a number of 0 or more.")
