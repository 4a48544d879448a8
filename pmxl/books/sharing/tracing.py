"""A calculation that records what each formula reads."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from itertools import chain
from typing import Generic, Literal, TypeAlias, TypeVar

from pmxl.functions import Answer, Cell
from pmxl.hosts.headless import addin
from pmxl.hosts.headless.alike_rows import Neighbour
from pmxl.hosts.headless.calculation import Calculation
from pmxl.hosts.headless.scope import Scope
from pmxl.hosts.headless.values import Block, Data, Value
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.formulas import StoredFormula
from pmxl.xlsx.syntax import Call
from pmxl.xlsx.workbook import DefinedName, Workbook

T = TypeVar("T")
Source: TypeAlias = Area | DefinedName | Literal["today"]


class Trace(Calculation):
    """`reads` holds each formula's sources, once it has run."""

    def __init__(self, book: Workbook) -> None:
        super().__init__(book)
        self.reads: dict[StoredFormula, set[Source]] = {}  # in the order of calculation
        self._reading: set[Source] = set()
        self.asked: list[tuple[str, list[addin.Argument]]] = []  # each different call to pmxl
        self._answers: dict[object, Answer] = {}
        self._calculated = defaultdict(set, {column: set(rows) for column, rows in self._unknown.items()})

    def traced(self, evaluate: Callable[..., T], *arguments: object) -> tuple[T, set[Source]]:
        """A result, and the sources that were read for it."""
        self._reading = set()
        result, read = self.attempt(evaluate, *arguments), self._reading
        self._reading = set()
        return result, read

    def result(self, formula: StoredFormula) -> Data:
        result, self.reads[formula] = self.traced(super().result, formula)
        return result

    def repeats(self, formula: StoredFormula, model: StoredFormula, neighbours: list[Neighbour]) -> None:
        """The model's own neighbours are among these too, which errs towards calling a value out of date."""
        row = formula.area.top
        self._reading |= self.reads[model]
        self._reading.update([Area.of_cell(sheet, row + down, column) for sheet, down, column in neighbours])

    def cell(self, sheet: str, row: int, column: int) -> Cell:
        self._reading.add(Area.of_cell(sheet, row, column))
        return super().cell(sheet, row, column)

    def block(self, area: Area) -> Block:
        self._reading.add(area)
        return super().block(area)

    def call(self, scope: Scope, node: Call) -> Value:
        if node.name in ("TODAY", "NOW"):
            self._reading.add("today")
        return super().call(scope, node)

    def named(self, scope: Scope, name: DefinedName) -> Value:
        self._reading.add(name)
        return super().named(scope, name)

    def is_calculated(self, area: Area) -> bool:
        """Whether any of its cells holds a formula's result."""
        columns = range(area.left, area.right + 1)
        rows = range(area.top, area.bottom + 1)
        return any(not self._calculated[area.sheet, column].isdisjoint(rows) for column in columns)

    def ask(self, name: str, arguments: list[addin.Argument]) -> Answer:
        """Each call is looked at again when it is rewritten, and some are slow."""
        key = name, *map(_as_key, arguments)
        if key not in self._answers:
            self.asked.append((name, arguments))
            self._answers[key] = super().ask(name, arguments)
        return self._answers[key]


class Influence(Generic[T]):
    """Which marks, put on some formulas and names, have flowed on into a given cell."""

    def __init__(self, trace: Trace, marks: Mapping[StoredFormula | DefinedName, T]) -> None:
        self._cells: defaultdict[str, dict[tuple[int, int], set[T]]] = defaultdict(dict)
        self._found: dict[Source, set[T]] = {
            name: {mark} for name, mark in marks.items() if isinstance(name, DefinedName)
        }
        for formula, read in trace.reads.items():
            if found := self.on(read) | ({marks[formula]} if formula in marks else set()):
                self._cells[formula.area.sheet].update(dict.fromkeys(formula.area.positions(), found))

    def on(self, sources: Iterable[Source]) -> set[T]:
        """The marks that reach any of these sources."""
        return set().union(*map(self._on, sources))

    def _on(self, source: Source) -> set[T]:
        if source not in self._found and isinstance(source, Area):
            cells = self._cells[source.sheet]
            positions = source.positions() if source.size < len(cells) else filter(source.holds, cells)
            self._found[source] = set().union(*(cells.get(position, ()) for position in positions))
        return self._found.get(source, set())


def _as_key(argument: addin.Argument) -> object:
    """With the types, since TRUE and 1 are equal in Python."""
    if not isinstance(argument, list):
        return argument, type(argument)
    cells = tuple(chain.from_iterable(argument))
    return len(argument), cells, tuple(map(type, cells))
