"""Modes and groups, from so many lives that the answers must be those of the true curves."""

import numpy as np
import pytest
from scipy import integrate, stats

import pmxl
from pmxl.core.fit_quality.groups import same_weibull
from pmxl.functions.life_data import read_lives

WEAR, LEAK = stats.weibull_min(4, scale=1000), stats.lognorm(1.6, scale=3000)
AGES = np.linspace(0, 8000, 16001)


def best(reliability, extra_price=0):
    """The lowest cost rate at costs 1 and 10, and its interval, by quadrature."""
    service = integrate.cumulative_trapezoid(reliability, AGES)
    rates = (1 + extra_price + 9 * (1 - reliability[1:])) / service
    return rates.min(), AGES[1:][rates.argmin()]


@pytest.fixture(scope="module")
def by_mode():
    ages = np.array([life.rvs(3000, random_state=seed) for seed, life in enumerate((WEAR, LEAK))])
    return ages.min(axis=0), np.array(["wear", "leak"])[ages.argmin(axis=0)]


def test_competing_modes_give_the_best_interval_of_their_product(by_mode):
    rate, interval = best(WEAR.sf(AGES) * LEAK.sf(AGES))
    found = pmxl.pm_recommend(1, 10, by_mode[0], modes=by_mode[1])
    assert found.cost_rate == pytest.approx(rate, rel=0.04)
    assert found.low < interval < found.high < 1.3 * found.low


def test_a_cure_saves_what_the_other_mode_alone_would(by_mode):
    (before, _), (after, interval) = best(WEAR.sf(AGES) * LEAK.sf(AGES)), best(WEAR.sf(AGES))
    leak = next(row for row in pmxl.pm_mode_savings(1, 10, *by_mode) if row.mode == "leak")
    assert leak.failures == (by_mode[1] == "leak").sum()
    assert leak.saving == pytest.approx(1 - after / before, abs=0.015)
    assert leak.interval == pytest.approx(interval, rel=0.02)


def test_neither_the_names_of_modes_nor_the_order_of_rows_matter(by_mode):
    times, modes = (column[:60] for column in by_mode)
    renamed = np.where(modes == "wear", "A", "Z")
    assert pmxl.pm_recommend(1, 10, times[::-1], modes=renamed[::-1]) == pytest.approx(
        pmxl.pm_recommend(1, 10, times, modes=modes)
    )


def test_at_the_extra_price_the_better_make_costs_as_much_as_the_other():
    better = stats.gamma(12, scale=130)
    times = np.concatenate([life.rvs(3000, random_state=4) for life in (WEAR, better)])
    first, second = pmxl.pm_group_costs(1, 10, ["old"] * 3000 + ["new"] * 3000, times)
    assert (first.group, second.extra_price) == ("new", 0)
    assert first.chance_cheapest > 0.999
    assert first.cost_rate == pytest.approx(best(better.sf(AGES))[0], rel=0.04)
    assert best(better.sf(AGES), first.extra_price)[0] == pytest.approx(best(WEAR.sf(AGES))[0], rel=0.04)


def test_the_same_lives_have_the_same_chance_of_being_cheapest():
    times = [*WEAR.rvs(15, random_state=1)] * 3
    rows = pmxl.pm_group_costs(1, 10, np.repeat([1, 2, 3], 15), times)
    assert [row.chance_cheapest for row in rows] == pytest.approx([1 / 3] * 3)


@pytest.mark.filterwarnings("ignore:divide by zero")  # in scipy's search
def test_the_likelihood_ratio_between_groups_is_scipys():
    def highest(starts):
        shape, _, scale = stats.weibull_min.fit(
            stats.CensoredData.interval_censored(starts, starts + 200), floc=0
        )
        return np.log(
            np.diff(stats.weibull_min.cdf([starts, starts + 200], shape, scale=scale), axis=0)
        ).sum()

    starts = WEAR.rvs(80, random_state=2) * np.repeat([1, 1.2], 40) // 200 * 200
    statistic = 2 * (highest(starts[:40]) + highest(starts[40:]) - highest(starts))
    found = same_weibull(read_lives(starts, None, None, starts + 200, None), np.repeat([0, 1], 40))
    assert found == pytest.approx((statistic, stats.chi2.sf(statistic, 2)), rel=1e-6)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: pmxl.pm_mode_savings(1, 10, [4, 5, 6], ["leak", "leak", "S"]), "at least two ways"),
        (lambda: pmxl.pm_group_costs(1, 10, ["a", "a", "a"], [4, 5, 6]), "needs 2 to"),
        (lambda: pmxl.pm_group_costs(1, 10, ["a", None, "b"], [4, 5, 6]), "each life needs a name"),
        (lambda: pmxl.pm_group_costs(0, 10, ["a", "a", "b"], [4, 5, 6]), "cost_pm"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(pmxl.InputError, match=cause):
        call()
