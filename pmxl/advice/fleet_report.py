"""A fleet's plan as plain text: a line for each component, and then each warning once."""

import math
import textwrap
import unicodedata
from collections.abc import Sequence

from pmxl.advice.fleet import ComponentPlan
from pmxl.advice.report import how_it_fails
from pmxl.advice.wording import chance, percent, precise, rounded
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.records.wording import listed

_WIDTH = 79
WHY_THEY_DIFFER = (
    "The two differ because the recommendation allows for every life curve that could have produced "
    "these data, not only the one that fits best."
)
_HEADINGS = (
    ("", "Replace", "Chance", "Expected", "", "Suspen-", "", "", "Best if"),
    ("Component", "every", "it pays", "saving", "Failures", "sions", "Shape", "Scale", "fit exact"),
)


def fleet_report(plans: Sequence[ComponentPlan], unit: str) -> str:
    times = f"in {unit}" if unit else "in the unit of the meter"
    key = (
        f"Times are {times}, counted from each part's installation. Replace at the recommended interval in "
        f"the second column. The last column is the best interval if the fit is exact. {WHY_THEY_DIFFER}"
    )
    blocks = [_aligned([*_HEADINGS, *map(_row, plans)]), textwrap.fill(key, _WIDTH)]
    return "\n\n".join([*blocks, *_warnings(plans, unit)])


def _row(plan: ComponentPlan) -> tuple[str, ...]:
    advice, curve, optimum = ("see note", "", ""), ("", ""), ""
    if fitted := plan.study or plan.fit:
        curve = precise(fitted.shape, 7), precise(fitted.scale, 7)
    if plan.study:
        advised, best = plan.study.recommendation, plan.study.optimal_tp
        advice = (RUN_TO_FAILURE, "", "")
        if math.isfinite(advised.interval):
            advice = rounded(advised.interval), chance(advised.chance_pays), percent(advised.saving)
        optimum = precise(best, 6) if math.isfinite(best) else RUN_TO_FAILURE
    return plan.name, *advice, f"{plan.lives.failures:,}", f"{plan.lives.suspensions:,}", *curve, optimum


def _aligned(rows: list[tuple[str, ...]]) -> str:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]

    def line(name: str, *figures: str) -> str:
        padded = (figure.rjust(width) for figure, width in zip(figures, widths[1:], strict=True))
        return "  ".join([name + " " * (widths[0] - _width(name)), *padded]).rstrip()

    return "\n".join(line(*row) for row in rows)


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)


def _how_it_fails(plan: ComponentPlan, unit: str) -> list[str]:
    return list(filter(None, how_it_fails(plan.study, unit))) if plan.study else []


def _warnings(plans: Sequence[ComponentPlan], unit: str) -> list[str]:
    names: dict[str, list[str]] = {}
    for plan in plans:
        for warning in (*_how_it_fails(plan, unit), *plan.warnings):
            names.setdefault(warning, []).append(plan.name)
    notes = (f"Note on {listed(named, 30)}: {warning}" for warning, named in names.items())
    return [textwrap.fill(note, _WIDTH, subsequent_indent="  ", break_on_hyphens=False) for note in notes]
