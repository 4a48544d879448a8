"""The summary's two charts, and the numbers behind them."""

from pmxl.books.kit import chart, curves, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import Chart, Series
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import LIFE, when
from pmxl.books.kit.table import Column, scratch_table
from pmxl.books.templates.policy_comparison.workings import AGE, BLOCK, REPAIR

_POINTS = 81
# policy: label, look, the cost rate along the curve
_LINES = {
    "age": ("Age", chart.SOLID, f"PM_COST_RATE(curve_tp,{AGE})"),
    "block": ("Block", chart.DASHED, f"PM_COST_RATE(curve_tp,{BLOCK})"),
    "repair": ("Minimal repair", chart.DASH_DOT, f"PM_COST_RATE(curve_tp,{REPAIR})"),
    "failure": ("Run to failure", chart.DOTTED, "N(failure_cost_rate)"),
}

COST = Chart(
    "Cost rate against interval",
    "The long-run cost rate of each policy at each interval, with the cheapest choice marked.",
    curves.INTERVAL_AXIS,
    curves.COST_AXIS,
    (
        *(Series(f"{p}_label", f"{p}_line_tp", f"{p}_line_cost", look) for p, (_, look, _) in _LINES.items()),
        Series("optimum_label", "mark_tp", "mark_cost", chart.OPTIMUM),
    ),
)
RELIABILITY = curves.reliability_chart("maintained_label")


def chart_data(book: Book) -> None:
    sheet = Workings(book, "Chart settings")
    _ranges(sheet)
    _labels(sheet)
    lines = (column for policy in _LINES for column in _line(policy))
    columns = (*curves.columns(_POINTS, f"age_tp,{LIFE},p_induced"), *lines)
    intro = "The points of the charts. A line that leaves the chart repeats its last point."
    scratch_table(book, "Chart data", intro, columns, _POINTS)


def _line(policy: str) -> tuple[Column, ...]:
    label, _, rate = _LINES[policy]

    def drawn(curve: str, mark: str) -> str:
        return when(f"{policy}_points=0", mark, f"INDEX({curve},MIN([#],{policy}_points))")

    return (
        Column(f"{policy}_curve", f"{label}: cost rate", array=f"IFERROR({rate},0)"),
        Column(f"{policy}_line_tp", "Interval, as drawn", each=drawn("curve_tp", "mark_tp")),
        Column(f"{policy}_line_cost", "Cost rate, as drawn", each=drawn(f"{policy}_curve", "mark_cost")),
    )


def _ranges(sheet: Workings) -> None:
    curves.settings(sheet, "age_tp,curve_block_tp,repair_tp", 0.4)
    sheet.time("curve_block_tp", "Block interval, if current", when("NOT(block_stale)", "block_tp"))
    sheet.setting("curve_room", "The chart reaches up to", 1.5, unit="× the age curve")
    sheet.cost_rate("curve_top", "That is", "curve_room*MAX(age_curve)")
    for policy, (label, *_) in _LINES.items():
        last = f"MAX(({policy}_curve<=curve_top)*(ROW(curve_tp)-MIN(ROW(curve_tp))+1))"
        # A point that cannot be calculated is 0, and would pass for a low cost.
        frozen = ",NOT(block_curve_stale)" if policy == "block" else ""
        current = f"AND({policy}_known,MIN({policy}_curve)>0{frozen})"
        points = when(current, last, "0")
        sheet.over_ranges(f"{policy}_points", f"{label}: points to draw", points, style.WHOLE)
    sheet.staleness("block_curve", "The block curve is out of date")
    note = "Running to failure is marked at the end of the curves."
    mark = curves.drawn("IF(ISNUMBER(best_tp),best_tp,curve_to)")
    sheet.time("mark_tp", "Optimum: interval", mark, note)
    sheet.cost_rate("mark_cost", "Optimum: cost rate", "N(best_cost_rate)")


def _labels(sheet: Workings) -> None:
    sheet.heading("Labels")
    for policy, (label, *_) in _LINES.items():
        missing = {f"AND(ready,{policy}_points=0)": f"{label}: not shown"}
        sheet.says(f"{policy}_label", label, missing, label)
    sheet.says("optimum_label", "Optimum", {"ready": "Optimum: {best_words}"}, "Optimum")
    sheet.says("maintained_label", "With maintenance", {"ready": "Best age: {age_words}"}, "With maintenance")
