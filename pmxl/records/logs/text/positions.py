"""Left and right are two places for one component, each with its own lives."""

from collections import Counter

import numpy as np

from pmxl.core.arrays import IntArray
from pmxl.records.logs.jobs import Jobs
from pmxl.records.logs.text.vocabulary import AXES, EVERY
from pmxl.records.tables.table import FileTable
from pmxl.records.wording import counted, listed

Place = frozenset[str]
_AXIS_OF = {value: number for number, axis in enumerate(AXES) for value in axis}
_NUMBERS = len(AXES)  # the axis of positions such as "no. 2"


def _axis(value: str) -> int:
    return _AXIS_OF.get(value, _NUMBERS)


def _label(place: Place) -> str:
    return " ".join(value.replace("#", "no. ") for value in sorted(place, key=_axis))


def placed(
    table: FileTable, jobs: Jobs, parts: list[str], named: list[Place], labels: dict[str, int]
) -> Jobs:
    """The jobs, each in one place of its part. Their positions are in `named`, and come back in `labels`."""
    taken, positions = [np.empty(0, np.intp)], [np.empty(0, np.intp)]
    unsaid, unclear = [], []
    for number, part in enumerate(parts):
        own = np.flatnonzero(jobs.component == number)
        uses = Counter(jobs.position[own].tolist())
        places, has_others = _usual_axes({code: named[code] for code in uses}, uses)
        if has_others:
            unsaid.append(part)
        plain = {place - {EVERY} for place in places.values()}
        # "Left" is no place of its own where other orders say "left front" and "left rear".
        whole = sorted((place for place in plain if not any(place < other for other in plain)), key=_label)
        numbers = {place: labels.setdefault(_label(place), len(labels)) for place in whole}
        options = {
            code: [numbers[each] for each in whole if place - {EVERY} <= each]
            for code, place in places.items()
        }
        every = {code for code, place in places.items() if EVERY in place}
        which, position = _oldest_first(jobs, own, options, every)
        if vague := sum(uses[code] for code in options.keys() - every if len(options[code]) > 1):
            unclear.append(f"{counted(vague, 'order')} for {part}")
        taken.append(which)
        positions.append(position)
    known = f" That is so for {listed(unsaid)}." if unsaid else ""
    table.assume(
        "Each asset counts as having one of each part, or one in each position that the orders name. Where "
        f"it has several, their lives come out too short, and look like early failures.{known}"
    )
    if unclear:
        table.assume(
            f"The position is not clear in {listed(unclear)}. Each counts for the part longest in use."
        )
    return jobs.take(np.concatenate(taken))._replace(position=np.concatenate(positions))


def _usual_axes(places: dict[int, Place], uses: Counter[int]) -> tuple[dict[int, Place], bool]:
    """Without what most orders leave unsaid, and whether that told parts apart.

    To share those orders out in turn would make the lives look regular.
    """
    said: Counter[int] = Counter()
    values: dict[int, set[str]] = {}
    for code, place in places.items():
        for value in place - {EVERY}:
            said[_axis(value)] += uses[code]
            values.setdefault(_axis(value), set()).add(value)
    single = sum(uses[code] for code, place in places.items() if place != {EVERY})
    usual = {axis for axis, orders in said.items() if 2 * orders >= single}
    kept = {
        code: frozenset(v for v in place if v == EVERY or _axis(v) in usual) for code, place in places.items()
    }
    return kept, any(len(values[axis]) > 1 for axis in values.keys() - usual)


def _oldest_first(
    jobs: Jobs, own: IntArray, options: dict[int, list[int]], every: set[int]
) -> tuple[IntArray, IntArray]:
    """A job for each part that was fitted, and its position."""
    if all(len(some) == 1 for some in options.values()):
        only = np.zeros(max(options, default=0) + 1, np.intp)
        only[list(options)] = [some[0] for some in options.values()]
        return own, only[jobs.position[own]]
    own = own[np.argsort(jobs.moment[own], kind="stable")]
    fitted: dict[int, dict[int, int]] = {}  # for each asset, the turn at which each place last had a job
    found = []
    in_order = np.column_stack([own, jobs.asset[own], jobs.position[own]]).tolist()
    for turn, (job, asset, code) in enumerate(in_order):
        turns = fitted.setdefault(asset, {})
        by_age = sorted((turns.get(position, -1), position) for position in options[code])
        for _, position in by_age if code in every else by_age[:1]:
            turns[position] = turn
            found.append((job, position))
    which, positions = np.array(found, np.intp).T
    return which, positions
