"""Each object's signal against its age, and from them the mean age at which a level is first reached.

A level is a signal times its direction, so that it always rises towards failure. That product is exact,
which matters where a level must be told apart from an object's own signal.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray, running_maximum


class Readings(NamedTuple):
    """Measurements in any order, each at an age from 0 to its object's life."""

    objects: IntArray  # indices into the lives
    ages: FloatArray
    signals: FloatArray


NO_READINGS = Readings(np.empty(0, np.intp), np.empty(0), np.empty(0))


@dataclass(frozen=True, eq=False)
class Histories:
    """The mean time is a straight line between `kinks`, and may step up just past one."""

    direction: float  # 1 for a signal that rises towards failure, −1 for one that falls
    final_levels: FloatArray  # of each object, at failure
    peaks: FloatArray  # the highest level of each object, sorted
    kinks: FloatArray  # sorted; the first is the level of a new object
    times_past: FloatArray  # the mean time just past each kink
    slopes: FloatArray  # of the mean time, past each kink
    highest_read: FloatArray  # the highest reading before failure, of each object that has one

    @property
    def new_level(self) -> float:
        """The level of a new object."""
        return float(self.kinks[0])

    def level(self, signal: FloatArray) -> FloatArray:
        """Infinity stands for running to failure, whichever way the signal goes."""
        return np.where(np.isposinf(signal), np.inf, self.direction * signal)

    def mean_time(self, level: FloatArray) -> FloatArray:
        """The mean age at which an object reaches `level` or fails, whichever comes first."""
        last = np.searchsorted(self.kinks, level) - 1
        beyond = np.clip(level, self.kinks[0], self.kinks[-1]) - self.kinks[last]
        return np.where(last < 0, 0.0, self.times_past[last] + self.slopes[last] * beyond)


def trace(
    lives: FloatArray, signals: FloatArray, signal_new: float, readings: Readings = NO_READINGS
) -> Histories:
    """Join each object's points with straight lines. All `signals` lie on one side of `signal_new`."""
    direction = 1.0 if signals[0] > signal_new else -1.0
    objects, ages, levels = _points(lives, direction * signals, direction * signal_new, readings, direction)
    kinks, rank = np.unique(np.maximum(levels, direction * signal_new), return_inverse=True)
    record = running_maximum(rank, objects)

    # A climb is the part of a line that lies above everything its object has shown before.
    after = np.flatnonzero(np.diff(record) > 0) + 1
    before = after - 1
    slope = (ages[after] - ages[before]) / (levels[after] - levels[before])
    slopes = _sum_over_ranges(record[before], record[after], slope, kinks.size)

    # All other time is spent at or below a record, and counts only for levels past that record.
    waits = np.where(np.diff(objects) == 0, np.diff(ages), 0.0)
    waits[before] = slope * (kinks[record[before]] - levels[before])
    steps = np.bincount(record[:-1], waits, kinks.size)
    times_past = np.cumsum(steps + np.append(0, slopes[:-1] * np.diff(kinks)))

    peaks = np.sort(kinks[record[np.diff(objects, append=-1) != 0]])
    n = lives.size
    highest, in_time = np.full(n, -np.inf), readings.ages < lives[readings.objects]
    np.maximum.at(highest, readings.objects[in_time], direction * readings.signals[in_time])
    return Histories(
        direction, direction * signals, peaks, kinks, times_past / n, slopes / n, highest[highest > -np.inf]
    )


def _points(
    lives: FloatArray, final_levels: FloatArray, new_level: float, readings: Readings, direction: float
) -> tuple[IntArray, FloatArray, FloatArray]:
    """Object, age and level of every point: for each object its start, its readings by age, its failure."""
    everyone = np.arange(lives.size)
    objects = np.concatenate([everyone, readings.objects, everyone])
    ages = np.concatenate([np.zeros_like(lives), readings.ages, lives])
    levels = np.concatenate([np.full_like(lives, new_level), direction * readings.signals, final_levels])
    stages = np.repeat([0, 1, 2], [lives.size, readings.ages.size, lives.size])
    order = np.lexsort((levels, ages, stages, objects))
    return objects[order], ages[order], levels[order]


def _sum_over_ranges(start: IntArray, stop: IntArray, weights: FloatArray, size: int) -> FloatArray:
    """For each index, the sum of the weights whose range [start, stop) holds it.

    Adding at `start` and subtracting at `stop` would let one steep climb wipe out the digits of the rest.
    So each range is cut into aligned blocks of 1, 2, 4, … indices, and nothing is ever subtracted.
    """
    total, block_size = np.zeros(size), 1
    while start.size:
        # An odd end has a block that no larger aligned block covers.
        first_blocks = np.bincount(start, weights * (start % 2), size)
        last_blocks = np.bincount(stop - 1, weights * (stop % 2), size)
        total += (first_blocks + last_blocks)[np.arange(size) // block_size]
        start, stop, block_size = (start + 1) // 2, stop // 2, 2 * block_size
        left = start < stop
        start, stop, weights = start[left], stop[left], weights[left]
    return total
