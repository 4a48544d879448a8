"""What the user enters: the Inputs, Components and Lives sheets."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pmxl.books.kit import patterns, rules, style
from pmxl.books.kit.book import Book, height_of, lines_of
from pmxl.books.kit.entries import Field
from pmxl.books.kit.form import Inputs
from pmxl.books.kit.formulas import CURRENCY, TIME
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
    mtbf: float | None = None
    pattern: str | None = None


@dataclass(frozen=True)
class Fleet:
    rows: Sequence[Row]
    title: str
    time_unit: str
    currency: str
    use_per_year: float | None


# The first three are the papers' parts. Their numbers installed, and the other rows, are made up.
_EXAMPLE_ROWS = (
    Row("44 objects", 1.823437, 971.4651, 500, 10_000, 21_000, 2, 700),
    Row("Rubber strips", 3.24518, 708.219, None, 608, 48_788, 4, 240),
    Row("Pump", 2.5, 1000, None, 500, 5000, 6, "run to failure"),
    Row("Gearbox", 3.1, 26_000, None, 9000, 64_000, 12, 24_000),
    Row("Conveyor belt", 4.2, 14_000, None, 6500, 28_000, 8, 4380),
    Row("Mechanical seal", 1.7, 9500, None, 850, 7200, 24, "run to failure"),
    Row("Fan bearing", 1.5, 18_000, 2000, 300, 4100, 40, 2190),
    Row("Hydraulic hose", 2.8, 16_000, None, 120, 3800, 90, 17_520),
    Row("Drive belt", 2.2, 6000, None, 180, 950, 30, 4380),
    Row("Control card", 0.9, 60_000, None, 1400, 3900, 16, 26_280),
    Row("Air filter", 3.5, 3200, None, 60, 400, 20, 1460),
    Row("Level sensor", 1, 45_000, None, 250, 1500, 25, "run to failure"),
)
EXAMPLE = Fleet(_EXAMPLE_ROWS, "Example: three parts from the papers, nine made up", "h", "EUR", 8760)

_NOTES_WIDTH = 64
FIELDS = {
    "name": Field("Component", "", rules.NAME, style.TEXT, required=False),
    "shape": Field("Shape", "", rules.POSITIVE, "0.00"),
    "scale": Field("Scale", TIME, rules.POSITIVE, style.FIGURE),
    "location": Field("Location", TIME, rules.NOT_NEGATIVE, style.FIGURE, required=False),
    "cost_pm": Field("Planned cost", CURRENCY, rules.POSITIVE, style.MONEY),
    "cost_cm": Field("Failure cost", CURRENCY, rules.POSITIVE, style.MONEY),
    "installed": Field("Number installed", "", rules.COUNT, style.WHOLE),
    "current_tp": Field("Today's interval", TIME, rules.INTERVAL, style.FIGURE, required=False),
    **patterns.FIELDS,
}
CURVE_FIELDS = "shape", "scale", "location"
_STUDY = Field("Study number", "", rules.COUNT, style.WHOLE)
_OWN_INTRO = (
    "Clear the yellow cells and paste your own values, a row for each kind of part. Its lives, on the next "
    "sheet, give the soundest advice. Without lives, give a shape and a scale, which are taken as exact. "
    f"A blank location is 0.\n{patterns.HOW_TO_ENTER}\n"
    "Type run to failure where that is today's policy. A blank counts as that, unless lives show a schedule."
)
_LOG_INTRO = (
    "Try other costs: the plan follows. Shape, scale and location are those of the one curve that fits "
    "the log best. Change one, and that row drops its study and takes your curve as exact. "
    "Where today's interval is blank, savings are against what the log shows."
)


def fields(*, logged: bool) -> dict[str, Field]:
    """The columns of Components. A log leaves nothing to assume."""
    return {name: field for name, field in FIELDS.items() if not (logged and name in patterns.FIELDS)}


def inputs_sheet(book: Book, fleet: Fleet, *, logged: bool) -> Inputs:
    sheet = Inputs(book, "These hold for all components, which have a sheet of their own.")
    sheet.heading("The fleet")
    sheet.text("fleet_name", "Name", fleet.title)
    sheet.units(fleet.time_unit, fleet.currency, fleet.use_per_year)
    sheet.close(is_example=not logged)
    return sheet


def components_sheet(book: Book, fleet: Fleet, rows: int, notes: Sequence[str] = ()) -> EntryTable:
    """Components from a log come with their `notes`."""
    name_width, width = (26, 14) if notes else (30, 15)
    columns = []
    for name, field in fields(logged=bool(notes)).items():
        values = [getattr(row, name) for row in fleet.rows]
        columns.append(field.to_enter(f"component_{name}", name_width if name == "name" else width, values))
    if notes:
        columns.append(_STUDY.to_enter("component_study", 9, range(1, len(fleet.rows) + 1)))
    table = entry_sheet(book, "Components", "Components", _LOG_INTRO if notes else _OWN_INTRO, columns, rows)
    if any(notes):
        _add_notes(table, notes)
    return table


def _add_notes(table: EntryTable, notes: Sequence[str]) -> None:
    sheet, column = table.sheet, len(table.columns)
    sheet.xlsx.set_column(column, column, _NOTES_WIDTH)
    sheet.write(table.header, column, "Notes and warnings, at the costs of the log", style.HEADER, style.LEFT)
    for row, note in enumerate(notes, table.header + 1):
        sheet.write(row, column, note, style.RULED, style.LEFT, style.WRAP)
        sheet.xlsx.set_row(row, height_of(lines_of(note, _NOTES_WIDTH - 3)))


def lives_sheet(book: Book, rows: int) -> EntryTable:
    """It opens empty, so that no life of an example can join those of a part with the same name."""
    status = rules.status("failed", "planned", "running", "F", "S")
    columns = (
        Column("life_component", "Component", style.TEXT, 40, rule=rules.NAME),
        Column("life_times", "Life", style.GENERAL, 22, rule=rules.NOT_NEGATIVE),
        Column("life_status", "Status", style.GENERAL, 22, rule=status),
    )
    intro = (
        "Optional. Paste a row for each part: its component as named on Components, the age that it reached, "
        "and whether it failed, was replaced as planned, or is still running. With no status, every life is "
        "a failure. A component with lives gets the advice of an interval study."
    )
    return entry_sheet(book, "Lives", "Lives", intro, columns, rows, from_top=True)
