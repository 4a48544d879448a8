"""From the posterior curves and the limit to one step.

The target depends on the costs through their ratio, and not on today's interval. Today's interval only
decides whether moving there is worth the trouble. That lets a shared copy follow both with one table.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, floats
from pmxl.core.costs import LEAST_SAVING
from pmxl.core.lives import Lives
from pmxl.core.next_step.belief import age_reached, posterior_curves
from pmxl.core.next_step.limit import hidden_wear, longest_step
from pmxl.core.recommendation.any_life.posterior import AnyLife, advised_ages
from pmxl.core.recommendation.mean_life import MeanLife
from pmxl.errors import InputError

PARTS_AT_REACH = 3  # so that one or two overdue parts, or a slip of typing, do not set the end of the records
LEAST_REACH = 1e-6  # of the oldest age, which keeps its powers within what a float holds
FEW_LEFT = 0.25  # if no more parts would live to the limit, little is left to explore and it is lifted
CHOICE_STRETCH = 1.25  # a choice may pass the limit by this factor, or a plant with few could never extend

# As fractions of today's cost. They keep the advice from swinging with each new failure.
WORTH_CHANGING = 0.03  # what a shorter interval must save
WORTH_EXPLORING = 0.04  # what a longer one must promise once every step is taken, as it also brings a risk
WORTH_A_STEP = 0.01  # and what the next of those steps must save

LEAST_EXTENSION = 1.05  # more than a planner rounds off, so that the rounded step is not extended again

# A trial is long enough to expect this many failures, if it only just pays. Two then say that it does not.
TRIAL_FAILURES = 1.5
FEWEST_IN_TRIAL, MOST_IN_TRIAL = 10, 100  # parts: fewer show nothing, and more would never be waited for


class Action(StrEnum):
    KEEP = "keep"
    SHORTEN = "shorten"
    EXTEND = "extend"
    RUN_TO_FAILURE = "run to failure"


class Step(NamedTuple):
    """`saving` is a fraction of today's cost rate. `stop_after` is 0 unless the action is to extend."""

    action: Action
    interval: float
    saving: float
    chance_better: float
    review_after: int
    stop_after: int


class Targets(NamedTuple):
    """For each cost ratio: where to go now, and the expected cost rate once every step has been taken."""

    interval: FloatArray
    final_rate: FloatArray  # for a cost_pm of 1


@dataclass(frozen=True, eq=False)
class Exploration:
    """What the records allow, whatever the costs and today's interval. A ratio is cost_cm / cost_pm."""

    curves: AnyLife
    reach: float  # the age at which the records end
    hidden_wear: float  # the cumulative hazard there of the steep wear that they could hide
    # Only failures are a reason to shorten, so only to an age that the records have seen. 0 with no failure.
    shorten_within: float

    @property
    def mean_life(self) -> MeanLife:
        return self.curves.mean_life

    def step(self, cost_pm: float, cost_cm: float, current_tp: float, choices: Sequence[float] = ()) -> Step:
        return self.steps(floats([cost_cm / cost_pm]), current_tp, choices)[0]

    def steps(self, ratios: FloatArray, current_tp: float, choices: Sequence[float] = ()) -> list[Step]:
        targets, final_rates = self.targets(ratios, choices)
        without_nan = np.nan_to_num(targets, posinf=math.inf)  # where there is no target, no chance is used
        chances = self.chance_longer_is_cheaper(ratios, without_nan, [current_tp])
        cases = np.column_stack([ratios, targets, final_rates, chances]).tolist()
        return [
            self._step(current_tp, ratio, target, final_rate, chance)
            for ratio, target, final_rate, chance in cases
        ]

    def targets(self, ratios: FloatArray, choices: Sequence[float] = ()) -> Targets:
        """The cheapest interval within the limit. It is NaN where none of the `choices` is within it."""
        life = self.mean_life
        limits = self.reach * longest_step(ratios, self.hidden_wear)
        limits[(life.reliability(limits) < FEW_LEFT) | (ratios <= 1)] = math.inf
        if len(choices):
            ages = floats([*choices, math.inf])
            planned, failures = floats([life.rates(age) for age in ages.tolist()]).T
            rates = planned[:, None] + failures[:, None] * ratios
            rates_within = np.where(ages[:, None] <= CHOICE_STRETCH * limits, rates, math.inf)
            has_a_choice = np.isfinite(rates_within).any(axis=0)
            intervals = np.where(has_a_choice, ages[rates_within.argmin(axis=0)], math.nan)
        else:
            rates = life.planned_rate[:, None] + life.failure_rate[:, None] * ratios
            intervals = np.minimum(advised_ages(life.ages, rates, LEAST_SAVING), limits)
        return Targets(np.where(ratios <= 1, math.inf, intervals), rates.min(axis=0))

    def chance_longer_is_cheaper(
        self, ratios: FloatArray, intervals: FloatArray, others: Sequence[float]
    ) -> FloatArray:
        """The chance that the longer of two intervals costs less.

        There is a row for each ratio with its interval, and a column for each of the `others`.
        """
        rates, chances = self.curves.cost_rates(intervals, 1 / ratios, 1.0), []
        for other in others:
            interval_is_cheaper = rates < self.curves.cost_rates(other, 1 / ratios, 1.0)
            chance = (interval_is_cheaper @ self.curves.weights).clip(0, 1)
            chances.append(np.where(intervals > other, chance, 1 - chance))
        return np.column_stack(chances)

    def _step(self, today: float, ratio: float, target: float, final_rate: float, chance: float) -> Step:
        """`chance` is that the longer of `today` and `target` is the cheaper."""
        todays_rate = self._rate(today, ratio)
        saving = 0.0 if math.isnan(target) else 1 - self._rate(target, ratio) / todays_rate
        if target > today:
            final_saving = 1 - final_rate / todays_rate
            is_a_step = target >= LEAST_EXTENSION * today and saving >= WORTH_A_STEP
            worthwhile = is_a_step and final_saving >= WORTH_EXPLORING
        else:
            worthwhile = saving >= WORTH_CHANGING and target <= self.shorten_within
        if not worthwhile:
            return Step(Action.KEEP, today, 0.0, 0.0, _trial_size(self._share_failed(today)), 0)

        if target < today:
            review_after = _trial_size(self._share_failed(target))
            return Step(Action.SHORTEN, target, saving, 1 - chance, review_after, 0)
        if math.isinf(target):
            return Step(Action.RUN_TO_FAILURE, target, saving, chance, FEWEST_IN_TRIAL, 0)
        break_even = self._break_even_share(target, ratio, today)
        review_after = _trial_size(break_even)
        stop_after = min(int(review_after * break_even) + 1, review_after)
        return Step(Action.EXTEND, target, saving, chance, review_after, stop_after)

    def _rate(self, interval: float, ratio: float) -> float:
        return self.mean_life.rates(interval).cost(1, ratio)

    def _share_failed(self, interval: float) -> float:
        planned, failures = self.mean_life.rates(interval)
        return failures / (planned + failures)

    def _break_even_share(self, interval: float, ratio: float, today: float) -> float:
        """The share of the parts that pass today's age whose failure before `interval` would undo the saving.

        It solves (1 + (ratio − 1)·F) / M = today's cost rate for F, where 1 / M is the rate of all renewals.
        """
        renewals = sum(self.mean_life.rates(interval))
        affordable = (self._rate(today, ratio) / renewals - 1) / (ratio - 1)
        failed_today = self._share_failed(today)
        return (affordable - failed_today) / (1 - failed_today)


def explore(lives: Lives) -> Exploration:
    """The lives may hold no failure."""
    if not lives.times.any():
        raise InputError("No part was seen working at any age, so the data cannot show how long parts last.")
    reach = max(age_reached(lives, PARTS_AT_REACH), LEAST_REACH * float(lives.times.max()))
    oldest = float(lives.latest_ends.max())
    curves = posterior_curves(lives, reach)
    return Exploration(curves, reach, hidden_wear(lives, reach), oldest if lives.failures else 0.0)


def _trial_size(share_failing: float) -> int:
    """The parts to wait for before looking again."""
    needed = math.ceil(TRIAL_FAILURES / max(share_failing, 1e-9))
    return min(max(needed, FEWEST_IN_TRIAL), MOST_IN_TRIAL)
