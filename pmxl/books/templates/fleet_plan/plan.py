"""The Plan sheet: every component, ranked by saving."""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.formulas import DASH, first_of, first_sentence, when
from pmxl.books.kit.table import Column, table_sheet


def _of(name: str) -> str:
    return f"INDEX({name},[plan_row])"


def _shown(name: str, header: str, source: str, shown: str = style.FIGURE, width: float = 13) -> Column:
    return Column(name, header, shown, width, each=when('[plan_rank]=""', '""', _of(source)))


def add(book: Book, rows: int, printed: int, *, logged: bool) -> None:
    name = f'IFERROR(IF({_of("row_name")}="","(no name)",{_of("row_name")}&""),"(no name)")'
    row = when("[#]<=components_listed", "MATCH(SMALL(row_key,[#]),row_key,0)")
    columns = (
        Column("plan_rank", "Rank", style.WHOLE, 7, each=when("[#]<=components_planned", "[#]")),
        Column(
            "plan_name",
            "Component",
            style.WORDS,
            28 if logged else 38,
            each=when('[plan_row]=""', '""', name),
            shrink=True,
        ),
        _shown("plan_tp", "Replace every ({time_unit})", "row_tp" if logged else "row_optimum"),
        *(_evidence() if logged else ()),
        _shown("plan_baseline_tp", "Baseline interval ({time_unit})", "row_baseline_tp"),
        _shown("plan_installed", "Number installed", "row_installed", style.WHOLE, 10),
        _shown("plan_cost", "Cost {per_period} ({currency})", "row_cost", style.MONEY),
        _shown("plan_saving", "Saving {per_period} ({currency})", "row_saving", style.MONEY),
        _shown("plan_failures", "Failures {per_period}", "row_failures", style.RATE),
        _shown("plan_parts", "Parts used {per_period}", "row_parts", style.RATE),
        Column("plan_note", "Note", style.WORDS, 40 if logged else 46, each=_note(logged), shrink=True),
        Column("plan_row", "Entry on Components", style.WHOLE, 12, each=row),
    )
    follows = "Each interval is the recommendation, and its sums are expected values. " if logged else ""
    intro = (
        f"{follows}The baseline is today's interval, or running to failure where none is given.\n"
        f"The first {printed:,} rows print: for more, set the print area."
    )
    table = table_sheet(book, "Plan", "The plan, ranked by saving", intro, columns, rows, printed=printed)
    table.sheet.xlsx.freeze_panes(table.header + 1, 2)
    table.sheet.xlsx.fit_to_pages(1, 0)
    table.sheet.xlsx.set_tab_color(style.NAVY)
    table.highlight('AND([plan_row]<>"",[plan_rank]="")', style.ALERT)
    table.highlight('[plan_row]<>""', style.RULED)


def _evidence() -> list[Column]:
    def recorded(name: str, header: str, shown: str = style.FIGURE) -> Column:
        cases = ('[plan_rank]=""', '""'), (f"{_of('row_advised')}=1", f"INDEX({name},{_of('row_study')})")
        return Column(name.replace("study", "plan"), header, shown, each=first_of(*cases, otherwise=DASH))

    return [
        recorded("study_low", "Best interval is at least"),
        recorded("study_high", "and at most"),
        recorded("study_chance", "Chance that it pays", style.CHANCE),
        _shown("plan_optimum", "The fit's optimum", "row_optimum"),
    ]


def _note(logged: bool) -> str:
    cases = {'[plan_row]=""': "", '[plan_rank]=""': f"{{{_of('row_fault')}}}"}
    if logged:
        cases[f"{_of('row_advised')}<>1"] = "Changed or added: follows the fit's optimum."
        cases[f"{_of('row_expected')}<>1"] = "Today's interval changed: the sums take the fit as exact."
        cases[f'INDEX(study_notes,{_of("row_study")})<>""'] = "Take care: see Recommendations."
    else:
        cases[f"{_of('row_cost_cm')}<={_of('row_cost_pm')}"] = "A failure costs no more than planned work."
        cases[f"AND(ISTEXT([plan_tp]),{_of('row_shape')}<=1)"] = "It does not wear out."
    return first_sentence(cases)
