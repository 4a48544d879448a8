"""A study in plain words: the decision first, then the warnings, then the figures behind it."""

import math
import textwrap

from pmxl.advice.cautions import POOR_FIT_P_VALUE
from pmxl.advice.patterns import EARLY_FAILURES_SENTENCE, PATTERN_SENTENCES, UNSURE, UNSURE_SENTENCE
from pmxl.advice.study import CONFIDENCE, Study
from pmxl.advice.wording import chance, percent, precise, rounded
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.records.wording import counted

WHY_THEY_DIFFER = (
    "The two differ because the recommendation allows for every life curve that could have produced "
    "these data, not only the one that fits best."
)
_WIDTH = 79
_GLUE = "\N{NO-BREAK SPACE}"


def headline(study: Study, unit: str = "") -> str:
    advised = study.recommendation
    if math.isinf(advised.interval):
        return "Run to failure. On these data, planned replacement is not expected to save money."
    return (
        f"Replace every {_age(advised.interval, unit)}. "
        f"The chance that this costs less than running to failure is {chance(advised.chance_pays)}."
    )


def report(study: Study, unit: str = "") -> str:
    """`unit` names the unit of time, such as "h" or "days"."""
    blocks = [
        _lines(headline(study, unit), _expected_saving(study), _range(study, unit)),
        _lines(*how_it_fails(study, unit)),
        _lines(*_beside(study, unit)),
        *(_wrap(f"Warning: {warning}", indent="  ") for warning in study.warnings),
        _figures(study, unit),
    ]
    return "\n\n".join(blocks)


def _expected_saving(study: Study) -> str:
    advised = study.recommendation
    if math.isinf(advised.interval):
        return ""
    return f"Count from each part's installation. The expected saving is {percent(advised.saving)}."


def _range(study: Study, unit: str) -> str:
    interval, low, high, *_ = study.recommendation
    confidence = f"with {100 * CONFIDENCE:g} % confidence"
    if math.isinf(low):
        return ""
    if math.isinf(interval):
        return f"More data could still show that it pays, at an interval of {_age(low, unit)} or longer."
    if math.isinf(high):
        return (
            f"The best interval is {_age(low, unit)} or longer, {confidence}; running to failure may be best."
        )
    if rounded(low) == rounded(high):
        return f"The best interval is {_age(low, unit)}, {confidence}."
    return f"The best interval lies between {rounded(low)} and {_age(high, unit)}, {confidence}."


def how_it_fails(study: Study, unit: str) -> tuple[str, str]:
    """The pattern, and what to do about early failures if there are any."""
    pattern = PATTERN_SENTENCES[study.pattern] + (
        f" {UNSURE_SENTENCE}" if study.pattern_chance < UNSURE else ""
    )
    if study.early is None:
        return pattern, ""
    share, age, saving = study.early
    return pattern, EARLY_FAILURES_SENTENCE.format(
        share=percent(share), age=_age(age, unit), saving=percent(saving)
    )


def _beside(study: Study, unit: str) -> tuple[str, str]:
    optimum = _age(study.optimal_tp, unit)
    saves = f", which saves {percent(study.saving)} against running to failure" if study.saving else ""
    same = optimum == _age(study.recommendation.interval, unit)
    return f"Best interval if the fit is exact: {optimum}{saves}.", "" if same else WHY_THEY_DIFFER


def _figures(study: Study, unit: str) -> str:
    def time(value: float, digits: int) -> str:
        return f"{precise(value, digits)} {unit}".strip() if math.isfinite(value) else "no failures"

    lives = study.lives
    source = "as given" if study.location_given else "the recommendation treats it as unknown"
    rates = f"{rounded(study.run_to_failure_cost_rate, 4)} for running to failure"
    if math.isfinite(study.optimal_tp):
        rates = f"{rounded(study.cost_rate, 6)} against {rates}"
    rows = {
        "Lives": f"{counted(lives.failures, 'failure')}, {counted(lives.suspensions, 'suspension')}",
        "Costs": f"{precise(study.cost_pm, 12)} planned, {precise(study.cost_cm, 12)} on failure",
        "Shape": precise(study.shape, 7),
        "Scale": time(study.scale, 7),
        "Location": f"{time(study.location, 7)} ({source})",
        "Test of fit": _test_of_fit(study.fit_p_value),
        "Mean life": time(study.mean_life, 6),
        "Best interval": time(study.optimal_tp, 6) if math.isfinite(study.optimal_tp) else RUN_TO_FAILURE,
        f"Cost per {_one(unit)}": rates,
    }
    width = max(map(len, rows))
    table = (f"  {label:<{width}}  {value}" for label, value in rows.items())
    return "\n".join(["The figures behind it, from the Weibull fit:", *table])


def _one(unit: str) -> str:
    """The singular of a word such as "days". A symbol such as "ms" has none."""
    return unit.removesuffix("s") if len(unit) > 2 else unit or "unit of time"


def _test_of_fit(p_value: float | None) -> str:
    if p_value is None:
        return "not possible with these data"
    return f"{'poor fit' if p_value < POOR_FIT_P_VALUE else 'no sign of a poor fit'} (p = {p_value:.2g})"


def _age(interval: float, unit: str) -> str:
    return f"{rounded(interval)} {unit or 'units of time'}" if math.isfinite(interval) else RUN_TO_FAILURE


def _lines(*sentences: str) -> str:
    return "\n".join(_wrap(sentence) for sentence in sentences if sentence)


def _wrap(text: str, indent: str = "") -> str:
    """Wrap without parting a figure from its percent sign."""
    glued = text.replace(" %", f"{_GLUE}%")
    return textwrap.fill(glued, _WIDTH, subsequent_indent=indent, break_on_hyphens=False).replace(_GLUE, " ")
