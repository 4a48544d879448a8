"""When the advice should not be trusted. The study's workbook runs the same list."""

from typing import NamedTuple

from pmxl.advice.facts import THRESHOLDS, Condition, Facts
from pmxl.advice.sentences import (
    dearer_than_records,
    leaps_past_records,
    planned_for_wear,
    planned_without_wear,
    recommendation_leads,
    step_leads,
)
from pmxl.core.fit_quality.goodness import goodness_of_fit
from pmxl.core.fit_quality.heaps import HEAPS_WARNING, failures_heap
from pmxl.core.lives import Lives
from pmxl.errors import InputError

FEW_FAILURES = THRESHOLDS["few_failures"]
POOR_FIT_P_VALUE = THRESHOLDS["poor_fit_p_value"]
SMALL_SAVING = THRESHOLDS["small_saving"]

FEW_FAILURES_WARNING = (
    f"There are fewer than {FEW_FAILURES} failures, so the advice leans on what is usual for such parts. "
    "Treat it as a first estimate, and repeat the study after the next failure."
)
POOR_FIT_WARNING = (
    "A Weibull curve does not fit these lives well. The advice, its range and its chance assume one, and may "
    "be wrong. Give neither a location nor a model, so that the advice allows for any way of failing."
)
POOR_LOCATION_WARNING = (
    "With the location that was given, a Weibull curve does not fit these lives well. "
    "It does fit with the location left open, so check that location or leave it out."
)
UNSEEN_WEAR_WARNING = (
    "The mean life is far beyond the longest life in the data. "
    "Wear may yet set in at ages that no part has reached, so repeat the study as the parts age."
)
SUPPOSED_WEAR_WARNING = (
    "No wear has been seen, and no part has reached the interval. The interval, its saving and its chance "
    "rest on wear setting in later, as it does in most parts. Repeat the study as the parts near that age."
)
FAR_BEYOND_WARNING = (
    "The recommended interval is far beyond the longest life in the data. "
    "No part has been seen at that age, so extend the interval in steps."
)
LEAP_WARNING = (
    "The records end far short of this advice, so do not go there at once. Give the age at which parts "
    "usually come out as today's interval, and pmxl gives the first step."
)
DEARER_WARNING = (
    "The records have cost less than this advice is expected to. That may be luck. But if parts are changed "
    "on signs of wear, go on doing so, and if they are changed on a schedule, give today's interval."
)
FAILURE_FREE_WARNING = (
    "The interval is far shorter than the fit's best, because it counts on a first period in which no part "
    "fails. One earlier failure could change it, so check that none is missing from the records."
)
CHEAP_FAILURE_WARNING = (
    "A failure costs no more than a planned replacement, so replacing early can never pay. "
    "Check that the cost of a failure is its whole cost: the part, labour, downtime and damage."
)
SMALL_SAVING_WARNING = (
    f"The expected saving is under {100 * SMALL_SAVING:g} %, so running to failure is about as good."
)
UNIT_OF_INTERVAL_WARNING = (
    "Today's interval is far from the ages at which these lives ended. Check that it is in the same unit as "
    "the lives: six months among lives in hours is 4,380, not 6."
)
UNIT_OF_CHOICES_WARNING = (
    "No interval that can be scheduled is near the ages in these lives. Check that they are in the same unit."
)
CURVE_UNUSED_WARNING = (
    "The next step allows for any way of failing. The location or model that was given bears only on "
    "the long-run figures in the details."
)


class Caution(NamedTuple):
    all_well: str  # what is true while it does not apply
    applies: Condition
    warning: str


def _fits_poorly(f: Facts) -> bool:
    return recommendation_leads(f) & f.assumes_weibull & (f.p_value < f.poor_fit_p_value)


# The gravest first. A next step is sized for what the records leave open, so it needs few of them.
CAUTIONS = (
    Caution(
        "Today's interval is in the unit of the lives",
        lambda f: (
            (f.current < f.never)
            & ((f.slip * f.current < f.mean_age) | (f.current > f.slip * f.longest_life))
        ),
        UNIT_OF_INTERVAL_WARNING,
    ),
    Caution(
        "So are the intervals that can be scheduled",
        lambda f: (f.slip * f.longest_choice < f.mean_age) | (f.shortest_choice > f.slip * f.longest_life),
        UNIT_OF_CHOICES_WARNING,
    ),
    Caution(
        "A failure costs more than a planned replacement",
        lambda f: f.cost_pm >= f.cost_cm,
        CHEAP_FAILURE_WARNING,
    ),
    Caution(
        "A location or model that was given bears on the advice",
        lambda f: step_leads(f) & f.assumes_weibull,
        CURVE_UNUSED_WARNING,
    ),
    Caution("Planned work without a schedule is not told to leap", leaps_past_records, LEAP_WARNING),
    Caution("The advice is no dearer than what the records cost", dearer_than_records, DEARER_WARNING),
    Caution(
        "Running to failure is not advised from young parts alone",
        lambda f: (
            recommendation_leads(f)
            & (f.interval == f.never)
            & (f.cost_cm > f.cost_pm)
            & (f.mean_life > f.far_beyond * f.longest_life)
        ),
        UNSEEN_WEAR_WARNING,
    ),
    Caution(
        "The interval does not rest on wear that has not been seen",
        lambda f: recommendation_leads(f) & planned_without_wear(f) & (f.interval > f.longest_life),
        SUPPOSED_WEAR_WARNING,
    ),
    Caution(
        "There are enough failures",
        lambda f: recommendation_leads(f) & (f.failures < f.few_failures),
        FEW_FAILURES_WARNING,
    ),
    Caution("The failures do not heap on a few ages", lambda f: f.heaped, HEAPS_WARNING),
    Caution(
        "The interval is not far beyond the longest life",
        lambda f: (
            recommendation_leads(f) & planned_for_wear(f) & (f.interval > f.far_beyond * f.longest_life)
        ),
        FAR_BEYOND_WARNING,
    ),
    Caution(
        "The saving is worth having",
        lambda f: recommendation_leads(f) & (f.interval < f.never) & (f.saving < f.small_saving),
        SMALL_SAVING_WARNING,
    ),
    Caution(
        "A Weibull curve fits, if the advice assumes one",
        lambda f: _fits_poorly(f) & (f.open_p_value < f.poor_fit_p_value),
        POOR_FIT_WARNING,
    ),
    Caution(
        "A location that was given fits",
        lambda f: _fits_poorly(f) & (f.open_p_value >= f.poor_fit_p_value),
        POOR_LOCATION_WARNING,
    ),
    Caution(
        "The interval does not rest on a period free of failures that the fit lacks",
        lambda f: (
            recommendation_leads(f)
            & f.assumes_weibull
            & f.location_open
            & (f.interval < f.first_failure)
            & (f.optimum > f.far_beyond * f.high)
        ),
        FAILURE_FREE_WARNING,
    ),
)


def cautions(facts: Facts, lives: Lives, location: float | None) -> list[str]:
    """The warnings that apply. The facts that only they need are found here, because some are slow."""
    facts = facts._replace(heaped=failures_heap(lives))
    rests_on_weibull = recommendation_leads(facts) and facts.assumes_weibull
    if rests_on_weibull and (p_value := fit_p_value(lives, location)) is not None:
        retest = location is not None and p_value < POOR_FIT_P_VALUE
        open_p_value = fit_p_value(lives, None) if retest else p_value
        facts = facts._replace(p_value=p_value, open_p_value=1.0 if open_p_value is None else open_p_value)
    return [caution.warning for caution in CAUTIONS if caution.applies(facts)]


def fit_p_value(lives: Lives, location: float | None) -> float | None:
    """None where the data allow no test: too few failures, intervals or late entry."""
    try:
        return goodness_of_fit(lives, location).p_value
    except InputError:
        return None
