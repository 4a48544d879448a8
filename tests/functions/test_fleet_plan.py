import math

import pytest

import pmxl
from pmxl.functions import CellError, answer
from pmxl.functions.fleet_plan import pm_plan_each

WORN = [(410, "F"), (620, "F"), (780, "F"), (905, "F"), (1130, "F"), (1340, "F")]
SCHEDULED = [*((178 + n % 9, "planned") for n in range(45)), (30, "running"), (120, "running")]


def table(**lives):
    return list(zip(*((name, *life) for name, rows in lives.items() for life in rows), strict=True))


def test_each_row_is_the_step_or_the_recommendation_of_its_own_lives():
    names, lives = [" BELT", "", "seal", "seal"], table(seal=WORN, belt=SCHEDULED)
    belt, empty, seal, unscheduled = pm_plan_each(
        [500, None, 100, 100], 5000, [182, None, "run to failure", None], names, *lives
    )
    assert belt[:6] == pytest.approx(pmxl.pm_next_step(500, 5000, 182, *zip(*SCHEDULED, strict=True)))
    assert seal == unscheduled._replace(current_tp=math.inf)
    assert set(empty) == {""}
    advised = pmxl.pm_recommend(100, 5000, *zip(*WORN, strict=True))
    assert (unscheduled.action, unscheduled.current_tp, unscheduled.failures) == ("", "", 6)
    assert unscheduled.interval == pytest.approx(advised.interval)
    assert unscheduled.chance_better == pytest.approx(advised.chance_pays)
    cost_rate = 100 * unscheduled.planned_rate + 5000 * unscheduled.failure_rate
    assert cost_rate == pytest.approx(advised.cost_rate, rel=1e-3)
    assert belt.current_planned_rate == pytest.approx(1 / 182, rel=0.005)  # hardly any part fails


def test_a_blank_for_today_is_what_the_lives_show():
    casual = [*WORN, *((age, "planned") for age in (100, 250, 480, 700, 950)), (300, "running")]
    lives = table(belt=SCHEDULED, seal=casual)
    belt, seal = pm_plan_each(500, 5000, None, ["belt", "seal"], *lives)
    assert belt == pm_plan_each(500, 5000, 182, ["belt", "seal"], *lives)[0]
    service = sum(age for age, _ in casual)
    assert seal.current_tp == "no schedule"
    assert (seal.current_planned_rate, seal.current_failure_rate) == pytest.approx((5 / service, 6 / service))


def test_it_says_which_components_get_no_row_and_which_lives_have_no_component():
    lives = table(seal=WORN, sael=WORN, hose=[(50, "running")])
    said = answer("PM_PLAN_EACH", [1, 9, None, ["seal", "fan", "hose"], *lives])
    assert [row[1] == "" for row in said.value] == [False, True, True]
    assert said.assumptions[:2] == [
        'The lives of "sael" belong to none of the components.',
        'The component "fan" has no lives.',
    ]
    assert said.assumptions[2].startswith('The component "hose" gets no advice.')


def test_a_name_that_is_a_number_matches_as_text_too():
    (row,) = pm_plan_each(1, 9, None, ["7"], [7] * 6, [life for life, _ in WORN])
    assert row.failures == 6


@pytest.mark.parametrize(
    ("cost", "today", "reason"),
    [([1, 2], 100, "cost_pm has 2 values"), (-1, 100, "cost_pm is -1"), (1, "yearly", 'is "yearly"')],
)
def test_bad_input_is_refused_by_name(cost, today, reason):
    said = answer("PM_PLAN_EACH", [cost, 9, today, ["seal"], *table(seal=WORN)])
    assert isinstance(said.value, CellError) and reason in said.errors[0]
