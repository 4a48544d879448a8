import numpy as np
import pytest
from scipy import integrate, optimize, stats

import pmxl
from pmxl.functions.fleet_plan import pm_plan_each
from tests.books.templates.books import (
    Headless,
    column,
    committed,
    shared,
    short,
    summary_numbers,
    summary_text,
)

EXAMPLE_ROWS = "Components!A5:H16"
PUMP = ["Pump", 2.5, 1000, None, 500, 5000, 6, 600]


@pytest.fixture(params=["recalc", "office_with_pmxl"])
def book(request, open_in):
    return open_in(request.param, short("fleet-plan"))


def paste(book, rows):
    book.clear(EXAMPLE_ROWS)
    book["Components!A5"] = rows


def expected_plan(rows):
    """From Python's optimum, with the sums worked out from R and the mean time to failure."""
    plan = []
    for name, shape, scale, location, pm, cm, installed, today in rows:
        life, use = (shape, scale, location or 0), installed * 8760
        tp = pmxl.pm_opt_tp(pm, cm, *life)
        failures = use / pmxl.pm_et(tp, *life)
        parts = (
            use / tp if failures == 0 else failures / (1 - pmxl.weibull3_r(tp, *life) if tp < np.inf else 1)
        )
        cost = parts * pm + failures * (cm - pm)
        saving = use * pmxl.pm_cost_rate(today or np.inf, pm, cm, *life) - cost
        plan.append((name, tp if tp < np.inf else "run to failure", cost, saving, failures, parts))
    return sorted(plan, key=lambda row: -round(row[3], 4))


def agrees(book, rows, rel=1e-7):
    assert book.errors() == {}
    names, *figures = zip(*expected_plan(rows), strict=True)
    assert column(book, "plan_name")[: len(rows)] == list(names)
    for name, values in zip(("tp", "cost", "saving", "failures", "parts"), figures, strict=True):
        near = [x if isinstance(x, str) else pytest.approx(x, rel=rel, abs=1e-4) for x in values]
        assert column(book, f"plan_{name}") == near, name
    saving = book["total_saving"]
    assert saving == pytest.approx(sum(figures[2]), rel=rel, abs=1e-4)
    assert summary_numbers(book)[0] == pytest.approx(saving, rel=0.005, abs=1e-4)


def by_name(book, name):
    return dict(zip(column(book, "plan_name"), column(book, name), strict=False))


def rows_of(book):
    return [[None if value == "" else value for value in row] for row in book[EXAMPLE_ROWS]]


def test_the_example_is_saved_with_pythons_answers():
    book = Headless(committed("fleet-plan"))
    agrees(book, rows_of(book))
    intervals = dict(zip(column(book, "plan_name"), column(book, "plan_tp"), strict=True))
    papers = {"44 objects": 1076.83, "Rubber strips": 143.50, "Pump": 354.574}
    assert {name: intervals[name] for name in papers} == pytest.approx(papers, rel=5e-5)
    assert f"saves {round(book['total_saving'], -3):,.0f} EUR a year" in book["Summary!A3"]
    assert all(note.startswith("Takes its shape and scale as exact.") for note in column(book, "plan_note"))
    assert "Never extend a task on cost alone" in summary_text(book)


def test_2000_components_in_libreoffice(open_in):
    draw = np.random.default_rng(3).uniform
    rows = [
        [f"part {n}", draw(1.5, 5), draw(500, 9000), 0, draw(50, 90), draw(300, 900), 3, 400]
        for n in range(2000)
    ]
    book = open_in("office_with_pmxl", committed("fleet-plan"))
    paste(book, rows)
    agrees(book, rows)


def test_fewer_rows_with_a_gap_a_tie_and_no_failures_before_the_location(book):
    rows = [PUMP, ["Twin", *PUMP[1:]], ["Seal", 0.8, 1000, 900, 100, 5000, 2, None]]
    paste(book, [rows[0], [None] * 8, *rows[1:]])
    agrees(book, rows)
    assert column(book, "plan_failures")[0] == 0


def test_a_changed_cost(book):
    book["Components!F7"] = 50_000
    agrees(book, rows_of(book))


def test_deleting_and_inserting_rows(open_in):
    book = open_in("office_with_pmxl", short("fleet-plan"))
    book.delete_rows(EXAMPLE_ROWS)
    book.insert_rows("Components!A5:A6")
    rows = [PUMP, ["Fan", 3, 4000, 100, 70, 900, 2, None], ["Belt", 2, 900, None, 10, 90, 1, 50]]
    paste(book, rows)
    agrees(book, rows)


def test_where_no_maintenance_pays(book):
    rows = [["Card", 0.9, 5000, None, 100, 900, 4, None], ["Lamp", 3, 1000, None, 100, 80, 4, None]]
    paste(book, rows)
    agrees(book, rows)
    assert book["Summary!A3"].startswith("Run every component to failure.")
    assert "For 1 of the components: A failure costs no more" in summary_text(book)


def test_a_bad_row_is_flagged_and_does_not_stop_the_others(book):
    faults = {
        "Shape must be a number above 0.": (1, "steep"),
        "Scale must be a number above 0.": (2, None),
        "Location must be a number, 0 or more.": (3, -1),
        "Planned cost must be a number above 0.": (4, 0),
        "Number installed must be a whole number, 0 or more.": (6, 1.5),
        "Today's interval must be a number above 0, or run to failure.": (7, "yearly"),
        "pmxl cannot calculate these values.": (1, 1e-5),
    }
    paste(book, [*([*PUMP[:at], value, *PUMP[at + 1 :]] for at, value in faults.values()), PUMP])
    agrees(book, [PUMP])
    assert column(book, "plan_note")[1:] == list(faults)
    assert "7 of 8 components" in summary_text(book)


@pytest.mark.parametrize(
    ("where", "value", "reason"),
    [
        ("Components!A5", [[None] * 8] * 12, "Enter the components"),
        ("Components!A42", [PUMP], "past the end"),
        ("Components!A60", [PUMP], "past the end"),
        ("Lives!A10100", [["Pump", 500]], "past the end"),
        ("use_per_year", "always", "Use per year must be"),
    ],
)
def test_without_an_answer_it_says_what_to_do(book, where, value, reason):
    book[where] = value
    assert book.errors() == {}
    assert reason in book["Summary!A4"]
    assert summary_numbers(book) == []


@pytest.mark.parametrize("program", ["ironcalc", "office_without_pmxl"])
def test_the_shared_copy_follows_changes_and_new_rows(program, open_in):
    book = open_in(program, shared(short("fleet-plan")))
    book["Components!F7"] = 50_000
    book["Components!A17"] = [["New", *PUMP[1:]], ["Bad", "steep", *PUMP[2:]]]
    agrees(book, [*rows_of(book), ["New", *PUMP[1:]]], rel=1e-3)


def test_the_sums_on_the_summary_add_up_as_they_are_shown():
    book = Headless(short("fleet-plan"))
    paste(book, rows_of(book)[3:])
    saving, cost = summary_numbers(book)[:2]
    assert f"today: {saving + cost:,.0f} EUR" in summary_text(book)
    shown = [row[4] for row in book["Summary!A1:G40"] if row[6] == "exact curve"]
    assert sum(shown) == saving
    assert shown == pytest.approx(column(book, "plan_saving"), abs=saving / 100)


WORN = [["Fan", life, "failed"] for life in (410, 620, 780, 905, 1130, 1340)]
FAN = ["Fan", 0.9, 800, None, 100, 900, 4, None]  # its curve would say run to failure


def test_lives_come_before_a_curve(book):
    paste(book, [PUMP, FAN])
    book["Lives!A5"] = WORN
    (advice,) = pm_plan_each(100, 900, None, ["Fan"], *zip(*WORN, strict=True))
    assert book.errors() == {}
    assert by_name(book, "plan_tp") == pytest.approx({"Fan": advice.interval, "Pump": 354.5744096})
    assert by_name(book, "plan_note")["Fan"] == "From its lives. Failures: 6."
    assert "Advised from their lives: 1. With a shape and scale taken as exact: 1." in book["Summary!A4"]


@pytest.mark.parametrize(
    ("lives", "planned", "reason"),
    [
        ([*WORN, ["Fna", 300, "failed"]], 2, 'The lives of "Fna" belong to none of the components.'),
        ([*WORN, ["Fan", 300, "lost"]], 1, 'status, row 11: "lost" is not a status.'),
        ([["Fan", 300, "running"]], 1, 'The component "Fan" gets no advice.'),
    ],
)
def test_lives_that_cannot_be_used_are_named_and_the_curve_does_not_stand_in(lives, planned, reason):
    book = Headless(short("fleet-plan"))
    paste(book, [PUMP, FAN])
    book["Lives!A5"] = lives
    assert f"On the Lives sheet: {reason}" in summary_text(book)
    assert book["components_planned"] == planned


def test_a_mean_time_between_failures_and_a_pattern_give_an_assumed_curve():
    book = Headless(short("fleet-plan"))
    motor = ["Motor", None, None, None, 500, 5000, 3, 6000, 15_000, "sharp wear-out"]
    paste(book, [motor, ["Lamp", *motor[1:7], None, 900, None], ["Bare", *motor[1:8], None, None]])

    def excess(scale):
        life = stats.weibull_min(4, scale=scale)
        return integrate.quad(life.sf, 0, 6000)[0] / life.cdf(6000) - 15_000

    interval = pmxl.pm_opt_tp(500, 5000, 4, optimize.brentq(excess, 3000, 30_000))
    assert by_name(book, "plan_tp") == {"Motor": pytest.approx(interval, rel=1e-5), "Lamp": "run to failure"}
    assert book["total_baseline_failures"] == pytest.approx(3 * 8760 * (1 / 15_000 + 1 / 900), rel=1e-5)
    notes = by_name(book, "plan_note")
    assert notes["Motor"].startswith("Assumed: sharp wear-out") and notes["Lamp"].startswith(
        "Assumed: random"
    )
    assert notes["Bare"].startswith("Give its lives, or a shape and a scale, or a mean time")


def test_slips_of_unit_are_noticed():
    book = Headless(short("fleet-plan"))
    assert book["checks_failed"] == 0
    assumed = ["Motor", None, None, None, 500, 5000, 3, 6, 9000, "sharp wear-out"]
    paste(book, [[*PUMP[:7], 6, None, None], [*FAN[:7], 26, None, None], assumed])
    book["Lives!A5"], book["time_unit_input"] = WORN, "months"
    assert set(column(book, "plan_note")) == {"Check the unit of today's interval."}
    assert "far from the part's life: 3, such as that of Pump" in summary_text(book)
    assert "8,760 months, but a year has only 12" in summary_text(book)
