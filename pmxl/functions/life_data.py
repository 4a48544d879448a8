"""The ranges that describe lives, checked and joined into `Lives`."""

import math
from dataclasses import replace

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.core.lives import Lives
from pmxl.errors import InputError
from pmxl.functions.cells import CellError, read_cells
from pmxl.functions.columns import Columns, RowError
from pmxl.functions.kinds import Range
from pmxl.functions.labels import BLANK, Label, read_labels, read_modes
from pmxl.functions.notes import note
from pmxl.functions.status_words import TRUTH, Status, folded, meaning
from pmxl.limits import GROUPS

NO_FAILURES = "The data has no failures, so no life can be estimated from it."
_NOT_A_STATUS = (
    "{} is not a status. Write 1, F or failed for a failure, 0, S or running for a part that has not "
    "failed, or left for one that was found failed."
)
_AMBIGUOUS = "{} is ambiguous. Write F for a failure, or S for a part that has not failed."
# Within these, the ratio of any two ages is still a float.
_SHORTEST, _LONGEST = 1e-100, 1e100
_AGE = Range("a number from 0 to 1e100", 0, _LONGEST)
_COUNT = Range("a whole number from 0 to 1e12", 0, 1e12, whole=True)


def read_lives(
    times: object, status: object = None, counts: object = None, upper: object = None, entry: object = None
) -> Lives:
    """Rows that say nothing (a count of 0, a suspension at time 0) are left out."""
    return read_lives_beside(times, status, counts, upper, entry)[0]


def read_lives_beside(
    times: object,
    status: object = None,
    counts: object = None,
    upper: object = None,
    entry: object = None,
    needs_failure: bool = True,
    **beside: object,
) -> tuple[Lives, Columns]:
    """The lives, and the means to read the ranges `beside` them: a value for each row of the lives."""
    lives, columns = checked_lives(times, status, counts, upper, entry, **beside)
    if needs_failure and not lives.failed.any():
        raise InputError(NO_FAILURES)
    return lives, columns


def read_lives_by_mode(
    times: object,
    status: object,
    counts: object,
    upper: object,
    entry: object,
    modes: object,
    needs_failure: bool = True,
    **beside: object,
) -> tuple[Lives, Columns, list[Label]]:
    """The same, with the names of the lives' modes. Without a status, the modes say which parts failed."""
    marks = None if modes is None else Columns(times=times, status=status, modes=modes)
    if marks is None or "modes" not in marks or marks.blank("modes").all():
        return *read_lives_beside(times, status, counts, upper, entry, needs_failure, **beside), []
    if "status" not in marks or marks.blank("status").all():
        status = np.full(read_cells("times", times).blank.size, None)
        status[marks.rows] = read_modes(marks).codes != BLANK
    lives, columns = read_lives_beside(
        times, status, counts, upper, entry, needs_failure, modes=modes, **beside
    )
    if skipped := columns.skipped_rows("modes"):
        note(f"Row {skipped[0] + 1} has a mode but no time, and could not be used.")
    names, codes = read_labels(columns, "modes", blanks=True).only(lives.failed)
    if len(names) > GROUPS:
        raise InputError(f"modes has {len(names):,} different names, and the limit is {GROUPS}.")
    return replace(lives, modes=codes), columns, names


def checked_lives(
    times: object, status: object, counts: object, upper: object, entry: object, **beside: object
) -> tuple[Lives, Columns]:
    """The same for lives among which there may be no failure."""
    columns = Columns(
        times=times, status=status, counts=counts, upper=_nan_as_blank(upper), entry=entry, **beside
    )
    ages = columns.numbers("times", _AGE)
    statuses = _read_status(columns)
    failed = statuses != Status.SUSPENSION.value
    repeats = columns.numbers("counts", _COUNT, blank=1.0)
    ends = columns.numbers("upper", _AGE, blank=np.nan)
    entries = columns.numbers("entry", _AGE, blank=0.0)
    _report_skipped_rows(columns)

    if "upper" in columns:
        columns.require(~(ends < ages), "upper", "{} is below the time in its row.")
        columns.require(failed | ~(ends > ages), "upper", "a part that has not failed has no upper time.")
        ends[ends == ages] = np.nan
    if "entry" in columns:
        columns.require(entries <= ages, "entry", "observation began at {}, after the time in its row.")
    if statuses.max() > Status.FAILURE.value:  # some are LEFT or INTERVAL
        _bound_inexact_failures(columns, statuses, ages, ends, entries)
    informative = (repeats > 0) & (failed | (ages > 0))
    if ages.min() < _SHORTEST:
        columns.require((ages == 0) | (ages >= _SHORTEST), "times", "{} is too small to calculate with.")
        at_zero = informative & (ages == 0) & np.isnan(ends)
        problem = "a failure at time 0 has no life to fit. Give its real age, or leave the row out."
        columns.require(~at_zero, "times", problem)
    parts = (ages, failed, repeats, ends, entries)
    if informative.all():
        return Lives(*parts), columns
    columns.rows = columns.rows[informative]
    return Lives(*(part[informative] for part in parts)), columns


def _read_status(columns: Columns) -> FloatArray:
    """The number of each row's `Status`."""
    if "status" not in columns:
        return np.ones(columns.rows.size)
    status, texts = columns.numbers_and_words("status")
    sound = (status == 0) | (status == 1)
    if sound.all():
        return status
    words = {text: folded(text) for text in texts}
    present = set(words.values())
    for text, rows in texts.items():
        word = words[text]
        status[rows] = found = int(TRUTH[word]) if word in TRUTH else meaning(word, present)
        sound[rows] = found != Status.UNKNOWN
    blank = columns.blank("status")
    first_bad = int(np.argmin(sound | blank))
    is_c = any(word == "c" and first_bad in texts[text] for text, word in words.items())
    columns.require(sound | blank, "status", _AMBIGUOUS if is_c else _NOT_A_STATUS)
    # People mark only the suspensions, or only the failures. A blank means opposite things in the two.
    if (status > 0).any():
        columns.require(~blank, "status", "beside rows marked as failures, a " + _AMBIGUOUS)
    status[blank] = Status.FAILURE
    return status


def _bound_inexact_failures(
    columns: Columns, statuses: FloatArray, ages: FloatArray, ends: FloatArray, entries: FloatArray
) -> None:
    """A part that was found failed at an age failed between its entry and that age."""
    left, bounded = statuses == Status.LEFT, ~np.isnan(ends)
    problem = "{} needs the age by which the part had failed, as upper."
    columns.require(bounded | (statuses != Status.INTERVAL), "status", problem)
    problem = "{} means found failed at one age, but its row has two. Write F for a failure between them."
    columns.require(~(left & bounded & (ages > entries)), "status", problem)
    left &= ~bounded
    columns.require(~left | (ages > entries), "times", "a part cannot be found failed as its watch begins.")
    ends[left], ages[left] = ages[left], entries[left]


def _report_skipped_rows(columns: Columns) -> None:
    if rows := columns.skipped_rows("upper"):
        problem = "the time is blank but upper is not. Write 0 for a failure before the first inspection."
        raise RowError("times", rows[0], problem, CellError.VALUE)
    rows = sorted({row for name in ("status", "counts", "entry") for row in columns.skipped_rows(name)})
    if rows:
        others = f" and {len(rows) - 1:,} more have" if len(rows) > 1 else " has"
        note(f"Row {rows[0] + 1}{others} no time, and could not be used.")


def _nan_as_blank(upper: object) -> object:
    """numpy and pandas can only write a missing upper time as NaN."""
    if hasattr(upper, "__array__") and (array := np.asanyarray(upper)).dtype.kind == "f":
        return np.where(np.isnan(array), None, array) if np.isnan(array).any() else array  # type: ignore[call-overload]
    if isinstance(upper, list | tuple):
        return [None if isinstance(value, float) and math.isnan(value) else value for value in upper]
    return upper
