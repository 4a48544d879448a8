"""How a part fails, in words."""

from pmxl.core.recommendation.pattern import Pattern

UNSURE = 0.7  # a pattern with a lower chance is only the likeliest

PATTERN_SENTENCES = {
    Pattern.WEAR: "The part wears out: the older it is, the likelier it is to fail.",
    Pattern.RANDOM: "The part fails at random: an old one is as good as a new one.",
    Pattern.EARLY: "Failures come early: a part that has lasted is safer than a new one.",
    Pattern.RANDOM_THEN_WEAR: "Some parts fail at random, at any age, and the rest wear out.",
    Pattern.EARLY_THEN_WEAR: "Some parts fail early, and the rest wear out.",
}
UNSURE_SENTENCE = "That is the likeliest pattern, but the data also allow others."
EARLY_FAILURES_SENTENCE = (
    "About {share} of parts fail early, most of them within {age}. No interval prevents that. Curing it, by "
    "better fitting or a better supplier, would cut the cost by a further {saving}."
)
