"""Competing modes of failure: a part fails by whichever comes first, and that hides the others."""

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.core.lives import Lives


def lives_of_mode(lives: Lives, of_mode: BoolArray) -> Lives:
    """The lives from which one mode is fitted: a failure by another is a suspension, at the last age at which
    the part was known to work. If modes act independently, the part's hazard is the sum of theirs.
    """
    failed = lives.failed & of_mode
    rows = failed | (lives.times > 0)
    return Lives(
        lives.times[rows],
        failed[rows],
        lives.counts[rows],
        np.where(failed, lives.upper, np.nan)[rows],
        lives.entry[rows],
    )
