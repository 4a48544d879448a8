"""One written date, in each order of day, month and year that it can have. Times are seconds since 1970."""

import math
import re
from datetime import date, datetime, timedelta
from typing import NamedTuple, TypeVar

from pmxl.core.arrays import FloatArray
from pmxl.functions.status_words import folded
from pmxl.records.tables.values.cell_text import narrow

Moments = TypeVar("Moments", float, FloatArray)

DAY = 86_400.0
ORDERS = ("dmy", "mdy", "ymd")
EPOCH = datetime(1970, 1, 1)
FIRST_SHORT_YEAR = 1950  # a year of two digits lies in the century from this one on
YEARS = range(1901, 2200)  # outside lie the stand-ins for "no date", such as 1900-01-01 and 9999-12-31

_MONTH_NAMES = (  # English, German, French, Spanish, Italian, Portuguese and Dutch
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"  # juin or juillet
}
_FILLER = re.compile(r"st|nd|rd|th|of|de|at|年|月|日|(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*")
_CLOCK = re.compile(
    r"(\d{1,2})[:.](\d\d)(?:[:.](\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?"
    r"(?:(z|utc|gmt)|[a-z]{2,4}t|uhr|h)? ?(?:([+-])(\d\d?):?(\d\d)?)?"
)
_DAY_AND_CLOCK = re.compile(
    r"(.{6,}?)(?:T|,? |_|-(?=\d\d\.\d\d\.\d\d))(\d{1,2}(?::\d\d|\.\d\d(?:\.\d\d(?:\.\d{6})?)?(?![.\d])).*)"
)
_COMPACT = re.compile(r"((?:19|20)\d{6})T?(\d\d)(\d\d)(\d\d)?(Z?)")


class Day(NamedTuple):
    """The start of a day in each of `ORDERS`, or NaN."""

    dmy: float = math.nan
    mdy: float = math.nan
    ymd: float = math.nan
    short_year: bool = False


def seconds_of(moment: datetime) -> float:
    return float(round((moment - EPOCH).total_seconds())) if moment.year in YEARS else math.nan


def moment_at(seconds: float) -> datetime:
    return EPOCH + timedelta(seconds=seconds)


def start_of_day(seconds: Moments) -> Moments:
    return seconds // DAY * DAY


def day_and_clock(text: str) -> tuple[str, str]:
    """A long log repeats both parts, so they are parsed apart."""
    text = narrow(text)
    if found := _DAY_AND_CLOCK.fullmatch(text):
        return found[1], found[2]
    if found := _COMPACT.fullmatch(text):
        return found[1], f"{found[2]}:{found[3]}:{found[4] or '00'}{found[5]}"
    return text, ""


def parse_clock(text: str) -> tuple[float, float]:
    """Seconds since midnight, and the zone's offset from UTC. Each is NaN if it cannot be told."""
    found = _CLOCK.fullmatch(text.lower() or "0:00")
    if not found:
        return math.nan, math.nan
    hour, minute, second = (int(part or 0) for part in found.groups()[:3])
    half, utc, sign, zone_hours, zone_minutes = found.groups()[3:]
    if hour > (12 if half else 24) or minute > 59 or second > 60:
        return math.nan, math.nan
    if half:
        hour = hour % 12 + (12 if half == "p" else 0)
    offset = 0.0 if utc else math.nan
    if sign:
        size = 3600 * int(zone_hours) + 60 * int(zone_minutes or 0)
        offset = size if sign == "+" else -size
    return 3600 * hour + 60 * minute + second, offset


def parse_day(text: str) -> Day:
    parts = [part for part in re.findall(r"[0-9]+|[^\d\s]+", folded(text)) if not _FILLER.fullmatch(part)]
    if len(parts) == 1 and re.fullmatch(r"[0-9]{8}", parts[0]):
        parts = [parts[0][:4], parts[0][4:6], parts[0][6:]]
    numbers = [part for part in parts if re.fullmatch(r"[0-9]{1,4}", part)]
    months = [_MONTHS[part] for part in parts if part in _MONTHS]
    if len(parts) != 3 or len(numbers) + len(months) != 3 or len(months) > 1:
        return Day()
    short_year = all(len(number) <= 2 for number in numbers)
    if months:
        first, last = numbers
        year, day = (first, last) if len(first) == 4 else (last, first)
        start = _start(year, str(months[0]), day)
        return Day(start, start, start, short_year)
    first, middle, last = numbers
    year_first = _start(first, middle, last)
    if len(first) == 4:
        return Day(year_first, year_first, year_first)
    return Day(_start(last, middle, first), _start(last, first, middle), year_first, short_year)


def _start(year: str, month: str, day: str) -> float:
    if len(year) not in (2, 4) or len(day) > 2:
        return math.nan
    full_year = int(year) if len(year) == 4 else FIRST_SHORT_YEAR + (int(year) - FIRST_SHORT_YEAR) % 100
    try:
        days = (date(full_year, int(month), int(day)) - EPOCH.date()).days
    except ValueError:
        return math.nan
    return days * DAY if full_year in YEARS else math.nan
