"""What a replacement costs."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, floats

# An interval must save more than this fraction of the cost rate to beat running to failure.
LEAST_SAVING = 1e-9


@dataclass(frozen=True, eq=False)
class Costs:
    """The two costs, for each element."""

    pm: FloatArray  # one planned replacement
    cm: FloatArray  # the whole of one failure

    @classmethod
    def of(cls, pm: object, cm: object) -> "Costs":
        """From two numbers, or two arrays."""
        return cls(np.atleast_1d(floats(pm)), np.atleast_1d(floats(cm)))

    def __getitem__(self, index: Any) -> "Costs":
        return Costs(self.pm[index], self.cm[index])


class Rates(NamedTuple):
    """The planned replacements and the failures per unit of time."""

    planned: float
    failures: float

    def cost(self, cost_pm: float, cost_cm: float) -> float:
        return cost_pm * self.planned + cost_cm * self.failures
