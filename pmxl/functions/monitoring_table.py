"""PM_MONITOR_TABLE: all that the readings teach, in tables that do not depend on the costs.

A sheet picks the cheapest row of "limits" with plain formulas, so its advice still follows the costs in a
copy where these tables are frozen.
"""

from collections.abc import Callable
from typing import Annotated, NamedTuple, TypeAlias

import numpy as np

from pmxl.core.arrays import FloatArray, evenly_picked
from pmxl.core.monitoring.health import Alarm, Smoothing
from pmxl.core.monitoring.histories import Readings
from pmxl.core.monitoring.limits import Limits
from pmxl.core.monitoring.monitor import Monitor
from pmxl.functions.arguments import Values
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.functions.kinds import Data, Range, Setting, choice
from pmxl.functions.labels import Label
from pmxl.functions.monitoring import EXAMPLE, FailsAt, PastReadings, UnitLives, fitted, index_in_words
from pmxl.functions.reading_data import Fleet, read_fleet

Table: TypeAlias = list[tuple[str | float, ...]]

DRAWN_UNITS, DRAWN_READINGS = 12, 30


class Facts(NamedTuple):
    """The rows of the table "facts"."""

    unit_count: int
    readings: int
    failures: int
    in_service: int
    spacing: float
    longest_life: float
    first_read: float  # the median age at a unit's first reading, as a share of the typical life
    watched: str  # the index in words
    is_alarm: bool  # it is in a signal's own unit
    direction: float
    memory: float  # of an alarm's running mean
    taken_out_on_warning: bool


class UnitInService(NamedTuple):
    """As of its last reading."""

    unit: Label
    age: float
    health: float  # the index, or the first signal if the readings tell nothing
    risk: float
    time_left: float
    low: float
    high: float


def facts_of(fleet: Fleet, monitor: Monitor) -> Facts:
    histories, health = fleet.histories, monitor.health
    readings = histories.readings
    return Facts(
        unit_count=len(fleet.units),
        readings=readings.ages.size,
        failures=histories.failures_read,
        in_service=int((fleet.in_service & histories.is_read).sum()),
        spacing=histories.spacing,
        longest_life=float(histories.ends.max()),
        first_read=float(np.median(readings.ages[readings.is_first])) / histories.typical_life,
        watched=index_in_words(monitor, fleet.signals),
        is_alarm=isinstance(health, Alarm),
        direction=monitor.direction,
        memory=health.smoothing.memory if isinstance(health, Alarm) else 0.0,
        taken_out_on_warning=bool(monitor.condition and monitor.condition.run_on),
    )


def units_in_service(fleet: Fleet, monitor: Monitor) -> list[UnitInService]:
    """The nearest to the limit first."""
    readings = fleet.histories.readings[fleet.in_service[fleet.histories.readings.units]]
    if not readings.ages.size:
        return []
    index = _shown_index(monitor, readings)
    last = np.flatnonzero(readings.is_last)
    nearness = monitor.direction * index if monitor.condition else readings.ages
    last = last[np.argsort(-nearness[last], kind="stable")]
    names = [fleet.units[unit] for unit in readings.units[last]]
    columns = readings.ages, index, *monitor.outlook(readings)
    return list(map(UnitInService, names, *(column[last].tolist() for column in columns)))


def _shown_index(monitor: Monitor, readings: Readings) -> FloatArray:
    """Where there is no index, the first signal shows how little the readings tell."""
    if monitor.condition:
        return monitor.index(readings, on_readings=True)
    return Alarm(0, 1, Smoothing(), float(monitor.histories.normal[0])).index(readings)


def _limits(_: Fleet, monitor: Monitor) -> Table:
    """Spacing 0 is for ages, and the others are multiples of today's."""
    rows: Table = [(0, *row) for row in np.column_stack(monitor.ages).tolist()]
    for step, limits in monitor.by_spacing.items():
        in_own_unit = limits._replace(limit=monitor.direction * limits.limit)
        rows += [(step, *row) for row in np.column_stack(in_own_unit).tolist()]
    return rows


def _histories(fleet: Fleet, monitor: Monitor) -> Table:
    """Failed units from the shortest life to the longest, with the same number of rows for each."""
    histories = fleet.histories
    readings = histories.readings
    index = _shown_index(monitor, readings)
    failed = np.flatnonzero(histories.failed & histories.is_read)
    failed = failed[np.argsort(histories.ends[failed], kind="stable")]
    table: Table = []
    for unit in failed[evenly_picked(failed.size, DRAWN_UNITS)]:
        own = np.flatnonzero(readings.units == unit)
        rows = own[evenly_picked(own.size, DRAWN_READINGS)]
        table += [(fleet.units[unit], float(readings.ages[row]), float(index[row])) for row in rows]
    return table


_TABLES: dict[str, tuple[int, Callable[[Fleet, Monitor], Table]]] = {  # each with its number of columns
    "facts": (2, lambda fleet, monitor: list(facts_of(fleet, monitor)._asdict().items())),
    "limits": (1 + len(Limits._fields), _limits),
    "signals": (2, lambda fleet, monitor: list(zip(fleet.signals, monitor.shares.tolist(), strict=True))),
    "units": (len(UnitInService._fields), lambda fleet, monitor: [*units_in_service(fleet, monitor)]),
    "histories": (3, _histories),
}
TableName = Annotated[str, choice('"facts", "limits", "signals", "units" or "histories".', *_TABLES)]
StatusApart = Annotated[Values, Data("The status beside each row of lives, if that has only two columns.")]
RowCount = Annotated[
    int | None,
    Setting(
        "The number of rows to give, cut short or filled with empty text. All if blank.",
        Range("a whole number from 1 to 100,000", 1, 100_000, whole=True),
    ),
]


@worksheet_function(Category.READINGS, f'=PM_MONITOR_TABLE("signals", {EXAMPLE})', infinite=RUN_TO_FAILURE)
def pm_monitor_table(
    table: TableName,
    readings: PastReadings,
    lives: UnitLives = None,
    fails_at: FailsAt = None,
    status: StatusApart = None,
    rows: RowCount = None,
) -> Table:
    """One of the tables behind PM_MONITOR, none of which depends on the costs. The condition monitoring
    template is built on them.

    `facts` has names and values. `signals` has each signal's share in the index. `limits` has the spacing as
    a multiple of today's (0 for a fixed age), the limit, and the planned replacements, failures and readings
    per unit of time. `units` has those in service: unit, age, index, risk, time left, low and high.
    `histories` has the unit, age and index of some failed units, for a chart.
    """
    fleet = read_fleet(readings, lives, fails_at, status)
    width, tabulate = _TABLES[table]
    found = tabulate(fleet, fitted(fleet.histories))[:rows]
    empty_row, least_rows = ("",) * width, rows or 1
    return found + [empty_row] * (least_rows - len(found))
