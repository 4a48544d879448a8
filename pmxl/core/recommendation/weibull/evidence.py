"""What the likelihood needs of the lives, in a size that hardly grows with their number."""

from dataclasses import dataclass

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.core.lives import Lives
from pmxl.core.recommendation.condensing import condense_ages, condense_intervals, merge_ties, resolution


@dataclass(frozen=True, eq=False)
class Evidence:
    """Ages as fractions of `unit`, the greatest age through which a part was seen to work."""

    unit: float
    failures: int
    failure_ages: FloatArray
    failure_counts: FloatArray
    exposure_ages: FloatArray
    exposure_counts: FloatArray  # parts that left observation at that age; negative where they entered it
    lower: FloatArray
    upper: FloatArray
    interval_counts: FloatArray
    resolution: float  # failure ages closer than this cannot be told apart

    @property
    def latest_location(self) -> float:
        return float(min(self.failure_ages.min(initial=1.0), self.upper.min(initial=1.0)))


def gather(lives: Lives) -> Evidence:
    """The lives, condensed to what a Weibull likelihood needs."""
    watched = lives.times > lives.entry
    unit = float(lives.times[watched].max(initial=0.0))
    exact, within = lives.failed_exactly, lives.in_interval
    times, counts = lives.times / unit, lives.counts
    return Evidence(
        unit,
        lives.failures,
        *condense_ages(times[exact], counts[exact]),
        *_exposure(lives.entry[watched] / unit, times[watched], counts[watched]),
        *condense_intervals(times[within], lives.upper[within] / unit, counts[within]),
        resolution(*merge_ties(times[exact], counts[exact])),
    )


def _exposure(entry: FloatArray, leaving: FloatArray, counts: FloatArray) -> tuple[FloatArray, FloatArray]:
    """Ages and signed counts over which H sums to the hazard that the parts came through.

    If no part was watched from new, one counts as having lived to the earliest entry, as it did. Without
    that, the data allow models in which nearly every part fails at once, and those rule the mean cost.
    """
    late = entry > 0
    new_ages, new_counts = condense_ages(leaving[~late], counts[~late])
    # The ages out and in of late entrants are condensed alike, so that their errors cancel.
    out_ages, out_counts = condense_ages(leaving[late], counts[late])
    in_ages, in_counts = condense_ages(entry[late], counts[late])
    ages = np.concatenate([new_ages, out_ages, in_ages, [entry.min()]])
    return ages, np.concatenate([new_counts, out_counts, -in_counts, [1.0]])
