"""The fit, which does not depend on the costs, and the rule that it gives at any costs."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, floats, quietly
from pmxl.core.monitoring.health import Alarm, HazardModel
from pmxl.core.monitoring.histories import Histories, Readings
from pmxl.core.monitoring.limits import Limits
from pmxl.core.monitoring.selection import ConditionModel, select_model
from pmxl.core.monitoring.time_left import CHANCES, HIGH, LOW, MEDIAN
from pmxl.core.recommendation.mean_life import MeanLife
from pmxl.core.recommendation.models import any_life

LEAST_FAILURES = 3  # of units with readings
CLEAR_SAVING = 0.03  # against the best age. A smaller one is within the error of the two estimates.
SPACINGS = (1, 2, 4, 8)  # times today's spacing
_MAIN_SIGNALS, _LEAST_SHARE = 5, 0.05  # so many are named at most, if they have this share in the index
_LEAST_READINGS = 2  # in a typical life, after thinning


class Rule(NamedTuple):
    """Replace at the first reading whose index reaches `limit`. The cost rates leave out the readings."""

    on_readings: bool  # otherwise the limit is an age, or inf for running to failure
    limit: float
    cost_rate: float
    chance_missed: float
    reading_rate: float
    best_age: float
    age_cost_rate: float


class Outlook(NamedTuple):
    """For each reading: the chance of failing before the next, and the time left with its 90 % range."""

    risk: FloatArray
    time_left: FloatArray
    low: FloatArray
    high: FloatArray


@dataclass(frozen=True, eq=False)
class Monitor:
    """What a set of histories teaches. They must hold at least LEAST_FAILURES failures with readings."""

    histories: Histories
    life: MeanLife  # the same life curve as behind PM_RECOMMEND
    condition: ConditionModel | None  # None if the readings tell no more than age does

    @classmethod
    def fit(cls, histories: Histories) -> "Monitor":
        condition = select_model(histories)
        ended = condition.run_on if condition and condition.run_on else histories
        return cls(histories, any_life(ended.lives).mean_life, condition)

    @property
    def ages(self) -> Limits:
        """Replacing at a fixed age. The last row is running to failure."""
        life = self.life
        return Limits(life.ages, life.planned_rate, life.failure_rate, np.zeros_like(life.ages))

    @property
    def health(self) -> Alarm | HazardModel | None:
        return self.condition.chosen.health if self.condition else None

    @property
    def direction(self) -> float:
        """−1 where the index is a signal that falls towards its limit, and otherwise 1."""
        return self.health.direction if isinstance(self.health, Alarm) else 1.0

    @cached_property
    def by_spacing(self) -> dict[int, Limits]:
        """The limits at today's spacing, which is 1, and if only one reading in so many were taken."""
        if self.condition is None:
            return {}
        chosen, per_life = self.condition.chosen, self.histories.typical_life / self.histories.spacing
        steps = [step for step in SPACINGS[1:] if per_life / step >= _LEAST_READINGS]
        return {1: chosen.limits} | {step: chosen.thinned(step).limits for step in steps}

    @cached_property
    def shares(self) -> FloatArray:
        """Each signal's share in the index. They are all 0 if the readings tell nothing."""
        shares, health = np.zeros(self.histories.normal.size), self.health
        if isinstance(health, Alarm):
            shares[health.signal] = 1
        elif health:
            shares[health.terms.signals] = health.shares(self.histories)
        return shares

    @property
    def main_signals(self) -> list[int]:
        """Those worth naming, with the largest share first."""
        ranked = np.argsort(-self.shares, kind="stable")[:_MAIN_SIGNALS]
        return [int(signal) for signal in ranked if self.shares[signal] >= _LEAST_SHARE]

    def rule(self, cost_pm: float, cost_cm: float) -> Rule:
        row, age_rate = self.ages.cheapest(cost_pm, cost_cm)
        if cost_cm <= cost_pm:  # nothing can pay, so take the row of running to failure
            row, age_rate = -1, cost_cm * float(self.ages.failure_rate[-1])
        age = float(self.ages.limit[row])
        if self.condition and cost_cm > cost_pm:
            limits = self.condition.chosen.limits
            best, rate = limits.cheapest(cost_pm, cost_cm)
            if rate < (1 - CLEAR_SAVING) * age_rate:
                limit = self.direction * float(limits.limit[best])
                missed, readings = float(limits.chance_missed[best]), float(limits.reading_rate[best])
                return Rule(True, limit, rate, missed, readings, age, age_rate)
        missed = float(self.life.failure_probability(floats(age)))
        return Rule(False, age, age_rate, missed, 0.0, age, age_rate)

    def index(self, readings: Readings, on_readings: bool) -> FloatArray:
        """An alarm's index is its signal. That of age is the age halfway to the next reading, so that a
        unit comes out at the reading nearest to the best age.
        """
        if on_readings and self.health:
            return self.direction * self.health.index(readings)
        return readings.ages + self.histories.spacing / 2

    def verdicts(self, readings: Readings, rule: Rule) -> tuple[FloatArray, BoolArray]:
        """Each reading's index, and whether to replace the unit."""
        index = self.index(readings, rule.on_readings)
        direction = self.direction if rule.on_readings else 1.0
        return index, (direction * index >= direction * rule.limit) | self._has_failed(readings)

    def outlook(self, readings: Readings) -> Outlook:
        if self.condition:
            index, time_left = self.condition.predictor.index(readings), self.condition.time_left
            risk, times = time_left.risk(index), time_left.with_range(index)
        else:
            risk, times = self._outlook_by_age(readings.ages)
        failed = self._has_failed(readings)
        return Outlook(np.where(failed, 1.0, risk), *(np.where(failed, 0.0, time) for time in times))

    @quietly
    def _outlook_by_age(self, ages: FloatArray) -> tuple[FloatArray, list[FloatArray]]:
        life = self.life
        hazard = life.cumulative_hazard(ages)
        risk = -np.expm1(hazard - life.cumulative_hazard(ages + self.histories.spacing))
        # Past its table the curve has a level failure rate, so the time left stays as it is there.
        ages = np.minimum(ages, life.quantile(floats(1 - 1e-9)))
        surviving = life.reliability(ages)
        return risk, [life.quantile(1 - surviving * (1 - CHANCES[at])) - ages for at in (MEDIAN, LOW, HIGH)]

    def _has_failed(self, readings: Readings) -> BoolArray:
        level = self.histories.failure_level
        return level.is_reached(readings) if level else np.zeros(readings.ages.size, bool)
