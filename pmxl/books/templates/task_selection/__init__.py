"""Task selection: the maintenance task for each failure mode, with its interval and reason."""

from pmxl.books.kit.about import about_sheet
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.kit.patterns import patterns_sheet
from pmxl.books.templates.task_selection import decision, inputs, schedule, summary, tasks, totals, workings

ROWS = 300
_SPARE_ROWS = 20  # so that the user can delete the example's rows and still paste ROWS

_PURPOSE = (
    "This workbook ranks failure modes by risk, and proposes a maintenance task for each, with its interval "
    "and its reason. It follows the order of questions in reliability-centred maintenance: is the failure "
    "hidden, can it do harm, and only then, what is cheapest."
)
_STEPS = (
    "On Inputs, set the unit of time, and then your own limits in that unit. Those given are examples, "
    "not a standard.",
    "On Failure modes, clear the yellow cells and enter a row for each. Every row needs its three ratings, "
    "its consequence, and hidden or evident.",
    "Read Tasks. It says what a row still lacks. Rules shows how each task is chosen.",
)
_EQUATIONS = {
    "Risk priority number": "Severity × occurrence × detection. It ranks the rows, and chooses no task.",
    "Failure finding": (
        "The longest interval over which the mean of the reliability R reaches the availability asked for."
    ),
    "On condition": "Interval = warning time / inspections in it.",
    "Saving by inspecting": "1 − (planned cost + inspection cost × mean life / interval) / failure cost.",
    "Hard time, for cost": (
        "The age with the lowest long-run cost rate. Today's age is kept where a change would save little."
    ),
    "From a mean time between failures": (
        "The pattern gives the shape. The scale is the one that gives that mean time under today's interval."
    ),
    "Rounding": (
        "Down to days, weeks, months or years by the use per year, or else to a round number, and not under "
        "the shortest practical interval. Savings are those of the rounded interval."
    ),
    "Hard time, for harm": (
        "The lower of two ages: that by which the allowed share fails, and "
        "location + scale × min(1, scale / least time between failures) ^ (1 / (shape − 1)). "
        "The second errs on the safe side. Without wear, it is the location."
    ),
}
_ASSUMPTIONS = (
    "The tasks are proposals. A competent person must approve each one that concerns safety or the "
    "environment, and the law and the maker's limits come first.",
    "Each shape and scale is taken as exact, and describes the item as it is serviced today. A safe age lies "
    "far into the early failures, where data are thin: use cautious parameters.",
    "Every item runs the use per year. For one that ages while it stands still, go by the interval in the "
    "unit of time.",
    "A test finds every hidden failure, and leaves the item as good as new.",
    "Inspections catch every failure in time, so give the shortest warning time that you have seen.",
    "Each failure mode stands alone. Costs are long-run averages, and are not discounted.",
)


def example(rows: int = ROWS) -> bytes:
    """A made-up plant around the pump of the text on maintenance strategies."""
    rows += _SPARE_ROWS
    book = Book("Task selection")
    summary.add(book)
    tasks.add(book, rows)
    inputs.inputs_sheet(book)
    modes = inputs.modes_sheet(book, rows)
    decision.rules_sheet(book)
    workings.add(book, rows)
    sheet = Workings(book, "Totals")
    totals.fill(sheet, modes)
    schedule.add(sheet)
    patterns_sheet(book)
    summary.wording(sheet)
    summary.chart_data(book)
    totals.checks(sheet)
    about_sheet(book, _PURPOSE, _STEPS, _EQUATIONS, _ASSUMPTIONS)
    return book.calculated()
