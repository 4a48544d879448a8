"""Replacing when the signal reaches a level: what that costs, and which level costs least."""

from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, quietly
from pmxl.core.costs import LEAST_SAVING, Costs
from pmxl.core.distributions.weibull import Weibull
from pmxl.core.fitting.estimate import fit
from pmxl.core.lives import Lives
from pmxl.core.roots import last_true
from pmxl.core.signal.histories import Histories
from pmxl.errors import InputError

_JUST_PAST = 1e-12  # relative: close to a kink, yet on its far side when typed back with 15 digits
_ROUNDING = 1e-14
_CELLS_AT_ONCE = 2**20
ONE_FAILURE_LEVEL = (
    "A part that is replaced at that signal has already failed, and how far before it to act depends on how "
    "often it is read. Give the readings to PM_MONITOR, with that signal as fails_at."
)


class Policy(NamedTuple):
    """Replacing when the signal reaches a level: the histories, and the chance of failing first."""

    histories: Histories
    fitted: Weibull | None  # of the distance from a new object's signal to failure; None for "empirical"

    def chances(self, level: FloatArray) -> tuple[FloatArray, FloatArray]:
        """That an object reaches `level`, and that it fails first."""
        if self.fitted is None:
            peaks = self.histories.peaks
            failed = np.searchsorted(peaks, level)
            return (peaks.size - failed) / peaks.size, failed / peaks.size
        hazard = self.fitted.cumulative_hazard(level - self.histories.new_level)
        return np.exp(-hazard), -np.expm1(-hazard)

    @quietly
    def cost_rate(self, level: FloatArray, costs: Costs) -> FloatArray:
        """The mean cost of an object over its mean time in service, without monitoring."""
        reached, failed = self.chances(level)
        return (costs.pm * reached + costs.cm * failed) / self.histories.mean_time(level)


def policy_for(histories: Histories, method: str) -> Policy:
    """`method` is "weibull" or "empirical": where the chance of failing before a level comes from."""
    if method == "empirical":
        return Policy(histories, None)
    distances = histories.final_levels - histories.new_level
    if distances.min() == distances.max():
        raise InputError(
            f"Every object fails at the same signal, so no Weibull curve can be fitted. {ONE_FAILURE_LEVEL}"
        )
    shape, scale, *_ = fit(Lives.from_new(distances), location=0.0)
    return Policy(histories, Weibull(np.array(shape), np.array(scale), np.array(0.0)))


@quietly
def optimal_level(policy: Policy, costs: Costs) -> FloatArray:
    """The level with the lowest cost rate, or inf where running to failure is as cheap."""
    ratios, index = np.unique(costs.pm / costs.cm, return_inverse=True)
    batch = max(_CELLS_AT_ONCE // policy.histories.kinks.size, 1)
    batches = np.split(ratios, range(batch, ratios.size, batch))
    return np.concatenate([_best_levels(policy, some) for some in batches])[index]


def _best_levels(policy: Policy, ratios: FloatArray) -> FloatArray:
    """A level for each cost_pm / cost_cm, out of all the levels at which the cost rate can have a dip.

    Between two kinks an empirical F stays as it is while the time grows, so only kinks count. A fitted F
    adds the far side of each kink, where the time may have stepped up, and at most one dip between.
    """
    kinks = policy.histories.kinks
    costs = Costs(ratios[:, None], np.ones((ratios.size, 1)))
    levels = kinks[None, 1:]
    if policy.fitted is not None:
        past = kinks + _JUST_PAST * np.maximum(np.abs(kinks), _JUST_PAST * (kinks[-1] - kinks[0]))
        dips = _lowest_between(policy, policy.fitted, past[:-1], ratios)
        levels = np.hstack([np.tile(np.append(levels, past), (ratios.size, 1)), dips])
    rates = policy.cost_rate(levels, costs)
    # A kink is an object's own signal, and should not lose to its far side by rounding.
    best = (rates <= rates.min(axis=1, keepdims=True) * (1 + _ROUNDING)).argmax(axis=1)[:, None]
    saving = 1 - np.take_along_axis(rates, best, axis=1) * policy.histories.mean_time(np.array([np.inf]))
    return np.where(saving > LEAST_SAVING, np.take_along_axis(levels, best, axis=1), np.inf)[:, 0]


def _lowest_between(policy: Policy, fitted: Weibull, past: FloatArray, ratios: FloatArray) -> FloatArray:
    """For each ratio r and each stretch between kinks, the floor of its dip, or else its far end.

    With T the mean time, the cost rate falls while (1 − r)·(f·T − F·T′) < r·T′. T is straight, so the
    left side has the slope (1 − r)·f′·T. It rises only up to the mode of f, and so crosses upwards once.
    """
    histories = policy.histories
    new, slopes = histories.new_level, histories.slopes[:-1]

    def falls(level: FloatArray, slope: FloatArray, ratio: FloatArray) -> BoolArray:
        reached, failed = policy.chances(level)
        density = fitted.hazard(level - new) * reached
        return (1 - ratio) * (density * histories.mean_time(level) - failed * slope) < ratio * slope

    mode = new + fitted.scale * np.maximum(1 - 1 / fitted.shape, 0) ** (1 / fitted.shape)
    end = np.minimum(histories.kinks[1:], mode)
    column = ratios[:, None]
    row, stretch = np.nonzero((past < end) & falls(past, slopes, column) & ~falls(end, slopes, column))
    start = past[stretch]
    further = last_true(
        lambda step: falls(start + step, slopes[stretch], ratios[row]),
        np.zeros_like(start),
        end[stretch] - start,
    )
    levels = np.tile(histories.kinks[1:], (ratios.size, 1))
    levels[row, stretch] = start + further
    return levels
