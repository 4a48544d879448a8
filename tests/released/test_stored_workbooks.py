"""Templates that release 1.0 wrote and a user filled in, and their shared copies. Never rebuild them."""

from pathlib import Path

import pytest

from pmxl.books.sharing.copy import share
from pmxl.hosts.headless.recalculation import recalculate
from tests import exact
from tests.books.templates.books import Headless

SEAL = exact.Life(3.2, 4200, 300)
FANS = exact.Life(3.837976, 5820.4429, 0)  # by scipy.stats.weibull_min.fit
BEARING = exact.Life(2.5485407, 678.8001, 0)
# The cell of a failure's cost, the best interval, and the planned cost and the life that it follows from.
STORED = {
    "study": ("cost_cm", "optimal_tp", 10_000, exact.Life(1.82343668198, 971.465062188, 500)),
    "policies": ("cost_cm", "age_tp", 800, SEAL),
    "monitoring": ("cost_cm", "optimal_tp", 900, FANS),
    "fleet": ("Components!F5", "first_tp", 800, SEAL),
    "fleet-log": ("Components!F5", "first_tp", 300, BEARING),
    "tasks": ("'Failure modes'!K5", "Tasks!E6", 800, SEAL),
}

pytestmark = [
    pytest.mark.parametrize("template", STORED),
    pytest.mark.parametrize("ending", ["1.0", "1.0-shared"]),
]


def stored(template, ending):
    return (Path(__file__).parent / f"{template}-{ending}.xlsx").read_bytes()


def test_it_calculates_to_the_decision_that_was_saved(template, ending):
    content = stored(template, ending)
    result = recalculate(content)
    assert not result.problems
    book = Headless(result.book)
    assert book.errors() == {}
    assert book["Summary!A3"] == Headless(content)["Summary!A3"]


def test_shared_today_it_follows_a_new_cost(template, ending):
    cost, interval, cost_pm, life = STORED[template]
    book = Headless(share(stored(template, ending)).book)
    book[cost] = 500_000
    best, _ = exact.age_optimum(cost_pm, 500_000, life)
    assert book[interval] == pytest.approx(float(best), rel=1e-6)
