"""The life curves that a plant's records allow, when those hold few failures or none.

Such records set no upper end to a life, so the recommendation's priors cannot serve. Here a part has two
competing Weibull causes, wear and a background of random or early failures:

    H(t) = wear_level·t^wear_shape + background_level·t^background_shape

Ages t are in units of the reach, the age at which the records end.

The prior adds what the schedule itself tells: whoever chose the interval meant to come before the wear, and
not a hundred times before it. The posterior is summed on a fixed grid, so it has no noise of sampling.
"""

import math
import sys
from dataclasses import dataclass

import numpy as np

from pmxl.core.arrays import FloatArray, floats, nth_smallest, quietly
from pmxl.core.fitting.modes import causes
from pmxl.core.lives import Lives
from pmxl.core.recommendation.any_life.curves import LEAST_INCREMENT
from pmxl.core.recommendation.any_life.posterior import AnyLife
from pmxl.core.recommendation.any_life.single_precision import Singles, singles
from pmxl.core.recommendation.cache import POSTERIORS
from pmxl.core.recommendation.models import any_life, checked

# With this many failures, or this share of the parts failed, the records bound the life by themselves.
ENOUGH_FAILURES, ENOUGH_FAILED = 20, 0.25

# The priors. Each gives a median, and the standard deviation of the logarithm.
ONSET_HAZARD = 0.05  # wear's H at its "onset", which is near the best interval at usual costs
ONSET, ONSET_SPREAD = 2.45, 0.7  # in median ages of the records: most plants replace too soon
ONSET_DEGREES_OF_FREEDOM = 6  # Student's t, so that a few failures can overrule it
WEAR_SHAPE, WEAR_SHAPE_SPREAD = 3.6, 0.5
BACKGROUND, BACKGROUND_SPREAD = 0.1, 1.2  # the background's H at the onset
NO_BACKGROUND = 0.5  # the chance that the part fails by wear alone

# The grid. A level is given as ln of its ratio to the one that would explain all the failures. The points lie
# close near that, and far apart where the cause is too weak for the records to show.
_WEAR_SHAPES = np.geomspace(1.4, 10, 7)
_BACKGROUND_SHAPES = np.array([0.45, 1.0])  # early and random failures, thought equally likely
_WEAR_LEVELS = 0.7 * np.sinh(np.linspace(-3.75, 1.6, 25))
_BACKGROUND_LEVELS = 0.7 * np.sinh(np.linspace(-3, 1.45, 10))
_NEGLIGIBLE = 0.0005  # of the greatest weight: lighter curves are dropped
_LANDMARKS = np.geomspace(0.1, 3, 20)  # the ages, in reaches, among which a step is chosen
_LARGEST_HAZARD = 1e6  # keeps a steep curve's far tail within single precision


@dataclass(frozen=True, eq=False)
class Cause:
    """Weibull hazards, H = level·t^shape. The two arrays broadcast."""

    level: FloatArray
    shape: FloatArray

    def cumulative_hazard(self, age: FloatArray | float) -> FloatArray:
        return floats(self.level * age**self.shape)

    def hazard(self, age: float) -> FloatArray:
        return self.shape / age * self.cumulative_hazard(age)


@dataclass(frozen=True, eq=False)
class TwoCauses:
    """Weighted curves, in the form that `AnyLife` tabulates."""

    wear: Cause
    background: Cause
    weights: FloatArray
    unit: float

    @property
    def landmarks(self) -> FloatArray:
        return floats(_LANDMARKS)

    @property
    def locations(self) -> FloatArray:
        return np.zeros_like(self.weights)

    def increments(self, ages: FloatArray) -> Singles:
        """The rise of H up to each age from the one before."""
        rises = np.zeros((ages.size, self.weights.size))
        for cause in self.wear, self.background:
            shapes, of_curve = np.unique(cause.shape, return_inverse=True)
            rises += np.diff(ages[:, None] ** shapes, axis=0, prepend=0.0)[:, of_curve] * cause.level
        return singles(rises.clip(LEAST_INCREMENT, _LARGEST_HAZARD))


def posterior_curves(lives: Lives, reach: float) -> AnyLife:
    """Records that bound the life, or that name several causes, get the very curves of the recommendation."""
    bounds_the_life = lives.failures >= min(ENOUGH_FAILURES, ENOUGH_FAILED * lives.counts.sum())
    if bounds_the_life or len(causes(lives)) > 1:
        return any_life(lives)
    return checked(POSTERIORS.get((lives, "two causes"), lambda: AnyLife(two_causes(lives, reach))))


@quietly
def two_causes(lives: Lives, reach: float) -> TwoCauses:
    """The posterior, on a grid whose axes are wear's shape and level, and the background's."""
    wear_shape, wear_level, background_shape, background_level = np.meshgrid(
        _WEAR_SHAPES, _WEAR_LEVELS, _BACKGROUND_SHAPES, _BACKGROUND_LEVELS, indexing="ij", sparse=True
    )
    wear, expected_by_wear = _cause(lives, reach, wear_shape, wear_level)
    background, expected_by_background = _cause(lives, reach, background_shape, background_level)
    median_age = age_reached(lives, lives.counts[lives.times > 0].sum() / 2) / reach
    log_weights = (
        _log_prior(wear, background, median_age)
        + _log_likelihood_of_failing(lives[lives.failed], reach, wear, background)
        - expected_by_wear
        - expected_by_background
    )
    weights = np.exp(log_weights - log_weights.max())
    kept = weights > _NEGLIGIBLE

    def of_kept(cause: Cause) -> Cause:
        return Cause(*(np.broadcast_to(each, kept.shape)[kept] for each in (cause.level, cause.shape)))

    return TwoCauses(of_kept(wear), of_kept(background), weights[kept] / weights[kept].sum(), reach)


def age_reached(lives: Lives, parts: float) -> float:
    """The greatest age at which that many parts were seen working, or all of them if there are fewer."""
    worked = lives[lives.times > 0]
    return -nth_smallest(-worked.times, worked.counts, parts)


def _cause(lives: Lives, reach: float, shape: FloatArray, log_ratio: FloatArray) -> tuple[Cause, FloatArray]:
    """The cause at each point of the grid, and its H summed over all the time for which parts worked."""
    powers = (lives.times / reach) ** shape[..., None] - (lives.entry / reach) ** shape[..., None]
    exposure = powers @ lives.counts
    # Half a failure more, and at least one part's exposure, place the grid when the records hold neither.
    level = (lives.failures + 0.5) / np.maximum(exposure, 1) * np.exp(log_ratio)
    return Cause(level, shape), level * exposure


def _log_prior(wear: Cause, background: Cause, median_age: float) -> FloatArray:
    """ln of the prior probability of each cell of the grid, up to a constant."""
    onset = (ONSET_HAZARD / wear.level) ** (1 / wear.shape)
    standardised_onset = np.log(onset / (ONSET * median_age)) / ONSET_SPREAD
    onset_density = _student_density(standardised_onset, ONSET_DEGREES_OF_FREEDOM)
    onset_width = np.gradient(_WEAR_LEVELS)[:, None, None] / wear.shape  # of the cell, in ln onset
    of_wear = onset_density * onset_width * _lognormal_density(wear.shape, WEAR_SHAPE, WEAR_SHAPE_SPREAD)

    density = _lognormal_density(background.cumulative_hazard(onset), BACKGROUND, BACKGROUND_SPREAD)
    of_background = (1 - NO_BACKGROUND) * density * np.gradient(_BACKGROUND_LEVELS)
    of_background[..., 0] += NO_BACKGROUND  # the lowest level is as good as none
    return floats(np.log(of_wear * of_background))


def _student_density(z: FloatArray, degrees_of_freedom: int) -> FloatArray:
    """Up to a constant."""
    return floats((1 + z**2 / degrees_of_freedom) ** (-(degrees_of_freedom + 1) / 2))


def _lognormal_density(value: FloatArray, median: float, spread: float) -> FloatArray:
    """The density of ln value."""
    return floats(np.exp(-((np.log(value / median) / spread) ** 2) / 2) / (spread * math.sqrt(2 * math.pi)))


def _log_likelihood_of_failing(failures: Lives, reach: float, *both: Cause) -> FloatArray:
    """Given that each part worked until its time: ln h, or for an interval ln(1 − exp(−ΔH))."""
    total = floats(0.0)
    ages, uppers = failures.times / reach, failures.upper / reach
    for age, upper, count in zip(ages, uppers, failures.counts, strict=True):
        if math.isnan(upper):
            chance = sum(cause.hazard(age) for cause in both)
        else:
            rise = sum(cause.cumulative_hazard(upper) - cause.cumulative_hazard(age) for cause in both)
            chance = -np.expm1(-rise)
        total = total + count * np.log(np.maximum(chance, sys.float_info.min))
    return total
