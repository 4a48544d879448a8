"""Whether one asset's successive lives are getting shorter or longer."""

import math

import numpy as np
from scipy.special import betainc

from pmxl.core.arrays import FloatArray
from pmxl.core.fitting.likelihood import Likelihood, Sample
from pmxl.core.fitting.maximum_likelihood import maximise
from pmxl.core.lives import Lives
from pmxl.core.uncertainty import Significance
from pmxl.errors import InputError

FEWEST_LIVES = 3

_SAME = 1e-9  # lives this close, relatively, differ by rounding alone


def trend(times: FloatArray) -> Significance:
    """The correlation r of the lives with their order, as r·√(n − 1): below 0 when they are getting shorter.

    Raised to a third of the fitted shape, Weibull lives of any shape are close to normal. The fit ignores
    the order, so without a trend r has mean 0 and variance 1 / (n − 1) whatever the distribution, and
    Student's t with n − 2 degrees of freedom gives a two-sided p-value that holds for short series too.
    """
    n = len(times)
    if n < FEWEST_LIVES:
        raise InputError(f"A test for trend needs at least {FEWEST_LIVES} lives, and times has {n}.")
    if np.ptp(times) <= _SAME * times.max():
        return Significance(0.0, 1.0)
    shape = maximise(Likelihood(Sample(Lives.from_new(times)), 0.0)).shape
    nearly_normal = np.exp(shape / 3 * (np.log(times) - math.log(times.max())))
    r = float(np.corrcoef(np.arange(n), nearly_normal)[0, 1])
    return Significance(r * math.sqrt(n - 1), float(betainc((n - 2) / 2, 0.5, 1 - r * r)))
