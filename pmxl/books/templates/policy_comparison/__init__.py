"""The policy comparison: run to failure, age, block and minimal repair for one part."""

from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.kit.summary import Summary
from pmxl.books.templates.policy_comparison import (
    about,
    charts,
    checks,
    inputs,
    sensitivity,
    summary,
    workings,
)
from pmxl.books.templates.worked_examples import compressor, pump, unused_resource
from pmxl.books.templates.worked_examples.pages import keep_names


def example() -> bytes:
    """The pump of the text on maintenance strategies."""
    book = Book("Policy comparison")
    front = Summary(book, "subtitle")
    inputs.add(book)
    sensitivity.add(book)
    sheet = Workings(book)
    workings.fill(sheet)
    summary.wording(sheet)
    charts.chart_data(book)
    checks.add(book, sheet)
    keep_names(book, pump.add, compressor.add, unused_resource.add)
    about.add(book)
    summary.fill(front)
    return book.calculated()
