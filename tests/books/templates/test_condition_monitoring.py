import numpy as np
import pytest

import pmxl
from tests.books.templates.books import Headless, column, committed, shared, summary_numbers, summary_text

NAME = "condition-monitoring"
EXAMPLE_ROWS = "Objects!A5:C48"


@pytest.fixture(scope="module")
def saved():
    return Headless(committed(NAME))


@pytest.fixture
def book(open_in):
    return open_in("office_with_pmxl", committed(NAME))


def enter(book, cells):
    for where, value in cells.items():
        book[where] = value
    assert book.errors() == {}


def objects(count, *, shape=1.5, change=8.0):
    """Lives that vary widely, and signals that have changed by nearly the same at each failure."""
    random = np.random.default_rng(3)
    lives = (1000 * random.weibull(shape, count) + 1).round(1)
    return lives.tolist(), (10 + change * random.weibull(25, count)).round(3).tolist()


def paste(book, lives, signals, **inputs):
    book.clear(EXAMPLE_ROWS)
    rows = [list(row) for row in zip(lives, signals, strict=True)]
    enter(book, {"Objects!B5": rows, "location_input": None, "signal_new": 10, **inputs})


def agrees(book, lives, signals, method="weibull", readings=None):
    data, costs = (lives, signals, book["signal_new"]), (book["cost_pm"], book["cost_cm"])
    best = pmxl.pm_opt_sp(*costs, book["cost_monitoring"], *data, method, readings)
    rate = pmxl.pm_signal_cost_rate(best, *costs, book["cost_monitoring"], *data, method, readings)
    life = pmxl.weibull3_fit(lives, location=book["fit_location"])
    fixed = pmxl.pm_cost_rate(pmxl.pm_opt_tp(*costs, *life), *costs, *life)
    expected = {
        "optimal_sp": best,
        "predictive_cost_rate": rate,
        "interval_cost_rate": fixed,
        "corrective_cost_rate": costs[1] / pmxl.weibull3_mttf(*life),
        "break_even": max(0, fixed - rate + book["cost_monitoring"]),
        "time_left": pmxl.pm_time_left(book["signal_now"], best, *data, readings),
    }
    assert {name: book[name] for name in expected} == pytest.approx(expected, rel=1e-7)
    curve = pmxl.pm_signal_cost_rate(
        column(book, "curve_sp"), *costs, book["cost_monitoring"], *data, method, readings
    )
    assert column(book, "curve_cost") == pytest.approx(curve)


def gives_no_answer(book, reason):
    assert book["Summary!A3"] == "No answer yet."
    assert reason in book["Summary!A4"]
    assert summary_numbers(book) == []


def test_the_example_is_the_papers_with_its_conclusion_corrected(saved):
    assert saved["Summary!A3"].startswith("Monitoring does not pay: replace every 1,077 h. That saves 12.7 %")
    assert [saved["optimal_sp"], *column(saved, "policy_rate")] == pytest.approx(
        [3.49, 15.403, 13.4415, 15.516], rel=5e-5
    )
    agrees(saved, column(saved, "object_lives"), column(saved, "object_signals"))
    assert "no part can fail before 500 h" in summary_text(saved)
    assert saved["checks_failed"] == 0


def test_2000_objects_for_which_monitoring_pays_up_to_the_break_even(book):
    lives, signals = objects(2000)
    book.delete_rows(EXAMPLE_ROWS)
    paste(book, lives, signals, signal_now=14)
    agrees(book, lives, signals)
    assert book["Summary!A3"].startswith(
        f"Monitoring pays: replace when the signal rises to {book['optimal_sp']:.2f}"
    )
    most = book["break_even"]
    enter(book, {"cost_monitoring": 0.999 * most})
    assert book["Summary!A3"].startswith("Monitoring pays")
    assert "too close" in summary_text(book)
    enter(book, {"cost_monitoring": 1.001 * most})
    assert book["Summary!A3"].startswith("Monitoring does not pay")


def test_six_falling_signals_counted_and_with_readings(book):
    lives, signals = objects(6, change=-8)
    paste(book, lives, signals, signal_now=1, signal_method="Empirical")
    agrees(book, lives, signals, "empirical")
    for words in (
        "the signal falls to",
        "has reached the best signal",
        "fewer than 10 objects",
        "flatters monitoring",
    ):
        assert words in summary_text(book)

    straight = book["signal_time"]
    readings = [[number, life / 2, 4] for number, life in enumerate(lives, 1)]
    enter(book, {"Readings!B5": readings, "signal_now": 7})
    agrees(book, lives, signals, "empirical", readings)
    assert book["signal_time"] < straight

    enter(book, {"Objects!A5": [2, 1]})
    gives_no_answer(book, "do not run 1, 2, 3")


def test_a_part_where_maintenance_does_not_pay(book):
    enter(book, {"cost_cm": 9000})
    assert book["Summary!A3"] == "Monitoring does not pay: run to failure."
    assert [book["optimal_sp"], book["optimal_tp"], book["break_even"]] == [
        "run to failure",
        "run to failure",
        0,
    ]
    assert min(column(book, "curve_cost")) > 0


def test_a_bad_cell_or_no_data_is_explained_in_place_of_the_answer(book):
    for cells, reason in (
        ({"Readings!B5": [[1, 100, 3], [1, 9000, 3.2]]}, "row 6"),
        ({"Objects!C9": 2.5}, "row 9"),
        ({"Objects!B12": "n/a"}, "row 12"),
        ({"Objects!B2300": 700}, "past the end"),
        ({"Objects!B2300": None, "Objects!A5": [[None] * 3] * 44}, "Enter the life"),
        ({"signal_new": None}, "Signal of a new part is missing."),
    ):
        enter(book, cells)
        gives_no_answer(book, reason)


def test_signals_of_two_kinds_fail_the_test_of_fit():
    book = Headless(committed(NAME))
    lives, signals = objects(60)
    paste(book, lives, [signal + 20 * (n % 2) for n, signal in enumerate(signals)], signal_now=12)
    assert "does not fit the signals" in summary_text(book)


def test_the_shared_copy_never_shows_a_frozen_figure_as_current(open_in, saved):
    copy = open_in("office_without_pmxl", shared(committed(NAME)))
    enter(copy, {"cost_monitoring": 0.2})
    assert copy["predictive_cost_rate"] == pytest.approx(saved["predictive_cost_rate"] - 1)
    assert "505 h" in summary_text(copy)

    enter(copy, {"time_unit_input": "km"})
    assert "505 km" in summary_text(copy)

    enter(copy, {"time_unit_input": "h", "signal_now": 3.3})
    assert "505 h" not in summary_text(copy)
    assert "signal 3.49" in summary_text(copy)

    for change, undo in (
        ({"cost_cm": 80_000}, {"cost_cm": 21_000}),
        ({"Objects!C9": 3.5}, {"Objects!C9": 3.13}),
        ({"signal_method": "empirical"}, {"signal_method": "weibull"}),
        ({"Readings!B5": [[1, 100, 3]]}, {"Readings!B5": [[None] * 3]}),
    ):
        enter(copy, change)
        best = pmxl.pm_opt_tp(10_000, copy["cost_cm"], saved["shape"], saved["scale"], 500)
        assert copy["optimal_tp"] == pytest.approx(best, rel=1e-3)
        assert copy["Summary!A3"].startswith(f"Without monitoring, replace every {best:,.0f} h.")
        assert "3.49" not in summary_text(copy)
        assert column(copy, "policy_rate")[2] == "–"
        assert {*column(copy, "curve_cost"), *column(copy, "curve_rival"), *column(copy, "wear_time")} == {0}
        enter(copy, undo)
        assert copy["Summary!A3"] == saved["Summary!A3"]

    enter(copy, {"Objects!B9": 800})
    gives_no_answer(copy, "have changed since this copy was made")
