"""The intervals that a planner sets."""

import math


def for_a_planner(value: float) -> float:
    """A round figure at most 2.5 % below one above 0, such as 1,150 or 3,400 or 355 or 520.

    Never above it: a little sooner costs little, but failures can set in sharply just past the best age.
    """
    if math.isinf(value):
        return value
    power = 10.0 ** math.floor(math.log10(value))
    # The third digit goes in steps of 1 from 100 to 199, of 5 from 200 to 499, and of 10 from 500 on.
    step = power / 100 * (1 if value < 2 * power else 5 if value < 5 * power else 10)
    return math.floor(value * (1 + 1e-9) / step) * step


def tidy(interval: float) -> float:
    """To three significant digits or all whole ones, since nobody schedules 181.96 days."""
    return float(round(interval, max(2 - math.floor(math.log10(interval)), 0)))
