"""The one way in which a user's file becomes a table."""

import re
from pathlib import Path

import numpy as np

from pmxl.errors import InputError
from pmxl.files import read_file
from pmxl.records.findings import Answer, question
from pmxl.records.tables import data_rows
from pmxl.records.tables.formats import naming_damage, sheets_of
from pmxl.records.tables.formats.grid import FileSheet, Grid, tidy
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.wording import LONG_LIST, listed, quoted, rows_named

_VALUES_AMONG_NOTES = 2  # a sheet of notes may hold a date and a number, but no column of them
_EMPTY = re.compile(r"|[-=_*+~|]{3,}|```\w*")  # a rule or a code fence holds no data either


def read_table(path: Path, options: FileOptions) -> FileTable:
    """The file's one table of data, with its headers, and without titles and totals."""
    content = read_file(path)
    name = tidy(path.name)
    with naming_damage(name):
        sheets = sheets_of(content, options)
    table = _choose_sheet(name, sheets, options)
    del content, sheets
    if table.columns:
        data_rows.find_data(table)
        table.columns = [column for column in table.columns if column.header or not column.blank.all()]
    if not table.columns or not len(table.rows):
        raise table.error("there are no rows of data.")
    for note in table.grid.notes:
        table.note(note)
    if (hidden := np.isin(table.rows, table.grid.hidden_rows)).any():
        table.assume(f"Hidden or filtered rows count like any other: {rows_named(table.rows[hidden])}.")
    return table


def _choose_sheet(name: str, sheets: list[FileSheet], options: FileOptions) -> FileTable:
    def load(sheet: FileSheet) -> FileTable:
        source = f"{name}, sheet {quoted(tidy(sheet.name))}" if len(sheets) > 1 else name
        with naming_damage(source):
            grid = sheet.load()
        return _table_of(source, grid, options)

    def names(some: list[FileSheet]) -> str:
        return listed([quoted(tidy(sheet.name)) for sheet in some], LONG_LIST)

    if not sheets:
        raise InputError(f"{name} has no sheet of cells.")
    option = options.flag("sheet")
    if options.sheet is not None:
        if sheet := _sheet_called(options.sheet, sheets):
            return load(sheet)
        has = f"Its sheets are {names(sheets)}" if sheets[0].name else "It is a text file, without sheets"
        raise InputError(f"{name} has no sheet {quoted(tidy(options.sheet))} for {option}. {has}.")
    visible = [sheet for sheet in sheets if not sheet.hidden] or sheets
    best, used = load(visible[0]), visible[0]
    filled = [used] if best.columns else []
    for sheet in visible[1:]:
        table = load(sheet)
        if min(_most_values(best), _most_values(table)) > _VALUES_AMONG_NOTES:
            choices = [tidy(each.name) for each in sorted(visible, key=lambda each: each is not used)]
            raise question(
                name,
                f"There is data on more than one of the sheets {names(visible)}. Which is to be read?",
                *(Answer(f"sheet {quoted(choice)}", option, choice) for choice in choices),
            )
        if _most_values(table) > _most_values(best):
            best, used = table, sheet
        if table.columns:
            filled.append(sheet)
    if unread := [sheet for sheet in filled if sheet is not used]:
        best.assume(f"Did not read {names(unread)}, with few figures or none (see {option}).")
    return best


def _sheet_called(wanted: str, sheets: list[FileSheet]) -> FileSheet | None:
    """The sheet with this name, or else with this number."""
    wanted = tidy(wanted).casefold()
    named = [sheet for sheet in sheets if tidy(sheet.name).casefold() == wanted]
    numbered = [sheet for number, sheet in enumerate(sheets, 1) if str(number) == wanted]
    return next(iter(named + numbered), None)


def _most_values(table: FileTable) -> int:
    return max((int((column.numeric | column.dated).sum()) for column in table.columns), default=0)


def _table_of(source: str, grid: Grid, options: FileOptions) -> FileTable:
    """The grid without its empty rows and columns."""
    rows = np.arange(1, len(grid.widths) + 1)
    columns = [
        FileColumn(source, n, "", cells, codes, rows) for n, (cells, codes) in enumerate(grid.columns, 1)
    ]
    grid.columns = []  # the table holds them now, and replaces them as it drops rows
    table = FileTable(
        source, [column for column in columns if any(cell != "" for cell in column.cells)], grid, options
    )
    empty = np.ones(len(rows), bool)
    for column in table.columns:
        empty &= column.where(lambda cell: isinstance(cell, str) and _EMPTY.fullmatch(cell))
    table.drop(empty)
    return table
