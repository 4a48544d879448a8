"""The summary's two charts, and the numbers behind them."""

import numpy as np

from pmxl.books.kit import chart, curves, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import sentence, when
from pmxl.books.kit.table import Column, scratch_table
from pmxl.books.templates.condition_monitoring.inputs import SIGNAL
from pmxl.books.templates.condition_monitoring.with_readings import either
from pmxl.books.templates.condition_monitoring.without_readings import DATA, MODEL
from pmxl.core.monitoring.limits import LIMITS
from pmxl.functions.monitoring_table import DRAWN_READINGS, DRAWN_UNITS

_POINTS = 101
_MARKED = 60  # units in service
_LEVEL = "Signal or index"

COST = Chart(
    "Cost against the limit",
    "The cost rate of replacing at each limit, with its lowest point marked, "
    "beside the best policy without monitoring.",
    Axis("Limit at which to replace", "General"),
    curves.COST_AXIS,
    (
        Series("_cost_label", "_cost_x", "_cost_y", chart.SOLID),
        Series("If monitoring were free", "_cost_x", "_cost_free", chart.DASHED),
        Series("rival_label", "_cost_x", "_cost_rival", chart.DOTTED),
        Series("optimum_label", "_best_x", "_best_y", chart.OPTIMUM),
    ),
)
HISTORIES = Chart(
    "The way to failure",
    "The signal against time in service, with the limit and the units that are in service. With readings it "
    "shows units that failed, and otherwise the mean time at which each signal is reached.",
    curves.TIME_AXIS,
    Axis(_LEVEL, "General"),
    (
        Series("_path_label", "_path_x", "_path_y", chart.THIN),
        Series("_limit_label", "_limit_x", "_limit_y", chart.BRACKET),
        Series("today_label", "_now_x", "_now_y", chart.SECOND_MARK),
    ),
)


def chart_data(book: Book) -> None:
    sheet = Workings(book, "Chart settings")
    _ranges(sheet)
    _marks(sheet)
    _labels(sheet)
    _points_of_the_paper(book)
    _cost_points(sheet)
    _history_points(book)
    _limit_and_units(book)


def _points_of_the_paper(book: Book) -> None:
    def signal(distance: str) -> str:
        return f"IFERROR(signal_new+direction*{distance},0)"

    level = signal("(curve_from+[curve_step]*(curve_to-curve_from))")
    rate = f"IFERROR(PM_SIGNAL_COST_RATE(curve_sp,{MODEL}),0)"
    time = f"IFERROR(PM_SIGNAL_TIME(wear_sp,{DATA},readings),0)"
    columns = (
        curves.steps(_POINTS),
        Column("curve_sp", "Signal, for the cost", style.PRECISE, each=level),
        Column("curve_rate", "Cost rate, as calculated", array=rate),
        Column("curve_free", "If monitoring were free", each=_drawn("[curve_rate]")),
        Column("curve_cost", "With monitoring", each=_drawn("[curve_rate]+cost_monitoring")),
        Column("curve_rival", "Best without monitoring", each=_drawn("interval_cost_rate")),
        Column("wear_sp", "Signal, for the time", style.PRECISE, each=signal("[curve_step]*curve_to")),
        Column("wear_mean", "Mean time, as calculated", array=time),
        Column("wear_time", "Mean time, as drawn", each=_drawn("[wear_mean]")),
    )
    intro = "The points of the charts. Those that are drawn are 0 while there is no current answer."
    scratch_table(book, "Chart data", intro, columns)


def _point(of_readings: str, column: str) -> str:
    """Without readings it is from the paper's `column`. That is shorter, so its last point repeats."""
    return either(of_readings, f"INDEX({column},MIN([#],ROWS({column})))")


def _cost_points(sheet: Workings) -> None:
    sheet.heading("The cost curve of the readings, or of age if they tell nothing")
    sheet.setting("_highest_drawn", "It starts below", 1.5, unit="× the cost without readings")
    for step in 0, 1:
        under = f"MATCH(TRUE,_cost_{step}<=_highest_drawn*MAX(_age_rate,MIN(_cost_{step})),0)"
        sheet.over_ranges(f"_first_drawn_{step}", f"Its first row at spacing {step}", f"IFERROR({under},1)")
    best = either("IF(_warns,_limit_at_1,INDEX(_limit_0,MIN(_age_row,ROWS(_finite_ages))))", "mark_sp")
    sheet.result("_best_x", "The lowest point: limit", best, style.PRECISE)
    sheet.result("_best_y", "Its cost rate", either("IF(_warns,_rate_at_1,_age_rate)", "mark_cost"))
    row = "IF(_warns,ROWS(_cost_0)+MAX([#],_first_drawn_1),MIN(MAX([#],_first_drawn_0),ROWS(_finite_ages)))"
    paid = "[_cost_free]+_warns*(N(cost_monitoring)+N(cost_reading)*INDEX(_row_reads,[_cost_row]))"
    columns = (
        Column("_cost_row", "Row of the limits", style.WHOLE, each=either(row, "1")),
        Column("_cost_x", "Limit", each=_point("INDEX(_row_limit,[_cost_row])", "curve_sp")),
        Column("_cost_free", "If free", each=_point("INDEX(_row_cost,[_cost_row])", "curve_free")),
        Column("_cost_y", "With monitoring", each=_point(paid, "curve_cost")),
        Column("_cost_rival", "Without", each=_point("_age_rate", "curve_rival")),
    )
    scratch_table(sheet.book, "Cost chart", "The points of the chart of cost.", columns, LIMITS)


def _history_points(book: Book) -> None:
    """One line draws every unit: it runs out along each history, and back the same way to the next."""
    there = np.arange(DRAWN_UNITS * DRAWN_READINGS).reshape(DRAWN_UNITS, DRAWN_READINGS) + 1
    rows = np.hstack([there, there[:, ::-1]]).ravel().tolist()
    columns = (
        Column("_path_row", "Row of the histories", style.WHOLE, values=rows),
        Column("_path_x", "Age", each=_point("INDEX(_histories_age,[_path_row])", "wear_time")),
        Column("_path_y", _LEVEL, each=_point("INDEX(_histories_index,[_path_row])", "wear_sp")),
    )
    scratch_table(book, "History chart", "The points of the chart of histories.", columns)


def _limit_and_units(book: Book) -> None:
    def of_unit(name: str, none: str, of_the_paper: str) -> str:
        return either(f"IF(_in_service>0,INDEX({name},MIN([#],_in_service)),INDEX({none},1))", of_the_paper)

    # The limit is level, unless it is an age. Its line has two points, of which the second repeats.
    across, up = "IF([#]=1,0,MAX(_path_x,_now_x))", "IF([#]=1,MIN(_path_y),MAX(_path_y))"
    age = when("_on_signal", across, "IF(ISNUMBER(_best_age),_best_age,0)")
    level = when("_on_signal", "monitor_limit", when("ISNUMBER(_best_age)", up, "MIN(_path_y)"))
    marks = (
        Column("_now_x", "In service: age", each=of_unit("_units_age", "_path_x", "today_time")),
        Column("_now_y", _LEVEL, each=of_unit("_units_health", "_path_y", "today_sp")),
        Column("_limit_x", "Limit: age", each=either(age, across)),
        Column("_limit_y", _LEVEL, each=either(level, "mark_sp")),
    )
    scratch_table(book, "Chart marks", "The limit and the units in service.", marks, _MARKED)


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
    sheet.cost_rate("mark_cost", "Optimum: cost rate", _drawn("free_cost_rate+cost_monitoring"))
    sheet.time("mark_time", "Optimum: mean time", _drawn("signal_time"))
    sheet.flag("today_drawn", "Today's signal is short of it", "AND(time_left_known,N(time_left)>0)")
    sheet.result("today_sp", "Today: signal", "IF(today_drawn,signal_now,mark_sp)", style.PRECISE, SIGNAL)
    sheet.time("today_time", "Today: mean time", "IF(today_drawn,signal_time-time_left,mark_time)")


def _labels(sheet: Workings) -> None:
    sheet.heading("Labels")
    stale = {"AND(NOT(_leads),optimal_sp_stale)": "Out of date in this copy"}
    optimum = {
        "_leads": "Lowest cost",
        **stale,
        "signal_helps": "Best signal: {sp_words}",
        "signal_current": "Optimum: run to failure",
    }
    limit = {
        "_on_signal": "Limit: {_level_words}",
        "AND(_leads,ISNUMBER(_best_age))": "Limit: the age of {_age_words}",
        "AND(NOT(_leads),signal_helps)": "Limit: {sp_words}",
    }
    today = {
        "AND(_leads,N(_in_service)>0)": "In service, at their last readings",
        "_leads": "In service: none",
        "today_drawn": "Today: {signal_now}",
    }
    rival = {f"ISNUMBER({either('_best_age', 'optimal_tp')})": "Fixed interval"}
    sheet.says("_cost_label", "Cost", {"AND(_leads,NOT(_warns))": "By age"}, "Predictive")
    sheet.says("rival_label", "Without monitoring", rival, "Corrective")
    sheet.says("optimum_label", "Optimum", optimum, "Optimum")
    sheet.says("_path_label", "Histories", {"_leads": "Units that failed", **stale}, "Mean of the objects")
    sheet.says("_limit_label", "Limit", limit, "Limit: none")
    sheet.says("today_label", "Today", today, "Today: not shown")
    # No chart reads these four, but a release promised their names.
    sheet.says("cost_title", "Cost chart", stale, "Cost rate against signal")
    sheet.says("time_title", "Time chart", stale, "Time in service against signal")
    sheet.words("cost_axis", "Cost axis", sentence("Cost rate ({rate_unit})"))
    sheet.words("time_axis", "Time axis", sentence("Mean time in service ({time_unit})"))
