"""The life of a part that is left alone."""

from typing import Annotated

from pmxl.core.renewal import renewals
from pmxl.functions.arguments import Age, Location, Result, Scale, Shape, Values, floats, life_of
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.kinds import BELOW_ONE, Number, Range

Fraction = Annotated[
    Values,
    Number(
        "The fraction that has failed. 0.1 gives the B10 life, by which a tenth have failed.",
        Range("a fraction from 0 to below 1", 0, BELOW_ONE),
    ),
]


@worksheet_function(Category.UNMAINTAINED, "=WEIBULL3_R(1000, 1.823, 971.465, 500)")
def weibull3_r(t: Age, shape: Shape, scale: Scale, location: Location = 0) -> Result:
    """Reliability without maintenance: the chance that a part is still working at age t."""
    return life_of(shape, scale, location).reliability(floats(t))


@worksheet_function(Category.UNMAINTAINED, "=WEIBULL3_HAZARD(1000, 1.823, 971.465, 500)")
def weibull3_hazard(t: Age, shape: Shape, scale: Scale, location: Location = 0) -> Result:
    """The failure rate at age t, per unit of time."""
    return life_of(shape, scale, location).hazard(floats(t))


@worksheet_function(Category.UNMAINTAINED, "=WEIBULL3_MTTF(1.823, 971.465, 500)")
def weibull3_mttf(shape: Shape, scale: Scale, location: Location = 0) -> Result:
    """Mean life without maintenance."""
    return life_of(shape, scale, location).mean


@worksheet_function(Category.UNMAINTAINED, "=WEIBULL3_SD(1.823, 971.465, 500)")
def weibull3_sd(shape: Shape, scale: Scale, location: Location = 0) -> Result:
    """The standard deviation of life without maintenance."""
    return life_of(shape, scale, location).standard_deviation


@worksheet_function(Category.UNMAINTAINED, "=WEIBULL3_LIFE(0.1, 1.823, 971.465, 500)")
def weibull3_life(fraction: Fraction, shape: Shape, scale: Scale, location: Location = 0) -> Result:
    """The age by which a given fraction of the parts has failed."""
    return life_of(shape, scale, location).quantile(floats(fraction))


@worksheet_function(Category.UNMAINTAINED, "=PM_RENEWALS(3000, 2.5, 1000)")
def pm_renewals(t: Age, shape: Shape, scale: Scale, location: Location = 0) -> Result:
    """The expected number of failures by time t, when each failed part is replaced by a new one."""
    return renewals(floats(t), life_of(shape, scale, location))
