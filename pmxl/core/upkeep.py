"""The parts in service of one component: what it costs to replace each late or early, and when to do it.

Times count from now. A part of age a that is to be replaced after a further time s has the relative cost

    V(s) = (cost_cm − cost_pm)·P(it fails within s) − g·E[its service within s],

where g, the policy's cost rate, is what the same service would cost from the parts that follow it.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from pmxl.core import spares
from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.life import Life


class Stops(NamedTuple):
    """The only times at which planned work is done. Past the last they go on at `spacing`."""

    times: FloatArray  # rising, from 0 or more
    spacing: float

    def around(self, time: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The last stop before each time, or −inf, and the first one from then on."""
        last = self.times[-1]
        next_listed = np.searchsorted(self.times, time).clip(max=self.times.size - 1)
        listed_before = np.append(-np.inf, self.times)[next_listed]
        stops_past_last = np.ceil((time - last) / self.spacing).clip(0)
        before = np.where(stops_past_last > 0, last + (stops_past_last - 1) * self.spacing, listed_before)
        return before, floats(self.times[next_listed] + stops_past_last * self.spacing)


@dataclass(frozen=True)
class Upkeep:
    """Replacement at the age `tp`, which is inf for running to failure, or at the best stop near that age."""

    life: Life
    tp: float
    cost_pm: float
    cost_cm: float
    stops: Stops | None = None

    @cached_property
    def mean_service(self) -> float:
        """Of a part, from its fitting until it fails or is due."""
        return self.life.mean_up_to(floats([self.tp])).item()

    @cached_property
    def cycle_cost(self) -> float:
        """The mean cost of the replacement that ends that service."""
        failed = self.life.failure_probability(floats([self.tp])).item()
        return self.cost_pm + (self.cost_cm - self.cost_pm) * failed

    def cost_of_waiting(self, ages: FloatArray, time: float) -> FloatArray:
        """Of doing no planned work for that long. It is 0 for a part that is not due by then."""
        if math.isinf(self.tp):
            return np.zeros_like(ages)
        return np.where(self.tp - ages < time, self.extra_cost(ages, np.full_like(ages, time)), 0.0)

    def extra_cost(self, ages: FloatArray, delays: FloatArray) -> FloatArray:
        """Of replacing each part after its delay, and not when it is due, or now if it is overdue."""
        on_time = self._relative_cost(ages, self._time_until_due(ages))
        return floats(np.maximum(self._relative_cost(ages, delays) - on_time, 0))

    def best_stop(self, ages: FloatArray, now: FloatArray | float = 0.0) -> FloatArray:
        """For parts that have these ages at `now`: the cheaper of the stops around the time they are due."""
        assert self.stops is not None
        before, after = self.stops.around(now + self._time_until_due(ages))
        # A stop that has passed is not open, and nor is the one at which the part is fitted.
        is_open = (before >= now) & (ages + (before - now) > 0)
        before = np.where(is_open, before, after)
        early, late = (self._relative_cost(ages, stop - now) for stop in (before, after))
        return np.where(early < late, before, after)

    def demand(self, ages: FloatArray, time: float) -> spares.Demand:
        """The parts that are used within `time`."""
        if self.stops is None or math.isinf(self.tp):
            return spares.demand(self.life, self.tp, ages, time)
        return spares.demand_at_stops(self.life, self.best_stop, ages, time)

    def _time_until_due(self, ages: FloatArray) -> FloatArray:
        return np.maximum(self.tp - ages, 0)

    @quietly
    def _relative_cost(self, ages: FloatArray, delays: FloatArray) -> FloatArray:
        """V at each delay."""
        life = self.life
        risk = life.risk(ages, delays)
        service = (life.mean_up_to(ages + delays) - life.mean_up_to(ages)) / life.reliability(ages)
        # At an age that hardly a part reaches, the difference above is all rounding.
        service = np.fmin(np.fmax(service, delays * (1 - risk)), delays)
        cost_rate = self.cycle_cost / self.mean_service
        return floats((self.cost_cm - self.cost_pm) * risk - cost_rate * service)
