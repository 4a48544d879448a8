"""Names of assets and components. Case, spaces, hyphens and a last full stop do not make another name."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import IntArray
from pmxl.records.tables.formats.encoding import GARBLED
from pmxl.records.tables.formats.grid import Cell
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values.cell_text import is_error
from pmxl.records.wording import as_text, listed, quoted

_WHOLE_NUMBER = re.compile(r"0*([0-9]+?)(?:[.,]0)?")
_IDLE_SPACE = re.compile(r"(?<!\d) | (?!\d)")  # "1 11" is not "11 1"
_HYPHEN = re.compile(r"(?<=[^\W\d_]) ?[-_–] ?(?=[^\W_])|(?<=\d) ?[-_–] ?(?=[^\W\d_])")
_LONGEST_WORD = 40  # characters: a longer cell is a sentence, and slow to look into
_MOST_DIGITS = 20  # of a number within a name
_DITTO = frozenset(['"', "''", "“", "”", "„", "〃", '-"-', "ditto", "dito", "dto", "idem", "asabove"])


class Names(NamedTuple):
    names: list[str]  # in natural order, each in its commonest spelling
    codes: list[IntArray]  # for each column, each row's position in `names`


def name_key(cell: Cell) -> str:
    """A spreadsheet turns 007 into 7, and some exports write it as 7.0."""
    text = unicodedata.normalize("NFKC", as_text(cell)).casefold().removesuffix(".")
    number = _WHOLE_NUMBER.fullmatch(text) if len(text) < _LONGEST_WORD else None
    return number[1] if number else _IDLE_SPACE.sub("", _HYPHEN.sub("", text))


def check_names(table: FileTable, column: FileColumn) -> None:
    column.refuse(column.where(is_error), "is not a name.")
    column.refuse(column.among(_DITTO, name_key), "points to another row. Write the name in each row.")
    if table.grid.encoding_in_doubt:
        column.refuse(
            column.where(lambda cell: GARBLED.search(as_text(cell))),
            "looks garbled. Name the file's code page, such as --encoding cp1251 (Cyrillic), gbk (Chinese), "
            "cp932 (Japanese), cp949 (Korean) or cp1252 (Western).",
        )


def read_names(table: FileTable, columns: Sequence[FileColumn]) -> Names:
    """One list of names for the same column of several files. It does not depend on the order of rows."""
    keys = [list(map(name_key, column.cells)) for column in columns]
    spellings: dict[str, Counter[str]] = {}
    for column, column_keys in zip(columns, keys, strict=True):
        uses = np.bincount(column.codes, minlength=len(column.cells)).tolist()
        for cell, key, used in zip(column.cells, column_keys, uses, strict=True):
            if used:
                spellings.setdefault(key, Counter())[as_text(cell)] += used
    ordered = sorted(spellings, key=_natural_order)
    position = {key: n for n, key in enumerate(ordered)}
    if merged := [" = ".join(map(quoted, sorted(spellings[k]))) for k in ordered if len(spellings[k]) > 1]:
        table.assume(f"Took these spellings as one name: {listed(merged, 3)}.")
    commonest = [max(sorted(spellings[key]), key=spellings[key].__getitem__) for key in ordered]
    codes = [
        np.array([position.get(key, -1) for key in column_keys], np.intp)[column.codes]
        for column, column_keys in zip(columns, keys, strict=True)
    ]
    return Names(commonest, codes)


def _natural_order(key: str) -> tuple[str, str]:
    """Pump 2 comes before pump 10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(_MOST_DIGITS), key), key


class Typos:
    """Finds the words that are one slip of the finger from another: a letter more, less, wrong or swapped."""

    def __init__(self, words: Iterable[str]) -> None:
        self._by_remainder: dict[str, list[str]] = {}
        for word in sorted(words):
            for remainder in _remainders(word):
                self._by_remainder.setdefault(remainder, []).append(word)

    def near(self, word: str) -> list[str]:
        found = {other for remainder in _remainders(word) for other in self._by_remainder.get(remainder, ())}
        return sorted(other for other in found - {word} if _one_slip_apart(word, other))


def _remainders(word: str) -> set[str]:
    """The word, and what is left of it without each letter. Two words that are one slip apart share one."""
    if len(word) > _LONGEST_WORD:
        return {word}
    return {word, *(word[:n] + word[n + 1 :] for n in range(len(word)))}


def _one_slip_apart(word: str, other: str) -> bool:
    """For two words that share a remainder."""
    if len(word) != len(other):
        return True
    wrong = [n for n in range(len(word)) if word[n] != other[n]]
    is_swap = len(wrong) == 2 and wrong[1] - wrong[0] == 1 and sorted(word) == sorted(other)
    return len(wrong) == 1 or is_swap
