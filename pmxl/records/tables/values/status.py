"""Whether each row is a failure."""

import re
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from pmxl.core.arrays import BoolArray
from pmxl.errors import InputError
from pmxl.records.tables.formats.grid import Cell
from pmxl.records.tables.reading import Reading
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values.cell_text import MISSING, folded, narrow, plain_words
from pmxl.records.wording import as_text, listed, quoted


class Status(IntEnum):
    FAILURE = 0
    SUSPENSION = 1
    IGNORED = 2
    BLANK = 3
    UNKNOWN = 4


BLANK_WORD = "blank"
_MOST_WORDS = 500  # a column with more distinct cells is no status, and would be slow to look through
_FAILED = (
    "fail|fails|failed|failure|failures|fault|faulty|broke|broken|break ?down|dead|died|defective|uncensored"
    "|corrective|un ?planned|un ?scheduled|emergency|reactive|cm|em|worn out"
    "|ausfall|ausgefallen|defekt|storung|ungeplant|panne|defaillance|correcti(?:f|vo)|falla|fallo"
    "|averia|curatif|falha|guasto"
)
_NOT_FAILED = (
    "susp|suspend|suspended|suspensions?|(?:right )?censored|running|working|operating|in service|in use"
    "|survived|surviving|survivor|alive|unfailed|intact|ok|planned|scheduled|preventive|preventative|pm|ppm"
    "|zensiert|in betrieb|geplant|vorbeugend|en service|preventi(?:f|vo)|censure|suspendu|censurado"
    "|lauft|planifie|programado|suspendido|en servicio|funcionando"
)
_NEGATION = "(?:not|non|no|did not|never|nicht|kein|sans|pas de|sin) ?"
_FAILURE_WORDS = (
    rf"(?:{_NEGATION}(?:censored|suspended|planned|scheduled|working|ok|zensiert|geplant|censure|planifie"
    rf"|censurado|programado)|{_FAILED})"
)
_SUSPENSION_WORDS = (
    rf"(?:{_NEGATION}(?:fail|failed|failure|fault|ausfall|ausgefallen|defekt|panne|defaillance|falla|fallo"
    rf"|averia)|(?:still )?(?:{_NOT_FAILED}))"
)
_JOB = "(?: (?:maintenance|replacement|repair|work|job|change|removal))?"
_MEANINGS = (
    (re.compile(rf"f|event|{_FAILURE_WORDS}{_JOB}"), Status.FAILURE),
    (re.compile(rf"s|install|installed|installation|{_SUSPENSION_WORDS}{_JOB}"), Status.SUSPENSION),
)
_IN_HEADER = re.compile(rf"\b(?:(?P<suspension>{_SUSPENSION_WORDS})|{_FAILURE_WORDS}|events?|observed)\b")
_EITHER_WAY = re.compile(r"\b(?:c|cens|censor|censoring|censorship)\b")  # books differ on what 1 means
_NEUTRAL = re.compile(r"(?:\w+ )?(?:status|state|delta|outcome|zustand|etat|statut|estado)|f s|")
# Any other word in a header may turn it round, as in "failure free" or "removed before failure".
_FILLERS = re.compile(
    r"\b(?:or not|yes (?:or )?no|ja nein|oui non|si no|[yjos] n|true false|0 1|1 0|x|is|was|has|did|it"
    r"|the|part|unit|item|component|flag|indicator|status|state|type|occurred|maintenance"
    r"|replacement|removal|work|job)\b"
)
_LEGEND = re.compile(
    r"\b([01])\s*(?:=|:|if\b|for\b)\s*([^\W\d]+(?: [^\W\d]+)?)|([^\W\d]+)\s*[=(]\s*([01])\b(?!\s*[=:])"
)
_TICKS = frozenset(["x", "✓", "✔"])
_YES = frozenset(["yes", "y", "ja", "oui", "si", "sim", *_TICKS])
_NO = frozenset(["no", "n", "nein", "non", "nee", "nao"])
_TRUTH = dict.fromkeys(["true", "wahr", "vrai", "verdadero"], "1") | dict.fromkeys(
    ["false", "falsch", "faux", "falso"], "0"
)
# Yes and no, or true and false, by their first letters. S and F then mean something else than usual.
_INITIALS = ("sn", "on", "jn", "tf", "vf", "wf")
_OPPOSITE = {Status.FAILURE: Status.SUSPENSION, Status.SUSPENSION: Status.FAILURE}


def _word(cell: Cell) -> str:
    """A cell as it is looked up: TRUE, 1.0 and 1,00 are all "1"."""
    text = narrow(as_text(cell))
    if text.lower() in MISSING:
        return BLANK_WORD
    if bit := re.fullmatch(r"([01])(?:[.,]0*)?(?:[eE][+-]?0+)?", text):
        return bit[1]
    word = text if re.fullmatch(r"[-+\d.,]+", text) else folded(text) or text
    return _TRUTH.get(word, word)


def meaning(word: str) -> Status:
    return next((status for words, status in _MEANINGS if words.fullmatch(word)), Status.UNKNOWN)


def stated_meanings(reading: Reading) -> dict[str, Status]:
    stated: dict[str, Status] = {}
    given = (reading.failure_word, reading.suspension_word, reading.ignore_word)
    for status, words in zip(Status, given, strict=False):
        for word in words:
            if stated.setdefault(_word(word.strip()), status) != status:
                raise InputError(f"The status {quoted(word)} was given two meanings.")
    return stated


def has_status_words(column: FileColumn, reading: Reading) -> bool:
    """Whether most of the column is words like `failed` and `PM`, which need no header."""
    if len(column.cells) > _MOST_WORDS:
        return False
    stated = {
        word: meant for word, meant in stated_meanings(reading).items() if word not in (BLANK_WORD, "0", "1")
    }
    meanings = np.array([stated.get(word, meaning(word)) for word in map(_word, column.cells)])[column.codes]
    return bool(np.isin(meanings, list(_OPPOSITE)).any()) and column.mostly(meanings != Status.UNKNOWN)


def looks_like_status(column: FileColumn, reading: Reading) -> bool:
    if len(column.cells) > _MOST_WORDS:
        return False
    marks = {"0", "1", "c", "*", "+", *_YES, *_NO}
    is_mark = column.among(marks, _word)
    all_marks = bool(is_mark.any() and (is_mark | column.blank).all())
    return all_marks or bool(_initials(set(map(_word, column.cells)))) or has_status_words(column, reading)


def _initials(words: set[str]) -> str:
    return next((pair for pair in _INITIALS if set(pair) == words - {BLANK_WORD}), "")


def ignored_by(others: list[FileColumn], status: FileColumn | None, reading: Reading) -> list[BoolArray]:
    """The rows that --ignore-word names in each other column. A short code could mean anything there."""
    words = {word for word, meant in stated_meanings(reading).items() if meant == Status.IGNORED}
    words = {word for word in words - {BLANK_WORD} if len(word) > 2 and word[0].isalpha()}
    words -= set(map(_word, status.cells if status and words else []))
    texts = [column for column in others if words and not column.mostly(column.numeric | column.dated)]
    return [column.among(words, _word) for column in texts]


def mentions_status(column: FileColumn) -> bool:
    """Whether a column of remarks says of some row that it did not fail, or was not done."""
    remark = re.compile(rf"\b(?:{_SUSPENSION_WORDS}|cancell?ed|deferred)\b")
    return any(remark.search(folded(as_text(cell))) for cell in column.cells[: 100 * _MOST_WORDS])


def read_status(table: FileTable, column: FileColumn, *, chosen: bool = False) -> NDArray[np.int8]:
    """The `Status` of each row, never UNKNOWN. The caller knows what a blank can mean.

    `chosen` says that the user named the column, so that 1 is a failure unless the header says otherwise.
    """
    stated = stated_meanings(table.reading)
    words = list(map(_word, column.cells))
    meanings = {BLANK_WORD: Status.BLANK} | _marks(column.header, set(words), stated, chosen) | stated
    statuses = np.array([meanings.get(word, meaning(word)) for word in words], np.int8)[column.codes]
    if (unknown := statuses == Status.UNKNOWN).any():
        cell = as_text(column.cell(int(unknown.argmax())))
        argument = cell if cell.isalnum() and len(cell) < 40 else quoted(cell)
        cause = "may or may not mean a failure"
        if _word(cell) == "c":
            cause = 'can mean "corrective", "complete" or "censored"'
        others = [quoted(other) for other in column.only(unknown).cells if _word(other) != _word(cell)]
        column.refuse(
            unknown,
            f"{cause}. Say which with --failure-word {argument} or --suspension-word {argument}, "
            f"or leave such rows out with --ignore-word {argument}. --status chooses another column."
            + (f" The same goes for {listed(sorted(set(others)), 10)}." if others else ""),
        )
    if meanings.get("1") is not None and {"0", "1"} & set(words) and not {"0", "1"} & stated.keys():
        one = "a failure" if meanings["1"] == Status.FAILURE else "not failed"
        table.note(f"In {column}, 1 or TRUE means {one}.")
    if (initials := _initials(set(words))) and initials[0] not in stated:
        first = "a failure" if meanings[initials[0]] == Status.FAILURE else "not failed"
        table.note(f"In {column}, {initials[0].upper()} means {first}.")
    return statuses


def _marks(header: str, cells: set[str], stated: dict[str, Status], chosen: bool) -> dict[str, Status]:
    """What 1 and 0, and yes and no, mean under this header."""
    words = plain_words(header)
    said = {
        Status.SUSPENSION if found["suspension"] else Status.FAILURE for found in _IN_HEADER.finditer(words)
    }
    rest = _FILLERS.sub("", _IN_HEADER.sub("", words)).strip()
    yes = next(iter(said)) if len(said) == 1 and not rest else None
    one = yes
    if yes is None and not said and not _EITHER_WAY.search(words) and (chosen or _NEUTRAL.fullmatch(words)):
        one = Status.FAILURE
    legend = {
        found[1] or found[4]: status
        for found in _LEGEND.finditer(header)
        if (status := meaning(folded(found[2] or found[3]))) in _OPPOSITE
    }
    for source in (legend, stated):
        for bit in "01":
            if source.get(bit) in _OPPOSITE:
                one = source[bit] if bit == "1" else _OPPOSITE[source[bit]]
    marks: dict[str, Status] = {}
    if initials := _initials(cells):
        marks = dict.fromkeys(initials, Status.UNKNOWN)
        if yes is not None and initials != "wf":  # wahr and falsch, or working and failed
            marks = dict(zip(initials, (yes, _OPPOSITE[yes]), strict=True))
    elif yes is not None and cells - {BLANK_WORD} and cells - {BLANK_WORD} <= _TICKS:
        marks = {BLANK_WORD: _OPPOSITE[yes]}  # a box that is not ticked
    for affirmed, trues, falses in ((one, ["1"], ["0"]), (yes, _YES, _NO)):
        if affirmed is not None:
            marks |= dict.fromkeys(trues, affirmed) | dict.fromkeys(falses, _OPPOSITE[affirmed])
    return marks


def blank_error(column: FileColumn, position: int) -> InputError:
    return column.error(
        position,
        "the status is blank, and may or may not mean a failure. Fill it in, or add "
        f"--suspension-word {BLANK_WORD} or --failure-word {BLANK_WORD}.",
    )
