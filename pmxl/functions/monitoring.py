"""Replacing on readings that are taken now and then."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from pmxl.core.arrays import limit_searches
from pmxl.core.monitoring.health import Alarm
from pmxl.core.monitoring.histories import Histories
from pmxl.core.monitoring.monitor import Monitor, Rule
from pmxl.core.monitoring.selection import FEW_FAILURES
from pmxl.core.recommendation.cache import fingerprint
from pmxl.functions.arguments import CostCm, CostPm, OneCostCm, OneCostPm, Result, Values, floats
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE, BadCellError
from pmxl.functions.kinds import NOT_NEGATIVE, Data, Number, Setting
from pmxl.functions.notes import explain, note
from pmxl.functions.reading_data import SIGNAL, Fleet, read_block, read_fleet

EXAMPLE = (
    "{1, 0, 0; 1, 100, 3; 1, 200, 6; 1, 300, 9; 1, 400, 12; 2, 0, 0; 2, 100, 4; 2, 200, 8; 2, 300, 12; "
    "3, 0, 0; 3, 100, 2; 3, 200, 4; 3, 300, 7; 3, 400, 9; 3, 500, 11}, , 10"
)
_FITS_KEPT = 2  # a sheet asks several questions of the same readings, and again when a cost changes

PastReadings = Annotated[
    Values,
    Data("A block of unit, age and one or more signals. Rows come in any order, and a signal may be blank."),
]
NewReadings = Annotated[Values, Data("The readings to judge, with the same columns as readings.")]
UnitLives = Annotated[
    Values,
    Data(
        "A block of unit, age and status for the end of each history. Any other unit is in service. "
        "If this and fails_at are blank, each unit failed at its last reading."
    ),
]
FailsAt = Annotated[float | None, Setting("The value of the first signal that counts as failed.", SIGNAL)]
CostReading = Annotated[Values, Number("The cost of reading one unit once. 0 if blank.", NOT_NEGATIVE)]


class MonitoringRule(NamedTuple):
    limit: Result
    cost_rate: Result
    saving: Result
    chance_missed: Result


class Condition(NamedTuple):
    index: float  # type: ignore[assignment]  # hides the tuple's method
    replace: bool
    risk: float
    time_left: float
    low: float
    high: float


@worksheet_function(Category.READINGS, f"=PM_MONITOR(500, 5000, {EXAMPLE})", infinite=RUN_TO_FAILURE)
def pm_monitor(
    cost_pm: CostPm,
    cost_cm: CostCm,
    readings: PastReadings,
    lives: UnitLives = None,
    fails_at: FailsAt = None,
    cost_reading: CostReading = 0,
) -> MonitoringRule:
    """The limit at which to replace a unit, its cost rate, the fraction saved against the best plan without
    readings, and the share of units that fail before they are caught. The limit is on a health index, which
    PM_WHY describes.

    Where one signal does about as well as all, `limit` is in that signal's own unit. Where the readings say
    little it is an age, and `saving` is 0. `saving` is below 0 where the readings cost more than they save.
    """
    fleet = read_fleet(readings, lives, fails_at)
    limit_searches(floats(cost_pm).size, "costs")
    monitor = fitted(fleet.histories)
    rules = [monitor.rule(*costs) for costs in zip(floats(cost_pm), floats(cost_cm), strict=True)]
    _remark_on(fleet, monitor, rules[0])
    columns = Rule(*np.array(rules).T)  # each field holds an array, with a value for each case
    rate = columns.cost_rate + floats(cost_reading) * columns.reading_rate
    return MonitoringRule(columns.limit, rate, 1 - rate / columns.age_cost_rate, columns.chance_missed)


@worksheet_function(
    Category.READINGS, f"=PM_CONDITION(500, 5000, {{4, 0, 0; 4, 100, 3; 4, 200, 7}}, {EXAMPLE})"
)
def pm_condition(
    cost_pm: OneCostPm,
    cost_cm: OneCostCm,
    new_readings: NewReadings,
    readings: PastReadings,
    lives: UnitLives = None,
    fails_at: FailsAt = None,
) -> list[Condition]:
    """A row for each new reading: its health index, whether that has reached the limit of PM_MONITOR, the
    chance of failing before the next reading, and the median time left with its 90 % range.

    A row depends only on its unit's new readings up to that age, so give each unit's from its first on.
    """
    fleet = read_fleet(readings, lives, fails_at)
    count = len(fleet.signals)
    new = read_block("new_readings", new_readings, least_signals=count)
    if len(new.signals) != count:
        raise BadCellError(
            f"new_readings must have the same signals as readings, but has {len(new.signals)} for {count}."
        )
    monitor = fitted(fleet.histories)
    rule = monitor.rule(cost_pm, cost_cm)
    _remark_on(fleet, monitor, rule)
    columns = (*monitor.verdicts(new.readings, rule), *monitor.outlook(new.readings))
    return list(map(Condition, *(column[new.places].tolist() for column in columns)))


_fits: dict[bytes, Monitor] = {}


def fitted(histories: Histories) -> Monitor:
    """The fit does not depend on the costs, so the last few are kept."""
    readings, level = histories.readings, histories.failure_level
    read = readings.units, readings.ages, readings.signals
    key = fingerprint([read, histories.ends, histories.failed, level, histories.fails_otherwise])
    _fits[key] = _fits.pop(key) if key in _fits else Monitor.fit(histories)  # the latest used comes last
    if len(_fits) > _FITS_KEPT:
        del _fits[next(iter(_fits))]
    return _fits[key]


def index_in_words(monitor: Monitor, signals: list[str]) -> str:
    """Such as `vibration`, or `a health index of vibration, temperature and age`."""
    health = monitor.health
    if health is None:
        return "age"
    if isinstance(health, Alarm):
        memory, drops_spikes = health.smoothing
        name = signals[health.signal]
        words = f"the middle of the last three values of {name}" if drops_spikes else name
        return f"the running mean of {words}" if memory else words
    named = [signals[signal] for signal in monitor.main_signals]
    rest = health.terms.signals.size - len(named)
    others = [f"{rest} more signal{'s' if rest > 1 else ''}"] if rest else []
    return f"a health index of {', '.join([*named, *others])} and age"


def _remark_on(fleet: Fleet, monitor: Monitor, rule: Rule) -> None:
    failures = fleet.histories.failures_read
    if failures < FEW_FAILURES:
        note(f"Only {failures} units with readings have failed, so this is a first estimate.")
    if rule.on_readings:
        way = "falls" if monitor.direction < 0 else "rises"
        explain(f"The index is {index_in_words(monitor, fleet.signals)}. Replace when it {way} to the limit.")
        return
    cause = (
        "add too little to age at these costs" if monitor.condition else "show no clear warning of failure"
    )
    if math.isinf(rule.limit):
        note(f"The readings {cause}, and no fixed age pays either: run to failure.")
    else:
        note(
            f"The readings {cause}, so the limit is an age. The index is the age halfway to the next reading."
        )
