"""What the plant does today, as it says or as its records show."""

import math
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, nth_smallest, sums_to_end
from pmxl.core.costs import Rates
from pmxl.core.lives import Lives
from pmxl.core.rounding import tidy

# A schedule is an age at which the planned replacements gather.
_LEEWAY = 1.12  # planned work is done up to this factor early or late
_CLEAR_SHARE = 0.6  # of the planned replacements, and one more: the rest were done when the chance arose
FEWEST_IN_A_SCHEDULE = 5  # fewer gather by luck

# If it changed, the latest run of replacements at one age counts.
_FEWEST_AFTER_NO_SCHEDULE = 10  # a long record holds short runs that gather by luck
_LATEST = 7  # replacements, whose median is the first guess at the latest schedule
_STRAY_WEIGHT = 2  # a run goes back for as long as two replacements in three keep to it
_REFINEMENTS = 3  # the run and its median settle at once, unless the rows are sorted by age

# The parts in service can contradict it.
_OVERDUE = 1.25  # times the interval
_CONTRADICTING_SHARE = 1 / 3  # of the parts in service: with more overdue, nobody keeps to the interval
_BEYOND_LUCK = 10  # planned replacements at one age, since parts are often changed in pairs

# Where the records do not say which parts were taken out or when, a schedule must be unmistakable.
_GATHERED_SHARE = 0.5  # at least this share of the parts that did not fail ended at the interval
_OVERDUE_SHARE = 0.05  # at most this share of all parts were overdue


class Schedule(NamedTuple):
    """An interval, and the number of planned replacements that kept to it."""

    interval: float
    parts: int
    earlier_interval: float | None = None  # if the schedule changed


class Today(NamedTuple):
    """A schedule, or planned work without one, or else running to failure."""

    interval: float = math.inf
    found: Schedule | None = None  # if the interval comes from the records
    presumed: bool = False  # they do not say that those parts were replaced on plan
    recorded_rates: Rates | None = None  # those that the records had, for planned work without a schedule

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
            replacements = float(lives.counts[planned].sum())
            return Today(recorded_rates=Rates(replacements / service, lives.failures / service))
    if schedule := _presumed_schedule(lives, ~lives.failed & ~running):
        return Today(tidy(schedule.interval), schedule, presumed=True)
    return Today()


def time_in_service(lives: Lives) -> float:
    """Of all the parts, while they were watched. A failure between two ages counts as halfway."""
    return float((lives.midpoints - lives.entry) @ lives.counts)


def find_schedule(ages: FloatArray, counts: FloatArray, ended: FloatArray | None = None) -> Schedule | None:
    """The latest age at which planned replacements clearly gather, if there is one.

    Pass only parts that were taken out in working order, never those still running. `ended` says when each
    came out. Without it, the rows are taken to be in that order.
    """
    if counts.sum() < FEWEST_IN_A_SCHEDULE:
        return None
    if ended is not None:
        order = np.argsort(ended, kind="stable")
        ages, counts = ages[order], counts[order]
    usual = _commonest_age(ages, counts)
    start, latest = _latest_run(ages, counts)
    if usual and _near(np.array([usual.interval]), latest.interval).item():
        return usual
    earlier = _commonest_age(ages[:start], counts[:start])
    if latest.parts >= (FEWEST_IN_A_SCHEDULE if earlier else _FEWEST_AFTER_NO_SCHEDULE):
        return latest._replace(earlier_interval=earlier.interval if earlier else None)
    return usual


def _planned_schedule(planned: Lives, ended: FloatArray | None) -> Schedule | None:
    """Rows that are sorted by age say nothing of which came last, and their last few always lie close."""
    schedule = find_schedule(planned.times, planned.counts, ended)
    steps = np.diff(planned.times)
    sorted_by_age = (steps >= 0).all() or (steps <= 0).all()
    if schedule and ended is None and sorted_by_age:
        is_most = schedule.parts >= _GATHERED_SHARE * planned.counts.sum()
        return schedule if is_most or schedule.earlier_interval else None
    return schedule


def _is_luck(schedule: Schedule, planned: Lives, running: Lives) -> bool:
    """A short run of like ages, which the parts now in service contradict."""
    enough = max(_GATHERED_SHARE * planned.counts.sum(), _BEYOND_LUCK)
    is_few = schedule.parts < enough and not schedule.earlier_interval
    return bool(is_few and _overdue(running, schedule) > _CONTRADICTING_SHARE * running.counts.sum())


def _presumed_schedule(lives: Lives, rows: BoolArray) -> Schedule | None:
    """From suspensions that may or may not be planned replacements."""
    if lives.failures and not lives.failed_exactly.any():
        return None  # failures were found only at inspections, so the other ages are of inspections too
    ages, counts = lives.times[rows], lives.counts[rows]
    if np.unique(ages).size <= 1:  # all stopped together, as at the end of a test
        return None
    schedule = find_schedule(ages, counts)
    if schedule is None or schedule.parts < _GATHERED_SHARE * counts.sum():
        return None
    return schedule if _overdue(lives, schedule) <= _OVERDUE_SHARE * lives.counts.sum() else None


def _overdue(lives: Lives, schedule: Schedule) -> float:
    """The number of parts that lasted well past the interval."""
    return float(lives.counts[lives.times > _OVERDUE * schedule.interval].sum())


def _commonest_age(ages: FloatArray, counts: FloatArray) -> Schedule | None:
    """The age near which most of these replacements lie, whatever their order."""
    if counts.sum() < FEWEST_IN_A_SCHEDULE:
        return None
    order = np.argsort(ages)
    rising, passed = ages[order], np.append(0, np.cumsum(counts[order]))
    first_near = np.searchsorted(rising, rising / _LEEWAY)
    past_near = np.searchsorted(rising, rising * _LEEWAY, "right")
    parts_near_each = passed[past_near] - passed[first_near]
    near = _near(ages, rising[parts_near_each.argmax()])
    parts = counts[near].sum()
    if parts < max(FEWEST_IN_A_SCHEDULE, _CLEAR_SHARE * counts.sum() + 1):
        return None
    return Schedule(_median(ages[near], counts[near]), int(parts))


def _latest_run(ages: FloatArray, counts: FloatArray) -> tuple[int, Schedule]:
    """The row from which the replacements keep to one age, and that age. This is a CUSUM change point."""
    parts_after_each = sums_to_end(counts) - counts
    recent = parts_after_each < _LATEST
    interval = _median(ages[recent], counts[recent])
    for _ in range(_REFINEMENTS):
        near = _near(ages, interval)
        score_from_each_row = sums_to_end(np.where(near, 1, -_STRAY_WEIGHT) * counts)
        start = int(score_from_each_row.argmax())
        near[:start] = False
        if score_from_each_row[start] <= 0:
            return ages.size, Schedule(interval, 0)
        interval = _median(ages[near], counts[near])
    return start, Schedule(interval, int(counts[near].sum()))


def _near(ages: FloatArray, interval: float) -> BoolArray:
    return (interval / _LEEWAY <= ages) & (ages <= interval * _LEEWAY)


def _median(ages: FloatArray, counts: FloatArray) -> float:
    return nth_smallest(ages, counts, counts.sum() / 2)
