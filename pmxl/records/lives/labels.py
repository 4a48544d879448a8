"""What else a table says of each life: its failure mode, its group, its asset, and when it began."""

import re

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray
from pmxl.errors import InputError
from pmxl.functions.labels import BLANK, Labels
from pmxl.functions.status_words import Status
from pmxl.limits import GROUPS
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values import status
from pmxl.records.tables.values.dates import read_dates
from pmxl.records.tables.values.names import name_key
from pmxl.records.wording import as_text

# A column that nobody chose is tried as groups only if they are few, and on average so large.
_MOST_GROUPS = 12
_LIVES_IN_A_GROUP, _ROWS_IN_A_GROUP = 3, 1.5


def labels_of(texts: list[str], codes: IntArray) -> Labels:
    """`codes` are places in `texts`, or BLANK. Spellings of one name share a label."""
    names: dict[str, str] = {}
    places = np.full(len(texts) + 1, BLANK)  # the last is for BLANK
    used, first = np.unique(codes[codes != BLANK], return_index=True)
    place: dict[str, int] = {}
    for code in used[np.argsort(first)].tolist():
        key = name_key(texts[code])
        names.setdefault(key, texts[code])
        places[code] = place.setdefault(key, len(place))
    return Labels(list(names.values()), places[codes])


def column_labels(column: FileColumn, position: IntArray, only: BoolArray | bool = True) -> Labels:
    """The column's cell in each of these rows, as a label."""
    codes = np.where(~column.blank[position] & only, column.codes[position], BLANK)
    return labels_of(list(map(as_text, column.cells)), codes.astype(np.intp))


def failure_modes(roles: Roles, position: IntArray, failed: BoolArray) -> Labels | None:
    """A "mode" that parts which have not failed share is a way of working, and so a group."""
    column = roles.get("mode")
    if column is None and "status" in roles and headers.MODE.fits(roles["status"]):
        column = roles["status"]
    if column is None:
        return None
    said = status.by_words(column, roles.table.options)[position]
    # "Interval" and "left censored" say when a part failed, and not how.
    is_censoring = np.isin(said, (Status.LEFT, Status.INTERVAL))
    if is_censoring.any():
        is_censoring |= said == Status.FAILURE
    modes = column_labels(column, position, failed & ~is_censoring)
    worded = said != Status.UNKNOWN
    shared = set(modes.names) & set(column_labels(column, position, ~failed & ~worded).names)
    if shared and "mode" in roles and "mode" not in roles.chosen and re.fullmatch("(?i)mode", column.header):
        roles.release("mode")
        return None
    if len(modes.names) > GROUPS:
        roles.table.assume(f"{column} has over {GROUPS} different entries, so they are not taken as modes.")
    return modes if 1 < len(modes.names) <= GROUPS else None


def chosen_groups(roles: Roles, position: IntArray) -> Labels | None:
    """From the column that the user chose. Lives without a label are a group too."""
    if "group" not in roles:
        return None
    names, codes = column_labels(roles["group"], position)
    if (codes == BLANK).any():
        return Labels([*names, "(blank)"], np.where(codes == BLANK, len(names), codes))
    return Labels(names, codes)


def possible_groups(roles: Roles, position: IntArray, parts: float) -> dict[str, Labels]:
    """The unused columns, and that of the assets, which sort all the lives under a few labels."""
    most = min(_MOST_GROUPS, parts / _LIVES_IN_A_GROUP, len(position) / _ROWS_IN_A_GROUP)
    groups = {}
    for column in [*roles.free(), *roles.columns_of("asset")]:
        if len(column.cells) > status.MOST_WORDS or column.dated.any():
            continue
        is_reading = column.mostly_numbers and not column.header
        labels = column_labels(column, position)
        few = 1 < len(labels.names) <= most
        if few and not is_reading and not status.has_status_words(column, roles.table.options):
            groups[column.header or column.letter] = labels
    return groups


def fitting_dates(roles: Roles, position: IntArray) -> FloatArray | None:
    """From an unused column of installation dates, if all of them are plain. No life depends on it."""
    dated = headers.INSTALLED.best(column for column in roles.free() if column.dated[position].all())
    if len(dated) != 1:
        return None
    try:
        return read_dates(roles.table.silent_copy(), dated[0]).clock[position]
    except InputError:
        return None
