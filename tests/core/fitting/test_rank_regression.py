from fractions import Fraction

import numpy as np
import pytest

from pmxl.core.fitting.estimate import fit
from pmxl.core.fitting.rank_regression import median_ranks
from pmxl.errors import InputError
from tests.core.fitting.reference import draw, in_unit, lives_of


def ranks_one_by_one(lives):
    """Johnson's rule as it is done by hand, a part at a time, in exact fractions."""
    parts = sorted(
        (t, not failed)
        for t, failed, count in zip(lives.times, lives.failed, lives.counts, strict=True)
        for _ in range(int(count))
    )
    n, rank, points = len(parts), Fraction(0), []
    for before, (t, suspended) in enumerate(parts):
        if not suspended:
            rank = ((n - before) * rank + n + 1) / (n - before + 1)
            points.append((t, (float(rank) - 0.3) / (n + 0.4)))
    return np.array(points).T


def plotted(lives, location):
    times, fractions = ranks_one_by_one(lives)
    return np.log(times - location), np.log(-np.log(1 - fractions))


@pytest.mark.parametrize("seed", range(20))
def test_ranks_with_ties_counts_and_suspensions(seed):
    rng = np.random.default_rng(seed)
    lives = lives_of(rng.integers(1, 9, 15), rng.random(15) < 0.6, rng.integers(1, 5, 15))
    assert np.array(median_ranks(lives)) == pytest.approx(ranks_one_by_one(lives), rel=1e-13)


def test_any_number_of_suspensions_is_ranked():
    fractions = median_ranks(lives_of([1, 2, 3], [1, 1, 0], [1, 1, 1e12 - 2]))[1]
    assert fractions * (1e12 + 0.4) == pytest.approx([0.7, 1.7], rel=1e-12)


@pytest.mark.parametrize("shape", [0.1, 2.0, 200.0])
def test_both_regressions_are_least_squares_lines(shape):
    lives = draw(1, 25, shape, 0.0, "suspended")
    x, y = plotted(lives, 0)
    slope, intercept = np.polyfit(x, y, 1)
    assert fit(lives, 0.0, "rry")[:2] == pytest.approx((slope, np.exp(-intercept / slope)), rel=1e-10)
    slope, intercept = np.polyfit(y, x, 1)
    assert fit(lives, 0.0, "rrx")[:2] == pytest.approx((1 / slope, np.exp(intercept)), rel=1e-10)


@pytest.mark.parametrize("shape", [None, 1.7])
def test_points_on_a_weibull_curve_give_it_back(shape):
    fractions = (np.arange(1, 13) - 0.3) / 12.4
    lives = lives_of(300 + 1000 * (-np.log1p(-fractions)) ** (1 / 1.7))
    for method in ("rrx", "rry"):
        assert fit(lives, None, method, shape)[:3] == pytest.approx((1.7, 1000, 300), rel=1e-10)


@pytest.mark.parametrize("seed", range(20))
def test_no_location_has_a_better_correlation(seed):
    lives = draw(seed, 5 + seed, 0.6 + seed / 5, seed % 3, "suspended")
    times, y = ranks_one_by_one(lives)[0], plotted(lives, 0)[1]
    found = fit(lives, None, "rrx")
    locations = np.append(found.location, -times[0] * np.expm1(-np.linspace(0, 20, 300)))
    correlations = np.corrcoef(y, np.log(times - locations[:, None]))[0, 1:]
    assert correlations[0] >= correlations.max() - 1e-13
    assert fit(in_unit(lives, 1e-90), None, "rrx").shape == pytest.approx(found.shape, rel=1e-9)


def test_a_known_shape_fits_one_failure():
    scale = 100 / np.sqrt(-np.log(1 - 0.7 / 2.4))
    assert fit(lives_of([100, 150], [1, 0]), 0.0, "rrx", 2.0).scale == pytest.approx(scale, rel=1e-12)


@pytest.mark.parametrize(
    ("lives", "cause"),
    [
        (lives_of([1, 2, 3], upper=[2, np.nan, np.nan]), "exact failure times"),
        (lives_of([1, 2, 3], entry=[0, 1, 0]), "observed from new"),
        (lives_of([0.3, 0.1 + 0.2, 3], [1, 1, 0]), "two different times"),
        (lives_of([1, 2, 3], counts=1e12), "more than the limit"),
    ],
)
def test_what_ranks_cannot_describe_is_refused(lives, cause):
    with pytest.raises(InputError, match=cause):
        fit(lives, 0.0, "rry")
