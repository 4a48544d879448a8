"""A formula as a tree. `str(node)` writes it as an xlsx file stores it, without the equals sign."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from pmxl.functions import Cell, CellError
from pmxl.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area, column_letters, quoted


def number_text(number: float) -> str:
    return repr(float(number)).removesuffix(".0").upper()


class Node:
    """Any part of a formula."""

    __slots__ = ()


@dataclass(frozen=True, slots=True)
class Constant(Node):
    """A number, text, logical value or error. None is a skipped argument."""

    value: Cell

    def __str__(self) -> str:
        match self.value:
            case None:
                return ""
            case CellError():
                return str(self.value.value)
            case bool():
                return str(self.value).upper()
            case str():
                return '"' + self.value.replace('"', '""') + '"'
            case _:
                return number_text(self.value)


SKIPPED = Constant(None)


@dataclass(frozen=True, slots=True)
class Array(Node):
    rows: tuple[tuple[Cell, ...], ...]

    def __str__(self) -> str:
        return "{" + ";".join(",".join(str(Constant(cell)) for cell in row) for row in self.rows) + "}"


class Coordinate(NamedTuple):
    """A row or a column. It is `fixed` if written with a dollar sign."""

    number: int
    fixed: bool

    def moved(self, steps: int, last: int) -> int:
        """Relative references wrap round the sheet's edge, which defined names rely on."""
        return self.number if self.fixed else (self.number + steps - 1) % last + 1

    def written(self, spell: Callable[[int], str]) -> str:
        return ("$" if self.fixed else "") + spell(self.number)


_ALL_ROWS = Coordinate(1, True), Coordinate(LAST_ROW, True)
_ALL_COLUMNS = Coordinate(1, True), Coordinate(LAST_COLUMN, True)


# A name that needs no quotes: one word, which reads as no cell in either notation.
_PLAIN_SHEET = r"(?![A-Z]{1,3}[0-9]+\b|(?:R[0-9]*)?(?:C[0-9]*)?\b(?<=\w))[A-Z_]\w*"
_PLAIN_SHEETS = re.compile(f"{_PLAIN_SHEET}:{_PLAIN_SHEET}", re.ASCII | re.IGNORECASE)


def _prefix(sheet: str | None) -> str:
    if sheet and ":" in sheet and _PLAIN_SHEETS.fullmatch(sheet):
        return f"{sheet}!"  # LibreOffice 7.4 cannot read a run of sheets in quotes
    return "" if sheet is None else f"{quoted(sheet)}!"


@dataclass(frozen=True, slots=True)
class Reference(Node):
    """Cells by address. Whole columns have no `rows`, and whole rows no `columns`."""

    sheet: str | None
    rows: tuple[Coordinate, Coordinate] | None
    columns: tuple[Coordinate, Coordinate] | None

    @classmethod
    def to(cls, area: Area, *, fixed: bool = True) -> "Reference":
        top, bottom = Coordinate(area.top, fixed), Coordinate(area.bottom, fixed)
        left, right = Coordinate(area.left, fixed), Coordinate(area.right, fixed)
        return cls(area.sheet, None if fixed and area.shape[0] == LAST_ROW else (top, bottom), (left, right))

    @property
    def is_fixed(self) -> bool:
        return all(end.fixed for end in (*(self.rows or ()), *(self.columns or ())))

    def area(self, sheet: str, down: int, across: int) -> Area:
        """The cells that it means when copied that far."""
        rows, columns = self.rows or _ALL_ROWS, self.columns or _ALL_COLUMNS
        top, left = rows[0].moved(down, LAST_ROW), columns[0].moved(across, LAST_COLUMN)
        if rows[0] == rows[1] and columns[0] == columns[1]:
            return Area(sheet, top, left, top, left)
        bottom, right = rows[1].moved(down, LAST_ROW), columns[1].moved(across, LAST_COLUMN)
        if top > bottom or left > right:
            (top, bottom), (left, right) = sorted((top, bottom)), sorted((left, right))
        return Area(sheet, top, left, bottom, right)

    def __str__(self) -> str:
        columns = [end.written(column_letters) for end in self.columns] if self.columns else ["", ""]
        rows = [end.written(str) for end in self.rows] if self.rows else ["", ""]
        first, last = columns[0] + rows[0], columns[1] + rows[1]
        one_cell = first == last and self.rows and self.columns
        return _prefix(self.sheet) + (first if one_cell else f"{first}:{last}")


@dataclass(frozen=True, slots=True)
class Name(Node):
    sheet: str | None
    name: str

    def __str__(self) -> str:
        return _prefix(self.sheet) + self.name


@dataclass(frozen=True, slots=True)
class TableReference(Node):
    """`Parts[[#This Row],[Cost]]`: `selector` is the text from the first bracket to the last."""

    table: str
    selector: str

    def __str__(self) -> str:
        return self.table + self.selector


@dataclass(frozen=True, slots=True)
class External(Node):
    """Something in another workbook, kept as it was written."""

    text: str

    def __str__(self) -> str:
        return self.text


@dataclass(frozen=True, slots=True)
class Call(Node):
    """`name` is in upper case, without the prefixes and the add-in's path that `written` may have."""

    name: str
    written: str
    operands: tuple[Node, ...]

    def __str__(self) -> str:
        return f"{self.written}({','.join(map(str, self.operands))})"


@dataclass(frozen=True, slots=True)
class Chain(Node):
    """Operators of one precedence, applied from the left. A long sum is flat, so it needs no deep stack."""

    operators: tuple[str, ...]
    operands: tuple[Node, ...]

    @property
    def joins_references(self) -> bool:
        """Whether it is a range, an intersection or a union."""
        return self.operators[0] in (":", " ", ",")

    def __str__(self) -> str:
        return "".join(f"{sign}{x}" for sign, x in zip(("", *self.operators), self.operands, strict=True))


@dataclass(frozen=True, slots=True)
class Unary(Node):
    """A sign, a percent sign or parentheses, as a pattern: `-{}`, `{}%` or `({})`."""

    pattern: str
    operands: tuple[Node]

    def __str__(self) -> str:
        return self.pattern.format(self.operands[0])


Compound = Call | Chain | Unary


def operands_of(node: Node) -> tuple[Node, ...]:
    return node.operands if isinstance(node, Compound) else ()


def parenthesised(node: Node) -> Node:
    return Unary("({})", (node,))


def walk(node: Node) -> Iterator[Node]:
    """The node and everything inside it."""
    stack = [node]
    while stack:
        node = stack.pop()
        yield node
        stack.extend(reversed(operands_of(node)))


def with_operands(node: Node, change: Callable[[Node], Node]) -> Node:
    """The node with `change` applied to each of its operands."""
    if isinstance(node, Call | Chain):
        return replace(node, operands=tuple(map(change, node.operands)))
    return replace(node, operands=(change(node.operands[0]),)) if isinstance(node, Unary) else node


def moved(node: Node, down: int, across: int) -> Node:
    """The formula as it reads when copied that far."""
    if not isinstance(node, Reference):
        return with_operands(node, lambda operand: moved(operand, down, across))
    return Reference(node.sheet, _moved(node.rows, down, LAST_ROW), _moved(node.columns, across, LAST_COLUMN))


def _moved(
    ends: tuple[Coordinate, Coordinate] | None, steps: int, last: int
) -> tuple[Coordinate, Coordinate] | None:
    if ends is None:
        return None
    first, second = (Coordinate(end.moved(steps, last), end.fixed) for end in ends)
    return first, second
