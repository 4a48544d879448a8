import numpy as np
import pytest
from scipy import optimize, stats

import pmxl
from pmxl.core.survival import survival, turnbull
from pmxl.functions.life_data import read_lives


def inspected(random, parts, *, late=False, exact=0.0):
    """Each part has its own inspections, until age 1.6 at the most. Returns the arguments of read_lives."""
    entry = np.round(0.5 * random.random(parts) * (random.random(parts) < 0.6), 2) * late
    life = (entry**2 + random.exponential(size=parts)) ** 0.5
    gap = np.round(random.uniform(0.1, 0.6, parts), 2)
    last = np.round(entry + np.floor((np.minimum(life, 1.3) - entry) / gap) * gap, 2)
    failed = life <= last + gap
    seen = failed & (random.random(parts) < exact)
    upper = np.where(failed & ~seen, np.round(last + gap, 2), np.nan)
    times = np.where(seen, life, np.where(failed, last, last + gap))
    return times, failed * 1, random.integers(1, 3, parts), upper, entry


def at(curve, ages, column="reliability"):
    return np.append(1, getattr(curve, column))[np.searchsorted(curve.age, ages, "right")]


@pytest.mark.parametrize("seed", range(5))
def test_ties_counts_and_suspensions_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    times, failed = np.ceil(10 * random.weibull(1.5, 40)), random.random(40) < 0.6
    counts = random.integers(1, 5, 40)
    expected = stats.ecdf(stats.CensoredData.right_censored(times.repeat(counts), ~failed.repeat(counts))).sf
    age, reliability, low, high = pmxl.pm_survival(times, failed, counts).T
    assert age.tolist() == np.unique(times[failed]).tolist()
    np.testing.assert_allclose(reliability, expected.evaluate(age), rtol=1e-12)
    assert ((low >= 0) & (low <= reliability) & (reliability < high) & (high < 1)).all()


def test_without_suspensions_the_band_is_wilson_s():
    table = pmxl.pm_survival(np.arange(1, 13), confidence=0.8)
    expected = [stats.binomtest(left, 12).proportion_ci(0.8, "wilson") for left in range(11, -1, -1)]
    np.testing.assert_allclose(table[:, 2:], expected, atol=1e-12)


def test_one_last_failure_among_many_suspensions_is_no_proof():
    *_, (_, reliability, _, high) = pmxl.pm_survival([1, 2, 3], [1, 0, 1], [10, 989, 1])
    assert reliability == 0 and high > 0.7


def test_late_entry_with_counts_is_the_product_over_the_parts_at_risk():
    random = np.random.default_rng(2)
    times, failed, counts = (
        np.ceil(20 * random.weibull(2, 80)),
        random.random(80) < 0.7,
        random.integers(1, 4, 80),
    )
    entry = np.floor(times * random.random(80) ** 2)
    age, reliability, *_ = pmxl.pm_survival(times, failed, counts, entry=entry).T
    shares = [counts[failed & (times == t)].sum() / counts[(entry < t) & (t <= times)].sum() for t in age]
    np.testing.assert_allclose(reliability, np.cumprod(1 - np.array(shares)), atol=1e-14)


def test_a_gap_in_observation_does_not_end_the_curve():
    with pytest.warns(pmxl.FitWarning, match="at age 2 failed, yet others entered later"):
        table = pmxl.pm_survival([2, 7, 8], [1, 1, 0], entry=[0, 5, 5])
    np.testing.assert_allclose(table[:, 1], [0.5, 0.25])


def test_a_curve_that_starts_late_says_so():
    with pytest.warns(pmxl.FitWarning, match="before age 3"):
        pmxl.pm_survival([5, 7, 8], entry=[3, 4, 4])


def test_one_inspection_of_each_part_gives_the_isotonic_regression():
    random = np.random.default_rng(4)
    ages = np.sort(random.uniform(0.1, 2, 500))
    failed = random.weibull(2, 500) < ages
    curve = survival(read_lives(np.where(failed, 0, ages), failed, upper=np.where(failed, ages, np.nan)))
    np.testing.assert_allclose(1 - at(curve, ages), optimize.isotonic_regression(failed * 1.0).x, atol=1e-8)


@pytest.mark.parametrize(("late", "exact"), [(False, 0), (True, 0), (False, 0.3), (True, 0.3)])
def test_no_curve_is_likelier_for_intervals(late, exact):
    """A general optimiser, with a free drop at and between all the ages in the data."""
    lives = read_lives(*inspected(np.random.default_rng(7), 40, late=late, exact=exact))
    working = np.where(lives.failed & ~lives.in_interval, lives.times - 1e-9, lives.times)
    failed_by = np.where(lives.in_interval, lives.upper, lives.times)
    ages = np.unique([working, failed_by, lives.entry])

    def log_likelihood(reliability):
        before, after, entered = (
            reliability[np.searchsorted(ages, x)] for x in (working, failed_by, lives.entry)
        )
        return lives.counts @ np.log((before - after * lives.failed) / entered)

    best = optimize.minimize(
        lambda rises: -log_likelihood(np.exp(-np.append(0, np.cumsum(rises)))),
        np.full(ages.size - 1, 0.05),
        method="SLSQP",
        bounds=[(1e-10, 20)] * (ages.size - 1),
        options={"ftol": 1e-12, "maxiter": 500},
    )
    assert log_likelihood(at(survival(lives), ages)) == pytest.approx(-best.fun, abs=2e-5)


def test_shared_inspections_give_the_life_table():
    by_interval = pmxl.pm_survival([0, 1, 2, 3], [1, 1, 1, 0], [3, 5, 4, 8], upper=[1, 2, 3, None])
    np.testing.assert_allclose(by_interval, pmxl.pm_survival([1, 2, 3, 3], [1, 1, 1, 0], [3, 5, 4, 8]))


def test_the_band_hardly_depends_on_the_number_of_knots(monkeypatch):
    lives = read_lives(*inspected(np.random.default_rng(3), 3000, exact=0.3))
    coarse = survival(lives)
    monkeypatch.setattr(turnbull, "_MOST_KNOTS", 10_000)
    fine = survival(lives)
    assert fine.age.size > 600
    np.testing.assert_allclose(coarse.high - coarse.low, fine.high - fine.low, rtol=0.05)


@pytest.mark.parametrize("exact", [1, 0.3, 0])
def test_the_band_holds_the_truth_about_as_often_as_it_says(exact):
    random, ages = np.random.default_rng(0), np.array([0.5, 0.8, 1.1])
    truth, held = np.exp(-(ages**2)), []
    for _ in range(150):
        times, status, _, upper, entry = inspected(random, 60, late=True, exact=exact)
        curve = survival(read_lives(times, status, None, upper, entry))
        held += list((at(curve, ages, "low") <= truth) & (truth <= at(curve, ages, "high")))
    assert 0.84 < np.mean(held) < 0.96
