"""A fleet's plan as plain text: the intervals, the work that is due, the spares, and each warning once."""

import math
import textwrap
import unicodedata
from collections.abc import Container, Sequence

import numpy as np

from pmxl.advice.fleet import sentences
from pmxl.advice.fleet.components import ComponentPlan
from pmxl.advice.fleet.due import DueList
from pmxl.advice.fleet.plan import FleetPlan
from pmxl.advice.study import CONFIDENCE
from pmxl.advice.wording import chance, planned
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.records.wording import listed

_WIDTH = 79
_FIRST_PARTS = 10
_GLUE = "\N{NO-BREAK SPACE}"


def fleet_report(plan: FleetPlan) -> str:
    blocks = [*_intervals(plan), *_due(plan), *_spares(plan), *_notes(plan)]
    return "\n\n".join(filter(None, blocks))


def _intervals(plan: FleetPlan) -> list[str]:
    unit = plan.history.log.unit or "the unit of the meter"
    headings = "\nComponent", "Replace\nevery", "Best lies\nwithin", "Chance\nit pays", "\nSaving"
    table = _table((*headings, "\nFailures", "\nPattern"), list(map(_row, plan.components)), words=(0, 6))
    unsure = any(each.study and "?" in sentences.how_it_fails(each.study) for each in plan.components)
    key = _prose(
        f"Times are in {unit}, counted from each part's installation. The range holds the best interval "
        f"with {chance(CONFIDENCE)} confidence. The chance and the saving are against running to failure.",
        sentences.PATTERN_KEY * unsure,
    )
    return [table, key]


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
    opening = _prose(sentences.work_due(plan), sentences.meter_assumptions(plan))
    if not first.size:
        return [opening, _prose(sentences.stops(plan))]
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
    key = _prose(
        "These come first.", sentences.WAITING_KEY, "For every part, add --due FILE.csv or -o FILE.xlsx."
    )
    table = _table(list(columns), list(zip(*columns.values(), strict=True)), words=(0, 1))
    return [opening, table, key, _prose(sentences.stops(plan))]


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
    table = _table((*headings, "Stock\nlater"), rows, words=(0,))
    return [table, _prose(sentences.parts_needed(plan), sentences.stock_key(plan))]


def _notes(plan: FleetPlan) -> list[str]:
    names: dict[str, list[str]] = {}
    for each in plan.components:
        for note in sentences.notes_on(each, plan.history.log.unit):
            names.setdefault(note, []).append(each.name)
    return [_prose(f"Note on {listed(named, 30)}: {note}", indent="  ") for note, named in names.items()]


def _prose(*words: str, indent: str = "") -> str:
    glued = " ".join(filter(None, words)).replace(" %", f"{_GLUE}%")
    return textwrap.fill(glued, _WIDTH, subsequent_indent=indent, break_on_hyphens=False).replace(_GLUE, " ")


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]], words: Container[int]) -> str:
    """Each heading has two lines. Columns of `words` stand on the left, and empty ones are left out."""
    columns = []
    for n, (heading, *cells) in enumerate(zip(headings, *rows, strict=True)):
        if any(cells):
            cells = [*heading.split("\n"), *cells]
            widths = list(map(_width, cells))
            widest = max(widths)
            pads = (" " * (widest - width) for width in widths)
            columns.append([c + pad if n in words else pad + c for c, pad in zip(cells, pads, strict=True)])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True)).lstrip("\n")


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)
