"""A range that names something about each life: its group, or its mode of failure."""

import math
from typing import NamedTuple, TypeAlias

import numpy as np

from pmxl.core.arrays import IntArray
from pmxl.functions.cells import BadCellError, as_number, as_word, is_blank
from pmxl.functions.columns import Columns

Label: TypeAlias = str | float

BLANK = -1  # the code of a row without a label
_UNREADABLE = -2


class Labels(NamedTuple):
    names: list[Label]  # in order of first appearance, each as it was first written
    codes: IntArray  # each row's place in `names`


def read_labels(columns: Columns, name: str, *, blanks: bool = False) -> Labels:
    """Letter case and spare spaces do not make another label, and nor does storing a number as text."""
    if name not in columns:
        raise BadCellError(f"{name} is empty, but must hold a name or a number beside each life.")
    names: list[Label] = []
    places: dict[Label, int] = {}

    def code(value: object) -> int:
        if is_blank(value):
            return BLANK
        label = _label(value)
        if isinstance(label, float) and not math.isfinite(label):
            # pandas can only write a missing label as NaN.
            return BLANK if isinstance(value, float) and math.isnan(value) else _UNREADABLE
        place = places.setdefault(as_word(label) or f"{label:.15g}", len(names))
        if place == len(names):
            names.append(label)
        return place

    codes = np.array([code(value) for value in columns.values(name)], dtype=np.intp)
    columns.require(codes != _UNREADABLE, name, "{} is not a name or a number.")
    columns.require((codes != BLANK) | blanks, name, "the cell is blank, but each life needs a name here.")
    return Labels(names, codes)


def _label(value: object) -> Label:
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    return str(value).strip() if isinstance(value, str) else as_number(value)
