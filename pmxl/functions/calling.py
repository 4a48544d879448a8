"""A call from a cell: cells in, cells out, and never an exception."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from pmxl import limits
from pmxl.errors import InputError
from pmxl.functions.catalogue import CATALOGUE, Function
from pmxl.functions.cells import BadCellError, Cell, CellError
from pmxl.functions.evaluation import Evaluated, evaluate
from pmxl.functions.notes import Notes

_INFINITE = "The result is infinite, or too large for a cell."
_NO_FIGURE = "The data are too few for some of the figures."


class Answer(NamedTuple):
    """What a cell shows, with the sentences that PM_WHY would give."""

    value: Cell | list[list[Cell]]
    errors: Sequence[str] = ()  # why the value, or some of it, is an error
    assumptions: Sequence[str] = ()
    explanations: Sequence[str] = ()


def call(name: str, args: Sequence[object]) -> Cell | list[list[Cell]]:
    """What the cell shows. Each argument is a cell or rows of cells, and None is blank or skipped."""
    try:
        return answer(name, args).value
    except Exception:  # a fault of ours must show as an error, and must not take the host down
        return CellError.VALUE


def answer(name: str, args: Sequence[object]) -> Answer:
    """What the cell shows, and what there is to say about it."""
    function = CATALOGUE.get(name.upper())
    if function is None:
        return Answer(CellError.NAME, [f"pmxl has no function called {name}."])
    given = [_single(arg) for arg in args]
    room = len(function.arguments)
    if any(arg is not None for arg in given[room:]):
        return Answer(CellError.VALUE, [f"{function.name} takes at most {room} arguments."])
    given = given[:room] + [None] * (room - len(given))
    if function.name == "PM_WHY":  # it reports on errors and ranges, so it takes them as they are
        return Answer(function.body(*given))
    try:
        with Notes() as notes:
            evaluated = evaluate(function.body, function.arguments, given, strict=False)
        value, errors = _to_cells(function, evaluated)
    except InputError as error:
        return Answer(error.code if isinstance(error, BadCellError) else CellError.NUM, [str(error)])
    if errors == [_NO_FIGURE] and notes.assumptions:  # the body's notes give the real reason
        return Answer(value, [" ".join(notes.assumptions)], (), notes.explanations)
    return Answer(value, errors, notes.assumptions, notes.explanations)


def _single(arg: object) -> object:
    """A range of one cell is that cell."""
    if isinstance(arg, list | tuple) and len(arg) == 1:
        row = arg[0]
        if isinstance(row, list | tuple) and len(row) == 1:
            return row[0]
    return arg


def _to_cells(function: Function, evaluated: Evaluated) -> tuple[Cell | list[list[Cell]], list[str]]:
    result, shape, refusals = evaluated
    if isinstance(result, float) and np.isfinite(result):
        return float(result), []
    if isinstance(result, list):
        return _rows_with_text(function, result)
    if isinstance(result, tuple) and any(np.asarray(part).dtype.kind in "OU" for part in result):
        return _cases_with_text(function, evaluated)
    if result is None:
        result = tuple(np.zeros(shape) for _ in function.results) or np.zeros(shape)
    numbers = _side_by_side(function, result, float) if isinstance(result, tuple) else np.atleast_2d(result)
    if numbers.size > limits.RESULT_CELLS:
        raise InputError(f"The result has {numbers.size:,} cells, and the limit is {limits.RESULT_CELLS:,}.")

    cells: Any = numbers
    errors = [refusal.reason for refusal in refusals]
    if not np.isfinite(numbers).all() or refusals:
        cells = numbers.astype(object)
        cells[np.isinf(numbers)] = function.infinite or CellError.NUM
        if function.infinite is None and np.isinf(numbers).any():
            errors.append(_INFINITE)
        for refusal in reversed(refusals):  # so that the first argument's error is the one that shows
            where = np.broadcast_to(refusal.where, shape)
            cells[where.reshape(-1) if isinstance(result, tuple) else np.atleast_2d(where)] = refusal.code
    return (cells.item() if cells.size == 1 else cells.tolist()), errors


def _cases_with_text(function: Function, evaluated: Evaluated) -> tuple[list[list[Cell]], list[str]]:
    """A row for each case, which is all errors if the case was refused."""
    result, shape, refusals = evaluated
    rows, errors = _rows_with_text(function, _side_by_side(function, result, object).tolist())
    for refusal in reversed(refusals):
        for case in np.flatnonzero(np.broadcast_to(refusal.where, shape)):
            rows[case] = [refusal.code] * len(result)
    return rows, [refusal.reason for refusal in refusals] or errors


def _rows_with_text(function: Function, rows: list[Any]) -> tuple[list[list[Cell]], list[str]]:
    """NaN marks a figure that one row cannot give. The body's notes say why."""
    errors: list[str] = []

    def cell(part: str | float) -> Cell:
        if isinstance(part, str):
            return str(part)
        if isinstance(part, bool):
            return part
        if math.isfinite(part):
            return float(part)
        if math.isinf(part) and function.infinite:
            return function.infinite
        errors.append(_INFINITE if math.isinf(part) else _NO_FIGURE)
        return CellError.NUM

    return [list(map(cell, row)) for row in rows], errors[:1]


def _side_by_side(function: Function, parts: tuple[Any, ...], kind: type) -> Any:
    """Several results make a row. A row or column of cases makes one such row for each."""
    if sum(length > 1 for length in np.shape(parts[0])) > 1:
        raise BadCellError(
            f"{function.name} has several results, so it takes a row or a column, not a table."
        )
    return np.column_stack([np.ravel(part).astype(kind) for part in parts])
