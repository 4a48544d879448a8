"""A recommendation's rates, as means over all the life curves that the log allows.

The best fit alone can show no saving at an interval that the other curves favour. The plan therefore
prices a recommendation on the curves that chose it, as the report of `pmxl fleet` does.
"""

from typing import NamedTuple

from pmxl.advice.study import Study


class Rates(NamedTuple):
    """For one part and one unit of time."""

    cost: float
    baseline_cost: float
    failures: float
    baseline_failures: float
    parts: float


def expected_rates(study: Study, baseline_tp: float) -> Rates:
    (planned, failures), (planned_now, failures_now) = map(
        study.life.rates, (study.recommendation.interval, baseline_tp)
    )
    baseline_cost = study.cost_pm * planned_now + study.cost_cm * failures_now
    return Rates(study.recommendation.cost_rate, baseline_cost, failures, failures_now, planned + failures)
