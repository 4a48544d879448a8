"""The intervals that a planner can schedule. A task is rounded down to one, so it never comes late."""

from pmxl.books.kit import style
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import sentence, when
from pmxl.books.kit.table import Column, scratch_table


def _every(counts: tuple[int, ...], unit: str, in_a_year: float, once: str) -> dict[str, float]:
    return {once if n == 1 else f"every {n} {unit}": n / in_a_year for n in counts}


_IN_YEARS = {
    **_every((1, 2, 3), "days", 365, "daily"),
    **_every((1, 2, 3), "weeks", 365 / 7, "weekly"),
    **_every((1, 2, 3, 4, 6, 9), "months", 12, "monthly"),
    "yearly": 1.0,
    "every 18 months": 1.5,
    **_every((2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50), "years", 1, ""),
}
_ROUND_NUMBERS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)  # times a power of ten, where no calendar applies
_SLACK = 1.005  # a year may be given as 365 days, as 365.25 or as 52 weeks


def add(sheet: Workings) -> None:
    sheet.heading("The calendar")
    year = "IF(ISNUMBER(use_per_year),use_per_year,_year)"
    sheet.time("_calendar_year", "Use in a year, or 0 if unknown", year)
    sheet.setting("_slack", "Intervals count as the same within", _SLACK, unit="×")
    columns = (
        Column("_calendar_words", "Schedule", style.WORDS, 18, values=list(_IN_YEARS)),
        Column("_calendar_years", "Years", style.PRECISE, values=list(_IN_YEARS.values())),
        Column("_calendar", "Use ({time_unit})", each="IFERROR([_calendar_years]*_calendar_year,0)"),
    )
    intro = "The intervals to which tasks are rounded down."
    numbers = Column("_round_numbers", "Without a calendar", style.GENERAL, values=_ROUND_NUMBERS)
    scratch_table(sheet.book, "Calendar", intro, columns).beneath([numbers])


def rounded_down(interval: str) -> str:
    """A formula for the longest such interval within `interval`, but not under the shortest practical one."""
    most = f"{interval}*_slack"
    power = f"10^INT(LOG10({most}))"
    on_calendar = f"AND({most}>=MIN(_calendar),{interval}<=MAX(_calendar))"
    step = when(on_calendar, f"LOOKUP({most},_calendar)", f"{power}*LOOKUP({most}/{power},_round_numbers)")
    return f"MAX(shortest_interval,MIN({interval},{step}))"


def in_words(interval: str) -> str:
    """A formula for `every 3 months`, or for `every 250 h` where the calendar has no such interval."""
    row = f"MATCH({interval}*_slack,_calendar,1)"
    named = when(f"{interval}<=_slack*INDEX(_calendar,{row})", f"INDEX(_calendar_words,{row})", "NA()")
    return f"IFERROR({named},{sentence(f'every {{figure({interval})}} {{time_unit}}')})"
