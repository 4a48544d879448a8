"""What a table's other columns say against taking each row for one life."""

import numpy as np

from pmxl.records.findings import Answer
from pmxl.records.lives.outcomes import dates_failures
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles, is_running_number
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values import units
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.wording import as_text, listed, quoted

_FEW_COLUMNS = 4  # beside an age or two and a status, a column without a header may well be counts
_UNIT_CELLS = 20  # a column of units has fewer different cells


def cross_check(roles: Roles) -> None:
    """Ask where the ages may not be lives, and warn where the lives may be of different parts."""
    if "time" in roles and "time" not in roles.chosen and roles.table.options.layout is None:
        _ask_about_running_total(roles)
        _ask_about_job_time(roles)
    if "removed" in roles and roles.is_open("status"):
        _ask_about_second_ending(roles)
    table = roles.table
    if len(table.columns) <= _FEW_COLUMNS:
        roles.ask("counts", [c for c in roles.free() if not c.header and _counts_parts(c)])
    for column in headers.COMPONENT.best(roles.free()):
        names = sorted(map(quoted, column.filled.cells))
        if 1 < len(names) <= len(column.rows) / 2:
            table.assume(f"One fit covers all of {listed(names)} in {column}. Study different parts apart.")
    for column in headers.SERIAL.best(table.columns):
        if column.repeats:
            table.assume(f"Some rows share a number in {column}. Each row counts as a life of its own.")
    for column in table.columns:
        named = {units.unit_named(as_text(cell)) for cell in column.filled.cells[:_UNIT_CELLS]}
        if len(named) > 1 and all(map(units.is_known, named)) and not named & units.CURRENCIES:
            raise table.error(
                f"{column} gives the rows different units. Write each after its number, as in 500 h, and add "
                "--unit with the one to convert to."
            )


def _counts_parts(column: FileColumn) -> bool:
    is_label = not column.repeats and (column.number == 1 or is_running_number(column))
    return not is_label and len(column.cells) > 1 and all(as_text(cell).isdecimal() for cell in column.cells)


def _ask_about_running_total(roles: Roles) -> None:
    """A meter gives the life of a machine's first part only. Later lives are the differences."""
    time = roles["time"]
    if not headers.RUNNING_TOTAL.fits(time) or ("asset" in roles and not roles["asset"].repeats):
        return
    readings = read_numbers(roles.table, time.only(time.numeric), is_life=True).values
    if (np.diff(readings) >= 0).all():
        raise roles.table.question(
            f"{time} may be a meter that ran on from one part to the next, and not their lives.",
            Answer("it is such a meter", "--layout", "history"),
            roles.answer("each is the life of one part", time=time),
        )


def _ask_about_job_time(roles: Roles) -> None:
    """In an export of jobs, `hours` is how long the work took."""
    time = roles["time"]
    if headers.TIME.fits(time) and not headers.VAGUE_TIME.fits(time):
        return
    starts, ends = headers.INSTALLED.best(roles.free_dates()), headers.REMOVED.best(roles.free_dates())
    if starts and ends and starts != ends:
        raise roles.question(
            f"The lives may be in {time}, or run from {starts[0]} to {ends[0]}.",
            roles.answer("they run between the dates", installed=starts[0], removed=ends[0]),
            roles.answer(f"they are in {time}", time=time),
        )
    if "asset" in roles and roles["asset"].repeats and headers.COMPONENT.best(roles.free()):
        raise roles.table.error(
            f"this looks like a log of jobs, which is for pmxl fleet. Add --time {time.letter} if {time} "
            "holds the life of each part."
        )


def _ask_about_second_ending(roles: Roles) -> None:
    """With a date for failures and another for the rest, the status is in which of the two is filled."""
    removed = roles["removed"]
    for column in roles.free_dates():
        is_ending = headers.REMOVED.fits(column) or not removed.blank.any()
        if column.blank.any() and (is_ending or (column.blank != removed.blank).all()):
            failures, others = (removed, column) if dates_failures(removed) else (column, removed)
            raise roles.question(
                f"{removed} and {column} both seem to end lives.",
                roles.answer(f"a date in {failures} is a failure", removed=others, status=failures),
                roles.answer(f"a date in {others} is a failure", removed=failures, status=others),
                roles.answer(f"leave out {column}, and count every removal as a failure", status=None),
            )
