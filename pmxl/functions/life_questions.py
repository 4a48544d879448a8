"""Other questions about lives: with no model, with another, by group, by mode, and before any failure."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, limit_searches
from pmxl.core.fit_quality.log_rank import compare
from pmxl.core.fitting.distributions import RankedFit, rank_distributions
from pmxl.core.fitting.estimate import fit
from pmxl.core.fitting.modes import lives_of_mode
from pmxl.core.fitting.weibayes import least_scale
from pmxl.core.lives import Lives
from pmxl.core.survival import survival
from pmxl.core.uncertainty import CONFIDENCE, SIGNIFICANCE_LEVEL, Significance
from pmxl.errors import InputError
from pmxl.functions.arguments import (
    EXAMPLE_LIVES,
    ChartRows,
    Confidence,
    Counts,
    Entry,
    Result,
    Shape,
    Status,
    Times,
    Upper,
    Values,
    floats,
    for_a_chart,
)
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import describe, read_cells
from pmxl.functions.kinds import FRACTION, Data, Number, Range, Setting
from pmxl.functions.labels import Label, read_labels
from pmxl.functions.life_data import checked_lives, read_lives, read_lives_beside, read_lives_by_mode
from pmxl.functions.notes import explain, note

Groups = Annotated[Values, Data("Beside each life, the name of its group: a supplier, a design or a site.")]
Modes = Annotated[
    Values, Data("Beside each life, how the part failed. Blank, S or suspended if it has not failed.")
]
FailureCount = Annotated[
    Values,
    Number("How many of the parts have failed.", Range("a whole number from 0 to 1e12", 0, 1e12, whole=True)),
]
OneSidedConfidence = Annotated[
    float, Setting(f"The confidence that the scale is at least this. {CONFIDENCE} if blank.", FRACTION)
]


class ModeFit(NamedTuple):
    """One mode's Weibull. Shape and scale are NaN where it has no finite estimate."""

    mode: Label
    failures: int
    shape: float
    scale: float


@worksheet_function(
    Category.OTHER_QUESTIONS,
    f"=PM_SURVIVAL({EXAMPLE_LIVES}, {{1, 1, 0, 1, 1, 0}})",
    results=("age", "reliability", "low", "high"),
)
def pm_survival(
    times: Times,
    status: Status = None,
    counts: Counts = None,
    confidence: Confidence = CONFIDENCE,
    upper: Upper = None,
    entry: Entry = None,
    rows: ChartRows = None,
) -> FloatArray:
    """The share of parts still working at each age, from the lives alone, with bounds on it: a row for each
    age at which it drops. This is the Kaplan-Meier curve, or Turnbull's where failures lie between two ages.
    """
    curve = survival(read_lives(times, status, counts, upper, entry), confidence)
    for sentence in curve.notes:
        note(sentence)
    return for_a_chart(np.column_stack([curve.age, curve.reliability, curve.low, curve.high]), rows)


@worksheet_function(
    Category.OTHER_QUESTIONS, f'=PM_COMPARE({{"old", "old", "old", "new", "new", "new"}}, {EXAMPLE_LIVES})'
)
def pm_compare(
    groups: Groups, times: Times, status: Status = None, counts: Counts = None, entry: Entry = None
) -> Significance:
    """Tests whether groups of parts last equally long (the log-rank test). A p-value below 0.05 says that
    they do not.
    """
    lives, columns = read_lives_beside(times, status, counts, entry=entry, groups=groups)
    result = compare(lives, read_labels(columns, "groups").codes)
    if result.p_value < SIGNIFICANCE_LEVEL:
        explain("The groups do not last equally long. Study each by itself.")
    return result


@worksheet_function(Category.OTHER_QUESTIONS, f"=PM_FITS({EXAMPLE_LIVES}, {{1, 1, 0, 1, 1, 0}})")
def pm_fits(
    times: Times, status: Status = None, counts: Counts = None, upper: Upper = None, entry: Entry = None
) -> list[RankedFit]:
    """Fits each distribution to the lives, with location 0, and gives a row for each, best first. The score
    aicc is lowest for the best fit, but a lead of less than 2 means little.
    """
    lives = read_lives(times, status, counts, upper, entry)
    rows = rank_distributions(lives)
    if unfitted := [row.distribution for row in rows if math.isnan(row.shape)]:
        note(f"No {' or '.join(unfitted)} distribution fits best: its likelihood has no peak in reach.")
    if math.isnan(rows[0].aicc):
        note("aicc needs at least four lives.")
    return rows


@worksheet_function(
    Category.OTHER_QUESTIONS,
    f'=WEIBULL3_MODES({EXAMPLE_LIVES}, {{"leak", "wear", "S", "leak", "wear", "S"}})',
)
def weibull3_modes(times: Times, modes: Modes, counts: Counts = None) -> list[ModeFit]:
    """A two-parameter Weibull for each mode of failure, a row each. A part that failed in another way
    counts as one that had not yet failed in this way.
    """
    lives, _, names = read_lives_by_mode(times, None, counts, None, None, modes)
    if not names:
        raise InputError("modes is empty, but must name the way in which each part failed.")
    return mode_fits(lives, names)


def mode_fits(lives: Lives, names: list[Label]) -> list[ModeFit]:
    """`names` are those of the lives' modes."""
    rows = []
    for code, name in enumerate(names):
        own = lives_of_mode(lives, lives.failed_by(code))
        try:
            shape, scale, *_ = fit(own, 0.0)
        except InputError:
            shape = scale = math.nan
            note(f"The mode {describe(name)} has no finite estimate: no part outlasted its first failure.")
        rows.append(ModeFit(name, own.failures, shape, scale))
    return rows


@worksheet_function(Category.OTHER_QUESTIONS, "=WEIBULL3_WEIBAYES({900, 1200, 1500}, 2.5, 0)")
def weibull3_weibayes(
    times: Times,
    shape: Shape,
    failures: FailureCount,
    counts: Counts = None,
    confidence: OneSidedConfidence = CONFIDENCE,
) -> Result:
    """A lower bound on the Weibull scale from no or few failures, when the shape is known. Give as times the
    ages of all the parts, whether they failed or not.
    """
    # The failures are given apart, so every row is read as a suspension. A header gets no status.
    unfailed = np.where(read_cells("times", times).numbers >= 0, 0, None)  # type: ignore[call-overload]
    lives, _ = checked_lives(times, unfailed, counts, None, None)
    if not lives.times.size:
        raise InputError("No part has worked for any time, so the data say nothing about its life.")
    limit_searches(np.unique(floats(shape)).size, "shapes")
    return least_scale(lives.times, lives.counts, floats(shape), floats(failures), confidence)
