"""The lives that a log's jobs mark out, for each component of each asset.

A life runs from one job to the next. It is a failure if the next job was one, and otherwise a
suspension. The time before the first job is left out, unless the log covers the asset from new.
"""

import time
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray, floats
from pmxl.core.lives import Lives
from pmxl.errors import InputError
from pmxl.records.findings import Sureness, Topic
from pmxl.records.logs.first_lives import repairs_do_not_renew, too_old, with_first_fittings
from pmxl.records.logs.jobs import IN_FAILURES, IN_LOG, Jobs, Log, RowKind
from pmxl.records.logs.late_entry import watch_starts
from pmxl.records.tables.table import FileTable, ImpossibleRows
from pmxl.records.tables.values.calendar import DAY, start_of_day
from pmxl.records.tables.values.dates import date_text, read_as_of, typed_meter_reading
from pmxl.records.wording import counted, listed, quoted

_FEWEST_DATES = 10  # to know what pause between two jobs is usual
_SILENT_ASSET, _SILENT_FILE = 2, 5  # a silence of so many times the longest pause is worth a warning
_BRIEF_USE, _BRIEF_TIME = 100, 10  # a life that is so many times shorter than the median may be one job


class Ending(IntEnum):
    """How a life ended. All but the first are suspensions."""

    FAILURE = 0
    PLANNED_REPLACEMENT = 1
    STILL_RUNNING = 2
    ASSET_RETIRED = 3


class PartsInService(NamedTuple):
    """Parallel columns with an element for each part in use at the end, in order of component and asset."""

    component: IntArray
    asset: IntArray
    age: FloatArray  # in `Log.unit`; 0 for a part that was only just fitted
    as_of: FloatArray  # the moment at which it has that age: the date, or its asset's reading
    position: IntArray


@dataclass(frozen=True)
class History:
    """Parallel columns with an element for each life, in order of component, asset and start."""

    log: Log
    component: IntArray
    asset: IntArray
    position: IntArray
    start: FloatArray  # as `Jobs.moment`
    end: FloatArray
    length: FloatArray  # in `Log.unit`
    entry: FloatArray  # the age from which a failure would have been recorded
    ending: IntArray
    in_service: PartsInService
    as_of_date: float | None  # seconds since 1970, or None in a log without dates
    with_unsure: "History | None" = None  # if the orders that may have fitted a part did

    @cached_property
    def installed(self) -> IntArray:
        """For each component, the number of assets in service that have it."""
        return np.bincount(self.in_service.component, minlength=len(self.log.components))

    def of_component(self, component: int) -> slice:
        """Where the lives of one component stand."""
        return slice(*np.searchsorted(self.component, [component, component + 1]))

    def lives(self, which: slice) -> Lives:
        times = self.length[which]
        failed = self.ending[which] == Ending.FAILURE
        return Lives(times, failed, np.ones_like(times), np.full_like(times, np.nan), self.entry[which])

    @cached_property
    def unwatched(self) -> FloatArray:
        """The age that each part had at the log's first failure, before which none may have been recorded."""
        failures = self.log.jobs.moment[self.log.jobs.failed]
        if self.log.metered or not failures.size:
            return self.entry
        return floats(np.maximum((failures.min() - self.start) / self.log.unit_size, self.entry))


class HistoryOptions(NamedTuple):
    """Each field is the option of `pmxl fleet` of the same name. None leaves the matter to the log."""

    as_of: str | None = None
    same_job_within: float = 0.0
    failures_since: str | None = None
    from_new: bool | None = None
    lives: str | None = None


def history_of(log: Log, options: HistoryOptions) -> History:
    history = _history(log, options)
    if log.jobs_with_unsure is not None:
        silent = [table.silent_copy() for table in log.tables]
        with suppress(InputError):
            counting = _history(replace(log, jobs=log.jobs_with_unsure, tables=silent), options)
            return replace(history, with_unsure=replace(counting, log=log))
    return history


def _history(log: Log, options: HistoryOptions) -> History:
    # The replacements, in order of part and time
    rows, ends, date = _observed(log, options.as_of)
    rows, ends, retired, gone = _until_departure(log, rows, ends, date)
    is_replacement = rows.kind == RowKind.REPLACEMENT
    jobs = rows if is_replacement.all() else rows.take(is_replacement)  # a long log is not copied for nothing
    if not len(jobs.row):
        raise log.table.error("no job is left after --as-of and --ignore-word.")
    jobs = _distinct(log, jobs, options.same_job_within * log.unit_size)
    jobs = with_first_fittings(log, rows, jobs, ~_continues(jobs), ends, options.from_new)

    # Life n runs from job n to the next job on its part, or else to the end of its asset's records.
    is_first = ~_continues(jobs)
    log.report_unused(
        jobs, is_first & jobs.failed, "a failure at an unknown age, which only starts the first life"
    )
    is_last = np.roll(is_first, -1)
    end = np.where(is_last, ends[jobs.asset], np.roll(jobs.moment, -1))
    ending = np.where(np.roll(jobs.failed, -1), Ending.FAILURE, Ending.PLANNED_REPLACEMENT)
    ending[is_last] = np.where(retired[jobs.asset[is_last]], Ending.ASSET_RETIRED, Ending.STILL_RUNNING)
    _warn_of_double_entries(log, jobs, is_first)
    failed = ending == Ending.FAILURE

    # It counts as far as it was watched for failures.
    watched = watch_starts(log, jobs, end, failed, is_last, options.failures_since)
    if options.failures_since is None and not log.metered:
        _warn_of_unequal_periods(log, rows, from_start=bool(np.isinf(watched).all()))
    lived = (end > jobs.moment) & ((end > watched) | (failed & (end == watched)))
    log.report_unused(
        jobs,
        np.roll(failed & (end < watched), 1),
        "a failure before --failures-since, which only starts a life",
    )
    length = (end - jobs.moment) / log.unit_size
    entry = np.maximum(watched - jobs.moment, 0) / log.unit_size
    exposure = (length - entry) * lived
    lived &= ~too_old(log, jobs, entry, exposure, lived & ~is_last)
    first_only = repairs_do_not_renew(log, jobs, exposure * lived, failed & lived, options.lives)
    lived &= is_first | ~first_only

    first_fitted = jobs.moment[is_first][np.cumsum(is_first) - 1]
    age = (end - np.where(first_only, first_fitted, jobs.moment)) / log.unit_size
    in_use = is_last & ~gone[jobs.asset]
    return History(
        log,
        component=jobs.component[lived],
        asset=jobs.asset[lived],
        position=jobs.position[lived],
        start=jobs.moment[lived],
        end=end[lived],
        length=length[lived],
        entry=entry[lived],
        ending=ending[lived],
        in_service=PartsInService._make(
            each[in_use] for each in (jobs.component, jobs.asset, age, end, jobs.position)
        ),
        as_of_date=date if log.has_dates else None,
    )


def _until_departure(
    log: Log, jobs: Jobs, ends: FloatArray, date: float
) -> tuple[Jobs, FloatArray, BoolArray, BoolArray]:
    """The jobs and the ends without what followed a departure, the retired assets, and all that are gone."""
    left_on, left_at, retired = log.departures
    left_on = np.where(left_on <= date, left_on, np.inf) if log.has_dates else left_on
    is_later = np.isfinite(log.departures.date) & np.isinf(left_on)
    if log.metered and not log.has_dates and np.isfinite(date):  # then `date` is the reading of --as-of
        is_later = np.isfinite(left_at) & (left_at > date)
    retired, left_at = retired & ~is_later, np.where(is_later, np.inf, left_at)
    after = (jobs.date >= left_on[jobs.asset] + DAY) | (log.metered & (jobs.moment > left_at[jobs.asset]))
    jobs = log.without(jobs, after, "after its asset left service")
    last = np.zeros(len(log.assets)) if log.metered else np.full(len(log.assets), -np.inf)
    np.maximum.at(last, jobs.asset, jobs.moment)
    stated = left_at if log.metered else left_on
    ends = np.where(np.isfinite(stated), np.maximum(stated, last), np.where(retired, last, ends))
    is_stated = np.isfinite(stated)
    for which, until, sure in ((is_stated, "then", True), (~is_stated, "their last job", False)):
        if names := [quoted(log.assets[n]) for n in np.flatnonzero(retired & which)]:
            said = f"{listed(names)} left service, and their parts count as running until {until}."
            log.table.say(said, sure=sure)
    gone = retired | (left_on < start_of_day(date)) if log.has_dates else retired
    return jobs, ends, retired, gone


def _observed(log: Log, as_of: str | None) -> tuple[Jobs, FloatArray, float]:
    """The jobs up to --as-of, the moment at which each asset's open lives end, and that date or reading."""
    jobs, table = log.jobs, log.table
    if not log.has_dates and as_of is not None:
        end = typed_meter_reading(as_of)
        table.note(f"Parts still in use count as running until the reading {end:.15g}, on every asset.")
        return log.without(jobs, jobs.moment > end, "after --as-of"), np.full(len(log.assets), end), end
    if as_of is None:  # other work that is only scheduled must not set the end of the log
        scheduled = (jobs.kind == RowKind.OTHER_WORK) & (jobs.date > time.time() + DAY)
        jobs = jobs.take(~scheduled) if scheduled.any() and not scheduled.all() else jobs
    end = jobs.date.max() if as_of is None else read_as_of(as_of, table.options.date_order, jobs.date)
    jobs = log.without(jobs, jobs.date > end, "after --as-of")
    if log.metered:
        _refuse_backward_meter(log, jobs)
        table.say(
            "Parts still in use count as running until the highest reading of their asset.",
            sure=bool(np.isfinite(log.departures.reading).all()),
        )
        ends = np.zeros(len(log.assets))
        np.maximum.at(ends, jobs.asset, jobs.moment)
        return jobs, ends, end if log.has_dates else np.inf
    default = ", the last date in the log. If they ran longer, add --as-of" if as_of is None else ""
    table.say(f"Parts still in use count as running until {date_text(end)}{default}.", sure=bool(as_of))
    if as_of is None and end > time.time() + DAY:
        table.assume(
            f"The date in {log.where(jobs, int(jobs.date.argmax()))} is still to come. Add --as-of with "
            "today's date to leave out jobs that are only scheduled."
        )
    _warn_of_stray_date(log, jobs, end)
    _warn_of_silent_assets(log, jobs, end)
    return jobs, np.full(len(log.assets), end), end


def _refuse_backward_meter(log: Log, jobs: Jobs) -> None:
    """One reading out of line is a slip. Otherwise it may be a new meter, which would give false lives."""
    if not log.has_dates:
        log.table.assume("There are no dates, so each asset's meter is taken never to have been reset.")
        return
    jobs = jobs.take(np.lexsort((jobs.moment, jobs.date, jobs.asset)))
    back = np.flatnonzero((np.diff(jobs.asset) == 0) & (np.diff(jobs.moment) < 0))
    if not back.size:
        return
    before, after = back[0], back[0] + 1
    error = log.table.error(
        f"the meter of {quoted(log.assets[jobs.asset[before]])} runs backwards, from "
        f"{jobs.moment[before]:.15g} ({log.where(jobs, before)}) to {jobs.moment[after]:.15g} "
        f"({log.where(jobs, after)}). Mend the reading, add the old meter's last reading to those of "
        "a new meter, or count in days with --date in place of --meter."
    )
    # A job can go if it has one on either side, and those two are in order without it.
    bridged = (jobs.asset[:-2] == jobs.asset[2:]) & (jobs.moment[:-2] <= jobs.moment[2:])
    can_go = np.concatenate([[False], bridged, [False]]) & (jobs.file == IN_LOG)
    if (can_go[back] == can_go[back + 1]).any():
        raise error
    slips = np.sort(jobs.row[np.where(can_go[back], back, back + 1)])
    raise ImpossibleRows(str(error), log.table.source, slips, "a meter reading that is out of line")


def _warn_of_stray_date(log: Log, jobs: Jobs, end: float) -> None:
    """One mistyped year lengthens every open life."""
    dates, table = np.unique(jobs.date), log.table
    if len(dates) >= _FEWEST_DATES and end == dates[-1] and dates[-1] - dates[-2] > dates[-2] - dates[0]:
        last = int(jobs.date.argmax())
        table.assume(
            f"Check the date in {log.where(jobs, last)}: the one before it is {date_text(dates[-2])}."
        )


def _warn_of_silent_assets(log: Log, jobs: Jobs, end: float) -> None:
    """An asset that has left the fleet unnoticed lengthens its own open lives."""
    jobs = jobs.take(np.lexsort((jobs.date, jobs.asset)))
    same_asset = np.diff(jobs.asset) == 0
    has_register = not np.isnan(log.starts).all()  # which says what is in use
    if same_asset.sum() < _FEWEST_DATES or has_register:
        return
    longest_pause = np.diff(jobs.date)[same_asset].max()
    last = jobs.take(np.append(~same_asset, True))
    has_left = log.departures.retired | np.isfinite(log.departures.date)
    silent = last.take((end - last.date > _SILENT_ASSET * longest_pause) & ~has_left[last.asset])
    if names := [log.assets[n] for n in silent.asset]:
        _ask_if_retired(log.table, dict(zip(names, silent.date, strict=True)))
        log.table.assume(
            f"There has long been no job on {listed(list(map(quoted, names)))}. An asset that is out of use "
            "makes its parts seem to last longer than they do. Say when it left in a review, or with "
            "--retired."
        )


def _ask_if_retired(table: FileTable, last_jobs: dict[str, float]) -> None:
    """In a review, these assets come first."""
    for place, finding in enumerate(table.findings):
        if finding.topic == Topic.ASSET and finding.subject in last_jobs:
            last_job = date_text(last_jobs[finding.subject])
            text = f"{finding.text} No job since {last_job}. Has it left service?"
            table.findings[place] = replace(finding, text=text.strip(), sure=Sureness.UNSURE)


def _warn_of_unequal_periods(log: Log, jobs: Jobs, *, from_start: bool) -> None:
    """Where the file of failures does not reach, every failure in the log passes for planned work."""
    failures, logged = np.unique(jobs.date[jobs.file == IN_FAILURES]), jobs.date[jobs.file == IN_LOG]
    if len(failures) < _FEWEST_DATES or not len(logged) or (jobs.failed & (jobs.file == IN_LOG)).any():
        return
    before = failures[0] - logged.min() if from_start else 0
    after = logged.max() - failures[-1]
    if max(before, after) > _SILENT_FILE * np.diff(failures).max():
        log.tables[IN_FAILURES].assume(
            f"It runs from {date_text(failures[0])} to {date_text(failures[-1])}, but the log from "
            f"{date_text(logged.min())} to {date_text(logged.max())}. If failures were not recorded all "
            "that time, parts seem to last longer than they do: give its period with --failures-since and "
            "--as-of."
        )


def _continues(jobs: Jobs) -> BoolArray:
    """Whether each of the sorted jobs is on the same part as the one before it."""
    return np.append(False, ~np.diff([jobs.component, jobs.asset, jobs.position]).any(axis=0))


def _distinct(log: Log, jobs: Jobs, tolerance: float) -> Jobs:
    """Jobs in order, one for each replacement. It is a failure if any of its rows says so."""
    keys = jobs.component, jobs.asset, jobs.position, jobs.moment, ~jobs.failed, jobs.file, jobs.row
    jobs = jobs.take(np.lexsort(keys[::-1]))
    repeats = _continues(jobs) & (np.diff(jobs.moment, prepend=0) <= tolerance)
    job = np.cumsum(~repeats) - 1
    failed = np.bincount(job, jobs.failed) > 0
    # A failure is expected to stand once in each file, so that is no duplicate.
    is_match = np.zeros_like(repeats)
    for file in range(len(log.tables)):
        in_file = np.flatnonzero(jobs.file == file)
        is_match[in_file[np.diff(job[in_file], prepend=-1) > 0]] = True
    overruled = failed[job] & ~jobs.failed
    log.report_unused(jobs, repeats & ~is_match & ~overruled, "the same job as another row")
    log.report_unused(jobs, repeats & ~is_match & overruled, "the same job as a row that records a failure")
    if len(log.tables) > 1:
        listed_failures = np.unique(job[jobs.file == IN_FAILURES])
        both = np.isin(listed_failures, job[jobs.file == IN_LOG]).sum()
        log.tables[IN_FAILURES].say(
            f"Of {counted(len(listed_failures), 'failure')}, the log has {both:,} too, and each counts once. "
            f"The other {len(listed_failures) - both:,} count as replacements as well.",
            sure=both == len(listed_failures),
        )
    return jobs.take(~repeats)._replace(failed=failed)


def _warn_of_double_entries(log: Log, jobs: Jobs, is_first: BoolArray) -> None:
    """One job under two dates gives a failure at almost no age, which hides any wear-out."""
    gaps = np.diff(jobs.moment, prepend=0)
    if is_first.all():
        return
    usual = np.median(gaps[~is_first])
    brief = usual / _BRIEF_USE if log.metered else min(DAY, usual / _BRIEF_TIME)
    if (suspect := ~is_first & jobs.failed & (gaps <= brief)).any():
        log.table.assume(
            f"Found {counted(suspect.sum(), 'failure')} right after another job on the same part, such as "
            f"{log.where(jobs, int(suspect.argmax()))}. If those are one job entered twice, add "
            f"--same-job-within {brief / log.unit_size:.2g}."
        )
