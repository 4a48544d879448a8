"""A fleet's plan and history, as the inputs of the fleet-plan template."""

from collections.abc import Sequence

import numpy as np

from pmxl.advice.fleet.components import Tracker
from pmxl.advice.fleet.plan import FleetPlan
from pmxl.advice.fleet.sentences import what_today_is
from pmxl.books.kit.listing import Listing
from pmxl.books.templates.fleet_plan import Copies, FleetLog, from_log
from pmxl.cli.options import Given
from pmxl.core.arrays import FloatArray
from pmxl.records.logs.history import Ending, History
from pmxl.records.tables.table import FileTable
from pmxl.records.tables.values.units import factor


def fleet_workbooks(
    plan: FleetPlan,
    by_ratio: Sequence[FloatArray | None],
    tables: Sequence[FileTable],
    given: Given,
    track: Tracker,
) -> Copies:
    """The plan and its shared copy. `tables` are all the files that were read."""
    log = plan.history.log
    return from_log(
        FleetLog(
            plan,
            by_ratio,
            plan.workload(track),
            listings=[_lives(plan.history), _set_aside(tables)],
            remarks=[remark for table in tables for remark in table.remarks] + what_today_is(plan.components),
            currency=given["currency"],
            choices_given=bool(given["choices"]),
            use_per_year=None if log.metered else factor("years", log.unit),
        )
    )


def _lives(history: History) -> Listing:
    log = history.log

    def moments(values: FloatArray) -> np.ndarray:
        return values if log.metered else values.astype("datetime64[s]")

    endings = [ending.name.replace("_", " ").capitalize() for ending in Ending]
    return Listing(
        name="Lives",
        hidden=True,
        title="Every life in the log",
        intro="A life runs from one job to the next. Those that do not end in a failure are suspensions.",
        columns={
            "Component": np.array(log.components, object)[history.component],
            "Asset": log.places(history.asset, history.position),
            "Start": moments(history.start),
            "End": moments(history.end),
            f"Life ({log.unit})" if log.unit else "Life": history.length,
            "Ending": np.array(endings, object)[history.ending],
            **({"Counted from age": history.entry} if history.entry.any() else {}),
        },
    )


def _set_aside(tables: Sequence[FileTable]) -> Listing:
    rows = [
        (table.source, row, reason[0].upper() + reason[1:])
        for table in tables
        for row, reason in sorted(
            (row, rows.reason) for rows in table.set_aside for row in rows.rows.tolist()
        )
    ]
    return Listing(
        name="Set aside",
        hidden=True,
        title="Every row that was set aside",
        intro="Rows that were set aside, numbered as a spreadsheet program shows them.",
        columns={name: [row[n] for row in rows] for n, name in enumerate(("File", "Row", "Reason"))},
    )
