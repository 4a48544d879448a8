"""The blocks that hold units' readings and lives, checked and joined into `Histories`."""

import re
from typing import NamedTuple

import numpy as np

from pmxl import limits
from pmxl.core.arrays import BoolArray, FloatArray, IntArray
from pmxl.core.monitoring.histories import FailureLevel, Histories, Readings
from pmxl.core.monitoring.monitor import LEAST_FAILURES
from pmxl.errors import InputError
from pmxl.functions.cells import BadCellError, CellError, Cells, describe, error_for, is_blank, read_cells
from pmxl.functions.columns import Columns, RowError
from pmxl.functions.kinds import Range
from pmxl.functions.labels import Label, Labels, label_key, read_labels
from pmxl.functions.life_data import checked_lives
from pmxl.functions.status_words import PLANNED_WORDS, folded

# Within these, sums of squares are still floats.
SIGNAL = Range("a number from -1e50 to 1e50", -1e50, 1e50)
_AGE = Range("an age from 0 to 1e50", 0, 1e50)
_TAKEN_OUT = rf"\b(?:{PLANNED_WORDS}|withdrawn)\b"
_FIRST_SIGNAL = 2  # its column, after unit and age


class Block(NamedTuple):
    """A block of readings."""

    units: list[Label]  # in order of name, so that the order of the rows changes nothing
    signals: list[str]
    readings: Readings
    places: IntArray  # of each row that was given, in `readings`
    rows: IntArray  # the same rows' positions in the block

    @classmethod
    def of(
        cls, units: Labels, ages: FloatArray, values: FloatArray, signals: list[str], rows: IntArray
    ) -> "Block":
        """From checked columns, with their rows in any order."""
        order = sorted(range(len(units.names)), key=lambda code: label_key(units.names[code]))
        readings, places = Readings.sorted(np.argsort(order)[units.codes], ages, values)
        return cls([units.names[code] for code in order], signals, readings, places, rows)


class Ends(NamedTuple):
    """How the histories of some units end."""

    units: list[Label]
    ages: FloatArray
    failed: BoolArray
    taken_out: BoolArray


class Fleet(NamedTuple):
    """All that is known of the units. Those without readings come last."""

    units: list[Label]
    signals: list[str]
    histories: Histories
    in_service: BoolArray  # neither failed nor said to have been taken out


def read_block(name: str, given: object, least_signals: int = 0) -> Block:
    """Columns at the right that hold no value are no signals, except to make up `least_signals`."""
    cells = read_cells(name, given, limits.READING_CELLS)
    width = cells.shape[-1] if cells.shape else 1
    if len(cells.shape) > 2 or width <= _FIRST_SIGNAL:
        raise BadCellError(f"{name} must have three columns or more: unit, age and at least one signal.")
    if width > _FIRST_SIGNAL + limits.SIGNALS:
        raise InputError(f"{name} has {width - _FIRST_SIGNAL:,} signals, and the limit is {limits.SIGNALS}.")
    age, unit = f"{name} (age)", f"{name} (unit)"
    columns = Columns(**{age: _column(cells, 1), unit: _column(cells, 0)})
    columns.skipped_rows(unit)  # for its error cells; a name alone is a line that is yet to be filled in
    ages = columns.numbers(age, _AGE)
    units = read_labels(columns, unit, each="reading")

    header = _header_row(cells, columns.rows)
    signals = _signals(name, cells, columns.rows, header)
    used = np.flatnonzero(~np.isnan(signals).all(axis=0))
    count = max(least_signals, int(used[-1]) + 1 if used.size else 0)
    if not count:
        raise BadCellError(f"{name} holds no values of a signal. They go from its third column on.")
    headers = [
        None if header is None else cells.value(header * width + n) for n in range(_FIRST_SIGNAL, width)
    ]
    labels = [f"signal {n}" if is_blank(text) else str(text).strip() for n, text in enumerate(headers, 1)]
    return Block.of(units, ages, signals[:, :count], labels[:count], columns.rows)


def read_fleet(readings: object, lives: object, fails_at: float | None, status: object = None) -> Fleet:
    """From the arguments of those names. `status` may stand apart from a block of two columns."""
    return fleet_of(read_block("readings", readings), _read_lives(lives, status), fails_at)


def fleet_of(block: Block, ended: Ends | None, fails_at: float | None) -> Fleet:
    """Without ends or a failure level, each unit failed at its last reading."""
    units, ends = list(block.units), block.readings.ages[block.readings.is_last]
    failed = np.full(ends.size, ended is None and fails_at is None)
    taken_out = np.zeros(ends.size, bool)
    if ended is not None:
        places = {label_key(unit): place for place, unit in enumerate(units)}
        units += sorted((unit for unit in ended.units if label_key(unit) not in places), key=label_key)
        places = {label_key(unit): place for place, unit in enumerate(units)}
        own = np.array([places[label_key(unit)] for unit in ended.units], np.intp)
        ends, failed, taken_out = (np.pad(x, (0, len(units) - x.size)) for x in (ends, failed, taken_out))
        ends[own], failed[own], taken_out[own] = ended.ages, ended.failed, ended.taken_out
        _refuse_late_readings(block, ends)

    if fails_at is not None and np.isnan(block.readings.signals[:, 0]).all():
        raise BadCellError("fails_at is a value of the first signal, but that column of readings is empty.")
    level = None if fails_at is None else FailureLevel.seen_from(block.readings, fails_at)
    histories = Histories.ending(block.readings, ends, failed, level)
    _require_failures(histories, lives_given=ended is not None)
    return Fleet(units, block.signals, histories, ~histories.failed & ~taken_out)


def _column(cells: Cells, column: int) -> object:
    return (cells.numbers if cells.values is None else cells.values)[column :: cells.shape[-1]]


def _header_row(cells: Cells, rows: IntArray) -> int | None:
    """The row with text for an age, which `Columns` has skipped."""
    age_is_blank = cells.blank[1 :: cells.shape[-1]]
    above = np.flatnonzero(~age_is_blank[: rows[0]])
    return int(above[0]) if above.size else None


def _signals(name: str, cells: Cells, rows: IntArray, header: int | None) -> FloatArray:
    """NaN for a blank, which is also how numpy and pandas write one."""
    width = cells.shape[-1]
    numbers = cells.numbers.reshape(-1, width)[:, _FIRST_SIGNAL:]
    blank = cells.blank.reshape(-1, width)[:, _FIRST_SIGNAL:]
    has_age = np.isin(np.arange(len(numbers)), rows)
    is_suspect = ~blank & ~(SIGNAL.holds(numbers) & has_age[:, None])
    if header is not None:
        is_suspect[header] = False
    if cells.values is None:
        is_suspect &= ~np.isnan(numbers)
    for row, column in np.argwhere(is_suspect).tolist():
        value = cells.value(row * width + _FIRST_SIGNAL + column)
        if isinstance(value, float) and np.isnan(value):
            continue
        if not (has_age[row] or isinstance(value, CellError)):
            raise RowError(f"{name} (age)", row, "the age is blank, but a signal is not.", CellError.VALUE)
        problem = f"{describe(value)} is not {SIGNAL.text}. Leave a missing value blank."
        raise RowError(f"{name} (signal {column + 1})", row, problem, error_for(value))
    return numbers[rows]


def _read_lives(given: object, status: object) -> Ends | None:
    """None for a block that is still empty, or holds no more than a header and names."""
    cells = read_cells("lives", given)
    if cells.blank.all():
        return None
    if len(cells.shape) > 2 or cells.shape[-1:] not in ((2,), (3,)):
        raise BadCellError("lives must have three columns: unit, age and status.")
    width = cells.shape[-1]
    filled = [cells.value(row * width + 1) for row in np.flatnonzero(~cells.blank[1::width]).tolist()]
    has_no_age = np.isnan(cells.numbers[1::width]).all()
    if has_no_age and len(filled) <= 1 and all(isinstance(cell, str) for cell in filled):
        return None
    status = _column(cells, 2) if width == 3 else status
    try:
        lives, columns = checked_lives(_column(cells, 1), status, None, None, None, unit=_column(cells, 0))
        names, codes = read_labels(columns, "unit")
        is_first = np.isin(np.arange(codes.size), np.unique(codes, return_index=True)[1])
        columns.require(is_first, "unit", "{} has two lives. Give each part that was fitted its own name.")
        columns.require(_AGE.holds(lives.times), "times", f"{{}} is not {_AGE.text}.")
        columns.require(
            ~lives.in_interval, "status", "{} gives no age at failure. Write F, with the likeliest."
        )
    except RowError as error:
        column = "age" if error.argument == "times" else error.argument
        raise RowError(f"lives ({column})", error.row, error.problem, error.code) from error
    words = columns.values("status") if "status" in columns else [""] * codes.size
    taken_out = np.array([bool(re.search(_TAKEN_OUT, folded(str(word)))) for word in words], bool)
    return Ends(names, lives.times, lives.failed, taken_out)


def _refuse_late_readings(block: Block, ends: FloatArray) -> None:
    units, ages = block.readings.units[block.places], block.readings.ages[block.places]
    if (late := ages > ends[units]).any():
        at = int(late.argmax())
        unit, end = describe(block.units[units[at]]), ends[units[at]]
        problem = f"{ages[at]:.15g} is later than {end:.15g}, where the life of unit {unit} ends."
        raise RowError("readings (age)", int(block.rows[at]), problem)


def _require_failures(histories: Histories, lives_given: bool) -> None:
    level, count = histories.failure_level, histories.failures_read
    if count < LEAST_FAILURES:
        if level:
            advice = (
                f"Few units reach {level.value:.15g}. If a nearer value also counts as failed, give that."
            )
        elif (histories.failed & ~histories.is_read).any():
            advice = "Some failed units have no earlier reading. Check that each has one name throughout."
        else:
            advice = "Add the readings of more units that ran until they failed."
        raise InputError(
            f"A limit needs at least {LEAST_FAILURES} units that were read and then failed, and there "
            f"{'is' if count == 1 else 'are'} {count}. {advice}"
        )
    if not (level or lives_given) and np.ptp(histories.ends) == 0:
        raise InputError(
            f"Every unit's readings stop at age {histories.ends[0]:.15g}, so none shows a failure. "
            "Give each unit's life, or the value of the signal at which a unit counts as failed."
        )
