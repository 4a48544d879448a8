"""`pmxl fleet`: from a work-order log to an interval for each component, the work due and the spares."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from pmxl import files
from pmxl.advice.fleet.components import ComponentPlan, Tracker, plan_components
from pmxl.advice.fleet.plan import FleetPlan, plan_fleet
from pmxl.advice.fleet.report import fleet_report
from pmxl.cli import options, results
from pmxl.cli.due_file import check_due_file, due_csv
from pmxl.cli.outlook import outlook_from, outlook_options
from pmxl.cli.progress import working
from pmxl.core.arrays import FloatArray
from pmxl.records.logs.costs import PartCosts, read_costs
from pmxl.records.logs.history import History, history_of
from pmxl.records.logs.reader import read_log
from pmxl.records.logs.stops import read_stops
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
    "stops": "DATE",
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
@outlook_options()
@click.option(
    "--alone", is_flag=True, help="Keep each component to its own lives: none learns from the others."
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
def command(log: Path, output: Path | None, **given: Any) -> None:
    """Plan every component of a fleet, from a LOG of replacements.

    LOG has a row for each job: a date or a meter reading, an asset, a component, and whether it was a
    failure. It is CSV, TSV, xlsx, xls or ods. COL is a header, a letter, a number, or none.

    \b
    pmxl fleet log.csv --cost-pm 1000 --cost-cm 8000 -o plan.xlsx
    pmxl fleet log.csv --failures failures.csv --costs costs.csv
    pmxl fleet log.csv --costs costs.csv --lead-time 30 --stops 91 --due due.csv
    """
    if {given["cost_pm"] is None, given["cost_cm"] is None} != {given["costs"] is not None}:
        raise click.UsageError("Give either both --cost-pm and --cost-cm, or --costs FILE.")
    given["spacing"] = None
    if isinstance(given["stops"], float):
        given["spacing"], given["stops"] = given["stops"], None
    inputs, due_file = [log, *(given[role] for role in _SECOND_FILES)], given["due"]
    workbooks = results.planned_workbooks(output, inputs, force=given["force"])
    if due_file:
        check_due_file(due_file, inputs, force=given["force"])
    written = []
    with working("Planning") as track:
        retired, costs_table, stops_table = (
            _second_file(role, given) for role in ("retired", "costs", "stops")
        )
        history = _history(log, retired, given)
        tables = [*history.log.tables, *filter(None, [retired, costs_table, stops_table])]
        stops = read_stops(stops_table, given["stops_columns"], history) if stops_table else None
        costs = _costs(costs_table, history, given)
        components, by_ratio = _components(history, costs, given, track, tabulated=bool(workbooks))
        plan = plan_fleet(history, components, outlook_from(given, stops, history, components), track)
        if workbooks:
            from pmxl.cli.fleet_workbook import fleet_workbooks

            written.append(workbooks.write(*fleet_workbooks(plan, by_ratio, tables, track)))
        if due_file:
            files.write_files({due_file: due_csv(plan.due)})
            written.append(f"Wrote {due_file}: every part in service, the most urgent first.")
        assumed = [warning for table in tables for warning in table.warnings]
        result = _json(plan, assumed) if given["as_json"] else fleet_report(plan)
    results.show(result, [remark for table in tables for remark in table.remarks], "\n".join(written))


def _costs(table: FileTable | None, history: History, given: dict[str, Any]) -> dict[str, PartCosts]:
    log = history.log
    if table:
        return read_costs(table, given["costs_columns"], log.components, log.unit, metered=log.metered)
    return dict.fromkeys(log.components, PartCosts(given["cost_pm"], given["cost_cm"]))


def _components(
    history: History, costs: dict[str, PartCosts], given: dict[str, Any], track: Tracker, *, tabulated: bool
) -> tuple[list[ComponentPlan], list[FloatArray | None]]:
    """The plans, and for a workbook their tables by cost ratio, made while the curves are at hand."""
    found = plan_components(
        history, costs, given["location"], given["model"], alone=given["alone"], track=track
    )
    if not tabulated:
        return [plan for plan, _ in found], []
    from pmxl.books.templates.fleet_plan import by_ratio

    size = len(history.log.components)
    pairs = [(plan, by_ratio(plan, allowed, size) if allowed else None) for plan, allowed in found]
    return [plan for plan, _ in pairs], [table for _, table in pairs]


def _json(plan: FleetPlan, assumed: list[str]) -> dict[str, object]:
    figures = plan.as_json()
    return {
        **figures,
        "components": [results.warned(each, assumed) for each in figures["components"]],
        "warnings": assumed,
    }


def _history(path: Path, retired: FileTable | None, given: dict[str, Any]) -> History:
    table, failures = read_table(path, options.reading_from(given)), _second_file("failures", given)
    chosen = {role: given[role] for role in _COLUMNS}
    log = read_log(table, chosen, failures, given["failures_columns"], retired, given["retired_columns"])
    history = history_of(
        log, given["as_of"], given["same_job_within"], given["failures_since"], given["from_new"]
    )
    table.release_cells()
    return history


def _second_file(role: str, given: dict[str, Any]) -> FileTable | None:
    """It has a layout of its own, and spells numbers and dates as the log does."""
    layout = {name: given[f"{role}_{name}"] for name in ("sheet", "header_row", "last_row")}
    if given[role] is not None:
        return read_table(given[role], replace(options.reading_from(given), role=role, **layout))
    for name in (*layout, "columns"):
        if given[f"{role}_{name}"] is not None:
            raise click.UsageError(f"--{role}-{name.replace('_', '-')} needs --{role} FILE.")
    return None
