"""A workbook under construction, and the plain sheet that the rest of the kit writes on."""

import io
import math
import textwrap
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

import xlsxwriter
from xlsxwriter.utility import quote_sheetname, xl_range_abs, xl_rowcol_to_cell

from pmxl.books.kit import style
from pmxl.books.kit.formulas import Formula, Value
from pmxl.books.kit.rules import Rule
from pmxl.books.kit.style import Style
from pmxl.books.sharing.copy import share
from pmxl.books.sharing.tracing import Trace
from pmxl.hosts.headless.calculation import Calculation
from pmxl.hosts.headless.recalculation import calculate, save, without_garbage_collection
from pmxl.xlsx.arrays_on_opening import calculate_arrays_on_opening
from pmxl.xlsx.workbook import Workbook

Area = tuple[int, int, int, int]  # first row, first column, last row, last column, counted from 0

_LINE, _ROW = 13.5, 18  # points that a line of text needs, and a row of one line
_CREATED = datetime(2026, 1, 1)  # fixed, so that a rebuild gives the same bytes
_A4 = 9
THIS_ROW = "\0"  # stands for the row's number in a formula that is filled down


class Book:
    """Sheets appear in the order in which they are made. Formulas reach other sheets by defined name.

    A name that begins with an underscore is hidden, and no release promises to keep it.
    """

    def __init__(self, title: str) -> None:
        self.title = title
        self._file = io.BytesIO()
        font = {"font_name": style.FONT, "font_size": 11}
        options = {"in_memory": True, "use_future_functions": True, "default_format_properties": font}
        self.xlsx = xlsxwriter.Workbook(self._file, options)
        self.xlsx.set_properties({"title": title, "author": "pmxl", "created": _CREATED})
        self.xlsx.set_size(1800, 1100)
        self.places: dict[str, str] = {}
        self.typed: dict[str, Sequence[Value]] = {}  # what each input holds, cell by cell
        self.in_arrays: dict[str, int] = {}  # the names on array formulas, and their numbers of rows
        self._copies: Any = None
        self.finishing: list[Callable[[], None]] = []  # steps that wait until every name is defined
        self._formats: dict[frozenset[tuple[str, object]], Any] = {}

    def format(self, *styles: Style) -> Any:
        """The XlsxWriter format of these styles, of which later ones win."""
        merged = {key: value for one in (style.BASE, *styles) for key, value in one.items()}
        key = frozenset(merged.items())
        if key not in self._formats:
            self._formats[key] = self.xlsx.add_format(merged)
        return self._formats[key]

    def define(self, name: str, place: str) -> None:
        """Name a `place` such as `Inputs!$B$5`."""
        if name in self.places:
            raise ValueError(f"The name {name} is defined twice.")
        self.places[name] = place
        self.xlsx.define_name(name, f"={place}")

    def drawn_from(self, name: str) -> str:
        """The cells that a chart reads for a name.

        On opening, LibreOffice calculates array formulas and keeps the saved values of all others. Without
        pmxl, a chart of an array would go flat beside sound figures, so it reads a copy in plain formulas.
        """
        if name not in self.in_arrays:
            return self.places[name]
        if self._copies is None:
            self._copies = self.xlsx.add_worksheet("Drawn")
            self._copies.hide()
        column, rows = list(self.in_arrays).index(name), self.in_arrays[name]
        for row in range(rows):
            self._copies.write_formula(row, column, f"=INDEX({name},ROW())" if rows > 1 else f"={name}")
        return f"Drawn!{xl_range_abs(0, column, rows - 1, column)}"

    @without_garbage_collection()
    def calculated(self) -> bytes:
        """The finished file, each formula saved with the value that it gives."""
        return self._saved(calculate(self._finished(), Calculation))

    @without_garbage_collection()
    def with_shared_copy(self) -> tuple[bytes, bytes]:
        """The same and its shared copy, from one calculation."""
        trace = calculate(self._finished(), Trace)
        own = self._saved(trace)
        return own, share(own, trace).book

    def uncalculated(self) -> bytes:
        """The file as XlsxWriter writes it, which is all that a workbook without formulas needs."""
        for step in self.finishing:
            step()
        self.xlsx.close()
        for sheet in self.xlsx.worksheets():
            sheet.table.clear()  # XlsxWriter's own copy of every cell
        return self._file.getvalue()

    def _finished(self) -> Workbook:
        package = Workbook(self.uncalculated())
        for name in package.names.values():
            if name.name.startswith("_") and name.name in self.places:
                name.element.set("hidden", "1")
        calculate_arrays_on_opening(package, "Arrays")
        return package

    def _saved(self, calculation: Calculation) -> bytes:
        result = save(calculation)
        if result.problems:
            raise RuntimeError(f"{self.title} did not calculate: {result.problems}")
        return result.book


class Page:
    """A title in A1, a line of explanation in A2, and then whatever is written at `row`, downwards.

    A `hidden` sheet is for scratch work. It gets no print area, with which LibreOffice would print it.
    """

    def __init__(
        self,
        book: Book,
        name: str,
        title: Value,
        intro: Value,
        widths: Sequence[float],
        *,
        landscape: bool = False,
        tab: str = style.RULE,
        hidden: bool = False,
    ) -> None:
        self.book, self.name, self.widths, self.hidden = book, name, widths, hidden
        self.xlsx = book.xlsx.add_worksheet(name)
        self._breaks: list[int] = []
        self._array_cells: set[tuple[int, int]] = set()
        self.xlsx.hide_gridlines(2)
        self.xlsx.set_tab_color(tab)
        for column, width in enumerate(widths):
            self.xlsx.set_column(column, column, width)
        if hidden:
            self.xlsx.hide()
        else:
            self._set_up_page(landscape)
        self.write(0, 0, title, style.TITLE)
        self.height(0, 32)
        self.row = 1
        self.note(intro)

    def _set_up_page(self, landscape: bool) -> None:
        self.xlsx.set_paper(_A4)
        if landscape:
            self.xlsx.set_landscape()
        self.xlsx.fit_to_pages(1, 0)
        self.xlsx.center_horizontally()
        self.xlsx.set_margins(left=0.55, right=0.55, top=0.55, bottom=0.7)
        self.xlsx.set_footer(f"&L&8{self.book.title}: &A&R&8Page &P of &N")

    @property
    def last_column(self) -> int:
        return len(self.widths) - 1

    def write(self, row: int, column: int, value: Value, *styles: Style) -> None:
        self.put(row, column, value, self.book.format(*styles) if styles else None)

    def put(self, row: int, column: int, value: Value, cell_format: Any) -> None:
        """Only a `Formula` is calculated, so a user's text stays text however it begins."""
        if isinstance(value, Formula):
            self.xlsx.write_formula(row, column, f"={value.text}", cell_format)
        elif value is None or value == "":
            self.xlsx.write_blank(row, column, None, cell_format)
        elif isinstance(value, str):
            self.xlsx.write_string(row, column, value, cell_format)
        else:
            self.xlsx.write_number(row, column, value, cell_format)

    def fill_down(self, area: Area, formula: str, cell_format: Any) -> None:
        """One formula in every row of a column, each with its own number for `THIS_ROW`."""
        top, column, bottom, _ = area
        # XlsxWriter searches every formula for newer functions, which would take half the time of a large
        # template. So it gets the two ends, and the other rows are copies of what it made of the first.
        for row in top, bottom:
            self.xlsx.write_formula(row, column, f"={formula}", cell_format)
        first = self.xlsx.table[top][column]
        for row in range(top, bottom + 1):
            own = first.formula.replace(THIS_ROW, str(row + 1))
            self.xlsx.table[row][column] = first._replace(formula=own)

    def write_array(self, area: Area, formula: str, *styles: Style) -> None:
        """One array formula over `area`, given without its braces and equals sign."""
        self.xlsx.write_array_formula(*area, f"{{={formula}}}", self.book.format(*styles))
        self._array_cells.update((row, area[1]) for row in range(area[0], area[2] + 1))

    def span(self, row: int, first: int, last: int, value: Value, *styles: Style) -> None:
        """One value across several columns. For prose only: tables have no merged cells."""
        if last > first:
            self.xlsx.merge_range(row, first, row, last, "", self.book.format(*styles))
        self.write(row, first, value, *styles)

    def height(self, row: int, points: float) -> None:
        # The row's own format keeps a column's input style from showing above its table.
        self.xlsx.set_row(row, points, self.book.format())

    def end_row(self, points: float) -> None:
        """Give the current row its height, and go on to the next."""
        self.height(self.row, points)
        self.row += 1

    def define(self, name: str, area: Area) -> None:
        single = area[:2] == area[2:]
        cells = xl_rowcol_to_cell(*area[:2], row_abs=True, col_abs=True) if single else xl_range_abs(*area)
        self.book.define(name, f"{quote_sheetname(self.name)}!{cells}")
        if area[:2] in self._array_cells:
            self.book.in_arrays[name] = area[2] - area[0] + 1

    def define_cell(self, name: str, row: int, column: int) -> None:
        self.define(name, (row, column, row, column))

    def validate(self, area: Area, rule: Rule) -> None:
        """Stop the user from typing what `rule` refuses."""
        options = rule.options()
        if options["validate"] == "custom":
            options["value"] = f"={rule.holds(xl_rowcol_to_cell(*area[:2]))}"
        self.xlsx.data_validation(*area, options)

    def highlight(self, area: Area, condition: str, look: Style) -> None:
        """Restyle cells while a formula, written for the area's first cell, is TRUE."""
        rule = {"type": "formula", "criteria": f"={condition}", "format": self.book.xlsx.add_format(look)}
        self.xlsx.conditional_format(*area, rule)

    def highlight_row(self, condition: str, look: Style = style.ALERT) -> None:
        """The same for the row that is written next."""
        self.highlight((self.row, 0, self.row, self.last_column), condition, look)

    def gap(self, points: float = 9) -> None:
        """An empty row of this height."""
        self.end_row(points)

    def freeze_header(self) -> None:
        """Leave a gap, and keep the row after it in view, and at the top of every printed page."""
        self.gap(6)
        self.xlsx.freeze_panes(self.row + 1, 0)
        if not self.hidden:
            self.xlsx.repeat_rows(self.row)

    def new_page(self) -> None:
        """In print, what follows begins a page."""
        self._breaks.append(self.row)
        self.xlsx.set_h_pagebreaks(self._breaks)

    def heading(self, words: Value, *styles: Style) -> None:
        self.gap()
        for column in range(len(self.widths)):
            self.write(self.row, column, None if column else words, style.HEADING, *styles)
        self.end_row(21)

    def paragraph(self, words: Value, *styles: Style, lines: int = 1) -> None:
        """Prose across the page. A formula's length is unknown, so `lines` keeps room for it."""
        self.span(self.row, 0, self.last_column, words, style.PROSE, *styles)
        self.end_row(height_of(max(lines, lines_of(words, sum(self.widths)))))

    def note(self, words: Value, lines: int = 1) -> None:
        self.paragraph(words, style.NOTE, lines=lines)

    def bullets(self, heading: str, points: Sequence[str]) -> None:
        self.heading(heading)
        for point in points:
            self.paragraph(f"• {point}")


def lines_of(words: Value, width: float) -> int:
    """Rows do not grow by themselves around merged cells or saved formulas, so the lines are counted."""
    if not isinstance(words, str):
        return 1
    letters = math.floor(1.2 * width) - 1  # widths are in digits of 11 points, and prose is narrower
    return sum(len(textwrap.wrap(line, letters)) or 1 for line in words.split("\n"))


def height_of(lines: int) -> float:
    """In points, of a row with this many lines of text."""
    return _ROW + _LINE * (lines - 1)
