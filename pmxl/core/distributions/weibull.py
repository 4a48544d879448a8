"""The three-parameter Weibull life distribution."""

import numpy as np
from scipy import special

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.distributions.family import NEGLIGIBLE_HAZARD, Distribution


class Weibull(Distribution):
    """R(t) = exp(−H(t)), where H(t) = ((t − location) / scale)^shape above the location and 0 below."""

    @quietly
    def cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return self._reduced(t) ** self.shape

    @quietly
    def log_cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return floats(self.shape * np.log(self._reduced(t)))

    @quietly
    def hazard(self, t: FloatArray) -> FloatArray:
        """At the location it is infinite for shape < 1."""
        above = self.shape / self.scale * self._reduced(t) ** (self.shape - 1)
        return np.where(t < self.location, 0.0, above)

    @quietly
    def age_at_hazard(self, hazard: FloatArray) -> FloatArray:
        """The inverse of h, for shape ≠ 1."""
        return self.location + self.scale * (hazard * self.scale / self.shape) ** (1 / (self.shape - 1))

    @quietly
    def quantile(self, fraction: FloatArray) -> FloatArray:
        return self.location + self.scale * (-np.log1p(-fraction)) ** (1 / self.shape)

    @property
    def _mean_past_location(self) -> FloatArray:
        return self.scale * special.gamma(1 + 1 / self.shape)

    @property
    @quietly
    def mean(self) -> FloatArray:
        return self.location + self._mean_past_location

    @property
    @quietly
    def standard_deviation(self) -> FloatArray:
        """From ln(Γ(1 + 2a) / Γ(1 + a)²), a = 1 / shape. Its Taylor series serves where that cancels."""
        a = 1 / self.shape
        direct = special.gammaln(1 + 2 * a) - 2 * special.gammaln(1 + a)
        series = sum((-a) ** n * special.zeta(n) * (2**n - 2) / n for n in range(2, 8))
        return floats(self._mean_past_location * np.sqrt(np.expm1(np.where(a < 1e-3, series, direct))))

    @quietly
    def mean_up_to(self, t: FloatArray) -> FloatArray:
        hazard = self._reduced(t) ** self.shape
        served = self.location + self._mean_past_location * special.gammainc(1 / self.shape, hazard)
        return np.where(hazard < NEGLIGIBLE_HAZARD, t, served)

    @quietly
    def mean_beyond(self, t: FloatArray) -> FloatArray:
        """Without the cancellation of mean − M(t)."""
        hazard = self.cumulative_hazard(t)
        unused = self._mean_past_location * special.gammaincc(1 / self.shape, hazard)
        return np.where(hazard < NEGLIGIBLE_HAZARD, self.mean - t, unused)

    @quietly
    def mean_time_failed(self, t: FloatArray) -> FloatArray:
        """By parts, without the cancellation of t − M(t)."""
        hazard = self.cumulative_hazard(t)
        until_failure = self._mean_past_location * special.gammainc(1 + 1 / self.shape, hazard)
        return floats(np.maximum(t - self.location, 0.0) * -np.expm1(-hazard) - until_failure)
