"""Formulas, and pieces of them that give the same text in every program and locale."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass

from pmxl.functions import cells

RUN_TO_FAILURE = f'"{cells.RUN_TO_FAILURE}"'
DASH = '"–"'  # where there is no figure to show
NO_PMXL = 'pmxl_note<>""'  # the summary defines the name
LIFE = "shape,scale,location"  # the names of a template's Weibull curve, as the arguments of a call

# Units, for a label or a `sentence`. `Workings.units` defines their names.
TIME, CURRENCY, RATE_UNIT = "{time_unit}", "{currency}", "{rate_unit}"

NEEDS_PMXL = (
    "This workbook needs the pmxl add-in. Open the shared copy, or run: pmxl install. "
    "Or save this file and run: pmxl share FILE"
)
UNDO = "Undo the change, or make it in the original workbook."  # where a shared copy cannot follow a change
_LONGEST_LITERAL = 250  # Excel refuses more than 255 characters between quotes


@dataclass(frozen=True)
class Formula:
    """Marks a formula where a cell could also hold text. A plain string is never calculated."""

    text: str


Value = Formula | str | float | None


def interval_value(interval: float | None) -> float | str | None:
    """An interval as a cell holds it: in words, if it is infinite."""
    return interval if interval is None or math.isfinite(interval) else cells.RUN_TO_FAILURE


def quoted(words: str) -> str:
    """Words of any length as a formula's literal text."""
    pieces = [words[start : start + _LONGEST_LITERAL] for start in range(0, len(words), _LONGEST_LITERAL)]
    literals = "&".join('"' + piece.replace('"', '""') + '"' for piece in pieces or [""])
    return literals.replace("\n", '"&CHAR(10)&"').replace('&CHAR(10)&""&', "&CHAR(10)&")


def sentence(template: str) -> str:
    """`Every {figure(tp)} {time_unit}.` as a formula. The braces hold formulas, and `_NUMBERS_AS_TEXT`."""
    pieces = re.split(r"\{(.*?)\}", template)
    formulas = [_expanded(piece) if n % 2 else quoted(piece) for n, piece in enumerate(pieces) if piece]
    return "&".join(formulas) or '""'


# TEXT's format codes change with the locale, so these use FIXED.
_NUMBERS_AS_TEXT = {
    "figure": "FIXED({0},MAX(0,2-INT(LOG10(IF({0}=0,100,ABS({0}))))))",  # three digits, or all whole ones
    "amount": "FIXED({0},IF({0}=INT({0}),0,MAX(2,2-INT(LOG10(ABS({0}))))))",  # a price, much as it was typed
    # A typed or round number, as `pmxl.advice.wording.exact` gives it.
    "exact": 'IFERROR(IF({0}>=10^3,FIXED({0},0),ROUND({0},4-INT(LOG10(ABS({0}))))&""),"0")',
    "whole": "FIXED({0},0)",
    "percent": 'FIXED(100*{0},1)&" %"',
    "whole_percent": 'FIXED(100*{0},0)&" %"',
}


def _expanded(piece: str) -> str:
    function, _, argument = piece.partition("(")
    return _NUMBERS_AS_TEXT[function].format(argument[:-1]) if function in _NUMBERS_AS_TEXT else piece


def worded(words: str) -> Value:
    """A label of the template's own. It is live where it holds a name in braces: `{currency} a year`."""
    return Formula(sentence(words)) if "{" in words else words


def first_of(*cases: tuple[str, str], otherwise: str = '""') -> str:
    """The result of the first (condition, result) that holds. Excel 2016 has no IFS."""
    return "".join(f"IF({condition},{result}," for condition, result in cases) + otherwise + ")" * len(cases)


def first_sentence(cases: Mapping[str, str], otherwise: str = "") -> str:
    """The `sentence` of the first condition that holds."""
    pairs = ((condition, sentence(words)) for condition, words in cases.items())
    return first_of(*pairs, otherwise=sentence(otherwise))


def when(condition: str, formula: str, otherwise: str = '""') -> str:
    """An IF, which gives empty text unless told otherwise."""
    return f"IF({condition},{formula},{otherwise})"


def or_blank(formula: str) -> str:
    """Empty text in place of an error."""
    return f'IFERROR({formula},"")'


def interval_in_words(tp: str) -> str:
    """Either `1,077 h` or `run to failure`."""
    return when(f"ISNUMBER({tp})", sentence(f"{{figure({tp})}} {{time_unit}}"), tp)


def for_a_planner(number: str) -> str:
    """A formula that rounds a number above 0 as `pmxl.core.rounding.for_a_planner` does."""
    power = f"INT(LOG10({number}))"
    return f"FLOOR({number}*(1+1E-9),10^({power}-2)*LOOKUP({number}/10^{power},{{0,2,5}},{{1,5,10}}))"


def rounded_like(amount: str, whole: str) -> str:
    """A formula that rounds at the third digit of `whole`, so that sums on a page add up as shown."""
    return f"ROUND({amount},2-INT(LOG10({whole})))"
