"""Makes the shared copy of a workbook."""

import math
from collections.abc import Set
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from pmxl.books.sharing.hidden_sheets import HiddenSheets
from pmxl.books.sharing.live import SOUND
from pmxl.books.sharing.notices import Frozen, post_notices
from pmxl.books.sharing.rewriter import EXCEPTIONS, LIVES_ONLY, CallKey, Conversion, Promise, Rewriter
from pmxl.books.sharing.sites import MENTIONS_PMXL, CallSite, sites_in
from pmxl.books.sharing.tracing import Influence, Trace
from pmxl.books.sharing.watching import Watch
from pmxl.errors import InputError
from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.calculation import Calculation, Problem
from pmxl.hosts.headless.recalculation import calculate, save, without_garbage_collection
from pmxl.hosts.headless.values import Uncalculable, fitted
from pmxl.xlsx.arrays_on_opening import calculate_arrays_on_opening
from pmxl.xlsx.formulas import StoredFormula
from pmxl.xlsx.links import unlink_addin
from pmxl.xlsx.package import MAIN, detach
from pmxl.xlsx.workbook import DefinedName, Workbook, sheet_names

_AGREEMENT = 1e-6  # the share by which a native formula may differ from pmxl
_ROUNDING_AT_ZERO = 1e-13
_WORKINGS = "pmxl workings"
_Values = dict[str, dict[int, dict[int, Cell]]]  # by sheet, column and row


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

    @property
    def frozen_by_exception(self) -> list[Entry]:
        """The calls that would follow their inputs in most workbooks, and do not in this one."""
        return [entry for entry in self.frozen if entry.reason in EXCEPTIONS]


def is_shared_copy(content: bytes) -> bool:
    return _WORKINGS in sheet_names(content)


class _Draft(NamedTuple):
    calculation: Calculation
    conversions: dict[CallSite, Conversion]
    promises: list[Promise]


@without_garbage_collection()
def share(content: bytes, trace: Trace | None = None) -> Shared:
    """A call on which the copy disagrees with pmxl is frozen instead.

    Whoever has just calculated `content` can hand over its `trace`, which is used up.
    """
    distrusted: set[CallKey] = set()
    while True:
        try:
            draft = _draft(trace.book if trace else Workbook(content), trace, distrusted)
        except RecursionError:
            raise InputError("A formula with a pmxl call is nested too deeply to be shared.") from None
        broken = {promise.key for promise in draft.promises if not _is_kept(promise, draft.calculation)}
        if broken <= distrusted:
            break
        trace, distrusted = None, distrusted | broken
    saved = save(draft.calculation)
    live, frozen = [], []
    for site, conversion in draft.conversions.items():
        live += [Entry(site.place, function) for function in sorted(conversion.live)]
        frozen += [Entry(site.place, function, reason) for function, reason in conversion.frozen.items()]
    problems = [problem for problem in saved.problems if not problem.place.sheet.startswith(_WORKINGS)]
    return Shared(saved.book, live, frozen, problems)


def _draft(book: Workbook, trace: Trace | None, distrusted: Set[CallKey]) -> _Draft:
    sites = sites_in(book)
    if not sites:
        _remove_addin_traces(book)
        return _Draft(calculate(book, Calculation), {}, [])
    trace = trace or calculate(book, Trace)
    before = _values_of(book)
    workings = HiddenSheets(book, _WORKINGS)
    watch = Watch(trace, workings)
    rewriter = Rewriter(trace, workings, watch, distrusted)
    conversions = {part: conversion for site in sites for part, conversion in rewriter.rewrite(site)}
    _mark_frozen(trace, watch, {site: each for site, each in conversions.items() if each.frozen})
    calculate_arrays_on_opening(book, _WORKINGS)
    book.forget_calculation_order()
    book.section("calcPr").attrib.pop("calcMode", "")  # in manual mode, no result or note would follow
    _remove_addin_traces(book)

    # Only the new formulas need calculating, as long as each gives what its cells held before.
    untouched = set() if any(site.name for site in sites) else trace.reads.keys() - trace.problems.keys()
    calculation = calculate(book, partial(Calculation, known=untouched | watch.known))
    if untouched and not _gives_old_values(calculation, untouched, before):
        calculation = calculate(book, Calculation)
    return _Draft(calculation, conversions, rewriter.promises)


def _values_of(book: Workbook) -> _Values:
    return {
        name: {number: dict(column) for number, column in sheet.columns.items()}
        for name, sheet in book.sheets.items()
    }


def _gives_old_values(calculation: Calculation, untouched: Set[StoredFormula], before: _Values) -> bool:
    """Whether every rewritten formula gives what its cells held before."""
    for name, columns in before.items():
        sheet = calculation.book.sheets[name]
        for formula in set(sheet.formulas.values()) - untouched:
            if formula in calculation.problems or formula.spills:
                return False
            for row, column in formula.area.positions():
                old = columns.get(column, {}).get(row)
                if old is not None and not _is_close(old, sheet.value(row, column)):
                    return False
    return True


def _remove_addin_traces(book: Workbook) -> None:
    """Once no formula calls the add-in, Excel must have nothing to look for."""
    for table in book.tables.values():
        # Excel would put these formulas back into each new row.
        for formula in list(table.root.iter(MAIN + "calculatedColumnFormula", MAIN + "totalsRowFormula")):
            if MENTIONS_PMXL.search(formula.text or ""):
                if formula.tag == MAIN + "totalsRowFormula" and (column := formula.getparent()) is not None:
                    column.attrib.pop("totalsRowFunction", "")
                detach(formula)
    unlink_addin(book)
    book.read_names()


def _mark_frozen(trace: Trace, watch: Watch, conversions: dict[CallSite, Conversion]) -> None:
    """A frozen value is also out of date when one that it was calculated from is."""
    if not conversions:
        return
    marks: dict[StoredFormula | DefinedName, CallSite] = {}
    for site in conversions:
        marks |= {site.name: site} if site.name else dict.fromkeys(site.formulas, site)
    influence = Influence(trace, marks)
    changes = {site: watch.changed(conversion.inputs_of_frozen) for site, conversion in conversions.items()}
    frozen = {}
    for site, conversion in conversions.items():
        upstream = {site, *influence.on(conversion.inputs_of_frozen)}
        any_change = watch.total(sorted({changes[other] for other in upstream}))
        follows_costs = set(conversion.frozen.values()) == {LIVES_ONLY}
        frozen[site] = Frozen(", ".join(conversion.frozen), any_change, follows_costs)
    post_notices(trace, watch, frozen, influence)


def _is_kept(promise: Promise, calculation: Calculation) -> bool:
    table = promise.table
    try:
        results = calculation.block(table.results).cells
        codes = calculation.block(table.outcomes).cells if table.outcomes else float(SOUND)
    except Uncalculable:
        return False
    return all(map(_agrees, promise.expected.flat, results.flat, fitted(codes, results.shape).flat))


def _agrees(expected: Cell, result: Cell, outcome: Cell) -> bool:
    if isinstance(expected, CellError):
        return outcome != SOUND
    return outcome == SOUND and _is_close(expected, result)


def _is_close(expected: Cell, result: Cell) -> bool:
    if isinstance(expected, float) and isinstance(result, float):
        return math.isclose(expected, result, rel_tol=_AGREEMENT, abs_tol=_ROUNDING_AT_ZERO)
    return expected == result
