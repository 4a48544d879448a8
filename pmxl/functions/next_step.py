"""What to change, for a plant that already replaces the part on a schedule."""

import math
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmxl.core.arrays import FloatArray, limit_searches
from pmxl.core.next_step import Action, Exploration, Step, explore
from pmxl.core.recommendation.life_curve import LifeCurve, life_curve
from pmxl.functions.arguments import (
    EXAMPLE_RECORDS,
    INTERVALS,
    NEVER,
    Causes,
    CostCm,
    CostPm,
    Counts,
    Entry,
    Result,
    Status,
    Times,
    Upper,
    Values,
    floats,
)
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE, read_cells
from pmxl.functions.columns import Columns
from pmxl.functions.kinds import POSITIVE, Data, Number
from pmxl.functions.life_data import read_lives_by_mode
from pmxl.functions.notes import explain

CurrentTp = Annotated[Values, Number('The interval in use today, or "run to failure".', INTERVALS, NEVER)]
Choices = Annotated[Values, Data("The intervals that the plant can schedule, such as 91, 182 and 365 days.")]


class NextStep(NamedTuple):
    action: str | NDArray[np.object_]
    interval: Result
    saving: Result
    chance_better: Result
    review_after: Result
    stop_after: Result


@worksheet_function(
    Category.TODAY, f"=PM_NEXT_STEP(500, 5000, 182, {EXAMPLE_RECORDS})", infinite=RUN_TO_FAILURE
)
def pm_next_step(
    cost_pm: CostPm,
    cost_cm: CostCm,
    current_tp: CurrentTp,
    times: Times,
    status: Status = None,
    counts: Counts = None,
    upper: Upper = None,
    entry: Entry = None,
    modes: Causes = None,
    choices: Choices = None,
) -> NextStep:
    """Whether to keep, shorten or extend today's interval, or run to failure. It gives the interval to set,
    the fraction saved, the chance of any saving, the parts to wait for before you look again, and the
    failures at which to go back.

    It works without failures, too. Look again when `review_after` parts have reached the interval. After an
    extension, go back if `stop_after` of them fail at ages past `current_tp`. For the other actions
    `stop_after` is 0.
    """
    cases = list(zip(*(floats(each).tolist() for each in (cost_pm, cost_cm, current_tp)), strict=True))
    limit_searches(len(cases), "cases")
    schedulable = read_choices(choices)
    exploration = explore_ranges(times, status, counts, upper, entry, modes)
    steps = [exploration.step(planned, failure, today, schedulable) for planned, failure, today in cases]
    _explain(steps[0])
    actions, *figures = zip(*steps, strict=True)
    return NextStep(np.array([action.value for action in actions], object), *floats(figures))


@worksheet_function(
    Category.TODAY, f"=PM_STEP_CURVE({EXAMPLE_RECORDS})", infinite=RUN_TO_FAILURE, results=LifeCurve._fields
)
def pm_step_curve(
    times: Times,
    status: Status = None,
    counts: Counts = None,
    upper: Upper = None,
    entry: Entry = None,
    modes: Causes = None,
) -> FloatArray:
    """The life curve behind PM_NEXT_STEP, as 120 rows with the columns of PM_LIFE_CURVE. It needs no
    failures. Past the longest life, it rests on what is usual for such parts, and not on the records.
    """
    exploration = explore_ranges(times, status, counts, upper, entry, modes)
    return np.column_stack(life_curve(exploration.curves))


def explore_ranges(
    times: object,
    status: object = None,
    counts: object = None,
    upper: object = None,
    entry: object = None,
    modes: object = None,
) -> Exploration:
    return explore(read_lives_by_mode(times, status, counts, upper, entry, modes, needs_failure=False)[0])


def read_choices(choices: object) -> list[float]:
    """In rising order. A blank range leaves every interval open."""
    if choices is None or read_cells("choices", choices).blank.all():
        return []
    return sorted(set(Columns(choices=choices).numbers("choices", POSITIVE).tolist()))


def _explain(step: Step) -> None:
    if step.action is Action.KEEP:
        explain(
            "Keep today's interval: no change that the records justify would save enough to be worth making."
        )
    elif math.isinf(step.interval):
        explain("Run to failure: on these records, no interval is expected to save money.")
