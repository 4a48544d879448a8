"""Condition monitoring: the signal at which to replace, and whether measuring it pays."""

from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.kit.summary import Summary
from pmxl.books.templates.condition_monitoring import (
    about,
    charts,
    checks,
    inputs,
    summary,
    wording,
    workings,
)
from pmxl.books.templates.example_data import forty_four_objects
from pmxl.books.templates.worked_examples import signals
from pmxl.books.templates.worked_examples.pages import keep_names


def example() -> bytes:
    """The 44 objects of the main paper, with their signals."""
    book = Book("Condition monitoring")
    front = Summary(book, "subtitle")
    inputs.inputs_sheet(book)
    objects, readings = inputs.objects_sheet(book, *forty_four_objects()), inputs.readings_sheet(book)
    sheet = Workings(book)
    workings.fill(sheet, objects, readings)
    wording.fill(sheet)
    charts.chart_data(book)
    checks.add(book, sheet)
    keep_names(book, signals.add)
    about.add(book)
    summary.fill(front)
    return book.calculated()
