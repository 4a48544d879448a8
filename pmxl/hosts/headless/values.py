"""What a formula can evaluate to, and how Excel turns one kind of value into another."""

import math
import operator
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import islice, repeat
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pmxl import limits
from pmxl.core.arrays import FloatArray
from pmxl.functions import Cell, CellError
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.formulas import StoredFormula

Cells: TypeAlias = NDArray[Any]  # rows of Cell objects
Data: TypeAlias = Cell | Cells
Value: TypeAlias = Data | Area | list[Area]

NULL, DIV0, VALUE, REF, NAME, NUM, NA = map(
    CellError, ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
)
_NUMBER = re.compile(r" *([-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?) *(%?) *")
_REGIONAL = re.compile(r"(?i)[-+(]?[$€£]?[0-9][0-9 ,./:-]*(?:[ap]m|[$€£)])?")  # dates, money, 1,5


class ErrorResult(Exception):
    """Leaves a function early with a spreadsheet error as its result."""

    def __init__(self, error: CellError) -> None:
        self.error = error


class Uncalculable(Exception):
    """pmxl does not know what a spreadsheet program would show. Unlike an error, IFERROR cannot hide it."""


class NotYet(Exception):
    """A formula read cells whose own formulas must come first. It is tried again after them."""

    def __init__(self, formulas: Iterable[StoredFormula]) -> None:
        self.formulas = list(dict.fromkeys(formulas))


def finite(number: float) -> float | CellError:
    """The number, or #NUM!, because a cell holds no infinity."""
    return float(number) + 0.0 if math.isfinite(number) else NUM  # adding 0 turns −0 into 0


def number_in(text: str) -> float | None:
    """The number that text means in every locale, if any."""
    match = _NUMBER.fullmatch(text)
    return float(match[1]) / (100 if match[2] else 1) if match and math.isfinite(float(match[1])) else None


def as_number(cell: Cell) -> float:
    if isinstance(cell, float):
        return cell
    if isinstance(cell, CellError):
        raise ErrorResult(cell)
    if not isinstance(cell, str):
        return float(bool(cell))
    if (number := number_in(cell)) is not None:
        return number
    refuse_regional(cell)
    raise ErrorResult(VALUE)


def refuse_regional(text: str) -> None:
    """Give up on text that is a number or a date in some locales only."""
    if _REGIONAL.fullmatch(text.strip()):
        raise Uncalculable(f"the number that the text {text[:30]!r} means depends on regional settings")


def as_integer(cell: Cell) -> int:
    return int(float(f"{as_number(cell):.15g}"))


def as_text(cell: Cell) -> str:
    if isinstance(cell, CellError):
        raise ErrorResult(cell)
    if isinstance(cell, float):
        rounded = float(f"{cell:.15g}")
        if rounded == 0 or 1e-9 <= abs(rounded) < 1e20:
            return np.format_float_positional(rounded + 0.0, trim="-")
        return f"{cell:.15G}"
    return str(cell).upper() if isinstance(cell, bool) else cell or ""


def as_logical(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return as_number(cell) != 0
    if cell.upper() not in ("TRUE", "FALSE"):
        raise ErrorResult(VALUE)
    return cell.upper() == "TRUE"


def cells_of(rows: Sequence[Sequence[Cell]]) -> Cells:
    return np.array(rows, dtype=object)


def as_cells(data: Data) -> Cells:
    return data if isinstance(data, np.ndarray) else cells_of([[data]])


def first_cell(data: Data) -> Cell:
    return data[0, 0] if isinstance(data, np.ndarray) else data


def check_size(cells: int) -> None:
    """Give up on an array past the limit."""
    if cells > limits.RANGE_CELLS:
        raise Uncalculable(f"it works on more than the limit of {limits.RANGE_CELLS:,} cells at once")


def fitted(data: Data, shape: tuple[int, int]) -> Cells:
    """Excel repeats a single row or column to fill a shape, cuts what is too long, and pads with #N/A."""
    cells = as_cells(data)
    if cells.shape == shape:
        return cells
    check_size(shape[0] * shape[1])
    rows, columns = (
        want if have == 1 else min(have, want) for have, want in zip(cells.shape, shape, strict=True)
    )
    result = np.full(shape, NA, dtype=object)
    result[:rows, :columns] = cells[:rows, :columns]
    return result


def common_shape(arguments: Iterable[object]) -> tuple[int, int] | None:
    """The shape over which arrays among them are calculated, or None if there are none."""
    shapes = [argument.shape for argument in arguments if isinstance(argument, np.ndarray)]
    return (max(shape[0] for shape in shapes), max(shape[1] for shape in shapes)) if shapes else None


def elementwise(function: Callable[..., Data], arguments: Sequence[Any]) -> Data:
    """Apply a function of single cells over whichever of its arguments are arrays."""
    if np.ndarray not in map(type, arguments) or (shape := common_shape(arguments)) is None:
        return guarded(function, arguments)
    arrays = {
        position: fitted(argument, shape).ravel().tolist()
        for position, argument in enumerate(arguments)
        if isinstance(argument, np.ndarray)
    }
    columns = [arrays.get(position) or repeat(argument) for position, argument in enumerate(arguments)]
    # A range mostly ends in blank rows, and one result serves them all.
    alike = min(map(repeats_at_end, arrays.values())) - 1
    rows = islice(zip(*columns, strict=False), math.prod(shape) - alike)
    results = [first_cell(guarded(function, row)) for row in rows]
    return cells_of([results + results[-1:] * alike]).reshape(shape)


def repeats_at_end(cells: list[Cell]) -> int:
    """How many cells at the end are the very same as the last, which is one of them."""
    same = [*map(operator.is_, reversed(cells), repeat(cells[-1])), False]
    return same.index(False)


def guarded(function: Callable[..., Data], arguments: Sequence[Any]) -> Data:
    """The function's result, with a failure turned into its spreadsheet error."""
    try:
        return function(*arguments)
    except ErrorResult as result:
        return result.error
    except (OverflowError, ValueError):
        return NUM
    except ZeroDivisionError:
        return DIV0


class Block:
    """An argument that a function takes whole. What is worked out from it serves the next row too."""

    def __init__(self, data: Data, area: Area | None = None) -> None:
        self._data = data
        self.area = area  # it may reach beyond `cells`, into the unused part of the sheet
        self.flat: list[Cell] = data.ravel().tolist() if isinstance(data, np.ndarray) else [data]
        # SUM reads a value that stands in the formula itself even if it is text or logical.
        self.typed = area is None and not isinstance(data, np.ndarray)

    @cached_property
    def cells(self) -> Cells:
        return as_cells(self._data)

    @cached_property
    def error(self) -> CellError | None:
        return next((cell for cell in self.flat if isinstance(cell, CellError)), None)

    @cached_property
    def floats(self) -> FloatArray:
        """NaN where there is no number. A blank that has passed through IF counts as 0."""
        blank = 0.0 if self.area is None else math.nan
        return np.array([x if type(x) is float else blank if x is None else math.nan for x in self.flat])

    @cached_property
    def numbers(self) -> FloatArray:
        if self.error:
            raise ErrorResult(self.error)
        return np.array([as_number(self.flat[0])]) if self.typed else self.floats[~np.isnan(self.floats)]

    @cached_property
    def ascending(self) -> FloatArray:
        return np.sort(self.numbers)

    @cached_property
    def positions(self) -> dict[object, list[int]]:
        """Where each `lookup_key` stands in `flat`."""
        return self._grouped(lookup_key)

    @cached_property
    def positions_by_type(self) -> dict[object, list[int]]:
        return self._grouped(type)

    def _grouped(self, key: Callable[[Cell], object]) -> dict[object, list[int]]:
        groups: dict[object, list[int]] = {}
        for position, cell in enumerate(self.flat):
            groups.setdefault(key(cell), []).append(position)
        return groups

    @cached_property
    def numbers_as_text(self) -> dict[object, list[int]]:
        return self._grouped(lambda cell: number_in(cell) if isinstance(cell, str) else None)

    @cached_property
    def first_column(self) -> "Block":
        return Block(self.cells[:, :1], self.area)

    @cached_property
    def transposed(self) -> "Block":
        return Block(self.cells.T, self.area)


def lookup_key(cell: Cell) -> object:
    """Text matches in any letter case, and TRUE does not match 1."""
    if isinstance(cell, str):
        return cell.lower()
    return (cell,) if isinstance(cell, bool) else cell
