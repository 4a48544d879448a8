"""The best replacement age of a Weibull life, for many parts or for one.

The optimum solves G = h·M − F = r, where r = cost_pm / (cost_cm − cost_pm). For shape > 1, G′ = h′·M > 0,
so there is one root. The unknown is x = ln H, in which ln G is nearly straight, and times are in units of
the scale. In the code `lead` is location / scale, and `rise` is (shape − 1) / shape, so h = shape·H^rise.

The bracket: M ≤ t gives G ≤ h·location + (shape − 1)·H, and a mean residual life below 1 / h gives
G ≥ h·mean − 1.
"""

import math
from types import ModuleType
from typing import Any

import numpy as np
from scipy import special

from pmxl.core.arrays import FloatArray, quietly
from pmxl.core.costs import LEAST_SAVING, Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.roots import MOST_HALLEY_CORRECTION, newton

_FARTHEST = math.log(25)  # past H = 25, too few parts are left for any saving to reach LEAST_SAVING
_SLIGHT_WEAR = 1.0001  # below this shape, h·M − F loses digits and is summed as a series
_SERIES_TERMS = 90  # enough for any H short of the farthest
_LAST_STEP = 1e-4  # Halley's method cubes the error, so the step after this one would be rounding


def optimal_interval(costs: Costs, life: Weibull) -> FloatArray:
    """The best age, or inf where running to failure is as cheap."""
    if life.shape.size == 1:
        quick = optimum_for_one(
            costs.pm.item(), costs.cm.item(), life.shape.item(), life.scale.item(), life.location.item()
        )
        if quick is not None:
            return np.array([quick])
    return _optimum_for_many(costs, life)


@quietly
def _optimum_for_many(costs: Costs, life: Weibull) -> FloatArray:
    """Without wear (shape ≤ 1) the cost rate has no minimum past the location, so the only candidate is
    the location itself.
    """
    best = np.full(life.shape.shape, np.inf)
    wears = (life.shape > 1) & (costs.cm > costs.pm)
    if wears.any():
        best[wears] = _optimum_with_wear(costs[wears], life[wears])
    safe = (life.shape <= 1) & (life.location > 0)
    if safe.any():
        location = life.location[safe]
        saved = 1 - costs.pm[safe] / costs.cm[safe] * (life[safe].mean / location)
        best[safe] = np.where(saved > LEAST_SAVING, location, np.inf)
    return best


def _optimum_with_wear(costs: Costs, life: Weibull) -> FloatArray:
    shape, lead = life.shape, life.location / life.scale
    log_ratio = np.log(costs.pm / (costs.cm - costs.pm))
    gamma = special.gamma(1 + 1 / shape)
    rise = (shape - 1) / shape
    high = -(np.log1p(-costs.pm / costs.cm) + np.log(shape) + np.log(lead + gamma)) / rise
    by_wear, by_lead = log_ratio - np.log(shape - 1), (log_ratio - np.log(shape * lead)) / rise
    # Only where gamma rounds badly, for a shape within rounding of 1, can the bounds cross.
    low = np.minimum(np.minimum(by_wear - math.log(2), by_lead - math.log(2) / rise), high)
    start = np.minimum(np.minimum(by_wear, by_lead), high)

    x = np.full(shape.shape, np.inf)
    slight = shape < _SLIGHT_WEAR
    for group, equation in ((~slight, _condition), (slight, _condition_by_series)):
        at = np.flatnonzero(group & (high < _FARTHEST))
        if at.size:
            parameters = [parameter[at] for parameter in (shape, lead, gamma, log_ratio)]
            x[at] = newton(equation, parameters, low[at], high[at] + 1e-3, start[at], _LAST_STEP)
    # At the optimum the cost rate is (cost_cm − cost_pm)·h, and at `high` that is cost_cm / mean.
    saving = -np.expm1(rise * (x - high))
    return np.where(saving <= LEAST_SAVING, np.inf, life.location + life.scale * np.exp(x / shape))


def optimum_for_one(pm: float, cm: float, shape: float, scale: float, location: float) -> float | None:
    """The same in plain floats, as a spreadsheet asks cell by cell. None where the case needs more care."""
    lead = location / scale
    if not (shape > _SLIGHT_WEAR and 1e-12 < pm / cm < 1 and lead < 1e12):
        return None
    log_ratio = math.log(pm / (cm - pm))
    gamma = math.gamma(1 + 1 / shape)
    rise = (shape - 1) / shape
    high = -(math.log1p(-pm / cm) + math.log(shape * (lead + gamma))) / rise
    if high >= _FARTHEST:
        return math.inf
    x = min(log_ratio - math.log(shape - 1), high)
    if lead > 0:
        x = min(x, (log_ratio - math.log(shape * lead)) / rise)
    for _ in range(8):
        if not -500 < x < _FARTHEST + 1:
            break
        value, slope = _condition(x, shape, lead, gamma, log_ratio, math)
        x -= value / slope
        if abs(value / slope) < _LAST_STEP:
            pays = -math.expm1(rise * (x - high)) > LEAST_SAVING
            return location + scale * math.exp(x / shape) if pays else math.inf
    return None


def _condition(x: Any, shape: Any, lead: Any, gamma: Any, log_ratio: Any, xp: ModuleType = np) -> Any:
    """ln(G / r) and its slope, for arrays, or for floats with `xp` = math."""
    hazard = xp.exp(x)
    failed = -xp.expm1(-hazard)
    rate = shape * xp.exp(x - x / shape)
    g = rate * (lead + gamma * special.gammainc(1 / shape, hazard)) - failed
    return _halley(xp.log(g) - log_ratio, g, hazard, failed, shape)


def _condition_by_series(
    x: FloatArray, shape: FloatArray, lead: FloatArray, gamma: FloatArray, log_ratio: FloatArray
) -> Any:
    """G = h·location + R·Σ Hⁿ·(1 / (a)ₙ − 1 / n!), a = 1 / shape, in terms that are all positive."""
    hazard, rise = np.exp(x), (shape - 1) / shape
    term, power, total = np.zeros_like(x), np.ones_like(x), np.zeros_like(x)
    for n in range(_SERIES_TERMS):
        power = power / (n + 1)
        term = (term + rise * power) * hazard / (1 / shape + n)
        power = power * hazard
        total += term
    g = shape * np.exp(rise * x) * lead + np.exp(-hazard) * total
    return _halley(np.log(g) - log_ratio, g, hazard, -np.expm1(-hazard), shape)


def _halley(value: Any, g: Any, hazard: Any, failed: Any, shape: Any) -> Any:
    """The value, and the slope that turns Newton's step into Halley's. dG/dx = rise·(G + F)."""
    rise = (shape - 1) / shape
    slope = rise * (g + failed) / g
    curvature = rise + hazard * (1 - failed) / (g + failed) - slope  # the second derivative over the first
    correction = value * curvature / (2 * slope)
    return value, slope * (1 - correction * (abs(correction) < MOST_HALLEY_CORRECTION))
