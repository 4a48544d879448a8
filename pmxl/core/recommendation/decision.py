"""From weighted life curves and two costs to one interval, whichever model the curves come from."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.costs import LEAST_SAVING
from pmxl.core.recommendation.mean_life import MeanLife


class Posterior(Protocol):
    """The life curves that the data allow."""

    @property
    def weights(self) -> FloatArray:
        """One for each curve. They sum to 1."""

    @property
    def mean_life(self) -> MeanLife: ...

    @property
    def reliabilities(self) -> FloatArray:
        """A row for each age of `mean_life`, and a column for each curve."""

    def cost_rates(self, age: float, cost_pm: float, cost_cm: float) -> FloatArray:
        """Of each curve, when replacing at `age`."""

    def optima(self, cost_pm: float, cost_cm: float) -> tuple[FloatArray, float]:
        """The best age of each curve, and the age with the lowest mean cost rate."""


class Decision(NamedTuple):
    """Intervals are inf for running to failure. `cost_rate` and `saving` are means over the curves."""

    interval: float
    low: float
    high: float
    cost_rate: float
    chance_pays: float
    saving: float


def decide(posterior: Posterior, cost_pm: float, cost_cm: float, confidence: float) -> Decision:
    """The interval with the lowest mean cost rate, and equal-tailed bounds on the true best interval.

    The bounds are widened where need be to hold the interval, which a high cost ratio can push below them.
    """
    weights = posterior.weights
    optima, interval = posterior.optima(cost_pm, cost_cm)
    rates, unmaintained = (posterior.cost_rates(age, cost_pm, cost_cm) for age in (interval, math.inf))
    rate, unmaintained_rate = float(rates @ weights), float(unmaintained @ weights)
    low, high = quantiles(optima, weights, np.array([1 - confidence, 1 + confidence]) / 2).tolist()
    if cost_pm >= cost_cm or rate >= unmaintained_rate * (1 - LEAST_SAVING):
        return Decision(math.inf, low, math.inf, unmaintained_rate, 0.0, 0.0)
    chance = min(float(weights[rates < unmaintained].sum()), 1.0)
    saving = 1 - rate / unmaintained_rate
    return Decision(interval, min(low, interval), max(high, interval), rate, chance, saving)


@quietly
def vertex(ages: FloatArray, rates: FloatArray) -> FloatArray:
    """The foot of the parabola through three points, of which the middle is lowest. They lie on axis 0."""
    before, after = 1 - ages[0] / ages[1], ages[2] / ages[1] - 1
    fall, rise = rates[0] / rates[1] - 1, rates[2] / rates[1] - 1
    bend = fall * after + rise * before
    return floats(ages[1] * np.where(bend > 0, 1 + (fall * after**2 - rise * before**2) / (2 * bend), 1))


def quantiles(values: FloatArray, weights: FloatArray, shares: FloatArray) -> FloatArray:
    """Weighted quantiles, with straight lines between neighbours. The values may include inf."""
    order = np.argsort(values, kind="stable")
    values, weights = values[order], weights[order] / weights.sum()
    rank = np.interp(shares, np.cumsum(weights) - weights / 2, np.arange(values.size))
    below, above = values[np.floor(rank).astype(int)], values[np.ceil(rank).astype(int)]
    gap = np.subtract(above, below, out=np.zeros_like(below), where=above > below)
    return np.asarray(below + gap * (rank % 1))
