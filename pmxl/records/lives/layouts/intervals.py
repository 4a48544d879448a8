"""Failures between two ages: in two columns, with `*` or `inf` for an open end, or in one as `100-200`."""

from dataclasses import replace

import numpy as np

from pmxl.core.arrays import FloatArray
from pmxl.records.lives.contents import bounds_in, is_open_end
from pmxl.records.lives.rows import read_ages
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values.numbers import Numbers, read_numbers
from pmxl.records.wording import quoted


def has_bounds(roles: Roles) -> bool:
    """Whether some rows give two ages."""
    time = roles["time"]
    return "upper" in roles or bool(time.only(~time.numeric).where(bounds_in).any())


def is_lower_bound(column: FileColumn) -> bool:
    """Whether its header says that the column holds no exact lives."""
    return headers.LOWER.fits(column) or headers.START_OR_END.fits(column)


def read_bounds(roles: Roles) -> tuple[Numbers, FloatArray]:
    """The lower ages, 0 where there is none and `at_least` before an open end, and the upper ones or NaN."""
    lower = roles["time"]
    if "upper" in roles:
        upper = roles["upper"]
    else:
        pairs = [bounds_in(cell) or (cell, "") for cell in lower.cells]
        if lower.numeric.any():
            example = quoted(lower.cell(int(lower.where(bounds_in).argmax())))
            roles.table.assume(f"A life like {example} counts as a failure somewhere in that range.")
        lower, upper = (replace(lower, cells=[pair[side] for pair in pairs]) for side in (0, 1))
    unbounded, endless = lower.where(is_open_end), upper.where(is_open_end)
    lower.refuse((unbounded | lower.blank) & (endless | upper.blank), "leaves the row without any age.")
    known = read_numbers(roles.table, lower.only(~unbounded), is_life=True)
    times, running = np.zeros(len(endless)), endless.copy()
    times[~unbounded] = np.nan_to_num(known.values)
    running[~unbounded] |= known.at_least
    ends = read_ages(roles.table, upper, known.unit, ~endless)
    return Numbers(times, running, ends.unit), ends.values
