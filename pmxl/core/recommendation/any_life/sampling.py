"""Weighted curves from the posterior, by importance sampling that learns where each kind's mass lies.

A curve is a point of scores. Each round spreads a fixed pattern of points over a bell for each kind, and
moves the bell towards the weight that they get. Nothing is random, so the same lives give the same curves.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.recommendation.any_life.bands import Bands
from pmxl.core.recommendation.any_life.bends import Bends, bend_size, bent, cosines
from pmxl.core.recommendation.any_life.curves import LEAST_RISE, Curves
from pmxl.core.recommendation.any_life.kinds import KINDS, MOST_SCORES
from pmxl.core.recommendation.any_life.single import Singles, exp, singles
from pmxl.core.recommendation.weibull.prior import log_location_density

# The scores: the main hazard's level against one that would explain every failure, its steepness, the size
# of the bend, and the kind's own.
_LEVEL, _SHAPE, _BEND, _OWN = range(4)
_SCORES = _OWN + MOST_SCORES
_USED = np.array([np.arange(_SCORES) < _OWN + kind.scores for kind in KINDS])
_SHARES, _USUAL_SHAPES, _SHAPE_SPREADS = np.array([kind[:3] for kind in KINDS]).T
_LOCATED = np.array([kind.located for kind in KINDS])
_LOOSENESS = np.array([kind.looseness for kind in KINDS])
_MIXED = _LOOSENESS > 0.29
_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2

_SCOUTS = 900  # points in a round of learning
_CURVES = 768
_CARRYING = 0.17  # the share of a kind's scouts that must carry the weight, for a bell to be fitted to them
_POWERS = 0.6 ** np.arange(24)
_ARRIVED = 0.5  # a bell fitted at this power is a little wider than the posterior, as it should be
_MOST_ROUNDS = 40
_LOGISTIC_SCALE = 0.62  # of the pattern: a little wider than the bell, with longer tails
_NEGLIGIBLE = 1e-5  # the weight of all the curves that are dropped


@dataclass(frozen=True, eq=False)
class Draws:
    """Weighted curves, in a form small enough to keep for each component of a fleet."""

    bands: Bands
    curves: Curves
    bends: Singles
    weights: FloatArray  # they sum to 1

    def rises(self, ages: FloatArray) -> Singles:
        """Of H, up to each age from the one before. Ages are in the bands' unit."""
        unbent = self.curves.rises(ages, self.curves.log_powers(ages))
        return bent(unbent, cosines(self.bands, ages), self.bends)


class _Bells(NamedTuple):
    """For each kind, scores are centre + root @ pattern."""

    centre: FloatArray
    root: FloatArray


class _Round(NamedTuple):
    scores: FloatArray
    curves: Curves
    bends: Bends
    rises: Singles  # across the bands, with the likeliest bend
    log_weights: FloatArray


@quietly
def sample(bands: Bands) -> Draws:
    waves = cosines(bands, bands.ends)
    pilot = (bands.spread_failures + 0.01) / (bands.exposure + 0.01)
    bells = _first_bells(bands)
    log_evidence, learning = np.full(len(KINDS), -np.inf), np.arange(len(KINDS))
    for _ in range(_MOST_ROUNDS):
        scouts = min(_SCOUTS // learning.size, _SCOUTS // 4)
        drawn = _draw(bands, waves, pilot, bells, scouts * np.bincount(learning, minlength=len(KINDS)))
        found = np.logaddexp.reduce(drawn.log_weights.reshape(-1, scouts), axis=1)
        gain, log_evidence[learning] = np.maximum(found - log_evidence[learning], 0), found
        power, weights = _move(bells, learning, drawn)
        if found.max() >= log_evidence.max():
            weights *= _normalised(found)[:, None]
            pilot = np.maximum(drawn.rises @ singles(weights.ravel()), LEAST_RISE, dtype=float)
        # A kind may yet gain much while its evidence grows fast, or its bell has far to go.
        learning = learning[(power < _ARRIVED) & (found + 3 / power + 10 * gain > log_evidence.max())]
        if not learning.size:
            break
    # Unlikely kinds get more than their share, because a few of their curves can rule the mean cost.
    effort = np.sqrt(_normalised(log_evidence))
    drawn = _draw(bands, waves, pilot, bells, np.round(_CURVES * effort / effort.sum()).astype(int))
    weights = _normalised(drawn.log_weights)
    order = np.argsort(weights)
    kept = np.sort(order[np.cumsum(weights[order]) > _NEGLIGIBLE])
    return Draws(
        bands, drawn.curves[kept], drawn.bends.scattered()[:, kept], weights[kept] / weights[kept].sum()
    )


def _first_bells(bands: Bands) -> _Bells:
    """About the likeliest Weibull shape. A kind with a second cause of failure may be far steeper."""
    log_shapes = np.linspace(-2, 7, 60)
    rises = np.diff(
        np.exp(np.maximum(np.log(bands.ends)[:, None] * np.exp(log_shapes), -200)), axis=0, prepend=0.0
    )
    failures = bands.total_failures
    fit = bands.spread_failures @ np.log(rises + 1e-90) - failures * np.log(bands.exposure @ rises + 1e-90)
    score = (log_shapes[np.argmax(fit - np.abs(log_shapes - 0.7))] - np.log(_USUAL_SHAPES)) / _SHAPE_SPREADS
    looseness = (0.8 / failures + _LOOSENESS**2) / _SHAPE_SPREADS**2
    bells = _Bells(np.zeros(_USED.shape), np.tile(np.eye(_SCORES), (len(KINDS), 1, 1)))
    bells.centre[:, _SHAPE] = np.where(
        _MIXED, np.maximum(score + 0.5, 0), score / (1 + looseness / (1 + score**2))
    )
    bells.root[:, _SHAPE, _SHAPE] = np.where(_MIXED, 1, np.sqrt(looseness / (1 + looseness)))
    bells.root[:, _LEVEL, _LEVEL] = np.sqrt(1 / failures + (2 * _LOOSENESS) ** 2)
    return bells


def _draw(
    bands: Bands, waves: FloatArray, pilot: FloatArray, bells: _Bells, counts: NDArray[np.intp]
) -> _Round:
    """That many curves of each kind, weighted by posterior / proposal."""
    pattern, log_spacing = _pattern()
    kind, present = np.repeat(np.arange(len(KINDS)), counts), np.flatnonzero(counts).tolist()
    scores = np.hstack([bells.root[n] @ pattern[:, : counts[n]] for n in present]) + bells.centre[kind].T
    point = np.arange(kind.size) - (np.cumsum(counts) - counts)[kind]
    log_volume = np.log(
        np.diagonal(bells.root, axis1=1, axis2=2).prod(axis=1) * _SHARES / np.maximum(counts, 1)
    )
    curves, log_powers, log_prior = _curves_at(bands, kind, scores)
    rises = curves.rises(bands.ends, log_powers)
    bend = Bends(bands, waves, pilot, rises, bend_size(scores[_BEND]))
    rises = bent(rises, waves, bend.likeliest)
    log_weights = log_volume[kind] + log_spacing[_USED.sum(axis=1)[kind] - 1, point]
    log_weights += log_prior + bend.log_factor + bands.log_likelihood(rises)
    return _Round(scores, curves, bend, rises, np.where(np.isfinite(log_weights), log_weights, -1e100))


def _curves_at(
    bands: Bands, kind: NDArray[np.intp], scores: FloatArray
) -> tuple[Curves, Singles, FloatArray]:
    """The curves, their `log_powers` at the bands' ends, and ln of the prior density of their scores."""
    located = np.flatnonzero(_LOCATED[kind])
    location, nearness = np.zeros(kind.size), 1 / (1 + np.exp(-1.8 * scores[_OWN, located].clip(-12, 12)))
    location[located] = bands.latest_location * nearness
    # A later location goes with a lower shape. Allowing for that straightens the ridge of the posterior.
    shape_score = scores[_SHAPE] + np.log1p(-location / bands.typical_age) / _SHAPE_SPREADS[kind]
    log_shape = (np.log(_USUAL_SHAPES)[kind] + _SHAPE_SPREADS[kind] * shape_score).clip(-4, 9)
    curves = Curves(
        kind, singles(np.exp(log_shape)), location, np.zeros(kind.size, np.float32), singles(scores[_OWN:])
    )
    log_powers = curves.log_powers(bands.ends)
    exposure = -np.diff(bands.exposure, append=0.0) @ floats(exp(log_powers))
    curves.level[:] = scores[_LEVEL] + np.log(bands.total_failures / np.maximum(exposure, LEAST_RISE))

    normal = _USED.T[_BEND:, kind].copy()
    normal[1, located] = False
    log_prior = -((scores[_BEND:] ** 2 / 2 + _LOG_ROOT_TWO_PI) * normal).sum(axis=0)
    # The long upper tail gives way quickly to lives that are much alike. The prior is even in ln scale.
    log_prior -= np.where(shape_score < 0, shape_score**2 / 2, 3 * np.log1p(shape_score**2 / 6)) + log_shape
    start = location[located]
    log_prior[located] += log_location_density(start, curves.log_scale[located]) + np.log(
        1.8 * start * (1 - nearness)
    )
    return curves, log_powers, log_prior


def _move(bells: _Bells, kinds: NDArray[np.intp], drawn: _Round) -> tuple[FloatArray, FloatArray]:
    """Fit the bells to the weighted scores. Where too few carry the weight, a power of it goes part way.

    Gives that power for each kind, and the weights raised to it.
    """
    log_weights, used = drawn.log_weights.reshape(kinds.size, 1, -1), _USED[kinds]
    below = np.maximum(log_weights - log_weights.max(axis=2, keepdims=True), -1e9)
    tempered = exp(singles(_POWERS)[:, None] * singles(below))
    enough = tempered.sum(axis=2) ** 2 > _CARRYING * below.shape[2] * (tempered * tempered).sum(axis=2)
    enough[:, -1] = True
    power = enough.argmax(axis=1)
    weights = floats(tempered[np.arange(kinds.size), power, :, None])
    weights /= weights.sum(axis=1, keepdims=True)
    scores = drawn.scores.reshape(_SCORES, kinds.size, -1).transpose(1, 0, 2)
    centre = scores @ weights
    spread, old = scores - centre, bells.root[kinds]
    kept = 2 * (weights**2).sum(axis=1)[:, None]  # of the old bell, as the points are few
    covariance = spread @ (weights * spread.mT) + kept * (old @ old.mT)
    step = centre - bells.centre[kinds, :, None]  # a bell that has far to go stretches along its way
    covariance += (1 - _POWERS[power, None, None]) / 2 * (step @ step.mT)
    bells.centre[kinds] = centre[..., 0] * used
    bells.root[kinds] = np.linalg.cholesky(
        np.where(used[:, None] & used[..., None], covariance, np.eye(_SCORES))
    )
    return floats(_POWERS[power]), weights[..., 0]


@cache
def _pattern() -> tuple[FloatArray, FloatArray]:
    """Halton's points on logistic margins, and ln of their spacing in the first so many scores."""
    size = _CURVES
    bases, digits = np.array([[2], [3], [5], [7], [11], [13]]), np.arange(12)[:, None, None]
    shares = ((np.arange(1, size + 1) // bases**digits % bases) / bases ** (digits + 1.0)).sum(axis=0)
    log_spacing = np.cumsum(np.log(_LOGISTIC_SCALE / (shares * (1 - shares))), axis=0)
    return _LOGISTIC_SCALE * np.log(shares / (1 - shares)), log_spacing


def _normalised(log_weights: FloatArray) -> FloatArray:
    weights = np.exp(log_weights - log_weights.max())
    return floats(weights / weights.sum())
