"""The unused-resource model: the share of a part's life thrown away, against the risk of downtime."""

from functools import partial

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray, quietly
from pmxl.core.costs import LEAST_SAVING
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.life import Life
from pmxl.core.policies.search import cheapest_interval


@quietly
def cost(tp: FloatArray, part: FloatArray, downtime: FloatArray, life: Life) -> FloatArray:
    """The value of the life thrown away, plus the expected cost of downtime, for one part."""
    return part * (life.mean_beyond(tp) / life.mean) + downtime * life.failure_probability(tp)


@quietly
def optimal_interval(part: FloatArray, downtime: FloatArray, life: Life) -> FloatArray:
    """The slope of the cost is R·(downtime·h − part / mean).

    For a Weibull its zero is the minimum when h rises, and otherwise that is the location, or never.
    """

    def curve(at: IntArray, tp: FloatArray) -> tuple[FloatArray, BoolArray]:
        rising = downtime[at] * life[at].hazard(tp) > part[at] / life[at].mean
        return cost(tp, part[at], downtime[at], life[at]), rising

    if not isinstance(life, Weibull):
        return cheapest_interval(lambda at: partial(curve, at), life, part.size)
    candidate = np.where(life.shape > 1, life.age_at_hazard(part / downtime / life.mean), life.location)
    saving = 1 - cost(candidate, part, downtime, life) / downtime
    return np.where(saving <= LEAST_SAVING, np.inf, candidate)
