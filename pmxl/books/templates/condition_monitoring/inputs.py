"""What the user enters: the Inputs, Objects and Readings sheets."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from pmxl import limits
from pmxl.books.kit import rules, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import INPUT_FAULTS, Inputs, Workings
from pmxl.books.kit.formulas import CURRENCY, RATE_UNIT, TIME, Value
from pmxl.books.kit.table import OVERFLOW, Column, EntryTable, entry_sheet
from pmxl.books.templates.worked_examples.objects import lives_and_signals
from pmxl.errors import InputError
from pmxl.functions.reading_data import Block, Ends

_OBJECTS, _READINGS = 2100, 10_100  # deleting the example's rows must leave 2,000 and 10,000
_SIGNALS = 8
_SPARE_ROWS = 1000  # beyond those of a file
HEADER_ROW = 4
SIGNAL = "signal"  # the unit


@dataclass(frozen=True)
class Plant:
    """What a workbook opens with. Without readings, that is the paper's objects."""

    cost_pm: float
    cost_cm: float
    readings: Block | None = None
    ends: Ends | None = None
    fails_at: float | None = None
    cost_reading: float | None = None
    current_tp: float | None = None
    name: str = ""
    time_unit: str = ""
    currency: str = ""
    use_per_year: float | None = None
    warnings: Sequence[str] = ()  # about the reading of its file


EXAMPLE = Plant(10_000, 21_000, name="Example: 44 objects", time_unit="h", currency="EUR", use_per_year=8760)


def inputs_sheet(book: Book, plant: Plant) -> None:
    def of_example(value: float | str) -> float | str | None:
        return value if plant is EXAMPLE else None

    sheet = Inputs(book, "The lives, signals and readings go on the next two sheets.")
    sheet.costs(plant.cost_pm, plant.cost_cm)
    note = "For one part, for each unit of running time: sensors and analysis. 0 if blank."
    sheet.ask("cost_monitoring", "Cost of monitoring", of_example(1.2), rules.NOT_NEGATIVE, RATE_UNIT, note)

    sheet.heading("With readings")
    note = "Of reading one unit once, beside the cost of monitoring above. 0 if blank."
    sheet.ask("cost_reading", "Cost of a reading", plant.cost_reading, rules.NOT_NEGATIVE, CURRENCY, note)
    note = "The value of the first signal at which a unit counts as failed, if there is one."
    sheet.ask("fails_at", "Fails at", plant.fails_at, rules.NUMBER, SIGNAL, note)

    sheet.heading("Without readings")
    note = "It may rise from here, as vibration does, or fall, as a thickness does."
    sheet.ask("signal_new", "Signal of a new part", of_example(3), rules.NUMBER, SIGNAL, note)
    note = "Of one part in service, for its time left."
    sheet.ask("signal_now", "Today's signal", of_example(3.2), rules.NUMBER, SIGNAL, note)
    note = (
        "For the chance of failing before a signal. "
        "weibull (or blank) fits a curve; empirical counts the objects."
    )
    methods = rules.one_of("weibull", "empirical")
    sheet.ask("signal_method", "Method", of_example("weibull"), methods, "word", note)
    note = "The age before which no part can fail, for the fixed interval. Leave it blank unless you know it."
    sheet.ask("location_input", "Location", of_example(500), rules.NOT_NEGATIVE, TIME, note)

    sheet.heading("The part")
    sheet.text("part_name", "Part", plant.name)
    note = "The age at which parts are replaced today, or run to failure. The saving is then against that."
    sheet.todays_interval(plant.current_tp, note)
    sheet.units(plant.time_unit, plant.currency, plant.use_per_year)
    sheet.close(is_example=plant is EXAMPLE)


def objects_sheet(book: Book, plant: Plant) -> EntryTable:
    names: Sequence[Value] = []
    lives, signals, statuses = list[float](), list[float](), list[str]()
    if plant is EXAMPLE:
        lives, signals = lives_and_signals()
        names = range(1, len(lives) + 1)
    elif ends := plant.ends:
        names, lives = ends.units, ends.ages.tolist()
        marks = zip(ends.failed, ends.taken_out, strict=True)
        statuses = ["failed" if failed else "planned" if out else "running" for failed, out in marks]
    columns = (
        Column("object_labels", "Number or name", style.GENERAL, 24, values=names, rule=rules.NAME),
        Column("object_lives", "Life", style.GENERAL, 20, values=lives, rule=rules.POSITIVE),
        Column(
            "object_signals",
            "Signal just before failure",
            style.GENERAL,
            24,
            values=signals,
            rule=rules.NUMBER,
        ),
        Column("object_status", "Status", style.TEXT, 20, values=statuses, rule=rules.NAME),
    )
    intro = (
        "Clear the yellow cells and paste your own values. With readings, give each unit's name, life and "
        "status: failed, planned or running. Without, give the life and last signal of each part that failed."
    )
    rows = max(_OBJECTS, len(lives) + _SPARE_ROWS)
    title = "Objects, with lives in {time_unit}"
    table = entry_sheet(book, "Objects", title, intro, columns, rows, from_top=True)
    table.sheet.define("_lives", (0, 0, table.last, 1))
    return table


def readings_sheet(book: Book, plant: Plant) -> EntryTable:
    units: list[Value] = []
    ages: list[float] = []
    signals: list[tuple[str, list[float | None]]] = []
    if block := plant.readings:
        units, ages = [block.units[unit] for unit in block.readings.units], block.readings.ages.tolist()
        values = ([None if math.isnan(x) else x for x in own] for own in block.readings.signals.T.tolist())
        signals = list(zip(block.signals, values, strict=True))
    signals += [(f"Signal {n + 1}" if n else "Signal", []) for n in range(len(signals), _SIGNALS)]
    if len(ages) * len(signals) > limits.WORKBOOK_READING_CELLS:
        raise InputError(
            f"A workbook takes at most {limits.WORKBOOK_READING_CELLS:,} cells of readings. Leave out -o."
        )

    names = ["reading_signals", *(f"_signal_{n}" for n in range(2, len(signals) + 1))]
    columns = (
        Column("reading_notes", "Date or note (optional)", style.TEXT, 24, rule=rules.NAME),
        Column("reading_objects", "Number or name", style.GENERAL, 16, values=units, rule=rules.NAME),
        Column("reading_ages", "Age", style.GENERAL, 13, values=ages, rule=rules.NOT_NEGATIVE),
        *(
            Column(name, "Signal", style.GENERAL, 13, values=own, rule=rules.NUMBER)
            for name, (_, own) in zip(names, signals, strict=True)
        ),
    )
    intro = (
        "Optional: a row for each reading, in any order, also of units that are still in service. Type each "
        "signal's name over its heading. A value that was not read stays blank."
    )
    rows = max(_READINGS, len(ages) + _SPARE_ROWS)
    title = "Readings, with ages in {time_unit}"
    table = entry_sheet(book, "Readings", title, intro, columns, rows, from_top=True)
    # A column's own header would take braces in the user's names for formulas.
    for position, (header, _) in enumerate(signals, 3):
        table.sheet.write(table.header, position, header, style.HEADER, style.RIGHT, style.PARTED)
    table.sheet.define("readings", (0, 1, table.last, 3))
    table.sheet.define("_all_readings", (0, 1, table.last, len(columns) - 1))
    return table


def faults(sheet: Workings, objects: EntryTable, readings: EntryTable) -> None:
    """Those that stop any answer, with readings or without."""
    sheet.heading("The inputs")
    overflow = f"OR({objects.overflows('object_lives')},{readings.overflows('reading_ages')})"
    sheet.flag("rows_beyond", "There are rows past the end of a table", overflow)
    problem = {**INPUT_FAULTS, "rows_beyond": f"The objects or readings {OVERFLOW}"}
    sheet.says("_input_problem", "First thing to mend", problem)
    sheet.flag("_scheduled", "Parts are replaced on a schedule today", "ISNUMBER(current_tp)")
