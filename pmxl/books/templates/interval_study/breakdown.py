"""The sheet of failure modes and groups, for lives that have them."""

from collections.abc import Sequence

from pmxl.advice import sentences
from pmxl.advice.facts import Sentence
from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Page
from pmxl.books.kit.chart import Axis, Chart, Series, place_charts
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import DASH, UNDO, Formula, first_of, for_a_planner, quoted, when
from pmxl.books.kit.sentence_formulas import SentenceFormulas
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.interval_study.inputs import StudyInputs
from pmxl.books.templates.interval_study.wording import CELLS
from pmxl.books.templates.interval_study.workings import COSTS, DATA, with_modes
from pmxl.functions.breakdowns import GroupCost, ModeSaving

_LEFT_OUT = "Some failures are not in this table: they have no label, or one that was added later."
_FROZEN = f"The costs or the lives have changed, and this copy cannot work out this table again. {UNDO}"
_FACTS = CELLS | {
    "worst_mode": "INDEX(_modes_mode,1)",
    "mode_saving": "N(INDEX(_modes_saving,1))",
    "cured_interval": "IF(ISNUMBER(INDEX(_modes_interval,1)),INDEX(_modes_interval,1),_never)",
    "best_group": "INDEX(_groups_group,1)",
    "dearest_group": "INDEX(_groups_group,MAX(1,COUNT(_groups_cost_rate)))",
    "chance_cheapest": "N(INDEX(_groups_chance_cheapest,1))",
    "extra_price": "N(INDEX(_groups_extra_price,1))",
}


def findings(given: StudyInputs) -> list[str]:
    """The names of the cells that say what the modes and the groups show, for the summary."""
    labels = {"_modes_finding": given.modes, "_groups_finding": given.groups}
    return [name for name in labels if labels[name]]


def add(sheet: Workings, given: StudyInputs) -> None:
    intro = "Where the cost comes from. The summary's interval is for all the parts together, as they are."
    page = Page(sheet.book, "Breakdown", "Breakdown", intro, (33, 12, 15, 15, 15, 15), tab=style.NAVY)
    sheet.heading("The breakdown")
    if given.modes:
        _modes(page, sheet, len(given.modes.names))
    if given.groups:
        _groups(page, sheet, len(given.groups.names))


def _modes(page: Page, sheet: Workings, rows: int) -> None:
    arguments = f"{COSTS},life_times,life_modes,life_status,life_counts,life_upper,life_entry"
    _tabulate(sheet, "modes", "PM_MODE_SAVINGS", arguments, ModeSaving._fields, rows)
    page.heading("Which way of failing costs most")
    _finding(page, sheet, "modes", sentences.WORST_MODE)
    columns = (
        Column("mode_names", "Mode", style.WORDS, each=_shown("modes", "mode", '{0}&""'), shrink=True),
        Column("mode_failures", "Failures", style.WHOLE, each=_shown("modes", "failures")),
        Column("mode_savings", "A cure saves", style.WHOLE_PERCENT, each=_shown("modes", "saving")),
        Column("", "Interval after it ({time_unit})", style.ROUND, each=_rounded("modes", "interval")),
    )
    PageTable(page, columns, rows, ruled=False)
    bars = Chart(
        "What curing each mode would save",
        "For each mode of failure, the share of the cost that would go if it were cured.",
        Axis(""),
        Axis("Share of the cost", style.WHOLE_PERCENT, {"min": 0}),
        [Series("", "mode_names", "mode_savings", chart.BARS)],
        kind="bar",
    )
    place_charts(page, [bars], _chart_height(rows))


def _groups(page: Page, sheet: Workings, rows: int) -> None:
    rest = with_modes(sheet.book, "known_location,life_upper,life_entry,model_input")
    arguments = f"{COSTS},life_groups,{DATA},{rest}"
    _tabulate(sheet, "groups", "PM_GROUP_COSTS", arguments, GroupCost._fields, rows)
    page.heading("Which group is cheapest to run")
    _finding(page, sheet, "groups", sentences.BEST_GROUP)
    cost = _shown("groups", "cost_rate", f"IFERROR({{0}}*period,{DASH})")
    chance = _shown("groups", "chance_cheapest")
    columns = (
        Column("group_names", "Group", style.WORDS, each=_shown("groups", "group", '{0}&""'), shrink=True),
        Column("group_failures", "Failures", style.WHOLE, each=_shown("groups", "failures")),
        Column("", "Replace every ({time_unit})", style.ROUND, each=_rounded("groups", "interval")),
        Column("group_costs", "Cost {per_period}", each=cost),
        Column("group_chances", "Chance that it is cheapest", style.CHANCE, each=chance),
        Column("", "Worth paying extra", style.ROUND, each=_rounded("groups", "extra_price")),
    )
    PageTable(page, columns, rows, ruled=False)
    page.note(sentences.GROUPS_KEY)
    bars = Chart(
        "What each group costs at its own interval",
        "For each group, the expected cost of one part in use when it is replaced at its best interval.",
        Axis(""),
        Axis("Cost", options={"min": 0}, unit="{currency} {per_period} for each part"),
        [Series("", "group_names", "group_costs", chart.BARS)],
        kind="bar",
    )
    place_charts(page, [bars], _chart_height(rows))


def _tabulate(
    sheet: Workings, name: str, function: str, arguments: str, results: Sequence[str], rows: int
) -> None:
    sheet.tabulate(name, f"{function}({arguments})", results, rows)
    sheet.staleness(f"_{name}", f"The {name} are out of date")
    sheet.why(f"_{name}_note", "What pmxl says of them", function, arguments)
    current = f"AND(ready,NOT(_{name}_stale))"
    sheet.count(f"_{name}_rows", "Rows to show", when(current, f"COUNT(_{name}_failures)", "0"))


def _finding(page: Page, sheet: Workings, name: str, sentence: Sentence) -> None:
    left_out = when(f'SUMIF(_{name}_failures,">0")<failures', quoted(_LEFT_OUT))
    said = f'IF(_{name}_note="OK",{left_out},_{name}_note)'
    live = SentenceFormulas(sheet, _FACTS)
    finding = when(f"_{name}_rows>0", live.formula(sentence))
    sheet.words(f"_{name}_finding", "What they show", finding, lines=2)
    words = first_of(
        ("NOT(ready)", "problem"),
        (f"_{name}_stale", quoted(_FROZEN)),
        otherwise=f'TRIM(_{name}_finding&" "&{live.formula(sentences.IN_STEPS)}&" "&{said})',
    )
    page.highlight_row(f"_{name}_stale")
    page.paragraph(Formula(words), lines=3)


def _shown(name: str, result: str, form: str = f'IF({{0}}="",{DASH},{{0}})') -> str:
    """A formula for this row of a result. `form` is what to make of it, with {0} as its cell."""
    return when(f"[#]<=_{name}_rows", form.replace("{0}", f"INDEX(_{name}_{result},[#])"))


def _rounded(name: str, result: str) -> str:
    return _shown(name, result, f'IF(N({{0}})>0,{for_a_planner("{0}")},IF({{0}}="",{DASH},{{0}}))')


def _chart_height(rows: int) -> int:
    return min(100 + 14 * rows, 400)  # a row of a sheet is at most 409 points high
