"""The Plan sheet: every component, ranked by saving."""

from pmxl.advice.fleet.sentences import PATTERN_KEY, REVIEW_KEY, START
from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.entries import ranked_row
from pmxl.books.kit.formulas import DASH, first_of, first_sentence, when
from pmxl.books.kit.table import Column, table_sheet
from pmxl.books.templates.fleet_plan.studies import as_planned
from pmxl.core.next_step import Action

_UNRANKED = '[plan_rank]=""'  # the row is empty, or its component is left out


def of_row(name: str, row: str = "[plan_row]") -> str:
    return f"INDEX({name},{row})"


def _shown(name: str, header: str, source: str, shown: str = style.FIGURE, width: float = 12) -> Column:
    return Column(name, header, shown, width, each=when(_UNRANKED, '""', of_row(source)))


def _studied(name: str, header: str, source: str, shown: str = style.FIGURE, width: float = 11) -> Column:
    """A dash stands where the row has no study, or its study no such figure."""
    figure = f"INDEX({source},{of_row('row_study')})"
    cases = (_UNRANKED, '""'), (f"{of_row('row_advised')}<>1", DASH), (f'OR({figure}=0,{figure}="")', DASH)
    return Column(name, header, shown, width, each=first_of(*cases, otherwise=figure), shrink=True)


def add(book: Book, rows: int, printed: int, *, logged: bool) -> None:
    typed = of_row("row_name")
    name = when('[plan_row]=""', '""', f'IFERROR(IF({typed}="","(no name)",{typed}&""),"(no name)")')
    unrounded = "[plan_tp]=[plan_baseline_tp]"
    if logged:
        unrounded = f"OR({unrounded},IFERROR(AND(_choices_given,{of_row('row_advised')}=1),FALSE))"
    round_tp = as_planned("[plan_tp]", unrounded)
    parts = _shown("plan_parts", "Parts used {per_period}", "row_parts", style.RATE, 11)
    on_the_page = (
        Column("plan_rank", "Rank", style.WHOLE, 7, each=when("[#]<=components_planned", "[#]")),
        Column("plan_name", "Component", style.WORDS, 24, each=name, shrink=True),
        _shown("plan_baseline_tp", "Today ({time_unit})", "row_baseline_tp", width=13),
        Column("plan_action", "Next step", style.WORDS, 16, each=_action()),
        Column("_plan_round_tp", "Replace every ({time_unit})", style.ROUND, each=round_tp),
        _studied("plan_chance", "Chance that it is better", "_advice_chance_better", style.CHANCE),
        _shown("plan_cost", "Cost {per_period} ({currency})", "row_cost", style.MONEY, 11),
        _shown("plan_saving", "Saving {per_period} ({currency})", "row_saving", style.MONEY, 11),
        _shown("plan_failures", "Failures {per_period}", "row_failures", style.RATE, 10),
        *(() if logged else [parts]),
        _studied("plan_review_after", "Look again after (parts)", "_advice_review_after", style.WHOLE),
        _studied("plan_stop_after", "Go back after (failures)", "_advice_stop_after", style.WHOLE),
        *([_studied("", "Pattern", "_study_pattern", style.WORDS, 20)] if logged else ()),
        Column("plan_note", "Note", style.WORDS, 30 if logged else 56, each=_note(logged), shrink=True),
    )
    details = (
        _shown("plan_tp", "Interval, not rounded", "row_tp"),
        _shown("plan_installed", "Number installed", "row_installed", style.WHOLE, 10),
        *([parts, *_long_run()] if logged else ()),
        Column("plan_row", "Entry on Components", style.WHOLE, 13, each=ranked_row("components_listed")),
    )
    key = f"{REVIEW_KEY} {PATTERN_KEY}" if logged else REVIEW_KEY
    intro = (
        f"Savings and chances are against today. {key}\n"
        f"The first {printed:,} rows print: for more, set the print area."
    )
    columns = (*on_the_page, *details)
    table = table_sheet(book, "Plan", "The plan, ranked by saving", intro, columns, rows, printed=printed)
    sheet = table.sheet.xlsx
    sheet.print_area(0, 0, table.header + min(printed, rows), len(on_the_page) - 1)
    sheet.freeze_panes(table.header + 1, 2)
    sheet.fit_to_pages(1, 0)
    sheet.set_tab_color(style.NAVY)
    table.highlight('AND([plan_row]<>"",[plan_rank]="")', style.ALERT)
    table.highlight('[plan_row]<>""', style.RULED)


def _action() -> str:
    """As `pmxl.advice.fleet.sentences.action` words it."""
    cases = {
        f"[_plan_round_tp]={of_row('_row_today')}": Action.KEEP,
        "ISTEXT([plan_tp])": Action.RUN_TO_FAILURE,
        "ISTEXT([plan_baseline_tp])": START,
        "[_plan_round_tp]<[plan_baseline_tp]": Action.SHORTEN,
    }
    return when(_UNRANKED, '""', first_sentence(cases, Action.EXTEND))


def _long_run() -> list[Column]:
    return [
        _studied("plan_low", "In the long run, at least", "_advice_low", width=13),
        _studied("plan_high", "and at most", "_advice_high", width=13),
        _shown("plan_optimum", "The fit's optimum", "row_optimum"),
    ]


def _note(logged: bool) -> str:
    study, advised = of_row("row_study"), f"{of_row('row_advised')}=1"
    cases = {
        '[plan_row]=""': "",
        _UNRANKED: f"{{{of_row('row_fault')}}}",
        f"{of_row('_wrong_unit')}=1": "Check the unit of today's interval.",
        f"{of_row('row_cost_cm')}<={of_row('row_cost_pm')}": "A failure costs no more than planned work.",
    }
    if logged:
        cases[f"NOT({advised})"] = "Takes your curve as exact."
        cases[f"INDEX(_today_changed,{study})"] = "Today's interval was changed."
        cases[f'INDEX(study_notes,{study})<>""'] = "Take care: see Components."
        return first_sentence(cases)
    exact = "Takes its shape and scale as exact."
    found = f'AND({of_row("row_current_tp")}="",{of_row("_row_today")}<>"")'
    failures = f"From its lives. Failures: {{INDEX(_advice_failures,{study})}}."
    cases[f"AND({advised},[plan_saving]<0)"] = "Its records cost less than this plan is expected to."
    cases[f"AND({advised},{found})"] = f"{failures} Today is taken from them too."
    cases[advised] = failures
    cases[f'{of_row("_assumed_words")}<>""'] = f"{{{of_row('_assumed_words')}}}"
    cases[f"{of_row('row_shape')}<=1"] = f"{exact} They show no wear, but lives might."
    slight = f'AND([plan_action]<>"{Action.KEEP}",[plan_saving]<_slight_saving*[plan_cost])'
    cases[slight] = f"{exact} The change is hardly worth making."
    return first_sentence(cases, exact)
