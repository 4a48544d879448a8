"""All that a policy may ask about the life of a part."""

from typing import Any, Protocol, Self

import numpy as np

from pmxl.core.arrays import FloatArray, floats, quietly

_CANCELS = 1e-4  # a rise in H this small, relative to H, is integrated and not subtracted
_GAUSS = (3 - 3**0.5) / 6, (3 + 3**0.5) / 6  # the nodes of the two-point Gauss rule, from 0 to 1


class Life(Protocol):
    """A life distribution, or one for each element of a 1-D array. Ages run from 0 to inf, and their last
    axis goes with the elements.

    A subclass gives the first four methods. The rest follow, and it overrides those that it knows better.
    """

    def cumulative_hazard(self, t: FloatArray) -> FloatArray:
        """H(t) = −ln R(t)."""

    def hazard(self, t: FloatArray) -> FloatArray:
        """h = H′, the failure rate. At a jump it is the limit from above."""

    def mean_up_to(self, t: FloatArray) -> FloatArray:
        """M(t), the integral of R from 0 to t: the mean service of a part that is replaced at age t."""

    def quantile(self, fraction: FloatArray) -> FloatArray:
        """The age by which `fraction` has failed. For 0 it is the age at which failures begin."""

    def __getitem__(self, index: Any) -> Self:
        """The lives of some elements. A single curve serves them all."""
        return self

    @property
    def mean(self) -> FloatArray:
        """The mean life, M(∞), which may be infinite."""
        return self.mean_up_to(np.array([np.inf]))

    def reliability(self, t: FloatArray) -> FloatArray:
        """R(t), the chance of still working at age t."""
        return floats(np.exp(-self.cumulative_hazard(t)))

    def failure_probability(self, t: FloatArray) -> FloatArray:
        """F = 1 − R, without cancellation."""
        return -floats(np.expm1(-self.cumulative_hazard(t)))

    @quietly
    def log_cumulative_hazard(self, t: FloatArray) -> FloatArray:
        """ln H, which a subclass can give where H underflows."""
        return floats(np.log(self.cumulative_hazard(t)))

    def mean_beyond(self, t: FloatArray) -> FloatArray:
        """mean − M(t): the life that a replacement at age t throws away."""
        return self.mean - self.mean_up_to(t)

    def mean_time_failed(self, t: FloatArray) -> FloatArray:
        """t − M(t), the integral of F from 0 to t."""
        return t - self.mean_up_to(t)

    @quietly
    def risk(self, age: FloatArray, period: FloatArray) -> FloatArray:
        """The chance that a part which works at `age` fails within `period`: 1 − R(age + period) / R(age)."""
        so_far = self.cumulative_hazard(age)
        rise = self.cumulative_hazard(age + period) - so_far
        if (cancels := ~(rise >= _CANCELS * so_far)).any():
            rate = (self.hazard(age + _GAUSS[0] * period) + self.hazard(age + _GAUSS[1] * period)) / 2
            rise = np.where(cancels, period * rate, rise)
        return np.where(period > 0, -np.expm1(-rise), 0.0)
