"""Where a cell is. Rows and columns count from 1."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from string import ascii_uppercase
from typing import NamedTuple

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384
COLUMN = r"(?i:[A-W][A-Z]{2}|X[A-E][A-Z]|XF[A-D]|[A-Z]{1,2})"  # A to XFD
Position = tuple[int, int]  # row, column

_CELL = re.compile(rf"\$?({COLUMN})\$?([1-9][0-9]{{0,6}})", re.ASCII)


@cache
def column_number(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = len(ascii_uppercase) * number + ascii_uppercase.index(letter) + 1
    return number


@cache
def column_letters(number: int) -> str:
    rest, last = divmod(number - 1, len(ascii_uppercase))
    return (column_letters(rest) if rest else "") + ascii_uppercase[last]


def cell_name(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def cell_position(name: str) -> Position:
    match = _CELL.fullmatch(name)
    if not match or int(match[2]) > LAST_ROW:
        raise ValueError(f"{name[:20]!r} is not a cell")
    return int(match[2]), column_number(match[1])


def quoted(sheet: str) -> str:
    """A sheet's name as a formula may always write it."""
    return "'" + sheet.replace("'", "''") + "'"


class Area(NamedTuple):
    """A rectangle of cells on one sheet."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def of_cell(cls, sheet: str, row: int, column: int) -> "Area":
        return cls(sheet, row, column, row, column)

    @classmethod
    def named(cls, sheet: str, name: str) -> "Area":
        """From `B2` or `B2:C9`."""
        rows, columns = zip(*map(cell_position, name.split(":", 1)), strict=True)
        return cls(sheet, min(rows), min(columns), max(rows), max(columns))

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top + 1, self.right - self.left + 1

    @property
    def size(self) -> int:
        return (self.bottom - self.top + 1) * (self.right - self.left + 1)

    @property
    def name(self) -> str:
        first = cell_name(self.top, self.left)
        return first if self.size == 1 else f"{first}:{cell_name(self.bottom, self.right)}"

    def positions(self) -> Iterator[Position]:
        return product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def holds(self, position: Position) -> bool:
        return self.top <= position[0] <= self.bottom and self.left <= position[1] <= self.right

    def resized(self, rows: int, columns: int) -> "Area":
        """With the same top left cell."""
        return self._replace(bottom=self.top + rows - 1, right=self.left + columns - 1)

    def overlap(self, other: "Area") -> "Area | None":
        top, left = max(self.top, other.top), max(self.left, other.left)
        bottom, right = min(self.bottom, other.bottom), min(self.right, other.right)
        apart = self.sheet != other.sheet or top > bottom or left > right
        return None if apart else Area(self.sheet, top, left, bottom, right)

    def span(self, other: "Area") -> "Area":
        """The smallest area that holds both."""
        top, left = min(self.top, other.top), min(self.left, other.left)
        return Area(self.sheet, top, left, max(self.bottom, other.bottom), max(self.right, other.right))

    def __str__(self) -> str:
        return f"{self.sheet if self.sheet.isidentifier() else quoted(self.sheet)}!{self.name}"
