"""Whether monitoring pays, the limit, the units to take out, and what longer spacings would cost."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmxl.advice import cautions
from pmxl.advice.wording import json_figures
from pmxl.core.monitoring.monitor import Monitor, Rule
from pmxl.core.monitoring.selection import FEW_FAILURES
from pmxl.core.today import find_today
from pmxl.functions.monitoring import fitted
from pmxl.functions.monitoring_table import Facts, UnitInService, facts_of, units_in_service
from pmxl.functions.reading_data import Fleet

LATE_START = 0.3  # of the typical life: units that are first read later may have outlived earlier failures
MANY_MISSED = 0.1  # of the units: with more misses, better readings are worth suggesting

FEW_FAILURES_WARNING = (
    f"Fewer than {FEW_FAILURES} units with readings have failed, so this is a first estimate. A way of "
    "failing that has not shown yet would not be caught."
)
LATE_START_WARNING = (
    "Most units were first read late in life. Any that failed before then are not allowed for, so "
    "monitoring may save less than it seems to."
)
MANY_MISSED_WARNING = (
    "Many units fail before a reading warns of it. More frequent readings, or another sensor, may catch them."
)
TAKEN_OUT_WARNING = (
    "Units were taken out when their readings looked bad, so the records say little about how much longer "
    "they would have run. The times left are rough."
)


class Spacing(NamedTuple):
    """The best limit if units were read so often."""

    every: float
    limit: float
    chance_missed: float
    cost_rate: float  # with the readings


@dataclass(frozen=True, eq=False)
class Answer:
    facts: Facts
    rule: Rule
    cost_reading: float | None
    spacings: list[Spacing]  # today's first. None of them if the rule is an age.
    units: list[tuple[UnitInService, bool]]  # each with whether to replace it now
    signals: dict[str, float]  # the share in the index of those that have one, largest first
    current_interval: float | None  # inf for running to failure, and None if it is not known
    current_cost_rate: float | None
    warnings: list[str]

    @property
    def cost_rate(self) -> float:
        """Of the rule at today's spacing, with its readings."""
        return self.rule.cost_rate + (self.cost_reading or 0) * self.rule.reading_rate

    @property
    def saving(self) -> float:
        """Against the best policy without readings."""
        return 1 - self.cost_rate / self.rule.age_cost_rate

    @property
    def pays(self) -> bool:
        return self.saving > 0

    @property
    def most_per_reading(self) -> float:
        """The cost of a reading at which monitoring breaks even."""
        rule = self.rule
        return (rule.age_cost_rate - rule.cost_rate) / rule.reading_rate if rule.on_readings else 0.0

    @property
    def cheapest_spacing(self) -> Spacing | None:
        return min(self.spacings, key=lambda spacing: spacing.cost_rate, default=None)

    @property
    def saving_against_today(self) -> float | None:
        """Of the cheaper of the rule and the best age."""
        best = min(self.cost_rate, self.rule.age_cost_rate)
        return None if self.current_cost_rate is None else 1 - best / self.current_cost_rate

    def as_json(self) -> dict[str, object]:
        """An age of null is running to failure."""
        facts, rule = self.facts, self.rule
        kind = "age" if not rule.on_readings else "alarm" if facts.is_alarm else "health index"
        today = {
            "interval": self.current_interval,
            "cost_rate": self.current_cost_rate,
            "saving": self.saving_against_today,
        }
        best_age = {"interval": rule.best_age, "cost_rate": rule.age_cost_rate}
        figures = {
            "units": facts.unit_count,
            "readings": facts.readings,
            "failures": facts.failures,
            "pays": self.pays,
            "limit": rule.limit,
            "cost_rate": self.cost_rate,
            "saving": self.saving,
            "chance_missed": rule.chance_missed,
            "most_per_reading": self.most_per_reading,
            "index": {
                "kind": kind,
                "words": facts.watched if rule.on_readings else "age",
                "falls": rule.on_readings and facts.direction < 0,
                "memory": facts.memory if rule.on_readings else 0.0,
                "signals": self.signals,
            },
            "best_age": json_figures(best_age),
            "today": None if self.current_interval is None else json_figures(today),
            "in_service": [_unit_as_json(unit, replace) for unit, replace in self.units],
            "spacings": [spacing._asdict() for spacing in self.spacings],
            "warnings": self.warnings,
        }
        return json_figures(figures)


def answer(
    fleet: Fleet,
    cost_pm: float,
    cost_cm: float,
    cost_reading: float | None = None,
    current_interval: float | None = None,
) -> Answer:
    """Without a `current_interval`, it is known only if the planned replacements show one."""
    monitor = fitted(fleet.histories)
    facts, rule = facts_of(fleet, monitor), monitor.rule(cost_pm, cost_cm)
    units = units_in_service(fleet, monitor)
    if not rule.on_readings:
        units = [unit._replace(health=unit.age + facts.spacing / 2) for unit in units]
    direction = facts.direction if rule.on_readings else 1
    ranked = np.argsort(-monitor.shares, kind="stable")[: np.count_nonzero(monitor.shares)]
    current = _scheduled_interval(fleet) if current_interval is None else current_interval
    warnings = {
        cautions.CHEAP_FAILURE_WARNING: cost_cm <= cost_pm,
        FEW_FAILURES_WARNING: facts.failures < FEW_FAILURES,
        LATE_START_WARNING: facts.first_read > LATE_START,
        MANY_MISSED_WARNING: rule.on_readings and rule.chance_missed > MANY_MISSED,
        TAKEN_OUT_WARNING: facts.taken_out_on_warning,
    }
    return Answer(
        facts,
        rule,
        cost_reading,
        _spacings(monitor, cost_pm, cost_cm, cost_reading or 0) if rule.on_readings else [],
        [(unit, direction * unit.health >= direction * rule.limit) for unit in units],
        {fleet.signals[n]: float(monitor.shares[n]) for n in ranked if rule.on_readings},
        current,
        None if current is None else _cost_rate_at(monitor, current, cost_pm, cost_cm),
        [warning for warning, applies in warnings.items() if applies],
    )


def _spacings(monitor: Monitor, cost_pm: float, cost_cm: float, cost_reading: float) -> list[Spacing]:
    spacings, floor = [], 0.0
    for step, limits in monitor.by_spacing.items():
        row, rate = limits.cheapest(cost_pm, cost_cm)
        floor = max(floor, rate)  # fewer readings cannot prevent more failures, except by luck
        every, limit = step * monitor.histories.spacing, monitor.direction * float(limits.limit[row])
        with_readings = floor + cost_reading * float(limits.reading_rate[row])
        spacings.append(Spacing(every, limit, float(limits.chance_missed[row]), with_readings))
    return spacings


def _scheduled_interval(fleet: Fleet) -> float | None:
    histories = fleet.histories
    planned = ~histories.failed & ~fleet.in_service
    served = histories.ends > 0
    today = find_today(histories.lives, planned[served], fleet.in_service[served])
    return today.interval if today.scheduled else None


def _cost_rate_at(monitor: Monitor, interval: float, cost_pm: float, cost_cm: float) -> float:
    """Between the rows of the table of ages, and past them that of running to failure."""
    ages, planned, failures, _ = monitor.ages
    rates = cost_pm * planned + cost_cm * failures
    if interval < ages[0]:
        return float(rates[0] * ages[0] / interval)
    return float(np.interp(interval, ages[:-1], rates[:-1], right=rates[-1]))


def _unit_as_json(unit: UnitInService, replace: bool) -> dict[str, object]:
    outlook = {"risk": unit.risk, "time_left": unit.time_left, "low": unit.low, "high": unit.high}
    return {"unit": unit.unit, "age": unit.age, "index": unit.health, "replace": replace, **outlook}
