"""Advice from few failures or none, for a part whose Weibull shape is known."""

import math
from typing import NamedTuple

import numpy as np

from pmxl.advice import wording
from pmxl.advice.cautions import CHEAP_FAILURE_WARNING, FAR_BEYOND_WARNING
from pmxl.advice.facts import THRESHOLDS
from pmxl.advice.plain_text import prose, warning_paragraphs
from pmxl.advice.study import JSON_KEYS, IfExact, if_exact
from pmxl.core.arrays import floats
from pmxl.core.fitting.estimate import Fit
from pmxl.core.fitting.weibayes import least_scale
from pmxl.core.lives import Lives
from pmxl.errors import InputError
from pmxl.records.wording import counted

SUGGESTION = (
    "If the part is replaced on a schedule, add --current-interval N for the next step from there. "
    "If you know its Weibull shape, from its maker or from similar parts, add --shape N (such as "
    "--shape 2) for a lower bound on its life and a cautious interval."
)
SHAPE_WARNING = (
    "All of this rests on the shape that was given, which these lives do not test. Try the lowest and the "
    "highest shape that you believe, and repeat the study after the next failure."
)


class CautiousStudy(NamedTuple):
    """The shortest-lived Weibull of the given shape that the lives allow, and the best interval on it."""

    lives: Lives
    confidence: float
    curve: Fit
    on_curve: IfExact
    warnings: list[str]

    def as_json(self) -> dict[str, object]:
        """The keys of any study, with null for what only a recommendation over many curves can say."""
        figures = {
            "shape": self.curve.shape,
            "scale": self.curve.scale,
            "location": self.curve.location,
            "failures": self.lives.failures,
            "suspensions": self.lives.suspensions,
            "optimal_tp": self.on_curve.interval,
            "cost_rate": self.on_curve.cost_rate,
            "run_to_failure_cost_rate": self.on_curve.run_to_failure_cost_rate,
            "recommended_tp": self.on_curve.interval,
            "warnings": self.warnings,
            "scale_confidence": self.confidence,
        }
        return dict.fromkeys(JSON_KEYS) | wording.json_figures(figures)


def cautious_study(
    lives: Lives, cost_pm: float, cost_cm: float, shape: float, location: float, confidence: float
) -> CautiousStudy:
    """A failure within an interval counts from the start of it, which errs on the short side."""
    if lives.first_failure <= location:
        raise InputError(f"The location is {location:g}, but it must be below the first failure.")
    if not (lives.times > np.maximum(lives.entry, location)).any():
        raise InputError(f"No part was seen working past age {location:g}, so nothing bounds its life.")
    # What a part lived before its entry is taken off, because it could not have been seen to fail then.
    ages = np.maximum(np.concatenate([lives.times, lives.entry]) - location, 0)
    counts = np.concatenate([lives.counts, -lives.counts])
    scale = least_scale(ages, counts, floats([shape]), floats([lives.failures]), confidence).item()
    if not 0 < scale < math.inf:
        raise InputError(f"With the shape {shape:g}, the bound on life is beyond what can be calculated.")
    curve = Fit(shape, scale, location)
    on_curve = if_exact(curve, cost_pm, cost_cm)
    applies = {
        SHAPE_WARNING: True,
        CHEAP_FAILURE_WARNING: cost_pm >= cost_cm,
        FAR_BEYOND_WARNING: THRESHOLDS["far_beyond"] * lives.times.max() < on_curve.interval < math.inf,
    }
    warnings = [warning for warning, holds in applies.items() if holds]
    return CautiousStudy(lives, confidence, curve, on_curve, warnings)


def cautious_report(study: CautiousStudy, unit: str, *, leads: bool = True) -> str:
    """`unit` names the unit of time. Where the report of a next step leads, this is only its background."""
    curve, lives = study.curve, study.lives
    mean_life, interval, rate, unmaintained_rate = study.on_curve
    tenth = curve.weibull.quantile(floats([0.1])).item()
    saving = wording.chance(1 - rate / unmaintained_rate)
    decision = (
        f"To be on the safe side, replace every {wording.age(interval, unit)}. If life is as short as "
        f"these data allow, that saves {saving} against running to failure."
        if math.isfinite(interval)
        else "Run to failure. With this shape and these costs, planned replacement does not pay."
    )
    if not leads:
        decision = (
            "The step above does not use the shape. With that shape, and life as short as these data allow, "
            f"the best interval for good is: {wording.age(interval, unit)}."
        )
    bound = (
        f"With {100 * study.confidence:g} % confidence, nine parts in ten last at least "
        f"{wording.age(tenth, unit)}, and the mean life is at least {wording.age(mean_life, unit)}."
    )
    basis = (
        f"Details: {counted(lives.failures, 'failure')} and {counted(lives.suspensions, 'suspension')}. With "
        f"the shape {curve.shape:g}, the scale is at least {wording.precise(curve.scale, 6)} {unit}"
    )
    warnings = warning_paragraphs(study.warnings)
    return "\n\n".join([prose(decision), prose(bound), *warnings, prose(f"{basis.strip()}.")])
