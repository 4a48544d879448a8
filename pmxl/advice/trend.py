"""Whether a part's lives are changing over the years, across all its assets.

Testing each asset would raise an alarm for one in twenty, and lives alone would be shortened by planned
replacements and by the end of the log. So this is one log-rank test for trend: among the parts that
reached the same age, did those fitted later fail more often than those fitted earlier?

Many logs open with the last job on each part, from before failures were recorded. Those parts seem unable
to fail young, which would pass for a trend. So a part is compared only from its entry age on.
"""

import math

from pmxl.core.arrays import FloatArray, IntArray
from pmxl.core.fit_quality.log_rank import drift
from pmxl.core.lives import Lives

FEWEST_FAILURES = 8
P_VALUE = 0.01  # a fleet has many components, and each is tested
HAZARD_RATIO = 1.5  # a long log shows even a change that is too small to matter

SHORTER_WARNING = (
    "Lives are getting shorter: parts fitted late fail sooner than those fitted early. The interval is an "
    "average over both, and may be too long now. Look for a change of supplier, duty or repair."
)
LONGER_WARNING = (
    "Lives are getting longer: parts fitted late last longer than those fitted early. The interval is an "
    "average over both, and may be too short now. Work it out again from the later lives alone."
)


def trend_warning(lives: Lives, starts: FloatArray, assets: IntArray) -> str | None:
    """A sentence if the change is both clear and large. `starts` is when each life began."""
    if lives.failures < FEWEST_FAILURES or lives.in_interval.any():
        return None
    found = drift(lives, starts, assets)
    if found.p_value >= P_VALUE or abs(found.log_hazard_ratio) < math.log(HAZARD_RATIO):
        return None
    return SHORTER_WARNING if found.log_hazard_ratio > 0 else LONGER_WARNING
