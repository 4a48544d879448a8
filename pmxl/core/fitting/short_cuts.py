"""Short cuts through the profile likelihood of exact times from new.

With few rows, numpy's overhead costs more than the sums do, so one pass serves many locations, and a peak is
climbed in shape and location together. Many rows are first condensed to few. The equations are those of
`likelihood`, which serves wherever these give nothing.
"""

import math

import numpy as np

from pmxl.core.arrays import FloatArray, quietly
from pmxl.core.fitting.likelihood import LEAST_SHAPE, MOST_SHAPE
from pmxl.core.fitting.location import FirstFailures, Height
from pmxl.core.lives import Lives

MOST_ROWS = 600  # more are condensed

_MOST_STEPS = 8
_LAST_PROFILE_STEP = 2e-3  # leaves the height exact, and its slope good to 1e-6: enough to bracket a peak
_LAST_NEWTON_STEP = 5e-6  # leaves 1e-10
_GROWTH = 1.18  # from one run of condensed rows to the next


@quietly
def profile_at_once(
    lives: Lives, start: FirstFailures, depths: list[float]
) -> tuple[dict[float, Height], dict[float, float]]:
    """The height and the shape at each of the `depths` where the shape settles quickly."""
    locations = np.array([start.location(depth) for depth in depths])[:, None]
    ages, unit = lives.times - locations, lives.times.max() - locations
    counts, failed = lives.counts, lives.counts * lives.failed
    if ages.min() <= 0:
        ages, counts = np.where(ages > 0, ages, unit), counts * (ages > 0)
    x, failures = np.log(ages / unit), float(failed.sum())
    mean_x = x.dot(failed) / failures
    powers = np.ones((3, *x.shape))
    np.subtract(x, mean_x[:, None], out=powers[1])
    np.square(powers[1], out=powers[2])

    # The peak is where ln(shape·mean) = 0, for the mean of x about the failures', weighted by H. That is
    # nearly straight in ln shape, so Newton's method needs two or three steps.
    shape = 0.98 * failures / np.abs(powers[1]).dot(failed)  # from the mean deviation of a Weibull's x
    hazard = counts * np.exp(shape[:, None] * x)
    for _ in range(_MOST_STEPS):
        total, first, second = np.vecdot(powers, hazard)
        mean = first / total
        step = np.log(shape * mean) / (shape * (mean - second / first) - 1.0)
        shape *= np.exp(step)
        hazard = counts * np.exp(shape[:, None] * x)
        if max(map(abs, step.tolist())) <= _LAST_PROFILE_STEP:
            break

    nearness, rate = (start.first - locations) / ages, failures * shape / hazard.sum(axis=1)
    values = failures * (np.log(rate / unit[:, 0]) + (shape - 1.0) * mean_x - 1.0)
    slopes = (1.0 - shape) * nearness.dot(failed) + rate * np.vecdot(hazard, nearness)
    rows = zip(depths, values.tolist(), slopes.tolist(), shape.tolist(), step.tolist(), strict=True)
    heights, shapes = {}, {}
    for depth, value, slope, found, last_step in rows:
        if abs(last_step) <= _LAST_PROFILE_STEP and LEAST_SHAPE < found < MOST_SHAPE:
            heights[depth], shapes[depth] = Height(value, slope), found
    return heights, shapes


@quietly
def peak_by_newton(
    lives: Lives,
    start: FirstFailures,
    guess: tuple[float, float],
    within: tuple[float, float],
    corrected: bool,
) -> tuple[float, Height, float] | None:
    """The depth, height and shape of a local maximum, by Newton's method from a `guess` at depth and shape.
    None if that leaves the depths `within` which it should lie, or does not settle.

    At the best scale, the likelihood's derivatives are the means and covariances, weighted by H, of
    x = ln age and of q = gap / age, which is −dx/d(depth).
    """
    depth, shape = guess
    past_first = lives.times - start.first
    shortest, longest = float(past_first.min()), float(past_first.max())
    # These are rows of one array, filled in place, so that one matrix product gives every sum.
    rows = np.ones((7, past_first.size))
    _, logs, nearness, squares, failed, hazard, hazard_x = rows
    np.multiply(lives.counts, lives.failed, out=failed)
    for _ in range(_MOST_STEPS):
        gap = start.first * math.exp(-depth)
        ages, counts, unit = past_first + gap, lives.counts, longest + gap
        if shortest + gap <= 0:
            ages, counts = np.where(ages > 0, ages, unit), counts * (ages > 0)
        np.log(ages / unit, out=logs)
        np.divide(gap, ages, out=nearness)
        np.square(nearness, out=squares)
        np.multiply(counts, np.exp(shape * logs), out=hazard)
        np.multiply(hazard, logs, out=hazard_x)
        (failures, failed_x, failed_q, failed_qq), (total, *sums), by_x = rows[4:].dot(rows[:4].T).tolist()
        x, q, qq, xx, xq = (part / total for part in (*sums, *by_x[1:3]))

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
            by_depth -= start.ties * (1 - share)
            depth_depth -= start.ties * share * (1 - share)
        determinant = shape_shape * depth_depth - shape_depth * shape_depth
        if not determinant > 0:
            return None
        log_shape_step = (shape_depth * by_depth - depth_depth * by_shape) / determinant
        depth_step = (shape_depth * by_shape - shape_shape * by_depth) / determinant
        if not (within[0] < depth + depth_step < within[1] and abs(log_shape_step) < 1):
            return None
        if max(abs(log_shape_step), abs(depth_step)) < _LAST_NEWTON_STEP:
            value = failures * (math.log(failures * shape / total / unit) - 1) + (shape - 1) * failed_x
            return depth + depth_step, Height(value, slope), shape * math.exp(log_shape_step)
        depth, shape = depth + depth_step, shape * math.exp(log_shape_step)
    return None


def condensed(lives: Lives) -> Lives:
    """A few hundred rows with nearly the same likelihood at any location. Counts are no longer whole."""
    failures, suspensions = (
        _gauss_pairs(lives.times[rows], lives.counts[rows]) for rows in (lives.failed, ~lives.failed)
    )
    times, counts = np.concatenate([failures, suspensions], axis=1)
    failed = np.arange(times.size) < failures.shape[1]
    return Lives(times, failed, counts, np.full(times.size, np.nan), np.zeros(times.size))


@quietly
def _gauss_pairs(times: FloatArray, counts: FloatArray) -> FloatArray:
    """Each run of neighbouring times becomes the two times, with their counts, that keep its first three
    moments. Runs are single rows at both ends, where each time matters, and grow towards the middle.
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
    squares = counts * place * place
    variance = np.add.reduceat(squares, firsts) / parts
    skew = np.nan_to_num(np.add.reduceat(squares * place, firsts) / parts / variance) / 2
    half = np.sqrt(skew * skew + variance)
    lean = np.nan_to_num(skew / half)
    pairs = (least + width * (mean + skew + np.array([-half, half]))).clip(least, most)
    return np.array([pairs.ravel(), (parts * np.array([1 + lean, 1 - lean]) / 2).ravel()])
