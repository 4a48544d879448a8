"""Health indexes. Each gives one number for each reading, which rises as failure nears."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray, floats, quietly
from pmxl.core.monitoring.histories import FailureLevel, Histories, Readings

# Periods, as shares of the typical life.
HORIZON = 0.05  # a failure counts for the readings of about this long before it
NEW_PERIOD = 0.2  # the readings that show what is normal for a unit

_SLOW = 3  # times the memory. The gap between the quick mean and the slow one shows the trend.
_MEANS = 3  # of each signal among the terms: the quick one, the slow one and that when new
_SHARED_TERMS = 2  # the intercept and log age
_SHARE_LIMITS = 1e-3, 1e3  # of the way to the failure level that is left: keep an extrapolation finite

_PENALTIES = (3.0, 0.3, 0.03, 0.003)  # of ridge regression, tried in turn for as long as they do better
_INTERCEPT_PENALTY = 1e-3  # only keeps a cause that never strikes from running off to minus infinity
_FOLDS = 10  # of cross-validation
_ROWS_PER_HORIZON = 3  # readings that lie closer repeat each other, and only slow the fit
_LONGEST_STRIDE = 2**30  # between the readings that are used: keeps it within any integer of numpy
_MOST_STEPS = 40
_SETTLED = 1e-4  # the gain in log likelihood, for each failure, at which a fit stops


class Smoothing(NamedTuple):
    """The default leaves each reading as it was taken."""

    memory: float = 0.0  # see `Readings.smoothed`
    drops_spikes: bool = False

    def cleaned(self, readings: Readings, signals: IntArray) -> Readings:
        chosen = readings.of_signals(signals)
        return chosen.without_spikes() if self.drops_spikes else chosen


@dataclass(frozen=True, eq=False)
class Alarm:
    """One signal in its own unit. The index is minus the signal where that falls towards failure."""

    signal: int
    direction: float
    smoothing: Smoothing
    normal: float  # stands in for the signal until it has been read

    def index(self, readings: Readings) -> FloatArray:
        cleaned = self.smoothing.cleaned(readings, np.array([self.signal]))
        values = cleaned.smoothed(self.smoothing.memory)[:, 0]
        return self.direction * np.where(np.isnan(values), self.normal, values)


@dataclass(frozen=True, eq=False)
class Extrapolation:
    """Minus the logarithm of the time that a unit needs to reach the failure level at its pace so far.

    It has nothing to fit, so it holds where too few units have failed for a hazard model.
    """

    level: FailureLevel
    life: float
    normal: float  # stands in for the signal until it has been read

    def index(self, readings: Readings) -> FloatArray:
        signal = Alarm(0, self.level.direction, Smoothing(), self.normal).index(readings)
        to_go = np.maximum(self.level.direction * self.level.value - signal, 1e-100)
        share_left = to_go / to_go[readings.first_rows]
        served = (readings.ages - readings.ages[readings.first_rows]) / self.life
        # As if each unit had first worn for a while at the typical pace, which steadies a young one's.
        pace = (np.maximum(1 - share_left, 0) + HORIZON) / (served + HORIZON)
        return floats(np.log(pace / share_left.clip(*_SHARE_LIMITS)))


@dataclass(frozen=True, eq=False)
class Terms:
    """What a hazard model weighs: log age, and each signal's quick mean, slow mean and value when new."""

    signals: IntArray
    smoothing: Smoothing
    life: float
    spacing: float
    normal: FloatArray  # stands in for each signal until it has been read

    def of(self, readings: Readings) -> FloatArray:
        """A row for each reading. It starts with 1, for the intercept."""
        chosen, memory = self.smoothing.cleaned(readings, self.signals), self.smoothing.memory
        quick, slow = chosen.smoothed(memory), chosen.smoothed(_SLOW * max(memory, self.spacing / 2))
        new = chosen.when_new(NEW_PERIOD * self.life)
        means = (np.where(np.isnan(mean), self.normal, mean) for mean in (quick, slow, new))
        log_age = np.log(readings.ages / self.life + HORIZON)
        return np.column_stack([np.ones_like(log_age), log_age, *means])

    def columns(self, places: Iterable[int]) -> IntArray:
        """Those of the intercept, of age, and of the signals at these places in `signals`."""
        firsts = _SHARED_TERMS + self.signals.size * np.arange(_MEANS)  # of the columns of each mean
        of_signals = [first + place for place in places for first in firsts]
        return np.array([*range(_SHARED_TERMS), *of_signals], np.intp)


@dataclass(frozen=True, eq=False)
class HazardModel:
    """The index is the logarithm of the failure rate, per typical life.

    That rate is a sum over causes of failure, each of which follows proportional hazards: its logarithm is
    a weighted sum of the terms. So a sound reading of one sensor cannot outweigh a bad one of another.
    """

    terms: Terms
    weights: FloatArray  # a row for each cause

    def index(self, readings: Readings) -> FloatArray:
        return _log_sum(np.einsum("rt,ct->cr", self.terms.of(readings), self.weights))

    def shares(self, histories: Histories) -> FloatArray:
        """For each signal that it weighs: how much it moves the index between a first reading and failure."""
        readings, values = histories.readings, self.terms.of(histories.readings)
        last = np.flatnonzero(readings.is_last & histories.ends_in_failure)
        log_rates = self.weights @ values[last].T
        # Each failure is put down to the causes in proportion to their rates at its last reading.
        weights = np.exp(log_rates - _log_sum(log_rates)).T @ self.weights
        changes = values[last] - values[readings.first_rows[last]]
        moves = (weights * changes)[:, _SHARED_TERMS:].reshape(last.size, _MEANS, -1)
        sizes = np.abs(moves.sum(axis=1)).mean(axis=0)
        return floats(sizes / (sizes.sum() or 1))


class Fitted(NamedTuple):
    model: HazardModel
    held_out_index: FloatArray  # of each reading, from a fit that left its unit out
    log_likelihood: float  # of that index


@dataclass(frozen=True, eq=False)
class _Sample:
    """Each reading's terms, its share of a failure and its share of the time at risk."""

    causes: list[FloatArray]  # the terms of each
    failures: FloatArray
    exposure: FloatArray  # in typical lives

    def __getitem__(self, rows: BoolArray) -> "_Sample":
        return _Sample([terms[rows] for terms in self.causes], self.failures[rows], self.exposure[rows])

    def split(self, weights: FloatArray) -> list[FloatArray]:
        """Into those of each cause."""
        return np.split(weights, np.cumsum([terms.shape[1] for terms in self.causes[:-1]], dtype=np.intp))

    def log_rates(self, weights: FloatArray) -> FloatArray:
        return floats([terms @ own for terms, own in zip(self.causes, self.split(weights), strict=True)])

    def log_likelihood(self, index: FloatArray) -> float:
        """Poisson's."""
        return float(self.failures @ index - self.exposure @ np.exp(index))

    def gradient_and_information(self, weights: FloatArray) -> tuple[FloatArray, FloatArray]:
        """Of the log likelihood. The information is Fisher's."""
        log_rates = self.log_rates(weights)
        index = _log_sum(log_rates)
        shares = np.exp(log_rates - index)
        by_cause = zip(self.causes, shares, strict=True)
        jacobian = np.hstack([terms * share[:, None] for terms, share in by_cause])  # of the index
        expected = self.exposure * np.exp(index)
        gradient = jacobian.T @ (self.failures - expected)
        jacobian *= np.sqrt(expected)[:, None]
        return gradient, jacobian.T @ jacobian


@quietly
def fit_hazard(histories: Histories, terms: Terms, causes: Sequence[Iterable[int]]) -> Fitted:
    """Each cause lists the places of its signals in `terms`. One without any is failure with no warning.

    The terms are standardised, and the ridge penalty on their weights is chosen by cross-validation.
    """
    values = terms.of(histories.readings)
    mean, spread = values.mean(axis=0), values.std(axis=0)
    spread[spread <= 1e-9 * np.abs(mean)] = np.inf  # a constant signal gets no weight
    mean[0], spread[0] = 0, 1  # the intercept stays as it is
    columns = [terms.columns(places) for places in causes]
    whole = _sample(histories, [(values[:, own] - mean[own]) / spread[own] for own in columns])
    weights, held_out_index, log_likelihood = _cross_validated(histories, whole, np.concatenate(columns) == 0)

    unstandardised = np.zeros((len(columns), mean.size))
    for cause, own, standardised in zip(unstandardised, columns, whole.split(weights), strict=True):
        cause[own] = standardised / spread[own]
        cause[0] -= cause @ mean
    return Fitted(HazardModel(terms, unstandardised), held_out_index, log_likelihood)


def _cross_validated(
    histories: Histories, whole: _Sample, is_intercept: BoolArray
) -> tuple[FloatArray, FloatArray, float]:
    """The weights at the best penalty, their held-out index and its log likelihood."""
    life, spacing = histories.typical_life, histories.spacing
    stride = int(np.clip(_horizon(histories) / spacing / _ROWS_PER_HORIZON, 1, _LONGEST_STRIDE))
    used = histories.readings.to_last % stride == stride // 2
    sample, folds = whole[used], _folds(histories)[histories.readings.units]
    # A rate above this means failure before the next reading, so a higher one is no more wrong.
    highest = np.log(2 * life / min(spacing, HORIZON * life / 2))

    best: tuple[FloatArray, FloatArray, float] | None = None
    weights = np.zeros(is_intercept.size)
    for penalty in _PENALTIES:
        ridge = np.where(is_intercept, _INTERCEPT_PENALTY, penalty) / stride
        weights = _maximise(sample, ridge, weights)
        held_out = np.empty(folds.size)
        for fold, without in enumerate(_leaving_out(sample, ridge, weights, folds[used])):
            held_out[folds == fold] = _log_sum(whole[folds == fold].log_rates(without))
        log_likelihood = whole.log_likelihood(np.minimum(held_out, highest))
        if best and not log_likelihood > best[-1]:
            break
        best = weights, held_out, log_likelihood
    assert best
    return best


def _horizon(histories: Histories) -> float:
    """In the unit of time. It is long enough to reach a failure from the reading before."""
    return max(HORIZON * histories.typical_life, histories.spacing / 2)


def _sample(histories: Histories, causes: list[FloatArray]) -> _Sample:
    """The time ahead of a reading counts for less and less, with a weight that falls exponentially."""
    spacing, horizon = histories.spacing, _horizon(histories)
    weight_at_end = np.exp(-histories.time_to_end / horizon)
    failures = spacing / horizon * weight_at_end * histories.ends_in_failure
    exposure = spacing / histories.typical_life * (1 - weight_at_end)
    return _Sample(causes, failures, exposure)


def _folds(histories: Histories) -> IntArray:
    """A fold for each unit. They are dealt in order of life, so that each fold gets its share of failures."""
    order = np.lexsort((histories.ends, histories.failed))
    return np.asarray(np.argsort(order) % _FOLDS, np.intp)


def _maximise(sample: _Sample, ridge: FloatArray, weights: FloatArray) -> FloatArray:
    """Fisher scoring of the penalised likelihood. A step that overshoots is halved."""

    def height(at: FloatArray) -> float:
        return sample.log_likelihood(_log_sum(sample.log_rates(at))) - float(ridge @ at**2) / 2

    reached = height(weights)
    for _ in range(_MOST_STEPS):
        gradient, information = sample.gradient_and_information(weights)
        step = np.linalg.solve(information + np.diag(ridge), gradient - ridge * weights)
        for _ in range(_MOST_STEPS):
            if (gain := height(weights + step) - reached) >= 0:
                break
            step /= 2
        else:
            break
        weights, reached = weights + step, reached + gain
        if gain < _SETTLED * sample.failures.sum():
            break
    return weights


def _leaving_out(sample: _Sample, ridge: FloatArray, weights: FloatArray, folds: IntArray) -> FloatArray:
    """A row of weights for each fold: one step from the whole fit, on the other folds alone."""
    parts = [sample[folds == fold].gradient_and_information(weights) for fold in range(_FOLDS)]
    gradients, informations = (np.array(each) for each in zip(*parts, strict=True))
    gradient = gradients.sum(axis=0) - gradients - ridge * weights
    information = informations.sum(axis=0) - informations + np.diag(ridge)
    return floats(weights + np.linalg.solve(information, gradient[..., None])[..., 0])


def _log_sum(log_rates: FloatArray) -> FloatArray:
    """The index, from a row for each cause."""
    return floats(np.logaddexp.reduce(log_rates, axis=0))
