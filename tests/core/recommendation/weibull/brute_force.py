"""The posterior of docs/developers/recommendation.md by drawing from the prior. Shares no code with pmxl.

It works in the prior's own variables, sums the likelihood row by row, and solves for no model's optimum.
"""

from functools import cache

import numpy as np
from scipy import optimize, special, stats


@cache
def uniform_draws():
    return stats.qmc.Sobol(3, seed=1).random_base2(18).T.copy()


class BruteForce:
    def __init__(self, cost_cm, times, status=None, upper=None, entry=None, location=None):
        """A planned replacement costs 1."""
        times = np.array(times, dtype=float)
        status = np.ones(times.size, dtype=bool) if status is None else np.array(status, dtype=bool)
        upper = np.full(times.size, np.nan) if upper is None else np.array(upper, dtype=float)
        entry = np.zeros(times.size) if entry is None else np.array(entry, dtype=float)
        self.cost_cm, self.longest = cost_cm, times.max()
        prior = self._draw(location)
        weights = prior * np.exp(self._log_likelihood(times, status, upper, entry))
        kept = weights > 1e-7 * weights.max()
        self.shape, self.scale, self.location = self.shape[kept], self.scale[kept], self.location[kept]
        self.weights = weights[kept] / weights[kept].sum()
        self.mean_wear = self.scale * special.gamma(1 + 1 / self.shape)
        self.unmaintained = self.rates(np.inf)

    def _draw(self, location):
        u = uniform_draws()
        self.shape = np.exp(-2 + 6.5 * u[0])
        stretch = -3 + 7 * u[1]  # dense near the lives, and far out either way
        life = self.longest * np.exp(np.sinh(stretch) / 3)
        if location is None:
            share = 1 - np.sqrt(np.minimum(1.5 * u[2], 1))  # 0 for a third, else of density 2(1 − s)
            self.scale, self.location = life * (1 - share), life * share
        else:
            self.scale, self.location = life, np.full_like(life, location)
        score = np.log(self.shape / 2) / 0.7
        return np.cosh(stretch) * np.where(score < 0, np.exp(-(score**2) / 2), (1 + score**2 / 4) ** -2)

    def _hazard(self, t):
        with np.errstate(over="ignore"):
            return np.minimum((np.maximum(t - self.location, 0) / self.scale) ** self.shape, 1e200)

    def _log_likelihood(self, times, status, upper, entry):
        total = -self._hazard(entry.min())
        with np.errstate(divide="ignore"):
            for time, failed, end, start in zip(times, status, upper, entry, strict=True):
                hazard = self._hazard(time)
                total -= hazard - self._hazard(start) if start else hazard
                if end > time:
                    total += np.log(-np.expm1(hazard - self._hazard(end)))
                elif failed:
                    total += np.log(self.shape * hazard / np.abs(time - self.location))
        return total

    def rates(self, t):
        hazard = self._hazard(t)
        served = self.mean_wear * special.gammainc(1 / self.shape, hazard)
        return (1 - (self.cost_cm - 1) * np.expm1(-hazard)) / (np.minimum(t, self.location) + served)

    def best(self):
        bounds = 0.05 * self.longest, self.longest
        return optimize.minimize_scalar(
            lambda t: self.rates(t) @ self.weights, bounds=bounds, options={"xatol": 1e-4 * self.longest}
        ).x

    def chance_pays(self, t):
        return self.weights[self.rates(t) < self.unmaintained].sum()

    def chance_best_is_below(self, t):
        """With wear, the cost rate rises past its optimum. Without, only the location can be one."""
        marginal = (self.cost_cm - 1) * self.shape * self._hazard(t) / np.abs(t - self.location)
        at_location = (self.location < t) & (self.location * self.unmaintained > 1)
        return self.weights[np.where(self.shape > 1, marginal > self.rates(t), at_location)].sum()
