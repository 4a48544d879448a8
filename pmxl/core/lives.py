"""Life data, as every estimator takes it."""

from dataclasses import dataclass

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray, floats

NO_MODE = -1  # of a suspension, and of a failure whose mode was not recorded


@dataclass(frozen=True, eq=False)
class Lives:
    """Parallel columns that have been checked. A row stands for `counts` parts with one history.

    A failure happened at `times` exactly, or between `times` and `upper`. A suspension was still
    working at `times`. Only a failure within an interval can have time 0.
    """

    times: FloatArray
    failed: BoolArray
    counts: FloatArray  # whole numbers above 0
    upper: FloatArray  # above `times`, or NaN for an exact failure or a suspension
    entry: FloatArray  # the age at which observation began: 0 for a new part, and at most `times`
    modes: IntArray | None = None  # a code for the way in which each failed, or NO_MODE

    @classmethod
    def from_new(cls, times: FloatArray, failed: BoolArray | bool = True) -> "Lives":
        """A part for each time. All were watched from new, and each failure's age is known."""
        size = times.size
        return cls(times, np.full(size, failed), np.ones(size), np.full(size, np.nan), np.zeros(size))

    def __getitem__(self, rows: BoolArray | IntArray) -> "Lives":
        times, counts, upper, entry = (x[rows] for x in (self.times, self.counts, self.upper, self.entry))
        modes = None if self.modes is None else self.modes[rows]
        return Lives(times, self.failed[rows], counts, upper, entry, modes)

    def failed_by(self, mode: int) -> BoolArray:
        """The rows that failed in this way."""
        return np.asarray(self.failed & (self.modes == mode))

    @property
    def in_interval(self) -> BoolArray:
        return ~np.isnan(self.upper)

    @property
    def failed_exactly(self) -> BoolArray:
        """The failures whose age is known."""
        return self.failed & ~self.in_interval

    @property
    def latest_ends(self) -> FloatArray:
        """The age at which each life ended, with a failure between two ages put at the later one."""
        return floats(np.fmax(self.times, self.upper))

    @property
    def first_failure(self) -> float:
        """The youngest age by which a part is known to have failed, or inf if none has."""
        return float(self.latest_ends[self.failed].min(initial=np.inf))

    @property
    def midpoints(self) -> FloatArray:
        """The age at which each life ended, with a failure between two ages put halfway."""
        return np.where(self.in_interval, (self.times + self.upper) / 2, self.times)

    @property
    def failures(self) -> int:
        return int(self.counts[self.failed].sum())

    @property
    def suspensions(self) -> int:
        return int(self.counts[~self.failed].sum())
