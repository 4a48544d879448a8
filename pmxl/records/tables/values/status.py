"""Whether each row is a failure: by its word, by what the header makes of a mark, or as the user says."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from pmxl.core.arrays import BoolArray
from pmxl.errors import InputError
from pmxl.functions.status_words import (
    END_OF_WATCH,
    FAILED,
    FAILURE_WORDS,
    SUSPENSION_WORDS,
    TRUTH,
    Status,
    folded,
    meaning,
)
from pmxl.records import findings
from pmxl.records.findings import Answer, Finding, Questions, Sureness
from pmxl.records.tables import headers
from pmxl.records.tables.formats.grid import Cell
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values.cell_text import MISSING, is_error, narrow, plain_words
from pmxl.records.tables.values.dates import could_be_dates
from pmxl.records.tables.values.milestones import RENEWED, still_there
from pmxl.records.wording import as_text, quoted, rows_named

Statuses = NDArray[np.int8]

BLANK_WORD = "blank"
MOST_WORDS = 500  # a column with more distinct cells is no status, and would be slow to look through
_MOST_REMARKS = 50_000  # the distinct cells of free text that are searched for a word
# Statuses that are also everyday words for other things, such as the side of a vehicle.
EVERYDAY_WORDS = frozenset(
    ["left", "right", "interval", "exact", "pass", "passed", "good", "active", "operational"]
)
_CENSORING_LETTERS = {
    **dict.fromkeys(["l", "lc"], Status.LEFT),
    **dict.fromkeys(["i", "ic"], Status.INTERVAL),
    **dict.fromkeys(["r", "rc"], Status.SUSPENSION),
    **dict.fromkeys(["e", "f"], Status.FAILURE),
}
_IN_HEADER = re.compile(rf"\b(?:(?P<suspension>{SUSPENSION_WORDS})|{FAILURE_WORDS}|events?|observed)\b")
NOT_FAILED_REMARK = re.compile(rf"\b(?:{SUSPENSION_WORDS}|{END_OF_WATCH}|cancell?ed|deferred)\b")
_EITHER_WAY = re.compile(r"\b(?:c|cens|cnsr|censor|censoring|censorship)\b")  # books differ on what 1 means
_NEUTRAL = re.compile(r"(?:\w+ )?(?:status|state|delta|outcome|zustand|etat|statut|estado)|f s|")
# Any other word in a header may turn it round, as in "failure free" or "removed before failure".
_FILLERS = re.compile(
    r"\b(?:or not|yes (?:or )?no|ja nein|oui non|si no|[yjos] n|true false|0 1|1 0|x|is|was|has|did|it"
    r"|the|code|part|unit|item|component|flag|indicator|status|state|type|occurred|maintenance"
    r"|replacement|removal|work|job)\b"
)
_LEGEND = re.compile(
    r"\b([01])\s*(?:=|:|if\b|for\b)\s*([^\W\d]+(?: [^\W\d]+)?)|([^\W\d]+)\s*[=(]\s*([01])\b(?!\s*[=:])"
)
_TICKS = frozenset(["x", "✓", "✔"])
_YES = frozenset(["yes", "y", "ja", "oui", "si", "sim", *_TICKS])
_NO = frozenset(["no", "n", "nein", "non", "nee", "nao"])
# Yes and no, or true and false, by their first letters. S and F then mean something else than usual.
_INITIALS = ("sn", "on", "jn", "tf", "vf", "wf")
_OPPOSITE = {Status.FAILURE: Status.SUSPENSION, Status.SUSPENSION: Status.FAILURE}
MOST_ASKED = 40  # a column with more unknown words is free text, and no status
# What a word can mean in a table of lives, and in a log.
IN_LIVES = {
    Status.FAILURE: findings.FAILURE,
    Status.SUSPENSION: findings.NOT_FAILED,
    Status.LEFT: findings.FOUND_FAILED,
    Status.IGNORED: findings.LEFT_OUT,
}
IN_LOGS = {
    Status.FAILURE: findings.FAILURE,
    Status.SUSPENSION: findings.PLANNED,
    Status.IGNORED: findings.FITTED_NOTHING,
}
# Only for a guess. In SAP as it is delivered, PM01 is corrective work and PM02 preventive.
_SOUNDS_PLANNED = re.compile(
    r"\b(?:pr[emv]|pl[an]|sched|rout|serv|wart|pd?m(?!\d| \d)|[a-z]+ ?0?2\b|[ps]\b|remov|sold|cens|susp|still"
    r"|no\b|blank)"
)


def word_of(cell: Cell) -> str:
    """A cell as it is looked up: TRUE, 1.0 and 1,00 are all "1"."""
    return _word_of(as_text(cell))


@lru_cache(4096)  # the search for columns asks the same of each cell again and again
def _word_of(text: str) -> str:
    text = narrow(text)
    if text.lower() in MISSING:
        return BLANK_WORD
    if bit := re.fullmatch(r"([01])(?:[.,]0*)?(?:[eE][+-]?0+)?", text):
        return bit[1]
    word = text if re.fullmatch(r"[-+\d.,]+", text) else folded(text) or text
    return TRUTH.get(word, word)


def is_short_code(word: str) -> bool:
    """One such as C or PM could mean anything, outside a column of statuses or kinds of job."""
    return len(word) <= 2


def stated_meanings(options: FileOptions) -> dict[str, Status]:
    """The meaning of each word that the user gave one."""
    stated: dict[str, Status] = {}
    for status, words in (
        (Status.FAILURE, options.failure_word),
        (Status.SUSPENSION, options.suspension_word),
        (Status.LEFT, options.left_word),
        (Status.IGNORED, options.ignore_word),
    ):
        for word in words:
            key = word_of(word.strip())
            # That "left" is a failure is true, but does not make its age exact.
            meant = meaning(key) if status == Status.FAILURE and meaning(key) in FAILED else status
            if stated.setdefault(key, meant) != meant:
                raise InputError(f"The status {quoted(word)} was given two meanings.")
    return stated


def by_words(column: FileColumn, options: FileOptions) -> Statuses:
    """What each row's word says whatever the header is. Marks such as 1 and blank are UNKNOWN."""
    if len(column.cells) > MOST_WORDS:
        return np.full(len(column.rows), Status.UNKNOWN, np.int8)
    stated = {w: meant for w, meant in stated_meanings(options).items() if w not in (BLANK_WORD, "0", "1")}
    words = list(map(word_of, column.cells))
    return np.array([stated.get(word, meaning(word, words)) for word in words], np.int8)[column.codes]


def has_status_words(column: FileColumn, options: FileOptions) -> bool:
    """Whether most of the column is words like `failed` and `PM`, which need no header."""
    meanings = by_words(column, options)
    if not column.mostly(meanings != Status.UNKNOWN):
        return False
    words = set(map(word_of, column.only(meanings < Status.UNKNOWN).cells))
    return bool(words - EVERYDAY_WORDS) or ("interval" in words and len(words) > 1)


def looks_like_status(column: FileColumn, options: FileOptions) -> bool:
    """Whether the column has status words, or only marks such as 1 and 0 that a header could explain."""
    if len(column.cells) > MOST_WORDS:
        return False
    marks = {"0", "1", "c", "*", "+", *_YES, *_NO}
    is_mark = column.among(marks, word_of)
    all_marks = bool(is_mark.any() and (is_mark | column.blank).all())
    return all_marks or bool(_initials(set(map(word_of, column.cells)))) or has_status_words(column, options)


def ticked(column: FileColumn) -> BoolArray | None:
    """The rows that say yes, in a column of yes and no, or of ticks and blanks."""
    words = set(map(word_of, column.cells[:MOST_WORDS]))
    yes, no = {"1", *_YES}, {"0", *_NO}
    if not (words & yes and words <= yes | no | {BLANK_WORD}):
        return None
    return ~column.among(no, word_of) if words & no else ~column.blank


def _initials(words: set[str]) -> str:
    """The pair of `_INITIALS` that the words are, or ""."""
    return next((pair for pair in _INITIALS if set(pair) == words - {BLANK_WORD}), "")


def ignored_words(options: FileOptions) -> set[str]:
    """The words of --ignore-word."""
    return {word for word, meant in stated_meanings(options).items() if meant == Status.IGNORED}


def ignored_outside(status: FileColumn | None, options: FileOptions) -> set[str]:
    """The words of --ignore-word that are not in the column of statuses, and so may be in another."""
    words = ignored_words(options) - {BLANK_WORD}
    return words - set(map(word_of, status.cells)) if status and words else words


def mentions_status(column: FileColumn) -> bool:
    """Whether a column of remarks says of some row that it did not fail, or was not done."""
    return any(NOT_FAILED_REMARK.search(folded(as_text(cell))) for cell in column.cells[:_MOST_REMARKS])


def read_status(
    table: FileTable,
    column: FileColumn,
    *,
    chosen: bool = False,
    in_context: Callable[[str, Status], Status] = lambda word, usual: usual,
    meanings: Mapping[Status, str] = IN_LIVES,
    other_answers: Callable[[str], Sequence[Answer]] = lambda word: (),
) -> Statuses:
    """The `Status` of each row, never UNKNOWN. The caller knows what a blank can mean.

    `chosen` says that the user named the column, so that 1 is a failure unless the header says otherwise.
    `in_context` may give a word another meaning than its usual one.
    """
    if is_dated(column):
        return _by_date(table, column)
    stated = stated_meanings(table.options)
    words = list(map(word_of, column.cells))
    present = set(words)
    marks = {BLANK_WORD: Status.BLANK} | _marks(column.header, present, stated, chosen)
    meant = {word: in_context(word, marks.get(word, meaning(word, present))) for word in present} | stated
    statuses = np.array([meant[word] for word in words], np.int8)[column.codes]
    if (unknown := statuses == Status.UNKNOWN).any():
        beside_failures = Status.FAILURE in meant.values()
        raise _questions(table, column.only(unknown), meanings, other_answers, beside_failures)
    for word, (spelling, rows) in words_in(column).items():
        if meant[word] in meanings and len(present) <= MOST_WORDS:
            sure = Sureness.SAID if word in stated else Sureness.SURE
            found = findings.about_word(
                spelling, f"In {column}.", meanings.values(), meanings[meant[word]], sure, rows
            )
            table.findings.append(found)
    said = {Status.FAILURE: "a failure", Status.SUSPENSION: "not failed"}
    if marks.get("1") in said and {"0", "1"} & present and not {"0", "1"} & stated.keys():
        table.say(f"In {column}, 1 or TRUE means {said[marks['1']]}.", sure=header_names_outcome(column))
    for letter in {_initials(present)[:1], "c", "r"} & present - stated.keys():
        if meant[letter] in said:
            table.assume(f"In {column}, {letter.upper()} means {said[meant[letter]]}.")
    return statuses


def words_in(column: FileColumn) -> dict[str, tuple[str, int]]:
    """Each word with its first spelling and its number of rows, the commonest first."""
    found: dict[str, tuple[str, int]] = {}
    for cell, rows in zip(column.cells, np.bincount(column.codes).tolist(), strict=True):
        word = word_of(cell)
        spelling, before = found.get(word, (word if word == BLANK_WORD else as_text(cell), 0))
        found[word] = spelling, before + rows
    return dict(sorted(found.items(), key=lambda item: -item[1][1]))


def header_names_outcome(column: FileColumn) -> bool:
    return bool(_IN_HEADER.search(plain_words(column.header)) or _LEGEND.search(column.header))


def marks_are_explained(column: FileColumn, options: FileOptions) -> bool:
    """Whether the header, or the user, says what the column's 1 and 0, or yes and no, mean."""
    stated, words = stated_meanings(options), set(map(word_of, column.cells))
    return bool(words & (stated.keys() | _marks(column.header, words, stated, chosen=False).keys()))


def is_dated(column: FileColumn) -> bool:
    """Whether a status is a date. Serial numbers need a header that speaks of failure, and not of use."""
    if column.mostly_dates:
        return True
    if not headers.FAILURE_DATE.fits(column):
        return False
    # Where few parts failed, words such as "none" outnumber the dates.
    if column.dated.any() and (column.dated | still_there(column)).all():
        return True
    return not headers.TIME.fits(column) and could_be_dates(column)


def _by_date(table: FileTable, column: FileColumn) -> Statuses:
    """A date of failure, which is blank if there was none. The header may make it that of a suspension."""
    no_date = still_there(column)
    column.refuse(
        ~(no_date | column.dated | column.numeric),
        "is neither a date nor blank, like the rest of its column.",
    )
    said = _IN_HEADER.search(plain_words(column.header))
    if said and said["suspension"]:
        table.assume(f"A date in {column} means that the part has not failed, and a blank that it has.")
        return no_date.astype(np.int8)
    table.say(f"A date in {column} means a failure, and a blank none.", sure=bool(said))
    return (~no_date).astype(np.int8)


def _questions(
    table: FileTable,
    unknown: FileColumn,
    meanings: Mapping[Status, str],
    other_answers: Callable[[str], Sequence[Answer]],
    beside_failures: bool,
) -> InputError:
    unknown.refuse(unknown.where(is_error), "")
    words = words_in(unknown)
    if len(words) > MOST_ASKED:
        return table.error(
            f"{unknown} has {len(words):,} different entries, such as {quoted(unknown.cell(0))}, which is "
            "too many for a status. --status chooses another column."
        )
    if words.keys() >= {"0", "1"}:
        del words["0"]  # it means the opposite of 1
    asked = []
    for word, (spelling, rows) in words.items():
        doubt, more = "may or may not mean a failure", other_answers(spelling)
        # Where failures have a word of their own, a plain "replaced" is likely to be the other kind.
        planned = bool(_SOUNDS_PLANNED.search(word) or (beside_failures and RENEWED.fullmatch(word)))
        if word in ("0", "1") and _EITHER_WAY.search(plain_words(unknown.header)):
            doubt, planned = f"{doubt}, since programs differ on that header", word == "1"
        elif word == "c":
            doubt = 'can mean "corrective", "complete" or "censored"'
        elif any(answer.label == findings.FITTED_NOTHING for answer in more):
            doubt = "may mean that nothing was replaced"
        guess = meanings[Status.SUSPENSION if planned else Status.FAILURE]
        place = unknown.among({word}, word_of)
        text = f"{quoted(spelling)} in {unknown} {doubt} ({rows_named(unknown.rows[place])})."
        found = findings.about_word(spelling, text, meanings.values(), guess, Sureness.UNSURE, rows)
        asked.append(_with_answers(found, more))
    return Questions(table.source, asked)


def _with_answers(finding: Finding, more: Sequence[Answer]) -> Finding:
    """One that says that the job fitted nothing, or that the asset is gone, is the better guess."""
    answers = {answer.label: answer for answer in (*finding.answers, *more)}
    guess = next((answer.label for answer in more if answer.label in findings.WORD_OPTIONS), "")
    return replace(finding, answers=findings.guess_first(answers.values(), guess))


def _marks(header: str, cells: set[str], stated: dict[str, Status], chosen: bool) -> dict[str, Status]:
    """What 1 and 0, yes and no, and single letters mean under this header."""
    words = plain_words(header)
    yes = _meaning_of_yes(words)
    marks = _letters(cells, yes)
    if "cens" in words and cells & {"left", "right", "interval"}:
        marks["none"] = Status.FAILURE  # no censoring
    if (one := _meaning_of_one(header, stated, chosen)) is not None:
        marks |= {"1": one, "0": _OPPOSITE[one]}
    if yes is not None:
        marks |= dict.fromkeys(_YES, yes) | dict.fromkeys(_NO, _OPPOSITE[yes])
    return marks


def _meaning_of_yes(header_words: str) -> Status | None:
    """The outcome that a header names, if it names one and nothing else."""
    named = {
        Status.SUSPENSION if found["suspension"] else Status.FAILURE
        for found in _IN_HEADER.finditer(header_words)
    }
    rest = _FILLERS.sub("", _IN_HEADER.sub("", header_words)).strip()
    return named.pop() if len(named) == 1 and not rest else None


def _meaning_of_one(header: str, stated: dict[str, Status], chosen: bool) -> Status | None:
    """As the user says, or else as a legend such as "0 = failed" does, or else by the header's words."""
    legend = {
        found[1] or found[4]: status
        for found in _LEGEND.finditer(header)
        if (status := meaning(folded(found[2] or found[3]))) in _OPPOSITE
    }
    for source in (stated, legend):
        if source.get("1") in _OPPOSITE:
            return source["1"]
        if source.get("0") in _OPPOSITE:
            return _OPPOSITE[source["0"]]
    words = plain_words(header)
    if _IN_HEADER.search(words):
        return _meaning_of_yes(words)
    is_neutral = chosen or _NEUTRAL.fullmatch(words)
    return Status.FAILURE if is_neutral and not _EITHER_WAY.search(words) else None


def _letters(cells: set[str], yes: Status | None) -> dict[str, Status]:
    """The meanings of letters for kinds of censoring, of the initials of yes and no, or of ticks."""
    if cells <= _CENSORING_LETTERS.keys() and cells & {"r", "rc"} and cells & {"l", "lc", "i", "ic"}:
        return dict(_CENSORING_LETTERS)
    if initials := _initials(cells):
        if yes is None or initials == "wf":  # wahr and falsch, or working and failed
            return dict.fromkeys(initials, Status.UNKNOWN)
        return dict(zip(initials, (yes, _OPPOSITE[yes]), strict=True))
    filled = cells - {BLANK_WORD}
    if yes is not None and filled and filled <= _TICKS:
        return {BLANK_WORD: _OPPOSITE[yes]}  # a box that is not ticked
    return {}


def blank_question(
    table: FileTable, column: FileColumn, blank: BoolArray, meanings: Mapping[Status, str] = IN_LIVES
) -> Questions:
    """About a blank status beside marked failures."""
    text = f"A blank in {column} may or may not mean a failure ({rows_named(column.rows[blank])})."
    labels = [meanings[each] for each in (Status.SUSPENSION, Status.FAILURE, Status.IGNORED)]
    found = findings.about_word(BLANK_WORD, text, labels, labels[0], Sureness.UNSURE, int(blank.sum()))
    return Questions(table.source, [found])
