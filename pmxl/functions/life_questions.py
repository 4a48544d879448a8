"""Other questions about lives: what they show with no model, and whether groups of them differ."""

from typing import Annotated

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.core.fit_quality.log_rank import compare
from pmxl.core.fit_quality.significance import LEVEL, Significance
from pmxl.core.survival import survival
from pmxl.functions.arguments import Confidence, Counts, Entry, Status, Times, Upper, Values
from pmxl.functions.catalogue import worksheet_function
from pmxl.functions.kinds import Data
from pmxl.functions.labels import read_labels
from pmxl.functions.life_data import read_lives, read_lives_beside
from pmxl.functions.notes import explain, note

_CATEGORY = "Other questions about lives"
_LIVES = "{410, 620, 780, 905, 1130, 1340}"

Groups = Annotated[Values, Data("Beside each life, the name of its group: a supplier, a design or a site.")]


@worksheet_function(
    _CATEGORY, f"=PM_SURVIVAL({_LIVES}, {{1, 1, 0, 1, 1, 0}})", results=("age", "reliability", "low", "high")
)
def pm_survival(
    times: Times,
    status: Status = None,
    counts: Counts = None,
    confidence: Confidence = 0.9,
    upper: Upper = None,
    entry: Entry = None,
) -> FloatArray:
    """The share of parts still working at each age, from the lives alone, with bounds on it: a row for
    each age at which it drops. This is the Kaplan-Meier curve, or Turnbull's for intervals.
    """
    curve = survival(read_lives(times, status, counts, upper, entry), confidence)
    for sentence in curve.notes:
        note(sentence)
    return np.column_stack([curve.age, curve.reliability, curve.low, curve.high])


@worksheet_function(_CATEGORY, f'=PM_COMPARE({{"old", "old", "old", "new", "new", "new"}}, {_LIVES})')
def pm_compare(
    groups: Groups, times: Times, status: Status = None, counts: Counts = None, entry: Entry = None
) -> Significance:
    """Tests whether groups of parts last equally long (the log-rank test). A p-value below 0.05 says that
    they do not.
    """
    lives, columns = read_lives_beside(times, status, counts, entry=entry, groups=groups)
    result = compare(lives, read_labels(columns, "groups").codes)
    if result.p_value < LEVEL:
        explain("The groups do not last equally long. Study each by itself.")
    return result
