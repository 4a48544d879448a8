"""The answer for each component in a fleet's history. One that has none does not stop the others."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from pmxl.advice import wording
from pmxl.advice.answer import Answer, answer_of
from pmxl.advice.study import JSON_KEYS, Location, Study, fit_location, given_location, reason_for, study_of
from pmxl.advice.today import NextStep, next_step, remark_on
from pmxl.advice.trend import trend_warning
from pmxl.advice.unsure_orders import unsure_note
from pmxl.core.arrays import FloatArray, floats
from pmxl.core.costs import Rates
from pmxl.core.fit_quality.heaps import HEAPS_WARNING
from pmxl.core.fitting.estimate import Fit, fit
from pmxl.core.lives import Lives
from pmxl.core.next_step import Exploration, explore
from pmxl.core.recommendation.any_life.posterior import AnyLife
from pmxl.core.recommendation.any_life.sampling import Draws
from pmxl.core.recommendation.cache import POSTERIORS
from pmxl.core.recommendation.decision import Posterior, decide
from pmxl.core.recommendation.mean_life import MeanLife
from pmxl.core.recommendation.models import Model, checked, chosen_model, draw, posterior, tabulated
from pmxl.core.recommendation.pooling import pooled
from pmxl.core.rounding import for_a_planner
from pmxl.core.today import Today, find_today
from pmxl.errors import InputError
from pmxl.records.logs.costs import PartCosts
from pmxl.records.logs.history import Ending, History

_NOTED_CHANGE = 1.25  # times longer or shorter: a change of interval that the report mentions
NO_LIVES_NOTE = "Too little data: no part of a known age has been in service yet."
NO_FAILURES_NOTE = (
    "Too little data: no failure at a known age, and no schedule. If it has one, give today's interval in "
    "the costs file or with --current-interval."
)
NO_COSTS_NOTE = "The costs file has no costs for this component, so it has no interval."
NO_FIT_NOTE = "No single Weibull curve fits these lives best, so there is no shape or scale."
CHANGED_NOTE = (
    "The way in which the other components fail changed this answer. On its own lives (--alone) it "
    "would be: {}."
)
# A log has one moment for each job, so the study's remedy, an interval for each failure, is not open to it.
HEAPS_NOTE = (
    "Many failures share a few ages, as if they were rounded or found at inspections. A part that was found "
    "failed did so earlier, so the advice may be too late. Date each job by when the part failed, or give "
    "pmxl study the two ages between which each did."
)

# Wraps a long loop, given what it does, so that a command can show progress.
Tracker: TypeAlias = Callable[[range, str], Iterable[int]]
Curves: TypeAlias = Exploration | Posterior  # behind a next step, or behind a recommendation


def untracked(steps: range, _: str) -> range:
    """Stands in for a progress bar where none is shown."""
    return steps


class Options(NamedTuple):
    """What the user asks of all the components."""

    current_interval: float | None = None  # for those without one beside their costs
    choices: Sequence[float] = ()
    location: Location = None
    model: Model | None = None
    alone: bool = False


@dataclass(frozen=True, eq=False)
class ComponentPlan:
    name: str
    installed: int
    lives: Lives
    costs: PartCosts | None
    today: Today
    notes: tuple[str, ...]  # besides the warnings of the answer
    fit: Fit | None = None
    life: MeanLife | None = None  # behind the advice. Like the fit, it needs no costs
    answer: Answer | None = None

    @property
    def step(self) -> NextStep | None:
        return self.answer.step if self.answer else None

    @property
    def study(self) -> Study | None:
        return self.answer.study if self.answer else None

    @property
    def interval(self) -> float | None:
        """As the plan shows it. Dates, stock and money all rest on this one."""
        if self.step:
            return self.step.interval
        return for_a_planner(self.study.recommendation.interval) if self.study else None

    def rates(self) -> tuple[Rates, Rates]:
        """Under the plan, and today."""
        assert self.life and self.interval
        today = self.today.recorded_rates or self.life.rates(self.today.interval)
        return self.life.rates(self.interval), today

    @property
    def cost_rates(self) -> tuple[float, float]:
        """Of one part: under the plan, and today."""
        assert self.costs
        then, today = (rates.cost(self.costs.pm, self.costs.cm) for rates in self.rates())
        return then, today

    @property
    def saving(self) -> float:
        """The fraction of today's cost."""
        then, today = self.cost_rates
        return 1 - then / today

    @property
    def warnings(self) -> list[str]:
        """Of the advice that leads."""
        if self.answer:
            return self._beside_notes(self.answer.warnings)
        return self._beside_notes(self.fit.notes if self.fit else ())

    def _beside_notes(self, warnings: Iterable[str]) -> list[str]:
        return [*self.notes, *(HEAPS_NOTE if warning == HEAPS_WARNING else warning for warning in warnings)]

    def as_json(self, unit: str) -> dict[str, object]:
        """The keys of a study, always. A null `optimal_tp` means run to failure only beside a `cost_rate`."""
        figures: dict[str, object] = dict.fromkeys([*JSON_KEYS, "next_step"])
        figures.update(failures=self.lives.failures, suspensions=self.lives.suspensions)
        if self.fit:
            figures.update(shape=self.fit.shape, scale=self.fit.scale, location=self.fit.location)
        if self.answer:
            figures.update(self.answer.as_json())
        long_run = self._beside_notes(self.study.warnings if self.study else ())
        warnings = dict.fromkeys(filter(None, [*self.warnings, *long_run, remark_on(self.today, unit)]))
        plan_tp = None if self.interval == math.inf else self.interval
        return {"name": self.name, **figures, "warnings": list(warnings), "plan_tp": plan_tp}


def plan_components(
    history: History, costs: Mapping[str, PartCosts], options: Options, track: Tracker = untracked
) -> Iterator[tuple[ComponentPlan, Curves | None]]:
    """Each plan, with the curves behind its advice. Those are too large to keep for a whole fleet.

    The recommendations learn from each other, unless they are to stay `alone` or the model is "weibull".
    A next step rests on the component's own lives.
    """
    options = options._replace(model=chosen_model(options.model, given_location(options.location)))
    components = range(len(history.log.components))
    plans, own_draws = [], {}
    for n in track(components, "Fitting"):
        plan, draws = _fitted(_unstudied(history, n, costs, options.current_interval), options)
        plans.append(plan)
        if draws:
            own_draws[n] = draws
    apart = options.alone or options.model == "weibull"
    pooled_draws = {} if apart else dict(zip(own_draws, pooled(list(own_draws.values())), strict=True))
    for n in track(components, "Choosing intervals"):
        # Popped, so that the plans grow into the memory that the draws held.
        own_curves = tabulated(plans[n].lives, own_draws.pop(n)) if n in own_draws else None
        curves = own_curves
        if own_curves and pooled_draws:
            curves = own_curves.reweighted(pooled_draws.pop(n).weights)
        try:
            plan, leading = _answered(plans[n], checked(curves) if curves else None, options)
        except InputError as error:
            yield _refused(plans[n], error), None
            continue
        if own_curves and curves is not own_curves:
            plan = _with_change_noted(plan, own_curves, history.log.unit)
        yield plan, leading
        POSTERIORS.clear()  # no other component has these lives, so its tables would only fill the memory


def _unstudied(
    history: History, component: int, costs: Mapping[str, PartCosts], current_interval: float | None
) -> ComponentPlan:
    which, name = history.of_component(component), history.log.components[component]
    lives, ending, own = history.lives(which), history.ending[which], costs.get(name)
    watched = replace(lives, entry=history.unwatched[which])
    trend = trend_warning(watched, history.start[which], history.asset[which])
    notes = filter(None, [None if own else NO_COSTS_NOTE, trend, unsure_note(history, component, own)])
    planned = ending == Ending.PLANNED_REPLACEMENT
    running = ~lives.failed & ~planned  # to the last, if its asset has left service
    given = (own.interval_now if own else None) or current_interval
    today = find_today(lives, planned, running, given, _recency(history, which))
    return ComponentPlan(name, int(history.installed[component]), lives, own, today, tuple(notes))


def _recency(history: History, which: slice) -> FloatArray:
    """When each life ended. Two meters share no zero, so each counts back from its last reading."""
    ended, assets = history.end[which], history.asset[which]
    if not history.log.metered:
        return ended
    last = np.zeros(len(history.log.assets))
    np.maximum.at(last, assets, ended)
    return floats(ended - last[assets])


def _takes_a_step(plan: ComponentPlan, options: Options) -> bool:
    """As in a study: from a schedule, or to one of the intervals that the plant can schedule."""
    return plan.today.scheduled or bool(options.choices and plan.lives.failures)


def _fitted(plan: ComponentPlan, options: Options) -> tuple[ComponentPlan, Draws | None]:
    """A step needs neither failures nor a fit."""
    takes_a_step = _takes_a_step(plan, options)
    if not plan.lives.times.size:
        return replace(plan, notes=(NO_LIVES_NOTE, *plan.notes)), None
    if not plan.lives.failures:
        return plan if takes_a_step else replace(plan, notes=(NO_FAILURES_NOTE, *plan.notes)), None
    try:
        draws = draw(plan.lives)
    except InputError as error:
        return plan if takes_a_step else _refused(plan, error), None
    try:
        return replace(plan, fit=fit(plan.lives, fit_location(options.location))), draws
    except InputError:
        return plan if takes_a_step else replace(plan, notes=(*plan.notes, NO_FIT_NOTE)), draws


def _refused(plan: ComponentPlan, error: InputError) -> ComponentPlan:
    others = (note for note in plan.notes if note != NO_FIT_NOTE)
    return replace(plan, notes=(f"No interval can be given. {reason_for(error)}", *others))


def _answered(
    plan: ComponentPlan, curves: AnyLife | None, options: Options
) -> tuple[ComponentPlan, Curves | None]:
    lives, location = plan.lives, options.location
    exploration = explore(lives) if lives.times.size and _takes_a_step(plan, options) else None
    weibulls = None
    if curves and options.model == "weibull":
        weibulls = posterior(lives, given_location(location), options.model)
    if not (leading := exploration or weibulls or curves):
        return plan, None
    plan = replace(plan, life=leading.mean_life)
    if not plan.costs:
        return plan, leading
    pm, cm = plan.costs.pm, plan.costs.cm
    found = study_of(lives, pm, cm, location, plan.fit, curves, weibulls) if curves else None
    step = next_step(exploration, pm, cm, plan.today.interval, options.choices) if exploration else None
    return replace(plan, answer=answer_of(lives, pm, cm, plan.today, step, found)), leading


def _with_change_noted(plan: ComponentPlan, own: AnyLife, unit: str) -> ComponentPlan:
    if plan.step or not plan.study:
        return plan
    together = plan.study.recommendation.interval
    alone = decide(own, plan.study.cost_pm, plan.study.cost_cm).interval
    if max(together, alone) <= _NOTED_CHANGE * min(together, alone):
        return plan
    answer = wording.age(alone, unit) if math.isinf(alone) else f"replace every {wording.age(alone, unit)}"
    return replace(plan, notes=(*plan.notes, CHANGED_NOTE.format(answer)))
