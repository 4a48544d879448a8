"""`pmxl study`: from a file of lives to a replacement interval."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np

from pmxl.advice import known_shape
from pmxl.advice.answer import Year, answer
from pmxl.advice.breakdown import Breakdown, breakdown, group_warnings
from pmxl.advice.report import report
from pmxl.advice.study import given_location, reason_for
from pmxl.advice.today import remark_on
from pmxl.advice.totals import mean_time
from pmxl.advice.trend import trend_warning
from pmxl.cli import options, results
from pmxl.cli.answers import Form
from pmxl.cli.options import Given
from pmxl.cli.progress import working
from pmxl.cli.questions import read_or_ask
from pmxl.core.arrays import FloatArray
from pmxl.core.today import Today, find_today
from pmxl.core.uncertainty import CONFIDENCE
from pmxl.errors import InputError
from pmxl.functions.life_data import NO_FAILURES
from pmxl.records.lives import totals
from pmxl.records.lives.columns import ROLES
from pmxl.records.lives.layouts import LAYOUTS
from pmxl.records.lives.reader import LifeTable, read_life_table
from pmxl.records.lives.totals import Totals
from pmxl.records.tables.table import FileTable

_COLUMNS = {
    "time": "The column of lives: how long each part ran.",
    "status": "Whether each part failed.",
    "counts": "The number of parts that a row stands for.",
    "upper": "The age at which a part was found failed. Its life is then the last age at which it worked.",
    "entry": "The age that each part had when the records began.",
    "installed": "The date or meter reading at installation, in place of --time.",
    "removed": "The date or meter reading at removal. Blank while still running.",
    "mode": "The way in which each part failed, such as leak. It may also mark those that have not.",
    "asset": "The machine, in a history with several rows for each.",
    "group": "The supplier, design or site of each part, to compare them.",
}
_LAYOUTS = (*LAYOUTS, totals.LAYOUT)
_FORM = Form(ROLES, settings=("cost_pm", "cost_cm", "current_interval"))

_NO_SUMS = "For money a year, add --use-per-year N: how much one part runs in a year."
_NO_WORKBOOK = "No workbook was written, since there is no interval."


class _Result(NamedTuple):
    figures: dict[str, object]
    report: str
    books: tuple[bytes, ...] = ()
    remarks: Sequence[str] = ()


@click.command()
@click.argument("file", type=options.FILE)
@options.cost_options()
@options.today_options()
@options.use_per_year_option()
@click.option(
    "--in-service",
    type=click.IntRange(1),
    metavar="N",
    help="The number of these parts in service, for the yearly sums.",
)
@options.result_options()
@click.option(
    "--details",
    is_flag=True,
    help="Also print the best interval for the long run, and the curve that fits best.",
)
@click.option(
    "--shape", type=options.Amount(), help="A known Weibull shape, for a part with few failures or none."
)
@click.option(
    "--confidence",
    type=click.FloatRange(0.5, 1, max_open=True),
    metavar="P",
    help="With --shape: how sure it must be that parts last at least as long as stated. "
    f"[default: {CONFIDENCE}]",
)
@options.column_options(_COLUMNS)
@click.option(
    "--as-of",
    metavar="DATE",
    help="The date, or meter reading, up to which parts without a removal have run. [default: the last date]",
)
@click.option(
    "--layout",
    type=options.choice(_LAYOUTS),
    metavar="NAME",
    help=f"The layout of FILE, if pmxl does not recognise it: {', '.join(_LAYOUTS)}.",
)
@options.reading_options({"--left-word": "means found failed at that age, having failed at some time before"})
def study(file: Path, output: Path | None, **given: Any) -> None:
    """Say how often to replace a part, from a FILE of its lives.

    A life is how long one part ran. List the parts that have not failed too. If the part is replaced on a
    schedule, the answer is the next step from today's interval.

    FILE is CSV, TSV, xlsx, xls or ods. pmxl finds the columns, says which it used, and asks where the file is
    unclear. For COL, give a column's header, letter or number, or none if the file has no such column.

    \b
    pmxl study lives.xlsx --cost-pm 500 --cost-cm 5000 -o study.xlsx
    """
    _check_shape(given, output)
    workbooks = results.planned_workbooks(output, [file, given["reading"]], force=given["force"])
    with working("Studying"):
        table, data = read(file, given)
        if isinstance(data, Totals):
            result = _of_totals(data)
        else:
            result = _of_lives(table, data, given, with_books=bool(workbooks))
    written = None
    if workbooks:
        written = workbooks.write(*result.books) if result.books else _NO_WORKBOOK
    results.show(result.figures if given["as_json"] else result.report, result.remarks, written)


def read(file: Path, given: Given) -> tuple[FileTable, LifeTable | Totals]:
    """The table in the file, and its lives. `given` gains what a review says."""
    table, data = read_or_ask(file, given, _read, _FORM)
    if isinstance(data, LifeTable):
        options.require_costs(given)
    return table, data


def _read(table: FileTable, given: Given) -> tuple[FileTable, LifeTable | Totals]:
    return table, read_life_table(table, {role: given[role] for role in _COLUMNS})


def _of_totals(data: Totals) -> _Result:
    found = mean_time(data)
    return _Result(found.as_json(), found.report(), remarks=data.remarks)


def _of_lives(table: FileTable, data: LifeTable, given: Given, *, with_books: bool) -> _Result:
    today = find_today(
        data.lives, data.planned, data.running, given["current_interval"], _order_in_time(data)
    )
    if not (data.lives.failed.any() or today.scheduled or given["shape"]):
        raise table.error(f"{NO_FAILURES} {known_shape.SUGGESTION}")
    use = options.use_per_year(given["use_per_year"], data.unit, dated=data.dated)
    year = Year(use, given["in_service"], given["currency"])
    try:
        if given["shape"]:
            result = _with_known_shape(data, today, year, given)
        else:
            result = _in_full(data, today, year, given, table.source, with_books=with_books)
    except InputError as error:
        raise table.error(f"{reason_for(error)}{_row_before_location(data, given['location'])}") from error
    remark = remark_on(today, data.unit)
    assumed = [*data.warnings, remark] if today.presumed else data.warnings
    no_sums = _NO_SUMS if (year.parts or year.currency) and not year.use else ""
    remarks = list(filter(None, [*data.remarks, remark, no_sums]))
    return result._replace(figures=results.with_warnings(result.figures, assumed), remarks=remarks)


def _order_in_time(data: LifeTable) -> FloatArray | None:
    """What puts the lives in order of time. A meter does that for its own asset alone."""
    return data.fitted if data.dated or not data.assets else None


def _with_known_shape(data: LifeTable, today: Today, year: Year, given: Given) -> _Result:
    costs = given["cost_pm"], given["cost_cm"]
    location, confidence = given_location(given["location"]) or 0.0, given["confidence"] or CONFIDENCE
    bound = known_shape.cautious_study(data.lives, *costs, given["shape"], location, confidence)
    words = known_shape.cautious_report(bound, data.unit, leads=not today.scheduled)
    if not today.scheduled:
        if given["choices"]:
            raise InputError("With --shape, --choices needs today's interval. Add --current-interval N.")
        return _Result(bound.as_json() | {"next_step": None}, words)
    found = answer(data.lives, *costs, today, given["choices"], year)
    figures = bound.as_json() | {"next_step": found.as_json()["next_step"]}
    return _Result(results.with_warnings(figures, found.warnings), f"{report(found, data.unit)}\n\n{words}")


def _in_full(
    data: LifeTable, today: Today, year: Year, given: Given, source: str, *, with_books: bool
) -> _Result:
    costs = given["cost_pm"], given["cost_cm"]
    found = answer(data.lives, *costs, today, given["choices"], year, given["location"], given["model"])
    parts = breakdown(found.study, data.modes, data.group) if found.study else Breakdown([], [], [])
    of_file = _warnings_of(data)
    found = replace(found, warnings=tuple(dict.fromkeys([*of_file, *found.warnings, *parts.notes])))
    books = _workbooks(data, today, year, given, source, of_file) if with_books else ()
    words = report(found, data.unit, parts, details=given["details"])
    return _Result(found.as_json() | parts.as_json(), words, books)


def _check_shape(given: Given, output: Path | None) -> None:
    if not given["shape"]:
        if given["confidence"]:
            raise click.UsageError("--confidence is that of the bound which --shape gives. Add --shape N.")
        return
    if output:
        raise click.UsageError(
            "A study with --shape has no workbook. In a sheet, use WEIBULL3_WEIBAYES and then PM_OPT_TP."
        )
    refused = {
        "--location auto": given["location"] == "auto",
        "--model any": given["model"] == "any",
        "--group": given["group"],
    }
    for option, is_given in refused.items():
        if is_given:
            raise click.UsageError(
                f"--shape states one Weibull curve for all the parts, so leave out {option}."
            )


def _warnings_of(data: LifeTable) -> list[str]:
    """Those that rest on more than the lives: on their order of fitting, or on columns that were not used."""
    assets = data.assets.codes if data.assets else np.arange(len(data.rows))
    trend = None if data.fitted is None else trend_warning(data.lives, data.fitted, assets)
    unused = {} if data.group else data.possible_groups
    return [*filter(None, [trend]), *group_warnings(data.lives, unused)]


def _row_before_location(data: LifeTable, location: options.Location) -> str:
    lives = data.lives
    failed_by = np.where(lives.failed, lives.latest_ends, np.inf)
    too_late = isinstance(location, float) and location >= failed_by.min()
    return f" That failure is in row {data.rows[failed_by.argmin()]}." if too_late else ""


def _workbooks(
    data: LifeTable, today: Today, year: Year, given: Given, source: str, warnings: list[str]
) -> tuple[bytes, bytes]:
    # This takes longer to import than a study takes to run.
    from pmxl.books.templates.interval_study import StudyInputs, build

    inputs = StudyInputs(
        data.lives,
        given["cost_pm"],
        given["cost_cm"],
        given["location"],
        given["model"],
        source=source,
        time_unit=data.unit,
        use_per_year=year.use,
        currency=year.currency,
        current_tp=today.interval if today.scheduled else given["current_interval"],
        choices=given["choices"],
        in_service=year.parts,
        planned=data.planned,
        running=data.running,
        modes=data.modes,
        groups=data.group if data.lives.failures else None,
        warnings=warnings,
    )
    return build(inputs).with_shared_copy()
