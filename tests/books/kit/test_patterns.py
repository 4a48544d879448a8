"""The curve that is assumed from a mean time between failures."""

from itertools import product

import pytest
from scipy import integrate, stats

from pmxl.books.kit import patterns
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.kit.table import Column, scratch_table
from tests.books.templates.books import Headless

TODAY = ["run to failure", 1, 30, 300, 700, 1000, 1500, 3000, 100_000]
CASES = [*product([1000], [*patterns.PATTERNS, None], TODAY), (None, "random", 5), (1000, "odd", 5)]


@pytest.fixture(scope="module")
def assumed():
    book = Book("Patterns")
    Workings(book).setting("time_unit", "Unit", "h")
    given = zip(("row_mtbf", "row_pattern", "row_current_tp"), zip(*CASES, strict=True), strict=True)
    columns = [Column(name, name, values=values) for name, values in given]
    columns += [Column("row_shape", "Shape"), Column("row_scale", "Scale"), *patterns.curve_columns("TRUE")]
    scratch_table(book, "Rows", "", columns)
    patterns.patterns_sheet(book)
    saved = Headless(book.calculated())
    results = ([value for (value,) in saved[f"_assumed_{name}"]] for name in ("shape", "scale", "words"))
    return dict(zip(CASES, zip(*results, strict=True), strict=True))


def test_under_the_schedule_of_today_the_curve_fails_as_often_as_was_given(assumed):
    for (mtbf, pattern, today), (shape, scale, _) in list(assumed.items())[:-2]:
        assert shape == patterns.PATTERNS[pattern or "random"].shape
        life = stats.weibull_min(shape, scale=scale)
        age = life.isf(1e-14) if isinstance(today, str) else min(today, life.isf(1e-14))
        assert integrate.quad(life.sf, 0, age)[0] / life.cdf(age) == pytest.approx(mtbf, rel=1e-6)


def test_it_says_what_was_assumed(assumed):
    assert assumed[1000, None, "run to failure"][2] == "Assumed: random (shape 1.0), mean life 1,000 h."
    words = "Assumed: gradual wear (shape 2.0), mean life 28.0 h if it were left to fail."
    assert assumed[1000, "gradual wear", 1][2] == words


def test_nothing_is_assumed_without_a_mean_time_or_from_an_unknown_word(assumed):
    assert assumed[None, "random", 5] == assumed[1000, "odd", 5] == ("", "", "")
