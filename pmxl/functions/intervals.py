"""What an interval costs, and which one costs least."""

from typing import Annotated, NamedTuple, Protocol

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.core.costs import Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.policies import age, block, minimal_repair
from pmxl.functions.arguments import (
    CostCm,
    CostPm,
    Interval,
    Location,
    Result,
    Scale,
    Shape,
    Values,
    costs_of,
    floats,
    life_of,
)
from pmxl.functions.catalogue import worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.functions.kinds import POSITIVE, Number, choice
from pmxl.functions.notes import explain

CATEGORY = "Costs and intervals"


class PolicyModel(Protocol):
    def cost_rate(self, tp: FloatArray, costs: Costs, life: Weibull) -> FloatArray: ...
    def optimal_interval(self, costs: Costs, life: Weibull) -> FloatArray: ...


POLICIES: dict[str, PolicyModel] = {"age": age, "block": block, "minimal repair": minimal_repair}

Policy = Annotated[
    str,
    choice(
        '"age" (if blank): replace at age tp or at failure. "block": every tp by the calendar, and at '
        'failure. "minimal repair": every tp, and a repair leaves the age as it was.',
        *POLICIES,
    ),
]
Tolerance = Annotated[
    Values, Number("The extra cost that is acceptable, as a fraction. 0.05 if blank.", POSITIVE)
]


class Window(NamedTuple):
    low: Result
    high: Result


@worksheet_function(CATEGORY, "=PM_OPT_TP(500, 5000, 2.5, 1000)", infinite=RUN_TO_FAILURE)
def pm_opt_tp(
    cost_pm: CostPm,
    cost_cm: CostCm,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    policy: Policy = "age",
) -> Result:
    """The preventive interval with the lowest cost per unit of time, or "run to failure" if none pays."""
    costs, life = costs_of(cost_pm, cost_cm), life_of(shape, scale, location)
    best = POLICIES[policy].optimal_interval(costs, life)
    _explain_run_to_failure(best, costs, life)
    return best


@worksheet_function(CATEGORY, "=PM_COST_RATE(400, 500, 5000, 2.5, 1000)")
def pm_cost_rate(
    tp: Interval,
    cost_pm: CostPm,
    cost_cm: CostCm,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    policy: Policy = "age",
) -> Result:
    """The long-run cost per unit of time of replacing at interval tp."""
    return POLICIES[policy].cost_rate(floats(tp), costs_of(cost_pm, cost_cm), life_of(shape, scale, location))


@worksheet_function(CATEGORY, "=PM_SAVING(400, 500, 5000, 2.5, 1000)")
def pm_saving(
    tp: Interval,
    cost_pm: CostPm,
    cost_cm: CostCm,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    policy: Policy = "age",
) -> Result:
    """The fraction of the run-to-failure cost rate, cost_cm / mean life, that interval tp saves."""
    costs, life = costs_of(cost_pm, cost_cm), life_of(shape, scale, location)
    if policy == "age":
        return age.saving(floats(tp), costs, life)
    return 1 - POLICIES[policy].cost_rate(floats(tp), costs, life) / (costs.cm / life.mean)


@worksheet_function(CATEGORY, "=PM_TP_WINDOW(500, 5000, 2.5, 1000)", infinite=RUN_TO_FAILURE)
def pm_tp_window(
    cost_pm: CostPm,
    cost_cm: CostCm,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    tolerance: Tolerance = 0.05,
) -> Window:
    """The shortest and longest replacement ages that cost at most a fraction more than the best one."""
    low, high = age.window(costs_of(cost_pm, cost_cm), life_of(shape, scale, location), floats(tolerance))
    if np.isinf(high).any():
        explain("The window has no upper end, because even running to failure is within the tolerance.")
    return Window(low, high)


@worksheet_function(CATEGORY, "=PM_MARGINAL_COST(125, 608, 48788, 3.24518, 708.219)")
def pm_marginal_cost(
    tp: Interval, cost_pm: CostPm, cost_cm: CostCm, shape: Shape, scale: Scale, location: Location = 0
) -> Result:
    """The cost per unit of time of keeping a part past age tp. It meets the cost rate at the best age."""
    loss = floats(cost_cm) - floats(cost_pm)
    return np.where(loss == 0, 0.0, loss * life_of(shape, scale, location).hazard(floats(tp)))


def _explain_run_to_failure(best: FloatArray, costs: Costs, life: Weibull) -> None:
    first = best.argmax()
    if best[first] < np.inf:
        return
    if costs.cm[first] <= costs.pm[first]:
        reason = "a failure costs no more than a planned replacement"
    elif life.shape[first] <= 1:
        reason = f"with shape {life.shape[first]:.4g} the part does not wear, so a new one is no safer"
    else:
        reason = "the part wears too gently, or a failure costs too little, for any interval to save money"
    explain(f"Run to failure{'' if best.size == 1 else f' (value {first + 1})'}: {reason}.")
