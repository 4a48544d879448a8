"""The fleet plan's first page, its sentences and its chart."""

from pmxl.advice.fleet import sentences
from pmxl.advice.fleet.plan import FleetPlan
from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import DASH, Formula, first_sentence, sentence, when, without_zeros
from pmxl.books.kit.summary import Summary, Tile
from pmxl.books.kit.table import Column, PageTable, scratch_table
from pmxl.books.templates.fleet_plan.plan import rounded

_THREE_DIGITS = "[>=100]#,##0;[>=10]0.0;0.00"  # as in a sentence
_IN_TOP = "AND(ready,[#]<=components_planned)"
_BASELINE = {
    "NOT(ready)": "",
    "components_with_today=components_planned": "The baseline is today's intervals.",
}
_MIXED_BASELINE = (
    "The baseline is running to failure wherever Components gives no interval for today. If you already "
    "replace such parts before they fail, this is not what you will save: enter those intervals."
)
_SAVINGS = Chart(
    "Where the saving comes from",
    "The saving of each of the components that save most, largest first.",
    Axis("Component"),
    Axis("saving_axis"),
    (Series("Saving", "top_name", "top_saving", chart.BARS),),
    kind="bar",
)


def wording(sheet: Workings, *, logged: bool) -> None:
    sheet.heading("Wording for the summary")
    baseline = {
        "components_with_today=0": "running to failure",
        "components_with_today=components_planned": "today's intervals",
    }
    mixed = "today's intervals, or running to failure where none is given"
    sheet.words("baseline_words", "The baseline", first_sentence(baseline, mixed))
    for total in "saving", "cost", "baseline_cost":
        sheet.result(f"_round_{total}", f"Rounded {total.replace('_', ' ')}", rounded(f"total_{total}"))
    money = first_sentence(
        {"ISBLANK(currency_input)": "{figure(_round_saving)}"}, "{figure(_round_saving)} {currency}"
    )
    sheet.words("saving_words", "The saving", money)
    headline = {
        "NOT(ready)": "No answer yet.",
        "saving>=least_saving": (
            "Follow this plan. That saves {saving_words} {per_period}, "
            "{percent(saving)} against {baseline_words}."
        ),
        "components_replaced=0": "Run every component to failure. Planned replacement does not save money.",
    }
    otherwise = "This plan saves little or nothing against {baseline_words}."
    sheet.words("headline", "Headline", first_sentence(headline, otherwise), lines=2)
    _detail(sheet, logged)
    named = first_sentence({'fleet_name<>""': "{fleet_name}. "})
    counted = first_sentence(
        {"ready": "Components in the plan: {whole(components_planned)} of {whole(components_listed)}."}
    )
    sheet.words("subtitle", "Subtitle", f'IFERROR({named},"")&{counted}', lines=2)
    unpriced = {"ISBLANK(currency_input)": "Saving {per_period}"}
    sheet.words("saving_axis", "Chart axis", first_sentence(unpriced, "Saving {per_period} ({currency})"))
    sheet.setting("longest_name", "Letters of a name that fit", 28)


def _detail(sheet: Workings, logged: bool) -> None:
    sheet.result("first_tp", "Interval of the first component", "INDEX(plan_tp,1)", unit="{time_unit}")
    in_words = without_zeros("INDEX(_plan_round_tp,1)") + '&" "&time_unit'
    sheet.words("first_tp_words", "In words", when("ISNUMBER(first_tp)", in_words, "first_tp"))
    first = {
        "saving<least_saving": "",
        "ISNUMBER(first_tp)": "Start with {INDEX(top_name,1)}: replace every {first_tp_words}. ",
    }
    sheet.words(
        "first_words",
        "Where to start",
        first_sentence(first, "Start with {INDEX(top_name,1)}: run it to failure. "),
    )
    split = (
        "Components to replace at an interval: {whole(components_replaced)}. "
        "To run to failure: {whole(components_planned-components_replaced)}. "
    )
    follows = (
        "Count from each part's installation."
        if logged
        else "Each interval is the best one if its life parameters are exact."
    )
    sheet.words(
        "detail",
        "Beneath the headline",
        when("ready", sentence("{first_words}" + split + follows), "problem"),
        lines=3,
    )


def chart_data(book: Book, rows: int) -> None:
    name = "INDEX(plan_name,[#])"
    short = f'IF(LEN({name})>longest_name,LEFT({name},longest_name-1)&"…",{name})'
    columns = (
        Column("top_name", "Component", style.WORDS, 40, each=when(_IN_TOP, short)),
        Column(
            "top_saving",
            "Saving {per_period}",
            style.MONEY,
            20,
            each=when(_IN_TOP, "INDEX(plan_saving,[#])", "0"),
        ),
    )
    scratch_table(book, "Chart data", "The components that save most.", columns, rows)


def fill(page: Summary, rows: int) -> None:
    _answer(page, rows, _top("Parts used {per_period}", "plan_parts", style.RATE))
    page.charts(_SAVINGS, points=90 + 14 * rows)
    page.further_warnings()


def fill_from_log(page: Summary, rows: int, plan: FleetPlan, jobs: Chart) -> None:
    _answer(page, rows, _top("Chance to beat run to failure", "plan_chance", style.CHANCE))
    page.heading(Formula(sentence("The work ahead{_out_of_date}")))
    words = sentences.work_due(plan), sentences.parts_needed(plan), sentences.stops(plan)
    page.paragraph(" ".join([*filter(None, words), "See the sheets Due and Spares."]))
    page.charts(jobs, points=250)
    page.further_warnings()


def _top(header: str, source: str, shown: str) -> Column:
    figure = f"INDEX({source},[#])"
    return Column("", header, shown, each=when(_IN_TOP, rounded(figure) if shown == style.MONEY else figure))


def _answer(page: Summary, rows: int, last: Column) -> None:
    def tile(label: str, total: str, caption: str, shown: str) -> Tile:
        heading = Formula(sentence(label + " {per_period}"))
        return Tile(heading, when("ready", total, DASH), Formula(first_sentence({"ready": caption})), shown)

    page.decision("headline", "detail")
    page.tiles(
        tile("Saving", "_round_saving", "{percent(saving)} of the baseline", style.MONEY),
        tile("Cost", "_round_cost", "baseline: {figure(_round_baseline_cost)} {currency_input}", style.MONEY),
        tile("Failures", "total_failures", "baseline: {figure(total_baseline_failures)}", _THREE_DIGITS),
        tile("Parts used", "total_parts", "planned and after failures", style.RATE),
    )
    page.checks()
    page.heading("The components that save most")
    columns = (
        _top("Component", "top_name", style.WORDS),
        _top("Replace every ({time_unit})", "_plan_round_tp", style.ROUND),
        _top("Baseline interval", "plan_baseline_tp", style.FIGURE),
        _top("Cost {per_period}", "plan_cost", style.MONEY),
        _top("Saving {per_period}", "plan_saving", style.MONEY),
        _top("Failures {per_period}", "plan_failures", style.RATE),
        last,
    )
    PageTable(page, columns, rows, ruled=False).highlight(_IN_TOP, style.RULED)
    page.gap(5)
    page.paragraph(Formula(first_sentence(_BASELINE, _MIXED_BASELINE)), style.NOTE, lines=2)
