"""Every part in service: when it is due, how likely it is to fail first, and the stop to change it in."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmxl.advice.fleet.components import ComponentPlan
from pmxl.advice.fleet.outlook import Outlook
from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.records.logs.history import History

REPLACE, NO_PLAN = "replace", "no plan"
_DATES_END = 2.5e11  # seconds since 1970: late in the year 9892


class DueList(NamedTuple):
    """Parallel columns, first the part for which waiting costs most. NaN and NaT stand for none."""

    asset: NDArray[np.object_]
    component: NDArray[np.object_]
    action: NDArray[np.object_]  # REPLACE, RUN_TO_FAILURE or NO_PLAN
    age: FloatArray
    due_in: FloatArray  # below 0 if overdue
    due_date: NDArray[np.datetime64]
    due_reading: FloatArray  # of its asset's meter
    risk: FloatArray  # of failing within the horizon, if it is left in place
    cost_of_waiting: FloatArray  # until the horizon
    stop_in: FloatArray
    stop_date: NDArray[np.datetime64]
    cost_of_stop: FloatArray  # against replacing it when it is due

    def rows(self) -> list[tuple[Any, ...]]:
        """In plain values, with dates as text and None for none."""
        return list(zip(*map(_plain, self), strict=True))

    def as_json(self) -> list[dict[str, object]]:
        return [dict(zip(self._fields, row, strict=True)) for row in self.rows()]


def _plain(column: NDArray[Any]) -> list[Any]:
    if column.dtype.kind == "O":
        return list(column)
    values = np.datetime_as_string(column) if column.dtype.kind == "M" else column
    return list(np.where(np.isnan(column), np.array(None), values).tolist())


def ages_in_service(history: History) -> list[FloatArray]:
    """For each component."""
    return np.split(history.in_service.age, np.cumsum(history.installed)[:-1])


def due_list(history: History, plans: Sequence[ComponentPlan], outlook: Outlook) -> DueList:
    log, parts = history.log, history.in_service
    figures = (_figures(*each, outlook) for each in zip(plans, ages_in_service(history), strict=True))
    due_in, risk, waiting, stop_in, stop_cost = np.hstack(list(figures))
    actions = np.array(list(map(_action, plans)), object)
    columns = DueList(
        log.places(parts.asset, parts.position),
        np.array(log.components, object)[parts.component],
        actions[parts.component],
        parts.age,
        due_in,
        _dates(history, due_in),
        parts.as_of + due_in if log.metered else np.full_like(due_in, np.nan),
        risk,
        waiting,
        stop_in,
        _dates(history, stop_in),
        stop_cost,
    )
    order = np.lexsort((-risk, due_in, -waiting))  # NaN sorts last
    return DueList._make(column[order] for column in columns)


def _action(plan: ComponentPlan) -> str:
    if plan.interval is None:
        return NO_PLAN
    return REPLACE if math.isfinite(plan.interval) else RUN_TO_FAILURE


def _figures(plan: ComponentPlan, ages: FloatArray, outlook: Outlook) -> FloatArray:
    """A column for each part of one component."""
    figures = np.full((5, ages.size), np.nan)
    due_in, risk, waiting, stop_in, stop_cost = figures  # its rows, which are filled in place
    if plan.life:
        risk[:] = plan.life.risk(ages, floats(outlook.horizon))
    if upkeep := outlook.upkeep(plan):
        waiting[:] = upkeep.cost_of_waiting(ages, outlook.horizon)
    if upkeep and math.isfinite(upkeep.tp):
        due_in[:] = upkeep.tp - ages
        if outlook.stops:
            stops = upkeep.best_stop(ages)
            listed = stops <= outlook.last_stop
            stop_in[listed], stop_cost[listed] = stops[listed], upkeep.extra_cost(ages, stops)[listed]
    return figures


def _dates(history: History, times: FloatArray) -> NDArray[np.datetime64]:
    """The day on which each part in service will have run for a further time."""
    parts = history.in_service
    if history.log.metered:
        read_on, seconds = (column[parts.asset] for column in _pace(history))
    else:
        read_on, seconds = parts.as_of, floats(history.log.unit_size)
    moments = np.round(read_on + times * seconds)
    return np.where(np.abs(moments) < _DATES_END, moments, np.nan).astype("M8[s]").astype("M8[D]")


@quietly
def _pace(history: History) -> tuple[FloatArray, FloatArray]:
    """For each asset, the date of its last reading, and the seconds that a unit of its meter has taken."""
    jobs, assets = history.log.jobs, len(history.log.assets)
    jobs = jobs.take(jobs.date <= (-np.inf if history.as_of_date is None else history.as_of_date))
    dates_and_readings = np.column_stack([jobs.date, jobs.moment])
    first, last = np.full((2, assets, 2), np.nan)
    np.fmin.at(first, jobs.asset, dates_and_readings)
    np.fmax.at(last, jobs.asset, dates_and_readings)
    seconds, use = (last - first).T
    return last[:, 0], np.where((seconds > 0) & (use > 0), seconds / use, np.nan)
