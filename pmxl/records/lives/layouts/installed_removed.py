"""Lives from the dates, or the meter readings, at which parts were installed and removed."""

import math
import re
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.records.lives.contents import holds_dates, holds_years
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values.calendar import DAY, moment_at
from pmxl.records.tables.values.dates import (
    calendar_unit,
    date_text,
    is_stand_in,
    on_one_clock,
    read_as_of,
    read_dates,
    typed_date,
    typed_meter_reading,
)
from pmxl.records.tables.values.milestones import still_there
from pmxl.records.tables.values.numbers import Numbers, read_numbers
from pmxl.records.tables.values.status import is_dated
from pmxl.records.wording import as_text, counted, quoted

_YEAR = 365.25 * DAY
_MONTH = re.compile(r"(?:19|20)\d\d\.?(?:0[1-9]|1[0-2])|(?:0?[1-9]|1[0-2])\.(?:19|20)\d\d")


class ServiceLives(NamedTuple):
    lives: Numbers  # NaN for a part that was installed after --as-of
    removed_later: BoolArray  # still running at --as-of, whatever its status
    dated: bool
    starts: FloatArray
    in_place: BoolArray  # it has no end, or ends with others on the file's last day, as an export does


class _Spans(NamedTuple):
    """When each life began and ended, in seconds, calendar years or a meter's unit."""

    starts: FloatArray
    ends: FloatArray  # inf where the file gives none
    running: BoolArray
    as_of: float
    unit: str
    unit_size: float = 1.0


def service_lives(roles: Roles) -> ServiceLives:
    """Each part's time from its installation to its removal, or to --as-of."""
    table, installed, removed = roles.table, roles["installed"], roles["removed"]
    in_years = holds_years(installed) and bool(still_there(removed).all() or holds_years(removed))
    in_dates = not in_years and bool(holds_dates(installed) or removed.dated.any())
    read = _from_years if in_years else _from_dates if in_dates else _from_meter
    starts, ends, running, as_of, unit, unit_size = read(roles)

    removed.refuse_impossible(ends < starts, f"comes before the value in {installed}.")
    table.report_unused(starts > as_of, "installed after --as-of")
    later = np.isfinite(ends) & (ends > as_of) & (starts <= as_of)
    if later.any():
        table.note(f"Counted {counted(later.sum(), 'part')} removed after --as-of as running until then.")
    with np.errstate(over="ignore"):
        lives = np.where(starts > as_of, np.nan, np.fmin(ends, as_of) - starts) / unit_size
    in_place = running | later
    on_last_day = ends == ends[np.isfinite(ends)].max(initial=-np.inf)
    if in_dates and not running.any() and on_last_day.sum() > 1:  # that is the day of the export
        in_place |= on_last_day
    return ServiceLives(Numbers(lives, running, unit), later, in_dates or in_years, starts, in_place)


def _from_dates(roles: Roles) -> _Spans:
    table, typed = roles.table, roles.table.options.as_of
    starts, ends = _dates(roles)
    running = np.isinf(ends)
    dates = np.concatenate([starts, ends[~running]])
    as_of = float(dates.max()) if typed is None else read_as_of(typed, table.options.date_order, dates)
    _say_until(table, running, date_text(as_of))
    seconds, unit = calendar_unit(table)
    return _Spans(starts, ends, running, as_of, unit, seconds)


def _from_years(roles: Roles) -> _Spans:
    """A stand-in such as 9999 that is still there is one that the user has called not failed."""
    table, typed = roles.table, roles.table.options.as_of
    running = still_there(roles["removed"]) | is_stand_in(roles["removed"])
    starts, ends = read_numbers(table, roles["installed"]).values, np.full(len(running), np.inf)
    ends[~running] = read_numbers(table, roles["removed"].only(~running)).values
    if typed is None or re.fullmatch(r"\d{4}", typed.strip()):
        as_of = float(typed or np.concatenate([starts, ends[~running]]).max())
    else:
        as_of = moment_at(typed_date(typed, table.options.date_order, "--as-of")).year
    _say_until(table, running, f"{as_of:.0f}")
    seconds, unit = calendar_unit(table, "years")
    return _Spans(starts, ends, running, as_of, unit, seconds / _YEAR)


def _from_meter(roles: Roles) -> _Spans:
    table, typed = roles.table, roles.table.options.as_of
    running = still_there(roles["removed"])
    installed, removed = roles["installed"], roles["removed"].only(~running)
    if _holds_months(installed) and _holds_months(removed):
        raise installed.error(0, f"{quoted(installed.cell(0))} seems to be a month. Write whole dates.")
    first, last = (read_numbers(table, column, is_life=True) for column in (installed, removed))
    unit = first.unit or last.unit
    if last.unit not in ("", unit):
        raise table.error(f"{installed} is in {unit} and {removed} in {last.unit}. Add --unit {unit}.")
    if typed is None:
        remedy = "Add --as-of with today's reading, or type it with a + after it."
        roles["removed"].refuse(running, f"leaves the life open. {remedy}")
    as_of = math.inf if typed is None else typed_meter_reading(typed)
    ends = np.full(len(running), np.inf)
    ends[~running] = last.values
    running[~running] = last.at_least
    return _Spans(first.values, ends, running, as_of, unit)


def _holds_months(column: FileColumn) -> bool:
    """Such as 202401, which would pass for a meter reading."""
    return bool(column.where(lambda cell: _MONTH.fullmatch(as_text(cell))).all())


def _dates(roles: Roles) -> tuple[FloatArray, FloatArray]:
    """When each life began and ended, or inf. A date of failure ends it, even if the part stayed in."""
    table = roles.table
    endings = [roles["removed"], *filter(is_dated, roles.columns_of("status"))]
    filled = [(column, rows) for column in endings if (rows := ~still_there(column)).any()]
    written = [read_dates(table, column.only(rows)) for column, rows in filled]
    starts, *dates = on_one_clock(table, [read_dates(table, roles["installed"]), *written])
    ends = np.full(len(starts), np.inf)
    for (_, rows), each in zip(filled, dates, strict=True):
        ends[rows] = np.minimum(ends[rows], each)
    return starts, ends


def _say_until(table: FileTable, running: BoolArray, end: str) -> None:
    if not running.any():
        return
    said = f"Counted {counted(running.sum(), 'part')} not yet removed as running until {end}"
    if table.options.as_of is None:
        table.assume(f"{said}, the last date in the file. If they ran longer, add --as-of.")
    else:
        table.note(f"{said}.")
