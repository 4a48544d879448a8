"""How many parts a fleet uses in a stretch of time, when each is replaced at age `tp` or when it fails.

Each position is a renewal process, and positions are independent. `life` is one curve here.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, floats, quietly
from pmxl.core.life import Life
from pmxl.core.renewal.lattice import Lattice
from pmxl.errors import InputError
from pmxl.limits import SPARES_CYCLES

_MOST_TERMS = 3000
_MOST_STATES = 2000
_NEGLIGIBLE = 1e-10
_ROUNDING = 1e-12  # a replacement that falls due this close to the end is within it
_BATCH = 2**18  # numbers in memory at once


class Demand(NamedTuple):
    """The distribution of the number of parts used."""

    expected: float
    failures: float  # the part of `expected` that replaces failures
    least: int
    chances: FloatArray  # of using `least` parts, and each further number

    def stock(self, service_level: float) -> int:
        """The fewest parts that are enough with that probability."""
        enough = np.cumsum(self.chances) >= min(service_level, 1 - 10 * _NEGLIGIBLE) - _ROUNDING
        return self.least + int(enough.argmax())


@quietly
def steady_demand(life: Life, tp: float, installed: int, time: float) -> Demand:
    """For a fleet that has run so long that its ages are mixed.

    With Sₙ the sum of n cycles and μ their mean, a position uses at least n parts with probability
    (E[(time − Sₙ₋₁)⁺] − E[(time − Sₙ)⁺]) / μ.
    """
    cycle = life.mean_up_to(floats([tp])).item()
    if time == 0 or installed == 0:
        return Demand(0.0, 0.0, 0, np.ones(1))
    lattice = _lattice(life, tp, time, fewest_steps=2000, steps_per_cycle=32)
    left = np.append(time, _sums(lattice, time) @ np.maximum(time - lattice.ages, 0))
    expected = installed * time / cycle
    failures = expected * life.failure_probability(floats([tp])).item()
    at_least = -np.diff(left, append=0)[None] / cycle
    return Demand(expected, failures, *_total(at_least, floats([installed])))


@quietly
def demand(life: Life, tp: float, ages: FloatArray, time: float) -> Demand:
    """For the parts now in service, of these `ages`. One that is overdue is replaced at once."""
    ages, parts = np.unique(np.minimum(ages, tp), return_counts=True)
    if time == 0 or not ages.size:
        overdue = int(parts[ages >= tp].sum())
        return Demand(float(overdue), 0.0, overdue, np.ones(1))
    follow_up = _FollowUp(life, tp, time)
    edges = np.linspace(0, time, follow_up.cells + 1)
    after_failure = follow_up(time - (edges[1:] + edges[:-1]) / 2, edges[1])
    after_failure[:, -1] += 1
    rows = []
    for batch in np.array_split(ages, -(-ages.size * edges.size // _BATCH)):
        due = tp - batch
        failed = life.risk(batch[:, None], np.minimum(edges, due[:, None]))
        planned = (1 - failed[:, -1]) * (due <= time * (1 + _ROUNDING))
        after_planned = follow_up(np.maximum(time - due, 0) + time * _ROUNDING, time * _ROUNDING)
        rows.append(np.diff(failed) @ after_failure + planned[:, None] * after_planned)
    return _summed(np.concatenate(rows), floats(parts))


@quietly
def timed_demand(
    life: Life, planned: Callable[[FloatArray, FloatArray], FloatArray], ages: FloatArray, time: float
) -> Demand:
    """Like `demand`, where the calendar has a say: `planned(ages, now)` gives the time at which each part
    that has that age at that time is to be replaced.

    A position moves from one replacement to the next along a chain. Its states are the planned times, and
    the middles of short steps for failures.
    """
    ages, parts = np.unique(ages, return_counts=True)
    if not ages.size:
        return Demand(0.0, 0.0, 0, np.ones(1))
    steps = min(max(math.ceil(16 * _cycles(life, math.inf, time)), 100), _MOST_STATES // 2)
    edges = np.linspace(0, time, steps + 1)
    middles = (edges[1:] + edges[:-1]) / 2

    def plans(ages: FloatArray, now: FloatArray) -> FloatArray:
        times = planned(ages, now)
        return np.where(times <= time * (1 + _ROUNDING), times, np.inf)

    first = plans(ages, np.zeros_like(ages))
    jobs, found = np.empty(0), np.append(first, plans(np.zeros(steps), middles))
    while (found := np.setdiff1d(found[np.isfinite(found)], jobs)).size:
        jobs, found = np.union1d(jobs, found), plans(np.zeros_like(found), found)
        if steps + jobs.size > _MOST_STATES:
            raise InputError(f"A time of {time:g} holds too many stops to count the parts that they use.")

    def moves(ages: FloatArray, now: FloatArray, until: FloatArray) -> FloatArray:
        failed = life.risk(ages[:, None], (np.minimum(edges, until[:, None]) - now[:, None]).clip(0))
        return np.hstack([np.diff(failed), (1 - failed[:, -1:]) * (until[:, None] == jobs)])

    states = np.append(middles, jobs)
    chain = moves(np.zeros_like(states), states, plans(np.zeros_like(states), states))
    more, failures = [np.ones_like(states)], np.zeros_like(states)
    while more[-1].max() > _NEGLIGIBLE:  # from each state, the chance of at least 0, 1, 2, … more
        if len(more) > _MOST_TERMS:
            raise _too_scattered(time)
        more.append(chain @ more[-1])
        failures = (np.arange(states.size) < steps) + chain @ failures
    batches = np.array_split(np.arange(ages.size), -(-ages.size * states.size // _BATCH))
    ahead = np.column_stack([*more, failures])
    table = np.concatenate([moves(ages[n], np.zeros(n.size), first[n]) @ ahead for n in batches])
    return _summed(table, floats(parts))


def _summed(table: FloatArray, parts: FloatArray) -> Demand:
    """From a row for each kind of position: P(N ≥ 1), P(N ≥ 2), …, and last its expected failures."""
    at_least, failures = table[:, :-1], table[:, -1]
    return Demand(float(parts @ at_least.sum(axis=1)), float(parts @ failures), *_total(at_least, parts))


class _FollowUp:
    """What follows a replacement, for each length of time that is left: the chances of at least 0, 1, 2, …
    more replacements, and in the last column the expected failures.
    """

    def __init__(self, life: Life, tp: float, time: float) -> None:
        lattice = _lattice(life, tp, time, fewest_steps=60, steps_per_cycle=16)
        sums = _sums(lattice, time)
        self.cells = lattice.ages.size
        # A run of planned replacements ends at one moment, which must not be smeared as the rest is.
        runs = np.arange(1, len(sums) + 1)
        self._ends, self._chances = runs * tp, life.reliability(floats([tp])) ** runs
        self._ages = np.append(0, lattice.ages + lattice.ages[1] / 2)
        smooth = np.cumsum(sums, axis=1) - self._chances[:, None] * (self._ends[:, None] <= self._ages[1:])
        first = life.failure_probability(np.minimum(self._ages[1:], tp))
        failures = lattice.restored(lattice.transformed(first) / (1 - lattice.spectrum))
        self._table = np.zeros((self._ages.size, len(sums) + 2))
        self._table[:, 0], self._table[1:, 1:-1], self._table[1:, -1] = 1, smooth.T, failures
        # The rest has a corner there, between two rows, which a straight line would cut.
        corners = self._ends[self._ends < self._ages[-1]]
        after = np.searchsorted(self._ages, corners)
        at_corners = 1.5 * self._table[after - 1] - 0.5 * self._table[after - 2]
        self._ages, self._table = (
            np.insert(self._ages, after, corners),
            np.insert(self._table, after, at_corners, 0),
        )

    def __call__(self, left: FloatArray, width: float) -> FloatArray:
        """A row for each time that is left, which is spread evenly over `width`."""
        place = np.interp(left, self._ages, np.arange(self._ages.size))
        below = np.minimum(place.astype(int), self._ages.size - 2)
        share = (place - below)[:, None]
        rows = floats((1 - share) * self._table[below] + share * self._table[below + 1])
        rows[:, 1:-1] += self._chances * ((left[:, None] - self._ends) / width + 0.5).clip(0, 1)
        return rows


def _cycles(life: Life, tp: float, time: float) -> float:
    cycle = life.mean_up_to(floats([tp])).item()
    if not time <= SPARES_CYCLES * cycle:
        raise InputError(
            f"In a time of {time:g} each part would be replaced {time / cycle:.3g} times, and the limit is "
            f"{SPARES_CYCLES}. Check that both are in the same unit."
        )
    return time / cycle


def _lattice(life: Life, tp: float, time: float, fewest_steps: int, steps_per_cycle: int) -> Lattice:
    """One that reaches past `time`, and has `tp` among its ages."""
    step = time / max(fewest_steps, steps_per_cycle * _cycles(life, tp, time))
    if not step > 1e-300:
        raise InputError(f"A time of {time:g} is too short to calculate with. Check its unit.")
    if tp <= 2 * time:
        step = tp / math.ceil(tp / step)
    return Lattice(life, step, math.ceil(time / step) + 1, tp)


def _sums(lattice: Lattice, time: float) -> FloatArray:
    """A row for each n from 1, with the chances of the sum of n cycles, until all of it is past the end."""
    rows: list[FloatArray] = []
    power = np.ones_like(lattice.spectrum)
    while len(rows) * 4 < _MOST_TERMS:
        powers = power * np.cumprod([lattice.spectrum] * 4, axis=0)
        rows.append(lattice.restored(powers))
        if rows[-1][-1].sum() < _NEGLIGIBLE:
            return np.concatenate(rows)
        power = powers[-1]
    raise _too_scattered(time)


def _too_scattered(time: float) -> InputError:
    return InputError(f"The lives are too scattered to count the parts that a time of {time:g} could use.")


def _total(at_least: FloatArray, positions: FloatArray) -> tuple[int, FloatArray]:
    """The distribution of a sum, from a row of P(N ≥ 1), P(N ≥ 2), … for each kind of position.

    Its transform is a product, and is taken only over the totals that can happen.
    """
    chances = np.maximum(-np.diff(at_least, prepend=1, append=0), 0)
    chances /= chances.sum(axis=1, keepdims=True)
    used = np.arange(chances.shape[1])
    means = chances @ used
    reach = 8 * math.sqrt(positions @ np.maximum(chances @ used**2 - means**2, 0)) + used.size
    least, size = max(int(positions @ means - reach), 0), 2 * int(reach) + 2

    spectrum = np.ones(size // 2 + 1, dtype=complex)
    for batch in (slice(at, at + 64) for at in range(0, positions.size, 64)):
        spectrum *= (np.fft.rfft(chances[batch], size) ** positions[batch, None]).prod(axis=0)
    return least, np.roll(np.fft.irfft(spectrum, size), -least).clip(0)
