"""The weighted curves as a posterior: tabulated once, whatever the costs."""

import copy
from typing import Protocol

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray, floats, quietly
from pmxl.core.costs import LEAST_SAVING
from pmxl.core.recommendation.any_life.single_precision import Singles, exp, failed, running_sums, singles
from pmxl.core.recommendation.decision import vertex
from pmxl.core.recommendation.life_curve import table_ages
from pmxl.core.recommendation.mean_life import MeanLife

# Times the last age of the table: ten ever longer steps out to 3,000 times, for the mean life of a long tail.
_TAIL = np.exp(0.02 * np.arange(1, 11) ** 2.6)
_LEAST_OWN_SAVING = 2e-5  # one curve's cost rates hold no more digits than this
_MOST_FAILED = 1 - 1e-7  # the nearest to 1 that single precision tells from it


class WeightedCurves(Protocol):
    """What `AnyLife` tabulates. Ages are fractions of `unit`."""

    @property
    def weights(self) -> FloatArray:
        """One for each curve. They sum to 1."""

    @property
    def unit(self) -> float:
        """The longest life."""

    @property
    def landmarks(self) -> FloatArray:
        """Rising ages across the data."""

    @property
    def locations(self) -> FloatArray:
        """For each curve, the age before which nothing fails."""

    def increments(self, ages: FloatArray) -> Singles:
        """The rise of H up to each age from the one before, with a column for each curve."""


class AnyLife:
    """A `Posterior`. With R the reliability, F = 1 − R and M the integral of R, it tabulates R / M and F / M.

    The two tables have a row for each curve and a column for each age. They hold rates in the bands' unit,
    which keeps them within single precision.
    """

    @quietly
    def __init__(self, draws: WeightedCurves) -> None:
        self.longest_life, ages = draws.unit, _ages(draws)
        working, failing, service = _tabulate(draws, ages)
        self._planned, self._failures = ((share / service).T.copy() for share in (working, failing))
        self._weigh(draws.weights, np.append(ages * self.longest_life, np.inf))

    def reweighted(self, weights: FloatArray) -> "AnyLife":
        """The same curves with other weights. It shares the tables, so it costs little."""
        other = copy.copy(self)
        other._weigh(weights, self.mean_life.ages)
        return other

    def _weigh(self, weights: FloatArray, ages: FloatArray) -> None:
        failing = self._failures / (self._planned + self._failures)
        planned, failures, mean_failed = (
            floats(singles(weights) @ table) for table in (self._planned, self._failures, failing)
        )
        hazards = -np.log1p(-np.maximum.accumulate(mean_failed[:-1]).clip(0, _MOST_FAILED))
        self.weights = weights
        self.mean_life = MeanLife(ages, hazards, planned / self.longest_life, failures / self.longest_life)

    @property
    def reliabilities(self) -> FloatArray:
        return floats(self._planned / (self._planned + self._failures)).T

    def hazards_at(self, ages: FloatArray) -> FloatArray:
        """H, with a row for each of these finite ages and a column for each curve."""
        below, share = self._between(ages)
        before, after = (
            np.log1p(floats(self._failures.T[at]) / self._planned.T[at]) for at in (below, below + 1)
        )
        return floats((1 - share) * before + share * after)

    def cost_rates(self, age: FloatArray | float, cost_pm: FloatArray | float, cost_cm: float) -> FloatArray:
        below, share = self._between(floats(age))
        planned, failures = (
            (1 - share) * table.T[below] + share * table.T[below + 1]
            for table in (self._planned, self._failures)
        )
        return floats((floats(cost_pm)[..., None] * planned + cost_cm * failures) / self.longest_life)

    def _between(self, ages: FloatArray) -> tuple[IntArray, FloatArray]:
        """The tabulated age before each, and the share of the way to the next. Only inf reaches the last."""
        finite = self.mean_life.ages[:-1]
        place = np.interp(ages, finite, np.arange(finite.size))
        below = np.where(np.isinf(ages), finite.size - 1, np.minimum(place.astype(int), finite.size - 2))
        return below, np.where(np.isinf(ages), 1.0, place - below)[..., None]

    def best_ages(self, costs_pm: FloatArray) -> tuple[FloatArray, FloatArray]:
        costs_pm, life = np.minimum(costs_pm, 1.0), self.mean_life
        mean_rates = np.outer(life.planned_rate, costs_pm) + life.failure_rate[:, None]
        return self._own_optima(singles(costs_pm)), advised_ages(life.ages, mean_rates, LEAST_SAVING)

    def _own_optima(self, costs_pm: Singles) -> FloatArray:
        """A row for each cost, with the best age of each curve."""
        planned, failures = self._planned, self._failures
        rates, lowest = np.empty_like(planned), np.empty((costs_pm.size, len(planned)), np.intp)
        for cost_pm, row in zip(costs_pm, lowest, strict=True):  # one table at a time stays in fast memory
            np.multiply(cost_pm, planned, out=rates)
            rates += failures
            rates[:, -1] = np.inf  # running to failure is weighed afterwards
            rates.argmin(axis=1, out=row)
        near = _with_neighbours(lowest, self.mean_life.ages)
        cells = near + planned.shape[1] * np.arange(len(planned))
        around = floats(costs_pm[:, None] * planned.take(cells) + failures.take(cells))
        return _if_it_pays(self.mean_life.ages[near], around, failures[:, -1], _LEAST_OWN_SAVING)


def advised_ages(ages: FloatArray, rates: FloatArray, least_saving: float) -> FloatArray:
    """Where each column of cost rates is lowest, between two rows. The last row is running to failure.

    It is never the last finite age, where next to no part is left or none has been near.
    """
    near = _with_neighbours(rates[:-1].argmin(axis=0), ages)
    around = floats(rates[near, np.arange(rates.shape[1])])
    lowest = _if_it_pays(ages[near], around, rates[-1], least_saving)
    return np.where(lowest < ages[-2], lowest, np.inf)


def _with_neighbours(rows: IntArray, ages: FloatArray) -> IntArray:
    """The row before, the row itself and the row after, among those of the finite ages."""
    return np.stack([np.maximum(rows - 1, 0), rows, np.minimum(rows + 1, ages.size - 2)])


def _if_it_pays(
    ages: FloatArray, rates: FloatArray, unmaintained: FloatArray | Singles, least_saving: float
) -> FloatArray:
    """The lowest point among three ages, or inf where running to failure is as cheap."""
    return np.where(rates[1] < unmaintained * (1 - least_saving), vertex(ages, rates), np.inf)


def _ages(draws: WeightedCurves) -> FloatArray:
    def mean_failed(ages: FloatArray) -> FloatArray:
        return floats(failed(running_sums(draws.increments(ages))) @ singles(draws.weights))

    return table_ages(mean_failed, draws.landmarks, draws.locations, draws.weights)


def _tabulate(draws: WeightedCurves, ages: FloatArray) -> tuple[Singles, Singles, Singles]:
    """R, F and M, with a row for each age and then one for an infinite age."""
    ends, rows = np.append(ages, ages[-1] * _TAIL), ages.size + 1
    increments = draws.increments(ends)
    hazards = running_sums(increments)
    working = exp(-hazards)
    failing = failed(hazards[:rows], working[:rows])
    served = failed(increments)  # becomes the rise of M across each step, with a level failure rate there
    served /= increments
    served[1:] *= working[:-1]
    served *= singles(np.diff(ends, prepend=0.0))[:, None]
    service = running_sums(served)
    working[ages.size], failing[ages.size], service[ages.size] = 0, 1, service[-1]
    return working[:rows], failing, service[:rows]
