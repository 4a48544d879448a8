"""The About sheet: purpose, how to use, equations and assumptions."""

from collections.abc import Mapping, Sequence

from pmxl.books.kit import style
from pmxl.books.kit.book import Book, Page, height_of, lines_of

ONLY_COST = (
    "Only cost is weighed. Where a failure can hurt people or the environment, cost alone must not decide."
)
_HIDDEN = "The workings and the checks are on hidden sheets. To see them, right-click a tab and unhide them."
_SHARING = (
    "Except in a shared copy, the formulas call the pmxl add-in. To add it, run: pmxl install",
    "For a Mac, the web or anyone else without the add-in, fill in the inputs, save, and run: "
    "pmxl share FILE. That copy follows a change of cost by itself. "
    "What it cannot recalculate is frozen, and it says so once that is out of date.",
)


def about_sheet(
    book: Book, purpose: str, steps: Sequence[str], equations: Mapping[str, str], assumptions: Sequence[str]
) -> Page:
    """`steps` say how to use the workbook, and `equations` maps a quantity to its equation."""
    sheet = Page(book, "About", "About this workbook", "What it answers, and what it rests on.", (28, 78))
    sheet.heading("Purpose")
    sheet.paragraph(purpose)
    sheet.heading("How to use")
    for number, step in enumerate([*steps, _HIDDEN], 1):
        sheet.paragraph(f"{number}. {step}")
    sheet.heading("Equations")
    for quantity, equation in equations.items():
        sheet.write(sheet.row, 0, quantity, style.RULED, style.WRAP, {"bold": True})
        sheet.write(sheet.row, 1, equation, style.RULED, style.WRAP)
        sheet.end_row(height_of(max(map(lines_of, (quantity, equation), sheet.widths))))
    sheet.bullets("Assumptions", assumptions)
    sheet.bullets("Without the add-in", _SHARING)
    return sheet
