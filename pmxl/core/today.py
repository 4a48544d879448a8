"""What the plant does today, as it says or as its records show."""

import math
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.core.lives import Lives
from pmxl.core.schedule import Schedule, find_schedule

# Where the records do not say which parts were taken out or when, a schedule must be unmistakable.
_GATHERED_SHARE = 0.5  # at least this share of the parts that did not fail ended at the interval
_OVERDUE, _OVERDUE_SHARE = 1.25, 0.05  # at most this share of all parts lasted so many intervals
_BELYING_SHARE = 1 / 3  # of the parts in service: with more overdue, nobody keeps to the interval
_BEYOND_LUCK = 10  # planned replacements at one age, since parts are often changed in pairs


class Today(NamedTuple):
    """A schedule, or planned work without one, or else running to failure."""

    interval: float = math.inf
    found: Schedule | None = None  # if the interval comes from the records
    presumed: bool = False  # they do not say that those parts were replaced on plan
    # Without a schedule: the planned replacements and the failures per unit of time that the records had.
    recorded_rates: tuple[float, float] | None = None

    @property
    def scheduled(self) -> bool:
        return math.isfinite(self.interval)


def find_today(
    lives: Lives,
    planned: BoolArray,
    running: BoolArray,
    given: float | None = None,
    ended: FloatArray | None = None,
) -> Today:
    """A `given` interval holds, and inf is running to failure. Otherwise the records must show it.

    `planned` and `running` mark the suspensions known to be so, and `ended` says when each life ended.
    """
    if given is not None:
        return Today(given)
    if planned.any():
        schedule = _planned_schedule(lives[planned], None if ended is None else ended[planned])
        if schedule and not _is_luck(schedule, lives[planned], lives[running]):
            return Today(tidy(schedule.interval), schedule)
        if service := time_in_service(lives):
            return Today(
                recorded_rates=(float(lives.counts[planned].sum()) / service, lives.failures / service)
            )
    if schedule := _presumed_schedule(lives, ~lives.failed & ~running):
        return Today(tidy(schedule.interval), schedule, presumed=True)
    return Today()


def tidy(interval: float) -> float:
    """To three significant digits or all whole ones, since nobody schedules 181.96 days."""
    return float(round(interval, max(2 - math.floor(math.log10(interval)), 0)))


def _planned_schedule(planned: Lives, ended: FloatArray | None) -> Schedule | None:
    """Rows that are sorted by age say nothing of which came last, and their last few always lie close."""
    schedule = find_schedule(planned.times, planned.counts, ended)
    steps = np.diff(planned.times)
    if schedule and ended is None and ((steps >= 0).all() or (steps <= 0).all()):
        is_most = schedule.parts >= _GATHERED_SHARE * planned.counts.sum()
        return schedule if is_most or schedule.earlier_interval else None
    return schedule


def _is_luck(schedule: Schedule, planned: Lives, running: Lives) -> bool:
    """A short run of like ages, which the parts now in service belie."""
    enough = max(_GATHERED_SHARE * planned.counts.sum(), _BEYOND_LUCK)
    is_few = schedule.parts < enough and not schedule.earlier_interval
    overdue = running.counts[running.times > _OVERDUE * schedule.interval].sum()
    return bool(is_few and overdue > _BELYING_SHARE * running.counts.sum())


def _presumed_schedule(lives: Lives, rows: BoolArray) -> Schedule | None:
    if lives.failures and lives.in_interval[lives.failed].all():
        return None  # failures were found only at inspections, so the other ages are of inspections too
    ages, counts = lives.times[rows], lives.counts[rows]
    if np.unique(ages).size <= 1:  # all stopped together, as at the end of a test
        return None
    schedule = find_schedule(ages, counts)
    if schedule is None or schedule.parts < _GATHERED_SHARE * counts.sum():
        return None
    overdue = lives.counts[lives.times > _OVERDUE * schedule.interval].sum()
    return schedule if overdue <= _OVERDUE_SHARE * lives.counts.sum() else None


def time_in_service(lives: Lives) -> float:
    """Of all the parts, while they were watched. A failure between two ages counts as halfway."""
    return float((lives.midpoints - lives.entry) @ lives.counts)
