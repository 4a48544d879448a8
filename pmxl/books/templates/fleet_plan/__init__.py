"""The fleet plan: intervals, yearly costs and parts for many components, ranked by saving."""

from collections.abc import Sequence
from typing import NamedTuple

from pmxl.books.kit.book import Book
from pmxl.books.kit.listing import Listing, reserve, with_rows
from pmxl.books.kit.summary import Summary
from pmxl.books.sharing.copy import share
from pmxl.books.templates.fleet_plan import about, inputs, log, plan, summary, totals, workings
from pmxl.books.templates.fleet_plan.inputs import Fleet, Row
from pmxl.books.templates.fleet_plan.log import Component, FleetLog

__all__ = ["Component", "Copies", "FleetLog", "Listing", "example", "from_log"]

ROWS = 2000
_TOP = 10  # components on the summary
_SPARE_ROWS = 25  # so that the user can add components, or delete the example's rows and still paste ROWS

# The first three are the papers' parts. Their numbers installed, and the other rows, are made up.
_EXAMPLE = (
    Row("44 objects", 1.823437, 971.4651, 500, 10_000, 21_000, 2, 700),
    Row("Rubber strips", 3.24518, 708.219, None, 608, 48_788, 4, 240),
    Row("Pump", 2.5, 1000, None, 500, 5000, 6, "run to failure"),
    Row("Gearbox", 3.1, 26_000, None, 9000, 64_000, 12, 24_000),
    Row("Conveyor belt", 4.2, 14_000, None, 6500, 28_000, 8, 4380),
    Row("Mechanical seal", 1.7, 9500, None, 850, 7200, 24, "run to failure"),
    Row("Fan bearing", 1.5, 18_000, 2000, 300, 4100, 40, 2190),
    Row("Hydraulic hose", 2.8, 16_000, None, 120, 3800, 90, 17_520),
    Row("Drive belt", 2.2, 6000, None, 180, 950, 30, 4380),
    Row("Control card", 0.9, 60_000, None, 1400, 3900, 16, 26_280),
    Row("Air filter", 3.5, 3200, None, 60, 400, 20, 1460),
    Row("Level sensor", 1, 45_000, None, 250, 1500, 25, "run to failure"),
)


class Copies(NamedTuple):
    book: bytes  # needs the add-in
    shared: bytes  # opens anywhere


def example(rows: int = ROWS) -> bytes:
    fleet = Fleet(_EXAMPLE, "Example: three parts from the papers, nine made up", "h", "EUR", 8760)
    return _book(fleet, rows + _SPARE_ROWS).calculated()


def from_log(given: FleetLog) -> Copies:
    """The plan that follows the recommendations made from a log, and its shared copy."""
    rows = [log.row_of(component) for component in given.components]
    title = f"From {given.source}" if given.source else ""
    fleet = Fleet(rows, title, given.time_unit, "", given.use_per_year)
    book = _book(fleet, len(rows) + _SPARE_ROWS, given.components)
    reserved = [sheet for listing in given.listings for sheet in reserve(book, listing)]
    calculated = book.calculated()
    return Copies(*with_rows([calculated, share(calculated).book], reserved))


def _book(fleet: Fleet, rows: int, studied: Sequence[Component] = ()) -> Book:
    logged, printed = bool(studied), len(fleet.rows) + _SPARE_ROWS
    book = Book("Fleet plan")
    front = Summary(book, "subtitle")
    plan.add(book, rows, printed, logged=logged)
    if logged:
        log.recommendations_sheet(book, studied)
    inputs.inputs_sheet(book, fleet, logged=logged)
    components = inputs.components_sheet(book, fleet, rows, logged=logged)
    workings.add(book, rows, logged=logged)
    sheet = totals.add(book, components, logged=logged)
    summary.wording(sheet, logged=logged)
    top = min(_TOP, len(fleet.rows))
    summary.chart_data(book, top)
    totals.checks(book, sheet, logged=logged)
    about.add(book, logged=logged)
    summary.fill(front, top)
    return book
