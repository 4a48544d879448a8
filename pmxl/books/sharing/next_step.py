"""The recipe by which PM_NEXT_STEP follows the costs and today's interval, with the lives frozen.

A table by cost ratio gives the target. The formulas then judge the move to it, as `core.next_step.decision`
does.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pmxl.books import ratio_table
from pmxl.books.sharing.by_ratio import FrozenCall
from pmxl.books.sharing.hidden_sheets import fixed
from pmxl.books.sharing.native.recipe import INFINITY, Recipe, Written
from pmxl.core.arrays import BoolArray, FloatArray, floats
from pmxl.core.next_step import Action, Exploration, decision
from pmxl.core.recommendation.mean_life import MeanLife
from pmxl.functions.cells import RUN_TO_FAILURE, as_number
from pmxl.functions.next_step import explore_ranges, read_choices

_TODAY = "{current_tp}"
_NEVER = "1E+299"  # an interval past this is INFINITY, which reading between two rows may have rounded
_LIFE_ARGUMENTS = 6  # times to modes, before choices
# The chance is shown in whole percent, so a coarse grid serves. Its columns are today's, in reaches.
_TABULATED_TODAYS = np.geomspace(1 / 32, 8, 29)
_TARGET_SPACING, _RATIO_SPACING = 0.05, 0.15  # from one of its rows to the next, in their logarithms
_HIGHEST_USUAL_RATIO, _UNUSUAL_SPACING = 200, 10  # past that ratio the rows are so many times further apart
_STORED_DECIMALS = 8  # more would only make the file larger
_KEEP, _SHORTEN, _EXTEND, _RUN_TO_FAILURE = range(1, 5)  # in the order of `Action`


class _Rates(NamedTuple):
    """The steps that hold the planned replacements and the failures per unit of time, at one interval."""

    planned: str
    failures: str

    @property
    def renewals(self) -> str:
        return f"({self.planned}+{self.failures})"

    @property
    def share_failed(self) -> str:
        return f"({self.failures}/{self.renewals})"

    def cost(self, ratio: str) -> str:
        return f"({self.planned}+{ratio}*{self.failures})"


def recipe(call: FrozenCall) -> Written:
    exploration = explore_ranges(*call.data[:_LIFE_ARGUMENTS])
    choices = read_choices(*call.data[_LIFE_ARGUMENTS:] or [None])
    cases = [list(map(as_number, case)) for case in _cases(call)]
    todays_ratios = [cost_cm / cost_pm for cost_pm, cost_cm, _ in cases if cost_pm > 0 and cost_cm > 0]
    table = _targets(exploration, choices, todays_ratios)
    gridded = _rows_to_grid(table, todays_ratios)
    ratios, targets, final_rates, grid_rows = call.columns(
        ["cost_cm / cost_pm", "target", "final cost rate", "row of chances"],
        np.column_stack([np.minimum(table, float(INFINITY)), gridded.cumsum()]),
    )

    steps = Recipe(None)
    ratio = steps.step("cost ratio", ratio_table.ratio_of("{cost_pm}", "{cost_cm}"))
    row = steps.step("row", ratio_table.row_of(ratio, ratios))
    share = steps.step("step to the next", ratio_table.step_of(ratio, ratios, row))
    tabulated = steps.step("target, or 0", ratio_table.figure_at(targets, row, share))
    target = steps.step("target", f"IF({tabulated}=0,{_TODAY},{tabulated})")
    final_rate = steps.step("final cost rate", ratio_table.figure_at(final_rates, row, share))
    today, then = _rates_at([_TODAY, target], exploration.mean_life, call, steps)
    saving = steps.step("saving", f"1-{then.cost(ratio)}/{today.cost(ratio)}")
    final_saving = f"1-{final_rate}/{today.cost(ratio)}"
    action = steps.step("action", _action(target, saving, final_saving, exploration.shorten_within))

    todays = [today_tp for *_, today_tp in cases if 0 < today_tp < math.inf]
    grid_row = steps.step("row of chances", ratio_table.nearer_figure(grid_rows, row, share))
    chance = _chance_longer_is_cheaper(exploration, table[gridded], todays, grid_row, call, steps)
    affordable = f"({today.cost(ratio)}/{then.renewals}-1)/({ratio}-1)"
    break_even = f"({affordable}-{today.share_failed})/(1-{today.share_failed})"
    failing = steps.step(
        "share failing in the trial",
        f"IF({action}={_EXTEND},{break_even},IF({action}={_KEEP},{today.share_failed},{then.share_failed}))",
    )
    needed = f"ROUNDUP({decision.TRIAL_FAILURES}/MAX({failing},1E-9),0)"
    parts = steps.step("parts", f"MIN(MAX({needed},{decision.FEWEST_IN_TRIAL}),{decision.MOST_IN_TRIAL})")
    interval = steps.step("interval", f"IF({action}={_KEEP},{_TODAY},{target})")
    words = ",".join(f'"{each.value}"' for each in Action)
    return steps.steps, (
        f"CHOOSE({action},{words})",
        f'IF({interval}>{_NEVER},"{RUN_TO_FAILURE}",{interval})',
        f"IF({action}={_KEEP},0,{saving})",
        f"IF({action}={_KEEP},0,IF({action}={_SHORTEN},1-{chance},{chance}))",
        parts,
        f"IF({action}={_EXTEND},MIN(INT({parts}*{failing})+1,{parts}),0)",
    )


def _cases(call: FrozenCall) -> list[tuple[object, ...]]:
    """The two costs and today's interval, for each row that the workbook's calls give."""
    grids = (np.broadcast_arrays(*(np.array(given, object) for given in live)) for live in call.today)
    return [case for grid in grids for case in zip(*(cells.flat for cells in grid), strict=True)]


def _targets(exploration: Exploration, choices: Sequence[float], exact_at: Sequence[float]) -> FloatArray:
    """Rows of a ratio, its target or 0 for none, and its final cost rate."""

    def figures(ratios: FloatArray) -> FloatArray:
        return np.nan_to_num(np.column_stack(exploration.targets(ratios, choices)), posinf=math.inf)

    return floats(ratio_table.tabulate(figures, ["interval", "final_rate"], exact_at))


def _rows_to_grid(table: FloatArray, exact_at: Sequence[float]) -> BoolArray:
    """The rows of the table that get a row of chances. The others take that of the last one before them."""
    ratios, targets = table[:, 0], table[:, 1].clip(1e-300, float(INFINITY))
    widening = np.where(ratios > _HIGHEST_USUAL_RATIO, _UNUSUAL_SPACING, 1)
    spacing = np.outer(widening, [_RATIO_SPACING, _TARGET_SPACING])
    cells = np.floor(np.log(np.column_stack([ratios, targets])) / spacing)
    moved = np.append(True, np.diff(cells, axis=0).any(axis=1))
    return np.asarray(moved | np.isin(ratios, exact_at))


def _rates_at(intervals: Sequence[str], life: MeanLife, call: FrozenCall, steps: Recipe) -> list[_Rates]:
    """`MeanLife.rates` at each of the intervals."""
    finite = np.column_stack([life.ages, life.planned_rate, life.failure_rate])[:-1]
    ages, planned, failures = call.columns(["age", "planned rate", "failure rate"], finite)
    youngest, oldest = finite[[0, -1], 0].tolist()
    last_hazard, unmaintained = life.hazard(floats([oldest])).item(), float(life.failure_rate[-1])

    def rates_at(interval: str) -> _Rates:
        row, share = _place_among(ages, f"MEDIAN({youngest!r},{interval},{oldest!r})", steps)
        # Both caps only keep the product, and EXP of it, within floating point.
        past_the_table = f"MAX(MIN({interval},1E+200)-{oldest!r},0)"
        kept = steps.step("share kept past the table", f"EXP(-MIN(200,{last_hazard!r}*{past_the_table}))")
        below_the_table = f"MAX({youngest!r}/MIN({interval},{oldest!r}),1)"  # there it rises as 1 / interval
        planned_rate = f"{kept}*{_between(planned, row, share)}*{below_the_table}"
        failure_rate = f"{kept}*{_between(failures, row, share)}+(1-{kept})*{unmaintained!r}"
        return _Rates(steps.step("planned rate", planned_rate), steps.step("failure rate", failure_rate))

    return list(map(rates_at, intervals))


def _action(target: str, saving: str, final_saving: str, shorten_within: float) -> str:
    is_a_step = f"{target}>={decision.LEAST_EXTENSION}*{_TODAY},{saving}>={decision.WORTH_A_STEP}"
    extend = f"AND({is_a_step},{final_saving}>={decision.WORTH_EXPLORING})"
    shorten = f"AND({saving}>={decision.WORTH_CHANGING},{target}<={shorten_within!r})"
    longer = f"IF({target}>{_NEVER},{_RUN_TO_FAILURE},{_EXTEND})"
    return f"IF({target}>{_TODAY},IF({extend},{longer},{_KEEP}),IF({shorten},{_SHORTEN},{_KEEP}))"


def _chance_longer_is_cheaper(
    exploration: Exploration,
    table: FloatArray,
    todays: Sequence[float],
    row: str,
    call: FrozenCall,
    steps: Recipe,
) -> str:
    """From a grid with a row for each target, and a column for each of some intervals of today."""
    columns = np.union1d(exploration.reach * _TABULATED_TODAYS, todays)
    ratios, targets = table[:, 0], table[:, 1]
    # A target that is one of the columns would be set against itself, and spoil the reading beside it.
    targets = np.where(np.isin(targets, columns), targets * (1 + 1e-9), targets)
    grid = exploration.chance_longer_is_cheaper(ratios, targets, [*columns, math.inf])
    stored = grid.round(_STORED_DECIMALS).ravel().tolist()
    chances = fixed(call.workings.table(grid.shape).values("chance", stored))
    (intervals,) = call.columns(["today's interval"], columns[:, None])
    shortest, longest = columns[[0, -1]].tolist()
    column, share = _place_among(intervals, f"MEDIAN({shortest!r},{_TODAY},{longest!r})", steps)
    between = f"(1-{share})*INDEX({chances},{row},{column})+{share}*INDEX({chances},{row},{column}+1)"
    return steps.step("chance", f"IF({_TODAY}>{_NEVER},INDEX({chances},{row},{columns.size + 1}),{between})")


def _place_among(rising: str, value: str, steps: Recipe) -> tuple[str, str]:
    """The row at or before a value within the column, and the share of the way to the next."""
    row = steps.step("row", f"MIN(ROWS({rising})-1,IFERROR(MATCH({value},{rising},1),1))")
    before, after = f"INDEX({rising},{row})", f"INDEX({rising},{row}+1)"
    return row, steps.step("share to the next", f"({value}-{before})/({after}-{before})")


def _between(column: str, row: str, share: str) -> str:
    return f"((1-{share})*INDEX({column},{row})+{share}*INDEX({column},{row}+1))"
