"""The kinds of argument, and how each reads what the user gave."""

import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.functions.cells import BadCellError, CellError, as_word, describe, error_for, read_cells

REQUIRED: Any = object()  # in the place of a default


@dataclass(frozen=True)
class Range:
    """The numbers that an argument allows, ends included."""

    text: str
    least: float = -sys.float_info.max
    most: float = sys.float_info.max
    whole: bool = False

    def holds(self, numbers: Any) -> Any:
        """For each number, whether it is allowed. NaN is not."""
        inside = (self.least <= numbers) & (numbers <= self.most)
        return inside & (np.floor(numbers) == numbers) if self.whole else inside


ABOVE_ZERO, BELOW_ONE = sys.float_info.min, math.nextafter(1, 0)
ANY_NUMBER = Range("a number")
POSITIVE = Range("a number above 0", ABOVE_ZERO)
NOT_NEGATIVE = Range("a number of 0 or more", 0)
FRACTION = Range("a fraction above 0 and below 1", ABOVE_ZERO, BELOW_ONE)


class Refusal(NamedTuple):
    """Elements without an answer, the error that they show, and the reason for the first of them."""

    where: BoolArray
    code: CellError
    reason: str


@dataclass(frozen=True)
class Number:
    """Broadcasts. The function's body gets a 1-D array of allowed values."""

    help: str
    allowed: Range
    words: Mapping[str, float] = field(default_factory=dict, hash=False)

    def read(self, name: str, given: object, default: Any) -> tuple[FloatArray, list[Refusal]]:
        cells = read_cells(name, given)
        if cells.numbers.size == 0:
            raise BadCellError(f"{name} is empty, but must be {self.allowed.text}.")
        numbers = cells.numbers if default is REQUIRED else np.where(cells.blank, default, cells.numbers)
        if self.words and cells.values is not None:
            for index in np.flatnonzero(np.isnan(numbers)).tolist():
                numbers[index] = self.words.get(as_word(cells.values[index]), math.nan)

        refused: dict[CellError, list[int]] = {}
        for index in np.flatnonzero(~self.allowed.holds(numbers)).tolist():
            refused.setdefault(error_for(cells.value(index)), []).append(index)
        refusals = []
        for code, indices in refused.items():
            where = np.zeros(cells.shape, dtype=bool)
            where.flat[indices] = True
            label = name if numbers.size == 1 else f"{name} (value {indices[0] + 1})"
            reason = f"{label} is {describe(cells.value(indices[0]))}, but must be {self.allowed.text}."
            refusals.append(Refusal(where, code, reason))
        return numbers.reshape(cells.shape), refusals


@dataclass(frozen=True)
class Setting:
    """One value for the whole call: a number in `allowed`, or one of `words`, which maps to its meaning."""

    help: str
    allowed: Range | None = None
    words: Mapping[str, object] = field(default_factory=dict, hash=False)

    def read(self, name: str, given: object, default: Any) -> object:
        if given is default:
            return default
        cells = read_cells(name, given)
        if cells.numbers.size != 1:
            raise BadCellError(f"{name} must be one value, not a range of {cells.numbers.size}.")
        value, number = cells.value(0), float(cells.numbers[0])
        if cells.blank[0] and default is not REQUIRED:
            return default
        if (word := as_word(value)) in self.words:
            return self.words[word]
        if self.allowed and self.allowed.holds(number):
            return int(number) if self.allowed.whole else number
        choices = [self.allowed.text] if self.allowed else []
        choices += [f'"{word}"' for word in self.words]
        code = error_for(value) if self.allowed or isinstance(value, CellError) else CellError.VALUE
        raise BadCellError(f"{name} is {describe(value)}, but must be {' or '.join(choices)}.", code)


def choice(help: str, *words: str) -> Setting:
    """One of several words. The function's body gets it in lower case."""
    return Setting(help, words={word: word for word in words})


@dataclass(frozen=True)
class Data:
    """A range that is read together with its parallel ranges, so the function's body gets it as given."""

    help: str


Kind = Number | Setting | Data
