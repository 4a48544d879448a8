"""The policy comparison: run to failure, age, block and minimal repair for one part."""

from pmxl.books.kit.about import ONLY_COST, about_sheet
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.templates.policy_comparison import charts, checks, inputs, sensitivity, summary, workings
from pmxl.books.templates.worked_examples import compressor, pump, unused_resource
from pmxl.books.templates.worked_examples.pages import keep_names

_PURPOSE = (
    "This workbook finds the cheapest way to maintain one part whose life is known. It sets four policies "
    "side by side, each at its best interval, with their cost, failures and availability."
)
_STEPS = (
    "On Inputs, enter the shape, the scale and the two costs. "
    "If you replace the part on a schedule today, enter that interval too.",
    "Give the cost in a block, or of a minimal repair, where it is lower. At equal costs, neither policy "
    "beats age replacement.",
    "Read the Summary and its line of checks. Sensitivity shows what a wrong cost or shape would cost you.",
)
_EQUATIONS = {
    "Life": "H(t) = ((t − location) / scale) ^ shape. Reliability R = exp(−H), and F = 1 − R.",
    "Mean time in service": "M(tp) = the integral of R from 0 to the interval tp.",
    "Run to failure": "Cost rate = failure cost / mean life.",
    "Age replacement": "Cost rate = (planned cost × R(tp) + failure cost × F(tp)) / M(tp).",
    "Block replacement": (
        "Cost rate = (cost in a block + failure cost × m(tp)) / tp, where m counts the failures by tp."
    ),
    "Minimal repair": "Cost rate = (planned cost + repair cost × H(tp)) / tp.",
    "Induced failures": (
        "With a chance p, each planned replacement adds p × the cost and downtime of a failure."
    ),
    "Reliability with maintenance": "((1 − p) × R(tp)) ^ n × R(t − n × tp), after n planned replacements.",
    "Availability": "1 / (1 + downtime for each unit of running time).",
    "Unused-resource model": (
        "The tp with the lowest price × (1 − M(tp) / mean life) + downtime cost × F(tp)."
    ),
}
_ASSUMPTIONS = (
    "The shape and the scale are taken as exact. With few failures behind them, "
    "use the interval study's recommendation.",
    "A replaced part is as good as new. A minimal repair takes as long as any other failure.",
    "The calendar of block replacement and minimal repair counts running time.",
    "Costs are long-run averages for one part, and are not discounted.",
    "The unused-resource model looks at one replacement and not at how often it recurs, so its interval "
    "costs more in the long run. It gives none for a part that does not wear.",
    ONLY_COST,
)


def example() -> bytes:
    """The pump of the text on maintenance strategies."""
    book = Book("Policy comparison")
    summary.add(book)
    inputs.add(book)
    sensitivity.add(book)
    sheet = Workings(book)
    workings.fill(sheet)
    summary.wording(sheet)
    charts.chart_data(book)
    checks.add(sheet)
    keep_names(book, pump.add, compressor.add, unused_resource.add)
    about_sheet(book, _PURPOSE, _STEPS, _EQUATIONS, _ASSUMPTIONS)
    return book.calculated()
