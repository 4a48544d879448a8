"""From lives to the Weibull parameters that the other functions take."""

from typing import Annotated, NamedTuple, cast

from pmxl.core.fitting.estimate import fit
from pmxl.functions.arguments import EXAMPLE_LIVES, SHAPES, Counts, Entry, FitLocation, Status, Times, Upper
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.kinds import Setting, choice
from pmxl.functions.life_data import read_lives
from pmxl.functions.notes import note

Method = Annotated[
    str, choice("MLE (maximum likelihood) if blank, or rank regression: RRX or RRY.", "mle", "rrx", "rry")
]
KnownShape = Annotated[
    float | None, Setting("A known shape, which allows a fit from one failure. Estimated if blank.", SHAPES)
]


class Parameters(NamedTuple):
    """The result of WEIBULL3_FIT, in the order in which the other functions take it."""

    shape: float
    scale: float
    location: float


@worksheet_function(Category.FITTING, f"=WEIBULL3_FIT({EXAMPLE_LIVES}, {{1, 1, 0, 1, 1, 0}}, , 0)")
def weibull3_fit(
    times: Times,
    status: Status = None,
    counts: Counts = None,
    location: FitLocation = None,
    method: Method = "mle",
    upper: Upper = None,
    entry: Entry = None,
    shape: KnownShape = None,
) -> Parameters:
    """The Weibull shape, scale and location that fit a list of lives. Give location 0 for the usual
    two-parameter fit, or leave it blank to estimate it.
    """
    found = fit(read_lives(times, status, counts, upper, entry), cast(float | None, location), method, shape)
    for sentence in found.notes:
        note(sentence)
    return Parameters(found.shape, found.scale, found.location)
