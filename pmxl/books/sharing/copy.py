"""Makes the shared copy of a workbook."""

import math
from collections.abc import Set
from dataclasses import dataclass

from pmxl.books.sharing.addin_traces import remove_addin_traces
from pmxl.books.sharing.hidden_sheets import HiddenSheets
from pmxl.books.sharing.notices import Frozen, post_notices
from pmxl.books.sharing.rewriter import LIVES_ONLY, CallKey, Conversion, Promise, Rewriter
from pmxl.books.sharing.sites import CallSite, sites_in
from pmxl.books.sharing.tracing import Influence, Trace
from pmxl.books.sharing.watching import Watch
from pmxl.errors import InputError
from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.calculation import Calculation, Problem
from pmxl.hosts.headless.recalculation import calculate, save, without_garbage_collection
from pmxl.hosts.headless.values import Uncalculable, fitted
from pmxl.xlsx.arrays_on_opening import calculate_arrays_on_opening
from pmxl.xlsx.formulas import StoredFormula
from pmxl.xlsx.workbook import DefinedName, Workbook

_AGREEMENT = 1e-6
_WORKINGS = "pmxl workings"


@dataclass(frozen=True)
class Entry:
    """A function at one place. `reason` says why it was frozen."""

    place: str
    function: str
    reason: str | None = None

    def __str__(self) -> str:
        return f"{self.place}: {self.function}" + (f" ({self.reason})" if self.reason else "")


@dataclass(frozen=True)
class Shared:
    """The copy, what became of each call, and the formulas that could not be calculated."""

    book: bytes
    live: list[Entry]
    frozen: list[Entry]
    problems: list[Problem]


@without_garbage_collection()
def share(content: bytes) -> Shared:
    """The copy is calculated afresh. A call on which it disagrees with pmxl is frozen instead."""
    distrusted: set[CallKey] = set()
    while True:
        try:
            draft, outcomes, promises = _draft(content, distrusted)
        except RecursionError:
            raise InputError("A formula with a pmxl call is nested too deeply to be shared.") from None
        calculation = calculate(draft, Calculation)
        broken = {promise.key for promise in promises if not _is_kept(promise, calculation)}
        if broken <= distrusted:
            break
        distrusted |= broken
    saved = save(calculation)
    live = [Entry(site.place, name) for site, x in outcomes.items() for name in sorted(x.live)]
    frozen = [Entry(site.place, *pair) for site, x in outcomes.items() for pair in x.frozen.items()]
    problems = [problem for problem in saved.problems if not problem.place.sheet.startswith(_WORKINGS)]
    return Shared(saved.book, live, frozen, problems)


def _draft(
    content: bytes, distrusted: Set[CallKey]
) -> tuple[Workbook, dict[CallSite, Conversion], list[Promise]]:
    book = Workbook(content)
    sites = sites_in(book)
    outcomes: dict[CallSite, Conversion] = {}
    promises: list[Promise] = []
    if sites:
        trace = calculate(book, Trace)
        workings = HiddenSheets(book, _WORKINGS)
        watch = Watch(trace, workings)
        rewriter = Rewriter(trace, workings, watch, distrusted)
        outcomes = {part: outcome for site in sites for part, outcome in rewriter.rewrite(site)}
        promises = rewriter.promises
        _mark_frozen(trace, watch, {site: outcome for site, outcome in outcomes.items() if outcome.frozen})
        calculate_arrays_on_opening(book, _WORKINGS)
        book.forget_calculation_order()
        book.section("calcPr").attrib.pop("calcMode", "")  # in manual mode, no result or note would follow
    remove_addin_traces(book)
    book.read_names()
    return book, outcomes, promises


def _mark_frozen(trace: Trace, watch: Watch, outcomes: dict[CallSite, Conversion]) -> None:
    """A frozen value is also out of date when one that it was calculated from is."""
    if not outcomes:
        return
    marks: dict[StoredFormula | DefinedName, CallSite] = {f: site for site in outcomes for f in site.formulas}
    marks |= {site.name: site for site in outcomes if site.name}
    influence = Influence(trace, marks)
    own = {site: watch.changed(outcome.inputs_of_frozen) for site, outcome in outcomes.items()}
    frozen = {}
    for site, outcome in outcomes.items():
        upstream = sorted({own[site], *(own[other] for other in influence.on(outcome.inputs_of_frozen))})
        follows_costs = set(outcome.frozen.values()) == {LIVES_ONLY}
        frozen[site] = Frozen(", ".join(outcome.frozen), watch.total(upstream), follows_costs)
    post_notices(trace, watch, frozen, influence)


def _is_kept(promise: Promise, calculation: Calculation) -> bool:
    try:
        results, outcomes = (calculation.block(area or promise.table.results).cells for area in promise.table)
    except Uncalculable:
        return False
    triples = zip(promise.expected.flat, results.flat, fitted(outcomes, results.shape).flat, strict=True)
    return all(_agrees(expected, result, outcome) for expected, result, outcome in triples)


def _agrees(expected: Cell, result: Cell, outcome: Cell) -> bool:
    if isinstance(expected, CellError) or outcome != 1:
        return isinstance(expected, CellError) and outcome != 1
    if isinstance(expected, float) and isinstance(result, float):
        return math.isclose(expected, result, rel_tol=_AGREEMENT, abs_tol=1e-13)
    return expected == result
