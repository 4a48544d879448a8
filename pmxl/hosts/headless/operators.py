"""The operators, on single cells."""

import operator
from collections.abc import Callable

from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.values import NUM, VALUE, ErrorResult, as_number, as_text, finite

LONGEST_TEXT = 32_767
_RANK = {float: 0, str: 1, bool: 2}
_BLANK_BESIDE: dict[type, Cell] = {float: 0.0, str: "", bool: False}  # a blank suits the other side


def compare(left: Cell, right: Cell) -> int:
    """−1, 0 or 1. Numbers are compared to 15 digits, and come before text, which comes before FALSE."""
    if isinstance(left, float) and isinstance(right, float):
        if abs(left - right) < 1e-14 * abs(left) and f"{left:.15g}" == f"{right:.15g}":
            return 0
        return -1 if left < right else int(left > right)
    for cell in (left, right):
        if isinstance(cell, CellError):
            raise ErrorResult(cell)
    if left is None or right is None:
        other = right if left is None else left
        blank = _BLANK_BESIDE.get(type(other), 0.0)
        return compare(blank if left is None else left, blank if right is None else right)
    first, second = ((_RANK[type(cell)], str(cell).lower()) for cell in (left, right))
    return -1 if first < second else int(first > second)


def power(left: Cell, right: Cell) -> Cell:
    base, exponent = as_number(left), as_number(right)
    if base == exponent == 0 or (base < 0 and not exponent.is_integer()):
        return NUM
    return finite(base**exponent)


def join(left: Cell, right: Cell) -> Cell:
    text = as_text(left) + as_text(right)
    return text if len(text) <= LONGEST_TEXT else VALUE


def _arithmetic(apply: Callable[[float, float], float]) -> Callable[[Cell, Cell], Cell]:
    return lambda left, right: finite(apply(as_number(left), as_number(right)))


def _comparison(holds: Callable[[int, int], bool]) -> Callable[[Cell, Cell], Cell]:
    return lambda left, right: holds(compare(left, right), 0)


COMPARISONS = {
    "<=": operator.le,
    ">=": operator.ge,
    "<>": operator.ne,
    "<": operator.lt,
    ">": operator.gt,
    "=": operator.eq,
}
BINARY: dict[str, Callable[[Cell, Cell], Cell]] = {
    "+": _arithmetic(operator.add),
    "-": _arithmetic(operator.sub),
    "*": _arithmetic(operator.mul),
    "/": _arithmetic(operator.truediv),
    "^": power,
    "&": join,
    **{sign: _comparison(holds) for sign, holds in COMPARISONS.items()},
}
UNARY: dict[str, Callable[[Cell], Cell]] = {
    "+{}": lambda cell: cell,
    "-{}": lambda cell: finite(-as_number(cell)),
    "{}%": lambda cell: as_number(cell) / 100,
}
