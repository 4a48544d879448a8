"""`pmxl fleet`: from a work-order log to the next step for each component, the work due and the spares."""

from pathlib import Path
from typing import Any

import click

from pmxl import files
from pmxl.advice.fleet.components import ComponentPlan, Options, Tracker, plan_components
from pmxl.advice.fleet.plan import FleetPlan, plan_fleet
from pmxl.advice.fleet.report import fleet_report
from pmxl.cli import fleet_files, options, results
from pmxl.cli.fleet_outlook import due_csv, outlook_from, outlook_options
from pmxl.cli.progress import working
from pmxl.core.arrays import FloatArray
from pmxl.records.logs.costs import PartCosts
from pmxl.records.logs.history import History


@click.command()
@click.argument("log", type=options.FILE)
@fleet_files.input_options()
@options.today_options()
@outlook_options()
@click.option(
    "--alone",
    is_flag=True,
    help="Advise on each component from its own lives alone, without learning from how the others fail.",
)
@options.result_options()
@fleet_files.reading_options()
def fleet(log: Path, output: Path | None, **given: Any) -> None:
    """Plan every component of a fleet, from a LOG of replacements.

    LOG has a row for each job: a date or a meter reading, an asset, a component, and whether it was a
    failure. It is CSV, TSV, xlsx, xls or ods. For COL, give a column's header, letter or number, or none if
    the file has no such column.

    \b
    pmxl fleet log.csv --cost-pm 1000 --cost-cm 8000 -o plan.xlsx
    pmxl fleet log.csv --failures failures.csv --costs costs.csv
    pmxl fleet log.csv --costs costs.csv --lead-time 30 --stops 91 --due due.csv
    """
    given["spacing"] = None
    if isinstance(given["stops"], float):  # so that "stops" is a file, or nothing
        given["spacing"], given["stops"] = given["stops"], None
    inputs, due_file = [log, *fleet_files.other_files(given)], given["due"]
    workbooks = results.planned_workbooks(output, inputs, force=given["force"])
    if due_file:
        files.check_outputs([due_file], inputs=filter(None, inputs), force=given["force"])
        files.check_suffix(due_file, ".csv", "after --due")
    written = []
    with working("Planning") as track:
        history, costs, stops, tables = fleet_files.read(log, given)
        components, by_ratio = _components(history, costs, given, track, tabulated=bool(workbooks))
        plan = plan_fleet(history, components, outlook_from(given, stops, history, components), track)
        if workbooks:
            from pmxl.cli.fleet_workbook import fleet_workbooks

            written.append(workbooks.write(*fleet_workbooks(plan, by_ratio, tables, given, track)))
        if due_file:
            files.write_files({due_file: due_csv(plan.due)})
            written.append(f"Wrote {due_file}: every part in service, the most urgent first.")
        assumed = [warning for table in tables for warning in table.warnings]
        result = _json(plan, assumed) if given["as_json"] else fleet_report(plan)
    results.show(result, [remark for table in tables for remark in table.remarks], "\n".join(written))


def _components(
    history: History, costs: dict[str, PartCosts], given: options.Given, track: Tracker, *, tabulated: bool
) -> tuple[list[ComponentPlan], list[FloatArray | None]]:
    """The plans, and for a workbook their tables by cost ratio, made while the curves are at hand."""
    asked = Options(**{name: given[name] for name in Options._fields})
    found = plan_components(history, costs, asked, track)
    if not tabulated:
        return [plan for plan, _ in found], []
    from pmxl.books.templates.fleet_plan import by_ratio

    size = len(history.log.components)
    pairs = [
        (plan, by_ratio(plan, curves, asked.choices, size) if curves else None) for plan, curves in found
    ]
    return [plan for plan, _ in pairs], [table for _, table in pairs]


def _json(plan: FleetPlan, assumed: list[str]) -> dict[str, object]:
    figures = plan.as_json()
    return {
        **figures,
        "components": [results.with_warnings(each, assumed) for each in figures["components"]],
        "warnings": assumed,
    }
