"""What a column of a table of lives holds: ages, dates, calendar years or marks."""

import re

from pmxl.records.tables import headers
from pmxl.records.tables.formats.grid import Cell
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values.cell_text import is_date, is_error, narrow
from pmxl.records.tables.values.dates import could_be_dates, could_be_years
from pmxl.records.tables.values.status import looks_like_status
from pmxl.records.tables.values.units import unit_in
from pmxl.records.wording import as_text

_TIME_OF_DAY = re.compile(r"(?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d)?")
_OPEN_ENDS = frozenset(["*", "inf", "+inf", "-inf", "infinity", "∞"])
_MOST_BOUNDS = 20_000  # a column with more distinct cells, few of them numbers, is free text
_AGE_HEADERS = (headers.TIME, headers.PERIOD, headers.LOWER, headers.UPPER, headers.START_OR_END)
_AGE = r"\d[\d.,]*(?: ?[^\W\d_]+)?"
_BOUNDS = re.compile(rf"[(\[]?({_AGE}) ?(?:[-–;]|\.\.|to|, ) ?({_AGE}|inf|∞)[)\]]?|(?:<=?|≤) ?({_AGE})")


def is_open_end(cell: Cell) -> bool:
    return isinstance(cell, str) and narrow(cell).lower() in _OPEN_ENDS


def bounds_in(cell: Cell) -> tuple[str, str] | None:
    """The two ages of a cell like `100-200`, or like `<100`."""
    found = _BOUNDS.fullmatch(cell) if isinstance(cell, str) and not is_date(cell) else None
    return (found[1] or "0", found[2] or found[3]) if found else None


def holds_dates(column: FileColumn) -> bool:
    """Whether the column is of dates, even if they are stored as numbers."""
    named = headers.DATE.fits(column)
    serials = not headers.METER.fits(column) and could_be_dates(column)
    return column.mostly_dates or named or serials


def holds_years(column: FileColumn) -> bool:
    """Whether the column is of calendar years. A life or a meter reading can be 1985 too."""
    is_moment = headers.INSTALLED.fits(column) or headers.REMOVED.fits(column)
    is_use = headers.TIME.fits(column) or headers.METER.fits(column)
    says_years = headers.YEAR.fits(column) or unit_in(column.header) == "years"
    return (says_years or (is_moment and not is_use)) and could_be_years(column)


def without_times_of_day(roles: Roles) -> list[FileColumn]:
    """The free columns. Beside a column of dates, 08:30 is a time of day and not a life of 8.5 hours."""
    if not any(column.mostly_dates for column in roles.table.columns):
        return roles.free()
    return [column for column in roles.free() if not _holds_times_of_day(column)]


def _holds_times_of_day(column: FileColumn) -> bool:
    times = column.where(lambda cell: _TIME_OF_DAY.fullmatch(as_text(cell)))
    return bool(times.any() and (times | column.blank).all())


def number_columns(roles: Roles, *, or_empty: bool = False) -> list[FileColumn]:
    """The free columns of numbers. A column of errors counts, so that it is refused and not passed over."""
    return [
        column
        for column in without_times_of_day(roles)
        if column.mostly_numbers
        or (len(column.cells) <= _MOST_BOUNDS and _has_bounds(column))
        or column.mostly(column.where(is_error))
        or (or_empty and not column.dated.any() and (column.numeric.any() or column.blank.all()))
    ]


def _has_bounds(column: FileColumn) -> bool:
    if not any(kind.fits(column) for kind in _AGE_HEADERS):
        return bool(column.numeric.any() and (column.numeric | column.where(is_open_end)).all())
    ages = column.numeric | column.where(bounds_in)
    return bool(ages.any()) and column.mostly(ages | column.where(is_open_end))


def holds_marks(roles: Roles, column: FileColumn) -> bool:
    """Whether the column holds statuses, or only marks such as 1 and 0, and so no ages."""
    return len(roles.table.columns) > 1 and looks_like_status(column, roles.table.options)
