"""Rounded ages, spread back over the stretches that they stand for.

Left as they are, the gaps between them would pass for spells in which nothing fails.
"""

from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, floats

_FEWEST_AGES = 5
_SMALLEST_HEAP = 3


class Stretches(NamedTuple):
    """Failures that lie evenly between two ages."""

    lower: FloatArray
    upper: FloatArray
    counts: FloatArray

    def in_bands(self, ends: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The failures in each band, and the mean number of these parts that work in it."""
        width = (self.upper - self.lower)[:, None]
        gone = ((ends - self.lower[:, None]) / width).clip(0, 1)
        served = np.minimum(ends, self.lower[:, None]) + width * gone * (1 - gone / 2)
        failures, service = (np.diff(self.counts @ total, prepend=0.0) for total in (gone, served))
        return floats(failures), floats(service / np.diff(ends, prepend=0.0))


def unround(ages: FloatArray, counts: FloatArray) -> tuple[BoolArray, Stretches]:
    """Which of the distinct `ages`, up to 1, are heaps. Each reaches half way to the heaps of a like size."""
    gaps = np.full((2, ages.size), np.inf)
    sizes = np.floor(np.log2(counts))
    for size in np.unique(sizes[counts >= _SMALLEST_HEAP]) if ages.size >= _FEWEST_AGES else ():
        alike = np.flatnonzero(sizes >= size - 2)
        between = np.diff(ages[alike], prepend=-np.inf, append=np.inf)
        these = (sizes[alike] == size) & (counts[alike] >= _SMALLEST_HEAP)
        gaps[:, alike[these]] = between[:-1][these], between[1:][these]
    heaps = np.isfinite(gaps).any(axis=0)
    gaps, at = gaps[:, heaps], ages[heaps]
    nearest = gaps.min(axis=0)
    before, after = np.where(gaps < 2.5 * nearest, gaps, nearest) / 2
    return heaps, Stretches(np.maximum(at - before, at / 2), np.minimum(at + after, 1), counts[heaps])
