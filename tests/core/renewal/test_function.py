import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import integrate, special

from pmxl.core.arrays import ElementError
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.renewal import renewals, sums
from tests.core.renewal.references import by_laplace_inversion, by_power_series, life_like

RTOL = 1e-7  # ten times tighter than what is promised


def m(times, shape, location=0.0, scale=1.0):
    times = np.array(times, dtype=float)
    return renewals(times, life_like(times, shape, scale, location))


def mean_life(shape, location):
    return location + math.gamma(1 + 1 / shape)


@pytest.mark.parametrize(
    ("shape", "end", "terms"),
    [(0.3, 2700, 130), (0.5, 600, 300), (0.75, 60, 200), (1.3, 15, 200), (3, 3.5, 200), (8, 1.7, 250)],
)
def test_matches_the_power_series_from_the_smallest_times(shape, end, terms):
    times = np.append(np.geomspace(1e-14 ** (1 / shape), end, 25), np.linspace(end / 9, end, 9))
    assert_allclose(m(times, shape), by_power_series(times, shape, 0, terms), rtol=RTOL)


@pytest.mark.parametrize(
    ("shape", "location", "end"),
    [(0.5, 0.01, 0.3), (0.5, 5, 60), (0.3, 2, 30), (0.8, 0.7, 12), (1.5, 0.4, 5)],
)
def test_matches_the_power_series_with_a_location_and_at_its_multiples(shape, location, end):
    kinks = [location * n * (1 + past) for n in (1, 2, 3) for past in (1e-6, 1e-3, 0.1)]
    times = np.append(kinks, np.linspace(2 * location, end, 6))
    expected = by_power_series(times, shape, location, 150)
    assert_allclose(m(times, shape, location), expected, rtol=RTOL)


@pytest.mark.parametrize(("shape", "location"), [(1.4, 0.5), (2.5, 0), (5, 3), (11, 0.2), (20, 0), (20, 1)])
def test_matches_laplace_inversion_out_to_fifty_mean_lives(shape, location):
    times = np.linspace(5, 50, 131) * mean_life(shape, location)
    assert_allclose(m(times, shape, location), by_laplace_inversion(times, shape, location), rtol=RTOL)


@pytest.mark.parametrize("shape", [8, 20, 200])
def test_matches_laplace_inversion_on_the_first_steps(shape):
    times = np.linspace(1, 4.2, 321)
    assert_allclose(m(times, shape), by_laplace_inversion(times, shape, 0), rtol=RTOL)


@pytest.mark.parametrize("location", [1e-9, 0.01, 1, 40, 1e6])
def test_delayed_exponential_lives_give_a_sum_of_gamma_distributions(location):
    n = np.arange(1, 600)[:, None]
    times = np.append(np.linspace(1, 299, 150) * (1 + location), 50 * location + np.arange(30, 70))
    expected = special.gammainc(n, np.maximum(times - n * location, 0)).sum(axis=0)
    assert_allclose(m(times, 1, location), expected, rtol=RTOL)


@pytest.mark.parametrize(("shape", "location", "t"), [(0.5, 0.2, 110), (0.6, 0, 3), (1.7, 0.05, 2.2)])
def test_satisfies_the_renewal_equation(shape, location, t):
    def after_first_failure(hazard):
        return (1 + m([t - location - hazard ** (1 / shape)], shape, location)[0]) * math.exp(-hazard)

    kinks = [(t - n * location) ** shape for n in (2, 3)] if location else None
    expected, _ = integrate.quad(after_first_failure, 0, (t - location) ** shape, points=kinks, epsrel=1e-8)
    assert m([t], shape, location)[0] == pytest.approx(expected, rel=RTOL)


@pytest.mark.parametrize(("shape", "location"), [(0.5, 0), (2, 0.5), (20, 0)])
def test_goes_on_along_the_asymptote(shape, location):
    lives = np.array([299, 301, 1e4, 1e12])
    variance = math.gamma(1 + 2 / shape) - math.gamma(1 + 1 / shape) ** 2
    expected = lives + (variance / mean_life(shape, location) ** 2 - 1) / 2
    assert_allclose(m(lives * mean_life(shape, location), shape, location), expected, rtol=RTOL)


def test_refuses_only_the_times_at_which_the_steps_have_not_smoothed_out():
    times = np.array([50, 299, 400, 1e7]) * mean_life(20, 10)
    with pytest.raises(ElementError, match="more than 300 mean lives") as refusal:
        m(times, 20, 10)
    assert refusal.value.refused.tolist() == [False, False, True, False]


@pytest.mark.parametrize("shape", [0.1, 500])
def test_an_extreme_shape_is_refused_once_a_second_failure_is_possible(shape):
    with pytest.raises(ElementError, match=r"shape from 0\.3 to 200") as refusal:
        m([6, 13], shape, location=5)
    assert refusal.value.refused.tolist() == [False, True]
    assert m([6], shape, location=5)[0] == pytest.approx(1 - math.exp(-1))


def test_edges():
    assert m([0, 2, 3, np.inf], 2, location=3).tolist() == [0, 0, 0, np.inf]
    assert m([0, 5, 1e300], 1, scale=2).tolist() == [0, 2.5, 5e299]
    assert m([1e-10], 20)[0] == pytest.approx(1e-200, rel=1e-12, abs=0)
    assert m([], 2).size == 0


@pytest.mark.parametrize("unit", [1e-200, 3600, 1e200])
def test_the_unit_of_time_does_not_matter(unit):
    times = np.array([0.4, 1, 7])
    assert_allclose(m(times * unit, 0.7, 0.3 * unit, unit), m(times, 0.7, 0.3), rtol=1e-12)


def test_an_element_does_not_depend_on_its_neighbours():
    random = np.random.default_rng(1)
    t, shape = random.uniform(0, 9, 30), random.choice([0.6, 1, 2, 9], 30)
    life = Weibull(shape, random.uniform(1, 2, 30), random.choice([0, 0.3, 2], 30))
    assert renewals(t, life).tolist() == [renewals(t[[i]], life[[i]])[0] for i in range(30)]


def test_a_curve_takes_no_more_convolutions_than_its_last_point():
    def convolutions(times):
        sums._sum_of_lives.cache_clear()
        m(times, 2.2)
        return sums._sum_of_lives.cache_info().misses

    assert convolutions(np.linspace(0, 10, 200)) == convolutions([10]) > 10
