"""A curve as a point of scores, in which each kind's posterior is close to a bell.

The scores are the main hazard's level against one that would explain every failure, its steepness, the size
of the bend, and the kind's own.
"""

import math

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray, floats
from pmxl.core.recommendation.any_life.bands import Bands
from pmxl.core.recommendation.any_life.curves import LEAST_RISE, Curves
from pmxl.core.recommendation.any_life.kinds import (
    KINDS,
    MOST_SCORES,
    SHAPE_SPREADS,
    USUAL_SHAPES,
    log_shape_density,
)
from pmxl.core.recommendation.any_life.single import Singles, exp, singles
from pmxl.core.recommendation.weibull.prior import log_location_density

LEVEL, SHAPE, BEND, OWN = range(4)
USED = np.array([np.arange(OWN + MOST_SCORES) < OWN + kind.scores for kind in KINDS])  # by kind and score

_LOCATED = np.array([kind.located for kind in KINDS])
_NORMAL = (USED & ~(_LOCATED[:, None] & (np.arange(USED.shape[1]) == OWN)))[:, BEND:].T.astype(float)
_LOOSENESS = np.array([kind.looseness or 0.3 for kind in KINDS])
_TWO_CAUSES = np.array([kind.looseness is None for kind in KINDS])
_LOG_SHAPES = np.linspace(-2, 7, 60)
_LOGISTIC = 1.8  # a location's score times this is the log-odds of its nearness to the first failure


def curves_at(bands: Bands, kind: IntArray, scores: FloatArray) -> tuple[Curves, Singles, FloatArray]:
    """The curves, their `log_powers` at the bands' ends, and ln of the prior density of their scores."""
    located = np.flatnonzero(_LOCATED[kind])
    nearness = 1 / (1 + np.exp(-_LOGISTIC * scores[OWN, located].clip(-12, 12)))
    location, start = np.zeros(kind.size), bands.latest_location * nearness
    location[located] = start
    # A later location goes with a lower shape. Allowing for that straightens the ridge of the posterior.
    shape_score = scores[SHAPE] + np.log1p(-location / bands.typical_age) / SHAPE_SPREADS[kind]
    log_shape = (np.log(USUAL_SHAPES)[kind] + SHAPE_SPREADS[kind] * shape_score).clip(-4, 9)
    shape = np.exp(log_shape)
    # Where a second cause explains the failures, wear may lie far beyond the data, so low scores reach far.
    beyond = np.maximum(-scores[LEVEL] - 0.5, 0) * _TWO_CAUSES[kind]
    level = scores[LEVEL] - shape * beyond**2 / 2
    curves = Curves(kind, singles(shape), location, singles(level), singles(scores[OWN:]))
    log_powers = curves.log_powers(bands.ends)
    exposure = bands.leaving @ floats(exp(log_powers))
    curves.level[:] += np.log(bands.total_failures / np.maximum(exposure, LEAST_RISE))

    log_prior = -((scores[BEND:] ** 2 + math.log(2 * math.pi)) * _NORMAL[:, kind]).sum(axis=0) / 2
    log_prior += log_shape_density(shape_score) + np.log(1 / shape + beyond)  # even in ln scale, not in level
    stretch = _LOGISTIC * start * (1 - nearness)
    log_prior[located] += log_location_density(start, curves.log_scale[located]) + np.log(stretch)
    return curves, log_powers, log_prior


def first_guess(bands: Bands) -> tuple[FloatArray, FloatArray]:
    """The centre and spread of each kind's scores, from the likeliest Weibull shape.

    A kind with a second cause of failure may be far steeper than that.
    """
    powers = np.exp(np.maximum(np.log(bands.ends)[:, None] * np.exp(_LOG_SHAPES), -200))
    rises, failures = np.diff(powers, axis=0, prepend=0.0) + 1e-90, bands.total_failures
    fit = bands.spread_failures @ np.log(rises) - failures * np.log(bands.exposure @ rises)
    score = (_LOG_SHAPES[np.argmax(fit - np.abs(_LOG_SHAPES - 0.7))] - np.log(USUAL_SHAPES)) / SHAPE_SPREADS
    variance = (0.8 / failures + _LOOSENESS**2) / SHAPE_SPREADS**2
    centre, spread = np.zeros(USED.shape), np.ones(USED.shape)
    centre[:, SHAPE] = np.where(
        _TWO_CAUSES, np.maximum(score + 0.5, 0), score / (1 + variance / (1 + score**2))
    )
    spread[:, SHAPE] = np.where(_TWO_CAUSES, 1, np.sqrt(variance / (1 + variance)))
    spread[:, LEVEL] = np.sqrt(1 / failures + (2 * _LOOSENESS) ** 2)
    centre[_TWO_CAUSES, LEVEL] = -0.4
    return centre, spread
