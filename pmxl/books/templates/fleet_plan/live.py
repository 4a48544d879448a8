"""What keeps each recommendation true when a cost or today's interval changes, in plain formulas.

Every component has rows in two tables: its recommendation by cost ratio, and its expected planned
replacements and failures by interval. Those are means over all the life curves that the log allows.
"""

import math
from collections.abc import Sequence

import numpy as np

from pmxl.advice.fleet.components import ComponentPlan
from pmxl.advice.study import CONFIDENCE
from pmxl.books import ratio_table
from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.formulas import Value, when
from pmxl.books.kit.table import Column, scratch_table
from pmxl.core.arrays import FloatArray, floats
from pmxl.core.costs import LEAST_SAVING
from pmxl.core.recommendation.any_life.posterior import AnyLife, advised_ages
from pmxl.core.recommendation.decision import Posterior, decide
from pmxl.functions.cells import RUN_TO_FAILURE

# The range and the chance take hundreds of rows and of decisions. They follow the costs in fleets of up to
# so many components, and in larger ones only while the ratio stays near the log's.
MOST_WITH_RANGES, MOST_WEIBULLS_WITH_RANGES = 60, 6
_NEAR = 1.04
_FIGURES = "interval", "low", "high", "chance"
_YOUNGER, _OLDER = np.array([1e-9, 0.1]), np.array([1.05, 1.1, 1.2, 1.4, 2, 4, 100])
_NEVER = 1e6  # times the last age


def by_ratio(plan: ComponentPlan, allowed: Posterior, components: int) -> FloatArray:
    """Rows of a cost ratio and `_FIGURES`, with NaN for a figure that is left out."""
    today = [max(plan.costs.cm / plan.costs.pm, 1.0)] if plan.costs else []

    def decisions(ratios: FloatArray) -> FloatArray:
        found = (decide(allowed, 1 / ratio, 1.0, CONFIDENCE) for ratio in ratios.tolist())
        return floats([(each.interval, each.low, each.high, each.chance_pays) for each in found])

    def intervals(ratios: FloatArray) -> FloatArray:
        life = allowed.mean_life
        rates = life.planned_rate[:, None] / ratios + life.failure_rate[:, None]
        return np.where(ratios > 1, advised_ages(life.ages, rates, LEAST_SAVING), np.inf)[:, None]

    if components <= (MOST_WITH_RANGES if isinstance(allowed, AnyLife) else MOST_WEIBULLS_WITH_RANGES):
        return ratio_table.tabulate(decisions, _FIGURES, today)
    near = [max(ratio * factor, 1.0) for ratio in today for factor in (1 / _NEAR, 1, _NEAR)]
    table = np.pad(
        ratio_table.tabulate(intervals, _FIGURES[:1], near), [(0, 0), (0, 3)], constant_values=np.nan
    )
    if today:
        rows = np.isin(table[:, 0], near)
        table[rows, 1] = decisions(table[rows, 0])[:, 0]
        table[table[:, 0] == today[0], 1:] = decisions(floats(today))
    return table


def _by_interval(plan: ComponentPlan) -> FloatArray | None:
    """Rows of an interval and its two rates. The last stands for running to failure."""
    if not (life := plan.life):
        return None
    ages = life.ages[:-1]
    exact = [plan.study.recommendation.interval, plan.costs.interval_now] if plan.study and plan.costs else []
    given = [tp for tp in exact if tp and tp < _NEVER * ages[-1]]
    ages = np.unique(np.concatenate([ages[0] * _YOUNGER, ages, ages[-1] * _OLDER, given]))
    rows = [(age, *life.rates(age)) for age in ages.tolist()]
    return floats([*rows, (_NEVER * life.ages[-2], *life.rates(math.inf))])


def tables(book: Book, plans: Sequence[ComponentPlan], ratios: Sequence[FloatArray | None]) -> list[Column]:
    """Add both sheets. The result is the columns that say where each component stands on them."""
    by_cost = {"_ratios": "Failure cost / planned cost", **{f"_{name}s": name for name in _FIGURES}}
    by_age = {"_ages": "Interval", "_planned_rates": "Planned rate", "_failure_rates": "Failure rate"}
    return [
        *_stacked(book, "By cost ratio", "ratio", by_cost, ratios),
        *_stacked(book, "By interval", "age", by_age, list(map(_by_interval, plans))),
    ]


def _stacked(
    book: Book, sheet: str, key: str, headers: dict[str, str], parts: Sequence[FloatArray | None]
) -> list[Column]:
    rows = np.vstack([part for part in parts if part is not None] or [np.ones((2, len(headers)))])
    columns = [
        Column(name, header, style.GENERAL, values=list(map(_cell, values)))
        for (name, header), values in zip(headers.items(), rows.T.tolist(), strict=True)
    ]
    scratch_table(book, sheet, "The components stand one beneath another.", columns, len(rows))
    sizes = [0 if part is None else len(part) for part in parts]
    spans = [
        (end - n + 1, end) if n else (None, None) for n, end in zip(sizes, np.cumsum(sizes), strict=True)
    ]
    return [
        Column(f"_{end}_{key}", f"Its {end} row on {sheet}", style.WHOLE, values=[span[n] for span in spans])
        for n, end in enumerate(("first", "last"))
    ]


def _cell(figure: float) -> Value:
    return RUN_TO_FAILURE if math.isinf(figure) else None if math.isnan(figure) else figure


def _or_blank(formula: str) -> str:
    return when("[row_advised]=1", f'IFERROR({formula},"")')


def _looked_up(name: str, key: str, value: str, figures: dict[str, str]) -> list[Column]:
    """Columns that read a component's `figures` where its column `key` has `value`."""
    first, last = (f"INDEX(_{end}_{key},[row_study])" for end in ("first", "last"))
    at, row, step = (f"[_{name}_{part}]" for part in ("at", "row", "step"))
    formulas = {
        at: value,
        row: ratio_table.row_of(f"({at}+0)", f"_{key}s", first, last),
        step: ratio_table.step_of(at, f"_{key}s", row),
        **{
            f"[{figure}]": when(f"ISNUMBER({step})", ratio_table.figure_at(column, row, step))
            for figure, column in figures.items()
        },
    }
    return [
        Column(cell[1:-1], cell.strip("[_]").replace("_", " "), style.GENERAL, each=_or_blank(formula))
        for cell, formula in formulas.items()
    ]


def recommendation_columns() -> list[Column]:
    """For the workings: _live_interval, _live_low, _live_high and _live_chance, at the row's costs."""
    ratio = ratio_table.ratio_of("[row_cost_pm]", "[row_cost_cm]")
    return _looked_up("ratio", "ratio", ratio, {f"_live_{name}": f"_{name}s" for name in _FIGURES})


def rate_columns(name: str, tp: str) -> list[Column]:
    """For the workings: _NAME_planned and _NAME_failures at the interval `tp`, for a unit of time."""
    never = "INDEX(_ages,INDEX(_last_age,[row_study]))"
    age = when(f'{tp}="{RUN_TO_FAILURE}"', never, f"MIN({tp}+0,{never})")
    figures = {f"_{name}_planned": "_planned_rates", f"_{name}_failures": "_failure_rates"}
    return _looked_up(name, "age", age, figures)
