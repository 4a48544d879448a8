import math

import numpy as np
import pytest

from pmxl.core.today import find_schedule
from pmxl.functions.today import pm_today
from tests.advice.plants import RUNNING, lives_and_today, opportunistic, scheduled

RANDOM = np.random.default_rng(2)
SCATTERED = np.round(182 * RANDOM.normal(1, 0.04, 60), 2)
UNEVEN = np.sort(np.ceil(RANDOM.uniform(1, 400, 300)))


def rows(ages, status):
    return [(age, status) for age in ages]


@pytest.mark.parametrize(
    ("records", "interval", "presumed"),
    [
        (scheduled(), 182, False),
        (rows(SCATTERED, "planned"), round(np.median(SCATTERED)), False),
        (rows([91] * 40 + [182] * 12, "planned"), 182, False),
        (rows([182] * 80 + [age for age, _ in RUNNING], "S"), 182, True),
    ],
    ids=["on the day", "early and late", "changed", "unlabelled"],
)
def test_a_schedule_is_found(records, interval, presumed):
    today = lives_and_today(records)[1]
    assert (today.interval, today.presumed) == (interval, presumed)
    assert today.interval.is_integer()
    assert pm_today(*zip(*records, strict=True)).current_tp == today.interval


@pytest.mark.parametrize(
    "records",
    [
        rows(SCATTERED, "running"),
        rows([300] * 8, "S") + rows([20, 150, 280], "F"),
        rows(UNEVEN, "S"),
        rows([182] * 20 + [50], "S") + rows([300, 400, 500, 600], "F"),
    ],
    ids=["still running", "the end of a test", "sorted suspensions", "others lasted far longer"],
)
def test_other_suspensions_are_no_schedule(records):
    today = lives_and_today(records)[1]
    assert not today.scheduled
    assert today.recorded_rates is None


@pytest.mark.parametrize(
    "records", [opportunistic(), rows(UNEVEN, "planned")], ids=["as they came", "sorted"]
)
def test_planned_work_without_a_schedule_has_the_rates_of_its_records(records):
    times, status = zip(*records, strict=True)
    counted = status.count("planned"), status.count("failed")
    today = lives_and_today(records)[1]
    assert not today.scheduled
    assert today.recorded_rates == pytest.approx(np.array(counted) / sum(times))
    assert pm_today(times, status) == (math.inf, *counted, sum(times))


def test_the_ages_of_inspections_are_no_schedule():
    found = pm_today([0, 400, 0, 1000], [1, 0, 1, 0], [1, 38, 4, 49], upper=[400, None, 1000, None])
    assert found.current_tp == math.inf


def test_time_before_the_records_began_is_no_service():
    found = pm_today(
        [100, 200, 50], ["PM", "not planned", "still running"], [2, 1, 1], [None, 300, None], [40, 0, 0]
    )
    assert found[1:] == (2, 1, 2 * 60 + 250 + 50)


@pytest.mark.parametrize(("in_service", "scheduled"), [([3, 8, 14], True), ([3, 40, 90], False)])
def test_a_short_run_of_like_ages_must_be_borne_out_by_the_parts_in_service(in_service, scheduled):
    planned = rows([*np.random.default_rng(3).permutation(UNEVEN), *[15] * 14], "planned")
    assert lives_and_today(planned + rows(in_service, "running"))[1].scheduled == scheduled


@pytest.mark.parametrize(("in_service", "scheduled"), [([300, 700, 950], True), ([950, 1500, 3100], False)])
def test_so_must_a_handful_that_are_all_the_planned_work(in_service, scheduled):
    planned = rows([913, 911, 889, 912, 999], "planned")
    assert lives_and_today(planned + rows(in_service, "running"))[1].scheduled == scheduled


def around(random, interval, parts):
    return interval * np.exp(random.normal(0, 0.05, parts))


def schedule_of(ages, ended=None):
    return find_schedule(np.asarray(ages, float), np.ones(len(ages)), ended)


@pytest.mark.parametrize("order", [np.asarray, np.sort, lambda ages: np.sort(ages)[::-1]])
def test_work_that_is_early_or_late_gives_its_interval_in_any_order(order):
    random = np.random.default_rng(1)
    ages = random.permutation([*around(random, 182, 60), *random.uniform(20, 150, 12)])
    assert schedule_of(order(ages)).interval == pytest.approx(182, rel=0.02)


def test_a_row_stands_for_its_count():
    assert find_schedule(np.array([90.0, 182.0]), np.array([2.0, 80.0]))[:2] == (182, 80)


@pytest.mark.parametrize("latest", [91, 240, 365])
def test_where_the_schedule_changed_the_latest_counts(latest):
    random = np.random.default_rng(2)
    ages, order = np.append(around(random, 182, 80), around(random, latest, 9)), random.permutation(89)
    schedule = schedule_of(ages[order], ended=order.astype(float))
    assert schedule.interval == pytest.approx(latest, rel=0.02)
    assert schedule.earlier_interval == pytest.approx(182, rel=0.02)


def test_a_few_late_jobs_are_no_new_schedule():
    assert schedule_of([182] * 40 + [260, 250, 270]).interval == 182


@pytest.mark.parametrize("parts", [8, 30, 300])
def test_scattered_work_is_seldom_taken_for_a_schedule(parts):
    random = np.random.default_rng(parts)
    mistakes = sum(schedule_of(random.weibull(2, parts)) is not None for _ in range(300))
    assert mistakes <= 9


def test_four_parts_are_too_few():
    assert schedule_of([182] * 4) is None
