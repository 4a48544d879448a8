"""The comparison's first page, and its sentences."""

from collections.abc import Mapping

from pmxl.books.kit import style
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import (
    DASH,
    Formula,
    first_sentence,
    for_a_planner,
    interval_in_words,
    sentence,
    when,
)
from pmxl.books.kit.summary import Summary, Tile
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.policy_comparison import charts

_POLICIES = {
    "failure": "Run to failure",
    "age": "Age replacement",
    "block": "Block replacement",
    "repair": "Minimal repair",
}
_GOALS = {"uptime": "Highest availability", "resource": "Unused-resource model"}
_AVAILABILITY = '0.00" "%'
_MEANINGS = (
    "Age: replace each part at a set age. Block: replace all by the calendar, however young. Minimal "
    "repair: replace by the calendar, and mend a failure without making the part any younger. The "
    "unused-resource model weighs the life that is thrown away against downtime, for one replacement."
)


def wording(sheet: Workings) -> None:
    sheet.heading("Wording for the summary")
    sheet.words("best_words", "The interval", interval_in_words("best_tp"))
    sheet.words("age_words", "The best age", interval_in_words("age_tp"))
    saves = " That saves {percent(saving)} against running to failure."
    headline = {
        "NOT(ready)": "No answer yet.",
        "best_policy=1": "Run to failure. Planned replacement does not save money.",
        "best_policy=2": "Replace each part at an age of {best_words}." + saves,
        "best_policy=3": "Replace all parts every {best_words}, by the calendar." + saves,
        "ISTEXT(best_tp)": "Repair each failure, and plan no replacement." + saves,
    }
    otherwise = "Replace every {best_words}, and only repair in between." + saves
    sheet.words("headline", "Headline", first_sentence(headline, otherwise), lines=2)
    _detail(sheet)
    part = first_sentence({'part_name<>""': "{part_name}. "})
    life = "Shape {figure(shape)}, mean life {figure(mean_life)} {time_unit}. "
    costs = "Costs: {amount(cost_pm)} planned, {amount(cost_cm)} on failure ({currency})."
    sheet.words(
        "subtitle", "Subtitle", f'IFERROR({part},"")&{first_sentence({"ready": life + costs})}', lines=2
    )


def _detail(sheet: Workings) -> None:
    block = "Block replacement every {figure(block_tp)} {time_unit}"
    rival = {
        "NOT(ready)": "{problem}",
        "block_stale": (
            "Block replacement is left out: an input has changed, and this copy cannot recalculate it."
        ),
        "AND(best_policy=1,shape<=1)": (
            "With a shape of 1 or less the part does not wear, so a new one is no safer."
        ),
        "best_policy=1": "The part wears too gently, or a failure costs too little, for any interval to pay.",
        "AND(best_policy>2,ISNUMBER(age_tp))": (
            "Replacing each part at an age of {age_words} costs "
            "{percent(age_cost_rate/best_cost_rate-1)} more."
        ),
        "AND(best_policy=2,ISNUMBER(block_tp))": (
            block
            + (
                " costs {percent(MAX(0,block_cost_rate/best_cost_rate-1))} more, "
                "and needs no record of each part's age."
            )
        ),
    }
    sheet.words("rival_words", "The nearest rival", first_sentence(rival), lines=2)
    induced = " The figures include a {percent(p_induced)} chance that planned work causes a failure."
    detail = f"TRIM(rival_words&{when('ready', first_sentence({'p_induced>0': induced}))})"
    sheet.words("detail", "Beneath the headline", detail, lines=3)


def fill(page: Summary) -> None:
    page.decision("headline", "detail")
    _tiles(page)
    page.checks()
    page.heading("The policies for one part, each at its best interval")
    _table(page, "Policy", _POLICIES).highlight("AND(ready,[#]=best_policy)", style.CHOSEN)
    page.gap()
    _table(page, "Age replacement for another goal", _GOALS)
    page.gap(5)
    page.paragraph(_MEANINGS, style.NOTE)
    page.charts(charts.COST, charts.RELIABILITY, points=255)
    page.further_warnings()


def _tiles(page: Summary) -> None:
    def caption(condition: str, words: str) -> Formula:
        return Formula(first_sentence({condition: words}))

    names = ",".join(f'"{name}"' for name in ("Run to failure", "Age", "Block", "Minimal repair"))
    planned, timed = "ISNUMBER(best_tp)", "ISNUMBER(best_availability)"
    counted = {f"NOT({planned})": "", "best_policy=2": "from each part's installation"}
    page.tiles(
        Tile(
            "Cheapest policy",
            when("ready", f"CHOOSE(best_policy,{names})", DASH),
            caption("ready", "of those compared below"),
        ),
        Tile(
            "Replace every",
            when(planned, "best_words", DASH),
            Formula(first_sentence(counted, "by the calendar")),
        ),
        Tile(
            Formula(sentence("Saving {per_period}")),
            when("N(saving)>0", for_a_planner("(saving*failure_cost_rate*period)"), DASH),
            caption("N(saving)>0", "{currency} for each part"),
            style.ROUND,
        ),
        Tile(
            "Availability",
            when(timed, "best_availability", DASH),
            caption(
                f"AND({timed},best_policy>1)", "against {percent(failure_availability)} when run to failure"
            ),
            style.PERCENT,
        ),
    )


def _table(page: Summary, title: str, policies: Mapping[str, str]) -> PageTable:
    def column(header: str, figure: str, shown: str, known: str = "{0}_known") -> Column:
        values = [Formula(when(known, figure, DASH).format(policy)) for policy in policies]
        return Column("", header, shown, values=values)

    columns = (
        Column("", title, style.WORDS, values=list(policies.values())),
        column("Interval ({time_unit})", "{0}_tp", style.FIGURE),
        column("Cost rate ({rate_unit})", "{0}_cost_rate", style.FIGURE),
        column("Cost {per_period}", "{0}_cost_rate*period", style.MONEY),
        column("Saving against run to failure", "{0}_saving", style.PERCENT, "N({0}_saving)<>0"),
        column("Failures {per_period}", "{0}_failures", style.RATE),
        column("Availability", "{0}_availability", _AVAILABILITY, "ISNUMBER({0}_availability)"),
    )
    return PageTable(page, columns, len(policies))
