"""Age replacement: a part is replaced at age `tp`, or when it fails."""

from functools import partial

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, floats, quietly
from pmxl.core.costs import Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.life import Life
from pmxl.core.policies import weibull_age
from pmxl.core.policies.search import cheapest_interval, landmarks
from pmxl.core.roots import last_true


@quietly
def cost_rate(tp: FloatArray, costs: Costs, life: Life) -> FloatArray:
    """(cost_pm·R + cost_cm·F) / M: the mean cost of a cycle over its mean length."""
    hazard = life.cumulative_hazard(tp)
    return floats(costs.pm * np.exp(-hazard) - costs.cm * np.expm1(-hazard)) / life.mean_up_to(tp)


@quietly
def saving(tp: FloatArray, costs: Costs, life: Life) -> FloatArray:
    """1 − cost rate / run-to-failure cost rate. In the tail that cancels, so it is rearranged there."""
    mean = life.mean
    direct = 1 - cost_rate(tp, costs, life) * mean / costs.cm
    avoided = (costs.cm - costs.pm) / costs.cm * life.reliability(tp) * mean
    in_tail = (avoided - life.mean_beyond(tp)) / life.mean_up_to(tp)
    return np.where(life.cumulative_hazard(tp) > 1, in_tail, direct)


def optimal_interval(costs: Costs, life: Life) -> FloatArray:
    """The replacement age with the lowest cost rate, or inf where running to failure is as cheap.

    The cost rate rises where the marginal cost (cost_cm − cost_pm)·h is above it.
    """
    if isinstance(life, Weibull):
        return weibull_age.optimal_interval(costs, life)

    def curve(prices: Costs, part: Life, tp: FloatArray) -> tuple[FloatArray, BoolArray]:
        rate = cost_rate(tp, prices, part)
        return rate, (prices.cm - prices.pm) * part.hazard(tp) > rate

    return cheapest_interval(lambda at: partial(curve, costs[at], life[at]), life, costs.pm.size)


@quietly
def window(costs: Costs, life: Life, tolerance: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The unbroken range of intervals around the best that cost at most `tolerance` more than it.

    A hump can part the best dip from another, or from a cheap tail. Cycle cost − ceiling·M peaks where the
    marginal cost equals the ceiling, so if a hump is too dear, it is too dear there.
    """
    best = optimal_interval(costs, life)
    ceiling = (1 + tolerance) * cost_rate(best, costs, life)

    def cheap(tp: FloatArray) -> BoolArray:
        return cost_rate(tp, costs, life) <= ceiling

    if isinstance(life, Weibull):
        peak = life.age_at_hazard(ceiling / (costs.cm - costs.pm))
        humps = np.where((life.shape < 1) & (costs.cm > costs.pm), peak, 0.0)[None]
    else:
        humps = landmarks(life, best.size, fineness=16)
    dear = ~cheap(humps)
    shortest = np.where(dear & (humps < best), humps, 0.0).max(axis=0)
    longest = np.where(dear & (humps > best), humps, np.inf).min(axis=0)
    low = np.nextafter(last_true(lambda tp: ~cheap(tp), shortest, best), np.inf)
    return low, np.where(cheap(longest), np.inf, last_true(cheap, best, longest))
