"""What every layout makes of its table, and the readings of a column that they share."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, IntArray
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values.numbers import Numbers, read_numbers
from pmxl.records.tables.values.status import Statuses


@dataclass(frozen=True)
class LifeRows:
    """Parallel columns that are not yet checked. A row of the table may give several lives, or none."""

    position: IntArray  # of the table's row that each life comes from
    times: FloatArray
    status: Statuses  # SUSPENSION, FAILURE, LEFT or INTERVAL
    unit: str
    counts: FloatArray | None = None
    upper: FloatArray | None = None
    entry: FloatArray | None = None
    fitted: FloatArray | None = None  # the date or the reading at which each life began
    dated: bool = False  # the lives are calendar time
    replaced: BoolArray | None = None  # the layout itself shows that the part came out
    in_place: BoolArray | None = None  # or that it is still in use
    checked: bool = False  # the ages are those of checks, at which a sound part was seen and not removed
    list_header: list[str] | None = None  # of each life, where every column is a list of its own

    def only(self, lives: IntArray) -> "LifeRows":
        columns: dict[str, Any] = {
            name: value[lives] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        return replace(self, **columns)


def read_ages(table: FileTable, column: FileColumn, unit: str = "", keep: BoolArray | None = None) -> Numbers:
    """Plain ages, which have to be in `unit` if they have one. NaN where blank, and outside `keep`."""
    keep = np.ones(len(column.rows), bool) if keep is None else keep
    column = column.only(keep)
    ages = read_numbers(table, column, is_life=True)
    column.refuse(ages.at_least, "is not a number.")
    column.refuse(ages.values < 0, "is not a number of 0 or more.")
    if unit and ages.unit and ages.unit != unit:
        raise table.error(
            f"{column} is in {ages.unit}, but the lives are in {unit}. Add --unit {unit} to convert it."
        )
    values = np.full(len(keep), np.nan)
    values[keep] = ages.values
    return Numbers(values, np.zeros_like(keep), unit or ages.unit)


def read_counts(table: FileTable, column: FileColumn, blank: int) -> FloatArray:
    """Numbers of parts, with `blank` for a blank cell."""
    counts = read_numbers(table, column).values
    column.refuse(~column.blank & ((counts < 0) | (counts % 1 != 0)), "is not a whole number of 0 or more.")
    if blank and column.blank.any():
        table.assume(f"A blank in {column} counts as one part.")
    return np.where(column.blank, blank, counts)
