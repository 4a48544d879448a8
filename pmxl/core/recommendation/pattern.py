"""How a part fails: the course of its failure rate over the ages that the data cover."""

from enum import StrEnum
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray, floats, quietly
from pmxl.core.costs import Costs
from pmxl.core.recommendation.any_life.posterior import AnyLife
from pmxl.core.recommendation.mean_life import MeanLife

_MOST_FAILED = 0.92  # what the rate does after this share has failed makes no pattern
_STRETCHES = 10  # of age, in each of which the failure rate is measured
# The shares of H that early failures, wear and random failures must each explain to be part of a pattern. By
# these a Weibull curve is random from shape 0.8 to 1.15.
_EARLY_SHARE, _WEAR_SHARE, _RANDOM_SHARE = 0.2, 0.3, 0.04
# Early failures must also be this share of all parts, or where few fail, this share of the failures.
_FEW_EARLY, _FEW_EARLY_OF_FAILURES = 0.025, 0.25
# A skewed curve starts below this share of its peak rate, with less than this share of H in its first fifth.
_LOW_START, _SLOW_START = 1 / 3, 0.25
_PART_WAY = 3  # the stretch at which a rate that starts level has risen less than half way, in its logarithm
_RATE_STEP = 0.1  # of the age: the mean curve's failure rate is taken over this, which smooths it
_MOST_EARLY = 0.9  # of the early failures have happened by their reported age


class Pattern(StrEnum):
    WEAR = "wear-out"
    RANDOM = "random"
    EARLY = "early failures"
    RANDOM_THEN_WEAR = "random, then wear-out"
    EARLY_THEN_WEAR = "early failures, then wear-out"


class EarlyFailures(NamedTuple):
    """The failures beyond those that the failure rate explains once it has settled."""

    share: float  # of all parts
    age: float  # by which nine in ten of them have happened
    life: MeanLife
    cured: MeanLife  # without them

    def saving(self, costs: Costs) -> FloatArray:
        """The fraction of the cost rate that curing them saves, with the best interval before and after."""
        before, after = (
            (np.outer(life.planned_rate, costs.pm) + np.outer(life.failure_rate, costs.cm)).min(axis=0)
            for life in (self.life, self.cured)
        )
        return floats(np.maximum(1 - after / before, 0))


def likeliest_pattern(posterior: AnyLife) -> tuple[Pattern, float]:
    """And its chance: the weight of the curves that show it."""
    ages = np.linspace(0, _horizon(posterior), _STRETCHES + 1)[1:]
    chances = np.bincount(patterns_of(posterior.hazards_at(ages)), posterior.weights, len(Pattern))
    return list(Pattern)[int(chances.argmax())], min(float(chances.max()), 1.0)


@quietly
def patterns_of(hazards: FloatArray) -> IntArray:
    """The place in `Pattern` of each column of H, given at the ends of even stretches of age."""
    rates, total = np.diff(hazards, axis=0, prepend=0.0), hazards[-1]
    stretches_passed, columns = np.arange(1, len(rates) + 1)[:, None], np.arange(total.size)

    # A tangent to H meets age 0 above zero by the failures that its rate does not explain.
    unexplained = hazards - stretches_passed * rates
    least_early = np.maximum(_EARLY_SHARE * hazards, np.minimum(_FEW_EARLY, _FEW_EARLY_OF_FAILURES * total))
    has_settled = unexplained > least_early
    early = has_settled.any(axis=0)

    # Wear is what H gains over the tangent at the lowest rate, which without early failures is its start.
    settled = np.where(has_settled, unexplained, -1).argmax(axis=0)
    end_of_tangent = hazards[settled, columns] + rates[settled, columns] * (len(rates) - 1 - settled)
    wears = total - end_of_tangent > _WEAR_SHARE * total

    # A skewed curve's rate falls in the end, but its failures do not come early.
    first, peak, first_fifth = rates[0], rates.max(axis=0), hazards[len(rates) // 5 - 1]
    skewed = (first < _LOW_START * peak) & (first_fifth < _SLOW_START * total) & ~wears
    level_at_first = (first * len(rates) > _RANDOM_SHARE * total) & (rates[_PART_WAY] ** 2 < first * peak)
    cases = {
        Pattern.EARLY_THEN_WEAR: early & wears,
        Pattern.EARLY: early & ~skewed,
        Pattern.RANDOM_THEN_WEAR: wears & level_at_first,
        Pattern.WEAR: wears | early,
    }
    place = list(Pattern).index
    return np.select(list(cases.values()), list(map(place, cases)), place(Pattern.RANDOM))


def early_failures(posterior: AnyLife, pattern: Pattern) -> EarlyFailures | None:
    """Measured on the mean curve, if the `pattern` has them."""
    if pattern not in (Pattern.EARLY, Pattern.EARLY_THEN_WEAR):
        return None
    life = posterior.mean_life
    ages, hazards = life.ages[:-1], life.hazards
    rates = (life.cumulative_hazard((1 + _RATE_STEP) * ages) - hazards) / (_RATE_STEP * ages)
    # As in `patterns_of`, the rate has settled where its tangent leaves the most unexplained.
    settled = np.where(ages < _horizon(posterior), hazards - ages * rates, -1).argmax()
    excess = np.maximum.accumulate(np.maximum(hazards - ages * rates[settled], 0))
    excess[settled:] = excess[settled]
    failed = -np.expm1(-excess)
    age = float(ages[np.searchsorted(failed, _MOST_EARLY * failed[settled])])
    cured = np.maximum.accumulate(hazards - excess)
    return EarlyFailures(
        float(failed[settled]), age, _on_its_own(life.ages, hazards), _on_its_own(life.ages, cured)
    )


def _horizon(posterior: AnyLife) -> float:
    """The age up to which the failure rate is judged."""
    return min(posterior.mean_life.quantile(floats([_MOST_FAILED])).item(), posterior.longest_life)


def _on_its_own(ages: FloatArray, hazards: FloatArray) -> MeanLife:
    """With the rates that it has if it is the only curve."""
    unknown = np.full_like(ages, np.nan)
    life = MeanLife(ages, hazards, unknown, unknown)
    service = life.mean_up_to(ages)
    return MeanLife(ages, hazards, life.reliability(ages) / service, life.failure_probability(ages) / service)
