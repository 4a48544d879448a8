"""The readings of each unit, and how its history ended."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray, floats, quietly
from pmxl.core.lives import Lives

_FORGOTTEN = 1e-9  # an older reading with less weight than this cannot move a mean


@dataclass(frozen=True, eq=False)
class Readings:
    """A row for each reading, sorted by unit and then by age.

    Whatever is calculated here for a row rests on that row and on earlier ones of its unit alone.
    """

    units: IntArray
    ages: FloatArray
    signals: FloatArray  # a column for each signal, with NaN where it was not read

    @classmethod
    @quietly
    def sorted(cls, units: IntArray, ages: FloatArray, signals: FloatArray) -> tuple["Readings", IntArray]:
        """From rows in any order, with the place of each. Rows of one unit and age are averaged."""
        order = np.lexsort((ages, units))
        units, ages, signals = units[order], ages[order], signals[order]
        is_new = (np.diff(units, prepend=-1) != 0) | (np.diff(ages, prepend=-1) != 0)
        if not is_new.all():
            starts, is_read = np.flatnonzero(is_new), ~np.isnan(signals)
            totals = np.add.reduceat(np.where(is_read, signals, 0), starts)
            signals = totals / np.add.reduceat(floats(is_read), starts)
        merged_rows = np.cumsum(is_new) - 1
        return cls(units[is_new], ages[is_new], signals), merged_rows[np.argsort(order)]

    def __getitem__(self, rows: BoolArray | IntArray) -> "Readings":
        return Readings(self.units[rows], self.ages[rows], self.signals[rows])

    def of_signals(self, columns: IntArray) -> "Readings":
        return Readings(self.units, self.ages, self.signals[:, columns])

    @cached_property
    def is_first(self) -> BoolArray:
        return np.asarray(np.diff(self.units, prepend=-1) != 0)

    @cached_property
    def is_last(self) -> BoolArray:
        return np.asarray(np.diff(self.units, append=-1) != 0)

    @cached_property
    def first_rows(self) -> IntArray:
        """For each row, the first row of its unit."""
        return np.asarray(np.flatnonzero(self.is_first)[np.cumsum(self.is_first) - 1])

    @cached_property
    def to_last(self) -> IntArray:
        """For each row, how many later ones its unit has."""
        last_rows = np.flatnonzero(self.is_last)[np.cumsum(self.is_first) - 1]
        return np.asarray(last_rows - np.arange(self.ages.size))

    def without_spikes(self) -> "Readings":
        """With the middle one of each signal's last three values, so that one wild value changes nothing."""
        latest, rows = self._carried_forward(self.signals), np.arange(self.ages.size)
        three = [latest[np.maximum(rows - back, self.first_rows)] for back in range(3)]
        return Readings(self.units, self.ages, np.median(three, axis=0))

    def smoothed(self, memory: float) -> FloatArray:
        """Each signal's mean so far, in which a reading's weight falls by the factor e in the time `memory`.

        With a memory of 0 it is the latest value. It is NaN until the signal has been read.
        """
        if memory == 0:
            return self._carried_forward(self.signals)
        gaps = np.diff(self.ages, prepend=0.0)
        kept = np.exp(-np.where(self.is_first, np.inf, gaps) / memory)
        return self._running_mean(~np.isnan(self.signals), kept)

    def when_new(self, period: float) -> FloatArray:
        """Each signal's mean so far, over the `period` that starts with its unit's first reading."""
        is_read = ~np.isnan(self.signals)
        is_early = self.ages <= self.ages[self.first_rows] + period
        # A signal that is first read after that period gets its first value.
        values_before = np.cumsum(is_read, axis=0) - is_read
        is_first_value = values_before == values_before[self.first_rows]
        return self._running_mean(is_read & (is_early[:, None] | is_first_value), floats(~self.is_first))

    @quietly
    def _running_mean(self, is_counted: BoolArray, kept: FloatArray) -> FloatArray:
        """`kept` is the share of their weight that the earlier rows keep at each row."""
        total = _running_sum(np.where(is_counted, self.signals, 0.0), kept)
        weight = _running_sum(floats(is_counted), kept)
        return self._carried_forward(np.where(is_counted, total / weight, np.nan))

    def _carried_forward(self, values: FloatArray) -> FloatArray:
        """With each NaN replaced by the latest value of its unit, if there is one."""
        rows = np.arange(self.ages.size)[:, None]
        is_gap = np.isnan(values) & ~self.is_first[:, None]
        latest = np.maximum.accumulate(np.where(is_gap, 0, rows), axis=0)
        return np.take_along_axis(values, latest, axis=0)


def _running_sum(values: FloatArray, kept: FloatArray) -> FloatArray:
    """sum[i] = values[i] + kept[i]·sum[i − 1], in place. Each pass doubles how far back the sums reach."""
    kept, reach = kept.copy(), 1
    while kept.any():
        values[reach:] += kept[reach:, None] * values[:-reach]
        kept[reach:] *= kept[:-reach].copy()
        kept[kept < _FORGOTTEN] = 0
        reach *= 2
    return values


@dataclass(frozen=True)
class FailureLevel:
    """The value of the first signal at which a unit counts as failed."""

    value: float
    direction: float  # 1 for a signal that rises towards it, and −1 for one that falls

    @classmethod
    def seen_from(cls, readings: Readings, value: float) -> "FailureLevel":
        """The direction is from where most units start."""
        read = readings[~np.isnan(readings.signals[:, 0])]
        return cls(value, 1.0 if np.median(read.signals[read.is_first, 0]) < value else -1.0)

    def is_reached(self, readings: Readings) -> BoolArray:
        return np.asarray(self.direction * (readings.signals[:, 0] - self.value) >= 0)

    def failure_ages(self, readings: Readings, unit_count: int) -> FloatArray:
        """Where a straight line between two readings first reaches the level, or inf if none does."""
        read = readings[~np.isnan(readings.signals[:, 0])]
        reached = np.flatnonzero(self.is_reached(read))
        _, first_of_unit = np.unique(read.units[reached], return_index=True)
        after = reached[first_of_unit]
        before = np.where(read.is_first[after], after, after - 1)
        excess, rise = read.signals[after, 0] - self.value, read.signals[after, 0] - read.signals[before, 0]
        share_past = np.divide(excess, rise, out=np.zeros_like(rise), where=before < after)
        ages = np.full(unit_count, np.inf)
        ages[read.units[after]] = read.ages[after] - share_past * (read.ages[after] - read.ages[before])
        return ages


@dataclass(frozen=True, eq=False)
class Histories:
    """The readings that came in time to act on, and for each unit the age at which its history ends."""

    readings: Readings
    ends: FloatArray
    failed: BoolArray
    failure_level: FailureLevel | None = None
    fails_otherwise: bool = True  # some unit failed without reaching that level

    @classmethod
    def ending(
        cls, readings: Readings, ends: FloatArray, failed: BoolArray, level: FailureLevel | None = None
    ) -> "Histories":
        """A unit that reaches the `level` fails there. A reading at the failure comes too late."""
        fails_otherwise = True
        if level is not None:
            reached = level.failure_ages(readings, ends.size)
            fails_otherwise = bool((failed & (reached > ends)).any())
            ends, failed = np.minimum(ends, reached), failed | (reached <= ends)
        end = ends[readings.units]
        in_time = np.where(failed[readings.units], readings.ages < end, readings.ages <= end)
        return cls(readings[in_time], ends, failed, level, fails_otherwise)

    @property
    def lives(self) -> Lives:
        return Lives.from_new(self.ends, self.failed)[self.ends > 0]

    @cached_property
    def time_to_end(self) -> FloatArray:
        """From each reading."""
        return self.ends[self.readings.units] - self.readings.ages

    @cached_property
    def ends_in_failure(self) -> BoolArray:
        """For each reading."""
        return self.failed[self.readings.units]

    @cached_property
    def spells(self) -> FloatArray:
        """The time from each reading to the next, or to the end of its unit's history."""
        return np.where(self.readings.is_last, self.time_to_end, np.diff(self.readings.ages, append=0.0))

    @cached_property
    def spacing(self) -> float:
        """The mean time between readings."""
        between = self.spells[~self.readings.is_last]
        return float(between.mean() if between.any() else self.spells.mean())

    @cached_property
    def typical_life(self) -> float:
        """The scale for every period that the method chooses, so that the unit of time does not matter."""
        return float(self.ends[self.failed].mean())

    @cached_property
    def normal(self) -> FloatArray:
        """Each signal's median, or 0 if it was never read."""
        columns = (column[~np.isnan(column)] for column in self.readings.signals.T)
        return floats([np.median(column) if column.size else 0.0 for column in columns])

    @cached_property
    def is_read(self) -> BoolArray:
        """For each unit."""
        return np.bincount(self.readings.units, minlength=self.ends.size) > 0

    @cached_property
    def failed_unread(self) -> BoolArray:
        """The units that failed before a first reading was due. Other unread ones were not monitored."""
        first_due = np.median(self.readings.ages[self.readings.is_first]) + self.spacing
        return np.asarray(self.failed & ~self.is_read & (self.ends <= first_due))

    @property
    def failures_read(self) -> int:
        return int((self.failed & self.is_read).sum())

    def one_in(self, step: int) -> BoolArray:
        """Each unit's first reading, and one in `step` of the rest. The units take turns to start."""
        readings = self.readings
        position = np.arange(readings.ages.size) - readings.first_rows
        return np.asarray(readings.is_first | ((position + readings.units) % step == 0))
