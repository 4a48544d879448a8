"""When the advice should not be trusted. The workbooks use the same thresholds and sentences."""

import math
from collections.abc import Iterator

import numpy as np

from pmxl.core.fit_quality.goodness import goodness_of_fit
from pmxl.core.fit_quality.heaps import HEAPS_WARNING, failures_heap
from pmxl.core.lives import Lives
from pmxl.core.recommendation.decision import Decision
from pmxl.core.recommendation.mean_life import MeanLife
from pmxl.errors import InputError

FEW_FAILURES = 5  # fewer than this
POOR_FIT_P_VALUE = 0.05
FAR_BEYOND = 1.5  # times the longest observed life, or the top of the recommended range
SMALL_SAVING = 0.01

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
FAR_BEYOND_WARNING = (
    "The recommended interval is far beyond the longest life in the data. "
    "No part has been seen at that age, so extend the interval in steps."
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


def cautions(
    lives: Lives, cost_pm: float, cost_cm: float, life: MeanLife, advised: Decision
) -> Iterator[str]:
    far = FAR_BEYOND * float(lives.times.max())
    if cost_cm <= cost_pm:
        yield CHEAP_FAILURE_WARNING
    elif math.isinf(advised.interval) and far * life.failure_rate[-1] < 1:
        yield UNSEEN_WEAR_WARNING
    if lives.failures < FEW_FAILURES:
        yield FEW_FAILURES_WARNING
    if failures_heap(lives):
        yield HEAPS_WARNING
    if math.isfinite(advised.interval):
        if advised.interval > far:
            yield FAR_BEYOND_WARNING
        if advised.saving < SMALL_SAVING:
            yield SMALL_SAVING_WARNING


def weibull_cautions(
    lives: Lives, location: float | None, optimal_tp: float, advised: Decision
) -> Iterator[str]:
    """For advice that assumes one Weibull curve. A poor fit is blamed on a given location if the curve fits
    without it. An unknown one lets the advice find a period free of failures that the fit does not have.
    """
    if _fits_poorly(lives, location):
        yield POOR_FIT_WARNING if location is None or _fits_poorly(lives, None) else POOR_LOCATION_WARNING
    first_failure = np.fmax(lives.times, lives.upper)[lives.failed].min()
    if location is None and advised.interval < first_failure and optimal_tp > FAR_BEYOND * advised.high:
        yield FAILURE_FREE_WARNING


def fit_p_value(lives: Lives, location: float | None) -> float | None:
    """None where the data allow no test: too few failures, intervals or late entry."""
    try:
        return goodness_of_fit(lives, location).p_value
    except InputError:
        return None


def _fits_poorly(lives: Lives, location: float | None) -> bool:
    p_value = fit_p_value(lives, location)
    return p_value is not None and p_value < POOR_FIT_P_VALUE
