"""COUNTIF, SUMIF and their kin."""

import re
from collections.abc import Callable, Sequence
from fnmatch import translate
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from pmxl.core.arrays import FloatArray
from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.library import aggregates
from pmxl.hosts.headless.library.signatures import form, function
from pmxl.hosts.headless.operators import COMPARISONS
from pmxl.hosts.headless.scope import Scope
from pmxl.hosts.headless.values import (
    VALUE,
    Block,
    ErrorResult,
    Value,
    elementwise,
    lookup_key,
    number_in,
    refuse_regional,
)
from pmxl.xlsx.syntax import SKIPPED, Node

Mask = NDArray[np.bool_]
_WORDS: dict[str, Cell] = {"TRUE": True, "FALSE": False, **{error.value: error for error in CellError}}


@lru_cache(maxsize=1024)
def wildcards(text: str) -> re.Pattern[str]:
    """`*`, `?` and the escape `~`. fnmatch writes a pattern that cannot backtrack without end."""
    glob = re.sub(r"~([*?~])|(\[)", lambda match: f"[{match[1] or match[2]}]", text)
    return re.compile(translate(glob), re.IGNORECASE)


def matching(block: Block, wanted: Cell) -> list[int]:
    """The positions, in order, of the cells that equal `wanted`, in which text may have wildcards."""
    if not isinstance(wanted, str) or not set(wanted) & set("*?~"):
        return block.positions.get(lookup_key(wanted), [])
    groups = (
        at for key, at in block.positions.items() if isinstance(key, str) and wildcards(wanted).match(key)
    )
    return sorted(position for group in groups for position in group)


def _meeting(block: Block, criterion: Cell) -> Mask:
    sign = ""
    wanted: Cell = 0.0 if criterion is None else criterion
    if isinstance(criterion, str):
        sign = next((sign for sign in COMPARISONS if criterion.startswith(sign)), "")
        text = criterion[len(sign) :]
        wanted = _WORDS.get(text.upper(), text) if (number := number_in(text)) is None else number
        if isinstance(wanted, str):
            refuse_regional(wanted)
    if sign in ("", "=", "<>"):
        return ~_equal(block, wanted, sign) if sign == "<>" else _equal(block, wanted, sign)
    if isinstance(wanted, float):
        numbers = np.where(_is_near(block, wanted), wanted, block.floats)
        return np.array(COMPARISONS[sign](numbers, wanted))
    key = str(wanted).lower()
    return np.array([type(x) is type(wanted) and COMPARISONS[sign](str(x).lower(), key) for x in block.flat])


def _is_near(block: Block, wanted: float) -> Mask:
    """To 15 digits, since a criterion has been through text."""
    return np.asarray(np.abs(block.floats - wanted) <= 5e-15 * abs(wanted))


def _equal(block: Block, wanted: Cell, sign: str) -> Mask:
    mask = np.zeros(len(block.flat), dtype=bool)
    if wanted == "":
        mask[matching(block, None) + ([] if sign else matching(block, ""))] = True
    elif not isinstance(wanted, float):
        mask[matching(block, wanted)] = True
    else:
        mask = _is_near(block, wanted)
        if sign != "<>":
            mask[block.numbers_as_text.get(wanted, [])] = True
    return mask


def _meeting_all(shape: tuple[int, ...], pairs: Sequence[Block | Cell]) -> Mask:
    masks = []
    for block, criterion in zip(pairs[::2], pairs[1::2], strict=True):
        if not isinstance(block, Block) or isinstance(criterion, Block) or block.cells.shape != shape:
            raise ErrorResult(VALUE)
        masks.append(_meeting(block, criterion))
    return np.array(np.all(masks, axis=0))


@function("COUNTIF COUNTIFS", "|rv")
def _count(block: Block, criterion: Cell, *others: Block | Cell) -> Cell:
    mask = _meeting_all(block.cells.shape, (block, criterion, *others))
    # The last cell of a whole column stands for all the blank ones that were not read.
    unread = block.area.size - len(mask) if block.area and mask[-1] else 0
    return float(np.count_nonzero(mask) + unread)


function("COUNTBLANK", "r")(lambda block: _count(block, ""))


def _conditional(name: str, reduce: Callable[[FloatArray], Cell]) -> None:
    @function(f"{name}IFS", "r|rv")
    def several(values: Block, block: Block, criterion: Cell, *others: Block | Cell) -> Cell:
        mask = _meeting_all(values.cells.shape, (block, criterion, *others))
        if values.error:
            return reduce(Block(values.cells.reshape(1, -1)[:, mask], values.area).numbers)
        return reduce(values.floats[mask & ~np.isnan(values.floats)])

    def one(scope: Scope, tested: Node, criterion: Node, values: Node = SKIPPED) -> Value:
        block = scope.host.block(scope.reference(tested))
        summed = scope.reference(tested if values is SKIPPED else values).resized(*block.cells.shape)
        return elementwise(several, (scope.host.block(summed), block, scope.data(criterion)))

    if name in ("SUM", "AVERAGE"):
        form(f"{name}IF")(one)


_conditional("SUM", aggregates.total)
_conditional("AVERAGE", aggregates.average)
_conditional("MIN", aggregates.least)
_conditional("MAX", aggregates.greatest)
