"""The fleet plan's first page, its sentences and its chart."""

from collections.abc import Sequence

from pmxl.advice.fleet import sentences
from pmxl.advice.fleet.plan import FleetPlan
from pmxl.advice.sentences import NOT_ON_COST
from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Book, lines_of
from pmxl.books.kit.chart import Axis, Chart, Series, place_charts
from pmxl.books.kit.entries import short_name
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import Formula, first_sentence, quoted, rounded_like, sentence, when, worded
from pmxl.books.kit.summary import Summary, define_texts, plain_tile, subject
from pmxl.books.kit.table import Column, PageTable, scratch_table
from pmxl.books.templates.fleet_plan.plan import of_row
from pmxl.core.next_step import Action

_TOP = 10  # components on the page
_THREE_DIGITS = "[<10]0.00;[<100]0.0;#,##0"  # as in a sentence

_IN_TOP = "AND(ready,[#]<=components_planned)"
_TODAY_UNKNOWN = (
    "Where today's interval is blank on Components, the saving is against running to failure. If you already "
    "replace such parts before they fail, enter those intervals. "
)
_SAVINGS = Chart(
    "Where the saving comes from",
    "The saving of each of the components that save most, largest first.",
    Axis("Component"),
    Axis("Saving", unit="{currency} {per_period}"),
    (Series("Saving", "top_name", "top_saving", chart.BARS),),
    kind="bar",
)


def _round(amount: str, whole: str = "total_saving") -> str:
    """The savings on the page are all rounded at one digit, so that they add up as they are shown."""
    return f"IFERROR({rounded_like(amount, f'ABS({whole})')},0)"


def wording(sheet: Workings, *, logged: bool) -> None:
    sheet.heading("Wording for the summary")
    baseline = {
        "components_with_today=0": "running to failure",
        "components_with_today=components_planned": "today",
    }
    mixed = "today, or running to failure where no interval is given"
    sheet.says("baseline_words", "The baseline", baseline, mixed)
    saving = when("ABS(saving)<least_saving", "0", _round("total_saving"))
    sheet.result("_round_saving", "Rounded saving", saving)
    sheet.result("_round_cost", "Rounded cost", _round("total_cost", "total_cost"))
    sheet.result("_round_baseline_cost", "Their sum: today's cost as shown", "_round_cost+_round_saving")
    sheet.says("_after_a_sum", "The currency, if any", {"ISBLANK(currency_input)": ""}, " {currency}")
    sheet.words("saving_words", "The saving", sentence("{exact(_round_saving)}{_after_a_sum}"))
    headline = {
        "saving>=least_saving": (
            "Follow this plan. That saves {saving_words} {per_period}, "
            "{whole_percent(saving)} against {baseline_words}."
        ),
        "_components_kept=components_planned": "Keep today's practice. No change is worth making.",
        "components_replaced=0": "Run every component to failure. Planned replacement does not save money.",
    }
    otherwise = "This plan saves little or nothing against {baseline_words}."
    counted = "Components in the plan: {whole(components_planned)} of {whole(components_listed)}."
    subtitle = subject("fleet_name") + "&" + first_sentence({"ready": counted})
    define_texts(sheet, subtitle, first_sentence(headline, otherwise), _detail(sheet, logged))
    unpriced = {"ISBLANK(currency_input)": "Saving {per_period}"}
    # No chart reads it, but a release promised its name.
    sheet.says("saving_axis", "Chart axis", unpriced, "Saving {per_period} ({currency})")
    sheet.setting("longest_name", "Letters of a name that fit", 28)


def _detail(sheet: Workings, logged: bool) -> str:
    """The formula for what stands beneath the headline."""
    sheet.time("first_tp", "Interval of the first component", "INDEX(plan_tp,1)")
    in_words = {"ISNUMBER(first_tp)": "{exact(INDEX(_plan_round_tp,1))} {time_unit}"}
    sheet.says("first_tp_words", "In words", in_words, "{first_tp}")
    sheet.words("_first_today", "Its interval today", sentence("{exact(INDEX(plan_baseline_tp,1))}"))
    action, start = "INDEX(plan_action,1)", "Start with {INDEX(top_name,1)}:"
    first = {
        "saving<least_saving": "",
        "ISTEXT(first_tp)": f"{start} run it to failure. ",
        f'OR({action}="{Action.SHORTEN}",{action}="{Action.EXTEND}")': (
            f"{start} {{{action}}} from every {{_first_today}} to every {{first_tp_words}}. "
        ),
    }
    otherwise = f"{start} replace every {{first_tp_words}}. "
    sheet.says("first_words", "Where to start", first, otherwise)
    split = (
        "Components to change: {whole(components_planned-_components_kept)}. "
        "To leave as they are: {whole(_components_kept)}. "
    )
    if logged:
        return sentence("{first_words}" + split + "Count from each part's installation.")
    sheet.words("_rests_on", "What the advice rests on", _rests_on(), lines=2)
    return sentence("{first_words}" + split + "{_rests_on}")


def _rests_on() -> str:
    typed = "components_planned-_components_studied-_components_assumed"
    kinds = {
        "_components_studied": "Advised from their lives",
        typed: "With a shape and scale taken as exact",
        "_components_assumed": "With an assumed curve",
    }
    return "&".join(first_sentence({f"{n}>0": f"{words}: {{whole({n})}}. "}) for n, words in kinds.items())


def chart_data(book: Book) -> None:
    saving = when(_IN_TOP, "INDEX(plan_saving,[#])", "0")
    # Rounding the running total, and not each row, makes the rows add up to the rounded total.
    step = f"{_round('[_top_so_far]')}-{_round('[_top_so_far]-[top_saving]')}"
    shown = when("_round_saving=0", "0", _round(step))
    columns = (
        Column("top_name", "Component", style.WORDS, 40, each=when(_IN_TOP, short_name("plan_name"))),
        Column("top_saving", "Saving {per_period}", style.MONEY, 20, each=saving),
        Column("_top_place", "Place", style.WHOLE, values=range(1, _TOP + 1)),
        Column("_top_so_far", "So far", style.MONEY, each='SUMIF(_top_place,"<="&[#],top_saving)'),
        Column("_top_round_saving", "As shown", style.MONEY, each=shown),
    )
    scratch_table(book, "Chart data", "The components that save most.", columns)


def add(book: Book, components: int) -> None:
    row, rows = "INDEX(plan_row,[#])", min(_TOP, components)
    kinds = {
        f"{of_row('row_advised', row)}=1": "its lives",
        f'{of_row("_assumed_scale", row)}<>""': "assumed curve",
    }
    rests_on = Column("", "Rests on", style.WORDS, each=when(_IN_TOP, first_sentence(kinds, "exact curve")))
    page = _answer(book, rows, _failures(), rests_on)
    _notes(page, [])
    place_charts(page, [_SAVINGS], 90 + 14 * rows)


def add_from_log(book: Book, plan: FleetPlan, jobs: Chart) -> None:
    chance = _top("Chance that it is better", "plan_chance", style.CHANCE)
    review = _top("Look again after (parts)", "plan_review_after", style.WHOLE)
    parts = _top("Parts used {per_period}", "plan_parts", style.RATE)
    # A column that would hold only dashes gives way to another.
    has_chances = not all(each.today.recorded_rates for each in plan.components)
    has_steps = any(each.step for each in plan.components)
    rows = min(_TOP, len(plan.components))
    page = _answer(book, rows, chance if has_chances else _failures(), review if has_steps else parts)
    _notes(page, sentences.what_today_is(plan.components))
    page.heading(worded("The work ahead{_out_of_date}"))
    words = sentences.work_due(plan), sentences.parts_needed(plan), sentences.stops(plan)
    page.paragraph(" ".join([*filter(None, words), "See the sheets Due and Spares."]))
    place_charts(page, [jobs], 250)


def _top(header: str, source: str, shown: str) -> Column:
    return Column("", header, shown, each=when(_IN_TOP, f"INDEX({source},[#])"), shrink=True)


def _failures() -> Column:
    return _top("Failures {per_period}", "plan_failures", style.RATE)


def _answer(book: Book, rows: int, *last: Column) -> Summary:
    """The page down to its table of components, which ends in the columns `last`."""
    share = "{whole_percent(saving)} of today's cost"
    cost_today = "today: {exact(_round_baseline_cost)}{_after_a_sum}"
    failures_today = "today: {figure(total_baseline_failures)}"
    page = Summary(book)
    page.tiles(
        plain_tile("Saving {per_period}", "_round_saving", share, style.ROUND),
        plain_tile("Cost {per_period}", "_round_cost", cost_today, style.ROUND),
        plain_tile("Failures {per_period}", "total_failures", failures_today, _THREE_DIGITS),
        plain_tile("Parts used {per_period}", "total_parts", "planned and after failures", style.RATE),
    )
    page.checks()
    page.heading("The components that save most")
    columns = (
        _top("Component", "top_name", style.WORDS),
        _top("Today ({time_unit})", "plan_baseline_tp", style.ROUND),
        _top("Next step", "plan_action", style.WORDS),
        _top("Replace every ({time_unit})", "_plan_round_tp", style.ROUND),
        _top("Saving {per_period}", "_top_round_saving", style.ROUND),
        *last,
    )
    PageTable(page, columns, rows, ruled=False).highlight(_IN_TOP, style.RULED)
    return page


def _notes(page: Summary, taken_from_the_log: Sequence[str]) -> None:
    page.gap(5)
    unknown = first_sentence({"AND(ready,components_with_today<components_planned)": _TODAY_UNKNOWN})
    words = " ".join([*taken_from_the_log, NOT_ON_COST])
    lines = lines_of(_TODAY_UNKNOWN + words, sum(page.widths))
    page.note(Formula(f"{unknown}&{quoted(words)}"), lines=lines)
