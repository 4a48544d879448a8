import numpy as np
import pytest
from scipy import integrate

import pmxl
from pmxl.core.recommendation.models import any_life, posterior
from pmxl.functions import call
from pmxl.functions.life_data import read_lives
from tests.core.recommendation.any_life.test_posterior import CURVES, SMALL, ideal_sample

LIVES = SMALL["early failures"]["times"]
SETTINGS = [{}, {"model": "weibull"}, {"location": 10}]


@pytest.mark.parametrize("settings", SETTINGS)
@pytest.mark.parametrize("lives", [LIVES, 100 + 900 * ideal_sample(CURVES["shape 1"], 60)])
def test_its_lowest_row_is_the_recommendation_at_any_costs(lives, settings):
    age, _, _, _, planned, failures = pmxl.pm_life_curve(lives, **settings).T
    for ratio in (1.2, 2, 5, 20, 100, 1000):
        rates, advised = planned + ratio * failures, pmxl.pm_recommend(1, ratio, lives, **settings)
        lowest = rates.argmin()
        assert advised.cost_rate == pytest.approx(rates[lowest], rel=0.005)
        assert (
            age[lowest - 1] <= advised.interval <= age[min(lowest + 1, 119)]
            or rates[lowest] > 0.999 * rates[-1]
        )


@pytest.mark.parametrize("settings", SETTINGS)
def test_the_rows_are_a_reliability_curve(settings):
    age, reliability, low, high, planned, _ = pmxl.pm_life_curve(LIVES, **settings).T
    assert age.size == 120
    assert (np.diff(age) > 0).all()
    assert (np.diff(reliability) <= 0).all()
    assert ((low >= 0) & (low <= reliability) & (reliability <= high) & (high <= 1)).all()
    assert (age[-1], reliability[-1], planned[-1]) == (np.inf, 0, 0)
    assert call("PM_LIFE_CURVE", [[LIVES]])[-1][0] == "run to failure"


def test_with_plenty_of_lives_the_rows_are_the_truth():
    life = CURVES["bathtub"]
    age, reliability, low, high, planned, failures = pmxl.pm_life_curve(ideal_sample(life, 20_000)).T
    common = (reliability < 0.99) & (reliability > 0.05)
    truth = 1 - np.interp(age, life.quantile(np.linspace(0, 0.999, 5000)), np.linspace(0, 0.999, 5000))
    assert ((low <= truth) & (truth <= high))[common].all()
    assert (planned + 7 * failures)[common] == pytest.approx(life.cost_rate(age[common], 7), rel=0.01)


def test_the_mean_life_keeps_the_protocol():
    life = posterior(read_lives(LIVES)).mean_life
    ages = np.array([0.001, 30, 700, 1500, 9000])
    grid = np.linspace(0, ages, 40_001)
    assert life.mean_up_to(ages) == pytest.approx(
        integrate.trapezoid(life.reliability(grid), grid, axis=0), 1e-5
    )
    assert life.quantile(life.failure_probability(ages[:4])) == pytest.approx(ages[:4])
    rise = life.cumulative_hazard(ages * (1 + 1e-7)) - life.cumulative_hazard(ages)
    assert life.hazard(ages) == pytest.approx(rise / (1e-7 * ages), rel=1e-6)
    advised = pmxl.pm_recommend(1, 10, LIVES)
    assert np.dot(life.rates(advised.interval), [1, 10]) == pytest.approx(advised.cost_rate, rel=1e-5)
    assert life.rates(np.inf) == (0, life.failure_rate[-1])


def test_other_weights_give_other_means_and_leave_the_first_alone():
    curves = any_life(read_lives(LIVES))
    before, likeliest = curves.mean_life, curves.weights.argmax()
    life = curves.reweighted(np.eye(curves.weights.size)[likeliest]).mean_life
    assert np.dot(life.rates(500), [1, 10]) == pytest.approx(curves.cost_rates(500, 1, 10)[likeliest])
    assert life.reliability(life.ages[:-1]) == pytest.approx(curves.reliabilities[:-1, likeliest], abs=1e-6)
    assert curves.mean_life is before
