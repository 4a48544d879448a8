"""A study of each component in a fleet's history. One that cannot be studied does not stop the others."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TypeAlias

from pmxl.advice import wording
from pmxl.advice.refusals import reason_for
from pmxl.advice.study import JSON_KEYS, Location, Study, fit_location, given_location, study_of
from pmxl.advice.trend import trend_warning
from pmxl.core.fitting.estimate import Fit, fit
from pmxl.core.lives import Lives
from pmxl.core.recommendation.any_life.posterior import AnyLife
from pmxl.core.recommendation.any_life.sampling import Draws
from pmxl.core.recommendation.decision import Posterior
from pmxl.core.recommendation.mean_life import MeanLife
from pmxl.core.recommendation.models import Model, chosen_model, draw, posterior
from pmxl.core.recommendation.pooling import pooled
from pmxl.errors import InputError
from pmxl.records.logs.costs import PartCosts
from pmxl.records.logs.history import History

MUCH = 1.25  # times longer or shorter: a change of interval that the report mentions
NO_FAILURES_NOTE = "Too little data: no failure at a known age, so there is nothing to fit yet."
NO_COSTS_NOTE = "The costs file has no costs for this component, so it has no interval."
NO_FIT_NOTE = "No single Weibull curve fits these lives best, so there is no shape or scale."
CHANGED_NOTE = (
    "The way in which the other components fail changed this answer. On its own lives (--alone) it "
    "would be: {}."
)

# Wraps a long loop, given what it does, so that a command can show progress.
Tracker: TypeAlias = Callable[[range, str], Iterable[int]]


def untracked(steps: range, _: str) -> range:
    """Stands in for a progress bar where none is shown."""
    return steps


@dataclass(frozen=True, eq=False)
class ComponentPlan:
    name: str
    installed: int
    lives: Lives
    costs: PartCosts | None
    notes: tuple[str, ...]  # besides the warnings of the study
    fit: Fit | None = None
    life: MeanLife | None = None  # like the fit, it needs no costs
    study: Study | None = None

    @property
    def warnings(self) -> tuple[str, ...]:
        return self.notes + (self.study.warnings if self.study else self.fit.notes if self.fit else ())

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
    location: Location = None,
    model: Model | None = None,
    *,
    alone: bool = False,
    track: Tracker = untracked,
) -> Iterator[tuple[ComponentPlan, Posterior | None]]:
    """Each plan, with the curves behind it. Those are too large to keep for a whole fleet.

    The components learn from each other, unless they are to stay `alone` or the model is "weibull".
    """
    model = chosen_model(model, given_location(location))
    components = range(len(history.log.components))
    plans, own = [], {}
    for n in track(components, "Fitting"):
        plan, draws = _fitted(_unstudied(history, n, costs), location)
        plans.append(plan)
        if draws:
            own[n] = draws
    apart = alone or model == "weibull"
    lent = dict(own) if apart else dict(zip(own, pooled(list(own.values())), strict=True))
    for n in track(components, "Choosing intervals"):
        if n not in own:
            yield plans[n], None
            continue
        draws, reweighted = own.pop(n), lent.pop(n)  # the plans grow into the memory that these held
        curves = AnyLife(reweighted)
        try:
            plan, allowed = _studied(plans[n], curves, location, model)
        except InputError as error:
            yield _refused(plans[n], error), None
            continue
        if reweighted is not draws:
            plan = _with_change_noted(plan, curves, draws, history.log.unit)
        yield plan, allowed


def _unstudied(history: History, component: int, costs: Mapping[str, PartCosts]) -> ComponentPlan:
    which, name = history.of_component(component), history.log.components[component]
    lives = history.lives(which)
    watched = replace(lives, entry=history.unwatched[which])
    trend = trend_warning(watched, history.start[which], history.asset[which])
    notes = filter(None, [None if name in costs else NO_COSTS_NOTE, trend])
    return ComponentPlan(name, int(history.installed[component]), lives, costs.get(name), tuple(notes))


def _fitted(plan: ComponentPlan, location: Location) -> tuple[ComponentPlan, Draws | None]:
    if not plan.lives.failures:
        return replace(plan, notes=(NO_FAILURES_NOTE,)), None
    try:
        draws = draw(plan.lives)
    except InputError as error:
        return _refused(plan, error), None
    try:
        return replace(plan, fit=fit(plan.lives, fit_location(location))), draws
    except InputError:
        return replace(plan, notes=(*plan.notes, NO_FIT_NOTE)), draws


def _refused(plan: ComponentPlan, error: InputError) -> ComponentPlan:
    others = (note for note in plan.notes if note != NO_FIT_NOTE)
    return replace(plan, notes=(f"No interval can be given. {reason_for(error)}", *others))


def _studied(
    plan: ComponentPlan, curves: AnyLife, location: Location, model: Model
) -> tuple[ComponentPlan, Posterior]:
    weibulls = posterior(plan.lives, given_location(location), model) if model == "weibull" else None
    allowed, costs = weibulls or curves, plan.costs
    found = study_of(plan.lives, costs.pm, costs.cm, location, plan.fit, curves, weibulls) if costs else None
    return replace(plan, life=allowed.mean_life, study=found), allowed


def _with_change_noted(plan: ComponentPlan, curves: AnyLife, own: Draws, unit: str) -> ComponentPlan:
    if not plan.study:
        return plan
    together = plan.study.recommendation.interval
    alone = curves.best_age(own.weights, plan.study.cost_pm, plan.study.cost_cm)
    if max(together, alone) <= MUCH * min(together, alone):
        return plan
    answer = wording.age(alone, unit) if math.isinf(alone) else f"replace every {wording.age(alone, unit)}"
    return replace(plan, notes=(*plan.notes, CHANGED_NOTE.format(answer)))
