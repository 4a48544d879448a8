"""The renewal function by two methods that share nothing with pmxl's. The scale is 1."""

import mpmath as mp
import numpy as np

from pmxl.core.distributions.weibull import Weibull


def life_like(elements, shape, scale=1.0, location=0.0):
    return Weibull(*(np.full(np.shape(elements), value, dtype=float) for value in (shape, scale, location)))


def by_power_series(times, shape, location, terms=130):
    """The transform of a life is a series in s^−shape. Its powers invert term by term, at 120 digits."""
    with mp.workdps(120):
        k = mp.mpf(shape)
        gammas = [mp.gamma(1 + j * k) for j in range(terms)]
        one = [0] + [(-1) ** (j + 1) * gammas[j] / mp.factorial(j) for j in range(1, terms)]

        def invert(series, x):
            u = x**k
            parts = [c * u**j / gammas[j] for j, c in enumerate(series)]
            assert abs(parts[-1]) < 1e-14, "the series needs more terms"
            return mp.fsum(parts)

        if location == 0:
            every = [0]
            for j in range(1, terms):
                every.append(one[j] + mp.fdot(one[1:j], every[:0:-1]))
            return np.array([float(invert(every, mp.mpf(t))) for t in times])
        totals, power, n = [0] * len(times), one, 1
        while n * location < max(times):
            assert n < terms - 1
            for i, t in enumerate(times):
                if (x := mp.mpf(t) - n * mp.mpf(location)) > 0:
                    totals[i] += invert(power, x)
            power = [mp.fdot(power[n:j], one[j - n : 0 : -1]) if j > n else 0 for j in range(terms)]
            n += 1
        return np.array(totals, dtype=float)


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
    frequency = np.arange(0, top, 2 * np.pi / period)
    s = 25 / period + 1j * frequency
    phi = np.array([mass @ np.exp(-point * x) for point in s]) / mass.sum() * np.exp(-s * location)
    spectrum = phi / (s * (1 - phi)) * np.exp(-30 * (frequency / top) ** 12)
    spectrum[0] /= 2
    return np.array([2 / period * (spectrum @ np.exp(s * t)).real for t in times])
