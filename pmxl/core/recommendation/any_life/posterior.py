"""The weighted curves as a posterior: tabulated once, whatever the costs."""

import math

import numpy as np

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.costs import LEAST_SAVING
from pmxl.core.recommendation.any_life.competing import Competing, by_weight
from pmxl.core.recommendation.any_life.sampling import Draws
from pmxl.core.recommendation.any_life.single import LOG_LIMIT, Singles, exp, failed, running_sums, singles
from pmxl.core.recommendation.decision import vertex
from pmxl.core.recommendation.life_curve import table_ages
from pmxl.core.recommendation.mean_life import MeanLife

_TAIL = np.exp(0.02 * np.arange(1, 11) ** 2.6)  # times the last age of the table, for the mean life
_LEAST_OWN_SAVING = 2e-5  # one curve's cost rates hold no more digits than this


class AnyLife:
    """A `Posterior`. Its tables hold rates in the bands' unit, which keeps them within single precision."""

    @quietly
    def __init__(self, draws: Draws | Competing) -> None:
        self.weights, self.longest_life = draws.weights, draws.unit
        ages = _ages(draws)
        reach, last = np.append(ages, ages[-1] * _TAIL), ages.size
        rises = draws.rises(reach)
        hazards = running_sums(rises)
        working, failing = exp(-hazards), failed(hazards[: last + 1])
        served = failed(rises) / rises  # across each step, which is exact if the failure rate is level there
        served[1:] *= working[:-1]
        served *= singles(np.diff(reach, prepend=0.0))[:, None]
        service = running_sums(served)
        working[last], failing[last], service[last] = 0, 1, service[-1]
        self._hazards, self._working = hazards[:last], working[: last + 1]
        self._planned, self._failures = self._working / service[: last + 1], failing / service[: last + 1]
        gone, planned, failures = (
            floats(each @ singles(self.weights)) for each in (failing[:last], self._planned, self._failures)
        )
        self.mean_life = MeanLife(
            np.append(ages * self.longest_life, np.inf),
            -np.log1p(-np.maximum.accumulate(gone).clip(0, 1 - 1e-7)),
            planned / self.longest_life,
            failures / self.longest_life,
        )

    @property
    def reliabilities(self) -> FloatArray:
        return floats(self._working)

    def hazards_at(self, ages: FloatArray) -> FloatArray:
        """H, with a row for each of these finite ages and a column for each curve."""
        return self._between(np.minimum(self._hazards, LOG_LIMIT), ages)

    def _between(self, table: Singles, ages: FloatArray) -> FloatArray:
        place = np.interp(ages, self.mean_life.ages[:-1], np.arange(len(self._hazards)))
        below = np.minimum(place.astype(int), len(self._hazards) - 2)
        share = (place - below)[:, None]
        return floats((1 - share) * table[below] + share * table[below + 1])

    def cost_rates(self, age: float, cost_pm: float, cost_cm: float) -> FloatArray:
        if math.isinf(age):
            return cost_cm / self.longest_life * floats(self._failures[-1])
        planned, failures = (
            self._between(table, floats([age]))[0] for table in (self._planned, self._failures)
        )
        return floats((cost_pm * planned + cost_cm * failures) / self.longest_life)

    def optima(self, cost_pm: float, cost_cm: float) -> tuple[FloatArray, float]:
        ratio, life = min(cost_pm / cost_cm, 1.0), self.mean_life
        own = lowest_ages(life.ages, singles(ratio) * self._planned + self._failures, _LEAST_OWN_SAVING)
        best = advised_ages(life.ages, (ratio * life.planned_rate + life.failure_rate)[:, None], LEAST_SAVING)
        return own, best.item()

    def best_age(self, weights: FloatArray, cost_pm: float, cost_cm: float) -> float:
        """The age with the lowest mean cost rate, if the same curves had these other weights."""
        planned, failures = (table @ singles(weights) for table in (self._planned, self._failures))
        rates = (min(cost_pm / cost_cm, 1.0) * planned + failures)[:, None]
        return float(advised_ages(self.mean_life.ages, rates, _LEAST_OWN_SAVING).item())


def lowest_ages(ages: FloatArray, rates: FloatArray | Singles, least_saving: float) -> FloatArray:
    """Where each column of cost rates is lowest, between two rows. The last row is running to failure."""
    columns, lowest = np.arange(rates.shape[1]), rates[:-1].argmin(axis=0)
    near = (lowest + np.array([[-1], [0], [1]])).clip(0, ages.size - 2)
    around = floats(rates[near, columns])
    return np.where(around[1] < rates[-1] * (1 - least_saving), vertex(ages[near], around), np.inf)


def advised_ages(ages: FloatArray, rates: FloatArray | Singles, least_saving: float) -> FloatArray:
    """`lowest_ages`, but never the last finite age, where next to no part is left or none has been near."""
    lowest = lowest_ages(ages, rates, least_saving)
    return np.where(lowest < ages[-2], lowest, np.inf)


def _ages(draws: Draws | Competing) -> FloatArray:
    """Found on a few of the curves."""
    few = draws.picked(by_weight(draws.weights, 64))

    def mean_failed(ages: FloatArray) -> FloatArray:
        return floats(failed(running_sums(few.rises(ages))) @ few.weights)

    return table_ages(mean_failed, draws.landmarks, few.locations, few.weights)
