"""Many curves of the listed kinds at once. In their arrays a row is an age, and a column a curve."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from pmxl.core.arrays import FloatArray, floats
from pmxl.core.recommendation.any_life.kinds import KINDS, Kind
from pmxl.core.recommendation.any_life.single import Singles, singles

LEAST_RISE = 1e-18


@dataclass(frozen=True, eq=False)
class Curves:
    """Sorted by kind. The main hazard is exp(level)·((t − location) / (1 − location))^shape."""

    kind: NDArray[np.intp]
    shape: Singles
    location: FloatArray
    level: Singles
    scores: Singles  # a row for each of the kind's own

    def __getitem__(self, index: NDArray[np.intp]) -> "Curves":
        return Curves(*(column[..., index] for column in vars(self).values()))

    @property
    def log_scale(self) -> FloatArray:
        return floats(np.log1p(-self.location) - self.level / self.shape)

    def by_kind(self) -> Iterator[tuple[Kind, slice]]:
        starts = np.searchsorted(self.kind, np.arange(len(KINDS) + 1)).tolist()
        return (
            (kind, slice(*starts[n : n + 2])) for n, kind in enumerate(KINDS) if starts[n] < starts[n + 1]
        )

    def log_powers(self, ages: FloatArray) -> Singles:
        """ln of the main hazard at level 0."""
        powers = singles(np.log(ages))[:, None] * self.shape
        for kind, these in self.by_kind():
            if kind.located:
                start = self.location[these]
                past = singles(np.maximum((ages[:, None] - start) / (1 - start), 0))
                powers[:, these] = self.shape[these] * np.log(past)
        return powers

    def rises(self, ages: FloatArray, log_powers: Singles) -> Singles:
        """The rise of H up to each age from the one before."""
        hazard = np.zeros((ages.size + 1, self.kind.size), np.float32)
        log_ages, log_scale = singles(np.log(ages))[:, None], singles(self.log_scale)
        for kind, these in self.by_kind():
            log_wear = log_powers[:, these] + self.level[these]
            hazard[1:, these] = kind.cumulative_hazard(
                log_wear, log_ages - log_scale[these], self.scores[:, these]
            )
        least = np.full(self.kind.size, LEAST_RISE, np.float32)  # fmax is four times slower with a scalar
        return singles(np.fmax(hazard[1:] - hazard[:-1], least))
