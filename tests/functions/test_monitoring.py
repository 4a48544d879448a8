import math

import numpy as np
import pytest

import pmxl
from benchmarks import wear
from benchmarks.monitoring import NewUnits
from pmxl import limits
from pmxl.functions import CellError, call

pytestmark = pytest.mark.filterwarnings("ignore::pmxl.FitWarning")


def plant(units, signals, seed=0, spacing=4):
    """Readings and lives. `signals` makes the columns from the share of life that has gone, and noise."""
    rng = np.random.default_rng(seed)
    lives, rows = 100 * rng.lognormal(0, 0.3, units), []
    for unit, life in enumerate(lives):
        ages = np.arange(0, life, spacing)
        columns = signals(ages / life, lambda size, count=ages.size: size * rng.standard_normal(count))
        rows.append(np.column_stack([np.full(ages.size, unit), ages, *columns]))
    return np.vstack(rows), np.column_stack([np.arange(units), lives, np.ones(units)])


def wearing(worn, noise):
    return [worn + noise(0.01)]


def several(worn, noise):
    return [noise(1), worn + noise(0.15), -worn + noise(0.15), worn**3 + noise(0.1), 0 * worn + 7]


def useless(worn, noise):
    return [noise(1), noise(1)]


def replayed(flags, readings, lives, ratio=10):
    service, cost = lives[:, 1].copy(), np.full(len(lives), float(ratio))
    for unit, age in readings[flags, :2][::-1]:
        service[int(unit)], cost[int(unit)] = age, 1
    return cost.sum() / service.sum()


def conditions(new, *records):
    return np.array(pmxl.pm_condition(1, 10, new, *records))


@pytest.mark.parametrize(("signals", "most"), [(wearing, 1.15), (several, 1.25)])
def test_on_new_units_the_rule_costs_what_it_claims_and_little_more_than_foresight(signals, most):
    records, (new, lives) = plant(40, signals), plant(400, signals, seed=1)
    _, flags, risk, left, low, high = conditions(new, *records).T
    rate, truth = replayed(flags > 0, new, lives), lives[new[:, 0].astype(int), 1] - new[:, 1]
    assert rate < most / (lives[:, 1].mean() - 2)
    assert rate == pytest.approx(pmxl.pm_monitor(1, 10, *records).cost_rate, rel=0.1)
    assert 0.85 < np.mean((low <= truth) & (truth <= high)) < 0.95
    assert np.mean(truth < left) == pytest.approx(0.5, abs=0.1)
    assert risk.sum() == pytest.approx(len(lives), rel=0.2)  # each unit fails once


def test_the_range_holds_where_an_alarm_leaves_few_failures_to_learn_from():
    kind = next(kind for kind in wear.TUNED if kind.stopped == "by alarm")
    rng, held = np.random.default_rng(5000), []
    new = NewUnits([wear.simulate(kind, rng) for _ in range(200)])
    truth = new.lives[new.unit] - new.age
    while len(held) < 12:
        readings, lives, _ = wear.records(kind, [wear.simulate(kind, rng) for _ in range(40)], rng)
        if lives[:, 2].sum() >= 3:
            *_, low, high = conditions(new.readings, readings, lives).T
            held.append(np.mean((low <= truth) & (truth <= high)))
    assert 0.85 < np.mean(held) < 0.95


def test_a_later_reading_never_changes_an_earlier_verdict():
    readings, lives = plant(15, several)
    new = plant(2, several, seed=1)[0]
    new[:, 2:][np.random.default_rng(0).random((len(new), 5)) < 0.3] = np.nan
    whole = conditions(new, readings, lives)
    assert whole[:, 1].any() and not whole[:, 1].all()
    for age in np.unique(new[:, 1]):
        so_far, changed = new[:, 1] <= age, new.copy()
        changed[~so_far, 2:] = 99
        assert (conditions(new[so_far], readings, lives) == whole[so_far]).all()
        assert (conditions(changed, readings, lives)[so_far] == whole[so_far]).all()


def test_one_good_signal_gives_a_plain_alarm_and_a_falling_one_its_mirror():
    readings, lives = plant(20, lambda worn, noise: [noise(1), 50 + 20 * worn + noise(0.1)])
    rule = pmxl.pm_monitor(1, 10, readings, lives)
    index, flags = conditions(readings, readings, lives)[:, :2].T
    assert 68 < rule.limit < 70
    assert (index == readings[:, 3]).all() and (flags == (index >= rule.limit)).all()

    falling = readings * [1, 1, 1, -1]
    assert pmxl.pm_monitor(1, 10, falling, lives) == pytest.approx(rule._replace(limit=-rule.limit))
    assert (conditions(falling, falling, lives)[:, 1] == flags).all()
    named = [["unit", "age", "noise", "gap (mm)"], *falling.tolist()]
    assert "gap (mm). Replace when it falls" in pmxl.pm_why("PM_MONITOR", 1, 10, named, lives)


def test_useless_readings_fall_back_on_the_recommended_age_and_say_so():
    readings, lives = plant(30, useless)
    with pytest.warns(pmxl.FitWarning, match="no clear warning of failure, so the limit is an age"):
        rule = pmxl.pm_monitor(1, 10, readings, lives, cost_reading=5)
    by_age = pmxl.pm_recommend(1, 10, lives[:, 1])
    assert rule.limit == pytest.approx(by_age.interval, rel=0.02)
    assert (rule.cost_rate, rule.saving) == (pytest.approx(by_age.cost_rate, rel=1e-3), 0)
    flags = conditions(readings, readings, lives)[:, 1] > 0
    assert abs(readings[flags, 1].min() - rule.limit) <= 2  # the nearest reading


def test_a_dearer_failure_lowers_the_limit_and_a_cheap_one_is_left_to_happen():
    records = plant(20, wearing)
    found = pmxl.pm_monitor(1, [1, 2, 10, 1000], *records).limit
    assert found[0] == math.inf and found[1] > found[2] > found[3]
    assert call("PM_MONITOR", [1, 1, *(x.tolist() for x in records)])[0][0] == "run to failure"


def test_each_reading_is_paid_for():
    readings, lives = plant(20, wearing)
    free, paid = (pmxl.pm_monitor(1, 10, readings, lives, cost_reading=cost) for cost in (0, 0.5))
    assert paid.cost_rate - free.cost_rate == pytest.approx(0.5 * len(readings) / lives[:, 1].sum(), rel=0.03)
    assert paid.limit == free.limit and paid.saving < 0 < free.saving


@pytest.mark.parametrize("spacing", [2, 10])
def test_the_limit_stays_one_step_below_the_level_that_defines_failure(spacing):
    rates = np.linspace(0.08, 0.12, 15)
    readings = [[unit, age, rate * age] for unit, rate in enumerate(rates) for age in range(0, 140, spacing)]
    longest_step = rates.max() * spacing
    assert (
        10 - 1.5 * longest_step
        < pmxl.pm_monitor(1, 10, readings, fails_at=10).limit
        < 10 - 0.9 * longest_step
    )
    assert pmxl.pm_condition(1, 10, ["new", 90, 10.5], readings, fails_at=10) == [(10.5, True, 1, 0, 0, 0)]


def test_units_in_service_are_not_taken_for_failures():
    readings, lives = plant(60, wearing)
    whole = pmxl.pm_monitor(1, 10, readings, lives)
    cut = readings[(readings[:, 0] < 30) | (readings[:, 1] < 40)]
    running = [[unit, 40, "running"] for unit in range(30, 60)]
    for ends in lives[:30].tolist(), lives[:30].tolist() + running:
        assert pmxl.pm_monitor(1, 10, cut, ends)[:2] == pytest.approx(whole[:2], rel=0.05)


def test_units_taken_out_on_an_alarm_do_not_make_lives_look_long():
    readings, lives = plant(60, wearing)
    alarmed = readings[:, 0] >= 6
    kept = readings[~alarmed | (readings[:, 2] < 0.9)]
    ends = [
        [u, life, "F"] if u < 6 else [u, kept[kept[:, 0] == u, 1].max(), "planned"] for u, life, _ in lives
    ]
    assert pmxl.pm_monitor(1, 10, kept, ends).saving == pytest.approx(
        pmxl.pm_monitor(1, 10, readings, lives).saving, abs=0.02
    )


def test_a_failure_before_the_first_reading_is_a_miss():
    readings, lives = plant(20, wearing)
    early = np.vstack([lives, [[20, 1, 1], [21, 2, 1]]])
    assert pmxl.pm_monitor(1, 10, readings, early).chance_missed == pytest.approx(2 / 22, abs=0.015)


def test_the_order_of_rows_the_unit_of_time_and_a_sheets_blanks_change_nothing():
    readings, lives = plant(12, several)
    rule, rows = pmxl.pm_monitor(1, 10, readings, lives), conditions(readings, readings, lives)
    order = np.random.default_rng(0).permutation(len(readings))
    sheet = [["Unit", "Age", *"abcde", None], *([*row, None] for row in readings[order].tolist()), [None] * 8]
    assert pmxl.pm_monitor(1, 10, sheet, lives[::-1]) == rule
    cells = call("PM_CONDITION", [1, 10, sheet, sheet, lives.tolist()])
    assert cells == rows[order].tolist() and type(cells[0][1]) is bool
    in_minutes = pmxl.pm_monitor(1, 10, readings * [1, 60, 1, 1, 1, 1, 1], lives * [1, 60, 1])
    assert in_minutes == pytest.approx(rule._replace(cost_rate=rule.cost_rate / 60), rel=1e-6)


GOOD = [[unit, age, age / unit] for unit in (1, 2, 3) for age in range(unit + 3)]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([[1, 2]],), "three columns or more"),
        (([*GOOD, [1, -1, 2]],), r"readings \(age\), row 16: -1 is not an age"),
        (([*GOOD, [1, None, 2]],), "row 16: the age is blank"),
        (([*GOOD, [None, 1, 2]],), "each reading needs a name"),
        (([*GOOD, [1, 1, "high"]],), r'\(signal 1\), row 16: "high" is not a number'),
        ((GOOD[:9],), "at least 3 units that were read and then failed, and there are 2"),
        ((GOOD, None, 100), "Few units reach 100"),
        ((GOOD, [["a", 9, 1], ["b", 8, 1], ["c", 7, 1]]), "one name throughout"),
        ((GOOD, [[1, 2, 1]]), "3 is later than 2, where the life of unit 1 ends"),
        ((GOOD, [[1, 9, 1], [1, 12, 1]]), r"lives \(unit\), row 2: 1 has two lives"),
        ((GOOD, [[1, 9, "bent"]]), r"lives \(status\), row 1"),
        (([row for row in GOOD if row[1] < 4],), "Every unit's readings stop at age 3"),
        ((np.ones((2, 300)),), f"the limit is {limits.SIGNALS}"),
        ((np.broadcast_to(1.0, (10**6, 100)),), f"{limits.READING_CELLS:,} cells"),
    ],
)
def test_what_is_wrong_or_missing_is_named(arguments, message):
    with pytest.raises(pmxl.InputError, match=message):
        pmxl.pm_monitor(1, 10, *arguments)


@pytest.mark.parametrize("column", range(3))
def test_an_error_cell_comes_out_as_an_error(column):
    row = [CellError.NA if n == column else 1 for n in range(3)]
    assert call("PM_MONITOR", [1, 10, [*GOOD, row]]) == CellError.NA


def test_a_life_vastly_longer_than_the_readings_does_not_overflow():
    rule = pmxl.pm_monitor(1, 10, GOOD, [[1, 1e27, 1], [2, 5, 1], [3, 6, 1]])
    assert 0 < rule.cost_rate < math.inf


def test_new_readings_need_the_same_signals():
    with pytest.raises(pmxl.InputError, match="same signals"):
        pmxl.pm_condition(1, 10, [[1, 0, 1, 2]], GOOD)
