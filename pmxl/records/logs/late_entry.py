"""From when a log records failures. A part fitted before then is known only because it survived.

Such a part counts from the age that it had on that day. Counted from new, it would seem unable to fail young.
"""

import math

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray, floats
from pmxl.records.logs.jobs import Jobs, Log
from pmxl.records.tables.values.calendar import start_of_day
from pmxl.records.tables.values.dates import date_text, typed_date, typed_meter_reading

_NO_CHANCE, _UNLIKELY = math.log(1000), math.log(20)  # surprises: odds of 1 in 1,000, and of 1 in 20
_OPTION = "--failures-since"


def watch_starts(
    log: Log, jobs: Jobs, end: FloatArray, failed: BoolArray, is_last: BoolArray, since: str | None
) -> FloatArray:
    """The moment from which each life was watched, or -inf. Life n starts at job n of the sorted `jobs`."""
    table = log.table
    if since is not None and not log.has_dates:
        reading = typed_meter_reading(since, _OPTION)
        table.note(f"Failures count as recorded from the reading {reading:.15g}, on every asset.")
        return np.full(len(end), reading)
    if since is not None:
        date = typed_date(since, table.options.date_order, _OPTION)
        table.note(f"Failures count as recorded from {date_text(date)}, and older parts from their age then.")
        return _moments(log, jobs, date)
    opening = -math.inf
    if (log.starts < log.jobs.date.min()).any():
        opening = start_of_day(log.jobs.date.min())
        table.assume(
            f"The records count as beginning on {date_text(opening)}, the first date in the log, and older "
            f"assets from their age on that day. If they begin earlier, add {_OPTION}."
        )
    if not log.has_dates or not failed.any():
        return np.full(len(end), opening)
    end_dates = np.roll(jobs.date, -1)
    first_end, first_failure = (start_of_day(end_dates[which].min()) for which in (~is_last, failed))

    def surprise(start: float, stop: float) -> float:
        return _surprise(jobs, end, failed, _moments(log, jobs, start), _moments(log, jobs, stop))

    if surprise(opening, first_failure) < _NO_CHANCE:
        return np.full(len(end), opening)
    # Before the first job that ends a life, the log only says when the parts then in use were fitted.
    date = first_end if surprise(first_end, first_failure) < _UNLIKELY else first_failure
    first_day = max(start_of_day(jobs.date.min()), opening)
    table.assume(
        f"The log starts on {date_text(first_day)}, but failures seem to be recorded only from "
        f"{date_text(date)}. Older parts count from their age on that day. If that is wrong, add "
        f"{_OPTION} with the right date."
    )
    return _moments(log, jobs, date)


def _moments(log: Log, jobs: Jobs, date: float) -> FloatArray:
    """The date itself, or the reading that each job's asset had then, by its readings before and after."""
    if not log.metered:
        return np.full(len(jobs.row), date)
    rows = log.jobs.take(np.lexsort((log.jobs.moment, log.jobs.asset)))
    bounds = np.searchsorted(rows.asset, np.arange(1, len(log.assets)))
    readings = [
        np.interp(date, dates, moments, left=-np.inf) if len(dates) else -np.inf
        for dates, moments in zip(np.split(rows.date, bounds), np.split(rows.moment, bounds), strict=True)
    ]
    return floats(np.array(readings)[jobs.asset])


def _surprise(jobs: Jobs, end: FloatArray, failed: BoolArray, start: FloatArray, stop: FloatArray) -> float:
    """Minus the log of the chance that no failure falls between two moments, if all were recorded.

    Each failure could have struck any part of its component that reached the same age. The chance is the
    product of the shares of those parts that reached it after `stop`.
    """
    lengths = end - jobs.moment
    age_at_start, age_at_stop = (np.clip(moment - jobs.moment, 0, lengths) for moment in (start, stop))
    total = 0.0
    for own in np.split(np.arange(len(lengths)), np.flatnonzero(np.diff(jobs.component)) + 1):
        ages = lengths[own][failed[own]]
        ended_younger = _count_below(ages, lengths[own])
        reached_after_start = np.maximum(_count_below(ages, age_at_start[own]) - ended_younger, 1)
        reached_after_stop = np.maximum(_count_below(ages, age_at_stop[own]) - ended_younger, 1)
        total += float(np.log(reached_after_start / reached_after_stop).sum())
    return total


def _count_below(ages: FloatArray, values: FloatArray) -> IntArray:
    """For each age, how many of the values are below it."""
    return np.searchsorted(np.sort(values), ages)
