"""Age replacement: a part is replaced at age `tp`, or when it fails."""

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, floats, quietly
from pmxl.core.costs import LEAST_SAVING, Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.policies.age_optimum import optimum_for_one, optimum_with_wear
from pmxl.core.roots import last_true


@quietly
def cost_rate(tp: FloatArray, costs: Costs, life: Weibull) -> FloatArray:
    """(cost_pm·R + cost_cm·F) / M: the mean cost of a cycle over its mean length."""
    hazard = life.cumulative_hazard(tp)
    return floats(costs.pm * np.exp(-hazard) - costs.cm * np.expm1(-hazard)) / life.mean_up_to(tp)


@quietly
def saving(tp: FloatArray, costs: Costs, life: Weibull) -> FloatArray:
    """1 − cost rate / run-to-failure cost rate. In the tail that cancels, so it is rearranged there."""
    mean = life.mean
    direct = 1 - cost_rate(tp, costs, life) * mean / costs.cm
    avoided = (costs.cm - costs.pm) / costs.cm * life.reliability(tp) * mean
    in_tail = (avoided - life.mean_beyond(tp)) / life.mean_up_to(tp)
    return np.where(life.cumulative_hazard(tp) > 1, in_tail, direct)


@quietly
def optimal_interval(costs: Costs, life: Weibull) -> FloatArray:
    """The replacement age with the lowest cost rate, or inf where running to failure is as cheap.

    Without wear (shape ≤ 1) the cost rate has no minimum past the location, so the only candidate is
    the location itself.
    """
    if life.shape.size == 1:
        quick = optimum_for_one(
            costs.pm.item(), costs.cm.item(), life.shape.item(), life.scale.item(), life.location.item()
        )
        if quick is not None:
            return np.array([quick])
    best = np.full(life.shape.shape, np.inf)
    wears = (life.shape > 1) & (costs.cm > costs.pm)
    if wears.any():
        best[wears] = optimum_with_wear(costs[wears], life[wears])
    safe = (life.shape <= 1) & (life.location > 0)
    if safe.any():
        location = life.location[safe]
        saved = 1 - costs.pm[safe] / costs.cm[safe] * (life[safe].mean / location)
        best[safe] = np.where(saved > LEAST_SAVING, location, np.inf)
    return best


@quietly
def window(costs: Costs, life: Weibull, tolerance: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The unbroken range of intervals around the best that cost at most `tolerance` more than it.

    For shape < 1 a hump can part the dip at the location from the cheap tail. Cycle cost − ceiling·M
    peaks where the marginal cost equals the ceiling, so if the hump is too dear, it is too dear there.
    """
    best = optimal_interval(costs, life)
    ceiling = (1 + tolerance) * cost_rate(best, costs, life)

    def cheap(tp: FloatArray) -> BoolArray:
        return cost_rate(tp, costs, life) <= ceiling

    peak = life.age_at_hazard(ceiling / (costs.cm - costs.pm))
    hump = (life.shape < 1) & (costs.cm > costs.pm) & ~cheap(peak)
    shortest = np.where(hump & np.isinf(best), peak, 0.0)
    longest = np.where(hump & np.isfinite(best), peak, np.inf)
    low = np.nextafter(last_true(lambda tp: ~cheap(tp), shortest, best), np.inf)
    return low, np.where(cheap(longest), np.inf, last_true(cheap, best, longest))
