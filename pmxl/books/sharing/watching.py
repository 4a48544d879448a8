"""Native formulas that notice when the inputs of a frozen value have changed.

A hidden sheet keeps a copy of each input range and compares it cell by cell. A checksum would be smaller,
but some edits would cancel out in it.
"""

from collections.abc import Iterable
from datetime import datetime

import numpy as np

from pmxl.books.sharing.hidden_sheets import HiddenSheets, fixed
from pmxl.books.sharing.tracing import Source, Trace
from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.scope import Arrays, Scope
from pmxl.hosts.headless.values import Cells, as_cells
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.formulas import StoredFormula
from pmxl.xlsx.syntax import Array, Constant, Name, Unary, walk
from pmxl.xlsx.workbook import DefinedName

# Another program calculates a formula's last digits differently, and may save typed numbers to 15 digits.
_TYPED_TOLERANCE, _CALCULATED_TOLERANCE = "1E-13", "1E-6"
_TERMS_IN_A_SUM = 100
_SLOW_TO_COMPARE = 20_000  # cells


class Watch:
    """Writes each source's comparison once, however many frozen values read it."""

    def __init__(self, trace: Trace, workings: HiddenSheets) -> None:
        self._trace, self._workings = trace, workings
        self._checks: dict[Source, list[str]] = {}
        self._spills = [formula for formula in trace.reads if formula.spills]
        self.known: set[StoredFormula] = set()  # the comparisons that have their result already

    @property
    def sources(self) -> set[Source]:
        return set(self._checks)

    def changed(self, sources: Iterable[Source]) -> str:
        """The address of a cell that is 0 until one of the sources changes."""
        sources = self._with_what_spills(set(sources))
        areas = [source for source in sources if isinstance(source, Area)]
        names = [source for source in sources if isinstance(source, DefinedName)]
        names.sort(key=lambda name: (name.name, name.sheet or ""))
        watched: list[Area | DefinedName] = [*_merged(areas), *names]
        for source in watched:
            if source not in self._checks:
                self._checks[source] = self._area(source) if isinstance(source, Area) else self._name(source)
        checks = [check for source in watched for check in self._checks[source]]
        return self.total([*checks, self._days_gone()] if "today" in sources else checks)

    def _days_gone(self) -> str:
        today = (datetime.now() - self._trace.book.epoch).days
        return fixed(self._workings.table((1, 1)).filled("days gone", f"ABS(TODAY()-{today})"))

    def total(self, cells: list[str]) -> str:
        """The address of a cell that sums these."""
        if len(cells) > _TERMS_IN_A_SUM:
            starts = range(0, len(cells), _TERMS_IN_A_SUM)
            return self.total([self.total(cells[start : start + _TERMS_IN_A_SUM]) for start in starts])
        if len(cells) == 1:
            return cells[0]
        return fixed(self._workings.table((1, 1)).filled("changes", "+".join(cells) or "0"))

    def _with_what_spills(self, sources: set[Source]) -> set[Source]:
        """A dynamic array can grow past the cells that were read, so its own inputs are watched too."""
        for formula in reversed(self._spills):
            if any(isinstance(source, Area) and source.overlap(formula.area) for source in sources):
                sources |= self._trace.reads[formula]
        return sources

    def _area(self, area: Area) -> list[str]:
        cells = self._trace.block(area).cells
        filled = np.argwhere(np.not_equal(cells, None))  # type: ignore[call-overload]
        rows, columns = (filled.max(axis=0) + 1).tolist() if len(filled) else (1, 1)
        used = area.resized(rows, columns)
        others = [f"COUNTA({fixed(area)})-COUNTA({fixed(used)})"] if used != area else []
        for table in self._trace.book.tables.values():
            if table.area.overlap(area) and area.bottom >= table.area.bottom - table.totals_rows:
                rows_of_data = table.area.shape[0] - table.header_rows - table.totals_rows
                others.append(f"ABS(ROWS({table.name}[])-{rows_of_data})")
        is_typed = not self._trace.is_calculated(used)
        tolerance = _TYPED_TOLERANCE if is_typed else _CALCULATED_TOLERANCE
        check = self._comparison(str(area), fixed(used), cells[:rows, :columns], tolerance, others)
        if is_typed and used.size > _SLOW_TO_COMPARE:  # they were just copied, so none has changed
            sheet = self._trace.book.sheets[check.sheet]
            sheet.columns[check.left][check.top] = 0.0
            self.known.add(sheet.formulas[check.top, check.left])
        return [fixed(check)]

    def _name(self, name: DefinedName) -> list[str]:
        """A name that is defined as a constant is an input without a cell."""
        if not all(isinstance(node, Constant | Array | Unary) for node in walk(name.tree)):
            return []
        here = Area.of_cell(next(iter(self._trace.book.sheets)), 1, 1)
        cells = as_cells(Scope(self._trace, here, (1, 1), Arrays.ENTERED).data(name.tree))
        reference = str(Name(name.sheet, name.name))
        return [fixed(self._comparison(name.name, reference, cells, _TYPED_TOLERANCE, []))]

    def _comparison(self, label: str, now: str, cells: Cells, tolerance: str, others: list[str]) -> Area:
        """Keep a copy of `cells`. The result is a cell that counts where `now` differs, plus `others`."""
        table = self._workings.table(cells.shape)
        then = fixed(table.values(label, list(map(_as_kept, cells.ravel().tolist()))))
        # Only a number sorts before empty text. IronCalc does not run ISNUMBER or ISERROR over a range.
        close = f'({now}<"")*(ABS({now}-{then})<={tolerance}*ABS({then}))'
        same = f'IFERROR(IF({then}<"",{close},1*EXACT({now},{then})),1*({then}="error"))'
        sizes = f"IFERROR(ABS(ROWS({now})*COLUMNS({now})-{cells.size}),0)"
        changes = "+".join([f"SUM(1*({same}=0))", sizes, *others])
        return table.array("changes", f"IFERROR({changes},1)", (1, 1))


def _as_kept(cell: Cell) -> Cell:
    """No hidden cell may hold an error, and some programs read stored empty text as a blank."""
    if isinstance(cell, CellError):
        return "error"
    return None if cell == "" else cell


def _columns_of(area: Area) -> tuple[str, int, int]:
    return area.sheet, area.left, area.right


def _merged(areas: Iterable[Area]) -> list[Area]:
    """A filled column of formulas reads a column of cells, one at a time."""
    merged: list[Area] = []
    for area in sorted(areas, key=lambda area: (_columns_of(area), area.top)):
        if merged and _columns_of(merged[-1]) == _columns_of(area) and area.top <= merged[-1].bottom + 1:
            merged[-1] = merged[-1].span(area)
        else:
            merged.append(area)
    return merged
