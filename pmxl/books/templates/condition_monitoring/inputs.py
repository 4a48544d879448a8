"""What the user enters: the Inputs, Objects and Readings sheets."""

from pmxl.books.kit import rules, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Inputs
from pmxl.books.kit.table import Column, EntryTable, entry_sheet

_OBJECTS, _READINGS = 2100, 10_100  # deleting the example's rows must leave 2,000 and 10,000
TIME, SIGNAL = "{time_unit}", "signal"


def inputs_sheet(book: Book) -> None:
    sheet = Inputs(book, "The lives and signals go on the next sheet.")
    sheet.heading("Costs")
    for name, label, cost, note in (
        ("cost_pm", "Cost of a planned replacement", 10_000, "The part, the labour and any lost output."),
        (
            "cost_cm",
            "Cost of a failure",
            21_000,
            "The whole cost: the replacement, the damage and lost output.",
        ),
    ):
        sheet.ask(name, label, cost, rules.POSITIVE, "{currency}", note, required=True, shown=style.MONEY)
    note = "For one part: sensors, rounds and analysis, for each unit of running time."
    sheet.ask(
        "cost_monitoring", "Cost of monitoring", 1.2, rules.NOT_NEGATIVE, "{rate_unit}", note, required=True
    )

    sheet.heading("The signal")
    note = "It may rise from here, as vibration does, or fall, as a thickness does."
    sheet.ask("signal_new", "Signal of a new part", 3, rules.NUMBER, SIGNAL, note, required=True)
    sheet.ask(
        "signal_now",
        "Today's signal",
        3.2,
        rules.NUMBER,
        SIGNAL,
        "Of one part in service, for its time left.",
    )
    note = (
        "For the chance of failing before a signal. "
        "weibull (or blank) fits a curve; empirical counts the objects."
    )
    sheet.ask("signal_method", "Method", "weibull", rules.one_of("weibull", "empirical"), "word", note)

    sheet.heading("The part")
    sheet.ask("part_name", "Part", "Example: 44 objects", rules.NAME, "text", "For the top of the summary.")
    note = "The age before which no part can fail, for the fixed interval. Leave it blank unless you know it."
    sheet.ask("location_input", "Location", 500, rules.NOT_NEGATIVE, TIME, note)
    sheet.units("h", "EUR", 8760)
    sheet.confirm_example()
    sheet.close()


def objects_sheet(book: Book, lives: list[float], signals: list[float]) -> EntryTable:
    numbers = range(1, len(lives) + 1)
    columns = (
        Column(
            "object_labels", "Number or note (optional)", style.GENERAL, 24, values=numbers, rule=rules.NAME
        ),
        Column("object_lives", "Life", style.GENERAL, 24, values=lives, rule=rules.POSITIVE),
        Column(
            "object_signals",
            "Signal just before failure",
            style.GENERAL,
            24,
            values=signals,
            rule=rules.NUMBER,
        ),
    )
    intro = "Clear the yellow cells and paste your own values: a row for each part that ran until it failed."
    return entry_sheet(
        book, "Objects", "Objects, with lives in {time_unit}", intro, columns, _OBJECTS, from_top=True
    )


def readings_sheet(book: Book) -> EntryTable:
    columns = (
        Column("reading_notes", "Date or note (optional)", style.TEXT, 24, rule=rules.NAME),
        Column("reading_objects", "Object number", style.GENERAL, 18, rule=rules.COUNT),
        Column("reading_ages", "Age", style.GENERAL, 18, rule=rules.NOT_NEGATIVE),
        Column("reading_signals", "Signal", style.GENERAL, 18, rule=rules.NUMBER),
    )
    intro = (
        "Optional: signals measured before failure, in any order. Object 1 is the first row on Objects, "
        "object 2 the second. Without readings, a signal is taken to run in a straight line."
    )
    table = entry_sheet(
        book, "Readings", "Readings, with ages in {time_unit}", intro, columns, _READINGS, from_top=True
    )
    table.sheet.define("readings", (0, 1, table.last, 3))
    return table
