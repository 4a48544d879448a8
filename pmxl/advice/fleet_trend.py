"""Whether a component's lives are changing over the years of a log, across all its assets.

Testing each asset would raise an alarm for one in twenty, and lives alone would be shortened by planned
replacements and by the end of the log. So this is one log-rank test for trend: among the parts that
reached the same age, did those fitted later fail more often than those fitted earlier?

Many logs open with the last job on each part, from before failures were recorded. Those parts seem unable
to fail young, which would pass for a trend. So a part is compared only from its entry age on.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from pmxl.core.arrays import FloatArray, floats
from pmxl.core.lives import Lives
from pmxl.records.tables.formats.grid import IntArray

FEWEST_FAILURES = 8
P_VALUE = 0.01  # a fleet has many components, and each is tested
HAZARD_RATIO = 1.5  # a long log shows even a change that is too small to matter

SHORTER_WARNING = (
    "Lives are getting shorter: parts fitted late in the log fail sooner than those fitted early. The "
    "interval is an average over both, and may be too long now. Look for a change of supplier, duty "
    "or repair."
)
LONGER_WARNING = (
    "Lives are getting longer: parts fitted late in the log last longer than those fitted early. The "
    "interval is an average over both, and may be too short now. Repeat the plan on the later jobs alone."
)


class Trend(NamedTuple):
    log_hazard_ratio: float  # of the last parts fitted to the first
    p_value: float


def trend_warning(lives: Lives, starts: FloatArray, assets: IntArray) -> str | None:
    if lives.failures < FEWEST_FAILURES:
        return None
    found = trend(lives, starts, assets)
    if found.p_value >= P_VALUE or abs(found.log_hazard_ratio) < math.log(HAZARD_RATIO):
        return None
    return SHORTER_WARNING if found.log_hazard_ratio > 0 else LONGER_WARNING


def trend(lives: Lives, starts: FloatArray, assets: IntArray) -> Trend:
    """Cox's score test, with the rank of each life's start, from 0 to 1, as the covariate x.

    The score is Σ (x − x̄) over failures, x̄ being the mean over the parts that reached that age. Where
    assets differ, their lives are not independent, so the variance is at least the sum of each asset's
    squared share of the score (Lin and Wei).
    """
    ordered = np.sort(starts)
    x = (np.searchsorted(ordered, starts) + np.searchsorted(ordered, starts, "right")) / (2 * len(starts))
    ages, age = np.unique(lives.times, return_inverse=True)
    entered = np.searchsorted(ages, np.minimum(lives.entry, lives.times), "right")
    failed = lives.failed & (entered <= age)

    def over_parts_at_risk(values: FloatArray) -> FloatArray:
        size = len(ages) + 1
        return np.cumsum(np.bincount(entered, values, size) - np.bincount(age + 1, values, size))[:-1]

    def over_ages_at_risk(values: FloatArray) -> FloatArray:
        running = np.append(0, np.cumsum(values))
        return floats(running[age + 1] - running[entered])

    at_risk = np.maximum(over_parts_at_risk(np.ones_like(x)), 1)
    mean, sum_squares = over_parts_at_risk(x) / at_risk, over_parts_at_risk(x * x)
    failures = np.bincount(age, failed)
    hazard = failures / at_risk
    shares = failed * (x - mean[age]) - (x * over_ages_at_risk(hazard) - over_ages_at_risk(hazard * mean))
    score = float(shares.sum())
    information = float(failures @ (sum_squares / at_risk - mean * mean))
    if information < 1e-9:
        return Trend(0.0, 1.0)
    by_asset = np.bincount(np.unique(assets, return_inverse=True)[1], shares)
    variance = max(information, float(((by_asset - by_asset.mean()) ** 2).sum()))
    return Trend(score / information, float(2 * ndtr(-abs(score) / math.sqrt(variance))))
