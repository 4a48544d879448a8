"""Numbers of parts at each age. What a failure there means differs, so these are three layouts."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.errors import InputError
from pmxl.functions.status_words import Status
from pmxl.records.findings import Answer
from pmxl.records.lives.contents import holds_marks, number_columns
from pmxl.records.lives.layouts import intervals, one_per_row
from pmxl.records.lives.rows import LifeRows, read_ages, read_counts
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values.cell_text import plain_words
from pmxl.records.tables.values.dates import could_be_dates
from pmxl.records.tables.values.status import has_status_words, word_of

# The roles of the columns of counts. No option chooses these, so each is named as a remark calls it.
_FAILED = "the number that failed"
_WITHDRAWN = "the number that left without failing"
_SOUND = "the number that had not failed"
_INSPECTED = "the number inspected"
_AT_RISK = "the number at risk"
_TOTAL = "the number of parts"
_HEADERS = {
    _FAILED: headers.FAILED_COUNT,
    _WITHDRAWN: headers.WITHDRAWN_COUNT,
    _SOUND: headers.SOUND_COUNT,
    _INSPECTED: headers.INSPECTED_COUNT,
    _AT_RISK: headers.AT_RISK_COUNT,
    _TOTAL: headers.TOTAL_COUNT,
}
_CHOICES = {
    "inspections": "each part was inspected once, and had failed by then or not",
    "life-table": "the same parts were checked again and again, and each row has the new failures",
    "counts": "the parts failed at just those ages",
}


class Tally(NamedTuple):
    """The counts of each row."""

    failed: FloatArray
    sound: FloatArray  # the other parts of the row
    gone: FloatArray | None  # those of them that the next row lacks, if the rows can be one batch
    is_batch: bool  # each row's counts follow from those above it


def _find_columns(roles: Roles) -> bool:
    """Give the roles of a table with a column of ages, and two or more of counts, if this is one."""
    if _FAILED in roles:
        return True
    if roles.chosen.keys() & {"status", "counts", "installed", "removed"}:
        return False
    numeric = number_columns(roles)
    if "entry" in roles or headers.ENTRY.best(numeric):
        return False
    found = {use: columns[0] for use, header in _HEADERS.items() if (columns := header.best(numeric))}
    others = [column for column in numeric if column not in found.values()]
    lower, upper = headers.LOWER.best(others), headers.UPPER.best(others)
    if len(ends := headers.START_OR_END.best(others)) == 2:
        lower, upper = ends[:1], ends[1:]
    ages = (lower if upper else []) or headers.TIME.best(others) or headers.PERIOD.best(others)
    if not (ages or "time" in roles):
        return False
    if _FAILED not in found and (looked_at := found.get(_INSPECTED) or found.get(_AT_RISK)):
        found |= _unheaded_failures(roles, looked_at, [c for c in others if c not in (*ages, *upper)])
    if _FAILED not in found or len(found) < 2 or _has_status(roles, found):
        return False
    roles.offer("time", ages)
    roles.offer("upper", upper if lower or "time" in roles.chosen else [])
    for use, column in found.items():
        roles.offer(use, [column])
    one_per_row.drop_rows_without_a_life(roles)
    return True


def _unheaded_failures(
    roles: Roles, looked_at: FileColumn, others: list[FileColumn]
) -> dict[str, FileColumn]:
    """Beside a number inspected, a column such as `leaking` counts the failures if the user says so."""
    flags = [column for column in roles.free() if holds_marks(roles, column)]
    if looked_at in flags or could_be_dates(looked_at) or headers.STATUS.best(flags):
        return {}
    unknown = [column for column in others if not headers.is_known(column.header)]
    if len(unknown) == 1 and roles.table.options.layout:
        return {_FAILED: unknown[0]}
    answers = [roles.answer("every row is one failure", status=None)]
    if len(unknown) == 1:
        answers.insert(0, Answer(f"{unknown[0]} counts those found failed", "--layout", "inspections"))
    raise roles.table.question(
        f'{looked_at} seems to count parts, but no column is headed "failed".', *answers
    )


def _has_status(roles: Roles, found: dict[str, FileColumn]) -> bool:
    """Whether 1 and 0 under `failed` or `censored` are marks, and not counts."""
    counted = {use for use, column in found.items() if not holds_marks(roles, column)}
    if not counted and _WITHDRAWN in found and "failures" in plain_words(found[_FAILED].header):
        return False
    if _FAILED not in counted:
        return all(use == _TOTAL or headers.REMOVED.fits(found[use]) for use in counted)
    failed = found[_FAILED]
    if counted == {_FAILED} and headers.COUNTS.fits(failed) and "0" not in map(word_of, failed.cells):
        return True
    return any(has_status_words(column, roles.table.options) for column in roles.free())


def _tally(roles: Roles) -> Tally:
    failed, withdrawn, sound = (_counts(roles, use) for use in (_FAILED, _WITHDRAWN, _SOUND))
    is_sum = not {"cumulative", "cum"}.isdisjoint(plain_words(roles[_FAILED].header).split())
    if is_sum:
        failed = np.diff(failed, prepend=0)
        roles[_FAILED].refuse(failed < 0, "is below the sum in the row above.")
    total = next((use for use in (_INSPECTED, _AT_RISK, _TOTAL) if use in roles), None)
    if total is None and not sound[:-1].any():
        return Tally(failed, sound + withdrawn, sound + withdrawn, is_sum)
    parts = _counts(roles, total) if total else failed + withdrawn + sound
    roles[_FAILED].refuse(failed > parts, "is more than the parts in its row.")
    is_whole_batch = np.ptp(parts) == 0  # each row repeats the size of the batch, and not what is left of it
    at_start = parts[0] - np.append(0, np.cumsum(failed + withdrawn)[:-1]) if is_whole_batch else parts
    gone = at_start - failed - np.append(at_start[1:], 0)
    follows = not is_whole_batch and (gone == withdrawn)[:-1].all()
    return Tally(failed, parts - failed, gone if (gone >= 0).all() else None, is_sum or bool(follows))


def _counts(roles: Roles, use: str) -> FloatArray:
    return read_counts(roles.table, roles[use], blank=0) if use in roles else np.zeros(len(roles.table.rows))


def recognise(roles: Roles) -> str | None:
    """Counts that follow from the row above are one batch. Otherwise the headers have to say."""
    if not _find_columns(roles):
        return None
    tally, time = _tally(roles), roles["time"]
    inspected = _INSPECTED in roles or any(map(headers.AT_INSPECTION.fits, roles.table.columns))
    inspected |= "cracked" in plain_words(roles[_FAILED].header)  # a crack is found, not noticed at once
    lists_leavers = tally.gone is not None and (tally.gone == tally.sound).all()
    if inspected and tally.gone is None:
        return "inspections"
    most_checks_pass_some = inspected and (tally.sound > 0).mean() > 0.5
    if tally.is_batch or (lists_leavers and not most_checks_pass_some):
        if inspected or intervals.has_bounds(roles) or not headers.TIME.fits(time):
            return "life-table"
        steps = np.diff(read_ages(roles.table, time).values)
        is_regular = len(set(steps.round(9))) <= 2  # other ages are those of the failures themselves
        return "life-table" if tally.is_batch and is_regular else "counts"
    possible = [name for name in _CHOICES if name != "life-table" or tally.gone is not None]
    if _AT_RISK in roles:
        possible.remove("inspections")
    raise _question(roles, roles[_FAILED], possible)


def recognise_inspection_ages(roles: Roles) -> str | None:
    """A row for each part, or for each outcome, under a header like `age at inspection`."""
    if "time" not in roles or intervals.has_bounds(roles) or not headers.AT_INSPECTION.fits(roles["time"]):
        return None
    if "counts" in roles or "status" not in roles or headers.LOWER.fits(roles["time"]):
        raise _question(roles, roles["time"], list(_CHOICES))
    return "inspections"


def _question(roles: Roles, column: FileColumn, names: list[str]) -> InputError:
    answers = (Answer(_CHOICES[name], "--layout", name) for name in names)
    return roles.table.question(f"{column} can be read in more than one way.", *answers)


def _at_their_ages(roles: Roles, *, one_batch: bool) -> LifeRows:
    """Each row's failures, and then each row's suspensions."""
    if not _find_columns(roles):
        return one_per_row.read(roles)
    table, tally = roles.table, _tally(roles)
    if intervals.has_bounds(roles):
        (times, endless, unit), upper = intervals.read_bounds(roles)
        roles[_FAILED].refuse(endless & (tally.failed > 0), "counts failures in an interval without an end.")
    else:
        times, _, unit = read_ages(table, roles["time"])
        upper = np.full_like(times, np.nan)
    sound = tally.sound
    if one_batch:
        if tally.gone is None:
            raise table.error("the rows have too many parts to be one batch. See --layout inspections.")
        if (tally.gone != sound).any():
            roles["time"].refuse(np.diff(times, prepend=-1) <= 0, "is not above the age in the row before.")
        sound = tally.gone
    return LifeRows(
        np.tile(np.arange(len(times)), 2),
        np.append(times, np.fmax(times, upper)),
        np.repeat(np.array([Status.FAILURE, Status.SUSPENSION], np.int8), len(times)),
        unit,
        counts=np.append(tally.failed, sound),
        upper=np.append(upper, np.full_like(upper, np.nan)),
    )


def read_counts_at_ages(roles: Roles) -> LifeRows:
    """At each age, how many parts failed just then, and how many had not failed."""
    one_batch = _find_columns(roles) and (_AT_RISK in roles or _tally(roles).is_batch)
    if roles.table.options.layout is None:
        roles.table.assume(
            "Failures count as happening at just the age in their row. If they were only found then, add "
            "--layout life-table."
        )
    return _at_their_ages(roles, one_batch=one_batch)


def read_inspections(roles: Roles) -> LifeRows:
    """Each part was inspected once. One that had failed did so at some time before."""
    rows = _at_their_ages(roles, one_batch=False)
    if _FAILED in roles and rows.upper is not None and intervals.has_bounds(roles):
        middle = (rows.times + np.fmax(rows.times, rows.upper)) / 2
        rows = replace(rows, times=middle[rows.position], upper=None)
        roles.table.assume("Parts count as inspected at the middle of their range of ages.")
    roles.table.assume(
        "Each part counts as inspected once, so a failure happened at some time before the age in its row "
        "(see --layout)."
    )
    found = np.where(rows.status == Status.FAILURE, Status.LEFT, rows.status)
    return replace(rows, status=found.astype(np.int8), checked=True)


def read_life_table(roles: Roles) -> LifeRows:
    """One batch was checked at each age. A failure happened since the check before."""
    rows = replace(_at_their_ages(roles, one_batch=True), checked=True)
    if "time" in roles and intervals.has_bounds(roles):
        roles.table.assume("Parts that left in an interval without failing count as working until its end.")
        return rows
    checks = np.unique(np.append(0, rows.times))
    failed = rows.status == Status.FAILURE
    before = checks[np.maximum(np.searchsorted(checks, rows.times) - 1, 0)]
    roles.table.assume(
        "The same parts count as checked at every age, so a failure happened since the age before "
        "(see --layout)."
    )
    return replace(
        rows, times=np.where(failed, before, rows.times), upper=np.where(failed, rows.times, np.nan)
    )
