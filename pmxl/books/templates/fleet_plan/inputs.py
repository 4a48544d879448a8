"""What the user enters: the Inputs and Components sheets."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pmxl.books.kit import rules, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.fields import Field
from pmxl.books.kit.form import Inputs
from pmxl.books.kit.table import Column, EntryTable, entry_sheet


class Row(NamedTuple):
    name: str
    shape: float | None
    scale: float | None
    location: float | None
    cost_pm: float | None
    cost_cm: float | None
    installed: float | None
    current_tp: float | str | None


@dataclass(frozen=True)
class Fleet:
    rows: Sequence[Row]
    title: str
    time_unit: str
    currency: str
    use_per_year: float | None


FIELDS = {
    "name": Field("Component", "", rules.NAME, style.TEXT, required=False),
    "shape": Field("Shape", "", rules.POSITIVE, "0.00"),
    "scale": Field("Scale", "{time_unit}", rules.POSITIVE, style.FIGURE),
    "location": Field("Location", "{time_unit}", rules.NOT_NEGATIVE, style.FIGURE, required=False),
    "cost_pm": Field("Planned cost", "{currency}", rules.POSITIVE, style.MONEY),
    "cost_cm": Field("Failure cost", "{currency}", rules.POSITIVE, style.MONEY),
    "installed": Field("Number installed", "", rules.COUNT, style.WHOLE),
    "current_tp": Field("Today's interval", "{time_unit}", rules.INTERVAL, style.FIGURE, required=False),
}


def inputs_sheet(book: Book, fleet: Fleet, *, logged: bool) -> None:
    sheet = Inputs(book, "These hold for all components, which go on the next sheet.")
    sheet.heading("The fleet")
    sheet.ask("fleet_name", "Name", fleet.title, rules.NAME, "text", "For the top of the summary.")
    sheet.units(fleet.time_unit, fleet.currency, fleet.use_per_year)
    if not logged:
        sheet.confirm_example()
    sheet.close()


def components_sheet(book: Book, fleet: Fleet, rows: int, *, logged: bool) -> EntryTable:
    columns = [
        Column(
            f"component_{name}",
            field.header,
            field.shown,
            34 if name == "name" else 15,
            values=[getattr(row, name) for row in fleet.rows],
            rule=field.rule,
        )
        for name, field in FIELDS.items()
    ]
    if logged:
        numbers = range(1, len(fleet.rows) + 1)
        columns.append(
            Column("component_study", "Study number", style.WHOLE, values=numbers, rule=rules.COUNT)
        )
    start = (
        "Fitted from the log. With a new cost or life parameter, a row follows its fit's optimum."
        if logged
        else "Clear the yellow cells and paste your own values, a row for each kind of part."
    )
    blanks = "A blank location is 0. Where today's interval is blank, savings are against running to failure."
    intro = f"{start} {blanks}"
    return entry_sheet(book, "Components", "Components", intro, columns, rows)
