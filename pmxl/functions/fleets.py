"""Recommendations for many components at once, which learn from each other."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, limit_searches
from pmxl.core.recommendation.decision import decide
from pmxl.core.recommendation.models import check_bounded, checked, pooled_posteriors
from pmxl.core.uncertainty import CONFIDENCE
from pmxl.errors import InputError
from pmxl.functions.arguments import Confidence, Counts, Entry, Status, Times, Upper, Values
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE, describe, read_cells
from pmxl.functions.columns import Columns
from pmxl.functions.kinds import POSITIVE, REQUIRED, Data, Setting
from pmxl.functions.labels import Label, Labels, read_labels
from pmxl.functions.life_data import read_lives_beside
from pmxl.functions.notes import note

Components = Annotated[Values, Data("Beside each life, the name of its component.")]
PlannedCosts = Annotated[
    Values, Data("The cost of a planned replacement: one number, or one beside each life.")
]
FailureCosts = Annotated[Values, Data("The whole cost of a failure: one number, or one beside each life.")]


class GroupAdvice(NamedTuple):
    """The figures are NaN for a group whose lives allow no recommendation."""

    group: Label
    interval: float = math.nan
    low: float = math.nan
    high: float = math.nan
    cost_rate: float = math.nan
    chance_pays: float = math.nan


@worksheet_function(
    Category.FLEETS,
    '=PM_RECOMMEND_EACH(500, 5000, {"seal", "seal", "seal", "belt", "belt"}, {410, 620, 780, 95, 134})',
    infinite=RUN_TO_FAILURE,
)
def pm_recommend_each(
    cost_pm: PlannedCosts,
    cost_cm: FailureCosts,
    groups: Components,
    times: Times,
    status: Status = None,
    counts: Counts = None,
    confidence: Confidence = CONFIDENCE,
    upper: Upper = None,
    entry: Entry = None,
) -> list[GroupAdvice]:
    """PM_RECOMMEND for each component, a row each. The components learn from each other how parts fail, but
    never how long they last. That helps those with few failures.
    """
    costs = {"cost_pm": cost_pm, "cost_cm": cost_cm}
    by_row = {name: cost for name, cost in costs.items() if read_cells(name, cost).blank.size > 1}
    lives, columns = read_lives_beside(
        times, status, counts, upper, entry, needs_failure=True, groups=groups, **by_row
    )
    labels = read_labels(columns, "groups")
    limit_searches(len(labels.names), "groups")
    planned, failure = (
        _cost_of_each(columns, name, labels) if name in by_row else _one_cost(name, cost, len(labels.names))
        for name, cost in costs.items()
    )
    rows = [GroupAdvice(name) for name in labels.names]
    fleet = {}
    for code, name in enumerate(labels.names):
        own = lives[labels.codes == code]
        try:
            check_bounded(own)
            fleet[code] = own
        except InputError as error:
            _note_refusal(name, error)
    for code, posterior in zip(fleet, pooled_posteriors(list(fleet.values())), strict=True):
        try:
            decision = decide(checked(posterior), float(planned[code]), float(failure[code]), confidence)
            rows[code] = GroupAdvice(labels.names[code], *decision[:5])
        except InputError as error:
            _note_refusal(labels.names[code], error)
    return rows


def _note_refusal(group: str | float, error: InputError) -> None:
    note(f"The group {describe(group)} has no recommendation. {error}")


def _one_cost(name: str, cost: object, groups: int) -> FloatArray:
    return np.full(groups, Setting("", POSITIVE).read(name, read_cells(name, cost).value(0), REQUIRED))


def _cost_of_each(columns: Columns, name: str, labels: Labels) -> FloatArray:
    costs = columns.numbers(name, POSITIVE)
    _, first_rows = np.unique(labels.codes, return_index=True)
    first = costs[first_rows]
    columns.require(costs == first[labels.codes], name, "{} differs from the cost in its group's first row.")
    return first
