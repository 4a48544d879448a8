"""Cells as pywin32 delivers them from VBA, and as the add-in's VBA takes them back."""

import contextlib
import math
import re
from decimal import Decimal
from typing import Any

import numpy as np

from pmxl.functions import Cell, CellError
from pmxl.functions.cells import each_cell

# A number travels as a float, which leaves the integers free to stand for errors.
Rows = list[list[float | str | bool | int]]

# The numbers of VBA's CVErr. COM carries an error as the signed form of 0x800A0000 plus its number.
_ERROR_NUMBERS = {
    CellError.NULL: 2000,
    CellError.DIV0: 2007,
    CellError.VALUE: 2015,
    CellError.REF: 2023,
    CellError.NAME: 2029,
    CellError.NUM: 2036,
    CellError.NA: 2042,
}
_FIRST_ERROR_CODE = 0x800A0000 - 2**32
_ERRORS = {_FIRST_ERROR_CODE + number: error for error, number in _ERROR_NUMBERS.items()}
_PLAIN = frozenset({float, str, bool, type(None)})
_QUOTED = re.compile(r""""[^"]*"|'[^']*'""")


def from_excel(value: object) -> Any:
    """A cell, or a range as an array of two dimensions, which spares the catalogue a check of each row."""
    if not isinstance(value, tuple):
        return _cell(value)
    rows = value if value and isinstance(value[0], tuple) else (value,)  # {1,2,3} has one dimension
    shape = len(rows), len(rows[0])
    size = math.prod(shape)
    if size == 1:
        return _cell(rows[0][0])
    with contextlib.suppress(TypeError):
        # One pass both reads and checks: this method leaves a float as it is, and refuses all else.
        return np.fromiter(map(float.conjugate, each_cell(rows)), float, size).reshape(shape)
    cells = list(each_cell(rows))
    is_plain = _PLAIN.issuperset(map(type, cells))
    return np.fromiter(cells if is_plain else map(_cell, cells), object, size).reshape(shape)


def _cell(value: object) -> Cell:
    if value is None or isinstance(value, float | str | bool):
        return value
    if isinstance(value, int) and 0 <= value - _FIRST_ERROR_CODE <= 0xFFFF:
        return _ERRORS.get(value, CellError.VALUE)  # #SPILL!, #CALC! and whatever comes next
    # A macro can pass a Long or a Currency, which no cell holds.
    return float(value) if isinstance(value, int | Decimal) else CellError.VALUE


def to_excel(result: Cell | list[list[Cell]]) -> Rows:
    rows = result if isinstance(result, list) else [[result]]
    return [[cell if type(cell) is float else _variant(cell) for cell in row] for row in rows]


def _variant(cell: Cell) -> float | str | bool | int:
    if isinstance(cell, CellError):
        return _ERROR_NUMBERS[cell]
    if cell is None:
        return ""  # an empty element would show as 0
    return cell if isinstance(cell, str | bool) else float(cell)


def padded(rows: Rows, name: str, height: int, width: int, formula: str) -> Rows:
    """Fill the rest of a fixed-size array formula with #N/A.

    Excel would repeat a single row or column, so a fit entered downwards would show its shape three
    times. A call inside a larger formula is left alone, because that formula may count on the repeat.
    """
    if len(rows) == len(rows[0]) == 1 or not _is_one_call(name, formula):
        return rows
    missing = _ERROR_NUMBERS[CellError.NA]
    rows = [row + [missing] * (width - len(row)) for row in rows]
    return rows + [[missing] * len(rows[0])] * (height - len(rows))


def _is_one_call(name: str, formula: str) -> bool:
    text = _QUOTED.sub("", formula).upper().replace(" ", "")
    if not text.startswith(f"={name}(") or text.count(f"{name}(") > 1:
        return False
    depth = 0
    for position, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if character == ")" and depth == 0:
            return position == len(text) - 1
    return False
