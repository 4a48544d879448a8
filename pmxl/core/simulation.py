"""The cost rate by playing a policy out on random lives: a check that uses none of the closed forms.

A cycle starts with a new part and ends at the next fresh start. Cycles are independent, so the long-run
cost rate is total cost over total time.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.errors import InputError
from pmxl.limits import SIMULATION_CYCLES, SIMULATION_FAILURES

_BATCH = 2**16  # random numbers in memory at once
_TRIAL_LIVES = 4096  # that show roughly how many failures a run will hold
_ENOUGH_CYCLES = 100  # effective ones, for the standard error to be trusted


@dataclass(frozen=True)
class _Part:
    """A part fails when its cumulative hazard reaches a standard exponential draw."""

    shape: float
    scale: float
    location: float

    def age_at(self, hazard: FloatArray) -> FloatArray:
        return self.location + self.scale * hazard ** (1 / self.shape)


def simulate(
    tp: float,
    cost_pm: float,
    cost_cm: float,
    shape: float,
    scale: float,
    location: float,
    policy: str,
    cycles: int,
    seed: int,
) -> tuple[float, float]:
    """The cost rate of `policy` over `cycles` cycles, and its standard error."""
    if not 2 <= cycles <= SIMULATION_CYCLES:
        raise InputError(f"cycles must be from 2 to {SIMULATION_CYCLES:,}, not {cycles:,}.")
    if math.isinf(tp):
        policy, location = "age", _location_without_replacement(policy, shape, location)
    # In these units the sums of squares stay in range.
    time = min(tp, location + scale) if policy == "age" else tp
    money = max(cost_pm, cost_cm)
    tp, pm, cm = tp / time, cost_pm / money, cost_cm / money
    part = _Part(shape, scale / time, location / time)

    random = np.random.default_rng(seed)
    with np.errstate(over="ignore", invalid="ignore"):
        if policy == "age":
            batches = _age_cycles(tp, pm, cm, part, cycles, random)
            unseen_cost = 0.0 if math.isinf(tp) else max(abs(cm - pm), cm * (1 - part.location / tp))
        else:
            batches = _calendar_cycles(tp, pm, cm, part, cycles, random, renews=policy == "block")
            unseen_cost = cm
        rate, error = _ratio_estimate(batches, cycles, unseen_cost if tp > part.location else 0.0)
    return rate * money / time, error * money / time


def _location_without_replacement(policy: str, shape: float, location: float) -> float:
    """Left alone, a part is replaced at each failure. Repairs come to the same only if it does not age."""
    if policy != "minimal repair":
        return location
    if shape != 1:
        raise InputError(
            "Minimal repair cannot be simulated with tp set to run to failure: "
            "the part is never renewed, so its cost rate never settles. Give an interval."
        )
    return 0.0


def _batch_sizes(cycles: int) -> Iterator[int]:
    return (min(_BATCH, cycles - done) for done in range(0, cycles, _BATCH))


def _age_cycles(
    tp: float, pm: float, cm: float, part: _Part, cycles: int, random: np.random.Generator
) -> Iterator[tuple[FloatArray, FloatArray]]:
    """Costs and lengths of cycles that are one part each."""
    for size in _batch_sizes(cycles):
        lives = part.age_at(random.standard_exponential(size))
        yield np.where(lives < tp, cm, pm), np.minimum(lives, tp)


def _calendar_cycles(
    tp: float, pm: float, cm: float, part: _Part, cycles: int, random: np.random.Generator, renews: bool
) -> Iterator[tuple[FloatArray, FloatArray]]:
    """Costs and lengths of cycles that last `tp`, whatever fails in them."""
    if cycles * _rough_failures(tp, part, random, renews) > SIMULATION_FAILURES:
        raise InputError(
            f"{cycles:,} cycles of this tp would hold more than {SIMULATION_FAILURES:,} failures, "
            "too many to simulate. Use a shorter tp or fewer cycles."
        )
    for size in _batch_sizes(cycles):
        yield pm + cm * _count_failures(tp, part, size, random, renews), np.full(size, tp)


def _rough_failures(tp: float, part: _Part, random: np.random.Generator, renews: bool) -> float:
    """Failures in a cycle, near enough to tell whether the simulation would take too long."""
    if renews:
        lives = part.age_at(random.standard_exponential(_TRIAL_LIVES))
        return float(tp / np.minimum(lives, tp).mean())
    return float(np.power(max(tp - part.location, 0) / part.scale, part.shape))


def _count_failures(
    tp: float, part: _Part, size: int, random: np.random.Generator, renews: bool
) -> FloatArray:
    """Failures before `tp` in each cycle. New parts add up their lives, a repaired one its hazards."""
    failures, running, used = np.zeros(size), np.arange(size), np.zeros((size, 1))
    ahead = 1  # failures that are drawn at a time for each cycle
    while running.size:
        hazard = random.standard_exponential((running.size, ahead))
        used = used + np.cumsum(part.age_at(hazard) if renews else hazard, axis=1)
        in_time = (used if renews else part.age_at(used)) < tp
        failures[running] += in_time.sum(axis=1)
        running, used = running[in_time[:, -1]], used[in_time[:, -1], -1:]
        ahead = min(2 * ahead, _BATCH // max(running.size, 1))
    return failures


def _ratio_estimate(
    batches: Iterable[tuple[FloatArray, FloatArray]], cycles: int, unseen_cost: float
) -> tuple[float, float]:
    """Σ cost / Σ length, and its standard error from the scatter of cost − rate·length.

    A run in which every cycle went the same way has no scatter, yet is not exact. So the scatter is at
    least that of one cycle whose cost is off by `unseen_cost`, as it would be by a failure.
    """
    guess, sums, products = 0.0, np.zeros(2), np.zeros((2, 2))
    for number, (cost, length) in enumerate(batches):
        if number == 0:
            guess = cost.sum() / length.sum()  # measuring from here keeps the squares from cancelling
        columns = np.stack([cost - guess * length, length])
        sums += columns.sum(axis=1)
        products += np.einsum("in,jn->ij", columns, columns)
    # Where a few very long lives make up most of the time, rarer and longer ones have yet to be drawn.
    effective_cycles = sums[1] ** 2 / products[1, 1]
    if not effective_cycles >= min(cycles / 100, _ENOUGH_CYCLES):
        raise InputError(
            "The lives are too scattered to simulate: a few of them made up most of the time. "
            "Use a shorter tp or more cycles."
        )
    correction = sums[0] / sums[1]
    residual = np.array([1, -correction])
    scatter = max(residual @ products @ residual * cycles / (cycles - 1), unseen_cost**2)
    return float(guess + correction), float(np.sqrt(scatter) / sums[1])
