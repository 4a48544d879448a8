"""Generated life data, and the likelihood written straight from its definition, to check the fits against."""

from functools import cache

import mpmath as mp
import numpy as np
from scipy.optimize import minimize, minimize_scalar

from pmxl.core.lives import Lives

KINDS = ("complete", "suspended", "intervals", "entry", "everything")


def lives_of(times, failed=True, counts=1.0, upper=np.nan, entry=0.0):
    times = np.array(times, dtype=float)
    counts, upper, entry = (np.full(len(times), part, dtype=float) for part in (counts, upper, entry))
    return Lives(times, np.full(len(times), failed, dtype=bool), counts, upper, entry)


def in_unit(lives, unit):
    return Lives(lives.times * unit, lives.failed, lives.counts, lives.upper * unit, lives.entry * unit)


def draw(seed, n, shape, location=0.0, kind="complete"):
    """Lives of scale 1. The first three rows are exact failures, so that there is an estimate."""
    rng = np.random.default_rng(seed)
    ages, other = rng.weibull(shape, n), np.arange(n) >= 3
    share = rng.uniform(0.05, 0.9, (3, n)) ** (1 / shape)
    has = {name: kind in (name, "everything") for name in KINDS}
    failed = ~(has["suspended"] & other & (rng.random(n) < 0.4))
    in_interval = has["intervals"] & other & failed & (rng.random(n) < 0.7)
    times = np.where(in_interval | ~failed, (location + ages) * share[0], location + ages)
    times[in_interval & (rng.random(n) < 0.2)] = 0
    upper = np.where(in_interval, location + ages / share[1] ** 0.3, np.nan)
    entry = np.where(has["entry"] & other & (rng.random(n) < 0.6), times * share[2], 0.0)
    counts = rng.integers(1, 4, n) if kind == "everything" else 1.0
    return lives_of(times, failed, counts, upper, entry)


def precise_log_likelihood(lives, shape, scale, location):
    def hazard(t):
        return ((mp.mpf(t) - location) / scale) ** shape if t > location else mp.mpf(0)

    total = 0
    columns = (lives.times, lives.failed, lives.counts, lives.upper, lives.entry)
    for t, failed, count, upper, entry in zip(*(column.tolist() for column in columns), strict=True):
        reached = hazard(t)
        if not failed:
            term = -reached
        elif np.isnan(upper):
            term = mp.log(shape * reached / (mp.mpf(t) - location)) - reached
        else:
            term = mp.log(mp.exp(-reached) - mp.exp(-hazard(upper)))
        total += count * (term + hazard(entry))
    return total


def distance_to_peak(function, point):
    """The largest relative change of a parameter in Newton's step, at 50 digits, to a maximum."""
    axes, step = range(len(point)), mp.mpf(1e-15)

    @cache
    def at(*steps):
        return function(*(value * mp.exp(n * step) for value, n in zip(point, steps, strict=True)))

    def both_ways(*along):
        steps = [int(axis in along) for axis in axes]
        return at(*steps), at(*(-n for n in steps))

    def slope(axis):
        ahead, behind = both_ways(axis)
        return (ahead - behind) / (2 * step)

    def curvature(*along):
        return (sum(both_ways(*along)) - sum(both_ways())) / step**2

    def second_derivative(i, j):
        return curvature(i) if i == j else (curvature(i, j) - curvature(i) - curvature(j)) / 2

    with mp.workdps(50):
        hessian = mp.matrix([[second_derivative(i, j) for j in axes] for i in axes])
        assert max(mp.eigsy(hessian, eigvals_only=True)) < 0, "not a maximum"
        return float(mp.norm(mp.lu_solve(hessian, [slope(axis) for axis in axes]), mp.inf))


def log_likelihood(lives, shape, scale, location):
    with np.errstate(all="ignore"):
        at, upper, entry = (
            (np.maximum(t - location, 0) / scale) ** shape for t in (lives.times, lives.upper, lives.entry)
        )
        exact = np.log(shape * at / (lives.times - location))
        failing = np.where(lives.in_interval, np.log(-np.expm1(at - upper)), exact)
        value = lives.counts.dot(np.where(lives.failed, failing, 0) - at + entry)
    return value if np.isfinite(value) else -1e300


def best_of_two(function, start):
    """The highest value of a function of two positive numbers."""
    options = {"xatol": 1e-6, "fatol": 1e-10}
    simplex = np.log(start) + np.array([[0, 0], [0.2, 0], [0, 0.2]])
    found = minimize(
        lambda logs: -function(*np.exp(logs)),
        simplex[0],
        method="Nelder-Mead",
        options=options | {"initial_simplex": simplex},
    )
    return -found.fun


def best_of_one(function, low, high):
    """The highest value of a function of a positive number."""
    found = minimize_scalar(
        lambda log: -function(np.exp(log)), bounds=np.log([low, high]), options={"xatol": 1e-9}
    )
    return -found.fun


def profile_scan(lives, locations):
    """The highest log-likelihood at each location, for exact times from new, by bisection on the shape."""
    ages = np.maximum(lives.times - locations[:, None], 0)
    failed, counts = lives.failed, lives.counts
    logs, failures = np.log(np.where(ages > 0, ages, 1)), counts[failed].sum()
    failed_logs = logs[:, failed] @ counts[failed]
    weights = counts * (ages > 0)
    low, high = np.full(len(locations), 0.01), np.full(len(locations), 200.0)
    for _ in range(45):
        shape = np.sqrt(low * high)
        powers = weights * np.exp(logs * shape[:, None])
        exposure = powers.sum(axis=1)
        rising = 1 / shape + failed_logs / failures > np.vecdot(powers, logs) / exposure
        low, high = np.where(rising, shape, low), np.where(rising, high, shape)
    return failures * (np.log(shape * failures / exposure) - 1) + (shape - 1) * failed_logs
