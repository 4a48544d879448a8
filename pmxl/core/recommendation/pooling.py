"""The components of a fleet lend each other the shape of their life curves, never its scale.

Curves fall into classes by family and steepness. The fleet's shares of the classes are estimated by EM, and
each component takes the shares that the others show as part of its prior. This is empirical Bayes.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray, floats
from pmxl.core.recommendation.any_life.curves import Curves
from pmxl.core.recommendation.any_life.prior import (
    PROBABILITIES,
    SHAPE_LOG_SDS,
    SHAPE_MEDIANS,
    log_shape_density,
)
from pmxl.core.recommendation.any_life.sampling import Draws

_STEEPNESS = np.array([-1, -0.3, 0.4, 1.2])  # standardised shapes that cut a family into five like classes
_PRIOR_COMPONENTS = 4  # the general prior counts as so many components in the fleet's shares
_CHANCE_UNLIKE = 0.4  # before its lives are seen, that a component has nothing to do with the rest
_EM_STEPS = 12  # a fixed number, so that the result moves smoothly with the lives
_SHAPE_GRID = np.arange(-8, 40, 0.01) + 0.005  # standardised: holds all of the prior's mass


def pooled(fleet: Sequence[Draws]) -> list[Draws]:
    """Each component's curves, weighted anew."""
    if len(fleet) < 2:
        return list(fleet)
    prior, classes = _prior_shares(), [_classes(draws.curves) for draws in fleet]
    # These have a row for each component and a column for each class.
    alone = floats(
        [np.bincount(c, draws.weights, prior.size) for c, draws in zip(classes, fleet, strict=True)]
    )
    membership = alone
    for _ in range(_EM_STEPS):
        others = membership.sum(axis=0) - membership
        shares = (_PRIOR_COMPONENTS * prior + others) / (_PRIOR_COMPONENTS + len(fleet) - 1)
        membership = alone * shares / prior
        membership /= membership.sum(axis=1, keepdims=True)
    prior_ratios = _CHANCE_UNLIKE + (1 - _CHANCE_UNLIKE) * shares / prior
    result = []
    for draws, of_curve, ratios in zip(fleet, classes, prior_ratios, strict=True):
        weights = draws.weights * ratios[of_curve]
        result.append(replace(draws, weights=weights / weights.sum()))
    return result


def _classes(curves: Curves) -> IntArray:
    shape_z = np.log(curves.shape / SHAPE_MEDIANS[curves.family]) / SHAPE_LOG_SDS[curves.family]
    return np.asarray(curves.family * (_STEEPNESS.size + 1) + np.searchsorted(_STEEPNESS, shape_z))


def _prior_shares() -> FloatArray:
    """The prior probability of each class."""
    by_steepness = np.bincount(
        np.searchsorted(_STEEPNESS, _SHAPE_GRID), np.exp(log_shape_density(_SHAPE_GRID))
    )
    return floats(np.outer(PROBABILITIES, by_steepness / by_steepness.sum()).ravel())
