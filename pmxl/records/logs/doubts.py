"""What a log's other columns say against taking each row for the replacement of one part."""

import re

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.functions.status_words import Status, folded, meaning
from pmxl.records.tables import headers
from pmxl.records.tables.formats.grid import Cell, IntArray
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values import milestones
from pmxl.records.tables.values.names import name_key
from pmxl.records.tables.values.status import MOST_WORDS, by_words, has_status_words, stated_meanings, word_of
from pmxl.records.wording import as_text, listed, quoted, rows_named, typed

_CANCELLED = "cancell?ed|storniert|annulee?|cancelad[oa]|anulad[oa]"
_OTHER_WORK = re.compile(
    r"\b(?:inspect(?:ed|ions?)?|check(?:s|ed)?|lubricat(?:e|ed|ion)|lube|greas(?:e|ed|ing)|clean(?:ed|ing)?"
    r"|adjust(?:ed|ment)?|calibrat(?:e|ed|ion)|analys[ie]s|sampl(?:e|ed|ing)|test(?:ed|ing)?"
    r"|survey|monitoring"
    r"|thermograph\w*|align(?:ed|ment)?|tighten\w*|top(?:ped)? up|measurement|audit|no fault found|deferred"
    r"|inspektion|gepruft|prufung|schmierung|analyse|controle|graissage|inspeccion|lubricacion|engrase)\b"
)
_RENEWAL = re.compile(rf"\b(?:{milestones.RENEWED.pattern}|fit(?:ted)?|install\w*|new)\b")
_MOST_ASKED = 30  # more kinds of job than this are free text, which options cannot list
_NO_PART = re.compile(r"0(?:[.,]0*)?|-[\d.,]+|[\d.,]+-")  # SAP writes a return as 1-
_NOT_DONE = "open|in progress|wappr|appr|wsch|wmatl|inprg|crtd.*|.*dlfl.*|offen"


def _saying(roles: Roles, column: FileColumn, anywhere: str, as_state: str) -> BoolArray:
    """Short codes, such as Maximo's CAN, count only under a header like `status`."""
    if len(column.cells) > MOST_WORDS:
        return np.zeros(len(roles.table.rows), bool)
    words = anywhere if headers.STATUS.rank(column.header) is None else f"{anywhere}|{as_state}"
    return column.where(lambda cell: re.fullmatch(words, folded(as_text(cell))))


def drop_cancelled(roles: Roles) -> None:
    """Set aside the jobs that any column marks as cancelled."""
    for number in [column.number for column in roles.free()]:
        column = next(column for column in roles.free() if column.number == number)
        if (cancelled := _saying(roles, column, _CANCELLED, "can")).all():
            raise roles.table.error(f"every job is cancelled, by {column}.")
        roles.table.drop(cancelled, f"cancelled, by {column}")


def drop_planned_work(failures: Roles) -> None:
    """A file of failures may be an export of all jobs, with a column that tells the two kinds apart."""
    for column in failures.free():
        if has_status_words(column, failures.table.reading):
            planned = column.where(lambda cell: meaning(folded(as_text(cell))) == Status.SUSPENSION)
            if planned.any() and Status.FAILURE in (meaning(folded(as_text(cell))) for cell in column.cells):
                failures.table.drop(planned, f"not a failure, by {column}")
                return


def ask_about_other_work(roles: Roles, open_to: BoolArray, failed: BoolArray) -> None:
    """A job that replaced nothing would end a life. `open_to` marks the rows that count as replacements."""
    reading = roles.table.reading
    settled = {*stated_meanings(reading), *map(word_of, reading.replacement_word)}
    for column in roles.free():
        if column.mostly(column.numeric | column.dated):
            continue
        is_type = headers.JOB_TYPE.fits(column) and len(column.cells) <= MOST_WORDS
        doubtful = other_work(column) & (is_type | ~failed) | _saying(roles, column, "(?!)", _NOT_DONE)
        if is_type and _tells_jobs_apart(column):
            renews = column.where(lambda cell: _RENEWAL.search(word_of(cell)))
            doubtful |= ~(renews | column.blank | failed) & (by_words(column, reading) == Status.UNKNOWN)
        if (doubtful := doubtful & open_to).any():
            found = column.only(doubtful)
            refuse_other_work(roles, found.only(~found.among(settled, word_of)), "--replacement-word")


def _tells_jobs_apart(column: FileColumn) -> bool:
    """A bare "type" may be the asset's, so it needs a word of work in it."""
    if len(column.cells) < 2:
        return False
    is_bare = folded(column.header) in ("type", "kind", "category", "class")
    return not is_bare or bool(
        other_work(column).any() or column.where(lambda c: _RENEWAL.search(word_of(c))).any()
    )


def other_work(column: FileColumn) -> BoolArray:
    """The rows that name work such as an inspection, and no replacement."""

    def names_it(cell: Cell) -> bool:
        words = folded(as_text(cell))
        return bool(_OTHER_WORK.search(words)) and not _RENEWAL.search(words)

    return (
        column.where(names_it) if len(column.cells) <= 100 * MOST_WORDS else np.zeros(len(column.rows), bool)
    )


def refuse_other_work(roles: Roles, found: FileColumn, otherwise: str) -> None:
    """Ask about the jobs in this part of a column, if any. `otherwise` is the option that keeps them."""
    words = sorted({word_of(cell): cell for cell in found.cells}.values(), key=word_of)
    if not words:
        return
    doubt = (
        f"{listed(list(map(quoted, words)))} in {found} may mean that nothing was replaced "
        f"({rows_named(found.rows)})."
    )
    if len(words) > _MOST_ASKED:
        roles.table.assume(f"{doubt} Each counts as a new part, so delete those that were not.")
        return
    leave, keep = (
        " ".join(f"{option} {typed(word)}" for word in words) for option in ("--ignore-word", otherwise)
    )
    raise roles.table.error(
        f"{doubt} Add {leave} to leave such jobs out, or {keep} if they fitted a new part."
    )


def note_no_parts_used(roles: Roles) -> None:
    """Warn of jobs with a quantity of 0 or less."""
    for column in headers.COUNTS.best(roles.free()):
        if (unused := column.where(lambda cell: _NO_PART.fullmatch(as_text(cell)))).any():
            roles.table.assume(
                f"{column} is 0 or less in {rows_named(column.rows[unused])}. Each counts as a new part, "
                "so delete those that were not."
            )


def note_merged_places(roles: Roles, parts: IntArray) -> None:
    """`parts` numbers each row's pair of asset and component."""
    for column in headers.PLACE.best(roles.free()):
        named = column.only(~column.blank)
        places = np.unique(list(map(name_key, named.cells)), return_inverse=True)[1][named.codes]
        placed = parts[~column.blank]
        if len(np.unique(placed * len(named.cells) + places)) > len(np.unique(placed)):
            roles.table.assume(
                f"{column} differs between jobs on the same asset and component, which count as one part. "
                "If they are several, their lives come out too short: give each a name of its own."
            )
