"""The sentences of the advice, as the report and the workbook both give them."""

from functools import reduce
from operator import or_

from pmxl.advice.facts import Condition, Facts, Sentence, otherwise
from pmxl.core.next_step import Action
from pmxl.core.recommendation.pattern import Pattern


def step_leads(f: Facts) -> bool:
    """The advice is a next step from today's interval."""
    return f.action != ""


def recommendation_leads(f: Facts) -> bool:
    """The advice is the long-run recommendation."""
    return f.action == ""


def _action_is(action: Action) -> Condition:
    """Of a plant with a schedule."""
    return lambda f: (f.action == action.value) & (f.current < f.never)


def _changing(f: Facts) -> bool:
    return step_leads(f) & (f.action != Action.KEEP.value)


def _against_records(f: Facts) -> bool:
    """Today is what the records cost, and no chance is known against that."""
    return f.against_today & (f.current == f.never)


def dearer_than_records(f: Facts) -> bool:
    """Planned work without a schedule has cost less than the advice is expected to."""
    return _against_records(f) & (f.plan_saving < 0)


def leaps_past_records(f: Facts) -> bool:
    """Planned work without a schedule has cut the lives short, and the advice lies far past their end."""
    far_past = (f.plan > f.far_beyond * f.longest_life) & (f.mean_life > f.longest_life)
    return recommendation_leads(f) & _against_records(f) & (f.cost_cm > f.cost_pm) & far_past


DECISION: Sentence = (
    (_action_is(Action.KEEP), "Keep replacing every {current:exact_age}."),
    (_action_is(Action.EXTEND), "Extend from every {current:exact_age} to every {plan:exact}."),
    (_action_is(Action.SHORTEN), "Shorten from every {current:exact_age} to every {plan:exact}."),
    (_action_is(Action.RUN_TO_FAILURE), "Stop replacing every {current:exact_age}, and run to failure."),
    (leaps_past_records, "Extend in steps, towards {plan:exact_age}."),
    (lambda f: f.plan == f.never, "Run to failure."),
    (dearer_than_records, "If you start a schedule, replace every {plan:exact_age}."),
    (otherwise, "Replace every {plan:exact_age}."),
)
SAVING: Sentence = (
    (_action_is(Action.KEEP), "No change is expected to save enough to be worth making."),
    (
        lambda f: f.against_today & (f.plan_saving < f.small_saving),
        "That is not expected to save money against today.",
    ),
    (
        lambda f: f.against_today & (f.yearly_today > 0),
        "That is expected to save {yearly_saving:exact} {sums:words} against today.",
    ),
    (lambda f: f.against_today, "That is expected to save {plan_saving:share} against today."),
    (lambda f: f.plan < f.never, "That is expected to save {plan_saving:share} against running to failure."),
    (otherwise, "On these data, planned replacement is not expected to save money."),
)
HEADLINE = DECISION, SAVING

CHANCE: Sentence = (
    (lambda f: _against_records(f) & (f.plan < f.never), "Count from each part's installation."),
    (_against_records, ""),
    (_changing, "It is cheaper than today with a chance of {chance_better:in_ten}."),
    (lambda f: step_leads(f) | (f.plan == f.never), ""),
    (otherwise, "Count from each part's installation. The chance that this pays is {chance_pays:share}."),
)
REVIEW: Sentence = (
    (lambda f: f.review_after < 1, ""),
    (lambda f: (f.plan == f.never) & (f.review_after == 1), "Look again after the next failure."),
    (lambda f: f.plan == f.never, "Look again after {review_after:exact} more failures."),
    (lambda f: f.review_after == 1, "Look again when the next part has reached {plan:exact_age}."),
    (
        _action_is(Action.KEEP),
        "Look again when {review_after:exact} more parts have reached {plan:exact_age}.",
    ),
    (otherwise, "Look again when {review_after:exact} parts have reached {plan:exact_age}."),
)
GO_BACK: Sentence = (
    (lambda f: f.stop_after == 1, "Go back if a part fails after {current:exact_age}."),
    (lambda f: f.stop_after > 1, "Go back if {stop_after:exact} of them fail after {current:exact_age}."),
)
FOLLOW_UP = CHANCE, REVIEW, GO_BACK

YEARLY: Sentence = (
    (lambda f: f.yearly_today == 0, ""),
    (lambda f: f.yearly_saving == 0, "The expected cost is {yearly_today:exact} {sums:words}."),
    (
        lambda f: f.against_today & (f.yearly_saving > 0),
        "The cost is {yearly_today:exact} {sums:words} today, and {yearly_then:exact} after the change, "
        "which is {plan_saving:share} less.",
    ),
    (
        lambda f: f.against_today,
        "The cost is {yearly_today:exact} {sums:words} today, and {yearly_then:exact} after the change.",
    ),
    (otherwise, "The cost is then {yearly_then:exact} {sums:words}, against {yearly_today:exact}."),
)
NOT_ON_COST = "Never extend a task on cost alone if it protects people, or if law or a warranty fixes it."

LONG_RUN: Sentence = (
    (lambda f: f.pattern == "", "These records are too few for a long-run recommendation."),
    (
        lambda f: f.interval == f.never,
        "If nothing more were ever learned, it would be best to run to failure.",
    ),
    (
        lambda f: f.interval > f.longest_life,
        "If nothing more were ever learned, the best interval would be {interval:age}. No part has been seen "
        "at that age, so take the step and look again.",
    ),
    (otherwise, "If nothing more were ever learned, the best interval would be {interval:age}."),
)
_SURE = "with {confidence:share} confidence"
RANGE: Sentence = (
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


def _pattern_is(*patterns: Pattern) -> Condition:
    """Any of these."""
    return lambda f: reduce(or_, (f.pattern == pattern.value for pattern in patterns))


_without_wear = _pattern_is(Pattern.RANDOM, Pattern.EARLY)
_with_wear = _pattern_is(Pattern.WEAR, Pattern.RANDOM_THEN_WEAR, Pattern.EARLY_THEN_WEAR)
_in_two_ways = _pattern_is(Pattern.RANDOM_THEN_WEAR, Pattern.EARLY_THEN_WEAR)


def planned_without_wear(f: Facts) -> bool:
    """An interval is advised, although the likeliest pattern has no wear."""
    return _without_wear(f) & (f.interval < f.never)


def planned_for_wear(f: Facts) -> bool:
    """An interval is advised, and the likeliest pattern has wear."""
    return _with_wear(f) & (f.interval < f.never)


def _too_few_to_tell(f: Facts) -> bool:
    return step_leads(f) & (f.failures < f.few_failures)


PATTERN: Sentence = (
    (
        lambda f: f.failures == 0,
        "No part has failed, so the records do not show how long one can last. Only a longer interval can.",
    ),
    (
        _too_few_to_tell,
        "Too few parts have failed to show whether the part wears out. The advice allows for that.",
    ),
    (
        lambda f: recommendation_leads(f) & planned_without_wear(f),
        "Wear is not the main way in which the part fails, but the data leave room for it, and the interval "
        "guards against it.",
    ),
    (_pattern_is(Pattern.WEAR), "The part wears out: the older it is, the likelier it is to fail."),
    (_pattern_is(Pattern.RANDOM), "The part fails at random: an old one is as good as a new one."),
    (_pattern_is(Pattern.EARLY), "Failures come early: a part that has lasted is safer than a new one."),
    (_pattern_is(Pattern.RANDOM_THEN_WEAR), "Some parts fail at random, at any age, and the rest wear out."),
    (_pattern_is(Pattern.EARLY_THEN_WEAR), "Some parts fail early, and the rest wear out."),
)
UNSURE_PATTERN: Sentence = (
    (_too_few_to_tell, ""),
    (lambda f: f.pattern_chance < f.unsure, "That is the likeliest pattern, but the data also allow others."),
)
EARLY_FAILURES: Sentence = (
    (
        lambda f: _too_few_to_tell(f) & (f.current < f.never) & (f.first_failure < f.young * f.current),
        "A part failed at only {first_failure:age}, long before today's interval. Look at how the parts are "
        "fitted, and at their supplier.",
    ),
    (_too_few_to_tell, ""),
    (
        lambda f: f.early_share > 0,
        "Early failures take {early_share:share} of parts, most of them within {early_age:age}. No interval "
        "prevents that. Curing them, by better fitting or a better supplier, would cut the remaining cost by "
        "{early_saving:share}.",
    ),
)
HOW_IT_FAILS = PATTERN, UNSURE_PATTERN, EARLY_FAILURES

_CURE = (
    "The costliest way of failing is {worst_mode:name}. Curing it would cut the cost by {mode_saving:share}"
)
WORST_MODE: Sentence = (
    (lambda f: step_leads(f) & (f.mode_saving > 0), _CURE + " in the long run."),
    (
        lambda f: f.cured_interval < f.never,
        _CURE + ", with the part then replaced every {cured_interval:age}.",
    ),
    (lambda f: f.mode_saving > 0, _CURE + ", with the part then run to failure."),
)
BEST_GROUP: Sentence = (
    (
        lambda f: f.chance_cheapest >= f.clear,
        "The cheapest to run is {best_group:name}, with a chance of {chance_cheapest:share}. Each such part "
        "is worth up to {extra_price:figure} more than one of {dearest_group:name}.",
    ),
    (
        lambda f: f.chance_cheapest > 0,
        "No group is clearly the cheapest to run. The chance that it is {best_group:name} is "
        "{chance_cheapest:share}, so these lives alone are no reason to pay more for it.",
    ),
)
IN_STEPS: Sentence = (
    (step_leads, "The intervals in this table are for the long run, to be reached in steps."),
)
GROUPS_KEY = (
    "Each group is replaced at its own best interval. At the extra price for each part, it would cost as "
    "much to run as the dearest group."
)

OPTIMUM: Sentence = (
    (lambda f: f.against_today & (f.optimum < f.never), "Best interval if the fit is exact: {optimum:age}."),
    (
        lambda f: f.optimum < f.never,
        "Best interval if the fit is exact: {optimum:age}, which saves {optimum_saving:share} against "
        "running to failure.",
    ),
    (otherwise, "If the fit is exact, it is best to run to failure."),
)
DIFFERENCE: Sentence = (
    (
        lambda f: (f.optimum > f.narrow * f.interval) | (f.interval > f.narrow * f.optimum),
        "Follow the recommendation, not this optimum: it allows for every life curve that could have "
        "produced these data, not only the one that fits best.",
    ),
)
NOT_ONE_CURVE: Sentence = (
    (
        lambda f: _in_two_ways(f) | ((f.optimum == f.never) & (f.interval < f.never)),
        "One Weibull curve does not describe how this part fails. Do not carry this shape and scale into "
        "another workbook or formula, where they can give the opposite advice. Carry the lives.",
    ),
)
