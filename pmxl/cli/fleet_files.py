"""What `pmxl fleet` reads: a log, the files beside it, and the options that say how."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import click

from pmxl.cli import options
from pmxl.cli.answers import Form
from pmxl.cli.options import Given, flag_of, repeated
from pmxl.cli.questions import read_or_ask
from pmxl.core.upkeep import Stops
from pmxl.records.findings import COST_CM, COST_PM, INTERVAL
from pmxl.records.logs.columns import ROLES
from pmxl.records.logs.costs import PartCosts, read_costs, reviewed_costs
from pmxl.records.logs.history import History, HistoryOptions, history_of
from pmxl.records.logs.reader import SecondFile, read_log
from pmxl.records.logs.stops import read_stops
from pmxl.records.tables.reader import read_table
from pmxl.records.tables.table import FileTable

_COLUMNS = {
    "date": "The date of each job. Lives are in days.",
    "meter": "The meter reading at each job. Lives are in its unit.",
    "asset": "The machine that the job was on.",
    "component": "The part that was replaced.",
    "description": "The text that names the part, if there is no column of components.",
    "status": "Whether the job was a failure or planned work.",
}
_WORDS = {
    "--replacement-word": "names a kind of job that fitted a new part",
    "--retired-word": "means that the asset left service",
    "--not-done-word": "marks orders that were never carried out",
}
_SECOND_FILES = {
    "failures": "DATE ASSET COMPONENT",
    "retired": "ASSET DATE",
    "assets": "ASSET START END",
    "costs": "COMPONENT COST_PM COST_CM",
    "stops": "DATE",
}
_GIVE_COSTS = "Give either both --cost-pm and --cost-cm, or --costs FILE."
_FORM = Form(
    {role: ROLES[role] for role in _COLUMNS},
    settings=("cost_pm", "cost_cm", "as_of", "failures_since"),
    kept=("same_job_within", "lives", "current_interval"),
)


class Records(NamedTuple):
    """What the files say, and the tables that it was read from."""

    history: History
    costs: dict[str, PartCosts]
    stops: Stops | None
    tables: list[FileTable]


def input_options() -> Callable[[options.Command], options.Command]:
    return options.together(
        _file_option("--failures", "The failures, if LOG does not mark them."),
        click.option(
            "--failures-since",
            metavar="DATE",
            help="When the records of failures begin. [default: as LOG shows]",
        ),
        _file_option("--retired", "A row for each asset that left service, and when."),
        _file_option(
            "--assets",
            "A register with a row for every asset, even one without a job: when it was new, and when it "
            "left service.",
        ),
        click.option(
            "--lives",
            type=options.choice(["all", "first"]),
            help="Whether to count all lives, or only each asset's first. Give first if a repair does not "
            "make the asset as good as new. [default: as LOG shows]",
        ),
        click.option(
            "--from-new/--not-from-new",
            default=None,
            help="Whether LOG has every job since the meter reading 0. [default: as LOG shows]",
        ),
        options.cost_options(),
        _file_option(
            "--costs",
            "A row for each component: its name, cost_pm and cost_cm, and optionally today's interval and "
            "the lead time.",
        ),
        click.option(
            "--as-of",
            metavar="DATE",
            help="When the lives of parts still in use end. [default: the last date]",
        ),
    )


def _file_option(flag: str, meaning: str) -> Callable[[options.Command], options.Command]:
    return click.option(flag, type=options.FILE, metavar="FILE", help=meaning)


def _layout_options(role: str) -> Callable[[options.Command], options.Command]:
    """Where the table is in a second file."""
    columns, where = _SECOND_FILES[role], f"in the {role} file."
    return options.together(
        click.option(f"--{role}-sheet", metavar="NAME", help=f"The sheet {where}"),
        click.option(
            f"--{role}-header-row", type=click.IntRange(0), metavar="N", help=f"The header's row {where}"
        ),
        click.option(f"--{role}-last-row", type=click.IntRange(1), metavar="N", help=f"The last row {where}"),
        click.option(
            f"--{role}-columns", nargs=len(columns.split()), metavar=columns, help=f"The columns {where}"
        ),
    )


def reading_options() -> Callable[[options.Command], options.Command]:
    return options.together(
        options.column_options(_COLUMNS),
        click.option(
            "--same-job-within",
            type=options.Amount(zero_allowed=True),
            default=0,
            help="Rows for one part that are this close, in days or the meter's unit, are one job. "
            "[default: 0]",
        ),
        repeated("--part", "NAME[=WORD,WORD]", "A part to plan, and other words for it."),
        repeated("--not-part", "NAME", 'A longer name to leave out, such as "lube pump" beside --part pump.'),
        repeated(
            "--fitted", "ORDER", 'An unsure order that did fit a new part, as "DATE, ASSET, DESCRIPTION".'
        ),
        repeated("--not-fitted", "ORDER", "An order that did not fit a new part, in the same form."),
        repeated("--same-asset", "WRONG RIGHT", "A mistyped name, and the asset that it means.", values=2),
        options.reading_options(_WORDS),
        *map(_layout_options, _SECOND_FILES),
    )


def other_files(given: Given) -> list[Path | None]:
    """The inputs beside the log, which no output may replace."""
    return [given[role] for role in (*_SECOND_FILES, "reading")]


def read(log: Path, given: Given) -> Records:
    """`given` gains what a review says."""
    has_costs = [given["cost_pm"] is not None, given["cost_cm"] is not None]
    if given["costs"] is not None and any(has_costs):
        raise click.UsageError(_GIVE_COSTS)
    if given["costs"] is None and not (all(has_costs) or given["review"] or given["reading"]):
        raise click.UsageError(_GIVE_COSTS)
    records = read_or_ask(log, given, _read, _FORM)
    if not records.costs:
        raise click.UsageError(f"{_GIVE_COSTS} Or type the costs in the review.")
    records.tables[0].release_cells()
    return records


def _read(table: FileTable, given: Given) -> Records:
    others = {role: found for role in _SECOND_FILES if (found := _second_file(role, given))}
    failures, retired, register = (
        SecondFile(others[role], given[f"{role}_columns"]) if role in others else None
        for role in ("failures", "retired", "assets")
    )
    log = read_log(table, {role: given[role] for role in _COLUMNS}, failures, retired, register)
    history = history_of(log, HistoryOptions._make(given[name] for name in HistoryOptions._fields))
    stops = read_stops(others["stops"], given["stops_columns"], history) if "stops" in others else None
    return Records(history, _costs(others.get("costs"), history, given), stops, [table, *others.values()])


def _costs(table: FileTable | None, history: History, given: Given) -> dict[str, PartCosts]:
    """A file of costs outranks a part's own in the review, and those outrank the two for all parts."""
    log = history.log
    entries = [given.get(key, {}) for key in (COST_PM, COST_CM, INTERVAL)]
    costs = reviewed_costs(log.components, (given["cost_pm"], given["cost_cm"]), entries)
    if table:
        costs |= read_costs(table, given["costs_columns"], log.components, log.unit, metered=log.metered)
    return costs


def _second_file(role: str, given: Given) -> FileTable | None:
    if given[role] is not None:
        return read_table(given[role], options.second_file_options(role, given))
    for name in ("sheet", "header_row", "last_row", "columns"):
        if given[f"{role}_{name}"] is not None:
            raise click.UsageError(f"{flag_of(f'{role}_{name}')} needs --{role} FILE.")
    return None
