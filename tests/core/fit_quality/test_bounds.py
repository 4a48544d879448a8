import math

import numpy as np
import pytest
from scipy.stats import chi2

from pmxl.core.fit_quality.bounds import likelihood_bounds
from pmxl.core.fitting.estimate import fit
from tests.core.fitting.reference import (
    KINDS,
    best_of_one,
    best_of_two,
    draw,
    in_unit,
    lives_of,
    log_likelihood,
    profile_scan,
)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("shape", "location", "confidence"), [(0.5, 0, 0.9), (3, 0.5, 0.5), (40, 0, 0.99)])
def test_the_profile_likelihood_has_fallen_by_half_a_chi_square(kind, shape, location, confidence):
    lives = draw(5, 15, shape, location, kind)
    found, bounds = fit(lives, location), likelihood_bounds(lives, location, confidence)
    floor = log_likelihood(lives, *found[:3]) - chi2.ppf(confidence, 1) / 2
    scales = found.scale * 30 ** (-1 / found.shape), found.scale * 30 ** (1 / found.shape)
    for bound in bounds[:2]:
        best = best_of_one(lambda scale, b=bound: log_likelihood(lives, b, scale, location), *scales)
        assert best == pytest.approx(floor, abs=1e-8)
    for bound in bounds[2:]:
        best = best_of_one(
            lambda b, scale=bound: log_likelihood(lives, b, scale, location), shape / 9, shape * 9
        )
        assert best == pytest.approx(floor, abs=1e-8)
    assert bounds.shape_low < found.shape < bounds.shape_high
    assert bounds.scale_low < found.scale < bounds.scale_high


@pytest.mark.parametrize(("seed", "shape", "location"), [(1, 0.8, 1), (2, 2, 0), (3, 2, 0.5), (4, 4, 2)])
def test_an_unknown_location_is_profiled_out(seed, shape, location):
    lives = draw(seed, 25, shape, location, "suspended")
    first, second = np.sort(lives.times[lives.failed])[:2]
    locations = -first * np.expm1(-12 * np.linspace(0, 1, 3000) ** 2)
    top = max(profile_scan(lives, locations) + np.log((first - locations) / (second - locations)))
    drop = chi2.ppf(0.9, 1) / 2

    def corrected(shape, scale, odds):
        gap = first / (1 + odds)
        return log_likelihood(lives, shape, scale, first - gap) + math.log(gap / (second - first + gap))

    bounds = likelihood_bounds(lives, None, 0.9)
    for bound in bounds[:2]:
        best = max(best_of_two(lambda *at, b=bound: corrected(b, *at), (1, odds)) for odds in (0.1, 20))
        assert best == pytest.approx(top - drop * (1 + 2 / lives.failures), abs=1e-5)
    for bound in bounds[2:]:
        best = max(best_of_two(lambda b, g, s=bound: corrected(b, s, g), (2, odds)) for odds in (0.1, 20))
        assert best == pytest.approx(top - drop * (1 + 2 * lives.failures / 25**2), abs=1e-5)


@pytest.mark.parametrize("kind", KINDS)
def test_the_unit_of_time_changes_nothing(kind):
    lives = draw(6, 20, 2.0, 0.5, kind)
    scaled = np.array(likelihood_bounds(in_unit(lives, 1e120), None, 0.9)) / [1, 1, 1e120, 1e120]
    assert scaled == pytest.approx(likelihood_bounds(lives, None, 0.9), rel=1e-9)


def test_the_bounds_hold_the_fit_at_any_confidence():
    lives = draw(7, 30, 2.5, 3.0)
    found, bounds = fit(lives, None), likelihood_bounds(lives, None, 0.01)
    assert bounds.shape_low <= found.shape <= bounds.shape_high
    assert bounds.scale_low <= found.scale <= bounds.scale_high


def test_a_bound_that_does_not_exist_is_its_limit():
    # Parts seen only from age 10 to 13 say next to nothing about the shape.
    lives = lives_of([11, 12, 12.5, 13], [1, 1, 1, 0], entry=10)
    bounds = likelihood_bounds(lives, 0.0, 0.9)
    assert (bounds.shape_low, bounds.scale_low) == (0, 0)
    assert math.isfinite(bounds.shape_high)

    # A few more had failed by the second inspection than by the first, which chance could explain.
    lives = lives_of([0, 1, 0, 2], [1, 0, 1, 0], [2, 18, 3, 17], [1, np.nan, 2, np.nan])
    assert likelihood_bounds(lives, 0.0, 0.9).scale_high == math.inf
