"""The best block interval of a Weibull life, whose renewals are tabulated once for each shape.

With r = cost_pm / cost_cm and the shortfall d(t) = t / μ − m(t), the interval t saves the fraction
(d(t) − r)·μ / t of the run-to-failure cost rate.
"""

import math

import numpy as np

from pmxl.core.arrays import FloatArray, limit_searches, quietly
from pmxl.core.costs import LEAST_SAVING, Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.renewal.weibull import count_failures, failure_intensity

_HORIZONS = (3.0, 9.0, 23.0)  # values of H out to which the search widens
_ERROR = 2e-9  # of the repeated failures in m, relative, within the last horizon


@quietly
def optimal_interval(costs: Costs, life: Weibull) -> FloatArray:
    """The interval with the lowest cost rate, or inf where running to failure is as cheap.

    By Wald's identity d(t) = 1 − (mean life left in the part at work at t) / μ. So d < 1, and nothing
    pays when r ≥ 1. For shape ≤ 1 a part has least life left at the location, where d therefore peaks:
    only the location can pay.
    """
    ratio = costs.pm / costs.cm
    interval = np.where(ratio * life.mean < (1 - LEAST_SAVING) * life.location, life.location, np.inf)
    wears = (life.shape > 1) & (ratio < 1)
    problems = np.column_stack([life.shape, life.location / life.scale, ratio])[wears]
    distinct, index = np.unique(problems, axis=0, return_inverse=True)
    limit_searches(len(distinct), "block problems")
    wear = np.array([_best_wear(*problem) for problem in distinct.tolist()])
    location, further = life.location[wears], life.scale[wears] * wear[index.ravel()]
    best = location + further
    # Past a dip the cost can rise very steeply, so the sum is rounded down.
    interval[wears] = np.where(best - location > further, np.nextafter(best, 0), best)
    return interval


def _best_wear(shape: float, delay: float, ratio: float) -> float:
    """The best (tp − location) / scale for shape > 1, where `delay` is location / scale.

    The renewal equation makes d(t) the mean of its values one life earlier, plus at most R(t). Those
    extras add up to less than 5·R(T) beyond T, which caps what any longer interval can save.
    """
    mean = delay + math.gamma(1 + 1 / shape)
    for horizon in _HORIZONS:
        wear = _grid(shape, horizon)
        times, failures = delay + wear, count_failures(wear, shape, delay)
        shortfall = times / mean - failures
        later = (min(shortfall.max() + 5 * math.exp(-horizon), 1) - ratio) / times[-1]
        if later <= max(((shortfall - ratio) / times).max(), 0):
            break

    slope = times * failure_intensity(wear, shape, delay) - failures - ratio
    dips = np.flatnonzero((slope[:-1] < 0) & (slope[1:] >= 0))
    floors = np.array([_floor_of_dip(wear[i], wear[i + 1], shape, delay, ratio) for i in dips])
    candidates = np.append(wear[[0, -1]], floors)
    failures = np.append(failures[[0, -1]], count_failures(floors, shape, delay))
    # First failures are exact. Counting the rest high means that an error in m cannot pass for a saving.
    error_bound = _ERROR * (failures + np.expm1(-(candidates**shape)))
    rates = (ratio + failures + error_bound) / (delay + candidates)
    best = np.argmin(rates)
    return float(candidates[best]) if 1 - rates[best] * mean > LEAST_SAVING else math.inf


def _grid(shape: float, horizon: float) -> FloatArray:
    """Even steps in ln H. Below H = 1e-3 the failure intensity only rises, so one step does."""
    log_hazard = np.append(-690.0, np.linspace(math.log(1e-3), math.log(horizon), 255))
    wear: FloatArray = np.exp(log_hazard / shape)
    return wear


def _floor_of_dip(low: float, high: float, shape: float, delay: float, ratio: float) -> float:
    """Where t·m′ − m − r, which has the sign of the cost rate's slope, passes through 0.

    Many points cost little more than one, so each round cuts the bracket into 256.
    """
    while True:
        wear = np.geomspace(low, high, 257)
        intensity, failures = failure_intensity(wear, shape, delay), count_failures(wear, shape, delay)
        slope = (delay + wear) * intensity - failures - ratio
        rising = 1 + int(np.argmax(np.append(slope[1:-1] >= 0, True)))
        turn = slice(rising - 1, rising + 1)
        low, high = wear[turn]
        if shape * math.log(high / low) < 2e-4:  # a straight line is then off by under 1e-8
            return float(np.interp(0, slope[turn], wear[turn]))
