"""Fₙ, the distribution of the sum of n Weibull lives with scale 1 and location 0.

Each Fₙ is one convolution of the one before, kept as piecewise polynomials. Its only singular point is
0, where it grows as x^(n·shape). That is smooth in ln x, so the tables and the integrals work in
logarithms, and a shape below 1 converges as fast as any other.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray

_PANELS = 16
_TERMS = 10  # of the polynomial on each panel
_QUADRATURE_POINTS = 48
_HEAVY_TAIL = 0.7  # below this shape one life can take most of a long sum, which needs more points
_NEGLIGIBLE = 1e-20  # where Fₙ is below this, it is 0
_LEAST_HAZARD, _MOST_HAZARD = 1e-13, 30.0  # a life ends between these values of H, but for 2e-13


@dataclass(frozen=True)
class _Axis:
    """ln x = centre + width·sinh(z): even steps in z are fine in the bulk and coarse in the tails."""

    centre: float
    width: float
    low: float
    high: float

    @cached_property
    def span(self) -> tuple[float, float]:
        """z at `low`, and the step in z from one panel to the next."""
        first, last = (math.asinh((math.log(x) - self.centre) / self.width) for x in (self.low, self.high))
        return first, (last - first) / _PANELS

    def points(self, positions: FloatArray) -> FloatArray:
        """x at positions that are counted in panels."""
        first, step = self.span
        return np.exp(self.centre + self.width * np.sinh(first + step * positions))

    def locate(self, x: FloatArray) -> tuple[IntArray, FloatArray]:
        """The panel of each x, and its place there, from −1/2 to 1/2."""
        first, step = self.span
        z = np.arcsinh((np.log(x.clip(self.low, self.high)) - self.centre) / self.width)
        positions = (z - first) / step
        panel = np.minimum(positions.astype(np.intp), _PANELS - 1)
        return panel, positions - panel - 0.5


@dataclass(frozen=True, eq=False)
class SumOfLives:
    """Fₙ for one n and one shape."""

    axis: _Axis
    coefficients: FloatArray  # a row per power, the highest first, and a column per panel
    shortest: float  # Fₙ is negligible below this

    def probability(self, x: FloatArray) -> FloatArray:
        inside = _polynomial(self.coefficients, *self.axis.locate(x))
        return np.where(x < self.axis.high, inside * (x > self.shortest), 1.0)

    def density(self, x: FloatArray) -> FloatArray:
        axis = self.axis
        slopes = self.coefficients[:-1] * np.arange(_TERMS - 1, 0, -1)[:, None]
        within = x.clip(self.shortest, axis.high)
        x_per_panel = axis.span[1] * within * np.hypot(axis.width, np.log(within) - axis.centre)
        return np.where(x == within, _polynomial(slopes, *axis.locate(within)) / x_per_panel, 0.0)


def sums_of_lives(shape: float) -> Iterator[tuple[int, SumOfLives]]:
    """n and Fₙ for n = 2, 3, …, each worked out when first asked for."""
    return ((n, _sum_of_lives(shape, n)) for n in count(2))


def mean_and_deviation(shape: float) -> tuple[float, float]:
    """Of a Weibull life with scale 1 and location 0."""
    mean = math.gamma(1 + 1 / shape)
    return mean, math.sqrt(math.gamma(1 + 2 / shape) - mean**2)


@lru_cache(maxsize=4096)  # under 2 kB each
def _sum_of_lives(shape: float, n: int) -> SumOfLives:
    earlier = _sum_of_lives(shape, n - 1) if n > 2 else None
    axis = _axis(shape, n, earlier.shortest if earlier else 0.0)
    nodes, to_coefficients = _chebyshev()
    x = axis.points(np.arange(_PANELS) + 0.5 + nodes[:, None])
    values = _convolve(shape, n, earlier, x)
    matters = values > _NEGLIGIBLE
    shortest = x[x < x[matters].min()].max(initial=axis.low)
    return SumOfLives(axis, to_coefficients @ values, float(shortest))


def _axis(shape: float, n: int, earlier_shortest: float) -> _Axis:
    """An axis outside which Fₙ is 0 or 1."""
    mean, deviation = mean_and_deviation(shape)
    # f(x) ≤ shape·x^(shape − 1), so Fₙ(x) ≤ Γ(1 + shape)ⁿ·x^(n·shape) / Γ(1 + n·shape).
    log_bound = n * math.lgamma(1 + shape) - math.lgamma(1 + n * shape)
    low = math.exp((math.log(_NEGLIGIBLE) - log_bound) / (n * shape))
    low = max(low, earlier_shortest + _NEGLIGIBLE ** (1 / shape))
    # A long sum has one very long life in it, or many that are rather long.
    high = _MOST_HAZARD ** (1 / shape) + (n - 1) * mean + 7.5 * deviation * math.sqrt(n - 1)
    spread = math.sqrt(math.log1p((deviation / mean) ** 2 / n))
    return _Axis(math.log(n * mean), 3 * spread, low, high)


def _convolve(shape: float, n: int, earlier: SumOfLives | None, x: FloatArray) -> FloatArray:
    """Fₙ(x) = ∫ Fₙ₋₁(x − y) dF(y), by the trapezoid rule.

    In w = ln(y / (x − y)) the integrand is smooth and dies away at both ends, where that rule converges
    geometrically. A sinh gathers the points around the likeliest last life y.
    """
    x = x[..., None]
    least = _LEAST_HAZARD ** (1 / shape)
    least_rest = earlier.shortest if earlier else least * np.minimum(x / 2, 1)
    likeliest = np.minimum(x / n, 1)
    shortest = least * likeliest
    rest = np.maximum(x - _MOST_HAZARD ** (1 / shape), least_rest)

    centre, width = np.log(likeliest / (x - likeliest)), 2 / shape
    first = np.arcsinh((np.log(shortest / (x - shortest)) - centre) / width)
    last = np.arcsinh((np.log(np.maximum(x - rest, shortest) / rest) - centre) / width)
    points = _QUADRATURE_POINTS * (2 if shape < _HEAVY_TAIL else 1)
    step = (last - first) / points
    v = first + step * (np.arange(points) + 0.5)
    odds = np.exp(centre + width * np.sinh(v))

    share = 1 / (1 + odds)  # of x, for the n − 1 earlier lives
    before = x * share
    hazard = (before * odds) ** shape
    weights = hazard * np.exp(-hazard) * share * np.cosh(v)
    probability = earlier.probability(before) if earlier else -np.expm1(-(before**shape))
    integral: FloatArray = shape * width * step[..., 0] * (weights * probability).sum(axis=-1)
    return integral


def _polynomial(coefficients: FloatArray, panel: IntArray, place: FloatArray) -> FloatArray:
    value: FloatArray = coefficients[0].take(panel)
    for row in coefficients[1:]:
        value *= place
        value += row.take(panel)
    return value


@lru_cache(maxsize=1)
def _chebyshev() -> tuple[FloatArray, FloatArray]:
    """The nodes of a panel, and the matrix from values there to coefficients."""
    nodes = np.cos(np.pi * (np.arange(_TERMS) + 0.5) / _TERMS) / 2
    return nodes, np.linalg.inv(np.vander(nodes)).astype(np.float64)
