"""Block replacement: replace every `tp` by the calendar, and at each failure in between."""

import math

import numpy as np

from pmxl.core.arrays import FloatArray, floats, limit_searches, quietly, require
from pmxl.core.costs import LEAST_SAVING, Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.fitting.solve import root_between
from pmxl.core.life import Life
from pmxl.core.policies import weibull_block
from pmxl.core.policies.search import landmarks
from pmxl.core.renewal import UNCOUNTABLE, renewals
from pmxl.core.renewal.lattice import Lattice, count_renewals

_HORIZONS = (0.3, 3.0, 30.0)  # in mean lives: each is scanned on a lattice of its own
_STEPS = 1024
_ROUGHLY = 1e-3  # a dip that the scan puts within this of the lowest may be the lowest
_MOST_DIPS = 3  # of those, the lowest few are solved exactly
_ERROR = 1e-6  # of the repeated failures in m, relative


@quietly
def cost_rate(tp: FloatArray, costs: Costs, life: Life) -> FloatArray:
    """(cost_pm + cost_cm·m(tp)) / tp, which tends to cost_cm / μ."""
    planned = np.isfinite(tp)
    failures = renewals(np.where(planned, tp, 0), life)
    return np.where(planned, costs.pm / tp + costs.cm * (failures / tp), costs.cm / life.mean)


@quietly
def optimal_interval(costs: Costs, life: Life) -> FloatArray:
    """The interval with the lowest cost rate, or inf where running to failure is as cheap."""
    if isinstance(life, Weibull):
        return weibull_block.optimal_interval(costs, life)
    ratios = costs.pm / costs.cm
    limit_searches(ratios.size, "block problems")
    best = floats([_best_interval(ratio, life[[at]]) for at, ratio in enumerate(ratios.tolist())])
    require(~np.isnan(best), lambda _: UNCOUNTABLE)
    return best


def _best_interval(ratio: float, life: Life) -> float:
    """A rough scan finds the dips, and t·m′ − m = ratio their floors. As m ≥ t / μ − 1, nothing pays
    unless the `ratio` of the costs is below 1.
    """
    mean = life.mean.item()
    if ratio >= 1 or math.isinf(mean):
        return math.inf
    ages, failures = _scan(life, mean)
    rates = (ratio + failures) / ages
    dips = 1 + np.flatnonzero((rates[1:-1] < rates[:-2]) & (rates[1:-1] <= rates[2:]))
    dips = dips[rates[dips] < (1 + _ROUGHLY) * min(rates.min(), 1 / mean)]
    floors = [_floor_of_dip(ages, dip, ratio, life) for dip in dips[np.argsort(rates[dips])[:_MOST_DIPS]]]
    candidates = floats([life.quantile(floats([0])).item(), *floors])
    failures = floats([count_renewals(tp, life)[0] for tp in candidates.tolist()])
    # First failures are exact. Counting the rest high means that an error in m cannot pass for a saving.
    rates = (ratio + failures + _ERROR * (failures - life.failure_probability(candidates))) / candidates
    if np.isnan(rates).any():
        return math.nan
    return float(candidates[rates.argmin()]) if 1 - rates.min() * mean > LEAST_SAVING else math.inf


def _scan(life: Life, mean: float) -> tuple[FloatArray, FloatArray]:
    """Ages, and roughly m there."""
    ages = landmarks(life, 1, fineness=4).ravel()
    lattices = [Lattice(life, horizon * mean / _STEPS, _STEPS) for horizon in _HORIZONS]
    ages = np.unique(np.concatenate([ages, *(lattice.ages for lattice in lattices)]))
    ages = ages[(ages > 0) & (ages <= lattices[-1].ages[-1])]
    repeats = np.zeros(ages.size)
    for lattice in reversed(lattices):
        within = ages <= lattice.ages[-1]
        repeats[within] = np.interp(ages[within], lattice.ages, lattice.repeats()[0])
    failed = life.failure_probability(ages)
    return ages, failed + repeats.clip(0, failed**2 / (1 - failed))  # n failures have a chance below Fⁿ


def _floor_of_dip(ages: FloatArray, dip: int, ratio: float, life: Life) -> float:
    """The bracket widens until the true slope turns in it. If it never does, any age serves."""

    def slope(tp: float) -> float:
        failures, intensity = count_renewals(tp, life)
        return min(tp * intensity - failures - ratio, 1e100)

    for reach in (1, 4, 16, 64, 256):
        low, high = ages.take([dip - reach, dip + reach], mode="clip").tolist()
        if (at_low := slope(low)) < 0 < (at_high := slope(high)):
            return root_between(slope, low, high, at_low, at_high, 1e-11 * low)
    return float(ages[dip])
