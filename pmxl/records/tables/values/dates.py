"""A column of dates: written, typed into a spreadsheet, or left as its serial numbers."""

import math
import re
from collections.abc import Sequence
from datetime import datetime
from functools import cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.errors import InputError
from pmxl.records.findings import Answer
from pmxl.records.tables import headers
from pmxl.records.tables.formats.grid import Cell, tidy
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values import calendar, units
from pmxl.records.tables.values.calendar import DAY, ORDERS, YEARS
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.wording import as_text, quoted

_SERIAL_OF_1970 = {"1900": 25_569, "1904": 24_107}
_POSSIBLE_SERIALS = (3_000, 80_000)  # 1908 to 2119. A smaller number is more likely a life or a year.
_LIKELY_SERIALS = (25_000, 60_000)  # 1968 to 2064
_DATES_THAT_SHOW_A_SWAP = 3  # fewer can all fall before the 13th by chance
_COMPACT = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])(?:\d{4}|\d{6})?|99991231")
_YEAR = re.compile(r"(?:18|19|20)\d\d")
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}


class Dates(NamedTuple):
    clock: FloatArray  # seconds since 1970 as written; NaN for a blank
    offset: FloatArray  # of the time zone from UTC; NaN where none is written


class _Written(NamedTuple):
    days: FloatArray  # a column for each of ORDERS
    seconds: FloatArray
    offset: FloatArray
    short_year: BoolArray


def could_be_dates(column: FileColumn) -> bool:
    """Whether every number could be a serial date, or every one a date like 20240131."""
    if not column.mostly_numbers:
        return False
    whole = [as_text(cell).replace(",", ".").partition(".")[0] for cell in column.only(column.numeric).cells]
    low, high = _LIKELY_SERIALS
    serials = all(len(part) == 5 and part.isdecimal() and low <= int(part) <= high for part in whole)
    return serials or all(map(_COMPACT.fullmatch, whole))


def could_be_years(column: FileColumn) -> bool:
    """Whether its numbers are calendar years, but for a stand-in such as 9999."""
    years = column.where(lambda cell: _YEAR.fullmatch(as_text(cell)))
    return column.mostly(years) and bool((years | is_stand_in(column) | ~column.numeric).all())


def is_stand_in(column: FileColumn) -> BoolArray:
    """The rows with a number that people write where they have none."""
    return column.where(lambda cell: re.fullmatch("-?9{4,}|0", as_text(cell)))


def read_dates(table: FileTable, column: FileColumn) -> Dates:
    """The column's dates, or a refusal where the order of day and month is in doubt."""
    written = _written(column)
    is_written = np.isfinite(written.days).any(axis=1) & np.isfinite(written.seconds)
    is_serial = ~is_written & ~column.blank
    if is_serial.any():
        column.refuse_impossible(
            is_serial & ~column.numeric,
            f"is not a date that pmxl can read, such as 2024-01-31, in the years {YEARS[0]} to {YEARS[-1]}.",
        )
    order = table.options.date_order or _order(table, column, written)
    clock = written.days[:, ORDERS.index(order)] + written.seconds
    column.refuse(is_written & np.isnan(clock), f"is not a date with the {_ORDER_NAMES[order]}.")
    if written.short_year.any():
        first = int(written.short_year.argmax())
        table.assume(
            f"Read two-digit years as {calendar.FIRST_SHORT_YEAR} to {calendar.FIRST_SHORT_YEAR + 99}, "
            f"so {quoted(column.cell(first))} is {date_text(clock[first])}."
        )
    if is_serial.any():
        clock[is_serial] = _from_serials(table, column.only(is_serial))
    return Dates(clock, written.offset)


def read_times(table: FileTable, column: FileColumn) -> FloatArray:
    """The dates of a column that is set against no other, as seconds since 1970."""
    return on_one_clock(table, [read_dates(table, column)])[0]


def _written(column: FileColumn) -> _Written:
    parse_day, parse_clock = cache(calendar.parse_day), cache(calendar.parse_clock)

    def parse(cell: Cell) -> tuple[float, ...]:
        """The fields of a `Day`, the seconds since midnight, and the offset."""
        if isinstance(cell, datetime):
            moment = calendar.seconds_of(cell)
            return moment, moment, moment, False, 0.0, math.nan
        day, clock = calendar.day_and_clock(as_text(cell))
        return parse_day(day) + parse_clock(clock)

    width = len(calendar.Day._fields) + 2
    figures = np.fromiter(chain.from_iterable(map(parse, column.cells)), float, width * len(column.cells))
    parsed = figures.reshape(-1, width)[column.codes]
    short_year, seconds, offset = parsed[:, len(ORDERS) :].T
    return _Written(parsed[:, : len(ORDERS)], seconds, offset, short_year > 0)


def _possible_orders(days: FloatArray) -> list[str]:
    days = days[np.isfinite(days).any(axis=1)]
    span = {order: np.ptp(days[:, n]) if days.size else 0.0 for n, order in enumerate(ORDERS)}
    orders = [order for order in ORDERS if np.isfinite(span[order])]
    # 15/03/24 could be in 2015, but days taken for years scatter a log over three decades.
    if "ymd" in orders[1:] and span["ymd"] >= min(span[order] for order in orders[:-1]):
        orders.remove("ymd")
    return orders


def _order(table: FileTable, column: FileColumn, written: _Written) -> str:
    days = written.days
    orders = _possible_orders(days)
    if not orders:
        is_date = np.isfinite(days).any(axis=1)
        month_first = int((is_date & np.isnan(days[:, ORDERS.index("dmy")])).argmax())
        day_first = int((is_date & np.isnan(days[:, ORDERS.index("mdy")])).argmax())
        raise column.error(
            month_first,
            f"{quoted(column.cell(month_first))} and {quoted(column.cell(day_first))} in row "
            f"{column.rows[day_first]} have day and month in different orders. Write them in one.",
        )
    _refuse_half_converted(column, days)
    candidates = days[:, [ORDERS.index(order) for order in orders]]
    doubtful = candidates.max(axis=1) > candidates.min(axis=1)
    if not doubtful.any():
        return orders[0]
    for other in table.columns:
        if other.number != column.number and other.mostly_dates:
            elsewhere = _possible_orders(_written(other).days)
            if len(elsewhere) == 1:
                orders = [order for order in orders if order in elsewhere] or orders
    first = int(doubtful.argmax())
    if len(orders) == 1:
        return orders[0]
    if orders == ["dmy", "mdy"] and str(column.cell(first)).partition(":")[0].count(".") >= 2:
        table.assume(
            f"Read dates with dots, such as {quoted(column.cell(first))}, day first (see --date-order)."
        )
        return "dmy"
    choices = " or ".join(date_text(days[first, ORDERS.index(order)]) for order in orders)
    raise table.question(
        f"{column.quote(first)} can be {choices}.",
        *(Answer(_ORDER_NAMES[order], "--date-order", order) for order in orders),
    )


def _refuse_half_converted(column: FileColumn, days: FloatArray) -> None:
    """A spreadsheet set to the other order swaps the dates that it can, and leaves the rest as text."""
    typed = [cell for cell in column.cells if isinstance(cell, datetime)]
    if len(typed) >= _DATES_THAT_SHOW_A_SWAP and all(cell.day <= 12 for cell in typed):
        one_order = np.isfinite(days[:, 0]) != np.isfinite(days[:, 1])
        if not (column.where(lambda cell: isinstance(cell, str)) & ~column.blank & ~one_order).any():
            column.refuse(
                one_order,
                "is text, while every date up to the 12th of a month is a real date. The spreadsheet has "
                "probably swapped day and month in those. Use the original export, or add --date-order "
                "if they are right.",
            )


def _from_serials(table: FileTable, column: FileColumn) -> FloatArray:
    serials = read_numbers(table, column).values
    if headers.YEAR.fits(column) and could_be_years(column):
        column.refuse_impossible(is_stand_in(column), "is no year.")
        table.assume(f"{column} gives only the year, so each date counts as 1 July.")
        months = (serials.astype(np.int64) - 1970) * 12 + 6
        return months.astype("datetime64[M]").astype("datetime64[s]").astype(np.float64)
    low, high = _POSSIBLE_SERIALS
    column.refuse_impossible(~((low <= serials) & (serials <= high)), "is not a date. Is it a meter reading?")
    system = table.options.date_system or table.grid.date_system or "1900"
    clock = np.round((serials - _SERIAL_OF_1970[system]) * DAY)
    table.assume(
        f"Read the numbers in {column} as spreadsheet dates of the {system} system, so "
        f"{as_text(column.cell(0))} is {date_text(clock[0])} (see --date-system)."
    )
    return clock


def on_one_clock(table: FileTable, columns: Sequence[Dates]) -> list[FloatArray]:
    """UTC where every date has its time zone, and otherwise the times as written."""
    zoned = np.concatenate([np.isfinite(dates.offset[np.isfinite(dates.clock)]) for dates in columns])
    if zoned.all():
        return [dates.clock - dates.offset for dates in columns]
    if zoned.any():
        table.assume("Only some dates have a time zone, so all were taken as written, without one.")
    return [dates.clock for dates in columns]


def _typed_moment(text: str, date_order: str | None, option: str) -> tuple[float, bool]:
    """The moment, and whether it has a time of day."""
    day_text, clock_text = calendar.day_and_clock(tidy(text))
    day, (seconds, offset) = calendar.parse_day(day_text), calendar.parse_clock(clock_text)
    starts = {getattr(day, order) for order in ([date_order] if date_order else ["dmy", "mdy"])}
    starts = {start for start in starts if math.isfinite(start + seconds)}
    if len(starts) != 1:
        problem = "can have the day or the month first" if starts else "is not a date"
        raise InputError(f"{option} {quoted(tidy(text))} {problem}. Write it like 2024-01-31.")
    return starts.pop() + seconds - (offset if math.isfinite(offset) else 0), bool(clock_text)


def typed_date(text: str, date_order: str | None, option: str) -> float:
    """The moment that an option names. A day without a time starts at midnight."""
    return _typed_moment(text, date_order, option)[0]


def read_as_of(text: str, date_order: str | None, dates: FloatArray) -> float:
    """The moment that --as-of names. A day without a time takes in those of `dates` that fall on it."""
    start, has_time = _typed_moment(text, date_order, "--as-of")
    return start if has_time else float(dates[dates < start + DAY].max(initial=start))


def calendar_unit(table: FileTable, usual: str = "days") -> tuple[float, str]:
    """The seconds in the unit of lives that come from dates, and its name."""
    unit = units.unit_named(table.options.unit or usual)
    days = units.factor(unit, "days")
    if days is None:
        raise table.error(
            f"dates cannot give lives in {quoted(unit)}. Leave out --unit, or give a unit of time."
        )
    return round(days * DAY), unit


def typed_meter_reading(text: str, option: str = "--as-of") -> float:
    """The meter reading that an option names."""
    if not re.fullmatch(r"[0-9]{1,15}(?:\.(?![0-9]{3}$)[0-9]+)?", text.strip()):
        raise InputError(
            f"The lives are meter readings, so {option} has to be a plain one, such as 12500, not "
            f"{quoted(text)}."
        )
    return float(text)


def date_text(seconds: float) -> str:
    """A moment as a message writes it."""
    return as_text(calendar.moment_at(seconds))
