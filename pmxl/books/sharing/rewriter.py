"""Replaces each pmxl call by a reference to native formulas, or to frozen values."""

from collections.abc import Iterator, Set
from dataclasses import dataclass, field
from itertools import groupby

from pmxl.books.sharing.hidden_sheets import HiddenSheets
from pmxl.books.sharing.live import SOUND, Answered, Given, LiveTables, outcome_of
from pmxl.books.sharing.lookups import Lookups
from pmxl.books.sharing.native import RECIPES
from pmxl.books.sharing.native.recipe import Written
from pmxl.books.sharing.partly_live import TabulatedRecipes
from pmxl.books.sharing.probed_calls import ONE, Probe, probe
from pmxl.books.sharing.relocation import is_pmxl_call, is_relative, pmxl_calls, relocated
from pmxl.books.sharing.sites import CallSite
from pmxl.books.sharing.tracing import Source, Trace
from pmxl.books.sharing.watching import Watch
from pmxl.errors import InputError
from pmxl.functions import CellError
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.hosts.headless.values import Cells, as_cells, cells_of, first_cell, fitted
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.parser import LONGEST_STRING
from pmxl.xlsx.syntax import Call, Compound, Constant, Node, Reference, parenthesised, walk, with_operands

_VARYING = ("ROW", "COLUMN", "INDIRECT", "NOW", "TODAY", "RAND", "RANDBETWEEN")
LIVES_ONLY = "only its lives: it follows the costs"
_NOT_REPRODUCED = "native formulas do not reproduce it for these inputs"
_NO_TABLE = "its lives give no table over the costs"
_TOO_LARGE = "it has too many values to keep live"
EXCEPTIONS = (_NOT_REPRODUCED, _NO_TABLE, _TOO_LARGE)
CallKey = tuple[str, str]  # a site's place, and the call's text


@dataclass
class Conversion:
    """What became of the calls at one site."""

    live: set[str] = field(default_factory=set)
    frozen: dict[str, str] = field(default_factory=dict)  # by function, the reason
    inputs_of_frozen: set[Source] = field(default_factory=set)


@dataclass(frozen=True)
class Promise:
    """What pmxl answers, and so what a table of native formulas must answer too."""

    key: CallKey
    table: Answered
    expected: Cells


class Rewriter:
    """Edits the traced workbook. `distrusted` calls once disagreed with pmxl, and get frozen."""

    def __init__(self, trace: Trace, workings: HiddenSheets, watch: Watch, distrusted: Set[CallKey]) -> None:
        self.promises: list[Promise] = []
        self._trace, self._workings, self._watch, self._distrusted = trace, workings, watch, distrusted
        self._live, self._lookups = LiveTables(workings), Lookups(trace.book, workings)
        self._tabulated = TabulatedRecipes(trace, workings)
        self._built: dict[object, Answered] = {}
        # Each entry keeps its node alive, so that no other node gets the same id.
        self._probes: dict[tuple[CallSite, int], tuple[Node, list[Probe]]] = {}
        self._conversion = Conversion()

    def rewrite(self, whole: CallSite) -> Iterator[tuple[CallSite, Conversion]]:
        """Rewrite a site, in parts where its cells differ, and say what became of each."""
        for site in self._alike_parts(whole):
            self._conversion = Conversion()
            may_spill = len(site.formulas) == 1 and site.formulas[0].spills
            if site.formulas and not may_spill and self._is_all_frozen(site, site.tree):
                self._freeze_cells(site)
            else:
                self._rewrite_formula(site)
            self._probes.clear()
            yield site, self._conversion

    def _probed(self, site: CallSite, node: Node) -> list[Probe]:
        if (site, id(node)) not in self._probes:
            probes = [probe(self._trace, scope, node) for scope in site.scopes(self._trace)]
            self._probes[site, id(node)] = node, probes
        return self._probes[site, id(node)][1]

    def _alike_parts(self, site: CallSite) -> Iterator[CallSite]:
        """A filled column can share one table only where its calls take and give single values alike."""
        if len(site.formulas) < 2:
            yield site
            return
        calls = pmxl_calls(site.tree)
        explains = any(map(_explained_call, calls))
        probes_by_call = [self._probed(site, call) for call in calls]

        def kind_of(row: int) -> object:
            """Equal for rows that can share a table. A row that cannot is of a kind of its own."""
            formula, probes = site.formulas[row], [column[row] for column in probes_by_call]
            is_single = formula.area.size == 1 and all(x.shape == x.elements == ONE for x in probes)
            return [x.obstacle for x in probes] if is_single and not explains else formula

        runs = groupby(range(len(site.formulas)), kind_of)
        parts = [[site.formulas[row] for row in run] for _, run in runs]
        yield from map(site.part, parts) if len(parts) > 1 else [site]

    def _obstacle(self, site: CallSite, call: Call) -> str | None:
        probes = self._probed(site, call)
        if obstacle := next((x.obstacle for x in probes if x.obstacle), None):
            return obstacle
        if (site.place, str(call)) in self._distrusted:
            return _NOT_REPRODUCED
        if probes[0].lives and any(x.lives != probes[0].lives for x in probes):
            return "its lives differ from cell to cell"
        if (own := self._own_recipe(site, call)) is None and probes[0].lives:
            return "pmxl refuses its inputs" if isinstance(probes[0].value, CellError) else _NO_TABLE
        shape = probes[0].elements if site.spread == ONE else site.spread
        return None if self._live.has_room(call.name, shape, own) else _TOO_LARGE

    def _own_recipe(self, site: CallSite, call: Call) -> Written | None:
        lives = self._probed(site, call)[0].lives
        return self._tabulated.recipe(call.name, lives.values) if lives else None

    def _is_all_frozen(self, site: CallSite, node: Node) -> bool:
        if isinstance(node, Call) and is_pmxl_call(node):
            return not _explained_call(node) and self._obstacle(site, node) is not None
        if isinstance(node, Call) and node.name in _VARYING:
            return False
        if isinstance(node, Compound):
            return all(self._is_all_frozen(site, operand) for operand in node.operands)
        return isinstance(node, Constant)

    def _record_frozen(self, site: CallSite, node: Node) -> list[Probe]:
        probes = self._probed(site, node)
        if unknown := next((x.unknown for x in probes if x.unknown), None):
            raise InputError(f"{site.place} must be frozen, but cannot be calculated: {unknown}.")
        for call in pmxl_calls(node):
            reason = self._obstacle(site, call) or "it is part of a formula that is frozen"
            self._conversion.frozen.setdefault(call.name, reason)
        self._conversion.inputs_of_frozen.update(*(x.reads for x in probes))
        return probes

    def _freeze_cells(self, site: CallSite) -> None:
        self._record_frozen(site, site.tree)
        sheet = self._trace.book.sheets[site.area.sheet]
        for position in site.area.positions():
            # Some programs read stored empty text as a blank, which then counts as 0.
            if (value := sheet.value(*position)) == "":
                sheet.write_formula(Area.of_cell(sheet.name, *position), '""')
            else:
                sheet.write_constant(*position, value)

    def _rewrite_formula(self, site: CallSite) -> None:
        probes = [x for call in pmxl_calls(site.tree) for x in self._probed(site, call)]
        has_arrays = any(x.shape != ONE or x.elements != ONE for x in probes)
        # A range in the place of an array needs an array formula, which must not change what the rest means.
        if has_arrays and (site.spread != ONE or self._needs_its_cell(site)):
            site.write(self._trace.book, self._frozen(site, site.tree, first_only=True), as_array=False)
        else:
            tree = self._replaced(site, site.tree)
            tree = self._lookups.pinned(site, tree) if self._conversion.live else tree
            site.write(self._trace.book, tree, as_array=has_arrays)

    def _needs_its_cell(self, site: CallSite) -> bool:
        if not site.filled or site.rule is not None:
            return False
        ordinary, entered = (self._probed(x, site.tree)[0] for x in (site, site.entered()))
        return first_cell(ordinary.value) != first_cell(entered.value)

    def _replaced(self, site: CallSite, node: Node) -> Node:
        if not (isinstance(node, Call) and is_pmxl_call(node)):
            return with_operands(node, lambda operand: self._replaced(site, operand))
        explained = _explained_call(node)
        if explained and not self._obstacle(site, explained) and site.spread == ONE:
            return self._explanation(site, node, explained)
        if self._obstacle(site, node):
            return self._frozen(site, node)
        return self._lookups.formula(site, *self._table_for(site, node))

    def _table_for(self, site: CallSite, call: Call) -> tuple[Answered, bool]:
        """The call's native table, and whether that has an element for each cell of the site."""
        self._conversion.live.add(call.name)
        scope, probes = next(site.scopes(self._trace)), self._probed(site, call)
        if lives := probes[0].lives:
            self._conversion.frozen.setdefault(call.name, LIVES_ONLY)
            self._conversion.inputs_of_frozen |= lives.reads
        portable = relocated(scope, call, site.spread)
        varies = any(map(is_relative, walk(portable)))
        shape = site.spread if varies else probes[0].elements
        may_grow = not varies and not site.shows_all_of(shape)
        key = str(portable), site.area if varies else may_grow
        if key not in self._built:
            trees = (relocated(scope, self._replaced(site, x), site.spread) for x in call.operands)
            given = [Given(tree, operand) for operand, tree in zip(probes[0].operands, trees, strict=False)]
            own = self._own_recipe(site, call)
            self._built[key] = self._live.build(call.name, given, shape, own, may_grow=may_grow)
        if not any(x.unknown for x in probes):
            table = self._built[key]
            expected = _values(probes, shape) if varies else fitted(probes[0].value, table.results.shape)
            self.promises.append(Promise((site.place, str(call)), table, expected))
        return self._built[key], varies

    def _frozen(self, site: CallSite, node: Node, *, first_only: bool = False) -> Node:
        probes = self._record_frozen(site, node)
        if site.spread == ONE and not first_only:
            return self._stored(site, as_cells(probes[0].value), varies=False)
        return self._stored(site, _values(probes, site.spread), varies=site.spread != ONE)

    def _stored(self, site: CallSite, values: Cells, *, varies: bool) -> Node:
        cells = values.ravel().tolist()
        if len(cells) == 1 and len(str(Constant(cells[0]))) <= LONGEST_STRING:
            return parenthesised(Constant(0.0 if cells[0] is None else cells[0]))
        key = values.shape, str(cells)
        if key not in self._built:
            table = self._workings.table(values.shape)
            results = table.values("frozen", [None if isinstance(x, CellError) else x for x in cells])
            codes = list(map(outcome_of, cells))
            outcomes = table.values("outcome", codes) if any(code != SOUND for code in codes) else None
            self._built[key] = Answered(results, outcomes)
        return self._lookups.formula(site, self._built[key], varies)

    def _explanation(self, site: CallSite, why: Call, explained: Call) -> Node:
        """PM_WHY keeps pmxl's sentence until an input changes. Then a plainer one follows the live table."""
        (said,) = self._probed(site, why)
        table, _ = self._table_for(site, explained)
        self._conversion.live.add(why.name)
        results, outcomes = (Reference.to(area or table.results) for area in table)
        plain = (
            f'IF(MAX({outcomes})>{SOUND},"An input is missing or not allowed, or needs the pmxl add-in.",'
            f'IF(COUNTIF({results},"{RUN_TO_FAILURE}"),"Run to failure: no interval saves money.","OK"))'
        )
        if not said.unknown:
            sentence = self._stored(site, cells_of([[first_cell(said.value)]]), varies=False)
            plain = f"IF({self._watch.changed(said.reads)}>0,{plain},{sentence})"
        cell = self._workings.table(ONE).filled("why", plain)
        return self._lookups.formula(site, Answered(cell, outcomes=None), varies=False)


def _explained_call(node: Call) -> Call | None:
    """For PM_WHY about a function that has a native form: the call that it asks about."""
    if node.name == "PM_WHY" and node.operands and isinstance(node.operands[0], Constant):
        name = str(node.operands[0].value).strip(" =()").upper()
        return Call(name, name, node.operands[1:]) if name in RECIPES else None
    return None


def _values(probes: list[Probe], shape: tuple[int, int]) -> Cells:
    return cells_of([[first_cell(x.value) for x in probes]]).reshape(shape)
