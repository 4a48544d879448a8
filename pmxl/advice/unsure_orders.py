"""What the orders that may or may not have fitted a part could change."""

import math

from pmxl.advice.study import if_exact
from pmxl.advice.wording import three_digits
from pmxl.core.fitting.estimate import fit
from pmxl.errors import InputError
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.records.logs.costs import PartCosts
from pmxl.records.logs.history import History
from pmxl.records.wording import counted

_SETTLE = "Settle them on the review's sheet Orders (--review), or with --replacement-word."


def unsure_note(history: History, component: int, costs: PartCosts | None) -> str | None:
    """By the Weibull fit, which is quick enough to make twice for every component."""
    with_unsure = history.with_unsure
    if with_unsure is None or not (orders := history.log.unsure[component]):
        return None
    opening = f"{counted(orders, 'unsure order')} may have fitted this part, and did not count."
    without, counting = (_best_interval(each, component, costs) for each in (history, with_unsure))
    if counting is None:
        return f"{opening} {_SETTLE}"
    unit = history.log.unit
    if without is None:
        change = f"would be {_spelled(counting, unit)}"
    elif _spelled(without, unit) == _spelled(counting, unit):
        change = f"would stay {_spelled(without, unit)}"
    else:
        change = f"would go from {_spelled(without, unit)} to {_spelled(counting, unit)}"
    return f"{opening} If they counted, the Weibull fit's best interval {change}. {_SETTLE}"


def _spelled(interval: float, unit: str) -> str:
    return RUN_TO_FAILURE if math.isinf(interval) else f"{three_digits(interval):,.10g} {unit}".strip()


def _best_interval(history: History, component: int, costs: PartCosts | None) -> float | None:
    lives = history.lives(history.of_component(component))
    if costs is None or not lives.failed.any():
        return None
    try:
        return if_exact(fit(lives, 0.0), costs.pm, costs.cm).interval
    except InputError:
        return None
