"""Which index to watch: a plain alarm on one signal, several signals weighed together, or none."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray
from pmxl.core.monitoring.health import (
    Alarm,
    Extrapolation,
    Fitted,
    HazardModel,
    Smoothing,
    Terms,
    fit_hazard,
)
from pmxl.core.monitoring.histories import Histories
from pmxl.core.monitoring.limits import Limits, cost_limits, peaks_below_level
from pmxl.core.monitoring.screening import RiskSets, critical_score, signal_scores
from pmxl.core.monitoring.time_left import TimeLeft, fit_time_left, run_on_to_failure

FEW_FAILURES = 10  # with fewer, a fit to the failures is much a matter of luck
_MEMORIES = (0.0, 0.01, 0.025, 0.06)  # for smoothing, as shares of the typical life
_PROMISING = 2.0  # the screening score of a signal that is worth weighing beside the best one
_MOST_WEIGHED = 30  # signals in one hazard model
_MOST_CAUSES = 4  # signals that may each warn of a cause of their own
_MOST_ALARMS = 3  # signals on which a plain alarm is tried
_CLEARLY_LIKELIER = 0.5  # the gain in log likelihood that a larger model must bring
_USUAL_RATIOS = (3, 10, 30)  # of the costs. Indexes are compared at these, so that one choice serves all.
# What an index must save against an alarm on the plain reading, to be worth its trouble.
_SMOOTHING_PENALTY, _MODEL_PENALTY = 0.02, 0.04
# The scores from which the hazard model's index counts as high before failures, and before removals. The
# second is stricter, as passing it makes those removals count as failures.
_WARNING_SCORE, _REMOVAL_SCORE = critical_score(2), critical_score(10)


@dataclass(frozen=True, eq=False)
class CostedIndex:
    """An index to set a limit on, and what each limit would cost."""

    health: Alarm | HazardModel
    histories: Histories
    mean_life: float  # of units that are left to fail
    held_out_shift: FloatArray  # what each reading's index gains when its unit is left out of the fit

    @cached_property
    def limits(self) -> Limits:
        health, histories = self.health, self.histories
        index = health.index(histories.readings) + self.held_out_shift
        is_first_signal = isinstance(health, Alarm) and health.signal == 0
        likely = peaks_below_level(histories, index) if is_first_signal else None
        return cost_limits(histories, index, self.mean_life, likely)

    def thinned(self, step: int) -> "CostedIndex":
        """The same index, if only one reading in `step` were taken."""
        kept = self.histories.one_in(step)
        histories = replace(self.histories, readings=self.histories.readings[kept])
        return CostedIndex(self.health, histories, self.mean_life, self.held_out_shift[kept])


@dataclass(frozen=True, eq=False)
class ConditionModel:
    """What readings that warn of failure have to tell, at any costs."""

    chosen: CostedIndex  # the index to set the limit on
    predictor: HazardModel | Extrapolation  # the index behind the time left, which weighs age as well
    time_left: TimeLeft
    run_on: Histories | None  # if units were taken out on a warning: as they would have gone on


def select_model(histories: Histories) -> ConditionModel | None:
    """None if the readings tell no more than age does."""
    risk_sets, level = RiskSets(histories), histories.failure_level
    scores = signal_scores(histories, risk_sets)
    critical = critical_score(2 * scores.size)  # each signal was tried by its level and by its change
    if level:  # the signal that defines failure needs no test
        scores[0] = level.direction * max(np.abs(scores).max(), critical)
    ranked = np.argsort(-np.abs(scores), kind="stable")
    model, held_out_index, _ = _stepwise_hazard_model(histories, ranked, scores)

    one_warns = np.abs(scores).max() >= critical
    together_warn = risk_sets.scores(held_out_index[:, None])[0] > _WARNING_SCORE
    # A plant that already acts on the readings leaves few failures, but takes out units whose index is high.
    removals = RiskSets(replace(histories, failed=~histories.failed))
    removed_on_warning = removals.scores(held_out_index[:, None])[0] > _REMOVAL_SCORE
    if not (one_warns or together_warn or removed_on_warning):
        return None

    run_on = run_on_to_failure(histories, held_out_index) if removed_on_warning else None
    predictor, predicted = _predictor(histories, model, held_out_index)
    time_left = fit_time_left(run_on or histories, predicted, histories.failures_read)
    mean_life = time_left.mean_life(run_on or histories, predicted)
    alarms = _alarms(histories, ranked, scores, model.terms.smoothing.drops_spikes)
    candidates = [CostedIndex(alarm, histories, mean_life, np.zeros_like(held_out_index)) for alarm in alarms]
    held_out_shift = held_out_index - model.index(histories.readings)
    candidates.append(CostedIndex(model, histories, mean_life, held_out_shift))
    return ConditionModel(min(candidates, key=_penalised_log_cost), predictor, time_left, run_on)


def _predictor(
    histories: Histories, model: HazardModel, held_out_index: FloatArray
) -> tuple[HazardModel | Extrapolation, FloatArray]:
    """Whichever orders the failed units' readings better by their time left, and its index for each."""
    if histories.failure_level is None or histories.fails_otherwise:
        return model, held_out_index
    extrapolation = Extrapolation(histories.failure_level, histories.typical_life, float(histories.normal[0]))
    extrapolated, known = extrapolation.index(histories.readings), histories.ends_in_failure

    def disorder(index: FloatArray) -> float:
        """Spearman's footrule: the mean distance between the two ranks of a reading."""
        by_index = np.argsort(np.argsort(-index[known]))
        by_time_left = np.argsort(np.argsort(histories.time_to_end[known]))
        return float(np.abs(by_index - by_time_left).mean())

    if histories.failures_read < FEW_FAILURES or disorder(extrapolated) <= disorder(held_out_index):
        return extrapolation, extrapolated
    return model, held_out_index


def _penalised_log_cost(candidate: CostedIndex) -> float:
    log_cost = float(np.log([candidate.limits.cheapest(1, ratio)[1] for ratio in _USUAL_RATIOS]).mean())
    if isinstance(candidate.health, HazardModel):
        return log_cost + _MODEL_PENALTY
    return log_cost + (0 if candidate.health.smoothing == Smoothing() else _SMOOTHING_PENALTY)


def _memories(histories: Histories) -> list[float]:
    """Without those that are too short to reach the reading before."""
    memories = (share * histories.typical_life for share in _MEMORIES)
    return [memory for memory in memories if memory == 0 or memory > histories.spacing / 2]


def _stepwise_hazard_model(histories: Histories, ranked: IntArray, scores: FloatArray) -> Fitted:
    """From the best signal alone, one change at a time is kept if it does better on held-out units.

    A cause of failure is given as the range of the `ranked` signals that warn of it.
    """

    def fit(causes: list[range], smoothing: Smoothing) -> Fitted:
        signals = ranked[: causes[-1].stop]
        terms = Terms(
            signals, smoothing, histories.typical_life, histories.spacing, histories.normal[signals]
        )
        return fit_hazard(histories, terms, causes)

    memories = _memories(histories)
    middle_memory = memories.pop(len(memories) // 2)
    causes, smoothing = [range(1)], Smoothing(middle_memory)
    best = fit(causes, smoothing)

    def consider(other_causes: list[range], other_smoothing: Smoothing, margin: float) -> None:
        nonlocal best, causes, smoothing
        other = fit(other_causes, other_smoothing)
        if other.log_likelihood > best.log_likelihood + margin:
            best, causes, smoothing = other, other_causes, other_smoothing

    consider(causes, smoothing._replace(drops_spikes=True), _CLEARLY_LIKELIER)

    # A signal that tells nothing alone, such as the load, may still explain the swings of another.
    promising = int(np.clip(np.count_nonzero(np.abs(scores) >= _PROMISING), 1, _MOST_WEIGHED))
    varying = int(np.clip(np.count_nonzero(scores), 1, _MOST_WEIGHED))
    for count in sorted({promising, varying} - {1}):
        consider([range(count)], smoothing, _CLEARLY_LIKELIER)

    no_warning = range(0)
    consider([no_warning, *causes], smoothing, _CLEARLY_LIKELIER)
    if varying > 1:
        one_each = [range(place, place + 1) for place in range(min(max(promising, 2), _MOST_CAUSES))]
        consider([no_warning, *one_each], smoothing, _CLEARLY_LIKELIER)
    for memory in memories:
        consider(causes, smoothing._replace(memory=memory), 0)
    return best


def _alarms(histories: Histories, ranked: IntArray, scores: FloatArray, has_spikes: bool) -> list[Alarm]:
    smoothings = {Smoothing(), *(Smoothing(memory, has_spikes) for memory in _memories(histories))}
    alarms = []
    for signal in ranked[:_MOST_ALARMS].tolist():
        score, is_best = scores[signal], signal == ranked[0]
        if abs(score) >= _PROMISING or (is_best and score):
            direction, normal = float(np.sign(score)), float(histories.normal[signal])
            # Where a plain reading defines failure, a smoothed one can only lag behind it.
            defines_failure = signal == 0 and histories.failure_level
            worth_trying = [Smoothing()] if defines_failure else sorted(smoothings)
            alarms += [Alarm(signal, direction, smoothing, normal) for smoothing in worth_trying]
    return alarms
