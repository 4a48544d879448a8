"""The sheets on which a paper's figures stand, printed beside calculated."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Area, Book, Page
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.formulas import NO_PMXL, Formula, Value, when
from pmxl.books.kit.table import Column, PageTable

# Its name or "", its label, what the paper prints, and a formula or a number that is taken over.
Figure = tuple[str, str, float | None, str | float]


class WorkedSheet(Page):
    """A paper's inputs, figures and tables, each under its heading."""

    def write_array(self, area: Area, formula: str, *styles: style.Style) -> None:
        """Without the add-in, LibreOffice drops the saved values of array formulas, so these say why."""
        super().write_array(area, when(NO_PMXL, '"needs pmxl"', formula), *styles)

    def table(self, heading: str, *columns: Column, names: Sequence[str] = (), named: int = 1) -> None:
        """`names` are for the single cells of the column at the position `named`, counted from 0."""
        self.heading(heading)
        for row, name in zip(PageTable(self, columns).rows, names, strict=False):
            if name:
                self.define_cell(name, row, named)

    def given(self, heading: str, prefix: str, **inputs: tuple[str, float]) -> None:
        """The paper's inputs, each as its label and value, and named `prefix_key`."""
        labels, values = zip(*inputs.values(), strict=True)
        self.table(
            heading,
            Column("", "Quantity", style.WORDS, values=labels),
            Column("", "Value", style.GENERAL, values=values),
            names=[f"{prefix}_{key}" for key in inputs],
        )

    def figures(self, heading: str, *figures: Figure) -> None:
        names, labels, printed, results = zip(*figures, strict=True)
        calculated = [Formula(result) if isinstance(result, str) else result for result in results]
        self.table(
            heading,
            Column("", "Quantity", style.WORDS, values=labels),
            Column("", "Printed", style.GENERAL, values=printed),
            Column("", "Calculated", style.PRECISE, values=calculated),
            names=names,
            named=2,
        )


def compared(
    name: str, header: str, shown: str, printed: Sequence[Value], call: str, printed_name: str = ""
) -> list[Column]:
    """A column as the paper prints it, beside the column `name` with the results of pmxl's `call`."""
    return [
        Column(printed_name, f"{header},\nprinted", shown, values=printed),
        Column(name, f"{header},\ncalculated", shown, array=call),
    ]


def reliability_chart(figure: str, description: str, prefix: str, hours: float) -> Chart:
    """Of the columns `prefix_times`, `prefix_maintained` and `prefix_reliability`, up to so many hours."""
    return Chart(
        f"{figure}: chance of no failure",
        description,
        Axis("Time in service (h)", options={"min": 0, "max": hours}),
        chart.share_axis("Reliability"),
        (
            Series("With maintenance", f"{prefix}_times", f"{prefix}_maintained", chart.SOLID),
            Series("Without", f"{prefix}_times", f"{prefix}_reliability", chart.DOTTED),
        ),
    )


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


def keep_names(book: Book, *examples: Callable[[WorkedSheet], None]) -> None:
    """Release 1.0 had these examples in a template, whose defined names stay, with their formulas."""
    sheet = _NamedCells(book)
    for example in examples:
        example(sheet)
