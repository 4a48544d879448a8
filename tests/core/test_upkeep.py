import numpy as np
import pytest
from scipy import integrate, stats

import pmxl
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.upkeep import Stops, Upkeep

SHAPE, SCALE, PM, CM = 2.5, 300.0, 100.0, 900.0
TRUTH = stats.weibull_min(SHAPE, scale=SCALE)
LIFE = Weibull(*np.array([[SHAPE], [SCALE], [0.0]]))
TP = pmxl.pm_opt_tp(PM, CM, SHAPE, SCALE)
AGES = np.array([0.0, 20, 70, 100, 111, 150, 400])


def upkeep(times=(), spacing=0.0):
    return Upkeep(LIFE, TP, PM, CM, Stops(np.array(times, float), spacing) if times else None)


def extra(age, delay):
    """The integral of the marginal cost above the lowest cost rate, from the part's day to that delay."""
    rate = pmxl.pm_cost_rate(TP, PM, CM, SHAPE, SCALE)
    area, _ = integrate.quad(
        lambda t: (CM - PM) * TRUTH.pdf(t) - rate * TRUTH.sf(t), max(age, TP), age + delay
    )
    return area / TRUTH.sf(age)


def test_waiting_costs_the_marginal_cost_above_the_best_rate_once_a_part_is_due():
    expected = [extra(age, 60) if age + 60 > TP else 0 for age in AGES]
    assert upkeep().cost_of_waiting(AGES, 60) == pytest.approx(expected, rel=1e-6)
    assert 0 in expected


@pytest.mark.parametrize("times", [[0, 45, 130, 140, 400], [30, 200, 500], [91, 182]])
def test_each_part_gets_the_cheapest_of_all_stops(times):
    found = upkeep(times, 1000).best_stop(AGES)
    costs = np.array([[extra(age, stop) if age + stop else np.inf for stop in times] for age in AGES])
    assert found.tolist() == [times[n] for n in costs.argmin(axis=1)]
    assert upkeep(times, 1000).extra_cost(AGES, found) == pytest.approx(costs.min(axis=1), abs=1e-6)


def test_stops_go_on_at_their_spacing():
    assert (
        upkeep([7], 7).best_stop(AGES).tolist() == upkeep(list(range(7, 200, 7)), 7).best_stop(AGES).tolist()
    )


@pytest.mark.parametrize(("first", "spacing", "time"), [(20, 91, 365), (0, 30, 90), (365, 365, 300)])
def test_demand_with_stops_agrees_with_a_simulation(first, spacing, time):
    policy, rng, runs = upkeep([first], spacing), np.random.default_rng(1), 20_000
    age, now = np.tile(AGES, runs), np.zeros(runs * AGES.size)
    used, failures = np.zeros((2, age.size))
    while (live := now <= time).any():
        fails = now + TRUTH.isf(TRUTH.sf(age) * rng.random(age.size)) - age
        stop = policy.best_stop(age, now)
        now, age = np.where(live, np.minimum(fails, stop), now), np.zeros_like(age)
        used += now <= time
        failures += (now <= time) & (fails < stop)
    totals, found = used.reshape(runs, -1).sum(axis=1), policy.demand(AGES, time)
    assert found.expected == pytest.approx(totals.mean(), rel=0.01)
    assert found.failures == pytest.approx(failures.sum() / runs, rel=0.03)
    assert found.stock(0.9) == np.quantile(totals, 0.9, method="inverted_cdf")
