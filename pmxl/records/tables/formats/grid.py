"""The cells of one sheet or text file, whatever its format."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from itertools import compress, count, islice, zip_longest
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from pmxl import limits
from pmxl.core.arrays import IntArray

Cell: TypeAlias = str | float | datetime  # "" is a blank; an error cell is its text, such as "#N/A"
Codes: TypeAlias = NDArray[np.int32]

PASSWORD = "is protected by a password. Save a copy without one."
UNSAVED_FORMULA = "#FORMULA WITHOUT A VALUE"
SHEET_COLUMNS = 16_384  # as in Excel
_ROWS_AT_ONCE = 2_000  # so that a long file is never in memory as rows
_TERMINAL_CODES = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_JOINERS = "\u200c\u200d"  # invisible, but part of the spelling in Persian and in emoji


class UnreadableFile(Exception):
    """Why a file cannot be read. The message continues a sentence that starts with the file's name."""


@dataclass
class Grid:
    """Each column as its distinct cells and a code per row, so that a repeated cell is parsed once."""

    columns: list[tuple[list[Cell], Codes]]
    widths: IntArray  # the number of fields in each row
    hidden_rows: list[int] = field(default_factory=list)
    date_system: str | None = None
    delimiter: str | None = None
    encoding_in_doubt: bool = False
    notes: list[str] = field(default_factory=list)

    def fill_merged(self, merged: Iterable[tuple[int, int, int]]) -> None:
        """A merged cell speaks for each of its rows. Each is (column, first row, last row), from 0."""
        changed = set()
        for column, first, last in merged:
            if column < len(self.columns) and 0 <= first < min(last, len(self.widths)):
                codes = self.columns[column][1]
                codes[first : last + 1] = codes[first]
                changed.add(column)
        for column in changed:
            self.columns[column] = without_unused(*self.columns[column])


@dataclass(frozen=True)
class FileSheet:
    name: str
    hidden: bool
    load: Callable[[], Grid]


def without_unused(cells: list[Cell], codes: Codes) -> tuple[list[Cell], Codes]:
    """The cells that a code points to, and the codes renumbered."""
    used = np.bincount(codes, minlength=len(cells)) > 0
    return list(compress(cells, used.tolist())), (np.cumsum(used, dtype=np.int32) - 1)[codes]


def spelled_truth(value: object) -> object:
    """Python would take TRUE for the number 1, and so for a life."""
    return str(value).upper() if isinstance(value, bool) else value


def check_extent(rows: int, columns: int) -> None:
    if rows > limits.TABLE_ROWS:
        raise UnreadableFile(f"has more than the limit of {limits.TABLE_ROWS:,} rows.")
    if columns > SHEET_COLUMNS or rows * columns > limits.TABLE_CELLS:
        raise UnreadableFile(
            f"reaches row {rows:,} and column {columns:,}, past the limit of {limits.TABLE_CELLS:,} cells "
            f"or {SHEET_COLUMNS:,} columns. Delete stray cells, and columns that pmxl does not need."
        )


def grid_of(rows: Iterable[Sequence[object]]) -> Grid:
    """Rows may differ in length."""
    codes_of: list[defaultdict[object, int]] = []  # for each column: a new cell gets the next number
    codes: list[list[Codes]] = []  # for each column, and each batch of rows
    widths: list[int] = []
    remaining = iter(rows)
    while batch := list(islice(remaining, _ROWS_AT_ONCE)):
        above = len(widths)
        widths.extend(map(len, batch))
        width = max(len(codes), *widths[above:])
        check_extent(len(widths), width)
        while len(codes) < width:
            codes_of.append(defaultdict(count().__next__))
            codes.append([np.full(above, codes_of[-1][""], np.int32)] if above else [])
        columns = zip_longest(*batch, fillvalue="")
        for code_of, parts in zip(codes_of, codes, strict=True):
            cells = next(columns, ("",) * len(batch))
            parts.append(np.fromiter(map(code_of.__getitem__, cells), np.int32, len(batch)))
    distinct = [list(map(_cell, code_of)) for code_of in codes_of]
    return Grid(list(zip(distinct, map(np.concatenate, codes), strict=True)), np.array(widths, np.intp))


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return tidy(value)
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime):
        return value.replace(tzinfo=None)
    if isinstance(value, date):
        return datetime.combine(value, time())
    if isinstance(value, timedelta):
        return hours_text(value / timedelta(hours=1))
    return str(value)


def hours_text(hours: float) -> str:
    """A duration as a cell. The exponent leaves no doubt about the decimal mark."""
    return f"{hours:.12e} h"


def tidy(text: str) -> str:
    """Text on one line, without stray spaces or anything that a terminal would act on."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _TERMINAL_CODES.sub("", text))
        text = "".join(c for c in text if c.isprintable() or c.isspace() or c in _JOINERS)
    tidied = " ".join(text.split())
    return text if tidied == text else tidied  # no second copy of a million descriptions
