"""Whatever the cells hold, each function gives an answer or an error with a reason."""

import math
import random

import pytest

from pmxl.functions import CATALOGUE, CellError, answer
from pmxl.functions.kinds import Data, Number

CALLS = 60  # of each function
WORDS = [
    "",
    " ",
    "auto",
    "run to failure",
    "block",
    "minimal repair",
    "RRX",
    "empirical",
    "F",
    "S",
    "12",
    "x",
]
TINY, NEAR_ONE = [0.0, 5e-324, 1e-300, 1e-30, 0.02], [1.0, 1 + 1e-15, 1 - 1e-16]
HUGE = [200.0, 1e6, 1e30, 1e300, 1.7e308]
UNITS = [1.0, 2.0, "a", "b"]


class RandomCall:
    """The arguments of one call. Most are acceptable, so that it gets past the checks to the mathematics."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.pick = self.random.choice
        self.rows = self.random.randint(1, 9)
        self.share_extreme = self.pick([0, 0, 0.1, 0.5])

    def arguments(self, function):
        if function.name == "PM_WHY":
            asked = self.pick(sorted(set(CATALOGUE) - {"PM_WHY"}))
            return [asked, *self.arguments(CATALOGUE[asked])]
        args = [self.sound(each) if each.required or self.toss() else None for each in function.arguments]
        for _ in range(self.pick([0, 0, 1, 5])):
            args[self.random.randrange(len(args))] = self.junk()
        return args

    def toss(self):
        return self.random.random() < 0.5

    def usual(self):
        """Whole numbers make ties."""
        return self.random.uniform(0.1, 50) if self.toss() else float(self.random.randint(1, 5))

    def extreme(self):
        if self.toss():
            return 10 ** self.random.uniform(-320, 308)
        return self.pick([-1.0, *TINY, *NEAR_ONE, *HUGE])

    def number(self):
        return self.extreme() if self.random.random() < self.share_extreme else self.usual()

    def sound(self, argument):
        name, kind = argument.name, argument.kind
        if name == "cycles":
            return 200.0
        if name == "lives":
            return [[unit, 50 + self.number(), self.pick("FFFS")] for unit in UNITS]
        if argument.required and name.endswith("readings"):
            rows = self.random.randint(1 if name == "new_readings" else 12, 20)
            return [self.reading() for _ in range(rows)]
        if isinstance(kind, Data):
            return [[self.data_cell(name)] for _ in range(self.rows)]
        if isinstance(kind, Number) and self.toss():
            return [[self.allowed_value(kind)], [self.allowed_value(kind)]]
        return self.allowed_value(kind)

    def reading(self):
        return [self.pick(UNITS), self.number(), self.number(), self.pick([None, self.number()])]

    def data_cell(self, name):
        cells = {
            "status": [1.0, 1.0, 0.0],
            "counts": [1.0, 2.0, 1e9],
            "upper": [None, 50 + self.number()],
            "groups": ["x", "x", "F", 12.0],
            "modes": ["x", "F", "S", None],
            "entry": [0.0, 0.05, 0.1],
        }
        return self.pick(cells[name]) if name in cells else self.number()

    def allowed_value(self, kind):
        if kind.words and (not kind.allowed or self.random.random() < 0.25):
            return self.pick([None, *kind.words])
        within_range = min(max(self.number(), kind.allowed.least), kind.allowed.most)
        return self.pick([within_range, within_range, 0.05])

    def junk(self):
        if self.toss():
            return self.any_cell()
        columns = range(self.random.randint(1, 3))
        return [[self.pick([self.any_cell, self.usual])() for _ in columns] for _ in range(self.rows)]

    def any_cell(self):
        not_finite, text = self.pick([math.nan, math.inf, -math.inf]), self.pick(WORDS)
        error = self.pick(list(CellError))
        return self.pick([self.extreme(), -self.extreme(), not_finite, None, self.toss(), text, error])


def assert_an_answer_or_a_named_error(function, args):
    value, errors, _, _ = answer(function.name, args)
    for cell in [cell for row in value for cell in row] if isinstance(value, list) else [value]:
        if isinstance(cell, CellError):
            assert errors[0].endswith(".")
        elif isinstance(cell, str):
            names_a_row = function.results and any(cell == row[0] for row in value)
            assert function.name in ("PM_WHY", "PM_MONITOR_TABLE") or cell == function.infinite or names_a_row
        else:
            assert type(cell) in (float, bool) and math.isfinite(cell)


@pytest.mark.parametrize("function", CATALOGUE.values(), ids=CATALOGUE)
def test_an_answer_or_a_named_error(function):
    for number in range(CALLS):
        args = RandomCall(f"{function.name} {number}").arguments(function)
        print(args)  # a failure's output then ends with the call that caused it
        assert_an_answer_or_a_named_error(function, args)
