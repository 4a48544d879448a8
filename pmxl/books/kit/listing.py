"""Long lists of plain values.

The workbook is built, calculated and shared with only their headers. The rows go into its XML last,
as a stream, so that a million of them cost seconds and little memory.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
from numpy.typing import NDArray
from xlsxwriter.utility import xl_col_to_name

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.table import Column, table_sheet

Values = Sequence[Any] | NDArray[Any]

ROWS_PER_SHEET = 1_000_000  # a round number under Excel's limit
_CHUNK = 10_000
_LONGEST_TEXT = 32_767
_FIRST_DATE = np.datetime64("1900-03-01")  # Excel's calendar is wrong before it
_DAY_ZERO = np.datetime64("1899-12-30")
# What XML cannot hold, and an underscore that Excel would read as the start of such an escape.
_TO_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@dataclass(frozen=True)
class Listing:
    """Columns of one length, holding text, numbers or numpy dates. None, NaN and NaT are blank."""

    name: str
    title: str
    intro: str
    columns: Mapping[str, Values]
    shown: Mapping[str, str] = field(default_factory=dict)  # number formats, by header
    printed: int | None = None  # rows, if not all
    hidden: bool = False


@dataclass(frozen=True)
class Reserved:
    """A sheet that waits for its rows."""

    part: str
    first_row: int  # as Excel numbers it
    columns: Sequence[Values]


def reserve(book: Book, listing: Listing) -> list[Reserved]:
    """Add the listing's sheet, and further ones where its rows need them."""
    length = len(next(iter(listing.columns.values())))
    columns = [
        _column(header, values, listing.shown.get(header)) for header, values in listing.columns.items()
    ]
    intro = listing.intro if length else f"{listing.intro} There are none."
    reserved = []
    for page, start in enumerate(range(0, max(length, 1), ROWS_PER_SHEET), 1):
        name = listing.name if page == 1 else f"{listing.name} {page}"
        title = listing.title if page == 1 else f"{listing.title}, continued"
        table = table_sheet(book, name, title, intro, columns)
        sheet, rows = table.sheet.xlsx, min(ROWS_PER_SHEET, length - start)
        for position, column in enumerate(columns):
            sheet.set_column(position, position, column.width, book.format(style.in_table(column.shown)))
        if listing.printed:
            sheet.print_area(0, 0, table.header + min(listing.printed, rows), len(columns) - 1)
        if listing.hidden:
            sheet.hide()
        if rows:
            sheet.autofilter(table.header, 0, table.header + rows, len(columns) - 1)
        values = [column[start : start + rows] for column in listing.columns.values()]
        reserved.append(Reserved(f"xl/worksheets/sheet{sheet.index + 1}.xml", table.header + 2, values))
    return reserved


def _column(header: str, values: Values, shown: str | None) -> Column:
    header = header.replace("{", "(").replace("}", ")")  # braces would make it a formula
    if shown:
        return Column("", header, shown, 14)
    if _are_dates(values):
        dates = np.asarray(values)
        timed = (dates != dates.astype("datetime64[D]"))[~np.isnat(dates)].any()
        return Column("", header, "yyyy\\-mm\\-dd hh:mm" if timed else "yyyy\\-mm\\-dd", 18)
    texts = {value for value in values if isinstance(value, str)} if not _are_numbers(values) else set()
    if texts:
        return Column("", header, style.WORDS, min(max(18, *(len(text) + 2 for text in texts)), 120))
    return Column("", header, style.GENERAL, 18)


def _are_dates(values: Values) -> bool:
    return isinstance(values, np.ndarray) and values.dtype.kind == "M"


def _are_numbers(values: Values) -> bool:
    return isinstance(values, np.ndarray) and values.dtype.kind in "fiu"


def with_rows(books: Sequence[bytes], reserved: Sequence[Reserved]) -> list[bytes]:
    """Copies of one workbook, each with the rows in its reserved sheets."""
    outputs = [io.BytesIO() for _ in books]
    waiting = {sheet.part for sheet in reserved}
    with ExitStack() as files:
        sources = [files.enter_context(zipfile.ZipFile(io.BytesIO(book))) for book in books]
        targets = [
            files.enter_context(zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=2))
            for output in outputs
        ]
        for source, target in zip(sources, targets, strict=True):
            for member in source.infolist():
                if member.filename not in waiting:
                    target.writestr(member, source.read(member))
        for sheet in reserved:
            with ExitStack() as parts:
                streams = [parts.enter_context(target.open(sheet.part, "w")) for target in targets]
                for piece in _sheet_xml(sources[0].read(sheet.part).decode(), sheet):
                    for stream in streams:
                        stream.write(piece)
    return [output.getvalue() for output in outputs]


def _sheet_xml(empty: str, sheet: Reserved) -> Iterator[bytes]:
    head, end, tail = empty.partition("</sheetData>")
    length = len(sheet.columns[0])
    corner = f"{xl_col_to_name(len(sheet.columns) - 1)}{sheet.first_row + length - 1}"
    yield re.sub(r'<dimension ref="[^"]*"', f'<dimension ref="A1:{corner}"', head, count=1).encode()
    spans = re.findall(r'<col min="(\d+)" max="(\d+)"[^>]* style="(\d+)"', head)
    styles = [look for first, last, look in spans for _ in range(int(first), int(last) + 1)]
    for start in range(0, length, _CHUNK):
        rows = range(sheet.first_row + start, sheet.first_row + min(start + _CHUNK, length))
        cells = [
            _cells(values[start : start + _CHUNK], xl_col_to_name(position), look, rows)
            for position, (values, look) in enumerate(zip(sheet.columns, styles, strict=True))
        ]
        lines = (f'<row r="{row}">{"".join(line)}</row>' for row, *line in zip(rows, *cells, strict=True))
        yield "".join(lines).encode()
    yield (end + tail).encode()


def _cells(values: Values, letter: str, look: str, rows: range) -> list[str]:
    contents = map(_content, _plain(values))
    return [
        f'<c r="{letter}{row}" s="{look}"{content}</c>' if content else ""
        for row, content in zip(rows, contents, strict=True)
    ]


def _plain(values: Values) -> Sequence[Any]:
    if not isinstance(values, np.ndarray):
        return values
    plain = values
    if _are_dates(values):
        plain = ((values - _DAY_ZERO) / np.timedelta64(1, "D")).astype(object)
        early = values < _FIRST_DATE
        plain[early] = np.datetime_as_string(values[early], "D")
    return list(plain.tolist())


def _content(value: Any) -> str:
    if isinstance(value, str):
        return _text(value)
    return f"><v>{value}</v>" if value is not None and math.isfinite(value) else ""


@lru_cache(maxsize=4096)
def _text(text: str) -> str:
    safe = _TO_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text[:_LONGEST_TEXT])
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(safe)}</t></is>' if text else ""
