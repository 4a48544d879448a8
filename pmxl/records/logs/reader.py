"""A work-order log, and its file of failures, as one list of jobs."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.records.logs import doubts
from pmxl.records.logs.columns import NAMES, ROLES, find_failure_columns, find_log_columns
from pmxl.records.tables.formats.grid import IntArray
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileTable
from pmxl.records.tables.values.calendar import DAY
from pmxl.records.tables.values.dates import in_unit, on_one_clock, read_dates
from pmxl.records.tables.values.names import Names, check_names, read_names
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.tables.values.status import Status, blank_error, read_status
from pmxl.records.wording import listed, quoted


class Jobs(NamedTuple):
    """Parallel columns, with an element for each row of either file."""

    moment: FloatArray  # the meter reading, or else the date
    date: FloatArray  # seconds since 1970, or 0 in a log without dates
    asset: IntArray
    component: IntArray
    failed: BoolArray
    ignored: BoolArray  # replaced nothing, but shows that the asset was still in use
    file: IntArray  # the position in `Log.tables`
    row: IntArray

    def take(self, which: BoolArray | IntArray) -> "Jobs":
        return Jobs._make(column[which] for column in self)


@dataclass(frozen=True)
class Log:
    tables: list[FileTable]
    jobs: Jobs
    assets: list[str]
    components: list[str]
    has_dates: bool
    metered: bool
    unit: str
    unit_size: float  # in the units of `Jobs.moment`


def read_log(
    table: FileTable,
    chosen: Mapping[str, str | None],
    failures: FileTable | None = None,
    failure_columns: tuple[str, str, str] | None = None,
) -> Log:
    """`chosen` holds the user's choice of column, if any, for each of `ROLES`."""
    files = [find_log_columns(table, chosen, has_failures_file=failures is not None)]
    if failures is not None:
        files.append(find_failure_columns(failures, failure_columns, files[0]))
    metered, has_dates = "meter" in files[0], "date" in files[0]
    for roles in files:
        roles.describe(ROLES)
        doubts.drop_cancelled(roles)
        if roles is not files[0]:
            doubts.drop_planned_work(roles)
        _drop_incomplete_rows(roles)
        doubts.note_no_parts_used(roles)
    sizes = [len(roles.table.rows) for roles in files]
    statuses = np.concatenate([_statuses(roles, len(files) > 1) for roles in files])
    assets, components = (_names(files, role) for role in NAMES)
    doubts.note_merged_places(files[0], assets.codes[0] * len(components.names) + components.codes[0])
    dates = _dates(files) if has_dates else np.zeros(sum(sizes))
    moments, unit_size, unit = _readings(files) if metered else (dates, *in_unit(table))
    jobs = Jobs(
        moments,
        dates,
        np.concatenate(assets.codes),
        np.concatenate(components.codes),
        statuses == Status.FAILURE,
        statuses == Status.IGNORED,
        np.repeat(np.arange(len(files)), sizes),
        np.concatenate([roles.table.rows for roles in files]),
    )
    tables = [roles.table for roles in files]
    return Log(tables, jobs, assets.names, components.names, has_dates, metered, unit, unit_size)


def _drop_incomplete_rows(roles: Roles) -> None:
    for role in ("date", "meter", *NAMES):
        if role in roles:
            column = roles[role]
            if column.blank.all():
                raise roles.table.error(f"{column} is empty in every row that is left.")
            roles.table.drop(column.blank, f"nothing in {column}")


def _statuses(roles: Roles, has_failures_file: bool) -> np.ndarray:
    only_failures = roles.table.reading.role or not has_failures_file
    ignored = roles.ignored_elsewhere()
    statuses = np.where(ignored, Status.IGNORED, Status.FAILURE if only_failures else Status.SUSPENSION)
    if "status" in roles:
        column = roles["status"].only(~ignored)
        statuses[~ignored] = read_status(roles.table, column, chosen="status" in roles.chosen)
        if (blank := statuses == Status.BLANK).any() and not has_failures_file:
            raise blank_error(roles["status"], int(blank.argmax()))
    doubts.note_other_work(roles, statuses == Status.IGNORED)
    return statuses


def _names(files: list[Roles], role: str) -> Names:
    log = files[0].table
    if role not in files[0]:
        return Names([f"The {role}"], [np.zeros(len(roles.table.rows), np.intp) for roles in files])
    for roles in files:
        check_names(roles.table, roles[role])
    found = read_names(log, [roles[role] for roles in files])
    for roles, codes in zip(files[1:], found.codes[1:], strict=True):
        unknown = ~np.isin(codes, found.codes[0])
        if unknown.all():
            example = quoted(found.names[found.codes[0].min()])
            roles[role].refuse(
                unknown, f"is no {role} of {log.source}, nor is any other. That has names like {example}."
            )
        if unknown.any():
            names = listed([quoted(found.names[code]) for code in np.unique(codes[unknown])])
            roles.table.note(
                f"{log.source} has no {role} {names}. Their failures count, with no planned work between "
                "them. Check the spelling."
            )
    return found


def _dates(files: list[Roles]) -> FloatArray:
    log = files[0].table
    written = [read_dates(roles.table, roles["date"]) for roles in files]
    if len({bool((dates.clock % DAY).any()) for dates in written}) > 1:
        # Otherwise a failure at 06:00 would end a life that its own repair began at midnight.
        log.note("Only one of the files has times of day, so both were read to the day.")
        return np.concatenate([dates.clock // DAY * DAY for dates in written])
    return np.concatenate(on_one_clock(log, written))


def _readings(files: list[Roles]) -> tuple[FloatArray, float, str]:
    readings = [read_numbers(roles.table, roles["meter"], is_life=True) for roles in files]
    unit = readings[0].unit or readings[-1].unit
    for roles, numbers in zip(files, readings, strict=True):
        roles["meter"].refuse(numbers.at_least | (numbers.values < 0), "is not a meter reading.")
        if numbers.unit not in ("", unit):
            raise roles.table.error(
                f"{roles['meter']} is in {numbers.unit}, but the log is in {unit}. Add --unit {unit}."
            )
    return np.concatenate([numbers.values for numbers in readings]), 1.0, unit
