"""A range that names something about each life: its group, or its mode of failure."""

import math
from itertools import compress
from typing import NamedTuple, TypeAlias

import numpy as np

from pmxl.core.arrays import BoolArray, IntArray
from pmxl.core.lives import NO_MODE
from pmxl.functions.cells import BadCellError, as_number, as_word, describe, is_blank
from pmxl.functions.columns import Columns
from pmxl.functions.notes import explain
from pmxl.functions.status_words import TRUTH, Status, folded, meaning

Label: TypeAlias = str | float

BLANK = NO_MODE  # the code of a row without a label
_UNREADABLE = -2


class Labels(NamedTuple):
    """A column of labels, as its distinct names and a code for each row."""

    names: list[Label]  # in order of first appearance, each as it was first written
    codes: IntArray  # each row's place in `names`

    def only(self, rows: BoolArray) -> "Labels":
        """With the other rows blank, and without the names that only they have."""
        codes = np.where(rows, self.codes, BLANK)
        used = np.isin(np.arange(len(self.names)), codes)
        renumbered = np.append(np.cumsum(used) - 1, BLANK)  # BLANK is −1, so it picks the last
        return Labels(list(compress(self.names, used)), renumbered[codes])


def read_labels(columns: Columns, name: str, *, blanks: bool = False, each: str = "life") -> Labels:
    """Letter case and spare spaces do not make another label, and nor does storing a number as text."""
    if name not in columns:
        raise BadCellError(f"{name} is empty, but must hold a name or a number beside each {each}.")
    names: list[Label] = []
    places: dict[Label, int] = {}

    def code(value: object) -> int:
        if is_blank(value):
            return BLANK
        label = _label(value)
        if isinstance(label, float) and not math.isfinite(label):
            # pandas can only write a missing label as NaN.
            return BLANK if isinstance(value, float) and math.isnan(value) else _UNREADABLE
        place = places.setdefault(label_key(label), len(names))
        if place == len(names):
            names.append(label)
        return place

    codes = np.array([code(value) for value in columns.values(name)], dtype=np.intp)
    columns.require(codes != _UNREADABLE, name, "{} is not a name or a number.")
    columns.require((codes != BLANK) | blanks, name, f"the cell is blank, but each {each} needs a name here.")
    return Labels(names, codes)


def read_modes(columns: Columns) -> Labels:
    """The range `modes`, with every word for a part that has not failed as a blank."""
    names, codes = read_labels(columns, "modes", blanks=True)
    words = [folded(name if isinstance(name, str) else f"{name:g}") for name in names]
    # Among other modes C is one more, and beside Left, Right is a side.
    unfailed = {"", "0", "none", *(["c"] if set(words) == {"c", "f"} else [])}
    sides = {"right"} if "left" in words else set()

    def means_unfailed(word: str) -> bool:
        return TRUTH.get(word, word) in unfailed or meaning(word) is Status.SUSPENSION

    is_mode = np.array([word in sides or not means_unfailed(word) for word in words])
    if not is_mode.all():
        explain(f"Taken as not failed: {', '.join(map(describe, compress(names, ~is_mode)))}.")
    return Labels(names, codes).only(np.isin(codes, np.flatnonzero(is_mode)))


def label_key(label: object) -> str:
    """The same for every way of writing one label."""
    return as_word(label) or f"{as_number(label):.15g}"


def _label(value: object) -> Label:
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    return str(value).strip() if isinstance(value, str) else as_number(value)
