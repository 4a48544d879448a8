"""For a Weibull life, m(t) = Σ Fₙ(t − n·location), its asymptote, and where each can be vouched for.

The tables of Fₙ depend on the shape alone, so one solution serves every scale and location. The sums
below take `wear`, (t − location) / scale, and `delay`, location / scale.
"""

from functools import lru_cache

import numpy as np
from scipy.special import gammaincc

from pmxl.core.arrays import BoolArray, FloatArray, IntArray, limit_searches, quietly, require
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.renewal.sums import mean_and_deviation, sums_of_lives

LOWEST_SHAPE, HIGHEST_SHAPE = 0.3, 200.0
MEAN_LIVES = 300  # how far the terms are added up; only the asymptote goes further
_ASYMPTOTE_TOLERANCE = 5e-7  # half of what is promised, because the gap is only sampled
_LAST_TERM = 1e-11  # relative


@quietly
def renewals(t: FloatArray, life: Weibull) -> FloatArray:
    """m(t) to 1e-6 relative. An element for which that is not certain is refused."""
    shape = life.shape
    wear, delay = np.maximum(t - life.location, 0) / life.scale, life.location / life.scale
    # Exponential lives make a Poisson process. Otherwise m is F until a second failure is possible.
    known = np.isinf(wear) | ((shape == 1) & (delay == 0))
    expected = np.where(known, wear, _first_failure(wear, shape))
    pending = ~known & _may_fail_twice(wear, shape, delay)
    out_of_range = pending & ((shape < LOWEST_SHAPE) | (shape > HIGHEST_SHAPE))
    require(
        ~out_of_range,
        lambda i: (
            f"Repeated failures can be counted for a shape from {LOWEST_SHAPE:g} to {HIGHEST_SHAPE:g}, "
            f"not {shape[i]:g}."
        ),
    )
    limit_searches(np.unique(shape[pending]).size, "shapes whose renewals must be counted")
    for group in _groups(shape, np.flatnonzero(pending)):
        expected[group] = _solve(wear[group], float(shape[group[0]]), delay[group])
    require(
        ~np.isnan(expected),
        lambda i: (
            f"The time {t[i]:g} is more than {MEAN_LIVES} mean lives, and failures this regular or "
            "this scattered cannot be counted to 1e-6 so far out. Use a shorter time."
        ),
    )
    return expected


def count_failures(wear: FloatArray, shape: float, delay: FloatArray | float) -> FloatArray:
    """m, term by term. The caller sees to it that the shape and the time are in range."""
    total = _first_failure(wear, shape)
    delays = np.broadcast_to(delay, wear.shape)
    pending = np.flatnonzero(_may_fail_twice(wear, shape, delay))
    terms = sums_of_lives(shape)
    while pending.size:
        n, lives = next(terms)
        term = lives.probability(wear[pending] - (n - 1) * delays[pending])
        total[pending] += term
        pending = pending[term > _LAST_TERM * total[pending]]
    return total


def failure_intensity(wear: FloatArray, shape: float, delay: float) -> FloatArray:
    """m′, in failures per scale, for shape > 1 and wear > 0."""
    hazard = wear**shape
    total: FloatArray = shape * hazard / wear * np.exp(-hazard)
    if _may_fail_twice(wear, shape, delay).any():
        mean, _ = mean_and_deviation(shape)
        for n, lives in sums_of_lives(shape):
            term = lives.density(wear - (n - 1) * delay)
            total += term
            # Once n mean lives are past every time, the terms only shrink.
            if n * (mean + delay) > wear.max() + delay and (term <= _LAST_TERM * total).all():
                break
    return total


@quietly
def _first_failure(wear: FloatArray, shape: FloatArray | float) -> FloatArray:
    return -np.expm1(-(wear**shape))


def _may_fail_twice(wear: FloatArray, shape: FloatArray | float, delay: FloatArray | float) -> BoolArray:
    """Of two lives one takes at most half the time, so F₂(x) ≤ 2·F(x / 2)·F(x)."""
    return _first_failure(np.maximum(wear - delay, 0) / 2, shape) > _LAST_TERM


def _groups(values: FloatArray, indices: IntArray) -> list[IntArray]:
    """The indices, split into groups that share a value."""
    ordered = indices[np.argsort(values[indices], kind="stable")]
    return np.split(ordered, np.flatnonzero(np.diff(values[ordered])) + 1) if ordered.size else []


def _solve(wear: FloatArray, shape: float, delay: FloatArray) -> FloatArray:
    """m for one shape, and NaN where neither the sum nor the asymptote will do."""
    mean, _ = mean_and_deviation(shape)
    near = (wear + delay) / (mean + delay) <= MEAN_LIVES
    expected = np.empty_like(wear)
    expected[near] = count_failures(wear[near], shape, delay[near])
    for group in _groups(delay, np.flatnonzero(~near)):
        shared_delay = float(delay[group[0]])
        line = _asymptote(wear[group], shape, shared_delay)
        gap = _widest_gap(shape, shared_delay)
        if gap > _ASYMPTOTE_TOLERANCE * line.min():
            gap = min(gap, _gap_left(shape, shared_delay))
        expected[group] = np.where(gap <= _ASYMPTOTE_TOLERANCE * line, line, np.nan)
    return expected


def _asymptote(wear: FloatArray, shape: float, delay: float) -> FloatArray:
    """t / μ + (σ² / μ² − 1) / 2."""
    mean, deviation = mean_and_deviation(shape)
    return (wear + delay) / (mean + delay) + ((deviation / (mean + delay)) ** 2 - 1) / 2


def _widest_gap(shape: float, delay: float) -> float:
    """m is never further than this from its asymptote, as −1 ≤ m − t / μ ≤ σ² / μ² (Lorden)."""
    mean, deviation = mean_and_deviation(shape)
    return (1 + (deviation / (mean + delay)) ** 2) / 2


@lru_cache(maxsize=256)
def _gap_left(shape: float, delay: float) -> float:
    """A bound on the distance of m from its asymptote at all times beyond T = `MEAN_LIVES`·μ.

    By the renewal equation the gap at t is the mean of the gaps one life earlier, plus a term from
    lives longer than t. So it stays within its range on [T/2, T], but for lives longer than T/2.
    """
    mean, deviation = mean_and_deviation(shape)
    end = MEAN_LIVES * (mean + delay) - delay
    half = (end - delay) / 2
    # Steps of the golden ratio fall on every phase of the ripple, whatever its period.
    wear = half + (end - half) * (np.arange(2048) * (np.sqrt(5) - 1) / 2 % 1)
    seen = np.abs(count_failures(wear, shape, delay) - _asymptote(wear, shape, delay)).max()
    jumps_window = gammaincc(1 + 1 / shape, np.power(half, shape))
    outlasts = (1 + (deviation / mean) ** 2) * gammaincc(1 + 2 / shape, np.power(end, shape))
    return float(seen + 4 * _widest_gap(shape, delay) * jumps_window + 2 * outlasts)
