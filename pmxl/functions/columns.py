"""Parallel data ranges, kept in step: blank rows and a header are skipped, and a message names the row."""

from collections import defaultdict

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.functions.cells import BadCellError, CellError, Cells, describe, error_for, read_cells
from pmxl.functions.kinds import Range


class RowError(BadCellError):
    """A bad value in a data range. Whoever knows where the range came from can word it anew."""

    def __init__(self, argument: str, row: int, problem: str, code: CellError = CellError.NUM) -> None:
        super().__init__(f"{argument}, row {row + 1}: {problem}", code)
        self.argument, self.row, self.problem, self.code = argument, row, problem, code

    def __reduce__(self) -> tuple[type["RowError"], tuple[str, int, str, CellError]]:
        return type(self), (self.argument, self.row, self.problem, self.code)


class Columns:
    """The rows in which the first range has a value. A range that is wholly blank counts as not given."""

    def __init__(self, **ranges: object) -> None:
        self._key = next(iter(ranges))
        self._cells = {
            name: _read_line(name, given)
            for name, given in ranges.items()
            if given is not None or name == self._key
        }
        key = self._cells[self._key]
        self.rows = (~key.blank).nonzero()[0]  # positions within the ranges, from 0
        if self.rows.size and self._is_header(int(self.rows[0])):
            self.rows = self.rows[1:]
        if not self.rows.size:
            raise BadCellError(f"{self._key} holds no numbers.")
        self._cells = {name: cells for name, cells in self._cells.items() if not cells.blank.all()}
        for name, cells in self._cells.items():
            if cells is not key:
                self._check_in_step(name, cells, key)

    def __contains__(self, name: str) -> bool:
        return name in self._cells

    def numbers(self, name: str, allowed: Range, blank: float | None = None) -> FloatArray:
        """A range's numbers, with `blank` for a blank cell, which is otherwise refused."""
        cells = self._cells.get(name)
        if cells is None:
            if blank is None:
                raise BadCellError(f"{name} holds no numbers.")
            return np.full(self.rows.size, blank)
        numbers = cells.numbers[self.rows]
        sound = allowed.holds(numbers)
        if not sound.all():
            if blank is not None:
                empty = cells.blank[self.rows]
                numbers[empty] = blank
                sound |= empty
            self.require(sound, name, f"{{}} is not {allowed.text}.")
        return numbers

    def values(self, name: str) -> list[object]:
        """A range's cells as they were given."""
        return [self._cells[name].value(row) for row in self.rows.tolist()]

    def numbers_and_words(self, name: str) -> tuple[FloatArray, dict[str, list[int]]]:
        """A range's numbers, NaN elsewhere, and the positions of each text. TRUE and FALSE count as texts."""
        cells = self._cells[name]
        numbers, words = cells.numbers[self.rows], defaultdict(list)
        if cells.values is not None:
            for at in np.flatnonzero(np.isnan(numbers) & ~self.blank(name)).tolist():
                if isinstance(value := cells.values[self.rows[at]], str | bool | np.bool_):
                    words[str(value)].append(at)
        return numbers, words

    def blank(self, name: str) -> BoolArray:
        return self._cells[name].blank[self.rows]

    def require(self, sound: BoolArray, name: str, problem: str) -> None:
        """Refuse the first row that is not `sound`. `{}` in `problem` stands for its value in `name`."""
        if not sound.all():
            row = int(self.rows[np.argmin(sound)])
            value = self._cells[name].value(row)
            raise RowError(name, row, problem.replace("{}", describe(value)), error_for(value))

    def skipped_rows(self, name: str) -> list[int]:
        """The rows that are skipped although `name` has a value there. An error among those is refused."""
        cells, key = self._cells.get(name), self._cells[self._key]
        if cells is None:
            return []
        size = min(cells.blank.size, key.blank.size)
        rows: list[int] = np.flatnonzero(key.blank[:size] & ~cells.blank[:size]).tolist()
        for row in rows:
            if isinstance(value := cells.value(row), CellError):
                raise RowError(name, row, f"the cell holds {describe(value)}.", value)
        return rows

    def _is_header(self, row: int) -> bool:
        """Only labels, in every range. "500+" or "n/a" beside a status is a bad value, not a header."""
        values = [cells.value(row) for cells in self._cells.values() if row < cells.blank.size]
        return all(map(_is_label, values))

    def _check_in_step(self, name: str, cells: Cells, key: Cells) -> None:
        size = min(cells.blank.size, key.blank.size)
        if not (cells.blank[size:].all() and key.blank[size:].all()):
            raise BadCellError(
                f"{name} has {cells.blank.size:,} rows and {self._key} has {key.blank.size:,}. "
                "They must cover the same rows."
            )


def _read_line(name: str, given: object) -> Cells:
    cells = read_cells(name, given)
    if len(cells.shape) > 1 and sum(length > 1 for length in cells.shape) > 1:
        raise BadCellError(f"{name} must be one row or one column, not {' by '.join(map(str, cells.shape))}.")
    return cells


# What people type in the place of a missing value or a status. None of these heads a column.
_NOT_LABELS = {"f", "s", "c", "na", "n/a", "nan", "inf", "none", "null", "unknown", "missing"}


def _is_label(value: object) -> bool:
    if not isinstance(value, str):
        return value is None
    text = value.strip().lower()
    starts_with_word = text.lstrip("#([\"'")[:1].isalpha()
    return not text or (starts_with_word and text.lstrip("#") not in _NOT_LABELS)
