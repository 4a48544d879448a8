"""PM_NEXT_STEP on plants whose right answer is plain, or known from the true life."""

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

import pmxl
from pmxl.functions import CellError, answer

RUNNING = [10, 35, 60, 75, 90, 110, 130, 150, 165, 175]


def plant(failures=(), planned=80, interval=182):
    times = [interval] * planned + [age * interval / 182 for age in RUNNING] + list(failures)
    return {"times": times, "status": [0] * (len(times) - len(failures)) + [1] * len(failures)}


def step(cost_cm=5000, today=182, choices=None, **records):
    return pmxl.pm_next_step(500, cost_cm, today, **(records or plant()), choices=choices)


def records_of(life, interval, parts, seed=0):
    lives = life.rvs(parts, random_state=seed)
    return {"times": np.minimum(lives, interval), "status": lives < interval}


def true_rate(life, interval, ratio):
    return (1 + (ratio - 1) * life.cdf(interval)) / integrate.quad(life.sf, 0, interval)[0]


@pytest.mark.parametrize("failures", [(), (95,), (40, 150)])
def test_a_plant_with_no_sign_of_wear_extends_by_a_step(failures):
    found = step(**plant(failures))
    assert found.action == "extend"
    assert 1.2 * 182 < found.interval <= 1.8 * 182
    assert 0 < found.saving < 1 - 182 / found.interval  # what it would save if nothing ever failed
    assert 0.75 < found.chance_better < 1
    assert 1 <= found.stop_after < found.review_after


def test_two_late_failures_say_keep():
    found = step(**plant([160, 175]))
    assert (*found[:4], found.stop_after) == ("keep", 182, 0, 0, 0)
    assert "worth making" in pmxl.pm_why("PM_NEXT_STEP", 500, 5000, 182, *plant([160, 175]).values())


def test_the_step_is_shorter_with_more_at_stake_or_fewer_records():
    by_cost = [step(cost, **plant(planned=30)).interval for cost in (1500, 6000, 20_000)]
    by_records = [step(**plant(planned=parts)).interval for parts in (200, 40, 8)]
    assert by_cost[0] > by_cost[1] > by_cost[2] >= 182
    assert by_records[0] > by_records[1] > by_records[2] >= 182


def test_with_many_failures_it_shortens_to_the_true_best_interval():
    life = stats.weibull_min(3, scale=200)
    best = optimize.minimize_scalar(lambda age: true_rate(life, age, 10), bounds=(20, 200)).x
    found = step(**records_of(life, 182, 3000))
    assert (found.action, found.stop_after) == ("shorten", 0)
    assert found.interval == pytest.approx(best, rel=0.025)
    true_saving = 1 - true_rate(life, found.interval, 10) / true_rate(life, 182, 10)
    assert found.saving == pytest.approx(true_saving, abs=0.01)
    assert found.chance_better > 0.99


def test_a_plant_that_runs_to_failure_is_given_the_recommendation():
    lives = stats.weibull_min(3, scale=200).rvs(30, random_state=1)
    found = pmxl.pm_next_step(500, 5000, "run to failure", lives)
    assert found.action == "shorten"
    assert found.interval == pytest.approx(pmxl.pm_recommend(500, 5000, lives).interval, rel=1e-6)


def test_parts_that_do_not_wear_are_run_to_failure_once_the_records_cover_their_life():
    life = stats.weibull_min(0.8, scale=100)
    assert step(1500, 150, **records_of(life, 150, 400))[:2] == ("run to failure", math.inf)
    assert step(1500, 30, **records_of(life, 30, 400)).action == "extend"
    assert step(1500, math.inf, **records_of(life, math.inf, 400))[:2] == ("keep", math.inf)


def test_a_failure_that_costs_no_more_is_never_prevented():
    assert step(500)[:2] == ("run to failure", math.inf)


@pytest.mark.parametrize("today", [365, 3650, math.inf])
def test_young_parts_that_have_not_failed_are_no_reason_to_shorten(today):
    assert step(50_000, today, times=RUNNING, status=[0] * 10)[:2] == ("keep", today)


@pytest.mark.parametrize("failures", [(), (95,), tuple(range(100, 181, 5))])
def test_asked_again_on_the_same_records_it_keeps_its_own_advice(failures):
    first = step(**plant(failures))
    assert first.action != "keep"
    for today in first.interval, 0.975 * first.interval:  # as given, and as rounded down
        assert step(today=today, **plant(failures))[:2] == ("keep", today)


def test_failures_found_at_inspections_count_towards_the_limit_at_the_middle_of_their_ages():
    """Here the limit binds, so the step is the best age of the steep wear that docs/developers states."""
    found = step(2500, times=[182, 0], status=[0, 1], counts=[30, 2], upper=[None, 182])
    wear = stats.weibull_min(5, scale=182 * (30 / (0.08 + 0.4 * 2 * 0.5**3)) ** 0.2)
    best = optimize.minimize_scalar(lambda age: true_rate(wear, age, 5), bounds=(182, 600)).x
    assert found.interval == pytest.approx(best, rel=0.003)


def test_going_back_is_called_for_once_the_failures_undo_the_saving():
    """With no failure before today's age, (1 + 9·F) / interval passes 1 / 182 at this F."""
    found = step(**plant(planned=400))
    break_even = (found.interval / 182 - 1) / 9
    assert (found.stop_after - 1) / found.review_after < break_even < found.stop_after / found.review_after


@pytest.mark.parametrize("unit", [1 / 365, 24, 86_400])
def test_the_unit_of_time_does_not_matter(unit):
    in_days, other = step(**plant([95])), step(today=182 * unit, **plant([95 * unit], interval=182 * unit))
    assert [other.interval / unit, *other[2:]] == pytest.approx(list(in_days[1:]), rel=1e-6)


def test_counts_are_the_same_as_repeated_rows():
    counted = step(times=[182, *RUNNING], status=["planned"] + ["running"] * 10, counts=[80] + [1] * 10)
    assert counted[1:] == pytest.approx(step()[1:], rel=1e-6)


@pytest.mark.parametrize(
    ("choices", "expected"),
    [([91, 182, 273, 730], 273), ([730, 91, None, 182], 182), ([1000], 182), ([[91], [250]], 250)],
)
def test_it_takes_only_a_choice_that_the_records_justify(choices, expected):
    assert step(choices=choices).interval == expected


def test_it_shortens_to_a_choice():
    records = records_of(stats.weibull_min(3, scale=200), 182, 300)
    assert step(choices=[7, 30, 91, 182, 365], **records)[:2] == ("shorten", 91)


def test_a_column_of_cases_gives_a_row_each_and_a_bad_one_spoils_only_its_own():
    rows = answer(
        "PM_NEXT_STEP", [500, [[5000], [-1], [400]], 182, *([each] for each in plant().values())]
    ).value
    assert rows[0] == list(step())
    assert rows[1] == [CellError.NUM] * 6
    assert rows[2][:2] == ["run to failure"] * 2


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"today": 0}, "current_tp"),
        ({"today": None}, "current_tp"),
        ({"choices": [91, -5]}, "choices, row 2"),
        ({"times": [0, 0], "status": [0, 0]}, "No part was seen working"),
    ],
)
def test_bad_input_names_its_cause(change, cause):
    with pytest.raises(pmxl.InputError, match=cause):
        step(**change)


def test_the_curve_gives_the_stated_saving():
    found, curve = step(), pmxl.pm_step_curve(**plant())[:-1]
    today, then = np.interp([182, found.interval], curve[:, 0], curve[:, 4:] @ [500, 5000])
    assert found.saving == pytest.approx(1 - then / today)
