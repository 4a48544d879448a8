"""From lives to a Weibull: the choice of estimator, and what the data forced it to assume."""

import math
from typing import NamedTuple

from pmxl.core.arrays import floats
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.fitting.likelihood import LARGEST_LOG, Likelihood, Sample
from pmxl.core.fitting.location import FirstFailures, first_failures
from pmxl.core.fitting.maximum_likelihood import likeliest_location, maximise
from pmxl.core.fitting.rank_regression import ProbabilityPlot
from pmxl.core.lives import Lives
from pmxl.errors import InputError

TOO_FEW_TIMES = "With fewer than three distinct failure times the location cannot be estimated, so it is 0."
NO_LOCAL_MAXIMUM = (
    "The likelihood has no local maximum in the location, which is common with few failures or a shape "
    "below 1, so the location maximises a likelihood corrected at the first failure."
)


class Fit(NamedTuple):
    """A fitted Weibull, with a sentence for each thing that the data forced it to assume."""

    shape: float
    scale: float
    location: float
    notes: tuple[str, ...] = ()

    @property
    def weibull(self) -> Weibull:
        """As a `Life` of one element."""
        return Weibull(floats([self.shape]), floats([self.scale]), floats([self.location]))


def fit(lives: Lives, location: float | None, method: str = "mle", shape: float | None = None) -> Fit:
    """The Weibull that fits best by `method`: "mle", "rrx" or "rry". What is None is estimated."""
    sample = checked_sample(lives, location)
    start = earliest_failures(sample) if location is None else None
    notes = (TOO_FEW_TIMES,) if location is None and start is None else ()
    location = location or 0.0
    if method == "mle":
        rough_shape = None
        if start:
            depth, rough_shape, corrected = likeliest_location(lives, sample, start, shape)
            location = start.location(depth)
            notes = (NO_LOCAL_MAXIMUM,) if corrected else ()
        likelihood = Likelihood(sample, location)
        peak = maximise(likelihood, shape, rough_shape)
        shape, log_scale = peak.shape, likelihood.log_scale(peak)
    else:
        plot = ProbabilityPlot(lives)
        if start:
            location = plot.straightest_location(start, shape)
        shape, log_scale = plot.line(location, x_on_y=method == "rrx", shape=shape)
    if not abs(log_scale) < LARGEST_LOG:
        raise InputError(
            f"These data have no finite estimate: at shape {shape:.3g} the scale is beyond the range of "
            "numbers that a cell can hold."
        )
    return Fit(shape, math.exp(log_scale), location, notes)


def checked_sample(lives: Lives, location: float | None) -> Sample:
    """The lives ready for fitting, if they have a failure and none comes before a fixed `location`."""
    if not lives.failed.any():
        raise InputError("There are no failures to fit: every part is a suspension.")
    sample = Sample(lives)
    if location is not None and location >= sample.first_failure:
        raise InputError(
            f"location is {location:.12g}, but it must be below the first failure, at "
            f"{sample.first_failure:.12g}: nothing fails before the location."
        )
    return sample


def earliest_failures(sample: Sample) -> FirstFailures | None:
    """What the search for a location starts from, or None if the failures are too few for one."""
    return first_failures(sample.failed_by, sample.failed_counts)
