"""Evaluates a formula's tree in the place where the formula stands."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import reduce
from typing import Protocol

from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.operators import BINARY, UNARY
from pmxl.hosts.headless.values import (
    NAME,
    NULL,
    REF,
    VALUE,
    Block,
    Data,
    ErrorResult,
    Uncalculable,
    Value,
    cells_of,
    elementwise,
)
from pmxl.xlsx import syntax
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.formulas import StoredFormula, Unparsed
from pmxl.xlsx.syntax import Node
from pmxl.xlsx.workbook import DefinedName, Workbook

_REFERENCES = (Area, list)


class Arrays(Enum):
    """What happens to a range that stands where one value is wanted."""

    INTERSECT = auto()  # an ordinary formula takes the cell in its own row or column
    FORCED = auto()  # inside SUMPRODUCT and its like, the operation runs over the range
    ENTERED = auto()  # so it does throughout an array formula or a defined name


class Host(Protocol):
    """The workbook under calculation."""

    book: Workbook
    intersections: int  # how often a formula has taken its own row or column from a range

    def cell(self, sheet: str, row: int, column: int) -> Cell: ...
    def used(self, area: Area) -> Area: ...
    def block(self, area: Area) -> Block: ...
    def call(self, scope: "Scope", node: syntax.Call) -> Value: ...
    def named(self, scope: "Scope", name: DefinedName) -> Value: ...


@dataclass(slots=True)
class Scope:
    """A formula's cells, and the `origin` for which its relative references are written."""

    host: Host
    area: Area
    origin: tuple[int, int]
    arrays: Arrays
    variables: Mapping[str, Value] = field(default_factory=dict)

    @classmethod
    def of(cls, host: Host, formula: StoredFormula) -> "Scope":
        arrays = Arrays.ENTERED if formula.is_array else Arrays.INTERSECT
        return cls(host, formula.area, formula.origin, arrays)

    def forcing_arrays(self) -> "Scope":
        """The scope inside a function such as SUMPRODUCT."""
        if self.arrays is not Arrays.INTERSECT:
            return self
        return Scope(self.host, self.area, self.origin, Arrays.FORCED, self.variables)

    def inside_name(self) -> "Scope":
        """The scope of a defined name's own formula."""
        return Scope(self.host, self.area, (1, 1), Arrays.ENTERED)

    def evaluate(self, node: Node) -> Value:
        """References stay references."""
        try:
            return _EVALUATORS[type(node)](self, node)
        except ErrorResult as result:
            return result.error

    def data(self, node: Node) -> Data:
        """References give way to what they hold. Most of a calculation's time is spent here."""
        if type(node) is syntax.Constant:
            return node.value
        try:
            value = _EVALUATORS[type(node)](self, node)
        except ErrorResult as result:
            return result.error
        return self.contents(value) if isinstance(value, _REFERENCES) else value

    def contents(self, value: Value) -> Data:
        """What a reference holds. Any other value is itself."""
        if isinstance(value, Area):
            sheet, top, left, bottom, right = value
            if top == bottom and left == right:
                return self.host.cell(sheet, top, left)
            if self.arrays is Arrays.INTERSECT:
                return self.intersection(value)
            return self.host.block(value).cells
        return VALUE if isinstance(value, list) else value

    def intersection(self, area: Area) -> Cell:
        """The range's cell in the formula's own row or column."""
        self.host.intersections += 1
        row = area.top if area.top == area.bottom else self.area.top
        column = area.left if area.left == area.right else self.area.left
        inside = area.top <= row <= area.bottom and area.left <= column <= area.right
        return self.host.cell(area.sheet, row, column) if inside else VALUE

    def blocks(self, node: Node) -> list[Block]:
        """An argument taken whole. A union, or a reference across sheets, gives several blocks."""
        value = self.evaluate(node)
        if isinstance(value, Area):
            if value.size == 1:
                return [Block(self.host.cell(value.sheet, value.top, value.left), value)]
            return [self.host.block(value)]
        return list(map(self.host.block, value)) if isinstance(value, list) else [Block(value)]

    def block(self, node: Node) -> Block:
        first, *others = self.blocks(node)
        if others:
            raise Uncalculable("pmxl cannot give this function several ranges as one argument")
        return first

    def reference(self, node: Node) -> Area:
        value = self.evaluate(node)
        if not isinstance(value, Area):
            raise ErrorResult(value if isinstance(value, CellError) else VALUE)
        return value

    def defined(self, node: syntax.Name) -> DefinedName | None:
        return self.host.book.resolve(self.area.sheet, node)


def areas_in(value: Value) -> list[Area]:
    """The areas of a reference or a union. Anything else is an error."""
    if isinstance(value, _REFERENCES):
        return [value] if isinstance(value, Area) else value
    raise ErrorResult(value if isinstance(value, CellError) else VALUE)


def _reference(scope: Scope, node: syntax.Reference) -> Value:
    here, book = scope.area, scope.host.book
    down, across = here.top - scope.origin[0], here.left - scope.origin[1]
    if node.sheet is None:
        return node.area(here.sheet, down, across)
    if sheet := book.sheet_called(node.sheet):
        return node.area(sheet, down, across)
    ends = [book.sheet_called(name) for name in node.sheet.split(":")]
    if None in ends:
        return REF
    order = list(book.sheets)
    positions = [order.index(str(end)) for end in ends]
    return [node.area(sheet, down, across) for sheet in order[min(positions) : max(positions) + 1]]


def _name(scope: Scope, node: syntax.Name) -> Value:
    key = node.name.lower()
    if key in scope.variables:
        return scope.variables[key]
    if defined := scope.defined(node):
        return scope.host.named(scope, defined)
    return _table(scope, syntax.TableReference(key, "[]")) if key in scope.host.book.tables else NAME


def _table(scope: Scope, node: syntax.TableReference) -> Value:
    tables = scope.host.book.tables
    around = (table for table in tables.values() if table.area.overlap(scope.area))
    table = tables.get(node.table.lower()) if node.table else next(around, None)
    return NAME if table is None else table.select(node.selector, scope.area.top) or REF


def _chain(scope: Scope, node: syntax.Chain) -> Value:
    if node.joins_references:
        return _combined_references(scope, node)
    result = scope.data(node.operands[0])
    for position, sign in enumerate(node.operators, 1):
        result = elementwise(BINARY[sign], (result, scope.data(node.operands[position])))
    return result


def _combined_references(scope: Scope, node: syntax.Chain) -> Value:
    areas = [area for operand in node.operands for area in areas_in(scope.evaluate(operand))]
    if node.operators[0] == ",":
        return areas
    if len({area.sheet for area in areas}) > 1:
        return VALUE
    if node.operators[0] == ":":
        return reduce(Area.span, areas)
    common: Area | None = areas[0]
    for area in areas:
        common = common and common.overlap(area)
    return common or NULL


def _unary(scope: Scope, node: syntax.Unary) -> Value:
    if node.pattern == "({})":
        return scope.evaluate(node.operands[0])
    return elementwise(UNARY[node.pattern], (scope.data(node.operands[0]),))


def _refuse(scope: Scope, node: Node) -> Value:
    raise Uncalculable(node.reason if isinstance(node, Unparsed) else "it refers to another workbook")


_EVALUATORS: dict[type, Callable[..., Value]] = {
    syntax.Constant: lambda scope, node: node.value,
    syntax.Array: lambda scope, node: cells_of(node.rows),
    syntax.Reference: _reference,
    syntax.Name: _name,
    syntax.TableReference: _table,
    syntax.Call: lambda scope, node: scope.host.call(scope, node),
    syntax.Chain: _chain,
    syntax.Unary: _unary,
    syntax.External: _refuse,
    Unparsed: _refuse,
}
