"""Tables: one header row, no merged cells, and a defined name for each column."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from xlsxwriter.utility import quote_sheetname, xl_col_to_name

from pmxl.books.kit import style
from pmxl.books.kit.book import THIS_ROW, Area, Book, Page, height_of, lines_of
from pmxl.books.kit.formulas import Value, worded
from pmxl.books.kit.rules import Rule

OVERFLOW = "run past the end of their table. Insert rows in it, and paste again."  # after "The lives"
_WIDEST_PAGE = 240  # characters, beyond which the print is too small to read


@dataclass(frozen=True)
class Column:
    """Give one of `each`, `array` and `values`. With `rule`, the values are the user's to change."""

    name: str  # the defined name, or "" for none
    header: str  # may hold names in braces: "Age ({time_unit})"
    shown: str = style.FIGURE
    width: float = 13
    each: str = ""  # a formula for every row. [name] is that column's cell in this row, [#] the row's number
    array: str = ""  # one array formula for the whole column: the way to call pmxl
    values: Sequence[Value] = ()
    rule: Rule | None = None
    wrap: bool = False
    shrink: bool = False  # for words from a formula: their row would not grow to wrap them

    @property
    def holds_words(self) -> bool:
        return self.shown in (style.TEXT, style.WORDS)


def _unit_beneath(column: Column) -> str:
    """Above figures the unit takes a line of its own, which keeps narrow headers apart."""
    if column.holds_words:
        return column.header
    return re.sub(r" (?=\(|\{per_period)", "\n", column.header, count=1)


class PageTable:
    """Written at the sheet's current row. Without `rows`, it is as long as its columns' values."""

    def __init__(self, sheet: Page, columns: Sequence[Column], rows: int = 0, *, ruled: bool = True) -> None:
        rows = rows or max(len(column.values) for column in columns)
        self.sheet, self.columns = sheet, columns
        self.header, self.last = sheet.row, sheet.row + rows
        self._ruled = style.RULED if ruled else {}
        self._letters = {column.name: xl_col_to_name(n) for n, column in enumerate(columns)}
        headers = [_unit_beneath(column) for column in columns]
        for position, (column, header) in enumerate(zip(columns, headers, strict=True)):
            side = style.LEFT if column.holds_words else {**style.RIGHT, "indent": 1}
            parted = style.PARTED if position else {}
            sheet.write(self.header, position, worded(header), style.HEADER, side, parted)
            self._fill(position, column)
        # A unit in braces is as long as the user makes it.
        headers = [re.sub(r"\{.*?\}", "x" * 8, header) for header in headers]
        lines = max(lines_of(header, width - 2) for header, width in zip(headers, sheet.widths, strict=False))
        sheet.height(self.header, height_of(lines) + 3)
        sheet.row = self.last + 1

    @property
    def rows(self) -> range:
        """Those of the sheet that lie beneath the header."""
        return range(self.header + 1, self.last + 1)

    def row_height(self, points: float) -> None:
        for row in self.rows:
            self.sheet.height(row, points)

    def beneath(self, columns: Sequence[Column], rows: int = 0) -> None:
        """A further table on the same sheet."""
        self.sheet.gap()
        PageTable(self.sheet, columns, rows)

    def _in_cells(self, template: str, row: str) -> str:
        """`template` with its [columns] turned into cells of the row with this number."""
        template = template.replace("[#]", f"(ROW()-ROW($A${self.header + 1}))")
        return re.sub(r"\[(\w+)\]", lambda found: f"${self._letters[found[1]]}{row}", template)

    def spread(self, formula: str, first: str, last: str) -> Area:
        """One array formula over the columns `first` to `last`, for a call with several results."""
        names = [column.name for column in self.columns]
        area = self.header + 1, names.index(first), self.last, names.index(last)
        self.sheet.write_array(area, formula, self._ruled)
        return area

    def highlight(self, condition: str, look: style.Style) -> None:
        """Restyle the rows for which a formula in [columns] is TRUE."""
        body = self.header + 1, 0, self.last, len(self.columns) - 1
        self.sheet.highlight(body, self._in_cells(condition, str(self.header + 2)), look)

    def _fill(self, position: int, column: Column) -> None:
        area = (self.header + 1, position, self.last, position)
        looks = (
            style.INPUT if column.rule else self._ruled,
            style.in_table(column.shown),
            style.WRAP if column.wrap else {},
            {"shrink": True} if column.shrink else {},
        )
        if column.array:
            self.sheet.write_array(area, column.array, *looks)
        elif column.each:
            self.sheet.fill_down(area, self._in_cells(column.each, THIS_ROW), self.sheet.book.format(*looks))
        else:
            cell_format, values = self.sheet.book.format(*looks), iter(column.values)
            for row in self.rows:
                self.sheet.put(row, position, next(values, None), cell_format)
        if column.rule:
            self.sheet.validate(area, column.rule)
        if column.name:
            self.sheet.define(column.name, area)


class EntryTable(PageTable):
    """The columns carry the input style, not their cells, so empty rows are neither stored nor printed.

    Each name runs from the header to a row past the last. Rows inserted, moved or deleted at either
    end of the user's data then stay inside it.
    """

    def __init__(self, sheet: Page, columns: Sequence[Column], rows: int, *, from_top: bool) -> None:
        self._first = 0 if from_top else sheet.row
        super().__init__(sheet, columns, rows)

    def _fill(self, position: int, column: Column) -> None:
        cell_format = self.sheet.book.format(style.INPUT, style.in_table(column.shown))
        self.sheet.xlsx.set_column(position, position, column.width, cell_format)
        for row, value in enumerate(column.values, self.header + 1):
            if value is not None:
                self.sheet.put(row, position, value, cell_format)
        if column.rule:
            self.sheet.validate((self.header + 1, position, self.last, position), column.rule)
        self.sheet.define(column.name, (self._first, position, self.last, position))
        self.sheet.book.typed[column.name] = [*[None] * (self.header + 1 - self._first), *column.values]

    def overflows(self, name: str) -> str:
        """A formula that is TRUE when the column holds numbers past the end of its name."""
        letter = self._letters[name]
        return f"COUNT({quote_sheetname(self.sheet.name)}!${letter}:${letter})>COUNT({name})"


def _own_sheet(book: Book, name: str, title: str, intro: Value, columns: Sequence[Column], tab: str) -> Page:
    widths = [column.width for column in columns]
    sheet = Page(book, name, worded(title), intro, widths, landscape=sum(widths) > 115, tab=tab)
    sheet.xlsx.fit_to_pages(math.ceil(sum(widths) / _WIDEST_PAGE), 0)
    sheet.freeze_header()
    return sheet


def table_sheet(
    book: Book,
    name: str,
    title: str,
    intro: Value,
    columns: Sequence[Column],
    rows: int = 0,
    *,
    printed: int = 0,
) -> PageTable:
    """A calculated table on its own sheet. A formula that shows nothing still prints, hence `printed`."""
    sheet = _own_sheet(book, name, title, intro, columns, style.RULE)
    table = PageTable(sheet, columns, rows, ruled=not printed)
    if printed:
        sheet.xlsx.print_area(0, 0, table.header + min(printed, len(table.rows)), len(columns) - 1)
    return table


def scratch_table(book: Book, name: str, intro: str, columns: Sequence[Column], rows: int = 0) -> PageTable:
    """A table of workings on a hidden sheet of its own."""
    sheet = Page(book, name, name, intro, [column.width for column in columns], hidden=True)
    sheet.freeze_header()
    return PageTable(sheet, columns, rows, ruled=False)


def entry_sheet(
    book: Book,
    name: str,
    title: str,
    intro: Value,
    columns: Sequence[Column],
    rows: int,
    *,
    from_top: bool = False,
) -> EntryTable:
    """A table that the user pastes into. Its names include the header, which pmxl's functions skip.

    Where pmxl reads a header, keep the unit out of it: a new unit would make a shared copy stale.

    `from_top` starts them in row 1, so that the row in one of pmxl's messages is the sheet's row. The
    first column then holds the title and suits only labels, and `entries.entered` does not apply.
    """
    sheet = _own_sheet(book, name, title, intro, columns, style.YELLOW)
    return EntryTable(sheet, columns, rows + 1, from_top=from_top)
