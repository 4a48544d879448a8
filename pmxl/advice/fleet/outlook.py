"""How far a plan looks ahead, and when the plant stops."""

import math
import statistics
from collections.abc import Sequence
from typing import NamedTuple

from pmxl.advice.fleet.components import ComponentPlan
from pmxl.core.rounding import for_a_planner
from pmxl.core.upkeep import Stops, Upkeep
from pmxl.records.logs.history import History
from pmxl.records.tables.values.calendar import DAY

HORIZON_DAYS = 90
HORIZON_SHARE = 0.25  # of the middle interval, where lives are meter readings
SERVICE_LEVEL = 0.95


class Outlook(NamedTuple):
    """Times are in the unit of the lives, and count from the end of the log."""

    horizon: float
    lead_time: float | None = None  # for components without one of their own
    service_level: float = SERVICE_LEVEL
    stops: Stops | None = None
    last_stop: float = math.inf  # any later ones are only supposed

    def upkeep(self, plan: ComponentPlan) -> Upkeep | None:
        """None for a component without advice."""
        if not (plan.life and plan.interval and plan.costs):
            return None
        return Upkeep(plan.life, plan.interval, plan.costs.pm, plan.costs.cm, self.stops)


def default_horizon(history: History, plans: Sequence[ComponentPlan]) -> float:
    """For a meter, a part that runs to failure counts with its mean life."""
    if not history.log.metered:
        return HORIZON_DAYS * DAY / history.log.unit_size
    intervals = [
        plan.interval if math.isfinite(plan.interval) else 1 / plan.life.rates(math.inf).failures
        for plan in plans
        if plan.life and plan.interval
    ]
    return for_a_planner(HORIZON_SHARE * statistics.median(intervals or history.length.tolist() or [1.0]))
