import numpy as np
import pytest

import pmxl
from pmxl.advice.wording import for_a_planner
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
    assert summary_numbers(book)[0] == pytest.approx(for_a_planner(saving) if saving > 1e-4 else 0)


def rows_of(book):
    return [[None if value == "" else value for value in row] for row in book[EXAMPLE_ROWS]]


def test_the_example_is_saved_with_pythons_answers():
    book = Headless(committed("fleet-plan"))
    agrees(book, rows_of(book))
    intervals = dict(zip(column(book, "plan_name"), column(book, "plan_tp"), strict=True))
    papers = {"44 objects": 1076.83, "Rubber strips": 143.50, "Pump": 354.574}
    assert {name: intervals[name] for name in papers} == pytest.approx(papers, rel=5e-5)
    assert f"saves {for_a_planner(book['total_saving']):,.0f} EUR a year" in book["Summary!A3"]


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
    assert column(book, "plan_note") == list(faults)
    assert "7 of 8 components" in summary_text(book)


@pytest.mark.parametrize(
    ("where", "value", "reason"),
    [
        ("Components!A5", [[None] * 8] * 12, "Enter the components"),
        ("Components!A42", [PUMP], "past the end"),
        ("Components!A60", [PUMP], "past the end"),
        ("use_per_year", "always", "Use per year must be"),
    ],
)
def test_without_an_answer_it_says_what_to_do(book, where, value, reason):
    book[where] = value
    assert book.errors() == {}
    assert reason in book["Summary!A4"]
    assert summary_numbers(book) == []


@pytest.mark.parametrize("program", ["recalc", "office_without_pmxl"])
def test_the_shared_copy_follows_changes_and_new_rows(program, open_in):
    book = open_in(program, shared(short("fleet-plan")))
    book["Components!F7"] = 50_000
    book["Components!A17"] = [["New", *PUMP[1:]], ["Bad", "steep", *PUMP[2:]]]
    agrees(book, [*rows_of(book), ["New", *PUMP[1:]]], rel=1e-3)
