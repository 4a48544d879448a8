"""The lives that a log's jobs mark out, for each component of each asset.

A life runs from one job to the next. It is a failure if the next job was one, and otherwise a
suspension. The time before the first job is left out, because the part's age then is not known.
"""

import time
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, floats
from pmxl.core.lives import Lives
from pmxl.records.logs.reader import Jobs, Log
from pmxl.records.tables.formats.grid import IntArray
from pmxl.records.tables.values.calendar import DAY
from pmxl.records.tables.values.dates import as_of_reading, read_as_of, shown
from pmxl.records.wording import counted, listed, quoted


class Ending(IntEnum):
    FAILURE = 0
    PLANNED_REPLACEMENT = 1
    STILL_RUNNING = 2


@dataclass(frozen=True)
class History:
    """Parallel columns with an element for each life, in order of component, asset and start."""

    log: Log
    component: IntArray
    asset: IntArray
    start: FloatArray  # as `Jobs.moment`
    end: FloatArray
    length: FloatArray  # in `Log.unit`
    ending: IntArray
    installed: IntArray  # for each component, the number of assets that have it

    def of_component(self, component: int) -> slice:
        return slice(*np.searchsorted(self.component, [component, component + 1]))

    def lives(self, which: slice) -> Lives:
        times = self.length[which]
        failed = self.ending[which] == Ending.FAILURE
        return Lives(times, failed, np.ones_like(times), np.full_like(times, np.nan), np.zeros_like(times))

    @cached_property
    def unwatched(self) -> FloatArray:
        """The age that each part had at the log's first failure, before which none may have been recorded."""
        failures = self.log.jobs.moment[self.log.jobs.failed]
        if self.log.metered or not failures.size:
            return np.zeros_like(self.start)
        return floats(np.maximum(failures.min() - self.start, 0) / self.log.unit_size)

    @property
    def remarks(self) -> list[str]:
        return [line for table in self.log.tables for line in table.remarks]


def history_of(log: Log, as_of: str | None = None, same_job_within: float = 0.0) -> History:
    jobs, ends = _observed(log, as_of)
    jobs = _without(log, jobs, jobs.ignored, "left out by --ignore-word")
    if not len(jobs.row):
        raise log.tables[0].error("no job is left after --as-of and --ignore-word.")
    jobs = _distinct(log, jobs, same_job_within * log.unit_size)
    is_first = ~_continues(jobs)
    _report(
        log, jobs, is_first & jobs.failed, "a failure at an unknown age, which only starts the first life"
    )
    is_last = np.roll(is_first, -1)
    end = np.where(is_last, ends[jobs.asset], np.roll(jobs.moment, -1))
    ending = np.where(np.roll(jobs.failed, -1), Ending.FAILURE, Ending.PLANNED_REPLACEMENT)
    ending[is_last] = Ending.STILL_RUNNING
    _warn_of_double_entries(log, jobs, is_first)
    lived = end > jobs.moment
    return History(
        log,
        component=jobs.component[lived],
        asset=jobs.asset[lived],
        start=jobs.moment[lived],
        end=end[lived],
        length=(end - jobs.moment)[lived] / log.unit_size,
        ending=ending[lived],
        installed=np.bincount(jobs.component[is_first], minlength=len(log.components)),
    )


def _report(log: Log, jobs: Jobs, which: BoolArray, reason: str) -> None:
    for file, table in enumerate(log.tables):
        table.report(np.isin(table.rows, jobs.row[which & (jobs.file == file)]), reason)


def _without(log: Log, jobs: Jobs, which: BoolArray, reason: str) -> Jobs:
    if not which.any():
        return jobs
    _report(log, jobs, which, reason)
    return jobs.take(~which)


def _observed(log: Log, as_of: str | None) -> tuple[Jobs, FloatArray]:
    """The jobs up to --as-of, and for each asset the moment at which its open lives end."""
    jobs, table = log.jobs, log.tables[0]
    if not log.has_dates and as_of is not None:
        end = as_of_reading(as_of)
        table.note(f"Parts still in use count as running until the reading {end:.15g}, on every asset.")
        return _without(log, jobs, jobs.moment > end, "after --as-of"), np.full(len(log.assets), end)
    end = jobs.date.max() if as_of is None else read_as_of(as_of, table.reading.date_order, jobs.date)
    jobs = _without(log, jobs, jobs.date > end, "after --as-of")
    if log.metered:
        _refuse_backward_meter(log, jobs)
        table.note("Parts still in use count as running until the highest reading of their asset.")
        ends = np.zeros(len(log.assets))
        np.maximum.at(ends, jobs.asset, jobs.moment)
        return jobs, ends
    default = ", the last date in the log. If they ran longer, add --as-of" * (as_of is None)
    table.note(f"Parts still in use count as running until {shown(end)}{default}.")
    if as_of is None and end > time.time() + DAY:
        table.note(
            f"The date in {_where(log, jobs, int(jobs.date.argmax()))} is still to come. Add --as-of with "
            "today's date to leave out jobs that are only scheduled."
        )
    _warn_of_stray_dates(log, jobs, end)
    _warn_of_unequal_periods(log, jobs)
    return jobs, np.full(len(log.assets), end)


def _where(log: Log, jobs: Jobs, position: int) -> str:
    return f"{log.tables[jobs.file[position]].source}, row {jobs.row[position]}"


def _refuse_backward_meter(log: Log, jobs: Jobs) -> None:
    """A new meter cannot be told from a mistyped reading, and either would give a false life."""
    if not log.has_dates:
        log.tables[0].note("There are no dates, so each asset's meter is taken never to have been reset.")
        return
    jobs = jobs.take(np.lexsort((jobs.moment, jobs.date, jobs.asset)))
    back = np.flatnonzero((np.diff(jobs.asset) == 0) & (np.diff(jobs.moment) < 0))
    if back.size:
        before, after = back[0], back[0] + 1
        raise log.tables[0].error(
            f"the meter of {quoted(log.assets[jobs.asset[before]])} runs backwards, from "
            f"{jobs.moment[before]:.15g} ({_where(log, jobs, before)}) to {jobs.moment[after]:.15g} "
            f"({_where(log, jobs, after)}). Mend the reading, add the old meter's last reading to those of "
            "a new meter, or count in days with --date in place of --meter."
        )


def _warn_of_stray_dates(log: Log, jobs: Jobs, end: float) -> None:
    """One mistyped year lengthens every open life. So does an asset that has left the fleet, for its own."""
    dates, table = np.unique(jobs.date), log.tables[0]
    if len(dates) >= 10 and end == dates[-1] and dates[-1] - dates[-2] > dates[-2] - dates[0]:
        last = int(jobs.date.argmax())
        table.note(f"Check the date in {_where(log, jobs, last)}: the one before it is {shown(dates[-2])}.")
    jobs = jobs.take(np.lexsort((jobs.date, jobs.asset)))
    same_asset = np.diff(jobs.asset) == 0
    if same_asset.sum() >= 10:
        longest_pause = np.diff(jobs.date)[same_asset].max()
        silent = np.append(~same_asset, True) & (end - jobs.date > 2 * longest_pause)
        if silent.any():
            table.note(
                "There has long been no job on "
                f"{listed([quoted(log.assets[n]) for n in jobs.asset[silent]])}. "
                "An asset that is out of use makes its parts seem to last longer than they do."
            )


def _warn_of_unequal_periods(log: Log, jobs: Jobs) -> None:
    """Where the file of failures does not reach, every failure in the log passes for planned work."""
    failures, logged = np.unique(jobs.date[jobs.file == 1]), jobs.date[jobs.file == 0]
    if len(failures) < 10 or not len(logged) or (jobs.failed & (jobs.file == 0)).any():
        return
    if max(failures[0] - logged.min(), logged.max() - failures[-1]) > 5 * np.diff(failures).max():
        log.tables[1].note(
            f"It runs from {shown(failures[0])} to {shown(failures[-1])}, but the log from "
            f"{shown(logged.min())} to {shown(logged.max())}. If failures were not recorded all that time, "
            "parts seem to last longer than they do."
        )


def _continues(jobs: Jobs) -> BoolArray:
    """Whether each of the sorted jobs is on the same component and asset as the one before it."""
    return np.append(False, (np.diff(jobs.component) == 0) & (np.diff(jobs.asset) == 0))


def _distinct(log: Log, jobs: Jobs, tolerance: float) -> Jobs:
    """Jobs in order, one for each replacement. It is a failure if any of its rows says so."""
    jobs = jobs.take(np.lexsort((jobs.row, jobs.file, ~jobs.failed, jobs.moment, jobs.asset, jobs.component)))
    repeats = _continues(jobs) & (np.diff(jobs.moment, prepend=0) <= tolerance)
    job = np.cumsum(~repeats) - 1
    failed = np.bincount(job, jobs.failed) > 0
    # A failure is expected to stand once in each file, so that is no duplicate.
    is_match = np.zeros_like(repeats)
    for file in range(len(log.tables)):
        in_file = np.flatnonzero(jobs.file == file)
        is_match[in_file[np.diff(job[in_file], prepend=-1) > 0]] = True
    overruled = failed[job] & ~jobs.failed
    _report(log, jobs, repeats & ~is_match & ~overruled, "the same job as another row")
    _report(log, jobs, repeats & ~is_match & overruled, "the same job as a row that records a failure")
    if len(log.tables) > 1:
        listed_failures = np.unique(job[jobs.file == 1])
        both = np.isin(listed_failures, job[jobs.file == 0]).sum()
        log.tables[1].note(
            f"Of {counted(len(listed_failures), 'failure')}, the log has {both:,} too, and each counts once. "
            f"The other {len(listed_failures) - both:,} count as replacements as well."
        )
    return jobs.take(~repeats)._replace(failed=failed)


def _warn_of_double_entries(log: Log, jobs: Jobs, is_first: BoolArray) -> None:
    """One job under two dates gives a failure at almost no age, which hides any wear-out."""
    gaps = np.diff(jobs.moment, prepend=0)
    if is_first.all():
        return
    brief = np.median(gaps[~is_first]) / 100 if log.metered else min(DAY, np.median(gaps[~is_first]) / 10)
    if (suspect := ~is_first & jobs.failed & (gaps <= brief)).any():
        log.tables[0].note(
            f"Found {counted(suspect.sum(), 'failure')} right after another job on the same part, such as "
            f"{_where(log, jobs, int(suspect.argmax()))}. If those are one job entered twice, add "
            f"--same-job-within {brief / log.unit_size:.2g}."
        )
