import numpy as np
import pytest

import pmxl
from tests.core.ranges import assert_close, log_uniform, random_ages, random_lives
from tests.exact import Life, mp

RNG = np.random.default_rng(1)
LIFE = random_lives(RNG, 400)
AGES = random_ages(RNG, *LIFE)
EXACT = [Life(*parameters) for parameters in zip(*LIFE, strict=True)]


def test_reliability():
    assert_close(pmxl.weibull3_r(AGES, *LIFE), map(Life.R, EXACT, AGES))


def test_hazard():
    past = np.not_equal(AGES, LIFE[2])
    assert_close(pmxl.weibull3_hazard(AGES, *LIFE)[past], np.array(list(map(Life.h, EXACT, AGES)))[past])


def test_hazard_at_the_location_is_the_limit_from_above():
    assert list(pmxl.weibull3_hazard(5, [0.5, 1, 2], 10, 5)) == [np.inf, 0.1, 0]


def test_mean():
    assert_close(pmxl.weibull3_mttf(*LIFE), [life.mean for life in EXACT])


@pytest.mark.parametrize("shape", [0.02, 0.1, 1, 3.5, 200, 999, 1001, 1e6])
def test_standard_deviation(shape):
    a = 1 / mp.mpf(shape)
    assert_close([pmxl.weibull3_sd(shape, 7, 3)], [7 * mp.sqrt(mp.gamma(1 + 2 * a) - mp.gamma(1 + a) ** 2)])


def test_life_by_which_a_fraction_has_failed():
    fractions = log_uniform(np.random.default_rng(2), 1e-15, 1, 400)
    fractions[::2] = 1 - fractions[::2]
    exact = [life.age_at(-mp.log(1 - mp.mpf(f))) for life, f in zip(EXACT, fractions, strict=True)]
    assert_close(pmxl.weibull3_life(fractions, *LIFE), exact)
