"""Lives from outside pmxl's core, and the age policy on them by general-purpose quadrature."""

import numpy as np
from scipy import integrate, optimize, stats

from pmxl.core.life import Life

FAMILIES = {
    "weibull": stats.weibull_min,
    "gamma": stats.gamma,
    "lognormal": stats.lognorm,
    "loglogistic": stats.fisk,
}
NODES, WEIGHTS = np.polynomial.legendre.leggauss(10)


def in_scipy(name, shape, scale, location=0):
    return FAMILIES[name](shape, loc=location, scale=scale)


def integral(function, life, end):
    """Of function(t) from 0 to `end`: in ln(t − location) above the location, in many pieces."""
    start = life.support()[0]
    total = integrate.fixed_quad(function, 0, min(end, start), n=60)[0] if start else 0
    if end <= start:
        return total
    top, median = np.log(end - start), np.log(life.median() - start)
    edges = np.concatenate([np.linspace(min(top, median) - 40, top, 800), median + np.linspace(-1, 1, 201)])
    edges = np.unique(edges[edges <= top])
    half = np.diff(edges)[:, None] / 2
    past = np.exp(edges[:-1, None] + half * (1 + NODES))
    with np.errstate(all="ignore"):
        return total + (function(start + past) * past * half * WEIGHTS).sum()


def age_cost_rate(tp, cost_pm, cost_cm, life, discount=0.0):
    served = integral(lambda t: np.exp(-discount * t) * life.sf(t), life, tp)
    failed = life.cdf(tp) * np.exp(-discount * tp)
    if discount:
        failed += discount * integral(lambda t: np.exp(-discount * t) * life.cdf(t), life, tp)
    return (cost_pm * life.sf(tp) * np.exp(-discount * tp) + cost_cm * failed) / served


class TwoMakes(Life):
    """A mixture of two gamma lives, which gives only the four methods that the protocol asks for."""

    def __init__(self, share, first=(30, 1.0), second=(60, 2.0)):
        self.makes = [(share, *first), (1 - share, *second)]

    def _sum(self, of):
        return sum(share * of(shape, scale) for share, shape, scale in self.makes)

    def cumulative_hazard(self, t):
        with np.errstate(divide="ignore"):
            return -np.log(self._sum(lambda k, scale: stats.gamma.sf(t, k, scale=scale)))

    def hazard(self, t):
        density = self._sum(lambda k, scale: stats.gamma.pdf(np.minimum(t, 1e3), k, scale=scale))
        return density / self.reliability(np.minimum(t, 1e3))

    def mean_up_to(self, t):
        t = np.minimum(t, 1e3)
        return t * self.reliability(t) + self._sum(lambda k, s: k * s * stats.gamma.cdf(t, k + 1, scale=s))

    def quantile(self, fraction):
        ages = np.linspace(0, 400, 4001)
        return np.interp(fraction, self.failure_probability(ages), ages) * (np.asarray(fraction) > 0)


def lowest(cost, low, high, points=4000):
    """The global minimum of a curve, by brute force."""
    ages = np.geomspace(low, high, points)
    at = int(np.argmin(cost(ages)))
    bounds = ages[max(at - 1, 0)], ages[min(at + 1, points - 1)]
    return optimize.minimize_scalar(
        lambda t: cost(np.array([t]))[0], bounds=bounds, options={"xatol": 1e-10}
    ).x
