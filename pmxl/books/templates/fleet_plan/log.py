"""What `pmxl fleet` found in a log, and the sheet that records its recommendations."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from pmxl.advice.study import CONFIDENCE, Study
from pmxl.books.kit import style
from pmxl.books.kit.book import Book, height_of, lines_of
from pmxl.books.kit.formulas import Value
from pmxl.books.kit.listing import Listing
from pmxl.books.kit.table import Column, table_sheet
from pmxl.books.templates.fleet_plan.expected import expected_rates
from pmxl.books.templates.fleet_plan.inputs import FIELDS, Row
from pmxl.functions.cells import RUN_TO_FAILURE

# A recommendation holds only while the component's row still has these figures.
BASIS = ("shape", "scale", "location", "cost_pm", "cost_cm")
RATES = {  # in the order of `Rates`
    "cost_rate": "cost rate",
    "baseline_cost_rate": "baseline cost rate",
    "failure_rate": "failure rate",
    "baseline_failure_rate": "baseline failure rate",
    "parts_rate": "rate of parts used",
}


@dataclass(frozen=True)
class Component:
    name: str
    cost_pm: float | None
    cost_cm: float | None
    installed: int
    failures: int
    suspensions: int
    study: Study | None
    notes: Sequence[str] = ()  # the study's own warnings are added to these
    interval_now: float | None = None
    fit: tuple[float, float, float] | None = (
        None  # shape, scale and location, where only the costs are missing
    )

    @property
    def remarks(self) -> list[str]:
        return list(dict.fromkeys([*self.notes, *(self.study.warnings if self.study else ())]))


@dataclass(frozen=True)
class FleetLog:
    components: Sequence[Component]
    listings: Sequence[Listing] = ()
    source: str = ""
    time_unit: str = ""
    use_per_year: float | None = None


def row_of(component: Component) -> Row:
    study, now = component.study, component.interval_now
    fit = (study.shape, study.scale, study.location) if study else component.fit
    shape, scale, location = fit or (None, None, None)
    today = None if now is None else _interval(now)
    return Row(
        component.name,
        shape,
        scale,
        location,
        component.cost_pm,
        component.cost_cm,
        component.installed,
        today,
    )


def _interval(tp: float) -> float | str:
    return tp if math.isfinite(tp) else RUN_TO_FAILURE


def _chance(study: Study) -> float | str:
    advised = study.recommendation
    return advised.chance_pays if math.isfinite(advised.interval) else "–"


def _expected(components: Sequence[Component]) -> list[Column]:
    rates = [expected_rates(c.study, c.interval_now or math.inf) if c.study else None for c in components]
    return [
        Column(
            f"study_{name}", f"Expected {label}", style.PRECISE, values=[r[n] if r else None for r in rates]
        )
        for n, (name, label) in enumerate(RATES.items())
    ]


def recommendations_sheet(book: Book, components: Sequence[Component]) -> None:
    def studied(
        name: str, header: str, figure: Callable[[Study], Value], shown: str = style.FIGURE
    ) -> Column:
        return Column(
            name, header, shown, 14, values=[figure(c.study) if c.study else "–" for c in components]
        )

    rows = [row_of(component) for component in components]
    notes = ["\n".join(component.remarks) for component in components]
    columns = (
        Column("study_number", "Study", style.WHOLE, 7, values=range(1, len(rows) + 1)),
        Column("", "Component", style.WORDS, 26, values=[row.name for row in rows], wrap=True),
        Column("study_failures", "Failures", style.WHOLE, 9, values=[c.failures for c in components]),
        Column(
            "study_suspensions", "Suspensions", style.WHOLE, 12, values=[c.suspensions for c in components]
        ),
        studied(
            "study_tp", "Recommended interval ({time_unit})", lambda s: _interval(s.recommendation.interval)
        ),
        studied("study_low", "Best interval is at least", lambda s: _interval(s.recommendation.low)),
        studied("study_high", "and at most", lambda s: _interval(s.recommendation.high)),
        studied("study_chance", "Chance that it pays", _chance, style.CHANCE),
        Column("study_notes", "Notes and warnings", style.WORDS, 70, values=notes, wrap=True),
        *(
            Column(
                f"study_{name}",
                FIELDS[name].label,
                FIELDS[name].shown,
                13,
                values=[getattr(row, name) for row in rows],
            )
            for name in (*BASIS, "current_tp")
        ),
        *_expected(components),
    )
    intro = (
        "What pmxl fleet found. It does not follow later changes. The range holds the best interval with "
        f"{100 * CONFIDENCE:g} % confidence. The chance is against running to failure."
    )
    table = table_sheet(book, "Recommendations", "Recommendations from the log", intro, columns, len(rows))
    printed = [column.name for column in columns].index("study_notes")
    table.sheet.xlsx.print_area(0, 0, table.last, printed)
    table.sheet.xlsx.fit_to_pages(1, 0)
    table.sheet.xlsx.set_tab_color(style.NAVY)
    for position, (row, note) in enumerate(zip(rows, notes, strict=True), table.header + 1):
        table.sheet.height(position, height_of(max(lines_of(row.name, 22), lines_of(note, 68))))
