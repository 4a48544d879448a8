"""The jobs that a log's descriptions record, and those that they may."""

from dataclasses import replace

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.functions.status_words import folded
from pmxl.records import findings
from pmxl.records.findings import Answer, Finding, Sureness, Topic
from pmxl.records.logs.jobs import Jobs, Log, RowKind, joined
from pmxl.records.logs.text.parts import Fittings
from pmxl.records.logs.text.positions import placed
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values.calendar import start_of_day
from pmxl.records.tables.values.dates import date_text
from pmxl.records.wording import as_text, counted, listed

_MOST_ORDERS = 2_000  # in a review, the latest first
_LONGEST_ORDER = 200  # characters


def with_parts(log: Log, roles: Roles, fittings: Fittings) -> Log:
    """The log with a job for each part that an order fitted. The orders themselves become other work."""
    rows, table = log.jobs, roles.table
    jobs = rows.take(fittings.row)._replace(component=fittings.part, position=fittings.position)
    counts = jobs.kind == RowKind.REPLACEMENT
    sure, unsure = _settled_orders(log, roles, fittings, counts)
    if not sure.any():
        raise table.error(
            f"no order in {roles['description']} says that it fitted {listed(fittings.parts)}. Name the "
            "words that mean so with --replacement-word, or in a review."
        )
    fitted, doubtful = (len(np.unique(jobs.row[which])) for which in (sure, unsure))
    table.note(f"Of {counted(len(rows.row), 'order')}, {fitted:,} fitted a chosen part.")
    if doubtful:
        table.assume(f"Did not count {counted(doubtful, 'unsure order')}, which may have fitted one too.")
    rows = rows._replace(kind=np.maximum(rows.kind, RowKind.OTHER_WORK), failed=np.zeros_like(rows.failed))
    labels = {"": 0}  # the number of each position, to which `placed` adds

    def with_jobs(which: BoolArray, told: FileTable) -> Jobs:
        return joined(rows, placed(told, jobs.take(which), fittings.parts, fittings.positions, labels))

    certain = with_jobs(sure, table)
    with_unsure = with_jobs(sure | unsure, table.silent_copy()) if unsure.any() else None
    orders = np.unique(np.column_stack([jobs.component, jobs.row])[unsure], axis=0)
    return replace(
        log,
        jobs=certain,
        components=fittings.parts,
        positions=tuple(labels),
        unsure=tuple(np.bincount(orders[:, 0], minlength=len(fittings.parts)).tolist()),
        jobs_with_unsure=with_unsure,
    )


def _settled_orders(
    log: Log, roles: Roles, fittings: Fittings, counts: BoolArray
) -> tuple[BoolArray, BoolArray]:
    """Which of the fittings are sure and which unsure, after what the user has said of single orders."""
    options = roles.table.options
    said = dict.fromkeys(map(folded, options.fitted), findings.FITTED)
    said |= dict.fromkeys(map(folded, options.not_fitted), findings.FITTED_NOTHING)
    sure, unsure = counts & fittings.sure, counts & ~fittings.sure
    doubtful = np.flatnonzero(counts if said else unsure)
    doubtful = doubtful[np.argsort(-log.jobs.moment[fittings.row[doubtful]], kind="stable")]
    found: dict[str, Finding] = {}
    for place in doubtful[: None if said else _MOST_ORDERS].tolist():
        order = _order(log, roles["description"], int(fittings.row[place]))
        answer = said.get(folded(order))
        if answer or (unsure[place] and len(found) < _MOST_ORDERS):
            answers = [Answer(label, option, order) for label, option in findings.ORDER_OPTIONS.items()]
            found[order] = Finding(
                Topic.ORDER,
                order,
                f"For {fittings.parts[fittings.part[place]]}.",
                findings.guess_first([*answers, Answer(findings.UNDECIDED)], answer or findings.UNDECIDED),
                Sureness.SAID if answer else Sureness.UNSURE,
                rows=1,
            )
        if answer:
            sure[place], unsure[place] = answer == findings.FITTED, False
    roles.table.findings += found.values()
    return sure, unsure


def _order(log: Log, descriptions: FileColumn, row: int) -> str:
    """What tells an order from the others, in this export and the next."""
    jobs = log.jobs
    when = date_text(start_of_day(jobs.date[row])) if log.has_dates else as_text(float(jobs.moment[row]))
    order = f"{when}, {log.assets[jobs.asset[row]]}, {as_text(descriptions.cell(row))}"
    return order[:_LONGEST_ORDER].strip()
