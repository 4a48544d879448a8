"""Which column plays which part. A role has the name of the option that chooses its column."""

from collections.abc import Iterator, Mapping

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.errors import InputError
from pmxl.functions.status_words import Status
from pmxl.records.findings import Answer, Topic
from pmxl.records.tables import headers
from pmxl.records.tables.table import NO_COLUMN, FileColumn, FileTable
from pmxl.records.tables.values import status
from pmxl.records.wording import as_text, listed

_MOST_LISTED = 8  # columns, in the answers to a question or in a remark
_EXACT_DIGITS = 15  # that a spreadsheet keeps of a number
# So many numbers are still a running number with gaps, if they span at most so many times their count.
_ROWS_FOR_GAPS, _SPAN_WITH_GAPS = 10, 1.2


class Roles:
    """The search for a table's columns: a reader `offer`s candidates for each role, the likeliest first.

    The user's choices come before all. A column has one role, but assets may also be the groups to compare.
    """

    def __init__(
        self, table: FileTable, chosen: Mapping[str, str | None], labels: Mapping[str, str] | None = None
    ) -> None:
        self.table = table
        self.labels = labels or {}  # what a question calls each role
        self.chosen = {role: wanted for role, wanted in chosen.items() if wanted is not None}
        self.state_columns: set[int] = set()  # the numbers of those that say how far each order has come
        self.settled = False  # the search for columns is over
        self._numbers = table.roles = {}
        for role, wanted in self.chosen.items():
            if wanted.strip().lower() != NO_COLUMN:
                column = table.column(wanted, self.option(role))
                if column not in self.free() and (role, column) != ("group", self.get("asset")):
                    raise table.error(f"{column} was chosen twice, the second time by {self.option(role)}.")
                self._numbers[role] = column.number

    def option(self, role: str) -> str:
        """The option that chooses this role's column."""
        options = self.table.options
        return options.flag("columns" if options.role else role)

    def __contains__(self, role: str) -> bool:
        return role in self._numbers

    def __iter__(self) -> Iterator[str]:
        return iter(self._numbers)

    def __getitem__(self, role: str) -> FileColumn:
        return self.table.numbered(self._numbers[role])

    def get(self, role: str) -> FileColumn | None:
        return self[role] if role in self._numbers else None

    def columns_of(self, *roles: str) -> list[FileColumn]:
        """The columns of those of these roles that have one."""
        return [self[role] for role in roles if role in self]

    def is_open(self, role: str) -> bool:
        """Whether the role has no column yet, and the user did not say that it has none."""
        return role not in self._numbers and role not in self.chosen

    def free(self) -> list[FileColumn]:
        """The columns without a role."""
        return [column for column in self.table.columns if column.number not in self._numbers.values()]

    def free_dates(self) -> list[FileColumn]:
        """The columns of dates without a role."""
        return [column for column in self.free() if column.mostly_dates]

    def drop_blank(self, role: str) -> None:
        """Set aside the rows that have nothing in this role's column."""
        self.table.drop(self[role].blank, f"nothing in {self[role]}")

    def offer(self, role: str, candidates: list[FileColumn]) -> None:
        """Give an open role to the only candidate. Several are for the user to choose from."""
        if not self.is_open(role) or not candidates:
            return
        if len(candidates) > 1:
            doubt = f"{listed(list(map(str, candidates)))} could each be {self.label(role)}."
            raise self.question(doubt, *self.each_as(role, candidates))
        self._numbers[role] = candidates[0].number

    def release(self, role: str) -> None:
        """Take back a role that was given by mistake."""
        del self._numbers[role]

    def label(self, role: str) -> str:
        return self.labels.get(role, f"the {role} column")

    def answer(self, label: str, **columns: FileColumn | None) -> Answer:
        """The answer that gives each of these roles a column, or none."""
        arguments = []
        for role, column in columns.items():
            arguments += [f"--{role}", self.table.letter_of(column) if column else NO_COLUMN]
        return Answer(label, *arguments)

    def each_as(self, role: str, candidates: list[FileColumn]) -> list[Answer]:
        return [self.answer(str(column), **{role: column}) for column in candidates[:_MOST_LISTED]]

    def question(self, text: str, *answers: Answer) -> InputError:
        """The columns of a second file are chosen all at once, which no one answer can do."""
        if self.table.options.role:
            return self.table.error(f"{text} Choose the columns with {self.option('')}.")
        return self.table.question(text, *answers, topic=Topic.COLUMN)

    def ask(self, role: str, doubtful: list[FileColumn], *, likely: bool = True) -> None:
        """Have the user say whether a doubtful column has this role."""
        if doubtful and self.is_open(role):
            yes, no = self.answer("it is", **{role: doubtful[0]}), self.answer("it is not", **{role: None})
            answers = (yes, no) if likely else (no, yes)
            raise self.question(f"{doubtful[0]} may be {self.label(role)}.", *answers)

    def require(self, role: str, advice: str = "") -> None:
        """Refuse a table without this column. `advice` continues the sentence that names its option."""
        if role not in self:
            raise self.table.error(
                f"found no {role} column. Choose it with {self.option(role)}{advice}. {self.table.contents()}"
            )

    def offer_status(self, *, by_header_alone: bool = True) -> None:
        """Words like `failed` need no header, and marks like 1 and 0 need a header that explains them."""
        options = self.table.options
        marked = [column for column in self.free() if status.looks_like_status(column, options)]
        worded = [column for column in marked if status.has_status_words(column, options)]
        headed = [column for column in marked if column in worded or headers.STATUS.fits(column)]
        self.offer("status", self._fullest(headed) if headed == worded else headed)
        if by_header_alone:
            undated = [column for column in self.free() if not column.mostly_dates]
            self.offer("status", [column for column in undated if headers.STATUS.fits_plainly(column)])
        if not any(column.header for column in self.table.columns):
            self.offer("status", marked)

    def _fullest(self, worded: list[FileColumn]) -> list[FileColumn]:
        """Of columns that never contradict each other, the one that speaks for every row."""
        said = [status.by_words(column, self.table.options) for column in worded]
        for column, own in zip(worded, said, strict=True):
            if all(((other == own) | (other == Status.UNKNOWN)).all() for other in said):
                return [column]
        return worded

    def ignored_elsewhere(self) -> BoolArray:
        """The rows that --ignore-word names in a column without a role, such as an order's state.

        A short code could mean anything there, unless the column is of kinds of job.
        """
        ignored = np.zeros(len(self.table.rows), bool)
        words = status.ignored_outside(self.get("status"), self.table.options)
        if not words:
            return ignored
        long_words = {word for word in words if not status.is_short_code(word) and word[0].isalpha()}
        for column in self.free():
            if headers.JOB_TYPE.fits(column):
                ignored |= column.among(words, status.word_of)
            elif not column.mostly_values:
                ignored |= column.among(long_words, status.word_of)
        return ignored

    def describe(self, names: Mapping[str, str]) -> None:
        """Say first which columns were used, and which were not."""
        table = self.table
        used = [f"{self[role]} as {name}" for role, name in names.items() if role in self]
        states = [column for column in self.free() if column.number in self.state_columns]
        used += [f"{column} as the state of each order" for column in states]
        unused = [column for column in self.free() if column not in states and not column.blank.all()]
        rest = f" Not used: {listed(list(map(str, unused)), _MOST_LISTED)}." if unused else ""
        table.notes.insert(0, f"{table.source}: Used {listed(used, len(used))}.{rest}")
        for column in unused:
            if self.could_be_status(column) and "status" not in self.chosen:
                table.assume(
                    f"Did not use {column}, which looks like a status. Check that it changes nothing."
                )

    def could_be_status(self, column: FileColumn) -> bool:
        """Whether the column's header or its words suggest that it says which parts failed."""
        is_text = not column.mostly_values
        if is_text and (headers.STATUS.fits(column) or status.mentions_status(column)):
            return True
        is_mark = status.looks_like_status(column, self.table.options) and not headers.COUNTS.fits(column)
        return is_mark and (len(column.cells) > 1 or is_text or headers.STATUS.fits(column))


def is_running_number(column: FileColumn) -> bool:
    """Whether the column numbers its rows, in any order."""
    texts = [as_text(cell).removesuffix(".") for cell in column.filled.cells]
    are_whole = all(text.isdecimal() and len(text) <= _EXACT_DIGITS for text in texts)
    if len(texts) <= 2 or column.repeats or not are_whole:
        return False
    span = max(map(int, texts)) - min(map(int, texts)) + 1
    return span == len(texts) or (len(texts) >= _ROWS_FOR_GAPS and span <= _SPAN_WITH_GAPS * len(texts))
