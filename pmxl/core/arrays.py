"""The core's array types, a few steps that numpy lacks, and how the core refuses some elements only."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, ParamSpec, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from pmxl.errors import InputError
from pmxl.limits import SEARCHES

FloatArray: TypeAlias = NDArray[np.float64]
BoolArray: TypeAlias = NDArray[np.bool_]
IntArray: TypeAlias = NDArray[np.intp]

P = ParamSpec("P")
R = TypeVar("R")


def floats(values: object) -> FloatArray:
    """Gives a type to an array whose type numpy's stubs lose, at no cost."""
    return np.asarray(values, dtype=float)


def sums_to_end(values: NDArray[Any]) -> FloatArray:
    """Each value plus all that follow it, such as the parts at risk among lives in rising order."""
    return floats(np.cumsum(values[::-1])[::-1])


def evenly_picked(size: int, count: int) -> IntArray:
    """So many indices from the first to the last of `size`. They repeat if there are too few."""
    return np.linspace(0, size - 1, count).round().astype(np.intp)


def nth_smallest(values: FloatArray, counts: FloatArray, n: float) -> float:
    """Where each value stands for its count. It is the largest if there are fewer than n."""
    order = np.argsort(values)
    passed = np.cumsum(counts[order])
    return float(values[order[np.searchsorted(passed, min(n, passed[-1]))]])


def running_maximum(ranks: IntArray, groups: IntArray) -> IntArray:
    """The highest rank so far, which starts afresh in each group. The groups come in rising order."""
    # The offset puts each group above all earlier ones, so one pass serves them all.
    offset = groups * (np.int64(ranks.max()) + 1)
    return np.asarray(np.maximum.accumulate(ranks + offset) - offset, np.intp)


def quietly(function: Callable[P, R]) -> Callable[P, R]:
    """For equations whose tails rightly overflow to inf or underflow to 0, which numpy would warn of."""

    @wraps(function)
    def quiet(*args: P.args, **kwargs: P.kwargs) -> R:
        with np.errstate(all="ignore"):
            return function(*args, **kwargs)

    return quiet


class ElementError(InputError):
    """Some elements have no answer. The message gives the reason for the first of them."""

    def __init__(self, message: str, refused: BoolArray) -> None:
        super().__init__(message)
        self.refused = refused

    def __reduce__(self) -> tuple[type["ElementError"], tuple[str, BoolArray]]:
        return type(self), (str(self), self.refused)


def require(allowed: BoolArray, reason: Callable[[int], str]) -> None:
    """Refuse the elements that are not `allowed`. `reason` words the refusal of one, given its index."""
    if not allowed.all():
        raise ElementError(reason(int(np.argmin(allowed))), ~allowed)


def each_case(calculate: Callable[[int], Sequence[float]], count: int) -> FloatArray:
    """A row of figures for each index, where cases are worked out one by one and some may be refused."""
    rows, reasons = [], {}
    for index in range(count):
        try:
            rows.append(calculate(index))
        except InputError as error:
            reasons[index] = str(error)
    require(np.array([index not in reasons for index in range(count)]), lambda index: reasons[index])
    return floats(rows)


def limit_searches(count: int, cases: str) -> None:
    """Refuse a call with too many distinct `cases`, where each takes a slow search of its own."""
    if count > SEARCHES:
        raise InputError(f"One formula has {count:,} different {cases}, and the limit is {SEARCHES:,}.")
