"""A fleet's plan as plain text: the intervals, the work that is due, the spares, and each warning once."""

import math

import numpy as np

from pmxl.advice.fleet import sentences
from pmxl.advice.fleet.components import ComponentPlan
from pmxl.advice.fleet.due import DueList
from pmxl.advice.fleet.plan import FleetPlan
from pmxl.advice.plain_text import prose, table
from pmxl.advice.study import CONFIDENCE
from pmxl.advice.wording import chance, planned
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.records.wording import listed

_FIRST_PARTS = 10


def fleet_report(plan: FleetPlan) -> str:
    blocks = [*_intervals(plan), *_due(plan), *_spares(plan), *_notes(plan)]
    return "\n\n".join(filter(None, blocks))


def _intervals(plan: FleetPlan) -> list[str]:
    unit = plan.history.log.unit or "the unit of the meter"
    headings = "\nComponent", "Replace\nevery", "Best lies\nwithin", "Chance\nit pays", "\nSaving"
    lines = table((*headings, "\nFailures", "\nPattern"), list(map(_row, plan.components)), words=(0, 6))
    unsure = any(each.study and "?" in sentences.how_it_fails(each.study) for each in plan.components)
    key = prose(
        f"Times are in {unit}, counted from each part's installation. The range holds the best interval "
        f"with {chance(CONFIDENCE)} confidence. The chance and the saving are against running to failure.",
        sentences.PATTERN_KEY * unsure,
    )
    return [lines, key]


def _row(plan: ComponentPlan) -> tuple[str, ...]:
    failures = f"{plan.lives.failures:,}"
    if not plan.study:
        return plan.name, "see note", "", "", "", failures, ""
    interval, low, high, _, pays, saving = plan.study.recommendation
    advice = RUN_TO_FAILURE, "", "", ""
    if math.isfinite(interval):
        within = f"{planned(low)}-{planned(high)}" if math.isfinite(high) else f"{planned(low)} or more"
        advice = planned(interval), within, chance(pays), chance(saving)
    return plan.name, *advice, failures, sentences.how_it_fails(plan.study)


def _due(plan: FleetPlan) -> list[str]:
    due = plan.due
    first = np.flatnonzero(due.due_in <= plan.outlook.horizon)[:_FIRST_PARTS]
    opening = prose(sentences.work_due(plan), sentences.meter_assumptions(plan))
    if not first.size:
        return [opening, prose(sentences.stops(plan))]
    due = DueList._make(column[first] for column in due)
    columns = {
        "\nAsset": due.asset.tolist(),
        "\nComponent": due.component.tolist(),
        "\nAge": list(map(sentences.time, due.age)),
        "\nDue in": list(map(sentences.time, due.due_in)),
        "\nDue on": _days(due.due_date),
        "\nStop": _days(due.stop_date) if not plan.history.log.metered else _waits(due),
        "\nRisk": list(map(chance, due.risk)),
        "Cost of\nwaiting": list(map(sentences.money, due.cost_of_waiting)),
    }
    key = prose(
        "These come first.", sentences.WAITING_KEY, "For every part, add --due FILE.csv or -o FILE.xlsx."
    )
    lines = table(list(columns), list(zip(*columns.values(), strict=True)), words=(0, 1))
    return [opening, lines, key, prose(sentences.stops(plan))]


def _days(dates: np.ndarray) -> list[str]:
    return [day.replace("NaT", "") for day in np.datetime_as_string(dates).tolist()]


def _waits(due: DueList) -> list[str]:
    return [wait and f"in {wait}" for wait in map(sentences.time, due.stop_in)]


def _spares(plan: FleetPlan) -> list[str]:
    rows = [
        (
            each.name,
            f"{each.installed:,}",
            sentences.count(spares.parts_needed),
            sentences.count(spares.failures_expected or 0),
            *("" if figure is None else f"{figure:,.6g}" for figure in spares[2:]),
        )
        for each, spares in zip(plan.components, plan.spares, strict=True)
        if spares.parts_needed is not None
    ]
    if not rows:
        return []
    headings = "\nComponent", "In\nservice", "Parts\nneeded", "For\nfailures", "Lead\ntime", "Stock\nnow"
    lines = table((*headings, "Stock\nlater"), rows, words=(0,))
    return [lines, prose(sentences.parts_needed(plan), sentences.stock_key(plan))]


def _notes(plan: FleetPlan) -> list[str]:
    names: dict[str, list[str]] = {}
    for each in plan.components:
        for note in sentences.notes_on(each, plan.history.log.unit):
            names.setdefault(note, []).append(each.name)
    return [prose(f"Note on {listed(named, 30)}: {note}", indent="  ") for note, named in names.items()]
