"""The equations at 60 digits, written straight from their definitions. Shares no code with pmxl."""

import mpmath
from scipy.optimize import brentq

mp = mpmath.MPContext()  # its own, so that no other test changes the precision
mp.dps = 60
mpf = mp.mpf


class Life:
    def __init__(self, shape, scale, location=0):
        self.shape, self.scale, self.location = mpf(shape), mpf(scale), mpf(location)
        self.mean = self.location + self.scale * mp.gamma(1 + 1 / self.shape)

    def H(self, t):
        return (max(mpf(t) - self.location, 0) / self.scale) ** self.shape

    def R(self, t):
        return mp.exp(-self.H(t)) if self.H(t) < 1e12 else mpf(0)

    def F(self, t):
        return -mp.expm1(-self.H(t)) if self.H(t) < 1e12 else mpf(1)

    def h(self, t):
        return self.shape * self.H(t) / (t - self.location) if t > self.location else mpf(0)

    def M(self, t):
        if t <= self.location:
            return mpf(t)
        if self.H(t) > 1e4:
            return self.mean
        return self.location + self.scale / self.shape * mp.gammainc(1 / self.shape, 0, self.H(t))

    def age_at(self, hazard):
        return self.location + self.scale * mpf(hazard) ** (1 / self.shape)


def age_cost_rate(tp, cost_pm, cost_cm, life):
    return (cost_pm + (mpf(cost_cm) - cost_pm) * life.F(tp)) / life.M(tp)


def age_reaching(target, rising, life, farthest):
    """Where a rising function of age reaches `target`, or else the end of the search, where H is `farthest`.

    The search is in logarithms, in which such functions are nearly straight.
    """

    def age(log_wear):
        return life.location + life.scale * mp.exp(log_wear)

    def excess(log_wear):
        return float(mp.log(rising(age(log_wear)) / target))

    low, high = -80.0, float(mp.log(farthest) / life.shape)
    if excess(low) >= 0:
        return age(low)
    return age(high if excess(high) < 0 else brentq(excess, low, high, xtol=1e-15))


def age_optimum(cost_pm, cost_cm, life):
    """The best finite interval, and the fraction that it saves."""
    if cost_cm <= cost_pm or (life.shape <= 1 and life.location == 0):
        return mp.inf, mpf(0)
    best = life.location
    if life.shape > 1:
        ratio = mpf(cost_pm) / (mpf(cost_cm) - cost_pm)
        best = age_reaching(ratio, lambda t: life.h(t) * life.M(t) - life.F(t), life, farthest=60)
    return best, 1 - age_cost_rate(best, cost_pm, cost_cm, life) * life.mean / cost_cm


class Other(Life):
    """A gamma, lognormal or loglogistic life, from its textbook distribution function and density."""

    def __init__(self, name, shape, scale, location=0):
        self.name, self.shape, self.scale, self.location = name, mpf(shape), mpf(scale), mpf(location)

    def _shares(self, t):
        """F, R and the density."""
        x, k = (mpf(t) - self.location) / self.scale, self.shape
        if x <= 0:
            return mpf(0), mpf(1), mpf(0)
        if self.name == "gamma":
            rest = mp.gammainc(k, x, regularized=True)
            failed = 1 - rest if rest < 0.5 else mp.gammainc(k, 0, x, regularized=True)
            return failed, rest, x ** (k - 1) * mp.exp(-x) / mp.gamma(k) / self.scale
        if self.name == "lognormal":
            z = mp.log(x) / k
            return mp.ncdf(z), mp.ncdf(-z), mp.npdf(z) / (k * x * self.scale)
        return x**k / (1 + x**k), 1 / (1 + x**k), k * x ** (k - 1) / (1 + x**k) ** 2 / self.scale

    def F(self, t):
        return self._shares(t)[0]

    def R(self, t):
        return self._shares(t)[1]

    def H(self, t):
        return -mp.log1p(-self.F(t)) if self.F(t) < 0.5 else -mp.log(self.R(t))

    def h(self, t):
        return self._shares(t)[2] / self.R(t)
