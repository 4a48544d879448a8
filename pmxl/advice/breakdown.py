"""A study broken down by mode of failure and by group, and the signs that it should be."""

import math
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from pmxl.advice.facts import Facts
from pmxl.advice.study import Study, given_location
from pmxl.advice.wording import json_figures
from pmxl.core.fit_quality.groups import groups_differ
from pmxl.core.lives import Lives
from pmxl.errors import InputError
from pmxl.functions.breakdowns import GroupCost, ModeSaving, group_costs, mode_savings
from pmxl.functions.labels import BLANK, Labels
from pmxl.functions.life_questions import ModeFit, mode_fits
from pmxl.functions.notes import Notes
from pmxl.records.wording import as_text, quoted, typed

_P_VALUE = 0.01  # shared among the columns that are tested
# Many failures show even a difference that is too small to matter. Between two equal groups, this much of
# the statistic for each failure is a failure rate that is a quarter higher.
_LEAST_EFFECT = 0.015
GROUPS_DIFFER_WARNING = (
    "The lives differ clearly by {0}, so one interval for all is too long for some parts and too short for "
    "others. Add --group {1} to compare them."
)


class Breakdown(NamedTuple):
    """The costliest mode comes first, and so does the cheapest group. Either list may be empty."""

    modes: list[tuple[ModeSaving, ModeFit]]
    groups: list[GroupCost]
    notes: list[str]

    def added_to(self, facts: Facts) -> Facts:
        """With those facts that its sentences rest on."""
        if self.modes:
            worst, _ = self.modes[0]
            facts = facts._replace(
                worst_mode=as_text(worst.mode), mode_saving=worst.saving, cured_interval=worst.interval
            )
        if compared := [group for group in self.groups if math.isfinite(group.chance_cheapest)]:
            facts = facts._replace(
                best_group=as_text(compared[0].group),
                dearest_group=as_text(compared[-1].group),
                chance_cheapest=compared[0].chance_cheapest,
                extra_price=compared[0].extra_price,
            )
        return facts

    def as_json(self) -> dict[str, object]:
        """A key for each list that has rows. Null is running to failure, or a figure that is not known."""
        tables = {
            "modes": [fit._asdict() | saving._asdict() for saving, fit in self.modes],
            "groups": [group._asdict() for group in self.groups],
        }
        return {key: list(map(json_figures, rows)) for key, rows in tables.items() if rows}


def breakdown(study: Study, modes: Labels | None, groups: Labels | None) -> Breakdown:
    """The labels have a code for each of the study's lives."""
    lives, costs = study.lives, (study.cost_pm, study.cost_cm)
    by_mode, by_group = [], []
    with Notes() as notes:
        if modes:
            fits = {fit.mode: fit for fit in mode_fits(lives, modes.names)}
            by_mode = [(row, fits[row.mode]) for row in mode_savings(lives, modes.names, *costs)]
        if groups:
            by_group = group_costs(lives, groups, *costs, given_location(study.asked_location), study.model)
    return Breakdown(by_mode, by_group, notes.assumptions)


def group_warnings(lives: Lives, columns: Mapping[str, Labels]) -> Iterator[str]:
    """One for each of these unused columns whose groups clearly do not last equally long."""
    for header, (_, codes) in columns.items():
        named = lives[codes != BLANK]
        try:
            statistic, p_value = groups_differ(named, codes[codes != BLANK])
        except InputError:
            continue
        if p_value < _P_VALUE / len(columns) and statistic > _LEAST_EFFECT * named.failures:
            yield GROUPS_DIFFER_WARNING.format(quoted(header), typed(header))
