"""`pmxl study`: from a file of lives to a replacement interval."""

from pathlib import Path
from typing import Any

import click
import numpy as np

from pmxl.advice.refusals import reason_for
from pmxl.advice.report import report
from pmxl.advice.study import Study, study
from pmxl.cli import options, results
from pmxl.cli.progress import working
from pmxl.core.recommendation.models import Model
from pmxl.errors import InputError
from pmxl.functions.life_data import NO_FAILURES
from pmxl.records.lives.layouts import LAYOUTS
from pmxl.records.lives.reader import LifeTable, read_life_table
from pmxl.records.tables.reader import read_table

_COLUMNS = {
    "time": "The lives.",
    "status": "Whether each part failed.",
    "counts": "The number of parts that a row stands for.",
    "upper": "The age by which the part had failed, after --time.",
    "entry": "The age at which observation began.",
    "installed": "The date or meter reading at installation, in place of --time.",
    "removed": "The date or meter reading at removal. Blank while still running.",
    "mode": "The way in which each part failed. It also marks those that have not.",
    "asset": "The machine, in a history with several rows for each.",
}


@click.command()
@click.argument("file", type=options.FILE)
@options.cost_options(required=True)
@options.result_options()
@options.column_options(_COLUMNS)
@click.option("--as-of", metavar="DATE", help="When lives without a removal end. [default: the last date]")
@click.option(
    "--layout",
    type=options.choice(LAYOUTS),
    metavar="NAME",
    help=f"How FILE is laid out, if it does not show that: {', '.join(LAYOUTS)}.",
)
@options.reading_options({"--left-word": "means found failed at that age"})
def command(
    file: Path, cost_pm: float, cost_cm: float, location: options.Location, output: Path | None, **given: Any
) -> None:
    """Say how often to replace a part, from a FILE of its lives.

    FILE is CSV, TSV, xlsx, xls or ods. pmxl finds the columns, says which it used, and asks for an option
    where the file is ambiguous. COL is a header, a letter, a number, or none.

    \b
    pmxl study lives.xlsx --cost-pm 500 --cost-cm 5000 -o study.xlsx
    """
    workbooks = results.planned_workbooks(output, [file], force=given["force"])
    table = read_table(file, options.reading_from(given))
    data = read_life_table(table, {role: given[role] for role in _COLUMNS})
    if not data.lives.failed.any():
        raise table.error(NO_FAILURES)
    try:
        found = study(data.lives, cost_pm, cost_cm, location, given["model"])
    except InputError as error:
        raise table.error(f"{reason_for(error)}{_blamed_row(data, location)}") from error
    written = (
        workbooks.write(*_workbooks(found, data, location, given["model"], table.source))
        if workbooks
        else None
    )
    results.show(
        results.warned(found.as_json(), data.warnings) if given["as_json"] else report(found, data.unit),
        data.remarks,
        written,
    )


def _blamed_row(data: LifeTable, location: options.Location) -> str:
    lives = data.lives
    failed_by = np.where(lives.failed, np.fmax(lives.times, lives.upper), np.inf)
    too_late = isinstance(location, float) and location >= failed_by.min()
    return f" That failure is in row {data.rows[failed_by.argmin()]}." if too_late else ""


def _workbooks(
    found: Study, data: LifeTable, location: options.Location, model: Model | None, source: str
) -> tuple[bytes, bytes]:
    # These take longer to import than a study takes to run.
    from pmxl.books.sharing.copy import share
    from pmxl.books.templates.interval_study import StudyInputs, build

    inputs = StudyInputs(
        found.lives,
        found.cost_pm,
        found.cost_cm,
        location,
        model,
        source=source,
        time_unit=data.unit,
        use_per_year=results.calendar_year(data.unit) if data.dated else None,
    )
    with working("Writing the workbooks"):
        book = build(inputs)
        return book, share(book).book
