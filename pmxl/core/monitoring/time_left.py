"""How long a unit has left, from what followed past readings with a like index."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import ndtri, stdtrit

from pmxl.core.arrays import BoolArray, FloatArray, floats, quietly, sums_to_end
from pmxl.core.monitoring.histories import Histories
from pmxl.core.monitoring.limits import ordinary_index

CHANCES = np.linspace(0.05, 0.95, 19)  # of having failed, at which the time left is kept
LOW, MEDIAN, HIGH = 0, 9, 18  # places among those
_LOG_HAZARDS = np.log(-np.log1p(-CHANCES))

# A curve of the time left is estimated at each knot, from the readings in a window about it.
_KNOTS = 30
_WINDOW = 0.04  # of the readings with a higher index. So it is narrowest near failure, where time runs out.
_LEAST_ROWS = 4  # in a window's width. A window also takes in at least so many that ended in a failure.
_OUTSIDE = 0.3  # units that are taken to lie beyond those seen, which widens a range that rests on few
_SHAPES = 1.0, 8.0  # the Weibull shapes that may carry a curve on beyond its data
_FAR = 50  # in ln time: how far it is carried on

_RECENT = 0.15  # of the typical life: the period over which the pace of an index is measured
_GOLDEN_RATIO = (1 + 5**0.5) / 2  # whose multiples spread most evenly between whole numbers


@dataclass(frozen=True, eq=False)
class TimeLeft:
    """The time to failure at some values of the index. Others are read off between these."""

    knots: FloatArray
    times: FloatArray  # a row for each knot, and a column for each of CHANCES
    risks: FloatArray  # of failing before the next reading
    failures: int  # that were seen, and not only assumed by `run_on_to_failure`

    def with_range(self, index: FloatArray) -> list[FloatArray]:
        """The median, and the two ends of the 90 % range.

        A unit's readings all end in its one failure, so the spread is known no better than from so many
        values. The range is stretched as Student's t stretches that of a normal curve.
        """
        log_times = np.log(self.times)
        median, *ends = (np.interp(index, self.knots, log_times[:, place]) for place in (MEDIAN, LOW, HIGH))
        stretch = stdtrit(self.failures, CHANCES[HIGH]) / ndtri(CHANCES[HIGH])
        return [np.exp(median), *(np.exp(median + stretch * (end - median)) for end in ends)]

    def mean_life(self, histories: Histories, index: FloatArray) -> float:
        """Of the units with readings. One that has not failed gets the mean time left at its last."""
        left = np.maximum(np.interp(index, self.knots, self.times.mean(axis=1)), histories.time_to_end)
        lives = histories.readings.ages + np.where(histories.ends_in_failure, histories.time_to_end, left)
        return float(lives[histories.readings.is_last].mean())

    def risk(self, index: FloatArray) -> FloatArray:
        return floats(np.interp(index, self.knots, self.risks))


def fit_time_left(histories: Histories, index: FloatArray, failures_seen: int) -> TimeLeft:
    """A Kaplan-Meier curve at each knot, in which readings count by how near their index ranks."""
    order = np.lexsort((~histories.ends_in_failure, histories.time_to_end))
    left, failed = histories.time_to_end[order], histories.ends_in_failure[order]
    units, index = histories.readings.units[order], index[order]
    ranks = _ranks_from_top(index)

    # The knots are even in the logarithm of the window's width, so they lie closest near failure.
    least_width = max(_LEAST_ROWS, histories.failures_read / 4)
    offset = least_width / _WINDOW
    knots, times, risks = [], [], []
    for rank in np.geomspace(index.size + offset, offset, _KNOTS) - offset:
        weights = _kernel_weights(ranks, rank, least_width + _WINDOW * rank, failed)
        near = weights > 0
        per_unit = np.bincount(units[near], weights[near])
        effective_units = per_unit.sum() ** 2 / (per_unit**2).sum()
        curve = _WeightedCurve(left[near], failed[near], weights[near], effective_units)
        knots.append(np.average(index[near], weights=weights[near]))
        times.append(curve.times())
        risks.append(curve.chance_by(histories.spacing))
    return TimeLeft(np.maximum.accumulate(knots), np.array(times), np.array(risks), failures_seen)


def run_on_to_failure(histories: Histories, index: FloatArray) -> Histories:
    """As if the units that were taken out at a high `index`, a hazard model's, had been left to fail.

    They were about to fail, so counting them as sound would make lives look long. Their index is taken to
    go on rising at the pace that it had, and their failures are spread evenly over what that allows.
    """
    readings, life = histories.readings, histories.typical_life
    is_high = index > ordinary_index(histories, index)
    rows = np.flatnonzero(readings.is_last & ~histories.ends_in_failure & is_high)
    earlier = np.maximum(rows - math.ceil(_RECENT * life / histories.spacing), readings.first_rows[rows])
    time = (readings.ages[rows] - readings.ages[earlier]).sum() / life
    pace = max((index[rows] - index[earlier]).sum() / time, 1.0) if time else 1.0
    evenly_spread = (np.arange(rows.size) * _GOLDEN_RATIO + 0.5) % 1
    hazards = -np.log(evenly_spread)
    # With the rate exp(index + pace·t), H reaches a value after ln(1 + pace·H·exp(−index)) / pace.
    left = life * np.logaddexp(0, np.log(pace * hazards) - index[rows]) / pace
    ends, failed = histories.ends.copy(), histories.failed.copy()
    ends[readings.units[rows]] += left
    failed[readings.units[rows]] = True
    return replace(histories, ends=ends, failed=failed)


def _ranks_from_top(values: FloatArray) -> FloatArray:
    """The number of values above each, and half of those that equal it."""
    _, which, counts = np.unique(values, return_inverse=True, return_counts=True)
    return floats((values.size - np.cumsum(counts) + counts / 2)[which])


def _kernel_weights(ranks: FloatArray, rank: float, width: float, failed: BoolArray) -> FloatArray:
    """Epanechnikov's. They fall to 0 at twice the `width`, which grows until it takes in some failures."""
    distances = np.abs(ranks - rank)
    nearest = min(_LEAST_ROWS, int(failed.sum())) - 1
    reach = max(2 * width, 1.5 * float(np.partition(distances[failed], nearest)[nearest]))
    return np.maximum(1 - (distances / reach) ** 2, 0.0)


class _WeightedCurve:
    """The cumulative hazard against time, both as logarithms. There a Weibull curve is a straight line."""

    @quietly
    def __init__(self, left: FloatArray, failed: BoolArray, weights: FloatArray, units: float) -> None:
        at_risk = sums_to_end(weights)
        surviving = np.append(1.0, np.cumprod(1 - failed * weights / at_risk))
        chances = (1 - (surviving[:-1] + surviving[1:]) / 2)[failed]  # halfway up each step
        chances = (units * chances + _OUTSIDE / 2) / (units + _OUTSIDE)
        self._steps = left[failed], 1 - surviving[1:][failed]
        log_times, log_hazards = np.log(left[failed]), np.log(-np.log1p(-chances))
        shape = np.clip(np.nan_to_num(log_hazards.std() / log_times.std(), nan=np.inf), *_SHAPES)
        # Units that outlasted the last failure show that the curve stays level until they end.
        last = np.log(left[-1])
        self._log_times = np.concatenate([[log_times[0] - _FAR], log_times, [last, last + _FAR]])
        first_hazard, last_hazard = log_hazards[[0, -1]]
        self._log_hazards = np.concatenate(
            [[first_hazard - _FAR * shape], log_hazards, [last_hazard, last_hazard + _FAR * shape]]
        )

    def times(self) -> FloatArray:
        """At each of CHANCES."""
        return floats(np.exp(np.interp(_LOG_HAZARDS, self._log_hazards, self._log_times)))

    def chance_by(self, time: float) -> float:
        """Of failing by then. Before the first failure it comes from the Weibull line."""
        times, chances = self._steps
        seen = int(np.searchsorted(times, time * (1 + 1e-9), "right"))
        if seen:
            return float(chances[seen - 1])
        return float(-np.expm1(-np.exp(np.interp(np.log(time), self._log_times, self._log_hazards))))
