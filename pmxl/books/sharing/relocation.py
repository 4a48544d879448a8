"""Makes a piece of a formula mean the same when it is moved to a hidden sheet."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import count, islice

from pmxl.errors import InputError
from pmxl.functions import CATALOGUE
from pmxl.hosts.headless.scope import Scope
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.parser import MOST_CHARACTERS
from pmxl.xlsx.syntax import (
    Call,
    Coordinate,
    Name,
    Node,
    Reference,
    TableReference,
    moved,
    parenthesised,
    walk,
    with_operands,
)
from pmxl.xlsx.workbook import DefinedName, Workbook


def is_pmxl_call(node: Node) -> bool:
    return isinstance(node, Call) and node.name in CATALOGUE


def pmxl_calls(tree: Node) -> list[Call]:
    return [node for node in walk(tree) if isinstance(node, Call) and is_pmxl_call(node)]


def is_this_row(node: Node) -> bool:
    """Whether it is a table reference to the formula's own row."""
    selector = node.selector.lower() if isinstance(node, TableReference) else ""
    return "#this row" in selector or "[@" in selector


def _is_own_position(node: Node) -> bool:
    return isinstance(node, Call) and node.name in ("ROW", "COLUMN") and not node.operands


def is_relative(node: Node) -> bool:
    """Whether its meaning changes when it is copied."""
    if isinstance(node, Reference):
        return not node.is_fixed
    return _is_own_position(node) or is_this_row(node)


def walk_with_names(book: Workbook, sheet: str, tree: Node) -> Iterator[Node]:
    """Everything in a formula and in the names that it uses."""
    trees, seen = [tree], set()
    while trees:
        for node in walk(trees.pop()):
            yield node
            if isinstance(node, Name) and (name := book.resolve(sheet, node)) and name not in seen:
                seen.add(name)
                trees.append(name.tree)


def moves_with_its_user(book: Workbook, sheet: str, name: DefinedName) -> bool:
    """Whether a name means other cells in each formula that uses it."""
    nodes = walk_with_names(book, sheet, name.tree)
    return any(is_relative(node) or (isinstance(node, Reference) and not node.sheet) for node in nodes)


def spelled_out(book: Workbook, here: Area, tree: Node) -> Node:
    """The formula with its LET variables and its relative names replaced by what they stand for."""
    # Names that use each other twice double the formula at each level, so the nodes are counted.
    visited = count(1)
    too_long = InputError(f"{here}: the formula is too long once its names are written out.")

    def spell(node: Node, variables: Mapping[str, Node], open_names: tuple[DefinedName, ...]) -> Node:
        if next(visited) > MOST_CHARACTERS:
            raise too_long
        if isinstance(node, Name):
            name = book.resolve(here.sheet, node)
            if node.name.lower() in variables:
                return variables[node.name.lower()]
            if name and name not in open_names and moves_with_its_user(book, here.sheet, name):
                meaning = moved(name.tree, here.top - 1, here.left - 1)
                return _bracketed(spell(meaning, {}, (*open_names, name)))
        if isinstance(node, Call) and node.name == "LET" and pmxl_calls(node):
            for variable, definition in zip(node.operands[::2], node.operands[1::2], strict=False):
                value = _bracketed(spell(definition, variables, open_names))
                variables = {**variables, str(variable).lower(): value}
            return _bracketed(spell(node.operands[-1], variables, open_names))
        return with_operands(node, lambda operand: spell(operand, variables, open_names))

    spelled = spell(tree, {}, ())
    nodes_past_the_limit = islice(walk(spelled), MOST_CHARACTERS, None)
    if any(nodes_past_the_limit):
        raise too_long
    return spelled


def _bracketed(node: Node) -> Node:
    return node if isinstance(node, Reference | Name | Call) else parenthesised(node)


def relocated(scope: Scope, node: Node, spread: tuple[int, int]) -> Node:
    """`spread` is the shape of the block that the formula will fill. References move only along it."""
    here = scope.area
    if isinstance(node, Reference):
        rows, columns = _held(node.rows, spread[0] == 1), _held(node.columns, spread[1] == 1)
        return Reference(node.sheet or here.sheet, rows, columns)
    if isinstance(node, Name):
        name = scope.defined(node)
        return Name(name.sheet, name.name) if name else node
    if isinstance(node, TableReference) and (is_this_row(node) or not node.table):
        area = scope.evaluate(node)
        moving = (spread[0] if is_this_row(node) else 1, 1)
        return relocated(scope, Reference.to(area, fixed=False), moving) if isinstance(area, Area) else node
    if isinstance(node, Call) and _is_own_position(node):
        node = replace(node, operands=(Reference.to(here, fixed=False),))
    return with_operands(node, lambda operand: relocated(scope, operand, spread))


def _held(ends: tuple[Coordinate, Coordinate] | None, hold: bool) -> tuple[Coordinate, Coordinate] | None:
    if not (ends and hold):
        return ends
    first, last = (Coordinate(end.number, fixed=True) for end in ends)
    return first, last
