"""Functions that take or give references."""

from collections.abc import Callable

import numpy as np

from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.library.signatures import form
from pmxl.hosts.headless.scope import Arrays, Scope
from pmxl.hosts.headless.values import (
    REF,
    VALUE,
    Cells,
    Data,
    ErrorResult,
    Uncalculable,
    Value,
    as_cells,
    as_integer,
    as_logical,
    as_text,
    common_shape,
    elementwise,
    first_cell,
)
from pmxl.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area
from pmxl.xlsx.parser import FormulaError, FormulaTooLarge, parse
from pmxl.xlsx.syntax import SKIPPED, Constant, External, Name, Node, Reference, TableReference

_TRUE = Constant(True)


def _rectangle(scope: Scope, node: Node) -> Area | Cells:
    value = scope.forcing_arrays().evaluate(node)
    if isinstance(value, list):
        raise Uncalculable("pmxl cannot give this function several ranges as one argument")
    if isinstance(value, CellError):
        raise ErrorResult(value)
    return value if isinstance(value, Area) else as_cells(value)


def _single(scope: Scope, node: Node) -> Cell:
    data = scope.data(node)
    if isinstance(data, np.ndarray) and data.size > 1:
        raise Uncalculable("pmxl cannot calculate an array of references")
    return first_cell(data)


@form("ROWS")
def _rows(scope: Scope, node: Node) -> Value:
    return float(_rectangle(scope, node).shape[0])


@form("COLUMNS")
def _columns(scope: Scope, node: Node) -> Value:
    return float(_rectangle(scope, node).shape[1])


def _numbering(scope: Scope, node: Node, along: Callable[[Area], Cells]) -> Data:
    area = scope.area if node is SKIPPED else scope.reference(node)
    numbers = along(area.resized(1, 1) if scope.arrays is Arrays.INTERSECT else scope.host.used(area))
    return numbers.astype(object) if numbers.size > 1 else float(numbers[0, 0])


@form("ROW")
def _row(scope: Scope, node: Node = SKIPPED) -> Data:
    if node is SKIPPED and scope.arrays is Arrays.INTERSECT:
        return float(scope.area.top)
    return _numbering(scope, node, lambda area: np.arange(area.top, area.bottom + 1.0)[:, None])


@form("COLUMN")
def _column(scope: Scope, node: Node = SKIPPED) -> Data:
    return _numbering(scope, node, lambda area: np.arange(area.left, area.right + 1.0)[None, :])


_FIRST_COLUMN = (None, Constant(1.0))


@form("INDEX")
def _index(scope: Scope, source: Node, row: Node, column: Node | None = None) -> Value:
    whole = _rectangle(scope, source)
    positions = [scope.data(row), None if column is None else scope.data(column)]
    if column is None and whole.shape[0] == 1:
        positions.reverse()
    # The commonest case, filled down beside long tables, takes a short way.
    if type(whole) is Area and whole.left == whole.right and column in _FIRST_COLUMN:
        down = positions[0]
        if type(down) is float and down.is_integer() and 1 <= down <= whole.shape[0]:
            return Area.of_cell(whole.sheet, whole.top + int(down) - 1, whole.left)

    def part(down: Cell, across: Cell) -> Value:
        rows, columns = _picked(down, whole.shape[0]), _picked(across, whole.shape[1])
        if isinstance(whole, Area):
            corner = Area.of_cell(whole.sheet, whole.top + rows.start, whole.left + columns.start)
            return corner.resized(len(rows), len(columns))
        cells = whole[rows.start : rows.stop, columns.start : columns.stop]
        return cells if cells.size > 1 else first_cell(cells)

    if common_shape(positions):
        return elementwise(lambda down, across: scope.contents(part(down, across)), positions)
    return part(*map(first_cell, positions))


def _picked(position: Cell, length: int) -> range:
    number = as_integer(position)
    if not 0 <= number <= length:
        raise ErrorResult(REF if number > 0 else VALUE)
    return range(number - 1, number) if number else range(length)


@form("OFFSET")
def _offset(scope: Scope, start: Node, down: Node, across: Node, *size: Node) -> Value:
    area = scope.reference(start)
    top, left = area.top + as_integer(_single(scope, down)), area.left + as_integer(_single(scope, across))
    rows, columns = (
        length if node is SKIPPED else as_integer(_single(scope, node))
        for length, node in zip(area.shape, (*size, SKIPPED, SKIPPED), strict=False)
    )
    if rows < 0 or columns < 0:
        raise Uncalculable("programs differ on OFFSET with a negative height or width")
    moved = Area.of_cell(area.sheet, top, left).resized(rows, columns)
    on_sheet = min(top, left, rows, columns) >= 1 and moved.bottom <= LAST_ROW and moved.right <= LAST_COLUMN
    return moved if on_sheet else REF


@form("INDIRECT")
def _indirect(scope: Scope, address: Node, a1_style: Node = _TRUE) -> Value:
    text = as_text(_single(scope, address))
    if not as_logical(_single(scope, a1_style)):
        raise Uncalculable("pmxl cannot read R1C1 addresses")
    try:
        tree = parse(text)
    except (FormulaError, FormulaTooLarge):
        return REF
    if isinstance(tree, External):
        return scope.evaluate(tree)
    if not isinstance(tree, Reference | Name | TableReference):
        return REF
    value = Scope(scope.host, scope.area, (scope.area.top, scope.area.left), scope.arrays).evaluate(tree)
    return value if isinstance(value, Area) else REF


@form("ISREF")
def _isref(scope: Scope, node: Node) -> Value:
    return isinstance(scope.evaluate(node), Area | list)


@form("SINGLE")
def _implicit_intersection(scope: Scope, node: Node) -> Value:
    """How a file stores the @ operator."""
    value = scope.evaluate(node)
    return scope.intersection(value) if isinstance(value, Area) else first_cell(scope.contents(value))


@form("ANCHORARRAY")
def _spilled_range(scope: Scope, node: Node) -> Value:
    """How a file stores A1#."""
    anchor = scope.reference(node)
    formula = scope.host.book.sheets[anchor.sheet].formulas.get((anchor.top, anchor.left))
    return formula.area if formula else REF
