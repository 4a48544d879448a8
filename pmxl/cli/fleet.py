"""`pmxl fleet`: from a work-order log to an interval for each component."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import Any

import click
from rich.console import Console
from rich.progress import Progress

from pmxl.advice.fleet import plan_components
from pmxl.advice.fleet_report import fleet_report
from pmxl.cli import options, results
from pmxl.records.logs.costs import PartCosts, read_costs
from pmxl.records.logs.history import History, history_of
from pmxl.records.logs.reader import read_log
from pmxl.records.tables.reader import read_table
from pmxl.records.tables.table import FileTable

_COLUMNS = {
    "date": "The date of each job. Lives are in days.",
    "meter": "The meter reading at each job. Lives are in its unit.",
    "asset": "The machine that the job was on.",
    "component": "The part that was replaced.",
    "status": "Whether the job was a failure or planned work.",
}
_WORDS = {
    "--replacement-word": "names a kind of job that fitted a new part",
    "--retired-word": "means that the asset left service",
}
_SECOND_FILES = {
    "failures": "DATE ASSET COMPONENT",
    "retired": "ASSET DATE",
    "costs": "COMPONENT COST_PM COST_CM",
}


def _second_file_options(command: options.Command) -> options.Command:
    for role, columns in reversed(_SECOND_FILES.items()):
        for name, meaning, settings in (
            ("columns", "The columns", {"nargs": len(columns.split()), "metavar": columns}),
            ("last-row", "The last row", {"type": click.IntRange(1), "metavar": "N"}),
            ("header-row", "The header's row", {"type": click.IntRange(0), "metavar": "N"}),
            ("sheet", "The sheet", {"metavar": "NAME"}),
        ):
            command = click.option(f"--{role}-{name}", help=f"{meaning} in the {role} file.", **settings)(
                command
            )
    return command


@click.command()
@click.argument("log", type=options.FILE)
@click.option(
    "--failures", type=options.FILE, metavar="FILE", help="The failures, if LOG does not mark them."
)
@click.option(
    "--failures-since", metavar="DATE", help="When the records of failures begin. [default: as LOG shows]"
)
@click.option(
    "--retired", type=options.FILE, metavar="FILE", help="A row for each asset that left service, and when."
)
@click.option(
    "--from-new/--not-from-new",
    default=None,
    help="Whether LOG has every job since the meter reading 0. [default: as LOG shows]",
)
@options.cost_options(required=False)
@click.option(
    "--costs", type=options.FILE, metavar="FILE", help="A row for each component: name, cost_pm, cost_cm."
)
@click.option(
    "--as-of", metavar="DATE", help="When the lives of parts still in use end. [default: the last date]"
)
@options.result_options()
@options.column_options(_COLUMNS)
@click.option(
    "--same-job-within",
    type=options.Amount(zero_allowed=True),
    default=0,
    help="Rows for one part that are this close, in days or the meter's unit, are one job. [default: 0]",
)
@options.reading_options(_WORDS)
@_second_file_options
def command(log: Path, location: options.Location, output: Path | None, **given: Any) -> None:
    """Plan every component of a fleet, from a LOG of replacements.

    LOG has a row for each job: a date or a meter reading, an asset, a component, and whether it was a
    failure. It is CSV, TSV, xlsx, xls or ods. COL is a header, a letter, a number, or none.

    \b
    pmxl fleet log.csv --cost-pm 1000 --cost-cm 8000 -o plan.xlsx
    pmxl fleet log.csv --failures failures.csv --costs costs.csv
    """
    if {given["cost_pm"] is None, given["cost_cm"] is None} != {given["costs"] is not None}:
        raise click.UsageError("Give either both --cost-pm and --cost-cm, or --costs FILE.")
    workbooks = results.planned_workbooks(
        output, [log, *(given[role] for role in _SECOND_FILES)], force=given["force"]
    )
    written = None
    with _progress() as progress:
        task = progress.add_task("Reading", total=None)
        costs_table, retired = _second_file("costs", given), _second_file("retired", given)
        history = _history(log, retired, given)
        tables = [*history.log.tables, *filter(None, [retired, costs_table])]
        components = history.log.components
        if costs_table:
            costs = read_costs(costs_table, given["costs_columns"], components, history.log.unit)
        else:
            costs = dict.fromkeys(components, PartCosts(given["cost_pm"], given["cost_cm"]))
        progress.update(task, description="Fitting")
        plans = list(
            progress.track(
                plan_components(history, costs, location, given["model"]), len(components), task_id=task
            )
        )
        if workbooks:
            from pmxl.cli.fleet_workbook import fleet_workbooks

            progress.add_task("Writing", total=None)
            written = workbooks.write(*fleet_workbooks(plans, history, tables))
    assumed = [warning for table in tables for warning in table.warnings]
    results.show(
        {"components": [results.warned(plan.as_json(), assumed) for plan in plans], "warnings": assumed}
        if given["as_json"]
        else fleet_report(plans, history.log.unit),
        [remark for table in tables for remark in table.remarks],
        written,
    )


def _history(path: Path, retired: FileTable | None, given: dict[str, Any]) -> History:
    table, failures = read_table(path, options.reading_from(given)), _second_file("failures", given)
    chosen = {role: given[role] for role in _COLUMNS}
    log = read_log(table, chosen, failures, given["failures_columns"], retired, given["retired_columns"])
    return history_of(
        log, given["as_of"], given["same_job_within"], given["failures_since"], given["from_new"]
    )


def _second_file(role: str, given: dict[str, Any]) -> FileTable | None:
    """It has a layout of its own, and spells numbers and dates as the log does."""
    layout = {name: given[f"{role}_{name}"] for name in ("sheet", "header_row", "last_row")}
    if given[role] is not None:
        return read_table(given[role], replace(options.reading_from(given), role=role, **layout))
    for name in (*layout, "columns"):
        if given[f"{role}_{name}"] is not None:
            raise click.UsageError(f"--{role}-{name.replace('_', '-')} needs --{role} FILE.")
    return None


def _progress() -> Progress:
    return Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
