"""The summary's two pictures: the expected cost, and the reliability over the lives' own steps."""

from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import first_sentence, sentence, when
from pmxl.books.kit.table import Column, PageTable, scratch_table
from pmxl.books.templates.interval_study.fit_charts import POINTS
from pmxl.books.templates.interval_study.life_curve import rate_in
from pmxl.books.templates.interval_study.workings import DATA, PLANNED, TIME
from pmxl.core.recommendation.life_curve import LIFE_CURVE_ROWS

_SURVIVAL = f"PM_SURVIVAL({DATA},confidence_level,life_upper,life_entry)"

COST = Chart(
    "What each interval is expected to cost",
    "The expected cost at each replacement interval. The recommendation is its lowest point, the range of "
    "the best interval is marked beneath it, and a level line is the cost of running to failure.",
    Axis("interval_axis", options={"min": 0}),
    Axis("_money_axis", options={"min": 0}),
    (
        Series("Expected cost", "_cost_x", "_cost_y", chart.SOLID),
        Series("Run to failure", "_level_x", "_level_y", chart.DOTTED),
        Series("_range_label", "_range_x", "_range_y", chart.BRACKET),
        Series("_today_label", "_today_x", "_today_y", chart.SECOND_MARK),
        Series("plan_label", "_advice_x", "_advice_y", chart.OPTIMUM),
    ),
)
RELIABILITY = Chart(
    "How many parts still work at each age",
    "The share of parts that reach each age without maintenance: as steps from the lives alone, and as the "
    "curve behind the advice, between its bounds.",
    Axis("_age_axis", options={"min": 0}),
    chart.share_axis("Still working"),
    (
        Series("Your lives", "_stair_x", "_stair_y", chart.STEPS),
        Series("Expected", "_shown_age", "_shown_reliability", chart.SOLID),
        Series("_bounds_label", "_shown_age", "_shown_low", chart.BOUND),
        Series("", "_shown_age", "_shown_high", chart.BOUND),
    ),
)

# As in the probability plot, evenly spread steps stand for all of them where there are more than rows.
STEPS = (
    Column("_drop", "Step to draw", style.WHOLE, each="1+ROUND([curve_step]*(_drops-1),0)"),
    Column("_drop_age", "Its age", array=f"IFERROR(SMALL(INDEX({_SURVIVAL},0,1),_drop),0)"),
    Column("_drop_to", "Still working", array=f"IFERROR(LARGE(INDEX({_SURVIVAL},0,2),_drop),0)"),
)


def chart_data(book: Book, sheet: Workings) -> None:
    """Every point is 0 until the study has an answer."""
    _extent(sheet)
    _marks(sheet)
    intro = "The points of the summary's charts."
    page = scratch_table(book, "Summary charts", intro, _curves(), LIFE_CURVE_ROWS).sheet
    page.gap()
    PageTable(page, _stairs(), 2 * POINTS + 2)
    page.gap()
    level = (
        Column("_level_x", "Run to failure: interval", each="([#]-1)*MAX(_cost_x)"),
        Column("_level_y", "Its cost", each=_drawn("expected_failure_rate*period")),
    )
    PageTable(page, level, 2)
    page.gap()
    # Down from the curve at one bound, along the axis, and up at the other.
    across, up = "IF([#]<=2,_low,MIN(_high,MAX(_cost_x)))", "CHOOSE([#],_low_rate,0,0,_high_rate)*period"
    bracket = (
        Column("_range_x", "Range: interval", each=when(PLANNED, across, "0")),
        Column("_range_y", "Its cost", each=when(PLANNED, up, "0")),
    )
    PageTable(page, bracket, 4)


def _drawn(formula: str) -> str:
    return when("ready", formula, "0")


def _row_at(age: str) -> str:
    return f"MIN(COUNT(_life_age),1+SUMPRODUCT(--(_life_age<{age})))"


def _extent(sheet: Workings) -> None:
    sheet.heading("How far the summary's charts reach")
    sheet.setting("_headroom", "Room beyond what must show", 1.3, unit="×")
    sheet.over_ranges("_drops", "Steps in the lives", f"IFERROR(ROWS({_SURVIVAL}),1)", style.WHOLE)
    sheet.result("_oldest", "Oldest age seen", _drawn("MAX(longest_life,_drop_age)"), unit=TIME)
    reach = when("ISNUMBER(recommended_high)", "MIN(_oldest,2*_high)", "_oldest")
    reach = f"MAX({reach},_headroom*MAX(recommended_tp,recommended_low,current_tp))"
    dear = "used_cost_pm*_life_planned_rate+used_cost_cm*_life_failure_rate>_headroom*expected_failure_rate"
    first = f"MIN(_cost_last-10,SUMPRODUCT(MATCH(0,1*({dear}),0)))"
    for name, label, formula in (
        ("_life_last", "Last row of the reliability", _row_at("_oldest")),
        ("_cost_last", "Last row of the cost", _row_at(reach)),
        ("_cost_first", "Its first row", f"MAX(1,{first})"),
    ):
        sheet.result(name, label, when("ready", formula, "1"), style.WHOLE)


def _marks(sheet: Workings) -> None:
    sheet.heading("Their marks and labels")
    # Running to failure is marked at the end of the curve. A point below the axis does not show.
    known = "AND(ready,NOT(ISBLANK(current_tp)))"
    for name, label, formula in (
        ("_advice_x", "Advice: interval", when(PLANNED, "plan_tp", "MAX(_cost_x)")),
        ("_advice_y", "Advice: cost", _drawn("expected_cost_rate*period")),
        (
            "_today_x",
            "Today: interval",
            when(known, "MIN(IF(ISTEXT(current_tp),_never,current_tp),MAX(_cost_x))", "_advice_x"),
        ),
        ("_today_y", "Today: cost", when(known, "_today_rate*period", "-_advice_y")),
    ):
        sheet.result(name, label, formula)
    today = {f"NOT({known})": "Today: not given", "ISTEXT(current_tp)": "Today: {current_tp}"}
    for name, label, formula in (
        ("_today_label", "Today", first_sentence(today, "Today: {figure(current_tp)} {time_unit}")),
        ("_range_label", "Range", first_sentence({PLANNED: "Range: {range_words}"}, "Range: none")),
        ("_bounds_label", "Bounds", sentence("Bounds, {confidence_words}")),
        (
            "_money_axis",
            "Cost axis",
            first_sentence({"ISBLANK(currency_input)": "Cost {per_period}"}, "{currency} {per_period}"),
        ),
        ("_age_axis", "Age axis", sentence("Age ({time_unit})")),
    ):
        sheet.words(name, label, formula)


def _curves() -> list[Column]:
    return [
        Column("_cost_row", "Row", style.WHOLE, each="MEDIAN(_cost_first,[#],_cost_last)"),
        Column("_cost_x", "Interval", each=_drawn("INDEX(_life_age,[_cost_row])")),
        Column("_cost_y", "Expected cost", each=_drawn(f"({rate_in('[_cost_row]')})*period")),
        *(
            Column(f"_shown_{name}", name, each=_drawn(f"INDEX(_life_{name},MIN([#],_life_last))"))
            for name in ("age", "reliability", "low", "high")
        ),
    ]


def _stairs() -> list[Column]:
    """Two points for each step, between age 0 and the oldest age."""
    age = "IF([#]=1,0,IF([#]>2*ROWS(_drop)+1,_oldest,INDEX(_drop_age,INT([#]/2))))"
    return [
        Column("_stair_x", "Age", each=_drawn(age)),
        Column("_stair_y", "Still working", each=_drawn("IF([#]<=2,1,INDEX(_drop_to,INT(([#]-1)/2)))")),
    ]
