"""The cheapest interval for a life of any form, whose cost curve may have several dips."""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np
from scipy.special import expit

from pmxl.core.arrays import BoolArray, FloatArray, IntArray, floats, limit_searches, quietly
from pmxl.core.costs import LEAST_SAVING
from pmxl.core.life import Life
from pmxl.core.roots import last_true

# For each interval, its cost and whether a longer one costs more.
CostCurve: TypeAlias = Callable[[FloatArray], tuple[FloatArray, BoolArray]]

# Of failure, at the landmarks: close together in the bulk, and a few down to the least that a float holds.
_LOG_ODDS = np.append([-690, -200, -90, -60, -45], 3 * np.sinh(np.linspace(-3.18, 3.18, 29)))
# Further landmarks, as multiples of the span of those, for a long tail.
_PAST_THE_LAST = np.exp([0.01, 0.03, 0.1, 0.3, 0.6, 1, 2, 3, 4.5, 6, 8, 10, 12, 14, 16, 18, 20, 23])
_BATCH = 256  # elements at once, each with hundreds of ages
_ROUNDING = 1e-12


@quietly
def landmarks(life: Life, size: int, fineness: int = 1) -> FloatArray:
    """A rising column of ages for each of `size` elements, with no great change in R from one to the next.
    They run from 0, and the age at which failures begin, to far beyond the last part.
    """
    places = np.linspace(0, _LOG_ODDS.size - 1, (_LOG_ODDS.size - 1) * fineness + 1)
    fractions = np.append(0, expit(np.interp(places, np.arange(_LOG_ODDS.size), _LOG_ODDS)))
    ages = np.broadcast_to(life.quantile(fractions[:, None]), (fractions.size, size))
    beyond = ages[0] + (ages[-1] - ages[0]) * _PAST_THE_LAST[:, None]
    return floats(np.fmin(np.concatenate([np.zeros((1, size)), ages, beyond]), np.finfo(float).max))


def batches(size: int, cases: str) -> Iterator[IntArray]:
    """The indices of the elements, a few at a time. Too many `cases` are refused."""
    limit_searches(size, cases)
    return (np.arange(first, min(first + _BATCH, size)) for first in range(0, size, _BATCH))


@quietly
def cheapest_interval(curve_of: Callable[[IntArray], CostCurve], life: Life, size: int) -> FloatArray:
    """The floor of the lowest dip, or inf where that does not beat running to failure.

    `curve_of` gives the cost curve of the elements that it is given.
    """
    best = np.empty(size)
    for batch in batches(size, "intervals to search for"):
        curve, ages = curve_of(batch), landmarks(life[batch], batch.size, fineness=4)
        cost, rising = curve(ages)
        cost = np.where(np.isnan(cost), np.inf, cost) * (1 + _ROUNDING)  # a floor beats a landmark near it
        step, element = np.nonzero(~rising[:-1] & rising[1:])
        if step.size:
            dips = curve_of(batch[element])
            ages[step, element], cost[step, element] = _floors(
                dips, ages[step, element], ages[step + 1, element]
            )
        lowest = cost.argmin(axis=0), np.arange(batch.size)
        pays = cost[lowest] < (1 - LEAST_SAVING) * curve(np.full(batch.size, np.inf))[0]
        best[batch] = np.where(pays, ages[lowest], np.inf)
    return best


def _floors(curve: CostCurve, low: FloatArray, high: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Where the cost turns, and the cost there. It can leap from one float to the next at a location."""
    falling = last_true(lambda tp: ~curve(tp)[1], low, high)
    rising = np.nextafter(falling, np.inf)
    before, after = curve(falling)[0], curve(rising)[0]
    smooth = after <= before * (1 + _ROUNDING)
    return np.where(smooth, rising, falling), np.where(smooth, after, before)
