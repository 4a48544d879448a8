import math

import numpy as np
import pytest
from scipy import optimize

from pmxl.core.costs import Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.policies import age, block
from tests.core.renewal.references import by_power_series, life_like


def costs_like(elements, pm, cm=1.0):
    return Costs(np.full(np.shape(elements), float(pm)), np.full(np.shape(elements), float(cm)))


def rates(tp, ratio, shape, location=0.0):
    tp = np.array(tp, dtype=float)
    return block.cost_rate(tp, costs_like(tp, ratio), life_like(tp, shape, 1, location))


def best(ratio, shape, location=0.0, scale=1.0):
    return block.optimal_interval(costs_like([0], ratio), life_like([0], shape, scale, location))[0]


def random_shape(seed):
    """In turn with no wear, with gentle wear and with steep wear."""
    random = np.random.default_rng(seed)
    shapes = random.uniform(0.5, 1), 1 + 10 ** random.uniform(-2, 0), 10 ** random.uniform(0.3, 1.5)
    return shapes[seed % 3]


@pytest.mark.parametrize("seed", range(120))
def test_no_interval_in_a_dense_scan_is_cheaper(seed):
    # Tabulating a shape's renewals takes most of the time, so two cases share each shape.
    shape, random = random_shape(seed // 2), np.random.default_rng([seed, 1])
    location = random.choice([0, 10 ** random.uniform(-2, 1)])
    mean = location + math.gamma(1 + 1 / shape)
    scan = np.concatenate([location + np.geomspace(1e-9, 3, 1500), np.linspace(0, 12 * mean, 3000)[1:]])
    failure_rates = rates(scan, 0, shape, location)
    # Half of the ratios lie close to the one at which planned replacement stops paying.
    break_even = (scan / mean - failure_rates * scan).max()
    close = seed % 2 and break_even > 0
    ratio = break_even * random.uniform(0.9, 1.02) if close else 10 ** random.uniform(-4, 0.1)

    tp = best(ratio, shape, location)
    rate, never = rates([tp, np.inf], ratio, shape, location)
    assert rate <= (ratio / scan + failure_rates).min() * (1 + 2e-9)
    assert np.isinf(tp) or rate < never * (1 - 1e-9)


@pytest.mark.parametrize(("ratio", "shape", "location"), [(0.1, 2.5, 0), (0.15, 1.3, 0), (0.25, 1.5, 0.2)])
def test_matches_the_minimum_of_the_power_series(ratio, shape, location):
    def slope(t):
        before, here, after = by_power_series([t - 1e-5, t, t + 1e-5], shape, location, 45)
        return t * (after - before) / 2e-5 - here - ratio

    assert best(ratio, shape, location) == pytest.approx(optimize.brentq(slope, 0.3, 1.6), rel=1e-7)


def test_takes_the_deepest_of_several_dips():
    scan = np.linspace(0.1, 4, 4000)
    curve = rates(scan, 0.5, 20)
    assert ((curve[1:-1] < curve[:-2]) & (curve[1:-1] < curve[2:])).sum() >= 3
    assert best(0.5, 20) == pytest.approx(scan[curve.argmin()], abs=1e-3)


@pytest.mark.parametrize("shape", [0.05, 0.5, 1, 1.0001])
def test_the_location_itself_can_be_best(shape):
    location = 3 * math.gamma(1 + 1 / shape)
    assert best(0.1, shape, location) == location
    assert best(0.8, shape, location) == np.inf


@pytest.mark.parametrize(("ratio", "shape"), [(1e-9, 0.1), (1e-9, 1), (1, 50), (7, 3), (0.39, 2)])
def test_runs_to_failure_where_nothing_pays(ratio, shape):
    assert best(ratio, shape) == np.inf


@pytest.mark.parametrize("ratio", [1e-15, 1e-12, 1e-9])
def test_an_error_in_the_renewal_function_is_not_a_saving(ratio):
    assert best(ratio, 1 + 1e-12) == np.inf


@pytest.mark.parametrize("shape", [2, 40, 200, 1e6])
def test_meets_the_age_optimum_when_failures_are_rare(shape):
    by_age = age.optimal_interval(costs_like([0], 1e-9), life_like([0], shape))[0]
    assert best(1e-9, shape) == pytest.approx(by_age, rel=1e-8)


def test_rounding_does_not_carry_the_optimum_past_a_sudden_wear_out():
    assert best(0.1, 1e4, location=1e9, scale=1e-5) - 1e9 < 1e-5


def test_never_replacing_costs_a_failure_per_mean_life():
    assert rates([np.inf], 0.1, 0.1)[0] == pytest.approx(1 / math.factorial(10))


def test_each_element_gets_its_own_optimum():
    shape, scale = np.array([2.5, 0.7, 2.5, 2.5, 4]), np.array([1, 1, 1e200, 1, 1e-200])
    ratio, location = np.array([0.1, 0.1, 0.1, 2, 0.3]), np.array([0, 5, 0, 0, 1e-200])
    together = block.optimal_interval(Costs(ratio, np.ones(5)), Weibull(shape, scale, location))
    alone = [best(0.1, 2.5), 5, best(0.1, 2.5) * 1e200, np.inf, best(0.3, 4, 1) * 1e-200]
    assert together.tolist() == pytest.approx(alone, rel=1e-12, abs=0)
