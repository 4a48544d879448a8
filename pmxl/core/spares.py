"""How many parts a fleet uses in a stretch of time, when each is replaced at age `tp` or when it fails.

A position is a place that holds one part, and a cycle is the time from one replacement there to the next.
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

_MOST_PARTS = 3000  # that one position may use, with a chance that is not negligible
_MOST_STATES = 2000  # of the chain in `demand_at_stops`, whose matrix grows with their square
_NEGLIGIBLE = 1e-10  # a chance
_ROUNDING = 1e-12  # a replacement that falls due this close to the end is within it
_BATCH = 2**18  # numbers in memory at once
_SUMS_AT_ONCE, _POSITIONS_AT_ONCE = 4, 64
_REACH = 8  # standard deviations each way from the mean, outside which a total has no chance

# How finely time is cut: at least so many steps, and at least so many in each mean cycle.
_STEADY_STEPS, _STEADY_STEPS_PER_CYCLE = 2000, 32
_KNOWN_AGE_STEPS, _CHAIN_STEPS, _STEPS_PER_CYCLE = 60, 100, 16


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


def _certain_demand(parts: int) -> Demand:
    return Demand(float(parts), 0.0, parts, np.ones(1))


@quietly
def steady_demand(life: Life, tp: float, installed: int, time: float) -> Demand:
    """For a fleet that has run so long that its ages are mixed.

    With Sₙ the sum of n cycles and μ their mean, a position uses at least n parts with probability
    (E[(time − Sₙ₋₁)⁺] − E[(time − Sₙ)⁺]) / μ.
    """
    cycle = life.mean_up_to(floats([tp])).item()
    if time == 0 or installed == 0:
        return _certain_demand(0)
    lattice = _lattice(life, tp, time, _STEADY_STEPS, _STEADY_STEPS_PER_CYCLE)
    time_left = np.append(time, _sums_of_cycles(lattice, time) @ np.maximum(time - lattice.ages, 0))
    expected = installed * time / cycle
    failures = expected * life.failure_probability(floats([tp])).item()
    at_least = -np.diff(time_left, append=0)[None] / cycle
    return Demand(expected, failures, *_convolved(at_least, floats([installed])))


@quietly
def demand(life: Life, tp: float, ages: FloatArray, time: float) -> Demand:
    """For the parts now in service, of these `ages`. One that is overdue is replaced at once."""
    ages, parts = np.unique(np.minimum(ages, tp), return_counts=True)
    if time == 0 or not ages.size:
        return _certain_demand(int(parts[ages >= tp].sum()))
    # The part in service either fails within one of some short steps of time, or is replaced when it is due.
    after_replacement = _AfterReplacement(life, tp, time)
    edges = np.linspace(0, time, after_replacement.steps + 1)
    middles, step = (edges[1:] + edges[:-1]) / 2, edges[1]
    after_failure = after_replacement(time - middles, step)
    after_failure[:, -1] += 1  # that failure itself
    instant = time * _ROUNDING
    rows = []
    for batch in np.array_split(ages, math.ceil(ages.size * edges.size / _BATCH)):
        due = tp - batch
        failed_by = life.risk(batch[:, None], np.minimum(edges, due[:, None]))
        chance_planned = (1 - failed_by[:, -1]) * (due <= time * (1 + _ROUNDING))
        after_planned = after_replacement(np.maximum(time - due, 0) + instant, instant)
        rows.append(np.diff(failed_by) @ after_failure + chance_planned[:, None] * after_planned)
    return _summed(np.concatenate(rows), floats(parts))


@quietly
def demand_at_stops(
    life: Life, stop_for: Callable[[FloatArray, FloatArray], FloatArray], ages: FloatArray, time: float
) -> Demand:
    """Like `demand`, where planned work waits for a stop: `stop_for(ages, now)` gives the time at which each
    part that has that age at that time is to be replaced.

    A position moves from one replacement to the next along a Markov chain. Its states are the middles of
    short steps, for failures, and then the stops.
    """
    ages, parts = np.unique(ages, return_counts=True)
    if not ages.size:
        return _certain_demand(0)
    steps = math.ceil(_STEPS_PER_CYCLE * _cycles(life, math.inf, time))
    steps = min(max(steps, _CHAIN_STEPS), _MOST_STATES // 2)
    edges = np.linspace(0, time, steps + 1)
    middles = (edges[1:] + edges[:-1]) / 2

    def next_stop(ages: FloatArray, now: FloatArray) -> FloatArray:
        """It is inf if it lies past the end."""
        times = stop_for(ages, now)
        return np.where(times <= time * (1 + _ROUNDING), times, np.inf)

    # Parts that are fitted at one stop lead to further stops, until no new one turns up.
    first_stops = next_stop(ages, np.zeros_like(ages))
    stops, reached = np.empty(0), np.append(first_stops, next_stop(np.zeros(steps), middles))
    while (new := np.setdiff1d(reached[np.isfinite(reached)], stops)).size:
        stops, reached = np.union1d(stops, new), next_stop(np.zeros_like(new), new)
        if steps + stops.size > _MOST_STATES:
            raise InputError(f"A time of {time:g} holds too many stops to count the parts that they use.")

    def transitions(ages: FloatArray, now: FloatArray, until: FloatArray) -> FloatArray:
        """A row for each part, with the chance that it is replaced in each state."""
        failed_by = life.risk(ages[:, None], (np.minimum(edges, until[:, None]) - now[:, None]).clip(0))
        return np.hstack([np.diff(failed_by), (1 - failed_by[:, -1:]) * (until[:, None] == stops)])

    states = np.append(middles, stops)
    is_failure = np.arange(states.size) < steps
    new_ages = np.zeros_like(states)
    chain = transitions(new_ages, states, next_stop(new_ages, states))
    # From each state: the chance of at least 0, 1, 2, … more replacements, and the expected failures.
    at_least, failures = [np.ones_like(states)], np.zeros_like(states)
    while at_least[-1].max() > _NEGLIGIBLE:
        if len(at_least) > _MOST_PARTS:
            raise _too_scattered(time)
        at_least.append(chain @ at_least[-1])
        failures = is_failure + chain @ failures
    from_each_state = np.column_stack([*at_least, failures])

    batches = np.array_split(np.arange(ages.size), math.ceil(ages.size * states.size / _BATCH))
    rows = [transitions(ages[at], np.zeros(at.size), first_stops[at]) @ from_each_state for at in batches]
    return _summed(np.concatenate(rows), floats(parts))


def _summed(table: FloatArray, parts: FloatArray) -> Demand:
    """From a row for each kind of position: P(N ≥ 1), P(N ≥ 2), …, and last its expected failures."""
    at_least, failures = table[:, :-1], table[:, -1]
    return Demand(float(parts @ at_least.sum(axis=1)), float(parts @ failures), *_convolved(at_least, parts))


class _AfterReplacement:
    """What follows a replacement, for each length of time that is left: the chances of at least 0, 1, 2, …
    more replacements, and in the last column the expected failures.
    """

    def __init__(self, life: Life, tp: float, time: float) -> None:
        lattice = _lattice(life, tp, time, _KNOWN_AGE_STEPS, _STEPS_PER_CYCLE)
        sums = _sums_of_cycles(lattice, time)
        self.steps = lattice.ages.size
        times = np.append(0, lattice.ages + lattice.ages[1] / 2)

        # A run of planned replacements ends at one moment, which must not be smeared as the rest is. So the
        # table leaves such runs out, and they are added when it is read.
        run_lengths = np.arange(1, len(sums) + 1)
        self._run_ends, self._run_chances = run_lengths * tp, life.reliability(floats([tp])) ** run_lengths
        by_runs = self._run_chances[:, None] * (self._run_ends[:, None] <= times[1:])
        first_fails = life.failure_probability(np.minimum(times[1:], tp))
        table = np.zeros((times.size, len(sums) + 2))
        table[:, 0] = 1
        table[1:, 1:-1] = (np.cumsum(sums, axis=1) - by_runs).T
        table[1:, -1] = lattice.restored(lattice.transformed(first_fails) / (1 - lattice.spectrum))

        # The rest has a corner where a run ends, halfway between two rows, which a straight line would cut.
        corners = self._run_ends[self._run_ends < times[-1]]
        after = np.searchsorted(times, corners)
        extrapolated = 1.5 * table[after - 1] - 0.5 * table[after - 2]
        self._times = np.insert(times, after, corners)
        self._table = np.insert(table, after, extrapolated, axis=0)

    def __call__(self, left: FloatArray, width: float) -> FloatArray:
        """A row for each time that is left, which is spread evenly over `width`."""
        place = np.interp(left, self._times, np.arange(self._times.size))
        below = np.minimum(place.astype(int), self._times.size - 2)
        share = (place - below)[:, None]
        rows = floats((1 - share) * self._table[below] + share * self._table[below + 1])
        runs_ended = ((left[:, None] - self._run_ends) / width + 0.5).clip(0, 1)
        rows[:, 1:-1] += self._run_chances * runs_ended
        return rows


def _cycles(life: Life, tp: float, time: float) -> float:
    """The number of mean cycles in that time. Too many are refused."""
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


def _sums_of_cycles(lattice: Lattice, time: float) -> FloatArray:
    """A row for each n from 1, with the chances of the sum of n cycles, until all of it is past the end."""
    rows: list[FloatArray] = []
    power = np.ones_like(lattice.spectrum)
    while len(rows) * _SUMS_AT_ONCE < _MOST_PARTS:
        powers = power * np.cumprod([lattice.spectrum] * _SUMS_AT_ONCE, axis=0)
        rows.append(lattice.restored(powers))
        if rows[-1][-1].sum() < _NEGLIGIBLE:
            return np.concatenate(rows)
        power = powers[-1]
    raise _too_scattered(time)


def _too_scattered(time: float) -> InputError:
    return InputError(f"The lives are too scattered to count the parts that a time of {time:g} could use.")


def _convolved(at_least: FloatArray, positions: FloatArray) -> tuple[int, FloatArray]:
    """The `least` and `chances` of a sum, from a row of P(N ≥ 1), P(N ≥ 2), … for each kind of position.

    Its transform is a product, and is taken only over the totals that can happen.
    """
    chances = np.maximum(-np.diff(at_least, prepend=1, append=0), 0)
    chances /= chances.sum(axis=1, keepdims=True)
    used = np.arange(chances.shape[1])
    means = chances @ used
    variances = np.maximum(chances @ used**2 - means**2, 0)
    reach = _REACH * math.sqrt(positions @ variances) + used.size
    least, size = max(int(positions @ means - reach), 0), 2 * int(reach) + 2

    spectrum = np.ones(size // 2 + 1, dtype=complex)
    for first in range(0, positions.size, _POSITIONS_AT_ONCE):
        batch = slice(first, first + _POSITIONS_AT_ONCE)
        spectrum *= (np.fft.rfft(chances[batch], size) ** positions[batch, None]).prod(axis=0)
    return least, np.roll(np.fft.irfft(spectrum, size), -least).clip(0)
