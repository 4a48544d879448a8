"""Whether failures heap on a few ages, as they do when they are rounded or found at inspections."""

import numpy as np

from pmxl.core.lives import Lives

_FEWEST_FAILURES = 10  # fewer may heap by chance
_SMALLEST_HEAP = 3  # failures at one age: two may tie by chance
_NEAR = 0.05  # of the age
_HEAPED_SHARE = 1 / 3  # of all failures: fewer in heaps could hardly move the advice

HEAPS_WARNING = (
    "Many failures share a few ages, as if they were rounded or found at inspections. A part that was found "
    "failed did so earlier, so the advice may be too late. Enter each as an interval: the last age at which "
    "it worked as its life, and the age at which it was found failed as upper."
)


def failures_heap(lives: Lives) -> bool:
    """A heap holds more failures than all the ages near it together."""
    exact = lives.failed_exactly
    ages, row = np.unique(lives.times[exact], return_inverse=True)
    counts = np.bincount(row, lives.counts[exact])
    if counts.sum() < _FEWEST_FAILURES:
        return False
    passed = np.append(0, np.cumsum(counts))
    first_near, past_near = (np.searchsorted(ages, ages * factor) for factor in (1 - _NEAR, 1 + _NEAR))
    near = passed[past_near] - passed[first_near]
    heaps = (counts >= _SMALLEST_HEAP) & (2 * counts > near)
    return bool(counts[heaps].sum() >= _HEAPED_SHARE * lives.failures)
