"""The Plan sheet: every component, ranked by saving."""

from pmxl.advice.fleet.sentences import PATTERN_KEY
from pmxl.advice.study import CONFIDENCE
from pmxl.advice.wording import chance
from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.formulas import DASH, first_of, first_sentence, for_a_planner, when
from pmxl.books.kit.table import Column, table_sheet


def _of(name: str) -> str:
    return f"INDEX({name},[plan_row])"


def _shown(name: str, header: str, source: str, shown: str = style.FIGURE, width: float = 12) -> Column:
    return Column(name, header, shown, width, each=when('[plan_rank]=""', '""', _of(source)))


def rounded(figure: str) -> str:
    """A formula for a planner's round figure. Words and 0 stay as they are."""
    return f"IFERROR({for_a_planner(figure)},{figure})"


def add(book: Book, rows: int, printed: int, *, logged: bool) -> None:
    name = f'IFERROR(IF({_of("row_name")}="","(no name)",{_of("row_name")}&""),"(no name)")'
    row = when("[#]<=components_listed", "MATCH(SMALL(row_key,[#]),row_key,0)")
    installed = _shown("plan_installed", "Number installed", "row_installed", style.WHOLE, 10)
    parts = _shown("plan_parts", "Parts used {per_period}", "row_parts", style.RATE)
    on_the_page = (
        Column("plan_rank", "Rank", style.WHOLE, 7, each=when("[#]<=components_planned", "[#]")),
        Column(
            "plan_name",
            "Component",
            style.WORDS,
            22 if logged else 38,
            each=when('[plan_row]=""', '""', name),
            shrink=True,
        ),
        Column("_plan_round_tp", "Replace every ({time_unit})", style.ROUND, each=rounded("[plan_tp]")),
        *(_evidence() if logged else ()),
        _shown("plan_baseline_tp", "Baseline interval ({time_unit})", "row_baseline_tp", width=13),
        *(() if logged else [installed]),
        _shown("plan_cost", "Cost {per_period} ({currency})", "row_cost", style.MONEY),
        _shown("plan_saving", "Saving {per_period} ({currency})", "row_saving", style.MONEY),
        _shown("plan_failures", "Failures {per_period}", "row_failures", style.RATE),
        *(() if logged else [parts]),
        Column("plan_note", "Note", style.WORDS, 28 if logged else 46, each=_note(logged), shrink=True),
    )
    details = (
        _shown("plan_tp", "Interval, not rounded", "row_tp" if logged else "row_optimum"),
        *([installed, parts, *_details()] if logged else ()),
        Column("plan_row", "Entry on Components", style.WHOLE, 13, each=row),
    )
    evidence = (
        f"\nThe range holds the best interval with {chance(CONFIDENCE)} confidence, and the chance is "
        f"against running to failure. {PATTERN_KEY}"
    )
    intro = (
        "The baseline is today's interval, or running to failure where none is given. "
        f"The first {printed:,} rows print: for more, set the print area.{evidence * logged}"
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


def _if_advised(figure: str) -> str:
    """A dash stands where there is none, which the tables give as 0."""
    cases = ('[plan_rank]=""', '""'), (f"{_of('row_advised')}<>1", DASH), (f"{figure}=0", DASH)
    return first_of(*cases, otherwise=figure)


def _evidence() -> list[Column]:
    def bound(name: str) -> str:
        return when("ISTEXT([plan_tp])", when('[plan_rank]=""', '""', DASH), rounded(f"[plan_{name}]"))

    pattern = f"INDEX(_study_pattern,{_of('row_study')})"
    return [
        Column("", "Best is at least", style.ROUND, 10, each=bound("low")),
        Column("", "and at most", style.ROUND, 13, each=bound("high")),
        Column("plan_chance", "Chance that it pays", style.CHANCE, 11, each=_if_advised(_of("_live_chance"))),
        Column("", "Pattern", style.WORDS, 22, each=_if_advised(pattern), shrink=True),
    ]


def _details() -> list[Column]:
    return [
        Column("plan_low", "At least, not rounded", each=_if_advised(_of("_live_low"))),
        Column("plan_high", "At most, not rounded", each=_if_advised(_of("_live_high"))),
        _shown("plan_optimum", "The fit's optimum", "row_optimum"),
    ]


def _note(logged: bool) -> str:
    cases = {'[plan_row]=""': "", '[plan_rank]=""': f"{{{_of('row_fault')}}}"}
    cases[f"{_of('row_cost_cm')}<={_of('row_cost_pm')}"] = "A failure costs no more than planned work."
    if logged:
        cases[f"{_of('row_advised')}<>1"] = "Takes your curve as exact."
        cases[f'INDEX(study_notes,{_of("row_study")})<>""'] = "Take care: see Components."
    else:
        cases[f"AND(ISTEXT([plan_tp]),{_of('row_shape')}<=1)"] = "It does not wear out."
    return first_sentence(cases)
