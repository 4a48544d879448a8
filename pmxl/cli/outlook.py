"""The options with which `pmxl fleet` looks ahead."""

import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from pmxl.advice.fleet.components import ComponentPlan
from pmxl.advice.fleet.outlook import HORIZON_DAYS, SERVICE_LEVEL, Outlook, default_horizon
from pmxl.cli import options
from pmxl.core.arrays import floats
from pmxl.core.upkeep import Stops
from pmxl.records.logs.history import History
from pmxl.records.tables.values.numbers import readings_of


def _service_level(ctx: click.Context, param: click.Parameter, value: str) -> float:
    number = options.Amount().convert(value.strip().removesuffix("%"), param, ctx)
    level = number / 100 if number >= 1 or "%" in value else number
    if not 0.5 <= level < 1:
        raise click.BadParameter(f"{value!r} is not a chance from 50 % to under 100 %, such as 0.95 or 95.")
    return level


def _stops(ctx: click.Context, param: click.Parameter, value: str | None) -> float | Path | None:
    if value is None:
        return None
    if Path(value).exists() or all(map(math.isnan, readings_of(value.strip()))):
        return Path(value)
    return options.Amount().convert(value, param, ctx)


def outlook_options() -> Callable[[options.Command], options.Command]:
    return options.together(
        click.option(
            "--horizon",
            type=options.Amount(),
            help="How far to look ahead, in the unit of the lives. "
            f"[default: {HORIZON_DAYS} days, or for a meter a quarter of the middle interval]",
        ),
        click.option(
            "--lead-time",
            type=options.Amount(zero_allowed=True),
            help="The wait for a spare, in the unit of the lives, where the costs file gives none.",
        ),
        click.option(
            "--service-level",
            metavar="CHANCE",
            default=str(SERVICE_LEVEL),
            callback=_service_level,
            help=f"The chance that the stock is enough. [default: {SERVICE_LEVEL}]",
        ),
        click.option(
            "--stops",
            metavar="FILE|N",
            callback=_stops,
            help="Do planned work only at stops: a file of their dates, or the time from one to the next.",
        ),
        click.option(
            "--due", type=options.FILE, metavar="FILE.csv", help="Also write every part in service."
        ),
    )


def outlook_from(
    given: Mapping[str, Any], listed: Stops | None, history: History, plans: Sequence[ComponentPlan]
) -> Outlook:
    """`listed` are the stops of a file. Regular ones begin one spacing from the end of the log."""
    horizon, spacing = given["horizon"] or default_horizon(history, plans), given["spacing"]
    stops = Stops(floats([spacing]), spacing) if spacing else listed
    last_stop = float(listed.times[-1]) if listed else math.inf
    return Outlook(horizon, given["lead_time"], given["service_level"], stops, last_stop)
