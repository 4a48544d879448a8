"""The fleet plan's About sheet."""

from pmxl.books.kit.about import about_sheet
from pmxl.books.kit.book import Book

_PURPOSE = (
    "This workbook sets a replacement interval for each of many components. It gives the yearly cost, "
    "failures and parts used, and ranks the components by what the change saves, so that the work can "
    "start where it pays most."
)
_OWN_STEPS = (
    "On Components, clear the yellow cells and paste your own values. An interval study gives the shape, "
    "scale and location of one part, and pmxl fleet fills this workbook from a work-order log.",
    "On Inputs, enter the units and how much a part runs in a year.",
    "Read the Summary, then the Plan. A row that cannot be used comes last there, with the reason.",
)
_LOG_STEPS = (
    "Read the Summary, then the Plan. Its intervals are the recommendations, which allow for every life "
    "curve that could have produced the log. The fit's optimum trusts only the curve that fits best.",
    "Read the notes and warnings on Recommendations, and the rows of the log that were set aside.",
    "The sums are means over those curves. If you change today's interval on Components, that row's sums "
    "take its fit as exact. If you change a cost or a life parameter, it also follows its fit's optimum. "
    "For new recommendations, run pmxl fleet again.",
)
_EQUATIONS = {
    "Reliability": "R(t) = exp(−((t − location) / scale) ^ shape), and 1 before the location.",
    "Mean time in service": "M(tp) = the integral of R from 0 to the interval tp.",
    "Use": "The number installed × the use per year.",
    "Parts used": "Use / M(tp).",
    "Failures": "Parts used × (1 − R(tp)).",
    "Cost": "Parts used × planned cost + failures × (failure cost − planned cost).",
    "The fit's optimum": "The tp with the lowest cost.",
    "Saving": "The cost at today's interval, or of running to failure where none is given, minus the plan's.",
}
_ASSUMPTIONS = (
    "A part is replaced at its interval or at failure, whichever comes first, and is then as good as new.",
    "Components fail independently and are replaced one by one. Nothing is gained by grouping jobs.",
    "All parts run for the same time each year.",
    "The sums are long-run averages and are not discounted. A fleet of new parts needs fewer at first.",
    "Only cost is weighed. Where a failure can hurt people or the environment, cost alone must not decide.",
)


def add(book: Book, *, logged: bool) -> None:
    about_sheet(book, _PURPOSE, _LOG_STEPS if logged else _OWN_STEPS, _EQUATIONS, _ASSUMPTIONS)
