"""The advice of a study for each of many components, each from its own lives."""

from dataclasses import dataclass
from typing import Annotated, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from pmxl.core.arrays import FloatArray, floats, limit_searches
from pmxl.core.next_step import Exploration, explore
from pmxl.core.recommendation.decision import Decision, Posterior, decide_each
from pmxl.core.recommendation.models import any_life
from pmxl.core.rounding import for_a_planner
from pmxl.core.today import Today, find_today
from pmxl.errors import InputError
from pmxl.functions.arguments import INTERVALS, NEVER, Counts, Status, Times, Values
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE, BadCellError, describe, is_blank, read_cells
from pmxl.functions.fleets import Components
from pmxl.functions.kinds import POSITIVE, Data, Setting
from pmxl.functions.labels import label_key, read_labels
from pmxl.functions.life_data import read_lives_beside
from pmxl.functions.notes import note
from pmxl.functions.today import planned_and_running

PlannedCosts = Annotated[
    Values, Data("The cost of a planned replacement: one number, or one beside each component.")
]
FailureCosts = Annotated[
    Values, Data("The whole cost of a failure: one number, or one beside each component.")
]
CurrentIntervals = Annotated[
    Values,
    Data(
        'Today\'s interval or "run to failure": one for all, or one beside each component. If blank, it is '
        "found from the lives."
    ),
]
Names = Annotated[Values, Data("The names of the components to advise on.")]

Figure = float | str  # "" where there is none

NO_SCHEDULE = "no schedule"
_COST, _INTERVAL = Setting("", POSITIVE), Setting("", INTERVALS, NEVER)


class ComponentAdvice(NamedTuple):
    """Every figure depends on the two costs through their ratio alone."""

    action: str = ""
    interval: Figure = ""
    saving: Figure = ""
    chance_better: Figure = ""
    review_after: Figure = ""
    stop_after: Figure = ""
    current_tp: Figure = ""
    planned_rate: Figure = ""
    failure_rate: Figure = ""
    current_planned_rate: Figure = ""
    current_failure_rate: Figure = ""
    failures: Figure = ""


@dataclass(frozen=True, eq=False)
class Adviser:
    """One component's advice at any costs: the next step, or without a schedule the recommendation."""

    failures: int
    today: Today
    today_is_given: bool  # by the user, and not found from the lives
    curves: Exploration | Posterior

    def advice(self, ratios: FloatArray) -> list[ComponentAdvice]:
        """At each cost_cm / cost_pm."""
        life, today = self.curves.mean_life, self.today
        planned_today, failures_today = today.recorded_rates or life.rates(today.interval)

        def with_rates(row: ComponentAdvice) -> ComponentAdvice:
            interval = float(row.interval)
            as_planned = interval if interval == today.interval else for_a_planner(interval)
            planned, failures = life.rates(as_planned)
            return row._replace(
                planned_rate=planned,
                failure_rate=failures,
                current_planned_rate=planned_today,
                current_failure_rate=failures_today,
                failures=self.failures,
            )

        return list(map(with_rates, self._decisions(ratios)))

    def figures(self, ratios: FloatArray) -> NDArray[np.object_]:
        """The same, as a row for each ratio."""
        return np.array(self.advice(ratios), object)

    def _decisions(self, ratios: FloatArray) -> list[ComponentAdvice]:
        today = self.today
        if isinstance(self.curves, Exploration):
            steps = self.curves.steps(ratios, today.interval)
            return [ComponentAdvice(step.action.value, *step[1:], today.interval) for step in steps]
        decisions = [Decision(*row) for row in decide_each(self.curves, 1 / ratios).tolist()]
        if today.recorded_rates:
            return [ComponentAdvice(interval=each.interval, current_tp=NO_SCHEDULE) for each in decisions]
        current_tp = today.interval if self.today_is_given else ""
        return [
            ComponentAdvice("", each.interval, each.saving, each.chance_pays, current_tp=current_tp)
            for each in decisions
        ]


@worksheet_function(
    Category.FLEETS,
    '=PM_PLAN_EACH(500, 5000, 100, {"seal"; "belt"}, {"seal", "seal", "belt", "belt"}, {410, 620, 95, 134})',
    infinite=RUN_TO_FAILURE,
)
def pm_plan_each(
    cost_pm: PlannedCosts,
    cost_cm: FailureCosts,
    current_tp: CurrentIntervals,
    components: Names,
    groups: Components,
    times: Times,
    status: Status = None,
    counts: Counts = None,
) -> list[ComponentAdvice]:
    """PM_NEXT_STEP for each component from its own lives, a row each. It adds the planned replacements and
    the failures per unit of time, both at the new interval as a planner would round it and at today's.

    Where `current_tp` is blank, it is the schedule that the lives show. Without a schedule the row has no
    action, and PM_RECOMMEND's interval. If parts were replaced on plan all the same, `current_tp` comes back
    as "no schedule", and today's rates are those of the records. A component that has no name, no lives or
    no costs gets an empty row.
    """
    found = advisers(current_tp, components, groups, times, status, counts)
    planned = _beside_each("cost_pm", cost_pm, _COST, len(found))
    failure = _beside_each("cost_cm", cost_cm, _COST, len(found))
    return [
        adviser.advice(floats([cm / pm]))[0] if adviser and pm and cm else ComponentAdvice()
        for adviser, pm, cm in zip(found, planned, failure, strict=True)
    ]


def advisers(
    current_tp: object,
    components: object,
    groups: object,
    times: object,
    status: object = None,
    counts: object = None,
) -> list[Adviser | None]:
    """From the arguments of PM_PLAN_EACH, one for each component. A note says why a named one has none."""
    cells = read_cells("components", components)
    names = [cells.value(row) for row in range(cells.blank.size)]
    limit_searches(int((~cells.blank).sum()), "components")
    intervals = _beside_each("current_tp", current_tp, _INTERVAL, len(names))
    lives, columns = read_lives_beside(times, status, counts, needs_failure=False, groups=groups)
    labels = read_labels(columns, "groups")
    planned, running = planned_and_running(lives, columns)
    codes = {label_key(name): code for code, name in enumerate(labels.names)}
    claimed = set(map(label_key, names))
    if unclaimed := [name for name in labels.names if label_key(name) not in claimed]:
        others = f" and {len(unclaimed) - 1:,} more" if len(unclaimed) > 1 else ""
        note(f"The lives of {describe(unclaimed[0])}{others} belong to none of the components.")

    def adviser(name: object, interval: float | None) -> Adviser | None:
        if is_blank(name):
            return None
        if (code := codes.get(label_key(name))) is None:
            note(f"The component {describe(name)} has no lives.")
            return None
        rows = labels.codes == code
        own = lives[rows]
        today = find_today(own, planned[rows], running[rows], interval)
        try:
            curves = explore(own) if today.scheduled else any_life(own)
        except InputError as error:
            note(f"The component {describe(name)} gets no advice. {error}")
            return None
        return Adviser(own.failures, today, interval is not None, curves)

    return list(map(adviser, names, intervals))


def _beside_each(name: str, given: object, kind: Setting, components: int) -> list[float | None]:
    """None for a blank."""
    cells = read_cells(name, given)
    size = cells.blank.size
    if size not in (1, components):
        raise BadCellError(f"{name} has {size:,} values, but must have 1, or one for each component.")
    values = [cast(float | None, kind.read(name, cells.value(row), None)) for row in range(size)]
    return values * components if size == 1 else values
