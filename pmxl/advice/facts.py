"""What the sentences and warnings about one part rest on.

Each is written once, for the command and the workbook alike. The command tests its conditions on numbers. The
workbook runs the same conditions on cells, and gets formulas. So a condition may only compare and multiply
facts, and join the results with & and |.
"""

import math
import string
from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from pmxl.advice import wording
from pmxl.core.uncertainty import CONFIDENCE, SIGNIFICANCE_LEVEL


class Facts(NamedTuple):
    """An interval of `never` is running to failure."""

    cost_pm: float = 0.0
    cost_cm: float = 0.0
    failures: float = 0
    first_failure: float = math.inf
    longest_life: float = 0.0
    mean_age: float = 0.0  # at which the lives ended
    # The advice: a round interval, and the share that it saves.
    plan: float = math.inf
    plan_saving: float = 0.0
    against_today: bool = False  # or else against running to failure
    # Its sums for a year, rounded, where the use per year is known.
    yearly_today: float = 0.0
    yearly_then: float = 0.0
    yearly_saving: float = 0.0
    sums: str = ""  # such as "EUR a year for each part"
    # The next step from today's interval. Without one the action is empty, and the recommendation leads.
    action: str = ""
    current: float = math.inf
    chance_better: float = 0.0
    review_after: float = 0
    stop_after: float = 0
    shortest_choice: float = 0.0
    longest_choice: float = math.inf
    # The recommendation, and the life that it expects. Where there is none, the pattern is empty.
    interval: float = math.inf
    low: float = math.inf
    high: float = math.inf
    saving: float = 0.0
    chance_pays: float = 0.0
    mean_life: float = 0.0
    pattern: str = ""
    pattern_chance: float = 1.0
    early_share: float = 0.0
    early_age: float = 0.0
    early_saving: float = 0.0
    # The one Weibull curve that fits best.
    optimum: float = math.inf
    optimum_saving: float = 0.0
    assumes_weibull: bool = False
    location_open: bool = True
    # The costliest mode and the cheapest group, where the lives have them.
    worst_mode: str = ""
    mode_saving: float = 0.0
    cured_interval: float = math.inf
    best_group: str = ""
    dearest_group: str = ""
    chance_cheapest: float = 0.0
    extra_price: float = 0.0
    # For the warnings alone. A p value is 1 where there is no test.
    heaped: bool = False
    p_value: float = 1.0
    open_p_value: float = 1.0  # with the location left open
    # Thresholds.
    never: float = math.inf
    confidence: float = CONFIDENCE
    few_failures: float = 5  # fewer than this
    poor_fit_p_value: float = SIGNIFICANCE_LEVEL
    far_beyond: float = 1.5  # times the longest observed life, or the top of the recommended range
    small_saving: float = 0.01  # a share of the cost that is not worth a change
    narrow: float = 1.025  # high / low, where the two may round to the same figure
    unsure: float = 0.7  # a pattern with a lower chance is only the likeliest
    clear: float = 0.95  # a group with a lower chance of being the cheapest only leads
    young: float = 0.5  # times today's interval: a failure before that is not one of age
    slip: float = 5  # intervals and lives this many times apart may be in different units
    long_year: float = 1.02  # times the mean year: 53 weeks, or a leap year


THRESHOLDS = Facts._field_defaults
Condition: TypeAlias = Callable[[Facts], bool]
# The words of the first condition that holds, or none. `{low:age}` is a fact, in one of `wording.FORMATS`.
Sentence: TypeAlias = Sequence[tuple[Condition, str]]


def otherwise(_: Facts) -> bool:
    """The condition of a sentence's last case."""
    return True


def pieces(words: str) -> list[tuple[str, str, str]]:
    """Each is plain words, and then a fact and its format, which are empty at the end."""
    return [(text, fact or "", form or "") for text, fact, form, _ in string.Formatter().parse(words)]


def say(sentence: Sentence, facts: Facts, unit: str = "") -> str:
    """`unit` names the unit of time, such as "h" or "days"."""
    words = next((words for holds, words in sentence if holds(facts)), "")
    return "".join(
        text + (wording.FORMATS[form](getattr(facts, fact), unit) if fact else "")
        for text, fact, form in pieces(words)
    )


def say_all(sentences: Sequence[Sentence], facts: Facts, unit: str = "") -> str:
    """Those that apply, as one paragraph."""
    return " ".join(filter(None, (say(sentence, facts, unit) for sentence in sentences)))
