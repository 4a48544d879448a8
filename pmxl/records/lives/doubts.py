"""What a table's other columns say against taking each row for one life."""

import numpy as np

from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import NO_COLUMN, FileColumn
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.wording import listed, quoted


def raise_doubts(roles: Roles) -> None:
    if "time" in roles and "time" not in roles.chosen:
        _refuse_running_total(roles)
        _refuse_job_time(roles)
    if "removed" in roles and roles.is_open("status"):
        _refuse_second_ending(roles)
    table = roles.table
    for column in headers.COMPONENT.best(roles.free()):
        if 1 < len(names := sorted(map(quoted, column.only(~column.blank).cells))) <= len(column.rows) / 2:
            table.note(f"One fit covers all of {listed(names)} in {column}. Study different parts apart.")
    for column in filter(_repeats, headers.SERIAL.best(roles.free())):
        table.note(f"Some rows share a number in {column}. Each row counts as a life of its own.")


def _repeats(column: FileColumn) -> bool:
    filled = column.only(~column.blank)
    return len(filled.cells) < len(filled.rows)


def _refuse_running_total(roles: Roles) -> None:
    """A meter gives the life of a machine's first part only. Later lives are the differences."""
    time = roles["time"]
    if headers.RUNNING_TOTAL.rank(time.header) is None:
        return
    if assets := headers.ASSET.best(roles.free()):
        doubtful = _repeats(assets[0])
    else:
        readings = read_numbers(roles.table, time.only(time.numeric), is_life=True).values
        doubtful = bool((np.diff(readings) > 0).all())
    if doubtful:
        raise roles.table.error(
            f"{time} may be a meter that ran on from one part to the next, and not their lives. A log of "
            f"readings is for pmxl fleet. Add --time {time.letter} if each is the life of one part."
        )


def _refuse_job_time(roles: Roles) -> None:
    """In an export of jobs, `hours` is how long the work took."""
    time = roles["time"]
    if headers.TIME.rank(time.header) is not None and headers.VAGUE_TIME.rank(time.header) is None:
        return
    starts, ends = headers.INSTALLED.best(_dated(roles)), headers.REMOVED.best(_dated(roles))
    if starts and ends and starts != ends:
        raise roles.table.error(
            f"the lives may be in {time}, or run from {starts[0]} to {ends[0]}. "
            f"Add --time {time.letter}, or --installed {starts[0].letter} --removed {ends[0].letter}."
        )
    if any(map(_repeats, headers.ASSET.best(roles.free()))) and headers.COMPONENT.best(roles.free()):
        raise roles.table.error(
            f"this looks like a log of jobs, which is for pmxl fleet. Add --time {time.letter} if {time} "
            "holds the life of each part."
        )


def _dated(roles: Roles) -> list[FileColumn]:
    return [column for column in roles.free() if column.mostly(column.dated)]


def _refuse_second_ending(roles: Roles) -> None:
    """With a date for failures and another for the rest, the status is in which of the two is filled."""
    for column in _dated(roles):
        is_ending = headers.REMOVED.rank(column.header) is not None
        if column.blank.any() and (is_ending or (column.blank != roles["removed"].blank).all()):
            raise roles.table.error(
                f"{roles['removed']} and {column} both seem to end lives. Put all ends in one column, with "
                f"F or S beside each, or add --status {NO_COLUMN} to leave out column {column.letter}."
            )
