"""What ends a life: the rows of a file of lives, or the readings that have a status."""

from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray
from pmxl.functions.status_words import FAILED, Status
from pmxl.records.lives.outcomes import PLANNED
from pmxl.records.readings.layouts import Rows, drop_ignored, read_clock
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values import status, units
from pmxl.records.tables.values.names import check_names, name_key
from pmxl.records.wording import as_text

LIVES_ROLES = {
    "asset": "the unit",
    "time": "the end of its life",
    "status": "the status",
    "installed": "its start",
}
# A review does not offer "found failed", since here a failure counts at the time that it is given.
_MEANINGS: dict[Status, str] = {
    meant: label for meant, label in status.IN_LIVES.items() if meant != Status.LEFT
}


class Events(NamedTuple):
    """Times at which a unit failed, was taken out, or was still running. They are on the readings' clock."""

    units: IntArray
    times: FloatArray  # NaN for a unit that is still running, where no time is given
    failed: BoolArray
    taken_out: BoolArray
    installed: FloatArray  # NaN where it is not given


def marked_events(roles: Roles, rows: Rows) -> Events:
    """A status that every row of a unit repeats tells how it ended. Otherwise a run of marks is one event."""
    failed, taken_out = (marks[rows.positions] for marks in _outcomes(roles, blank_fails=False))
    order = np.lexsort((rows.clock.times, rows.units))
    unit, times = rows.units[order], rows.clock.times[order]
    failed, taken_out = failed[order], taken_out[order]
    ends = failed | taken_out
    is_first, is_last = np.diff(unit, prepend=-1) != 0, np.diff(unit, append=-1) != 0
    throughout = (np.bincount(unit, ~ends) == 0)[unit]
    chosen = np.where(throughout, is_last, ends & (is_first | ~np.roll(ends, 1)))
    installed = np.full(chosen.sum(), np.nan)
    return Events(unit[chosen], times[chosen], failed[chosen], taken_out[chosen], installed)


def listed_events(roles: Roles, rows: Rows) -> tuple[Events, list[str]]:
    """From a file of lives, with the names of the readings' units and then of the others that it has."""
    table, keys = roles.table, {name_key(name): place for place, name in enumerate(rows.names)}
    known = [int(column.among(keys, name_key).sum()) for column in roles.free()]
    if max(known, default=0):
        roles.offer("asset", [roles.free()[int(np.argmax(known))]])
    elif roles.is_open("asset"):
        raise table.error(f"no column holds the names that the readings have, such as {rows.names[0]}.")
    roles.offer_status()
    _find_times(roles, rows.clock.dated)
    table.drop(roles["asset"].blank, "no unit")
    drop_ignored(roles)
    check_names(table, roles["asset"])

    names, places = list(rows.names), []
    for cell in roles["asset"].cells:
        places.append(keys.setdefault(name_key(cell), len(names)))
        if places[-1] == len(names):
            names.append(as_text(cell))
    times = _on_clock(table, roles["time"], rows)
    installed = np.full_like(times, np.nan)
    if "installed" in roles:
        installed = _on_clock(table, roles["installed"], rows)
    if "status" in roles:
        failed, taken_out = _outcomes(roles, blank_fails=True)
        roles["time"].refuse(failed & np.isnan(times), "gives no end for a unit that failed.")
    else:
        failed, taken_out = ~np.isnan(times), np.zeros(times.size, bool)
        table.assume("There is no status, so every life with an end counts as a failure.")
    roles.describe(LIVES_ROLES)
    unit = np.array(places, np.intp)[roles["asset"].codes]
    return Events(unit, times, failed, taken_out & ~np.isnan(times), installed), names


def _find_times(roles: Roles, dated: bool) -> None:
    def free() -> list[FileColumn]:
        return [column for column in roles.free() if column.mostly(column.dated if dated else column.numeric)]

    if dated:
        roles.offer("installed", headers.INSTALLED.best(free()))
    usual = headers.REMOVED if dated else headers.TIME
    roles.offer("time", usual.best(free()) or free())
    roles.require("time", f". It must hold {'dates' if dated else 'ages'}, as the readings do")


def _on_clock(table: FileTable, column: FileColumn, rows: Rows) -> FloatArray:
    clock, wanted = read_clock(table, column), rows.clock
    factor = units.factor(clock.unit, wanted.unit) if clock.unit and wanted.unit else 1.0
    if clock.dated != wanted.dated or factor is None:
        own, other = ("dates" if each.dated else each.unit or "ages" for each in (clock, wanted))
        raise table.error(f"{column} is in {own}, but the readings are in {other}.")
    return clock.times * factor


def _outcomes(roles: Roles, *, blank_fails: bool) -> tuple[BoolArray, BoolArray]:
    """The rows that mark a failure, and those that mark a planned removal.

    In a list of lives, people may mark only the units that have not failed.
    """
    column = roles["status"]
    statuses = status.read_status(roles.table, column, chosen="status" in roles.chosen, meanings=_MEANINGS)
    failed = np.isin(statuses, FAILED)
    if blank_fails and not failed.any():
        failed = statuses == Status.BLANK
    planned = column.where(lambda cell: PLANNED.search(status.word_of(cell)))
    return failed, (statuses == Status.SUSPENSION) & planned
