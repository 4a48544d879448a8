"""The Weibull model against a brute-force posterior, and against the truth in large samples."""

import math
from functools import partial

import numpy as np
import pytest

import pmxl
from tests.core.recommendation.weibull.brute_force import BruteForce

recommend = partial(pmxl.pm_recommend, model="weibull")

LIVES = [410, 620, 700, 780, 905, 980, 1130, 1340]
CASES = {
    "complete": {"times": LIVES},
    "two parameters": {"times": LIVES, "location": 0},
    "given location": {"times": LIVES, "location": 300},
    "one failure": {"times": [700, 300, 500, 650, 900], "status": [1, 0, 0, 0, 0]},
    "suspensions": {"times": [*LIVES, 150, 500, 1400, 1400], "status": [1] * 8 + [0] * 4},
    "most suspended": {"times": [600, 800, 950, *range(300, 1200, 60)], "status": [1] * 3 + [0] * 15},
    "intervals": {
        "times": [0, 400, 600, 600, 600, 800, 800, 1000, 905],
        "upper": [500, 600, 800, 800, 800, 1000, 1000, 1400, None],
    },
    "some enter late": {"times": LIVES, "entry": [0, 0, 300, 0, 600, 100, 900, 500]},
    "all enter late": {"times": LIVES, "entry": [200, 250, 300, 200, 400, 300, 500, 500]},
}


@pytest.mark.filterwarnings("ignore::pmxl.FitWarning")
@pytest.mark.parametrize("data", CASES.values(), ids=CASES)
def test_matches_a_brute_force_posterior(data):
    reference = BruteForce(12, **data)
    interval, low, high, cost_rate, chance_pays = recommend(1, 12, **data, confidence=0.7)
    assert interval == pytest.approx(reference.best(), rel=0.01)
    assert cost_rate == pytest.approx(reference.rates(interval) @ reference.weights, rel=0.01)
    assert chance_pays == pytest.approx(reference.chance_pays(interval), abs=0.005)
    assert reference.chance_best_is_below(low) == pytest.approx(0.15, abs=0.007)
    assert reference.chance_best_is_below(high) == pytest.approx(0.85, abs=0.007)


def ideal_sample(size, shape, location):
    """Lives at evenly spaced quantiles, so that no luck of the draw hides an error."""
    return location + 1000 * (-np.log1p(-(np.arange(size) + 0.5) / size)) ** (1 / shape)


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize(
    ("shape", "location"), [(0.7, 500), (1, 250), (1.5, 0), (2.5, 500), (6, 3000), (10, 0), (200, 0)]
)
def test_converges_on_the_true_optimum(shape, location, given):
    best = pmxl.pm_opt_tp(1, 10, shape, 1000, location)
    advised = recommend(1, 10, ideal_sample(100_000, shape, location), location=location if given else None)
    assert advised[:3] == pytest.approx([best] * 3, rel=0.01)
    assert advised.interval == pytest.approx(best, rel=3e-4)
    assert advised.cost_rate == pytest.approx(pmxl.pm_cost_rate(best, 1, 10, shape, 1000, location), rel=1e-3)
    assert advised.chance_pays == pytest.approx(1)


def test_bounds_match_the_delta_method_in_a_large_sample():
    size, shape = 50_000, 2.5
    # The inverse of the Weibull's Fisher information in (ln shape, ln scale).
    c = 6 / math.pi**2
    cross = c * (1 - np.euler_gamma) / shape
    covariance = np.array([[c, cross], [cross, (1 + c * (1 - np.euler_gamma) ** 2) / shape**2]]) / size
    rise = np.diff(np.log(pmxl.pm_opt_tp(1, 10, shape * np.exp([-1e-4, 1e-4]), 1000))).item() / 2e-4
    gradient = np.array([rise, 1])
    advised = recommend(1, 10, ideal_sample(size, shape, 0), location=0)
    width = 2 * 1.644854 * math.sqrt(gradient @ covariance @ gradient)
    assert math.log(advised.high / advised.low) == pytest.approx(width, rel=0.005)


@pytest.mark.parametrize("record", ["suspended", "late entry", "brief late entry", "intervals"])
def test_large_samples_of_every_kind_reach_the_optimum_of_the_fit(record):
    rng = np.random.default_rng(5)
    lives, other = 80 * rng.weibull(3.5, 60_000), rng.uniform(0, 90, 60_000)
    if record == "suspended":
        data = {"times": np.minimum(lives, other), "status": lives < other}
    elif record == "intervals":
        start = np.floor(lives / 15 + other) - other
        data = {"times": np.maximum(15 * start, 0), "upper": 15 * (start + 1)}
    else:
        lives, entry = lives[lives > other], other[lives > other]
        end = entry + (1 if record == "brief late entry" else 30)
        data = {"times": np.minimum(lives, end), "status": lives < end, "entry": entry}
    fitted = pmxl.pm_opt_tp(3, 11, *pmxl.weibull3_fit(**data, location=0))
    advised = recommend(3, 11, **data, location=0)
    assert abs(advised.interval - fitted) < 0.1 * (advised.high - advised.low) < 0.01 * fitted


def test_rounded_lives_do_not_pull_the_location_to_the_first_failure():
    lives = np.round(ideal_sample(300, 1.7, 0) / 200) * 200
    advised = recommend(1, 4, lives[lives > 0])
    best = pmxl.pm_opt_tp(1, 4, 1.7, 1000)
    assert pmxl.pm_cost_rate(advised.interval, 1, 4, 1.7, 1000) < 1.02 * pmxl.pm_cost_rate(
        best, 1, 4, 1.7, 1000
    )


@pytest.mark.filterwarnings("ignore::pmxl.FitWarning")
def test_beats_the_plain_fits_and_covers_the_truth_in_small_samples():
    rng, excess, covered = np.random.default_rng(2), [], []
    for _ in range(150):
        life, ratio = (rng.uniform(1, 5), 1, rng.choice([0, 0.3, 0.6])), rng.choice([3, 10, 50])
        lives = life[2] + rng.weibull(life[0], 10)
        plain = [pmxl.pm_opt_tp(1, ratio, *pmxl.weibull3_fit(lives, location=at)) for at in (None, 0)]
        advised, best = recommend(1, ratio, lives), pmxl.pm_opt_tp(1, ratio, *life)
        rates = pmxl.pm_cost_rate([best, advised.interval, *plain], 1, ratio, *life)
        excess.append(rates[1:] / rates[0])
        covered.append(advised.low <= best <= advised.high)
    assert np.argmin(np.mean(excess, axis=0)) == 0
    assert 0.84 < np.mean(covered) < 0.97
