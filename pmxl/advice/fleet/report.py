"""A fleet's plan as plain text: the next steps, the work that is due, the spares, and each warning once."""

import math

import numpy as np

from pmxl.advice.fleet import sentences
from pmxl.advice.fleet.components import ComponentPlan
from pmxl.advice.fleet.due import DueList
from pmxl.advice.fleet.plan import FleetPlan
from pmxl.advice.plain_text import prose, table
from pmxl.advice.sentences import NOT_ON_COST
from pmxl.advice.wording import chance, exact, planned
from pmxl.core.next_step import Action
from pmxl.core.uncertainty import CONFIDENCE
from pmxl.records.wording import listed

_FIRST_PARTS = 10  # that are due: the rest are left to a file
_NAMES_LISTED = 30  # of the components that share a note
_RANGE_KEY = f"The range holds the best interval with {chance(CONFIDENCE)} confidence."


def fleet_report(plan: FleetPlan) -> str:
    blocks = [*_steps(plan), *_evidence(plan), *_due(plan), *_spares(plan), *_notes(plan)]
    return "\n\n".join(filter(None, blocks))


def _steps(plan: FleetPlan) -> list[str]:
    unit = plan.history.log.unit or "the unit of the meter"
    headings = "\nComponent", "\nToday", "\nNext step", "Replace\nevery", "\nSaving", "Chance it\nis better"
    key = prose(
        f"Times are in {unit}, counted from each part's installation.",
        "Savings and chances are against today.",
        *sentences.what_today_is(plan.components),
        NOT_ON_COST,
    )
    return [table(headings, list(map(_step_row, plan.components)), words=(0, 2)), key]


def _step_row(plan: ComponentPlan) -> tuple[str, ...]:
    today = sentences.today(plan)
    start = plan.name, today if isinstance(today, str) else exact(today)
    if not (plan.answer and plan.interval):
        return *start, "see note", "", "", ""
    action, interval = sentences.action(plan), exact(plan.interval) if math.isfinite(plan.interval) else ""
    if action == Action.KEEP:
        return *start, action, interval, "", ""
    saving = chance(plan.saving) if plan.saving > 0 else "none"
    better = plan.step.step.chance_better if plan.step else plan.answer.facts.chance_pays
    # What a log cost is one outcome, not a curve to set the plan's against.
    return *start, action, interval, saving, "" if plan.today.recorded_rates else chance(better)


def _evidence(plan: FleetPlan) -> list[str]:
    plans = plan.components
    headings = "Look again\nafter", "Go back\nafter", "Best lies\nwithin", "\nFailures", "\nPattern"
    rows = list(map(_evidence_row, plans))
    key = prose(
        sentences.REVIEW_KEY if any(each.step for each in plans) else "",
        _RANGE_KEY if any(map(_range, plans)) else "",
        sentences.PATTERN_KEY if any("?" in pattern for *_, pattern in rows) else "",
    )
    return [table(("\nComponent", *headings), rows, words=(0, 5)), key]


def _evidence_row(plan: ComponentPlan) -> tuple[str, ...]:
    counts = (plan.step.step.review_after, plan.step.step.stop_after) if plan.step else (0, 0)
    review, stop = (f"{count:,}" if count else "" for count in counts)
    pattern = sentences.how_it_fails(plan.study) if plan.study else ""
    return plan.name, review, stop, _range(plan), f"{plan.lives.failures:,}", pattern


def _range(plan: ComponentPlan) -> str:
    """Only where the recommendation leads: beside a step it would be a second answer."""
    if plan.step or not plan.study or plan.interval == math.inf:
        return ""
    low, high = plan.study.recommendation.low, plan.study.recommendation.high
    return f"{planned(low)}-{planned(high)}" if math.isfinite(high) else f"{planned(low)} or more"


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
            *map(_if_given, (spares.lead_time, spares.stock, spares.usual_stock)),
        )
        for each, spares in zip(plan.components, plan.spares, strict=True)
        if spares.parts_needed is not None
    ]
    if not rows:
        return []
    headings = (
        "\nComponent",
        "In\nservice",
        "Parts\nneeded",
        "For\nfailures",
        "Lead\ntime",
        "Stock to\nhold now",
        "To hold\nlater",
    )
    lines = table(headings, rows, words=(0,))
    return [lines, prose(sentences.parts_needed(plan), sentences.stock_key(plan))]


def _if_given(figure: float | None) -> str:
    return "" if figure is None else f"{figure:,.6g}"


def _notes(plan: FleetPlan) -> list[str]:
    names: dict[str, list[str]] = {}
    for each in plan.components:
        for note in sentences.notes_on(each, plan.history.log.unit):
            names.setdefault(note, []).append(each.name)
    return [
        prose(f"Note on {listed(named, _NAMES_LISTED)}: {note}", indent="  ") for note, named in names.items()
    ]
