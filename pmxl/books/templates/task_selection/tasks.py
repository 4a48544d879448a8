"""The Tasks sheet: every failure mode with its task, the gravest first."""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book, height_of
from pmxl.books.kit.entries import ranked_row
from pmxl.books.kit.formulas import DASH, first_of, when
from pmxl.books.kit.table import Column, table_sheet

_PRINTED = 14


def _of(name: str) -> str:
    return f"INDEX({name},[task_row])"


def _listed(name: str, header: str, formula: str, shown: str, width: float) -> Column:
    each = when('[task_row]=""', '""', formula)
    return Column(f"task_{name}", header, shown, width, each=each, wrap=shown == style.WORDS)


def add(book: Book, rows: int) -> None:
    sound = f"ISNUMBER({_of('row_rule')})"
    name = when(f'{_of("row_name")}=""', '"(no name)"', f'{_of("row_name")}&""')
    reason = first_of(
        (sound, f"INDEX(rule_reason,{_of('row_rule')})&{_of('row_remark')}"),
        (f'{_of("row_fault")}<>""', _of("row_fault")),
        otherwise="problem",
    )
    frequency = when("ISNUMBER([task_interval])", "period/[task_interval]", DASH)
    columns = (
        _listed("name", "Item and failure mode", name, style.WORDS, 32),
        _listed("consequence", "Consequence", f"LOWER(TRIM({_of('row_consequence')}))", style.WORDS, 15),
        _listed("rpn", "Risk priority number", _of("row_rpn"), style.WHOLE, 10),
        _listed("kind", "Task", when(sound, _of("row_task"), '"No task yet"'), style.WORDS, 16),
        _listed("interval", "Every ({time_unit})", when(sound, _of("row_interval"), DASH), style.FIGURE, 11),
        _listed("schedule", "That is", _of("_schedule"), style.WORDS, 17),
        _listed("frequency", "Times {per_period}", frequency, style.RATE, 11),
        _listed("reason", "Reason", reason, style.WORDS, 88),
        _listed("rule", "Rule", _of("row_rule"), style.WHOLE, 7),
        Column("task_row", "Entry\nnumber", style.WHOLE, 9, each=ranked_row("modes_listed")),
    )
    intro = (
        "Failures that can do harm come first, then the others, each by risk priority number. Rows that need "
        "mending come last. Intervals are rounded down to ones that can be scheduled. "
        f"The first {_PRINTED} rows print: for more, set the print area."
    )
    title = "The task for each failure mode"
    table = table_sheet(book, "Tasks", title, intro, columns, rows, printed=_PRINTED)
    table.sheet.xlsx.set_tab_color(style.NAVY)
    table.highlight('[task_kind]="No task yet"', style.ALERT)
    table.highlight('[task_row]<>""', style.RULED)
    table.row_height(height_of(3) - 6)
