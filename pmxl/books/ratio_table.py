"""Figures that depend on two costs through their ratio alone, as a table that plain formulas read.

A recommendation is such a figure, once the lives are fixed. Its table has rows wherever reading between two
of them would miss pmxl's own value, so it also follows a leap from one interval to another.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmxl.core.arrays import BoolArray, FloatArray, floats, quietly

Rows = NDArray[Any]  # of floats, or of objects where some figures are words


class Accuracy(NamedTuple):
    """How closely reading between two rows must give a figure."""

    relative: float = 0.01
    absolute: float = 0.0
    # A bound falls in fits and starts, and the cost has a kink at each age that pmxl tabulates. Either can
    # pass the middle of two rows by luck, so some figures may also differ by only so much from row to row.
    widest_step: float = math.inf


COUNTS = ("review_after", "stop_after")  # whole numbers, which are read from the nearer row
# By the name of a result. The interval and its cost are the advice, and the rest only qualifies them.
_ACCURACIES = {
    "interval": Accuracy(0.002, widest_step=0.02),
    "low": Accuracy(widest_step=0.06),
    "final_rate": Accuracy(0.001, widest_step=0.1),
    "limit": Accuracy(0.0001),  # a signal may vary by little beside its size
    "cost_rate": Accuracy(0.0001),
    "saving": Accuracy(0.002, absolute=0.0003),
    "chance_better": Accuracy(absolute=0.005),
    # At a rounded interval, so they move in steps, which need not be found.
    "planned_rate": Accuracy(0.05),
    "failure_rate": Accuracy(0.5),
    **dict.fromkeys(COUNTS, Accuracy(0.1)),
}
_HIGHEST_USUAL_RATIO = 1000  # above this, `widest_step` is not asked for
# The rows that every table starts from, eight or more to a tenfold ratio where it is usual.
_FIRST_RATIOS = np.concatenate(
    [[1e-9, 0.01, 0.1], np.geomspace(1, _HIGHEST_USUAL_RATIO, 29), np.geomspace(2000, 1e9, 14)]
)
_LEAP = 1.00001  # rows whose ratios are closer than this have a leap between them, and nothing to read
_KEY_SPACING = 100  # more than the span of the logarithms in one table


def tabulate(
    figures: Callable[[FloatArray], Rows],
    names: Sequence[str],
    exact_at: Iterable[float] = (),
    accuracies: Mapping[str, Accuracy] = _ACCURACIES,
    first_ratios: FloatArray = _FIRST_RATIOS,
) -> Rows:
    """Rows of a rising ratio, cost_cm / cost_pm, and then its figures.

    `figures` gives a row for each ratio and a column for each of `names`, where inf is running to failure.
    The table holds the ratios `exact_at`, so that it repeats pmxl exactly at the costs of today.
    """
    accuracy = Accuracy(*floats([accuracies.get(name, Accuracy()) for name in names]).T)
    ratios = np.union1d(first_ratios, list(exact_at))
    rows = [np.column_stack([ratios, figures(ratios)])]
    left, right = rows[0][:-1], rows[0][1:]
    while (wide := right[:, 0] > _LEAP * left[:, 0]).any():
        left, right = left[wide], right[wide]
        ratios = np.sqrt(floats(left[:, 0] * right[:, 0]))
        rows.append(middle := np.column_stack([ratios, figures(ratios)]))
        missed = _misread(left[:, 1:], middle[:, 1:], right[:, 1:], accuracy, ratios < _HIGHEST_USUAL_RATIO)
        left, right = np.vstack([left[missed], middle[missed]]), np.vstack([middle[missed], right[missed]])
    table = np.vstack(rows)
    return table[np.argsort(table[:, 0])]


@quietly
def _misread(left: Rows, middle: Rows, right: Rows, accuracy: Accuracy, usual: BoolArray) -> BoolArray:
    """Whether each row of `middle` would be missed by reading between its neighbours."""
    first, true, last = map(_numbers, (left, middle, right))
    error = np.abs(first * np.sqrt(last / first) - true)
    spread = np.abs(last - true) + np.abs(true - first)
    close = (error <= accuracy.relative * np.abs(true) + accuracy.absolute) | (spread <= accuracy.absolute)
    alike = (left == middle) & (middle == right)
    too_far = usual[:, None] & (np.abs(np.log(last / first)) > accuracy.widest_step)
    return np.asarray((~(alike | close) | too_far).any(axis=1))


def _numbers(rows: Rows) -> FloatArray:
    """NaN for a word."""
    return floats([math.nan if isinstance(x, str) else x for x in rows.flat]).reshape(rows.shape)


def ratio_of(cost_pm: str, cost_cm: str) -> str:
    """A formula for the ratio to look up."""
    return f"({cost_cm}/{cost_pm})"


def row_of(ratio: str, ratios: str) -> str:
    """A formula for the row at or before `ratio`, and an error past the table's ends."""
    return f"IF({ratio}>MAX({ratios}),NA(),MIN(ROWS({ratios})-1,MATCH({ratio},{ratios},1)))"


def stack_keys(tables: Sequence[FloatArray]) -> FloatArray:
    """A rising column that `row_in_stack` searches, for tables that stand one beneath another.

    Each of `tables` is a table's column of ratios, or of any other rising numbers above 0.
    """
    first_rows = np.cumsum([1, *map(len, tables)])
    return np.concatenate(
        [_KEY_SPACING * row + np.log(x) for row, x in zip(first_rows, tables, strict=False)]
    )


def row_in_stack(ratio: str, ratios: str, keys: str, first: str, last: str) -> str:
    """`row_of` within the table that has the rows from `first` to `last`."""
    key = f"MAX({_KEY_SPACING}*{first}+LN({ratio}),INDEX({keys},{first}))"
    outside = f"OR({ratio}<INDEX({ratios},{first}),{ratio}>INDEX({ratios},{last}))"
    return f"IF({outside},NA(),MIN({last}-1,MATCH({key},{keys},1)))"


def step_of(ratio: str, ratios: str, row: str) -> str:
    """A formula for how far `ratio` lies from that row to the next: 0 to 1."""
    before, after = f"INDEX({ratios},{row})", f"INDEX({ratios},{row}+1)"
    return f"IF({after}>{_LEAP}*{before},LN({ratio}/{before})/LN({after}/{before}),IF({ratio}<{after},0,1))"


def nearer_figure(column: str, row: str, step: str) -> str:
    """A formula for the figure in the nearer of two rows."""
    return f"INDEX({column},{row}+ROUND({step},0))"


def figure_at(column: str, row: str, step: str) -> str:
    """A formula that reads between two rows on logarithmic scales. Beside text or 0 it takes the nearer."""
    before, after = f"INDEX({column},{row})", f"INDEX({column},{row}+1)"
    return f"IFERROR({before}*EXP({step}*LN({after}/{before})),{nearer_figure(column, row, step)})"
