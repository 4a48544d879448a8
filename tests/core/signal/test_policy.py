import numpy as np
import pytest
from scipy import optimize

import pmxl
from tests.core.signal.walks import random_objects

METHODS = ["weibull", "empirical"]


def weibull_by_likelihood(x):
    shape = optimize.brentq(
        lambda k: np.average(np.log(x), weights=x**k) - 1 / k - np.log(x).mean(), 0.1, 200, xtol=1e-14
    )
    return shape, np.mean(x**shape) ** (1 / shape)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("seed", range(80))
def test_no_level_in_a_dense_scan_is_cheaper(seed, method):
    times, signals, new, readings = random_objects(seed)
    data = (times, signals, new, method, readings)
    furthest = signals[np.abs(signals - new).argmax()]
    shares = np.append(np.linspace(0, 2, 8001)[1:], np.geomspace(1e-6, 1, 1000))
    scan = np.concatenate([new + (furthest - new) * shares, signals, [np.inf]])
    costs = np.array([1e-5, 0.003, 0.05, 0.2, 0.5, 0.9, 1.5])

    best = pmxl.pm_opt_sp(costs, 1, 0, *data)
    # The cost rate is linear in the costs, so a scan with next to none of each serves them all.
    planned, failures = pmxl.pm_signal_cost_rate(scan, [[1], [1e-30]], [[1e-30], [1]], 0, *data)
    lowest = (np.outer(costs, planned) + failures).min(axis=1)
    assert (pmxl.pm_signal_cost_rate(best, costs, 1, 0, *data) <= lowest * (1 + 1e-9)).all()
    assert best[-1] == np.inf
    assert best[2] == pmxl.pm_opt_sp(0.05, 1, 0, *data)


def test_a_dip_between_kinks_solves_the_first_order_condition():
    times, signals = np.array([900, 1100, 1250, 1400, 1700]), np.array([3.6, 4.1, 3.9, 4.5, 4.3])
    shape, scale = weibull_by_likelihood(signals)
    # Before the first kink the time is proportional to the level, so s·f − F = cost_pm / (cost_cm − cost_pm).
    hazard = optimize.brentq(lambda h: shape * h * np.exp(-h) + np.expm1(-h) - 1 / 9, 0, 0.9, xtol=1e-15)
    distance = scale * hazard ** (1 / shape)
    assert distance < signals.min()
    assert pmxl.pm_opt_sp(1, 10, 0, times, 7 - signals, 7) == pytest.approx(7 - distance, rel=1e-9)


def test_a_level_just_past_a_plateau_survives_being_typed_back():
    readings = [(i, age, 3) for i in (1, 2, 3) for age in (10, 990)]
    data = ([1000] * 3, [5, 6, 8], 0, "weibull", readings)
    best = float(f"{pmxl.pm_opt_sp(1, 10, 0, *data):.15g}")
    assert 3 < best < 3 + 1e-9
    assert pmxl.pm_signal_cost_rate(best, 1, 10, 0, *data) < pmxl.pm_signal_cost_rate(3, 1, 10, 0, *data) / 90


def test_the_best_level_can_lie_past_the_highest_reading():
    assert 7 < pmxl.pm_opt_sp(9, 10, 0, [1000] * 3, [3, 5, 6], 0, "weibull", [1, 10, 7]) < 7 + 1e-9


def test_the_empirical_optimum_is_exactly_an_objects_signal():
    assert pmxl.pm_opt_sp(1, 100, 0, [10, 11, 12], [0.3, 0.2, 0.1], 100.1, "empirical") == 0.3
