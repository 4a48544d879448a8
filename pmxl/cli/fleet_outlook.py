"""How `pmxl fleet` looks ahead: its options, and the list of parts in service as CSV."""

import csv
import io
import math
import re
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from pmxl.advice.fleet.components import ComponentPlan
from pmxl.advice.fleet.due import DueList
from pmxl.advice.fleet.outlook import HORIZON_DAYS, SERVICE_LEVEL, Outlook, default_horizon
from pmxl.cli import options
from pmxl.core.arrays import floats
from pmxl.core.upkeep import Stops
from pmxl.records.logs.history import History
from pmxl.records.tables.values.numbers import typed_number

# Where a spreadsheet would start a formula: in a cell, which a semicolon or a tab begins in some locales.
_FORMULA = re.compile(r'(?:^|(?<=[;\t]))(?=[\s"]*[=+\-@])')


def _service_level(ctx: click.Context, param: click.Parameter, value: str) -> float:
    number = options.Amount().convert(value.strip().removesuffix("%"), param, ctx)
    level = number / 100 if number >= 1 or "%" in value else number
    if not 0.5 <= level < 1:
        raise click.BadParameter(f"{value!r} is not a chance from 50 % to under 100 %, such as 0.95 or 95.")
    return level


def _stops(ctx: click.Context, param: click.Parameter, value: str | None) -> float | Path | None:
    if value is None:
        return None
    if Path(value).exists() or math.isnan(typed_number(value.strip()).value):
        return Path(value)
    return options.Amount().convert(value, param, ctx)


def outlook_options() -> Callable[[options.Command], options.Command]:
    return options.together(
        click.option(
            "--horizon",
            type=options.Amount(),
            help="How far to look ahead, in the unit of the lives. "
            f"[default: {HORIZON_DAYS} days, or for a meter a quarter of the median of the intervals]",
        ),
        click.option(
            "--lead-time",
            type=options.Amount(zero_allowed=True),
            help="The time from ordering a spare until it arrives, in the unit of the lives. The costs "
            "file's own figure comes first.",
        ),
        click.option(
            "--service-level",
            metavar="CHANCE",
            default=str(SERVICE_LEVEL),
            callback=_service_level,
            help=f"The chance, from 0 to 1, that the stock of spares is enough. [default: {SERVICE_LEVEL}]",
        ),
        click.option(
            "--stops",
            metavar="FILE|N",
            callback=_stops,
            help="Do planned work only at stops: a file of their dates, or the time from one to the next.",
        ),
        click.option(
            "--due",
            type=options.FILE,
            metavar="FILE.csv",
            help="Also write a list of every part in service, with its age and when it is due.",
        ),
    )


def outlook_from(
    given: options.Given, listed: Stops | None, history: History, plans: Sequence[ComponentPlan]
) -> Outlook:
    """`listed` are the stops of a file. Regular ones begin one spacing from the end of the log."""
    horizon, spacing = given["horizon"] or default_horizon(history, plans), given["spacing"]
    stops = Stops(floats([spacing]), spacing) if spacing else listed
    last_stop = float(listed.times[-1]) if listed else math.inf
    return Outlook(horizon, given["lead_time"], given["service_level"], stops, last_stop)


def due_csv(due: DueList) -> bytes:
    """With the keys of the JSON as its header, and the mark by which Excel knows UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([due._fields, *(map(_cell, row) for row in due.rows())])
    return text.getvalue().encode("utf-8-sig")


def _cell(value: str | float | None) -> str | None:
    if isinstance(value, float):
        return f"{value:.10g}"
    return _FORMULA.sub("'", value) if isinstance(value, str) else None
