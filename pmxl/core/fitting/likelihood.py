"""The Weibull log-likelihood at one location, with its derivatives.

With x = ln(age / unit), where age counts from the location, the cumulative hazard is
H = exp(level + shape·x). Every row contributes −H(time) + H(entry) for the time that it was seen to
survive. An exact failure adds ln h(time), and a failure within an interval adds
ln(1 − exp(H(time) − H(upper))). The unit is the longest age survived, so no power of an age overflows.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import exprel

from pmxl.core.arrays import FloatArray
from pmxl.core.fitting.solve import climb
from pmxl.core.lives import Lives
from pmxl.core.roots import MOST_HALLEY_CORRECTION
from pmxl.errors import InputError

LEAST_SHAPE, MOST_SHAPE = 1e-4, 1e12  # a likelihood that still rises here is taken to have no maximum
LARGEST_LOG = 708.0  # of a scale that a float can hold
_LAST_HALLEY_STEP = 1e-5  # the error cubes, so the step after this one would be lost in rounding

_ENDLESS = 1e30  # ln(end / start) of a span from age 0: finite, so that it times exp(−it) is 0
_CERTAIN = 6.0  # with a log cumulative hazard above this, failure is certain to 175 digits
_FEWEST_EXPECTED = 1e-100
_MOST_LOG = 500.0  # exp of it, times any count, is still a float


class Evaluation(NamedTuple):
    """The log-likelihood at one level and shape, and its first and second derivatives by them."""

    level: float
    shape: float
    value: float
    by_level: float
    by_shape: float
    by_level_level: float
    by_level_shape: float
    by_shape_shape: float


class Spans:
    """Stretches of age, from `start` to `end` above a location, over which the hazard accumulates."""

    def __init__(self, start: FloatArray, end: FloatArray, location: float, log_unit: float) -> None:
        self.start, self.end = start - location, end - location
        self.x = np.log(self.end) - log_unit
        self.late = self.start > 0
        self.width = np.full(len(end), _ENDLESS)
        with np.errstate(over="ignore"):
            growth = (end - start)[self.late] / self.start[self.late]
        self.width[self.late] = np.minimum(np.log1p(growth), _ENDLESS)

    def log_hazard(self, shape: float) -> tuple[FloatArray, FloatArray, FloatArray]:
        """ln(H(end) − H(start)) at level 0, and its first two derivatives by shape."""
        share = -np.expm1(-shape * self.width)
        pull = self.width * np.exp(-shape * self.width) / share
        return shape * self.x + np.log(share), self.x + pull, -pull * (pull + self.width)

    def by_location(self, shape: float, gap: float) -> FloatArray:
        """The derivative of ln(H(end) − H(start)) by location, times `gap`."""
        width = np.where(self.late, self.width, 0.0)
        at_end = np.expm1(np.minimum((1 - shape) * width, _MOST_LOG)) / -np.expm1(-shape * self.width)
        return shape * (gap / self.end) * np.where(self.late, at_end, -1.0)


class Sample:
    """Lives sorted into the three kinds of term, once for all the locations that a search tries."""

    def __init__(self, lives: Lives) -> None:
        self.enters_late = bool(np.count_nonzero(lives.entry))
        within = lives.in_interval.nonzero()[0]
        self.simple = not (self.enters_late or within.size)  # exact times from new
        exact = lives.failed_exactly if within.size else lives.failed
        self.exact, self.exact_counts = lives.times[exact], lives.counts[exact]
        self.lower, self.upper = lives.times[within], lives.upper[within]
        self.interval_counts = lives.counts[within]
        watched = slice(None) if self.simple else lives.times > lives.entry
        self.times, self.entry = lives.times[watched], lives.entry[watched]
        self.counts = lives.counts[watched]
        self.all_exact = len(self.exact) == len(self.times) == len(lives.times)
        # A failure within an interval is only known to have happened by its upper end.
        self.failed_by, self.failed_counts = self.exact, self.exact_counts
        self.failures = self.exact_total = float(self.exact_counts.sum())
        if within.size:
            self.failed_by = np.concatenate([self.exact, self.upper])
            self.failed_counts = np.concatenate([self.exact_counts, self.interval_counts])
            self.failures += float(self.interval_counts.sum())
        self.first_failure = float(self.failed_by.min())
        self.shortest = float(self.times.min(initial=math.inf))
        self.longest = float(self.times.max(initial=0.0))


class Likelihood:
    """The log-likelihood of a sample at a location below its first failure."""

    def __init__(self, sample: Sample, location: float) -> None:
        if sample.longest <= location:
            raise InputError(
                "These data have no finite estimate: no part was seen to work for any length of time"
                + (f" past the location, {location:g}." if location else ".")
            )
        self.sample, self.location = sample, location
        self.log_unit = math.log(sample.longest - location)
        # Until the location nothing can fail, so surviving that long says nothing.
        rows = slice(None) if sample.shortest > location else sample.times > location
        self._counts, self._ages = sample.counts[rows], sample.times[rows] - location
        self._watched = self._intervals = None
        if sample.enters_late:
            self._watched = Spans(sample.entry[rows], sample.times[rows], location, self.log_unit)
        if len(sample.upper):
            self._intervals = Spans(sample.lower, sample.upper, location, self.log_unit)
        self._x = np.log(self._ages) - self.log_unit
        weighted_x = self._counts * self._x
        weighted_xx = weighted_x * self._x
        self._moments = np.array([self._counts, weighted_x, weighted_xx, weighted_xx * self._x])
        self._exact_ages, exact_x = self._ages, self._x
        if not sample.all_exact:
            self._exact_ages = sample.exact - location
            exact_x = np.log(self._exact_ages) - self.log_unit
        self._exact_x = float(sample.exact_counts.dot(exact_x))

    def rough_shape(self) -> float:
        """A start for the search: the log of a Weibull life has the variance π² / (6·shape²)."""
        parts, total, squares, _ = self._moments.sum(axis=1).tolist()
        variance = squares / parts - (total / parts) ** 2
        return math.pi / math.sqrt(6 * variance) if variance > 1e-6 else 1.0

    def best_shape(self, start: float) -> float:
        """The peak over shape, with the level kept at its best. It is a limit of shape if there is none."""
        if self._watched is None and self._intervals is None:
            return climb(self._halley, start, LEAST_SHAPE, MOST_SHAPE, _LAST_HALLEY_STEP)
        return climb(self._by_shape, start, LEAST_SHAPE, MOST_SHAPE)

    def at_best_level(self, shape: float) -> Evaluation:
        """The likelihood at the best scale for this shape. It is concave in the level, so there is one."""
        exposure = self._exposure(shape)
        if self._intervals is None:
            return self._evaluate(math.log(self.sample.exact_total / exposure[0]), shape, exposure, None)

        # At the peak, expected failures equal a sum that runs from the exact failures up to all failures.
        intervals = self._intervals.log_hazard(shape)
        failures = self.sample.failures

        def by_expected(expected: float) -> tuple[float, float]:
            at = self._evaluate(math.log(expected) - math.log(exposure[0]), shape, exposure, intervals)
            return at.by_level, at.by_level_level / expected

        start = failures
        if self.sample.exact_total:
            # That sum is a start below the peak. From above, wide intervals would take many short leaps.
            start = max(failures + by_expected(failures)[0], self.sample.exact_total)
        expected = climb(by_expected, start, _FEWEST_EXPECTED, failures)
        if expected <= _FEWEST_EXPECTED:
            raise InputError(
                f"These data have no estimate at shape {shape:g}: the intervals are so wide that many scales "
                "fit them perfectly."
            )
        return self._evaluate(math.log(expected) - math.log(exposure[0]), shape, exposure, intervals)

    def at_scale(self, log_scale: float, shape: float) -> Evaluation:
        """The likelihood at a given scale and shape."""
        intervals = self._intervals.log_hazard(shape) if self._intervals else None
        return self._evaluate(shape * (self.log_unit - log_scale), shape, self._exposure(shape), intervals)

    def log_scale(self, at: Evaluation) -> float:
        """The log of the scale that an evaluation's level and shape stand for."""
        return self.log_unit - at.level / at.shape

    def by_location(self, at: Evaluation, gap: float) -> float:
        """The derivative by location, times `gap` to free it of the unit of time."""
        shape, rate = at.shape, math.exp(min(at.level, _MOST_LOG))
        nearness = gap / self._exact_ages
        slope = (1 - shape) * float(self.sample.exact_counts.dot(nearness))
        if self._watched is None:
            nearness = nearness if self.sample.all_exact else gap / self._ages
            slope += rate * shape * float(self._counts.dot(np.exp(shape * self._x) * nearness))
        else:
            hazard = np.exp(self._watched.log_hazard(shape)[0])
            slope -= rate * float(self._counts.dot(hazard * self._watched.by_location(shape, gap)))
        if self._intervals is not None:
            hazard = np.exp(np.minimum(at.level + self._intervals.log_hazard(shape)[0], _CERTAIN))
            weights = self.sample.interval_counts / exprel(hazard)
            slope += float(weights.dot(self._intervals.by_location(shape, gap)))
        return slope

    def _by_shape(self, shape: float) -> tuple[float, float]:
        at = self.at_best_level(shape)
        return at.by_shape, at.by_shape_shape - at.by_level_shape**2 / at.by_level_level

    def _halley(self, shape: float) -> tuple[float, float]:
        """For exact times from new, at the best level: the slope by shape per failure, and the curvature
        that turns Newton's step into Halley's.

        The derivatives of ln ΣH are the mean, variance and third central moment of x, weighted by H.
        """
        total, first, second, third = self._moments.dot(np.exp(shape * self._x)).tolist()
        mean, square, inverse = first / total, second / total, 1 / shape
        slope = self._exact_x / self.sample.exact_total + inverse - mean
        curvature = mean * mean - square - inverse * inverse
        third_derivative = 2 * inverse**3 - third / total + mean * (3 * square - 2 * mean * mean)
        correction = slope * third_derivative / (2 * curvature * curvature)
        return slope, curvature * (1 - correction) if abs(correction) < MOST_HALLEY_CORRECTION else curvature

    def _exposure(self, shape: float) -> tuple[float, float, float]:
        """The sum of H(time) − H(entry) at level 0, and its first two derivatives by shape."""
        if self._watched is None:
            total, first, second, _ = self._moments.dot(np.exp(shape * self._x)).tolist()
            return total, first, second
        log_hazard, slope, curvature = self._watched.log_hazard(shape)
        hazard = self._counts * np.exp(log_hazard)
        return float(hazard.sum()), float(hazard.dot(slope)), float(hazard.dot(slope * slope + curvature))

    def _evaluate(
        self,
        level: float,
        shape: float,
        exposure: tuple[float, float, float],
        intervals: tuple[FloatArray, FloatArray, FloatArray] | None,
    ) -> Evaluation:
        failures, rate = self.sample.exact_total, math.exp(min(level, _MOST_LOG))
        expected, expected_x, expected_xx = rate * exposure[0], rate * exposure[1], rate * exposure[2]
        terms = [
            failures * (level + math.log(shape) - self.log_unit) + (shape - 1) * self._exact_x - expected,
            failures - expected,
            failures / shape + self._exact_x - expected_x,
            -expected,
            -expected_x,
            -failures / shape**2 - expected_xx,
        ]
        if intervals is not None:
            terms = (self._interval_terms(level, *intervals) + terms).tolist()
        return Evaluation(level, shape, *terms)

    def _interval_terms(
        self, level: float, log_hazard: FloatArray, slope: FloatArray, curvature: FloatArray
    ) -> FloatArray:
        """The sum of q(z) = ln(1 − exp(−exp z)), z the log hazard over an interval, and its derivatives."""
        z = np.minimum(level + log_hazard, _CERTAIN)
        hazard = np.exp(z)
        q = np.where(z < 0, z + np.log(exprel(-hazard)), np.log1p(-np.exp(-np.maximum(hazard, 1.0))))
        q1 = 1 / exprel(hazard)
        q2 = q1 * (1 - hazard - q1)
        terms = np.array([q, q1, q1 * slope, q2, q2 * slope, q2 * slope * slope + q1 * curvature])
        return np.asarray(terms @ self.sample.interval_counts)
