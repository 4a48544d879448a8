"""The policies on lives other than the Weibull, whose cost curves may have several dips or none that pays."""

import itertools

import numpy as np
import pytest
from scipy import optimize, special

import pmxl
from pmxl.core.costs import Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.life import Life
from pmxl.core.policies import age, block, failure_finding, minimal_repair, unused_resource
from pmxl.core.renewal import renewals
from pmxl.functions import CellError, call
from tests import exact
from tests.core.lives import TwoMakes, age_cost_rate, in_scipy, integral, lowest

LIVES = [
    ("gamma", 1.3),
    ("gamma", 9),
    ("lognormal", 0.1),
    ("lognormal", 0.8),
    ("loglogistic", 1.6),
    ("loglogistic", 12),
]


def costs(pm, cm):
    return Costs(np.array([pm], dtype=float), np.array([cm], dtype=float))


class Disguised(Life):
    """A Weibull that takes none of the Weibull's own paths."""

    def __init__(self, life):
        self.life = life

    def __getitem__(self, index):
        return Disguised(self.life[index])

    def cumulative_hazard(self, t):
        return self.life.cumulative_hazard(t)

    def hazard(self, t):
        return self.life.hazard(t)

    def mean_up_to(self, t):
        return self.life.mean_up_to(t)

    def quantile(self, fraction):
        return self.life.quantile(fraction)


@pytest.mark.parametrize(("policy", "tolerance"), [(age, 1e-9), (minimal_repair, 1e-9), (block, 1e-5)])
def test_the_general_search_finds_what_the_weibull_s_equations_find(policy, tolerance):
    cases = itertools.product([0.5, 1, 1.4, 3, 40], [0, 700], [0.5, 1.2, 3, 30, 1e6])
    shape, location, cost_cm = np.array(list(cases)).T
    life, prices = Weibull(shape, np.full(shape.size, 1e3), location), Costs(np.ones(shape.size), cost_cm)
    found = policy.optimal_interval(prices, Disguised(life))
    np.testing.assert_allclose(found, policy.optimal_interval(prices, life), rtol=tolerance)


@pytest.mark.parametrize(("name", "shape"), LIVES)
@pytest.mark.parametrize("location", [0, 40])
@pytest.mark.filterwarnings("ignore:divide by zero::scipy")
def test_no_age_is_cheaper_than_the_optimum(name, shape, location):
    life = in_scipy(name, shape, 100, location)
    ages = np.append(location + np.geomspace(1e-12, 1e7, 150_000), np.inf)
    served = (
        location + np.append(0, np.cumsum(np.diff(ages[:-1]) * life.sf((ages[1:-1] + ages[:-2]) / 2))) + 1e-12
    )
    served, failed = np.append(served, life.mean()), life.cdf(ages)
    for cost_cm in (1.5, 4, 12, 300, 1e7):
        best, rates = (
            pmxl.pm_opt_tp(1, cost_cm, shape, 100, location, distribution=name),
            (1 + (cost_cm - 1) * failed) / served,
        )
        rate = pmxl.pm_cost_rate(best, 1, cost_cm, shape, 100, location, distribution=name)
        assert rate == pytest.approx(rates.min(), rel=2e-6)
        if location + 1e-3 < best < np.inf:
            assert (cost_cm - 1) * life.pdf(best) / life.sf(best) == pytest.approx(
                age_cost_rate(best, 1, cost_cm, life), rel=1e-9
            )


def test_a_dip_that_does_not_beat_running_to_failure():
    life = in_scipy("lognormal", 0.8, 100)
    rates = [age_cost_rate(tp, 1, 5, life) for tp in (40, 62, 150)]
    assert rates[0] > rates[1] < rates[2] and rates[1] > 5 / life.mean()
    assert call("PM_OPT_TP", [1, 5, 0.8, 100, None, None, "lognormal"]) == "run to failure"
    assert "falls again" in pmxl.pm_why("PM_OPT_TP", 1, 5, 0.8, 100, distribution="lognormal")


@pytest.mark.parametrize(("share", "dip"), [(0.05, (60, 120)), (0.6, (10, 30))])
def test_the_lower_of_two_dips(share, dip):
    life, prices = TwoMakes(share), costs(1, 10)
    best = age.optimal_interval(prices, life)
    assert dip[0] < best[0] < dip[1]
    assert best[0] == pytest.approx(lowest(lambda tp: age.cost_rate(tp, prices, life), 1, 300), rel=1e-6)
    ends = np.concatenate(age.window(prices, life, np.array([0.05])))
    assert dip[0] < ends[0] < best[0] < ends[1] < dip[1]
    np.testing.assert_allclose(age.cost_rate(ends, prices, life) / age.cost_rate(best, prices, life), 1.05)


def test_the_other_policies_take_a_life_that_gives_only_four_methods():
    life, part, downtime = TwoMakes(0.05), np.array([1.0]), np.array([3.0])
    best = lowest(lambda tp: unused_resource.cost(tp, part, downtime, life), 1, 300)
    assert unused_resource.optimal_interval(part, downtime, life) == pytest.approx(best, rel=1e-6)
    tp = failure_finding.longest_interval(np.array([0.9]), life)
    assert life.mean_up_to(tp) / tp == pytest.approx(0.9)
    best = lowest(lambda tp: block.cost_rate(tp, costs(1, 10), life), 10, 200, points=40)
    assert block.optimal_interval(costs(1, 10), life) == pytest.approx(best, rel=1e-6)


@pytest.mark.parametrize(("shape", "ratio"), [(1.5, 0.2), (3, 2), (2, 9), (40, 1e-6)])
def test_minimal_repair_of_a_gamma_life(shape, ratio):
    life = exact.Other("gamma", shape, 10)
    best = pmxl.pm_opt_tp(ratio, 1, shape, 10, 0, "minimal repair", "gamma")
    condition = [t * life.h(t) - life.H(t) - ratio for t in (best * (1 - 1e-9), best * (1 + 1e-9))]
    assert condition[0] < 0 < condition[1]


@pytest.mark.parametrize("name", ["lognormal", "loglogistic"])
def test_repairs_that_die_away_are_cheaper_than_any_replacement(name):
    assert pmxl.pm_opt_tp(1, 50, [0.3, 4], 100, 0, "minimal repair", name).tolist() == [np.inf] * 2


def gamma_renewals(t, shape, location):
    """A sum of gamma lives is a gamma life."""
    n = np.arange(1, 1500)
    return special.gammainc(n * shape, np.maximum(np.asarray(t)[..., None] - n * location, 0)).sum(axis=-1)


@pytest.mark.parametrize("shape", [0.3, 1, 2.5, 200])
@pytest.mark.parametrize("lead", [0, 0.37])
def test_block_cost_counts_renewals_to_a_millionth(shape, lead):
    tp = shape * (1 + lead) * np.array([0.01, 0.6, 1, 2.3, 11, 100])
    expected = (1e-9 + gamma_renewals(tp, shape, lead * shape)) / tp
    found = pmxl.pm_cost_rate(tp, 1e-9, 1, shape, 1, lead * shape, "block", "gamma")
    np.testing.assert_allclose(found, expected, rtol=1e-6)


@pytest.mark.parametrize(
    ("name", "shape"), [("lognormal", 0.5), ("lognormal", 2), ("loglogistic", 0.8), ("loglogistic", 3)]
)
def test_renewals_solve_the_renewal_equation(name, shape):
    outside, life = in_scipy(name, shape, 1), pmxl.core.distributions.DISTRIBUTIONS[name]
    nodes, weights = np.polynomial.legendre.leggauss(80)
    share = special.expit(3 * np.sinh(3 * nodes))  # gathers the points at both ends
    ages = np.append(4 * (1 - share), 4)
    *earlier, last = renewals(ages, life(np.full(81, shape), np.ones(81), np.zeros(81)))
    steps = 4 * share * (1 - share) * 9 * np.cosh(3 * nodes) * weights
    assert last == pytest.approx(outside.cdf(4) + (earlier * outside.pdf(4 * share)) @ steps, rel=1e-6)


@pytest.mark.parametrize(
    ("shape", "location", "ratio"),
    [(2, 0, 0.2), (2, 0, 0.26), (30, 0, 0.6), (0.7, 2, 0.3), (1.5, 3, 0.65), (8, 0, 1e-6)],
)
def test_the_block_optimum_of_a_gamma_life(shape, location, ratio):
    best = lowest(lambda tp: (ratio + gamma_renewals(tp, shape, location)) / tp, 0.05, 40 * shape, points=300)
    pays = (ratio + gamma_renewals(best, shape, location)) / best < 1 / (shape + location)
    found = pmxl.pm_opt_tp(ratio, 1, shape, 1, location, "block", "gamma")
    assert found == pytest.approx(best if pays else np.inf, rel=1e-5)


def test_what_cannot_be_calculated_says_why():
    with pytest.raises(pmxl.InputError, match="cannot be counted"):
        pmxl.pm_cost_rate(1e9, 1, 5, 0.5, 1, 0, "block", "lognormal")
    with pytest.raises(pmxl.InputError, match="mean life is infinite"):
        pmxl.pm_saving(50, 1, 5, 0.9, 100, distribution="loglogistic")
    with pytest.raises(pmxl.InputError, match=r'distribution is "normal", but must be "weibull" or'):
        pmxl.pm_opt_tp(1, 5, 2, 100, distribution="normal")
    plain, priced = call("PM_OPT_TP", [1, 9, 3, 100, 0, "block", None, [[0, 0.01]]])[0]
    assert (plain, priced) == (pmxl.pm_opt_tp(1, 9, 3, 100, 0, "block"), CellError.NUM)
    assert 'only the "age" policy' in pmxl.pm_why("PM_COST_RATE", 50, 1, 9, 3, 100, 0, "block", None, 0.01)


@pytest.mark.parametrize(
    ("name", "shape"), [*LIVES, ("weibull", 0.1), ("weibull", 0.7), ("weibull", 3), ("weibull", 200)]
)
@pytest.mark.parametrize("location", [0, 40])
def test_discounted_cost_rates(name, shape, location):
    life = in_scipy(name, shape, 100, location)
    for tp, discount in itertools.product([0.01, 41, 99, 700, np.inf], [1e-7, 0.01, 0.3]):
        with np.errstate(all="ignore"):
            expected = age_cost_rate(min(tp, location + 80 / discount), 1, 1e6, life, discount)
        found = pmxl.pm_cost_rate(tp, 1, 1e6, shape, 100, location, "age", name, discount)
        assert found == pytest.approx(expected, rel=1e-9, abs=1e-20), (tp, discount)


@pytest.mark.parametrize(
    ("name", "shape"), [("weibull", 2.5), ("gamma", 9), ("lognormal", 0.3), ("loglogistic", 5)]
)
def test_the_discounted_optimum_meets_its_condition(name, shape):
    """Fox's: h·∫ e^(−δt)·R dt − ∫ e^(−δt) dF = cost_pm / (cost_cm − cost_pm)."""
    life = in_scipy(name, shape, 100, 10)

    def condition(tp):
        served, failed = (
            integral(lambda t, f=f: np.exp(-0.004 * t) * f(t), life, tp) for f in (life.sf, life.pdf)
        )
        return life.pdf(tp) / life.sf(tp) * served - failed - 1 / 8

    plain, priced = pmxl.pm_opt_tp(1, 9, shape, 100, 10, "age", name, [0, 0.004])
    assert plain == pmxl.pm_opt_tp(1, 9, shape, 100, 10, "age", name) < priced
    assert priced == pytest.approx(optimize.brentq(condition, plain, 2 * plain), rel=1e-9)


def test_a_discount_can_make_the_location_best_or_nothing_pay():
    assert pmxl.pm_opt_tp(1, 20, 0.8, 100, 60, discount=0.01) == 60
    assert pmxl.pm_opt_tp(1, 1.5, 2, 100, discount=[0, 0.5]).tolist()[1] == np.inf


@pytest.mark.parametrize(
    ("name", "shape", "scale", "cost_pm", "cost_cm", "discount", "best", "rate"),
    [
        ("weibull", 3.465972186, 81.44323574, 3, 11, 0.04, 59.19755704322411, 0.035023140687158574),
        ("weibull", 2.5, 1000, 500, 5000, 0.001, 373.44074544446136, 2.0673520512226684),
        ("gamma", 5, 15, 1, 10, 0.02, 30.211083946909536, 0.03802527350984462),
        ("loglogistic", 4, 60, 1, 8, 0.05, 33.28857894661844, 0.02279878323625752),
    ],
)
def test_discounting_agrees_with_relife(name, shape, scale, cost_pm, cost_cm, discount, best, rate):
    """The figures are those of ReLife 3.0, whose optimum is good to about six digits."""
    case = (cost_pm, cost_cm, shape, scale, 0, "age", name, discount)
    assert pmxl.pm_opt_tp(*case) == pytest.approx(best, rel=1e-6)
    assert pmxl.pm_cost_rate(best, *case) == pytest.approx(rate, rel=1e-9)
