"""Smooth departures from a curve's kind, which let plenty of lives overrule every kind.

A bend adds a sum of cosines to ln h. They run over the rank of the failures, so that they are finest where
the data are thickest, and are level before the first failure and after the last.
"""

import math
from functools import cache

import numpy as np

from pmxl.core.arrays import FloatArray, floats
from pmxl.core.recommendation.any_life.bands import Bands
from pmxl.core.recommendation.any_life.single import Singles, exp, singles

_MOST_COSINES = 40
_WAVES = 4.0  # the cosines' weights fall with the square of their order past this one
_FEW = 5.0  # failures: below this many in a band the likelihood is nearer linear in h than quadratic in ln h


def bend_size(score: FloatArray) -> Singles:
    """The root mean square of a bend. It is never 0, as no real part follows a formula exactly."""
    return singles(0.04 + 0.08 * np.exp(np.minimum(score, 4)))


def cosines(bands: Bands, ends: FloatArray) -> FloatArray:
    """A column for each cosine, over the steps of age that stop at `ends`."""
    middles = ends - np.diff(ends, prepend=0.0) / 2
    ranks = np.interp(np.log(middles), np.log(bands.failure_ages), bands.failure_ranks)[:, None]
    order = np.arange(round(min(3 + bands.total_failures**0.4, _MOST_COSINES)))
    weights = 1 / (1 + (order / _WAVES) ** 2)
    return floats(np.cos(2 * order * np.arcsin(np.sqrt(ranks))) * weights * math.sqrt(2 / (weights**2).sum()))


class Bends:
    """The posterior of the cosines' coefficients for each of many curves, by Laplace's method.

    The log-likelihood is taken as quadratic about the `pilot` curve. On the axes of that quadratic the
    coefficients are independent, whatever the size of the bend.
    """

    def __init__(
        self, bands: Bands, waves: FloatArray, pilot: FloatArray, rises: Singles, size: Singles
    ) -> None:
        slope, information = bands.slope_and_information(pilot)
        strength, axes = np.linalg.eigh(waves.T @ information @ waves)
        turned = (waves @ axes).T
        soft = _FEW / np.maximum(bands.exposure, 1e-3)
        departure = np.log((rises + singles(soft)[:, None]) * singles(1 / (pilot + soft))[:, None])
        pull = (
            singles(turned @ slope)[:, None] - singles(turned @ information * (1 + soft / pilot)) @ departure
        )
        self._axes, self._size = singles(axes), size
        self._variance = 1 / (1 + singles(np.maximum(strength, 0))[:, None] * size**2)
        scores = size * self._variance * pull
        self.likeliest = singles(size * (self._axes @ scores))
        # The likelihood of the likeliest bend, times this, is the likelihood averaged over all bends.
        self.log_factor = floats((np.log(self._variance) - scores**2).sum(axis=0) / 2)

    def scattered(self) -> Singles:
        """One bend from each posterior."""
        noise = _noise()[: len(self._axes), : self._size.size]
        return singles(
            self.likeliest + self._size * (self._axes @ (np.sqrt(self._variance) * (self._axes.T @ noise)))
        )


@cache
def _noise() -> Singles:
    """Neighbouring curves get opposite noise. numpy never changes this generator's stream."""
    half = singles(np.random.RandomState(0).standard_normal((_MOST_COSINES, 512)))
    return np.stack([half, -half], axis=2).reshape(_MOST_COSINES, -1)


def bent(rises: Singles, waves: FloatArray, bends: Singles) -> Singles:
    """`rises`, with each curve's bend added to its ln h."""
    return rises * exp(singles(waves) @ bends)
