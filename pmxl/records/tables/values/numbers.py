"""A column of numbers, as people and their programs spell them."""

import math
import re
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.records.findings import Answer
from pmxl.records.tables.formats.grid import Cell
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values import units
from pmxl.records.tables.values.cell_text import DURATION, NUMBER, narrow
from pmxl.records.wording import quoted

# With a decimal point: groups of three, India's groups of two, or no groups.
_WITH_POINT = re.compile(
    r"[+-]?(?:[1-9]\d{0,2}(?:([,' ])\d{3})(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}"
    r"|\d*)(?:\.\d*)?(?:[eE][+-]?\d+)?"
)
_SWAP_MARKS = str.maketrans(",.", ".,")
_WITHOUT_GROUPS = str.maketrans("", "", ",' ")
_LABEL_HEADER = re.compile(r"(?i)\b(id|no|nr|item|pos|position|rev|version|tag)\b")
_ANOTHER_SIZE = 4  # times, as weeks are to months
TOTAL_TOLERANCE = 1e-5  # a total that was rounded still matches its sum


class Numbers(NamedTuple):
    values: FloatArray  # NaN for a blank
    at_least: BoolArray  # written as 500+ or >500
    unit: str


class _Spelled(NamedTuple):
    """A cell's value if its decimal mark is a point, and if it is a comma. NaN where it cannot be."""

    point: float = math.nan
    comma: float = math.nan
    at_least: bool = False
    unit: str = ""


def read_numbers(table: FileTable, column: FileColumn, *, is_life: bool = False) -> Numbers:
    """Only a life can be `500+`, or be converted by --unit."""
    if not len(column.rows):
        return Numbers(np.empty(0), np.empty(0, bool), "")
    spelled = [_spelled(cell) for cell in column.cells]
    point = np.array([cell.point for cell in spelled], float)[column.codes]
    comma = np.array([cell.comma for cell in spelled], float)[column.codes]
    at_least = np.array([cell.at_least for cell in spelled], bool)[column.codes]
    unreadable = ~(np.isfinite(point) | np.isfinite(comma) | column.blank)
    _refuse_unreadable(table, column, unreadable if is_life else unreadable | at_least)
    if is_life:
        signed = column.where(lambda cell: isinstance(cell, str) and cell.startswith("+"))
        if not (signed | column.blank).all():
            column.refuse(signed, "has its plus in front. Write it like 500+ if the part has not failed.")
    mark = table.options.decimal or _decimal_mark(table, column, point, comma)
    values = {"point": point, "comma": comma}.get(mark, np.where(np.isnan(point), comma, point))
    column.refuse(np.isnan(values) & ~column.blank, f"is not a number with a decimal {mark}.")
    cell_units = np.array([cell.unit for cell in spelled], object)[column.codes]
    if is_life and table.options.unit:
        unit = units.unit_named(table.options.unit)
        return Numbers(_converted(table, column, values, cell_units, unit), at_least, unit)
    return Numbers(values, at_least, _one_unit(table, column, values, cell_units, is_life))


def _refuse_unreadable(table: FileTable, column: FileColumn, unreadable: BoolArray) -> None:
    """With no number below it, the cell may be a note under the table."""
    numbers_below = (~unreadable & ~column.blank)[unreadable.argmax() :].any()
    hint = "" if numbers_below or table.options.role else " If the table ends above it, add --last-row."
    column.refuse(unreadable, f"is not a number.{hint}")


def _spelled(cell: Cell) -> _Spelled:
    if not isinstance(cell, str):
        return _Spelled(cell, cell) if isinstance(cell, float) else _Spelled()
    text = narrow(cell)
    if found := NUMBER.fullmatch(text):
        digits = found["digits"]
        return _Spelled(
            _with_point(digits),
            _with_point(digits.translate(_SWAP_MARKS)),
            bool(found["over"] or found["plus"] or found["last_plus"]),
            units.unit_named(found["unit"] or found["currency"] or ""),
        )
    if found := DURATION.fullmatch(text):
        hours = int(found[1]) + int(found[2]) / 60 + int(found[3] or 0) / 3600
        return _Spelled(hours, hours, bool(found[4]), "h")
    return _Spelled()


def _with_point(digits: str) -> float:
    if not _WITH_POINT.fullmatch(digits) or ("e" in digits.lower() and "," in digits):
        return math.nan
    return float(digits.translate(_WITHOUT_GROUPS))


def _decimal_mark(table: FileTable, column: FileColumn, point: FloatArray, comma: FloatArray) -> str:
    """The mark that settles cells like 1,234. It is "" when every cell speaks for itself."""
    doubtful = np.isfinite(point) & np.isfinite(comma) & (point != comma)
    if not doubtful.any():
        return ""
    first = int(doubtful.argmax())
    marks = _marks_shown(point, comma)
    if not marks:
        text = str(column.cell(first))
        marks = _marks_elsewhere(table, column)
        if not marks and table.grid.delimiter == "," and "," not in text:
            marks = {"point"}
        if _continues_whole_numbers(np.fmax(abs(point), abs(comma))[doubtful], point[point == comma]):
            marks.add("point" if "," in text else "comma")  # so that the cell's own mark parts thousands
        value = (point if "point" in marks else comma)[first]
        is_as_written = "," not in text and value == _with_point(text)
        if len(marks) == 1 and not is_as_written:
            table.assume(
                f"Read {quoted(text)} in {column} as {value:.15g}, going by the file's other numbers "
                "(see --decimal)."
            )
    if len(marks) != 1:
        raise table.question(
            f"{column.quote(first)} can be {point[first]:.15g} or {comma[first]:.15g}.",
            Answer("the decimal mark is a point", "--decimal", "point"),
            Answer("the decimal mark is a comma", "--decimal", "comma"),
        )
    return marks.pop()


def _marks_shown(point: FloatArray, comma: FloatArray) -> set[str]:
    """The decimal marks that some cell needs, because it is no number with the other."""
    only = {"point": np.isfinite(point) & np.isnan(comma), "comma": np.isfinite(comma) & np.isnan(point)}
    return {mark for mark, cells in only.items() if cells.any()}


def _marks_elsewhere(table: FileTable, column: FileColumn) -> set[str]:
    """A column of labels like 1.2 and 1.10 is no evidence, so only measurements count."""
    marks: set[str] = set()
    for other in table.columns:
        is_label = _LABEL_HEADER.search(other.header)
        if other.number != column.number and not is_label and (other.numeric | other.blank).all():
            point, comma = np.array([(cell.point, cell.comma) for cell in map(_spelled, other.cells)]).T
            marks |= _marks_shown(point, comma)
    return marks


def _continues_whole_numbers(as_thousands: FloatArray, plain: FloatArray) -> bool:
    """Whether 1,020 and 1,234 beside 980 are thousands.

    They are if that brings them nearer to the whole numbers in size, or if one ends in a zero that a
    program which writes 980 would have left off a decimal.
    """
    plain = plain[plain > 0]
    if not plain.size or (plain % 1).any():
        return False
    halfway = np.median(as_thousands) / math.sqrt(1000)  # in ratio, between 1.234 and 1234
    nearer = halfway < plain.max()
    return bool(nearer or (plain.max() >= 100 and (as_thousands % 10 == 0).any()))


def _one_unit(
    table: FileTable, column: FileColumn, values: FloatArray, cell_units: np.ndarray, is_life: bool
) -> str:
    marked, bare = cell_units != "", (cell_units == "") & ~column.blank
    headed = units.unit_in(column.header)
    if not marked.any():
        return headed
    unit = headed or str(cell_units[marked.argmax()])
    remedy = "Use one unit" + (", or add --unit with the unit to convert to." if is_life else ".")
    column.refuse(marked & (cell_units != unit), f"is not in {unit}, as the rest of the column is. {remedy}")
    if bare.any() and not headed:
        if is_life and not units.is_known(unit):
            column.refuse(marked, f"is not a number, or {quoted(unit)} is a unit that other rows lack.")
        if is_life and _of_another_size(values[marked], values[bare]):
            column.refuse(marked, f"has a unit, and the rows without one are of another size. {remedy}")
        table.assume(f"Took the numbers without a unit in {column} to be in {unit}, as the others are.")
    return unit


def _of_another_size(marked: FloatArray, bare: FloatArray) -> bool:
    """People add the unit where it differs: `2 years` among bare hours. A bare total is no such case."""
    mean = (marked / len(marked)).sum()  # a sum could overflow
    if len(bare) == 1 and math.isclose(bare[0] / len(marked), mean, rel_tol=TOTAL_TOLERANCE):
        return False
    return bool(marked.max() < bare.min() / _ANOTHER_SIZE or marked.min() / _ANOTHER_SIZE > bare.max())


def _converted(
    table: FileTable, column: FileColumn, values: FloatArray, cell_units: np.ndarray, wanted: str
) -> FloatArray:
    cell_units = np.where(cell_units == "", units.unit_in(column.header) or wanted, cell_units)
    values = values.copy()
    for unit in sorted(set(cell_units.tolist()) - {wanted}):
        factor = units.factor(unit, wanted)
        if factor is None:
            column.refuse(
                (cell_units == unit) & ~column.blank,
                f"is in {unit}, which --unit cannot convert to {wanted}.",
            )
        else:
            with np.errstate(over="ignore"):
                values[cell_units == unit] *= factor
            table.note(f"Converted {unit} in {column} to {wanted}, at {factor:.6g} each.")
    column.refuse(np.isinf(values), "is too large.")
    return values


class TypedNumber(NamedTuple):
    """A user's text with a point for its decimal mark, and with a comma. NaN where it cannot be read so."""

    point: float
    comma: float
    is_ambiguous: bool  # as 10,000 is. A point is always taken for the decimal mark.

    @property
    def value(self) -> float:
        return self.comma if math.isnan(self.point) else self.point


def typed_number(text: str) -> TypedNumber:
    """A number or an amount of money, in an option or in a review."""
    point, comma, at_least, unit = _spelled(text)
    if at_least or (unit and unit not in units.CURRENCIES):
        point = comma = math.nan
    return TypedNumber(point, comma, "," in text and math.isfinite(point - comma) and point != comma)
