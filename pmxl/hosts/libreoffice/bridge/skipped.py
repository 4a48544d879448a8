"""Which zeros among a call's arguments are really skipped arguments.

Calc hands Basic the same 0 for F(a;;c) as for F(a;0;c), and does not say which cell is calling. For
`location` the two mean different things. So we look for the formulas that could have made the call.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from typing import Any, NamedTuple

from .formulas import WrittenCall, calls_in

_FORMULA = 16  # com.sun.star.sheet.CellFlags
_CIRCULAR = 522  # the error that a cell shows when it is read while it is being calculated
_MOST_TWINS = 30  # each may be calculated inside the one before
_MANY_CALLS = 100  # of one function: fewer are quick enough to look for afresh each time
_PAUSE_SECONDS = 0.5  # calls that follow sooner are one recalculation
_SPOT_CHECKS = 3  # formulas that are read again, to see that none was edited

UNSURE = (
    "LibreOffice passes a skipped argument as 0, and pmxl cannot tell which this formula has. "
    'Write "" in place of each skipped argument, or put the 0 in a cell and refer to that.'
)


class Site(NamedTuple):
    """Where a call is written."""

    call: WrittenCall
    formula: str
    document: Any
    place: tuple[int, int, int] | None  # sheet, column and row; None in a defined name

    def cell(self) -> Any:
        sheet, column, row = self.place or (0, 0, 0)
        return self.document.getSheets().getByIndex(sheet).getCellByPosition(column, row)

    def is_unchanged(self) -> bool:
        return bool(self.place and self.cell().getFormula() == self.formula)

    def is_in_the_formula_of(self, other: Site) -> bool:
        return (self.formula, self.document, self.place) == (other.formula, other.document, other.place)


class SkippedArguments:
    """Finds the formulas that could have made a call. Twins differ only in 0 against skipped."""

    def __init__(self) -> None:
        self._sites: dict[tuple[str, int], list[Site]] = {}  # by function and number of arguments
        self._layout: list[str] = []  # which cells held formulas when those were read
        self._last_use = 0.0
        self._reading: list[tuple[list[Any], Site]] = []  # a call's arguments, and the twin that it reads

    def among(
        self, doubtful: frozenset[int], name: str, arguments: list[Any], documents: list[Any]
    ) -> frozenset[int] | None:
        """The doubtful positions that the calling formula skips, or None if there is no telling."""
        sites = self._sites_of(name, arguments, documents)
        if len({site.call.skipped & doubtful for site in sites}) > 1:
            sites = self._being_calculated(sites, arguments)
        readings = {site.call.skipped & doubtful for site in sites}
        return readings.pop() if len(readings) == 1 else None

    def end_of_call(self) -> None:
        self._last_use = time.monotonic()

    def _sites_of(self, name: str, arguments: list[Any], documents: list[Any]) -> list[Site]:
        """Reading every formula for each of many calls would take n² steps, so a run of calls shares one
        reading, for as long as the same cells hold formulas and those that it finds are unchanged.
        """
        key = name, len(arguments)
        areas = [(document, sheet.queryContentCells(_FORMULA)) for document, sheet in _sheets(documents)]
        layout = [document.RuntimeUID + area.getRangeAddressesAsString() for document, area in areas]
        known = self._sites.get(key, [])
        in_a_run = time.monotonic() - self._last_use < _PAUSE_SECONDS
        if in_a_run and layout == self._layout and len(known) >= _MANY_CALLS:
            sites = [site for site in known if site.call.could_give(arguments)]
            if sites and all(site.is_unchanged() for site in sites[:_SPOT_CHECKS]):
                return sites
        if layout != self._layout or not in_a_run:
            self._sites, self._layout = {}, layout
        self._sites[key] = [
            Site(call, formula, document, place)
            for formula, document, place in (*_in_cells(areas, name), *_in_names(documents))
            for call in calls_in(formula)
            if (call.name, call.size) == key
        ]
        return [site for site in self._sites[key] if site.call.could_give(arguments)]

    def _being_calculated(self, twins: list[Site], arguments: list[Any]) -> list[Site]:
        """Of formulas that differ only in 0 against skipped, the caller is the one that reads as circular.

        Reading a twin that is out of date calculates it, which leads back here. That inner call comes
        from the twin being read, provided that no other cell has started since the first.
        """
        if len(twins) > _MOST_TWINS or any(
            not site.place or site.document.IsIterationEnabled for site in twins
        ):
            return twins
        outer = [site for given, site in self._reading if given == arguments]
        running = [site for site in twins if site not in outer and self._is_running(site, arguments)]
        if outer and len({(site.document.RuntimeUID, site.place) for site in running}) == 1:
            return [site for site in twins if site.is_in_the_formula_of(outer[-1])]
        return running + outer

    def _is_running(self, site: Site, arguments: list[Any]) -> bool:
        self._reading.append((arguments, site))
        try:
            return bool(site.cell().getError() == _CIRCULAR)
        finally:
            self._reading.pop()


def _sheets(documents: list[Any]) -> Iterator[tuple[Any, Any]]:
    return ((document, sheet) for document in documents for sheet in document.getSheets())


def _in_cells(areas: list[tuple[Any, Any]], name: str) -> Iterator[tuple[str, Any, tuple[int, int, int]]]:
    for document, area in areas:
        for block in area:
            at = block.getRangeAddress()
            for row, formulas in enumerate(block.getFormulaArray(), at.StartRow):
                for column, formula in enumerate(formulas, at.StartColumn):
                    if name in formula.upper():
                        place = at.Sheet, column, row
                        if not formula.startswith("{") or _starts_array(block, column, row):
                            yield formula, document, place


def _starts_array(block: Any, column: int, row: int) -> bool:
    """Every cell of an array formula shows its text, but only the first calculates it."""
    sheet = block.getSpreadsheet()
    cursor = sheet.createCursorByRange(sheet.getCellByPosition(column, row))
    cursor.collapseToCurrentArray()
    at = cursor.getRangeAddress()
    return bool(at.StartColumn == column and at.StartRow == row)


def _in_names(documents: list[Any]) -> Iterator[tuple[str, Any, None]]:
    for document, owner in (*((document, document) for document in documents), *_sheets(documents)):
        for name in owner.NamedRanges.getElementNames():
            yield owner.NamedRanges.getByName(name).getContent(), document, None
