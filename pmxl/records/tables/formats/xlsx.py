"""Excel workbooks, through calamine.

Calamine gives a blank for an error cell and for a formula without a value, and a blank status or date
has a meaning. It also ends the process when it cannot allocate a sheet's extent. So each sheet's XML
is looked over first.
"""

import io
import os
import posixpath
import re
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from pathlib import Path

from lxml import etree
from openpyxl.utils.cell import column_index_from_string
from python_calamine import CalamineWorkbook

from pmxl import limits
from pmxl.records.tables.formats.grid import (
    UNSAVED_FORMULA,
    FileSheet,
    Grid,
    UnreadableFile,
    check_extent,
    grid_of,
    spelled_truth,
)

WORKBOOK = "xl/workbook.xml"
_TRUE = ("1", "true")
_HEAD_BYTES = 4096  # enough for the first tag of a part
_FILLED_CELL = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>""")
_ROW = re.compile(rb"""<(?:\w+:)?row\s(?=[^<>]*\br=["'](\d+))([^<>]*)>""")
_HIDDEN = re.compile(rb"""\bhidden=["'](?:1|true)""")
_ERROR_TYPE = re.compile(rb"""\st=["']e["'](?=[^<>]*>)""")
_FORMULA_CELL = re.compile(
    rb"<(?P<ns>\w+:|)c(?P<attributes>\s[^<>]*|)>\s*<(?P=ns)f\b(?:[^<>]*/>|[^<>]*>[^<]*</(?P=ns)f>)\s*"
    rb"(?:<(?P=ns)v\s*/>|<(?P=ns)v>(?P<value>[^<]*)</(?P=ns)v>)?\s*</(?P=ns)c>"
)
_TYPE = re.compile(rb"""\st=["'](\w+)["']""")
_STRING_COUNT = re.compile(rb"""\suniqueCount\s*=\s*["']\+?(\d+)""")


def sheets_of(content: bytes, archive: zipfile.ZipFile) -> list[FileSheet]:
    parser = etree.XMLParser(resolve_entities=False)
    book = etree.fromstring(archive.read(WORKBOOK), parser)
    links = etree.fromstring(archive.read("xl/_rels/workbook.xml.rels"), parser)
    members = {name.lower(): name for name in archive.namelist()}
    _check_string_count(archive, members.get("xl/sharedstrings.xml"))
    targets = {link.get("Id"): link.get("Target", "") for link in links.iterfind("{*}Relationship")}
    sheets = []
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.items() if str(key).endswith("}id"))
        path = posixpath.normpath(posixpath.join("/xl", targets[str(link)])).lower()
        if "/chartsheets/" not in path:
            name = sheet.get("name", "")
            member = members[path.lstrip("/").replace("xl/xl/", "xl/")]
            load = partial(_read, content, archive, book, name, member)
            sheets.append(FileSheet(name, sheet.get("state", "visible") != "visible", load))
    return sheets


def _check_string_count(archive: zipfile.ZipFile, member: str | None) -> None:
    if member:
        with archive.open(member) as strings:
            claimed = _STRING_COUNT.search(strings.read(_HEAD_BYTES))
        if claimed and int(claimed[1]) > limits.TABLE_CELLS:
            raise UnreadableFile(f"claims to hold more than the limit of {limits.TABLE_CELLS:,} cells.")


def _read(content: bytes, archive: zipfile.ZipFile, book: etree._Element, name: str, member: str) -> Grid:
    xml = archive.read(member)
    hidden_rows = _survey(xml)
    marked = _mark_missing_values(xml, _flag(book, "calcPr", "fullCalcOnLoad"))
    if marked != xml:
        content = _replacing(archive, member, marked)
    del xml, marked
    with _panics_unprinted():
        sheet = CalamineWorkbook.from_filelike(io.BytesIO(content)).get_sheet_by_name(name)
        # Calamine pads a sheet with the empty rows above it, but not with the columns to its left.
        margin: list[object] = [""] * (sheet.start[1] if sheet.start else 0)
        grid = grid_of(
            [*margin, *map(spelled_truth, row)] for row in (sheet.iter_rows() if sheet.start else [])
        )
        grid.fill_merged((left, top, bottom) for (top, left), (bottom, _) in sheet.merged_cell_ranges or [])
    grid.hidden_rows = hidden_rows
    grid.date_system = "1904" if _flag(book, "workbookPr", "date1904") else "1900"
    return grid


@contextmanager
def _panics_unprinted() -> Iterator[None]:
    """Before it raises, Rust prints its panic straight to file descriptor 2, past `sys.stderr`."""
    with ExitStack() as undo:
        with suppress(OSError), Path(os.devnull).open("wb") as nowhere:  # a process may have no console
            saved = os.dup(2)
            undo.callback(os.close, saved)
            undo.callback(os.dup2, saved, 2)
            os.dup2(nowhere.fileno(), 2)
        yield


def _flag(book: etree._Element, element: str, attribute: str) -> bool:
    return any(found.get(attribute) in _TRUE for found in book.iterfind(f"{{*}}{element}"))


def _survey(xml: bytes) -> list[int]:
    """Refuse an extent past the limit, and give the hidden rows."""
    letters, last_row = {b"A"}, 0
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        last_row = max(last_row, int(cell[2]))
    check_extent(last_row, max(column_index_from_string(column.decode()) for column in letters))
    hidden = []
    for row in _ROW.finditer(xml):
        check_extent(int(row[1]), 1)
        if _HIDDEN.search(row[2]):
            hidden.append(int(row[1]))
    return hidden


def _mark_missing_values(xml: bytes, calculate_on_load: bool) -> bytes:
    """Turn error cells and formulas without a value into text that says so."""
    xml = _ERROR_TYPE.sub(b' t="str"', xml)
    if not re.search(rb"[<:]f[\s>/]", xml):
        return xml
    # Some libraries save 0 for every formula, and ask the spreadsheet program to calculate.
    all_unsaved = calculate_on_load and all(
        cell["value"] in (None, b"", b"0") for cell in _FORMULA_CELL.finditer(xml)
    )

    def marked(cell: re.Match[bytes]) -> bytes:
        saved_as_text = _TYPE.findall(cell["attributes"]) == [b"str"]
        if saved_as_text or (cell["value"] and not all_unsaved):
            return cell[0]
        ns, attributes = cell["ns"], _TYPE.sub(b"", cell["attributes"])
        return b'<%sc%s t="str"><%sv>%s</%sv></%sc>' % (ns, attributes, ns, UNSAVED_FORMULA.encode(), ns, ns)

    return _FORMULA_CELL.sub(marked, xml)


def _replacing(archive: zipfile.ZipFile, member: str, xml: bytes) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, xml if name == member else archive.read(name))
    return content.getvalue()
