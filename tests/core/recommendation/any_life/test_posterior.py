"""The model of any life against a brute-force posterior, and against the truth in large samples."""

import numpy as np
import pytest

import pmxl
from benchmarks.true_lives import ROWS, TrueLife, weibull
from pmxl.core.recommendation import cache
from tests.core.recommendation.any_life.brute_force import BruteForce
from tests.core.recommendation.weibull.test_posterior import CASES, LIVES

SMALL = {name: data for name, data in CASES.items() if "location" not in data} | {
    "early failures": {"times": [12, 45, *LIVES]},
    "random failures": {"times": [60, 250, *LIVES, 1100, 1200]},
}
CURVES = {life.name: life for lives in ROWS.values() for life in lives}


def ideal_sample(life, size):
    """Lives at evenly spaced quantiles, so that no luck of the draw hides an error."""
    return life.quantile((np.arange(size) + 0.5) / size)


@pytest.mark.filterwarnings("ignore::pmxl.FitWarning")
@pytest.mark.parametrize("data", SMALL.values(), ids=SMALL)
def test_matches_a_brute_force_posterior(data):
    reference = BruteForce(12, **data)
    interval, low, high, cost_rate, chance_pays = pmxl.pm_recommend(1, 12, **data, confidence=0.7)
    assert reference.cost_rate(interval) == pytest.approx(reference.cost_rate(reference.best()), rel=0.002)
    # Laplace's method for the smooth term errs in inverse proportion to the number of failures.
    assert cost_rate == pytest.approx(
        reference.cost_rate(interval), rel=0.025 + 0.04 / reference.failed.sum()
    )
    assert chance_pays == pytest.approx(reference.chance_pays(interval), abs=0.03)
    assert reference.chance_best_is_below(low) == pytest.approx(0.15, abs=0.05)
    assert reference.chance_best_is_below(high) == pytest.approx(0.85, abs=0.05)
    ages, reliability = pmxl.pm_life_curve(**data)[:-1, :2].T
    assert reliability == pytest.approx(reference.reliability(ages), abs=0.025)


@pytest.mark.parametrize("name", [name for name in CURVES if name != "step in the rate"])
def test_plenty_of_lives_find_the_best_interval_of_any_smooth_curve(name):
    life, ratios = CURVES[name], np.array([3, 10, 30])
    advised = pmxl.pm_recommend(1, ratios, ideal_sample(life, 20_000))
    lowest = life.cost_rate([life.best(ratio) for ratio in ratios], ratios)
    assert life.cost_rate(advised.interval, ratios) == pytest.approx(lowest, rel=0.005)
    assert advised.cost_rate == pytest.approx(lowest, rel=0.02)


@pytest.mark.parametrize(("shape", "location"), [(0.7, 0.5), (1, 0.25), (6, 3), (30, 0), (200, 0)])
def test_corners_and_steep_curves(shape, location):
    lives = location + (-np.log1p(-(np.arange(5000) + 0.5) / 5000)) ** (1 / shape)
    best = pmxl.pm_opt_tp(1, 10, shape, 1, location)
    assert pmxl.pm_recommend(1, 10, lives)[:3] == pytest.approx([best] * 3, rel=0.01)


@pytest.mark.parametrize("record", ["suspended", "late entry", "brief late entry", "inspected", "seen once"])
def test_every_kind_of_record_shows_wear_behind_early_failures(record):
    life, rng = CURVES["some weak"], np.random.default_rng(5)
    lives, other = life.lives(rng, 30_000), rng.uniform(0, 1.3, 30_000)
    if record == "suspended":
        data = {"times": np.minimum(lives, other), "status": lives < other}
    elif record == "inspected":
        start = np.floor(lives / 0.2 + other) - other
        data = {"times": np.maximum(0.2 * start, 0), "upper": 0.2 * (start + 1)}
    elif record == "seen once":
        failed = lives < other
        data = {
            "times": np.where(failed, 0, other),
            "status": failed,
            "upper": np.where(failed, other, np.nan),
        }
    else:
        entry = np.maximum(other - 0.3, 0)
        lives, entry = lives[lives > entry], entry[lives > entry]
        end = entry + (0.1 if record == "brief late entry" else 0.5)
        data = {"times": np.minimum(lives, end), "status": lives < end, "entry": entry}
    advised, best = pmxl.pm_recommend(1, 10, **data), life.best(10)
    assert advised.interval == pytest.approx(best, rel=0.04)
    assert advised.cost_rate == pytest.approx(life.cost_rate(best, 10), rel=0.04)


@pytest.mark.parametrize(("size", "step"), [(300, 0.2), (50_000, 0.1), (50_000, 0.01)])
def test_the_gaps_between_rounded_lives_do_not_pass_for_safe_spells(size, step):
    life = TrueLife("", weibull(2.5))
    lives = np.round(ideal_sample(life, size) / step) * step
    interval = pmxl.pm_recommend(1, 4, lives[lives > 0]).interval
    assert life.cost_rate(interval, 4) == pytest.approx(life.cost_rate(life.best(4), 4), rel=0.001)


def test_the_answer_moves_smoothly_with_the_costs():
    advised = pmxl.pm_recommend(1, np.geomspace(5, 500, 1000), SMALL["random failures"]["times"])
    assert np.abs(np.diff(np.log([advised.interval, advised.cost_rate]))).max() < 0.01
    assert np.abs(np.diff(advised.chance_pays)).max() < 0.01


def test_small_samples_of_parts_that_fail_in_two_ways():
    rng, excess, covered = np.random.default_rng(2), [], []
    for life in (*ROWS["random, then wear-out"], *ROWS["early failures, then wear-out"]):
        best = life.best(10)
        for sample in range(12):
            data = life.sample(rng, 40, suspended=sample % 2)
            advised, plain = (pmxl.pm_recommend(1, 10, **data, model=model) for model in ("any", "weibull"))
            excess.append(
                life.cost_rate([advised.interval, plain.interval], 10) / life.cost_rate(best, 10) - 1
            )
            covered.append(advised.low <= best <= advised.high)
    broad, weibull_only = np.mean(excess, axis=0)
    assert broad < 0.025
    assert weibull_only > 0.15
    assert 0.82 < np.mean(covered) < 0.98


@pytest.mark.parametrize("towards", [0, np.inf])
def test_the_last_digit_of_a_systems_exp_does_not_move_the_answer(monkeypatch, towards):
    """With so few lives a band ends on a failure, which must not fall into the next band on Windows."""
    lives, exp = [410, 620, 780], np.exp
    here = pmxl.pm_recommend(500, 5000, lives)

    def other_exp(x, **options):
        found = exp(x, **options)
        return np.nextafter(found, towards) if found.dtype == np.float64 else found

    monkeypatch.setattr(np, "exp", other_exp)
    cache.clear()
    there = pmxl.pm_recommend(500, 5000, lives)
    cache.clear()
    assert there == pytest.approx(here, rel=1e-6)
