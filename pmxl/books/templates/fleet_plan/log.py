"""What `pmxl fleet` found in a log, and the hidden sheet that records it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pmxl.advice.fleet import sentences
from pmxl.advice.fleet.components import ComponentPlan
from pmxl.advice.fleet.plan import FleetPlan, Workload
from pmxl.advice.study import Study
from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.formulas import Value
from pmxl.books.kit.listing import Listing
from pmxl.books.kit.table import Column, scratch_table
from pmxl.books.templates.fleet_plan import live
from pmxl.books.templates.fleet_plan.inputs import FIELDS, Row
from pmxl.core.arrays import FloatArray
from pmxl.functions.cells import RUN_TO_FAILURE

LIFE = "shape", "scale", "location"  # a recommendation holds while the component's row still has these
RATES = {
    "cost_rate": "cost rate",
    "baseline_cost_rate": "baseline cost rate",
    "failure_rate": "failure rate",
    "baseline_failure_rate": "baseline failure rate",
    "parts_rate": "rate of parts used",
}


@dataclass(frozen=True)
class FleetLog:
    plan: FleetPlan
    by_ratio: Sequence[FloatArray | None]  # from `live.by_ratio`, for each component that has curves
    workload: Workload
    listings: Sequence[Listing]
    remarks: Sequence[str]  # on how the files were read
    use_per_year: float | None

    @property
    def notes(self) -> list[str]:
        """For each component."""
        unit = self.plan.history.log.unit
        return ["\n".join(sentences.notes_on(each, unit)) for each in self.plan.components]


def row_of(component: ComponentPlan) -> Row:
    shape, scale, location = component.fit[:3] if component.fit else (None, None, None)
    pm, cm, now = component.costs[:3] if component.costs else (None, None, None)
    return Row(component.name, shape, scale, location, pm, cm, component.installed, now and _interval(now))


def _interval(tp: float) -> float | str:
    return tp if math.isfinite(tp) else RUN_TO_FAILURE


def _chance(study: Study) -> float | str:
    advised = study.recommendation
    return advised.chance_pays if math.isfinite(advised.interval) else "–"


def _rates(component: ComponentPlan) -> Sequence[float | None]:
    """In the order of `RATES`."""
    if not (study := component.study) or not component.costs:
        return [None] * len(RATES)
    (planned, failures), (planned_now, failures_now) = map(
        study.life.rates, (study.recommendation.interval, component.costs.interval_now or math.inf)
    )
    baseline_cost = study.cost_pm * planned_now + study.cost_cm * failures_now
    return study.recommendation.cost_rate, baseline_cost, failures, failures_now, planned + failures


def recommendations_sheet(book: Book, given: FleetLog) -> None:
    def studied(
        name: str, header: str, figure: Callable[[Study], Value], shown: str = style.FIGURE
    ) -> Column:
        return Column(name, header, shown, values=[figure(c.study) if c.study else "–" for c in plans])

    plans = given.plan.components
    rows, rates = list(map(row_of, plans)), list(map(_rates, plans))
    columns = (
        Column("study_number", "Study", style.WHOLE, 7, values=range(1, len(rows) + 1)),
        Column("", "Component", style.WORDS, 26, values=[row.name for row in rows]),
        Column("study_failures", "Failures", style.WHOLE, values=[c.lives.failures for c in plans]),
        Column("study_suspensions", "Suspensions", style.WHOLE, values=[c.lives.suspensions for c in plans]),
        studied("study_tp", "Recommended interval", lambda s: _interval(s.recommendation.interval)),
        studied("study_low", "Best interval is at least", lambda s: _interval(s.recommendation.low)),
        studied("study_high", "and at most", lambda s: _interval(s.recommendation.high)),
        studied("study_chance", "Chance that it pays", _chance, style.CHANCE),
        studied("_study_pattern", "Pattern", sentences.how_it_fails, style.WORDS),
        Column("study_notes", "Notes and warnings", style.WORDS, 70, values=given.notes),
        *(
            Column(f"study_{n}", FIELDS[n].label, FIELDS[n].shown, values=[getattr(row, n) for row in rows])
            for n in (*LIFE, "cost_pm", "cost_cm", "current_tp")
        ),
        *(
            Column(f"study_{name}", f"Expected {label}", style.PRECISE, values=[each[n] for each in rates])
            for n, (name, label) in enumerate(RATES.items())
        ),
        *live.tables(book, plans, given.by_ratio),
    )
    intro = "What pmxl fleet found, at the costs that it was given."
    scratch_table(book, "Recommendations", intro, columns, len(rows))
