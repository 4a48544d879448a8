"""The search for a location in [0, first failure), for any measure of how well a location fits.

Such a measure changes on the scale of the gap that is left to the first failure. So the search runs over
depth = ln(first failure / gap), which is 0 at location 0, and slopes are by depth.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.core.fitting.solve import root_between

DEEPEST = 34.0  # any closer, and the location would round to the first failure
SAME_TIME = 1e-11  # times this close, relatively, are a tie that the subtraction of two dates has blurred

_STEP = 0.7  # in depth: about a halving of the gap
_KINKS_VISITED = 12  # evenly spread, and half as many at the end
_BESIDE = 1e-12  # relative to a kink's age
_APPROACH = 0.03  # in depth: the slope can be infinite at a kink, which would hide a turn shortly before it
_EARLY_DEPTHS = np.arange(0.1, 2, 0.2)  # finer steps for the depths among which most kinks lie
_MOST_HALVINGS = 10
_MOST_HALVES = 6  # at a time: more than a few turns are rounding noise


class Height(NamedTuple):
    """How well a location fits, and the slope of that by depth. Both are NaN where there is no fit."""

    value: float
    slope: float


class FirstFailures(NamedTuple):
    """The two smallest distinct failure times, and the number of failures at the first."""

    first: float
    second: float
    ties: float

    def location(self, depth: float) -> float:
        """The location at a depth. It never rounds to the first failure."""
        return min(self.first * abs(math.expm1(-depth)), math.nextafter(self.first, 0))

    def correction(self, depth: float) -> Height:
        """ties·ln((first − location) / (second − location)), which bounds the likelihood."""
        location = self.location(depth)
        gap, next_gap = self.first - location, self.second - location
        return Height(self.ties * (math.log(gap) - math.log(next_gap)), self.ties * (gap / next_gap - 1))


def first_failures(times: FloatArray, counts: FloatArray) -> FirstFailures | None:
    """None with fewer than three distinct times, which are too few to place a location."""
    first = times.min()
    later = times / (1 + SAME_TIME) > first
    second = times[later].min(initial=math.inf)
    if times.max() / (1 + SAME_TIME) <= second:
        return None
    return FirstFailures(float(first), float(second), float(counts[~later].sum()))


def depths_to_scan(start: FirstFailures, failures: float, other_ages: FloatArray) -> list[float]:
    """Even steps until the gap is far below the spacing of the failures, where nothing more can turn.
    Once the gap is below that spacing, only the first failure's term still moves, and double steps do.

    The measure has a kink where the location passes one of the `other_ages` (a suspension, an entry or
    the start of an interval), so the scan also looks at both sides of some of these. Below shape 1 the
    likelihood has a narrow peak just before each entry, and the highest is among the last.
    """
    spacing = math.log(start.first) - math.log(start.second - start.first)
    last = int(min(max(spacing + math.log(100 * failures), 4.0), DEEPEST) / _STEP)
    close = max(spacing + 1, 4.0) / _STEP
    depths = [_STEP * n for n in range(last + 1) if n <= close or (last - n) % 2 == 0]
    kinks = other_ages[(other_ages > 0) & (other_ages < start.first)]
    if len(kinks):
        kinks = np.unique(kinks)
        stride = math.ceil(len(kinks) / _KINKS_VISITED)
        kinks = np.union1d(kinks[::stride], kinks[-_KINKS_VISITED // 2 :])
        beside = np.outer(kinks, [1 - _BESIDE, 1 + _BESIDE]).ravel()
        sides = -np.log1p(-beside[beside < start.first] / start.first)
        approaches = sides[::2] - _APPROACH  # every other side is the one before a kink
        extra = np.concatenate([sides, approaches, _EARLY_DEPTHS])
        depths += extra[(extra > 0) & (extra < DEEPEST)].tolist()
    return sorted(set(depths))


def highest_peak(
    height: Callable[[float], Height],
    depths: list[float],
    tolerance: float = 1e-13,
    short_cut: Callable[[float, float], float | None] = lambda *_: None,
) -> float | None:
    """The depth of the highest local maximum, or None. Depth 0 is one if the slope there is not above 0.

    `short_cut` may find the maximum between two depths sooner than a search on the slope would.
    """
    slopes = _scan(lambda depth: height(depth).slope, depths)
    peaks = [0.0] if slopes[0][1] <= 0 else []
    for (a, at_a), (b, at_b) in pairwise(slopes):
        if at_a > 0 >= at_b:
            peaks.append(
                short_cut(a, b)
                or root_between(lambda depth: height(depth).slope, a, b, at_a, at_b, tolerance * b)
            )
    peaks = [depth for depth in peaks if not math.isnan(height(depth).value)]
    return max(peaks, key=lambda depth: height(depth).value, default=None)


def _scan(slope: Callable[[float], float], depths: list[float]) -> list[tuple[float, float]]:
    """The slope at each depth, and at more wherever it could cross 0 and come back unseen."""
    slopes = {depth: slope(depth) for depth in depths}
    if slopes[depths[-1]] > 0:
        slopes |= {depth: slope(depth) for depth in (depths[-1] + 2, depths[-1] + 6) if depth < DEEPEST}
        slopes[DEEPEST] = slope(DEEPEST)
    for _ in range(_MOST_HALVINGS):
        points = sorted(slopes.items())
        halves = {
            (depth + neighbour) / 2
            for before, (depth, at), after in zip([points[1], *points], points, points[1:], strict=False)
            if _may_hide_a_crossing(before[1], at, after[1])
            for neighbour in (before[0], after[0])
        }
        if not halves:
            break
        slopes |= {depth: slope(depth) for depth in sorted(halves)[:_MOST_HALVES]}
    return sorted(slopes.items())


def _may_hide_a_crossing(before: float, at: float, after: float) -> bool:
    """Whether the slope turns back at `at`, nearer to 0 than to one of its neighbours."""
    return at != 0 and min(before / at, after / at) >= 1 and max(before / at, after / at) > 2
