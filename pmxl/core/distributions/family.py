"""What the named distributions share."""

from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.core.life import Life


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
