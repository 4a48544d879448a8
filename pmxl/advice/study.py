"""One part's study: the fit, the best interval if that fit is exact, and the recommendation."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from pmxl.advice.cautions import cautions, fit_cautions, fit_p_value, location_cautions
from pmxl.core.costs import Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.fitting.estimate import fit
from pmxl.core.lives import Lives
from pmxl.core.policies.age import cost_rate, optimal_interval
from pmxl.core.recommendation.decision import Decision, decide
from pmxl.core.recommendation.posterior import posterior
from pmxl.errors import InputError

CONFIDENCE = 0.9
JSON_KEYS = (
    *("shape", "scale", "location", "failures", "suspensions"),
    *("optimal_tp", "cost_rate", "run_to_failure_cost_rate"),
    *("recommended_tp", "recommended_low", "recommended_high", "chance_pays"),
    "warnings",
)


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
    fit_p_value: float | None  # None where the data allow no test
    optimal_tp: float
    cost_rate: float
    run_to_failure_cost_rate: float
    recommendation: Decision
    warnings: tuple[str, ...]

    @property
    def saving(self) -> float:
        """The fraction of the run-to-failure cost rate that `optimal_tp` saves, if the fit is exact."""
        return 1 - self.cost_rate / self.run_to_failure_cost_rate if math.isfinite(self.optimal_tp) else 0.0

    def as_json(self) -> dict[str, float | list[str] | None]:
        """JSON has no infinity, so run to failure is null."""
        advised, lives = self.recommendation, self.lives
        figures = (
            *(self.shape, self.scale, self.location, lives.failures, lives.suspensions),
            *(self.optimal_tp, self.cost_rate, self.run_to_failure_cost_rate),
            *(advised.interval, advised.low, advised.high, advised.chance_pays),
        )
        finite = [figure if math.isfinite(figure) else None for figure in figures]
        return dict(zip(JSON_KEYS, [*finite, list(self.warnings)], strict=True))


def study(
    lives: Lives,
    cost_pm: float,
    cost_cm: float,
    location: float | Literal["auto"] | None = None,
) -> Study:
    """Both the fit and the recommendation use a `location` that is a number.

    Otherwise the recommendation treats it as unknown, and the fit estimates it ("auto") or uses 0 (None).
    """
    given = None if location is None or location == "auto" else float(location)
    _check(cost_pm, cost_cm, given)
    shape, scale, fitted_location, notes = fit(lives, 0.0 if location is None else given)
    life = Weibull(np.array([shape]), np.array([scale]), np.array([fitted_location]))
    costs = Costs(np.array([float(cost_pm)]), np.array([float(cost_cm)]))
    optimum = optimal_interval(costs, life)
    advised = decide(posterior(lives, given), cost_pm, cost_cm, CONFIDENCE)
    mean_life, p_value = life.mean.item(), fit_p_value(lives, given)
    return Study(
        lives=lives,
        cost_pm=cost_pm,
        cost_cm=cost_cm,
        location_given=given is not None,
        shape=shape,
        scale=scale,
        location=fitted_location,
        mean_life=mean_life,
        fit_p_value=p_value,
        optimal_tp=optimum.item(),
        cost_rate=cost_rate(optimum, costs, life).item(),
        run_to_failure_cost_rate=cost_rate(np.array([np.inf]), costs, life).item(),
        recommendation=advised,
        warnings=(
            *cautions(lives, cost_pm, cost_cm, mean_life, advised),
            *fit_cautions(lives, given, p_value),
            *(location_cautions(lives, optimum.item(), advised) if given is None else ()),
            *notes,
        ),
    )


def _check(cost_pm: float, cost_cm: float, location: float | None) -> None:
    for name, cost in (("a planned replacement", cost_pm), ("a failure", cost_cm)):
        if not 0 < cost < math.inf:
            raise InputError(f"The cost of {name} is {cost:g}, but it must be a number above 0.")
    if location is not None and not 0 <= location < math.inf:
        raise InputError(f"The location is {location:g}, but it must be auto or a number of 0 or more.")
