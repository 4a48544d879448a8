from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import CensoredData, chi2, logrank, norm

import pmxl
from pmxl.core.fit_quality.log_rank import drift
from pmxl.functions.life_data import read_lives


def lives_of(times, failed):
    return read_lives(times, failed * 1)


@pytest.mark.parametrize("seed", range(5))
def test_two_groups_with_ties_and_counts_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    new, counts = random.random(40) < 0.4, random.integers(1, 4, 40)
    times, failed = np.ceil(10 * random.weibull(2, 40) * np.where(new, 1.3, 1)), random.random(40) < 0.7
    groups = (
        CensoredData.right_censored(times[rows].repeat(counts[rows]), ~failed[rows].repeat(counts[rows]))
        for rows in (new, ~new)
    )
    expected = logrank(*groups)
    found = pmxl.pm_compare(np.where(new, "new", "old"), times, failed, counts)
    assert found == pytest.approx((expected.statistic**2, expected.pvalue), rel=1e-9)


def test_four_groups_with_late_entry_agree_with_a_table_for_each_age():
    random = np.random.default_rng(1)
    groups, failed = random.integers(0, 4, 90), random.random(90) < 0.8
    times = np.ceil(20 * random.weibull(2, 90) * (1 + groups / 5))
    entry = np.floor(times * random.random(90) ** 2)
    excess, covariance = np.zeros(4), np.zeros((4, 4))
    for age in np.unique(times[failed]):
        parts = np.bincount(groups[(entry < age) & (age <= times)], minlength=4)
        failures = np.bincount(groups[failed & (times == age)], minlength=4)
        n, d = parts.sum(), failures.sum()
        excess += failures - d * parts / n
        covariance += d * (n - d) / max(n - 1, 1) * (np.diag(parts / n) - np.outer(parts, parts) / n**2)
    statistic = excess[1:] @ np.linalg.solve(covariance[1:, 1:], excess[1:])
    found = pmxl.pm_compare(groups, times, failed, entry=entry)
    assert found == pytest.approx((statistic, chi2.sf(statistic, 3)), rel=1e-9)


def test_a_group_that_was_never_at_risk_adds_no_degree_of_freedom():
    groups, times = ["a", "b", "a", "b", "a", "b"], [3, 4, 5, 8, 6, 9]
    assert pmxl.pm_compare([*groups, "c"], [*times, 1], [1] * 6 + [0]) == pytest.approx(
        pmxl.pm_compare(groups, times)
    )


@pytest.mark.parametrize(
    ("groups", "entry", "cause"),
    [("aaaa", None, "groups has 1"), ("aabb", [0, 0, 5, 5], "cannot be compared")],
)
def test_nothing_to_compare(groups, entry, cause):
    with pytest.raises(pmxl.InputError, match=cause):
        pmxl.pm_compare(list(groups), [1, 2, 7, 8], entry=entry)


def test_two_periods_give_the_log_rank_test():
    random = np.random.default_rng(3)
    late = np.arange(80) >= 35
    times, failed = random.weibull(2, 80) * np.where(late, 0.8, 1), random.random(80) < 0.7
    groups = (CensoredData.right_censored(times[group], ~failed[group]) for group in (late, ~late))
    found = drift(lives_of(times, failed), late * 1.0, np.zeros(80, int))
    assert found.p_value == pytest.approx(logrank(*groups).pvalue, rel=1e-9)


def test_a_part_is_compared_only_from_its_entry_age():
    random = np.random.default_rng(5)
    late = np.arange(60) >= 30
    times, failed = random.weibull(2, 60), random.random(60) < 0.7
    entry = times * random.random(60) * ~late
    shares = np.array([late[(entry < age) & (age <= times)].mean() for age in times[failed]])
    z = (late[failed] - shares).sum() / np.sqrt((shares * (1 - shares)).sum())
    found = drift(replace(lives_of(times, failed), entry=entry), late * 1.0, np.zeros(60, int))
    assert found.p_value == pytest.approx(2 * norm.sf(abs(z)), rel=1e-9)
