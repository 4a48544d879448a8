"""A paper's figures, printed beside calculated."""

from collections.abc import Sequence

from pmxl.books.kit import style
from pmxl.books.kit.book import Area, Page
from pmxl.books.kit.formulas import NO_PMXL, Formula, Value, when
from pmxl.books.kit.table import Column, PageTable

STANDS_ALONE = "This sheet stands alone: your own inputs do not change it."

# name, label, printed, calculated
Figure = tuple[str, str, float | None, Value]


class WorkedSheet(Page):
    """Without the add-in, LibreOffice drops the saved values of array formulas, so these say why."""

    def write_array(self, area: Area, formula: str, *styles: style.Style) -> None:
        super().write_array(area, when(NO_PMXL, '"needs pmxl"', formula), *styles)


def figures(sheet: Page, heading: str, rows: Sequence[Figure], second: str = "Calculated") -> None:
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
