"""The study's first page: one answer, and two charts of the evidence for it."""

from collections.abc import Sequence

from pmxl.advice.sentences import NOT_ON_COST
from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import Axis, Chart, Series, place_charts
from pmxl.books.kit.curves import INTERVAL_AXIS, drawn
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import (
    DASH,
    TIME,
    Formula,
    first_of,
    first_sentence,
    for_a_planner,
    sentence,
    when,
)
from pmxl.books.kit.summary import Summary, Tile
from pmxl.books.kit.table import Column, scratch_table
from pmxl.books.templates.interval_study.fit_charts import POINTS
from pmxl.books.templates.interval_study.workings import COST_CURVE, DATA, FINITE_ROWS, PLANNED, curve_at

_COMPARED = "AND(ready,OR(_stepping,_against_today))"
_COST = Chart(
    "What each interval is expected to cost",
    "The expected cost at each replacement interval, dashed beyond the end of the records. Today and the "
    "advice are marked, and a level line is today's cost.",
    Axis(INTERVAL_AXIS.title, options={"min": 0}, unit=TIME),
    Axis("Cost", options={"min": 0}, unit="{_sums}"),
    (
        Series("Expected cost", "_seen_x", "_seen_y", chart.SOLID),
        Series("Beyond the records", "_unseen_x", "_unseen_y", chart.BOUND),
        Series("Today's cost", "_level_x", "_level_y", chart.DOTTED),
        Series("_guide_label", "_guide_x", "_guide_y", chart.BRACKET),
        Series("plan_label", "_advice_x", "_advice_y", chart.OPTIMUM),
        Series("_today_label", "_today_x", "_today_y", chart.SECOND_MARK),
    ),
)
_RELIABILITY = Chart(
    "How many parts still work at each age",
    "The share of parts that reach each age without maintenance: as steps from the lives alone, and as the "
    "curve behind the advice, between its bounds.",
    Axis("Age", options={"min": 0}, unit=TIME),
    Axis("Share still working", style.WHOLE_PERCENT, {"max": 1}),  # under a schedule it stays near the top
    (
        Series("Your lives", "_stair_x", "_stair_y", chart.STEPS),
        Series("Expected", "_shown_age", "_shown_reliability", chart.SOLID),
        Series("_bounds_label", "_shown_age", "_shown_low", chart.BOUND),
        Series("", "_shown_age", "_shown_high", chart.BOUND),
    ),
)


def add(book: Book, findings: Sequence[str]) -> None:
    """`findings` name the cells that say what the modes or the groups show."""
    page = Summary(book)
    _tiles(page)
    page.paragraph(NOT_ON_COST, style.NOTE, {"align": "center", "valign": "vcenter"})
    for finding in findings:
        page.notice(finding, alert=f'{finding}<>""', look=style.CHOSEN)
    page.heading("How the part fails")
    page.paragraph(Formula('TRIM(_how_it_fails&" "&IF(location_is_typed,location_words,""))'), lines=3)
    page.checks()
    place_charts(page, [_COST], 270)
    place_charts(page, [_RELIABILITY], 210)


def _tiles(page: Summary) -> None:
    """Each has three forms: against today, for a first interval, and for going on running to failure."""

    def words(compared: str, planned: str, unplanned: str, waiting: str = "") -> Formula:
        return Formula(first_sentence({_COMPARED: compared, PLANNED: planned, "ready": unplanned}, waiting))

    def label(compared: str, planned: str, unplanned: str) -> Formula:
        return words(compared, planned, unplanned, planned)

    def figure(compared: str, planned: str, unplanned: str) -> str:
        return first_of((_COMPARED, compared), (PLANNED, planned), ("ready", unplanned), otherwise=DASH)

    page.tiles(
        Tile(
            Formula(first_sentence({f"AND(ready,NOT({PLANNED}))": "Replace"}, "Replace every")),
            first_sentence({PLANNED: "{plan_words}", "ready": "on failure"}, "–"),
            words("{today_words}", "or on failure, if that comes first", "and not before"),
        ),
        Tile(
            label("Cost today", "Range of the best interval", "Mean life"),
            figure("_sum_today", "range_words", for_a_planner("_mean_life")),
            words("{_sums}", "{confidence_words}", "{time_unit}, from installation to failure"),
            style.ROUND,
        ),
        Tile(
            label("Cost from now on", "Chance that it pays", "Failures {per_period}"),
            figure("_sum_then", "chance_words", for_a_planner("(_parts_period/_mean_life)")),
            words("{_sums}", "against running to failure", "{_parts_words}"),
            style.ROUND,
        ),
        Tile(
            label("Saving {per_period}", "Saving {per_period}", "Cost {per_period}"),
            figure("_sum_saving", "_sum_saving", "_sum_today"),
            words("{_money_words}{saving_words}", "{_money_words}{saving_words}", "{_money_words}"),
            style.ROUND,
        ),
    )


def chart_data(sheet: Workings) -> None:
    """Every point is 0 until the study has an answer."""
    survival = f"PM_SURVIVAL({DATA},confidence_level,life_upper,life_entry,_points_drawn)"
    sheet.tabulate("survival", survival, ("age", "share", "low", "high"), POINTS)
    _extent(sheet)
    _marks(sheet)
    intro = "The points of the summary's charts."
    table = scratch_table(sheet.book, "Summary charts", intro, _curves(), FINITE_ROWS)
    table.beneath(_stairs(), 2 * POINTS + 2)
    level = (
        Column("_level_x", "Today's cost: interval", each="([#]-1)*_cost_end"),
        Column("_level_y", "Its cost", each="_today_y"),
    )
    table.beneath(level, 2)
    table.beneath(_guide(), 4)


def _row_at(age: str) -> str:
    return f"MIN(ROWS(_curve_age),1+IFERROR(MATCH({age},_curve_age,1),0))"


def _extent(sheet: Workings) -> None:
    sheet.heading("How far the summary's charts reach")
    sheet.setting("_headroom", "Room beyond what must show", 1.3, unit="×")
    sheet.setting("_widest", "The range is left open beyond", 5, unit="× the interval")
    sheet.time("_oldest", "Oldest age seen", drawn("MAX(longest_life,_survival_age)"))
    whole_range = when("_high<=_widest*MIN(_plan,_low*_widest)", "MAX(_high,MIN(_oldest,2*_high))", "_oldest")
    reach = when(
        "_stepping",
        "_headroom*MAX(today_tp,plan_tp,MIN(_oldest,3*MIN(_plan,_current)))",
        f"MAX({whole_range},_headroom*MAX(recommended_tp,recommended_low,0))",
    )
    dear = when("_stepping", "_headroom*MAX(_today_rate,_plan_rate)", "_unplanned_rate")
    sheet.result("_ceiling", "Highest cost rate to draw", drawn(f"_headroom*{dear}"))
    sheet.over_ranges("_cheap_row", "First row beneath it", "IFERROR(MATCH(TRUE,_curve_cost<=_ceiling,0),1)")
    oldest = _row_at("MAX(_oldest,plan_tp)")
    sheet.count("_life_last", "Last row of the reliability", when("ready", oldest, "1"))
    sheet.count("_cost_last", "Last row of the cost", when("ready", _row_at(reach), "1"))
    sheet.count("_cost_first", "Its first row", when("ready", "MAX(1,MIN(_cost_last-10,_cheap_row))", "1"))
    sheet.time("_cost_end", "Longest interval drawn", "MAX(_cost_x)")
    sheet.time("_end_x", "Where the curve turns dashed", "MEDIAN(MIN(_cost_x),_oldest,_cost_end)")
    COST_CURVE.read(sheet, "end", "That point", "_end_x")


def _marks(sheet: Workings) -> None:
    sheet.heading("Their marks and labels")
    # Running to failure is marked at the end of the curve.
    sheet.time("_advice_x", "Advice: interval", drawn(when(PLANNED, "plan_tp", "_cost_end")))
    sheet.money("_advice_y", "Advice: cost", drawn("_advised_rate*_parts_period"))
    sheet.time("_today_x", "Today: interval", drawn(when("_scheduled", "today_tp", "_cost_end")))
    sheet.money("_today_y", "Today: cost", drawn("baseline_rate*_parts_period"))
    sheet.money("_end_y", "End of the records: cost", drawn("_end_rate*_parts_period"))
    guide = {
        "NOT(ready)": "Range",
        "_stepping": "The records end: {figure(_oldest)} {time_unit}",
        PLANNED: "Range: {range_words}",
    }
    today = {
        "NOT(ready)": "Today",
        "_scheduled": "Today: {_current_as_exact_age}",
        "_recorded": "Today: no schedule",
    }
    sheet.says("_today_label", "Today", today, "Today: run to failure")
    sheet.says("_guide_label", "Range, or end of the records", guide, "Range: none")
    sheet.words("_bounds_label", "Bounds", sentence("Bounds, {confidence_words}"))


def _curves() -> list[Column]:
    seen = "[_cost_x]<_end_x"
    return [
        Column("_cost_row", "Row", style.WHOLE, each="MEDIAN(_cost_first,[#],_cost_last)"),
        Column("_cost_x", "Interval", each="INDEX(_curve_age,[_cost_row])"),
        Column("_cost_y", "Expected cost", each=drawn("INDEX(_curve_cost,[_cost_row])*_parts_period")),
        Column("_seen_x", "Within the records", each=when(seen, "[_cost_x]", "_end_x")),
        Column("_seen_y", "Its cost", each=when(seen, "[_cost_y]", "_end_y")),
        Column("_unseen_x", "Beyond them", each=when(seen, "_end_x", "[_cost_x]")),
        Column("_unseen_y", "Its cost", each=when(seen, "_end_y", "[_cost_y]")),
        *(
            Column(f"_shown_{name}", name, each=curve_at(name, "MIN([#],_life_last)"))
            for name in ("age", "reliability", "low", "high")
        ),
    ]


def _guide() -> list[Column]:
    """Beside a step, an upright where the records end. Otherwise the range: down from the curve at one
    bound, along the axis, and up at the other if that is on the chart.
    """

    def either(upright: str, bracket: str) -> str:
        return drawn(first_of(("_stepping", upright), (PLANNED, bracket), otherwise="0"))

    across = "IF([#]<=2,_low,MIN(_high,_cost_end))"
    up = "CHOOSE([#],_low_rate,0,0,IF(_high<=_cost_end,_high_rate,0))*_parts_period"
    on_chart = "AND([#]>2,_oldest<=_cost_end)"
    return [
        Column("_guide_x", "Guide: interval", each=either("MIN(_oldest,_cost_end)", across)),
        Column("_guide_y", "Its cost", each=either(when(on_chart, "MAX(_cost_y)", "0"), up)),
    ]


def _stairs() -> list[Column]:
    """Two points for each step, between age 0 and the oldest age."""
    age = "IF([#]=1,0,IF([#]>2*COUNT(_survival_age)+1,_oldest,INDEX(_survival_age,INT([#]/2))))"
    working = "IF(OR([#]<=2,COUNT(_survival_share)=0),1,INDEX(_survival_share,INT(([#]-1)/2)))"
    return [
        Column("_stair_x", "Age", each=drawn(age)),
        Column("_stair_y", "Still working", each=drawn(working)),
    ]
