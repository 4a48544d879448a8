"""A Weibull curve for someone who knows only a mean time between failures, and how the part tends to fail.

The pattern, chosen in plain words, gives the shape. The scale is the one at which failures come as often as
they do today. Where parts are replaced on a schedule, few live long enough to wear out, so the mean time
between failures can be many times the mean life.
"""

from typing import NamedTuple

from pmxl.books.kit import rules, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.entries import Field
from pmxl.books.kit.formulas import TIME, first_sentence, or_blank, sentence, when
from pmxl.books.kit.table import Column, scratch_table


class Pattern(NamedTuple):
    shape: float
    meaning: str


# Round shapes, not measured ones. Each suits the spread of lives that its meaning describes.
PATTERNS = {
    "random": Pattern(1.0, "an old part is as good as a new one"),
    "early failures": Pattern(0.7, "a new part is the likeliest to fail"),
    "gradual wear": Pattern(2.0, "old parts fail more, but lives differ widely"),
    "sharp wear-out": Pattern(4.0, "nearly all last over half the mean life"),
}
FIELDS = {
    "mtbf": Field("Mean time between failures", TIME, rules.POSITIVE, style.FIGURE, required=False),
    "pattern": Field("How it fails", "", rules.one_of(*PATTERNS), style.TEXT, required=False),
}
HOW_TO_ENTER = (
    "Without a shape and a scale, give the mean time between failures of one part as it is maintained today, "
    "and how it fails: "
    + "; ".join(f"{name} ({pattern.meaning})" for name, pattern in PATTERNS.items())
    + ". A blank counts as random."
)
_NEWTON_STEPS = 3  # they bring the scale within a millionth, for every pattern


def patterns_sheet(book: Book) -> None:
    """The hidden sheet that `curve_columns` reads."""
    columns = (
        Column("_pattern_names", "How it fails", style.WORDS, 18, values=list(PATTERNS)),
        Column("_pattern_shapes", "Shape", "0.0", values=[pattern.shape for pattern in PATTERNS.values()]),
    )
    intro = "The Weibull shape that is assumed for each pattern. A blank takes the first."
    scratch_table(book, "Patterns", intro, columns)


def curve_columns(wanted: str) -> list[Column]:
    """Workings for `_shape` and `_scale`: as assumed in a row where `wanted` holds, or else as typed.

    They also give `_assumed_shape`, `_assumed_scale` and the sentence `_assumed_words`, or "" in each.
    """
    mtbf, pattern = "[row_mtbf]", "[row_pattern]"
    today = "[row_current_tp]"  # anything but a number, if the part runs to failure
    shape, assumed = "[_assumed_shape]", "ISNUMBER([_assumed_shape])"
    row = when(f'TRIM({pattern})=""', "1", f"MATCH(TRIM({pattern}),_pattern_names,0)")
    mean_per_scale = f"EXP(GAMMALN(1+1/{shape}))"

    # Replacing at age T gives MTBF = M(T) / F(T). That is solved for the cumulative hazard H(T). The first
    # guess holds where hardly any part fails before T, or where nearly all do.
    hazard = f"MAX({today}/{mtbf},({mean_per_scale}*{today}/{mtbf})^{shape})"
    scheduled, steps = f"AND({assumed},ISNUMBER({today}))", []
    for step in range(_NEWTON_STEPS + 1):
        steps.append(_column(f"hazard_{step}", f"Hazard by today's interval, step {step}", scheduled, hazard))
        solved = f"[_assumed_hazard_{step}]"
        hazard = _newton_step(solved, shape, mean_per_scale, f"{mtbf}/{today}")
    scale = when(f"ISNUMBER({today})", f"{today}/{solved}^(1/{shape})", f"{mtbf}/{mean_per_scale}")

    words = sentence(
        f"Assumed: {{INDEX(_pattern_names,{row})}} (shape {{FIXED({shape},1)}}), "
        f"mean life {{figure([_assumed_mean])}} {{time_unit}}"
    )
    unscheduled = first_sentence({f"ISNUMBER({today})": " if it were left to fail."}, ".")
    return [
        _column("shape", "Shape assumed", f"AND({wanted},ISNUMBER({mtbf}))", f"INDEX(_pattern_shapes,{row})"),
        *steps,
        _column("scale", "Scale assumed", assumed, scale),
        _column("mean", "Mean life assumed", assumed, f"[_assumed_scale]*{mean_per_scale}"),
        _column("words", "What was assumed", assumed, f"{words}&{unscheduled}", style.WORDS),
        Column("_shape", "The shape used", each=when(assumed, shape, "[row_shape]")),
        Column("_scale", "The scale used", each=when(assumed, "[_assumed_scale]", "[row_scale]")),
    ]


def _newton_step(hazard: str, shape: str, mean_per_scale: str, wanted: str) -> str:
    """On logarithmic scales, towards the `hazard` at which MTBF / T is `wanted`."""
    in_service = f"({mean_per_scale}*GAMMA.DIST({hazard},1/{shape},1,TRUE)/{hazard}^(1/{shape}))"  # M / T
    failed = f"GAMMA.DIST({hazard},1,1,TRUE)"  # F, without the cancellation in 1 − exp(−H)
    slope = f"(EXP(-{hazard})/{in_service}-1)/{shape}-{hazard}*EXP(-{hazard})/{failed}"
    return f"{hazard}*EXP(LN({wanted}*{failed}/{in_service})/({slope}))"


def _column(name: str, header: str, needed: str, formula: str, shown: str = style.FIGURE) -> Column:
    return Column(f"_assumed_{name}", header, shown, each=or_blank(when(needed, formula)))
