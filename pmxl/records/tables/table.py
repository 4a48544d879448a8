"""A table of columns that know where in the user's file they came from."""

import re
from collections.abc import Callable, Container
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, IntArray
from pmxl.errors import InputError
from pmxl.records.findings import Answer, Finding, Questions, Topic, question
from pmxl.records.tables.formats.grid import UNSAVED_FORMULA, Cell, Codes, Grid, without_unused
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.values.cell_text import MISSING, is_date, is_error, is_number, plain_words
from pmxl.records.wording import LONG_LIST, listed, quoted, rows_named

NO_COLUMN = "none"


class SetAside(NamedTuple):
    """Rows that were not used. They are `data` unless they are plainly titles, headers or totals."""

    source: str
    rows: IntArray
    reason: str
    data: bool = True

    def __str__(self) -> str:
        return f"{self.source}: set aside {rows_named(self.rows)}: {self.reason}."


class ImpossibleRows(InputError):
    """Rows that cannot be right. A few are slips, to be set aside. Many mean that the reading is wrong."""

    def __init__(self, message: str, source: str, rows: IntArray, reason: str) -> None:
        others = f" So it is in {rows_named(rows[1:])}." if len(rows) > 1 else ""
        super().__init__(message + others)
        self.source, self.rows, self.reason = source, rows, reason


@dataclass(frozen=True, eq=False)
class FileColumn:
    """One column of a file. A test of a cell runs once for each distinct cell, not for each row."""

    source: str
    number: int  # 1 for column A
    header: str
    cells: list[Cell]  # each distinct cell once
    codes: Codes  # per row, the position of its cell in `cells`
    rows: IntArray  # numbered as a spreadsheet program shows them

    @property
    def letter(self) -> str:
        letters, number = "", self.number
        while number:
            number, place = divmod(number - 1, 26)
            letters = chr(ord("A") + place) + letters
        return letters

    def __str__(self) -> str:
        return f"column {self.letter} ({quoted(self.header)})" if self.header else f"column {self.letter}"

    def cell(self, position: int) -> Cell:
        return self.cells[int(self.codes[position])]

    def where(self, test: Callable[[Cell], object]) -> BoolArray:
        """The rows whose cell passes the test."""
        return np.fromiter(map(bool, map(test, self.cells)), bool, len(self.cells))[self.codes]

    def among(self, wanted: Container[str], spelling: Callable[[Cell], str]) -> BoolArray:
        """The rows whose cell, in this spelling, is one of the `wanted`."""
        return self.where(lambda cell: spelling(cell) in wanted)

    @cached_property
    def blank(self) -> BoolArray:
        """Empty, or a mark such as `-` or `NULL`."""
        return self.where(lambda cell: isinstance(cell, str) and cell.lower() in MISSING)

    @cached_property
    def numeric(self) -> BoolArray:
        numeric = ~self.dated  # spares a log's many dates a second look
        numeric[~self.dated] = self.only(~self.dated).where(is_number)
        return numeric

    @cached_property
    def dated(self) -> BoolArray:
        return self.where(is_date)

    @property
    def filled(self) -> "FileColumn":
        """The column without its blank rows."""
        return self.only(~self.blank)

    @property
    def repeats(self) -> bool:
        """Whether some filled cell stands in more than one row."""
        filled = self.filled
        return len(filled.cells) < len(filled.rows)

    @cached_property
    def mostly_dates(self) -> bool:
        return self.mostly(self.dated)

    @cached_property
    def mostly_numbers(self) -> bool:
        return self.mostly(self.numeric)

    @property
    def mostly_values(self) -> bool:
        """Dates and numbers together, as against text."""
        return self.mostly(self.numeric | self.dated)

    def mostly(self, kind: BoolArray) -> bool:
        """Whether at least half of the filled cells are of this kind."""
        return bool(kind.any() and 2 * kind.sum() >= (~self.blank).sum())

    def only(self, keep: BoolArray) -> "FileColumn":
        """The column with just these rows."""
        if keep.all():
            return self
        cells, codes = without_unused(self.cells, self.codes[keep])
        return self._handing_on(replace(self, cells=cells, codes=codes, rows=self.rows[keep]), keep)

    def headed(self, header: str) -> "FileColumn":
        return self._handing_on(replace(self, header=header), slice(None))

    def _handing_on(self, column: "FileColumn", keep: BoolArray | slice) -> "FileColumn":
        """What is known of each row carries over, which spares a long log a second pass."""
        known = vars(self).keys() & {"blank", "numeric", "dated"}  # where cached_property keeps them
        vars(column).update({name: getattr(self, name)[keep] for name in known})
        return column

    def quote(self, position: int) -> str:
        """A cell and its place, for a question."""
        return f"{quoted(self.cell(position))} in row {self.rows[position]}, {self}"

    def error(self, position: int, cause: str) -> InputError:
        return InputError(f"{self.source}, row {self.rows[position]}, {self}: {cause}")

    def refuse(self, bad: BoolArray, cause: str) -> None:
        """Stop at the first bad row. `cause` continues a sentence that starts with its cell."""
        if not bad.any():
            return
        position = int(bad.argmax())
        cell = self.cell(position)
        if cell == UNSAVED_FORMULA:
            raise self.error(
                position,
                "the formula has no saved value. Open the file in a spreadsheet program and save it, "
                "or run pmxl recalc on it.",
            )
        if is_error(cell):
            raise self.error(position, f"the cell holds the error {cell}. Mend it, or delete the row.")
        raise self.error(position, f"{quoted(cell) if cell != '' else 'the blank cell'} {cause}")

    def refuse_impossible(self, bad: BoolArray, cause: str) -> None:
        """As `refuse`, for rows that a command may set aside if they are few."""
        try:
            self.refuse(bad, cause)
        except InputError as error:
            if self.only(bad).where(is_error).any():
                raise
            reason = f"{quoted(self.cell(int(bad.argmax())))} in {self} {cause.removesuffix('.')}"
            raise ImpossibleRows(str(error), self.source, self.rows[bad], reason) from None


@dataclass(eq=False)
class FileTable:
    """The rows of data in a file, and all that has to be said about how they were read."""

    source: str  # the file, and the sheet where there is a choice
    columns: list[FileColumn]
    grid: Grid
    options: FileOptions
    notes: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)  # the notes that could change the answer
    set_aside: list[SetAside] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)  # about words and names, for a review
    roles: dict[str, int] = field(default_factory=dict)  # the number of the column that has each

    def copy(self, options: FileOptions) -> "FileTable":
        """To be read afresh, without a trace on this one."""
        return FileTable(
            self.source,
            self.columns,
            self.grid,
            options,
            notes=list(self.notes),
            assumptions=list(self.assumptions),
            set_aside=list(self.set_aside),
        )

    def silent_copy(self) -> "FileTable":
        """For a trial whose remarks the user is not to hear."""
        return self.copy(self.options)

    @property
    def rows(self) -> IntArray:
        return self.columns[0].rows

    @property
    def remarks(self) -> list[str]:
        """Everything, for a person to read."""
        return [*self.notes, *map(str, self.set_aside)]

    @property
    def warnings(self) -> list[str]:
        """The remarks that could change the answer. Only those on a second file name their file."""
        remarks = [*self.assumptions, *(str(rows) for rows in self.set_aside if rows.data)]
        if self.options.role:
            return remarks
        sentences = (remark.removeprefix(f"{self.source}: ") for remark in remarks)
        return [re.sub("^set aside", "Set aside", sentence) for sentence in sentences]

    def release_cells(self) -> None:
        """Keep only what there is to say. The cells of a million rows take over 100 MB."""
        del self.columns, self.grid

    def note(self, sentence: str) -> None:
        """Say what was read, where the file or the user leaves no doubt."""
        if (note := f"{self.source}: {sentence}") not in self.notes:
            self.notes.append(note)

    def assume(self, sentence: str) -> None:
        """Say what was taken for granted, and could change the answer."""
        self.note(sentence)
        if (note := f"{self.source}: {sentence}") not in self.assumptions:
            self.assumptions.append(note)

    def say(self, sentence: str, *, sure: bool) -> None:
        """A `note` if it is sure, and otherwise an assumption."""
        if sure:
            self.note(sentence)
        else:
            self.assume(sentence)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.source}: {cause}")

    def question(self, text: str, *answers: Answer, topic: Topic = Topic.FILE) -> Questions:
        """The guess comes first."""
        text = f"In {self.source}, {text}" if self.options.role else text
        return question(self.source, text, *answers, topic=topic)

    def report_unused(self, which: BoolArray, reason: str, *, data: bool = True) -> None:
        """Say that these rows were set aside. They stay in the table."""
        if which.any():
            self.set_aside.append(SetAside(self.source, self.rows[which], reason, data))

    def drop(self, which: BoolArray, reason: str = "", *, data: bool = True) -> None:
        """Take these rows out of the table. Only rows that hold no data go without a reason."""
        if reason:
            self.report_unused(which, reason, data=data)
        self.columns = [column.only(~which) for column in self.columns]

    def numbered(self, number: int) -> FileColumn:
        return next(column for column in self.columns if column.number == number)

    def column(self, wanted: str, option: str) -> FileColumn:
        """The column with this header, or else with this letter or number."""
        for spelling in (str.strip, str.casefold, plain_words):
            found = [c for c in self.columns if c.header and spelling(c.header) == spelling(wanted) != ""]
            if len(found) > 1:
                raise self.error(f"{option} fits {listed(list(map(str, found)))}. Give the letter instead.")
            if found:
                return found[0]
        for column in self.columns:
            without_unit = re.sub(r"\s*[(\[].*", "", column.header).casefold()
            if wanted.strip().casefold() in {column.letter.lower(), str(column.number), without_unit} - {""}:
                return column
        raise self.error(f"{option} {quoted(wanted)} is not a column with data. {self.contents()}")

    def name_of(self, column: FileColumn) -> str:
        """What chooses the column in another export too: its header, unless that is ambiguous."""
        is_unique = sum(other.header.strip() == column.header.strip() for other in self.columns) == 1
        if is_unique and column.header.lower() not in ("", NO_COLUMN):
            return column.header
        return self.letter_of(column)

    def letter_of(self, column: FileColumn) -> str:
        """Its number, where another column has its letter for a header."""
        others = [other.header.casefold() for other in self.columns if other.number != column.number]
        return str(column.number) if column.letter.casefold() in others else column.letter

    def contents(self) -> str:
        """A sentence that lists the columns."""
        return f"The file has {listed(list(map(str, self.columns)), LONG_LIST)}."
