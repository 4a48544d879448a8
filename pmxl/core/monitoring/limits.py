"""What each limit on an index would cost. Nothing here depends on the costs until they are asked about.

A unit is caught if its index reaches the limit at a reading, and fails otherwise. So the chance of a miss is
the chance that the highest index before failure, the unit's peak, lies below the limit. The peaks come from
the readings as they were taken, which allows for their spacing.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy.special import stdtr

from pmxl.core.arrays import BoolArray, FloatArray, IntArray, floats, quietly, running_maximum
from pmxl.core.monitoring.histories import Histories

LIMITS = 200  # in a table
_ORDINARY = 0.7  # the share of the readings before each unit's last whose index is no warning
_UNSEEN_MISSES = 0.1  # added to the failures that no limit catches, as a short record may lack them by luck

# The next unit's peak is estimated by a kernel density over the peaks so far.
_KERNEL_DEGREES_OF_FREEDOM = 4  # of Student's t, whose tails are long, as a miss is dear
_SILVERMAN_POWER = -0.2  # of the number of values, in Silverman's rule for the bandwidth
_FEW_PEAKS = 4  # so many double the bandwidth
_NORMAL_IQR = 1.35  # the middle half of a normal distribution, in standard deviations
_TUKEY_FENCE = 1.5  # interquartile ranges above the upper quartile: a peak past that is wild
_MOST_PEAKS = 400  # more are merged before they are smoothed
_LAST_STEPS, _POINTS_PER_STEP = 3, 12  # see `peaks_below_level`

_FURTHEST = 12  # bandwidths below a peak, past which a lower limit gains nothing
_NEAR = 3  # bandwidths from a peak, within which the limits lie closest
_TRIALS_PER_LIMIT = 20  # the points at which that closeness is worked out


class Limits(NamedTuple):
    """A row for each limit. The cost rate is cost_pm·planned_rate + cost_cm·failure_rate."""

    limit: FloatArray
    planned_rate: FloatArray
    failure_rate: FloatArray
    reading_rate: FloatArray  # readings taken per unit of time

    def cheapest(self, cost_pm: float, cost_cm: float) -> tuple[int, float]:
        """Its row and its cost rate."""
        rates = cost_pm * self.planned_rate + cost_cm * self.failure_rate
        return int(rates.argmin()), float(rates.min())

    @property
    def chance_missed(self) -> FloatArray:
        return self.failure_rate / (self.planned_rate + self.failure_rate)


class Peaks(NamedTuple):
    """Where the next unit's peak may lie: around one of the `centres`, each with its share of the chance."""

    centres: FloatArray
    masses: FloatArray
    bandwidth: float

    def chance_below(self, limits: FloatArray) -> FloatArray:
        standardised = (limits[:, None] - self.centres) / self.bandwidth
        return floats(stdtr(_KERNEL_DEGREES_OF_FREEDOM, standardised) @ self.masses)


class _PeakCurve(NamedTuple):
    """A Kaplan-Meier curve over the index in the place of age. A unit that did not fail is censored."""

    peaks: FloatArray  # rising
    at_risk: FloatArray  # the units that reach each
    surviving: FloatArray  # the share that survives up to each


def cost_limits(
    histories: Histories, index: FloatArray, mean_life: float, likely: Peaks | None = None
) -> Limits:
    """`index` has a value for each reading. `mean_life` is that of units that are left to fail.

    Unless the `likely` peaks are given, they are the units' own.
    """
    readings = histories.readings
    highest = _highest_so_far(index, readings.units)
    curve = _kaplan_meier(highest[readings.is_last], histories.ends_in_failure[readings.is_last])
    if likely is None:
        # Whatever survives the highest peak is taken to fail there, as nothing is known beyond it.
        masses = -np.diff(curve.surviving, append=0.0)
        likely = Peaks(*_merged(curve.peaks, masses), _bandwidth(histories, index, highest))
    limits = _candidates(likely, lowest=float(np.median(highest[readings.is_first])))
    missed = likely.chance_below(limits)
    first_age = readings.ages[readings.is_first].mean()

    # A unit serves the spell after a reading if its index has not yet reached the limit. Units that go on
    # stand in for those whose history ended at a lower index without a failure.
    order = np.argsort(highest)
    place = np.searchsorted(curve.peaks, highest[order])
    weighted_spells = histories.spells[order] * curve.surviving[place] / curve.at_risk[place]
    served = first_age + np.append(0.0, np.cumsum(weighted_spells))
    service = served[np.searchsorted(highest[order], limits)] * mean_life / served[-1]

    # No limit catches a unit that fails before its first reading.
    unread_lives, read = histories.ends[histories.failed_unread], curve.peaks.size
    units = unread_lives.size + read
    never_caught = unread_lives.size / units + _UNSEEN_MISSES / (units + 1) * read / units
    missed += (1 - missed) * never_caught
    service = np.maximum((unread_lives.sum() + read * service) / units, 1e-9 * mean_life)

    # A unit that fails does so halfway between two readings, on average.
    readings_taken = np.maximum(1 + (service - first_age) / histories.spacing - missed / 2, 1)
    return Limits(limits, (1 - missed) / service, missed / service, readings_taken / service)


@quietly
def peaks_below_level(histories: Histories, index: FloatArray) -> Peaks | None:
    """For an `index` that is the signal whose level defines failure, turned so that it rises.

    A peak falls short of the level by some part of the step between two readings, and a long step is the
    likelier to be the one that crosses it. So each unit's last steps all tell where peaks may lie, which is
    far more than its own peak does. None if units also fail in other ways.
    """
    readings, level = histories.readings, histories.failure_level
    if level is None or histories.fails_otherwise:
        return None
    top, highest = level.direction * level.value, _highest_so_far(index, readings.units)
    # The last step was cut short by the failure, so it is extended to a whole spacing.
    last_steps = (top - highest) * np.maximum(histories.spacing / histories.spells, 1)
    steps = np.where(readings.is_last, last_steps, np.diff(highest, append=0.0))
    steps = steps[histories.ends_in_failure & (readings.to_last < _LAST_STEPS) & (steps > 0)]
    if not steps.size:
        return None
    shares_short = (np.arange(_POINTS_PER_STEP) + 0.5) / _POINTS_PER_STEP
    peaks = (top - np.outer(steps, shares_short)).ravel()
    masses = np.repeat(steps / steps.sum() / _POINTS_PER_STEP, _POINTS_PER_STEP)
    bandwidth = max(steps.std() * steps.size**_SILVERMAN_POWER, steps.mean() / _POINTS_PER_STEP) / 2
    order = np.argsort(peaks)
    return Peaks(*_merged(peaks[order], masses[order]), float(bandwidth))


def ordinary_index(histories: Histories, index: FloatArray) -> float:
    """The index that units show for most of their lives."""
    earlier = index[~histories.readings.is_last]
    return float(np.quantile(earlier, _ORDINARY)) if earlier.size else -np.inf


def _highest_so_far(index: FloatArray, units: IntArray) -> FloatArray:
    values, ranks = np.unique(index, return_inverse=True)
    return floats(values[running_maximum(ranks, units)])


def _kaplan_meier(peaks: FloatArray, failed: BoolArray) -> _PeakCurve:
    order = np.lexsort((~failed, peaks))
    at_risk = floats(np.arange(peaks.size, 0, -1))
    surviving_past = np.cumprod(1 - failed[order] / at_risk)
    return _PeakCurve(peaks[order], at_risk, np.append(1.0, surviving_past[:-1]))


def _merged(peaks: FloatArray, masses: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The peaks at which units fail, in groups that are smallest among the low ones, which matter most."""
    peaks, masses = peaks[masses > 0], masses[masses > 0]
    starts = np.unique((np.linspace(0, 1, _MOST_PEAKS, endpoint=False) ** 2 * peaks.size).astype(np.intp))
    total = np.add.reduceat(masses, starts)
    return np.add.reduceat(masses * peaks, starts) / total, total


def _bandwidth(histories: Histories, index: FloatArray, highest: FloatArray) -> float:
    """How far from each failed unit's peak the next one's may lie.

    It is Silverman's rule for a kernel, widened where the failures are few. The spread leaves out failures
    with no warning, whose peaks are ordinary, and wild values far above the rest: both would blur the
    peaks that a limit has to stay under.
    """
    peaks = highest[histories.readings.is_last & histories.ends_in_failure]
    ordinary = ordinary_index(histories, highest)
    warned = peaks[peaks > ordinary] if peaks.max() > ordinary else peaks
    lower, upper = np.quantile(warned, [0.25, 0.75])
    spread = np.minimum(warned, upper + _TUKEY_FENCE * (upper - lower)).std()
    starts = np.linspace(0, 0.5, 30)
    narrowest_half = (np.quantile(peaks, starts + 0.5) - np.quantile(peaks, starts)).min()
    silverman = max(spread, narrowest_half / _NORMAL_IQR) * peaks.size**_SILVERMAN_POWER
    floor = max(1e-3 * index.std(), 1e-12)  # for peaks that are all alike
    return float(max(silverman * (1 + _FEW_PEAKS / peaks.size), floor))


def _candidates(likely: Peaks, lowest: float) -> FloatArray:
    """Limits from `lowest` to the highest peak. Most lie near the peaks, and all are round enough to type."""
    peaks, _, bandwidth = likely
    span = max(peaks[-1] - lowest, _FURTHEST * bandwidth)
    trials = np.linspace(peaks[-1] - span, peaks[-1], _TRIALS_PER_LIMIT * LIMITS)
    nearness = (1 / (1 + np.abs(trials[:, None] - peaks) / (_NEAR * bandwidth)) ** 2).max(axis=1)
    density = nearness / nearness.mean() + 0.5  # so a third of the limits are spread evenly
    passed = np.cumsum(density)
    limits = np.interp(np.linspace(passed[0], passed[-1], LIMITS), passed, trials)
    return floats(np.round(limits, -math.floor(math.log10(bandwidth / 2))))
