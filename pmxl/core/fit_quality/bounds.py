"""Likelihood-ratio bounds: the extremes of shape and scale among the Weibulls that the data allow.

Allowed means a log-likelihood within z² / 2 of the highest, z being the normal quantile of the confidence.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import NamedTuple, TypeAlias

from scipy.special import erfinv

from pmxl.core.fitting.estimate import checked_sample, earliest_failures, fit
from pmxl.core.fitting.likelihood import LARGEST_LOG, LEAST_SHAPE, MOST_SHAPE, Evaluation, Likelihood, Sample
from pmxl.core.fitting.location import FirstFailures, Height, highest_peak
from pmxl.core.fitting.maximum_likelihood import LocationProfile, maximise
from pmxl.core.fitting.solve import climb, root_between
from pmxl.core.lives import Lives

_WIDENING = 2.0  # of χ² in small samples, where the location is unknown: see `likelihood_bounds`


class Bounds(NamedTuple):
    """A low bound of 0 or a high bound of inf means that the data set no limit on that side."""

    shape_low: float
    shape_high: float
    scale_low: float
    scale_high: float


class BoundProfile(NamedTuple):
    """The likelihood as a function of the log of one parameter, at its peak over the other."""

    at: Callable[[float], Evaluation]
    best: float
    spread: float  # about one standard error
    least: float
    most: float


Parameter: TypeAlias = Callable[[Likelihood, Evaluation], BoundProfile]


def _shape(likelihood: Likelihood, peak: Evaluation) -> BoundProfile:
    def at(log_shape: float) -> Evaluation:
        return likelihood.at_best_level(math.exp(log_shape))

    spread = 1 / math.sqrt(1 - peak.by_level_level)
    return BoundProfile(at, math.log(peak.shape), spread, math.log(LEAST_SHAPE), math.log(MOST_SHAPE))


def _scale(likelihood: Likelihood, peak: Evaluation) -> BoundProfile:
    def at(log_scale: float) -> Evaluation:
        tilt = likelihood.log_unit - log_scale  # at a fixed scale, level = tilt·shape

        def by_shape(shape: float) -> tuple[float, float]:
            e = likelihood.at_scale(log_scale, shape)
            curvature = e.by_shape_shape + tilt * (2 * e.by_level_shape + tilt * e.by_level_level)
            return e.by_shape + tilt * e.by_level, curvature

        # Newton's method crawls down an exponential, so start at a level near the peak's.
        start = peak.shape / max(1.0, abs(tilt) * peak.shape / (abs(peak.level) + 1))
        return likelihood.at_scale(log_scale, climb(by_shape, start, LEAST_SHAPE, MOST_SHAPE))

    spread = 1 / math.sqrt(1 - peak.by_level_level) / peak.shape
    return BoundProfile(at, likelihood.log_scale(peak), spread, -LARGEST_LOG, LARGEST_LOG)


_SIDES: tuple[tuple[Parameter, int], ...] = ((_shape, -1), (_shape, 1), (_scale, -1), (_scale, 1))


def likelihood_bounds(lives: Lives, location: float | None, confidence: float) -> Bounds:
    """Two-sided bounds. With `location` None they hold over every location that the data allow."""
    drop = float(erfinv(confidence)) ** 2
    sample = checked_sample(lives, location)
    start = earliest_failures(sample) if location is None else None
    estimate = fit(lives, location)
    if start is None:
        likelihood = Likelihood(sample, estimate.location)
        peak = maximise(likelihood)
        logs = [_edge(parameter(likelihood, peak), side, peak.value, drop)[0] for parameter, side in _SIDES]
        return Bounds(*map(math.exp, logs))

    # A third parameter makes small samples overconfident. The widening was found by simulation: the
    # shape needs more of it when some of the parts are suspended, and the scale needs less.
    drops: dict[Parameter, float] = {
        _shape: drop * (1 + _WIDENING / lives.failures),
        _scale: drop * (1 + _WIDENING * lives.failures / (lives.failures + lives.suspensions) ** 2),
    }
    logs = _over_locations(lives, sample, start, drops)
    shape_low, shape_high, scale_low, scale_high = map(math.exp, logs)
    # The fit uses the plain likelihood where it can, so its peak is beside that of the corrected one.
    return Bounds(
        min(shape_low, estimate.shape),
        max(shape_high, estimate.shape),
        min(scale_low, estimate.scale),
        max(scale_high, estimate.scale),
    )


def _edge(profile: BoundProfile, side: int, top: float, drop: float) -> tuple[float, Evaluation]:
    """Where the profile has fallen by `drop` from `top` on one side, or ±inf if it never does."""
    at = cache(profile.at)

    def overshoot(x: float) -> float:
        # The root of the fall is nearly straight, which suits interpolation.
        return math.sqrt(max(top - at(x).value, 0.0)) - math.sqrt(drop)

    inner, at_inner, step = profile.best, -math.sqrt(drop), profile.spread * math.sqrt(2 * drop)
    while True:
        outer = min(max(inner + side * step, profile.least), profile.most)
        if (at_outer := overshoot(outer)) >= 0:
            edge = root_between(overshoot, inner, outer, at_inner, at_outer, 1e-12)
            return edge, at(edge)
        if outer in (profile.least, profile.most):
            return side * math.inf, at(outer)
        inner, at_inner, step = outer, at_outer, max(2 * step, 1e-12)


def _over_locations(
    lives: Lives, sample: Sample, start: FirstFailures, drops: dict[Parameter, float]
) -> list[float]:
    """The log of each bound at the location that stretches it furthest.

    An exact first failure makes the likelihood unbounded, so it is corrected as in the fit. Along the edge
    of what is allowed, a bound moves outwards wherever the likelihood rises with the location.
    """
    start = start._replace(ties=float(sample.exact_counts[sample.exact < start.second].sum()))
    profile = LocationProfile(lives, sample, start, None)
    best = profile.corrected_peak()
    depths = sorted({best, *profile.depths})

    def extreme(parameter: Parameter, side: int) -> float:
        floor = profile.corrected(best).value - drops[parameter]

        @cache
        def reach(depth: float) -> Height:
            height = profile.corrected(depth)
            if not height.value >= floor:
                return Height(-math.inf, height.slope)
            location = start.location(depth)
            likelihood = Likelihood(sample, location)
            peak = maximise(likelihood, start=profile.likely_shape(depth))
            edge, at = _edge(parameter(likelihood, peak), side, peak.value, height.value - floor)
            slope = likelihood.by_location(at, start.first - location) + start.correction(depth).slope
            return Height(side * edge, slope)

        peak = highest_peak(reach, depths, tolerance=1e-8)
        return side * max(reach(depth).value for depth in (*depths, peak or 0.0))

    return [extreme(parameter, side) for parameter, side in _SIDES]
