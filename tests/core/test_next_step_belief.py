"""The grid of two causes, against the same model sampled from its priors with scipy."""

from functools import cache

import numpy as np
import pytest
from scipy import stats

from pmxl.core.lives import Lives
from pmxl.core.next_step import explore

DRAWS = 400_000
NONE = np.nan
# Rows of time, failed, count, upper and entry. In each, the median age and the reach are both 100.
RECORDS = {
    "no failure": [(100, 0, 60, NONE, 0), (40, 0, 5, NONE, 0)],
    "late failures": [(100, 0, 60, NONE, 0), (85, 1, 2, NONE, 0), (96, 1, 1, NONE, 0)],
    "early failures": [(100, 0, 90, NONE, 0), (3, 1, 4, NONE, 0), (20, 1, 3, NONE, 0), (70, 1, 2, NONE, 0)],
    "inspections and late entry": [(100, 0, 50, NONE, 40), (0, 1, 1, 50, 0), (50, 1, 3, 100, 40)],
}


@pytest.fixture(scope="module")
def prior():
    """The cumulative hazard and the hazard of each draw, as functions of age."""
    random = np.random.default_rng(0)
    onset = 100 * 2.45 * np.exp(0.7 * stats.t(6).rvs(DRAWS, random))
    half_cell = (10 / 1.4) ** (1 / 12)
    ends = np.log(np.array([1.4 / half_cell, 10 * half_cell]) / 3.6) / 0.5
    shape = 3.6 * np.exp(0.5 * stats.truncnorm(*ends).rvs(DRAWS, random))
    background = stats.lognorm(1.2, scale=0.1).rvs(DRAWS, random) * (random.random(DRAWS) < 0.5)
    power = random.choice([0.45, 1], DRAWS)

    @cache
    def causes(age):
        return 0.05 * (age / onset) ** shape, background * (age / onset) ** power

    def hazard(age):
        wear, others = causes(age)
        return (shape * wear + power * others) / age

    return lambda age: sum(causes(age)), hazard


@pytest.mark.parametrize("rows", RECORDS.values(), ids=RECORDS)
def test_the_share_expected_to_fail_is_that_of_the_stated_model(rows, prior):
    cumulative_hazard, hazard = prior
    weights = np.ones(DRAWS)
    for time, failed, count, upper, entry in rows:
        likelihood = np.exp(cumulative_hazard(entry) - cumulative_hazard(time))
        if failed and np.isnan(upper):
            likelihood *= hazard(time)
        elif failed:
            likelihood *= 1 - np.exp(cumulative_hazard(time) - cumulative_hazard(upper))
        weights *= likelihood**count
    ages = np.array([100.0, 130, 180])
    expected = [np.average(-np.expm1(-cumulative_hazard(age)), weights=weights) for age in ages]

    times, failed, counts, upper, entry = np.array(rows, float).T
    life = explore(Lives(times, failed > 0, counts, upper, entry)).mean_life
    assert 1 - life.reliability(ages) == pytest.approx(expected, rel=0.05)
