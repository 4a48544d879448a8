"""The search for the columns of a table of lives."""

import re
from itertools import pairwise

import numpy as np

from pmxl.functions.status_words import Status
from pmxl.records.findings import Answer
from pmxl.records.lives import outcomes
from pmxl.records.lives.contents import (
    holds_dates,
    holds_marks,
    holds_years,
    is_open_end,
    number_columns,
    without_times_of_day,
)
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles, is_running_number
from pmxl.records.tables.table import NO_COLUMN, FileColumn
from pmxl.records.tables.values import milestones
from pmxl.records.tables.values.cell_text import plain_words
from pmxl.records.tables.values.dates import could_be_dates, could_be_years
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.tables.values.status import by_words
from pmxl.records.tables.values.units import is_unit
from pmxl.records.wording import as_text, listed, rows_named

_TOO_FEW_TO_NUMBER = 4  # so many counts or ages can run 1, 2, 3, 4 by chance
_MOST_ENDS = 3  # columns of dates to offer as the end of a life
_ALIKE = 10  # times: counts, ratings and codes seldom come so near to lives in size
_PLAIN_ID = re.compile("id|serial(?: (?:no|number))?|sn|s n|(?:item|sample|specimen|subject)(?: (?:id|no))?")
# Each role is named after the option that chooses its column. The text is what a message calls it.
ROLES = {
    "time": "the life",
    "installed": "the start of each life",
    "removed": "its end",
    "upper": "the end of the interval in which the part failed",
    "status": "the status",
    "counts": "the number of parts in each row",
    "entry": "the age at which observation began",
    "mode": "the failure mode",
    "asset": "the asset",
    "group": "the group",
}


def find_columns(roles: Roles) -> None:
    """Give the roles of a table with one age, or one pair of ages or dates, in each row."""
    if roles.settled:
        return
    roles.settled = True
    if "time" in roles and _is_dated(roles):
        raise roles.table.error("give either --time, or --installed and --removed, but not both.")
    _offer_entry(roles)
    _offer_open_intervals(roles)
    _offer_upper(roles)
    _offer_counts(roles)
    _offer_asset(roles)
    if not _is_dated(roles):
        _offer_time(roles)
    if "time" not in roles:
        _offer_dates(roles)
        _ask_about_unnamed_dates(roles)
    if _is_dated(roles):
        _require_both_dates(roles)
    else:
        _require_time(roles)
    roles.offer("status", list(filter(milestones.tells_a_history, roles.free())))
    outcomes.offer_outcome(roles)
    outcomes.refuse_unused_status(roles)


def _is_dated(roles: Roles) -> bool:
    """Whether the lives run from an installation to a removal."""
    return "installed" in roles or "removed" in roles


def _require_both_dates(roles: Roles) -> None:
    for role in ("installed", "removed"):
        if roles.is_open(role) and (moments := _moments(roles)):
            raise roles.question(f"Which column is {ROLES[role]}?", *roles.each_as(role, moments))
        roles.require(role)


def _require_time(roles: Roles) -> None:
    _offer_only_number(roles)
    roles.require("time", ", or two dates with --installed and --removed. A log of jobs is for pmxl fleet")
    _refuse_other_lives(roles)
    starts = headers.START_OR_END.best(headers.INSTALLED.best(number_columns(roles)))
    roles.ask("entry", [column for column in starts if not holds_dates(column)])


def _offer_upper(roles: Roles) -> None:
    """From and To may also be two serial dates."""
    uppers = headers.UPPER.best(number_columns(roles, or_empty=True))
    if any(could_be_dates(column) for column in headers.LOWER.best(number_columns(roles))):
        roles.ask("upper", list(filter(could_be_dates, uppers)))
    roles.offer("upper", uppers)
    if headers.LOWER.best(number_columns(roles)):
        roles.offer("upper", headers.END.best(number_columns(roles)))


def _offer_asset(roles: Roles) -> None:
    """The first label that repeats, or else the first column that names assets. "Unit" may also be hours."""
    columns = [*roles.free(), *roles.columns_of("group")]
    if len(columns) < 2:
        return
    named = [c for c in headers.ASSET.best(columns) if not is_unit(as_text(c.cells[0]))]
    numbered = [c for c in headers.IDENTIFIER.best(columns) if _PLAIN_ID.fullmatch(plain_words(c.header))]
    repeating = [column for column in named + numbered if column.repeats]
    roles.offer("asset", (repeating or named)[:1])


def _offer_open_intervals(roles: Roles) -> None:
    """Start and End are the ages around a failure if one is open, or if rows count parts or say so."""
    ends = headers.START_OR_END.best(number_columns(roles))
    if len(ends) != 2 or roles.chosen.keys() & {"time", "upper", "entry", "installed", "removed"}:
        return
    is_open = (
        any(column.where(is_open_end).any() for column in ends) or (ends[0].blank & ~ends[1].blank).any()
    )
    has_status = any(holds_marks(roles, column) for column in roles.free() if not headers.COUNTS.fits(column))
    is_counted = any(headers.COUNTS.fits_plainly(column) for column in roles.free())
    is_tally = is_counted and not has_status and not all(map(could_be_dates, ends))
    if is_open or is_tally or _says_interval(roles):
        roles.offer("time", ends[:1])
        roles.offer("upper", ends[1:])


def _offer_entry(roles: Roles) -> None:
    candidates = headers.ENTRY.best(number_columns(roles, or_empty=True))
    if len(roles.table.rows) > _TOO_FEW_TO_NUMBER:
        roles.ask("entry", list(filter(is_running_number, candidates)), likely=False)
    roles.offer("entry", candidates)


def _offer_counts(roles: Roles) -> None:
    """`Count` may head a running number, `Number` a label, and `Failures` a sum so far."""
    numeric = number_columns(roles)
    named = headers.COUNTS.best(numeric)
    if named and headers.COUNTS.fits_plainly(named[0]):
        if len(roles.table.rows) > _TOO_FEW_TO_NUMBER:
            roles.ask("counts", list(filter(is_running_number, named)), likely=False)
    else:
        named = [column for column in named if not is_running_number(column)]
        doubtful = [c for c in named if c.header.lower() != "n" or len(c.cells) == len(c.rows)]
        roles.ask("counts", doubtful, likely=any(column.repeats for column in doubtful))
    has_ages = "time" in roles or "upper" in roles or headers.TIME.best(numeric)
    if not named and has_ages and not headers.SUSPENSION_LIST.best(numeric):
        roles.ask(
            "counts", [c for c in numeric if headers.FAILED_COUNT.fits(c) and not holds_marks(roles, c)]
        )
    if not named:
        roles.ask("counts", list(filter(_holds_case_weights, numeric)))
    roles.offer("counts", named)


def _holds_case_weights(column: FileColumn) -> bool:
    """Statistical programs call a count a weight. Unlike a mass, it is whole and often 1."""
    if column.header.lower() not in ("weight", "weights", "wt", "w"):
        return False
    texts = list(map(as_text, column.cells))
    return "1" in texts and all(map(str.isdecimal, texts))


def _offer_time(roles: Roles) -> None:
    numeric = [c for c in number_columns(roles) if not (holds_marks(roles, c) or holds_years(c))]
    if "upper" in roles:
        roles.offer("time", headers.LOWER.best(numeric))
    if not roles.is_open("time"):
        return
    _ask_about_start_and_end(roles, headers.START_OR_END.best(numeric))
    starts, ends = headers.INSTALLED.best(numeric), headers.REMOVED.best(numeric)
    readings = starts + ends if starts and ends and starts != ends else []
    candidates = headers.TIME.best(column for column in numeric if column not in readings)
    if len(candidates) == 1 and headers.AGE.fits(candidates[0]):
        candidates += _unnamed_measures(roles, candidates[0])
    _choose_time(roles, candidates)
    if "time" in roles:
        _ask_about_blank_lives(roles)


def _unnamed_measures(roles: Roles, age: FileColumn) -> list[FileColumn]:
    """An age such as "tyre age" may be only a property of the part, and the life have no usual header."""
    return [
        column
        for column in _could_be_lives(roles)
        if not headers.is_known(column.header) and not headers.GROUP.fits(column)
        if 2 * len(column.cells) > len(column.rows) and column is not age  # lives seldom repeat
    ]


def _choose_time(roles: Roles, candidates: list[FileColumn]) -> None:
    """Several candidates may also be two bounds, or lists. The question offers all that fits."""
    if len(candidates) < 2 or not roles.is_open("time"):
        roles.offer("time", candidates)
        return
    bounds = next((pair for pair in pairwise(candidates) if _could_be_bounds(roles, *pair)), None)
    if bounds and (_says_interval(roles) or any(column.where(is_open_end).any() for column in bounds)):
        roles.offer("time", [bounds[0]])
        roles.offer("upper", [bounds[1]])
        return
    with_plus = list(filter(_has_plus, candidates))
    likeliest = headers.STATED_LIFE.best(candidates) or with_plus
    answers = roles.each_as("time", sorted(candidates, key=lambda column: column not in likeliest))
    if bounds:
        between = f"parts failed between the ages in {bounds[0]} and {bounds[1]}"
        answers.insert(0, roles.answer(between, time=bounds[0], upper=bounds[1]))
    if headers.FAILURE_LIST.best(candidates) and headers.IN_USE_LIST.best(candidates):
        answers.insert(0, Answer("they list failures beside parts still in use", "--layout", "side-by-side"))
    elif len(candidates) == len(roles.table.columns) and not bounds:
        is_likely = with_plus and _are_alike(roles, candidates)
        answers.insert(0 if is_likely else len(answers), Answer("every number is a life", "--layout", "list"))
    raise roles.question(f"{listed(list(map(str, candidates)))} could each be the life.", *answers)


def _has_plus(column: FileColumn) -> bool:
    """Whether it has a life like 500+."""
    return any(as_text(cell).endswith("+") for cell in column.cells)


def _are_alike(roles: Roles, columns: list[FileColumn]) -> bool:
    """Whether they have no headers, and numbers of one size, as a list that runs on over columns has."""
    if any(column.header for column in columns):
        return False
    numbers = (read_numbers(roles.table, c.only(c.numeric), is_life=True).values for c in columns)
    sizes = [np.median(values) for values in numbers if values.size]
    return bool(max(sizes) <= _ALIKE * min(sizes))


def _could_be_bounds(roles: Roles, lower: FileColumn, upper: FileColumn) -> bool:
    """The second is never below the first, and ages recur between them, as those of checks do."""
    if not roles.is_open("upper") or not set(lower.only(lower.numeric).cells) & set(upper.cells):
        return False
    both = lower.numeric & upper.numeric
    first, last = (read_numbers(roles.table, c.only(both), is_life=True).values for c in (lower, upper))
    return bool((first <= last).all())


def _says_interval(roles: Roles) -> bool:
    return any(Status.INTERVAL in by_words(column, roles.table.options) for column in roles.free())


def _ask_about_start_and_end(roles: Roles, ends: list[FileColumn]) -> None:
    if len(ends) == 2 and not all(map(could_be_dates, ends)):
        first, last = ends
        raise roles.question(
            f"{first} and {last} can be read in three ways.",
            roles.answer("meter readings at fitting and at removal", installed=first, removed=last),
            roles.answer("ages between which a part failed", time=first, upper=last),
            roles.answer("ages between which a part was watched", entry=first, time=last),
        )


def _ask_about_blank_lives(roles: Roles) -> None:
    """A life worked out from two dates is blank for a part that is still running."""
    time = roles["time"]
    for start in headers.INSTALLED.best(c for c in roles.free() if c.mostly_values):
        if (lost := time.blank & ~start.blank).any():
            raise roles.question(
                f"The life is blank in {rows_named(time.rows[lost])}, but {start} is not.",
                roles.answer("work from that, and count the parts that are still running", installed=start),
                roles.answer("leave those rows out", time=time),
            )


def _moments(roles: Roles) -> list[FileColumn]:
    """The free columns that could be dates or readings, the dates first."""
    found = [
        c for c in without_times_of_day(roles) if (c.dated | c.numeric).any() and not holds_marks(roles, c)
    ]
    return sorted(found, key=lambda column: not column.dated.any())


def _offer_dates(roles: Roles) -> None:
    starts = headers.INSTALLED.best(_moments(roles))
    ends = [column for column in headers.REMOVED.best(_moments(roles)) if column not in starts]
    if any(map(outcomes.dates_failures, roles.table.columns)):  # then that is the status, if it can be
        others = [column for column in ends if not outcomes.dates_failures(column)]
        ends = others or headers.LAST_SEEN.best(_moments(roles)) or ends
    if (starts or "installed" in roles) and (ends or "removed" in roles):
        roles.offer("installed", starts)
        roles.offer("removed", ends)
    elif not any(column.header for column in roles.table.columns):
        dated = [column for column in roles.free() if column.dated.any()]
        if len(dated) == 2:  # the wrong order would be refused as a removal before the installation
            roles.offer("installed", dated[:1])
            roles.offer("removed", dated[1:])


def _ask_about_unnamed_dates(roles: Roles) -> None:
    """Two dates are a likelier life than a number under an unknown header."""
    if not (roles.is_open("installed") and roles.is_open("removed")):
        return
    dates = [c for c in roles.free() if c.mostly_dates or (c.header and could_be_years(c))]
    full = [column for column in dates if not column.blank.any()]
    if len(dates) < 2 or not full:
        return
    start = (headers.INSTALLED.best(full) or full)[0]
    ends = sorted((column for column in dates if column is not start), key=outcomes.dates_failures)
    pairs = [*((start, end) for end in ends[:_MOST_ENDS]), (ends[0], start)]
    raise roles.question(
        "No header says which column is the life, or when it began and ended.",
        *(roles.answer(f"from {first} to {last}", installed=first, removed=last) for first, last in pairs),
        *roles.each_as("time", [column for column in _could_be_lives(roles) if column not in dates]),
    )


def _could_be_lives(roles: Roles) -> list[FileColumn]:
    labels = (headers.IDENTIFIER, headers.ASSET, headers.COMPONENT, headers.DATE, headers.INSTALLED)
    alone = len(roles.table.columns) == 1
    return [
        column
        for column in number_columns(roles)
        if not (headers.TIME.rules_out(column) or holds_years(column))
        and not any(label.fits(column) for label in labels)
        and (alone or not (is_running_number(column) or holds_marks(roles, column)))
    ]


def _offer_only_number(roles: Roles) -> None:
    """A column that is only the last one standing may be a size or a rating, unless the file has no other."""
    if not roles.is_open("time"):
        return
    candidates = _could_be_lives(roles)
    if len(candidates) == 1 and candidates[0].header and not headers.PERIOD.fits(candidates[0]):
        _ask_about_last_column(roles, candidates[0])
    _choose_time(roles, candidates)
    # A column with the right header and too few numbers is best refused at its first bad cell.
    headed = headers.TIME.best(without_times_of_day(roles))
    roles.offer("time", [c for c in headed if not (c.dated.any() or holds_years(c))][:1])


def _ask_about_last_column(roles: Roles, only: FileColumn) -> None:
    beside_lives = [only, *map(roles.get, ("counts", "upper", "entry"))]
    others = [
        c for c in roles.table.columns if c.header and c not in beside_lives and not holds_marks(roles, c)
    ]
    if others or could_be_years(only):
        yes, no = roles.answer("they are", time=only), roles.answer("they are not", time=None)
        are_sizes = 2 * len(only.cells) < len(only.rows)  # lives seldom repeat
        answers = (no, yes) if are_sizes else (yes, no)
        raise roles.question(
            f"No header says which column is the life. Only {only} could be, with numbers such as "
            f"{as_text(only.cell(int(only.numeric.argmax())))}. Are those the ages of the parts?",
            *answers,
        )


def _refuse_other_lives(roles: Roles) -> None:
    if not roles.is_open("status"):
        return
    kinds = (headers.SUSPENSION_LIST, headers.WITHDRAWN_COUNT, headers.SOUND_COUNT)
    for column in number_columns(roles):
        if any(kind.fits(column) for kind in kinds) and not holds_marks(roles, column):
            raise roles.table.error(
                f"{column} seems to list or count parts that have not failed. Put all lives in one column, "
                f"with F or S beside each. Or add --status {column.letter} if it holds codes for the status, "
                f"or --status {NO_COLUMN} to leave it out."
            )
