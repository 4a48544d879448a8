"""Rank regression: the straight line y = shape·(x − ln scale) through a Weibull probability plot.

x is ln(time − location), and y is ln(−ln(1 − median rank)).
"""

import math

import numpy as np

from pmxl.core.fitting.location import DEEPEST, SAME_TIME, FirstFailures, Height, depths_to_scan, highest_peak
from pmxl.core.fitting.ranks import median_ranks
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
