"""`pmxl monitor`: from a file of readings to the level at which to replace."""

import math
from pathlib import Path
from typing import Any

import click

from pmxl.advice.monitoring.answer import answer
from pmxl.advice.monitoring.report import report
from pmxl.cli import options, results
from pmxl.cli.answers import Form
from pmxl.cli.options import Given
from pmxl.cli.progress import working
from pmxl.cli.questions import read_or_ask
from pmxl.errors import InputError
from pmxl.functions.reading_data import SIGNAL, fleet_of
from pmxl.records.findings import NOT_USED
from pmxl.records.readings.layouts import READINGS, ROLES
from pmxl.records.readings.reader import LAST_READINGS, MonitorOptions, ReadingTable, read_readings
from pmxl.records.tables.reader import read_table
from pmxl.records.tables.table import FileTable
from pmxl.records.wording import quoted

_COLUMNS = {
    "asset": "The unit that was read, or none if each unit has a column of its own.",
    "time": "The unit's age at each reading, or the date.",
    "signal": "The signal that --fails-at is a value of.",
    "sensor": "The name of the sensor, where each row holds one value.",
    "status": "Marks the readings at which a unit had failed or was taken out.",
}
_FORM = Form(
    ROLES,
    settings=("cost_pm", "cost_cm", "cost_reading", "fails_at"),
    kept=("last_readings", "current_interval"),
    lists={"use_column": READINGS, "skip_column": NOT_USED},
)


def _level(ctx: click.Context, param: click.Parameter, value: str | None) -> float | None:
    if value is None:
        return None
    text = value.strip()
    size = options.Amount(zero_allowed=True).convert(text.lstrip("-−"), param, ctx)
    if not SIGNAL.holds(size):
        raise click.BadParameter(f"{quoted(text)} is not {SIGNAL.text}.")
    return math.copysign(size, -1 if text[0] in "-−" else 1)


@click.command()
@click.argument("file", metavar="READINGS", type=options.FILE)
@options.cost_options()
@click.option(
    "--cost-reading", type=options.Amount(zero_allowed=True), help="The cost of reading one unit once."
)
@click.option(
    "--fails-at", metavar="N", callback=_level, help="The value of the signal that counts as failed."
)
@click.option(
    "--lives",
    type=options.FILE,
    metavar="FILE",
    help="A file with a row for each unit: the age or date at which its life ended, and whether it failed.",
)
@options.current_interval_option()
@options.currency_option()
@options.use_per_year_option()
@options.output_options()
@options.column_options(_COLUMNS)
@options.repeated("--use-column", "COL", "A signal that pmxl would leave out.")
@options.repeated("--skip-column", "COL", "A column that is not a signal.")
@click.option(
    "--last-readings",
    type=options.choice(LAST_READINGS),
    help="If nothing says which units failed: whether those that were read last have failed or are running.",
)
@click.option("--lives-sheet", metavar="NAME", help="The sheet to read in the file of lives.")
@click.option("--lives-columns", nargs=3, metavar="UNIT END STATUS", help="The columns of the file of lives.")
@options.reading_options({})
def monitor(file: Path, output: Path | None, **given: Any) -> None:
    """Say when to replace a part, from a file of its READINGS.

    A unit is one part that is read, and a signal is what is measured on it, such as vibration. The file has
    columns for the unit, its age or the date, and the signals. It may instead have a column of ages and a
    column for each unit. Without --lives, --fails-at or a status, each unit counts as failed at its last
    reading. For COL, give a column's header, letter or number, or none if the file has no such column.

    \b
    pmxl monitor wear.csv --fails-at 6 --cost-pm 500 --cost-cm 5000 -o wear.xlsx
    """
    inputs = [file, given["lives"], given["reading"]]
    workbooks = results.planned_workbooks(output, inputs, force=given["force"])
    with working("Learning from the readings"):
        source, data = read_or_ask(file, given, _read, _FORM)
        options.require_costs(given)
        costs = given["cost_pm"], given["cost_cm"], given["cost_reading"]
        try:
            fleet = fleet_of(data.block, data.ends, given["fails_at"])
            found = answer(fleet, *costs, given["current_interval"])
        except InputError as error:
            raise InputError(f"{source}: {error}") from error
        books = _workbooks(data, found.current_interval, given, source) if workbooks else ()
    written = workbooks.write(*books) if workbooks else None
    if given["as_json"]:
        results.show(results.with_warnings(found.as_json(), data.warnings), data.remarks, written)
    else:
        results.show(report(found, data.unit), data.remarks, written)


def _read(table: FileTable, given: Given) -> tuple[str, ReadingTable]:
    lives = (
        read_table(given["lives"], options.second_file_options("lives", given)) if given["lives"] else None
    )
    own = MonitorOptions._make(given[name] for name in MonitorOptions._fields)
    return table.source, read_readings(table, {role: given[role] for role in _COLUMNS}, lives, own)


def _workbooks(data: ReadingTable, current: float | None, given: Given, source: str) -> tuple[bytes, bytes]:
    # This takes longer to import than most fits take to run.
    from pmxl.books.templates.condition_monitoring import Plant, build

    plant = Plant(
        given["cost_pm"],
        given["cost_cm"],
        data.block,
        data.ends,
        given["fails_at"],
        given["cost_reading"],
        current_tp=current,
        name=source,
        time_unit=data.unit,
        currency=given["currency"],
        use_per_year=options.use_per_year(given["use_per_year"], data.unit, dated=data.dated),
        warnings=data.warnings,
    )
    return build(plant).with_shared_copy()
