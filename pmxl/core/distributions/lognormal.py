"""The lognormal life distribution. Its failure rate rises and then falls."""

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtr, ndtri

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.distributions.family import Distribution


class Lognormal(Distribution):
    """ln(t − location) is normal, with standard deviation `shape` and mean ln(`scale`)."""

    def _score(self, t: FloatArray) -> FloatArray:
        return floats(np.log(self._reduced(t)) / self.shape)

    @quietly
    def cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return floats(-log_ndtr(-self._score(t)))

    @quietly
    def hazard(self, t: FloatArray) -> FloatArray:
        rate = np.sqrt(2 / np.pi) / erfcx(self._score(t) / np.sqrt(2)) / self.shape / (t - self.location)
        return np.where((t > self.location) & (t < np.inf), rate, 0.0)

    @quietly
    def mean_up_to(self, t: FloatArray) -> FloatArray:
        z = self._score(t)
        return self._served(t, ndtr(-z), np.exp(self.shape**2 / 2 + log_ndtr(z - self.shape)))

    @quietly
    def quantile(self, fraction: FloatArray) -> FloatArray:
        return floats(self.location + self.scale * np.exp(self.shape * ndtri(fraction)))
