"""Replacing on a diagnostic signal, such as wear, vibration or pressure, in place of age."""

import math
from typing import Annotated

import numpy as np

from pmxl.core.arrays import FloatArray, require
from pmxl.core.costs import Costs
from pmxl.core.signal.histories import Histories
from pmxl.core.signal.policy import ONE_FAILURE_LEVEL, Policy, optimal_level, policy_for
from pmxl.functions.arguments import NEVER, CostCm, CostPm, Result, Values, floats
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.functions.kinds import ANY_NUMBER, NOT_NEGATIVE, Data, Number, Range, Setting, choice
from pmxl.functions.notes import explain, note
from pmxl.functions.signal_data import read_histories

_MUCH_DEARER = 1.25  # times the claimed cost: then the spacing of the readings matters
_DATA = "{900, 1100, 1250, 1400, 1700}, {4.6, 5.1, 4.9, 5.5, 5.3}, 1"

Threshold = Annotated[
    Values,
    Number(
        'The signal at which an object is replaced, or "run to failure".',
        Range('a number, or "run to failure"', most=math.inf),
        NEVER,
    ),
]
SignalNow = Annotated[Values, Number("The signal that the object shows today.", ANY_NUMBER)]
CostMonitoring = Annotated[Values, Number("The cost of monitoring, per unit of time.", NOT_NEGATIVE)]
Lifetimes = Annotated[Values, Data("A row or column with the life of each object that has failed.")]
Signals = Annotated[Values, Data("For each life, the signal just before the failure.")]
SignalNew = Annotated[float, Setting("The signal of a new object.", ANY_NUMBER)]
Measured = Annotated[
    Values,
    Data(
        "Measured histories in three columns: object number (1 for the first row of times), age and signal. "
        "If blank, each signal runs in a straight line."
    ),
]
Method = Annotated[
    str,
    choice(
        'How to find the chance of failing before the signal sp. "weibull" (if blank) fits a curve to the '
        'signals. "empirical" counts the objects that did.',
        "weibull",
        "empirical",
    ),
]


@worksheet_function(Category.SIGNALS, f"=PM_OPT_SP(500, 5000, 0.1, {_DATA})", infinite=RUN_TO_FAILURE)
def pm_opt_sp(
    cost_pm: CostPm,
    cost_cm: CostCm,
    cost_monitoring: CostMonitoring,
    times: Lifetimes,
    signals: Signals,
    signal_new: SignalNew,
    method: Method = "weibull",
    readings: Measured = None,
) -> Result:
    """The level of a signal, such as vibration, at which replacing costs least per unit of time, or "run to
    failure" if none pays. It assumes that the signal is watched all the time.
    """
    # Monitoring adds the same to every level, so it cannot move the best one.
    histories, costs = read_histories(times, signals, signal_new, readings), Costs.of(cost_pm, cost_cm)
    policy = policy_for(histories, method)
    level = optimal_level(policy, costs)
    _warn_of_misses(level, costs, policy)
    _explain(level, costs, histories)
    return np.where(np.isinf(level), np.inf, histories.direction * level)


@worksheet_function(Category.SIGNALS, f"=PM_SIGNAL_COST_RATE(4, 500, 5000, 0.1, {_DATA})")
def pm_signal_cost_rate(
    sp: Threshold,
    cost_pm: CostPm,
    cost_cm: CostCm,
    cost_monitoring: CostMonitoring,
    times: Lifetimes,
    signals: Signals,
    signal_new: SignalNew,
    method: Method = "weibull",
    readings: Measured = None,
) -> Result:
    """The long-run cost per unit of time of replacing at signal sp, with the cost of monitoring."""
    histories = read_histories(times, signals, signal_new, readings)
    level = _threshold_level(sp, histories)
    require(
        histories.mean_time(level) > 0,
        lambda i: f"sp is {floats(sp)[i]:.15g}, which a new object already shows, so none would ever run.",
    )
    policy, costs = policy_for(histories, method), Costs.of(cost_pm, cost_cm)
    _warn_of_misses(level, costs, policy)
    return policy.cost_rate(level, costs) + floats(cost_monitoring)


@worksheet_function(Category.SIGNALS, f"=PM_SIGNAL_TIME(4, {_DATA})")
def pm_signal_time(
    sp: Threshold, times: Lifetimes, signals: Signals, signal_new: SignalNew, readings: Measured = None
) -> Result:
    """The mean operating time of an object that is replaced at signal sp, or fails first."""
    histories = read_histories(times, signals, signal_new, readings)
    return histories.mean_time(_threshold_level(sp, histories))


@worksheet_function(Category.SIGNALS, f"=PM_TIME_LEFT(3, 4, {_DATA})")
def pm_time_left(
    signal_now: SignalNow,
    sp: Threshold,
    times: Lifetimes,
    signals: Signals,
    signal_new: SignalNew,
    readings: Measured = None,
) -> Result:
    """The mean operating time that is left from today's signal until the signal sp. It is 0 once the signal
    is past sp.
    """
    histories = read_histories(times, signals, signal_new, readings)
    at_replacement = histories.mean_time(_threshold_level(sp, histories))
    return np.maximum(at_replacement - histories.mean_time(histories.level(floats(signal_now))), 0.0)


def _threshold_level(sp: Values, histories: Histories) -> FloatArray:
    level = histories.level(floats(sp))
    side, way = ("above", "rises") if histories.direction > 0 else ("below", "falls")
    require(
        level >= histories.new_level,
        lambda i: (
            f"sp is {floats(sp)[i]:.15g}, but must be {side} signal_new "
            f"({histories.direction * histories.new_level:.15g}), because the signal {way} towards failure."
        ),
    )
    return level


def _warn_of_misses(level: FloatArray, costs: Costs, policy: Policy) -> None:
    """These functions take the signal as watched all the time. Say where the data show that this matters."""
    histories, first = policy.histories, level[:1]
    if np.isinf(first[0]):
        return
    if histories.final_levels.min() == histories.final_levels.max() <= first[0]:
        note(f"Every object fails at the same signal. {ONE_FAILURE_LEVEL}")
    elif histories.highest_read.size:
        missed = histories.highest_read < first
        claimed, replayed = (
            costs.pm[0] + (costs.cm[0] - costs.pm[0]) * chance
            for chance in (policy.chances(first)[1][0], missed.mean())
        )
        if replayed > _MUCH_DEARER * claimed:
            explain(
                f"This takes the signal as watched all the time, but {missed.sum():,} of the {missed.size:,} "
                "objects with readings failed before a reading showed this level. PM_MONITOR allows for the "
                "time between readings."
            )


def _explain(level: FloatArray, costs: Costs, histories: Histories) -> None:
    first = level.argmax()
    which = "" if level.size == 1 else f" (value {first + 1})"
    if np.isinf(level[first]):
        if costs.cm[first] <= costs.pm[first]:
            explain(f"Run to failure{which}: a failure costs no more than a planned replacement.")
        else:
            explain(f"Run to failure{which}: no signal level prevents enough failures to save money.")
    elif histories.peaks[0] < histories.peaks[-1] <= level[first]:
        explain(
            f"The best signal{which} is the furthest that any object reached, so its saving rests on "
            "very few objects. Running to failure may be as cheap."
        )
