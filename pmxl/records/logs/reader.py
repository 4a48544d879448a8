"""A work-order log, and the files beside it, as one list of jobs."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray
from pmxl.errors import InputError
from pmxl.functions.status_words import FAILED, Status
from pmxl.records import findings
from pmxl.records.findings import Answer, Questions
from pmxl.records.logs import assets, work
from pmxl.records.logs.columns import (
    NAME_ROLES,
    ROLES,
    find_asset_columns,
    find_failure_columns,
    find_log_columns,
)
from pmxl.records.logs.jobs import IN_LOG, Jobs, Log, RowKind
from pmxl.records.logs.text.jobs import with_parts
from pmxl.records.logs.text.parts import Fittings, chosen_components, find_fittings
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values import milestones, status
from pmxl.records.tables.values.calendar import DAY, start_of_day
from pmxl.records.tables.values.dates import calendar_unit, on_one_clock, read_dates
from pmxl.records.tables.values.names import Names, check_names, name_key, read_names
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.tables.values.status import Statuses
from pmxl.records.wording import listed, quoted


class SecondFile(NamedTuple):
    table: FileTable
    columns: tuple[str, ...] | None = None  # as the user chose them


def read_log(
    table: FileTable,
    chosen: Mapping[str, str | None],
    failures: SecondFile | None = None,
    retired: SecondFile | None = None,
    register: SecondFile | None = None,
) -> Log:
    """`chosen` holds the user's choice of column, if any, for each of `ROLES`."""
    log = find_log_columns(
        table, chosen, register.table if register else None, has_failures_file=failures is not None
    )
    files = [log, find_failure_columns(*failures, log)] if failures else [log]
    for roles in files:
        work.drop_not_done(roles)
        if roles is not log:
            work.drop_planned_work(roles)
        _drop_incomplete_rows(roles)
        work.note_no_parts_used(roles)

    # A `RowKind` for each row of each file. The next three steps turn some replacements into other work.
    kinds = list(map(assets.row_kinds, files))
    fittings = _fittings(log, kinds[0]) if "description" in log and "component" not in log else None
    components = _components(files, kinds)
    failed = [_failed(roles, of, len(files) > 1) for roles, of in zip(files, kinds, strict=True)]

    sizes = list(map(len, kinds))
    machines = _names(files, "asset", [np.ones(size, bool) for size in sizes])
    dates = _dates(files) if "date" in log else np.zeros(sum(sizes))
    moments, unit_size, unit = _readings(files) if "meter" in log else (dates, *calendar_unit(table))
    jobs = Jobs(
        moment=moments,
        date=dates,
        asset=np.concatenate(machines.codes),
        component=np.concatenate(components.codes),
        position=np.zeros(sum(sizes), np.intp),
        failed=np.concatenate(failed),
        kind=np.concatenate(kinds),
        file=np.repeat(np.arange(len(files)), sizes),
        row=np.concatenate([roles.table.rows for roles in files]),
    )
    parts = machines.codes[IN_LOG].astype(np.int64) * len(components.names) + components.codes[IN_LOG]
    _note_merged_places(log, parts)
    listings = [find_asset_columns(*file, log) if file else None for file in (retired, register)]
    fleet = assets.assets_of(log, jobs, machines.names, *listings)
    for roles in files:
        roles.describe(ROLES)
    found = Log(
        tables=[roles.table for roles in files],
        jobs=jobs,
        assets=fleet.names,
        components=components.names,
        departures=fleet.departures,
        starts=fleet.starts,
        has_dates="date" in log,
        metered="meter" in log,
        meter_may_be_age="meter" in log and not headers.RUNNING_TOTAL.fits(log["meter"]),
        unit=unit,
        unit_size=unit_size,
    )
    return with_parts(found, log, fittings) if fittings else found


def _drop_incomplete_rows(roles: Roles) -> None:
    for role in ("date", "meter", *NAME_ROLES):
        if role in roles and (blank := (column := roles[role]).blank).any():
            if blank.all():
                raise roles.table.error(f"{column} is empty in every row that is left.")
            if role == "component":
                blank = blank & (assets.row_kinds(roles) == RowKind.REPLACEMENT)
            roles.table.drop(blank, f"nothing in {column}")


def _fittings(log: Roles, kinds: IntArray) -> Fittings:
    """The rows that name no chosen part become other work in `kinds`."""
    jobs = kinds == RowKind.REPLACEMENT
    found = find_fittings(log, jobs, work.called_replacements(log))
    others = jobs & ~np.isin(np.arange(len(jobs)), found.row)
    kinds[others] = RowKind.OTHER_WORK
    if "status" in log and others.any():
        # A review has to ask about their codes too, since other parts may be chosen there.
        try:
            _statuses(log, log.table.silent_copy(), log["status"].only(others), has_failures_file=False)
        except Questions as questions:
            log.table.findings += questions.findings
        except InputError:
            pass  # nothing rests on those rows
    return found


def _components(files: list[Roles], kinds: list[IntArray]) -> Names:
    """Those that the user chooses, or else all. Jobs on the others become other work in `kinds`."""
    found = _names(files, "component", [of <= RowKind.OTHER_WORK for of in kinds])
    if "description" in files[0] and "component" not in files[0]:
        return found
    sizes = np.bincount(found.codes[0][kinds[0] == RowKind.REPLACEMENT], minlength=len(found.names))
    parts = chosen_components(files[0].table, found.names, sizes.tolist())
    numbers = {name: number for number, name in enumerate(dict.fromkeys(filter(None, parts)))}
    renumbered = np.array([numbers[part] if part else -1 for part in parts], np.intp)
    codes = [renumbered[old] for old in found.codes]
    for of, new in zip(kinds, codes, strict=True):
        of[(new < 0) & (of == RowKind.REPLACEMENT)] = RowKind.OTHER_WORK
    return Names(list(numbers), [np.maximum(new, 0) for new in codes])


def _failed(roles: Roles, kinds: IntArray, has_failures_file: bool) -> BoolArray:
    """Which rows are failures. Those that fitted nothing become other work in `kinds`."""
    table = roles.table
    ignored = roles.ignored_elsewhere() & (kinds == RowKind.REPLACEMENT)
    jobs = (kinds == RowKind.REPLACEMENT) & ~ignored
    lists_failures = bool(table.options.role)
    failed: BoolArray = jobs & (lists_failures or not has_failures_file)  # unless a status says otherwise
    marked = np.zeros_like(failed)
    if "status" in roles and jobs.any():
        statuses = _statuses(roles, table, roles["status"].only(jobs), has_failures_file=has_failures_file)
        failed[jobs] = marked[jobs] = np.isin(statuses, FAILED)
        ignored[jobs] = statuses == Status.IGNORED
    table.report_unused(ignored, "left out by --ignore-word")
    idle = work.other_work(roles, jobs & ~ignored, marked | lists_failures)
    kinds[ignored | idle] = RowKind.OTHER_WORK
    return failed & ~idle


def _statuses(roles: Roles, table: FileTable, column: FileColumn, *, has_failures_file: bool) -> Statuses:
    stated = status.stated_meanings(table.options)
    renewal = Status.SUSPENSION if has_failures_file else Status.UNKNOWN
    is_history = milestones.tells_a_history(roles["status"]) and not has_failures_file
    if is_history and Status.FAILURE not in (*stated.values(), *status.by_words(column, table.options)):
        table.assume(f"Each replacement in {column} counts as a failure.")
        renewal = Status.FAILURE

    def in_log(word: str, usual: Status) -> Status:
        if milestones.RENEWED.fullmatch(word) or (is_history and milestones.REPAIRED.fullmatch(word)):
            return renewal
        if milestones.START.fullmatch(word):
            return Status.SUSPENSION
        return Status.UNKNOWN if word in status.EVERYDAY_WORDS else usual

    def other_answers(word: str) -> list[Answer]:
        if milestones.GONE.fullmatch(status.word_of(word)):
            return [Answer(findings.RETIRED, "--retired-word", word)]
        return [Answer(findings.FITTED_NOTHING, "--ignore-word", word)] if work.is_other_work(word) else []

    statuses = status.read_status(
        table,
        column,
        chosen="status" in roles.chosen,
        in_context=in_log,
        meanings=status.IN_LOGS,
        other_answers=other_answers,
    )
    if (blank := statuses == Status.BLANK).any() and not has_failures_file:
        raise status.blank_question(table, column, blank, status.IN_LOGS)
    return statuses


def _note_merged_places(roles: Roles, parts: IntArray) -> None:
    """`parts` numbers each row's pair of asset and component."""
    for column in headers.PLACE.best(roles.free()):
        named = column.filled
        places = np.unique(list(map(name_key, named.cells)), return_inverse=True)[1][named.codes]
        placed = parts[~column.blank]
        if len(np.unique(placed * len(named.cells) + places)) > len(np.unique(placed)):
            roles.table.assume(
                f"{column} differs between jobs on the same asset and component, which count as one part. "
                "If they are several, their lives come out too short: give each a name of its own."
            )


def _names(files: list[Roles], role: str, named: list[BoolArray]) -> Names:
    """Of each file, only the `named` rows have a name here. The others get the first."""
    log = files[0].table
    codes = [np.zeros(len(rows), np.intp) for rows in named]
    if role not in files[0]:
        return Names([f"The {role}"], codes)
    columns = [roles[role].only(rows) for roles, rows in zip(files, named, strict=True)]
    if not len(columns[0].rows):
        raise log.error("no row records a replacement.")
    for roles, column in zip(files, columns, strict=True):
        check_names(roles.table, column)
    if role == "asset":
        columns = assets.with_merged_names(log, columns)
    found = read_names(log, columns)
    for roles, column, in_file in zip(files[1:], columns[1:], found.codes[1:], strict=True):
        unknown = ~np.isin(in_file, found.codes[0])
        if unknown.all():
            example = quoted(found.names[found.codes[0].min()])
            column.refuse(
                unknown, f"is no {role} of {log.source}, nor is any other. That has names like {example}."
            )
        if unknown.any():
            names = listed([quoted(found.names[code]) for code in np.unique(in_file[unknown])])
            roles.table.assume(
                f"{log.source} has no {role} {names}. Their failures count, with no planned work between "
                "them. Check the spelling."
            )
    for all_rows, rows, in_file in zip(codes, named, found.codes, strict=True):
        all_rows[rows] = in_file
    return Names(found.names, codes)


def _dates(files: list[Roles]) -> FloatArray:
    log = files[0].table
    written = [read_dates(roles.table, roles["date"]) for roles in files]
    if len({bool((dates.clock % DAY).any()) for dates in written}) > 1:
        # Otherwise a failure at 06:00 would end a life that its own repair began at midnight.
        log.assume("Only one of the files has times of day, so both were read to the day.")
        return np.concatenate([start_of_day(dates.clock) for dates in written])
    return np.concatenate(on_one_clock(log, written))


def _readings(files: list[Roles]) -> tuple[FloatArray, float, str]:
    readings = [read_numbers(roles.table, roles["meter"], is_life=True) for roles in files]
    unit = readings[0].unit or readings[-1].unit
    for roles, numbers in zip(files, readings, strict=True):
        roles["meter"].refuse_impossible(numbers.at_least | (numbers.values < 0), "is not a meter reading.")
        if numbers.unit not in ("", unit):
            raise roles.table.error(
                f"{roles['meter']} is in {numbers.unit}, but the log is in {unit}. Add --unit {unit}."
            )
    return np.concatenate([numbers.values for numbers in readings]), 1.0, unit
