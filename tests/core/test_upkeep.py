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
    run, age, now = np.arange(runs).repeat(AGES.size), np.tile(AGES, runs), np.zeros(runs * AGES.size)
    stop = np.tile(policy.best_stop(AGES), runs)
    totals, failures = np.zeros(runs), 0
    while run.size:
        hazard_at_failure = (age / SCALE) ** SHAPE + rng.exponential(size=run.size)
        fails = now + SCALE * hazard_at_failure ** (1 / SHAPE) - age
        in_time = np.minimum(fails, stop) <= time
        totals += np.bincount(run[in_time], minlength=runs)
        failures += (in_time & (fails < stop)).sum()
        run, now = run[in_time], np.minimum(fails, stop)[in_time]
        age = np.zeros_like(now)
        moments, which = np.unique(now, return_inverse=True)  # most parts are fitted at a few stops
        stop = policy.best_stop(np.zeros_like(moments), moments)[which]
    found = policy.demand(AGES, time)
    assert found.expected == pytest.approx(totals.mean(), rel=0.01)
    assert found.failures == pytest.approx(failures / runs, rel=0.03)
    assert found.stock(0.9) == np.quantile(totals, 0.9, method="inverted_cdf")
