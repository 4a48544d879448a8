"""The posterior in one table that does not depend on the costs, yet gives the recommendation at any."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.special import logit

from pmxl.core.arrays import FloatArray, floats
from pmxl.core.recommendation.decision import Posterior, equal_tails, quantiles
from pmxl.core.uncertainty import CONFIDENCE

LIFE_CURVE_ROWS = 120  # the last is running to failure
_LAST_FAILED = 0.995  # the share of parts that have failed by the last age, unless it is far beyond the data
# The ages at which the mean curve is first tried: times the first landmark, and times the last.
_YOUNGER = np.array([1e-4, 1e-3, 0.01, 0.05, 0.2, 0.5, 0.75, 0.9, 0.97])
_OLDER = np.array([1.03, 1.1, 1.3, 1.7, 3, 10])
_LEAST_SHARE = 1e-6  # failed or working: keeps the log-odds finite

# Rows are spread evenly along the mean curve, as drawn in the log-odds of failure against ln age.
_AGE_WORTH = 1.5  # of a step in ln age, against one in the log-odds
_LEAST_WORTH = 0.03  # of young ages, at which next to nothing fails and which matter only at extreme costs
# A location is a corner of the cost curve, so rows crowd towards its median, in proportion to its chance.
_CORNER_WORTH = 0.3
_CORNER_QUANTILES = np.array([0.1, 0.5])  # of the location: the gap between them is the corner's width
_SHARPEST_CORNER, _CORNER_REACH = 1e-3, 0.5  # in ln age
_CORNER_TRIALS = np.sinh(np.arange(-7, 8))  # in widths


class LifeCurve(NamedTuple):
    """Means over the posterior's curves, and bounds on the reliability."""

    age: FloatArray
    reliability: FloatArray
    low: FloatArray
    high: FloatArray
    planned_rate: FloatArray
    failure_rate: FloatArray


def life_curve(posterior: Posterior, confidence: float = CONFIDENCE) -> LifeCurve:
    life = posterior.mean_life
    low, high = quantiles(posterior.reliabilities, posterior.weights, equal_tails(confidence)).T
    mean = np.append(np.exp(-life.hazards), 0.0)
    return LifeCurve(
        life.ages, mean, np.minimum(low, mean), np.maximum(high, mean), life.planned_rate, life.failure_rate
    )


def table_ages(
    mean_failed: Callable[[FloatArray], FloatArray],
    landmarks: FloatArray,
    locations: FloatArray,
    weights: FloatArray,
) -> FloatArray:
    """The finite ages of a table, found from `landmarks`, which are rising ages across the data.

    They lie close where the share of parts that have failed changes fast, and towards a likely location,
    which is a corner of the cost curve.
    """
    corner, width, chance = _corner(locations, weights, otherwise=float(landmarks[0]))
    near_corner = corner * np.exp((width * _CORNER_TRIALS).clip(-_CORNER_REACH, _CORNER_REACH))
    trials = np.concatenate([landmarks[0] * _YOUNGER, near_corner, landmarks, landmarks[-1] * _OLDER])
    trials = np.unique(trials)
    failed = np.maximum.accumulate(mean_failed(trials)).clip(_LEAST_SHARE, 1 - _LEAST_SHARE)
    log_age, log_odds = np.log(trials), logit(failed)

    worth = (failed[1:] * (1 - failed[:-1])) ** 0.25 + _LEAST_WORTH
    length = np.append(0.0, np.cumsum(worth * (np.diff(log_odds) + _AGE_WORTH * np.diff(log_age))))
    past_corner = np.log(trials / corner).clip(-_CORNER_REACH, _CORNER_REACH)
    length += _CORNER_WORTH * chance * np.arcsinh(past_corner / width)
    last = np.interp(logit(_LAST_FAILED), log_odds, length)
    return floats(np.exp(np.interp(np.linspace(length[0], last, LIFE_CURVE_ROWS - 1), length, log_age)))


def _corner(locations: FloatArray, weights: FloatArray, otherwise: float) -> tuple[float, float, float]:
    """The median location, its uncertainty as a fraction of it, and the chance that there is a location."""
    located = locations > 0
    if not located.any():
        return otherwise, 1.0, 0.0
    early, median = quantiles(locations[located], weights[located], _CORNER_QUANTILES).tolist()
    return median, max(1 - early / median, _SHARPEST_CORNER), float(weights[located].sum())
