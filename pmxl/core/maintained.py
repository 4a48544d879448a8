"""The time to first failure of a part that is renewed every `tp`.

Each renewal itself causes a failure with the chance `induced`, which is p in the equations.
"""

import numpy as np

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.life import Life

_ROUNDING = 4 * np.finfo(float).eps  # relative: a few units in the last digit


@quietly
def mean_life(tp: FloatArray, life: Life, induced: FloatArray) -> FloatArray:
    """M / (1 − (1 − p)·R), with the denominator as F + p·R so that it does not cancel."""
    chance = life.failure_probability(tp) + induced * life.reliability(tp)
    # A chance this small has lost digits, or all of itself, though tp / H may still be a float.
    by_logs = np.exp(np.log(tp) - np.logaddexp(life.log_cumulative_hazard(tp), np.log(induced)))
    return np.where(chance < 1e-300, by_logs, life.mean_up_to(tp) / chance)


@quietly
def cumulative_hazard(t: FloatArray, tp: FloatArray, life: Life, induced: FloatArray) -> FloatArray:
    """−ln of the reliability ((1 − p)·R(tp))ⁿ · R(t − n·tp)."""
    renewals, age = _renewals_and_age(t, tp)
    per_cycle = life.cumulative_hazard(tp) - np.log1p(-induced)
    return floats(np.where(renewals > 0, renewals * per_cycle, 0.0) + life.cumulative_hazard(age))


@quietly
def density(t: FloatArray, tp: FloatArray, life: Life, induced: FloatArray) -> FloatArray:
    """Of the time to first failure, without the failures that the renewals themselves cause."""
    so_far = cumulative_hazard(t, tp, life, induced)
    hazard = life.hazard(_renewals_and_age(t, tp)[1])
    return np.where(np.isinf(so_far), 0.0, np.exp(np.log(hazard) - so_far))


def _renewals_and_age(t: FloatArray, tp: FloatArray) -> tuple[FloatArray, FloatArray]:
    """A time within rounding of a renewal is at it: 0.3 is three intervals of 0.1, though not in binary."""
    renewals, age = np.divmod(t, tp)
    due = tp - age <= _ROUNDING * t
    just_done = age <= _ROUNDING * t
    return renewals + due, np.where(due | just_done, 0.0, age)
