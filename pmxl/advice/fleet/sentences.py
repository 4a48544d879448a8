"""What the report and the workbook both say of a fleet's plan."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from pmxl.advice import wording
from pmxl.advice.facts import THRESHOLDS, say
from pmxl.advice.fleet.components import ComponentPlan
from pmxl.advice.fleet.outlook import HORIZON_SHARE, default_horizon
from pmxl.advice.fleet.plan import FleetPlan
from pmxl.advice.sentences import EARLY_FAILURES
from pmxl.advice.study import Study
from pmxl.core.next_step import Action
from pmxl.core.today import Today
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.functions.fleet_plan import NO_SCHEDULE
from pmxl.records.wording import counted, listed

START = "start a schedule"
PATTERN_KEY = "A pattern with a question mark is only the likeliest."
REVIEW_KEY = (
    "Look again when that many parts have reached the interval, or have failed if there is none. After an "
    "extension, go back if that many of them fail at ages past today's interval."
)
WAITING_KEY = (
    "The risk is the chance of a failure in that time if the part stays in, and the cost of waiting is "
    "what leaving it that long is expected to cost."
)
_NAMES_LISTED = 8
_WHOLE_FROM = 9.95  # a figure that would round to 10.0 or more needs no decimal


def today(plan: ComponentPlan) -> float | str:
    """What the plant does today: an interval, or words."""
    if plan.today.recorded_rates:
        return NO_SCHEDULE
    return plan.today.interval if plan.today.scheduled else RUN_TO_FAILURE


def action(plan: ComponentPlan) -> str:
    """For a component that has advice. Without a schedule there is none to shorten."""
    if plan.today.scheduled and plan.step:
        return plan.step.step.action
    if plan.interval != math.inf:
        return START
    return Action.RUN_TO_FAILURE if plan.today.recorded_rates else Action.KEEP


def what_today_is(plans: Sequence[ComponentPlan]) -> list[str]:
    """What was taken from the log, since the user did not say it."""

    def names(holds: Callable[[Today], object]) -> str:
        return listed([plan.name for plan in plans if holds(plan.today)], _NAMES_LISTED)

    cases = (
        (
            names(lambda today: today.found),
            "Today's interval of {} is the age at which the planned replacements in the log gather. If that "
            "is wrong, give it in the costs file or with --current-interval.",
        ),
        (
            names(lambda today: today.found and today.found.earlier_interval),
            "The schedule of {} has changed, and the latest counts.",
        ),
        (
            names(lambda today: today.recorded_rates),
            "The planned replacements of {} show no schedule, so today's cost is what the log really cost.",
        ),
    )
    return [words.format(named) for named, words in cases if named]


def how_it_fails(study: Study) -> str:
    return f"{study.pattern}?" if study.pattern_chance < THRESHOLDS["unsure"] else str(study.pattern)


def notes_on(plan: ComponentPlan, unit: str) -> list[str]:
    """Its warnings, and what to do about early failures if it has them."""
    if not plan.answer:
        return plan.warnings
    early = say(EARLY_FAILURES, plan.answer.facts, unit)
    return list(dict.fromkeys(filter(None, [*plan.warnings, early])))


def _time(plan: FleetPlan, time: float) -> str:
    return f"{time:,.6g} {plan.history.log.unit or 'units of the meter'}"


def horizon(plan: FleetPlan) -> str:
    """Such as `the 90 days from 2024-12-17`."""
    history, length = plan.history, _time(plan, plan.outlook.horizon)
    if history.log.metered or history.as_of_date is None:
        return f"the {length} from each asset's last reading"
    return f"the {length} from {np.datetime64(int(history.as_of_date), 's').astype('M8[D]')}"


def work_due(plan: FleetPlan) -> str:
    due_in = plan.due.due_in
    overdue, soon = int((due_in < 0).sum()), int(((due_in >= 0) & (due_in <= plan.outlook.horizon)).sum())
    return (
        f"Parts in service: {len(due_in):,}. Overdue: {overdue:,}. Falling due in {horizon(plan)}: {soon:,}."
    )


def meter_assumptions(plan: FleetPlan) -> str:
    history = plan.history
    if not history.log.metered:
        return ""
    share = f"That horizon is {wording.chance(HORIZON_SHARE)} of the middle interval (see --horizon)."
    pace = "The dates assume that each asset goes on at the pace that it has in the log."
    is_default = plan.outlook.horizon == default_horizon(history, plan.components)
    has_dates = history.as_of_date is not None
    return f"{share if is_default else ''} {pace if has_dates else ''}".strip()


def parts_needed(plan: FleetPlan) -> str:
    counted_for = [spares for spares in plan.spares if spares.parts_needed is not None]
    if not counted_for:
        return ""
    parts = sum(spares.parts_needed or 0 for spares in counted_for)
    failures = sum(spares.failures_expected or 0 for spares in counted_for)
    return (
        f"Parts that the plan is expected to use in that time: {count(parts)}, "
        f"of which {count(failures)} after a failure."
    )


def stock_key(plan: FleetPlan) -> str:
    sure = f"The stock to hold now is enough with a chance of {100 * plan.outlook.service_level:g} %"
    if all(spares.lead_time is None for spares in plan.spares):
        return f"{sure} for all that time. If parts come sooner, give --lead-time."
    lacking = any(spares.lead_time is None and spares.stock is not None for spares in plan.spares)
    or_horizon = ", or for the horizon where none is given" if lacking else ""
    later = " The stock to hold later covers a usual lead time, once the backlog is cleared."
    if plan.outlook.stops:
        later = " Order the parts for each stop one lead time ahead."
    return f"{sure} for the coming lead time{or_horizon}.{later}"


def stops(plan: FleetPlan) -> str:
    """What the calendar costs against the free optimum."""
    if (extra := plan.cost_of_stops) is None:
        return ""
    due, placed = plan.due, np.isfinite(plan.due.stop_in)
    upkeeps = {each.name: plan.outlook.upkeep(each) for each in plan.components}
    cycle_costs = {name: upkeep.cycle_cost for name, upkeep in upkeeps.items() if upkeep}
    words = []
    if placed.any():
        share = extra / sum(cycle_costs[name] for name in due.component[placed])
        words.append(
            f"Changing {counted(int(placed.sum()), 'part')} at stops is expected to cost {money(extra)} more "
            f"than changing each on its own day. That is {_share(share)} of what they cost in one interval, "
            "and the savings leave it out."
        )
    if later := int((np.isfinite(due.due_in) & ~placed).sum()):
        words.append(f"Left for after the last stop: {counted(later, 'part')}.")
    return " ".join(words) or "No part needs a stop."


def _share(share: float) -> str:
    return wording.chance(share) if share < 0.99 else f"{100 * share:,.0f} %"


def money(amount: float) -> str:
    return wording.planned(amount) if amount > 1e-9 else "0"


def count(expected: float) -> str:
    """An expected number of parts or failures."""
    return f"{expected:,.0f}" if expected >= _WHOLE_FROM else f"{expected:.1f}"


def time(value: float) -> str:
    """An age or a wait: whole where that is fine enough."""
    if math.isnan(value):
        return ""
    if abs(value) >= _WHOLE_FROM:
        return f"{value:,.0f}"
    return f"{value:.2g}" if abs(value) >= 0.01 else "0"
