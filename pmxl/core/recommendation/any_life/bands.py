"""The likelihood: the lives counted in bands of age, in each of which the failure rate is taken as level.

This is the piecewise exponential model, so a curve's likelihood costs the same for any number of lives.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pmxl.core.arrays import FloatArray, floats, sums_to_end
from pmxl.core.lives import Lives
from pmxl.core.recommendation.any_life.failure_ages import (
    Stretches,
    interpolated_counts,
    isolation,
    merge_near_ties,
    unround,
)
from pmxl.core.recommendation.any_life.single_precision import Singles, failed, singles
from pmxl.core.recommendation.condensing import merge_ties, resolution

_YOUNGEST = 1e-12  # of the oldest age: a younger one counts as this
_AGE_BITS = 32  # about nine digits, so that every unit of time gives the very same numbers
_MOST_FAILURES = 1e6  # more would tell curves apart by less than the bands themselves err
_INTERVAL_HAZARD_LIMITS = 1e-100, 300  # keep exp and its reciprocal finite

# The failures are cut into 6 + 3·failures^0.35 steps: 13 for 10 failures, and 40 for 1,000. A band's error
# falls with the square of its width, so faster than the posterior narrows.
_FEWEST_STEPS, _STEPS_FACTOR, _STEPS_GROWTH, _MOST_STEPS = 6, 3, 0.35, 64
_BEFORE_FIRST_FAILURE = np.array([0.5, 0.8])  # times its age: further ends, for parts that leave before it
_SLIVER, _THINNEST = 0.01, 1e-7  # of the median band, and of the age: the rise across less is all rounding
# A failure is isolated beside a gap in ln age that is over so many mean steps, or over this in any case.
_WIDE_STEPS, _WIDE_GAP = 1.5, 0.15
_OWN_BAND = 1 / 16  # of a wide gap: how far an isolated failure's own band reaches each way
_LEAST_REACH = 1e-4  # of its age: single precision could not follow the rise across less

# The age about which a curve with a location pivots: a rank among the failures, well past any location.
_TYPICAL_RANK, _PAST_LOCATION = 0.6, 0.05


@dataclass(frozen=True, eq=False)
class Bands:
    """Ages are fractions of `unit`. The first band starts at 0 and the last ends at 1.

    The likelihood needs only the increment of H across each band.
    """

    unit: float
    ends: FloatArray
    failures: FloatArray  # at known ages
    at_risk: FloatArray  # the mean number of parts that were seen working
    intervals: FloatArray  # for each interval that holds failures, the share of each band that lies in it
    interval_counts: FloatArray
    latest_location: float  # the first failure
    failure_ages: FloatArray  # distinct, with an interval at its middle
    failure_ranks: FloatArray  # the share of all failures up to the middle of those at each age

    @cached_property
    def total_failures(self) -> float:
        return float(self.failures.sum() + self.interval_counts.sum())

    @cached_property
    def typical_age(self) -> float:
        """Of failures. It lies past every location, even where that is 1."""
        middle = float(np.interp(_TYPICAL_RANK, self.failure_ranks, self.failure_ages))
        earliest = self.latest_location + _PAST_LOCATION * (1 - self.latest_location)
        return max(middle, earliest) * (1 + _THINNEST)

    @cached_property
    def spread_failures(self) -> FloatArray:
        """`failures`, with those of each interval spread over its bands."""
        shares = self.intervals / self.intervals.sum(axis=1, keepdims=True)
        return floats(self.failures + self.interval_counts @ shares)

    @cached_property
    def exposure(self) -> FloatArray:
        """`at_risk`, with parts that failed within an interval counted through half of it."""
        return floats(self.at_risk + self.interval_counts @ self.intervals / 2)

    @cached_property
    def leaving(self) -> FloatArray:
        """The fall in `exposure` at each band's end."""
        return -np.diff(self.exposure, append=0.0)

    def log_likelihood(self, increments: Singles) -> FloatArray:
        """Of each column of `increments`, up to a constant."""
        total = self.failures @ floats(np.log(increments)) - self.at_risk @ floats(increments)
        if self.interval_counts.size:
            within = failed(singles(self.intervals) @ increments)
            total += self.interval_counts @ floats(np.log(within))
        return floats(total)

    def gradient_and_information(self, increments: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The gradient of one curve's log-likelihood in ln increments, and minus its Hessian."""
        parts = self.intervals * increments
        across = parts.sum(axis=1).clip(*_INTERVAL_HAZARD_LIMITS)
        # The first derivative of count·ln(1 − exp(−across)), and minus the second.
        slope = self.interval_counts / np.expm1(across)
        curvature = slope / -np.expm1(-across)
        expected = increments * self.at_risk - slope @ parts
        return self.failures - expected, np.diag(expected) + (parts.T * curvature) @ parts


def count_in_bands(lives: Lives) -> Bands:
    """A small change of any age makes a small change in the likelihood."""
    watched, within, counts = lives.times > lives.entry, lives.in_interval, lives.counts
    exact = lives.failed_exactly
    unit = float(lives.latest_ends[watched | lives.failed].max())
    times, upper, entry = (_in_units(ages, unit) for ages in (lives.times, lives.upper, lives.entry))
    steps = round(min(_FEWEST_STEPS + _STEPS_FACTOR * lives.failures**_STEPS_GROWTH, _MOST_STEPS))

    middles = np.where(within, (times + upper) / 2, times)
    failure_ages, at_age = merge_near_ties(middles[lives.failed], counts[lives.failed])
    failure_ranks = (np.cumsum(at_age) - at_age / 2) / at_age.sum()
    known = _KnownAges(times[exact], counts[exact], upper[within].min(initial=1.0), steps)

    survived = watched & ~exact
    comings_and_goings = _commonest(
        np.concatenate([times[survived], entry[watched], upper[within]]),
        np.concatenate([counts[survived], counts[watched], counts[within]]),
        most=2 * steps if within.any() else steps // 2,  # an interval needs both its ends, to be exact
    )
    ends = known.with_own_bands(np.append(_grid(failure_ages, failure_ranks, steps), comings_and_goings))

    # If no part was watched from new, one counts as having lived to the earliest entry, as it did. Without
    # that, the data allow curves on which nearly every part fails at once, and those rule the mean cost.
    at_risk = known.change_in_at_risk(ends) + _passing(
        ends,
        np.concatenate([times[watched], entry[watched], [entry[watched].min()]]),
        np.concatenate([counts[watched], -counts[watched], [1.0]]),
    )
    intervals, interval_counts = _intervals(ends, times[within], upper[within], counts[within])
    worth = min(1.0, _MOST_FAILURES / lives.failures)
    return Bands(
        unit,
        ends,
        worth * known.failures(ends),
        worth * np.maximum(at_risk, 0.0),
        intervals,
        worth * interval_counts,
        known.first,
        failure_ages,
        failure_ranks,
    )


class _KnownAges:
    """The failures at known ages. A heap is spread over what it was rounded from. An isolated failure gets a
    narrow band of its own, as a wide band's mean rate says little of one age. The rest are interpolated.
    """

    def __init__(self, times: FloatArray, counts: FloatArray, first_found: float, steps: int) -> None:
        ages, counts = merge_near_ties(times, counts)
        is_heap, self._heaps = unround(ages, counts)
        self._heap_ages = ages[is_heap]
        self.first = float(min(first_found, ages.min(initial=1.0), self._heaps.lower.min(initial=1.0)))
        log_range = math.log(ages.max(initial=self.first) / self.first)
        wide_gap = min(_WIDE_STEPS * log_range / steps, _WIDE_GAP)
        reach = max(_OWN_BAND * wide_gap, _LEAST_REACH)
        # Many failures place a location closely, so the first band must be no wider than their gaps.
        first_reach = min(reach, max(resolution(ages, counts) / self.first, _LEAST_REACH))
        start, end = self.first * (1 - first_reach), self.first * (1 + first_reach)
        self._first_band = (start, end) if ages.size else None

        ages, counts = ages[~is_heap], counts[~is_heap]
        isolated = counts * isolation(ages, wide_gap + _THINNEST)
        self._crowded = ages, counts - isolated
        ages, isolated = ages[isolated > 0], isolated[isolated > 0]
        lower = np.maximum(ages * (1 - reach), start)
        upper = np.where(ages > self.first, ages * (1 + reach), end)
        self._isolated = Stretches(lower, np.minimum(upper, 1), isolated)

    def with_own_bands(self, ends: FloatArray) -> FloatArray:
        """Rising ends up to 1. None cuts the first failure's band, whose start may lie before a location."""
        ends = np.unique(np.concatenate([ends, self._isolated.lower, self._isolated.upper, [1.0]]))
        widths = np.diff(np.log(ends), append=np.inf)
        ends = ends[widths > max(_SLIVER * np.median(widths), _THINNEST)]
        if self._first_band:
            start, end = self._first_band
            outside = (ends < start * (1 - _THINNEST)) | (ends > end * (1 + _THINNEST))
            ends = np.union1d(ends[outside], self._first_band)
        return floats(np.append(ends[ends < 1 - _THINNEST], 1.0))

    def failures(self, ends: FloatArray) -> FloatArray:
        by_end = self._heaps.failed_by(ends) + self._isolated.failed_by(ends)
        return floats(np.diff(by_end + interpolated_counts(*self._crowded, ends), prepend=0.0))

    def change_in_at_risk(self, ends: FloatArray) -> FloatArray:
        """From spreading the heaps."""
        spread = np.diff(self._heaps.served_by(ends), prepend=0.0) / np.diff(ends, prepend=0.0)
        return floats(spread - _passing(ends, self._heap_ages, self._heaps.counts))


def _in_units(ages: FloatArray, unit: float) -> FloatArray:
    fraction, exponent = np.frexp(np.where(ages > 0, np.maximum(ages / unit, _YOUNGEST), ages))
    return floats(np.ldexp(np.round(fraction * 2.0**_AGE_BITS), exponent - _AGE_BITS))


def _grid(failure_ages: FloatArray, failure_ranks: FloatArray, steps: int) -> FloatArray:
    """Ends that lie close where failures lie thick, closest at the extremes, and never very far apart."""
    ranks = np.sin(np.linspace(0, math.pi / 2, steps + 1)[1:-1]) ** 2
    by_rank = np.exp(np.interp(ranks, failure_ranks, np.log(failure_ages)))
    by_age = failure_ages[0] ** np.linspace(1, 0, steps // 3)[1:-1]
    return floats(np.concatenate([by_rank, by_age, failure_ages[0] * _BEFORE_FIRST_FAILURE]))


def _commonest(ages: FloatArray, counts: FloatArray, most: int) -> FloatArray:
    """The ages above 0. If there are too many, evenly spaced quantiles, which hold every common age."""
    ages, counts = merge_ties(ages[ages > 0], counts[ages > 0])
    if ages.size <= most:
        return ages
    passed = np.cumsum(counts)
    return floats(ages[np.searchsorted(passed, passed[-1] * (np.arange(most) + 0.5) / most)])


def _intervals(
    ends: FloatArray, lower: FloatArray, upper: FloatArray, counts: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """Intervals that start in the same band and end in the same band count as their mean."""
    pairs = np.searchsorted(ends, lower, side="right") * (ends.size + 1) + np.searchsorted(ends, upper)
    row = np.unique(pairs, return_inverse=True)[1]
    totals = np.bincount(row, counts)
    lower, upper = (np.bincount(row, counts * ages) / totals for ages in (lower, upper))
    lower = np.minimum(lower, upper * (1 - _THINNEST))
    return _shares_below(ends, upper) - _shares_below(ends, lower), floats(totals)


def _shares_below(ends: FloatArray, ages: FloatArray) -> FloatArray:
    """A row for each age, with the share of each band that lies below it."""
    return floats((1 + (ages[:, None] - ends) / np.diff(ends, prepend=0.0)).clip(0, 1))


def _passing(ends: FloatArray, ages: FloatArray, counts: FloatArray) -> FloatArray:
    """counts @ _shares_below(ends, ages), without a row for each age."""
    band = np.searchsorted(ends, ages).clip(max=ends.size - 1)
    not_passed = (ends[band] - ages) / np.diff(ends, prepend=0.0)[band]
    reached = sums_to_end(np.bincount(band, counts, ends.size))
    return floats(reached - np.bincount(band, counts * not_passed, ends.size))
