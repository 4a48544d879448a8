"""Sums of lives of any form, on a lattice of evenly spaced ages.

Each life is shared between the two lattice ages beside it so that its mean is kept. That takes M alone,
and the error falls as the square of the step even where the density is infinite.
"""

import math

import numpy as np
from numpy.typing import NDArray

from pmxl.core.arrays import FloatArray, floats
from pmxl.core.life import Life

_FEWEST_STEPS, _MOST_STEPS = 128, 2**18
_AGREEMENT = 1e-7  # between successive estimates: a tenth of what is promised
_NEGLIGIBLE = 1e-11


class Lattice:
    """The chance that a life, cut short at `tp`, ends at each of the ages 0, step, …, steps·step.

    A sum of lives is a product of spectra. The chances are damped along the lattice first, so that what a
    sum puts past the end, and the transform wraps round, has faded to 1e-12.
    """

    def __init__(self, life: Life, step: float, steps: int, tp: float = math.inf) -> None:
        ages = step * np.arange(steps + 2.0)
        working = np.diff(life.mean_up_to(np.minimum(ages, tp))) / step
        self.ages, self.chances = ages[:-1], -np.diff(working, prepend=1)
        self._size = 1 << (4 * steps - 1).bit_length()  # the first power of 2 from 4·steps on
        self._damping = 1e-12 ** (np.arange(steps + 1) / self._size)
        self.spectrum = self.transformed(self.chances)

    def transformed(self, values: FloatArray) -> NDArray[np.complex128]:
        """The spectrum of values at the lattice's ages."""
        return np.fft.rfft(values * self._damping, self._size)

    def restored(self, spectrum: NDArray[np.complex128]) -> FloatArray:
        """The values at the lattice's ages, from a spectrum or a row for each of several."""
        return floats(np.fft.irfft(spectrum, self._size)[..., : self.ages.size] / self._damping)

    def repeats(self) -> tuple[FloatArray, FloatArray]:
        """At each age, the expected failures after the first, and their rate."""
        chances = self.restored(self.spectrum**2 / (1 - self.spectrum))
        return np.cumsum(chances) - chances / 2, chances / self.ages[1]


def count_renewals(t: float, life: Life) -> tuple[float, float]:
    """m(t) and m′(t) for one life. The step is halved until Richardson's estimates of m agree to 1e-7, and
    both are NaN if they never do.
    """
    ages = floats([t, t / 2])
    failed, early = life.failure_probability(ages)
    first = floats([failed, (life.hazard(ages) * life.reliability(ages))[0]])
    start, lower, upper = life.quantile(floats([0, 0.25, 0.75]))
    if early < _NEGLIGIBLE or t <= 2 * start:  # of two lives, one takes at most half the time
        return first[0], first[1]
    # A lattice too coarse to show the spread of the lives would agree with the next, and both be wrong.
    steps = _FEWEST_STEPS
    while steps <= _MOST_STEPS and steps * (upper - lower) < 2 * t:
        steps *= 2
    coarse = estimate = floats([np.nan, np.nan])
    # A location falls anywhere between lattice ages, so with one a single agreement could be luck.
    agreed, agreements_needed = 0, 2 if start > 0 else 1
    while steps <= _MOST_STEPS:
        fine = first + floats(Lattice(life, t / steps, steps).repeats())[:, -1]
        before, estimate = estimate, fine + (fine - coarse) / 3
        agreed = agreed + 1 if abs(estimate[0] - before[0]) <= _AGREEMENT * estimate[0] else 0
        if agreed >= agreements_needed:
            return estimate[0], estimate[1]
        coarse, steps = fine, 2 * steps
    return math.nan, math.nan
