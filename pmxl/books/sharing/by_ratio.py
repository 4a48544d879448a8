"""Recipes for calls that take two costs and then data. They read a table of pmxl's results by cost ratio."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pmxl.books import ratio_table
from pmxl.books.ratio_table import Rows
from pmxl.books.sharing.hidden_sheets import MOST_CELLS, HiddenSheets, fixed
from pmxl.books.sharing.native.recipe import ELEMENT, Recipe, Written
from pmxl.core.arrays import FloatArray, floats
from pmxl.errors import InputError
from pmxl.functions import CATALOGUE, Cell, CellError, answer
from pmxl.functions.cells import as_number
from pmxl.functions.fleet_plan import advisers
from pmxl.hosts.headless.addin import Argument

_RATIO = ratio_table.ratio_of("{cost_pm}", "{cost_cm}")
_PER_FAILURE_COST = ("cost_rate",)  # the results that grow with the costs, tabulated for a cost_cm of 1
_MONITOR_DATA = 3  # readings, lives and fails_at


@dataclass(frozen=True)
class FrozenCall:
    """A function whose first arguments stay live, and whose `data`, the other arguments, are frozen."""

    name: str
    data: list[Argument]
    today: list[list[Argument]]  # the live arguments of each such call in the workbook
    workings: HiddenSheets

    def columns(self, labels: Sequence[str], rows: Rows) -> list[str]:
        """Store a table on the hidden sheets, and give the address of each column."""
        table, infinite = self.workings.table((len(rows), 1)), CATALOGUE[self.name].infinite

        def cell(figure: float | str) -> Cell:
            return figure if isinstance(figure, str) else infinite if figure == math.inf else float(figure)

        return [
            fixed(table.values(label, list(map(cell, column))))
            for label, column in zip(labels, rows.T.tolist(), strict=True)
        ]


def one_table(call: FrozenCall) -> Written:
    """For a function that gives a row of results for each of a column of costs."""
    function = CATALOGUE[call.name]

    def figures(ratios: FloatArray) -> Rows:
        cost_pm, cost_cm = (1 / ratios[:, None]).tolist(), 1.0
        rows = np.array(answer(call.name, [cost_pm, cost_cm, *call.data]).value, object)
        if rows.shape != (len(ratios), len(function.results)) or CellError in set(map(type, rows.flat)):
            raise InputError("pmxl gives no figures for these data.")
        rows[rows == function.infinite] = math.inf
        return rows

    today = np.concatenate([[], *(_ratios(*costs) for costs in call.today)])
    rows = ratio_table.tabulate(figures, function.results, today[np.isfinite(today)])
    ratios, *columns = call.columns(["cost_cm / cost_pm", *function.results], rows)
    recipe = Recipe(None)
    ratio = recipe.step("cost ratio", _RATIO)
    row = recipe.step("row", ratio_table.row_of(ratio, ratios))
    step = recipe.step("step to the next", ratio_table.step_of(ratio, ratios, row))
    return recipe.steps, _results(function.results, columns, row, step)


def table_of_limits(call: FrozenCall) -> Written:
    """For PM_MONITOR. With a cost for each reading, its results depend on more than the ratio."""
    if any(cost_reading not in (None, "", 0) for cost_reading in call.data[_MONITOR_DATA:]):
        raise InputError("The readings have a cost.")
    return one_table(call)


def table_for_each_component(call: FrozenCall) -> Written:
    """For PM_PLAN_EACH. The tables stand one beneath another, and a component without one gets empty text."""
    results = CATALOGUE[call.name].results
    tables = _component_tables(call, results)
    placeholder = np.ones((2, 1 + len(results)))  # the formulas need a range, even if none of them reads it
    used = [table for table in tables if len(table)] or [placeholder]
    keys = ratio_table.stack_keys([floats(table[:, 0]) for table in used])
    stack = np.column_stack([keys, np.vstack(used)])
    keys_at, ratios, *columns = call.columns(["key", "cost_cm / cost_pm", *results], stack)
    sizes = floats([len(table) for table in tables])
    ends = np.column_stack([sizes.cumsum() - sizes + 1, sizes.cumsum()])
    firsts, lasts = call.columns(["first row", "last row"], ends)

    recipe = Recipe(None)
    first = recipe.step("first row", f"INDEX({firsts},{ELEMENT})")
    last = recipe.step("last row", f"INDEX({lasts},{ELEMENT})")
    advised = f"AND({last}>{first},N({{cost_pm}})>0,N({{cost_cm}})>0)"
    ratio = recipe.step("cost ratio, or 0", f"IF({advised},{_RATIO},0)")
    found = ratio_table.row_in_stack(ratio, ratios, keys_at, first, last)
    row = recipe.step("row", f"IF({ratio}=0,0,{found})")
    step = recipe.step("step to the next", f"IF({ratio}=0,0,{ratio_table.step_of(ratio, ratios, row)})")
    figures = _results(results, columns, row, step)
    return recipe.steps, tuple(f'IF({ratio}=0,"",{figure})' for figure in figures)


def _component_tables(call: FrozenCall, results: Sequence[str]) -> list[Rows]:
    found = advisers(*call.data)
    today = [_ratios(*costs) for costs in call.today]
    if not today or any(len(ratios) != len(found) for ratios in today):
        raise InputError("The costs do not stand beside the components.")
    tables: list[Rows] = []
    for adviser, ratios in zip(found, np.transpose(today), strict=True):
        exact_at = ratios[np.isfinite(ratios)]
        tables.append(ratio_table.tabulate(adviser.figures, results, exact_at) if adviser else np.empty(0))
        if sum(table.size for table in tables) > MOST_CELLS:
            raise InputError("The tables would be too large.")
    return tables


def _results(names: Sequence[str], columns: Sequence[str], row: str, step: str) -> tuple[str, ...]:
    def result(name: str, column: str) -> str:
        read = ratio_table.nearer_figure if name in ratio_table.COUNTS else ratio_table.figure_at
        figure = read(column, row, step)
        return f"{figure}*{{cost_cm}}" if name in _PER_FAILURE_COST else figure

    return tuple(map(result, names, columns))


def _ratios(cost_pm: Argument, cost_cm: Argument) -> FloatArray:
    """NaN where a cost is not a number above 0."""

    def cost(cell: Cell) -> float:
        return number if (number := as_number(cell)) > 0 else math.nan

    planned, failure = (floats([cost(x) for x in np.array(c, object).flat]) for c in (cost_pm, cost_cm))
    if planned.size != failure.size and 1 not in (planned.size, failure.size):
        return np.empty(0)
    return failure / planned
