"""The columns of a work-order log, and of the file of failures that may go with it."""

from collections.abc import Mapping

from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import NO_COLUMN, FileColumn, FileTable
from pmxl.records.tables.values import milestones
from pmxl.records.tables.values.cell_text import plain_words
from pmxl.records.tables.values.dates import could_be_dates
from pmxl.records.tables.values.names import name_key

ROLES = {
    "date": "the date",
    "meter": "the meter reading",
    "asset": "the asset",
    "component": "the component",
    "status": "the kind of job",
    "retired": "when the asset left service",
}
NAMES = ("asset", "component")


def find_log_columns(table: FileTable, chosen: Mapping[str, str | None], *, has_failures_file: bool) -> Roles:
    """The moment, the asset, the component and the kind of each job."""
    roles = Roles(table, chosen)
    leaving = headers.RETIRED_ON.best(
        c for c in roles.free() if c.dated.any() or c.blank.all() or could_be_dates(c)
    )
    if (
        any(column.mostly(column.dated) for column in roles.free() if column not in leaving)
        or "date" in roles
    ):
        roles.offer("retired", leaving)
    _offer_moment(roles)
    if "meter" not in roles:
        roles.require("date", ", or a meter reading with --meter. A table of lives is for pmxl study")
    roles.offer("asset", headers.ASSET.best(roles.free()))
    roles.offer("component", headers.COMPONENT.best(roles.free()))
    roles.offer("status", list(filter(milestones.tells_a_history, roles.free())))
    roles.offer_status(by_header_alone=not has_failures_file)
    for role, alone in zip(NAMES, ("one asset", "one kind of part"), strict=True):
        if roles.is_open(role):
            roles.require(role, f", or add --{role} {NO_COLUMN} if the log is of {alone}")
    if not has_failures_file and roles.is_open("status"):
        roles.offer("status", headers.STATUS.best(roles.free()))
        roles.require(
            "status",
            f" (the one that tells failures from planned work), list the failures in a second file with "
            f"--failures, or add --status {NO_COLUMN} if every job was a failure",
        )
    return roles


def _dates(roles: Roles) -> list[FileColumn]:
    dated = [column for column in roles.free() if column.mostly(column.dated)]
    named = [column for column in headers.DATE.best(roles.free()) if not column.blank.all()]
    unnamed = [c for c in roles.free() if c.header.lower() in ("", "time") and could_be_dates(c)]
    candidates = dated or named or unnamed
    return [column for column in candidates if not headers.DATE.rules_out(column.header)] or candidates


def _meters(roles: Roles) -> list[FileColumn]:
    """Lives would be taken for readings, and their differences for lives."""
    numeric = [column for column in roles.free() if column.mostly(column.numeric)]
    is_history = any(map(milestones.tells_a_history, roles.free()))
    return headers.METER.best(column for column in numeric if is_history or not headers.LIFE.fits(column))


def _offer_moment(roles: Roles) -> None:
    """With a meter, a date only puts the readings in order."""
    if "date" in roles:
        return
    roles.offer("date", _dates(roles))
    meters = _meters(roles) if roles.is_open("meter") else []
    if "date" not in roles:
        roles.offer("meter", meters)
    elif meters and headers.METER.rank(meters[0].header) == 0:
        raise roles.table.error(
            f"lives can be counted in days from {roles['date']}, or in use from {meters[0]}. "
            f"Add --date {roles['date'].letter} or --meter {meters[0].letter}."
        )


def find_retired_columns(table: FileTable, chosen: tuple[str, str] | None, log: Roles) -> Roles:
    """The asset, and the date or the reading at which it left service."""
    if "asset" not in log:
        raise table.error("the log is of one asset, so give the end of its service with --as-of.")
    roles = Roles(table, dict(zip(("asset", "retired"), chosen, strict=True)) if chosen else {})
    names = set(map(name_key, log["asset"].cells))
    shared = [column for column in roles.free() if column.among(names, name_key).any()]
    roles.offer("asset", headers.ASSET.best(shared) or shared or headers.ASSET.best(roles.free()))
    dated = [column for column in roles.free() if column.dated.any() or could_be_dates(column)] * (
        "date" in log
    )
    moments = dated or [column for column in roles.free() if column.numeric.any() or column.dated.any()]
    named = headers.RETIRED_ON.best(moments) or headers.REMOVED.best(moments)
    roles.offer("retired", named or [column for column in moments if not headers.INSTALLED.fits(column)])
    for role in ("asset", "retired"):
        roles.require(role, " ASSET DATE")
    return roles


def find_failure_columns(table: FileTable, chosen: tuple[str, str, str] | None, log: Roles) -> Roles:
    """The same columns as in the log: by their header there, by their content, or by the usual headers."""
    moment = "meter" if "meter" in log else "date"
    roles = Roles(table, dict(zip((moment, *NAMES), chosen, strict=True)) if chosen else {})
    wanted = [role for role in ("date", "meter", *NAMES) if role in log]
    for role in wanted:
        header = plain_words(log[role].header)
        roles.offer(role, [column for column in roles.free() if header == plain_words(column.header) != ""])
    if "date" in log:
        roles.offer("date", _dates(roles))
    if "meter" in log:
        roles.offer("meter", _meters(roles))
    for role, usual in zip(NAMES, (headers.ASSET, headers.COMPONENT), strict=True):
        if role in log and roles.is_open(role):
            names = set(map(name_key, log[role].cells))
            matches = {c: c.among(names, name_key) for c in roles.free() if not c.dated.any()}
            shared = [column for column, match in matches.items() if column.mostly(match)]
            roles.offer(role, usual.best(shared) or shared or usual.best(roles.free()))
            roles.offer(role, [column for column, match in matches.items() if match.any()])
    for role in wanted:
        roles.require(role, f" {moment.upper()} ASSET COMPONENT")
    return roles
