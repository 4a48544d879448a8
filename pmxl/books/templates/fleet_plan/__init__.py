"""The fleet plan: intervals, yearly costs and parts for many components, ranked by saving."""

from collections.abc import Sequence
from typing import NamedTuple

from pmxl.books.kit import patterns
from pmxl.books.kit.about import ONLY_COST, about_sheet
from pmxl.books.kit.book import Book, Page
from pmxl.books.kit.form import Workings
from pmxl.books.kit.listing import reserve, with_rows
from pmxl.books.kit.table import EntryTable
from pmxl.books.templates.fleet_plan import inputs, log, plan, studies, summary, totals, work_ahead, workings
from pmxl.books.templates.fleet_plan.inputs import Fleet
from pmxl.books.templates.fleet_plan.live import by_ratio
from pmxl.books.templates.fleet_plan.log import FleetLog

__all__ = ["Copies", "FleetLog", "by_ratio", "example", "from_log"]

ROWS = 2000
_LIVES = 10_000
_PRINTED_SPARE_ROWS = 5
_SPARE_ROWS = 25  # so that the user can add components, or delete the example's rows and still paste ROWS

_PURPOSE = (
    "This workbook sets a replacement interval for each of many components. It gives the yearly cost, "
    "failures and parts used, and ranks the components by what the change saves, so that the work can "
    "start where it pays most."
)
_OWN_STEPS = (
    "On Components, clear the yellow cells and paste your own values. From a work-order log, pmxl fleet "
    "fills this workbook for you.",
    "On Lives, paste the lives of every component that has any. It then gets the advice of an interval "
    "study, which allows for any way of failing. One shape and scale cannot, and may say the opposite.",
    "On Inputs, enter the units and how much a part runs in a year.",
    "Read the Summary, then the Plan. A row that cannot be used comes last there, with the reason.",
)
_LOG_STEPS = (
    "Read the Summary, then the Plan. Its intervals are the next steps, and its sums are means over "
    "every life curve that could have produced the log.",
    "Work down Due, and order by Spares. Both stay as pmxl fleet wrote them.",
    "On Components, read the notes, and try other costs: the plan follows. A row "
    "whose shape, scale or location you change, or that you add, takes that one curve as exact.",
)
_MORE = (
    "Hidden sheets list every life (Lives) and every row that was set aside (Set aside), and give the "
    "method (About). To see them, right-click a tab and unhide them."
)
_EQUATIONS = {
    "Reliability": "R(t) = exp(−((t − location) / scale) ^ shape), and 1 before the location.",
    "Mean time in service": "M(tp) = the integral of R from 0 to the interval tp.",
    "Use": "The number installed × the use per year.",
    "Parts used": "Use / M(tp).",
    "Failures": "Parts used × (1 − R(tp)).",
    "Cost": "Parts used × planned cost + failures × (failure cost − planned cost).",
    "The fit's optimum": "The tp with the lowest cost.",
    "With lives": "The interval is that of PM_NEXT_STEP, or of PM_RECOMMEND without a schedule.",
    "Saving": "Today's cost minus the plan's. Planned work with no schedule counts at what it really cost.",
}
_ASSUMPTIONS = (
    "A part is replaced at its interval or at failure, whichever comes first, and is then as good as new.",
    "Components fail independently and are replaced one by one. Nothing is gained by grouping jobs.",
    "All parts run for the same time each year.",
    "The sums are long-run averages and are not discounted. A fleet of new parts needs fewer at first.",
    ONLY_COST,
)


class Copies(NamedTuple):
    book: bytes  # needs the add-in
    shared: bytes  # opens anywhere


def example(rows: int = ROWS) -> bytes:
    fleet, rows = inputs.EXAMPLE, rows + _SPARE_ROWS
    book = Book("Fleet plan")
    summary.add(book, len(fleet.rows))
    plan.add(book, rows, len(fleet.rows) + _SPARE_ROWS, logged=False)
    inputs.inputs_sheet(book, fleet, logged=False)
    components = inputs.components_sheet(book, fleet, rows)
    lives = inputs.lives_sheet(book, _LIVES + _SPARE_ROWS)
    studies.add(book, rows)
    patterns.patterns_sheet(book)
    _calculations(book, rows, components, lives)
    about_sheet(book, _PURPOSE, _OWN_STEPS, _EQUATIONS, _ASSUMPTIONS)
    return book.calculated()


def from_log(given: FleetLog) -> Copies:
    """The plan that follows the advice found from a log, and its shared copy."""
    entries, read = list(map(log.row_of, given.plan.components)), given.plan.history.log
    fleet = Fleet(entries, f"From {read.table.source}", read.unit, given.currency, given.use_per_year)
    rows = len(entries) + _SPARE_ROWS
    book = Book("Fleet plan")
    summary.add_from_log(book, given.plan, work_ahead.jobs_chart(metered=read.metered))
    plan.add(book, rows, len(entries) + _PRINTED_SPARE_ROWS, logged=True)
    reserved = reserve(book, work_ahead.due_listing(given.plan))
    work_ahead.spares_sheet(book, given.plan)
    components = inputs.components_sheet(book, fleet, rows, given.notes)
    _basis(inputs.inputs_sheet(book, fleet, logged=True), given.remarks)
    log.recommendations_sheet(book, given)
    sheet = _calculations(book, rows, components, None)
    sheet.setting("_choices_given", "The intervals are the plant's own (1)", int(given.choices_given))
    about_sheet(book, _PURPOSE, _LOG_STEPS, _EQUATIONS, _ASSUMPTIONS).xlsx.hide()  # at most six tabs show
    work_ahead.jobs_sheet(book, given.workload)
    reserved += [each for listing in given.listings for each in reserve(book, listing)]
    return Copies(*with_rows(book.with_shared_copy(), reserved))


def _calculations(book: Book, rows: int, components: EntryTable, lives: EntryTable | None) -> Workings:
    """Add the hidden sheets that both kinds of plan have. A plan from a log has no `lives` to type."""
    logged = lives is None
    workings.add(book, rows, logged=logged)
    sheet = Workings(book, "Totals")
    totals.fill(sheet, components, lives)
    summary.wording(sheet, logged=logged)
    summary.chart_data(book)
    totals.checks(sheet, logged=logged)
    return sheet


def _basis(sheet: Page, remarks: Sequence[str]) -> None:
    """What a plan from a log rests on. Its About sheet is hidden, so this goes on one that shows."""
    sheet.xlsx.fit_to_pages(1, 0)
    sheet.bullets("How the files were read", remarks)
    sheet.bullets("What the plan assumes", _ASSUMPTIONS)
    sheet.gap()
    sheet.note(_MORE)
