"""A study of each component in a fleet's history. One that cannot be studied does not stop the others."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal

from pmxl.advice.fleet_trend import trend_warning
from pmxl.advice.refusals import reason_for
from pmxl.advice.study import JSON_KEYS, Study, study
from pmxl.core.fitting.estimate import Fit, fit
from pmxl.core.lives import Lives
from pmxl.core.recommendation.models import Model
from pmxl.errors import InputError
from pmxl.records.logs.costs import PartCosts
from pmxl.records.logs.history import History

NO_FAILURES_NOTE = "Too little data: no failure at a known age, so there is nothing to fit yet."
NO_COSTS_NOTE = "The costs file has no costs for this component, so it has no interval."


@dataclass(frozen=True, eq=False)
class ComponentPlan:
    name: str
    installed: int
    lives: Lives
    costs: PartCosts | None
    notes: tuple[str, ...]  # besides the warnings of the study
    study: Study | None = None
    fit: Fit | None = None  # all that can be said without costs

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.notes + (self.study.warnings if self.study else ())

    def as_json(self) -> dict[str, object]:
        """The keys of a study, always. A null `optimal_tp` means run to failure only beside a `cost_rate`."""
        figures: dict[str, object] = dict.fromkeys(JSON_KEYS)
        figures.update(failures=self.lives.failures, suspensions=self.lives.suspensions)
        if self.fit:
            figures.update(shape=self.fit.shape, scale=self.fit.scale, location=self.fit.location)
        if self.study:
            figures.update(self.study.as_json())
        return {"name": self.name, **figures, "warnings": list(self.warnings)}


def plan_components(
    history: History,
    costs: Mapping[str, PartCosts],
    location: float | Literal["auto"] | None = None,
    model: Model | None = None,
) -> Iterator[ComponentPlan]:
    """One at a time, so that the caller can show progress."""
    for component, name in enumerate(history.log.components):
        which = history.of_component(component)
        lives = history.lives(which)
        trend = trend_warning(
            replace(lives, entry=history.unwatched[which]), history.start[which], history.asset[which]
        )
        notes = (trend,) if trend else ()
        plan = ComponentPlan(name, int(history.installed[component]), lives, costs.get(name), notes)
        yield _studied(plan, location, model)


def _studied(
    plan: ComponentPlan, location: float | Literal["auto"] | None, model: Model | None
) -> ComponentPlan:
    if not plan.lives.failures:
        return replace(plan, notes=(NO_FAILURES_NOTE,))
    try:
        if plan.costs:
            return replace(plan, study=study(plan.lives, plan.costs.pm, plan.costs.cm, location, model))
        fitted = fit(plan.lives, None if location == "auto" else float(location or 0))
        return replace(plan, fit=fitted, notes=(NO_COSTS_NOTE, *plan.notes, *fitted.notes))
    except InputError as error:
        return replace(plan, notes=(f"No interval can be given. {reason_for(error)}", *plan.notes))
