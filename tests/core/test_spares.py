import numpy as np
import pytest
from scipy import stats

import pmxl
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.spares import demand, steady_demand
from pmxl.functions import CellError, call
from tests import exact
from tests.core.lives import TwoMakes


def weibull(*parameters):
    return Weibull(*np.array(parameters, dtype=float)[:, None])


def played_out(first, first_fails, draw, tp, time):
    """Parts used and failures in each run (a row) of a fleet, from each position's first replacement."""
    used, failures, clock, fails = 0, 0, first, first_fails
    while (within := clock <= time).any():
        used, failures = used + within.sum(axis=1), failures + (within & fails).sum(axis=1)
        life = draw(clock.shape)
        clock, fails = clock + np.minimum(life, tp), life < tp
    return used, failures


def assert_alike(found, used, failures):
    cumulative = np.append(np.zeros(found.least), np.cumsum(found.chances))
    assert stats.ecdf(used).cdf.evaluate(np.arange(cumulative.size)) == pytest.approx(cumulative, abs=0.015)
    assert found.expected == pytest.approx(used.mean(), abs=4 * used.std() / used.size**0.5 + 1e-3)
    assert found.failures == pytest.approx(failures.mean(), abs=4 * failures.std() / used.size**0.5 + 1e-3)


@pytest.mark.parametrize("tp", [np.inf, 1e9])
@pytest.mark.parametrize("installed", [1, 7, 300, 5000])
def test_random_failures_need_the_poisson_stock(installed, tp):
    times, levels = np.array([[0.5], [30], [100], [900]]), [0.5, 0.9, 0.95, 0.999]
    expected, stock = pmxl.pm_spares(installed, times, tp, 1, 100, 0, levels)
    np.testing.assert_allclose(expected, np.broadcast_to(installed * times / 100, (4, 4)), rtol=1e-12)
    assert stock.tolist() == stats.poisson.ppf(levels, installed * times / 100).tolist()


def test_parts_that_never_fail_are_used_by_the_calendar():
    found = steady_demand(weibull(2, 10, 100), 40, 30, 100)
    assert found.chances[60 - found.least :][:31] == pytest.approx(
        stats.binom.pmf(range(31), 30, 0.5), abs=1e-9
    )
    assert pmxl.pm_spares(30, 80, 40, 2, 10, 100, 0.999) == (60, 60)


CASES = [(2.5, 0, 40, 25), (2.5, 0, 40, 130), (6, 0, np.inf, 150), (0.6, 0, np.inf, 200), (1.5, 30, 70, 140)]


@pytest.mark.parametrize(("shape", "location", "tp", "time"), CASES)
def test_a_fleet_of_mixed_ages_agrees_with_a_simulation(shape, location, tp, time):
    random = np.random.default_rng(0)

    def draw(size):
        return location + 100 * random.weibull(shape, size)

    # A random moment falls in a cycle in proportion to its length, and anywhere within it.
    lives = draw(1_000_000)
    met = random.choice(lives, (15_000, 12), p=np.minimum(lives, tp) / np.minimum(lives, tp).sum())
    first = np.minimum(met, tp) * random.random(met.shape)
    assert_alike(
        steady_demand(weibull(shape, 100, location), tp, 12, time),
        *played_out(first, met < tp, draw, tp, time),
    )


@pytest.mark.parametrize(("shape", "location", "tp", "time"), CASES)
def test_parts_of_known_ages_agree_with_a_simulation(shape, location, tp, time):
    random, ages = np.random.default_rng(1), np.array([0, 0, 3, 15, 30, 39.9, 40, 69, 95, 180.0])
    so_far = (np.maximum(ages - location, 0) / 100) ** shape
    life = location + 100 * (so_far + random.exponential(size=(15_000, ages.size))) ** (1 / shape)
    first = np.maximum(np.minimum(life, tp) - ages, 0)
    played = played_out(first, life < tp, lambda size: location + 100 * random.weibull(shape, size), tp, time)
    assert_alike(demand(weibull(shape, 100, location), tp, ages, time), *played)


def test_any_life_serves():
    random = np.random.default_rng(2)

    def draw(size):
        return np.where(random.random(size) < 0.3, random.gamma(30, 1, size), random.gamma(60, 2, size))

    first = draw((15_000, 5))
    assert_alike(
        demand(TwoMakes(0.3), 100, np.zeros(5), 180),
        *played_out(np.minimum(first, 100), first < 100, draw, 100, 180),
    )


def test_no_time_needs_only_what_is_overdue():
    assert demand(weibull(2, 100, 0), 50, np.array([10.0, 50, 70]), 0).stock(0.99) == 2
    assert demand(weibull(2, 100, 0), 50, np.array([]), 30).stock(0.99) == 0
    assert pmxl.pm_spares(10, 0, 50, 2, 100) == pmxl.pm_spares(0, 10, 50, 2, 100) == (0, 0)


def test_a_lead_time_in_the_wrong_unit_is_refused_in_its_own_row():
    good, bad = call("PM_SPARES", [10, [[30], [1e6]], 50, 2, 100])
    assert (good, bad) == (list(pmxl.pm_spares(10, 30, 50, 2, 100)), [CellError.NUM] * 2)
    assert "same unit" in pmxl.pm_why("PM_SPARES", 10, 1e6, 50, 2, 100)


@pytest.mark.parametrize("shape", [0.1, 1, 2.5, 200])
@pytest.mark.parametrize("location", [0, 20])
def test_risk_keeps_its_digits(shape, location):
    life = exact.Life(shape, 100, location)
    for age in (0, 15, 21, 119, 135, 1e4):
        for period in (0, 1e-12, 1e-5, 0.01, 10, 1e5):
            rise = life.H(exact.mpf(age) + period) - life.H(age)
            expected = float(-exact.mp.expm1(-min(rise, 1000)))
            assert pmxl.pm_risk(age, period, shape, 100, location) == pytest.approx(
                expected, rel=1e-9, abs=1e-300
            )
