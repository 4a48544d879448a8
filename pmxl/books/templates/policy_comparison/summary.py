"""The comparison's first page, and its sentences."""

from collections.abc import Mapping

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.chart import place_charts
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import (
    DASH,
    Formula,
    first_of,
    first_sentence,
    interval_in_words,
    rounded_like,
    when,
)
from pmxl.books.kit.summary import Summary, Tile, define_texts, plain_tile, subject
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.policy_comparison import charts
from pmxl.books.templates.policy_comparison.workings import AVAILABILITY

_POLICIES = {
    "failure": "Run to failure",
    "age": "Age replacement",
    "block": "Block replacement",
    "repair": "Minimal repair",
}
_GOALS = {"_today": "Today", "uptime": "Highest availability", "resource": "Unused-resource model"}
_MEANINGS = (
    "Age: replace each part at a set age. Block: replace all by the calendar, however young. Minimal "
    "repair: replace by the calendar, and mend a failure without making the part any younger. The "
    "unused-resource model weighs the life that is thrown away against downtime, for one replacement. "
    "The shape and the scale are taken as exact. Where you have lives, the interval study allows for doubt."
)


def wording(sheet: Workings) -> None:
    sheet.heading("Wording for the summary")
    sheet.words("best_words", "The interval", interval_in_words("best_tp"))
    sheet.words("age_words", "The best age", interval_in_words("age_tp"))
    today = first_sentence({"_scheduled": "today's {figure(current_tp)} {time_unit}"}, "running to failure")
    sheet.words("_baseline", "What a saving is against", when("ready", today))
    saves = " That saves {percent(_gain)} against {_baseline}."
    headline = {
        "_keeps": "Keep {_baseline}. No policy saves as much as {whole_percent(_worth_changing)}.",
        "AND(best_policy=1,_scheduled)": "Stop replacing it on a schedule, and run to failure." + saves,
        "best_policy=1": "Run to failure. Planned replacement does not save money.",
        "best_policy=2": "Replace each part at an age of {best_words}." + saves,
        "best_policy=3": "Replace all parts every {best_words}, by the calendar." + saves,
        "ISTEXT(best_tp)": "Repair each failure, and plan no replacement." + saves,
    }
    otherwise = "Replace every {best_words}, and only repair in between." + saves
    _rival(sheet)
    induced = " The figures include a {percent(p_induced)} chance that planned work causes a failure."
    detail = f"TRIM(rival_words&{first_sentence({'p_induced>0': induced})})"
    life = "Shape {figure(shape)}, mean life {figure(mean_life)} {time_unit}. "
    costs = "Costs: {amount(cost_pm)} planned, {amount(cost_cm)} on failure ({currency})."
    subtitle = subject("part_name") + "&" + first_sentence({"ready": life + costs})
    define_texts(sheet, subtitle, first_sentence(headline, otherwise), detail)


def _rival(sheet: Workings) -> None:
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
            "Block replacement every {figure(block_tp)} {time_unit} costs "
            "{percent(MAX(0,block_cost_rate/best_cost_rate-1))} more, and needs no record of each part's age."
        ),
    }
    sheet.says("rival_words", "The nearest rival", rival)


def add(book: Book) -> None:
    page = Summary(book)
    _tiles(page)
    page.checks()
    page.heading("The policies for one part, each at its best interval")
    _table(page, "Policy", _POLICIES).highlight("AND(ready,[#]=best_policy)", style.CHOSEN)
    page.gap()
    _table(page, "Other ages", _GOALS)
    page.gap(5)
    page.note(_MEANINGS)
    place_charts(page, [charts.COST, charts.RELIABILITY], 255)


def _cost(policy: str) -> str:
    """For a period, rounded so that the saving is the difference of two costs as they are shown."""
    return rounded_like(f"{policy}_cost_rate*period", "best_cost_rate*period")


def _tiles(page: Summary) -> None:
    cheapest = 'CHOOSE(best_policy,"Run to failure","Age","Block","Minimal repair")'
    planned, timed = "ISNUMBER(best_tp)", "ISNUMBER(best_availability)"
    saves, today, best = "AND(_gain>0,NOT(_keeps))", _cost("_today"), _cost("best")
    counted = {"_keeps": "as today", f"NOT({planned})": "", "best_policy=2": "from each part's installation"}
    interval = first_of(("_keeps", interval_in_words("current_tp")), (planned, "best_words"), otherwise=DASH)
    availability = when(timed, "IF(_keeps,_today_availability,best_availability)", DASH)
    against = first_sentence({f"AND({timed},{saves})": "against {percent(_today_availability)} today"})
    for_each = "{currency} for each part, against {_baseline}"
    page.tiles(
        plain_tile("Cheapest policy", cheapest, "of those compared below", style.FIGURE),
        Tile("Replace every", interval, Formula(first_sentence(counted, "by the calendar"))),
        plain_tile("Saving {per_period}", f"{today}-{best}", for_each, style.ROUND, known=saves),
        Tile("Availability", availability, Formula(against), style.PERCENT),
    )


def _table(page: Summary, title: str, policies: Mapping[str, str]) -> PageTable:
    def column(header: str, figure: str, shown: str, known: str = "{0}_known") -> Column:
        """In both formulas, {0} stands for each policy in turn."""
        values = [Formula(when(known, figure, DASH).format(policy)) for policy in policies]
        return Column("", header, shown, values=values)

    saving = "1-{0}_cost_rate/_today_cost_rate"
    columns = (
        Column("", title, style.WORDS, values=list(policies.values())),
        column("Interval ({time_unit})", "{0}_tp", style.FIGURE),
        column("Cost rate ({rate_unit})", "{0}_cost_rate", style.FIGURE),
        column("Cost {per_period}", _cost("{0}"), style.ROUND),
        column("Saving against today", saving, style.PERCENT, f"IF({{0}}_known,ROUND({saving},7)<>0,FALSE)"),
        column("Failures {per_period}", "{0}_failures", style.RATE),
        column("Availability", "{0}_availability", AVAILABILITY, "ISNUMBER({0}_availability)"),
    )
    return PageTable(page, columns)
