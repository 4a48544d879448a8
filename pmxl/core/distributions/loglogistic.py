"""The loglogistic life distribution. Its failure rate falls in the end, and for shape ≤ 1 it has no mean."""

import numpy as np
from scipy.special import betainc, betaincc, expit, exprel, hyp2f1, logit

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.distributions.family import NEGLIGIBLE_HAZARD, Distribution

_SERIES_TERMS = 52  # each is at most half the one before, so the next would be lost in rounding


class Loglogistic(Distribution):
    """The odds of failure by age t are ((t − location) / scale)^shape, so `scale` is the median."""

    def _log_odds(self, t: FloatArray) -> FloatArray:
        return floats(self.shape * np.log(self._reduced(t)))

    @quietly
    def cumulative_hazard(self, t: FloatArray) -> FloatArray:
        return floats(np.logaddexp(0, self._log_odds(t)))

    @quietly
    def hazard(self, t: FloatArray) -> FloatArray:
        x = self._reduced(t)
        return np.where(t < self.location, 0.0, self.shape / self.scale / (x + x ** (1 - self.shape)))

    @quietly
    def mean_up_to(self, t: FloatArray) -> FloatArray:
        shape, log_odds = np.broadcast_arrays(self.shape, self._log_odds(t))
        served = np.empty(log_odds.shape)
        for rows, integral in ((shape > 1, _as_beta_function), (shape <= 1, _as_series)):
            if rows.any():
                served[rows] = integral(shape[rows], log_odds[rows])
        return np.where(log_odds < np.log(NEGLIGIBLE_HAZARD), t, self.location + self.scale * served)

    @quietly
    def quantile(self, fraction: FloatArray) -> FloatArray:
        return floats(self.location + self.scale * np.exp(logit(fraction) / self.shape))


def _as_beta_function(shape: FloatArray, log_odds: FloatArray) -> FloatArray:
    """M at scale 1, from whichever of F and R is the smaller, as that one keeps its digits."""
    a, b = 1 / shape, (shape - 1) / shape
    share = betainc(a, b, expit(log_odds))
    late = log_odds > 0
    share[late] = betaincc(b[late], a[late], expit(-log_odds[late]))
    return floats(share * np.pi * a / np.sin(np.pi * np.minimum(a, b)))


def _as_series(shape: FloatArray, log_odds: FloatArray) -> FloatArray:
    """M at scale 1 is a·∫ v^(a − 1) / (1 + v) dv up to the odds, with a = 1 / shape. Up to odds of 2 that
    is hypergeometric, and from there 1 / (1 + v) is a series in 1 / v.
    """
    a, early = 1 / shape, np.minimum(log_odds, np.log(2))
    total = np.exp(a * early) * expit(-early) * hyp2f1(1, 1, 1 + a, expit(early))
    rest = np.maximum(log_odds - np.log(2), 0)
    for n in range(_SERIES_TERMS if rest.any() else 0):
        total += (-1) ** n * a * 2 ** (a - 1 - n) * rest * exprel((a - 1 - n) * rest)
    return np.where(np.isnan(total), np.inf, total)
