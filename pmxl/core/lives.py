"""Life data, as every estimator takes it."""

from dataclasses import dataclass

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray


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

    def __getitem__(self, rows: BoolArray | IntArray) -> "Lives":
        return Lives(*(column[rows] for column in vars(self).values()))

    @property
    def in_interval(self) -> BoolArray:
        return ~np.isnan(self.upper)

    @property
    def failures(self) -> int:
        return int(self.counts[self.failed].sum())

    @property
    def suspensions(self) -> int:
        return int(self.counts[~self.failed].sum())
