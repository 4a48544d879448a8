"""Sums, counts, extremes and ranks."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.library.signatures import FUNCTIONS, form, function
from pmxl.hosts.headless.scope import Scope
from pmxl.hosts.headless.values import (
    NA,
    NUM,
    VALUE,
    Block,
    Data,
    ErrorResult,
    Uncalculable,
    Value,
    as_integer,
    as_logical,
    as_number,
    cells_of,
    check_size,
    finite,
    first_cell,
    number_in,
)
from pmxl.xlsx.syntax import Array, Call, Node, walk


def numbers_in(blocks: Sequence[Block]) -> FloatArray:
    return blocks[0].numbers if len(blocks) == 1 else np.concatenate([[], *(b.numbers for b in blocks)])


def total(numbers: FloatArray) -> Cell:
    return finite(numbers.sum())


def average(numbers: FloatArray) -> Cell:
    return finite(float(numbers.sum()) / len(numbers))


def least(numbers: FloatArray) -> Cell:
    return float(numbers.min()) if len(numbers) else 0.0


def greatest(numbers: FloatArray) -> Cell:
    return float(numbers.max()) if len(numbers) else 0.0


def _over_numbers(name: str, reduce: Callable[[FloatArray], Cell]) -> None:
    function(name, "|m")(lambda *blocks: reduce(numbers_in(blocks)))


_over_numbers("SUM", total)
_over_numbers("AVERAGE", average)
_over_numbers("MIN", least)
_over_numbers("MAX", greatest)
_over_numbers("MEDIAN", lambda numbers: finite(float(np.median(numbers))) if len(numbers) else NUM)


@function("COUNT", "|m")
def _count(*blocks: Block) -> Cell:
    def count(block: Block) -> int:
        if len(block.flat) > 1:
            return len(block.positions_by_type.get(float, ()))
        cell = block.flat[0]
        if not block.typed:
            return isinstance(cell, float)
        return number_in(cell) is not None if isinstance(cell, str) else not isinstance(cell, CellError)

    return float(sum(map(count, blocks)))


@function("COUNTA", "|m")
def _count_all(*blocks: Block) -> Cell:
    return float(sum(len(b.flat) - (len(b.positions.get(None, ())) if b.area else 0) for b in blocks))


@function("SUMPRODUCT", "|a")
def _sumproduct(first: Block, *others: Block) -> Cell:
    blocks = first, *others
    if any(block.cells.shape != first.cells.shape for block in others):
        return VALUE
    error = next((block.error for block in blocks if block.error), None)
    return error or finite(np.prod([np.nan_to_num(block.floats) for block in blocks], axis=0).sum())


@function("SMALL", "rv")
def _small(block: Block, k: Cell) -> Cell:
    numbers, position = block.ascending, as_integer(k)
    return float(numbers[position - 1]) if 1 <= position <= len(numbers) else NUM


@function("LARGE", "rv")
def _large(block: Block, k: Cell) -> Cell:
    return _small(block, float(len(block.ascending) + 1 - math.ceil(as_number(k))))


def _ranks(number: Cell, block: Block, ascending: Cell) -> tuple[int, int]:
    """The first and last place that the number shares."""
    value = as_number(number)
    numbers = np.sort(block.floats[~np.isnan(block.floats)]) if block.error else block.ascending
    below, through = int(numbers.searchsorted(value)), int(numbers.searchsorted(value, side="right"))
    if below == through:
        raise ErrorResult(NA)
    if as_logical(ascending):
        return below + 1, through
    return len(numbers) - through + 1, len(numbers) - below


function("RANK RANK.EQ", "vrv")(lambda x, block, order=None: float(_ranks(x, block, order)[0]))
function("RANK.AVG", "vrv")(lambda x, block, order=None: sum(_ranks(x, block, order)) / 2)
function("TRANSPOSE", "r")(lambda block: block.cells.T)


@function("MMULT", "aa")
def _mmult(left: Block, right: Block) -> Data:
    if left.cells.shape[1] != len(right.cells) or any(len(b.numbers) < len(b.flat) for b in (left, right)):
        return VALUE
    check_size(len(left.cells) * right.cells.shape[1])
    product = left.floats.reshape(left.cells.shape) @ right.floats.reshape(right.cells.shape)
    return cells_of([list(map(finite, row)) for row in product])


_SUBTOTALS = ("AVERAGE", "COUNT", "COUNTA", "MAX", "MIN", "PRODUCT", "STDEV", "STDEVP", "SUM", "VAR", "VARP")


@form("SUBTOTAL")
def _subtotal(scope: Scope, code: Node, first: Node, *others: Node) -> Value:
    skips_hidden, index = divmod(as_integer(first_cell(scope.data(code))), 100)
    if skips_hidden not in (0, 1) or not 1 <= index <= len(_SUBTOTALS):
        return VALUE
    cells: list[Cell] = []
    for area in (scope.host.used(scope.reference(node)) for node in (first, *others)):
        sheet = scope.host.book.sheets[area.sheet]
        for (row, column), cell in zip(area.positions(), scope.host.block(area).flat, strict=True):
            if sheet.is_hidden(row) and not skips_hidden:
                raise Uncalculable(
                    "the file does not say whether the rows under SUBTOTAL are filtered or hidden"
                )
            formula = sheet.formulas.get((row, column))
            calls = (node.name for node in walk(formula.tree) if isinstance(node, Call)) if formula else ()
            if cell is not None and not sheet.is_hidden(row) and "SUBTOTAL" not in calls:
                cells.append(cell)
    name = _SUBTOTALS[index - 1]
    if name == "COUNTA":
        return float(len(cells))
    return FUNCTIONS[name](scope, Call(name, name, (Array((("", *cells),)),)))
