"""Figures that depend on two costs through their ratio alone, as a table that plain formulas read.

A recommendation is such a figure, once the lives are fixed. Its table has rows wherever reading between two
of them would miss pmxl's own value, so it also follows a leap from one interval to another.
"""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray, floats, quietly

# By the name of a result. The interval and its cost are the advice, and the rest only qualifies them.
_TOLERANCES, _OTHER_TOLERANCE = {"interval": 0.002, "cost_rate": 0.0001}, 0.01
_USUAL_RATIOS, _HIGHEST_RATIO = 1000, 1e9
# A bound falls in fits and starts, and the cost has a kink at each age that pmxl tabulates. Either can pass
# the middle of two rows by luck, so rows are also close in these.
_FURTHEST_APART = {"low": 0.06, "interval": 0.02}
_FIRST_RATIOS = np.concatenate([np.geomspace(1, _USUAL_RATIOS, 29), np.geomspace(2000, _HIGHEST_RATIO, 14)])
_LEAP = 1.00001  # rows whose ratios are closer than this have a leap between them, and nothing to read


def tabulate(
    figures: Callable[[FloatArray], FloatArray], names: Sequence[str], exact_at: Iterable[float] = ()
) -> FloatArray:
    """Rows of a rising ratio, cost_cm / cost_pm, and then its figures.

    `figures` gives a row for each ratio and a column for each of `names`, where inf is running to failure.
    The table holds the ratios `exact_at`, so that it repeats pmxl exactly at the costs of today.
    """
    tolerances = [_TOLERANCES.get(name, _OTHER_TOLERANCE) for name in names]
    furthest = [_FURTHEST_APART.get(name, np.nan) for name in names]
    ratios = np.union1d(_FIRST_RATIOS, [max(1.0, ratio) for ratio in exact_at])
    rows = [np.column_stack([ratios, figures(ratios)])]
    left, right = rows[0][:-1], rows[0][1:]
    while (wide := right[:, 0] > _LEAP * left[:, 0]).any():
        left, right = left[wide], right[wide]
        ratios = np.sqrt(left[:, 0] * right[:, 0])
        rows.append(middle := np.column_stack([ratios, figures(ratios)]))
        missed = ~_reads_rightly(left[:, 1:], middle[:, 1:], right[:, 1:], tolerances).all(axis=1)
        missed |= (ratios < _USUAL_RATIOS) & _is_far(left[:, 1:], right[:, 1:], furthest).any(axis=1)
        left, right = np.vstack([left[missed], middle[missed]]), np.vstack([middle[missed], right[missed]])
    table = np.vstack(rows)
    return floats(table[np.argsort(table[:, 0])])


@quietly
def _reads_rightly(
    left: FloatArray, middle: FloatArray, right: FloatArray, tolerances: Sequence[float]
) -> BoolArray:
    close = np.abs(np.sqrt(left * right) / middle - 1) <= tolerances
    return np.where((left == middle) & (middle == right), True, close)


@quietly
def _is_far(left: FloatArray, right: FloatArray, furthest: Sequence[float]) -> BoolArray:
    return np.asarray(np.abs(np.log(left / right)) > furthest)


def ratio_of(cost_pm: str, cost_cm: str) -> str:
    """A formula for the ratio to look up. Below 1 nothing changes: the part runs to failure."""
    return f"MAX(1,{cost_cm}/{cost_pm})"


def row_of(ratio: str, ratios: str, first: str = "1", last: str = "") -> str:
    """A formula for the row at or before `ratio`, and an error past the table's end.

    Where several tables stand one beneath another in `ratios`, give the `first` and `last` row of one.
    """
    last = last or f"ROWS({ratios})"
    found = f"{first}-1+MATCH({ratio},INDEX({ratios},{first}):INDEX({ratios},{last}-1),1)"
    return f"IF({ratio}>INDEX({ratios},{last}),NA(),{found})"


def step_of(ratio: str, ratios: str, row: str) -> str:
    """A formula for how far `ratio` lies from that row to the next: 0 to 1."""
    before, after = f"INDEX({ratios},{row})", f"INDEX({ratios},{row}+1)"
    return f"IF({after}>{_LEAP}*{before},LN({ratio}/{before})/LN({after}/{before}),IF({ratio}<{after},0,1))"


def figure_at(column: str, row: str, step: str) -> str:
    """A formula that reads between two rows on logarithmic scales. Beside text or 0 it takes the nearer."""
    before, after = f"INDEX({column},{row})", f"INDEX({column},{row}+1)"
    return f"IFERROR({before}*EXP({step}*LN({after}/{before})),INDEX({column},{row}+ROUND({step},0)))"
