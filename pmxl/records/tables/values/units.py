"""The units that people type beside a life, or put in its header."""

import re

from pmxl.records.tables.values.cell_text import plain_words

_SPELLINGS = {
    "seconds": "sec secs second seconds",
    "minutes": "min mins minute minutes",
    "h": "h hr hrs hour hours std stunden betriebsstunden heures horas uur",
    "days": "d day days tage jours dias dagen",
    "weeks": "wk wks week weeks wochen",
    "months": "mo mth mths month months monate mois meses",
    "years": "y yr yrs year years jahre ans anos",
    "km": "km kms kilometres kilometers",
    "miles": "mi mile miles",
    "cycles": "cyc cycle cycles zyklen",
    "kilocycles": "kilocycle kilocycles kcycles",
    "megacycles": "megacycle megacycles",
    "kilohours": "kilohours khours khrs",
    "starts": "starts",
    "revolutions": "rev revs revolutions",
    "tonnes": "tonnes",
    "$": "usd",
    "€": "eur euro euros",
    "£": "gbp",
}
_UNITS = {spelling: unit for unit, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_HOURS = {
    "seconds": 1 / 3600,
    "minutes": 1 / 60,
    "h": 1,
    "days": 24,
    "weeks": 168,
    "months": 730.5,
    "years": 8766,
}
_KILOMETRES = {"km": 1, "miles": 1.609344}
CURRENCIES = frozenset("$€£¥₹₽₩")


def unit_named(spelling: str) -> str:
    """The usual name of a unit. One that is not known keeps its spelling."""
    spelling = spelling.strip().removesuffix(".")
    return _UNITS.get(spelling.lower(), spelling)


def is_known(unit: str) -> bool:
    """Whether it is the usual name of a unit."""
    return unit in _SPELLINGS or unit in CURRENCIES


def is_unit(spelling: str) -> bool:
    return is_known(unit_named(spelling))


def unit_in(header: str) -> str:
    """`Life (h)` and `life_hours` give `h`. `Life (1000 h)` gives no unit, because it is not hours."""
    if in_thousands(header):
        return ""
    return next((_UNITS[word] for word in reversed(plain_words(header).split()) if word in _UNITS), "")


def in_thousands(header: str) -> bool:
    """Whether the header gives a multiple of its unit, such as 1000 h."""
    return bool(re.search(r"\b(10+|k|thousands?|millions?|x ?10+)\b", plain_words(header)))


def factor(unit: str, wanted: str) -> float | None:
    """How many of `wanted` make one `unit`, where that is a fact."""
    if unit == wanted:
        return 1.0
    for sizes in (_HOURS, _KILOMETRES):
        if unit in sizes and wanted in sizes:
            return sizes[unit] / sizes[wanted]
    return None
