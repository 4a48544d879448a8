"""The standardised parameters in which curves are sampled, chosen so that each posterior is near normal.

A point has a row for each of: the level of the wear, against the level at which wear alone would explain
every failure; the shape; the smooth term's amplitude; and then the location or the family's extra parameters.
"""

import math

import numpy as np
from scipy.special import expit, softmax

from pmxl.core.arrays import FloatArray, IntArray, floats
from pmxl.core.recommendation.any_life.bands import Bands
from pmxl.core.recommendation.any_life.curves import LEAST_INCREMENT, Curves
from pmxl.core.recommendation.any_life.prior import FAMILIES, SHAPE_LOG_SDS, SHAPE_MEDIANS, log_shape_density
from pmxl.core.recommendation.any_life.single_precision import Singles, exp, singles
from pmxl.core.recommendation.weibull.prior import log_location_density

LEVEL, SHAPE, AMPLITUDE, EXTRA = range(4)
LOCATION = EXTRA  # the family with a location has no extra parameters

_HAS_LOCATION = np.array([family.has_location for family in FAMILIES])
_HAS_SECOND_CAUSE = np.array([family.has_second_cause for family in FAMILIES])
_EXTRAS = np.array([len(family.extra) for family in FAMILIES])
_ROWS = np.arange(EXTRA + _EXTRAS.max())
# Both have a row for each family and a column for each parameter.
USED = (EXTRA + _EXTRAS + _HAS_LOCATION)[:, None] > _ROWS
_HAS_NORMAL_PRIOR = (_ROWS >= AMPLITUDE) & ((EXTRA + _EXTRAS)[:, None] > _ROWS)

_LOGISTIC_SD = 1.8  # of the log-odds of a uniform share, π / √3
_LOCATION_LIMITS = -12, 12  # standardised: keep the location apart from both 0 and the first failure
_LOG_SHAPE_LIMITS = -4, 9  # shapes of 0.02 and 8,000, which single precision can still follow
_UNSEEN_WEAR = -0.5  # the standardised level below which a second cause explains most failures

# Where the sampler starts. These change how soon it finds the posterior, and not the posterior.
_TRIAL_LOG_SHAPES = np.linspace(-2, 7, 60)
_USUAL_LOG_SHAPE = 0.7  # settles the fit where the lives cannot
_PROFILE_WORTH = 30  # failures: gives the profile about the width of one step between trials
_LOG_SHAPE_VARIANCE = 0.8  # of a Weibull fit, times the failures: 0.61 if none is suspended, 1 if most are
_SLACK_BY_NAME = {"Weibull": 0.08, "no wear": 0.08, "location": 0.12, "lognormal": 0.25, "Burr": 0.25}
# How far a family's ln shape may lie from that of a Weibull fit, however many lives there are.
_SLACK = np.array([_SLACK_BY_NAME.get(family.name, 0.3) for family in FAMILIES])
_SECOND_CAUSE_START = -0.4, 0.5  # its wear is rarer, and steeper, than a Weibull fit to all the failures


def curves_at(bands: Bands, family: IntArray, points: FloatArray) -> tuple[Curves, Singles, FloatArray]:
    """The curves, their increments of H across the bands, and ln of the prior density of the points."""
    located = np.flatnonzero(_HAS_LOCATION[family])
    share_of_latest = expit(_LOGISTIC_SD * points[LOCATION, located].clip(*_LOCATION_LIMITS))
    location = np.zeros(family.size)
    location[located] = bands.latest_location * share_of_latest

    # A later location goes with a lower shape. Allowing for that straightens the ridge of the posterior.
    log_sd = SHAPE_LOG_SDS[family]
    shape_z = points[SHAPE] + np.log1p(-location / bands.typical_age) / log_sd
    shape = np.exp((np.log(SHAPE_MEDIANS)[family] + log_sd * shape_z).clip(*_LOG_SHAPE_LIMITS))

    # Unseen wear may lie far beyond the data, so low levels are stretched to reach it.
    stretch = np.maximum(_UNSEEN_WEAR - points[LEVEL], 0) * _HAS_SECOND_CAUSE[family]
    relative_level = points[LEVEL] - shape * stretch**2 / 2
    curves = Curves(family, singles(shape), location, singles(relative_level), singles(points[EXTRA:]))
    log_relative_wear = curves.log_relative_wear(bands.ends)
    expected_failures = bands.leaving @ floats(exp(log_relative_wear))  # from wear alone, at level 0
    curves.level[:] += np.log(bands.total_failures / np.maximum(expected_failures, LEAST_INCREMENT))

    log_normal_densities = -(points**2 + math.log(2 * math.pi)) / 2
    log_prior = (log_normal_densities * _HAS_NORMAL_PRIOR.T[:, family]).sum(axis=0)
    log_prior += log_shape_density(shape_z)
    log_prior += np.log(1 / shape + stretch)  # the Jacobian of ln scale, in which the prior is flat
    jacobian = _LOGISTIC_SD * location[located] * (1 - share_of_latest)
    of_location = log_location_density(location[located], curves.log_scale[located])
    log_prior[located] += of_location + np.log(jacobian)
    return curves, curves.increments(bands.ends, log_relative_wear), log_prior


def starting_moments(bands: Bands) -> tuple[FloatArray, FloatArray]:
    """Rough posterior means and standard deviations, with a row for each family, from a Weibull fit."""
    failures, second = bands.total_failures, _HAS_SECOND_CAUSE
    fitted_z = (_weibull_log_shape(bands) - np.log(SHAPE_MEDIANS)) / SHAPE_LOG_SDS
    variance = (_LOG_SHAPE_VARIANCE / failures + _SLACK**2) / SHAPE_LOG_SDS**2
    prior_variance = 1 + fitted_z**2  # wider far out, as the prior's tail is long

    mean, sd = np.zeros(USED.shape), np.ones(USED.shape)
    mean[:, SHAPE] = fitted_z / (1 + variance / prior_variance)
    sd[:, SHAPE] = np.sqrt(variance / (1 + variance))
    sd[:, LEVEL] = np.sqrt(1 / failures + (2 * _SLACK) ** 2)

    level, steeper = _SECOND_CAUSE_START
    mean[second, LEVEL] = level
    mean[second, SHAPE] = np.maximum(fitted_z[second] + steeper, 0)
    sd[second, SHAPE] = 1
    return mean, sd


def _weibull_log_shape(bands: Bands) -> float:
    """By the profile likelihood of a two-parameter Weibull curve."""
    log_hazards = np.outer(np.log(bands.ends), np.exp(_TRIAL_LOG_SHAPES))
    hazards = np.exp(np.maximum(log_hazards, -200))  # this bound and the next keep the logarithms finite
    increments = np.diff(hazards, axis=0, prepend=0.0) + 1e-90
    profile = bands.spread_failures @ np.log(increments)
    profile -= bands.total_failures * np.log(bands.exposure @ increments)
    profile -= np.abs(_TRIAL_LOG_SHAPES - _USUAL_LOG_SHAPE)
    # A mean over the trials moves smoothly with the lives, where the best trial would jump.
    weights = softmax(profile * _PROFILE_WORTH / bands.total_failures)
    return float(weights @ _TRIAL_LOG_SHAPES)
