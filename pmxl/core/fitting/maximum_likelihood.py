"""Maximum likelihood: one equation in shape, and a profile over the location."""

import math
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from pmxl.core.fitting.likelihood import LEAST_SHAPE, MOST_SHAPE, Evaluation, Likelihood, Sample
from pmxl.core.fitting.location import DEEPEST, FirstFailures, Height, depths_to_scan, highest_peak
from pmxl.core.fitting.short_cuts import MOST_ROWS, condensed, peak_by_newton, profile_at_once
from pmxl.core.lives import Lives
from pmxl.errors import InputError

_NO_SPREAD = (
    "These data have no finite estimate: no part is known to have outlasted the first failure, so the "
    "larger the shape, the better it fits. Give a known shape, or more data."
)
_NO_AGEING = (
    "These data have no finite estimate: the failures come so early in the ages observed that the "
    "smaller the shape, the better it fits. Give a known shape, or more data."
)
_CLOSE = 0.01  # in depth: a short cut that misses the peak by more than this is not trusted


def maximise(likelihood: Likelihood, shape: float | None = None, start: float | None = None) -> Evaluation:
    """The likelihood at its peak over the scale, and over the shape unless that is given."""
    if shape is not None:
        return likelihood.at_best_level(shape)
    if likelihood.sample.longest <= likelihood.sample.first_failure:
        raise InputError(_NO_SPREAD)
    shape = likelihood.best_shape(start or likelihood.rough_shape())
    if not LEAST_SHAPE < shape < MOST_SHAPE:
        raise InputError(_NO_SPREAD if shape > 1 else _NO_AGEING)
    return likelihood.at_best_level(shape)


class Placement(NamedTuple):
    """Where the location is likeliest."""

    depth: float
    shape: float | None  # there, if it is known: a start for the last search
    corrected: bool  # whether the likelihood had to be corrected to have a maximum


class LocationProfile:
    """The likelihood at its peak over shape and scale, as a function of the location's depth."""

    def __init__(self, lives: Lives, sample: Sample, start: FirstFailures, shape: float | None) -> None:
        self._lives, self._sample, self._start, self._shape = lives, sample, start, shape
        self._simple = shape is None and sample.simple
        other_ages = np.concatenate([lives.times, lives.entry]) if sample.enters_late else lives.times
        self.depths = depths_to_scan(start, sample.failures, other_ages)
        is_short = self._simple and lives.times.size <= MOST_ROWS
        self._heights, self._shapes = profile_at_once(lives, start, self.depths) if is_short else ({}, {})

    def plain(self, depth: float) -> Height:
        """The log-likelihood itself."""
        if depth not in self._heights:
            self._heights[depth] = self._measure(depth)
        return self._heights[depth]

    def corrected(self, depth: float) -> Height:
        """With the correction that keeps it finite at the first failure."""
        plain, correction = self.plain(depth), self._start.correction(depth)
        return Height(plain.value + correction.value, plain.slope + correction.slope)

    def likeliest(self) -> Placement:
        """The highest local maximum, or without one, the maximum of the corrected likelihood."""
        peak = highest_peak(self.plain, self.depths, short_cut=partial(self._peak_between, False))
        depth = self.corrected_peak() if peak is None else peak
        return Placement(depth, self._shapes.get(depth), corrected=peak is None)

    def corrected_peak(self) -> float:
        """The depth of the corrected likelihood's maximum. Short of a peak, that of the best fit seen."""
        peak = highest_peak(self.corrected, self.depths, short_cut=partial(self._peak_between, True))
        if peak is not None:
            return peak
        fitted = [depth for depth in (*self.depths, DEEPEST) if not math.isnan(self.plain(depth).value)]
        return max(fitted, key=lambda depth: self.corrected(depth).value, default=0.0)

    def likely_shape(self, depth: float) -> float | None:
        """A start for the search in shape. For a new depth, 1 / shape is extended from the last two."""
        if depth in self._shapes or len(self._shapes) < 2:
            return self._shapes.get(depth)
        (last, shape), (before, shape_before) = islice(reversed(self._shapes.items()), 2)
        change = (shape / shape_before - 1) * (depth - last) / (last - before)
        return shape / (1 + min(max(change, -0.5), 1.0))

    def _peak_between(self, corrected: bool, low: float, high: float) -> float | None:
        if not self._simple:
            return None
        rising, falling = (
            (self.corrected if corrected else self.plain)(depth).slope for depth in (low, high)
        )
        share = rising / (rising - falling)
        guess = low + share * (high - low), self._shapes[low] ** (1 - share) * self._shapes[high] ** share
        found = peak_by_newton(self._lives, self._start, guess, _around(low, high), corrected)
        if found is None:
            return None
        depth, self._heights[depth], self._shapes[depth] = found
        return depth

    def _measure(self, depth: float) -> Height:
        location = self._start.location(depth)
        try:
            likelihood = Likelihood(self._sample, location)
            peak = maximise(likelihood, self._shape, self.likely_shape(depth))
        except InputError:
            return Height(math.nan, math.nan)
        self._shapes[depth] = peak.shape
        # Shape and scale are at their peak, so the profile's slope is the partial derivative.
        return Height(peak.value, likelihood.by_location(peak, self._start.first - location))


def likeliest_location(lives: Lives, sample: Sample, start: FirstFailures, shape: float | None) -> Placement:
    is_long = shape is None and sample.simple and lives.times.size > MOST_ROWS
    if is_long and (placement := _likeliest_of_many(lives, sample, start)):
        return placement
    return LocationProfile(lives, sample, start, shape).likeliest()


def _likeliest_of_many(lives: Lives, sample: Sample, start: FirstFailures) -> Placement | None:
    """Searches the lives in condensed form, and takes the last steps on all. None if those disagree."""
    few = condensed(lives)
    depth, shape, corrected = LocationProfile(few, Sample(few), start, None).likeliest()
    if not shape:
        return None
    if depth == 0:
        likelihood = Likelihood(sample, 0.0)
        peak = maximise(likelihood, start=shape)
        slope = likelihood.by_location(peak, start.first) + (start.correction(0).slope if corrected else 0)
        return Placement(0.0, peak.shape, corrected) if slope <= 0 else None
    found = peak_by_newton(lives, start, (depth, shape), _around(depth, depth), corrected)
    if found is None:
        return None
    depth, _, shape = found
    return Placement(depth, shape, corrected)


def _around(low: float, high: float) -> tuple[float, float]:
    return max(low - _CLOSE, 0.0), min(high + _CLOSE, DEEPEST)
