"""The posterior density: likelihood × prior.

With a(t) = (t − location) / (1 − location), a model is H(t) = exp(level)·a(t)^shape. So `level` is ln H at
the longest life, and a^shape cannot overflow. Once shape and location are set, each level costs little.
"""

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.core.recommendation.weibull.evidence import Evidence
from pmxl.core.recommendation.weibull.prior import log_location_prior, log_shape_prior

_TINY = 1e-300
_LEVEL_STEPS = 30


class Density:
    """The density over level, at each pair of ln shape and location. Scalar locations are given ones."""

    def __init__(self, evidence: Evidence, log_shape: FloatArray, location: FloatArray | float) -> None:
        self._evidence, self._log_shape, self._location = evidence, log_shape, location
        self._shape = np.exp(log_shape)
        self._exact = evidence.failure_counts.sum()
        self._exposure = np.maximum(self._powers(evidence.exposure_ages) @ evidence.exposure_counts, _TINY)
        self._interval_hazards = np.empty((*self._exposure.shape, 0))
        if evidence.upper.size:
            rises = self._powers(evidence.upper) - self._powers(evidence.lower)
            self._interval_hazards = np.maximum(rises, _TINY)
        # The prior is even in ln scale, and d ln scale = d level / shape.
        self._constant = self._log_hazards() + log_shape_prior(log_shape) - log_shape

    def log_at(self, level: FloatArray) -> FloatArray:
        """ln density, up to a constant that is the same with and without a location."""
        rate = np.exp(level)
        total = self._constant + self._exact * level - rate * self._exposure
        if self._interval_hazards.size:
            within = -np.expm1(-rate[..., None] * self._interval_hazards)
            total += np.log(np.maximum(within, _TINY)) @ self._evidence.interval_counts
        if isinstance(self._location, np.ndarray):
            total += log_location_prior(self._location, self.log_scale(level))
        return np.asarray(total)

    def log_scale(self, level: FloatArray) -> FloatArray:
        return np.asarray(np.log1p(-self._location) - level / self._shape)

    def peak(self) -> tuple[FloatArray, FloatArray]:
        """The most likely level, and the standard deviation that the curvature there gives."""
        counts, hazards = self._evidence.interval_counts, self._interval_hazards
        # A failure within an interval counts as x / (exp(x) − 1) of an exact one, x the rise of H across it.
        # That is at least 1 − x/2, so this start lies below the peak, and is the peak without intervals.
        level = np.log(self._evidence.failures / (self._exposure + hazards @ counts / 2))
        curvature = np.full_like(level, self._evidence.failures)
        for _ in range(_LEVEL_STEPS if counts.size else 0):
            rate = np.exp(level)
            rise = (rate[..., None] * hazards).clip(_TINY, 500)
            worth = rise / np.expm1(rise)
            seen, expected = self._exact + worth @ counts + _TINY, rate * self._exposure
            fall = (worth * (rise + worth - 1)) @ counts
            newton_step = (np.log(seen) - np.log(expected)) / (1 + fall / seen)
            step = newton_step.clip(-2, 2 + level.clip(max=0) ** 2)  # a very low level may rise faster
            level, curvature = level + step, expected + fall
            if np.all(step**2 * curvature < 1e-3):
                break
        return level, 1 / np.sqrt(np.maximum(curvature, 0.1))

    def _ages(self, ages: FloatArray) -> FloatArray:
        location = np.asarray(self._location)[..., None]
        return np.asarray((ages - location) / (1 - location))

    def _powers(self, ages: FloatArray) -> FloatArray:
        relative = self._ages(ages)
        exponent = self._shape[..., None] * np.log(np.maximum(relative, _TINY))
        return np.asarray(np.exp(exponent.clip(-700, 300)) * (relative > 0))

    def _log_hazards(self) -> FloatArray:
        """The sum of ln h over the exact failures, at level 0.

        Below shape 1, h is infinite at the location, and an unknown location would cling to tied first
        failures. There h is capped at its value one resolution past the location.
        """
        counts, span = self._evidence.failure_counts, 1 - np.asarray(self._location)
        log_ages = np.log(np.maximum(self._ages(self._evidence.failure_ages), _TINY))
        total = log_ages @ counts
        if isinstance(self._location, np.ndarray) and counts.size:
            floor = np.log(self._evidence.resolution / span)[..., None]
            total = np.where(self._shape < 1, np.maximum(log_ages, floor) @ counts, total)
        return np.asarray((self._shape - 1) * total + self._exact * (self._log_shape - np.log(span)))
