"""Condition monitoring: the signal at which to replace, and whether measuring it pays."""

from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.kit.summary import Summary
from pmxl.books.templates.condition_monitoring import (
    about,
    charts,
    checks,
    inputs,
    papers,
    summary,
    wording,
    workings,
)


def example() -> bytes:
    """The 44 objects of the main paper, with their signals."""
    book = Book("Condition monitoring")
    front = Summary(book, "subtitle")
    lives, signals = inputs.example_objects()
    inputs.inputs_sheet(book)
    objects, readings = inputs.objects_sheet(book, lives, signals), inputs.readings_sheet(book)
    sheet = Workings(book)
    workings.fill(sheet, objects, readings)
    wording.fill(sheet)
    charts.chart_data(book)
    checks.add(book, sheet)
    papers.add(book, lives, signals)
    about.add(book)
    summary.fill(front)
    return book.calculated()
