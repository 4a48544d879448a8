"""A check on the cost rates that shares no formula with them."""

from typing import Annotated, NamedTuple

import numpy as np

from pmxl import limits
from pmxl.core.arrays import each_case
from pmxl.core.simulation import simulate
from pmxl.errors import InputError
from pmxl.functions.arguments import CostCm, CostPm, Interval, Location, Result, Scale, Shape, floats
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.intervals import Policy
from pmxl.functions.kinds import Range, Setting

_MOST = limits.SIMULATION_CYCLES
_SETUP_CYCLES = 1000  # starting a run costs about as much as this many cycles

Cycles = Annotated[
    int,
    Setting(
        "How many replacement cycles to play out. 100,000 if blank.",
        Range(f"a whole number from 2 to {_MOST:,}", 2, _MOST, whole=True),
    ),
]
Seed = Annotated[
    int,
    Setting(
        "Another seed gives another random run. 0 if blank.",
        Range("a whole number from 0 to 1e15", 0, 1e15, whole=True),
    ),
]


class Simulated(NamedTuple):
    """The result of PM_SIMULATE."""

    cost_rate: Result
    standard_error: Result


@worksheet_function(Category.COSTS, "=PM_SIMULATE(400, 500, 5000, 2.5, 1000)")
def pm_simulate(
    tp: Interval,
    cost_pm: CostPm,
    cost_cm: CostCm,
    shape: Shape,
    scale: Scale,
    location: Location = 0,
    policy: Policy = "age",
    cycles: Cycles = 100_000,
    seed: Seed = 0,
) -> Simulated:
    """The cost rate found by simulation, and its standard error. The same inputs give the same result."""
    cases = np.column_stack([floats(column) for column in (tp, cost_pm, cost_cm, shape, scale, location)])
    if len(cases) * max(cycles, _SETUP_CYCLES) > limits.SIMULATION_CYCLES_PER_CALL:
        raise InputError(
            f"{len(cases):,} simulations of {cycles:,} cycles are more than the limit of "
            f"{limits.SIMULATION_CYCLES_PER_CALL:,} cycles in one formula. Use fewer cases or fewer cycles."
        )

    def run(case: int) -> tuple[float, float]:
        interval, pm, cm, *life = cases[case].tolist()
        return simulate(interval, pm, cm, life[0], life[1], life[2], policy, cycles, seed)

    return Simulated(*each_case(run, len(cases)).T)
