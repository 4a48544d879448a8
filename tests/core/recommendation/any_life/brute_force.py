"""The posterior of docs/developers/recommendation.md by drawing from the prior. Shares no code with pmxl.

It uses exact densities on a fine grid, draws the smooth term like everything else, and adapts nothing.
"""

from functools import cache

import numpy as np
from scipy import special, stats

DRAWS = 2**15  # of each family

# Each family gives H from ln t, the shape b, and standard normal draws z for its other parameters.


def power(log_t, exponent):
    """Several times quicker than t**exponent."""
    return np.exp(exponent * log_t)


def weakness(log_t, odds, life, shape):
    return -np.log((1 + odds * np.exp(-power(log_t - np.log(life), shape))) / (1 + odds))


def about(usual, spread, z):
    return usual * np.exp(spread * z)


def weibull(log_t, b, z):
    return power(log_t, b)


def lognormal(log_t, b, z):
    return -special.log_ndtr(-b * log_t)


def located(log_t, b, z):
    start = 1 - np.sqrt(special.ndtr(z[0]))
    return (np.maximum(np.exp(log_t) - start, 0) / (1 - start)) ** b


def burr(log_t, b, z):
    k = about(1.5, 0.6, z[0])
    return k * np.log1p(power(log_t, b) / k)


def random_then_wear(log_t, b, z):
    return power(log_t, b) + about(0.35, 0.8, z[0]) * power(log_t, about(1, 0.1, z[1]))


def sudden_wear(log_t, b, z):
    return np.maximum(power(log_t, b) - about(0.7, 0.8, z[0]), 0) + about(0.15, 1, z[1]) * np.exp(log_t)


def bathtub(log_t, b, z):
    early = about(0.2, 0.8, z[0]) * power(log_t, about(0.5, 0.35, z[1]))
    return power(log_t, b) + early + about(0.1, 1, z[2]) * np.exp(log_t)


def weak_share(log_t, b, z):
    weak = weakness(log_t, about(0.14, 0.7, z[0]), about(0.08, 0.9, z[1]), about(1.1, 0.4, z[2]))
    return power(log_t, b) + weak


def two_makes(log_t, b, z):
    weak = weakness(log_t, about(0.6, 0.8, z[0]), about(0.4, 0.4, z[1]), about(4, 0.45, z[2]))
    return power(log_t, b) + weak


PRIOR = [
    (0.11, 2.1, 0.5, weibull),
    (0.06, 0.9, 0.17, weibull),
    (0.37, 1.7, 0.7, located),
    (0.07, 1.9, 0.45, lognormal),
    (0.02, 3.1, 0.45, burr),
    (0.10, 3.8, 0.42, random_then_wear),
    (0.03, 2.0, 0.45, sudden_wear),
    (0.06, 4.3, 0.5, bathtub),
    (0.13, 3.4, 0.42, weak_share),
    (0.05, 4.0, 0.42, two_makes),
]


@cache
def prior_draws(family):
    """The shape, ln of the life over the longest time, the weight and the normal draws of each curve."""
    share, usual, spread, _ = PRIOR[family]
    u = stats.qmc.Sobol(6, seed=family).random(DRAWS).T
    scores = np.linspace(-6, 30, 5000)
    density = np.where(scores < 0, np.exp(-(scores**2) / 2), (1 + scores**2 / 6) ** -3)
    shape = about(usual, spread, np.interp(u[0], np.cumsum(density) / density.sum(), scores))
    stretch = -3 + 6.5 * u[1]  # dense near the lives, and far out either way
    return shape, np.sinh(stretch) / 3, share * np.cosh(stretch), special.ndtri(u[2:])


class BruteForce:
    def __init__(self, cost_cm, times, status=None, upper=None, entry=None):
        """A planned replacement costs 1."""
        self.times = times = np.array(times, dtype=float)
        self.failed = np.ones(times.size, dtype=bool) if status is None else np.array(status, dtype=bool)
        upper = np.array([None] * times.size if upper is None else upper, dtype=float)
        self.ends = np.where(np.isnan(upper), times * (1 + 1e-5), upper)
        self.entry = np.zeros(times.size) if entry is None else np.array(entry, dtype=float)
        grid = times.max() * np.concatenate(
            [np.geomspace(1e-3, 0.1, 20), np.geomspace(0.1, 2, 240), np.geomspace(2, 300, 70)]
        )
        self.marks = np.unique(np.concatenate([[0], times, self.ends, self.entry]))
        self.ages = np.union1d(grid, self.marks)
        self.cost_cm = cost_cm
        with np.errstate(all="ignore"):
            tables = [self._tabulate(*self._draw(family)) for family in range(len(PRIOR))]
        self.ages = self.ages[1:]
        weights, working, self.rates, self.unmaintained = map(np.hstack, zip(*tables, strict=True))
        self.weights = weights / weights.sum()
        self.mean_working, self.mean_rates = working @ self.weights, self.rates @ self.weights

    def _draw(self, family):
        """H at each age, with a column for each curve, and the curves' weights."""
        share, _, _, curve = PRIOR[family]
        shape, log_life, prior, z = prior_draws(family)

        def hazard(ages, which):
            log_t = np.log(ages[:, None] / self.times.max()) - log_life[which]
            return np.minimum(curve(log_t, shape[which], z[1:, which]), 1e4)

        # Only curves that have a chance without a smooth term are tabulated, and of those a fair share.
        rough = prior * self._likelihood(self.marks, hazard(self.marks, slice(None))) ** 0.8
        rng = np.random.default_rng(family)
        chance = np.minimum(rough / rough.sum() * 8000 * share**0.5, 1)
        kept = np.flatnonzero(np.diff(np.floor(np.cumsum(chance) + rng.random()), prepend=0) > 0)
        smooth = (0.04 + about(0.08, 1, z[0, kept])) * self._cosines(rng, kept.size)
        rises = np.diff(hazard(self.ages, kept), axis=0) * np.exp(smooth.astype(np.float32))
        hazards = np.vstack([np.zeros(kept.size), np.cumsum(rises, axis=0)])
        return hazards, prior[kept] / chance[kept] * self._likelihood(self.ages, hazards)

    def _tabulate(self, hazards, weights):
        """The weights, the reliability and the cost rate at each age past 0, and that of no maintenance.

        Single precision is quicker, and its error is a thousandth of what the tests allow.
        """
        working, steps = np.exp(-hazards.astype(np.float32)), np.diff(self.ages).astype(np.float32)
        service = np.cumsum((working[1:] + working[:-1]) * (steps[:, None] / 2), axis=0)
        rates = (self.cost_cm - (self.cost_cm - 1) * working[1:]) / service
        return weights, working[1:], rates, self.cost_cm / service[-1]

    def _cosines(self, rng, size):
        middles, counts = np.unique(((self.times + self.ends) / 2)[self.failed], return_counts=True)
        ranks = (np.cumsum(counts) - counts / 2) / counts.sum()
        rank = np.interp(np.log((self.ages[1:] + self.ages[:-1]) / 2), np.log(middles), ranks)
        order = np.arange(round(3 + counts.sum() ** 0.4))
        weights = 1 / (1 + (order / 4) ** 2)
        cosines = (
            np.cos(np.arccos(1 - 2 * rank)[:, None] * order) * weights * np.sqrt(2 / (weights @ weights))
        )
        return cosines @ rng.standard_normal((order.size, size))

    def _likelihood(self, ages, hazard):
        start, reached, end = (
            hazard[np.searchsorted(ages, each)] for each in (self.entry, self.times, self.ends)
        )
        within = -np.expm1(reached - end)[self.failed] / (1 - self.times / self.ends)[self.failed, None]
        return np.nan_to_num(np.exp((start - reached).sum(axis=0) - start.min(axis=0)) * within.prod(axis=0))

    def cost_rate(self, age):
        return np.interp(age, self.ages, self.mean_rates)

    def reliability(self, ages):
        return np.interp(ages, self.ages, self.mean_working)

    def best(self):
        return self.ages[self.mean_rates.argmin()]

    def chance_pays(self, age):
        return self.weights[self.rates[np.searchsorted(self.ages, age)] < self.unmaintained].sum()

    def chance_best_is_below(self, age):
        early, late = np.split(self.rates, [np.searchsorted(self.ages, age)])
        lowest = early.min(axis=0)
        pays = lowest < self.unmaintained * (1 - 1e-4)
        return self.weights[pays & (lowest <= late.min(axis=0, initial=np.inf))].sum()
