"""The policy comparison: run to failure, age, block and minimal repair for one part."""

from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.kit.summary import Summary
from pmxl.books.templates.policy_comparison import (
    about,
    charts,
    checks,
    inputs,
    papers,
    sensitivity,
    summary,
    workings,
)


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
    papers.add(book)
    about.add(book)
    summary.fill(front)
    return book.calculated()
