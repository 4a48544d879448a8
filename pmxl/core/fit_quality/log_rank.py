"""Log-rank tests: among the parts that reached the same age, do some fail more often than others?

Only parts of one age are compared, so suspensions, planned replacements and late entry do no harm.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import chdtrc, ndtr

from pmxl.core.arrays import FloatArray, IntArray, floats
from pmxl.core.lives import Lives
from pmxl.core.survival.steps import total_over
from pmxl.core.uncertainty import Significance
from pmxl.errors import InputError
from pmxl.limits import GROUPS

_NO_INFORMATION = 1e-9


class Drift(NamedTuple):
    """How the failure rate has changed over the time that a log covers."""

    log_hazard_ratio: float  # of the last parts fitted to the first
    p_value: float


class _RiskSets:
    """The parts at risk at each age of failure: those that entered before it, and lasted until it."""

    def __init__(self, lives: Lives) -> None:
        failed = lives.failed & (lives.entry < lives.times)
        ages = np.unique(lives.times[failed])
        self._size, self._counts = ages.size, lives.counts
        self._first, self._stop = (np.searchsorted(ages, x, "right") for x in (lives.entry, lives.times))
        self.failed = lives.counts * failed
        self.failures = np.bincount(self._stop, self.failed, ages.size + 1)[1:]
        self.parts = total_over(self._first, self._stop, lives.counts, ages.size)

    def mean(self, values: FloatArray) -> FloatArray:
        """At each age, the mean of the rows' values over the parts at risk."""
        return total_over(self._first, self._stop, self._counts * values, self._size) / self.parts

    def expected(self, values: FloatArray | float = 1.0) -> FloatArray:
        """For each row, the failures expected of it if all parts are alike, each times its age's value."""
        running = np.append(0, np.cumsum(values * self.failures / self.parts))
        return floats(self._counts * (running[self._stop] - running[self._first]))

    def at_end(self, values: FloatArray) -> FloatArray:
        """For each row that failed, the value at its age."""
        return floats(np.append(0, values)[self._stop])


def compare(lives: Lives, groups: IntArray) -> Significance:
    """Mantel's test that the groups last equally long. The statistic is χ², with one degree of freedom
    fewer than there are groups that can be compared.
    """
    if lives.in_interval.any():
        raise InputError("Groups can be compared only on exact failure times, and some here are intervals.")
    distinct, groups = np.unique(groups, return_inverse=True)
    if not 2 <= distinct.size <= GROUPS:
        raise InputError(f"A comparison needs 2 to {GROUPS} groups, and groups has {distinct.size:,}.")
    risk = _RiskSets(lives)
    observed_less_expected = np.bincount(groups, risk.failed - risk.expected())
    tie_correction = (risk.parts - risk.failures) / np.maximum(risk.parts - 1, 1)
    overlap = np.array(
        [
            np.bincount(groups, risk.expected(tie_correction * risk.mean(floats(groups == group))))
            for group in range(distinct.size)
        ]
    )
    np.fill_diagonal(overlap, 0)
    covariance = np.diag(overlap.sum(axis=1)) - overlap  # hypergeometric, summed over the ages
    eigenvalues, eigenvectors = np.linalg.eigh(covariance)
    known = eigenvalues > 1e-12 * max(eigenvalues.max(), 1)
    if not known.any():
        raise InputError(
            "The groups cannot be compared: no part failed at an age that a part of another group was "
            "seen to pass."
        )
    statistic = float(((observed_less_expected @ eigenvectors[:, known]) ** 2 / eigenvalues[known]).sum())
    return Significance(statistic, float(chdtrc(known.sum(), statistic)))


def drift(lives: Lives, starts: FloatArray, assets: IntArray) -> Drift:
    """Whether parts fitted later fail sooner: Cox's score test, with the rank of each life's start, from 0
    to 1, as the covariate x.

    The score is Σ (x − x̄) over failures, x̄ being the mean over the parts at risk. Where assets differ,
    their lives are not independent, so the variance is at least the sum of each asset's squared share of
    the score (Lin and Wei).
    """
    ordered = np.sort(starts)
    x = (np.searchsorted(ordered, starts) + np.searchsorted(ordered, starts, "right")) / (2 * len(starts))
    risk = _RiskSets(lives)
    mean = risk.mean(x)
    information = float(risk.failures @ (risk.mean(x * x) - mean * mean))
    if information < _NO_INFORMATION:
        return Drift(0.0, 1.0)
    shares = risk.failed * (x - risk.at_end(mean)) - (x * risk.expected() - risk.expected(mean))
    score = float(shares.sum())
    by_asset = np.bincount(np.unique(assets, return_inverse=True)[1], shares)
    variance = max(information, float(((by_asset - by_asset.mean()) ** 2).sum()))
    return Drift(score / information, float(2 * ndtr(-abs(score) / math.sqrt(variance))))
