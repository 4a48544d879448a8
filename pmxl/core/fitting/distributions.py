"""Which of the named distributions fits the lives best, each with location 0."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.distributions import DISTRIBUTIONS
from pmxl.core.distributions.family import Distribution
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.fitting.estimate import fit
from pmxl.core.life import Life
from pmxl.core.lives import Lives

_SHAPES = np.geomspace(1e-4, 1e7, 100)  # a likelihood that still rises at either end has no maximum
# The points of the central differences: the centre, then a step each way along either axis and the diagonal.
_STENCIL = floats([[0, 1, -1, 0, 0, 1, -1], [0, 0, 0, 1, -1, 1, -1]])
_STEP, _LAST_STEP = 2e-4, 1e-6
_MOST_STEPS = 100


class RankedFit(NamedTuple):
    """One distribution's fit. The figures are NaN where it has none, and `aicc` also below four lives."""

    distribution: str
    shape: float
    scale: float
    log_likelihood: float
    aicc: float  # Akaike's criterion, corrected for few lives: the lower, the better


@quietly
def rank_distributions(lives: Lives) -> list[RankedFit]:
    """Maximum likelihood for each, best first. All have two parameters, so the likelihood decides."""
    weibull = fit(lives, 0.0).weibull
    parts = lives.counts.sum()
    penalty = 4 + 12 / (parts - 3) if parts > 3 else math.nan  # 2k + 2k(k + 1) / (n − k − 1), for k = 2
    rows = []
    for name, family in DISTRIBUTIONS.items():
        life = weibull if family is Weibull else _likeliest(family, lives, weibull)
        value = log_likelihood(lives, life).item()
        rows.append(RankedFit(name, life.shape.item(), life.scale.item(), value, float(penalty - 2 * value)))
    return sorted(rows, key=lambda row: math.inf if math.isnan(row.log_likelihood) else -row.log_likelihood)


@quietly
def log_likelihood(lives: Lives, life: Life) -> FloatArray:
    """For each element of `life`. The terms are those of the Weibull's `likelihood`."""
    within, late = lives.in_interval, lives.entry > 0
    exact = lives.failed_exactly
    survived = life.cumulative_hazard(lives.times[:, None])
    across = life.cumulative_hazard(lives.upper[within, None]) - survived[within]
    return floats(
        lives.counts[exact] @ np.log(life.hazard(lives.times[exact, None]))
        + lives.counts[within] @ np.log(-np.expm1(-across))
        + lives.counts[late] @ life.cumulative_hazard(lives.entry[late, None])
        - lives.counts @ survived
    )


def _likeliest(family: type[Distribution], lives: Lives, weibull: Weibull) -> Distribution:
    """The unknowns are ln shape and the log of the age by which a middling failure has happened, in units
    of the Weibull's spread. These hardly interact, where shape and scale would make a narrow ridge.
    """
    failed_by = lives.latest_ends[lives.failed]
    middling = np.average(weibull.failure_probability(failed_by), weights=lives.counts[lives.failed])
    fractions = min(middling, 0.9) * floats([[1], [0.5]])
    anchor, earlier = weibull.quantile(fractions)

    def standard(shape: FloatArray, fraction: FloatArray) -> FloatArray:
        return family(shape, np.ones_like(shape), np.zeros_like(shape)).quantile(fraction)

    def life_at(point: FloatArray) -> Distribution:
        shape = np.exp(point[0])
        scale = anchor * np.exp(point[1] / weibull.shape) / standard(shape, fractions[0])
        return family(shape, scale, np.zeros_like(shape))

    def height(points: FloatArray) -> FloatArray:
        allowed = (points[0] > np.log(_SHAPES[0])) & (points[0] < np.log(_SHAPES[-1]))
        return np.where(allowed, log_likelihood(lives, life_at(points)), np.nan)

    # The search starts at the shape whose two quantiles lie as far apart as the Weibull's do.
    spreads = np.log(np.divide(*standard(_SHAPES, fractions)))
    mismatch = np.abs(np.log(spreads / np.log(anchor / earlier)))
    start = _SHAPES[np.nan_to_num(mismatch, nan=np.inf).argmin()]
    return life_at(_peak(height, floats([[np.log(start)], [0]])))


def _peak(height: Callable[[FloatArray], FloatArray], point: FloatArray) -> FloatArray:
    """Newton's method on central differences, turned uphill and halved until it gains. NaN without a peak."""
    for _ in range(_MOST_STEPS):
        values = height(point + _STEP * _STENCIL)
        if not np.isfinite(values).all():
            break
        centre, ahead, behind = values[0], values[1::2], values[2::2]
        slope = (ahead - behind)[:2] / 2
        along_first, along_second, along_diagonal = ahead + behind - 2 * centre
        mixed = (along_diagonal - along_first - along_second) / 2
        curvatures, axes = np.linalg.eigh([[along_first, mixed], [mixed, along_second]])
        move = _STEP * axes @ (slope @ axes / np.abs(curvatures))[:, None]
        length = np.abs(move).max()
        if length < _LAST_STEP:
            return floats(point + move if curvatures.max() < 0 else point * np.nan)
        move /= max(length, 1)
        # Close to the peak a gain is lost in rounding, and Newton's step needs no check.
        while length > _STEP and not height(point + move)[0] > centre:
            move, length = move / 2, length / 2
        point = point + move
    return point * np.nan
