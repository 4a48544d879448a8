"""A study in plain words: the decision first, then the warnings, then the figures behind it."""

import math

from pmxl.advice import sentences
from pmxl.advice.answer import Answer
from pmxl.advice.breakdown import Breakdown
from pmxl.advice.cautions import POOR_FIT_P_VALUE
from pmxl.advice.facts import Facts, say, say_all
from pmxl.advice.plain_text import prose, table, warning_paragraphs
from pmxl.advice.study import Study
from pmxl.advice.wording import chance, planned, precise, rounded
from pmxl.core.fitting.distributions import rank_distributions
from pmxl.errors import InputError
from pmxl.functions.breakdowns import GroupCost
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.records.wording import as_text, counted, listed

_AS_GOOD = 2  # a distribution whose aicc is within this of the best


def headline(facts: Facts, unit: str = "") -> str:
    """The decision, as the workbook's summary also words it."""
    return say_all(sentences.HEADLINE, facts, unit)


def report(answer: Answer, unit: str = "", parts: Breakdown | None = None, *, details: bool = False) -> str:
    """`unit` names the unit of time, such as "h" or "days".

    Beside a next step the long-run figures wait for `details`, unless the user said what curve to fit.
    """
    facts, study = answer.facts, answer.study
    blocks = [
        _decision(answer, unit),
        _lines(
            say_all((sentences.PATTERN, sentences.UNSURE_PATTERN), facts, unit),
            say(sentences.EARLY_FAILURES, facts, unit),
        ),
        *warning_paragraphs(answer.warnings),
        *(_broken_down(facts, parts, unit) if parts else []),
    ]
    if not answer.step:
        blocks += [_figures(study, unit)] if study else []
    elif details or (study and study.asked_location is not None) or facts.assumes_weibull:
        blocks += _long_run(answer, unit)
    if details and study:
        blocks.append(_distributions(study))
    return "\n\n".join(filter(None, blocks))


def _decision(answer: Answer, unit: str) -> str:
    facts = answer.facts
    return _lines(
        headline(facts, unit),
        say_all(sentences.FOLLOW_UP, facts, unit),
        "" if answer.step else say(sentences.RANGE, facts, unit),
        say(sentences.YEARLY, facts, unit),
        sentences.NOT_ON_COST if facts.against_today else "",
    )


def _long_run(answer: Answer, unit: str) -> list[str]:
    blocks = [prose(say_all((sentences.LONG_RUN, sentences.RANGE), answer.facts, unit))]
    if study := answer.study:
        blocks += warning_paragraphs(warning for warning in study.warnings if warning not in answer.warnings)
        blocks += [_figures(study, unit)] if math.isfinite(study.shape) else []
    return blocks


def _broken_down(facts: Facts, parts: Breakdown, unit: str) -> list[str]:
    facts, blocks = parts.added_to(facts), []
    if parts.modes:
        headings = "\nMode", "\nFailures", "A cure\nsaves", "Then replace\nevery", "\nShape", "\nScale"
        rows = [
            (
                as_text(mode),
                f"{failures:,}",
                chance(saving),
                _interval(tp),
                _if_known(shape),
                _if_known(scale),
            )
            for (mode, failures, saving, tp), (_, _, shape, scale) in parts.modes
        ]
        blocks += [
            prose(say_all((sentences.WORST_MODE, sentences.IN_STEPS), facts, unit)),
            table(headings, rows, words=(0,)),
        ]
    if parts.groups:
        costs = f"Cost per\n{_singular(unit)}", "Chance it\nis cheapest", "Worth paying\nextra"
        lines = table(
            ("\nGroup", "\nFailures", "Replace\nevery", *costs), list(map(_group, parts.groups)), (0,)
        )
        blocks += [
            prose(say_all((sentences.BEST_GROUP, sentences.IN_STEPS), facts, unit)),
            lines,
            prose(sentences.GROUPS_KEY),
        ]
    return blocks


def _group(group: GroupCost) -> tuple[str, ...]:
    name, failures, interval, rate, cheapest, price = group
    standing = (chance(cheapest), planned(price) if price else "0") if math.isfinite(cheapest) else ("", "")
    return as_text(name), f"{failures:,}", _interval(interval), _if_known(rate), *standing


def _interval(interval: float) -> str:
    if math.isnan(interval):
        return ""
    return RUN_TO_FAILURE if math.isinf(interval) else planned(interval)


def _if_known(figure: float) -> str:
    return "" if math.isnan(figure) else rounded(figure)


def _distributions(study: Study) -> str:
    try:
        fits = [fit for fit in rank_distributions(study.lives) if math.isfinite(fit.aicc)]
    except InputError:
        return ""
    if len(fits) < 2:
        return ""
    behind = [f"{fit.distribution} ({fit.aicc - fits[0].aicc:.1f})" for fit in fits[1:]]
    return prose(
        f"Of the named distributions, with location 0, {fits[0].distribution} fits best. Behind it by AICc "
        f"are {listed(behind)}. A lead of under {_AS_GOOD} means little."
    )


def _figures(study: Study, unit: str) -> str:
    # A location is given to repeat a paper's calculation, whose digits the reader then wants to compare.
    fit_digits, derived_digits = (7, 6) if study.location_given else (3, 3)

    def time(value: float, digits: int) -> str:
        return f"{precise(value, digits)} {unit}".strip() if math.isfinite(value) else "no failures"

    lives = study.lives
    source = "as given" if study.location_given else "the recommendation treats it as unknown"
    optimum, rates = RUN_TO_FAILURE, f"{rounded(study.run_to_failure_cost_rate, 4)} for running to failure"
    if math.isfinite(study.optimal_tp):
        optimum = time(study.optimal_tp, derived_digits)
        rates = f"{rounded(study.cost_rate, max(derived_digits, 4))} against {rates}"
    rows = {
        "Lives": f"{counted(lives.failures, 'failure')}, {counted(lives.suspensions, 'suspension')}",
        "Costs": f"{precise(study.cost_pm, 12)} planned, {precise(study.cost_cm, 12)} on failure",
        "Shape": precise(study.shape, fit_digits),
        "Scale": time(study.scale, fit_digits),
        "Location": f"{time(study.location, fit_digits)} ({source})",
        "Test of fit": _test_of_fit(study.fit_p_value),
        "Mean life": time(study.mean_life, derived_digits),
        "Its own optimum": optimum,
        f"Cost per {_singular(unit)}": rates,
    }
    width = max(map(len, rows))
    lines = (f"  {label:<{width}}  {value}" for label, value in rows.items())
    facts = study.facts
    notes = _lines(say(sentences.DIFFERENCE, facts), say(sentences.NOT_ONE_CURVE, facts))
    return "\n".join(["Details, from the one Weibull curve that fits best:", *lines, notes]).rstrip()


def _singular(unit: str) -> str:
    """Of a word such as "days". A symbol such as "ms" has none."""
    return unit.removesuffix("s") if len(unit) > 2 else unit or "unit of time"


def _test_of_fit(p_value: float | None) -> str:
    if p_value is None:
        return "not possible with these data"
    return f"{'poor fit' if p_value < POOR_FIT_P_VALUE else 'no sign of a poor fit'} (p = {p_value:.2g})"


def _lines(*sentences: str) -> str:
    return "\n".join(prose(sentence) for sentence in sentences if sentence)
