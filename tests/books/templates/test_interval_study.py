import math
import re
from functools import cache

import numpy as np
import pytest

import pmxl
from pmxl.advice import cautions, sentences
from pmxl.advice.answer import Year, answer
from pmxl.advice.facts import say, say_all
from pmxl.advice.report import headline
from pmxl.advice.study import study
from pmxl.advice.wording import planned
from pmxl.books.templates.interval_study import StudyInputs, build
from pmxl.core.survival import survival
from pmxl.core.today import Today
from pmxl.functions.life_data import read_lives
from tests.advice.parts import quantiles
from tests.advice.plants import TOO_FEW_FOR_A_SCHEDULE, cut_short, lives_and_today, opportunistic, scheduled
from tests.advice.test_study import WARNINGS
from tests.books.templates.books import (
    Headless,
    column,
    committed,
    loaded,
    members,
    shared,
    short,
    summary_numbers,
    summary_text,
)
from tests.hosts.libreoffice.office import Office

EXAMPLE_ROWS = "Lives!A5:F48"
FIGURES = (
    *("shape", "scale", "location", "failures", "suspensions", "cost_rate", "run_to_failure_cost_rate"),
    *("optimal_tp", "recommended_tp", "recommended_low", "recommended_high", "chance_pays", "pattern_chance"),
)
STEP = {"today_tp": "current_tp", "next_action": "action", "next_tp": "interval", "next_saving": "saving"}
STEP |= {name: name for name in ("chance_better", "review_after", "stop_after")}
EARLY = [*quantiles(10, 1) / 20, *quantiles(45, 5)]


@cache
def early_study():
    return built(read_lives(EARLY), 500, 5000, time_unit="h")


@pytest.fixture(scope="module")
def saved():
    return Headless(committed("interval-study"))


@pytest.fixture(params=["recalc", "office_with_pmxl"])
def book(request, open_in):
    return open_in(request.param, committed("interval-study"))


@pytest.fixture(params=["ironcalc", "office_without_pmxl"])
def copy(request, open_in):
    return open_in(request.param, shared(short("interval-study")))


def weibull(shape, size):
    return (1000 * np.random.default_rng(7).weibull(shape, size)).round(2).tolist()


def paste(book, *columns, location=None):
    book.clear(EXAMPLE_ROWS)
    book["Lives!B5"] = [list(row) for row in zip(*columns, strict=True)]
    book["location_input"], book["current_tp"], book["example_confirmed"] = location, None, "yes"


def built(*inputs, **more):
    return build(StudyInputs(*inputs, **more)).calculated()


def agrees(book, lives, cost_pm, cost_cm, location=None, model=None, today=None, choices=()):
    """The workbook has the command's figures and words."""
    today = today or Today(book["current_tp"] or math.inf)
    year = Year(book["use_per_year"] or None, book["in_service"] or None, book["currency_input"])
    expected = answer(lives, cost_pm, cost_cm, today, choices, year, location, model)
    figures, facts, unit = expected.as_json(), expected.facts, book["time_unit"]
    assert book.errors() == {}
    named = {name: figures[name] for name in (FIGURES if expected.study else ("failures", "suspensions"))}
    if step := figures["next_step"]:
        named |= {name: step[key] for name, key in STEP.items()}
    for name, value in named.items():
        shown = pytest.approx(value, rel=1e-7) if isinstance(value, float) else value
        assert book[name] == ("run to failure" if value is None else shown), name
    assert book["Summary!A3"] == headline(facts, unit)
    assert book["Summary!A4"] == say_all([*sentences.FOLLOW_UP, *[sentences.RANGE] * (not step)], facts, unit)
    assert say_all(sentences.HOW_IT_FAILS, facts, unit) in summary_text(book)
    assert book["saving_on_today"] == pytest.approx(facts.plan_saving, abs=1e-9)
    if expected.study:
        assert book["optimum_words"] == say(sentences.OPTIMUM, facts, unit)
        assert book["difference_words"] == say(sentences.DIFFERENCE, facts, unit)
        assert book["_carry_words"] == say(sentences.NOT_ONE_CURVE, facts, unit)
        assert book["stated_saving"] == pytest.approx(facts.saving, abs=1e-9)
    if year.use and facts.against_today:
        sums = facts.yearly_today, facts.yearly_then, facts.yearly_saving
        assert summary_numbers(book) == pytest.approx(sums)
    assert sorted(column(book, "check_warnings")) == sorted(expected.warnings)
    assert all(warning in summary_text(book) for warning in expected.warnings)
    return expected


def gives_no_answer(book, reason):
    assert book.errors() == {}
    assert book["Summary!A3"] == "No answer yet."
    assert reason in book["Summary!A4"]
    assert summary_numbers(book) == []


def test_it_opens_on_an_example_with_no_warning_and_no_location(saved):
    assert saved["checks_line"].startswith("Checks: all")
    assert saved["location_input"] == saved["model_input"] == ""
    agrees(Headless(short("interval-study")), read_lives(column(saved, "life_times")), 10_000, 21_000)


def test_with_its_location_the_example_is_the_papers():
    saved = Headless(committed("interval-study"))
    saved["location_input"] = 500
    assert "A typed location is in force: no part can fail before 500 h." in summary_text(saved)
    printed = {
        "shape": 1.823437,
        "scale": 971.4651,
        "location": 500,
        "optimal_tp": 1076.83,
        "cost_rate": 13.4415,
    }
    printed |= {"mean_life": 1363.39, "life_sd": 490.56}
    assert {name: saved[name] for name in printed} == pytest.approx(printed, rel=1e-5)
    assert saved["run_to_failure_cost_rate"] == pytest.approx(15.40, abs=0.005)
    agrees(saved, read_lives(column(saved, "life_times")), 10_000, 21_000, 500)


def test_the_summary_gives_one_step_and_sums_that_add_up(saved):
    words = summary_text(saved)
    assert set(re.findall(r"[\d,]+ h\b", words)) == {saved["plan_words"], "720 h", "8,760 h"}
    assert set(re.findall(r"\d+ %", words)) == {f"{100 * saved['saving_on_today']:.0f} %"}
    assert not re.search("Weibull|shape|fit|running to failure", words)
    assert sentences.NOT_ON_COST in words
    today, then, saving = summary_numbers(saved)
    assert today - then == saving == pytest.approx(saved["period_saving_on_today"], abs=today / 200)
    assert today == float(f"{today:.3g}")


@cache
def plant(*failures):
    lives, _ = lives_and_today(scheduled(*failures))
    on_plan = np.array([status == "planned" for _, status in scheduled(*failures)])
    year = {"time_unit": "days", "use_per_year": 365, "in_service": 10, "currency": "EUR"}
    return built(lives, 500, 5000, planned=on_plan, **year)


@pytest.mark.parametrize("failures", [(), (40, 150), (160, 175)])
def test_it_finds_the_schedule_and_draws_the_step(failures):
    book, (lives, today) = Headless(plant(*failures)), lives_and_today(scheduled(*failures))
    step = agrees(book, lives, 500, 5000, today=today).step
    x, y = drawn(book, "_cost_x"), drawn(book, "_cost_y")
    marks = [book[name] for name in ("_today_x", "_advice_x", "_today_y", "_advice_y")]
    assert marks == pytest.approx([182, step.interval, *np.interp([182, step.interval], x, y)])
    assert x[0] < 182 <= step.interval < x[-1]
    assert set(drawn(book, "_guide_x")) == {182} == {drawn(book, "_seen_x")[-1], drawn(book, "_unseen_x")[0]}
    assert min(drawn(book, "_stair_y")) > 0.97


def test_in_a_shared_copy_the_step_follows_the_costs_and_today(open_in):
    copy, columns = open_in("ironcalc", shared(plant(40, 150))), list(zip(*scheduled(40, 150), strict=True))
    for cost_cm, today in (2000, 182), (90_000, 182), (5000, 150), (5000, None):
        copy["cost_cm"], copy["current_tp"] = cost_cm, today
        expected = pmxl.pm_next_step(500, cost_cm, today or 182, *columns)
        assert copy["next_tp"] == pytest.approx(expected.interval, rel=0.02)
        assert copy["Summary!A3"].lower().startswith(expected.action)
    assert copy.errors() == {}


def test_a_shared_copy_without_failures_says_when_one_is_added():
    copy = Headless(shared(plant()))
    copy["Lives!C5"] = "F"
    gives_no_answer(copy, "have changed since this copy was made")


def test_pasted_planned_work_without_a_schedule_is_set_against_its_cost(book):
    paste(book, *zip(*[(float(age), status) for age, status in opportunistic()], strict=True))
    lives, today = lives_and_today(opportunistic())
    assert agrees(book, lives, 10_000, 21_000, today=today).facts.against_today


def test_planned_work_that_cuts_the_lives_short_is_not_told_to_leap(book):
    paste(book, *zip(*cut_short(95.0), strict=True))
    lives, today = lives_and_today(cut_short(95.0))
    assert agrees(book, lives, 10_000, 21_000, today=today).warnings[0] == cautions.LEAP_WARNING
    assert book["headline"].startswith("Extend in steps, towards")


def test_advice_that_is_dearer_than_the_records_is_warned_of():
    book = Headless(committed("interval-study"))
    paste(book, *zip(*TOO_FEW_FOR_A_SCHEDULE, strict=True))
    book["cost_cm"] = 100_000
    lives, today = lives_and_today(TOO_FEW_FOR_A_SCHEDULE)
    assert cautions.DEARER_WARNING in agrees(book, lives, 10_000, 100_000, today=today).warnings


def test_choices_are_kept_to_and_shown_as_typed(book):
    book["tp_choices"], book["in_service"] = [728, 1092, 1456], 7
    lives = read_lives(column(book, "life_times"))
    assert agrees(book, lives, 10_000, 21_000, choices=(728, 1092, 1456)).step.interval == 1092


@pytest.mark.parametrize(
    ("where", "value", "warning"),
    [
        ("current_tp", 6, cautions.UNIT_OF_INTERVAL_WARNING),
        ("_tp_choices_0", 6, cautions.UNIT_OF_CHOICES_WARNING),
        ("time_unit_input", "Months", "8,760 Months, but a year has only 12."),
    ],
)
def test_a_slip_of_unit_fails_a_check(where, value, warning):
    book = Headless(committed("interval-study"))
    book[where] = value
    assert warning in book["checks_line"]


def test_the_charts_have_their_units_in_cells_that_follow(copy):
    assert not re.search(rb"\bh\)", b"".join(members(committed("interval-study"), "charts/").values()))
    copy["time_unit_input"] = "km"
    assert "against replacement interval (km)." in summary_text(copy)


def drawn(book, name):
    return np.array(column(book, name))


@pytest.mark.parametrize(
    "lives",
    [
        read_lives(EARLY),
        read_lives(
            EARLY, ["F", "F", "S", "F", "F"] * 11, entry=[t / 3 * (n % 2) for n, t in enumerate(EARLY)]
        ),
        read_lives([0, 240, 480, 720, 960], None, [1, 2, 4, 6, 1], [240, 480, 720, 960, 1200]),
    ],
    ids=["exact", "late entry", "intervals"],
)
def test_the_pictures_show_the_curve_behind_the_advice_over_the_lives_own_steps(lives):
    book = Headless(built(lives, 500, 5000, time_unit="h"))
    expected = agrees(book, lives, 500, 5000).study
    x, y = drawn(book, "_cost_x"), drawn(book, "_cost_y")
    assert y == pytest.approx([1000 * np.dot(expected.life.rates(age), (500, 5000)) for age in x])
    assert x[0] < book["recommended_low"] < x[y.argmin()] < book["recommended_high"] <= x[-1]
    assert book["_advice_y"] == pytest.approx(y.min(), rel=0.005)
    assert drawn(book, "_guide_x")[1:3] == pytest.approx(expected.recommendation[1:3])
    assert drawn(book, "_guide_y")[::3] == pytest.approx(np.interp(expected.recommendation[1:3], x, y))
    ages = drawn(book, "_shown_age")
    assert drawn(book, "_shown_reliability") == pytest.approx(expected.life.reliability(ages))
    steps = survival(lives, 0.9)
    corners = np.column_stack([drawn(book, "_stair_x"), drawn(book, "_stair_y")])
    for heights in steps.reliability, [1, *steps.reliability[:-1]]:
        for corner in zip(steps.age, heights, strict=True):
            assert np.isclose(corners, corner, rtol=1e-12).all(axis=1).any()


def test_early_failures_come_with_what_to_do():
    assert "better fitting or a better supplier" in summary_text(Headless(early_study()))


@pytest.mark.parametrize("case", WARNINGS)
def test_each_warning_is_the_commands(case):
    lives, cost_cm, location, warnings = WARNINGS[case]
    book = Headless(built(lives, 1, cost_cm, location, time_unit="h"))
    assert column(book, "check_warnings") == warnings


def test_the_options_rest_on_the_summarys_curve_even_where_the_fit_disagrees():
    book, expected = Headless(early_study()), study(read_lives(EARLY), 500, 5000)
    rate, unplanned = expected.recommendation.cost_rate, np.dot(expected.life.rates(math.inf), (500, 5000))
    at_optimum = np.dot(expected.life.rates(expected.optimal_tp), (500, 5000))
    assert column(book, "option_rate") == pytest.approx([rate, unplanned, at_optimum, unplanned], rel=1e-3)
    assert summary_numbers(book) == pytest.approx([1000 * (unplanned - rate)], rel=0.01)
    assert "Do not carry" in book["_carry_words"]


def test_the_fits_figures_and_curves_are_pythons(saved):
    life, costs = [saved[name] for name in ("shape", "scale", "location")], (10_000, 21_000)
    intervals, prefixes = [saved["plan_tp"], saved["optimal_tp"], 720], ("plan_", "", "current_")
    assert saved["plan_words"] == f"{intervals[0]:,.0f} h"
    rates, mean_times = pmxl.pm_cost_rate(intervals, *costs, *life), pmxl.pm_et(intervals, *life)
    assert [saved[f"{prefix}cost_rate"] for prefix in prefixes] == pytest.approx(rates)
    assert [saved[f"{prefix}maintained_life"] for prefix in prefixes] == pytest.approx(mean_times)
    assert column(saved, "tp_window") == pytest.approx(pmxl.pm_tp_window(*costs, *life))
    assert column(saved, "curve_cost") == pytest.approx(
        pmxl.pm_cost_rate(column(saved, "curve_tp"), *costs, *life)
    )
    maintained = pmxl.pm_rt(column(saved, "curve_time"), intervals[0], *life)
    assert column(saved, "curve_maintained") == pytest.approx(maintained)
    assert sorted(set(column(saved, "plot_time"))) == column(saved, "life_times")[1:]


def test_5000_rows_with_suspensions(book):
    lives = np.array(weibull(2.5, 5000))
    times, status = np.minimum(lives, 1200).tolist(), np.where(lives < 1200, "F", " s ").tolist()
    paste(book, times, status)
    agrees(book, read_lives(times, status), 10_000, 21_000)
    assert "typed location" not in summary_text(book)
    assert column(book, "plot_time")[::100] == [min(times), max(t for t in times if t < 1200)]


def test_the_status_words_of_files_can_be_pasted(book):
    times = [410, 770, 905, 1320, 1500, 1600]
    paste(book, times, ["Left", "failed", "running", "F", "C", "breakdown"])
    lives = read_lives([0, *times[1:]], [1, 1, 0, 1, 0, 1], upper=[410, *[None] * 5])
    agrees(book, lives, 10_000, 21_000)
    assert (book["failures"], book["suspensions"], book["exact_lives"]) == (4, 2, False)


def test_four_rows_and_an_estimated_location(book):
    times = [410, 770, 905, 1320]
    paste(book, times, location="Auto")
    agrees(book, read_lives(times), 10_000, 21_000, "auto")
    assert cautions.FEW_FAILURES_WARNING in summary_text(book)


@pytest.mark.parametrize("location", [None, "auto", 290])
def test_advice_that_counts_on_a_period_free_of_failures_says_so(location):
    lives = read_lives(300 + quantiles(200, 1.1))
    book = Headless(built(lives, 1, 8, location, "weibull", time_unit="h"))
    agrees(book, lives, 1, 8, location, "weibull")
    assert (cautions.FAILURE_FREE_WARNING in summary_text(book)) == (location is None)


def test_intervals_counts_and_built_up_costs(book):
    for name, value in {
        **{"cost_pm": None, "cost_cm": None, "labour_hours": 0.3, "delay_hours": 0.5},
        **{"wage_rate": 90, "overhead_rate": 270, "material_cost": 500, "downtime_rate": 60_000},
    }.items():
        book[name] = value
    data = [0, 240, 480, 720, 960], ["F"] * 5, [1, 2, 4, 6, 1], [240, 480, 720, 960, 1200]
    paste(book, *data)
    agrees(book, read_lives(*data), 608, 48_788)
    assert book["shape"] == pytest.approx(3.26935, rel=1e-5)


def test_a_part_where_maintenance_does_not_pay(book):
    times = weibull(0.7, 60)
    paste(book, times)
    agrees(book, read_lives(times), 10_000, 21_000)
    assert book["Summary!A3"].startswith("Run to failure.")
    assert column(book, "curve_maintained") == pytest.approx(column(book, "curve_reliability"))
    assert min(column(book, "curve_cost")) > book["run_to_failure_cost_rate"]


@pytest.mark.parametrize("size", [20, 60])
def test_a_shorter_or_longer_column_of_lives_is_pasted_alone(open_in, size):
    book, times = open_in("office_with_pmxl", committed("interval-study")), weibull(2.5, size)
    book.clear("Lives!B5:B48")
    book["Lives!B5"] = times
    book["location_input"], book["example_confirmed"] = None, "yes"
    agrees(book, read_lives(times), 10_000, 21_000)


def test_a_filled_study_takes_more_lives_and_a_new_cost(open_in):
    times = weibull(2.5, 30)
    book = open_in("office_with_pmxl", built(read_lives(times[:10]), 50, 700, time_unit="h"))
    book["Lives!B5"], book["cost_cm"] = times, 900
    agrees(book, read_lives(times), 50, 900)


def test_a_changed_cost(book):
    book["cost_cm"] = 80_000
    agrees(book, read_lives(column(book, "life_times")), 10_000, 80_000)


def test_no_lives(book):
    book.clear(EXAMPLE_ROWS)
    gives_no_answer(book, "Enter the lives")


@pytest.mark.parametrize(
    ("where", "value", "reason"),
    [
        ("Lives!B9", "n/a", "row 9"),
        ("location_input", 900, "location"),
        ("model_input", "gamma", "Model must be any or weibull."),
        ("Lives!B5300", 700, "past the end"),
        ("cost_cm", "a lot", "Cost of a failure must be a number above 0."),
        ("cost_pm", None, "Enter the cost of a planned replacement"),
    ],
)
def test_a_bad_cell_is_explained_in_place_of_the_answer(book, where, value, reason):
    book[where] = value
    gives_no_answer(book, reason)


def test_deleting_and_inserting_rows(open_in):
    book = open_in("office_with_pmxl", committed("interval-study"))
    book.delete_rows(EXAMPLE_ROWS)
    book.insert_rows("Lives!A5:A7")
    times = weibull(2.5, 20)
    paste(book, times)
    agrees(book, read_lives(times), 10_000, 21_000)


def test_in_a_german_locale(tmp_path, saved):
    path = tmp_path / "study.xlsx"
    path.write_bytes(committed("interval-study"))
    with Office(tmp_path / "profile", locale="de-DE") as office, office.open(path) as book:
        book.recalculate()
        assert book.errors() == {}
        assert book["Summary!A3"] == saved["Summary!A3"].replace(",", ".")
        book["Lives!B5"] = [life / 100 for life in column(saved, "life_times")[1:]]
        assert re.match(r"Shorten from every 720 h to every 1\d,\d\. ", book["Summary!A3"])


def test_a_formula_that_was_typed_over_fails_a_check():
    book = Headless(committed("interval-study"))
    book["optimal_tp"] = 900
    assert "a point below the optimum" in summary_text(book)


def test_the_shared_copy_gives_pmxls_advice_at_any_cost(open_in):
    copy = open_in("ironcalc", shared(early_study()))
    for ratio in 0.9, *np.geomspace(1.2, 1000, 12):
        copy["cost_cm"] = 500 * ratio
        expected = study(read_lives(EARLY), 500, 500 * ratio)
        figures = expected.as_json()
        for name in "recommended_tp", "recommended_low", "chance_pays", "early_saving":
            value = figures[name]
            assert copy[name] == ("run to failure" if value is None else pytest.approx(value, rel=0.03)), name
        assert copy["stated_saving"] == pytest.approx(expected.recommendation.saving, abs=2e-4)
        assert copy["Summary!A3"][:10] == headline(expected.facts)[:10]
        assert column(copy, "check_warnings") == list(expected.warnings)
    assert copy.errors() == {}


@pytest.mark.parametrize(
    ("where", "value"),
    [
        ("Lives!B9", 800),
        ("Lives!C9", "S"),
        ("Lives!B49", 900),
        ("location_input", 0),
        ("model_input", "weibull"),
        ("_tp_choices_0", 900),
    ],
)
def test_the_shared_copy_says_when_its_fit_is_out_of_date(copy, where, value):
    copy[where] = value
    gives_no_answer(copy, "have changed since this copy was made")


def test_the_shared_copy_keeps_its_recommendation_when_other_inputs_change(copy, saved):
    copy["current_tp"], copy["currency_input"], copy["use_per_year"] = "run to failure", "USD", 4000
    copy["time_unit_input"] = "km"
    assert copy["Summary!A3"].startswith(f"Replace every {planned(saved['recommended_tp'])} km.")


def test_a_filled_study_grows_and_carries_over_nothing_from_the_example():
    times = weibull(3, 5300)
    lives = read_lives(times, entry=[t / 4 for t in times])
    content = built(lives, 50, 700, source="pumps.csv", time_unit="days")
    book = Headless(content)
    agrees(book, lives, 50, 700)
    assert "From pumps.csv." in book["Summary!A2"]
    for name in ("current_tp", "currency_input", "part_name", "use_per_year", "location_input"):
        assert book[name] == ""
    assert "Saving per 1,000 days" in summary_text(book)
    assert not any("Paper" in name for name in loaded(content).sheetnames)


def test_very_many_lives_share_rows_or_are_refused():
    times = np.round(weibull(3, 30_000), -1) + 10
    lives = read_lives(times, status=np.arange(times.size) % 3 > 0)
    book = Headless(built(lives, 50, 700, time_unit="h"))
    agrees(book, lives, 50, 700)
    assert len(column(book, "life_times")) < 500
    with pytest.raises(pmxl.InputError, match="200,000 different lives"):
        built(read_lives(np.arange(1.0, 200_002)), 50, 700)


@pytest.mark.parametrize("text", ["=1+1", "{=1}", "<r>x</r>"])
def test_the_users_text_stays_text(text):
    book = Headless(built(read_lives(weibull(3, 8)), 1, 9, part=text, source=text, time_unit=text))
    assert book["part_name"] == book["data_source"] == book["time_unit"] == text
    assert book["Summary!A2"].startswith(f"{text}. From {text}.")
