"""The Kaplan-Meier curve, or Turnbull's where failures lie in intervals, with a band around it."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtri

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.lives import Lives
from pmxl.core.survival.steps import steps_of, total_over
from pmxl.core.survival.turnbull import Failures, hazard_variance, likeliest_hazard
from pmxl.core.uncertainty import CONFIDENCE

_NO_DROP = 1e-9  # of H, relative: what the iteration leaves in a step that should be empty


class Survival(NamedTuple):
    """A row for each drop of the curve. Its values hold from `age` until the next row's `since`."""

    age: FloatArray
    reliability: FloatArray
    low: FloatArray
    high: FloatArray
    since: FloatArray  # the drop lies between this and `age`, and the data do not say where
    notes: tuple[str, ...]  # what the data forced it to assume


@quietly
def survival(lives: Lives, confidence: float = CONFIDENCE) -> Survival:
    """The likeliest curve of any form. The band holds at each age by itself, with two-sided `confidence`.

    The band is Wilson's, for the number of parts that would give the same variance if all were watched
    from new until they failed (Rothman). It stays within 0 and 1, and is honest about a few failures.
    """
    steps = steps_of(lives)
    size = steps.ends.size
    survivors = total_over(steps.entered, steps.survived, lives.counts, size)
    # A last step that nothing is known to survive takes the curve to 0, and needs no estimate.
    free = size - int(size > 0 and survivors[-1] == 0)
    gaps = np.flatnonzero(survivors[:free] == 0)
    survivors = np.maximum(survivors[:free], 1)
    rows = lives.failed & (steps.failed_by <= free)
    failures = Failures(steps.survived[rows], steps.failed_by[rows], lives.counts[rows])

    if (failures.stop - failures.first == 1).all():
        failing = np.bincount(failures.first, failures.counts, free)
        hazard = np.cumsum(np.log1p(failing / survivors))
        variance = np.cumsum(failing / survivors / (survivors + failing))  # Greenwood
    else:
        with_start = likeliest_hazard(failures, survivors)
        rises = np.diff(with_start)
        with_start = np.append(0, np.cumsum(np.where(rises > _NO_DROP * with_start[1:], rises, 0)))
        hazard, variance = with_start[1:], hazard_variance(with_start, failures)[1:]

    drops = np.flatnonzero(np.diff(hazard, prepend=0) > 0)
    reliability = np.exp(-hazard[drops])
    parts = np.expm1(hazard[drops]) / variance[drops]
    if free < size:
        # There is no variance at 0, so Peto's number serves: the parts that got so far, over their share.
        arrived = lives.counts[lives.failed & (steps.survived > drops.max(initial=-1))].sum()
        parts = np.append(parts, arrived / reliability.min(initial=1))
        drops, reliability = np.append(drops, free), np.append(reliability, 0)
    low, high = _wilson(reliability, parts, -float(ndtri((1 - confidence) / 2)))
    ages = steps.ends[drops]
    since = np.where(np.nextafter(steps.starts[drops], np.inf) == ages, ages, steps.starts[drops])
    return Survival(ages, reliability, low, high, since, _notes(lives, steps.ends[gaps]))


def _wilson(share: FloatArray, parts: FloatArray, z: float) -> tuple[FloatArray, FloatArray]:
    pull = z * z / (2 * np.maximum(parts, 1e-100))
    outer = share + pull + np.sqrt(pull * (2 * share * (1 - share) + pull))
    # The roots multiply to share² / (1 + 2·pull), which gives the lower one without cancellation.
    low = np.where(share > 0, share * share / outer, 0.0)
    return np.minimum(low, share), floats(np.clip(outer / (1 + 2 * pull), share, 1))


def _notes(lives: Lives, gaps: FloatArray) -> tuple[str, ...]:
    notes = []
    if (youngest := lives.entry.min()) > 0:
        notes.append(
            f"No part was watched before age {youngest:g}, so the curve is of those that reached it."
        )
    if gaps.size:
        notes.append(
            f"Every part that was being watched at age {gaps[0]:g} failed, yet others entered later. The "
            "curve counts one survivor there, or it would stay at 0, and its level after that is unsure."
        )
    return tuple(notes)
