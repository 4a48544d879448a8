"""Failure finding: a hidden failure stays until the next test, which renews the item."""

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, quietly
from pmxl.core.life import Life
from pmxl.core.roots import last_true


@quietly
def longest_interval(availability: FloatArray, life: Life) -> FloatArray:
    """The longest tp with M(tp) / tp ≥ availability. That ratio is the mean of R, so it only falls."""

    def available(tp: FloatArray) -> BoolArray:
        # Each form keeps its digits at its own end of the range.
        near_one = life.mean_time_failed(tp) / tp <= 1 - availability
        return np.where(availability > 0.5, near_one, life.mean_up_to(tp) / tp >= availability)

    safe = life.quantile(np.zeros_like(availability))
    longest = last_true(available, safe, np.full(availability.shape, np.inf))
    return np.where(availability == 1, safe, longest)
