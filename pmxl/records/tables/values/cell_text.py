"""What one cell's text looks like, before it is known what its column means."""

import re
from datetime import datetime

from pmxl.functions.status_words import folded
from pmxl.records.tables.formats.grid import UNSAVED_FORMULA, Cell

_NO_DATE = frozenset(["00.00.0000", "00/00/0000", "0000-00-00"])
MISSING = frozenset(["", "-", "--", "–", "—", "n/a", "n.a.", "na", "nan", "nat", "null", "\\n"]) | _NO_DATE

# Full-width forms only: NFKC would also turn 10² into 102.
_NARROW = {**{0xFF01 + n: 0x21 + n for n in range(94)}, ord("−"): ord("-"), ord("’"): ord("'")}
_CURRENCY = r"[A-Z]{0,2}\$|[€£¥₹₽₩]|(?:EUR|USD|GBP|CHF|CAD|AUD|SEK|NOK|DKK|PLN|CZK|INR|ZAR|kr\.?|Rs\.?|R) "
NUMBER = re.compile(
    rf"'?(?P<over>>=? ?)?(?P<currency>{_CURRENCY})? ?"
    r"(?P<digits>[+-]?[.,]?[0-9]+(?:[.,' ][0-9]+)*\.?(?:[eE][+-]?[0-9]+)?)(?:[.,]-)?"
    r" ?(?P<plus>\+)? ?(?P<unit>(?:[^\W\d_]+|[$€£¥₹₽₩%])\.?)? ?(?P<last_plus>\+)?"
)
DURATION = re.compile(r"([0-9]{1,9}):([0-5][0-9])(?::([0-5][0-9]))? ?(\+)?")
_DATE = re.compile(
    r"(?:[A-Za-z]{3,9}\.?,? )?(?:"
    r"[0-9]{4}(?:[-/]|\. ?|年)[0-9]{1,2}(?:[-/]|\. ?|月)[0-9]{1,2}"
    r"|[0-9]{1,2}(?:[-/]|\. ?)[0-9]{1,2}(?:[-/]|\. ?)(?:[0-9]{4}|[0-9]{2})"
    r"|[0-9]{1,4}(?:st|nd|rd|th|\.)?[-/ ]?(?:de |of )?[^\W\d_]{3,10}\.?,?[-/ ]?(?:de )?[0-9]{2,4}"
    r"|[^\W\d_]{3,10}\.?[-/ ][0-9]{1,2}(?:st|nd|rd|th)?,?[-/ ][0-9]{2,4}"
    r"|[0-9]{8}T[0-9]{4,6}"
    r")(?![0-9])"
)
_ERROR = re.compile(r"#(?:N/A|NV|[^\W\d][\w/¡¿]*[!?]|#+)|#[¡¿].+|Err:\d+")
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")


def narrow(text: str) -> str:
    """The text with full-width digits and signs, as typed in East Asia, made plain."""
    return text if text.isascii() else text.translate(_NARROW)


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, float)
    text = narrow(cell)
    return bool(NUMBER.fullmatch(text) or DURATION.fullmatch(text)) and not _DATE.match(text)


def is_date(cell: Cell) -> bool:
    return bool(_DATE.match(narrow(cell))) if isinstance(cell, str) else isinstance(cell, datetime)


def is_error(cell: Cell) -> bool:
    return isinstance(cell, str) and (cell == UNSAVED_FORMULA or bool(_ERROR.fullmatch(cell)))


def plain_words(text: str) -> str:
    """Lower-case words without accents or punctuation: `machineID` and `Machine-Id.` give `machine id`."""
    return folded(_WORD_BREAK.sub(" ", text))
