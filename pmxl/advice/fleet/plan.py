"""A fleet's whole plan, from the plans of its components: the spares, the due list and the workload."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from pmxl.advice.fleet.components import ComponentPlan, Tracker, untracked
from pmxl.advice.fleet.due import DueList, ages_in_service, due_list
from pmxl.advice.fleet.outlook import HORIZON_DAYS, Outlook
from pmxl.advice.wording import planned
from pmxl.core.arrays import FloatArray, floats
from pmxl.core.spares import steady_demand
from pmxl.errors import InputError
from pmxl.records.logs.history import History
from pmxl.records.tables.values.calendar import DAY

PERIODS = 12
_MONTH_DAYS = 30  # a stretch of a meter is to its horizon as a month is to the usual one


class ComponentSpares(NamedTuple):
    """All are None for a component without advice."""

    parts_needed: float | None = None  # expected within the horizon
    failures_expected: float | None = None  # those of them that replace a failure
    lead_time: float | None = None
    stock: int | None = None  # covers the lead time from now, or else the horizon
    usual_stock: int | None = None  # covers any later lead time, once the parts' ages are mixed


class Workload(NamedTuple):
    """The jobs to expect in each of the coming months, or of equal stretches of a meter."""

    periods: list[str]
    planned: FloatArray
    failures: FloatArray


@dataclass(frozen=True, eq=False)
class FleetPlan:
    history: History
    outlook: Outlook
    components: Sequence[ComponentPlan]
    spares: Sequence[ComponentSpares]  # of each component
    due: DueList

    @property
    def cost_of_stops(self) -> float | None:
        """What the stops add to the expected cost of the next replacement of the parts that have one."""
        return float(np.nansum(self.due.cost_of_stop)) if self.outlook.stops else None

    def as_json(self) -> dict[str, Any]:
        log = self.history.log
        each = zip(self.components, self.spares, log.unsure or [0] * len(self.spares), strict=True)
        return {
            "components": [
                {**plan.as_json(log.unit), **spares._asdict(), "unsure_orders": unsure}
                for plan, spares, unsure in each
            ],
            "horizon": self.outlook.horizon,
            "service_level": self.outlook.service_level,
            "cost_of_stops": self.cost_of_stops,
            "parts": self.due.as_json(),
        }

    def workload(self, track: Tracker = untracked) -> Workload:
        """It counts the jobs on parts that are yet to be fitted, too."""
        periods, ends = self._periods()
        ages, so_far = ages_in_service(self.history), np.zeros((PERIODS, 2))
        for n in track(range(len(ages)), "Counting jobs"):
            if upkeep := self.outlook.upkeep(self.components[n]):
                with suppress(InputError):  # a part that is replaced daily is no job to plan
                    # The longest time comes first, so that a refusal wastes no work.
                    demands = [upkeep.demand(ages[n], end) for end in reversed(ends.tolist())]
                    so_far += [(demand.expected, demand.failures) for demand in reversed(demands)]
        jobs, failures = np.diff(so_far, axis=0, prepend=0).T
        return Workload(periods, np.maximum(jobs - failures, 0), np.maximum(failures, 0))

    def _periods(self) -> tuple[list[str], FloatArray]:
        log, now = self.history.log, self.history.as_of_date
        if log.metered or now is None:
            ends = floats(np.arange(1, PERIODS + 1) * self.outlook.horizon * _MONTH_DAYS / HORIZON_DAYS)
            return list(map(planned, ends.tolist())), ends
        months = np.datetime64(int(now // DAY), "D").astype("M8[M]") + np.arange(PERIODS + 1)
        last_seconds = months[1:].astype("M8[s]").astype(float) - 1
        return list(map(str, months[:-1])), floats(np.maximum(last_seconds - now, 1) / log.unit_size)


def plan_fleet(
    history: History, components: Sequence[ComponentPlan], outlook: Outlook, track: Tracker = untracked
) -> FleetPlan:
    plans, ages = list(components), ages_in_service(history)
    spares = [ComponentSpares()] * len(plans)
    for n in track(range(len(plans)), "Counting spares"):
        try:
            spares[n] = _spares_for(plans[n], ages[n], outlook)
        except InputError as error:
            plans[n] = replace(plans[n], notes=(*plans[n].notes, f"Its spares cannot be counted. {error}"))
    return FleetPlan(history, outlook, plans, spares, due_list(history, plans, outlook))


def _spares_for(plan: ComponentPlan, ages: FloatArray, outlook: Outlook) -> ComponentSpares:
    """`ages` are those of its parts in service."""
    if not (upkeep := outlook.upkeep(plan)):
        return ComponentSpares()
    used, level = upkeep.demand(ages, outlook.horizon), outlook.service_level
    own = plan.costs.lead_time if plan.costs else None
    lead_time = outlook.lead_time if own is None else own
    if lead_time is None:
        return ComponentSpares(used.expected, used.failures, None, used.stock(level))
    # Stops keep the ages from mixing, so that no one stock suits every later time.
    usual = None if outlook.stops else steady_demand(upkeep.life, upkeep.tp, ages.size, lead_time)
    stock = upkeep.demand(ages, lead_time).stock(level)
    return ComponentSpares(
        used.expected, used.failures, lead_time, stock, usual.stock(level) if usual else None
    )
