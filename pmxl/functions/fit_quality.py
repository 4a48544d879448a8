"""How far a fit can be trusted: its bounds, its plot, and tests of what it assumes."""

import math
from typing import Annotated, cast

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.core.fit_quality.bounds import Bounds, likelihood_bounds
from pmxl.core.fit_quality.goodness import goodness_of_fit
from pmxl.core.fit_quality.trend import trend
from pmxl.core.fitting.estimate import TOO_FEW_TIMES, earliest_failures
from pmxl.core.fitting.likelihood import Sample
from pmxl.core.fitting.rank_regression import median_ranks
from pmxl.core.uncertainty import CONFIDENCE, SIGNIFICANCE_LEVEL, Significance
from pmxl.functions.arguments import (
    EXAMPLE_LIVES,
    ChartRows,
    Confidence,
    Counts,
    Entry,
    FitLocation,
    Status,
    Times,
    Upper,
    Values,
    for_a_chart,
)
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.columns import Columns
from pmxl.functions.kinds import POSITIVE, Data
from pmxl.functions.life_data import read_lives
from pmxl.functions.notes import explain, note

SuccessiveLives = Annotated[
    Values, Data("One asset's times between failures, earliest first. Not dates or running totals.")
]


@worksheet_function(Category.LITTLE_DATA, f"=WEIBULL3_BOUNDS({EXAMPLE_LIVES}, , , 0)", infinite="no limit")
def weibull3_bounds(
    times: Times,
    status: Status = None,
    counts: Counts = None,
    location: FitLocation = None,
    confidence: Confidence = CONFIDENCE,
    upper: Upper = None,
    entry: Entry = None,
) -> Bounds:
    """The ranges in which the true Weibull shape and scale lie (two-sided likelihood-ratio bounds). If
    location is blank it counts as unknown, which widens the ranges.

    Where the data set no limit, a low bound is 0 and a high bound is "no limit".
    """
    lives = read_lives(times, status, counts, upper, entry)
    bounds = likelihood_bounds(lives, cast(float | None, location), confidence)
    if location is None and earliest_failures(Sample(lives)) is None:
        note(TOO_FEW_TIMES)
    if unlimited := [name for name, bound in bounds._asdict().items() if bound in (0, math.inf)]:
        note(f"At this confidence the data set no limit for {' or '.join(unlimited)}.")
    return bounds


@worksheet_function(Category.LITTLE_DATA, f"=WEIBULL3_GOF({EXAMPLE_LIVES}, , , 0)")
def weibull3_gof(
    times: Times, status: Status = None, counts: Counts = None, location: FitLocation = None
) -> Significance:
    """Tests whether a Weibull fits the lives. A p-value below 0.05 says that it does not, as when two
    failure modes are mixed. It needs five distinct failure times.
    """
    result = goodness_of_fit(read_lives(times, status, counts), cast(float | None, location))
    if result.p_value < SIGNIFICANCE_LEVEL:
        explain("One Weibull does not fit these lives. Look for two failure modes, or two kinds of part.")
    return result


@worksheet_function(
    Category.LITTLE_DATA,
    f"=WEIBULL3_POINTS({EXAMPLE_LIVES}, {{1, 1, 0, 1, 1, 0}})",
    results=("time", "median_rank"),
)
def weibull3_points(
    times: Times, status: Status = None, counts: Counts = None, rows: ChartRows = None
) -> FloatArray:
    """The points of a probability plot: a row for each failure, in order, with its time and its median
    rank, which estimates the fraction failed by then.
    """
    return for_a_chart(np.column_stack(median_ranks(read_lives(times, status, counts))), rows)


@worksheet_function(Category.LITTLE_DATA, "=PM_TREND({1340, 905, 1130, 780, 410, 620, 350})")
def pm_trend(times: SuccessiveLives) -> Significance:
    """Tests whether one asset's successive lives are getting shorter (statistic below 0) or longer (above
    0). A p-value below 0.05 says that they are, and then no single Weibull describes them.
    """
    result = trend(Columns(times=times).numbers("times", POSITIVE))
    if result.p_value < SIGNIFICANCE_LEVEL:
        explain(f"The lives are getting {'shorter' if result.statistic < 0 else 'longer'}.")
    return result
