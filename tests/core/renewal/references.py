"""The renewal function by two methods that share nothing with pmxl's. The scale is 1."""

import math
from decimal import Decimal, localcontext

import mpmath as mp
import numpy as np

from pmxl.core.distributions.weibull import Weibull


def life_like(elements, shape, scale=1.0, location=0.0):
    return Weibull(*(np.full(np.shape(elements), value, dtype=float) for value in (shape, scale, location)))


def decimal(number):
    return Decimal(str(number))


def by_power_series(times, shape, location, terms=130):
    """The transform of a life is a series in s^−shape. Its powers invert term by term, at 120 digits.

    The sums are in Decimal, which is many times quicker at them than mpmath.
    """
    with mp.workdps(120), localcontext(prec=120):
        gammas = np.array([decimal(mp.gamma(1 + j * mp.mpf(shape))) for j in range(terms)])
        one = np.array([0] + [(-1) ** (j + 1) * gammas[j] / math.factorial(j) for j in range(1, terms)])

        def invert(series, start):
            coefficients = series / gammas
            u = np.array([decimal(max(mp.mpf(t) - start, mp.mpf(0)) ** shape) for t in times])
            assert abs(coefficients[-1] * u.max() ** (terms - 1)) < 1e-14, "the series needs more terms"
            return np.polyval(coefficients[::-1], u).astype(float)

        if location == 0:
            every = one.copy()  # becomes the sum of all the powers of `one`
            for j in range(2, terms):
                every[j] += one[1:j] @ every[j - 1 : 0 : -1]
            return invert(every, 0)
        totals, power, n = 0, one, 1
        while n * location < max(times):
            assert n < terms - 1
            totals += invert(power, n * mp.mpf(location))
            power = np.array([power[n:j] @ one[j - n : 0 : -1] if j > n else 0 for j in range(terms)])
            n += 1
        return totals


def by_laplace_inversion(times, shape, location):
    """m* = φ / (s·(1 − φ)), summed along a Bromwich line. For shape ≥ 1, from a few lives onwards."""
    top, longest = 25.0 * shape, 32 ** (1 / shape)
    edges = np.linspace(0, longest, int(longest * top / 8) + 2)
    edges = np.concatenate([[0], edges[1] * 0.25 ** np.arange(20, 0, -1), edges[1:]])
    nodes, weights = np.polynomial.legendre.leggauss(14)
    half = np.diff(edges)[:, None] / 2
    x = (edges[:-1, None] + half * (1 + nodes)).ravel()
    mass = (half * weights).ravel() * shape * x ** (shape - 1) * np.exp(-(x**shape))

    period = 2.5 * max(times)
    step = 2 * np.pi / period
    frequency = np.arange(0, top, step)
    s = 25 / period + 1j * frequency
    # Each s is a coarse point plus a fine one, so two small tables of exp(−s·x) give the transform at all.
    fine = 1j * step * np.arange(int(np.sqrt(s.size)))
    coarse = s[:: fine.size]
    transform = (mass * np.exp(-np.outer(coarse, x))) @ np.exp(-np.outer(x, fine))
    phi = transform.ravel()[: s.size] / mass.sum() * np.exp(-s * location)
    spectrum = phi / (s * (1 - phi)) * np.exp(-30 * (frequency / top) ** 12)
    spectrum[0] /= 2
    return np.array([2 / period * (spectrum @ np.exp(s * t)).real for t in times])
