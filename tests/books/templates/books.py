"""Workbooks for tests: the committed ones, and a way to edit and recalculate any without LibreOffice."""

import io
import re
import tempfile
import zipfile
from functools import cache, partial
from pathlib import Path

import ironcalc
import openpyxl
from python_calamine import CalamineWorkbook

from pmxl import files
from pmxl.books.sharing.copy import share
from pmxl.books.templates import fleet_plan, task_selection
from pmxl.hosts.headless.calculation import Calculation
from pmxl.hosts.headless.library.from_formualizer import BORROWED
from pmxl.hosts.headless.recalculation import calculate, recalculate, save
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.workbook import Workbook
from tests.xlsx.audit import audited


@cache
def committed(name):
    return (files.shipped("workbooks") / f"{name}.xlsx").read_bytes()


@cache
def short(name):
    """The template with fewer empty rows where it has many, which takes a fraction of the time."""
    if name == "interval-study":  # the last digits of its saved values are another processor's
        return recalculate(committed(name)).book
    shorter = {"fleet-plan": (fleet_plan, 12), "task-selection": (task_selection, 40)}
    if name not in shorter:
        return committed(name)
    template, rows = shorter[name]
    return template.example(rows)


@cache
def shared(content):
    return audited(share(content).book)


@cache
def loaded(content, *, values=False):
    """As openpyxl reads it. Do not change what this returns: other tests get the same object."""
    return openpyxl.load_workbook(io.BytesIO(content), data_only=values)


def members(content, pattern):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if re.search(pattern, name)}


def functions_in(content):
    sheets = b"".join(members(content, r"worksheets/[^/]*\.xml$").values()).decode()
    formulas = " ".join(set(re.findall(r"<f(?: [^>/]*)?>([^<]*)", sheets)))
    return set(re.findall(r"([A-Z][A-Z0-9_.]*)\(", formulas))


def sound_file(path):
    """Its content, which passes the audit and needs none of the functions that a browser lacks."""
    content = audited(path.read_bytes())
    assert not functions_in(content) & BORROWED
    return content


class Headless:
    """Like the LibreOffice driver's workbook, so that one test serves both. It reads saved values.

    After an edit it recalculates by itself. Tests ask neither program to, because a user does not.
    """

    def __init__(self, content):
        workbook = members(content, "^xl/workbook.xml")["xl/workbook.xml"].decode()
        self._names = dict(re.findall(r'<definedName name="(\w+)"[^>]*>([^<]*)', workbook))
        self._book = None  # read only once it is edited
        self._read(content)

    def _read(self, content):
        self.content, self._edited = content, False
        saved = CalamineWorkbook.from_filelike(io.BytesIO(content))
        self._values = cache(lambda name: saved.get_sheet_by_name(name).to_python(skip_empty_area=False))

    def _area(self, where):
        sheet, _, cells = self._names.get(where, where).rpartition("!")
        return Area.named(sheet.strip("'"), cells.replace("$", ""))

    def __getitem__(self, where):
        self._follow_edits()
        area = self._area(where)
        height, width = area.shape
        stored = self._values(area.sheet)[area.top - 1 : area.bottom]
        rows = [row[area.left - 1 : area.right] for row in stored] + [[]] * (height - len(stored))
        rows = [row + [""] * (width - len(row)) for row in rows]
        return rows[0][0] if height == width == 1 else rows

    def __setitem__(self, where, values):
        area = self._area(where)
        for row, line in enumerate(values if isinstance(values, list | tuple) else [values], area.top):
            for column, value in enumerate(line if isinstance(line, list | tuple) else [line], area.left):
                value = value if value is None or isinstance(value, str) else float(value)
                self._write(area.sheet, row, column, value)

    def _write(self, sheet, row, column, value):
        self._book, self._edited = self._book or Workbook(self.content), True
        self._book.sheets[sheet].write_constant(row, column, value)

    def clear(self, where):
        rows, columns = self._area(where).shape
        self[where] = [[None] * columns] * rows

    def _follow_edits(self):
        if self._edited:
            result = save(calculate(self._book, Calculation))
            assert not result.problems
            self._read(result.book)

    def errors(self):
        self._follow_edits()
        sheets = members(self.content, r"worksheets/[^/]*\.xml$").items()
        return {part: found for part, xml in sheets if (found := re.findall(rb'<c [^>]*t="e"', xml))}


@cache
def _in_ironcalcs_format(content):
    """It reads that five times as fast as xlsx."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "book.xlsx").write_bytes(content)
        return ironcalc.load_from_xlsx(str(path), "en", "UTC", "en").to_bytes()


class IronCalc(Headless):
    """The same in a spreadsheet engine that shares no code with LibreOffice or pmxl. It calculates afresh."""

    def _read(self, content):
        self._model = ironcalc.load_from_bytes(_in_ironcalcs_format(content), "en")
        self._sheets = CalamineWorkbook.from_filelike(io.BytesIO(content)).sheet_names
        self._edited = True

    def __getitem__(self, where):
        self._follow_edits()
        sheet, top, left, bottom, right = self._area(where)
        value = partial(self._model.get_cell_value, self._sheets.index(sheet))
        rows = [[value(row, column) for column in range(left, right + 1)] for row in range(top, bottom + 1)]
        rows = [["" if cell is None else cell for cell in row] for row in rows]
        return rows[0][0] if (top, left) == (bottom, right) else rows

    def _write(self, sheet, row, column, value):
        place, self._edited = (self._sheets.index(sheet), row, column), True
        if value is None:
            self._model.clear_cell_contents(*place)
        elif isinstance(value, str):
            self._model.update_cell_with_text(*place, value)
        else:
            self._model.update_cell_with_number(*place, value)

    def _follow_edits(self):
        if self._edited:
            self._model.evaluate()
            self._edited = False

    def errors(self):
        self._follow_edits()
        own = [not name.startswith("pmxl workings") for name in self._sheets]  # the rest is long, and guarded
        shown = {
            cell: self._model.get_cell_value(*cell) for cell in self._model.get_all_cells() if own[cell[0]]
        }
        return {
            cell: text for cell, text in shown.items() if isinstance(text, str) and re.match("#[A-Z]", text)
        }


def column(book, name):
    """A named column without its unused rows."""
    return [value for (value,) in book[name] if value != ""]


def _summary(book):
    return [value for row in book["Summary!A1:G40"] for value in row if value != ""]


def summary_text(book):
    return " | ".join(value for value in _summary(book) if isinstance(value, str))


def summary_numbers(book):
    return [value for value in _summary(book) if not isinstance(value, str)]


def same(one, other):
    if isinstance(one, int | float) and isinstance(other, int | float):
        return abs(one - other) <= max(1e-6 * abs(other), 1e-9)
    return one == other
