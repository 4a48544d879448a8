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
from pmxl.books.kit.formulas import Value, interval_value, when
from pmxl.books.kit.listing import Listing
from pmxl.books.kit.table import Column, scratch_table
from pmxl.books.templates.fleet_plan import live, studies
from pmxl.books.templates.fleet_plan.inputs import CURVE_FIELDS, FIELDS, Row
from pmxl.books.templates.fleet_plan.studies import RATES
from pmxl.core.arrays import FloatArray

_TP = "INDEX(row_tp,[_study_row])"
_IS_FAR = f'IFERROR(ABS(LN({_TP}/[_study_plan]))>_least_move,{_TP}&""<>[_study_plan]&"")'
_MOVED = when('[_study_row]=""', "0", when(_IS_FAR, "1", "0"))


@dataclass(frozen=True)
class FleetLog:
    plan: FleetPlan
    by_ratio: Sequence[FloatArray | None]  # from `live.by_ratio`, for each component that has curves
    workload: Workload
    listings: Sequence[Listing]
    remarks: Sequence[str]  # on how the files were read
    use_per_year: float | None
    currency: str
    choices_given: bool  # the intervals are then the plant's own, and are not rounded

    @property
    def notes(self) -> list[str]:
        """For each component."""
        unit = self.plan.history.log.unit
        return ["\n".join(sentences.notes_on(each, unit)) for each in self.plan.components]


def row_of(component: ComponentPlan) -> Row:
    shape, scale, location = component.fit[:3] if component.fit else (None, None, None)
    pm, cm = component.costs[:2] if component.costs else (None, None)
    today = None if component.today.recorded_rates else interval_value(component.today.interval)
    return Row(component.name, shape, scale, location, pm, cm, component.installed, today)


def _chance(study: Study) -> float | str:
    advised = study.recommendation
    return advised.chance_pays if math.isfinite(advised.interval) else "–"


def _rates(component: ComponentPlan) -> Sequence[float | None]:
    """In the order of `RATES`."""
    if not component.answer:
        return [None] * len(RATES)
    (planned, failures), (_, failures_today) = component.rates()
    return *component.cost_rates, failures, failures_today, planned + failures


def _today_columns(plans: Sequence[ComponentPlan]) -> list[Column]:
    """What the plant did in the log, and the interval on which Due and Spares rest."""
    planned, failures = zip(*(c.today.recorded_rates or (None, None) for c in plans), strict=True)
    ages = [float(c.lives.times.mean()) if c.lives.times.size else None for c in plans]
    return [
        Column("_study_today", "Today", values=list(map(sentences.today, plans))),
        Column("_study_planned_rate", "Recorded planned rate", style.PRECISE, values=planned),
        Column("_study_failure_rate", "Recorded failure rate", style.PRECISE, values=failures),
        Column("_study_mean_age", "Mean age reached", values=ages),
        Column("_study_plan", "Interval of the plan", values=[interval_value(c.interval) for c in plans]),
    ]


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
        studied("study_tp", "Recommended interval", lambda s: interval_value(s.recommendation.interval)),
        studied("study_low", "Best interval is at least", lambda s: interval_value(s.recommendation.low)),
        studied("study_high", "and at most", lambda s: interval_value(s.recommendation.high)),
        studied("study_chance", "Chance that it pays", _chance, style.CHANCE),
        studied("_study_pattern", "Pattern", sentences.how_it_fails, style.WORDS),
        Column("study_notes", "Notes and warnings", style.WORDS, 70, values=given.notes),
        *(
            Column(f"study_{n}", FIELDS[n].label, FIELDS[n].shown, values=[getattr(row, n) for row in rows])
            for n in (*CURVE_FIELDS, "cost_pm", "cost_cm", "current_tp")
        ),
        *(
            Column(f"study_{name}", f"Expected {label}", style.PRECISE, values=[each[n] for each in rates])
            for n, (name, label) in enumerate(RATES.items())
        ),
        *_today_columns(plans),
        *live.tables(book, plans, given.by_ratio),
        *studies.input_columns("MATCH([study_number],row_study,0)"),
        *live.advice_columns(),
        *studies.rate_columns(),
        Column("_study_moved", "The interval has moved (1)", style.WHOLE, each=_MOVED),
    )
    intro = "What pmxl fleet found, at the costs that it was given, and its advice at those on Components."
    # Some programs cannot search a single cell, which a fleet of one would have without the spare row.
    scratch_table(book, "Recommendations", intro, columns, len(rows) + 1)
