"""The life of a part that is replaced every `tp`."""

from typing import Annotated

import numpy as np

from pmxl.core import maintained
from pmxl.functions.arguments import (
    Age,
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
from pmxl.functions.cells import NO_FAILURES
from pmxl.functions.kinds import Number, Range
from pmxl.functions.notes import explain

Induced = Annotated[
    Values,
    Number(
        "The chance that a maintenance action causes a failure. 0 if blank.",
        Range("a chance from 0 to 1", 0, 1),
    ),
]


@worksheet_function(Category.MAINTAINED, "=PM_ET(30, 2, 120)", infinite=NO_FAILURES)
def pm_et(
    tp: Interval,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    p_induced: Induced = 0,
    distribution: DistributionName = "weibull",
) -> Result:
    """Mean time to failure when the part is replaced at age tp."""
    life = named_life(shape, scale, location, distribution)
    mean = maintained.mean_life(floats(tp), life, floats(p_induced))
    if (endless := np.isinf(mean)).any():
        if np.isinf(floats(tp)[endless]).any():
            explain("Parts do fail, but a few last so long that the mean life is infinite.")
        else:
            explain("There are no failures, because the part is replaced before it can fail.")
    return mean


@worksheet_function(Category.MAINTAINED, "=PM_RT(160, 30, 2, 120)")
def pm_rt(
    t: Age,
    tp: Interval,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    p_induced: Induced = 0,
    distribution: DistributionName = "weibull",
) -> Result:
    """Reliability under maintenance: the chance of no failure by time t, replacing every tp."""
    life = named_life(shape, scale, location, distribution)
    return floats(np.exp(-maintained.cumulative_hazard(floats(t), floats(tp), life, floats(p_induced))))


@worksheet_function(Category.MAINTAINED, "=PM_FT(160, 30, 2, 120)")
def pm_ft(
    t: Age, tp: Interval, shape: Shape, scale: Scale, location: Location = 0, p_induced: Induced = 0
) -> Result:
    """The chance of a failure by time t, replacing every tp."""
    life = life_of(shape, scale, location)
    return -floats(np.expm1(-maintained.cumulative_hazard(floats(t), floats(tp), life, floats(p_induced))))


@worksheet_function(Category.MAINTAINED, "=PM_DENSITY(2000, 1077, 1.823, 971.465, 500)")
def pm_density(
    t: Age, tp: Interval, shape: Shape, scale: Scale, location: Location = 0, p_induced: Induced = 0
) -> Result:
    """The probability density of the first failure at time t, replacing every tp. It leaves out failures that
    the replacements cause.
    """
    return maintained.density(floats(t), floats(tp), life_of(shape, scale, location), floats(p_induced))
