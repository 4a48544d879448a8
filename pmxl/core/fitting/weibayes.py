"""What can be said of a Weibull's scale from no or few failures, when its shape is known."""

import numpy as np
from scipy.special import gammaincinv

from pmxl.core.arrays import FloatArray, floats, quietly


@quietly
def least_scale(
    times: FloatArray, counts: FloatArray, shape: FloatArray, failures: FloatArray, confidence: float
) -> FloatArray:
    """The one-sided bound (2·Σ t^shape / χ²(confidence; 2·failures + 2))^(1 / shape), for each shape.

    Raised to the shape, lives are exponential. `times` are those of all parts, failed or not, and their
    longest is the unit, so that no power overflows.
    """
    longest = times.max()
    shapes, which = np.unique(shape, return_inverse=True)
    exposure = floats([counts @ (times / longest) ** power for power in shapes.tolist()])[which]
    return floats(longest * (exposure / gammaincinv(failures + 1, confidence)) ** (1 / shape))
