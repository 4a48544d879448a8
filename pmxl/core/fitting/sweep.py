"""Short cuts through the profile likelihood of exact times from new.

With few rows, numpy's overhead costs more than the sums do, so one pass serves many locations, and a peak is
climbed in shape and location together. Many rows are first condensed to few. The equations are those of
`likelihood`, which serves wherever these give nothing.
"""

import math
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, quietly
from pmxl.core.fitting.likelihood import LEAST_SHAPE, MOST_SHAPE, halley
from pmxl.core.fitting.location import FirstFailures, Height
from pmxl.core.lives import Lives

MOST_ROWS = 600

_MOST_STEPS = 8
_LAST_SWEEP_STEP = 2e-3  # the error cubes, and leaves the height exact and its slope good to 1e-8
_LAST_NEWTON_STEP = 1e-7
_GROWTH = 1.18  # from one run of condensed rows to the next


class ProfilePoint(NamedTuple):
    """The profile at one depth, and the shape at which it is reached."""

    height: Height
    shape: float


@quietly
def sweep(lives: Lives, start: FirstFailures, depths: list[float]) -> dict[float, ProfilePoint]:
    """The profile at each of the `depths` where the shape settles quickly."""
    locations = np.array([start.location(depth) for depth in depths])[:, None]
    ages, unit = lives.times - locations, lives.times.max() - locations
    counts, failed = lives.counts * (ages > 0), lives.counts * lives.failed
    ages = np.where(ages > 0, ages, unit)
    x, failures = np.log(ages / unit), failed.sum()
    squares, shares = x * x, failed / failures
    moments = np.array([counts, counts * x, counts * squares, counts * squares * x]).transpose(1, 0, 2)
    mean_x = x @ shares

    shape = (math.pi / math.sqrt(6)) / np.sqrt(squares @ shares - mean_x * mean_x)
    for _ in range(_MOST_STEPS):
        slope, curvature = halley(shape, mean_x, *(moments @ np.exp(shape[:, None] * x)[..., None]).T[0])
        step = slope / curvature
        settled = np.abs(step) <= _LAST_SWEEP_STEP * shape
        shape = np.maximum(shape - step, shape / 4)
        if settled.all():
            break

    hazard, nearness = counts * np.exp(shape[:, None] * x), (start.first - locations) / ages
    rate = failures * shape / hazard.sum(axis=1)
    values = failures * (np.log(rate / unit[:, 0]) + (shape - 1) * mean_x - 1)
    slopes = (1 - shape) * (nearness @ failed) + rate * np.vecdot(hazard, nearness)
    rows = zip(depths, values.tolist(), slopes.tolist(), shape.tolist(), settled.tolist(), strict=True)
    return {
        depth: ProfilePoint(Height(value, slope), found)
        for depth, value, slope, found, sound in rows
        if sound and LEAST_SHAPE < found < MOST_SHAPE
    }


@quietly
def summit(
    lives: Lives,
    start: FirstFailures,
    guess: tuple[float, float],
    within: tuple[float, float],
    corrected: bool,
) -> tuple[float, ProfilePoint] | None:
    """The depth of a local maximum, by Newton's method from a `guess` at depth and shape. None if that
    leaves the depths `within` which it should lie, or does not settle.

    At the best scale, the likelihood's derivatives are the means and covariances, weighted by H, of
    x = ln age and of q = gap / age, which is −dx/d(depth).
    """
    depth, shape = guess
    past_first, failed = lives.times - start.first, lives.counts * lives.failed
    shortest, longest = float(past_first.min()), float(past_first.max())
    rows = np.ones((4, past_first.size))
    for _ in range(_MOST_STEPS):
        gap = start.first * math.exp(-depth)
        ages, counts, unit = past_first + gap, lives.counts, longest + gap
        if shortest + gap <= 0:
            ages, counts = np.where(ages > 0, ages, unit), counts * (ages > 0)
        rows[1], rows[2] = np.log(ages / unit), gap / ages
        rows[3] = rows[2] * rows[2]
        failures, failed_x, failed_q, failed_qq = (rows @ failed).tolist()
        sums = (rows[:2] * (counts * np.exp(shape * rows[1]))) @ rows.T
        (_, x, q, qq), (_, xx, xq, _) = (sums / sums[0, 0]).tolist()

        # Each is by ln shape or by depth. In ln shape the ridge is nearly straight.
        by_shape = failures * (1 - shape * x) + shape * failed_x
        slope = by_depth = failures * shape * q - (shape - 1) * failed_q
        shape_shape = -failures * (1 + shape * shape * (xx - x * x))
        shape_depth = shape * (failures * (q + shape * (xq - x * q)) - failed_q)
        depth_depth = (shape - 1) * (failed_q - failed_qq) - failures * shape * (
            q - qq + shape * (qq - q * q)
        )
        if corrected:
            share = gap / (gap + start.second - start.first)
            by_depth, depth_depth = (
                by_depth - start.ties * (1 - share),
                depth_depth - start.ties * share * (1 - share),
            )
        determinant = shape_shape * depth_depth - shape_depth * shape_depth
        if not determinant > 0:
            return None
        wider = (shape_depth * by_depth - depth_depth * by_shape) / determinant
        deeper = (shape_depth * by_shape - shape_shape * by_depth) / determinant
        value = failures * (math.log(failures * shape / sums[0, 0] / unit) - 1) + (shape - 1) * failed_x
        if not (within[0] < depth + deeper < within[1] and abs(wider) < 1):
            return None
        depth, shape = depth + deeper, shape * math.exp(wider)
        if max(abs(wider), abs(deeper)) < _LAST_NEWTON_STEP:
            return depth, ProfilePoint(Height(value, slope), shape)
    return None


def condensed(lives: Lives) -> Lives:
    """A few hundred rows with nearly the same likelihood at any location. Counts are no longer whole."""
    failures, suspensions = (
        _pairs(lives.times[rows], lives.counts[rows]) for rows in (lives.failed, ~lives.failed)
    )
    times, counts = np.concatenate([failures, suspensions], axis=1)
    failed = np.arange(times.size) < failures.shape[1]
    return Lives(times, failed, counts, np.full(times.size, np.nan), np.zeros(times.size))


@quietly
def _pairs(times: FloatArray, counts: FloatArray) -> FloatArray:
    """Each run of neighbouring times becomes the two times, with their counts, that keep its first three
    moments. Runs are single rows at both ends, where each time matters by itself, and grow towards the middle.
    """
    if times.size < MOST_ROWS // 4:
        return np.array([times, counts])
    order = np.argsort(times)
    times, counts = times[order], counts[order]
    ranks = np.unique((_GROWTH ** np.arange(math.log(times.size / 2, _GROWTH))).astype(int))
    firsts = np.unique([0, times.size // 2, *ranks, *(times.size - ranks)])
    lengths = np.diff(firsts, append=times.size)
    least, most = times[firsts], times[firsts + lengths - 1]
    width = np.where(most > least, most - least, 1.0)
    place = (times - np.repeat(least, lengths)) / np.repeat(width, lengths)
    parts = np.add.reduceat(counts, firsts)
    mean = np.add.reduceat(counts * place, firsts) / parts
    place -= np.repeat(mean, lengths)
    variance = np.add.reduceat(squares := counts * place * place, firsts) / parts
    skew = np.nan_to_num(np.add.reduceat(squares * place, firsts) / parts / variance) / 2
    half = np.sqrt(skew * skew + variance)
    lean = np.nan_to_num(skew / half)
    pairs = (least + width * (mean + skew + np.array([-half, half]))).clip(least, most)
    return np.array([pairs.ravel(), (parts * np.array([1 + lean, 1 - lean]) / 2).ravel()])
