"""What the parts in service will need: the risk of each, and the stock for all."""

from typing import Annotated, NamedTuple

import numpy as np

from pmxl.core.arrays import each_case, limit_searches
from pmxl.core.spares import steady_demand
from pmxl.functions.arguments import Interval, Location, Result, Scale, Shape, Values, floats, life_of
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.kinds import FRACTION, NOT_NEGATIVE, Number, Range

AgeNow = Annotated[Values, Number("The age of the part now.", NOT_NEGATIVE)]
Period = Annotated[Values, Number("How far ahead to look, in the same unit of time.", NOT_NEGATIVE)]
Installed = Annotated[
    Values,
    Number(
        "How many of these parts are in service.",
        Range("a whole number from 0 to 1,000,000", 0, 1e6, whole=True),
    ),
]
LeadTime = Annotated[Values, Number("The time from ordering a part until it arrives.", NOT_NEGATIVE)]
ServiceLevel = Annotated[
    Values, Number("The chance that the stock lasts until an order arrives. 0.95 if blank.", FRACTION)
]


class Spares(NamedTuple):
    """The result of PM_SPARES: the mean number of parts used, and a whole number to keep."""

    expected: Result
    stock: Result


@worksheet_function(Category.FLEETS, "=PM_RISK(600, 90, 2.5, 1000)")
def pm_risk(age: AgeNow, period: Period, shape: Shape, scale: Scale, location: Location = 0) -> Result:
    """The chance that a part which is working at this age fails within the next period."""
    return life_of(shape, scale, location).risk(floats(age), floats(period))


@worksheet_function(Category.FLEETS, "=PM_SPARES(40, 60, 355, 2.5, 1000)")
def pm_spares(
    installed: Installed,
    lead_time: LeadTime,
    tp: Interval,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    service_level: ServiceLevel = 0.95,
) -> Spares:
    """The parts that a fleet of mixed ages is expected to use in the lead time, for failures and planned
    replacements together, and the stock that is enough with the chance service_level.
    """
    life = life_of(shape, scale, location)
    cases = np.column_stack([floats(x) for x in (tp, installed, lead_time, service_level)])
    limit_searches(len(cases), "stocks to work out")

    def spares(case: int) -> tuple[float, int]:
        interval, parts, time, level = cases[case].tolist()
        demand = steady_demand(life[[case]], interval, int(parts), time)
        return demand.expected, demand.stock(level)

    return Spares(*each_case(spares, len(cases)).T)
