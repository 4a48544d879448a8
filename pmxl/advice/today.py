"""What pmxl takes the plant to do today, and the next step from there."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pmxl.advice import wording
from pmxl.advice.facts import Facts
from pmxl.core.next_step import Exploration, Step
from pmxl.core.recommendation.mean_life import MeanLife
from pmxl.core.rounding import for_a_planner, tidy
from pmxl.core.today import FEWEST_IN_A_SCHEDULE, Today
from pmxl.records.wording import counted

_NO_SCHEDULE = (
    f"Found no schedule, which takes {FEWEST_IN_A_SCHEDULE} or more planned replacements at about one age. "
    "So today's cost is what these records really cost. If there is a schedule, give --current-interval N."
)


def remark_on(today: Today, unit: str) -> str:
    """What was taken from the records, if anything."""
    if not today.found:
        return _NO_SCHEDULE if today.recorded_rates else ""
    _, parts, earlier = today.found
    evidence = (
        f"{parts:,} parts that did not fail ended at about that age, as if replaced on plan"
        if today.presumed
        else f"{counted(parts, 'planned replacement')} gather at that age"
    )
    before = f" Before those it was {wording.exact_age(tidy(earlier), unit)}." if earlier else ""
    return (
        f"Took today's interval to be {wording.exact_age(today.interval, unit)}: {evidence}.{before} "
        "If that is wrong, give --current-interval N, or none."
    )


class NextStep(NamedTuple):
    """`step` is what PM_NEXT_STEP gives. The advice and its figures rest on `interval`, which is round."""

    current_tp: float
    choices: Sequence[float]
    step: Step
    interval: float
    today_rate: float  # the expected cost per unit of time
    cost_rate: float  # and that at `interval`
    life: MeanLife

    @property
    def saving(self) -> float:
        """The fraction of today's cost."""
        return 1 - self.cost_rate / self.today_rate

    def as_json(self) -> dict[str, object]:
        figures = {"current_tp": self.current_tp, **self.step._asdict(), "action": self.step.action.value}
        return wording.json_figures(figures)

    def added_to(self, facts: Facts) -> Facts:
        """With those facts that its sentences rest on."""
        return facts._replace(
            action=self.step.action.value,
            current=self.current_tp,
            plan=self.interval,
            plan_saving=self.saving,
            chance_better=self.step.chance_better,
            review_after=self.step.review_after,
            stop_after=self.step.stop_after,
            against_today=math.isfinite(self.current_tp),
            shortest_choice=min(self.choices, default=0.0),
            longest_choice=max(self.choices, default=math.inf),
        )


def next_step(
    exploration: Exploration, cost_pm: float, cost_cm: float, current_tp: float, choices: Sequence[float] = ()
) -> NextStep:
    step, life = exploration.step(cost_pm, cost_cm, current_tp, choices), exploration.mean_life
    as_typed = step.interval in (current_tp, *choices)
    interval = step.interval if as_typed else for_a_planner(step.interval)
    today_rate, rate = (life.rates(age).cost(cost_pm, cost_cm) for age in (current_tp, interval))
    return NextStep(current_tp, choices, step, interval, today_rate, rate, life)
