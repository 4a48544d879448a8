"""The arguments that several functions share: each one's kind, range and help, once."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, TypeAlias

from numpy.typing import ArrayLike

from pmxl.core.arrays import FloatArray, evenly_picked
from pmxl.core.arrays import floats as floats
from pmxl.core.distributions import DISTRIBUTIONS
from pmxl.core.distributions.family import Distribution
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.uncertainty import CONFIDENCE
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.functions.kinds import (
    ABOVE_ZERO,
    FRACTION,
    NOT_NEGATIVE,
    POSITIVE,
    Data,
    Number,
    Range,
    Setting,
    choice,
)

# What Python callers may pass for a cell or a range, and what they get back.
Values: TypeAlias = ArrayLike | Sequence[Any] | None
Result: TypeAlias = float | FloatArray

# The lives in most of the examples, and in those for a plant with a schedule.
EXAMPLE_LIVES = "{410, 620, 780, 905, 1130, 1340}"
EXAMPLE_RECORDS = '{95, 182, 120}, {"failed", "planned", "running"}, {1, 80, 10}'

# Past these, Γ(1 + 1/shape) or the power in H leaves what floats can hold.
SHAPES = Range("a number from 0.02 to 1,000,000", 0.02, 1e6)
INTERVALS = Range('a number above 0, or "run to failure"', ABOVE_ZERO, math.inf)
NEVER = {RUN_TO_FAILURE: math.inf, "inf": math.inf}

Shape = Annotated[Values, Number("Weibull shape. Above 1, the part wears out.", SHAPES)]
Scale = Annotated[
    Values,
    Number(
        "Weibull scale, in your unit of time. By location + scale, 63 % of the parts have failed.", POSITIVE
    ),
]
Location = Annotated[Values, Number("The age before which no part fails. 0 if blank.", NOT_NEGATIVE)]
DistributionName = Annotated[
    str,
    choice(
        '"weibull" (if blank), "gamma", "lognormal" or "loglogistic". For the last two, scale is the median. '
        "The lognormal's shape is the standard deviation of ln t.",
        *DISTRIBUTIONS,
    ),
]
Age = Annotated[Values, Number("Time since the part was new.", NOT_NEGATIVE)]
Interval = Annotated[Values, Number('The preventive interval, or "run to failure".', INTERVALS, NEVER)]

_COST_PM = "The cost of one planned replacement."
_COST_CM = "The whole cost of one failure, with the new part and the downtime."
CostPm = Annotated[Values, Number(_COST_PM, POSITIVE)]
CostCm = Annotated[Values, Number(_COST_CM, POSITIVE)]
# The same two, for a function whose rows leave no room for several cases.
OneCostPm = Annotated[float, Setting(_COST_PM, POSITIVE)]
OneCostCm = Annotated[float, Setting(_COST_CM, POSITIVE)]

Times = Annotated[
    Values, Data("A row or column of lives: each part's age at failure, or when last seen working.")
]
Status = Annotated[
    Values,
    Data(
        "For each life: 1, F or failed for a failure; 0, S, planned or running for any other; left for a "
        "part that was found failed at that age. If blank, all have failed."
    ),
]
Counts = Annotated[Values, Data("How many parts each row stands for. 1 if blank.")]
Upper = Annotated[
    Values,
    Data(
        "For a failure that was found at an inspection: the age at which it was found. Its life in times is "
        "then the last age at which it was seen working."
    ),
]
Entry = Annotated[Values, Data("The age that each part had when the records began. 0 if blank.")]
Causes = Annotated[
    Values,
    Data(
        "Beside each life, the way in which the part failed, such as leak or crack. The modes then count as "
        "competing causes, and the commoner ones get a life curve each."
    ),
]
# The body gets a float, or None for blank and "auto".
FitLocation = Annotated[
    float | str | None,
    Setting(
        "The age before which no part fails. Give 0 for the usual two-parameter Weibull, and leave it blank "
        'or give "auto" if it is unknown.',
        NOT_NEGATIVE,
        {"auto": None},
    ),
]
Confidence = Annotated[
    float,
    Setting(f"How sure it is that the true value lies between the bounds. {CONFIDENCE} if blank.", FRACTION),
]
ChartRows = Annotated[
    int | None,
    Setting(
        "For a chart: give exactly this many rows, spread evenly from the first to the last.",
        Range("a whole number from 2 to 10,000", 2, 10_000, whole=True),
    ),
]


def life_of(shape: Values, scale: Values, location: Values) -> Weibull:
    """The Weibull that a function's arguments describe."""
    return Weibull(floats(shape), floats(scale), floats(location))


def named_life(shape: Values, scale: Values, location: Values, distribution: str) -> Distribution:
    """The same for a function that takes a `distribution`."""
    return DISTRIBUTIONS[distribution](floats(shape), floats(scale), floats(location))


def for_a_chart(table: FloatArray, rows: int | None) -> FloatArray:
    """The table as the argument `rows` asks for it."""
    return table if rows is None else table[evenly_picked(len(table), rows)]
