"""The study's first page."""

from pmxl.books.kit import style
from pmxl.books.kit.formulas import DASH, RUN_TO_FAILURE, Formula, first_sentence, sentence, when
from pmxl.books.kit.summary import Summary, Tile
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.interval_study import charts
from pmxl.books.templates.interval_study.wording import PLANNED

# label, when it is known, interval, mean time to failure, cost rate
_OPTIONS = (
    ("Recommended", "advised", "plan_tp", "plan_maintained_life", "plan_cost_rate"),
    ("The fit's optimum", "ready", "optimal_tp", "maintained_life", "cost_rate"),
    ("Today", "ISNUMBER(current_saving)", "current_tp", "current_maintained_life", "current_cost_rate"),
    ("Run to failure", "ready", RUN_TO_FAILURE, "mean_life", "run_to_failure_cost_rate"),
)


def fill(page: Summary) -> None:
    page.decision("headline", "detail")
    _tiles(page)
    page.checks()
    page.notice("fit_words&location_words", alert="location_is_typed", look=style.TYPED)
    page.heading("The options for one part, if the fit is exact")
    _options(page)
    page.gap(5)
    page.paragraph(
        Formula('TRIM(optimum_words&" "&difference_words&window_words&savings_words)'), style.NOTE, lines=5
    )
    page.charts(charts.COST, charts.RELIABILITY, points=265)
    page.further_warnings()


def _tiles(page: Summary) -> None:
    def caption(condition: str, words: str) -> Formula:
        return Formula(first_sentence({condition: words, "recommendation_stale": "out of date in this copy"}))

    interval = first_sentence({PLANNED: "{plan_words}", "ready": "on failure"}, "–")
    counted = first_sentence({PLANNED: "from each part's installation"})
    saving = when(PLANNED, "period_saving", DASH)
    each = "{currency_input} for each part, "
    basis = first_sentence(
        {f"NOT({PLANNED})": "", "advised": each + "expected against running to failure"},
        each + "against running to failure",
    )
    page.tiles(
        Tile(Formula(when(PLANNED, '"Replace every"', '"Replace"')), interval, Formula(counted)),
        Tile("Range of the best interval", "range_words", caption("advised", "{confidence_words}")),
        Tile(
            "Chance that it pays",
            "chance_words",
            caption(f"chance_words<>{DASH}", "against running to failure"),
        ),
        Tile(Formula(sentence("Saving {per_period}")), saving, Formula(basis), style.MONEY),
    )


def _options(page: Summary) -> None:
    def shown(position: int) -> list[Formula]:
        return [Formula(when(option[1], option[position], DASH)) for option in _OPTIONS]

    def saving(against: str) -> str:
        # Compared as a ratio, so that a policy does not save a last digit on itself.
        differs = f"IFERROR(ROUND([option_rate]/{against},12)<>1,FALSE)"
        return when(differs, f"({against}-[option_rate])*period", DASH)

    cost = when("ISNUMBER([option_rate])", "[option_rate]*period", DASH)
    columns = (
        Column("", "Policy", style.WORDS, values=[option[0] for option in _OPTIONS]),
        Column("", "Interval ({time_unit})", values=shown(2)),
        Column("", "Mean time to failure ({time_unit})", values=shown(3)),
        Column("option_rate", "Cost rate ({rate_unit})", values=shown(4)),
        Column("", "Cost {per_period}", style.MONEY, each=cost),
        Column("", "Saving against run to failure", style.MONEY, each=saving("run_to_failure_cost_rate")),
        Column("", "Saving against today", style.MONEY, each=saving("current_cost_rate")),
    )
    PageTable(page, columns, len(_OPTIONS)).highlight("AND(ready,[#]=IF(advised,1,2))", style.CHOSEN)
