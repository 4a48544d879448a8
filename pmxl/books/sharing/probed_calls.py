"""Tries a pmxl call where it stands, to learn its value, its inputs, and whether it can stay live."""

from dataclasses import dataclass, replace

import numpy as np

from pmxl.books.sharing.native import RECIPES
from pmxl.books.sharing.native.recipe import DEFAULT_ONLY
from pmxl.books.sharing.partly_live import PARTLY_LIVE
from pmxl.books.sharing.relocation import walk_with_names
from pmxl.books.sharing.tracing import Source, Trace
from pmxl.functions import CATALOGUE
from pmxl.functions.cells import as_word
from pmxl.hosts.headless import addin
from pmxl.hosts.headless.scope import Arrays, Scope
from pmxl.hosts.headless.values import Data, Uncalculable, common_shape
from pmxl.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area
from pmxl.xlsx.syntax import Array, Call, Compound, Constant, Node, Reference, operands_of, walk

Shape = tuple[int, int]
ONE: Shape = (1, 1)
_LONGEST_ARGUMENT = 750  # characters; a hidden formula repeats it up to ten times
_TIED_TO_ITS_CELL = "an argument depends on where the formula stands"


@dataclass(frozen=True)
class Operand:
    """An argument that stays live."""

    shape: Shape
    is_reference: bool


@dataclass(frozen=True)
class FrozenLives:
    """The frozen arguments of a call that is partly live."""

    values: list[addin.Argument]
    reads: set[Source]


@dataclass(frozen=True)
class Probe:
    """What one call, or a formula around calls, gives and reads in one place."""

    value: Data
    reads: set[Source]
    operands: tuple[Operand, ...]
    obstacle: str | None  # why it cannot stay live
    unknown: str | None  # why it has no value
    lives: FrozenLives | None = None

    @property
    def shape(self) -> Shape:
        return shape_of(self.value)

    @property
    def elements(self) -> Shape:
        """The shape to which the arguments broadcast."""
        shapes = [ONE, *(operand.shape for operand in self.operands)]
        return max(rows for rows, _ in shapes), max(columns for _, columns in shapes)


def shape_of(data: Data) -> Shape:
    return common_shape([data]) or ONE


def probe(trace: Trace, scope: Scope, node: Node) -> Probe:
    """Calculate `node` in its place, and note all that it reads."""
    reads: set[Source] = set()
    value, unknown = None, None
    try:
        value, reads = trace.traced(scope.data, node)
    except Uncalculable as cause:
        unknown = str(cause)
    if not isinstance(node, Call) or node.name not in (*RECIPES, *PARTLY_LIVE):
        return Probe(value, reads, (), "it has no native formula", unknown)
    lives = None
    try:
        if node.name in PARTLY_LIVE:
            live = PARTLY_LIVE[node.name].live_arguments
            _, lives_read = trace.traced(addin.arguments, scope, replace(node, operands=node.operands[live:]))
            lives = FrozenLives(trace.attempt(addin.arguments, scope, node)[live:], lives_read)
            node = replace(node, operands=node.operands[:live])
        values = [trace.attempt(scope.evaluate, operand) for operand in node.operands]
        operands = tuple(Operand(getattr(x, "shape", ONE), isinstance(x, Area)) for x in values)
        obstacle = trace.attempt(_obstacle, scope, node, operands)
    except Uncalculable as cause:
        return Probe(value, reads, (), str(cause), unknown or str(cause))
    return Probe(value, reads, operands, obstacle, unknown, lives)


def _obstacle(scope: Scope, node: Call, operands: tuple[Operand, ...]) -> str | None:
    function = CATALOGUE[node.name]
    # Arguments fit together if, along each axis, they have one length beside 1.
    heights = {1, *(operand.shape[0] for operand in operands)}
    widths = {1, *(operand.shape[1] for operand in operands)}
    if LAST_ROW in heights or LAST_COLUMN in widths:
        return "it takes a whole column or row"
    if len(heights) > 2 or len(widths) > 2 or len(operands) > len(function.arguments):
        return "its arguments do not fit together"
    if any(len(str(x)) > _LONGEST_ARGUMENT for x in node.operands if not isinstance(x, Array)):
        return "an argument is too long to move"
    across_sheets = (x for x in walk(node) if isinstance(x, Reference) and ":" in (x.sheet or ""))
    if any(str(reference).startswith("'") for reference in across_sheets):
        return "it reads a run of sheets in a form that LibreOffice cannot follow"
    if function.results and len(widths) > 1:
        return "it has several results for each of a row of cases"
    for argument, given, operand in zip(function.arguments, node.operands, operands, strict=False):
        if argument.name == "policy" and (operand.shape != ONE or as_word(scope.data(given)) == "block"):
            return "the block policy has no native formula"
        if argument.name in DEFAULT_ONLY and not _is_written_as(given, argument.default):
            return f"a {argument.name} has no native formula"
    return _TIED_TO_ITS_CELL if is_tied_to_its_cell(scope, node) else None


def _is_written_as(node: Node, default: object) -> bool:
    """In the formula itself. A cell that holds the default today may hold something else tomorrow."""
    if not isinstance(node, Constant):
        return False
    return node.value is None or (as_word(node.value) or node.value) == default


def is_tied_to_its_cell(scope: Scope, node: Node) -> bool:
    """INDIRECT reads the formula's own sheet, and an ordinary formula takes its own row from a range."""
    nodes = walk_with_names(scope.host.book, scope.area.sheet, node)
    if any(isinstance(inner, Call) and inner.name in ("INDIRECT", "SINGLE") for inner in nodes):
        return True
    if scope.arrays is Arrays.ENTERED:
        return False
    entered = replace(scope, arrays=Arrays.ENTERED)

    def differs_as_array(operand: Node) -> bool:
        ordinary, as_array = (np.array(addin.argument(each, operand), object) for each in (scope, entered))
        return not np.array_equal(ordinary, as_array)

    return any(differs_as_array(operand) for operand in operands_of(node) if isinstance(operand, Compound))
