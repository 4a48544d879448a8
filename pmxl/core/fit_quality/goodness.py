"""Whether a Weibull fits: a smooth test of the failure rate.

If the model is right, the fitted hazard that all parts together accumulate from one failure to the next
is exponential with mean 1, however the parts were suspended. The test asks whether that mean drifts
with the order of the failures, in a way that no other choice of the parameters could explain.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, exprel

from pmxl.core.arrays import FloatArray, sums_to_end
from pmxl.core.fitting.estimate import Fit, checked_sample, fit
from pmxl.core.lives import Lives
from pmxl.core.uncertainty import Significance
from pmxl.errors import InputError

FEWEST_TIMES = 5

_MOST_COSINES = 3  # by which the failure rate may depart from the Weibull's
_ROUNDING_REACH = 5  # within this many steps of the location, it matters which way lives were rounded
_MOST_STEPS = 200
_LONGEST_STEP = 5  # in the logarithm of a fitted mean
_SAME = 1e-9  # times this close, relatively, are a tie
_TINY, _MOST_LOG = 1e-100, 200.0  # a wild outlier must not underflow or overflow


class Spacings(NamedTuple):
    """The stretches of age that end at each distinct failure time, and the one after the last."""

    observed: FloatArray  # failures
    expected: FloatArray  # the fitted hazard of all parts together
    fitted_hazard: FloatArray  # the cumulative hazard half way along
    # The same from ranks alone. A regressor that does not depend on the spacings keeps the test's level.
    ranked_hazard: FloatArray


def goodness_of_fit(lives: Lives, location: float | None) -> Significance:
    """A likelihood-ratio chi-square of the Weibull against a failure rate that is free to bend."""
    if lives.in_interval.any() or lives.entry.any():
        raise InputError("The test of fit needs exact failure times of parts that were observed from new.")
    checked_sample(lives, location)
    times, counts = _distinct_failures(lives)
    if len(times) < FEWEST_TIMES:
        raise InputError(
            f"A test of fit needs at least {FEWEST_TIMES} distinct failure times, and there are {len(times)}."
        )
    steps = _rounding_steps(times, counts)
    weibull = fit(lives, location)
    if location is None and weibull.location > (earliest := max(times[0] - steps[0] / 2, 0.0)):
        weibull = fit(lives, float(earliest))
    spacings = _spacings(lives, times, counts, steps, weibull)

    # The log failure rate answers a change of scale as 1, of shape as ln H, and of location as H^(−1/shape).
    if location is None or times[0] - location < _ROUNDING_REACH * steps[0]:
        # The wait for the first failure says little but where the lives start.
        spacings = Spacings(*(column[1:] for column in spacings))
        ranked = np.log(spacings.ranked_hazard / spacings.ranked_hazard[0])
        allowed = [np.ones(len(ranked)), np.log(spacings.fitted_hazard), np.expm1(-ranked / weibull.shape)]
    else:
        allowed = [np.ones(len(spacings.observed)), np.log(spacings.ranked_hazard)]
    order = (np.cumsum(spacings.observed) - spacings.observed / 2) / spacings.observed.sum()
    terms = min(_MOST_COSINES, int(np.count_nonzero(spacings.observed)) - len(allowed))
    return _likelihood_ratio(spacings, allowed, [np.cos(k * np.pi * order) for k in range(1, terms + 1)])


def _distinct_failures(lives: Lives) -> tuple[FloatArray, FloatArray]:
    order = np.argsort(lives.times[lives.failed])
    times, counts = lives.times[lives.failed][order], lives.counts[lives.failed][order]
    firsts = np.flatnonzero(np.diff(times, prepend=0.0) > _SAME * times)
    return times[firsts], np.add.reduceat(counts, firsts)


def _rounding_steps(times: FloatArray, counts: FloatArray) -> FloatArray:
    """Ties mean that lives were rounded, and the gaps between distinct times show to what step."""
    if counts.max() == 1:
        return np.zeros_like(times)
    gaps = np.diff(times)
    nearest = np.minimum(np.append(np.inf, gaps), np.append(gaps, np.inf))
    steps: FloatArray = np.where(counts > 1, nearest, gaps.min())
    return steps


def _spacings(
    lives: Lives, times: FloatArray, counts: FloatArray, steps: FloatArray, weibull: Fit
) -> Spacings:
    def hazard(t: FloatArray) -> FloatArray:
        with np.errstate(divide="ignore"):
            x = np.log(np.maximum(t - weibull.location, 0.0)) - np.log(weibull.scale)
        return np.asarray(np.exp(np.minimum(weibull.shape * x, _MOST_LOG)))

    # A rounded life ended within half a step, on average this far along in hazard.
    starts, ends = hazard(times - steps / 2), hazard(times + steps / 2)
    widths = ends - starts
    failed_at = starts + np.where(widths < 1e-6, widths / 2, 1 - 1 / exprel(widths))
    reached = np.concatenate([failed_at, hazard(lives.times[~lives.failed])])
    order = np.argsort(reached)
    reached, parts = reached[order], np.concatenate([counts, lives.counts[~lives.failed]])[order]
    working = sums_to_end(parts)

    # The Nelson–Aalen estimate of the cumulative hazard, which needs only the order of events.
    at_risk = working[np.searchsorted(reached, failed_at)]
    rises = np.log1p(counts / (at_risk - counts + 0.5))
    if reached[-1] > ends[-1] * (1 + _SAME):
        ends, counts, rises = np.append(ends, reached[-1]), np.append(counts, 0.0), np.append(rises, 0.0)

    # Total time on test, counted in hazard, is linear between the points where a part leaves.
    total = np.cumsum(working * np.diff(reached, prepend=0.0))
    expected = np.diff(np.interp(ends, np.append(0.0, reached), np.append(0.0, total)), prepend=0.0)
    middle = (np.append(0.0, ends[:-1]) + ends) / 2
    return Spacings(
        counts, np.maximum(expected, _TINY), np.maximum(middle, _TINY), np.cumsum(rises) - rises / 2
    )


def _likelihood_ratio(
    spacings: Spacings, allowed: list[FloatArray], cosines: list[FloatArray]
) -> Significance:
    basis = np.linalg.qr(np.column_stack(allowed + cosines))[0]
    narrow = basis[:, : len(allowed)]
    weibull_value, expected = _poisson_regression(spacings.observed, spacings.expected, narrow)
    gain = _poisson_regression(spacings.observed, expected, basis)[0] - weibull_value
    # Bartlett's correction: a mean of m exponentials adds 1 / 6m to the statistic, and leverage is 1 / m.
    leverage = (basis**2).sum(axis=1) ** 2 - (narrow**2).sum(axis=1) ** 2
    excess = float(leverage.dot(1 / np.maximum(spacings.observed, 1))) / 6
    statistic = max(2 * gain, 0.0) / (1 + excess / len(cosines))
    return Significance(statistic, float(chdtrc(len(cosines), statistic)))


def _poisson_regression(
    observed: FloatArray, expected: FloatArray, basis: FloatArray
) -> tuple[float, FloatArray]:
    """With a log link, by damped Newton steps: the log-likelihood and the fitted means."""

    def log_likelihood(means: FloatArray) -> float:
        return float(observed.dot(np.log(means / np.maximum(observed, 1))) + (observed - means).sum())

    value = log_likelihood(expected)
    for _ in range(_MOST_STEPS):
        score = (observed - expected) @ basis
        move = np.linalg.lstsq((basis.T * expected) @ basis, score, rcond=1e-14)[0]
        if score.dot(move) < 1e-12:
            break
        change = basis @ move
        change /= max(1.0, float(change.max()) / _LONGEST_STEP)
        for share in 0.5 ** np.arange(20):
            trial = np.maximum(expected * np.exp(share * change), _TINY)
            if (trial_value := log_likelihood(trial)) > value:
                break
        else:
            break
        value, expected = trial_value, trial
    return value, expected
