"""A row for each part, or group of parts: with its life, two ages around its failure, or two dates."""

from dataclasses import replace

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.functions.status_words import Status, folded, meaning
from pmxl.records import findings
from pmxl.records.findings import Answer, Questions, Sureness
from pmxl.records.lives import outcomes
from pmxl.records.lives.columns import find_columns
from pmxl.records.lives.contents import holds_years
from pmxl.records.lives.cross_checks import cross_check
from pmxl.records.lives.layouts import intervals
from pmxl.records.lives.layouts.installed_removed import service_lives
from pmxl.records.lives.rows import LifeRows, read_ages, read_counts
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values.dates import is_stand_in
from pmxl.records.tables.values.milestones import still_there
from pmxl.records.tables.values.numbers import TOTAL_TOLERANCE, read_numbers
from pmxl.records.tables.values.status import (
    BLANK_WORD,
    Statuses,
    blank_question,
    ignored_words,
    stated_meanings,
    word_of,
    words_in,
)
from pmxl.records.wording import as_text, rows_named

# Lives can add up to the next by chance. So it takes more rows than these to suspect a total, to be sure of
# one, and to suspect one although its row has text as a part's would.
_ROWS_TO_SUSPECT, _ROWS_TO_BE_SURE, _ROWS_TO_SUSPECT_DESPITE_TEXT = 3, 5, 10
_MEAN_TOLERANCE = 1e-3  # a mean is shown with fewer digits than a total
_FAR_ABOVE = 3  # times the longest of the other lives


def read(roles: Roles) -> LifeRows:
    """A life, or `counts` lives, from each row."""
    table = roles.table
    find_columns(roles)
    cross_check(roles)
    drop_rows_without_a_life(roles)
    rows = _from_ages(roles) if "time" in roles else _from_dates(roles)
    used = np.flatnonzero(~np.isnan(rows.times))
    if not used.size:
        raise table.error("no part was installed before --as-of.")
    if "counts" in roles:
        rows = replace(rows, counts=read_counts(table, roles["counts"], blank=1))
    if "entry" in roles:
        rows = replace(rows, entry=np.nan_to_num(read_ages(table, roles["entry"], rows.unit).values))
    if rows.in_place is not None and not headers.LAST_SEEN.best(table.columns):
        rows = replace(rows, replaced=~rows.in_place)
    if rows.upper is not None and np.isnan(rows.upper).all():
        rows = replace(rows, upper=None)
    return rows.only(used)


def _from_ages(roles: Roles) -> LifeRows:
    if intervals.has_bounds(roles):
        (times, running, unit), upper = intervals.read_bounds(roles)
    else:
        _drop_unlabelled_total(roles)
        times, running, unit = read_numbers(roles.table, roles["time"], is_life=True)
        upper = np.full_like(times, np.nan)
    statuses = _statuses(roles, running, upper)
    # Some programs put a suspension's age in the second column, and leave the first blank.
    moved = (statuses == Status.SUSPENSION) & (times == 0) & (upper > 0)
    times, upper = np.where(moved, upper, times), np.where(moved, np.nan, upper)
    removals = _removal_dates(roles)
    in_place = still_there(removals[0]) if len(removals) == 1 else None
    return LifeRows(np.arange(len(times)), times, statuses, unit, upper=upper, in_place=in_place)


def _from_dates(roles: Roles) -> LifeRows:
    """The life is NaN for a part that was installed after --as-of."""
    service = service_lives(roles)
    times, running, unit = service.lives
    upper = np.full_like(times, np.nan)
    if "upper" in roles:
        upper = read_ages(roles.table, roles["upper"], unit).values
    statuses = _statuses(roles, running & ~service.removed_later, upper)
    statuses[service.removed_later] = Status.SUSPENSION
    return LifeRows(
        np.arange(len(times)),
        times,
        statuses,
        unit,
        upper=upper,
        fitted=service.starts,
        dated=service.dated,
        in_place=service.in_place,
    )


def drop_rows_without_a_life(roles: Roles) -> None:
    """Set aside the rows that have no age, and those that the user leaves out."""
    table = roles.table
    if "time" in roles:
        # Only an empty cell: n/a or NaN among the lives is a figure that went missing.
        lifeless = roles["time"].where(lambda cell: cell == "")
        found_failed = ~roles["upper"].blank if "upper" in roles else np.zeros_like(lifeless)
        roles["time"].refuse(roles["time"].blank & ~lifeless & ~found_failed, "is not a number.")
        _refuse_status_headings(roles, lifeless & ~found_failed)
        table.drop(lifeless & ~found_failed, f"no life in {roles['time']}")
    else:
        roles.drop_blank("installed")
    ignored = roles.ignored_elsewhere()
    words = ignored_words(table.options)
    for column in roles.columns_of("status", "mode"):
        ignored |= column.among(words, word_of)
    for column in roles.columns_of("time", "installed", "removed"):
        ignored |= _stand_ins(roles, column) & column.among(words, word_of)
    table.drop(ignored, "left out by --ignore-word")
    if not len(table.rows):
        raise table.error(f"no row is left to study. {table.set_aside[-1]}")


def _stand_ins(roles: Roles, column: FileColumn) -> BoolArray:
    """The rows with a number such as 9999 among calendar years, or far above all the other lives."""
    stand_ins = is_stand_in(column) if not column.dated.any() else np.zeros(len(column.rows), bool)
    if column is roles.get("time"):
        stand_ins &= ~column.among({"0"}, word_of)
        if not 1 < stand_ins.sum() < len(stand_ins) / 2 or "time" in roles.chosen or not column.numeric.all():
            return np.zeros_like(stand_ins)
        ages = read_numbers(roles.table, column, is_life=True).values
        stand_ins &= ages > _FAR_ABOVE * ages[~stand_ins].max(initial=0)
        meanings = [findings.LEFT_OUT]
    else:
        stand_ins &= holds_years(column)
        meanings = [findings.LEFT_OUT]
        if column is roles["removed"]:
            meanings.append(findings.NOT_FAILED)
    unsaid = stand_ins & ~column.among(stated_meanings(roles.table.options), word_of)
    if unsaid.any():
        spelling, rows = next(iter(words_in(column.only(unsaid)).values()))  # the commonest
        places = rows_named(column.rows[unsaid])
        text = f"{spelling} in {column} seems to stand for a figure that is not known ({places})."
        asked = findings.about_word(spelling, text, meanings, findings.LEFT_OUT, Sureness.UNSURE, rows)
        if column is roles.get("time"):
            asked = replace(asked, answers=(*asked.answers, roles.answer("it is a life", time=column)))
        raise Questions(roles.table.source, [asked])
    return stand_ins


def _refuse_status_headings(roles: Roles, lifeless: BoolArray) -> None:
    """A line such as `Still running:` speaks for the rows below it."""
    if not (roles.is_open("status") and lifeless.any()):
        return
    for column in roles.table.columns:
        column.refuse(
            lifeless & column.where(lambda cell: meaning(folded(as_text(cell))) == Status.SUSPENSION),
            "seems to head parts that have not failed. Put F or S beside each life, or add --status none "
            "if all have failed.",
        )


def _drop_unlabelled_total(roles: Roles) -> None:
    """A last life that is the sum or the mean of the others is their total, unless its row says more."""
    table = roles.table
    times = read_numbers(table, roles["time"], is_life=True).values
    if len(times) < 3 or table.options.last_row is not None or not np.isfinite(times).all():
        return
    size, last, others = len(times), times[-1], times[:-1]
    with np.errstate(over="ignore"):
        total = others.sum()
    is_sum = np.isclose(last, total, rtol=TOTAL_TOLERANCE, atol=0) and last > others.max()
    is_mean = np.isclose(last, total / len(others), rtol=_MEAN_TOLERANCE, atol=0) and last not in others
    lacks_a_cell = any(column.blank[-1] and not column.blank[:-1].any() for column in table.columns)
    follows_the_only_gap = table.rows[-1] - table.rows[-2] > 1 and np.ptp(table.rows[:-1]) == len(others) - 1
    stands_out = lacks_a_cell or follows_the_only_gap
    has_text = any(not (column.blank[-1] or column.numeric[-1]) for column in table.columns)
    rows_to_suspect = _ROWS_TO_SUSPECT_DESPITE_TEXT if has_text else _ROWS_TO_SUSPECT
    if is_sum and (stands_out or (size > _ROWS_TO_BE_SURE and not has_text)):
        reason = f"the sum of the lives above it (--last-row {table.rows[-1]} keeps it)"
        table.drop(np.arange(size) == size - 1, reason)
    elif (is_sum and size > rows_to_suspect) or (is_mean and stands_out):
        raise table.question(
            f"{roles['time'].quote(-1)} is the {'sum' if is_sum else 'mean'} of the lives above it.",
            Answer("leave it out", "--last-row", str(table.rows[-2])),
            Answer("it is a life", "--last-row", str(table.rows[-1])),
        )


def _removal_dates(roles: Roles) -> list[FileColumn]:
    return headers.REMOVED.best(roles.free_dates())


def _statuses(roles: Roles, running: BoolArray, upper: FloatArray) -> Statuses:
    """`running` marks the rows that their ages alone show not to have failed."""
    if column := outcomes.outcome_column(roles):
        return outcomes.row_statuses(roles, column, running, ~np.isnan(upper))
    table = roles.table
    removals = _removal_dates(roles)
    if "upper" in roles and (no_upper := np.isnan(upper) & ~running).any():
        stated = stated_meanings(table.options).get(BLANK_WORD)
        if stated is None and "time" in roles and not intervals.is_lower_bound(roles["time"]):
            raise blank_question(table, roles["upper"], no_upper)
        if stated is None:
            table.assume(
                f"A blank in {roles['upper']} counts as a part that has not failed. If it failed at the "
                f"lower age, add --failure-word {BLANK_WORD}."
            )
        running = running | (no_upper & (stated != Status.FAILURE))
    elif "time" not in roles:
        table.assume("There is no status column, so every part that was removed counts as a failure.")
    elif roles.is_open("status") and len(removals) == 1 and (fitted := still_there(removals[0])).any():
        table.assume(
            f"There is no status column, so a part with no date in {removals[0]} counts as still running, "
            "and every other as a failure (--status none counts all as failures)."
        )
        running = running | fitted
    elif running.any():
        shown = "An open end, or a life like 500+," if intervals.has_bounds(roles) else "A life like 500+"
        table.note(f"{shown} counts as a part that has not failed, and every other as a failure.")
    elif "status" not in roles.chosen:
        table.assume("There is no status column, so every row counts as a failure.")
    return outcomes.failures_but(running)
