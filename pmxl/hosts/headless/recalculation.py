"""Gives a workbook fresh saved values."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeVar

from pmxl.functions import CATALOGUE
from pmxl.hosts.headless.calculation import Calculation, Problem
from pmxl.hosts.headless.charts import refresh_charts
from pmxl.hosts.headless.values import NA
from pmxl.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area
from pmxl.xlsx.formulas import StoredFormula
from pmxl.xlsx.links import unlink_addin
from pmxl.xlsx.syntax import Call, Node, walk
from pmxl.xlsx.workbook import Workbook

C = TypeVar("C", bound=Calculation)
_SPILL_PASSES = 8  # each settles one more dynamic array of a chain in which each reads the one before
_NEWEST_ENGINE = 191029  # the calcId of Excel 2019 and later. Excel recalculates a file with a lower one.


@dataclass(frozen=True)
class Recalculated:
    """The saved workbook, its number of formulas, those that have no value, and whether any needs pmxl."""

    book: bytes
    formulas: int
    problems: list[Problem]
    calls_pmxl: bool


@contextmanager
def without_garbage_collection() -> Iterator[None]:
    """A workbook is millions of objects that all stay in use. Searching them takes a quarter of the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@without_garbage_collection()
def recalculate(content: bytes, *, keep_on_opening: bool = False) -> Recalculated:
    """With `keep_on_opening` the copy asks for no calculation, which would lose the values without pmxl."""
    book = Workbook(content)
    unlink_addin(book)
    if keep_on_opening:
        _mark_as_calculated(book)
    return save(calculate(book, Calculation))


def _mark_as_calculated(book: Workbook) -> None:
    settings = book.section("calcPr")
    settings.set("calcId", str(_NEWEST_ENGINE))
    for request in ("fullCalcOnLoad", "forceFullCalc", "calcCompleted"):
        settings.attrib.pop(request, "")
    for sheet in book.sheets.values():
        for position, formula in sheet.formulas.items():
            # This asks for a cell to be calculated always. Other formulas, such as TODAY(), may need it.
            flags = sheet.cell(*position)[0].attrib
            if "ca" in flags and _calls_pmxl(formula.tree):
                del flags["ca"]
                flags.pop("aca", "")


def _calls_pmxl(tree: Node) -> bool:
    return any(isinstance(node, Call) and node.name in CATALOGUE for node in walk(tree))


def save(calculation: Calculation) -> Recalculated:
    """A formula that could not be calculated is saved as #N/A, so that its old value cannot pass for new."""
    book = calculation.book
    for formula in calculation.formulas:
        sheet, has_no_value = book.sheets[formula.area.sheet], formula in calculation.problems
        for row, column in formula.area.positions():
            sheet.write_result(row, column, NA if has_no_value else sheet.value(row, column))
    refresh_charts(calculation)
    if calculation.problems:
        book.section("calcPr").set("fullCalcOnLoad", "1")
    problems = [calculation.problems[f] for f in calculation.formulas if f in calculation.problems]
    trees = {id(holder.tree): holder.tree for holder in calculation.formulas}
    calls_pmxl = any(map(_calls_pmxl, [*trees.values(), *(name.tree for name in book.names.values())]))
    return Recalculated(book.to_bytes(), len(calculation.formulas), problems, calls_pmxl)


def calculate(book: Workbook, kind: Callable[[Workbook], C]) -> C:
    """Calculate until each dynamic array covers just its result, since other formulas may read its cells."""
    refusals: dict[StoredFormula, str] = {}
    for passes in range(_SPILL_PASSES + 1):
        calculation = kind(book).refusing(refusals).run()
        resized = {f: shape for f, shape in calculation.spill_shapes.items() if shape != f.area.shape}
        if not resized:
            break
        for formula, shape in resized.items():
            if passes >= _SPILL_PASSES - 1:
                refusals |= dict.fromkeys(calculation.spill_shapes, "the size of its result does not settle")
            elif not _spill(book, formula, formula.area.resized(*shape)):
                refusals[formula] = "other cells are in the way of its result"
    return calculation


def _spill(book: Workbook, formula: StoredFormula, area: Area) -> bool:
    sheet = book.sheets[area.sheet]
    before, after = set(formula.area.positions()), set(area.positions())
    others = (other.area for other in sheet.formulas.values() if other is not formula)
    if (
        area.bottom > LAST_ROW
        or area.right > LAST_COLUMN
        or any(map(area.overlap, others))
        or any(sheet.value(*position) is not None for position in after - before)
    ):
        return False
    for position in before ^ after:
        sheet.write_constant(*position, None)
    sheet.cell(area.top, area.left)[0].set("ref", area.name)
    formula.area = area
    return True
