"""The one answer for a part: the next step if the plant has a schedule, and else the recommendation."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

from pmxl.advice import wording
from pmxl.advice.cautions import cautions
from pmxl.advice.facts import Facts
from pmxl.advice.study import (
    JSON_KEYS,
    Location,
    Study,
    facts_of,
    fit_location,
    given_location,
    study,
    study_of,
)
from pmxl.advice.today import NextStep, next_step
from pmxl.core.fitting.estimate import fit
from pmxl.core.lives import Lives
from pmxl.core.next_step import explore
from pmxl.core.recommendation.models import Model, any_life, chosen_model
from pmxl.core.today import Today
from pmxl.errors import InputError


class Year(NamedTuple):
    """What turns the cost rate of one part into money for a year."""

    use: float | None = None  # in the unit of the lives
    parts: int | None = None
    currency: str = ""

    @property
    def words(self) -> str:
        """What follows a sum, such as `EUR a year for each part`."""
        return f"{self.currency} a year{'' if self.parts else ' for each part'}".strip()


@dataclass(frozen=True, eq=False)
class Answer:
    """It has a step, a study or both."""

    lives: Lives
    facts: Facts
    step: NextStep | None
    study: Study | None
    warnings: tuple[str, ...]  # of the advice that leads

    def as_json(self) -> dict[str, object]:
        """The keys of a study, always. It holds the long-run figures, so it holds their warnings too."""
        counts = {"failures": self.lives.failures, "suspensions": self.lives.suspensions}
        figures = self.study.as_json() if self.study else dict.fromkeys(JSON_KEYS) | counts
        warnings = dict.fromkeys([*self.warnings, *(self.study.warnings if self.study else ())])
        return figures | {"warnings": list(warnings), "next_step": self.step.as_json() if self.step else None}


def answer(
    lives: Lives,
    cost_pm: float,
    cost_cm: float,
    today: Today,
    choices: Sequence[float] = (),
    year: Year | None = None,
    location: Location = None,
    model: Model | None = None,
) -> Answer:
    """Without a schedule there is a step only among `choices`, which a recommendation cannot keep to."""
    assumes_weibull = chosen_model(model, given_location(location)) == "weibull"
    # A step needs no study, but a location that the failures refute is still a mistake.
    if today.scheduled and not (assumes_weibull and lives.failures):
        found = _study_if_any(lives, cost_pm, cost_cm, location)
    else:
        found = study(lives, cost_pm, cost_cm, location, model)
    takes_a_step = today.scheduled or choices
    step = next_step(explore(lives), cost_pm, cost_cm, today.interval, choices) if takes_a_step else None
    return answer_of(lives, cost_pm, cost_cm, today, step, found, year, assumes_weibull=assumes_weibull)


def _study_if_any(lives: Lives, cost_pm: float, cost_cm: float, location: Location) -> Study | None:
    """With or without a fit."""
    fitted = None
    with suppress(InputError):
        fitted = fit(lives, fit_location(location))
    with suppress(InputError):
        return study_of(lives, cost_pm, cost_cm, location, fitted, any_life(lives), None)
    return None


def answer_of(
    lives: Lives,
    cost_pm: float,
    cost_cm: float,
    today: Today,
    step: NextStep | None,
    found: Study | None,
    year: Year | None = None,
    *,
    assumes_weibull: bool = False,
) -> Answer:
    """From a step and a study that are at hand. At least one of them is needed."""
    if found:
        facts = found.facts
    else:
        facts = facts_of(lives, cost_pm, cost_cm)._replace(assumes_weibull=assumes_weibull)

    # The cost rates of today's practice and of the advice.
    if step:
        facts, today_rate, rate = step.added_to(facts), step.today_rate, step.cost_rate
    else:
        assert found
        rate = found.recommendation.cost_rate
        today_rate = rate / (1 - found.recommendation.saving)
    if today.recorded_rates:
        today_rate = today.recorded_rates.cost(cost_pm, cost_cm)
        facts = facts._replace(against_today=True, plan_saving=1 - rate / today_rate)
    if year and year.use:
        service = year.use * (year.parts or 1)
        facts = _with_sums(facts, today_rate * service, rate * service)._replace(sums=year.words)

    if step or not found:
        warnings = tuple(cautions(facts, lives, None))
    elif today.recorded_rates:
        warnings = found.warnings_given(facts)
    else:
        warnings = found.warnings  # no fact that they rest on was added, and the JSON needs them too
    return Answer(lives, facts, step, found, warnings)


def _with_sums(facts: Facts, today: float, then: float) -> Facts:
    shown, saved = wording.part_of(today, today), wording.part_of(today - then, today)
    return facts._replace(yearly_today=shown, yearly_saving=saved, yearly_then=shown - saved)
