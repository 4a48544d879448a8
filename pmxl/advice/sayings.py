"""The sentences of the advice, as the report and the workbook both give them."""

from pmxl.advice.facts import Condition, Saying, otherwise
from pmxl.core.recommendation.pattern import Pattern

HEADLINE: Saying = (
    (
        lambda f: f.interval < f.never,
        "Replace every {interval:age}. That is expected to save {saving:share} against running to failure.",
    ),
    (otherwise, "Run to failure. On these data, planned replacement is not expected to save money."),
)
CHANCE: Saying = (
    (
        lambda f: f.interval < f.never,
        "Count from each part's installation. The chance that this pays is {chance_pays:share}.",
    ),
)
_SURE = "with {confidence:share} confidence"
RANGE: Saying = (
    (lambda f: f.low == f.never, ""),
    (
        lambda f: f.interval == f.never,
        "More data could still show that it pays, at an interval of {low:age} or longer.",
    ),
    (
        lambda f: f.high == f.never,
        "The best interval is {low:age} or longer, " + _SURE + "; running to failure may be best.",
    ),
    (lambda f: f.high < f.narrow * f.low, "The best interval is {interval:age}, " + _SURE + "."),
    (otherwise, "The best interval lies between {low:figure} and {high:age}, " + _SURE + "."),
)


def _is(pattern: Pattern) -> Condition:
    return lambda f: f.pattern == pattern.value


PATTERN: Saying = (
    (_is(Pattern.WEAR), "The part wears out: the older it is, the likelier it is to fail."),
    (_is(Pattern.RANDOM), "The part fails at random: an old one is as good as a new one."),
    (_is(Pattern.EARLY), "Failures come early: a part that has lasted is safer than a new one."),
    (_is(Pattern.RANDOM_THEN_WEAR), "Some parts fail at random, at any age, and the rest wear out."),
    (_is(Pattern.EARLY_THEN_WEAR), "Some parts fail early, and the rest wear out."),
)
UNSURE_PATTERN: Saying = (
    (lambda f: f.pattern_chance < f.unsure, "That is the likeliest pattern, but the data also allow others."),
)
EARLY_FAILURES: Saying = (
    (
        lambda f: f.early_share > 0,
        "Early failures take {early_share:share} of parts, most of them within {early_age:age}. No interval "
        "prevents that. Curing them, by better fitting or a better supplier, would cut the remaining cost by "
        "{early_saving:share}.",
    ),
)

OPTIMUM: Saying = (
    (
        lambda f: f.optimum < f.never,
        "Best interval if the fit is exact: {optimum:age}, which saves {optimum_saving:share} against "
        "running to failure.",
    ),
    (otherwise, "If the fit is exact, it is best to run to failure."),
)
DIFFERENCE: Saying = (
    (
        lambda f: (f.optimum > f.narrow * f.interval) | (f.interval > f.narrow * f.optimum),
        "Follow the recommendation, not this optimum: it allows for every life curve that could have "
        "produced these data, not only the one that fits best.",
    ),
)
