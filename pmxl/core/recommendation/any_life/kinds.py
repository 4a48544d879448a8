"""The ordinary kinds of life curve, and what is believed of each before the data.

Each is built on a main Weibull hazard, `wear`, and ages are in units of that hazard's scale. A kind's other
parameters are written in standard normal scores, `z`. Nothing has a unit, so the unit of time cannot matter.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.core.recommendation.any_life.single import Singles, exp, failed, log1p, singles

MOST_SCORES = 3


class Kind(NamedTuple):
    """A family of curves, and its prior."""

    share: float  # of all parts
    usual_shape: float  # of the main hazard
    shape_spread: float  # of ln shape
    scores: int  # how many of `z` it uses
    cumulative_hazard: Callable[[Singles, Singles, Singles], Singles]  # of ln wear, ln age and z
    looseness: float | None = None  # how near ln shape is to a plain Weibull fit's; None with a second cause
    located: bool = False  # its one score places a period free of failures


def _around(usual: float, spread: float, score: Singles) -> Singles:
    return singles(usual * np.exp(spread * score))


def _weibull(log_wear: Singles, log_age: Singles, z: Singles) -> Singles:
    return exp(log_wear)


def _lognormal(log_wear: Singles, log_age: Singles, z: Singles) -> Singles:
    """Page's cubic for the log-odds of the normal curve, which errs by 0.00014 in R."""
    return log1p(exp(singles(log_wear * (1.5976 + 0.070566 * log_wear * log_wear))))


def _burr(log_wear: Singles, log_age: Singles, z: Singles) -> Singles:
    """Parts that wear alike, at speeds that vary. `alike` = 1 is the log-logistic curve."""
    alike = _around(1.5, 0.6, z[0])
    return alike * log1p(exp(log_wear) / alike)


def _random_then_wear(log_wear: Singles, log_age: Singles, z: Singles) -> Singles:
    return exp(log_wear) + _around(0.35, 0.8, z[0]) * exp(_around(1, 0.1, z[1]) * log_age)


def _sudden_wear(log_wear: Singles, log_age: Singles, z: Singles) -> Singles:
    """Random failures, and a wear that shows only once it has eaten through a margin."""
    wear = np.maximum(exp(log_wear) - _around(0.7, 0.8, z[0]), 0)
    return singles(wear + _around(0.15, 1.0, z[1]) * exp(log_age))


def _bathtub(log_wear: Singles, log_age: Singles, z: Singles) -> Singles:
    early = _around(0.2, 0.8, z[0]) * exp(_around(0.5, 0.35, z[1]) * log_age)
    return singles(exp(log_wear) + early + _around(0.1, 1.0, z[2]) * exp(log_age))


def _weak_share(log_wear: Singles, log_age: Singles, z: Singles) -> Singles:
    odds, life, shape = _around(0.14, 0.7, z[0]), _around(0.08, 0.9, z[1]), _around(1.1, 0.4, z[2])
    return exp(log_wear) + _weakness(log_age, odds, life, shape)


def _two_makes(log_wear: Singles, log_age: Singles, z: Singles) -> Singles:
    odds, life, shape = _around(0.6, 0.8, z[0]), _around(0.4, 0.4, z[1]), _around(4, 0.45, z[2])
    return exp(log_wear) + _weakness(log_age, odds, life, shape)


def _weakness(log_age: Singles, odds: Singles, life: Singles, shape: Singles) -> Singles:
    """The hazard from a weakness that only some parts have, and that has its own Weibull life."""
    gone = failed(exp(shape * (log_age - np.log(life))))
    return log1p(singles(gone / (1 + 1 / odds - gone)))


KINDS = (
    Kind(0.11, 2.1, 0.5, 0, _weibull, 0.08),
    Kind(0.06, 0.9, 0.17, 0, _weibull, 0.08),  # no wear
    Kind(0.37, 1.7, 0.7, 1, _weibull, 0.12, located=True),
    Kind(0.07, 1.9, 0.45, 0, _lognormal, 0.25),
    Kind(0.02, 3.1, 0.45, 1, _burr, 0.25),
    Kind(0.10, 3.8, 0.42, 2, _random_then_wear),
    Kind(0.03, 2.0, 0.45, 2, _sudden_wear),
    Kind(0.06, 4.3, 0.5, 3, _bathtub),
    Kind(0.13, 3.4, 0.42, 3, _weak_share),
    Kind(0.05, 4.0, 0.42, 3, _two_makes),
)
SHARES, USUAL_SHAPES, SHAPE_SPREADS = np.array([kind[:3] for kind in KINDS]).T


def log_shape_density(score: FloatArray) -> FloatArray:
    """Of ln(shape / usual) / spread, up to a constant. The long upper tail lets lives be much alike."""
    return np.where(score < 0, -(score**2) / 2, -3 * np.log1p(score**2 / 6))
