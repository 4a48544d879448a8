"""Rows of a history that tell of the asset itself: it started, was last seen, or left service."""

import re

from pmxl.core.arrays import BoolArray
from pmxl.functions.status_words import END_OF_WATCH, folded
from pmxl.records.tables.table import FileColumn
from pmxl.records.wording import as_text

START = re.compile(r"start|begin|new|commission(?:ed|ing)|start of (?:observation|test|service)")
FITTED = re.compile("install(?:ed|ation)?|fitted")
END = re.compile(
    rf"end|ended|eot|{END_OF_WATCH}|end of (?:record|history)|last seen|today|current(?: (?:age|reading))?"
)
RETIRED = re.compile(
    r"(?:(?:asset|machine|unit|vehicle|equipment) )?(?:retired?|retirement|decommission(?:ed|ing)?|sold)"
    r"|(?:asset|machine|unit|vehicle|equipment) (?:scrapped|disposed|disposal)"
    r"|written off|left service|stillgelegt|ausgemustert|verkauft|reforme|vendu|dado de baja|vendido"
)
# These may also be said of a part, or of a stop for repair.
GONE = re.compile(r"scrap(?:ped)?|disposed|disposal|(?:taken |removed )?(?:out of|from) service|verschrottet")
RENEWED = re.compile(
    r"replace(?:d|ment)?|renew(?:ed|al)?|(?:ex)?changed?|change ?out|swap(?:ped)?|overhaul(?:ed)?"
    r"|(?:aus)?(?:ge)?tausch\w*|wechsel|remplace(?:ment)?|cambio|reemplazo"
)
REPAIRED = re.compile(r"repair(?:ed)?|recurrence|reparatur|reparation|reparacion")
_STILL_THERE = re.compile(
    r"(?:still )?(?:running|working|installed|fitted|in (?:service|use|place|operation))|not (?:yet|removed)"
    r"|open|ongoing|present|current|active|none|9999 12 31.*|(?:31 12|12 31) 9999.*"
)
_TOO_MANY_EVENTS = 20  # a history has fewer different words


def still_there(removed: FileColumn) -> BoolArray:
    """The rows whose date of removal is blank, or a word such as `in service`."""
    return removed.blank | rows_saying(removed, _STILL_THERE)


def tells_a_history(column: FileColumn) -> bool:
    """Whether the column has words like `replacement` and `end`, which make it a status under any header."""
    if len(column.cells) >= _TOO_MANY_EVENTS:
        return False
    return bool(rows_saying(column, END).any() and rows_saying(column, RENEWED, REPAIRED).any())


def rows_saying(column: FileColumn, *words: re.Pattern[str]) -> BoolArray:
    """The rows whose whole cell is one of these words."""
    return column.where(lambda cell: any(some.fullmatch(folded(as_text(cell))) for some in words))
