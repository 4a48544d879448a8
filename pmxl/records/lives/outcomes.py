"""Which rows of a table of lives are failures. A column that may say so is used, or the user is asked."""

import re

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.errors import InputError
from pmxl.functions.status_words import FAILED, PLANNED_WORDS, RUNNING_WORDS, SUSPENSION_WORDS, Status
from pmxl.records.findings import NOT_FAILED, Answer
from pmxl.records.lives.rows import LifeRows
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values import milestones, status
from pmxl.records.tables.values.cell_text import plain_words
from pmxl.records.tables.values.status import Statuses
from pmxl.records.wording import listed, quoted

_NO_MODE = re.compile(r"none|no|nil|0|nothing|keine?|aucune?|ningun[oa]")
_MAYBE_NO_MODE = re.compile(
    r"\b(?:remov|replac|retir|sold|scrap|stop|end(?:ed)?\b|terminat|upgrad|overhaul|spare|surviv"
    r"|cens|susp|still|no[tn]? |without|unknown|service|current|opportun|precaution|modif|lost"
    r"|ongoing|healthy|normal|fine|sound|finish)|^[cnsr]$"
)
_SERIES = re.compile(r"(.*?\D) ?(?:\d+|\b[a-z])")  # Op1 and Op2, or Line A and Line B
_NAMES = (headers.GROUP, headers.PLACE, headers.ASSET, headers.COMPONENT, headers.IDENTIFIER)
_MOST_CODES = 4  # different cells in a column that may be a plant's own codes for the status
_MOST_MODES = 30  # and in one that may name ways of failing
_LISTED_MODES = 8
PLANNED = re.compile(rf"\b(?:{PLANNED_WORDS}|(?<!not )(?:{milestones.RENEWED.pattern}))\b")
RUNNING = re.compile(rf"\b(?:{RUNNING_WORDS})\b|^(?:{milestones.END.pattern})$")


def offer_outcome(roles: Roles) -> None:
    """Find the columns of statuses and of failure modes. Either can tell which parts failed."""
    options = roles.table.options
    modes = [
        column
        for column in headers.MODE.best(roles.free())
        if _names_modes(roles, column) or not status.looks_like_status(column, options)
    ]
    roles.offer("mode", [column for column in modes if not column.blank.all()][:1])
    roles.offer_status()
    roles.offer("status", list(filter(dates_failures, roles.free()))[:1])
    if "status" in roles and "status" not in roles.chosen:
        column = roles["status"]
        says_so = headers.STATUS.fits_plainly(column) or "cens" in column.header.lower()
        if column.blank.all() and status.BLANK_WORD not in status.stated_meanings(options):
            raise _empty(roles, column)
        if not says_so and _is_sides(column):
            raise _question(roles, column)


def dates_failures(column: FileColumn) -> bool:
    """Whether the column has a date of failure for some parts, and none for the others."""
    if not (headers.FAILURE_DATE.fits(column) and status.is_dated(column)):
        return False
    no_date = milestones.still_there(column)
    return bool(no_date.any() and (no_date | column.dated | column.numeric).all())


def _names_modes(roles: Roles, column: FileColumn) -> bool:
    """Whether the column has words that are neither statuses nor marks."""
    unknown = column.only(status.by_words(column, roles.table.options) == Status.UNKNOWN)
    words = set(map(status.word_of, unknown.cells)) - {"yes", "no", status.BLANK_WORD}
    return any(len(word) > 1 or word in "23456789" for word in words)


def _is_sides(column: FileColumn) -> bool:
    return set(map(status.word_of, column.cells)) - {status.BLANK_WORD} in ({"left", "right"}, {"left"})


def refuse_unused_status(roles: Roles) -> None:
    """Without a status every row is a failure, which is too much to assume beside a possible one."""
    if not roles.is_open("status"):
        return
    for column in roles.free():
        if column.blank.all():
            if "mode" not in roles and (headers.STATUS.fits(column) or headers.MODE.fits(column)):
                raise _empty(roles, column)
        elif _may_be_status(roles, column):
            raise _question(roles, column)


def _may_be_status(roles: Roles, column: FileColumn) -> bool:
    if column.mostly_dates or (column.dated.any() and headers.REMOVED.fits(column)):
        return False
    if len(column.cells) > status.MOST_WORDS:
        return roles.could_be_status(column)
    words = set(map(status.word_of, column.cells))
    is_headed = headers.STATUS.fits(column)
    is_named = any(kind.fits(column) for kind in _NAMES) and not re.search("(?i)code|^$", column.header)
    outranks_name = status.mentions_status(column) or (is_headed and not headers.IDENTIFIER.fits(column))
    if is_named and not outranks_name:
        return False
    if roles.could_be_status(column):
        return True
    if "mode" not in roles and column.repeats and len(words) <= _MOST_MODES and not column.numeric.any():
        unlike_modes = (len(w) > 1 and (_NO_MODE.fullmatch(w) or _MAYBE_NO_MODE.search(w)) for w in words)
        if any(unlike_modes) or _ending_together(roles, column):
            return True
    if "mode" in roles or not 1 < len(words) <= _MOST_CODES or column.dated.any():
        return False
    if column.mostly_numbers:
        are_digits = column.repeats and all(re.fullmatch(r"-?\d|blank", word) for word in words)
        return are_digits or (is_headed and not headers.TIME.rules_out(column))
    stems = {found[1] if (found := _SERIES.fullmatch(word)) else word for word in words}
    return column.repeats and len(stems) > 1


def _ending_together(roles: Roles, column: FileColumn) -> set[str]:
    """The words that stand only beside one age, and often, as for the survivors when a test is stopped."""
    if "time" not in roles or len(column.cells) > _MOST_MODES:
        return set()
    ages = [roles["time"].codes[column.codes == code] for code in range(len(column.cells))]
    return {
        status.word_of(cell)
        for cell, at in zip(column.cells, ages, strict=True)
        if len(at) > 2 and np.ptp(at) == 0
    }


def _question(roles: Roles, column: FileColumn) -> InputError:
    answers = [roles.answer("it does", status=column), roles.answer("it does not", status=None)]
    if not column.mostly_numbers and len(column.cells) > 1:
        answers.append(roles.answer("it names the ways in which parts failed", mode=column))
    if len(column.cells) > _MOST_MODES or (_is_sides(column) and not headers.STATUS.fits(column)):
        answers[0], answers[1] = answers[1], answers[0]
    return roles.question(f"{column} may tell failures from parts that have not failed.", *answers)


def _empty(roles: Roles, column: FileColumn) -> InputError:
    return roles.question(
        f"{column} is empty. Fill it in with F for a failure and S for a part that has not failed, unless "
        "every part failed.",
        roles.answer("every part failed", status=None),
    )


def outcome_column(roles: Roles) -> FileColumn | None:
    """The column that says which rows failed."""
    return roles.get("status") or (roles.get("mode") if roles.is_open("status") else None)


def rows_saying(roles: Roles, *words: re.Pattern[str]) -> BoolArray:
    """The rows whose `outcome_column` has one of these words."""
    column = outcome_column(roles)
    return np.zeros(len(roles.table.rows), bool) if column is None else milestones.rows_saying(column, *words)


def _history_meanings(roles: Roles, column: FileColumn) -> dict[str, Status]:
    """Beside rows that are called failures, a plain "replacement" may well be a planned one."""
    others = (milestones.END, milestones.RETIRED, milestones.START, milestones.FITTED, milestones.GONE)
    meanings = dict.fromkeys(
        map(status.word_of, column.only(milestones.rows_saying(column, *others)).cells), Status.SUSPENSION
    )
    renewals = column.only(milestones.rows_saying(column, milestones.RENEWED, milestones.REPAIRED))
    words = set(map(status.word_of, renewals.cells)) - status.stated_meanings(roles.table.options).keys()
    if words and not np.isin(status.by_words(column, roles.table.options), FAILED).any():
        roles.table.assume(f"In {column}, {listed(sorted(map(quoted, words)))} counts as a failure.")
        meanings |= dict.fromkeys(words, Status.FAILURE)
    return meanings


def marked_statuses(roles: Roles, column: FileColumn, *, in_history: bool = False) -> Statuses:
    """What the `outcome_column` says. A blank is left to the caller."""
    table = roles.table
    is_modes = "status" not in roles or (_names_modes(roles, column) and headers.MODE.fits(column))
    in_history = in_history or bool(rows_saying(roles, milestones.END).any())
    known = _history_meanings(roles, column) if in_history else {}
    modes = set()  # the words that were taken for ways of failing
    together = _ending_together(roles, column) if is_modes else set()

    def meant(word: str, usual: Status) -> Status:
        found = known.get(word, usual)
        if not is_modes or found not in (Status.UNKNOWN, Status.FAILURE):
            return found
        if _NO_MODE.fullmatch(word):
            return Status.SUSPENSION
        doubtful = word in together or _MAYBE_NO_MODE.search(word) or status.NOT_FAILED_REMARK.search(word)
        if found == Status.UNKNOWN and doubtful:
            return found
        modes.add(word)
        return Status.FAILURE

    def other_answers(word: str) -> list[Answer]:
        if is_modes:  # it is in doubt because it is unlike a way of failing
            return [Answer(NOT_FAILED, "--suspension-word", word)]
        if Status.SUSPENSION in status.by_words(column, table.options):
            return [roles.answer("every such word names a way of failing", mode=column)]
        return []

    statuses = status.read_status(
        table, column, chosen="status" in roles.chosen, in_context=meant, other_answers=other_answers
    )
    if modes:
        failed, sound = (
            listed(sorted(set(map(quoted, column.only(rows).cells))), _LISTED_MODES)
            for rows in (np.isin(statuses, FAILED), statuses == Status.SUSPENSION)
        )
        rest = f", and {sound} as not failed" if sound else ""
        table.assume(f"In {column}, took {failed} as ways of failing{rest} (see --suspension-word).")
    return statuses


def row_statuses(
    roles: Roles, column: FileColumn, running: BoolArray, bounded: BoolArray, *, in_history: bool = False
) -> Statuses:
    """The status of each row. The ages alone show that a row is `running`, or `bounded` by an upper age."""
    statuses = marked_statuses(roles, column, in_history=in_history)
    marked = np.isin(statuses, FAILED)
    shown_by = (
        "its life says that the part has not failed" if "time" in roles else f"{roles['removed']} has no date"
    )
    column.refuse_impossible(marked & running & ~column.blank, f"means a failure, but {shown_by}.")
    blank = (statuses == Status.BLANK) & ~running
    if (unexplained := blank & ~bounded).any():
        # People mark only the suspensions, or only the failures. A blank means opposite things in the two.
        if marked.any():
            raise status.blank_question(roles.table, column, unexplained)
        roles.table.assume(f"A blank in {column} counts as a failure, since no row is marked as one.")
    statuses[blank] = Status.FAILURE
    statuses[running] = Status.SUSPENSION
    if "status" in roles and "mode" in roles:
        denied = status.by_words(modes := roles["mode"], roles.table.options) == Status.SUSPENSION
        modes.refuse(denied & marked, f"says that the part has not failed, but {column} says that it has.")
    return statuses


def failures_but(running: BoolArray) -> Statuses:
    """Every row as an exact failure, apart from these."""
    return np.where(running, Status.SUSPENSION, Status.FAILURE).astype(np.int8)


def planned_and_running(roles: Roles, found: LifeRows) -> tuple[BoolArray, BoolArray]:
    """The lives that a planned replacement ended, and those that go on. Others are not said."""
    suspended = found.status == Status.SUSPENSION
    planned, running = (_rows_worded(roles, words)[found.position] for words in (PLANNED, RUNNING))
    if found.in_place is not None:
        running |= found.in_place
    if found.replaced is not None:
        planned |= found.replaced
    if found.checked:  # or the ages of the checks would pass for a schedule of replacement
        running |= ~planned
    return suspended & planned & ~running, suspended & running


def _rows_worded(roles: Roles, words: re.Pattern[str]) -> BoolArray:
    """The rows whose status or mode has one of the words. A mark, such as x, takes the header's."""
    rows = np.zeros(len(roles.table.rows), bool)
    for column in roles.columns_of("status", "mode"):
        rows |= column.where(lambda cell: words.search(status.word_of(cell)))
        said = re.search(rf"\b{SUSPENSION_WORDS}\b", plain_words(column.header))
        if said and words.search(said[0]):
            rows |= status.by_words(column, roles.table.options) == Status.UNKNOWN
    return rows
