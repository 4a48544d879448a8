"""Weighted Weibull curves as a posterior. Their cost rates and optima need no table."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pmxl.core.arrays import FloatArray, floats
from pmxl.core.costs import Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.policies.age import cost_rate, optimal_interval
from pmxl.core.recommendation.decision import quantiles, vertex
from pmxl.core.recommendation.life_curve import table_ages
from pmxl.core.recommendation.mean_life import MeanLife

# The search starts at these quantiles of the curves' own optima, so it narrows as the posterior does.
_STARTS = np.array([0, 1e-5, 1e-3, 0.01, 0.04, 0.1, 0.2, 0.32, 0.44, 0.56, 0.68, 0.8, 0.9, 0.97, 1])
_HALVINGS = 5


@dataclass(frozen=True, eq=False)
class Weibulls:
    """A `Posterior`."""

    curves: Weibull
    weights: FloatArray

    @cached_property
    def mean_life(self) -> MeanLife:
        curves, start = self.curves, float(self.curves.location.min())
        landmarks = curves[int(np.argmax(self.weights))].quantile(np.array([1e-3, 0.03, 0.2, 0.5, 0.8, 0.99]))
        ages = table_ages(
            lambda t: curves.failure_probability(t[:, None]) @ self.weights,
            landmarks,
            curves.location,
            self.weights,
        )
        if start > 0:  # a known location is a corner of the cost curve, and may be its lowest point
            ages[np.argmin(np.abs(np.log(ages / start)))] = start
        column = np.append(ages, np.inf)[:, None]
        working, service = curves.reliability(column), curves.mean_up_to(column)
        failed = curves.failure_probability(column)
        rates = (each / service @ self.weights for each in (working, failed))
        return MeanLife(column[:, 0], -np.log1p(-failed[:-1] @ self.weights), *rates)

    @property
    def reliabilities(self) -> FloatArray:
        return self.curves.reliability(self.mean_life.ages[:, None])

    def cost_rates(self, age: FloatArray | float, cost_pm: FloatArray | float, cost_cm: float) -> FloatArray:
        costs = Costs(floats(cost_pm)[..., None], floats([cost_cm]))
        return cost_rate(floats(age)[..., None], costs, self.curves)

    def best_ages(self, costs_pm: FloatArray) -> tuple[FloatArray, FloatArray]:
        costs = [
            Costs(np.full_like(self.weights, cost_pm), np.ones_like(self.weights)) for cost_pm in costs_pm
        ]
        own = floats([optimal_interval(each, self.curves) for each in costs])
        return own, floats(list(map(self._cheapest, costs, own)))

    def _cheapest(self, costs: Costs, optima: FloatArray) -> float:
        """The lowest point of the mean cost rate, which lies among the curves' own optima."""
        finite = np.isfinite(optima)
        if not finite.any():
            return math.inf

        def mean_rate(intervals: FloatArray) -> FloatArray:
            return floats(cost_rate(intervals[:, None], costs, self.curves) @ self.weights)

        intervals = np.unique(quantiles(optima[finite], self.weights[finite], _STARTS))
        intervals, rates = _around_lowest(intervals, mean_rate(intervals))
        for _ in range(_HALVINGS):
            between = intervals[:-1] * np.sqrt(intervals[1:] / intervals[:-1])
            gaps = np.arange(1, intervals.size)
            intervals, rates = _around_lowest(
                np.insert(intervals, gaps, between), np.insert(rates, gaps, mean_rate(between))
            )
        # With fewer than three points the lowest is an end, such as a location.
        return float(vertex(intervals, rates) if intervals.size == 3 else intervals[np.argmin(rates)])


def _around_lowest(intervals: FloatArray, rates: FloatArray) -> tuple[FloatArray, FloatArray]:
    lowest = int(np.argmin(rates))
    near = slice(max(lowest - 1, 0), lowest + 2)
    return intervals[near], rates[near]
