"""The answer in words, in the order in which a plant asks its questions."""

import math

from pmxl.advice import wording
from pmxl.advice.monitoring.answer import Answer
from pmxl.advice.plain_text import prose, table, warning_paragraphs
from pmxl.advice.wording import chance, planned, rounded

_LISTED = 10  # units in service, unless more must come out
_NAMED = 6  # signals
_LEAST_SAVING = 0.005  # a smaller one would round to 0 %


def report(answer: Answer, unit: str = "") -> str:
    """`unit` names the unit of time, such as "h" or "days"."""
    parts = [
        prose(*_whether_it_pays(answer, unit)),
        prose(*_limit(answer, unit)),
        *_in_service(answer, unit),
        *_spacings(answer, unit),
        *warning_paragraphs(answer.warnings),
    ]
    return "\n\n".join(filter(None, parts))


def _policy(interval: float, unit: str) -> str:
    return (
        f"replacing every {wording.age(interval, unit)}" if math.isfinite(interval) else "running to failure"
    )


def _time(value: float, unit: str) -> str:
    return f"{wording.exact(wording.three_digits(value))} {unit}".strip()


def _level(value: float) -> str:
    return wording.precise(value, 10)


def _whether_it_pays(answer: Answer, unit: str) -> list[str]:
    rule, most = answer.rule, rounded(answer.most_per_reading, 2)
    rival = _policy(rule.best_age, unit)
    instead = (
        f"Replace every {wording.age(rule.best_age, unit)}."
        if rule.best_age < math.inf
        else "Run to failure."
    )
    if not rule.on_readings:
        why = "show no clear warning of failure" if answer.facts.watched == "age" else "add too little to age"
        return [f"Monitoring does not pay: the readings {why}. {instead}", _against_today(answer, unit)]
    if answer.pays:
        return [
            f"Monitoring pays. It saves {chance(answer.saving)} against {rival}, the best plan without it.",
            _against_today(answer, unit),
            f"A reading may cost up to {most}.",
            "" if answer.cost_reading else "The saving takes readings as free (see --cost-reading).",
        ]
    return [
        f"Monitoring does not pay at today's spacing: a reading may cost only {most}. {instead}",
        _against_today(answer, unit),
    ]


def _against_today(answer: Answer, unit: str) -> str:
    interval, saving = answer.current_interval, answer.saving_against_today
    if interval is None or saving is None or saving < _LEAST_SAVING:
        return ""
    today = f"every {wording.exact_age(interval, unit)}" if math.isfinite(interval) else "on failure"
    return f"Against today, when parts are replaced {today}, the saving is {chance(saving)}."


def _limit(answer: Answer, unit: str) -> list[str]:
    facts, rule = answer.facts, answer.rule
    if not rule.on_readings:
        return []
    watched = facts.watched if facts.is_alarm else "its health index"
    verb = "Replace" if answer.pays else "If you read them anyway, replace"
    way = "falls" if facts.direction < 0 else "rises"
    sentences = [
        f"{verb} a unit at the first reading where {watched} {way} to {_level(rule.limit)}.",
        f"Of all units, {chance(rule.chance_missed)} will fail first.",
    ]
    if facts.memory:
        weight = 1 - math.exp(-facts.spacing / facts.memory)
        sentences.append(
            f"At today's spacing, each value moves the running mean {chance(weight)} of the way to it."
        )
    if not facts.is_alarm:
        shares = [f"{name} ({chance(share)})" for name, share in answer.signals.items()]
        more = f" and {len(shares) - _NAMED} more" if len(shares) > _NAMED else ""
        weighed = f"{', '.join(shares[:_NAMED])}{more}" if len(shares) > 1 else next(iter(answer.signals), "")
        sentences.append(
            f"No plain alarm does as well. The index weighs age with the level and trend of {weighed}. "
            "This command and PM_CONDITION calculate it for new readings."
        )
    return sentences


def _in_service(answer: Answer, unit: str) -> list[str]:
    if not answer.units:
        return ["No unit in these records is still in service."]
    count, due = len(answer.units), sum(replace for _, replace in answer.units)
    due_first = sorted(answer.units, key=lambda each: not each[1])
    shown = due_first[: max(_LISTED, due)]
    on_readings, in_unit = answer.rule.on_readings, f" ({unit})" if unit else ""
    rows = [
        [
            name if isinstance(name, str) else wording.exact(name),
            "replace now" if replace else "keep",
            wording.exact(age),
            wording.precise(index, 4) if on_readings else "",
            chance(risk),
            planned(left),
            f"{planned(low)} to {planned(high)}",
        ]
        for (name, age, index, risk, left, low, high), replace in shown
    ]
    headings = ["\nunit", "\n", f"last read\nat{in_unit}", "\nlevel" if answer.facts.is_alarm else "\nindex"]
    headings += ["fails before\nnext reading", f"time left\n{in_unit.strip()}", "90 %\nrange"]
    lead = f"Of the {count:,} in service, {f'{due:,}' if due else 'none'} should come out now."
    rest = f"The first {len(shown):,} are listed, and --json and -o give all."
    return [
        prose(
            lead, "The time left is until failure, from the last reading.", rest if count > len(shown) else ""
        ),
        table(headings, rows, (0, 1)),
    ]


def _spacings(answer: Answer, unit: str) -> list[str]:
    best, without = answer.cheapest_spacing, answer.rule.age_cost_rate
    if best is None:
        return []
    today = f"Today the time between readings is {_time(answer.facts.spacing, unit)}."
    if len(answer.spacings) == 1:
        return [prose(today, "That is too seldom to tell what a longer spacing would cost.")]
    advice = ""
    if answer.cost_reading and best.cost_rate < without:
        better = f"Reading every {_time(best.every, unit)}, with its own limit, would be cheaper."
        advice = "No longer spacing is cheaper." if best is answer.spacings[0] else better
    rows = [
        [
            _time(every, unit),
            _level(limit),
            chance(missed),
            rounded(rate),
            _saving_or_none(1 - rate / without),
        ]
        for every, limit, missed, rate in answer.spacings
    ]
    rows.append(["never", "", "", rounded(without), ""])
    headings = ["\nread every", "\nlimit", "units that\nfail first", "cost\nrate", "\nsaving"]
    return [
        prose(today, advice, "The records cannot show what a shorter spacing would save."),
        table(headings, rows, (0,)),
    ]


def _saving_or_none(saving: float) -> str:
    return chance(saving) if saving > 0 else "none"
