"""The gamma life distribution. Its failure rate levels off at 1 / scale."""

import numpy as np
from scipy.special import gammainc, gammaincc, gammaincinv, gammaln, xlogy

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.distributions.family import Distribution

_FAR = 600.0  # a little past this H, R underflows


class Gamma(Distribution):
    """The density of x = (t − location) / scale is x^(shape − 1)·e^(−x) / Γ(shape)."""

    @quietly
    def cumulative_hazard(self, t: FloatArray) -> FloatArray:
        x = self._reduced(t)
        failed = gammainc(self.shape, x)
        hazard = np.where(failed < 0.5, -np.log1p(-failed), -np.log(gammaincc(self.shape, x)))
        if (far := (hazard > _FAR) & (x < np.inf)).any():
            hazard = np.where(far, np.log(self._far_hazard(x)) - self._log_density(x), hazard)
        return floats(hazard)

    @quietly
    def hazard(self, t: FloatArray) -> FloatArray:
        x, so_far = self._reduced(t), self.cumulative_hazard(t)
        rate = np.exp(self._log_density(x) + so_far)
        if (far := so_far > _FAR).any():
            rate = np.where(far, self._far_hazard(x), rate)
        return np.where(t < self.location, 0.0, rate / self.scale)

    @quietly
    def mean_up_to(self, t: FloatArray) -> FloatArray:
        x = self._reduced(t)
        return self._served(t, gammaincc(self.shape, x), self.shape * gammainc(self.shape + 1, x))

    @quietly
    def quantile(self, fraction: FloatArray) -> FloatArray:
        return floats(self.location + self.scale * gammaincinv(self.shape, fraction))

    def _log_density(self, x: FloatArray) -> FloatArray:
        return floats(xlogy(self.shape - 1, x) - x - gammaln(self.shape))

    def _far_hazard(self, x: FloatArray) -> FloatArray:
        """Legendre's continued fraction for the incomplete gamma function: far out, a few terms do."""
        rest = np.zeros_like(x)
        for n in range(8, 0, -1):
            rest = n * (n - self.shape) / (x + 2 * n + 1 - self.shape - rest)
        return 1 + (1 - self.shape - rest) / x
