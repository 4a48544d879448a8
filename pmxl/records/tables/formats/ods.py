"""OpenDocument spreadsheets. Calamine would give a blank for an error cell, so the XML is read here."""

import re
import zipfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial
from itertools import repeat

from lxml import etree

from pmxl.records.tables.formats.grid import UNSAVED_FORMULA, FileSheet, Grid, check_extent, grid_of

CONTENT = "content.xml"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_STYLE = "{urn:oasis:names:tc:opendocument:xmlns:style:1.0}"
_DURATION = re.compile(r"PT(\d+)H(\d+)M([\d.]+)S")


def sheets_of(archive: zipfile.ZipFile) -> list[FileSheet]:
    sheets: list[FileSheet] = []
    hiding_styles: set[str | None] = set()
    date_system = "1900"
    for event, element in _elements(archive, "table", "table-row", "table-properties", "null-date"):
        if element.get(f"{_TABLE}display") == "false":
            hiding_styles.update(style.get(f"{_STYLE}name") for style in element.iterancestors("{*}style"))
        elif element.get(f"{_TABLE}date-value", "").startswith("1904"):
            date_system = "1904"
        elif (event, element.tag) == ("start", f"{_TABLE}table"):
            hidden = element.get(f"{_TABLE}style-name") in hiding_styles
            load = partial(_read, archive, len(sheets), date_system)
            sheets.append(FileSheet(element.get(f"{_TABLE}name", ""), hidden, load))
    return sheets


def _elements(archive: zipfile.ZipFile, *names: str) -> Iterator[tuple[str, etree._Element]]:
    """The starts and ends of these elements. A row is forgotten once it has been seen."""
    tags = [f"{{*}}{name}" for name in names]
    with archive.open(CONTENT) as xml:
        for event, element in etree.iterparse(xml, ("start", "end"), tag=tags, resolve_entities=False):
            yield event, element
            if (event, element.tag) == ("end", f"{_TABLE}table-row"):
                element.clear()


def _read(archive: zipfile.ZipFile, position: int, date_system: str) -> Grid:
    hidden_rows: list[int] = []
    merged: list[tuple[int, int, int]] = []
    grid = grid_of(_rows(archive, position, hidden_rows, merged))
    grid.fill_merged(merged)
    grid.hidden_rows, grid.date_system = hidden_rows, date_system
    return grid


def _rows(
    archive: zipfile.ZipFile, position: int, hidden_rows: list[int], merged: list[tuple[int, int, int]]
) -> Iterator[list[object]]:
    """Empty rows and cells are repeated to the edge of the sheet, so they count only before a full one."""
    sheet = -1
    given = reached = 0  # the rows that have been yielded, and those that have been passed
    for event, element in _elements(archive, "table", "table-row"):
        if (event, element.tag) == ("start", f"{_TABLE}table"):
            sheet += 1
        if sheet > position:
            return
        if sheet < position or (event, element.tag) != ("end", f"{_TABLE}table-row"):
            continue
        above, reached = reached, reached + _repeats(element, "rows")
        cells, spans = _cells(element)
        merged.extend((column, above, above + span - 1) for column, span in spans.items())
        if cells:
            check_extent(reached, len(cells))
            if element.get(f"{_TABLE}visibility", "visible") != "visible":
                hidden_rows.extend(range(above + 1, reached + 1))
            yield from repeat([], above - given)
            yield from repeat(cells, reached - above)
            given = reached


def _repeats(element: etree._Element, of: str) -> int:
    return max(1, int(element.get(f"{_TABLE}number-{of}-repeated", "1")))


def _cells(row: etree._Element) -> tuple[list[object], dict[int, int]]:
    """The values, and by column the number of rows that a merged one spans."""
    cells: list[object] = []
    spans = {}
    reached = 0
    for cell in row.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
        before, reached = reached, reached + _repeats(cell, "columns")
        if (value := _value(cell)) != "":
            check_extent(1, reached)
            cells += [""] * (before - len(cells)) + [value] * (reached - before)
            if span := cell.get(f"{_TABLE}number-rows-spanned"):
                spans[before] = int(span)
    return cells, spans


def _value(cell: etree._Element) -> object:
    kind = cell.get(f"{_OFFICE}value-type")
    if kind == "date":
        return datetime.fromisoformat(cell.get(f"{_OFFICE}date-value", ""))
    if kind == "boolean":
        return cell.get(f"{_OFFICE}boolean-value", "").upper()
    if kind == "time" and (duration := _DURATION.fullmatch(cell.get(f"{_OFFICE}time-value", ""))):
        hours, minutes, seconds = map(float, duration.groups())
        return timedelta(hours=hours, minutes=minutes, seconds=seconds)
    for space in cell.iter(f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        space.text = " "
    paragraphs = cell.findall(f"{_TEXT}p")
    text = " ".join("".join(map(str, paragraph.itertext())) for paragraph in paragraphs)
    if kind in ("float", "percentage", "currency") and not text.startswith(("#N", "#D", "#V", "#R", "Err:")):
        return float(cell.get(f"{_OFFICE}value", ""))
    if kind is None and not paragraphs and cell.get(f"{_TABLE}formula"):
        return UNSAVED_FORMULA
    return text or cell.get(f"{_OFFICE}string-value", "")
