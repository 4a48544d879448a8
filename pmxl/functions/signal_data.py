"""The ranges that describe objects and their readings, checked and joined into `Histories`."""

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.core.signal.histories import NO_READINGS, Histories, Readings, trace
from pmxl.functions.cells import BadCellError, CellError, Cells, read_cells
from pmxl.functions.columns import Columns, RowError
from pmxl.functions.kinds import ANY_NUMBER, NOT_NEGATIVE, POSITIVE, Range
from pmxl.functions.notes import note

_OBJECT, _AGE, _SIGNAL = "readings (object number)", "readings (age)", "readings (signal)"
_OBJECT_NUMBER = Range("an object number: 1 for the first row of times, 2 for the second", 1, whole=True)


def read_histories(times: object, signals: object, signal_new: float, readings: object = None) -> Histories:
    """Each object's signal over its life: a straight line from new to failure, or through its `readings`."""
    columns = Columns(times=times, signals=signals)
    lives = columns.numbers("times", POSITIVE)
    finals = columns.numbers("signals", ANY_NUMBER)
    if rows := columns.skipped_rows("signals"):
        note(f"Row {rows[0] + 1} has a signal but no time. Such rows could not be used.")
    columns.require(finals != signal_new, "signals", "{} equals signal_new, so it shows no wear at all.")
    rises = finals > signal_new
    mostly_rises = 2 * rises.sum() >= rises.size
    columns.require(
        rises == mostly_rises,
        "signals",
        f"{{}} is {'below' if mostly_rises else 'above'} signal_new ({signal_new:.15g}), but other signals "
        "are not. The signal must rise for all objects, or fall for all.",
    )
    measured = _reading_columns(readings)
    if measured is None:
        return trace(lives, finals, signal_new, NO_READINGS)
    return trace(lives, finals, signal_new, _readings(measured, _object_numbers(times, columns), lives))


def _object_numbers(times: object, columns: Columns) -> FloatArray:
    """Rows count from 1 below the header. Blank ones count too, so clearing a row renumbers nothing."""
    first_filled = int(np.argmin(read_cells("times", times).blank))
    header = first_filled if first_filled < columns.rows[0] else -1
    return (columns.rows - header).astype(np.float64)


def _reading_columns(readings: object) -> Columns | None:
    """None for a table that is still empty: no more than a header, and perhaps object numbers."""
    cells = read_cells("readings", readings)
    if cells.blank.all():
        return None
    if len(cells.shape) > 2 or cells.shape[-1:] != (3,):
        raise BadCellError("readings must have three columns: object number, age and signal.")
    filled = ~cells.blank.reshape(-1, 3)
    filled[:, 0] &= np.isnan(cells.numbers[0::3])
    rows = np.flatnonzero(filled.any(axis=1)).tolist()
    if len(rows) <= 1 and all(_is_text(cells, 3 * row + i) for row in rows for i in range(3)):
        return None
    values = cells.numbers if cells.values is None else cells.values
    return Columns(**{_AGE: values[1::3], _OBJECT: values[0::3], _SIGNAL: values[2::3]})


def _is_text(cells: Cells, index: int) -> bool:
    return bool(
        cells.blank[index] or (isinstance(cells.value(index), str) and np.isnan(cells.numbers[index]))
    )


def _readings(columns: Columns, object_numbers: FloatArray, lives: FloatArray) -> Readings:
    columns.skipped_rows(_OBJECT)  # for its error cells; a number alone is a line that is yet to be filled in
    if rows := columns.skipped_rows(_SIGNAL):
        raise RowError(_AGE, rows[0], "the age is blank, but the signal is not.", CellError.VALUE)
    numbers = columns.numbers(_OBJECT, _OBJECT_NUMBER)
    objects = np.minimum(np.searchsorted(object_numbers, numbers), lives.size - 1)
    unknown = "there is no object {}. Objects are numbered by their row in times, from 1, without the header."
    columns.require(object_numbers[objects] == numbers, _OBJECT, unknown)
    ages = columns.numbers(_AGE, NOT_NEGATIVE)
    columns.require(ages <= lives[objects], _AGE, "{} is later than the failure of its object.")
    return Readings(objects, ages, columns.numbers(_SIGNAL, ANY_NUMBER))
