"""The interval study: from lives and two costs to a replacement interval."""

import numpy as np

from pmxl.books.kit.about import ONLY_COST, about_sheet
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.templates.interval_study import (
    breakdown,
    checks,
    details,
    fit_charts,
    inputs,
    summary,
    wording,
    workings,
)
from pmxl.books.templates.interval_study.inputs import StudyInputs
from pmxl.books.templates.worked_examples import objects, strips
from pmxl.books.templates.worked_examples.pages import keep_names
from pmxl.core.lives import Lives

__all__ = ["StudyInputs", "build", "example"]

_PURPOSE = (
    "This workbook finds how often to replace a part, from the lives that such parts have had and two "
    "costs. For a plant with a schedule it gives the next step from today's interval. It says how sure that "
    "answer is, and what it saves against today."
)
_STEPS = (
    "On Lives, clear the yellow cells and paste your own values, the latest last. Include the parts that "
    "were replaced on plan or are still running: leaving them out makes life look shorter than it is. For a "
    "failure found between two inspections, give the last good age as its life and the next under Failed by.",
    "On Inputs, enter the two costs or build them up, and today's interval. Leave the location and the model "
    "blank.",
    "Read the Summary and its line of checks. Details has the figures in full, the long-run recommendation "
    "and the Weibull fit.",
)
_EQUATIONS = {
    "Reliability": "R(t), the share of parts that reach age t. For the Weibull fit it is "
    "exp(−((t − location) / scale) ^ shape), and 1 before the location.",
    "Chance of failure": "F(t) = 1 − R(t).",
    "Mean time in service": "M(tp) = the integral of R from 0 to the interval tp.",
    "Cost rate": "c(tp) = (planned cost + (failure cost − planned cost) × F(tp)) / M(tp).",
    "Marginal cost": "(failure cost − planned cost) × the failure rate at tp. It meets c(tp) at the optimum.",
    "Mean time to failure": "M(tp) / F(tp) with maintenance. The mean life without.",
    "Reliability with maintenance": "R(tp) ^ n × R(t − n × tp), after n planned replacements.",
    "The fit's optimum": "The tp with the lowest c(tp) on the curve that fits best.",
    "Recommendation": "The tp with the lowest mean c(tp) over all the life curves that the lives allow.",
    "Next step": "A change towards the lowest mean c(tp), as far as the records and the stakes justify.",
    "Today's cost rate": "The mean c(tp) at today's interval. With planned work but no schedule, it is "
    "(planned cost × planned replacements + failure cost × failures) / the total time in service.",
    "Planned cost, built up": "Labour × (wages + overhead) + material.",
    "Failure cost, built up": "(Labour + delay) × (wages + overhead + loss while down) + material.",
}
_ASSUMPTIONS = (
    "A part is replaced at the interval or at failure, whichever comes first, and is then as good as new.",
    "The lives are independent. Any way of failing is allowed for, unless you give a location or a model.",
    "Parts in the future will be like those in the data, and will be used in the same way.",
    "Costs are long-run averages for one part, and are not discounted.",
    ONLY_COST,
)


def build(given: StudyInputs, *, is_example: bool = False) -> Book:
    """The workbook for these inputs, ready to be calculated."""
    book = Book("Interval study")
    summary.add(book, breakdown.findings(given))
    inputs.inputs_sheet(book, given, is_example=is_example)
    lives = inputs.lives_sheet(book, given)
    details.add(book)
    sheet = Workings(book)
    workings.fill(sheet, lives)
    wording.fill(sheet)
    summary.chart_data(sheet)
    fit_charts.chart_data(book)
    if given.modes or given.groups:
        breakdown.add(sheet, given)
    checks.add(sheet, given, is_example=is_example)
    if is_example:
        keep_names(book, objects.add, strips.add)
    about_sheet(book, _PURPOSE, _STEPS, _EQUATIONS, _ASSUMPTIONS)
    return book


def example() -> bytes:
    """The 44 objects of the main paper, with its costs."""
    times = np.array(objects.lives_and_signals()[0])
    lives = Lives(
        times,
        failed=np.full(times.size, True),
        counts=np.ones(times.size),
        upper=np.full(times.size, np.nan),
        entry=np.zeros(times.size),
    )
    given = StudyInputs(
        lives,
        cost_pm=10_000,
        cost_cm=21_000,
        part="Example: 44 objects",
        time_unit="h",
        use_per_year=8760,
        currency="EUR",
        current_tp=720,
    )
    return build(given, is_example=True).calculated()
