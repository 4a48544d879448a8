"""Life data for the tests of advice."""

from pathlib import Path

import numpy as np

from pmxl.functions.life_data import read_lives

_EXAMPLE = Path(__file__).parents[2] / "workbooks" / "examples" / "44-objects.csv"
OBJECTS = read_lives(np.genfromtxt(_EXAMPLE, delimiter=",", names=True, encoding="utf-8")["life_h"])


def quantiles(size, shape, scale=1000):
    return scale * (-np.log1p(-(np.arange(size) + 0.5) / size)) ** (1 / shape)


def watched_until(age, lives):
    return read_lives(np.minimum(lives, age), lives < age)


# Figures, and how a planner writes them.
PLANNED = {
    **{1158.3: "1,150", 3407: "3,400", 354.6: "350", 522: "520", 997: "990", 1000: "1,000", 2240: "2,200"},
    **{499.99999999999: "500", 47.53: "47.5", 12.02: "12", 5.2: "5.2", 0.012345: "0.0123", 26_280: "26,000"},
}
