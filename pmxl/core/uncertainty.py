"""The conventions by which pmxl says how sure it is."""

from typing import NamedTuple

CONFIDENCE = 0.9  # of every range and bound, unless the user asks for another
SIGNIFICANCE_LEVEL = 0.05  # a p-value below this is worth a sentence


class Significance(NamedTuple):
    """The result of a statistical test."""

    statistic: float
    p_value: float  # the chance of a statistic at least this extreme, if what is tested is true
