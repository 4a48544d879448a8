"""Figures as a sentence shows them, and as JSON does."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from pmxl.core.rounding import for_a_planner
from pmxl.functions.cells import RUN_TO_FAILURE


def rounded(value: float, digits: int = 3) -> str:
    """At least `digits` significant digits and every whole one, as in 1,077 or 47.5."""
    if not 1e-5 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    decimals = max(digits - 1 - math.floor(math.log10(abs(value))), 0)
    return f"{value:,.{decimals}f}"


def three_digits(value: float) -> float:
    """Rounded to that many significant digits."""
    return float(f"{value:.3g}")


def precise(value: float, digits: int) -> str:
    """A figure to copy into a cell, so without thousands separators."""
    if not 1e-5 <= abs(value) < 1e12:
        return f"{value:.{digits}g}"
    return np.format_float_positional(value, precision=digits, fractional=False, trim="-")


def planned(value: float) -> str:
    """Rounded as a planner would, with no zeros after the point."""
    return exact(for_a_planner(value))


def age(interval: float, unit: str) -> str:
    """Such as `1,160 h`, or `run to failure`."""
    return exact_age(for_a_planner(interval), unit)


def chance(probability: float) -> str:
    """Whole percent, also for a saving. Data never give certainty, so never 0 % or 100 %."""
    if probability > 0.99:
        return "over 99 %"
    return "under 1 %" if probability < 0.01 else f"{math.floor(100 * probability + 0.5)} %"


def in_ten(probability: float) -> str:
    """A chance as a manager reads it, such as `9 in 10`."""
    tenths = math.floor(10 * probability + 0.5)
    return {0: "under 1 in 10", 10: "over 9 in 10"}.get(tenths, f"{tenths} in 10")


def part_of(amount: float, whole: float) -> float:
    """Rounded at the third digit of `whole`, so that the sums on one page add up as they are shown."""
    step = 10.0 ** (math.floor(math.log10(whole)) - 2)
    return math.copysign(math.floor(abs(amount) / step + 0.5), amount) * step


def exact(value: float) -> str:
    """A figure that the user typed, or that is round already, such as 728 or 182.5 or 4,380."""
    return f"{math.floor(value + 0.5):,}" if 1000 <= value < 1e15 else precise(value, 5)


def exact_age(interval: float, unit: str) -> str:
    """Such as `728 days`, or `run to failure`."""
    return f"{exact(interval)} {unit or 'units of time'}" if math.isfinite(interval) else RUN_TO_FAILURE


def json_figures(figures: Mapping[str, object]) -> dict[str, object]:
    """JSON has neither inf nor NaN, so running to failure and a figure that is not known become null."""
    return {
        key: None if isinstance(figure, float) and not math.isfinite(figure) else figure
        for key, figure in figures.items()
    }


# How a sentence shows a fact, given the unit of time. `kit.sentence_formulas` has the same as formulas.
FORMATS: dict[str, Callable[[Any, str], str]] = {
    "age": age,
    "figure": lambda value, _: planned(value),
    "exact_age": exact_age,
    "exact": lambda value, _: exact(value),
    "in_ten": lambda value, _: in_ten(value),
    "words": lambda value, _: value,
    "name": lambda value, _: f'"{value}"',
    "share": lambda value, _: chance(value),
}
