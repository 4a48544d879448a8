"""Condition monitoring: the level at which to replace, and whether measuring it pays.

The summary gives the advice of `pmxl monitor` from `with_readings`, or else the main paper's figures from
`without_readings`. The name `_leads` is TRUE where the readings lead it.
"""

from pmxl.books.kit.about import ONLY_COST, about_sheet
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.templates.condition_monitoring import (
    charts,
    checks,
    inputs,
    summary,
    with_readings,
    without_readings,
)
from pmxl.books.templates.condition_monitoring.inputs import Plant
from pmxl.books.templates.worked_examples import signals
from pmxl.books.templates.worked_examples.pages import keep_names

__all__ = ["Plant", "build", "example"]

_PURPOSE = (
    "This workbook finds the level of a diagnostic signal, such as wear or vibration, at which to replace a "
    "part. It says whether measuring that signal is cheaper than a fixed interval or running to failure, "
    "and how much the measuring may cost."
)
_STEPS = (
    "Clear the yellow cells on Objects, and enter the costs on Inputs.",
    "If you have readings, paste them on Readings. Then enter each unit's life and status on Objects, or on "
    "Inputs the signal at which a unit counts as failed. With neither, each failed at its last reading.",
    "If you have only each part's life and its last signal, paste those on Objects, and enter the signal of "
    "a new part on Inputs. Clear the location unless you know it.",
    "Read the Summary and its line of checks. With readings, In service says which units to take out.",
)
_EQUATIONS = {
    "With readings": (
        "A unit comes out at the first reading that reaches the limit. The chance of failing first is the "
        "share of units whose highest reading before failure lay below it, smoothed. The fixed interval is "
        "the interval study's. The rows below are for data without readings, but for the cost rate."
    ),
    "Mean time in service": (
        "T(sp) = the mean, over the objects, of the age at which each reached the signal sp or failed."
    ),
    "That age": "It is life × min(1, (sp − new) / (signal at failure − new)).",
    "Chance of failing first": (
        "F(sp): a Weibull fit of the signals' distance from a new part's, or the share of the objects."
    ),
    "Predictive": (
        "Cost rate = (planned cost + (failure cost − planned cost) × F(sp)) / T(sp) + cost of monitoring."
    ),
    "Fixed interval": (
        "The same with age for the signal, on a Weibull fit of the lives, and without monitoring."
    ),
    "Corrective": "Cost rate = failure cost / mean life.",
    "Time left": "T(best signal) − T(today's signal), and 0 once today's is past the best.",
    "Monitoring may cost": (
        "The lowest cost rate without monitoring − the predictive one with free monitoring."
    ),
}
_ASSUMPTIONS = (
    "The parts in the data are typical of those to come. Leaving out parts that still work makes life look "
    "short.",
    "With readings, units are read as often as they were, and one that reaches the limit comes out at once.",
    "Without readings, every object ran until it failed, and the signal is watched all the time. The time "
    "left is then a mean over all the objects, and one part may fail sooner.",
    "A replaced part is as good as new. Costs are long-run averages for one part, and are not discounted.",
    ONLY_COST,
)


def example() -> bytes:
    """The 44 objects of the main paper, with their signals."""
    return build(inputs.EXAMPLE).calculated()


def build(plant: Plant) -> Book:
    is_example = plant is inputs.EXAMPLE
    book = Book("Condition monitoring")
    summary.add(book)
    with_readings.in_service_sheet(book, plant)
    inputs.inputs_sheet(book, plant)
    objects, readings = inputs.objects_sheet(book, plant), inputs.readings_sheet(book, plant)
    sheet = Workings(book)
    inputs.faults(sheet, objects, readings)
    with_readings.fill(sheet, plant)
    without_readings.fill(sheet)
    summary.wording(sheet)
    sheet.units()
    charts.chart_data(book)
    checks.add(sheet, is_example=is_example, warnings=plant.warnings)
    if is_example:
        keep_names(book, signals.add)
    about_sheet(book, _PURPOSE, _STEPS, _EQUATIONS, _ASSUMPTIONS)
    return book
