"""What the templates' cost and reliability curves have in common. They define the same names in each."""

from typing import NamedTuple

from pmxl.books.kit import chart, style
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import LIFE, RATE_UNIT, TIME, sentence, when
from pmxl.books.kit.table import Column

INTERVAL_AXIS = Axis("Replacement interval", unit=TIME)
COST_AXIS = Axis("Cost rate", unit=RATE_UNIT)
TIME_AXIS = Axis("Time in service", unit=TIME)


class CostCurve(NamedTuple):
    """The names of a table of expected cost rates by interval."""

    known: str  # TRUE where the table holds figures
    ages: str
    rates: str
    unplanned: str  # the cost rate of running to failure

    def read(self, sheet: Workings, name: str, label: str, interval: str) -> None:
        """Defines `_name_rate`, on a straight line between two rows as `MeanLife.rates` reads it.

        Below the first row next to nothing fails, so the cost rate rises as the interval shrinks.
        """
        ages, rates = self.ages, self.rates
        age, row, step = (f"_{name}_at_{part}" for part in ("age", "row", "step"))
        inside = f"IFERROR(AND({self.known},ISNUMBER({interval}),{interval}<MAX({ages})),FALSE)"
        sheet.time(age, f"{label}: age", when(inside, f"MAX({interval},MIN({ages}))"))
        found = f"ISNUMBER({age})"
        sheet.count(row, f"{label}: row", when(found, f"MATCH({age},{ages},1)"))
        before, after = f"INDEX({ages},{row})", f"INDEX({ages},{row}+1)"
        sheet.share(step, f"{label}: on to the next row", when(found, f"({age}-{before})/({after}-{before})"))
        between = f"(1-{step})*INDEX({rates},{row})+{step}*INDEX({rates},{row}+1)"
        rate = when(found, f"({between})*{age}/{interval}", self.unplanned)
        sheet.cost_rate(f"_{name}_rate", f"{label}: cost rate", rate)


def steps(points: int) -> Column:
    """`curve_step`, which runs evenly from 0 to 1."""
    return Column("curve_step", "Step", style.PERCENT, 9, values=[n / (points - 1) for n in range(points)])


def settings(sheet: Workings, intervals: str, start: float) -> None:
    """The curves' ends and axis titles. The cost curve spans `intervals`, from `start` times the shortest."""
    sheet.heading("Ranges and axes")
    note = "Or × the mean life, without an interval."
    sheet.setting("curve_start", "The cost curve starts at", start, unit="× the interval")
    sheet.setting("curve_end", "and ends at", 2.5, unit="× the interval", note=note)
    for name, label, factor, pick in (
        ("curve_from", "Shortest interval", "curve_start", "MIN"),
        ("curve_to", "Longest interval", "curve_end", "MAX"),
    ):
        interval = f"IF(COUNT({intervals})>0,{pick}({intervals}),N(mean_life))"
        sheet.time(name, label, f"{factor}*{interval}")
    sheet.setting("horizon_lives", "The reliability curves end at", 4, unit="× the mean life")
    sheet.time("horizon", "That is", drawn("horizon_lives*N(mean_life)"))
    for name, axis in ("interval_axis", INTERVAL_AXIS), ("cost_axis", COST_AXIS), ("time_axis", TIME_AXIS):
        sheet.words(name, axis.title, sentence(axis.in_words))


def drawn(formula: str) -> str:
    """A coordinate for a chart, which is 0 until the template is ready."""
    return when("ready", formula, "0")


def called(name: str, header: str, call: str) -> Column:
    """A call whose results a chart can draw: 0 where there is none."""
    return Column(name, header, array=drawn(f"IFERROR({call},0)"))


def columns(points: int, maintained: str) -> tuple[Column, ...]:
    """The intervals `curve_tp`, and both reliabilities. `maintained` is PM_RT's arguments after the time."""
    return (
        steps(points),
        Column("curve_tp", "Interval ({time_unit})", each="curve_from+[curve_step]*(curve_to-curve_from)"),
        Column("curve_time", "Time ({time_unit})", each="[curve_step]*horizon"),
        called("curve_reliability", "Reliability", f"WEIBULL3_R(curve_time,{LIFE})"),
        called("curve_maintained", "With maintenance", f"PM_RT(curve_time,{maintained})"),
    )


def reliability_chart(label: str) -> Chart:
    """`label` names the cell that says at which interval the part is maintained."""
    return Chart(
        "Chance of no failure",
        "The chance of running without a failure, with planned replacement and without maintenance.",
        TIME_AXIS,
        chart.share_axis("Reliability"),
        (
            Series(label, "curve_time", "curve_maintained", chart.SOLID),
            Series("Without maintenance", "curve_time", "curve_reliability", chart.DOTTED),
        ),
    )
