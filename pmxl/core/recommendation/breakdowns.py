"""A part's cost broken down: which group is cheapest to run, and what curing each mode would save."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, floats
from pmxl.core.fitting.modes import causes
from pmxl.core.lives import Lives
from pmxl.core.recommendation.any_life.competing import competing
from pmxl.core.recommendation.any_life.posterior import AnyLife
from pmxl.core.recommendation.decision import Posterior, decide
from pmxl.core.recommendation.models import check_bounded, draw_cause


class Standing(NamedTuple):
    """One group, at its own best interval, against the others."""

    interval: float
    cost_rate: float
    chance_cheapest: float
    extra_price: float  # of one part, at which the group costs as much to run as the dearest


class Cure(NamedTuple):
    """Of one mode of failure, if curing it leaves the others as they are."""

    saving: float  # the fraction of the cost rate, with the best interval before and after
    interval: float  # the best one afterwards


def standings(groups: Sequence[Posterior], cost_pm: float, cost_cm: float) -> list[Standing]:
    decisions = [decide(group, cost_pm, cost_cm) for group in groups]
    rates = [g.cost_rates(d.interval, cost_pm, cost_cm) for g, d in zip(groups, decisions, strict=True)]
    chances = _chances_lowest(rates, [group.weights for group in groups])
    dearest = max(decision.cost_rate for decision in decisions)
    prices = (
        _break_even_price(group, cost_pm, cost_cm, dearest) if decision.cost_rate < dearest else 0.0
        for group, decision in zip(groups, decisions, strict=True)
    )
    return [
        Standing(decision.interval, decision.cost_rate, chance, price)
        for decision, chance, price in zip(decisions, chances.tolist(), prices, strict=True)
    ]


def _chances_lowest(values: Sequence[FloatArray], weights: Sequence[FloatArray]) -> FloatArray:
    """Of each of several independent weighted samples."""

    def chance_above(n: int, limits: FloatArray) -> FloatArray:
        order = np.argsort(values[n])
        below = np.cumsum(weights[n][order]) - weights[n][order] / 2
        return floats(1 - np.interp(limits, values[n][order], below, left=0, right=1))

    places = range(len(values))
    chances = floats(
        [
            (weights[n] * np.prod([chance_above(m, values[n]) for m in places if m != n], axis=0)).sum()
            for n in places
        ]
    )
    return floats(chances / chances.sum())


def _break_even_price(group: Posterior, cost_pm: float, cost_cm: float, rate: float) -> float:
    """A price adds to both costs. Each interval can bear some, and the best can bear the most."""
    planned, failures = group.mean_life.planned_rate, group.mean_life.failure_rate
    room = rate - cost_pm * planned - cost_cm * failures
    return max(float((room / (planned + failures)).max()), 0.0)


def cure(lives: Lives, mode: int, cost_pm: float, cost_cm: float) -> Cure:
    """Of the mode with this code. The lives must have failures by at least two modes."""
    check_bounded(lives)
    of_mode = lives.failed_by(mode)
    others = [rest for rows in causes(lives) if (rest := rows & ~of_mode).any()]
    whole = competing([draw_cause(lives, rows) for rows in (*others, of_mode)])
    before = decide(AnyLife(whole), cost_pm, cost_cm)
    after = decide(AnyLife(whole.without_last()), cost_pm, cost_cm)
    return Cure(max(1 - after.cost_rate / before.cost_rate, 0.0), after.interval)
