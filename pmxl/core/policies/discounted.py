"""Age replacement when money has a price: a cost at time t is worth e^(−δ·t) of itself today.

The cost rate is the level payment of equal present value:
(cost_pm·R(tp)·e^(−δ·tp) + cost_cm·∫ e^(−δt) dF) / ∫ e^(−δt)·R dt, both integrals from 0 to tp.
"""

from functools import cache

import numpy as np
from scipy.special import exprel

from pmxl.core.arrays import BoolArray, FloatArray, IntArray, floats, quietly
from pmxl.core.costs import Costs
from pmxl.core.life import Life
from pmxl.core.policies.search import CostCurve, batches, cheapest_interval, landmarks

_WORTHLESS = 64.0  # δ·t past which nothing counts
# Further edges of panels, as shares of an age. They go down to where nothing is left but rounding.
_SHRINKING = np.exp(-np.array([0, 0.25, 0.5, 0.8, 1.2, 1.7, 2.3, 3, 4, 5.5, 7.5, 10, 14, 18, 23, 29, 36]))


@quietly
def cost_rate(tp: FloatArray, costs: Costs, life: Life, discount: FloatArray) -> FloatArray:
    """For a `discount` δ above 0."""
    rate = np.empty(tp.size)
    for at in batches(tp.size, "discounted cost rates"):
        rate[at] = _PresentValues(life[at], discount[at], tp[at]).cost_rate(tp[at], costs[at])
    return rate


@quietly
def optimal_interval(costs: Costs, life: Life, discount: FloatArray) -> FloatArray:
    """The cost rate rises where (cost_cm − cost_pm)·h, less the interest δ·cost_pm, is above it."""

    def curve_of(at: IntArray) -> CostCurve:
        prices, part, interest = costs[at], life[at], discount[at] * costs.pm[at]
        values = _PresentValues(part, discount[at], np.full(at.size, np.inf))

        def curve(tp: FloatArray) -> tuple[FloatArray, BoolArray]:
            rate = values.cost_rate(tp, prices)
            return rate, (prices.cm - prices.pm) * part.hazard(tp) - interest > rate

        return curve

    return cheapest_interval(curve_of, life, discount.size)


class _PresentValues:
    """The integrals of e^(−δt)·R and e^(−δt)·F up to any age before `end`.

    They are summed once over panels in ln(t − location), in which both are smooth for any shape. The panels
    follow the life and the discount alike, since either may be the quicker.
    """

    def __init__(self, life: Life, discount: FloatArray, end: FloatArray) -> None:
        self._life, self._discount = life, discount
        ages = landmarks(life, end.size)
        self._start = ages[1]
        span = np.minimum(end - self._start, _WORTHLESS / discount)
        anchors = span, np.minimum(span, life.quantile(floats([0.5])) - self._start)
        edges = np.concatenate([ages - self._start, *(anchor * _SHRINKING[:, None] for anchor in anchors)])
        least = np.maximum(edges[-1], 1e-300)
        self._edges = np.log(np.sort(edges.clip(least, np.maximum(span, least)), axis=0))
        panels = self._over(self._edges[:-1], self._edges[1:])
        self._totals = np.cumsum(np.concatenate([np.zeros_like(panels[:, :1]), panels], axis=1), axis=1)

    def cost_rate(self, tp: FloatArray, costs: Costs) -> FloatArray:
        discount, edges = self._discount, self._edges
        place = np.log(np.maximum(tp - self._start, 0)).clip(edges[0], edges[-1])
        panel, element = (edges[1:] <= place[..., None, :]).sum(axis=-2), np.arange(edges.shape[1])
        working, failed = self._totals[:, panel, element] + self._over(edges[panel, element], place)
        safe = np.minimum(tp, self._start)
        at_tp = costs.pm * self._life.reliability(tp) + costs.cm * self._life.failure_probability(tp)
        # By parts, ∫ e^(−δt) dF needs no density, which can be infinite.
        spent = at_tp * np.exp(-discount * tp) + costs.cm * discount * failed
        return floats(spent / (safe * exprel(-discount * safe) + working))

    def _over(self, low: FloatArray, high: FloatArray) -> FloatArray:
        nodes, weights = _gauss_legendre()
        past = np.exp(low + np.multiply.outer(nodes, high - low))
        worth = past * np.exp(-self._discount * (self._start + past)) * (high - low)
        hazard = self._life.cumulative_hazard(self._start + past)
        return floats([np.tensordot(weights, worth * x, 1) for x in (np.exp(-hazard), -np.expm1(-hazard))])


@cache
def _gauss_legendre() -> tuple[FloatArray, FloatArray]:
    nodes, weights = np.polynomial.legendre.leggauss(12)
    return (nodes + 1) / 2, weights / 2
