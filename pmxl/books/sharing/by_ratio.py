"""Calls that take two costs and then lives. A copy freezes the lives, and still follows the costs."""

import math

import numpy as np

from pmxl.books import ratio_table
from pmxl.books.sharing.hidden_sheets import HiddenSheets, fixed
from pmxl.books.sharing.native.recipe import Recipe, Written
from pmxl.books.sharing.tracing import Trace
from pmxl.core.arrays import FloatArray
from pmxl.errors import InputError
from pmxl.functions import CATALOGUE, Cell, answer
from pmxl.hosts.headless import addin
from pmxl.hosts.headless.values import number_in

BY_RATIO = ("PM_RECOMMEND", "PM_EARLY_FAILURES")
COSTS = 2  # the arguments before the lives
_PER_FAILURE_COST = (
    "cost_rate"  # the one result that grows with the costs. It is tabulated for a cost_cm of 1
)


class RatioTables:
    """One hidden table for each function and set of lives, however many calls read it."""

    def __init__(self, trace: Trace, workings: HiddenSheets) -> None:
        self._trace, self._workings = trace, workings
        self._recipes: dict[str, Written | None] = {}

    def recipe(self, name: str, lives: list[addin.Argument]) -> Written | None:
        """None if pmxl refuses the lives."""
        key = f"{name}{lives}"
        if key not in self._recipes:
            try:
                self._recipes[key] = self._written(name, self._tabulated(name, lives))
            except InputError:
                self._recipes[key] = None
        return self._recipes[key]

    def _tabulated(self, name: str, lives: list[addin.Argument]) -> FloatArray:
        function = CATALOGUE[name]

        def figures(ratios: FloatArray) -> FloatArray:
            rows = np.array(answer(name, [(1 / ratios[:, None]).tolist(), 1.0, *lives]).value, object)
            rows[rows == function.infinite] = math.inf
            if rows.shape != (len(ratios), len(function.results)) or set(map(type, rows.flat)) != {float}:
                raise InputError("no figures")
            return rows.astype(float)

        calls = [given for called, given in self._trace.asked if called == name and given[COSTS:] == lives]
        today = [ratio for cost_pm, cost_cm, *_ in calls for ratio in _ratios(cost_pm, cost_cm)]
        return ratio_table.tabulate(figures, function.results, today)

    def _written(self, name: str, rows: FloatArray) -> Written:
        function, table = CATALOGUE[name], self._workings.table((len(rows), 1))
        ratios, *columns = (
            fixed(table.values(label, [function.infinite if x == math.inf else x for x in column]))
            for label, column in zip(["cost_cm / cost_pm", *function.results], rows.T.tolist(), strict=True)
        )
        recipe = Recipe(None)
        ratio = recipe.step("cost ratio", ratio_table.ratio_of("{cost_pm}", "{cost_cm}"))
        row = recipe.step("row", ratio_table.row_of(ratio, ratios))
        step = recipe.step("step to the next", ratio_table.step_of(ratio, ratios, row))
        return recipe.steps, tuple(
            ratio_table.figure_at(column, row, step) + "*{cost_cm}" * (result == _PER_FAILURE_COST)
            for result, column in zip(function.results, columns, strict=True)
        )


def _ratios(cost_pm: addin.Argument, cost_cm: addin.Argument) -> list[float]:
    def cost(cell: Cell) -> float:
        number = number_in(cell) if isinstance(cell, str) else cell
        return number if isinstance(number, float) and number > 0 else math.nan

    planned, failure = (np.array([cost(x) for x in np.array(c, object).flat]) for c in (cost_pm, cost_cm))
    if planned.size != failure.size and 1 not in (planned.size, failure.size):
        return []
    return [ratio for ratio in (failure / planned).tolist() if math.isfinite(ratio)]
