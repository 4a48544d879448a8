"""The three charts of the Weibull fit, and the numbers behind them."""

from pmxl.books.kit import chart, curves, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import LIFE, TIME, first_sentence, when
from pmxl.books.kit.table import Column, scratch_table
from pmxl.books.templates.interval_study.workings import COSTS, DATA

POINTS = 101
_OFF_THE_PLOT = -99

COST = Chart(
    "Cost rate against interval",
    "The long-run cost rate at each replacement interval, with its lowest point marked. "
    "The marginal cost crosses the curve at that point.",
    curves.INTERVAL_AXIS,
    curves.COST_AXIS,
    (
        Series("Cost rate", "curve_tp", "curve_cost", chart.SOLID),
        Series("Marginal cost", "marginal_tp", "marginal_shown", chart.DASHED),
        Series("failure_label", "failure_line_tp", "failure_line_cost", chart.DOTTED),
        Series("optimum_label", "optimum_mark_tp", "cost_rate_mark", chart.OPTIMUM),
        Series("plan_label", "plan_mark_tp", "plan_cost_rate_mark", chart.SECOND_MARK),
    ),
)
RELIABILITY = curves.reliability_chart("plan_label")
_SHARES = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99)
_AGES: chart.Look = {
    "log_base": 10,
    "major_gridlines": {"visible": True, "line": {"color": style.RULE}},
    "minor_gridlines": {"visible": True, "line": {"color": style.WASH}},
}
# The heights are fixed, so that a point far below them is hidden.
_HEIGHTS: chart.Look = {
    "min": -6,
    "max": 2,
    "crossing": "min",
    "label_position": "none",
    "major_tick_mark": "none",
    "major_gridlines": {"visible": False},
}
PLOT = Chart(
    "Weibull probability plot",
    "Each failure's median rank against its age beyond the location, on Weibull paper, with the fitted line.",
    Axis("Age beyond the location", options=_AGES, unit=TIME),
    Axis("Share failed (Weibull scale)", options=_HEIGHTS),
    (
        Series("Fitted Weibull", "guide_age", "guide_height", chart.THIN),
        Series("points_label", "plot_age", "plot_height", chart.POINTS),
        Series("", "guide_edge", "guide_height", chart.scale_marks([f"{100 * s:g} %" for s in _SHARES])),
    ),
)


def chart_data(book: Book) -> None:
    sheet = Workings(book, "Chart settings")
    sheet.setting("_points_drawn", "Points of a curve", POINTS)
    sheet.tabulate("points", f"WEIBULL3_POINTS({DATA},_points_drawn)", ("time", "rank"), POINTS)
    _ranges(sheet)
    _marks(sheet)
    _labels(sheet)
    intro = "The points of the charts. They are 0 until the study has an answer."
    scratch_table(book, "Chart data", intro, (*_curves(), *_plot()), POINTS).beneath(_fitted_line())


def _ranges(sheet: Workings) -> None:
    curves.settings(sheet, "optimal_tp,plan_tp", 0.5)
    sheet.cost_rate("curve_top", "Highest cost rate on the curve", "MAX(curve_cost)")
    drawn = "IF(N(shape)>1,MAX(1,SUMPRODUCT(--(curve_marginal<=curve_top))),ROWS(curve_tp))"
    note = "It stops where it would flatten the curve."
    sheet.count("marginal_points", "Points of the marginal cost to draw", drawn, note)
    plotted = "IF(AND(exact_lives,ISNUMBER(failures)),failures,0)"
    sheet.count("plotted_failures", "Failures for the probability plot", plotted)
    sheet.time("plot_edge", "Left edge of that plot", "10^INT(LOG10(MIN(plot_age,guide_age)))")
    sheet.setting("off_the_plot", "Height that hides a point", _OFF_THE_PLOT)


def _marks(sheet: Workings) -> None:
    sheet.heading("Marks")
    note = "Running to failure is marked at the end of the curve."
    sheet.time("optimum_mark_tp", "Optimum: interval", "IF(ISNUMBER(optimal_tp),optimal_tp,curve_to)", note)
    sheet.cost_rate("cost_rate_mark", "Optimum: cost rate", "N(cost_rate)")
    sheet.time("plan_mark_tp", "Advice: interval", "IF(ISNUMBER(plan_tp),plan_tp,curve_to)", note)
    sheet.cost_rate("plan_cost_rate_mark", "Advice: cost rate", "N(plan_cost_rate)")
    fits = "N(run_to_failure_cost_rate)<=curve_end*curve_top"
    sheet.flag("failure_line_fits", "Running to failure fits on the chart", fits)
    height = "IF(failure_line_fits,N(run_to_failure_cost_rate),cost_rate_mark)"
    sheet.cost_rate("failure_line_height", "Height of its line", height)


def _labels(sheet: Workings) -> None:
    sheet.heading("Labels")
    beyond = {"N(location)>0": "Age beyond the location ({time_unit})"}
    sheet.says("age_axis", "Age axis", beyond, "Age ({time_unit})")
    sheet.says(
        "optimum_label", "Optimum", {"_fitted": "The fit's optimum: {best_words}"}, "The fit's optimum"
    )
    advice = first_sentence({"NOT(_stepping)": "Recommended", 'next_action="keep"': "Keep"}, "Next step")
    sheet.words("plan_label", "Advice", advice + "&" + first_sentence({"ready": ": {plan_words}"}))
    off_chart = "Run to failure: {figure(run_to_failure_cost_rate)}, off the chart"
    sheet.says("failure_label", "Run to failure", {"failure_line_fits": "Run to failure"}, off_chart)
    no_points = "No points: they need exact lives, watched from new"
    sheet.says("points_label", "Points", {"exact_lives": "Failures"}, no_points)


def _curves() -> tuple[Column, ...]:
    failure_line = "IF(failure_line_fits,[curve_tp],optimum_mark_tp)"
    model = f"curve_tp,{COSTS},{LIFE}"
    return (
        *curves.columns(POINTS, f"plan_tp,{LIFE}"),
        curves.called("curve_cost", "Cost rate ({rate_unit})", f"PM_COST_RATE({model})"),
        curves.called("curve_marginal", "Marginal cost ({rate_unit})", f"PM_MARGINAL_COST({model})"),
        Column("marginal_tp", "Its interval, as drawn", each="INDEX(curve_tp,MIN([#],marginal_points))"),
        Column("marginal_shown", "Its cost, as drawn", each="INDEX(curve_marginal,MIN([#],marginal_points))"),
        Column("failure_line_tp", "Run to failure: interval", each=failure_line),
        Column("failure_line_cost", "Run to failure: cost rate", each="failure_line_height"),
    )


def _plot() -> tuple[Column, ...]:
    """Evenly spread failures stand for all of them. With fewer failures than rows, points repeat."""
    pick = "1+ROUND([curve_step]*MAX(0,plotted_failures-1),0)"
    drawn = "AND(_fitted,plotted_failures>0,[plot_time]>N(location))"
    age = when(drawn, "[plot_time]-location", "MAX(guide_age)")
    height = when(drawn, "LN(-LN(1-[plot_rank]))", "off_the_plot")
    return (
        Column("plot_pick", "Failure to plot", style.WHOLE, 10, each=pick),
        Column("plot_time", "Its age ({time_unit})", each="N(INDEX(_points_time,[#]))"),
        Column("plot_rank", "Its median rank", style.PERCENT, each="N(INDEX(_points_rank,[#]))"),
        Column("plot_age", "Age beyond the location", each=age),
        Column("plot_height", "Height on Weibull paper", "0.00", each=height),
    )


def _fitted_line() -> tuple[Column, ...]:
    """It has a point at each share that the plot's scale marks."""
    age = when("_fitted", "scale*EXP([guide_height]/shape)", "1")
    height = when("_fitted", "LN(-LN(1-[guide_share]))", "off_the_plot")
    return (
        Column("guide_share", "Share that has failed", style.WHOLE_PERCENT, values=_SHARES),
        Column("guide_age", "Age beyond\nthe location", each=age),
        Column("guide_height", "Height on\nthe plot", "0.00", each=height),
        Column("guide_edge", "Left edge of\nthe plot", each="plot_edge"),
    )
