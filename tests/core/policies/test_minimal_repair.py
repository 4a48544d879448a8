import numpy as np
import pytest

import pmxl
from tests import exact
from tests.core.ranges import assert_close, random_ages, random_costs, random_lives

RNG = np.random.default_rng(9)
LIFE, COSTS = random_lives(RNG, 300), random_costs(RNG, 300)
CASES = [(pm, cm, exact.Life(*life)) for pm, cm, *life in zip(*COSTS, *LIFE, strict=True)]


def exact_optimum(pm, cm, life):
    if life.shape > 1:
        return exact.age_reaching(
            exact.mpf(pm) / cm, lambda t: t * life.h(t) - life.H(t), life, farthest=1e12
        )
    at_location = life.shape == 1 and pm * life.scale < cm * life.location
    return life.location if at_location else np.inf


def test_cost_rate():
    tp = random_ages(np.random.default_rng(10), *LIFE)
    expected = [(pm + cm * life.H(t)) / t for t, (pm, cm, life) in zip(tp, CASES, strict=True)]
    assert_close(pmxl.pm_cost_rate(tp, *COSTS, *LIFE, "minimal repair"), expected)


def test_optimum():
    assert_close(pmxl.pm_opt_tp(*COSTS, *LIFE, "minimal repair"), [exact_optimum(*case) for case in CASES])


def test_never_replacing_costs_the_limit_of_the_repair_rate():
    assert list(pmxl.pm_cost_rate(np.inf, 1, 5, [0.5, 1, 2], 10, 3, "minimal repair")) == [0, 0.5, np.inf]


def test_saving_is_against_replacing_at_failure():
    # Shape 2, scale 1: (1 + 4·0.25) / 0.5 = 4, against 4 / Γ(1.5).
    assert pmxl.pm_saving(0.5, 1, 4, 2, 1, 0, "minimal repair") == pytest.approx(1 - np.sqrt(np.pi) / 2)
