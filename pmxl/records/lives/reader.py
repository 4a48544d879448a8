"""A table of lives, in whichever layout, to checked life data."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray
from pmxl.core.lives import Lives
from pmxl.errors import InputError
from pmxl.functions.columns import RowError
from pmxl.functions.labels import Labels
from pmxl.functions.life_data import checked_lives
from pmxl.functions.status_words import Status
from pmxl.records.lives import labels, outcomes
from pmxl.records.lives.columns import ROLES
from pmxl.records.lives.layouts import LAYOUTS, recognise
from pmxl.records.lives.rows import LifeRows
from pmxl.records.lives.totals import Totals, holds_totals, read_totals
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileTable

_BY_LIST = "column"  # the group of a life, where each column is a list of its own
_WORDS = np.array(["S", "F", "left", "interval"], object)  # in the order of `Status`


@dataclass(frozen=True)
class LifeTable:
    """The lives of a file, perhaps without a failure. Labels have a code for each row of `lives`."""

    lives: Lives
    layout: str
    unit: str  # "" if the file does not say
    dated: bool  # the lives are calendar time
    rows: IntArray  # the row of the file that each comes from
    remarks: list[str]  # all that there is to say about the reading
    warnings: list[str]  # those remarks that could change the answer
    modes: Labels | None  # if there are several. Blank for a suspension, and for a failure of unknown mode
    group: Labels | None  # of the column that the user chose
    possible_groups: dict[str, Labels]  # by header, or by letter where there is none
    assets: Labels | None
    fitted: FloatArray | None  # when each life began: seconds since 1970, or a reading of its asset's clock
    planned: BoolArray  # ended by a planned replacement
    running: BoolArray  # in use when last seen. Of a suspension that is neither, the file does not say


def read_life_table(table: FileTable, chosen: Mapping[str, str | None]) -> LifeTable | Totals:
    """`chosen` holds the user's choice of column, if any, for each of `ROLES`."""
    by_list = chosen.get("group") == _BY_LIST and all(c.header.lower() != _BY_LIST for c in table.columns)
    columns = {role: chosen.get(role) for role in ROLES}
    if by_list:
        del columns["group"]
    roles = Roles(table, columns, ROLES)
    if holds_totals(roles):
        return read_totals(roles)
    layout = table.options.layout or recognise(roles)
    found = LAYOUTS[layout](roles)
    if table.options.as_of is not None and "installed" not in roles:
        raise table.error("--as-of needs dates, but the file gives the lives themselves. See --installed.")
    lives, kept = _checked(roles, found)
    position = found.position[kept]
    modes = labels.failure_modes(roles, position, lives.failed)
    groups = labels.possible_groups(roles, position, lives.counts.sum())
    if found.list_header:
        groups[_BY_LIST] = labels.labels_of(found.list_header, kept)
    elif by_list:
        raise table.error(f"--group {_BY_LIST} needs lists of lives side by side. {table.contents()}")
    assets = labels.column_labels(roles["asset"], position) if "asset" in roles else None
    group = labels.chosen_groups(roles, position) or (groups[_BY_LIST] if by_list else None)
    if modes:
        lives = replace(lives, modes=modes.codes)
    fitted = labels.fitting_dates(roles, position) if found.fitted is None else found.fitted[kept]
    planned, running = outcomes.planned_and_running(roles, found)
    roles.describe(ROLES | {role: role for role in roles if role not in ROLES})
    return LifeTable(
        lives=lives,
        layout=layout,
        unit=found.unit,
        dated=found.dated,
        rows=table.rows[position],
        remarks=table.remarks,
        warnings=table.warnings,
        modes=modes,
        group=group,
        possible_groups=groups,
        assets=assets,
        fitted=fitted,
        planned=planned[kept],
        running=running[kept],
    )


def _checked(roles: Roles, found: LifeRows) -> tuple[Lives, IntArray]:
    """The checks of the worksheet functions, with their row turned into the file's, and the rows kept."""
    table = roles.table
    _refuse_impossible(roles, found)
    needs_words = (found.status > Status.FAILURE).any()  # 1 and 0 are quicker to check
    status = _WORDS[found.status] if needs_words else found.status.astype(float)
    try:
        lives, columns = checked_lives(found.times, status, found.counts, found.upper, found.entry)
    except RowError as error:
        position = int(found.position[error.row])
        column = roles.get(error.argument) or roles.get("time") or roles.get("removed")
        if column is None:
            raise InputError(f"{table.source}, row {table.rows[position]}: {error.problem}") from error
        raise column.error(position, error.problem.replace("as upper", "as --upper")) from error
    except InputError as error:
        raise table.error("no row holds a life.") from error
    unused = _rows_at(table, found.position) & ~_rows_at(table, found.position[columns.rows])
    counted = _rows_at(table, found.position if found.counts is None else found.position[found.counts > 0])
    table.report_unused(unused & ~counted, "a count of 0", data=False)
    table.report_unused(unused & counted, "no time in service yet", data=False)
    return lives, columns.rows


def _rows_at(table: FileTable, positions: IntArray) -> BoolArray:
    return np.asarray(np.bincount(positions, minlength=len(table.rows)) > 0)


def _refuse_impossible(roles: Roles, found: LifeRows) -> None:
    """Only where each row is one life, so that it can be set aside alone."""
    column = roles.get("time") or roles.get("removed")
    if column is None or len(np.unique(found.position)) < len(found.position):
        return
    exact = (found.status == Status.FAILURE) & (True if found.upper is None else ~(found.upper > 0))
    entry = 0 if found.entry is None else found.entry
    parts = True if found.counts is None else found.counts > 0
    faults = {
        "is not a number of 0 or more.": found.times < 0,
        "makes a failure at time 0, which has no life to fit.": exact & parts & (found.times == 0),
        "is below the age at which observation began.": found.times < entry,
    }
    for cause, bad in faults.items():
        column.refuse_impossible(_rows_at(roles.table, found.position[bad]), cause)
