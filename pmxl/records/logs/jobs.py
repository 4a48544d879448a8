"""A log once it is read: its jobs, and what it says of its assets."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmxl.core.arrays import BoolArray, FloatArray, IntArray
from pmxl.records.tables.table import FileTable

IN_LOG, IN_FAILURES = 0, 1  # positions in `Log.tables`
NO_ROW = 0  # of the job that stands for a part which came with its asset


class RowKind(IntEnum):
    """What a row of a log records. Any row shows that its asset was in use until then."""

    REPLACEMENT = 0
    OTHER_WORK = 1
    START = 2  # of the asset, with all its parts new
    END = 3  # of the asset's history
    RETIREMENT = 4


class Jobs(NamedTuple):
    """Parallel columns, with an element for each row of the log and of its file of failures."""

    moment: FloatArray  # the meter reading, or else the date
    date: FloatArray  # seconds since 1970, or 0 in a log without dates
    asset: IntArray
    component: IntArray
    position: IntArray  # in `Log.positions`
    failed: BoolArray
    kind: IntArray  # a `RowKind`
    file: IntArray  # IN_LOG or IN_FAILURES
    row: IntArray  # as the file numbers it, or NO_ROW

    def take(self, which: BoolArray | IntArray) -> "Jobs":
        return Jobs._make(column[which] for column in self)


def joined(*some: Jobs) -> Jobs:
    return Jobs._make(map(np.concatenate, zip(*some, strict=True)))


class Departures(NamedTuple):
    """For each asset, when its history ends. What is not known is inf."""

    date: FloatArray
    reading: FloatArray
    retired: BoolArray  # with neither a date nor a reading, it left after its last job


@dataclass(frozen=True)
class Log:
    tables: list[FileTable]  # the log, and perhaps its file of failures
    jobs: Jobs
    assets: list[str]
    components: list[str]
    departures: Departures
    starts: FloatArray  # the date on which each asset was new by a register, or NaN
    has_dates: bool
    metered: bool
    meter_may_be_age: bool  # by its header
    unit: str
    unit_size: float  # in the units of `Jobs.moment`
    positions: tuple[str, ...] = ("",)  # of a part on its asset, such as "left"
    unsure: tuple[int, ...] = ()  # for each component, the orders that may or may not have fitted it
    jobs_with_unsure: Jobs | None = None

    @property
    def table(self) -> FileTable:
        """That of the log itself."""
        return self.tables[0]

    def places(self, asset: IntArray, position: IntArray) -> NDArray[np.object_]:
        """The name of each part's asset, with its position if it has one."""
        suffixes = [f", {name}" if name else "" for name in self.positions]
        return np.asarray(np.array(self.assets, object)[asset] + np.array(suffixes, object)[position])

    def report_unused(self, jobs: Jobs, which: BoolArray, reason: str) -> None:
        """Say that these jobs were set aside."""
        for file, table in enumerate(self.tables):
            table.report_unused(np.isin(table.rows, jobs.row[which & (jobs.file == file)]), reason)

    def without(self, jobs: Jobs, which: BoolArray, reason: str) -> Jobs:
        """The other jobs, once these are reported."""
        if not which.any():
            return jobs
        self.report_unused(jobs, which, reason)
        return jobs.take(~which)

    def where(self, jobs: Jobs, position: int) -> str:
        """The file and the row of a job, for a message."""
        return f"{self.tables[jobs.file[position]].source}, row {jobs.row[position]}"
