"""The columns of a table of lives."""

import re
from collections.abc import Mapping

from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles, counts_rows
from pmxl.records.tables.table import NO_COLUMN, FileColumn, FileTable
from pmxl.records.tables.values.cell_text import is_error
from pmxl.records.tables.values.dates import could_be_dates
from pmxl.records.tables.values.status import looks_like_status
from pmxl.records.wording import as_text

_CLOCK = re.compile(r"(?:[01]?\d|2[0-3]):[0-5]\d(?::[0-5]\d)?")
ROLES = {
    "time": "the life",
    "installed": "the start of each life",
    "removed": "its end",
    "upper": "the end of the interval in which the part failed",
    "status": "the status",
    "counts": "the number of parts in each row",
    "entry": "the age at which observation began",
}


def find_columns(table: FileTable, chosen: Mapping[str, str | None]) -> Roles:
    roles = Roles(table, chosen)
    if "time" in roles and ("installed" in roles or "removed" in roles):
        raise table.error("give either --time, or --installed and --removed, but not both.")
    _offer_entry(roles)
    uppers = headers.UPPER.best(_numeric(roles, or_empty=True))
    if any(could_be_dates(column) for column in headers.LOWER.best(_numeric(roles))):
        _ask(roles, "upper", list(filter(could_be_dates, uppers)))
    roles.offer("upper", uppers)
    if headers.LOWER.best(_numeric(roles)):
        roles.offer("upper", headers.END.best(_numeric(roles)))
    _offer_counts(roles)
    if "installed" not in roles and "removed" not in roles:
        _offer_time(roles)
    if "time" not in roles:
        _offer_dates(roles)
    if "installed" in roles or "removed" in roles:
        roles.require("installed")
        roles.require("removed")
    else:
        _offer_only_number(roles)
        roles.require(
            "time", ", or two dates with --installed and --removed. A log of jobs is for pmxl fleet"
        )
        _refuse_other_lives(roles)
        starts = headers.START_OR_END.best(headers.INSTALLED.best(_numeric(roles)))
        _ask(roles, "entry", [column for column in starts if not holds_dates(column)])
    roles.offer_status()
    roles.refuse_possible_status()
    return roles


def holds_dates(column: FileColumn) -> bool:
    named = headers.DATE.rank(column.header) is not None
    serials = headers.METER.rank(column.header) is None and could_be_dates(column)
    return column.mostly(column.dated) or named or serials


def _without_clocks(roles: Roles) -> list[FileColumn]:
    """Beside a column of dates, 08:30 is a time of day and not a life of 8.5 hours."""
    if not any(column.mostly(column.dated) for column in roles.table.columns):
        return roles.free()
    clocks = {c: c.where(lambda cell: _CLOCK.fullmatch(as_text(cell))) for c in roles.free()}
    return [column for column, clock in clocks.items() if not (clock.any() and (clock | column.blank).all())]


def _numeric(roles: Roles, *, or_empty: bool = False) -> list[FileColumn]:
    """A column of errors counts, so that it is refused and not passed over."""
    return [
        column
        for column in _without_clocks(roles)
        if column.mostly(column.numeric)
        or column.mostly(column.where(is_error))
        or (or_empty and not column.dated.any() and (column.numeric.any() or column.blank.all()))
    ]


def _offer_entry(roles: Roles) -> None:
    candidates = headers.ENTRY.best(_numeric(roles, or_empty=True))
    if len(roles.table.rows) > 4:
        _ask(roles, "entry", list(filter(counts_rows, candidates)))
    roles.offer("entry", candidates)


def _offer_counts(roles: Roles) -> None:
    """`Count` may head a running number, `Number` a label, and `Failures` a sum so far."""
    numeric = _numeric(roles)
    named = headers.COUNTS.best(numeric)
    if named and headers.COUNTS.rank(named[0].header) == 0:
        _ask(roles, "counts", [column for column in named if counts_rows(column) and len(column.rows) > 4])
    else:
        named = [column for column in named if not counts_rows(column)]
        _ask(roles, "counts", [c for c in named if c.header.lower() != "n" or len(c.cells) == len(c.rows)])
    if not named and headers.TIME.best(numeric) and not headers.SUSPENSIONS.best(numeric):
        _ask(
            roles, "counts", [c for c in numeric if c.header.lower() == "failures" and not _is_flag(roles, c)]
        )
    roles.offer("counts", named)


def _ask(roles: Roles, role: str, doubtful: list[FileColumn]) -> None:
    if doubtful and roles.is_open(role):
        raise roles.table.error(
            f"{doubtful[0]} may be {ROLES[role]}. "
            f"Add --{role} {doubtful[0].letter} if it is, or --{role} {NO_COLUMN} if it is not."
        )


def _offer_time(roles: Roles) -> None:
    numeric = [column for column in _numeric(roles) if not _is_flag(roles, column)]
    if "upper" in roles:
        roles.offer("time", headers.LOWER.best(numeric))
    if not roles.is_open("time"):
        return
    _refuse_start_and_end(roles, headers.START_OR_END.best(numeric))
    starts, ends = headers.INSTALLED.best(numeric), headers.REMOVED.best(numeric)
    readings = starts + ends if starts and ends and starts != ends else []
    roles.offer("time", headers.TIME.best(column for column in numeric if column not in readings))
    if "time" in roles:
        _refuse_losing_running_parts(roles)


def _refuse_start_and_end(roles: Roles, ends: list[FileColumn]) -> None:
    if len(ends) == 2 and not all(map(could_be_dates, ends)):
        first, last = (column.letter for column in ends)
        raise roles.table.error(
            f"{ends[0]} and {ends[1]} can be read in three ways. Add --installed {first} --removed {last} "
            f"for meter readings, --time {first} --upper {last} for ages between which a part failed, or "
            f"--entry {first} --time {last} for ages between which it was watched."
        )


def _refuse_losing_running_parts(roles: Roles) -> None:
    """A life worked out from two dates is blank for a part that is still running."""
    time = roles["time"]
    for start in headers.INSTALLED.best(c for c in roles.free() if c.mostly(c.dated | c.numeric)):
        if (lost := time.blank & ~start.blank).any():
            raise time.error(
                int(lost.argmax()),
                f"the life is blank, but {start} is not. Add --installed {start.letter} to work from that, "
                f"which counts parts that are still running, or --time {time.letter} to leave them out.",
            )


def _is_flag(roles: Roles, column: FileColumn) -> bool:
    return len(roles.table.columns) > 1 and looks_like_status(column, roles.table.reading)


def _offer_dates(roles: Roles) -> None:
    def moments() -> list[FileColumn]:
        return [c for c in _without_clocks(roles) if (c.dated | c.numeric).any() and not _is_flag(roles, c)]

    starts = headers.INSTALLED.best(moments())
    ends = [column for column in headers.REMOVED.best(moments()) if column not in starts]
    if (starts or "installed" in roles) and (ends or "removed" in roles):
        roles.offer("installed", starts)
        roles.offer("removed", ends)
    elif not any(column.header for column in roles.table.columns):
        dated = [column for column in roles.free() if column.dated.any()]
        if len(dated) == 2:  # the wrong order would be refused as a removal before the installation
            roles.offer("installed", dated[:1])
            roles.offer("removed", dated[1:])


def _offer_only_number(roles: Roles) -> None:
    """Where no header says which column is the life, it is the only one that could be."""
    labels = (headers.IDENTIFIER, headers.ASSET, headers.COMPONENT, headers.DATE, headers.INSTALLED)
    alone = len(roles.table.columns) == 1
    roles.offer(
        "time",
        [
            column
            for column in _numeric(roles)
            if not headers.TIME.rules_out(column.header)
            and all(label.rank(column.header) is None for label in labels)
            and (alone or not (counts_rows(column) or _is_flag(roles, column)))
        ],
    )
    # A column with the right header and too few numbers is best refused at its first bad cell.
    roles.offer("time", [c for c in headers.TIME.best(_without_clocks(roles)) if not c.dated.any()][:1])


def _refuse_other_lives(roles: Roles) -> None:
    for column in headers.SUSPENSIONS.best(_numeric(roles)) if roles.is_open("status") else []:
        if not _is_flag(roles, column):
            raise roles.table.error(
                f"{column} seems to list or count parts that have not failed. Put all lives in one column, "
                f"with F or S beside each, or add --status {NO_COLUMN} to leave this column out."
            )
