"""The columns of a work-order log, and of the file of failures that may go with it."""

import re
from collections.abc import Mapping

from pmxl.errors import InputError
from pmxl.records.logs.text.orders import read_orders
from pmxl.records.logs.work import holds_order_states
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values import milestones, status
from pmxl.records.tables.values.cell_text import plain_words
from pmxl.records.tables.values.dates import could_be_dates, could_be_years
from pmxl.records.tables.values.names import name_key
from pmxl.records.wording import as_text

ROLES = {
    "date": "the date",
    "meter": "the meter reading",
    "asset": "the asset",
    "component": "the component",
    "description": "the description",
    "status": "the kind of job",
    "retired": "when the asset left service",
}
NAME_ROLES = ("asset", "component")
_MOST_KINDS = 12  # of job, in a column of a plant's own codes
_SAMPLE = 500  # cells, to see whether a column holds descriptions
_ORDERS_PER_FITTING = 20  # it does if more than one in so many fitted a part
_CODE = re.compile(r"[A-Z][A-Z\d]{1,4}")


def find_log_columns(
    table: FileTable, chosen: Mapping[str, str | None], register: FileTable | None, *, has_failures_file: bool
) -> Roles:
    """The moment, the asset, the component or a description that names it, and the kind of each job."""
    roles = Roles(table, chosen, ROLES)
    _offer_retirement(roles)
    _offer_moment(roles)
    if "meter" not in roles:
        roles.ask("date", list(filter(could_be_dates, roles.free())))
        roles.require("date", ", or a meter reading with --meter. A table of lives is for pmxl study")
    roles.offer("asset", headers.ASSET.best(roles.free()))
    if "description" not in roles:
        roles.offer("component", headers.COMPONENT.best(_of_the_job(roles.free(), register)))
    roles.offer("status", list(filter(milestones.tells_a_history, roles.free())))
    if has_failures_file:
        roles.offer_status(by_header_alone=False)
    else:
        _offer_kind_of_job(roles)
    if roles.is_open("asset"):
        labels = sorted(_labels(roles), key=lambda column: not headers.OF_ASSET.fits(column))
        raise _which(roles, "asset", labels, "the log is of one asset", likely=bool(labels))
    if "component" not in roles and (roles.is_open("component") or table.options.part):
        roles.offer("description", [] if has_failures_file else _descriptions(roles))
    if has_failures_file and "description" in roles and "component" not in roles:
        raise table.error("a file of failures needs a column of components in the log, not --description.")
    labels = _of_the_job(_labels(roles), register)
    is_spoken_of = {"component", "description", "status"} & {*roles, *roles.chosen}
    if register and not (labels or has_failures_file or is_spoken_of):
        table.assume(
            "No column names a part or a kind of job, so every row counts as a failure of its asset."
        )
        return roles
    if roles.is_open("component") and "description" not in roles:
        likely = bool(labels) and _is_unknown(labels[0])
        raise _which(roles, "component", labels, "the log is of one kind of part", likely=likely)
    if roles.is_open("status") and not has_failures_file:
        codes = [column for column in labels if len(column.cells) <= _MOST_KINDS]
        likely = bool(codes) and _is_unknown(codes[0])
        raise _which(roles, "status", codes, "every job was a failure", likely=likely)
    return roles


def _offer_retirement(roles: Roles) -> None:
    """Only beside another date, which can be that of the job."""
    moments = [c for c in roles.free() if c.dated.any() or c.blank.all() or could_be_dates(c)]
    leaving = headers.RETIRED_ON.best(moments)
    if "date" in roles or any(column not in leaving for column in roles.free_dates()):
        roles.offer("retired", leaving)


def _of_the_job(columns: list[FileColumn], register: FileTable | None) -> list[FileColumn]:
    """Without those that describe the asset, such as a pipe's material."""
    if register is None:
        return columns
    listed = {plain_words(column.header) for column in register.columns}
    return [c for c in columns if plain_words(c.header) not in listed and not headers.OF_ASSET.fits(c)]


def _is_unknown(column: FileColumn) -> bool:
    """Whether it has words, and nothing says that it is something else."""
    has_known_header = headers.is_known(column.header) or headers.GROUP.fits(column)
    return not (column.numeric.any() or has_known_header or holds_order_states(column))


def _which(
    roles: Roles, role: str, candidates: list[FileColumn], without: str, *, likely: bool
) -> InputError:
    """`likely` says that the first candidate is a better guess than none."""
    answers, none = roles.each_as(role, candidates), roles.answer(without, **{role: None})
    text = f"No header says which column is {ROLES[role]}."
    if role == "status":
        text += " That tells failures from planned work, unless a second file lists them (--failures)."
    return roles.question(text, *([*answers, none] if likely else [none, *answers]))


def _labels(roles: Roles) -> list[FileColumn]:
    """The free columns that sort the rows under several names or codes. Those of words come first."""
    found = [c for c in roles.free() if c.repeats and len(c.filled.cells) > 1 and not c.dated.any()]
    return sorted(found, key=lambda column: (holds_order_states(column), column.mostly_numbers))


def _descriptions(roles: Roles) -> list[FileColumn]:
    """By their header, or else by their sentences about fitting parts."""
    texts = [c for c in roles.free() if not (c.blank.all() or c.mostly_values)]
    return headers.DESCRIPTION.best(texts) or list(filter(_tells_of_fittings, texts))


def _tells_of_fittings(column: FileColumn) -> bool:
    orders, _ = read_orders(list(map(as_text, column.cells[:_SAMPLE])))
    return sum(bool(order.fitted) for order in orders) > max(len(orders) / _ORDERS_PER_FITTING, 1)


def _holds_codes(column: FileColumn) -> bool:
    """A few short ones in capitals, under a header that says nothing."""
    if len(column.cells) > _MOST_KINDS or headers.OF_ASSET.fits(column):
        return False
    return all(_CODE.fullmatch(as_text(cell)) for cell in column.cells) and _is_unknown(column)


def _offer_kind_of_job(roles: Roles) -> None:
    """A plant's own codes for it outrank marks, and states such as "closed", under a header like "status"."""
    options, free = roles.table.options, roles.free()
    kinds = [
        c for c in headers.KIND_OF_JOB.best(free) if not c.blank.all() and len(c.cells) <= status.MOST_ASKED
    ]
    marks = [
        c for c in free if headers.STATUS.fits(c) and status.looks_like_status(c, options) and c not in kinds
    ]
    varied = [column for column in kinds if len(column.cells) > 1]
    codes = varied or [column for column in _labels(roles) if _holds_codes(column) and column not in marks]
    if codes and marks and not any(status.has_status_words(column, options) for column in marks):
        explained = [column for column in marks if status.marks_are_explained(column, options)]
        worded = [column for column in free if status.has_status_words(column, options)]
        is_stated = not {"0", "1"}.isdisjoint(status.stated_meanings(options))
        is_clear = is_stated or any(map(status.header_names_outcome, explained))
        if not (explained and is_clear):
            roles.offer("status", (worded or codes) + explained)
    roles.offer_status(by_header_alone=False)
    named = [c for c in roles.free() if not c.mostly_dates and not holds_order_states(c)]
    plain = [column for column in named if headers.STATUS.fits_plainly(column)]
    roles.offer("status", varied + plain if plain else varied or headers.STATUS.best(named) or kinds)


def _dates(roles: Roles) -> list[FileColumn]:
    """The columns that may date the jobs. A day of completion comes first, and one of installation last."""
    dated = roles.free_dates()
    named = [column for column in headers.DATE.best(roles.free()) if not column.blank.all()]
    unnamed = [c for c in roles.free() if c.header.lower() in ("", "time") and could_be_dates(c)]
    candidates = dated or named or unnamed
    candidates = [c for c in candidates if not headers.DATE.rules_out(c)] or candidates
    return sorted(
        candidates,
        key=lambda column: (headers.INSTALLED.fits_plainly(column), not headers.DONE_ON.fits(column)),
    )


def _meters(roles: Roles) -> list[FileColumn]:
    """Lives would be taken for readings, and their differences for lives."""
    numeric = [column for column in roles.free() if column.mostly_numbers]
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
    elif meters and headers.METER.fits_plainly(meters[0]):
        raise roles.question(
            f"Lives can be counted in days from {roles['date']}, or in use from {meters[0]}.",
            roles.answer("in days", date=roles["date"]),
            roles.answer("in use", meter=meters[0]),
        )


def find_asset_columns(table: FileTable, chosen: tuple[str, ...] | None, log: Roles) -> Roles:
    """In a register, the asset, its start and perhaps its end. In a file of retired assets, no start."""
    is_register = table.options.role == "assets"
    if "asset" not in log:
        raise table.error("the log is of one asset, so give the end of its service with --as-of.")
    if is_register and "meter" in log:
        raise table.error(
            "its dates cannot be set against meter readings. Count in days with --date, or see --from-new."
        )
    wanted = ("asset", "start", "retired") if is_register else ("asset", "retired")
    roles = Roles(table, dict(zip(wanted, chosen, strict=True)) if chosen else {})
    names = set(map(name_key, log["asset"].cells))
    shared = {c: int(c.among(names, name_key).sum()) for c in roles.free()}
    most = [column for column, rows in shared.items() if rows and 2 * rows > max(shared.values())]
    roles.offer("asset", headers.ASSET.best(most) or most or headers.ASSET.best(roles.free()))
    dated = [
        c
        for c in roles.free()
        if c.dated.any() or could_be_dates(c) or (headers.YEAR.fits(c) and could_be_years(c))
    ]
    figures = [column for column in roles.free() if column.numeric.any() or column.dated.any()]
    moments = dated if dated and "date" in log else figures
    ends = headers.RETIRED_ON.best(moments) or headers.REMOVED.best(moments)
    if is_register:
        starts = [column for column in dated if column not in ends]
        mostly_filled = [column for column in starts if column.blank.mean() < 0.5]
        roles.offer("start", headers.INSTALLED.best(starts) or mostly_filled)
        roles.offer("retired", [column for column in ends if column in dated])
    else:
        roles.offer("retired", ends or [column for column in moments if not headers.INSTALLED.fits(column)])
    for role in wanted[:2]:
        roles.require(role, " ASSET START END" if is_register else " ASSET DATE")
    return roles


def find_failure_columns(table: FileTable, chosen: tuple[str, ...] | None, log: Roles) -> Roles:
    """The same columns as in the log: by their header there, by their content, or by the usual headers."""
    moment = "meter" if "meter" in log else "date"
    roles = Roles(table, dict(zip((moment, *NAME_ROLES), chosen, strict=True)) if chosen else {})
    wanted = [role for role in ("date", "meter", *NAME_ROLES) if role in log]
    for role in wanted:
        header = plain_words(log[role].header)
        roles.offer(role, [column for column in roles.free() if header == plain_words(column.header) != ""])
    if "date" in log:
        roles.offer("date", _dates(roles))
    if "meter" in log:
        roles.offer("meter", _meters(roles))
    for role, usual in zip(NAME_ROLES, (headers.ASSET, headers.COMPONENT), strict=True):
        if role in log and roles.is_open(role):
            names = set(map(name_key, log[role].cells))
            matches = {c: c.among(names, name_key) for c in roles.free() if not c.dated.any()}
            shared = [column for column, match in matches.items() if column.mostly(match)]
            roles.offer(role, usual.best(shared) or shared or usual.best(roles.free()))
            roles.offer(role, [column for column, match in matches.items() if match.any()])
    for role in wanted:
        roles.require(role, f" {moment.upper()} ASSET COMPONENT")
    return roles
