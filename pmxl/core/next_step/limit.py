"""How far past the end of the records one step may go.

The expected cost averages over what is usual, but a plant has one part and lives with the outcome. So the
step is also held to a stress test: suppose that steep wear is setting in, as much of it as the records could
hide. The limit is the best interval of that part. It is longer where many parts have reached the end of the
records, and shorter where failures are dear or have come late in life.
"""

import numpy as np

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.lives import Lives

STEEP_SHAPE = 5  # of the Weibull curve of that wear: few real parts are steeper

# The failures that are put down to that wear. These were tuned on the plants of benchmarks/next_step.py.
UNSEEN_FAILURES = 0.08  # are counted even if the records hold none
WEAR_SHARE = 0.4  # is counted of each failure at the reach
WEAR_SHARE_POWER = 3  # the share falls with this power of the age, since a young part seldom fails by wear

# Times the reach. A plant that never extends never learns, so the stress test cannot forbid a short step.
SHORTEST_STEP, LONGEST_STEP = 1.15, 1.8


def hidden_wear(lives: Lives, reach: float) -> float:
    """That wear's cumulative hazard at the reach, by Weibayes: failures over Σ (t / reach)^shape."""
    ages, entries = (np.minimum(column / reach, 1) for column in (lives.times, lives.entry))
    exposure = lives.counts @ (ages**STEEP_SHAPE - entries**STEEP_SHAPE)
    failed_at = np.minimum(lives.midpoints / reach, 1)
    late_failures = (lives.counts * failed_at**WEAR_SHARE_POWER)[lives.failed].sum()
    return float((UNSEEN_FAILURES + WEAR_SHARE * late_failures) / max(exposure, 1.0))


@quietly
def longest_step(ratios: FloatArray, wear: float) -> FloatArray:
    """As a multiple of the reach, at each ratio of cost_cm to cost_pm.

    While few parts fail, a Weibull curve's best age has H = 1 / ((shape − 1)·(ratio − 1)).
    """
    best_hazard = 1 / ((STEEP_SHAPE - 1) * np.maximum(ratios - 1, 0))
    return floats(np.clip((best_hazard / wear) ** (1 / STEEP_SHAPE), SHORTEST_STEP, LONGEST_STEP))
