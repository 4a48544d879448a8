"""The work ahead, as `pmxl fleet` counted it: the Due and Spares sheets, and the chart of jobs."""

import numpy as np

from pmxl.advice.fleet import sentences
from pmxl.advice.fleet.due import REPLACE
from pmxl.advice.fleet.plan import FleetPlan, Workload
from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.listing import Listing, Values
from pmxl.books.kit.table import Column, scratch_table, table_sheet
from pmxl.core.rounding import for_a_planner

_FEWEST_PRINTED, _MOST_PRINTED = 25, 200
_FAILURE_BARS: chart.Look = {"fill": {"color": "#F4C7A1"}, "border": {"color": style.ORANGE}}


def due_listing(plan: FleetPlan) -> Listing:
    due, log = plan.due, plan.history.log
    unit = f" ({log.unit})" if log.unit else ""
    waiting = [for_a_planner(cost) if cost > 0 else cost for cost in due.cost_of_waiting.tolist()]
    due_in = np.where(due.action == REPLACE, due.due_in.astype(object), due.action)
    figures: dict[str, tuple[Values, str]] = {
        f"Age{unit}": (due.age, style.TENTHS),
        f"Due in{unit}": (due_in, style.TENTHS),
        "Due at the reading": (due.due_reading, style.TENTHS),
        "Due on": (due.due_date, ""),
        f"Stop in{unit}": (due.stop_in if log.metered else [], style.TENTHS),
        "Stop on": (due.stop_date, ""),
        "Risk": (due.risk, style.RISK),
        "Cost of waiting": (np.array(waiting), style.ROUND),
    }
    filled = {header: each for header, each in figures.items() if not _is_empty(each[0])}
    soon = int((due.due_in <= plan.outlook.horizon).sum())
    printed = min(max(soon, _FEWEST_PRINTED), _MOST_PRINTED)
    intro = (
        sentences.work_due(plan),
        sentences.meter_assumptions(plan),
        "A part that is due in less than 0 is overdue.",
        sentences.WAITING_KEY,
        sentences.stops(plan),
        f"The first {printed} rows print." if len(due.age) > printed else "",
    )
    return Listing(
        name="Due",
        title="What to change first{_out_of_date}",
        intro=" ".join(filter(None, intro)),
        columns={"Asset": due.asset, "Component": due.component} | {h: v for h, (v, _) in filled.items()},
        shown={header: shown for header, (_, shown) in filled.items() if shown},
        printed=printed,
    )


def _is_empty(values: Values) -> bool:
    return np.asarray(values).dtype.kind != "O" and bool(np.isnan(values).all())


def spares_sheet(book: Book, plan: FleetPlan) -> None:
    needed, failures, lead_time, stock, usual = zip(*plan.spares, strict=True)
    columns = [
        Column("", "Component", style.WORDS, 34, values=[each.name for each in plan.components], shrink=True),
        Column("", "In service", style.WHOLE, values=[each.installed for each in plan.components]),
        Column("", "Parts needed", style.RATE, values=needed),
        Column("", "For failures", style.RATE, values=failures),
        Column("", "Lead time ({time_unit})", style.ROUND, values=lead_time),
        Column("", "Stock to hold now", style.WHOLE, values=stock),
        Column("", "Stock to hold later", style.WHOLE, values=usual),
    ]
    intro = (
        f"The parts that the plan is expected to use in {sentences.horizon(plan)}, from the ages of those in "
        f"service. {sentences.stock_key(plan)}"
    )
    filled = [column for column in columns if any(value is not None for value in column.values)]
    table_sheet(book, "Spares", "Spares{_out_of_date}", intro, filled)


def jobs_sheet(book: Book, workload: Workload) -> None:
    columns = (
        Column("_job_periods", "Period", style.WORDS, values=workload.periods),
        Column("_planned_jobs", "Planned", style.RATE, values=workload.planned.tolist()),
        Column("_failure_jobs", "After a failure", style.RATE, values=workload.failures.tolist()),
    )
    scratch_table(book, "Jobs", "The jobs to expect under the plan.", columns)


def jobs_chart(*, metered: bool) -> Chart:
    return Chart(
        "Jobs ahead" if metered else "Jobs by month",
        "The planned replacements and the failures to expect in each coming period, if the plan is followed.",
        Axis("Up to this much further use" if metered else "Month", style.GENERAL),
        Axis("Jobs"),
        (
            Series("Planned", "_job_periods", "_planned_jobs", chart.BARS),
            Series("After a failure", "_job_periods", "_failure_jobs", _FAILURE_BARS),
        ),
        kind="stacked",
    )
