import math

import numpy as np
import pytest
from scipy import optimize, stats

import pmxl
from pmxl.functions import CellError, answer, call
from tests.core.lives import FAMILIES, in_scipy


@pytest.mark.parametrize(
    ("truth", "shape"), [("weibull", 0.7), ("lognormal", 0.6), ("gamma", 30), ("loglogistic", 3)]
)
def test_censored_fits_agree_with_scipy(truth, shape):
    lives = in_scipy(truth, shape, 50).rvs(60, random_state=1)
    ends = np.quantile(lives, np.linspace(0.3, 1, 60))
    times, failed = np.minimum(lives, ends), lives <= ends
    rows = pmxl.pm_fits(times, failed)
    assert {row.distribution for row in rows} == set(FAMILIES)
    assert [row.aicc for row in rows] == sorted(row.aicc for row in rows)
    for row in rows:
        data = stats.CensoredData.right_censored(times, ~failed)
        # scipy's search is quicker from a start that is only a tenth off.
        shape, _, scale = FAMILIES[row.distribution].fit(data, 1.1 * row.shape, floc=0, scale=1.1 * row.scale)
        life = in_scipy(*row[:3])
        assert (row.shape, row.scale) == pytest.approx((shape, scale), rel=2e-5)
        assert row.log_likelihood == pytest.approx(
            life.logpdf(times[failed]).sum() + life.logsf(times[~failed]).sum()
        )
        assert row.aicc == pytest.approx(4 - 2 * row.log_likelihood + 12 / 57)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e9])
@pytest.mark.parametrize("spread", [0.002, 1, 5])
def test_the_lognormal_fit_of_exact_lives_is_the_mean_and_deviation_of_their_logs(spread, unit):
    logs = spread * np.random.default_rng(0).standard_normal(25)
    rows = {row.distribution: row for row in pmxl.pm_fits(unit * np.exp(logs))}
    assert rows["lognormal"][1:3] == pytest.approx((logs.std(), unit * math.exp(logs.mean())), rel=1e-7)
    assert rows["gamma"].shape == pytest.approx(stats.gamma.fit(np.exp(logs), floc=0)[0], rel=2e-5)


def test_fits_with_intervals_counts_and_late_entry_are_the_likeliest():
    times, upper = (
        np.array([0, 20, 35, 50, 44, 70, 90.0]),
        np.array([20, 40, np.nan, 80, np.nan, np.nan, np.nan]),
    )
    failed, counts = np.array([1, 1, 1, 1, 0, 1, 0]), np.array([2, 5, 1, 6, 3, 1, 2])
    entry = np.array([0, 0, 10, 30, 0, 60, 15])
    for row in pmxl.pm_fits(times, failed, counts, upper, entry):

        def misfit(logs, family=FAMILIES[row.distribution]):
            shape, scale = np.exp(logs)
            working, at_upper, at_entry = family.sf([times, upper, entry], shape, scale=scale)
            density = family.pdf(np.maximum(times, 1), shape, scale=scale)
            fails = np.where(np.isnan(upper), density, working - at_upper)
            return -counts @ np.log(np.where(failed, fails, working) / at_entry)

        best = optimize.minimize(misfit, np.log(row[1:3]) + 0.2, method="Nelder-Mead", tol=1e-7)
        assert (*row[1:3], row.log_likelihood) == pytest.approx((*np.exp(best.x), -best.fun), rel=1e-5)


def test_three_lives_are_fitted_but_have_no_aicc():
    value, errors, *_ = answer("PM_FITS", [[[3.0, 5.0, 9.0]]])
    assert [row[4] for row in value] == [CellError.NUM] * 4
    assert all(type(row[1]) is float for row in value)
    assert errors == ["aicc needs at least four lives."]


def test_each_mode_is_fitted_with_the_others_as_suspensions():
    random = np.random.default_rng(0)
    ends = np.array([300 * random.weibull(0.8, 50), 200 * random.weibull(4, 50), random.uniform(50, 400, 50)])
    times, which = ends.min(axis=0), ends.argmin(axis=0)
    modes = [["Surge", 7, random.choice(["", "S", "Suspended", "0"])][k] for k in which]
    rows = pmxl.weibull3_modes(["Hours", *times, None, 0], ["Mode", *modes, None, None])
    assert [row.mode for row in rows] == list(dict.fromkeys(m for m in modes if m in ("Surge", 7)))
    for row in rows:
        own = which == ["Surge", 7].index(row.mode)
        shape, _, scale = stats.weibull_min.fit(stats.CensoredData.right_censored(times, ~own), floc=0)
        assert row[1:] == pytest.approx((own.sum(), shape, scale), rel=1e-5)


@pytest.mark.parametrize(
    ("modes", "found"),
    [("A C F A", "A C F"), ("F C F C", "F"), ("Left Right Left OK", "Left Right"), ("x none - x", "x")],
)
def test_which_words_are_modes(modes, found):
    assert [row.mode for row in pmxl.weibull3_modes([1, 2, 3, 4], modes.split())] == found.split()


def test_a_mode_without_an_estimate_spoils_only_its_own_row():
    arguments = [[[1.0, 2.0, 3.0, 9.0]], [["a", "a", "a", "b"]]]
    first, second = call("WEIBULL3_MODES", arguments)
    assert all(type(cell) is float for cell in first[1:])
    assert second == ["b", 1.0, CellError.NUM, CellError.NUM]
    assert 'The mode "b" has no finite estimate' in pmxl.pm_why("WEIBULL3_MODES", *arguments)


def test_modes_without_a_failure():
    with pytest.raises(pmxl.InputError, match="no failures"):
        pmxl.weibull3_modes([1, 2], ["S", None])


@pytest.mark.parametrize("failures", [0, 1, 4])
@pytest.mark.parametrize("shape", [0.5, 2, 150])
def test_at_the_weibayes_bound_so_few_failures_are_just_unlikely_enough(shape, failures):
    times, counts = np.array([900, 1200, 1500.0]), np.array([3, 1, 2])
    scale = pmxl.weibull3_weibayes(["Hours", *times, 0], shape, failures, ["Parts", *counts, 1], 0.95)
    assert stats.poisson.cdf(failures, counts @ (times / scale) ** shape) == pytest.approx(0.05, rel=1e-9)


@pytest.mark.parametrize(
    ("times", "cause"), [([0, 0], "No part has worked"), ([5, -1], "row 2: -1"), ([5, "x"], "row 2")]
)
def test_weibayes_refuses(times, cause):
    with pytest.raises(pmxl.InputError, match=cause):
        pmxl.weibull3_weibayes(times, 2, 0)
