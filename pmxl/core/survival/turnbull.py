"""The likeliest cumulative hazard H when failures are known only within intervals, and its variance.

With H[j] taken before step j, the log-likelihood is
Σ count·ln(1 − exp(H[first] − H[stop])) over failures − Σ survivors·(H[j + 1] − H[j]) over steps.
It is concave, and late entry only changes the number of survivors.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray, floats, sums_to_end
from pmxl.core.survival.steps import total_over

_MOST_ROUNDS = 500
_SETTLED = 1e-11  # the change in reliability over one round
_MOST_KNOTS = 400


class Failures(NamedTuple):
    """Each row's parts failed in one of the steps from `first` to before `stop`."""

    first: IntArray
    stop: IntArray
    counts: FloatArray

    def across(self, hazard: FloatArray) -> FloatArray:
        """The rise in H over each row's steps."""
        return floats(hazard[self.stop] - hazard[self.first])

    def derivatives(self, hazard: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The slope of each row's term by its rise in H, and minus the curvature."""
        odds = 1 / np.expm1(self.across(hazard))
        return self.counts * odds, self.counts * odds * (1 + odds)


def likeliest_hazard(failures: Failures, survivors: FloatArray) -> FloatArray:
    """Turnbull's own iteration alone takes thousands of rounds, and never quite empties a step. So it
    alternates with the iterative convex minorant, as in Wellner and Zhan's hybrid.
    """
    size = survivors.size
    shared = total_over(
        failures.first, failures.stop, failures.counts / (failures.stop - failures.first), size
    )
    hazard = _accumulated(shared / (survivors + sums_to_end(shared)))
    for _ in range(_MOST_ROUNDS):
        before = hazard
        hazard = _self_consistent(_along_minorant(hazard, failures, survivors), failures, survivors)
        if np.abs(np.exp(-hazard) - np.exp(-before)).max(initial=0) < _SETTLED:
            break
    return hazard


def hazard_variance(hazard: FloatArray, failures: Failures) -> FloatArray:
    """From the inverse of the observed information. Where H has many steps, it is varied along straight
    lines between a few hundred of them, closer at both ends, which keeps the matrix small.
    """
    knots = np.unique(hazard)
    if knots.size > _MOST_KNOTS:
        spread = (1 - np.cos(np.linspace(0, np.pi, _MOST_KNOTS))) / 2
        knots = np.unique(knots[np.rint(spread * (knots.size - 1)).astype(int)])
    size = knots.size
    place = np.interp(hazard, knots, np.arange(size))
    below = np.minimum(place.astype(int), size - 2)
    shares = [(below, below + 1 - place), (below + 1, place - below)]
    terms = [
        (knot[end], sign * share[end])
        for end, sign in ((failures.stop, 1), (failures.first, -1))
        for knot, share in shares
    ]
    weights = failures.derivatives(hazard)[1]
    information = np.zeros(size * size)
    for (row, by_row), (column, by_column) in product(terms, terms):
        information += np.bincount(row * size + column, weights * by_row * by_column, size * size)
    free = information.reshape(size, size)[1:, 1:]  # H starts at 0 for certain
    # The ridge gives a level that the data do not fix a huge variance, in the place of an error.
    inverse = np.linalg.inv(free + np.diag(1e-13 * free.diagonal() + 1e-12))
    return floats(np.interp(hazard, knots, np.append(0, inverse.diagonal())))


def _accumulated(rises: FloatArray) -> FloatArray:
    return np.append(0.0, np.cumsum(rises))


def _self_consistent(hazard: FloatArray, failures: Failures, survivors: FloatArray) -> FloatArray:
    """Shares each failure among its steps, and takes the Kaplan-Meier estimate of the result."""
    first, stop, counts = failures
    reliability = np.exp(-hazard)
    scaled = counts / (reliability[first] * -np.expm1(-failures.across(hazard)))
    density = total_over(first, stop, scaled, survivors.size)
    failing = -np.diff(reliability) * density
    failing_later = reliability[1:] * density - total_over(
        first, stop, scaled * reliability[stop], survivors.size
    )
    return _accumulated(np.log1p(np.maximum(failing, 0) / (survivors + np.maximum(failing_later, 0))))


def _along_minorant(hazard: FloatArray, failures: Failures, survivors: FloatArray) -> FloatArray:
    """Newton's step with the diagonal of the curvature, kept rising, and halved until it gains."""
    first, stop, counts = failures

    def log_likelihood(trial: FloatArray) -> float:
        return float(counts @ np.log(-np.expm1(-failures.across(trial))) - survivors @ np.diff(trial))

    slope, curvature = failures.derivatives(hazard)
    size = hazard.size
    gradient = floats(np.bincount(stop, slope, size) - np.bincount(first, slope, size))[1:]
    gradient += np.diff(survivors, append=0)
    weights = (np.bincount(stop, curvature, size) + np.bincount(first, curvature, size))[1:] + 1e-9
    target = np.append(0, np.maximum(_pool_adjacent_violators(weights * hazard[1:] + gradient, weights), 0))
    reached = log_likelihood(hazard)
    for _ in range(20):
        if log_likelihood(target) >= reached:
            return target
        target = (target + hazard) / 2
    return hazard


def _pool_adjacent_violators(totals: FloatArray, weights: FloatArray) -> FloatArray:
    """The rising sequence nearest to totals / weights: neighbours that fall are pooled until none do."""
    lengths = np.ones(totals.size, dtype=int)
    while True:
        means = totals / weights
        rises = means[1:] > means[:-1]
        if rises.all():
            return np.repeat(means, lengths)
        pools = np.flatnonzero(np.append(True, rises))
        totals, weights, lengths = (np.add.reduceat(part, pools) for part in (totals, weights, lengths))
