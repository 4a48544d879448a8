"""When assets left service: by a row of the log, a column of it, or a file of its own."""

import re

import numpy as np

from pmxl.core.arrays import IntArray
from pmxl.records.logs.jobs import Departures, Jobs, RowKind
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values import milestones, status
from pmxl.records.tables.values.dates import could_be_dates, on_one_clock, read_dates
from pmxl.records.tables.values.names import check_names, name_key
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.wording import quoted, typed

_INACTIVE = re.compile("inactive|inaktiv")


def row_kinds(roles: Roles) -> IntArray:
    """Which rows tell of the asset, not of a part. A vague word counts only in a row without a component."""
    reading = roles.table.reading
    kinds = np.full(len(roles.table.rows), RowKind.REPLACEMENT, np.intp)
    parts, statuses = roles.get("component"), roles.get("status")
    partless = parts.blank if parts else np.zeros(len(kinds), bool)
    stated = status.stated_meanings(reading).keys()
    retired = {status.word_of(word) for word in reading.retired_word}
    for column in [*filter(None, (parts, statuses)), *roles.free()]:
        if (column is not parts and len(column.cells) > status.MOST_WORDS) or headers.ASSET_STATE.fits(
            column
        ):
            continue
        is_kind = column in (parts, statuses) or headers.JOB_TYPE.fits(column)
        if not (is_kind or retired or partless.any()):
            continue
        open_to = ~column.among(stated, status.word_of) & (is_kind | partless)
        alone = open_to & (partless | (column is parts))
        kinds[alone & milestones.saying(column, milestones.START)] = RowKind.START
        kinds[open_to & milestones.saying(column, milestones.END)] = RowKind.END
        gone = alone & milestones.saying(column, milestones.GONE) | open_to & milestones.saying(
            column, milestones.RETIRED
        )
        kinds[gone | column.among(retired, status.word_of)] = RowKind.RETIREMENT
    return kinds


def departures(log: Roles, jobs: Jobs, assets: list[str], listed: Roles | None) -> Departures:
    """`listed` is the file of retired assets, if there is one."""
    found = Departures(
        np.full(len(assets), np.inf), np.full(len(assets), np.inf), np.zeros(len(assets), bool)
    )
    _from_rows(log, jobs, assets, found)
    in_log = jobs.asset[jobs.file == 0]
    if "retired" in log:
        _from_column(log, log["retired"], in_log, found)
    for column in headers.ASSET_STATE.best(log.free()):
        found.retired[in_log[milestones.saying(column, milestones.RETIRED, milestones.GONE, _INACTIVE)]] = (
            True
        )
    if listed:
        places = {name_key(name): place for place, name in enumerate(assets)}
        names = listed["asset"]
        check_names(listed.table, names)
        codes = np.array([places.get(name_key(cell), -1) for cell in names.cells], np.intp)[names.codes]
        if (codes < 0).all():
            names.refuse(
                codes < 0,
                f"is no asset of the log, which has names like {quoted(assets[0])}.",
            )
        listed.table.drop(codes < 0, "no such asset in the log")
        listed.describe({"asset": "the asset", "retired": "when it left service"})
        _from_column(log, listed["retired"], codes[codes >= 0], found, listed.table)
    return found


def _from_rows(log: Roles, jobs: Jobs, assets: list[str], found: Departures) -> None:
    ending = np.flatnonzero(jobs.kind >= RowKind.END)
    ending = ending[np.argsort(jobs.moment[ending])]  # an asset's last such row counts
    if "date" in log:
        found.date[jobs.asset[ending]] = jobs.date[ending]
    if "meter" in log:
        found.reading[jobs.asset[ending]] = jobs.moment[ending]
    found.retired[jobs.asset[jobs.kind == RowKind.RETIREMENT]] = True
    ends = found.reading if "meter" in log else found.date
    if (late := (jobs.kind == RowKind.REPLACEMENT) & (jobs.moment > ends[jobs.asset])).any():
        asset = jobs.asset[late.argmax()]
        row = jobs.row[ending[jobs.asset[ending] == asset][-1]]
        word = (
            typed(log["status"].cell(int(np.searchsorted(log.table.rows, row))))
            if "status" in log
            else "WORD"
        )
        raise log.table.error(
            f"row {row} seems to end the history of {quoted(assets[asset])}, but it has later jobs. "
            f"Delete that row, or add --suspension-word {word} if it records the replacement of a part."
        )


def _from_column(
    log: Roles, column: FileColumn, assets: IntArray, found: Departures, table: FileTable | None = None
) -> None:
    table = table or log.table
    filled = ~milestones.still_there(column)
    column, assets = column.only(filled), assets[filled]
    if not len(assets):
        return
    is_date = (
        column.dated.any() or "meter" not in log or (could_be_dates(column) and headers.DATE.fits(column))
    )
    if is_date and "date" not in log:
        raise table.error(f"{column} has dates, but the log has none. Give each asset's last meter reading.")
    if is_date:
        (when,) = on_one_clock(table, [read_dates(table, column)])
    else:
        when = read_numbers(table, column, is_life=True).values
    known = found.date if is_date else found.reading
    known[assets] = when
    column.refuse(known[assets] != when, "differs from another row of the same asset.")
    found.retired[assets] = True
