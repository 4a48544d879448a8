"""What totals of time and failures can say: a mean time between failures, and no interval."""

import math
from typing import NamedTuple

from scipy.special import gammaincinv

from pmxl.advice.plain_text import prose
from pmxl.advice.wording import json_figures
from pmxl.core.uncertainty import CONFIDENCE
from pmxl.records.lives.totals import Totals
from pmxl.records.wording import counted

NO_AGES = (
    "The file has totals, but no age at which a part failed. So it cannot show whether parts wear out, and "
    "gives no interval. For one, list each failure with its date or the part's age."
)
_ASSUMES = "The bounds assume that failures come at random, and at one rate on every asset."


class MeanTime(NamedTuple):
    """Between failures. Without a failure, only its lower bound is finite."""

    totals: Totals
    mtbf: float
    low: float
    high: float

    def as_json(self) -> dict[str, object]:
        means = {"mtbf": self.mtbf, "mtbf_low": self.low, "mtbf_high": self.high}
        return {
            "assets": self.totals.assets,
            "time_in_service": self.totals.time,
            "failures": self.totals.failures,
            **json_figures(means),
            "confidence": CONFIDENCE,
            **dict.fromkeys(("shape", "scale", "optimal_tp", "recommended_tp", "next_step")),
            "warnings": [NO_AGES, _ASSUMES, *self.totals.warnings],
        }

    def report(self) -> str:
        totals = self.totals

        def time(value: float) -> str:
            figure = f"{value:,.0f}" if value >= 1000 else f"{value:.4g}"
            return f"{figure} {totals.unit}".strip()

        if totals.failures:
            mean = (
                f"The mean time between failures is {time(self.mtbf)}. With {CONFIDENCE * 100:.0f} % "
                f"confidence it is between {time(self.low)} and {time(self.high)}."
            )
        else:
            one_sided = (1 + CONFIDENCE) / 2
            mean = (
                f"With {one_sided * 100:.0f} % confidence, the mean time between failures is at least "
                f"{time(self.low)}."
            )
        basis = (
            f"That is from {counted(totals.failures, 'failure')} on {counted(totals.assets, 'asset')}, "
            f"in a total of {time(totals.time)}. {_ASSUMES}"
        )
        return f"{prose(mean, basis)}\n\n{prose(NO_AGES)}"


def mean_time(totals: Totals) -> MeanTime:
    """The exact bounds on a Poisson count in a fixed time, which are the usual chi-squared ones."""
    failures, tail = totals.failures, (1 - CONFIDENCE) / 2
    low = totals.time / float(gammaincinv(failures + 1, 1 - tail))
    if not failures:
        return MeanTime(totals, math.inf, low, math.inf)
    return MeanTime(totals, totals.time / failures, low, totals.time / float(gammaincinv(failures, tail)))
