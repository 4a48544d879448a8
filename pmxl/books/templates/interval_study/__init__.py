"""The interval study: from lives and two costs to a replacement interval."""

import numpy as np

from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.kit.summary import Summary
from pmxl.books.templates.example_data import forty_four_objects
from pmxl.books.templates.interval_study import (
    about,
    charts,
    checks,
    fit,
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


def build(given: StudyInputs, *, is_example: bool = False) -> bytes:
    """The calculated workbook for these inputs."""
    book = Book("Interval study")
    front = Summary(book, "subtitle")
    inputs.inputs_sheet(book, given, is_example=is_example)
    lives = inputs.lives_sheet(book, given.lives)
    fit.add(book)
    sheet = Workings(book)
    workings.fill(sheet, lives)
    wording.fill(sheet)
    charts.chart_data(book)
    checks.add(book, sheet, is_example=is_example)
    if is_example:
        keep_names(book, objects.add, strips.add)
    about.add(book)
    summary.fill(front)
    return book.calculated()


def example() -> bytes:
    """The 44 objects of the main paper, with its costs and its location."""
    times = np.array(forty_four_objects()[0])
    ones = np.ones_like(times)
    given = StudyInputs(
        Lives(times, failed=ones > 0, counts=ones, upper=ones * np.nan, entry=ones * 0),
        cost_pm=10_000,
        cost_cm=21_000,
        location=500,
        part="Example: 44 objects",
        time_unit="h",
        use_per_year=8760,
        currency="EUR",
        current_tp=720,
    )
    return build(given, is_example=True)
