"""Rows written in each format, by other programs' libraries, and the reader run on them."""

import io
from collections import Counter
from datetime import datetime

import numpy as np
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from pmxl.records.lives.reader import read_life_table
from pmxl.records.logs.history import HistoryOptions, history_of
from pmxl.records.logs.reader import SecondFile, read_log
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.reader import read_table


def xlsx(sheets, *, mac=False, edit=None):
    content = io.BytesIO()
    options = {"date_1904": mac, "default_date_format": "yyyy-mm-dd", "strings_to_formulas": False}
    with xlsxwriter.Workbook(content, options | {"in_memory": True}) as book:
        for name, rows in _named(sheets):
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
        if edit:
            edit(book, sheet)
    return content.getvalue()


def xls(sheets, *, mac=False, edit=None):
    book = xlwt.Workbook()
    book.dates_1904 = mac
    dated = xlwt.easyxf(num_format_str="yyyy-mm-dd")
    for name, rows in _named(sheets):
        sheet = book.add_sheet(name)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row):
                if cell != "":
                    sheet.write(number, column, cell, *[dated] * isinstance(cell, datetime))
    if edit:
        edit(book, sheet)
    book.save(content := io.BytesIO())
    return content.getvalue()


def ods(sheets, *, edit=None):
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows in _named(sheets):
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for row in rows:
            sheet.addElement(ods_row(row))
    if edit:
        edit(book, sheet)
    book.write(content := io.BytesIO())
    return content.getvalue()


def ods_row(cells, **attributes):
    row = table.TableRow(**attributes)
    for value in cells:
        if isinstance(value, bool):
            cell = table.TableCell(valuetype="boolean", booleanvalue=str(value).lower())
        elif isinstance(value, datetime):
            cell = table.TableCell(valuetype="date", datevalue=value.isoformat())
        elif isinstance(value, str):
            cell = table.TableCell(valuetype="string") if value else table.TableCell()
            if value:
                cell.addElement(text.P(text=value))
        else:
            cell = table.TableCell(valuetype="float", value=value)
        row.addElement(cell)
    return row


def _named(sheets):
    return sheets.items() if isinstance(sheets, dict) else [("Data", sheets)]


def saved(folder, content, name="lives.csv"):
    path = folder / name
    path.unlink(missing_ok=True)  # some file systems wait for the disk when a file is written over
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def lives_in(folder, content, *, columns=None, **options):
    """Every format is saved as lives.csv, since the content decides."""
    return read_life_table(read_table(saved(folder, content), FileOptions(**options)), columns or {})


def pairs(data):
    return list(zip(data.lives.times.tolist(), data.lives.failed.tolist(), strict=True))


def said(data):
    tables = data.log.tables if hasattr(data, "log") else [data]
    return " ".join(remark for table in tables for remark in table.remarks)


def history_in(
    folder,
    log,
    failures=None,
    *,
    columns=None,
    as_of=None,
    within=0.0,
    retired=None,
    register=None,
    since=None,
    from_new=None,
    **options,
):
    table = read_table(saved(folder, log, "log.csv"), FileOptions(**options))
    others = (
        content
        and SecondFile(read_table(saved(folder, content, f"{role}.csv"), FileOptions(role=role, **options)))
        for role, content in (("failures", failures), ("retired", retired), ("assets", register))
    )
    return history_of(read_log(table, columns or {}, *others), HistoryOptions(as_of, within, since, from_new))


def listing(history):
    """Each life as (component, asset, length, F for failed, P planned, R running or X retired)."""
    log = history.log
    columns = zip(history.component, history.asset, history.length.tolist(), history.ending, strict=True)
    return [(log.components[c], log.assets[a], length, "FPRX"[ending]) for c, a, length, ending in columns]


def bounds(lives):
    """How many parts failed between each two ages: the same twice if exactly, and up to inf if not yet."""
    upper = np.where(lives.failed, np.fmax(lives.times, lives.upper), np.inf)
    counted = Counter()
    for lower, higher, count in zip(lives.times.tolist(), upper.tolist(), lives.counts, strict=True):
        counted[lower, higher] += int(count)
    return counted
