import numpy as np
import pytest

import pmxl
from pmxl.core.distributions import DISTRIBUTIONS
from tests import exact
from tests.core.lives import in_scipy, integral

pytestmark = pytest.mark.parametrize("name", ["gamma", "lognormal", "loglogistic"])
SHAPES = [0.1, 0.5, 1.0, 1.0001, 2.5, 200.0]


def life_of(name, *parameters):
    return DISTRIBUTIONS[name](*(np.array([x], dtype=float) for x in parameters))


@pytest.mark.parametrize("shape", SHAPES)
def test_hazards_far_into_both_tails(name, shape):
    life, truth = life_of(name, shape, 50, 3), exact.Other(name, shape, 50, 3)
    for t in 3 + 50 * np.array([1e-9, 0.01, 0.9, 1, 1.1, 7, 180, 650, 1500, 1e6, 1e12]):
        age = np.array([t])
        assert life.cumulative_hazard(age) == pytest.approx(float(truth.H(t)), rel=1e-10, abs=1e-300)
        assert life.hazard(age) == pytest.approx(float(truth.h(t)), rel=1e-10, abs=1e-300)


@pytest.mark.parametrize("shape", SHAPES)
def test_mean_service_is_the_integral_of_reliability(name, shape):
    life, outside = life_of(name, shape, 50, 3), in_scipy(name, shape, 50, 3)
    ages = np.array([1, 3, 3.001, 20, 53, 60, 160, 9000, 1e7])
    survives = (
        (lambda t: np.exp(-np.logaddexp(0, shape * np.log(np.maximum(t - 3, 1e-300) / 50))))
        if name == "loglogistic"
        else outside.sf
    )
    np.testing.assert_allclose(
        life.mean_up_to(ages), [integral(survives, outside, t) for t in ages], rtol=1e-10
    )


@pytest.mark.parametrize("shape", [0.5, 1.0, 2.5, 12.0])
def test_quantiles_and_the_mean(name, shape):
    life, outside = life_of(name, shape, 50, 3), in_scipy(name, shape, 50, 3)
    fractions = np.array([0, 1e-9, 0.1, 0.5, 0.99])
    np.testing.assert_allclose(life.quantile(fractions), outside.ppf(fractions), rtol=1e-10)
    mean = np.inf if name == "loglogistic" and shape <= 1 else outside.mean()
    assert pmxl.pm_et("run to failure", shape, 50, 3, distribution=name) == pytest.approx(mean, rel=1e-10)


def test_life_under_maintenance(name):
    life = in_scipy(name, 1.7, 50, 3)
    assert pmxl.pm_rt(100, 30, 1.7, 50, 3, 0.01, name) == pytest.approx(
        (0.99 * life.sf(30)) ** 3 * life.sf(10)
    )
    mean = integral(life.sf, life, 30) / (1 - 0.99 * life.sf(30))
    assert pmxl.pm_et(30, 1.7, 50, 3, 0.01, name.upper()) == pytest.approx(mean, rel=1e-10)
