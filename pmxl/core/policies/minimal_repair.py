"""Minimal repair: a part is replaced every `tp`, and a repair in between leaves its age as it was."""

from functools import partial

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, quietly
from pmxl.core.costs import LEAST_SAVING, Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.life import Life
from pmxl.core.policies.search import cheapest_interval
from pmxl.core.roots import newton


@quietly
def cost_rate(tp: FloatArray, costs: Costs, life: Life) -> FloatArray:
    """(cost_pm + cost_cm·H) / tp. If the part is never replaced, that tends to cost_cm·h(∞)."""
    replaced = (costs.pm + costs.cm * life.cumulative_hazard(tp)) / tp
    return np.where(np.isinf(tp), costs.cm * life.hazard(tp), replaced)


@quietly
def optimal_interval(costs: Costs, life: Life) -> FloatArray:
    """The interval with the lowest cost rate, or inf. The cost rate rises where cost_cm·h is above it."""
    if isinstance(life, Weibull):
        return _weibull_optimum(costs, life)

    def curve(prices: Costs, part: Life, tp: FloatArray) -> tuple[FloatArray, BoolArray]:
        rate = cost_rate(tp, prices, part)
        return rate, prices.cm * part.hazard(tp) > rate

    return cheapest_interval(lambda at: partial(curve, costs[at], life[at]), life, costs.pm.size)


def _weibull_optimum(costs: Costs, life: Weibull) -> FloatArray:
    """With wear, repairs grow without end, so some interval always pays. For shape < 1 they die away,
    so none does. For shape 1 the only candidate is the location.
    """
    saved_at_location = 1 - costs.pm / costs.cm * (life.scale / life.location)
    best = np.where((life.shape == 1) & (saved_at_location > LEAST_SAVING), life.location, np.inf)
    wears = life.shape > 1
    if wears.any():
        best[wears] = _optimum_with_wear(costs[wears], life[wears])
    return best


def _optimum_with_wear(costs: Costs, life: Weibull) -> FloatArray:
    """Solves t·h − H = h·location + (shape − 1)·H = cost_pm / cost_cm for x = ln H.

    At the root neither term exceeds the right side, and one is at least half of it.
    """
    rise = (life.shape - 1) / life.shape
    log_ratio = np.log(costs.pm / costs.cm)
    wear = np.log(life.shape - 1) - log_ratio
    lead = np.log(life.shape * life.location / life.scale) - log_ratio
    high = np.minimum(-wear, -lead / rise)
    x = newton(_condition, (rise, wear, lead), high - np.log(2) / rise, high, high, last_step=1e-8)
    return life.location + life.scale * np.exp(x / life.shape)


def _condition(
    x: FloatArray, rise: FloatArray, wear: FloatArray, lead: FloatArray
) -> tuple[FloatArray, FloatArray]:
    value = np.logaddexp(wear + x, lead + rise * x)
    return value, rise + (1 - rise) * np.exp(wear + x - value)
