"""`pmxl study` for a plant that already replaces the part."""

import json
import re

import numpy as np
import pytest

import pmxl
from pmxl.advice import cautions, sentences
from tests.advice.parts import quantiles
from tests.advice.plants import TOO_FEW_FOR_A_SCHEDULE, opportunistic, scheduled
from tests.cli.test_study import study
from tests.cli.test_study_questions import COSTS, csv, figures, flowing


def records(tmp_path, rows, unit="days"):
    return csv(tmp_path, f"{unit},status", *zip(*rows, strict=True))


def numbers(pattern, text):
    return [float(figure.replace(",", "")) for figure in re.search(pattern, text).groups()]


@pytest.mark.parametrize(
    ("failures", "action"), [((), "extend"), ((95,), "extend"), ((40, 150), "extend"), ((160, 175), "keep")]
)
def test_the_step_leads_with_no_option_but_the_costs(tmp_path, failures, action):
    path, columns = records(tmp_path, scheduled(*failures)), list(zip(*scheduled(*failures), strict=True))
    found, text = figures(path), flowing(path)
    expected = pmxl.pm_next_step(500, 5000, 182, *columns)
    assert found["next_step"] == pytest.approx({"current_tp": 182, **expected._asdict()})
    assert expected.action == action
    if not failures:
        assert found["recommended_tp"] is found["shape"] is None
    assert "Took today's interval to be 182 days" in text
    assert re.search(r"or none\. (Extend from|Keep replacing) every 182 days", text)
    assert ("Go back if" in text) == (action == "extend")
    assert ("how the parts are fitted" in text) == (failures == (40, 150))
    assert sentences.NOT_ON_COST in text
    assert not re.search("running to failure|Weibull|Warning", text)


def test_the_long_run_is_in_the_details_and_the_json(tmp_path):
    path = records(tmp_path, scheduled(40, 150))
    expected = pmxl.pm_recommend(500, 5000, *zip(*scheduled(40, 150), strict=True))
    assert figures(path)["recommended_tp"] == pytest.approx(expected.interval)
    assert "If nothing more were ever learned" in flowing(path, "--details")


def test_the_yearly_sums_add_up_and_rest_on_the_interval_that_is_shown(tmp_path):
    rows = scheduled(95)
    text = flowing(
        records(tmp_path, rows, "hours"), "--currency", "EUR", "--use-per-year", 4000, "--in-service", 12
    )
    interval, saving = numbers(
        r"to every ([\d,]+)\. That is expected to save ([\d,]+) EUR a year against", text
    )
    today, then = numbers(r"cost is ([\d,]+) EUR a year today, and ([\d,]+) after", text)
    assert today - then == saving
    assert "add --use-per-year" in flowing(records(tmp_path, rows, "hours"), "--in-service", 12)
    ages, *_, planned, failed = zip(*pmxl.pm_step_curve(*zip(*rows, strict=True)), strict=True)
    costs = [48_000 * (500 * one + 5000 * other) for one, other in zip(planned, failed, strict=True)]
    exact_today, exact_then = np.interp([182, interval], ages[:-1], costs[:-1])
    assert [today, saving] == np.round([exact_today, exact_today - exact_then], -3).tolist()


def test_a_typed_interval_and_the_choices_are_never_rounded(tmp_path):
    path = records(tmp_path, [(age, "failed") for age in quantiles(60, 4, 3000).round()], "hours")
    assert "Shorten from every 2,190 h to every 1,278." in flowing(
        path, "--current-interval", 2190, "--choices", "730.5,1278,2190"
    )
    assert "Keep replacing every 1,278 h." in flowing(
        path, "--current-interval", 1278, "--choices", "1278; 4,383.0"
    )
    assert "Replace every 1,278 h. That is" in flowing(path, "--choices", "1278")


def test_a_plant_that_runs_to_failure_has_no_step(tmp_path):
    path = records(tmp_path, scheduled(160, 175))
    assert figures(path, "--current-interval", "None")["next_step"] is None
    assert "against running to failure" in flowing(path, "--current-interval", "none")
    assert "--current-interval N" in study(records(tmp_path, scheduled()[80:]), *COSTS).stderr


def test_planned_work_without_a_schedule_is_set_against_its_real_cost(tmp_path):
    times, status = zip(*opportunistic(), strict=True)
    path = records(tmp_path, opportunistic())
    spent = (500 * status.count("planned") + 5000 * status.count("failed")) / sum(times)
    saving = 1 - pmxl.pm_recommend(500, 5000, times, status).cost_rate / spent
    assert f"which is {100 * saving:.0f} % less" in flowing(path)
    assert "running to failure" not in flowing(path).partition("Details")[0]
    assert figures(path)["next_step"] is None


def test_advice_that_is_dearer_than_the_records_is_no_plain_order(tmp_path):
    times, status = zip(*TOO_FEW_FOR_A_SCHEDULE, strict=True)
    spent = (3 * 500 + 2 * 5000) / sum(times)
    assert pmxl.pm_recommend(500, 5000, times, status).cost_rate > spent
    path = records(tmp_path, TOO_FEW_FOR_A_SCHEDULE)
    assert "If you start a schedule, replace every" in flowing(path)
    assert cautions.DEARER_WARNING in figures(path)["warnings"]
    assert cautions.DEARER_WARNING not in figures(path, "--current-interval", 90)["warnings"]


@pytest.mark.parametrize(("other", "guess"), [("failed", "--suspension-word"), ("running", "--failure-word")])
def test_a_plain_replacement_is_guessed_to_be_what_the_file_has_no_word_for(tmp_path, other, guess):
    path = records(tmp_path, [(41, other), (78, other), (89, "replaced"), (90, "replaced")])
    (question,) = json.loads(study(path, *COSTS, "--json").stdout)["questions"]
    assert question["guess"]["arguments"] == [guess, "replaced"]


def test_a_schedule_that_is_only_presumed_is_a_warning(tmp_path):
    found = figures(records(tmp_path, [(age, "S") for age, _ in scheduled()]))
    assert found["next_step"]["current_tp"] == 182
    assert "as if replaced on plan" in found["warnings"][-1]


def test_a_step_needs_no_weibull_fit(tmp_path):
    path = records(tmp_path, scheduled(190))
    assert figures(path)["shape"] is None
    assert figures(path)["next_step"]["current_tp"] == 182
    assert "nan" not in flowing(path, "--details")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--shape", 2], "The step above does not use the shape"),
        (["--location", 50], cautions.CURVE_UNUSED_WARNING),
        (["--model", "weibull"], cautions.CURVE_UNUSED_WARNING),
    ],
)
def test_a_stated_curve_leaves_the_step_alone_and_is_told_so(tmp_path, options, said):
    path = records(tmp_path, scheduled(160, 175))
    assert figures(path, *options)["next_step"] == figures(path)["next_step"]
    assert said in flowing(path, *options)
    assert said in flowing(records(tmp_path, scheduled()), *options)


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        (["--current-interval", 6], cautions.UNIT_OF_INTERVAL_WARNING),
        (["--current-interval", 4380], cautions.UNIT_OF_INTERVAL_WARNING),
        (["--choices", "3,6,12"], cautions.UNIT_OF_CHOICES_WARNING),
    ],
)
def test_a_slip_of_unit_is_a_warning(tmp_path, options, warning):
    assert figures(records(tmp_path, scheduled()), *options)["warnings"] == [warning]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--use-per-year", 8760], "a year has only 365.25 days"),
        (["--current-interval", "6 months"], "not a number above 0"),
        (["--choices", "500,1,000"], "without thousands separators"),
        (["--shape", 2, "--current-interval", "none", "--choices", 91], "needs today's interval"),
        (["--in-service", 0], "--in-service"),
        (["--location", 170], "below the first failure"),
    ],
)
def test_what_cannot_be_is_refused(tmp_path, options, message):
    result = study(records(tmp_path, scheduled(160, 175)), *COSTS, *options)
    assert result.exit_code != 0
    assert message in result.stderr


def test_a_fit_that_misleads_must_not_be_carried_elsewhere(tmp_path):
    bathtub = [*quantiles(10, 1) / 20, *quantiles(45, 5)]
    assert "Do not carry this shape" in flowing(csv(tmp_path, "hours", bathtub))
    assert "Do not carry" not in flowing(csv(tmp_path, "hours", quantiles(45, 3)))
