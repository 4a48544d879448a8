"""Intervals judged by something other than the cost rate: availability, or the life left unused."""

import math
from typing import Annotated

import numpy as np

from pmxl.core.arrays import require
from pmxl.core.costs import Costs
from pmxl.core.policies import age, failure_finding, unused_resource
from pmxl.functions.arguments import NEVER, Interval, Location, Result, Scale, Shape, Values, floats, life_of
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.functions.kinds import ABOVE_ZERO, NOT_NEGATIVE, POSITIVE, Number, Range
from pmxl.functions.notes import explain

DownPm = Annotated[
    Values, Number("The downtime of a planned replacement, in the unit of scale.", NOT_NEGATIVE)
]
DownCm = Annotated[Values, Number("The downtime of a failure, in the unit of scale.", NOT_NEGATIVE)]
Availability = Annotated[
    Values,
    Number(
        "The share of the time that the item must be working, such as 0.99.",
        Range("a fraction above 0 and at most 1", ABOVE_ZERO, 1),
    ),
]
CostPart = Annotated[Values, Number("The price of the part.", POSITIVE)]
CostDowntime = Annotated[Values, Number("The cost of the downtime of one failure.", POSITIVE)]
# This model's minimum can lie at 0, and its cost takes that back.
IntervalFromZero = Annotated[
    Values,
    Number(
        'The preventive interval, or "run to failure".',
        Range('a number of 0 or more, or "run to failure"', 0, math.inf),
        NEVER,
    ),
]


@worksheet_function(Category.OTHER_GOALS, "=PM_AVAILABILITY(400, 4, 48, 2.5, 1000)")
def pm_availability(
    tp: Interval, down_pm: DownPm, down_cm: DownCm, shape: Shape, scale: Scale, location: Location = 0
) -> Result:
    """The share of the time that the part is working, when it is replaced at age tp or at failure."""
    return 1 / (1 + age.cost_rate(floats(tp), Costs.of(down_pm, down_cm), life_of(shape, scale, location)))


@worksheet_function(Category.OTHER_GOALS, "=PM_TEST_INTERVAL(0.99, 1, 50000)")
def pm_test_interval(
    availability: Availability, shape: Shape, scale: Scale, location: Location = 0
) -> Result:
    """Failure finding: the longest interval between tests of an item whose failure nobody would notice, such
    as an alarm, that still gives the availability asked for.
    """
    life, needed = life_of(shape, scale, location), floats(availability)
    require(
        (needed < 1) | (life.location > 0),
        lambda _: "availability is 1, but must be below 1 for an item that can fail at any age.",
    )
    return failure_finding.longest_interval(needed, life)


@worksheet_function(Category.OTHER_GOALS, "=PM_RESOURCE_COST(300, 200, 600, 2.5, 1000)")
def pm_resource_cost(
    tp: IntervalFromZero,
    cost_part: CostPart,
    cost_downtime: CostDowntime,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
) -> Result:
    """The cost of one replacement at age tp: the value of the life that is thrown away, plus the expected
    cost of downtime.
    """
    life = life_of(shape, scale, location)
    return unused_resource.cost(floats(tp), floats(cost_part), floats(cost_downtime), life)


@worksheet_function(Category.OTHER_GOALS, "=PM_RESOURCE_OPT_TP(200, 600, 2.5, 1000)", infinite=RUN_TO_FAILURE)
def pm_resource_opt_tp(
    cost_part: CostPart, cost_downtime: CostDowntime, shape: Shape, scale: Scale, location: Location = 0
) -> Result:
    """The interval at which unused life and downtime together cost least."""
    life = life_of(shape, scale, location)
    best = unused_resource.optimal_interval(floats(cost_part), floats(cost_downtime), life)
    if np.isinf(best).any():
        explain(
            "Run to failure: at any interval, the life thrown away is worth more than the downtime avoided."
        )
    elif not best.all():
        explain(
            "The minimum is at 0, because this model does not suit a part that does not wear. Use PM_OPT_TP."
        )
    return best
