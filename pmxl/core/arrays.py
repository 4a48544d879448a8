"""The array types of the core, and how it refuses some elements of an array but not the rest."""

from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeAlias, TypeVar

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


def limit_searches(count: int, cases: str) -> None:
    """Refuse a call with too many distinct `cases`, where each takes a slow search of its own."""
    if count > SEARCHES:
        raise InputError(f"One formula has {count:,} different {cases}, and the limit is {SEARCHES:,}.")
