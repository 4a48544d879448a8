"""What the named distributions share."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from pmxl.core.arrays import FloatArray, floats
from pmxl.core.life import Life

# Below this cumulative hazard R is 1 to the last digit, and H itself may have underflowed.
NEGLIGIBLE_HAZARD = 1e-17


@dataclass(frozen=True, eq=False)
class Distribution(Life):
    """A life that is `location` plus `scale` times a standard life, which depends on `shape` alone."""

    shape: FloatArray
    scale: FloatArray
    location: FloatArray

    def __getitem__(self, index: Any) -> Self:
        return type(self)(self.shape[index], self.scale[index], self.location[index])

    def _reduced(self, t: FloatArray) -> FloatArray:
        return np.maximum(t - self.location, 0.0) / self.scale

    def _served(self, t: FloatArray, reliability: FloatArray, by_failures: FloatArray) -> FloatArray:
        """M(t) = t·R + ∫ t dF, given that integral for the standard life."""
        by_survivors = np.where(reliability > 0, np.maximum(t - self.location, 0) * reliability, 0.0)
        return floats(np.minimum(t, self.location) + by_survivors + self.scale * by_failures)
