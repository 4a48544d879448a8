import numpy as np
import pytest

from pmxl.core.schedule import find_schedule


def around(random, interval, parts):
    return interval * np.exp(random.normal(0, 0.05, parts))


def found(ages, ended=None):
    return find_schedule(np.asarray(ages, float), np.ones(len(ages)), ended)


@pytest.mark.parametrize("order", [np.asarray, np.sort, lambda ages: np.sort(ages)[::-1]])
def test_work_that_is_early_or_late_gives_its_interval_in_any_order(order):
    random = np.random.default_rng(1)
    ages = random.permutation([*around(random, 182, 60), *random.uniform(20, 150, 12)])
    assert found(order(ages)).interval == pytest.approx(182, rel=0.02)


def test_a_row_stands_for_its_count():
    assert find_schedule(np.array([90.0, 182.0]), np.array([2.0, 80.0]))[:2] == (182, 80)


@pytest.mark.parametrize("latest", [91, 240, 365])
def test_where_the_schedule_changed_the_latest_counts(latest):
    random = np.random.default_rng(2)
    ages, order = np.append(around(random, 182, 80), around(random, latest, 9)), random.permutation(89)
    schedule = found(ages[order], ended=order.astype(float))
    assert schedule.interval == pytest.approx(latest, rel=0.02)
    assert schedule.earlier_interval == pytest.approx(182, rel=0.02)


def test_a_few_late_jobs_are_no_new_schedule():
    assert found([182] * 40 + [260, 250, 270]).interval == 182


@pytest.mark.parametrize("parts", [8, 30, 300])
def test_scattered_work_is_seldom_taken_for_a_schedule(parts):
    random = np.random.default_rng(parts)
    mistakes = sum(found(random.weibull(2, parts)) is not None for _ in range(300))
    assert mistakes <= 9


def test_four_parts_are_too_few():
    assert found([182] * 4) is None
