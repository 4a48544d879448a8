"""`pmxl fleet` for a plant that already replaces its parts on a schedule."""

import numpy as np
import pytest

import pmxl
from pmxl.advice.cautions import DEARER_WARNING
from pmxl.core.rounding import for_a_planner
from tests.cli.test_fleet import COSTS, fleet
from tests.cli.test_fleet_work import plan
from tests.records.writers import saved

ON_TIME = [(180 + n % 5, "planned") for n in range(40)]
LIVES = {
    "changed": [*((90 + n % 3, "planned") for n in range(40)), (50, "failure"), *ON_TIME[:15]],
    "sound": ON_TIME,
    "unplanned": [(age, "failure") for age in (410, 620, 780, 905, 1130, 1340)],
    "worn": [*((70 + 3 * n, "failure") for n in range(30)), *ON_TIME[:10]],
}
AGE_NOW = 30


def log_of(folder, lives):
    """Each component has its own machine, whose meter was last read when the part in service was AGE_NOW."""
    rows = ["operating hours,asset,component,type"]
    for name, ended in lives.items():
        reading = 1000
        rows.append(f"{reading},{name},{name},planned")
        for age, kind in ended:
            rows.append(f"{(reading := reading + age)},{name},{name},{kind}")
        rows.append(f"{reading + AGE_NOW},{name},{name},inspection")
    return saved(folder, "\n".join(rows), "log.csv"), "--ignore-word", "inspection", "--not-from-new"


def step_of(name, today, **more):
    times, status = zip(*LIVES[name], (AGE_NOW, "running"), strict=True)
    step = pmxl.pm_next_step(1000, 8000, today, times, status, **more)._asdict()
    return pytest.approx({"current_tp": today, **step})


@pytest.fixture(scope="module")
def log(tmp_path_factory):
    return log_of(tmp_path_factory.mktemp("steps"), LIVES)


@pytest.fixture(scope="module")
def found(log):
    return plan(*log, *COSTS, "--horizon", 100)


def test_each_step_starts_from_the_latest_schedule_and_rests_on_its_own_lives(found):
    components = found["components"]
    for name in "changed", "sound", "worn":
        assert components[name]["next_step"] == step_of(name, 182)
        assert any("Took today's interval to be 182" in note for note in components[name]["warnings"])
    assert components["unplanned"]["next_step"] is None
    assert components["sound"]["recommended_tp"] is None
    assert components["worn"]["recommended_tp"] < 182


def test_dates_and_spares_rest_on_the_interval_that_the_report_shows(log, found):
    lines = fleet(*log, *COSTS).stdout.splitlines()
    for part in found["parts"]:
        each = found["components"][part["component"]]
        shown = for_a_planner(each["next_step"]["interval"] if each["next_step"] else each["recommended_tp"])
        assert part["due_in"] == shown - AGE_NOW == each["plan_tp"] - AGE_NOW
        assert f" {shown:g} " in next(line for line in lines if line.startswith(f"{each['name']} "))
    needed = {name: each["parts_needed"] for name, each in found["components"].items()}
    assert needed["sound"] < 0.1 and needed["worn"] >= 1  # today, neither is due within the horizon


def test_the_report_says_what_it_took_today_to_be_and_what_cost_may_not_decide(log):
    report = " ".join(fleet(*log, *COSTS).stdout.split())
    assert "sound 182 extend" in report and "worn 182 shorten" in report
    assert "unplanned run to failure start a schedule" in report
    assert "Today's interval of changed, sound and worn is the age at which" in report
    assert "The schedule of changed has changed" in report
    assert "Never extend a task on cost alone" in report
    assert "Stock now" not in report and "hold now" in report


def test_the_costs_file_comes_before_the_option_and_that_before_the_log(log, tmp_path):
    rows = "sound,1000,8000,175", "worn,1000,8000,", "changed,1000,8000,none"
    text = "\n".join(["part,cost_pm,cost_cm,current interval", *rows])
    given = plan(*log, "--costs", saved(tmp_path, text), "--current-interval", 190)["components"]
    assert given["sound"]["next_step"] == step_of("sound", 175)
    assert given["worn"]["next_step"] == step_of("worn", 190)
    assert given["changed"]["next_step"] is None
    unscheduled = plan(*log, *COSTS, "--current-interval", "none")["components"]
    assert {each["next_step"] for each in unscheduled.values()} == {None}
    assert "no failure at a known age, and no schedule" in unscheduled["sound"]["warnings"][0]


def test_with_choices_every_interval_is_one_of_them_or_todays(log):
    choices = [61.7, 219, 547]
    components = plan(*log, *COSTS, "--choices", "61.7,219,547")["components"]
    assert components["sound"]["next_step"] == step_of("sound", 182, choices=choices)
    assert {each["plan_tp"] for each in components.values()} <= {*choices, 182}


def test_heaped_failures_get_a_remedy_that_a_log_allows(tmp_path):
    log = log_of(tmp_path, {"seen": [(100 * (1 + n % 4), "failure") for n in range(20)]})
    (warning,) = (
        note for note in plan(*log, *COSTS)["components"]["seen"]["warnings"] if "share a few" in note
    )
    assert "upper" not in warning


def test_a_plan_that_is_dearer_than_the_log_says_so(tmp_path):
    lives = [(41, "failure"), (78, "failure"), *((age, "planned") for age in (89, 90, 92, 91))]
    belt = plan(*log_of(tmp_path, {"belt": lives}), *COSTS)["components"]["belt"]
    times, status = zip(*lives, (AGE_NOW, "running"), strict=True)
    assert pmxl.pm_recommend(1000, 8000, times, status).cost_rate > (4 * 1000 + 2 * 8000) / sum(times)
    assert DEARER_WARNING in belt["warnings"]


def test_the_latest_schedule_is_found_although_an_old_machine_has_the_highest_readings(tmp_path):
    rows = ["operating hours,asset,component,type"]
    for asset, start in enumerate([1000] * 5 + [90_000]):
        readings = start + np.cumsum([0, *[500] * 12, *[800] * 3])
        rows += [f"{reading},machine {asset},belt,planned" for reading in readings]
    found = plan(saved(tmp_path, "\n".join(rows)), *COSTS, "--not-from-new")
    assert found["components"]["belt"]["next_step"]["current_tp"] == 800
