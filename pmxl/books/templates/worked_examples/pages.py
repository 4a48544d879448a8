"""The sheets on which a paper's figures stand, printed beside calculated."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from pmxl.books.kit import style
from pmxl.books.kit.book import Area, Book, Page
from pmxl.books.kit.formulas import NO_PMXL, Formula, Value, when
from pmxl.books.kit.table import Column, PageTable

# name, label, printed, calculated
Figure = tuple[str, str, float | None, Value]


class WorkedSheet(Page):
    """Without the add-in, LibreOffice drops the saved values of array formulas, so these say why."""

    def write_array(self, area: Area, formula: str, *styles: style.Style) -> None:
        super().write_array(area, when(NO_PMXL, '"needs pmxl"', formula), *styles)


class _NamedCells(WorkedSheet):
    """Holds back what is written, and keeps only the cells that get a name that a release promises."""

    def __init__(self, book: Book) -> None:
        self._held: dict[tuple[int, int], Callable[[], None]] = {}
        intro = "Cells that formulas may refer to by name. For their text, run: pmxl new worked-examples"
        super().__init__(book, "Kept names", "Kept names", intro, (14,) * 7, hidden=True)
        for write in self._held.values():
            write()

    def put(self, row: int, column: int, value: Value, cell_format: Any) -> None:
        self._held[row, column] = partial(super().put, row, column, value, cell_format)

    def write_array(self, area: Area, formula: str, *styles: style.Style) -> None:
        self._held[area[:2]] = partial(super().write_array, area, formula, *styles)

    def define(self, name: str, area: Area) -> None:
        if name.startswith("_"):
            return
        for row in range(area[0], area[2] + 1):
            if write := self._held.pop((row, area[1]), None):
                write()
        super().define(name, area)


def keep_names(book: Book, *examples: Callable[[Page], None]) -> None:
    """Release 1.0 had these examples in a template, whose defined names stay, with their formulas."""
    sheet = _NamedCells(book)
    for example in examples:
        example(sheet)


def figures(sheet: Page, heading: str, rows: Sequence[Figure], second: str = "Calculated") -> None:
    """A table of single figures. The column of printed ones is left out where the paper has none."""
    names, labels, printed, calculated = zip(*rows, strict=True)
    sheet.heading(heading)
    columns = [Column("", "Quantity", style.WORDS, values=labels)]
    if any(printed):
        columns.append(Column("", "Printed", style.GENERAL, values=printed))
    shown = style.PRECISE if any(isinstance(value, Formula) for value in calculated) else style.GENERAL
    table = PageTable(sheet, [*columns, Column("", second, shown, values=calculated)], len(rows))
    for row, name in enumerate(names, table.header + 1):
        if name:
            sheet.define(name, (row, len(columns), row, len(columns)))


def given(sheet: Page, heading: str, prefix: str, **values: tuple[str, float]) -> None:
    """The paper's inputs, each as (label, value) and named `prefix_key`."""
    rows = [(f"{prefix}_{name}", label, None, value) for name, (label, value) in values.items()]
    figures(sheet, heading, rows, "Value")
