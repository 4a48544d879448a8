"""What the user enters: the Inputs and Failure modes sheets."""

import csv
import textwrap

from pmxl.books.kit import patterns, rules, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.entries import Field
from pmxl.books.kit.form import Inputs
from pmxl.books.kit.formulas import CURRENCY, TIME
from pmxl.books.kit.table import EntryTable, entry_sheet

_ONE_TO_TEN = rules.whole_between(1, 10)
_CONSEQUENCES = "safety", "environmental", "operational", "economic"


def _optional(label: str, unit: str, shown: str = style.FIGURE, rule: rules.Rule = rules.POSITIVE) -> Field:
    return Field(label, unit, rule, shown, required=False)


FIELDS = {
    "name": _optional("Item and failure mode", "", style.TEXT, rules.NAME),
    "severity": Field("Severity", "1 to 10", _ONE_TO_TEN, style.WHOLE),
    "occurrence": Field("Occurrence", "1 to 10", _ONE_TO_TEN, style.WHOLE),
    "detection": Field("Detection", "1 to 10", _ONE_TO_TEN, style.WHOLE),
    "consequence": Field("Consequence", "", rules.one_of(*_CONSEQUENCES), style.TEXT),
    "evidence": Field("Kind of failure", "hidden or evident", rules.one_of("hidden", "evident"), style.TEXT),
    "shape": _optional("Shape", "", "0.00"),
    "scale": _optional("Scale", TIME),
    "location": _optional("Location", TIME, rule=rules.NOT_NEGATIVE),
    "cost_pm": _optional("Planned cost", CURRENCY, style.MONEY),
    "cost_cm": _optional("Failure cost", CURRENCY, style.MONEY),
    "monitored": _optional("Can be monitored", "", style.TEXT, rules.one_of("yes", "no")),
    "warning": _optional("Warning time", TIME),
    "cost_check": _optional("Inspection cost", CURRENCY, style.MONEY, rules.NOT_NEGATIVE),
    "service": _optional("Servicing interval", TIME),
    **patterns.FIELDS,
    "current_tp": _optional("Replaced today every", TIME),
}

_WIDTHS = {"name": 32, "consequence": 15, "evidence": 15, "occurrence": 12, "mtbf": 12, "pattern": 15}
_LINE = 170  # letters of the introduction that a screen shows

# In the order of FIELDS, up to the servicing interval. The pump's life and costs are the text's, and all
# else is made up.
_EXAMPLE = """\
Pump: impeller wears out,6,7,5,operational,evident,2.5,1000,,500,5000,no,,,
Motor: bearing seizes,7,5,3,operational,evident,1.3,22000,,900,14000,yes,1460,40,4380
Relief valve: sticks shut,10,2,9,safety,hidden,1,900000,,,,no,,,
Hoist: rope breaks,10,3,4,safety,evident,4,40000,,,,no,,,
Dosing line: wall corrodes,8,4,4,environmental,evident,,,,,,yes,6570,,
Coupling: bursts on overload,9,3,8,safety,evident,1,150000,,,,no,,,
Standby pump: fails to start,7,4,8,operational,hidden,1,36000,,,,no,,,
Gate valve: stem runs dry,4,5,4,economic,evident,,,,,,no,,,2190
Drive belt: snaps,5,6,3,operational,evident,3,9000,,180,1500,yes,100,25,
Level sensor: loses its signal,3,4,2,economic,evident,1,45000,,250,1500,no,,,
Panel fan: wears out,2,5,2,economic,evident,1.8,30000,,90,140,no,,,
"""


def inputs_sheet(book: Book) -> None:
    sheet = Inputs(book, "These limits are examples: set your own. The failure modes go on the next sheet.")

    def limit(name: str, label: str, value: float, rule: rules.Rule, unit: str, note: str = "") -> None:
        sheet.ask(name, label, value, rule, unit, note, required=True)

    def share(name: str, label: str, value: float, note: str) -> None:
        sheet.ask(name, label, value, rules.FRACTION, "%", note, required=True, shown='0.0##" "%')

    sheet.heading("Where people or the environment can be harmed")
    note = "Replacement must make such a failure at least this rare. 876,000 h is 100 years."
    limit("safe_mtbf", "Least time between failures", 876_000, rules.POSITIVE, TIME, note)
    share("safe_share", "Most that may fail in service", 0.01, "Before they are replaced.")
    note = "The share of the time that a protective device must be able to work."
    share("safe_availability", "Availability of a hidden function", 0.999, note)
    limit("safe_checks", "Inspections in the warning time", 3, _ONE_TO_TEN, "number")
    note = "From here up, a failure mode is treated as one of safety, whatever its consequence says."
    limit("safe_severity", "Severity that counts as harm", 9, _ONE_TO_TEN, "1 to 10", note)

    sheet.heading("Elsewhere")
    share("plain_availability", "Availability of a hidden function", 0.99, "Such as a standby unit.")
    limit("plain_checks", "Inspections in the warning time", 2, _ONE_TO_TEN, "number")
    share("least_saving", "Least saving worth a task", 0.05, "Against running to failure.")

    sheet.heading("For all")
    note = "No task is set more often."
    limit("shortest_interval", "Shortest practical interval", 24, rules.POSITIVE, TIME, note)
    note = "Severity × occurrence × detection."
    limit("high_rpn", "High risk priority number", 200, rules.POSITIVE, "1 to 1,000", note)
    sheet.text("system_name", "Name", "Example: a made-up plant")
    sheet.units("h", "EUR", 8760)
    sheet.close(is_example=True)


def _example_value(text: str | None, field: Field) -> str | float | None:
    return float(text) if text and field.shown != style.TEXT else text or None


def modes_sheet(book: Book, rows: int) -> EntryTable:
    modes = list(csv.DictReader(_EXAMPLE.splitlines(), list(FIELDS)))
    columns = [
        field.to_enter(
            f"mode_{name}", _WIDTHS.get(name, 11.5), [_example_value(m[name], field) for m in modes]
        )
        for name, field in FIELDS.items()
    ]
    intro = (
        "Clear the yellow cells and paste your own values, a row for each way in which an item can fail. "
        "10 is the worst rating. A failure is hidden if nobody would notice it by itself. "
        "The warning time runs from the first detectable sign to the failure. "
        "Give a servicing interval where lubricating or cleaning prevents it. "
        f"{patterns.HOW_TO_ENTER} If a row needs more than you gave, Tasks says what."
    )
    table = entry_sheet(book, "Failure modes", "Failure modes", textwrap.fill(intro, _LINE), columns, rows)
    table.sheet.xlsx.freeze_panes(table.header + 1, 1)
    return table
