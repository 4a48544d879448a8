"""The choice between the two posteriors."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.core.fitting.modes import causes, lives_of_mode
from pmxl.core.lives import Lives
from pmxl.core.recommendation.any_life.bands import count_in_bands
from pmxl.core.recommendation.any_life.competing import Competing, competing
from pmxl.core.recommendation.any_life.posterior import AnyLife
from pmxl.core.recommendation.any_life.sampling import Draws, sample
from pmxl.core.recommendation.cache import DRAWS, POSTERIORS
from pmxl.core.recommendation.decision import Posterior
from pmxl.core.recommendation.pooling import pooled
from pmxl.core.recommendation.weibull.lattice import weibull_posterior
from pmxl.errors import InputError

Model: TypeAlias = Literal["any", "weibull"]
MODELS: tuple[Model, ...] = "any", "weibull"


def chosen_model(model: Model | None, location: float | None) -> Model:
    """A known location is a statement about a Weibull curve, so it implies that model."""
    if model == "any" and location is not None:
        raise InputError(f'location is {location:g}, but the model "any" has none. Leave one of the two out.')
    return model or ("any" if location is None else "weibull")


def posterior(lives: Lives, location: float | None = None, model: Model | None = None) -> Posterior:
    """The life curves that the data allow."""
    if chosen_model(model, location) == "any":
        return any_life(lives)
    check_bounded(lives, location or 0.0)
    return POSTERIORS.get((lives, "weibull", location), lambda: weibull_posterior(lives, location))


def any_life(lives: Lives) -> AnyLife:
    """Where the lives have modes, these are competing causes."""
    check_bounded(lives)
    return checked(POSTERIORS.get((lives, "any"), lambda: AnyLife(_draw_by_cause(lives))))


def checked(curves: AnyLife) -> AnyLife:
    """Refuse curves that have left the range of single precision."""
    if not np.isfinite(curves.mean_life.failure_rate).all():
        raise InputError("The ages and counts lie too far apart to calculate with. Check their units.")
    return curves


def pooled_posteriors(fleet: Sequence[Lives]) -> Iterator[AnyLife]:
    """Of components that learn from each other. They come one by one, as all the tables may not fit."""
    own = [draw(lives) for lives in fleet]
    for lives, draws, shared in zip(fleet, own, pooled(own), strict=True):
        yield tabulated(lives, draws).reweighted(shared.weights)


def tabulated(lives: Lives, draws: Draws) -> AnyLife:
    """`any_life` of the lives without their modes, for a caller that holds their `draw`."""
    return POSTERIORS.get((replace(lives, modes=None), "any"), lambda: AnyLife(draws))


def _draw_by_cause(lives: Lives) -> Draws | Competing:
    rows = causes(lives)
    return draw(lives) if len(rows) < 2 else competing([draw_cause(lives, cause) for cause in rows])


def draw_cause(lives: Lives, rows: BoolArray) -> Draws:
    """Weighted curves of the cause that ended the lives in these rows, as if it were the only one."""
    return _sampled(lives_of_mode(lives, rows))


def draw(lives: Lives) -> Draws:
    """Weighted curves of every kind."""
    check_bounded(lives)
    return _sampled(lives)


def _sampled(lives: Lives) -> Draws:
    return DRAWS.get(lives, lambda: sample(count_in_bands(lives)))


def check_bounded(lives: Lives, location: float = 0.0) -> None:
    """Refuse lives that leave the length of life unbounded."""
    if not lives.failures:
        raise InputError("The data hold no failures. A recommendation needs at least one.")
    first = lives.first_failure
    if location >= first:
        raise InputError(f"location is {location:g}, but it must be below the first failure, {first:g}.")
    if lives.counts[lives.failed_exactly].sum() > 1 and first >= lives.times.max():
        raise InputError(
            f"Every failure is at age {first:g} and no part lasted longer, so the data cannot show how lives "
            "vary. If they were found at an inspection, give the ages between which each failed."
        )
    if location >= lives.times[lives.times > lives.entry].max(initial=0.0):
        raise InputError(
            f"No part was seen working past age {location:g}, so the data cannot show how long parts last."
        )
