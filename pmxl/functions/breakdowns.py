"""The cost of a part, broken down by mode of failure or by group."""

import math
from typing import NamedTuple

from pmxl.core.lives import Lives
from pmxl.core.recommendation.breakdowns import cure, standings
from pmxl.errors import InputError
from pmxl.functions.arguments import (
    EXAMPLE_LIVES,
    Causes,
    Counts,
    Entry,
    FitLocation,
    OneCostCm,
    OneCostPm,
    Status,
    Times,
    Upper,
)
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE, describe
from pmxl.functions.labels import Label, Labels, read_labels
from pmxl.functions.life_data import read_lives_by_mode
from pmxl.functions.life_questions import Groups, Modes
from pmxl.functions.notes import note
from pmxl.functions.recommendation import LifeModel, allowed_curves
from pmxl.limits import GROUPS


class ModeSaving(NamedTuple):
    mode: Label
    failures: int
    saving: float
    interval: float


class GroupCost(NamedTuple):
    """The figures are NaN for a group whose lives allow no recommendation."""

    group: Label
    failures: int
    interval: float = math.nan
    cost_rate: float = math.nan
    chance_cheapest: float = math.nan
    extra_price: float = math.nan


@worksheet_function(
    Category.OTHER_QUESTIONS,
    f'=PM_MODE_SAVINGS(500, 5000, {EXAMPLE_LIVES}, {{"leak", "leak", "S", "wear", "wear", "wear"}})',
    infinite=RUN_TO_FAILURE,
)
def pm_mode_savings(
    cost_pm: OneCostPm,
    cost_cm: OneCostCm,
    times: Times,
    modes: Modes,
    status: Status = None,
    counts: Counts = None,
    upper: Upper = None,
    entry: Entry = None,
) -> list[ModeSaving]:
    """A row for each mode of failure, the costliest first: the fraction of the cost that curing it would
    save, and the best interval afterwards.
    """
    lives, _, names = read_lives_by_mode(times, status, counts, upper, entry, modes)
    if len(names) < 2:
        raise InputError("modes must name at least two ways in which parts failed.")
    return mode_savings(lives, names, cost_pm, cost_cm)


def mode_savings(lives: Lives, names: list[Label], cost_pm: float, cost_cm: float) -> list[ModeSaving]:
    """`names` are those of the lives' modes."""
    rows = [
        ModeSaving(name, lives[lives.failed_by(code)].failures, *cure(lives, code, cost_pm, cost_cm))
        for code, name in enumerate(names)
    ]
    return sorted(rows, key=lambda row: -row.saving)


@worksheet_function(
    Category.OTHER_QUESTIONS,
    f'=PM_GROUP_COSTS(500, 5000, {{"old", "old", "new", "old", "new", "new"}}, {EXAMPLE_LIVES})',
    infinite=RUN_TO_FAILURE,
)
def pm_group_costs(
    cost_pm: OneCostPm,
    cost_cm: OneCostCm,
    groups: Groups,
    times: Times,
    status: Status = None,
    counts: Counts = None,
    location: FitLocation = None,
    upper: Upper = None,
    entry: Entry = None,
    model: LifeModel = None,
    modes: Causes = None,
) -> list[GroupCost]:
    """A row for each supplier, design or site, the cheapest first. It has the group's interval and cost rate,
    the chance that it is the cheapest to run, and how much more one of its parts may cost before it is as
    dear to run as the dearest group.
    """
    lives, columns, _ = read_lives_by_mode(times, status, counts, upper, entry, modes, groups=groups)
    return group_costs(lives, read_labels(columns, "groups"), cost_pm, cost_cm, location, model)


def group_costs(
    lives: Lives, groups: Labels, cost_pm: float, cost_cm: float, location: object, model: str | None
) -> list[GroupCost]:
    """Groups without a recommendation come last, and are noted."""
    if not 2 <= len(groups.names) <= GROUPS:
        raise InputError(f"A comparison needs 2 to {GROUPS} groups, and there are {len(groups.names):,}.")
    compared, posteriors, left_out = [], [], []
    for code, name in enumerate(groups.names):
        own = lives[groups.codes == code]
        try:
            posteriors.append(allowed_curves(own, location, model))
            compared.append((name, own.failures))
        except InputError as error:
            left_out.append(GroupCost(name, own.failures))
            why = str(error) if own.failures else "None of its parts has failed, so it may yet be the best."
            note(f"The group {describe(name)} is left out of the comparison. {why}")
    if not posteriors:
        raise InputError("No group has lives that allow a recommendation.")
    found = standings(posteriors, cost_pm, cost_cm)
    if len(found) == 1:
        found = [found[0]._replace(chance_cheapest=math.nan, extra_price=math.nan)]
    rows = [GroupCost(*group, *standing) for group, standing in zip(compared, found, strict=True)]
    return sorted(rows, key=lambda row: row.cost_rate) + left_out
