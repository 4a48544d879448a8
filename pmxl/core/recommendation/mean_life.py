"""A posterior's means over its curves: what to expect of the next part."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.costs import Rates
from pmxl.core.life import Life

_LEAST_RATE = 1e-9  # times the reciprocal of the last age: keeps the mean life finite


@dataclass(frozen=True, eq=False)
class MeanLife(Life):
    """The mean reliability as a `Life`, with a failure rate that is level from each age to the next.

    The last age is inf. Its rates are those of running to failure.
    """

    ages: FloatArray
    hazards: FloatArray  # H at each age but the last
    planned_rate: FloatArray
    failure_rate: FloatArray

    def rates(self, interval: float) -> Rates:
        """When replacing at that age. These are means of R / M and F / M, as the recommendation's cost rate
        is, and not the ratios of this curve's own R, F and M.
        """
        planned, failures, ages = self.planned_rate, self.failure_rate, self.ages[:-1]
        if interval > ages[-1]:  # too few parts are left for their replacement to matter much
            kept = self.reliability(floats([interval])).item() / np.exp(-self.hazards[-1])
            prevented = failures[-1] - failures[-2]
            return Rates(float(kept * planned[-2]), float(failures[-1] - kept * prevented))
        # Before the first age next to nothing fails, so the planned replacements grow as 1 / interval.
        more_often = max(float(ages[0]) / interval, 1)
        return Rates(
            more_often * float(np.interp(interval, ages, planned[:-1])),
            float(np.interp(interval, ages, failures[:-1])),
        )

    @cached_property
    def _steps(self) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
        """For each step, its first age, H and M there, and its failure rate. The last has no end."""
        starts, hazards = np.append(0.0, self.ages[:-1]), np.append(0.0, self.hazards)
        rates = np.maximum(np.diff(hazards) / np.diff(starts), _LEAST_RATE / starts[-1])
        served = np.exp(-hazards[:-1]) * -np.expm1(-rates * np.diff(starts)) / rates
        return starts, hazards, np.append(0.0, np.cumsum(served)), np.append(rates, rates[-1])

    def _step_at(self, t: FloatArray) -> tuple[FloatArray, ...]:
        step = np.searchsorted(self._steps[0], t, side="right") - 1
        return tuple(column[step] for column in self._steps)

    def cumulative_hazard(self, t: FloatArray) -> FloatArray:
        start, hazard, _, rate = self._step_at(t)
        return hazard + rate * (t - start)

    def hazard(self, t: FloatArray) -> FloatArray:
        return self._step_at(t)[3]

    def mean_up_to(self, t: FloatArray) -> FloatArray:
        start, hazard, service, rate = self._step_at(t)
        return floats(service - np.exp(-hazard) * np.expm1(-rate * (t - start)) / rate)

    @quietly
    def quantile(self, fraction: FloatArray) -> FloatArray:
        starts, hazards, _, rates = self._steps
        hazard = -np.log1p(-fraction)
        return floats(np.interp(hazard, hazards, starts) + np.maximum(hazard - hazards[-1], 0) / rates[-1])
