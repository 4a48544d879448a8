"""The unused-resource model: the share of a part's life thrown away, against the risk of downtime."""

import numpy as np

from pmxl.core.arrays import FloatArray, quietly
from pmxl.core.costs import LEAST_SAVING
from pmxl.core.distributions.weibull import Weibull


@quietly
def cost(tp: FloatArray, part: FloatArray, downtime: FloatArray, life: Weibull) -> FloatArray:
    return part * (life.mean_beyond(tp) / life.mean) + downtime * life.failure_probability(tp)


@quietly
def optimal_interval(part: FloatArray, downtime: FloatArray, life: Weibull) -> FloatArray:
    """The slope of the cost is R·(downtime·h − part / mean).

    Its zero is the minimum when h rises. Otherwise the minimum is at an end: the location, or never.
    """
    candidate = np.where(life.shape > 1, life.age_at_hazard(part / downtime / life.mean), life.location)
    saving = 1 - cost(candidate, part, downtime, life) / downtime
    return np.where(saving <= LEAST_SAVING, np.inf, candidate)
