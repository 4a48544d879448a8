"""Builds the hidden table of native formulas that takes over from one pmxl call.

No hidden cell ever holds an error. A block of outcomes says what went wrong, and the error appears only
in the cell that made the call.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain, repeat
from typing import NamedTuple

from pmxl.books.sharing.hidden_sheets import MOST_CELLS, HiddenSheets, HiddenTable, fixed
from pmxl.books.sharing.native import RECIPES
from pmxl.books.sharing.native.recipe import AGE, DEFAULT_ONLY, INFINITY, POLICIES, Recipe, Written
from pmxl.books.sharing.probed_calls import ONE, Operand, Shape
from pmxl.books.sharing.relocation import is_relative
from pmxl.functions import CATALOGUE, Argument, Cell, CellError
from pmxl.functions.cells import as_word
from pmxl.functions.kinds import ABOVE_ZERO, BELOW_ONE, Data, Number
from pmxl.xlsx.addresses import LAST_COLUMN, Area, cell_name
from pmxl.xlsx.syntax import SKIPPED, Array, Constant, Name, Node, Reference, walk

# The codes in a block of outcomes, and the error that the calling cell shows for each.
SOUND, _OUT_OF_RANGE, _NOT_A_NUMBER, _MISSING = 1, 2, 3, 4
ERRORS = {_OUT_OF_RANGE: CellError.NUM, _NOT_A_NUMBER: CellError.VALUE, _MISSING: CellError.NA}
_CODES = {error: code for code, error in ERRORS.items()}
_CELLS_BESIDE_THE_STEPS = 4  # roughly, for an element's inputs, result and outcome
_NOT_AVAILABLE = '"not available"'


class Answered(NamedTuple):
    """Where a call's results are, and the codes of their outcomes. Without codes, all are sound."""

    results: Area
    outcomes: Area | None


def outcome_of(cell: Cell) -> float:
    """The code for a frozen value. The errors that pmxl itself never gives become #VALUE!."""
    if not isinstance(cell, CellError):
        return float(SOUND)
    return float(_CODES.get(cell, _NOT_A_NUMBER))


@dataclass(frozen=True)
class Given:
    """An argument that has been made fit to stand on another sheet."""

    tree: Node
    operand: Operand

    @property
    def varies(self) -> bool:
        """Whether it differs from cell to cell of a filled formula."""
        return any(map(is_relative, walk(self.tree)))

    @property
    def could_grow(self) -> bool:
        """Whether inserting rows could give it more cells."""
        one_cell = self.operand.shape == ONE and isinstance(self.tree, Constant | Reference)
        return not (one_cell or self.varies or isinstance(self.tree, Array))

    @property
    def is_worked_out(self) -> bool:
        """Whether it gets cells of its own. A range is read where it is, which keeps its blanks blank."""
        if self.operand.shape != ONE:
            return not self.operand.is_reference
        return not isinstance(self.tree, Constant | Reference | Name)


_NOT_GIVEN = Given(SKIPPED, Operand(ONE, is_reference=False))


@cache
def _recipe(name: str, policy: int | None) -> Written:
    recipe = Recipe(policy)
    results = RECIPES[name](recipe)
    written = (results,) if isinstance(results, str) else results
    if infinite := CATALOGUE[name].infinite:
        numbers = [recipe.step("number", formula) for formula in written]
        written = tuple(f'IF({x}>={INFINITY},"{infinite}",{x})' for x in numbers)
    return recipe.steps, written


class LiveTables:
    """Builds the tables, and counts their cells. A call's `own` recipe takes only the arguments given."""

    def __init__(self, workings: HiddenSheets) -> None:
        self._workings = workings
        self._tables: dict[Shape, HiddenTable] = {}
        self._size_checks: dict[str, str] = {}
        self._cells = 0

    def has_room(self, name: str, shape: Shape, own: Written | None) -> bool:
        fits_the_sheet = _most_blocks(name, own) * shape[1] <= LAST_COLUMN
        steps, _ = own or _recipe(name, AGE)
        return fits_the_sheet and self._cells + _cells_for(steps, shape) <= MOST_CELLS

    def build(
        self, name: str, given: Sequence[Given], shape: Shape, own: Written | None, *, may_grow: bool
    ) -> Answered:
        """`may_grow`: an argument that gains rows would change the calling cell, so that must be an error."""
        function, table = CATALOGUE[name], self._table(_most_blocks(name, own), shape)
        declared = function.arguments[: len(given)] if own else function.arguments
        arguments, inputs = [], {}
        for argument, value in zip(declared, chain(given, repeat(_NOT_GIVEN)), strict=False):
            if argument.name not in DEFAULT_ONLY:
                arguments.append(argument)
                inputs[argument.name] = self._input(table, argument, value)
        sizes = [self._same_size(x) for x in given if x.could_grow and (may_grow or x.operand.shape == ONE)]
        checked = _first(table.filled(f"{name}: inputs", _input_check(arguments, inputs, sizes)))

        policy = inputs.get("policy", str(AGE))
        steps, results = own or _recipe(name, int(policy) if policy.isdecimal() else None)
        self._cells += _cells_for(steps, shape)
        cells: list[str] = []

        def add(label: str, formula: str) -> Area:
            written = formula.format(*cells, **inputs, element=f"ROW()-{table.top - 1}")
            return table.filled(label, f'IF({checked}>{SOUND},"",IFERROR({written},""))')

        for label, formula in steps:
            cells.append(_first(add(label, formula)))
        areas = [add(label, x) for label, x in zip(function.results or ["result"], results, strict=True)]
        if not (function.infinite or own):  # otherwise a result may be a word
            cells += map(_first, areas)
        all_numbers = f"COUNT({','.join(cells)})={len(cells)}"
        outcome = f"IF({checked}>{SOUND},{checked},IF({all_numbers},{SOUND},{_OUT_OF_RANGE}))"
        outcomes = table.filled("outcome", outcome)
        return Answered(areas[0].span(areas[-1]), outcomes)

    def _table(self, blocks: int, shape: Shape) -> HiddenTable:
        """Calls over the same rows share a table, and so read each of their inputs once."""
        table = self._tables.get(shape)
        if table is None or shape == ONE or not table.has_room_for(blocks):
            table = self._tables[shape] = self._workings.table(shape)
        return table

    def _same_size(self, given: Given) -> str:
        check = f"IFERROR(ROWS({given.tree})*COLUMNS({given.tree})={math.prod(given.operand.shape)},TRUE)"
        if check not in self._size_checks:
            self._size_checks[check] = fixed(self._workings.table(ONE).array("same size", check))
        return self._size_checks[check]

    def _input(self, table: HiddenTable, argument: Argument, given: Given) -> str:
        """A number, or the address of a cell with the number that pmxl would read, or else with text."""
        tree, shape = given.tree, given.operand.shape
        if (literal := _literal(argument, tree)) is not None:
            return literal
        in_step = shape != ONE or given.varies
        home = table if in_step or table.shape == ONE else self._workings.table(ONE)
        source = str(tree)
        if given.is_worked_out:
            source = _worked_out(home, argument.name, source, shape)
        if shape != ONE:
            source = f"INDEX({source},{_element(table, shape)})"
        area = home.reused(argument.name, _reading(argument, source))
        return _first(area) if home is table else fixed(area)


def _most_blocks(name: str, own: Written | None) -> int:
    """An argument takes two blocks at most. Two more hold the check of the inputs and the outcome."""
    steps, results = own or _recipe(name, AGE)
    return len(steps) + len(results) + 2 * len(CATALOGUE[name].arguments) + 2


def _cells_for(steps: Sequence[object], shape: Shape) -> int:
    return (len(steps) + _CELLS_BESIDE_THE_STEPS) * math.prod(shape)


def _first(area: Area) -> str:
    return cell_name(area.top, area.left)


def _element(table: HiddenTable, shape: Shape) -> str:
    row = f"ROW()-{table.top - 1}" if shape[0] > 1 else "1"
    return f"{row},COLUMN()-{table.next_column - 1}" if shape[1] > 1 else f"{row},1"


def _worked_out(table: HiddenTable, label: str, formula: str, shape: Shape) -> str:
    """An argument that is a formula gets cells of its own, so that it is calculated once."""
    if shape != ONE:
        return fixed(table.array(label, f'IFERROR({formula},"error")', shape))
    safe = f'IFERROR(IF(({formula})="","",{formula}),IF(ISNA({formula}),{_NOT_AVAILABLE},"error"))'
    return _first(table.array(label, safe) if table.shape == ONE else table.reused(label, safe))


def _meanings(argument: Argument) -> dict[str, str]:
    """The words that an argument takes, the empty one included, and the numbers that they stand for."""
    if isinstance(argument.kind, Number):
        blank = '""' if argument.required else str(Constant(float(argument.default)))
        return {"": blank, **dict.fromkeys(argument.kind.words, INFINITY)}
    if isinstance(argument.kind, Data):
        return {"": '""'}
    return {"": str(AGE), **{word: str(code) for word, code in POLICIES.items()}, "block": _NOT_AVAILABLE}


def _literal(argument: Argument, tree: Node) -> str | None:
    if not isinstance(tree, Constant):
        return None
    if isinstance(tree.value, float):
        return str(tree) if isinstance(argument.kind, Number | Data) else None
    return _meanings(argument).get(as_word(tree.value)) if isinstance(tree.value, str | None) else None


def _reading(argument: Argument, source: str) -> str:
    is_number = isinstance(argument.kind, Number | Data)
    # No thousands separator is allowed, so that 1,5 is not read as 15.
    formula = f'IFERROR(_xlfn.NUMBERVALUE({source},".","|"),{source})' if is_number else '"unknown"'
    for word, meaning in reversed(_meanings(argument).items()):
        formula = f'IF(LOWER(TRIM({source}))="{word}",{meaning},{formula})'
    formula = f'IF(ISERROR({source}),IF(ISNA({source}),{_NOT_AVAILABLE},"error"),{formula})'
    return f"IF(ISNUMBER({source}),{source},{formula})" if is_number else formula


def _input_check(arguments: Sequence[Argument], inputs: dict[str, str], conditions: list[str]) -> str:
    """The outcome as far as the inputs decide it, from the ranges that the catalogue declares.

    It declares none for a range of data, whose cells the recipe judges itself.
    """
    judged = [inputs[argument.name] for argument in arguments if not isinstance(argument.kind, Data)]
    allowed = list(conditions)
    for argument in arguments:
        if isinstance(argument.kind, Number):
            cell, least, most = inputs[argument.name], argument.kind.allowed.least, argument.kind.allowed.most
            allowed.append(f"{cell}>0" if least == ABOVE_ZERO else f"{cell}>={Constant(float(least))}")
            if most < float(INFINITY):
                allowed.append(f"{cell}<1" if most == BELOW_ONE else f"{cell}<={Constant(float(most))}")
    in_range = f"IF(AND({','.join(allowed) or 'TRUE'}),{SOUND},{_OUT_OF_RANGE})"
    if not judged:
        return in_range
    missing = ",".join(f"{cell}={_NOT_AVAILABLE}" for cell in judged)
    unreadable = f"IF(OR({missing}),{_MISSING},{_NOT_A_NUMBER})"
    return f"IF(COUNT({','.join(judged)})={len(judged)},{in_range},{unreadable})"
