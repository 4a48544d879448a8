"""Excel 97–2003 workbooks, through xlrd, which tells an error cell from a blank."""

import io
from functools import partial
from typing import Any

import xlrd

from pmxl.records.tables.formats.grid import (
    PASSWORD,
    UNSAVED_FORMULA,
    FileSheet,
    Grid,
    UnreadableFile,
    check_extent,
    grid_of,
    hours_text,
    spelled_truth,
)


def sheets_of(content: bytes) -> list[FileSheet]:
    try:
        book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),  # it would print its remarks among the results
            formatting_info=True,
            ragged_rows=True,
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise UnreadableFile(PASSWORD) from error
        raise
    return [
        FileSheet(sheet.name, sheet.visibility != 0, partial(_read, book, sheet)) for sheet in book.sheets()
    ]


def _read(book: Any, sheet: Any) -> Grid:
    check_extent(sheet.nrows, sheet.ncols)
    grid = grid_of([_value(book, cell) for cell in row] for row in sheet.get_rows())
    grid.fill_merged((left, top, below - 1) for top, below, left, _ in sheet.merged_cells)
    grid.hidden_rows = [index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden]
    grid.date_system = "1904" if book.datemode else "1900"
    return grid


def _value(book: Any, cell: Any) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, UNSAVED_FORMULA)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return spelled_truth(bool(cell.value))
    if cell.ctype != xlrd.XL_CELL_DATE:
        return cell.value
    number_format = book.format_map[book.xf_list[cell.xf_index].format_key].format_str.lower()
    if number_format.startswith("[h"):
        return hours_text(cell.value * 24)
    try:
        return xlrd.xldate_as_datetime(cell.value, book.datemode)
    except (OverflowError, ValueError):
        return cell.value
