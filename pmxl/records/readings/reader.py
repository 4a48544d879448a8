"""Readings and the events that end lives, joined into a history for each part that was fitted."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.functions.labels import Label, Labels
from pmxl.functions.reading_data import Block, Ends
from pmxl.records.findings import Answer
from pmxl.records.readings.ends import LIVES_ROLES, Events, listed_events, marked_events
from pmxl.records.readings.layouts import ROLES, Rows, read_rows
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileTable
from pmxl.records.wording import counted, listed, quoted

LAST_READINGS = ALL_FAILED, LATEST_RUNNING = "failed", "running"
_MANY_AT_THE_END = 1 / 3  # of the units: then their readings stopped because the records did
_FEW_ENDS = 1.5  # so too if they end at only √n / 1.5 different times
_RESTART = 4  # an age that falls so many times is that of a new part
_OUT_OF_ORDER = 0.2  # of the steps: where so many go back, the rows are not in order of age
_LISTED_SIGNALS = 8


class ReadingTable(NamedTuple):
    """The arguments of PM_MONITOR, as the files give them."""

    block: Block
    ends: Ends | None
    unit: str  # "" if the file does not say
    dated: bool
    remarks: list[str]
    warnings: list[str]


class MonitorOptions(NamedTuple):
    """Each field is the option of `pmxl monitor` of the same name."""

    fails_at: float | None = None
    use_column: Sequence[str] = ()
    skip_column: Sequence[str] = ()
    last_readings: str | None = None  # one of LAST_READINGS
    lives_columns: Sequence[str] | None = None  # the unit, the end and the status in the file of lives


def read_readings(
    table: FileTable, chosen: Mapping[str, str | None], lives: FileTable | None, options: MonitorOptions
) -> ReadingTable:
    """`chosen` holds the user's choice of column, if any, for each of `ROLES`."""
    roles = Roles(table, chosen, ROLES)
    rows = read_rows(roles, options.use_column, options.skip_column, options.fails_at)
    names, events = rows.names, None
    if lives is not None:
        columns = dict(zip(LIVES_ROLES, options.lives_columns or (), strict=False))
        events, names = listed_events(Roles(lives, columns, LIVES_ROLES), rows)
        if "status" in roles:
            table.assume(f"The lives end as {lives.source} says, and not as {roles['status']} does.")
    elif "status" in roles:
        events = marked_events(roles, rows)
    elif options.fails_at is None:
        events = _last_readings(table, rows, options.last_readings)
    roles.describe({role: use for role, use in ROLES.items() if role != "signal"})
    if "asset" in roles:
        what = "the signals" if len(rows.signals) > 1 else "the signal"
        table.notes.insert(1, f"{table.source}: Took {listed(rows.signals, _LISTED_SIGNALS)} as {what}.")

    _refuse_restarts(roles, rows)
    block, ends = _histories(table, rows, names, events)
    tables = [table, lives] if lives else [table]
    remarks = [remark for each in tables for remark in each.remarks]
    warnings = [warning for each in tables for warning in each.warnings]
    return ReadingTable(block, ends, rows.clock.unit, rows.clock.dated, remarks, warnings)


def _last_readings(table: FileTable, rows: Rows, said: str | None) -> Events:
    """Where nothing says which units failed."""
    unit, times = np.unique(rows.units), rows.clock.times
    last = np.full(len(rows.names), -np.inf)
    np.maximum.at(last, rows.units, times)
    last = last[unit]
    # Units are read on different days of one round.
    steps = np.diff(times[np.lexsort((times, rows.units))])
    round_length = float(np.median(steps[steps > 0])) if rows.clock.dated and (steps > 0).any() else 0.0
    latest = last >= last.max() - round_length
    stop_together = latest.mean() >= _MANY_AT_THE_END or np.unique(last).size <= unit.size**0.5 / _FEW_ENDS
    if said is None and latest.sum() > 1 and (rows.clock.dated or stop_together):
        raise table.question(
            f"Nothing says which units failed, and the readings of {latest.sum():,} of the {unit.size:,} "
            "run to the end of the records. If a value of the signal counts as failed, give --fails-at.",
            Answer("those are in service, and the others failed", "--last-readings", LATEST_RUNNING),
            Answer("each failed at its last reading", "--last-readings", ALL_FAILED),
        )
    if said is None:
        table.assume("Took each unit as failed at its last reading (see --lives and --fails-at).")
    failed = ~latest if said == LATEST_RUNNING else np.ones(unit.size, bool)
    return Events(unit, last, failed, np.zeros_like(failed), np.full_like(last, np.nan))


def _refuse_restarts(roles: Roles, rows: Rows) -> None:
    """In a file that is in order of age, an age that starts again is another part under the same name."""
    order = np.argsort(rows.units, kind="stable")
    times, same_unit = rows.clock.times[order], np.diff(rows.units[order]) == 0
    goes_back = same_unit & (times[1:] < times[:-1])
    restarts = same_unit & (times[1:] < times[:-1] / _RESTART)
    is_in_order = goes_back.sum() < _OUT_OF_ORDER * same_unit.sum()
    if is_in_order and restarts.any() and not rows.clock.dated and "sensor" not in roles:
        at = order[1 + restarts.argmax()]
        raise roles["time"].error(
            int(rows.positions[at]),
            f"the age of {quoted(rows.names[rows.units[at]])} starts again. Give each part that was "
            "fitted its own name. If the rows are only out of order, sort them by age.",
        )


class _Life(NamedTuple):
    start: float  # NaN where a date of installation is not known
    end: float = np.nan  # or as far as its readings go
    failed: bool = False
    taken_out: bool = False


def _lives_of(events: Events | None, unit_count: int, origin: float) -> list[list[_Life]]:
    """Each unit's lives in order. A failure or a removal starts the next, and the last has not ended."""
    lives = [[_Life(origin)] for _ in range(unit_count)]
    if events is None:
        return lives
    order = np.lexsort((~events.failed, events.times))
    for unit, time, failed, taken_out, installed in zip(*(x[order].tolist() for x in events), strict=True):
        own = lives[unit]
        if len(own) > 1 and own[-2].end == time:  # the same event once more
            continue
        own[-1] = _Life(own[-1].start if np.isnan(installed) else installed, time, failed, taken_out)
        if failed or taken_out:
            own.append(_Life(time))
    return lives


def _histories(
    table: FileTable, rows: Rows, names: list[str], events: Events | None
) -> tuple[Block, Ends | None]:
    """A unit's second life is named `P7 #2`, and its ages count from the end of the first."""
    times, dated = rows.clock.times, rows.clock.dated
    by_unit = np.split(np.argsort(rows.units), np.cumsum(np.bincount(rows.units, minlength=len(names)))[:-1])
    parts: list[Label] = []
    codes, ages = np.full(times.size, -1, np.intp), np.zeros(times.size)
    ended: list[tuple[Label, float, bool, bool]] = []
    undated = 0  # the lives whose start is not known
    lives_by_unit = _lives_of(events, len(names), origin=np.nan if dated else 0)
    for name, own, lives in zip(names, by_unit, lives_by_unit, strict=True):
        which = np.searchsorted([life.end for life in lives[:-1]], times[own])
        for number, (start, end, failed, taken_out) in enumerate(lives):
            read = own[(which == number) & ~(times[own] < start)]
            part = f"{name} #{number + 1}" if number else name
            if np.isnan(start) and read.size:
                start, undated = times[read].min(), undated + 1
            if read.size:
                codes[read], ages[read] = len(parts), times[read] - start
                parts.append(part)
            if end > start:
                ended.append((part, max(end - start, ages[read].max(initial=0)), failed, taken_out))

    if undated:
        table.assume(
            f"The ages of {counted(undated, 'unit')} count from the first reading. If they were older, give "
            "--lives with the dates of installation."
        )
    if not parts:
        raise table.error("no reading lies within a life.")
    kept = codes >= 0
    table.report_unused(
        np.isin(np.arange(len(table.rows)), rows.positions[~kept]), "read before the part was fitted"
    )
    block = Block.of(
        Labels(parts, codes[kept]), ages[kept], rows.values[kept], rows.signals, rows.positions[kept]
    )
    return block, None if events is None else _as_ends(ended)


def _as_ends(ended: list[tuple[Label, float, bool, bool]]) -> Ends:
    figures: FloatArray = np.array([row[1:] for row in ended], float).reshape(-1, 3)
    marks: BoolArray = figures[:, 1:] > 0
    return Ends([row[0] for row in ended], figures[:, 0], marks[:, 0], marks[:, 1])
