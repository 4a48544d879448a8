"""What a log's other columns say against taking each row for the replacement of one part."""

import re

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.records.tables import headers
from pmxl.records.tables.formats.grid import IntArray
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values.cell_text import folded
from pmxl.records.tables.values.names import name_key
from pmxl.records.tables.values.status import Status, has_status_words, meaning
from pmxl.records.wording import as_text, listed, quoted, rows_named

_MOST_WORDS = 500  # a column with more distinct cells is free text
_CANCELLED = "cancell?ed|storniert|annulee?|cancelad[oa]|anulad[oa]"
_OTHER_WORK = (
    "inspect(?:ed|ion)?|check(?:ed)?|lubricat(?:e|ed|ion)|greased?|clean(?:ed|ing)?|adjust(?:ed|ment)?"
    "|calibrat(?:e|ed|ion)|no fault found|deferred|inspektion|gepruft|controle|graissage|inspeccion"
)
_NO_PART = re.compile(r"0(?:[.,]0*)?|-[\d.,]+|[\d.,]+-")  # SAP writes a return as 1-
_NOT_DONE = "open|in progress|wappr|appr|wsch|wmatl|inprg|crtd.*|.*dlfl.*|offen"


def _saying(roles: Roles, column: FileColumn, anywhere: str, as_state: str) -> BoolArray:
    """Short codes, such as Maximo's CAN, count only under a header like `status`."""
    if len(column.cells) > _MOST_WORDS:
        return np.zeros(len(roles.table.rows), bool)
    words = anywhere if headers.STATUS.rank(column.header) is None else f"{anywhere}|{as_state}"
    return column.where(lambda cell: re.fullmatch(words, folded(as_text(cell))))


def drop_cancelled(roles: Roles) -> None:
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


def note_other_work(roles: Roles, ignored: BoolArray) -> None:
    for column in roles.free():
        if (found := ~ignored & _saying(roles, column, _OTHER_WORK, _NOT_DONE)).any():
            words = sorted(set(map(quoted, column.only(found).cells)))
            roles.table.note(
                f"{listed(words)} in {column} may mean that nothing was replaced "
                f"({rows_named(column.rows[found])}). Each counts as a new part, unless you leave it out, "
                f"as with --ignore-word {words[0]}."
            )


def note_no_parts_used(roles: Roles) -> None:
    for column in headers.COUNTS.best(roles.free()):
        if (unused := column.where(lambda cell: _NO_PART.fullmatch(as_text(cell)))).any():
            roles.table.note(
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
            roles.table.note(
                f"{column} differs between jobs on the same asset and component, which count as one part. "
                "If they are several, their lives come out too short: give each a name of its own."
            )
