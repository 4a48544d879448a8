"""What to do, and how the part fails, when the data leave its life curve uncertain."""

import math
from typing import Annotated, NamedTuple, cast

import numpy as np

from pmxl.core.arrays import FloatArray, limit_searches
from pmxl.core.costs import Costs
from pmxl.core.fit_quality.heaps import HEAPS_WARNING, failures_heap
from pmxl.core.lives import Lives
from pmxl.core.recommendation.decision import Decision, Posterior, decide_each
from pmxl.core.recommendation.life_curve import LifeCurve, life_curve
from pmxl.core.recommendation.models import MODELS, Model, any_life, chosen_model, posterior
from pmxl.core.recommendation.pattern import early_failures, likeliest_pattern
from pmxl.core.uncertainty import CONFIDENCE
from pmxl.functions.arguments import (
    EXAMPLE_LIVES,
    Causes,
    Confidence,
    CostCm,
    CostPm,
    Counts,
    Entry,
    FitLocation,
    Result,
    Status,
    Times,
    Upper,
    floats,
)
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.functions.kinds import choice
from pmxl.functions.life_data import read_lives_by_mode
from pmxl.functions.notes import explain, note

_EARLY_LIVES = "{8, 15, 22, 40, 690, 780, 850, 905, 940, 990, 1060, 1130, 1210}"
MODES_UNUSED = "The interval assumes one Weibull curve for the whole part, so it makes no use of the modes."

LifeModel = Annotated[
    str | None,
    choice(
        '"any" life curve, or "weibull" alone. If blank it is "any", unless location is a number.', *MODELS
    ),
]


class LikeliestPattern(NamedTuple):
    pattern: str
    chance: float


class EarlyLoss(NamedTuple):
    share: Result
    age: Result
    saving: Result


class Recommendation(NamedTuple):
    interval: Result
    low: Result
    high: Result
    cost_rate: Result
    chance_pays: Result


@worksheet_function(
    Category.LITTLE_DATA, f"=PM_RECOMMEND(500, 5000, {EXAMPLE_LIVES})", infinite=RUN_TO_FAILURE
)
def pm_recommend(
    cost_pm: CostPm,
    cost_cm: CostCm,
    times: Times,
    status: Status = None,
    counts: Counts = None,
    location: FitLocation = None,
    confidence: Confidence = CONFIDENCE,
    upper: Upper = None,
    entry: Entry = None,
    model: LifeModel = None,
    modes: Causes = None,
) -> Recommendation:
    """The interval that is cheapest on average over every life curve that the data allow, with bounds on
    the true best interval, its expected cost rate and the chance that it beats running to failure.

    Where the answer is to run to failure, `interval` and `high` both say so, and `chance_pays` is 0.
    """
    lives = read_lives_by_mode(times, status, counts, upper, entry, modes)[0]
    # The decision depends on the costs through their ratio alone.
    ratios, which = np.unique(floats(cost_pm) / floats(cost_cm), return_inverse=True)
    limit_searches(ratios.size, "cost ratios")
    allowed = allowed_curves(lives, location, model)
    decisions = decide_each(allowed, ratios, confidence)
    _remark_on(lives)
    _explain(Decision(*decisions[which[0]]), ratios[which[0]])
    interval, low, high, rate, chance_pays, _ = decisions[which].T
    return Recommendation(interval, low, high, rate * floats(cost_cm), chance_pays)


@worksheet_function(
    Category.LITTLE_DATA,
    f"=PM_LIFE_CURVE({EXAMPLE_LIVES})",
    infinite=RUN_TO_FAILURE,
    results=LifeCurve._fields,
)
def pm_life_curve(
    times: Times,
    status: Status = None,
    counts: Counts = None,
    location: FitLocation = None,
    confidence: Confidence = CONFIDENCE,
    upper: Upper = None,
    entry: Entry = None,
    model: LifeModel = None,
    modes: Causes = None,
) -> FloatArray:
    """The life curve behind PM_RECOMMEND, as 120 rows. Each has an age, the share still working with its
    bounds, and the planned replacements and failures per unit of time if you replace at that age. The last
    row is for running to failure.

    The expected cost rate is cost_pm·planned_rate + cost_cm·failure_rate, so its lowest row is the
    recommendation at any costs.
    """
    lives = read_lives_by_mode(times, status, counts, upper, entry, modes)[0]
    allowed = allowed_curves(lives, location, model)
    _remark_on(lives)
    return np.column_stack(life_curve(allowed, confidence))


@worksheet_function(Category.LITTLE_DATA, f"=PM_PATTERN({_EARLY_LIVES})")
def pm_pattern(
    times: Times,
    status: Status = None,
    counts: Counts = None,
    upper: Upper = None,
    entry: Entry = None,
    modes: Causes = None,
) -> LikeliestPattern:
    """The likeliest way in which the part fails, and its chance: "wear-out", "random", "early failures",
    "random, then wear-out" or "early failures, then wear-out".
    """
    lives = read_lives_by_mode(times, status, counts, upper, entry, modes)[0]
    pattern, chance = likeliest_pattern(any_life(lives))
    _remark_on(lives)
    return LikeliestPattern(pattern.value, chance)


@worksheet_function(Category.LITTLE_DATA, f"=PM_EARLY_FAILURES(500, 5000, {_EARLY_LIVES})")
def pm_early_failures(
    cost_pm: CostPm,
    cost_cm: CostCm,
    times: Times,
    status: Status = None,
    counts: Counts = None,
    upper: Upper = None,
    entry: Entry = None,
    modes: Causes = None,
) -> EarlyLoss:
    """The share of parts that fail early, the age by which nine in ten of those have failed, and the fraction
    of the cost that curing them would save. All are 0 unless PM_PATTERN finds early failures.
    """
    lives = read_lives_by_mode(times, status, counts, upper, entry, modes)[0]
    allowed, costs = any_life(lives), Costs.of(cost_pm, cost_cm)
    limit_searches(costs.pm.size, "costs")
    early = early_failures(allowed, likeliest_pattern(allowed)[0])
    if early is None:
        explain("The likeliest pattern has no early failures.")
        return EarlyLoss(*np.zeros((3, costs.pm.size)))
    return EarlyLoss(
        np.full_like(costs.pm, early.share), np.full_like(costs.pm, early.age), early.saving(costs)
    )


def allowed_curves(lives: Lives, location: object, model: str | None) -> Posterior:
    """From the arguments of those names."""
    known, chosen = cast(float | None, location), cast(Model | None, model)
    if lives.modes is not None and chosen_model(chosen, known) == "weibull":
        note(MODES_UNUSED)
    return posterior(lives, known, chosen)


def _remark_on(lives: Lives) -> None:
    if lives.failures == 1:
        note("One failure cannot show how a part wears, so the answer leans on what is usual for such parts.")
    if failures_heap(lives):
        explain(HEAPS_WARNING)


def _explain(decision: Decision, ratio: float) -> None:
    if ratio >= 1:
        explain("Run to failure: a failure costs no more than a planned replacement.")
    elif math.isinf(decision.interval):
        explain("Run to failure: on these data, no interval is expected to save money.")
    elif math.isinf(decision.high):
        explain("The range has no upper end, because the data allow that running to failure is best.")
