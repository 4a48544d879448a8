"""A study in plain words: the decision first, then the warnings, then the figures behind it."""

import math
import textwrap

from pmxl.advice import sayings
from pmxl.advice.cautions import POOR_FIT_P_VALUE
from pmxl.advice.facts import say
from pmxl.advice.study import Study
from pmxl.advice.wording import precise, rounded
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.records.wording import counted

_WIDTH = 79
_GLUE = "\N{NO-BREAK SPACE}"


def headline(study: Study, unit: str = "") -> str:
    """The decision, as the workbook's summary also words it."""
    return say(sayings.HEADLINE, study.facts, unit)


def report(study: Study, unit: str = "") -> str:
    """`unit` names the unit of time, such as "h" or "days"."""
    facts = study.facts
    blocks = [
        _lines(*(say(saying, facts, unit) for saying in (sayings.HEADLINE, sayings.CHANCE, sayings.RANGE))),
        _lines(*how_it_fails(study, unit)),
        *(_wrap(f"Warning: {warning}", indent="  ") for warning in study.warnings),
        _figures(study, unit),
    ]
    return "\n\n".join(blocks)


def how_it_fails(study: Study, unit: str) -> tuple[str, str]:
    """The pattern, and what to do about early failures if there are any."""
    pattern, unsure, early = (
        say(saying, study.facts, unit)
        for saying in (sayings.PATTERN, sayings.UNSURE_PATTERN, sayings.EARLY_FAILURES)
    )
    return f"{pattern} {unsure}".strip(), early


def _figures(study: Study, unit: str) -> str:
    # A location is given to repeat a paper's calculation, whose digits the reader then wants to compare.
    fitted, derived = (7, 6) if study.location_given else (3, 3)

    def time(value: float, digits: int) -> str:
        return f"{precise(value, digits)} {unit}".strip() if math.isfinite(value) else "no failures"

    lives = study.lives
    source = "as given" if study.location_given else "the recommendation treats it as unknown"
    rates = f"{rounded(study.run_to_failure_cost_rate, 4)} for running to failure"
    if math.isfinite(study.optimal_tp):
        rates = f"{rounded(study.cost_rate, max(derived, 4))} against {rates}"
    rows = {
        "Lives": f"{counted(lives.failures, 'failure')}, {counted(lives.suspensions, 'suspension')}",
        "Costs": f"{precise(study.cost_pm, 12)} planned, {precise(study.cost_cm, 12)} on failure",
        "Shape": precise(study.shape, fitted),
        "Scale": time(study.scale, fitted),
        "Location": f"{time(study.location, fitted)} ({source})",
        "Test of fit": _test_of_fit(study.fit_p_value),
        "Mean life": time(study.mean_life, derived),
        "Its own optimum": time(study.optimal_tp, derived)
        if math.isfinite(study.optimal_tp)
        else RUN_TO_FAILURE,
        f"Cost per {_one(unit)}": rates,
    }
    width = max(map(len, rows))
    table = (f"  {label:<{width}}  {value}" for label, value in rows.items())
    difference = _lines(say(sayings.DIFFERENCE, study.facts))
    return "\n".join(["Details, from the one Weibull curve that fits best:", *table, difference]).rstrip()


def _one(unit: str) -> str:
    """The singular of a word such as "days". A symbol such as "ms" has none."""
    return unit.removesuffix("s") if len(unit) > 2 else unit or "unit of time"


def _test_of_fit(p_value: float | None) -> str:
    if p_value is None:
        return "not possible with these data"
    return f"{'poor fit' if p_value < POOR_FIT_P_VALUE else 'no sign of a poor fit'} (p = {p_value:.2g})"


def _lines(*sentences: str) -> str:
    return "\n".join(_wrap(sentence) for sentence in sentences if sentence)


def _wrap(text: str, indent: str = "") -> str:
    """Wrap without parting a figure from its percent sign."""
    glued = text.replace(" %", f"{_GLUE}%")
    return textwrap.fill(glued, _WIDTH, subsequent_indent=indent, break_on_hyphens=False).replace(_GLUE, " ")
