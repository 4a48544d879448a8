"""What keeps the advice from a log true when a cost changes, in plain formulas.

Every component has rows in two tables: its advice by cost ratio, and its expected planned replacements and
failures by interval. Those are means over all the life curves that the log allows.
"""

import math
from collections.abc import Callable, Sequence
from functools import partial
from operator import attrgetter

import numpy as np

from pmxl.advice.fleet.components import ComponentPlan, Curves
from pmxl.books import ratio_table
from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.formulas import RUN_TO_FAILURE, Value, interval_value, or_blank, when
from pmxl.books.kit.table import Column, scratch_table
from pmxl.books.ratio_table import Accuracy
from pmxl.books.templates.fleet_plan.studies import as_planned, label
from pmxl.core.arrays import FloatArray, floats
from pmxl.core.costs import LEAST_SAVING
from pmxl.core.next_step import Exploration
from pmxl.core.recommendation.any_life.posterior import AnyLife, advised_ages
from pmxl.core.recommendation.decision import Posterior, decide_each
from pmxl.core.uncertainty import CONFIDENCE

_FIGURES = "interval", "chance_better", "review_after", "stop_after"
# Coarser than a study's, since the time to write a fleet's workbooks goes with the rows of these tables.
_ACCURACIES = {
    "interval": Accuracy(0.003),
    "chance_better": Accuracy(absolute=0.01),
    "review_after": Accuracy(0.1, absolute=1),
    "stop_after": Accuracy(absolute=1),
}
_FIRST_RATIOS = np.concatenate([[1e-9], np.geomspace(1, 1000, 15), [1e4, 1e5, 1e6]])
# A decision among Weibull curves alone is slow. In larger fleets its chance shows only near the log's costs.
MOST_WEIBULLS_WITH_CHANCES = 6
_NEAR = 1.04
_YOUNGER, _OLDER = np.array([1e-9, 0.1]), np.array([1.05, 1.1, 1.2, 1.4, 2, 4, 100])
_NEVER = 1e6  # times the last age


def by_ratio(plan: ComponentPlan, curves: Curves, choices: Sequence[float], components: int) -> FloatArray:
    """Rows of a cost ratio and `_FIGURES`, with NaN for a figure that is left out."""
    logged = [plan.costs.cm / plan.costs.pm] if plan.costs else []
    if isinstance(curves, Exploration):
        return _tabulated(partial(_steps, curves, plan.today.interval, choices), _FIGURES, logged)
    if isinstance(curves, AnyLife) or components <= MOST_WEIBULLS_WITH_CHANCES:
        return _tabulated(partial(_decisions, curves), _FIGURES[:2], logged)
    near = [ratio * factor for ratio in logged for factor in (1 / _NEAR, 1, _NEAR)]
    table = _tabulated(partial(_intervals_of_mean_curve, curves), _FIGURES[:1], near)
    if (rows := np.isin(table[:, 0], near)).any():
        table[rows, 1:3] = _decisions(curves, table[rows, 0])
    return table


def _tabulated(
    figures: Callable[[FloatArray], FloatArray], names: Sequence[str], exact_at: Sequence[float]
) -> FloatArray:
    table = ratio_table.tabulate(figures, names, exact_at, _ACCURACIES, _FIRST_RATIOS)
    return np.pad(table, [(0, 0), (0, len(_FIGURES) - len(names))], constant_values=np.nan)


def _steps(curves: Exploration, today: float, choices: Sequence[float], ratios: FloatArray) -> FloatArray:
    return floats(list(map(attrgetter(*_FIGURES), curves.steps(ratios, today, choices))))


def _decisions(allowed: Posterior, ratios: FloatArray) -> FloatArray:
    interval, *_, chance, _ = decide_each(allowed, 1 / ratios, CONFIDENCE).T
    return np.column_stack([interval, chance])


def _intervals_of_mean_curve(allowed: Posterior, ratios: FloatArray) -> FloatArray:
    life = allowed.mean_life
    rates = life.planned_rate[:, None] / ratios + life.failure_rate[:, None]
    return np.where(ratios > 1, advised_ages(life.ages, rates, LEAST_SAVING), np.inf)[:, None]


def _by_interval(plan: ComponentPlan) -> FloatArray | None:
    """Rows of an interval and its two rates. The last stands for running to failure."""
    if not (life := plan.life):
        return None
    ages = life.ages[:-1]
    exact = [tp for tp in (plan.interval, plan.today.interval) if tp and tp < _NEVER * ages[-1]]
    ages = np.unique(np.concatenate([ages[0] * _YOUNGER, ages, ages[-1] * _OLDER, exact]))
    rows = [(age, *life.rates(age)) for age in ages.tolist()]
    return floats([*rows, (_NEVER * life.ages[-2], *life.rates(math.inf))])


def tables(book: Book, plans: Sequence[ComponentPlan], ratios: Sequence[FloatArray | None]) -> list[Column]:
    """Add both sheets. The result is the columns that say where each component stands on them."""
    by_cost = {"_ratios": "Failure cost / planned cost", **{f"_{name}s": label(name) for name in _FIGURES}}
    by_age = {"_ages": "Interval", "_planned_rates": "Planned rate", "_failure_rates": "Failure rate"}
    return [
        *_stacked(book, "By cost ratio", "ratio", by_cost, ratios),
        *_stacked(book, "By interval", "age", by_age, list(map(_by_interval, plans))),
    ]


def _stacked(
    book: Book, sheet: str, key: str, headers: dict[str, str], parts: Sequence[FloatArray | None]
) -> list[Column]:
    filled = [part for part in parts if part is not None] or [np.ones((2, len(headers)))]
    rows = np.column_stack([np.vstack(filled), ratio_table.stack_keys([part[:, 0] for part in filled])])
    headers = {**headers, f"_{key}_keys": "Key to search by"}
    columns = [
        Column(name, header, style.GENERAL, values=list(map(_cell, values)))
        for (name, header), values in zip(headers.items(), rows.T.tolist(), strict=True)
    ]
    scratch_table(book, sheet, "The components stand one beneath another.", columns)
    sizes = [0 if part is None else len(part) for part in parts]
    spans = [
        (end - n + 1, end) if n else (None, None) for n, end in zip(sizes, np.cumsum(sizes), strict=True)
    ]
    return [
        Column(f"_{end}_{key}", f"Its {end} row on {sheet}", style.WHOLE, values=[span[n] for span in spans])
        for n, end in enumerate(("first", "last"))
    ]


def _cell(figure: float) -> Value:
    return None if math.isnan(figure) else interval_value(figure)


def advice_columns() -> list[Column]:
    """The columns `_advice_*` of `studies`, at the costs and today's interval on Components.

    A step was found from the log's own interval. From another, it stands unless today's is the cheaper.
    """
    ratio = ratio_table.ratio_of("[_study_cost_pm]", "[_study_cost_cm]")
    today = when('[_study_current_tp]=""', "[_study_today]", "[_study_current_tp]")
    planned = as_planned("[_live_interval]", "OR(_choices_given,[_live_interval]=[_study_today])")
    cost = "[_study_cost_pm]*[_{0}_planned]+[_study_cost_cm]*[_{0}_failures]"
    keeps = f"IFERROR(AND([_today_changed],{cost.format('today')}<{cost.format('plan')}),FALSE)"
    recorded = 'AND(NOT([_today_changed]),[_study_planned_rate]<>"")'
    as_logged = "ABS(LN([_ratio_at]*[study_cost_pm]/[study_cost_cm]))<rounding_allowed"
    advice = {
        "_advice_interval": when("[_keeps]", "[_advice_current_tp]", "[_live_interval]"),
        "_advice_chance_better": when(f"OR([_today_changed],{recorded})", "0", "[_live_chance_better]"),
        "_advice_low": when(as_logged, "[study_low]"),
        "_advice_high": when(as_logged, "[study_high]"),
        "_advice_review_after": when("[_today_changed]", "0", "[_live_review_after]"),
        "_advice_stop_after": when("[_today_changed]", "0", "[_live_stop_after]"),
        "_advice_planned_rate": when("[_keeps]", "[_today_planned]", "[_plan_planned]"),
        "_advice_failure_rate": when("[_keeps]", "[_today_failures]", "[_plan_failures]"),
        "_advice_current_planned_rate": when(recorded, "[_study_planned_rate]", "[_today_planned]"),
        "_advice_current_failure_rate": when(recorded, "[_study_failure_rate]", "[_today_failures]"),
    }
    formulas = {
        **_looked_up("ratio", "ratio", ratio, {f"_live_{name}": f"_{name}s" for name in _FIGURES}),
        "_advice_current_tp": today,
        "_today_changed": "[_advice_current_tp]<>[_study_today]",
        "_live_round_tp": planned,
        **_rates_at("plan", "[_live_round_tp]"),
        **_rates_at("today", "[_advice_current_tp]"),
        "_keeps": keeps,
        **advice,
    }
    used = 'AND([_study_row]<>"",[_first_ratio]<>"")'
    return [
        Column(name, label(name), style.GENERAL, each=when(used, or_blank(formula)))
        for name, formula in formulas.items()
    ]


def _looked_up(name: str, key: str, value: str, figures: dict[str, str]) -> dict[str, str]:
    """Formulas, by column, that read a component's `figures` where its column `key` has `value`."""
    at, row, step = (f"[_{name}_{part}]" for part in ("at", "row", "step"))
    searched, first, last = f"_{key}s", f"[_first_{key}]", f"[_last_{key}]"

    def read(figure: str) -> str:
        is_whole = figure.endswith(ratio_table.COUNTS)
        return (ratio_table.nearer_figure if is_whole else ratio_table.figure_at)(figures[figure], row, step)

    return {
        f"_{name}_at": value,
        f"_{name}_row": ratio_table.row_in_stack(at, searched, f"_{key}_keys", first, last),
        f"_{name}_step": ratio_table.step_of(at, searched, row),
        **{figure: when(f"ISNUMBER({step})", read(figure)) for figure in figures},
    }


def _rates_at(name: str, tp: str) -> dict[str, str]:
    """_NAME_planned and _NAME_failures at the interval `tp`, for a unit of time."""
    never = "INDEX(_ages,[_last_age])"
    age = when(f"{tp}={RUN_TO_FAILURE}", never, f"MIN({tp}+0,{never})")
    figures = {f"_{name}_planned": "_planned_rates", f"_{name}_failures": "_failure_rates"}
    return _looked_up(name, "age", age, figures)
