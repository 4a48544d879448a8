"""From weighted life curves and two costs to one interval, whichever model the curves come from."""

import math
from typing import NamedTuple, Protocol

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, floats, quietly
from pmxl.core.costs import LEAST_SAVING
from pmxl.core.recommendation.mean_life import MeanLife
from pmxl.core.uncertainty import CONFIDENCE

_COSTS_AT_ONCE = 32  # each takes a few rows of curves, which should stay in the processor's cache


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

    def cost_rates(self, age: FloatArray | float, cost_pm: FloatArray | float, cost_cm: float) -> FloatArray:
        """Of each curve, when replacing at `age`. Several ages, each with its `cost_pm`, give a row each."""

    def best_ages(self, costs_pm: FloatArray) -> tuple[FloatArray, FloatArray]:
        """At each cost_pm, where a failure costs 1: the curves' own best ages, and the best on average."""


class Decision(NamedTuple):
    """Intervals are inf for running to failure. `cost_rate` and `saving` are means over the curves."""

    interval: float
    low: float
    high: float
    cost_rate: float
    chance_pays: float
    saving: float


def decide(posterior: Posterior, cost_pm: float, cost_cm: float, confidence: float = CONFIDENCE) -> Decision:
    """The interval with the lowest mean cost rate, and equal-tailed bounds on the true best interval.

    The bounds are widened where need be to hold the interval, which a high cost ratio can push below them.
    """
    decision = Decision(*_decisions(posterior, floats([cost_pm / cost_cm]), confidence)[0].tolist())
    return decision._replace(cost_rate=decision.cost_rate * cost_cm)


def decide_each(posterior: Posterior, costs_pm: FloatArray, confidence: float = CONFIDENCE) -> FloatArray:
    """`decide` at each cost_pm, where a failure costs 1: a row of a `Decision`'s figures each."""
    batches = np.split(costs_pm, range(_COSTS_AT_ONCE, costs_pm.size, _COSTS_AT_ONCE))
    return np.vstack([_decisions(posterior, batch, confidence) for batch in batches])


def _decisions(posterior: Posterior, costs_pm: FloatArray, confidence: float) -> FloatArray:
    def mean(by_curve: FloatArray | BoolArray) -> FloatArray:
        # A matrix product would round a row differently as the number of rows changes.
        return floats((by_curve * posterior.weights).sum(axis=-1))

    optima, interval = posterior.best_ages(costs_pm)
    rates = posterior.cost_rates(interval, costs_pm, 1.0)
    unmaintained = posterior.cost_rates(math.inf, 1.0, 1.0)
    rate, unmaintained_rate = mean(rates), mean(unmaintained)
    pays = (costs_pm < 1) & (rate < unmaintained_rate * (1 - LEAST_SAVING))
    interval = np.where(pays, interval, np.inf)
    rate = np.where(pays, rate, unmaintained_rate)
    chance = np.where(pays, np.minimum(mean(rates < unmaintained), 1.0), 0.0)
    low, high = quantiles(optima, posterior.weights, equal_tails(confidence)).T
    low, high = np.minimum(low, interval), np.maximum(high, interval)
    return floats(np.column_stack([interval, low, high, rate, chance, 1 - rate / unmaintained_rate]))


def equal_tails(confidence: float) -> FloatArray:
    """The shares of the weight that lie below the two bounds."""
    return floats([(1 - confidence) / 2, (1 + confidence) / 2])


@quietly
def vertex(ages: FloatArray, rates: FloatArray) -> FloatArray:
    """The foot of the parabola through three points, of which the middle is lowest. They lie on axis 0."""
    before, after = 1 - ages[0] / ages[1], ages[2] / ages[1] - 1
    fall, rise = rates[0] / rates[1] - 1, rates[2] / rates[1] - 1
    curvature = fall * after + rise * before
    shift = (fall * after**2 - rise * before**2) / (2 * curvature)
    return floats(ages[1] * np.where(curvature > 0, 1 + shift, 1))


def quantiles(values: FloatArray, weights: FloatArray, shares: FloatArray) -> FloatArray:
    """Weighted quantiles of each row, with straight lines between neighbours. The values may include inf."""
    order = np.argsort(values, kind="stable")
    weights = weights[order] / weights.sum()
    middles, places = np.cumsum(weights, axis=-1) - weights / 2, np.arange(order.shape[-1])
    ranks = floats([np.interp(shares, row, places) for row in middles.reshape(-1, places.size)])
    ranks = ranks.reshape(*values.shape[:-1], shares.size)
    below, above = (
        np.take_along_axis(values, np.take_along_axis(order, rank.astype(int), -1), -1)
        for rank in (np.floor(ranks), np.ceil(ranks))
    )
    gap = np.subtract(above, below, out=np.zeros_like(below), where=above > below)
    return floats(below + gap * (ranks % 1))
