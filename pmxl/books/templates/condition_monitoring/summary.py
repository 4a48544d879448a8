"""The first page."""

from pmxl.books.kit import style
from pmxl.books.kit.formulas import DASH, Formula, first_sentence, for_a_planner, sentence, when
from pmxl.books.kit.summary import Summary, Tile
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.condition_monitoring import charts

# label, when it is known, when to replace, mean time in service, cost rate, of which monitoring
_POLICIES = (
    ("Corrective", "ready", '"on failure"', "mean_life", "corrective_cost_rate", DASH),
    ("Fixed interval", "ready", "tp_words", "interval_time", "interval_cost_rate", DASH),
    (
        "Predictive",
        "signal_helps",
        '"signal "&sp_words',
        "signal_time",
        "predictive_cost_rate",
        "cost_monitoring",
    ),
)


def fill(page: Summary) -> None:
    page.decision("headline", "detail")
    _tiles(page)
    page.checks()
    page.heading("The three policies, for one part")
    _policies(page)
    page.gap()
    page.notice("fit_words", alert="AND(ready,N(location)>0)", look=style.TYPED)
    page.charts(charts.COST, charts.MEAN_TIME, points=310)
    page.further_warnings()


def _tiles(page: Summary) -> None:
    def caption(cases: dict[str, str]) -> Formula:
        return Formula(
            first_sentence({"NOT(ready)": "", "optimal_sp_stale": "out of date in this copy", **cases})
        )

    level = caption(
        {
            "signal_helps": "the signal {moves_words} from {signal_new} when new",
            "ready": "no level saves money",
        }
    )
    left = when("time_left_known", sentence("{figure(time_left)} {time_unit}"), DASH)
    most = first_sentence({"NOT(signal_current)": "–", "break_even=0": "nothing"}, "{figure(break_even)}")
    limit = caption(
        {
            "break_even>0": "{rate_unit}, or {figure(break_even*period)} {per_period}",
            "ready": "even free, it would not pay",
        }
    )
    saves = "AND(ready,best_policy>1)"
    page.tiles(
        Tile("If you monitor, replace at", when("signal_helps", "sp_words", DASH), level),
        Tile("Time left until then", left, Formula("time_left_words")),
        Tile("Monitoring may cost up to", most, limit),
        Tile(
            Formula(sentence("Saving {per_period}")),
            when(saves, for_a_planner("(saving*corrective_cost_rate*period)"), DASH),
            Formula(first_sentence({saves: "{currency} for each part, against running to failure"})),
            style.ROUND,
        ),
    )


def _policies(page: Summary) -> None:
    def shown(position: int) -> list[Formula]:
        return [Formula(when(policy[1], policy[position], DASH)) for policy in _POLICIES]

    # Compared as a ratio, so that a policy does not save a last digit on itself.
    differs = "IFERROR(ROUND([policy_rate]/corrective_cost_rate,12)<>1,FALSE)"
    columns = (
        Column("", "Policy", style.WORDS, values=[policy[0] for policy in _POLICIES]),
        Column("", "Replace at", style.GENERAL, values=shown(2)),
        Column("", "Mean time in service ({time_unit})", values=shown(3)),
        Column("policy_rate", "Cost rate ({rate_unit})", values=shown(4)),
        Column("", "Of which monitoring", values=shown(5)),
        Column(
            "",
            "Cost {per_period}",
            style.MONEY,
            each=when("ISNUMBER([policy_rate])", "[policy_rate]*period", DASH),
        ),
        Column(
            "",
            "Saving against corrective",
            style.PERCENT,
            each=when(differs, "1-[policy_rate]/corrective_cost_rate", DASH),
        ),
    )
    PageTable(page, columns, len(_POLICIES)).highlight("AND(ready,[#]=best_policy)", style.CHOSEN)
