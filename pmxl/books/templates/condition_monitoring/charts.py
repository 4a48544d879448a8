"""The summary's two charts, and the numbers behind them."""

from pmxl.books.kit import chart, curves, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import first_sentence, sentence, when
from pmxl.books.kit.table import Column, scratch_table
from pmxl.books.templates.condition_monitoring.inputs import SIGNAL, TIME
from pmxl.books.templates.condition_monitoring.workings import DATA, MODEL

_POINTS = 101

COST = Chart(
    "cost_title",
    "The cost rate of replacing at each signal, with its lowest point marked, "
    "beside the best policy without monitoring.",
    Axis("Signal at which to replace", "General"),
    Axis("cost_axis"),
    (
        Series("Predictive", "curve_sp", "curve_cost", chart.SOLID),
        Series("If monitoring were free", "curve_sp", "curve_free", chart.DASHED),
        Series("rival_label", "curve_sp", "curve_rival", chart.DOTTED),
        Series("optimum_label", "mark_sp", "mark_cost", chart.OPTIMUM),
    ),
)
MEAN_TIME = Chart(
    "time_title",
    "The mean time for which a part runs when it is replaced at each signal. "
    "The time left lies between the two marks.",
    Axis("Signal at which to replace", "General"),
    Axis("time_axis"),
    (
        Series("Mean time", "wear_sp", "wear_time", chart.SOLID),
        Series("today_label", "today_sp", "today_time", chart.SECOND_MARK),
        Series("optimum_label", "mark_sp", "mark_time", chart.OPTIMUM),
    ),
)


def chart_data(book: Book) -> None:
    sheet = Workings(book, "Chart settings")
    _ranges(sheet)
    _marks(sheet)
    _labels(sheet)

    def signal(distance: str) -> str:
        return f"IFERROR(signal_new+direction*{distance},0)"

    columns = (
        curves.steps(_POINTS),
        Column(
            "curve_sp",
            "Signal, for the cost",
            style.PRECISE,
            each=signal("(curve_from+[curve_step]*(curve_to-curve_from))"),
        ),
        Column(
            "curve_rate",
            "Cost rate, as calculated",
            array=f"IFERROR(PM_SIGNAL_COST_RATE(curve_sp,{MODEL}),0)",
        ),
        Column("curve_free", "If monitoring were free", each=_drawn("[curve_rate]")),
        Column("curve_cost", "With monitoring", each=_drawn("[curve_rate]+cost_monitoring")),
        Column("curve_rival", "Best without monitoring", each=_drawn("interval_cost_rate")),
        Column("wear_sp", "Signal, for the time", style.PRECISE, each=signal("[curve_step]*curve_to")),
        Column(
            "wear_mean",
            "Mean time, as calculated",
            array=f"IFERROR(PM_SIGNAL_TIME(wear_sp,{DATA},readings),0)",
        ),
        Column("wear_time", "Mean time, as drawn", each=_drawn("[wear_mean]")),
    )
    intro = "The points of the charts. Those that are drawn are 0 while there is no current answer."
    scratch_table(book, "Chart data", intro, columns, _POINTS)


def _drawn(formula: str) -> str:
    return when("AND(signal_current,NOT(curve_rate_stale))", formula, "0")


def _ranges(sheet: Workings) -> None:
    sheet.heading("Ranges, as distances from a new part's signal")
    best = "IF(ISNUMBER(optimal_sp),IFERROR(ABS(optimal_sp-signal_new),0),furthest)"
    sheet.result("best_distance", "The best signal, or else the furthest", best, unit=SIGNAL)
    sheet.setting("curve_start", "The cost curve starts at", 0.4, unit="× that")
    sheet.result("curve_from", "Which is", "curve_start*best_distance", unit=SIGNAL)
    sheet.result("curve_to", "The curves end at", "MAX(furthest,best_distance)", unit=SIGNAL)
    sheet.staleness("curve_rate", "The curves are out of date")


def _marks(sheet: Workings) -> None:
    sheet.heading("Marks")
    note = "Running to failure is marked at the end of the curve."
    level = "IF(signal_helps,optimal_sp,INDEX(curve_sp,ROWS(curve_sp)))"
    sheet.result("mark_sp", "Optimum: signal", level, style.PRECISE, SIGNAL, note)
    sheet.result(
        "mark_cost", "Optimum: cost rate", _drawn("free_cost_rate+cost_monitoring"), unit="{rate_unit}"
    )
    sheet.result("mark_time", "Optimum: mean time", _drawn("signal_time"), unit=TIME)
    sheet.result(
        "today_drawn", "Today's signal is short of it", "AND(time_left_known,N(time_left)>0)", style.GENERAL
    )
    sheet.result("today_sp", "Today: signal", "IF(today_drawn,signal_now,mark_sp)", style.PRECISE, SIGNAL)
    sheet.result(
        "today_time", "Today: mean time", "IF(today_drawn,signal_time-time_left,mark_time)", unit=TIME
    )


def _labels(sheet: Workings) -> None:
    sheet.heading("Labels")
    optimum = {"signal_helps": "Best signal: {sp_words}", "signal_current": "Optimum: run to failure"}
    stale = {"optimal_sp_stale": "Out of date in this copy"}
    for name, label, formula in (
        ("cost_title", "Cost chart", first_sentence(stale, "Cost rate against signal")),
        ("time_title", "Time chart", first_sentence(stale, "Time in service against signal")),
        ("cost_axis", "Cost axis", sentence("Cost rate ({rate_unit})")),
        ("time_axis", "Time axis", sentence("Mean time in service ({time_unit})")),
        (
            "rival_label",
            "Without monitoring",
            first_sentence({"ISNUMBER(optimal_tp)": "Fixed interval"}, "Corrective"),
        ),
        ("optimum_label", "Optimum", first_sentence(optimum, "Optimum")),
        ("today_label", "Today", first_sentence({"today_drawn": "Today: {signal_now}"}, "Today: not shown")),
    ):
        sheet.words(name, label, formula)
