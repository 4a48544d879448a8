"""Root finding inside a bracket, for all elements at once. No method here can leave its bracket."""

from collections.abc import Callable, Sequence

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, quietly

# Halley's method multiplies Newton's slope by 1 − a correction. Far from the root a correction above this
# could turn the step round, or shrink it so that it looks final, so it is left out.
MOST_HALLEY_CORRECTION = 0.7

_NEWTON_STEPS = 30  # after these, only bisection, which cannot cycle
_ALL_STEPS = 200
_NARROW = 1e-14  # relative: such a bracket is the root, to rounding


@quietly
def newton(
    equation: Callable[..., tuple[FloatArray, FloatArray]],
    parameters: Sequence[FloatArray],
    low: FloatArray,
    high: FloatArray,
    start: FloatArray,
    last_step: float,
) -> FloatArray:
    """The root of a rising function between `low` and `high`, or NaN where none was found.

    `equation(x, *parameters)` gives the value and the slope. An element is done once it has taken a
    step shorter than `last_step`, and is not evaluated again.
    """
    roots = np.full(start.shape, np.nan)
    unsolved = np.arange(start.size)
    x = start
    for count in range(_ALL_STEPS):
        value, slope = equation(x, *parameters)
        low, high = np.where(value < 0, x, low), np.where(value > 0, x, high)
        step = value / slope
        converged = np.abs(step) < last_step
        x = x - step
        usable = converged | ((low < x) & (x < high) & (count < _NEWTON_STEPS))
        x = np.where(usable, x, (low + high) / 2)
        done = converged | (high - low <= _NARROW * (1 + np.abs(x)))
        roots[unsolved[done]] = x[done]
        if done.all():
            break
        if done.any():
            left = np.flatnonzero(~done)
            unsolved, x, low, high = unsolved[left], x[left], low[left], high[left]
            parameters = [parameter[left] for parameter in parameters]
    return roots


def last_true(holds: Callable[[FloatArray], BoolArray], low: FloatArray, high: FloatArray) -> FloatArray:
    """The last number at which `holds` is true, given that it holds at `low` and not at `high`.

    Floats from 0 to inf sort like their bit patterns. Bisecting those needs no guess at the scale, and
    ends on neighbouring floats within 63 steps.
    """
    below, above = (np.abs(bound).view(np.int64) for bound in (low, high))
    while (above - below > 1).any():
        middle = below + (above - below) // 2
        true = holds(middle.view(np.float64))
        below, above = np.where(true, middle, below), np.where(true, above, middle)
    return below.view(np.float64)
