"""Rank regression: the straight line y = shape·(x − ln scale) through a Weibull probability plot.

x is ln(time − location), and y is ln(−ln(1 − median rank)).
"""

import math

import numpy as np

from pmxl import limits
from pmxl.core.arrays import FloatArray, sums_to_end
from pmxl.core.fitting.location import DEEPEST, SAME_TIME, FirstFailures, Height, depths_to_scan, highest_peak
from pmxl.core.lives import Lives
from pmxl.errors import InputError


class ProbabilityPlot:
    """The failures at their median ranks, on axes on which a Weibull is a straight line."""

    def __init__(self, lives: Lives) -> None:
        self._times, fractions = median_ranks(lives)
        y = np.log(-np.log1p(-fractions))
        self._mean_y = float(y.mean())
        self._y = y - self._mean_y

    def line(self, location: float, x_on_y: bool, shape: float | None) -> tuple[float, float]:
        """Shape and ln(scale). Either regression passes through the mean point, as does a known slope."""
        x = np.log(self._times - location)
        mean_x = float(x.mean())
        if shape is None:
            if x[-1] - x[0] <= SAME_TIME:
                raise InputError(
                    "Rank regression needs failures at two different times. Give a known shape, or more data."
                )
            x, y = x - mean_x, self._y
            shape = float(y.dot(y) / x.dot(y) if x_on_y else x.dot(y) / x.dot(x))
        return shape, mean_x - self._mean_y / shape

    def straightest_location(self, start: FirstFailures, shape: float | None) -> float:
        """The location with the best correlation, or with a known shape the least squared residuals."""

        def height(depth: float) -> Height:
            location = start.location(depth)
            ages = self._times - location
            x, by_depth = np.log(ages), (location - start.first) / ages
            x -= x.mean()
            if not x.any():
                return Height(math.nan, math.nan)
            # With the slope free, least squared residuals in y is the same as best correlation.
            slope = shape or float(x.dot(self._y) / x.dot(x))
            residuals = self._y - slope * x
            return Height(-float(residuals.dot(residuals)), 2 * slope * float(residuals.dot(by_depth)))

        peak = highest_peak(height, depths_to_scan(start, len(self._times), np.empty(0)))
        return start.location(DEEPEST if peak is None else peak)


def median_ranks(lives: Lives) -> tuple[FloatArray, FloatArray]:
    """Each failure's time, in order, and the fraction failed by then: Benard's (rank − 0.3) / (n + 0.4).

    Johnson's adjustment shares the ranks that are left among the parts still working, so a failure
    raises the rank by (n + 1 − last rank) / (1 + parts still working). At equal times failures come first.
    """
    _require_rankable(lives)
    order = np.lexsort((~lives.failed, lives.times))
    counts, failed = lives.counts[order], lives.failed[order]
    working = sums_to_end(counts)
    parts, working, counts = working[0], working[failed], counts[failed]
    share_left = np.cumprod(np.concatenate([[1.0], (working + 1 - counts) / (working + 1)]))[:-1]
    repeats = counts.astype(np.intp)
    ranks = np.cumsum(np.repeat((parts + 1) * share_left / (working + 1), repeats))
    return np.repeat(lives.times[order][failed], repeats), (ranks - 0.3) / (parts + 0.4)


def _require_rankable(lives: Lives) -> None:
    if not lives.failed.any():
        raise InputError("There are no failures to rank: every part is a suspension.")
    if lives.in_interval.any():
        raise InputError(
            "Median ranks need exact failure times, but upper gives intervals. Use the method MLE."
        )
    if lives.entry.any():
        raise InputError(
            "Median ranks need every part observed from new, but entry gives later ages. Use the method MLE."
        )
    if lives.failures > limits.RANGE_ROWS:
        raise InputError(
            f"Median ranks give each failure a point, and {lives.failures:,} failures are more than the "
            f"limit of {limits.RANGE_ROWS:,}. A fit by the method MLE has no such limit."
        )
