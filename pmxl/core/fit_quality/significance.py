"""The result of a statistical test."""

from typing import NamedTuple

LEVEL = 0.05  # a p-value below this is worth a sentence


class Significance(NamedTuple):
    statistic: float
    p_value: float  # the chance of a statistic at least this extreme, if what is tested is true
