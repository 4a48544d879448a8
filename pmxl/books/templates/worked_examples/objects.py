"""The 44 objects of the main paper, replaced at a fixed interval: tables 2 and 4, figures 2 and 4."""

import csv

from pmxl import files
from pmxl.books.kit import chart, style
from pmxl.books.kit.chart import Axis, Chart, Series, place_charts
from pmxl.books.kit.table import Column
from pmxl.books.templates.worked_examples.pages import WorkedSheet, reliability_chart

_LIFE = "objects_shape,objects_scale,objects_location"
_MODEL = f"objects_cost_pm,objects_cost_cm,{_LIFE}"
_FIGURE_2 = Chart(
    "Figure 2: cost rate against interval",
    "For the 44 objects, the cost rate is lowest near 1,077 hours.",
    Axis("Replacement interval (h)", options={"min": 500, "max": 3500}),
    Axis("Cost rate (EUR/h)", options={"min": 12, "max": 20}),
    (
        Series("Cost rate", "_objects_times", "_objects_curve", chart.SOLID),
        Series("Marginal cost", "_objects_times", "_objects_marginal", chart.DASHED),
    ),
)


def lives_and_signals() -> tuple[list[float], list[float]]:
    """Table 1, with which two templates open: each object's life in hours, and its signal at failure."""
    with (files.shipped("workbooks") / "examples" / "44-objects.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [float(row["life_h"]) for row in rows], [float(row["signal_at_failure"]) for row in rows]


def add(sheet: WorkedSheet) -> None:
    sheet.given(
        "Costs, and the fit of table 1",
        "objects",
        cost_pm=("Planned replacement (EUR)", 10_000),
        cost_cm=("Failure (EUR)", 21_000),
        shape=("Shape", 1.823437),
        scale=("Scale (h)", 971.4651),
        location=("Location (h)", 500),
    )
    maintained, unplanned = f"PM_ET(objects_tp,{_LIFE})", "objects_cost_cm/objects_mean_life"
    sheet.figures(
        "Table 2, and the results",
        ("objects_mean_life", "Mean life (h)", 1363.39, f"WEIBULL3_MTTF({_LIFE})"),
        ("objects_sd", "Standard deviation (h)", 490.56, f"WEIBULL3_SD({_LIFE})"),
        ("objects_tp", "Best interval (h)", 1077, f"PM_OPT_TP({_MODEL})"),
        ("objects_maintained_life", "Mean time to failure at that interval (h)", 3359.4, maintained),
        ("objects_failure_rate", "Cost rate of running to failure (EUR/h)", 15.4, unplanned),
    )
    sheet.note(
        "The printed 3,359.4 h has the interval in its numerator, where the equation has the integral of R."
    )
    intervals = 1000, 1020, 1040, 1060, 1077, 1100, 1120, 3500
    rates = 13.486, 13.465, 13.451, 13.444, 13.442, 13.445, 13.452, 15.4
    sheet.table(
        "Table 4: cost rate against interval",
        Column("objects_intervals", "Interval (h)", style.WHOLE, values=intervals),
        Column("", "Printed (EUR/h)", "0.000", values=rates),
        Column("objects_rates", "Calculated", "0.000", array=f"PM_COST_RATE(objects_intervals,{_MODEL})"),
    )
    _figures_2_and_4(sheet)


def _figures_2_and_4(sheet: WorkedSheet) -> None:
    description = "For the 44 objects, reliability falls more slowly with maintenance than without."
    place_charts(sheet, [_FIGURE_2, reliability_chart("Figure 4", description, "_objects", 5000)], 230)
    sheet.new_page()
    times = (250, *range(500, 1500, 100), *range(1500, 5001, 250))
    marginal = f"PM_MARGINAL_COST(_objects_times,{_MODEL})"
    sheet.table(
        "The points of figures 2 and 4",
        Column("_objects_times", "Time (h)", style.WHOLE, values=times),
        Column("_objects_maintained", "R, with", "0.000", array=f"PM_RT(_objects_times,objects_tp,{_LIFE})"),
        Column("_objects_reliability", "R, without", "0.000", array=f"WEIBULL3_R(_objects_times,{_LIFE})"),
        Column("_objects_curve", "Cost rate", "0.000", array=f"PM_COST_RATE(_objects_times,{_MODEL})"),
        Column("_objects_marginal", "Marginal cost", "0.000", array=marginal),
    )
    sheet.new_page()
