"""Calc's values as JSON for the worker, and back. An error travels as {"error": "#N/A"}."""

from __future__ import annotations

import itertools
import struct
from typing import Any, NamedTuple

ERROR_CODES = {
    "#NUM!": 503,
    "#VALUE!": 519,
    "#NULL!": 521,
    "#REF!": 524,
    "#NAME?": 525,
    "#DIV/0!": 532,
    "#N/A": 32767,
}
_ERROR_NAMES = {code: name for name, code in ERROR_CODES.items()}
_QUIET_NAN = 0x7FF8 << 48

_ANY_CONTENT = 1 | 2 | 4 | 16  # com.sun.star.sheet.CellFlags: value, date, text, formula
_SMALL_RANGE = 100  # cells; reading so few is quicker than asking where they end
_NAMED_ERRORS = 5000  # asking which error a cell holds is slow, so further ones count as #VALUE!


def error_name(code: int) -> str:
    """Calc's own errors, such as Err:502, have no name in other programs."""
    return _ERROR_NAMES.get(code, "#VALUE!")


def error_value(name: str) -> float:
    """Calc holds an error as a NaN with the code in its low bits, and Basic hands that on untouched."""
    value: float = struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | ERROR_CODES[name]))[0]
    return value


def to_calc(result: Any) -> Any:
    """Rows become columns, which are fewer, and so quicker for Basic to unpack."""
    if isinstance(result, list):
        return tuple(tuple(to_calc(row[x]) for row in result) for x in range(len(result[0])))
    return error_value(result["error"]) if isinstance(result, dict) else result


class ReferredCells(NamedTuple):
    box: tuple[int, int, int, int]  # left, top, right and bottom
    value: Any
    cells: Any = None  # Calc's own object, which a single cell comes without


def from_basic(given: Any, most_cells: int) -> Any:
    """Basic gives a number, a text, rows of those, or a reference as head.bas packs it."""
    if not isinstance(given, tuple):
        return _plain(given)
    if isinstance(given[0], tuple):
        return [list(map(_plain, row)) for row in given]
    if len(given) == 1:
        return _read(given[0], most_cells)
    column, row, value = given
    return ReferredCells((column, row, column, row), _plain(value))


def _plain(value: Any) -> Any:
    return value if isinstance(value, str) else float(value)  # Basic narrows a whole number


def _read(cells: Any, most_cells: int) -> ReferredCells:
    """A large range goes as its size and its rows up to the last that holds anything."""
    at = cells.getRangeAddress()
    box = left, top, right, bottom = at.StartColumn, at.StartRow, at.EndColumn, at.EndRow
    if (right - left + 1) * (bottom - top + 1) <= _SMALL_RANGE:
        return ReferredCells(box, _rows(cells), cells)
    right, bottom = _end_in_use(cells.getSpreadsheet(), right, bottom)
    width, height = max(right - left + 1, 1), max(bottom - top + 1, 1)
    rows = []
    if width * height <= most_cells and (parts := cells.queryContentCells(_ANY_CONTENT).getRangeAddresses()):
        last = max(part.EndRow for part in parts) - top
        rows = _rows(cells.getCellRangeByPosition(0, 0, width - 1, last))
    return ReferredCells(box, {"rows": rows, "height": height, "width": width}, cells)


def _end_in_use(sheet: Any, right: int, bottom: int) -> tuple[int, int]:
    """Whole columns and rows end where the sheet's data do, so parallel ones stay in step."""
    edge = sheet.getRangeAddress()
    if right < edge.EndColumn and bottom < edge.EndRow:
        return right, bottom
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    used = cursor.getRangeAddress()
    return (
        used.EndColumn if right == edge.EndColumn else right,
        used.EndRow if bottom == edge.EndRow else bottom,
    )


def _rows(cells: Any) -> Any:
    """Calc gives "" for a blank cell and None for an error."""
    rows = cells.getDataArray()
    if None not in itertools.chain.from_iterable(rows):
        return rows
    seen = itertools.count()

    def error(x: int, y: int) -> dict[str, str]:
        code = cells.getCellByPosition(x, y).getError() if next(seen) < _NAMED_ERRORS else 0
        return {"error": error_name(code)}

    return [
        [error(x, y) if value is None else value for x, value in enumerate(row)] for y, row in enumerate(rows)
    ]
