"""Lists of lives whose rows mean nothing: failures beside suspensions, or a bare block of numbers."""

from itertools import pairwise

import numpy as np

from pmxl.functions.status_words import Status
from pmxl.records.findings import Answer
from pmxl.records.lives import outcomes
from pmxl.records.lives.contents import holds_marks, number_columns
from pmxl.records.lives.rows import LifeRows, read_ages, read_counts
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles, is_running_number
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values.cell_text import plain_words
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.tables.values.status import has_status_words
from pmxl.records.wording import as_text

_LISTS = {
    Status.LEFT: (headers.LEFT_LIST, "the ages at which parts were found failed"),
    Status.SUSPENSION: (headers.SUSPENSION_LIST, "the ages of parts that have not failed"),
    Status.FAILURE: (headers.FAILURE_LIST, "the ages at failure"),
}
_FEWEST_IN_A_BLOCK = 8  # numbers, since fewer can be in order by chance
_FEWEST_IN_A_LINE = 4  # since one row of fewer may be a life, its status and its count
_UNLIKE = 10  # times: so much smaller numbers are more likely counts or codes than ages


def recognise(roles: Roles) -> str | None:
    """Headers show lists side by side. A block is a list if it is one line, or sorted throughout."""
    if roles.chosen.keys() & {"time", "status", "installed", "removed", "upper", "entry"}:
        return None
    lists = _lists(roles)
    if Status.SUSPENSION not in lists.values() or len(set(lists.values())) < 2:
        return "list" if _is_one_list(roles.table) else None
    if any(has_status_words(column, roles.table.options) for column in roles.free()):
        return None
    starts = [c for c in number_columns(roles) if headers.INSTALLED.fits(c) or headers.ENTRY.fits(c)]
    if set(starts) - lists.keys():
        return None
    _refuse_two_ages_of_one_part(roles, list(lists))
    _ask_about_unlike_lists(roles, list(lists))
    return "side-by-side"


def _is_one_list(table: FileTable) -> bool:
    columns = table.columns
    if len(columns) < 2 or any(c.header or not (c.numeric | c.blank).all() for c in columns):
        return False
    block = np.array([read_numbers(table, column, is_life=True).values for column in columns])
    if len(table.rows) == 1 and len(columns) >= _FEWEST_IN_A_LINE:
        return True
    down, across = (cells[~np.isnan(cells)] for cells in (block.ravel(), block.T.ravel()))
    is_sorted = any((np.diff(cells) >= 0).all() for cells in (down, across))
    is_large = len(columns) > 2 and block.size >= _FEWEST_IN_A_BLOCK
    return is_sorted and is_large and not is_running_number(columns[0])


def _lists(roles: Roles) -> dict[FileColumn, Status]:
    lists: dict[FileColumn, Status] = {}
    for column in number_columns(roles, or_empty=True):
        kinds = [status for status, (header, _) in _LISTS.items() if header.fits(column)]
        if roles.table.options.layout and not kinds and headers.IN_USE_LIST.fits(column):
            kinds = [Status.SUSPENSION]
        is_ages = not (holds_marks(roles, column) or headers.TIME.rules_out(column))
        if kinds and is_ages and (column.numeric.any() or not headers.STATUS.fits_plainly(column)):
            lists[column] = kinds[0]
    return lists


def _refuse_two_ages_of_one_part(roles: Roles, lists: list[FileColumn]) -> None:
    """Beside the name of a part, or where a list has gaps, two ages in a row are not two parts."""
    both = np.sum([~column.blank for column in lists], axis=0) > 1
    names = (headers.ASSET, headers.SERIAL, headers.COMPONENT)
    is_named = any(kind.fits(column) and not column.repeats for column in roles.free() for kind in names)
    has_gaps = any((column.blank[:-1] & ~column.blank[1:]).any() for column in lists)
    if both.any() and (is_named or has_gaps):
        raise lists[0].error(
            int(both.argmax()),
            "the row has more than one age, but seems to be of one part. Keep the age at which its life "
            "ended, or add --layout side-by-side if each age is another part's.",
        )


def _ask_about_unlike_lists(roles: Roles, lists: list[FileColumn]) -> None:
    """Lists of one length, of which one has only small numbers, are more likely ages with counts or codes."""
    if any(column.blank.any() for column in lists):
        return
    sizes = [np.median(read_numbers(roles.table, column, is_life=True).values) for column in lists]
    small, large = lists[int(np.argmin(sizes))], lists[int(np.argmax(sizes))]
    are_digits = small.repeats and all(len(as_text(cell)) == 1 for cell in small.cells)
    if are_digits or _UNLIKE * min(sizes) < max(sizes):
        raise roles.table.question(
            f"{small} may list ages, or say something of those in {large}.",
            roles.answer(f"only {large} lists ages", time=large),
            Answer("both list ages", "--layout", "side-by-side"),
        )


def read_side_by_side(roles: Roles) -> LifeRows:
    """A list of failures and one of suspensions, each perhaps with its counts."""
    table, lists = roles.table, _lists(roles)
    if not lists:
        raise table.error(f"found no list headed like failures or suspensions. {table.contents()}")
    counters = [c for c in headers.LIST_COUNT.best(number_columns(roles)) if c not in lists]
    counters = [c for c in counters if headers.COUNTS.fits_plainly(c) or not is_running_number(c)]
    # One column of counts, where no row has two ages, counts for them all.
    is_shared = len(counters) == 1 and np.sum([~column.blank for column in lists], axis=0).max() == 1
    counts_come_first = counters and counters[0].number < min(column.number for column in lists)
    neighbours = dict(pairwise(reversed(table.columns) if counts_come_first else table.columns))
    parts, unit = [], ""
    for column, status in lists.items():
        times, _, unit = read_ages(table, column, unit)
        roles.offer(_unused_role(roles, _LISTS[status][1]), [column])
        counts = np.ones_like(times)
        filled = ~np.isnan(times)
        if not is_shared and (counter := neighbours.get(column)) and counter in counters:
            counters.remove(counter)
            counter.refuse(~counter.blank & ~filled, f"is a count, but {column} has no age beside it.")
            counts[filled] = read_counts(table, counter.only(filled), blank=1)
            roles.offer(f"the counts of column {column.letter}", [counter])
        parts.append(
            (np.flatnonzero(filled), times[filled], np.full(filled.sum(), status, np.int8), counts[filled])
        )
    position, times, statuses, counts = map(np.concatenate, zip(*parts, strict=True))
    if counters:
        counter = counters[0]
        if not is_shared:
            raise table.error(f"{counter} seems to count parts. Put each list's counts right beside it.")
        roles.offer("counts", [counter])
        counts = read_counts(table, counter, blank=1)[position]
    sizes = [len(part[0]) for part in parts]
    replaced, in_place = (
        np.repeat([bool(words.search(plain_words(column.header))) for column in lists], sizes)
        for words in (outcomes.PLANNED, outcomes.RUNNING)
    )
    return LifeRows(position, times, statuses, unit, counts, replaced=replaced, in_place=in_place)


def _unused_role(roles: Roles, use: str) -> str:
    """Several lists may be of one kind, and each needs a role."""
    while not roles.is_open(use):
        use = f"more of {use}"
    return use


def read_list(roles: Roles) -> LifeRows:
    """Every number in the table is a life: a failure, unless it is written like 500+."""
    table = roles.table
    columns = [c for c in roles.free() if not c.blank.all() and not headers.IDENTIFIER.fits(c)]
    lists = [read_numbers(table, column, is_life=True) for column in columns]
    if len(units := {numbers.unit for numbers in lists} - {""}) > 1:
        raise table.error(f"the lists are in different units. Add --unit {min(units)} to convert them.")
    for column in columns:
        roles.offer(f"list {column.letter}", [column])
    times = np.array([numbers.values for numbers in lists]).reshape(len(lists), len(table.rows))
    which, position = np.nonzero(~np.isnan(times))
    running = np.array([numbers.at_least for numbers in lists], bool).reshape(times.shape)[which, position]
    table.assume("Every number counts as a life of its own, and as a failure unless it is written like 500+.")
    named = [columns[n].header for n in which.tolist()] if all(c.header for c in columns) else None
    return LifeRows(
        position, times[which, position], outcomes.failures_but(running), "".join(units), list_header=named
    )
