"""The other end of office.py. It runs as a macro inside LibreOffice, on LibreOffice's own Python."""

import json
import os
import time
import traceback
from multiprocessing.connection import Listener

import uno
from com.sun.star.beans import PropertyValue

ERROR_RESULTS, FORMULAS, ALL_CONTENT = 4, 16, 1 | 2 | 4 | 16
BEYOND_UNDOING = ("delete_rows", "insert_rows", "sort", "enter", "type", "configure")


def properties(**values):
    return tuple(PropertyValue(Name=name, Value=value) for name, value in values.items())


def fill(cells, rows):
    """Empty text leaves a cell blank."""
    cells.setDataArray(tuple(tuple(None if value == "" else value for value in row) for row in rows))
    cells.queryFormulaCells(ERROR_RESULTS).clearContents(ALL_CONTENT)  # None was written as #N/A


class Requests:
    def __init__(self):
        self.desktop = uno.getComponentContext().getValueByName("/singletons/com.sun.star.frame.theDesktop")
        self.books = {}
        self.overwritten = {}  # by book: cells and what they held, for as long as that can undo all edits

    def pid(self):
        return os.getpid()

    def open(self, url):
        document = self.desktop.loadComponentFromURL(url, "_blank", 0, properties(Hidden=True))
        self.books[document.RuntimeUID] = document
        return document.RuntimeUID

    def close(self, book):
        self.books.pop(book).close(True)

    def save(self, book, url, filter_name):
        self.books[book].storeToURL(url, properties(FilterName=filter_name))

    def recalculate(self, book, hard):
        began = time.perf_counter()
        self.books[book].calculateAll() if hard else self.books[book].calculate()
        return time.perf_counter() - began

    def cells(self, book, where):
        document = self.books[book]
        if document.NamedRanges.hasByName(where):
            return document.NamedRanges.getByName(where).getReferredCells()
        name, _, address = where.rpartition("!")
        return document.Sheets[name.strip("'") or 0].getCellRangeByName(address)

    def get(self, book, where):
        cells = self.cells(book, where)
        return [
            [{"error": cells[y, x].getError()} if value is None else value for x, value in enumerate(row)]
            for y, row in enumerate(cells.getDataArray())
        ]

    def text(self, book, where):
        return self.cells(book, where)[0, 0].getString()

    def set(self, book, where, rows):
        cells = self.cells(book, where)
        at = cells.getRangeAddress()
        block = cells.Spreadsheet.getCellRangeByPosition(
            at.StartColumn, at.StartRow, at.StartColumn + len(rows[0]) - 1, at.StartRow + len(rows) - 1
        )
        self.remember(book, block)
        fill(block, rows)

    def clear(self, book, where):
        self.remember(book, self.cells(book, where))
        self.cells(book, where).clearContents(ALL_CONTENT)

    def remember(self, book, cells):
        if cells.queryContentCells(FORMULAS).Count:
            self.overwritten.pop(book, None)
        if book in self.overwritten:
            self.overwritten[book].append((cells, cells.getDataArray()))

    def begin_edits(self, book):
        self.overwritten[book] = []

    def undo_edits(self, book):
        """Whether they could be undone. LibreOffice's own undo leaves a filled blank cell filled."""
        overwritten = self.overwritten.pop(book, None)
        for cells, rows in reversed(overwritten or []):
            fill(cells, rows)
        return overwritten is not None

    def delete_rows(self, book, where):
        rows = self.cells(book, where).Rows
        rows.removeByIndex(0, rows.Count)

    def insert_rows(self, book, where):
        rows = self.cells(book, where).Rows
        rows.insertByIndex(0, rows.Count)

    def sort(self, book, where):
        field = uno.createUnoStruct("com.sun.star.table.TableSortField")
        field.IsAscending = True
        fields = uno.Any("[]com.sun.star.table.TableSortField", (field,))
        self.cells(book, where).sort(properties(SortFields=fields, ContainsHeader=False))

    def enter(self, book, where, formula):
        cells = self.cells(book, where)
        if formula.startswith("{"):
            cells.setArrayFormula(formula[1:-1])
        else:
            cells[0, 0].setFormula(formula)

    def type(self, book, where, text):
        self.cells(book, where)[0, 0].FormulaLocal = text

    def configure(self, book, name, value):
        self.books[book].setPropertyValue(name, value)

    def errors(self, book):
        return {
            cell.AbsoluteName.replace("$", ""): cell.getString()
            for sheet in self.books[book].Sheets
            for cell in sheet.queryFormulaCells(ERROR_RESULTS).getCells()
        }


def serve(*_):
    requests = Requests()
    try:
        with Listener(os.environ["PMXL_TEST_PIPE"]) as listener, listener.accept() as pipe:
            while True:
                name, arguments = json.loads(pipe.recv_bytes())
                if name in BEYOND_UNDOING:
                    requests.overwritten.pop(arguments[0], None)
                try:
                    reply = {"value": getattr(requests, name)(*arguments)}
                except Exception:
                    reply = {"fault": traceback.format_exc()}
                pipe.send_bytes(json.dumps(reply).encode())
    except (EOFError, OSError):  # the test has finished, or is gone
        for book in list(requests.books):
            requests.close(book)
        requests.desktop.terminate()
