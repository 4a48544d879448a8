"""The life curve behind the recommendation, from which every figure and picture on the summary comes."""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book, Page
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import when
from pmxl.books.templates.interval_study.workings import TIME, evidence
from pmxl.core.recommendation.life_curve import LIFE_CURVE_ROWS, LifeCurve


def add(book: Book, sheet: Workings) -> None:
    """Defines a name such as `_life_age` for each column, and the expected cost rate at three intervals."""
    columns = LifeCurve._fields
    intro = "What to expect of the next part. The last row is running to failure."
    page = Page(book, "Life curve", "Life curve", intro, [14] * len(columns), hidden=True)
    top, bottom = page.row + 1, page.row + LIFE_CURVE_ROWS
    page.write_array((top, 0, bottom, len(columns) - 1), f'IFERROR(PM_LIFE_CURVE({evidence(book)}),"")')
    for position, column in enumerate(columns):
        page.write(page.row, position, column, style.HEADER)
        page.define(f"_life_{column}", (top, position, bottom, position))

    sheet.heading("Expected cost rates, read from the life curve")
    for name, label, interval in (
        ("low", "Lower bound", "recommended_low"),
        ("high", "Upper bound", "recommended_high"),
        ("today", "Today's interval", "current_tp"),
    ):
        _read(sheet, name, label, interval)


def rate_in(row: str) -> str:
    """A formula for the expected cost rate in one row."""
    return f"used_cost_pm*INDEX(_life_planned_rate,{row})+used_cost_cm*INDEX(_life_failure_rate,{row})"


def _read(sheet: Workings, name: str, label: str, interval: str) -> None:
    """Below the first row next to nothing fails, so the cost rate rises as the interval shrinks."""
    inside = f"IFERROR(AND(ready,ISNUMBER({interval}),{interval}<MAX(_life_age)),FALSE)"
    age, row, step = (f"_{name}_{part}" for part in ("age", "row", "step"))
    sheet.result(age, f"{label}: age", when(inside, f"MAX({interval},MIN(_life_age))"), unit=TIME)
    before, after = f"INDEX(_life_age,{row})", f"INDEX(_life_age,{row}+1)"
    sheet.result(row, f"{label}: row", when(f"ISNUMBER({age})", f"MATCH({age},_life_age,1)"), style.WHOLE)
    share = when(f"ISNUMBER({age})", f"LN({age}/{before})/LN({after}/{before})")
    sheet.result(step, f"{label}: step to the next row", share)
    between = f"({rate_in(row)})^(1-{step})*({rate_in(f'{row}+1')})^{step}*{age}/{interval}"
    rate = when(f"ISNUMBER({age})", between, "expected_failure_rate")
    sheet.result(f"_{name}_rate", f"{label}: cost rate", rate, style.PRECISE, "{rate_unit}")
