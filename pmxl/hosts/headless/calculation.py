"""Calculates a workbook's formulas in the order in which they need one another."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass
from typing import NamedTuple, Self, TypeVar

import numpy as np

from pmxl import limits
from pmxl.errors import InputError
from pmxl.functions import CATALOGUE, Answer, Cell, answer
from pmxl.hosts.headless import addin
from pmxl.hosts.headless.alike_rows import Neighbour, neighbours_of
from pmxl.hosts.headless.library import FUNCTIONS
from pmxl.hosts.headless.scope import Scope
from pmxl.hosts.headless.values import (
    Block,
    Data,
    NotYet,
    Uncalculable,
    Value,
    check_size,
    first_cell,
    fitted,
)
from pmxl.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area
from pmxl.xlsx.formulas import StoredFormula
from pmxl.xlsx.syntax import Call
from pmxl.xlsx.workbook import DefinedName, Workbook

T = TypeVar("T")


@dataclass(frozen=True)
class Problem:
    """A formula that has no value. `source` is the cell at fault, if that is another one."""

    place: Area
    reason: str
    source: Area | None = None

    def __str__(self) -> str:
        cause = f"it depends on {self.source}, where " if self.source else ""
        return f"{self.place}: {cause}{self.reason}."


class Inherited(Uncalculable):
    """A formula reads a cell that could not be calculated."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem.reason)
        self.source = problem.source or problem.place


class _Model(NamedTuple):
    """A formula whose result serves the later rows that hold the same."""

    formula: StoredFormula
    result: Data


class Calculation:
    """Results go into the sheets' `columns`. An explicit stack allows chains of any length.

    The formulas that are `known` keep the values that an earlier calculation left there.
    """

    def __init__(self, book: Workbook, known: Set[StoredFormula] = frozenset()) -> None:
        self.book = book
        self.problems: dict[StoredFormula, Problem] = {}
        self.spill_shapes: dict[StoredFormula, tuple[int, int]] = {}
        self.formulas = [formula for sheet in book.sheets.values() for formula in sheet.formulas.values()]
        if sum(formula.area.size for formula in self.formulas) > limits.RANGE_CELLS:
            raise InputError(f"The workbook has more than the limit of {limits.RANGE_CELLS:,} formula cells.")
        self.intersections = 0
        # For each filled column: the cells that move with it, and a model for each content seen there.
        self._filled: dict[tuple[int, int], tuple[list[Neighbour] | None, dict[object, _Model]]] = {}
        self._finished = set(known)
        self._wanted = [formula for formula in self.formulas if formula not in known]
        # By sheet and column, and then by row: the formulas whose cells have no value yet.
        self._unknown: defaultdict[tuple[str, int], dict[int, StoredFormula]] = defaultdict(dict)
        self._blocks: dict[Area, Block] = {}
        self._cells_in_blocks = 0
        self._open_names: set[DefinedName] = set()
        self._name_values: dict[tuple[DefinedName, Area], Value] = {}
        self._name_areas = {name: book.fixed_area_of(name) for name in book.names.values()}
        # One blank row and column beyond the used ones stand for all the rest of a whole column or row.
        self._last_row = max(sheet.last_row for sheet in book.sheets.values()) + 1
        self._last_column = max(sheet.last_column for sheet in book.sheets.values()) + 1
        for formula in self._wanted:
            if formula.is_array:
                for row, column in formula.area.positions():
                    self._unknown[formula.area.sheet, column][row] = formula
            else:
                self._unknown[formula.area.sheet, formula.area.left][formula.area.top] = formula

    def refusing(self, reasons: Mapping[StoredFormula, str]) -> Self:
        """Give these formulas up in advance, each for its reason."""
        self.problems |= {formula: Problem(formula.area, reason) for formula, reason in reasons.items()}
        self._finished |= reasons.keys()
        return self

    @np.errstate(all="ignore")
    def run(self) -> Self:
        stack = self._likely_order()[::-1]
        waiting: set[StoredFormula] = set()
        while stack:
            formula = stack[-1]
            if formula in self._finished:
                waiting.discard(stack.pop())
                continue
            waiting.add(formula)
            try:
                self._store(formula, self.attempt(self.result, formula))
            except NotYet as needed:
                if waiting.isdisjoint(needed.formulas):
                    stack.extend(reversed(needed.formulas))
                    continue
                self.problems[formula] = Problem(formula.area, "the formula is part of a circular reference")
            except Uncalculable as cause:
                source = cause.source if isinstance(cause, Inherited) else None
                self.problems[formula] = Problem(formula.area, str(cause), source)
            self._finished.add(formula)
        return self

    def _likely_order(self) -> list[StoredFormula]:
        """Any order gives the same results, but this one seldom meets an unknown cell and must try again.

        Tables mostly run to the right and down, and feed the sheets before them. The longest come first and
        array formulas last, or a sum would fetch the columns behind it cell by cell.
        """
        places = {name: -place for place, name in enumerate(self.book.sheets)}
        lengths = Counter(id(formula.tree) for formula in self._wanted)

        def rank(formula: StoredFormula) -> tuple[int, ...]:
            sheet, top, left, _, _ = formula.area
            return formula.is_array, -lengths[id(formula.tree)], places[sheet], formula.origin[0], left, top

        return sorted(self._wanted, key=rank)

    def attempt(self, evaluate: Callable[..., T], *arguments: object) -> T:
        """Evaluate something in a fresh start, in which too deep a nesting is no crash."""
        self._name_values.clear()
        try:
            return evaluate(*arguments)
        except RecursionError:
            raise Uncalculable("its functions and names are nested too deeply") from None

    def result(self, formula: StoredFormula) -> Data:
        """That of an earlier row, if this formula was filled down to a row that holds the same."""
        area = formula.area
        if formula.is_array or area.top == formula.origin[0]:
            return self.evaluated(formula)
        if (column := (id(formula.tree), area.left)) not in self._filled:
            self._filled[column] = neighbours_of(self.book, formula), {}
        neighbours, models = self._filled[column]
        if neighbours is None:
            return self.evaluated(formula)
        sheets, held = self.book.sheets, []
        for sheet, down, across in neighbours:
            if area.top + down in self._unknown[sheet, across]:
                return self.evaluated(formula)
            held.append(sheets[sheet].columns[across].get(area.top + down))
        if (key := (*held, *map(type, held))) in models:  # the types tell TRUE from 1
            model = models[key]
            self.repeats(formula, model.formula, neighbours)
            return model.result
        before, result = self.intersections, self.evaluated(formula)
        if self.intersections == before:
            models[key] = _Model(formula, result)
        return result

    def repeats(self, formula: StoredFormula, model: StoredFormula, neighbours: list[Neighbour]) -> None:
        """Hears that a formula takes the result of `model`, because its `neighbours` hold the same."""

    def evaluated(self, formula: StoredFormula) -> Data:
        """The formula's result, worked out in full."""
        return Scope.of(self, formula).data(formula.tree)

    def _store(self, formula: StoredFormula, result: Data) -> None:
        area = formula.area
        columns = self.book.sheets[area.sheet].columns
        if not formula.is_array:
            cell = first_cell(result)
            columns[area.left][area.top] = 0.0 if cell is None else cell
            self._unknown[area.sheet, area.left].pop(area.top, None)
            return
        if formula.spills:
            self.spill_shapes[formula] = result.shape if isinstance(result, np.ndarray) else (1, 1)
        for (row, column), cell in zip(area.positions(), fitted(result, area.shape).flat, strict=True):
            columns[column][row] = 0.0 if cell is None else cell
            self._unknown[area.sheet, column].pop(row, None)

    def _require(self, formulas: list[StoredFormula]) -> None:
        for formula in formulas:
            if formula in self.problems:
                raise Inherited(self.problems[formula])
        if formulas:
            raise NotYet(formulas)

    def cell(self, sheet: str, row: int, column: int) -> Cell:
        if formula := self._unknown[sheet, column].get(row):
            self._require([formula])
        return self.book.sheets[sheet].columns[column].get(row)

    def used(self, area: Area) -> Area:
        """Whole columns and rows end where the workbook does, so that they stay in step across sheets."""
        vast = area.size > limits.RANGE_CELLS
        if vast or area.bottom == LAST_ROW:
            area = area._replace(bottom=max(area.top, min(self._last_row, area.bottom)))
        if vast or area.right == LAST_COLUMN:
            area = area._replace(right=max(area.left, min(self._last_column, area.right)))
        return area

    def block(self, area: Area) -> Block:
        if area not in self._blocks:
            block = self._read(area)
            self._cells_in_blocks += block.cells.size
            if self._cells_in_blocks > limits.RANGE_CELLS:
                self._blocks, self._cells_in_blocks = {}, block.cells.size
            self._blocks[area] = block
        return self._blocks[area]

    def _read(self, area: Area) -> Block:
        used = self.used(area)
        check_size(used.size)
        rows, columns = range(used.top, used.bottom + 1), range(used.left, used.right + 1)
        unknown = [self._unknown[area.sheet, column] for column in columns]
        self._require([by_row[row] for by_row in unknown if by_row for row in rows if row in by_row])
        cells = np.empty(used.shape, dtype=object)
        for position, column in enumerate(columns):
            cells[:, position] = list(map(self.book.sheets[area.sheet].columns[column].get, rows))
        return Block(cells, area)

    def call(self, scope: Scope, node: Call) -> Value:
        if node.name in CATALOGUE:
            return addin.data_of(self.ask(node.name, addin.arguments(scope, node)))
        if node.name not in FUNCTIONS or "!" in node.written:
            raise Uncalculable(f"pmxl does not know the function {node.written.rpartition('!')[2]}")
        return FUNCTIONS[node.name](scope, node)

    def ask(self, name: str, arguments: list[addin.Argument]) -> Answer:
        """Call one of pmxl's functions."""
        return answer(name, arguments)

    def named(self, scope: Scope, name: DefinedName) -> Value:
        """What a defined name gives, as seen from `scope`."""
        if area := self._name_areas.get(name):
            return area
        # Remembered within one formula, or names that each use the last one twice would take for ever.
        key = name, scope.area
        if key not in self._name_values:
            if name in self._open_names:
                raise Uncalculable(f"the name {name.name} is defined by itself")
            self._open_names.add(name)
            try:
                self._name_values[key] = scope.inside_name().evaluate(name.tree)
            finally:
                self._open_names.remove(name)
        return self._name_values[key]
