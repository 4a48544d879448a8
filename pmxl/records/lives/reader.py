"""A table with a row for each part, or group of parts, to life data."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.core.lives import Lives
from pmxl.errors import InputError
from pmxl.functions.columns import RowError
from pmxl.functions.life_data import read_lives
from pmxl.records.lives.columns import ROLES, find_columns
from pmxl.records.lives.doubts import raise_doubts
from pmxl.records.lives.installed_removed import not_removed, service_lives
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileTable
from pmxl.records.tables.values.cell_text import folded, narrow
from pmxl.records.tables.values.numbers import Numbers, read_numbers
from pmxl.records.tables.values.status import (
    BLANK_WORD,
    Status,
    blank_error,
    meaning,
    read_status,
    stated_meanings,
)
from pmxl.records.wording import as_text

_ENDLESS = frozenset(["inf", "+inf", "infinity", "∞"])
_ROWS_THAT_PROVE_A_TOTAL = 5  # fewer lives can add up to the next by chance


@dataclass(frozen=True)
class LifeTable:
    lives: Lives
    unit: str  # "" if the file does not say
    dated: bool  # the lives are calendar time
    first_failure_row: int
    remarks: list[str]


def read_life_table(
    table: FileTable, chosen: Mapping[str, str | None], as_of: str | None = None
) -> LifeTable:
    """`chosen` holds the user's choice of column, if any, for each of `ROLES`."""
    roles = find_columns(table, chosen)
    raise_doubts(roles)
    roles.describe(ROLES)
    _drop_rows_without_a_life(roles)
    if "time" in roles:
        if as_of is not None:
            raise table.error(
                f"--as-of needs dates, but the lives come from {roles['time']}. See --installed."
            )
        _drop_unlabelled_total(roles)
        times, later = read_numbers(table, roles["time"], is_life=True), np.zeros(len(table.rows), bool)
        dated = False
    else:
        times, later, dated = service_lives(roles, as_of)
    upper, endless = _upper(roles, times.unit)
    failed = _failed(roles, (times.at_least & ~later) | endless, upper) & ~later
    # A blank life that is still here has an upper age: it failed before the first inspection.
    ages = np.nan_to_num(times.values) if "time" in roles else times.values
    lives = _checked(roles, ages, failed, upper, times.unit)
    first = np.nanargmin(np.where(failed, np.fmax(ages, upper), np.nan))
    return LifeTable(lives, times.unit, dated, int(table.rows[first]), table.remarks)


def _drop_rows_without_a_life(roles: Roles) -> None:
    table = roles.table
    if "time" in roles:
        # Only an empty cell: n/a or NaN among the lives is a figure that went missing.
        lifeless = roles["time"].where(lambda cell: cell == "")
        found_failed = ~roles["upper"].blank if "upper" in roles else np.zeros_like(lifeless)
        roles["time"].refuse(roles["time"].blank & ~lifeless & ~found_failed, "is not a number.")
        _refuse_status_headings(roles, lifeless & ~found_failed)
        table.drop(lifeless & ~found_failed, f"no life in {roles['time']}")
    else:
        table.drop(roles["installed"].blank, f"nothing in {roles['installed']}")
    table.drop(roles.ignored_elsewhere(), "left out by --ignore-word")
    if "status" in roles and table.reading.ignore_word:
        table.drop(_statuses(roles) == Status.IGNORED, "left out by --ignore-word")
    if not len(table.rows):
        raise table.error(f"no row is left to study. {table.set_aside[-1]}")


def _refuse_status_headings(roles: Roles, lifeless: BoolArray) -> None:
    """A line such as `Still running:` speaks for the rows below it."""
    for column in roles.free() if roles.is_open("status") and lifeless.any() else []:
        column.refuse(
            lifeless & column.where(lambda cell: meaning(folded(as_text(cell))) == Status.SUSPENSION),
            "seems to head parts that have not failed. Put F or S beside each life, or add --status none "
            "if all have failed.",
        )


def _drop_unlabelled_total(roles: Roles) -> None:
    """A last life that is the sum or the mean of the others is their total, unless its row says more."""
    table = roles.table
    times = read_numbers(table, roles["time"], is_life=True).values
    if len(times) < 3 or table.reading.last_row is not None or not np.isfinite(times).all():
        return
    is_last = np.arange(len(times)) == len(times) - 1
    sparse = any(column.blank[-1] and not column.blank[:-1].any() for column in table.columns)
    apart = table.rows[-1] - table.rows[-2] > 1 and np.ptp(table.rows[:-1]) == len(times) - 2
    with np.errstate(over="ignore"):
        total = times[:-1].sum()
    is_sum = np.isclose(times[-1], total, rtol=1e-5, atol=0) and times[-1] > times[:-1].max()
    is_mean = (
        np.isclose(times[-1], total / (len(times) - 1), rtol=1e-3, atol=0) and times[-1] not in times[:-1]
    )
    described = any(not (column.blank[-1] or column.numeric[-1]) for column in table.columns)
    if is_sum and (sparse or apart or (len(times) > _ROWS_THAT_PROVE_A_TOTAL and not described)):
        table.drop(is_last, f"the sum of the lives above it (--last-row {table.rows[-1]} keeps it)")
    elif (
        (is_sum and len(times) > 3 and not described)
        or (is_sum and len(times) > 10)
        or (is_mean and (sparse or apart))
    ):
        raise roles["time"].error(
            -1,
            f"this is the {'sum' if is_sum else 'mean'} of the lives above it. Add --last-row "
            f"{table.rows[-2]} "
            f"to leave it out, or --last-row {table.rows[-1]} if it is a life.",
        )


def _ages(roles: Roles, role: str, keep: BoolArray, unit: str) -> FloatArray:
    """A second column of ages, which has to be in the unit of the lives."""
    column = roles[role].only(keep)
    ages: Numbers = read_numbers(roles.table, column, is_life=True)
    column.refuse(ages.at_least, "is not a number.")
    if unit and ages.unit and ages.unit != unit:
        raise roles.table.error(
            f"{column} is in {ages.unit}, but the lives are in {unit}. Add --unit {unit} to convert it."
        )
    values = np.full(len(keep), np.nan)
    values[keep] = ages.values
    return values


def _upper(roles: Roles, unit: str) -> tuple[FloatArray, BoolArray]:
    """The ends of the intervals, and the rows whose interval has none."""
    size = len(roles.table.rows)
    if "upper" not in roles:
        return np.full(size, np.nan), np.zeros(size, bool)
    endless = roles["upper"].where(lambda cell: narrow(as_text(cell)).lower() in _ENDLESS)
    return _ages(roles, "upper", ~endless, unit), endless


def _statuses(roles: Roles) -> np.ndarray:
    return read_status(roles.table, roles["status"], chosen="status" in roles.chosen)


def _failed(roles: Roles, running: BoolArray, upper: FloatArray) -> BoolArray:
    """`running` marks the rows that their life alone shows not to have failed."""
    if "status" not in roles:
        return _failed_without_status(roles, running, upper)
    column, statuses = roles["status"], _statuses(roles)
    marked = statuses == Status.FAILURE
    shown_by = (
        "its life says that the part has not failed" if "time" in roles else f"{roles['removed']} has no date"
    )
    column.refuse(marked & running & ~column.blank, f"means a failure, but {shown_by}.")
    blank = (statuses == Status.BLANK) & ~running
    if (unexplained := blank & np.isnan(upper)).any():
        # People mark only the suspensions, or only the failures. A blank means opposite things in the two.
        if marked.any():
            raise blank_error(column, int(unexplained.argmax()))
        roles.table.note(f"A blank in {column} counts as a failure, since no row is marked as one.")
    return np.asarray((marked | blank) & ~running)


def _failed_without_status(roles: Roles, running: BoolArray, upper: FloatArray) -> BoolArray:
    table = roles.table
    if "upper" in roles and (no_upper := np.isnan(upper) & ~running).any():
        stated = stated_meanings(table.reading).get(BLANK_WORD)
        if stated == Status.SUSPENSION:
            return ~(running | no_upper)
        if stated is None and "time" in roles and headers.LOWER.rank(roles["time"].header) is not None:
            raise roles["upper"].error(
                int(no_upper.argmax()),
                "a blank can mean that the part has not failed, or that it failed at the lower age. Add a "
                f"status column, or --suspension-word {BLANK_WORD} or --failure-word {BLANK_WORD}.",
            )
    removals = headers.REMOVED.best(column for column in roles.free() if column.mostly(column.dated))
    if "time" not in roles:
        table.note("There is no status column, so every part that was removed counts as a failure.")
    elif roles.is_open("status") and len(removals) == 1 and (fitted := not_removed(removals[0])).any():
        table.note(
            f"There is no status column, so a part with no date in {removals[0]} counts as still running, "
            "and every other as a failure (--status none counts all as failures)."
        )
        return ~(running | fitted)
    elif running.any():
        table.note("A life like 500+ counts as a part that has not failed, and every other as a failure.")
    else:
        table.note("There is no status column, so every row counts as a failure.")
    return ~running


def _checked(roles: Roles, times: FloatArray, failed: BoolArray, upper: FloatArray, unit: str) -> Lives:
    """The checks of the worksheet functions, with their row turned into the file's."""
    table = roles.table
    counts, entry = np.ones_like(times), np.zeros_like(times)
    if "counts" in roles:
        counts = read_numbers(table, roles["counts"]).values
        if np.isnan(counts).any():
            table.note(f"A blank in {roles['counts']} counts as one part.")
    if "entry" in roles:
        entry = np.nan_to_num(_ages(roles, "entry", np.ones_like(failed), unit))
    used = ~np.isnan(times)
    columns = (times, failed * 1.0, np.nan_to_num(counts, nan=1.0), upper, entry)
    try:
        lives = read_lives(*(column[used] for column in columns))
    except RowError as error:
        role = error.argument if error.argument in roles else "time" if "time" in roles else "removed"
        raise roles[role].error(int(np.flatnonzero(used)[error.row]), error.problem) from error
    except InputError as error:
        raise table.error(str(error) if used.any() else "no part was installed before --as-of.") from error
    table.report(used & (counts == 0), "a count of 0")
    table.report((counts != 0) & (times == 0) & ~failed, "no time in service yet")
    return lives
