import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pmxl import InputError, pm_cost_rate, pm_opt_tp, pm_pattern, pm_recommend
from pmxl.core.recommendation.any_life.sampling import Draws
from pmxl.functions import CellError, answer, call

LIVES = np.array([410.0, 620, 700, 780, 905, 980, 1130, 1340])
NO_WEAR = [2, 9, 30, 85, 160, 400, 900, 2100, 5200, 14000]

pytestmark = pytest.mark.filterwarnings("ignore::pmxl.FitWarning")


@st.composite
def samples(draw):
    rng = np.random.default_rng(draw(st.integers(0, 10**6)))
    size, shape = draw(st.sampled_from([1, 3, 10, 40, 300])), draw(st.sampled_from([0.3, 1, 2.5, 10, 80]))
    times = draw(st.sampled_from([0, 0.4, 20])) + rng.weibull(shape, size)
    status = np.append(True, rng.random(size - 1) < 0.6)
    return {
        "times": times,
        "status": status,
        "entry": times * rng.random(size) * (rng.random(size) < draw(st.sampled_from([0, 0.5, 1]))),
        "upper": np.where(status & (rng.random(size) < draw(st.sampled_from([0, 0.5]))), 1.3 * times, np.nan),
    }


@settings(max_examples=35)
@given(
    samples(),
    st.sampled_from([1.5, 10, 1000]),
    st.sampled_from([1e-9, 24, 1e12]),
    st.sampled_from(["any", "any", "weibull", None]),
)
def test_units_currency_and_row_order_change_nothing(data, ratio, unit, model):
    location = None if model else data["times"].min() / 2
    advised = pm_recommend(1, ratio, **data, location=location, model=model)
    changed = {name: column[::-1] * (1 if name == "status" else unit) for name, column in data.items()}
    again = pm_recommend(37, 37 * ratio, **changed, location=location and location * unit, model=model)
    assert np.array(again) / [unit, unit, unit, 37 / unit, 1] == pytest.approx(advised, rel=1e-6)
    assert 0 < advised.low <= advised.interval <= advised.high
    assert 0 <= advised.chance_pays <= 1


def test_the_same_inputs_give_the_same_result():
    assert pm_recommend(1, 9, LIVES) == pm_recommend(1, 9, LIVES[::-1], location="auto")


def test_counts_repeat_a_row():
    counts = [1, 3, 1, 2, 5, 1, 1, 2]
    assert pm_recommend(1, 9, LIVES, counts=counts) == pm_recommend(1, 9, np.repeat(LIVES, counts))


def test_costs_broadcast():
    table = pm_recommend([[1], [2]], [10, 20, 1], LIVES)
    for row, column in np.ndindex(2, 3):
        alone = pm_recommend([1, 2][row], [10, 20, 1][column], LIVES)
        assert [result[row, column] for result in table] == list(alone)


def test_small_changes_move_the_weibull_interval_little():
    steps = np.linspace(0, 0.05, 21)
    by_cost = pm_recommend(1, 10 * (1 + steps), LIVES, model="weibull").interval
    by_first_life = [
        pm_recommend(1, 10, [410 * (1 + step), *LIVES[1:]], model="weibull").interval for step in steps
    ]
    for intervals in (by_cost, by_first_life):
        assert np.abs(np.diff(np.log(intervals))).max() < 0.004
    assert by_cost[-1] < by_cost[0]
    assert by_first_life[-1] > by_first_life[0]


def test_a_tie_acts_as_a_near_tie():
    tied, apart = [50, 50, 50, 90, 160, 300, 700], [50, 50 + 1e-6, 50 + 2e-6, 90, 160, 300, 700]
    assert pm_recommend(1, 30, tied, model="weibull") == pytest.approx(
        pm_recommend(1, 30, apart, model="weibull"), rel=1e-6
    )


def test_more_confidence_widens_the_bounds_only():
    narrow, wide = pm_recommend(1, 9, LIVES, confidence=0.5), pm_recommend(1, 9, LIVES, confidence=0.95)
    assert wide.low < narrow.low < narrow.high < wide.high
    assert (wide.interval, wide.chance_pays) == (narrow.interval, narrow.chance_pays)


def test_a_given_location_can_be_the_interval_itself():
    assert pm_recommend(1, 50, np.add(NO_WEAR, 700), location=700)[:3] == (700, 700, 700)


@pytest.mark.parametrize(("cost_cm", "lives"), [(10, NO_WEAR), (1, LIVES), (0.5, LIVES)])
def test_run_to_failure(cost_cm, lives):
    interval, low, high, _, chance_pays = pm_recommend(1, cost_cm, lives)
    assert (interval, high, chance_pays) == (math.inf, math.inf, 0)
    assert low > max(lives)  # wear may set in where no part has been
    assert pm_recommend(1, cost_cm, lives, model="weibull")[:3] == (math.inf,) * 3


@pytest.mark.parametrize(("cost_cm", "shape"), [(10, 0.7), (1, 3), (0.5, 3)])
def test_running_to_failure_costs_one_failure_for_each_mean_life(cost_cm, shape):
    lives = 1000 * (-np.log1p(-(np.arange(200) + 0.5) / 200)) ** (1 / shape)
    advised = pm_recommend(1, cost_cm, lives)
    assert advised.interval == math.inf
    assert advised.cost_rate == pytest.approx(cost_cm / (1000 * math.gamma(1 + 1 / shape)), rel=0.02)


@pytest.mark.parametrize("location", [None, 0])
def test_early_failures_among_thousands_of_survivors_mean_run_to_failure(location):
    cases = json.loads((Path(__file__).parents[1] / "cases" / "public.json").read_text(encoding="utf-8"))
    data = next(case["args"] for case in cases if case["id"] == "electronics-heavy-censoring")
    data |= {"location": location}
    assert pm_recommend(1, 1000, **data, model="weibull")[:3] == (math.inf,) * 3
    assert pm_recommend(1, 1000, **data).interval == math.inf


def test_survivors_seen_only_late_give_a_cost_rate_of_the_right_size():
    advised = pm_recommend(1, 3, [1000, 1100, 1250], entry=[990, 1060, 1200])
    assert advised.cost_rate == pytest.approx(0.002915, rel=0.05)  # by BruteForce, among the core's tests


def test_a_huge_cost_ratio_gives_a_shorter_interval_than_the_fit():
    lives = 1000 * (-np.log1p(-(np.arange(30) + 0.5) / 30)) ** (1 / 3)
    advised, best = pm_recommend(1, 1e9, lives, location=0), pm_opt_tp(1, 1e9, 3, 1000)
    assert 0 < advised.interval < best
    assert advised.cost_rate > pm_cost_rate(best, 1, 1e9, 3, 1000)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        ({"times": LIVES, "status": [0] * 8}, "no failures"),
        ({"times": LIVES, "location": 410}, "below the first failure"),
        ({"times": LIVES, "location": 0, "model": "any"}, "Leave one of the two out"),
        ({"times": LIVES, "model": "gamma"}, "model"),
        ({"times": LIVES, "confidence": 90}, "confidence"),
        ({"times": [100, 100, 100, 40], "status": [1, 1, 1, 0]}, "Every failure is at age 100"),
        ({"times": [0, 0], "upper": [5, 9]}, "No part was seen working"),
        ({"times": [5, 9], "entry": [5, 9]}, "No part was seen working"),
        ({"times": [100, 100.000001], "counts": [500, 500], "location": 0}, "too much alike"),
    ],
)
def test_refusals_name_their_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        pm_recommend(1, 9, **data)


def test_too_many_cost_ratios_are_refused_at_once():
    with pytest.raises(InputError, match="10,001 different cost ratios"):
        pm_recommend(1, np.arange(2, 10_003), LIVES)


def test_in_cells():
    column = [["life"], *([life] for life in LIVES), [None]]
    paying, idle, bad = call("PM_RECOMMEND", [1.0, [[9.0], [1.0], [-1.0]], column])
    assert paying == list(pm_recommend(1, 9, LIVES))
    assert idle[:3] == ["run to failure"] * 3
    assert bad == [CellError.NUM] * 5
    assert "costs no more" in call("PM_WHY", ["PM_RECOMMEND", 2.0, 1.0, column])


def overflowing(draws, ages):
    """Billions of failures in wide intervals can do this, but which do depends on the processor."""
    return np.full((ages.size, draws.weights.size), np.nan)


def test_a_group_whose_curves_overflow_gets_no_advice(monkeypatch):
    monkeypatch.setattr(Draws, "increments", overflowing)
    found = answer("PM_RECOMMEND_EACH", [1.0, 10.0, [["seal"]] * 3, [[123.5], [567.9], [910.2]]])
    assert "run to failure" not in found.value[0]
    assert "too far apart" in str(found)


def test_curves_that_overflow_are_refused_with_a_reason(monkeypatch):
    monkeypatch.setattr(Draws, "increments", overflowing)
    with pytest.raises(InputError, match="too far apart"):
        pm_pattern([123.4, 567.8, 910.1])  # lives of no other test, as the curves are kept


def test_a_ridge_too_narrow_to_follow_is_refused_with_a_reason():
    times, counts = [1e-98, 1e6, 1e-98, 6e16, 1e-98], [1, 1, 1e9, 1, 1]
    with pytest.raises(InputError, match="too much alike"):
        pm_recommend(1, 7.5, times, [0, 0, 1, 0, 1], counts, model="weibull")
