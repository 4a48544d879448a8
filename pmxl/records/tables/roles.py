"""Which column plays which part. A role has the name of the option that chooses its column."""

from collections.abc import Mapping
from functools import reduce

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.records.tables import headers
from pmxl.records.tables.table import NO_COLUMN, FileColumn, FileTable
from pmxl.records.tables.values import status
from pmxl.records.wording import as_text, listed


class Roles:
    """The user's choices come first. A column can have only one role."""

    def __init__(self, table: FileTable, chosen: Mapping[str, str | None]) -> None:
        self.table = table
        self.chosen = {role: wanted for role, wanted in chosen.items() if wanted is not None}
        self._numbers: dict[str, int] = {}
        for role, wanted in self.chosen.items():
            if wanted.strip().lower() != NO_COLUMN:
                column = table.column(wanted, self.option(role))
                if column not in self.free():
                    raise table.error(f"{column} was chosen twice, the second time by {self.option(role)}.")
                self._numbers[role] = column.number

    def option(self, role: str) -> str:
        reading = self.table.reading
        return reading.option("columns" if reading.role else role)

    def __contains__(self, role: str) -> bool:
        return role in self._numbers

    def __getitem__(self, role: str) -> FileColumn:
        return next(column for column in self.table.columns if column.number == self._numbers[role])

    def get(self, role: str) -> FileColumn | None:
        return self[role] if role in self._numbers else None

    def is_open(self, role: str) -> bool:
        return role not in self._numbers and role not in self.chosen

    def free(self) -> list[FileColumn]:
        return [column for column in self.table.columns if column.number not in self._numbers.values()]

    def offer(self, role: str, candidates: list[FileColumn]) -> None:
        """Give an open role to the only candidate. Several are for the user to choose from."""
        if not self.is_open(role) or not candidates:
            return
        if len(candidates) > 1:
            raise self.table.error(
                f"{listed(list(map(str, candidates)))} could each be the {role} column. "
                f"Choose with {self.option(role)}, such as {self._example(role, candidates[0])}."
            )
        self._numbers[role] = candidates[0].number

    def _example(self, role: str, column: FileColumn) -> str:
        return f"{self.option(role)} {'A B C' if self.table.reading.role else column.letter}"

    def require(self, role: str, advice: str = "") -> None:
        if role not in self:
            raise self.table.error(
                f"found no {role} column. Choose it with {self.option(role)}{advice}. {self.table.contents()}"
            )

    def offer_status(self, *, by_header_alone: bool = True) -> None:
        """Words like `failed` need no header, and marks like 1 and 0 need a header that explains them."""
        reading = self.table.reading
        marked = [column for column in self.free() if status.looks_like_status(column, reading)]
        worded = [column for column in marked if status.has_status_words(column, reading)]
        headed = [
            column for column in marked if column in worded or headers.STATUS.rank(column.header) is not None
        ]
        self.offer("status", headed)
        if by_header_alone:
            undated = [column for column in self.free() if not column.mostly(column.dated)]
            self.offer("status", [column for column in undated if headers.STATUS.rank(column.header) == 0])
        if not any(column.header for column in self.table.columns):
            self.offer("status", marked)

    def refuse_possible_status(self) -> None:
        """Without a status every row is a failure, which is too much to assume beside such a column."""
        for column in self.free() if self.is_open("status") else []:
            varies = len(set(column.cells)) > 1
            if varies and status.looks_like_status(column, self.table.reading):
                raise self.table.error(
                    f"{column} may tell failures from parts that have not failed. "
                    f"Add --status {column.letter} if it does, or --status {NO_COLUMN} if it does not."
                )

    def ignored_elsewhere(self) -> BoolArray:
        """The rows that --ignore-word names in a column without a role, such as an order's state."""
        found = status.ignored_by(self.free(), self.get("status"), self.table.reading)
        return reduce(np.logical_or, found, np.zeros(len(self.table.rows), bool))

    def describe(self, names: Mapping[str, str]) -> None:
        """Say first which columns were used, and which were not."""
        table = self.table
        used = [f"{self[role]} as {name}" for role, name in names.items() if role in self]
        unused = [column for column in self.free() if not column.blank.all()]
        rest = f" Not used: {listed(list(map(str, unused)), 8)}." if unused else ""
        table.notes.insert(0, f"{table.source}: Used {listed(used, len(used))}.{rest}")
        for column in unused:
            if self._could_be_status(column):
                table.note(f"Did not use {column}, which looks like a status. Check that it changes nothing.")

    def _could_be_status(self, column: FileColumn) -> bool:
        is_text = not column.mostly(column.numeric | column.dated)
        if is_text and (headers.STATUS.rank(column.header) is not None or status.mentions_status(column)):
            return True
        is_name = any(kind.rank(column.header) is not None for kind in (headers.ASSET, headers.COMPONENT))
        is_code = 1 < len(column.cells) <= 3 and (
            (is_text and not is_name) or all(len(as_text(cell)) <= 1 for cell in column.cells)
        )
        repeats = len(column.cells) < len(column.rows)
        return (is_code and repeats and "status" not in self) or status.looks_like_status(
            column, self.table.reading
        )


def counts_rows(column: FileColumn) -> bool:
    """Whether the column is a running number, in any order."""
    texts = [as_text(cell).removesuffix(".") for cell in column.only(~column.blank).cells]
    if not (2 < len(texts) == (~column.blank).sum() and all(t.isdecimal() and len(t) < 16 for t in texts)):
        return False
    numbers = np.array(list(map(int, texts)))
    spread = np.ptp(numbers) + 1
    return bool(spread == len(numbers) or (len(numbers) >= 10 and spread <= 1.2 * len(numbers)))
