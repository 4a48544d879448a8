"""What an interval costs, and which one costs least."""

from typing import Annotated, NamedTuple, Protocol

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray, require
from pmxl.core.costs import Costs
from pmxl.core.distributions.family import Distribution
from pmxl.core.distributions.gamma import Gamma
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.life import Life
from pmxl.core.policies import age, block, discounted, minimal_repair
from pmxl.functions.arguments import (
    CostCm,
    CostPm,
    DistributionName,
    Interval,
    Location,
    Result,
    Scale,
    Shape,
    Values,
    floats,
    life_of,
    named_life,
)
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.functions.kinds import NOT_NEGATIVE, POSITIVE, Number, choice
from pmxl.functions.notes import explain

_ENDLESS = "the mean life is infinite, so in the long run failures cost nothing per unit of time"


class PolicyModel(Protocol):
    """What each module of `pmxl.core.policies` that `policy` can name provides."""

    def cost_rate(self, tp: FloatArray, costs: Costs, life: Life) -> FloatArray: ...
    def optimal_interval(self, costs: Costs, life: Life) -> FloatArray: ...


POLICIES: dict[str, PolicyModel] = {"age": age, "block": block, "minimal repair": minimal_repair}

Policy = Annotated[
    str,
    choice(
        '"age" (if blank): replace at age tp or at failure. "block": every tp by the calendar, and at '
        'failure. "minimal repair": every tp, and a repair leaves the age as it was.',
        *POLICIES,
    ),
]
Discount = Annotated[
    Values,
    Number(
        "The continuous interest rate per unit of time: LN(1.05) for 5 % a year if time is in years. For the "
        "age policy only. 0 if blank.",
        NOT_NEGATIVE,
    ),
]
Tolerance = Annotated[
    Values, Number("The extra cost that is acceptable, as a fraction. 0.05 if blank.", POSITIVE)
]


class Window(NamedTuple):
    """The result of PM_TP_WINDOW. `high` is inf where running to failure is within the tolerance."""

    low: Result
    high: Result


@worksheet_function(Category.COSTS, "=PM_OPT_TP(500, 5000, 2.5, 1000)", infinite=RUN_TO_FAILURE)
def pm_opt_tp(
    cost_pm: CostPm,
    cost_cm: CostCm,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    policy: Policy = "age",
    distribution: DistributionName = "weibull",
    discount: Discount = 0,
) -> Result:
    """The preventive interval with the lowest cost per unit of time, or "run to failure" if none pays."""
    costs, life = Costs.of(cost_pm, cost_cm), named_life(shape, scale, location, distribution)
    interest = floats(discount)
    at = _elements_with_discount(interest, policy)
    best = POLICIES[policy].optimal_interval(costs, life)
    if at.size:
        best[at] = discounted.optimal_interval(costs[at], life[at], interest[at])
    _explain_run_to_failure(best, costs, life, at)
    return best


@worksheet_function(Category.COSTS, "=PM_COST_RATE(400, 500, 5000, 2.5, 1000)")
def pm_cost_rate(
    tp: Interval,
    cost_pm: CostPm,
    cost_cm: CostCm,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    policy: Policy = "age",
    distribution: DistributionName = "weibull",
    discount: Discount = 0,
) -> Result:
    """The long-run cost per unit of time of replacing at interval tp."""
    costs, life = Costs.of(cost_pm, cost_cm), named_life(shape, scale, location, distribution)
    interest = floats(discount)
    at = _elements_with_discount(interest, policy)
    rate = POLICIES[policy].cost_rate(floats(tp), costs, life)
    if at.size:
        rate[at] = discounted.cost_rate(floats(tp)[at], costs[at], life[at], interest[at])
    return rate


@worksheet_function(Category.COSTS, "=PM_SAVING(400, 500, 5000, 2.5, 1000)")
def pm_saving(
    tp: Interval,
    cost_pm: CostPm,
    cost_cm: CostCm,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    policy: Policy = "age",
    distribution: DistributionName = "weibull",
) -> Result:
    """The fraction of the cost that interval tp saves against running to failure, which costs cost_cm / mean
    life per unit of time.
    """
    costs, life = Costs.of(cost_pm, cost_cm), named_life(shape, scale, location, distribution)
    if distribution != "weibull":
        require(life.mean < np.inf, lambda _: f"There is no saving to state: {_ENDLESS}.")
    if policy == "age":
        return age.saving(floats(tp), costs, life)
    return 1 - POLICIES[policy].cost_rate(floats(tp), costs, life) / (costs.cm / life.mean)


@worksheet_function(Category.COSTS, "=PM_TP_WINDOW(500, 5000, 2.5, 1000)", infinite=RUN_TO_FAILURE)
def pm_tp_window(
    cost_pm: CostPm,
    cost_cm: CostCm,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    tolerance: Tolerance = 0.05,
) -> Window:
    """The shortest and the longest replacement age whose cost is within the tolerance of the lowest."""
    low, high = age.window(Costs.of(cost_pm, cost_cm), life_of(shape, scale, location), floats(tolerance))
    if np.isinf(high).any():
        explain("The window has no upper end, because even running to failure is within the tolerance.")
    return Window(low, high)


@worksheet_function(Category.COSTS, "=PM_MARGINAL_COST(125, 608, 48788, 3.24518, 708.219)")
def pm_marginal_cost(
    tp: Interval, cost_pm: CostPm, cost_cm: CostCm, shape: Shape, scale: Scale, location: Location = 0
) -> Result:
    """The cost per unit of time of keeping a part past age tp. At the best age it equals the cost rate."""
    loss = floats(cost_cm) - floats(cost_pm)
    return np.where(loss == 0, 0.0, loss * life_of(shape, scale, location).hazard(floats(tp)))


def _elements_with_discount(discount: FloatArray, policy: str) -> IntArray:
    if policy != "age":
        require(
            discount == 0,
            lambda i: f'discount is {discount[i]:g}, but only the "age" policy takes one, not "{policy}".',
        )
    return discount.nonzero()[0]


def _explain_run_to_failure(
    best: FloatArray, costs: Costs, life: Distribution, with_discount: IntArray
) -> None:
    first = best.argmax()
    if best[first] < np.inf:
        return
    if costs.cm[first] <= costs.pm[first]:
        reason = "a failure costs no more than a planned replacement"
    elif isinstance(life, Weibull | Gamma) and life.shape[first] <= 1:
        reason = f"with shape {life.shape[first]:.4g} the part does not wear, so a new one is no safer"
    elif first in with_discount:
        reason = "at this discount, no interval saves as much as it costs to spend the money sooner"
    elif life.mean[first] == np.inf:
        reason = _ENDLESS
    elif life.hazard(best)[first] == 0:
        reason = "the failure rate falls again with age, and no interval beats keeping the old parts"
    else:
        reason = "the part wears too gently, or a failure costs too little, for any interval to save money"
    explain(f"Run to failure{'' if best.size == 1 else f' (value {first + 1})'}: {reason}.")
