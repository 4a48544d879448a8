"""Whether a signal warns of failure, beyond what age tells.

At each failure, the failed unit is ranked among units that were still running at the same age, by their
latest values. A signal that says nothing, or only grows with age, puts it anywhere. This is the score test
of Cox's model on ranks, so neither a signal's scale nor a few wild values matter.
"""

from dataclasses import replace

import numpy as np
from scipy.special import ndtri

from pmxl.core.arrays import FloatArray, IntArray, floats, quietly
from pmxl.core.monitoring.health import NEW_PERIOD
from pmxl.core.monitoring.histories import Histories

# More would add little, and the work would grow with the square of the number of units.
_MOST_FAILURES, _MOST_COMPARED = 300, 30
_NO_ROW = -1
_MEMORY = 0.025  # for smoothing, as a share of the typical life
_FALSE_POSITIVE_RATE = 0.02  # the chance that any of a set of useless signals passes


class RiskSets:
    """For each failure, the latest rows of the failed unit and of others that were at risk at its age."""

    def __init__(self, histories: Histories) -> None:
        readings, ends = histories.readings, histories.ends
        failures = np.flatnonzero(histories.failed & histories.is_read)
        failures = _at_most(failures[np.argsort(ends[failures], kind="stable")], _MOST_FAILURES)
        read_units, first_rows = readings.units[readings.is_first], np.flatnonzero(readings.is_first)
        # Whole numbers that rise through the table, so that one search finds a row of each unit.
        ages, age_ranks = np.unique(readings.ages, return_inverse=True)
        stride = np.int64(ages.size + 1)
        keys = readings.units * stride + age_ranks

        self._rows = np.full((failures.size, 1 + _MOST_COMPARED), _NO_ROW, np.intp)
        for rows, unit in zip(self._rows, failures, strict=True):
            is_running = (ends[read_units] >= ends[unit]) & (readings.ages[first_rows] < ends[unit])
            others = _at_most(read_units[is_running & (read_units != unit)], _MOST_COMPARED)
            wanted = np.append(unit, others) * stride + np.searchsorted(ages, ends[unit])
            rows[: wanted.size] = np.searchsorted(keys, wanted) - 1

    @quietly
    def scores(self, values: FloatArray) -> FloatArray:
        """For each column, by how many standard errors failing units lie high. NaN is left out."""
        compared = np.where((self._rows == _NO_ROW)[..., None], np.nan, values[self._rows])
        counts = np.maximum((~np.isnan(compared)).sum(axis=1, keepdims=True), 1)
        # A unit's rank, centred on 0, is the number of units below it less the number above it.
        wins = np.nansum(np.sign(compared[:, :, None] - compared[:, None]), axis=2)
        failed_unit_is_read = ~np.isnan(compared[:, :1])
        ranks = wins / counts * failed_unit_is_read
        total, variance = ranks[:, 0].sum(axis=0), (ranks**2 / counts).sum(axis=(0, 1))
        return np.where(variance > 0, total / np.sqrt(variance), 0.0)


def signal_scores(histories: Histories, risk_sets: RiskSets) -> FloatArray:
    """Of each signal's level or of its change since new, whichever tells more."""
    life = histories.typical_life
    scores = np.zeros(histories.normal.size)
    for signal, normal in enumerate(histories.normal):
        readings = histories.readings.of_signals(np.array([signal]))
        # A constant becomes exactly 0, so that rounding in its means cannot pass for a difference.
        readings = replace(readings, signals=readings.signals - normal)
        level = readings.smoothed(_MEMORY * life)
        change = level - readings.when_new(NEW_PERIOD * life)
        change[np.abs(change) <= 1e-9 * np.abs(level)] = 0
        scores[signal] = max(risk_sets.scores(np.hstack([level, change])), key=abs)
    return scores


def critical_score(tries: int) -> float:
    """The score that the best of so many useless signals seldom reaches, either way (Bonferroni)."""
    return float(-ndtri(floats(_FALSE_POSITIVE_RATE / (2 * tries))))


def _at_most(units: IntArray, most: int) -> IntArray:
    """Spread evenly over them all."""
    return units if units.size <= most else units[np.linspace(0, units.size - 1, most).astype(np.intp)]
