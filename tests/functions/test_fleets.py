import math

import numpy as np
import pytest

import pmxl
from benchmarks.true_lives import TrueLife, weibull
from pmxl.functions import CellError, call

RANDOM, WEARING = TrueLife("", weibull(1)), TrueLife("", weibull(3))
GROUPS, TIMES = ["seal", "Belt", "seal", "belt ", "seal", "belt"], [410, 95, 620, 113, 780, 134]


def fleet(*samples):
    groups = np.repeat([f"part {n}" for n in range(len(samples))], list(map(len, samples)))
    return groups.tolist(), np.concatenate(samples)


def test_one_group_is_the_plain_recommendation():
    [row] = pmxl.pm_recommend_each(1, 10, ["seal"] * 6, TIMES)
    assert row[1:] == pytest.approx(pmxl.pm_recommend(1, 10, TIMES), rel=1e-12)


def test_groups_lend_each_other_no_scale():
    seal, belt = pmxl.pm_recommend_each(1, 10, GROUPS, TIMES)
    again = pmxl.pm_recommend_each(1, 10, GROUPS, np.multiply(TIMES, [1, 1000] * 3))
    assert (seal.group, belt.group) == ("seal", "Belt")
    assert again[0][1:] == pytest.approx(seal[1:])
    assert again[1].interval == pytest.approx(1000 * belt.interval)


def test_a_fleet_that_does_not_wear_stops_needless_replacing():
    rng = np.random.default_rng(1)
    samples = [RANDOM.lives(rng, 5) for _ in range(80)]
    together = [row.interval for row in pmxl.pm_recommend_each(1, 10, *fleet(*samples))]
    alone = [pmxl.pm_recommend(1, 10, sample).interval for sample in samples]
    wasted = [np.mean(RANDOM.cost_rate(intervals, 10)) / 10 - 1 for intervals in (together, alone)]
    assert wasted[0] < 0.6 * wasted[1]


def test_plenty_of_its_own_lives_overrule_the_fleet():
    rng = np.random.default_rng(2)
    own = WEARING.lives(rng, 60)
    row = pmxl.pm_recommend_each(1, 10, *fleet(own, *(RANDOM.lives(rng, 5) for _ in range(29))))[0]
    assert row.interval == pytest.approx(pmxl.pm_recommend(1, 10, own).interval, rel=0.005)


def test_a_cost_beside_each_life():
    rows = pmxl.pm_recommend_each([1, 4] * 3, 20, GROUPS, TIMES)
    assert rows == [pmxl.pm_recommend_each(cost, 20, GROUPS, TIMES)[n] for n, cost in enumerate([1, 4])]


@pytest.mark.parametrize(
    ("cost_pm", "cause"),
    [([1, 4, 2, 4, 1, 4], "cost_pm, row 3: 2 differs"), (0, "cost_pm is 0"), ([1, 2], "rows")],
)
def test_bad_costs_are_named(cost_pm, cause):
    with pytest.raises(pmxl.InputError, match=cause):
        pmxl.pm_recommend_each(cost_pm, 20, GROUPS, TIMES)


def test_a_group_without_failures_does_not_stop_the_others():
    with pytest.warns(pmxl.FitWarning, match="Belt.*no failures"):
        seal, belt = pmxl.pm_recommend_each(1, 10, GROUPS, TIMES, [1, 0] * 3)
    assert math.isfinite(seal.interval)
    assert math.isnan(belt.interval)
    cells = call("PM_RECOMMEND_EACH", [5.0, 4.0, [GROUPS], [TIMES], [[1, 0] * 3]])
    assert [row[:2] for row in cells] == [["seal", "run to failure"], ["Belt", CellError.NUM]]
