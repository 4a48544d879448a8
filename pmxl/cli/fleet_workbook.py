"""A fleet's plan and history, as the inputs of the fleet-plan template."""

import textwrap
from collections.abc import Sequence

import numpy as np

from pmxl.advice.fleet import ComponentPlan
from pmxl.books.templates.fleet_plan import Component, FleetLog, Listing, from_log
from pmxl.cli.results import calendar_year
from pmxl.core.arrays import FloatArray
from pmxl.records.logs.history import Ending, History
from pmxl.records.tables.table import FileTable

_LINE = 100  # characters, since a listing does not wrap its cells


def fleet_workbooks(
    plans: Sequence[ComponentPlan], history: History, tables: Sequence[FileTable]
) -> tuple[bytes, bytes]:
    """The plan and its shared copy. `tables` are all the files that were read."""
    log = history.log
    copies = from_log(
        FleetLog(
            list(map(_component, plans)),
            [_lives(history), _set_aside(tables), _remarks(tables)],
            source=log.tables[0].source,
            time_unit=log.unit,
            use_per_year=None if log.metered else calendar_year(log.unit),
        )
    )
    return copies.book, copies.shared


def _component(plan: ComponentPlan) -> Component:
    pm, cm, interval_now = plan.costs or (None, None, None)
    return Component(
        plan.name,
        pm,
        cm,
        plan.installed,
        plan.lives.failures,
        plan.lives.suspensions,
        plan.study,
        plan.notes,
        interval_now=interval_now,
        fit=(plan.fit.shape, plan.fit.scale, plan.fit.location) if plan.fit else None,
    )


def _lives(history: History) -> Listing:
    log = history.log

    def moments(values: FloatArray) -> np.ndarray:
        return values if log.metered else values.astype("datetime64[s]")

    endings = [ending.name.replace("_", " ").capitalize() for ending in Ending]
    return Listing(
        name="Lives",
        title="Every life in the log",
        intro="A life runs from one job to the next. Those that do not end in a failure are suspensions.",
        columns={
            "Component": np.array(log.components, object)[history.component],
            "Asset": np.array(log.assets, object)[history.asset],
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
        title="Every row that was set aside",
        intro="Rows that were set aside, numbered as a spreadsheet program shows them.",
        columns={name: [row[n] for row in rows] for n, name in enumerate(("File", "Row", "Reason"))},
    )


def _remarks(tables: Sequence[FileTable]) -> Listing:
    notes = [note for table in tables for note in table.notes]
    lines = [line for note in notes for line in textwrap.wrap(note, _LINE, subsequent_indent="    ")]
    return Listing(
        name="Reading",
        title="How the files were read",
        intro="The plan rests on these.",
        columns={"Remark": lines},
    )
