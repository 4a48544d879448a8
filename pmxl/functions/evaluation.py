"""One call: read the arguments, broadcast them, and run the body on the elements that are sound."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pmxl import limits
from pmxl.core.arrays import BoolArray, ElementError
from pmxl.errors import InputError
from pmxl.functions.cells import BadCellError, CellError
from pmxl.functions.kinds import REQUIRED, Kind, Number, Refusal, Setting

_BEYOND_RANGE = "The numbers are too large or too small to calculate with. Check their units."


class Argument(NamedTuple):
    """One argument of a worksheet function, as declared."""

    name: str
    kind: Kind
    default: Any

    @property
    def help(self) -> str:
        return self.kind.help

    @property
    def required(self) -> bool:
        return self.default is REQUIRED


class Evaluated(NamedTuple):
    """What a body returned, and which elements it was not asked about or refused."""

    result: Any  # a number, an array, a named tuple or a list of rows; None if every element was refused
    shape: tuple[int, ...]  # of the numeric arguments, broadcast
    refusals: list[Refusal]


def evaluate(
    body: Callable[..., Any], arguments: Sequence[Argument], given: Sequence[object], *, strict: bool
) -> Evaluated:
    """A bad element raises if `strict`, and is otherwise listed in the refusals while the rest go on."""
    values = list(given)
    numeric: list[int] = []
    shapes: dict[str, tuple[int, ...]] = {}
    refusals: list[Refusal] = []
    for index, (name, kind, default) in enumerate(arguments):
        value = default if values[index] is None and default is not REQUIRED else values[index]
        if isinstance(kind, Number):
            numeric.append(index)
            if _is_plain(value, kind):
                values[index] = np.array([value], dtype=float)
                continue
            numbers, refused = kind.read(name, value, default)
            if refused and strict:
                raise InputError(refused[0].reason)
            values[index], shapes[name] = numbers, numbers.shape
            refusals += refused
        elif isinstance(kind, Setting):
            values[index] = kind.read(name, value, default)

    with np.errstate(all="ignore"):
        if not shapes:
            return Evaluated(_run_once(body, values), (), [])
        shape = _broadcast(shapes)
        for index in numeric:
            values[index] = np.broadcast_to(values[index], shape or 1).reshape(-1)  # type: ignore[call-overload]
        return _run_elements(body, values, numeric, shape, refusals, strict)


def _is_plain(value: Any, kind: Number) -> bool:
    """One allowed number, as most cells pass. It needs none of the work that a range does."""
    allowed = kind.allowed
    return type(value) in (float, int) and allowed.least <= value <= allowed.most and not allowed.whole


def _broadcast(shapes: dict[str, tuple[int, ...]]) -> tuple[int, ...]:
    try:
        shape = np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = (f"{name} is {' by '.join(map(str, size))}" for name, size in shapes.items() if size)
        raise BadCellError(f"The ranges do not match in size: {', '.join(sizes)}.") from None
    if (size := math.prod(shape)) > limits.RESULT_CELLS:
        raise InputError(f"The result would have {size:,} cells, and the limit is {limits.RESULT_CELLS:,}.")
    return shape


def _run_once(body: Callable[..., Any], values: list[object]) -> Any:
    def as_scalar(part: Any) -> Any:
        if isinstance(part, np.ndarray) and part.shape == (1,):
            part = part.item()
        if isinstance(part, str | list):
            return part
        has_nan = np.isnan(part).any() if isinstance(part, np.ndarray) else math.isnan(part)
        if has_nan:
            raise InputError(_BEYOND_RANGE)
        return part

    return _map_results(as_scalar, body(*values))


def _run_elements(
    body: Callable[..., Any],
    values: list[Any],
    numeric: list[int],
    shape: tuple[int, ...],
    refusals: list[Refusal],
    strict: bool,
) -> Evaluated:
    sound = np.ones(math.prod(shape), dtype=bool)
    for refusal in refusals:
        sound &= ~np.broadcast_to(refusal.where, shape).reshape(-1)

    def refuse(among_sound: BoolArray, reason: str) -> None:
        if strict:
            raise InputError(reason) from None
        where = np.zeros_like(sound)
        where[sound] = among_sound
        refusals.append(Refusal(where.reshape(shape), CellError.NUM, reason))

    def in_place(part: NDArray[Any]) -> object:
        """A result for the sound elements, put among NaN for the others."""
        is_text = part.dtype == object
        if not is_text and (lost := np.isnan(part)).any():
            refuse(lost, _BEYOND_RANGE)
        whole = np.full(sound.size, np.nan, object if is_text else float)
        whole[sound] = part
        return whole.reshape(shape) if shape else whole.item()

    while sound.any():
        chosen = [value[sound] if index in numeric else value for index, value in enumerate(values)]
        try:
            result = body(*chosen)
        except ElementError as error:
            refuse(error.refused, str(error))
            sound &= ~refusals[-1].where.reshape(-1)
        else:
            return Evaluated(_map_results(in_place, result), shape, refusals)
    return Evaluated(None, shape, refusals)


def _map_results(change: Callable[[Any], Any], result: Any) -> Any:
    return type(result)(*map(change, result)) if isinstance(result, tuple) else change(result)
