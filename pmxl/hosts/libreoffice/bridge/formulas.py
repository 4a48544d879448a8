"""The calls in a formula's text, as Calc's API writes it in every locale: English, with semicolons."""

from __future__ import annotations

import functools
import re
from typing import Any, NamedTuple

_TOKEN = re.compile(r"""("[^"]*"|'[^']*')|([\w.]*)[({\[]|([)}\]])|;""")
_NUMBER = re.compile(r"-?\d+\.?\d*(?:E[+-]?\d+)?")
_TEXT = re.compile(r'"((?:[^"]|"")*)"')
_COLUMN = r"(?:\$?(?:\w+|'[^']*')\.)?\$?([A-Z]{1,3})"
_RANGE = re.compile(rf"{_COLUMN}\$?(\d+)(?::{_COLUMN}\$?(\d+))?")
_WHOLE_COLUMNS = re.compile(f"{_COLUMN}:{_COLUMN}")
_LAST_ROW = 2**20 - 1
_SHOWN_PRECISION = 1e-13  # the text of a formula shows 15 digits at most


class WrittenCall(NamedTuple):
    name: str
    skipped: frozenset[int]  # positions, from 0
    size: int
    known: tuple[tuple[int, Any], ...]  # what Basic will get at a position, where the text alone says so

    def could_give(self, arguments: list[Any]) -> bool:
        """Whether Basic could have got these arguments from this call. A reference stands as its box."""
        for position, value in self.known:
            given = arguments[position]
            if given != value and not (type(given) is type(value) is float and _close(given, value)):
                return False
        return True


def _close(given: float, shown: float) -> bool:
    return abs(given - shown) <= _SHOWN_PRECISION * abs(shown)


@functools.lru_cache(maxsize=20_000)
def calls_in(formula: str) -> tuple[WrittenCall, ...]:
    calls = []
    opened: list[tuple[str, list[int]]] = []  # each open bracket's function, and where its arguments begin
    for token in _TOKEN.finditer(formula):
        quoted, name, closing = token.groups()
        if name is not None:
            opened.append((name.upper(), [token.end()]))
        elif opened and not quoted:
            name, starts = opened[-1]
            starts.append(token.end())
            if closing:
                opened.pop()
                texts = [formula[starts[n] : starts[n + 1] - 1].strip() for n in range(len(starts) - 1)]
                calls.append(_call(name, texts))
    return tuple(call for call in calls if call.name)


def _call(name: str, texts: list[str]) -> WrittenCall:
    values = list(map(_value, texts))
    known = [(position, value) for position, value in enumerate(values) if value is not None]
    skipped = frozenset(position for position, text in enumerate(texts) if not text)
    return WrittenCall(name, skipped, len(texts), tuple(known))


def _value(text: str) -> Any:
    if not text or _NUMBER.fullmatch(text):
        return float(text or 0)
    if match := _TEXT.fullmatch(text):
        return match[1].replace('""', '"')
    if match := _RANGE.fullmatch(text):
        left, right = sorted((_column(match[1]), _column(match[3] or match[1])))
        top, bottom = sorted((int(match[2]) - 1, int(match[4] or match[2]) - 1))
        return left, top, right, bottom
    if match := _WHOLE_COLUMNS.fullmatch(text):
        return _column(match[1]), 0, _column(match[2]), _LAST_ROW
    return None


def _column(letters: str) -> int:
    """Its number, from 0."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
