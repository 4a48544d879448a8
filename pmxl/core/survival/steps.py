"""The stretches of age on which a survival curve can drop, and each life's place among them."""

from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray
from pmxl.core.lives import Lives


class Steps(NamedTuple):
    """Step j runs from `starts[j]` to `ends[j]`. A life was seen to survive the steps from `entered` to
    before `survived`, and failed in one of those from `survived` to before `failed_by`.
    """

    starts: FloatArray
    ends: FloatArray
    entered: IntArray
    survived: IntArray
    failed_by: IntArray  # equal to `survived` for a suspension


def steps_of(lives: Lives) -> Steps:
    """Turnbull's innermost intervals, with Frydman's rule that an entry age also ends one.

    An exact failure lies in the interval from the float before it. So it comes before a suspension or an
    entry at the same age, but a part that fails as it enters is counted.
    """
    exact = lives.failed_exactly
    working = np.where(exact, np.nextafter(lives.times, 0), lives.times)
    failed_by = lives.latest_ends
    entry = np.minimum(lives.entry, working)
    ends = np.unique(np.concatenate([failed_by[lives.failed], entry[entry > 0]]))
    places = [np.searchsorted(ends, ages, "right") for ages in (entry, working, failed_by)]
    starts = np.full(ends.size + 1, -1.0)
    np.maximum.at(starts, places[1], working)
    possible = (starts[:-1] >= 0) & (total_over(places[1], places[2], lives.counts, ends.size) > 0)
    renumbered = np.append(0, np.cumsum(possible))
    return Steps(starts[:-1][possible], ends[possible], *(renumbered[place] for place in places))


def total_over(first: IntArray, stop: IntArray, values: FloatArray, size: int) -> FloatArray:
    """For each of `size` steps, the sum of the values whose range from `first` to before `stop` holds it."""
    return np.cumsum(np.bincount(first, values, size + 1) - np.bincount(stop, values, size + 1))[:-1]
