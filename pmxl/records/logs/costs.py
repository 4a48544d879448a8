"""A table with the two costs of each component, and perhaps its interval and lead time."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from pmxl.errors import InputError
from pmxl.functions.status_words import folded
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileTable
from pmxl.records.tables.values.names import check_names, name_key
from pmxl.records.tables.values.numbers import read_numbers, typed_number
from pmxl.records.tables.values.units import factor, in_thousands
from pmxl.records.wording import as_text, listed, quoted

ROLES = {
    "component": "the component",
    "planned cost": "the cost of a planned replacement",
    "failure cost": "the cost of a failure",
    "interval": "today's interval",
    "lead time": "the lead time",
}
_LEAD_TIME = headers.Header(
    headers.with_word("lead ?times?|delivery|lieferzeit|wiederbeschaffungszeit|delai|plazo")
    + r"|lead(?: \w+)?",
    unless="cost|costs|price|charge|fee|date",
)
_NEVER = ("run to failure", "rtf", "none")
_REQUIRED = ("component", "planned cost", "failure cost")


class PartCosts(NamedTuple):
    """The cost of a planned replacement and of a failure, today's interval, and the wait for a spare."""

    pm: float
    cm: float
    interval_now: float | None = None  # in the unit of the lives
    lead_time: float | None = None  # likewise


def read_costs(
    table: FileTable,
    chosen: tuple[str, str, str] | None,
    components: Sequence[str],
    unit: str,
    *,
    metered: bool = False,
) -> dict[str, PartCosts]:
    """The costs of those `components` that the table has, by their name in the log."""
    roles = _find_columns(table, chosen)
    roles.drop_blank("component")
    table.drop(roles["planned cost"].blank | roles["failure cost"].blank, "a cost is missing")
    if not len(table.rows):
        raise table.error("no row has a component and both of its costs.")
    names = roles["component"]
    check_names(table, names)
    in_log = {name_key(name): name for name in components}
    found: dict[str, tuple[PartCosts, int]] = {}
    for position, costs in enumerate(_costs(roles, unit, metered)):
        name = in_log.get(name_key(names.cell(position)))
        if name is not None and found.setdefault(name, (costs, position))[0] != costs:
            raise names.error(
                position, f"{quoted(name)} has other costs in row {names.rows[found[name][1]]}."
            )
    if not found:
        raise table.error(
            f"no row has costs for a component of the log, which has {listed(list(map(quoted, components)))}."
        )
    table.report_unused(
        names.where(lambda cell: name_key(cell) not in in_log), "no such component in the log", data=False
    )
    return {name: costs for name, (costs, _) in found.items()}


def _find_columns(table: FileTable, chosen: tuple[str, str, str] | None) -> Roles:
    """Which cost is which must be said: the two in the wrong order would give "run to failure"."""
    roles = Roles(table, dict(zip(_REQUIRED, chosen, strict=True)) if chosen else {})
    roles.offer("lead time", _LEAD_TIME.best(roles.free()))
    roles.offer("planned cost", headers.COST_PM.best(roles.free()))
    roles.offer("failure cost", headers.COST_CM.best(roles.free()))
    roles.offer("interval", headers.INTERVAL_NOW.best(roles.free()))
    roles.offer("component", headers.COMPONENT.best(roles.free()))
    roles.offer(
        "component", [column for column in roles.free() if not column.mostly(column.numeric | column.blank)]
    )
    for role in _REQUIRED:
        roles.require(role, " COMPONENT COST_PM COST_CM")
    roles.describe(ROLES)
    return roles


def _costs(roles: Roles, unit: str, metered: bool) -> list[PartCosts]:
    columns = roles["planned cost"], roles["failure cost"]
    pm, cm = (read_numbers(roles.table, column) for column in columns)
    for column, costs in zip(columns, (pm, cm), strict=True):
        column.refuse(~(costs.values > 0), "is not a cost above 0.")
    if pm.unit and cm.unit and pm.unit != cm.unit:
        raise roles.table.error(
            f"{columns[0]} is in {pm.unit} and {columns[1]} in {cm.unit}. Use one currency."
        )
    if in_thousands(columns[0].header) != in_thousands(columns[1].header):
        raise roles.table.error(f"{columns[0]} and {columns[1]} seem to differ in scale. Write both in full.")
    intervals = _intervals(roles, unit) if "interval" in roles else [None] * len(pm.values)
    waits = _lead_times(roles, unit, metered) if "lead time" in roles else [None] * len(pm.values)
    return list(map(PartCosts, pm.values.tolist(), cm.values.tolist(), intervals, waits))


def _lead_times(roles: Roles, unit: str, metered: bool) -> list[float | None]:
    column = roles["lead time"]
    given = read_numbers(roles.table, column)
    column.refuse(given.values < 0, "is not a lead time of 0 or more.")
    lives = unit or "the meter's unit"
    if not given.unit:
        roles.table.assume(f"Took {column} to be in {lives}, like the lives.")
    size: float | None = 1.0
    if given.unit not in ("", unit):
        size = (
            None if metered else factor(given.unit, unit)
        )  # weeks of waiting are no number of running hours
    if size is None:
        roles.table.assume(
            f"Did not use {column} after all: it is in {given.unit}, and the lives in {lives}."
        )
        return [None] * len(column.rows)
    return [None if math.isnan(wait) else wait * size for wait in given.values.tolist()]


def _intervals(roles: Roles, unit: str) -> list[float | None]:
    never = roles["interval"].where(lambda cell: folded(as_text(cell)) in _NEVER)
    column = roles["interval"].only(~never)
    given = read_numbers(roles.table, column)
    column.refuse(given.values <= 0, 'is not an interval above 0, or "run to failure".')
    differs = given.unit not in ("", unit) and unit != ""
    size = factor(given.unit, unit) if differs else 1.0
    if size is None or (differs and "h" in (given.unit, unit)):  # hours of use are not calendar time
        roles.table.assume(
            f"Did not use {column} after all: it is in {given.unit}, and the lives are in {unit}."
        )
        return [None] * len(never)
    intervals = np.full(len(never), math.inf)
    intervals[~never] = given.values * size
    return [None if math.isnan(interval) else interval for interval in intervals.tolist()]


def reviewed_costs(
    components: Sequence[str], usual: tuple[float | None, float | None], entries: Sequence[Mapping[str, str]]
) -> dict[str, PartCosts]:
    """From the two costs and the interval that a review has for each part, or else the `usual` two costs."""
    by_key = [{name_key(name): text for name, text in typed.items()} for typed in entries]
    found = {}
    for name in components:
        pm, cm, interval = (typed.get(name_key(name)) for typed in by_key)
        planned = _typed_amount(pm, f"the planned cost of {quoted(name)}") or usual[0]
        failure = _typed_amount(cm, f"the failure cost of {quoted(name)}") or usual[1]
        never = folded(interval or "") in _NEVER
        today = math.inf if never else _typed_amount(interval, f"today's interval of {quoted(name)}")
        if planned and failure:
            found[name] = PartCosts(planned, failure, today)
        elif pm or cm:
            raise InputError(f"In the review's sheet Parts, {quoted(name)} has only one of its two costs.")
    return found


def _typed_amount(text: str | None, what: str) -> float | None:
    """A number in a cell comes with a decimal point. Text with a comma has to leave no doubt."""
    if text is None:
        return None
    amount = typed_number(text)
    if amount.is_ambiguous or not 0 < amount.value < math.inf:
        raise InputError(
            f"In the review's sheet Parts, {what} is {quoted(text)}. Type a plain number above 0."
        )
    return amount.value
