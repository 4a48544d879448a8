"""The 44 objects of the main paper, replaced at a fixed interval: tables 2 and 4, figures 2 and 4."""

from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Page
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.formulas import Formula
from pmxl.books.kit.summary import place_charts
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.worked_examples.pages import figures, given

_CHARTS = (
    Chart(
        "Figure 2: cost rate against interval",
        "For the 44 objects, the cost rate is lowest near 1,077 hours.",
        Axis("Replacement interval (h)", options={"min": 500, "max": 3500}),
        Axis("Cost rate (EUR/h)", options={"min": 12, "max": 20}),
        (
            Series("Cost rate", "_objects_times", "_objects_curve", chart.SOLID),
            Series("Marginal cost", "_objects_times", "_objects_marginal", chart.DASHED),
        ),
    ),
    Chart(
        "Figure 4: chance of no failure",
        "For the 44 objects, reliability falls more slowly with maintenance than without.",
        Axis("Time in service (h)", options={"min": 0, "max": 5000}),
        chart.share_axis("Reliability"),
        (
            Series("With maintenance", "_objects_times", "_objects_maintained", chart.SOLID),
            Series("Without", "_objects_times", "_objects_reliability", chart.DOTTED),
        ),
    ),
)


def add(sheet: Page) -> None:
    given(
        sheet,
        "Costs, and the fit of table 1",
        "objects",
        cost_pm=("Planned replacement (EUR)", 10_000),
        cost_cm=("Failure (EUR)", 21_000),
        shape=("Shape", 1.823437),
        scale=("Scale (h)", 971.4651),
        location=("Location (h)", 500),
    )
    life, costs = "objects_shape,objects_scale,objects_location", "objects_cost_pm,objects_cost_cm"
    results = (
        ("objects_mean_life", "Mean life (h)", 1363.39, Formula(f"WEIBULL3_MTTF({life})")),
        ("objects_sd", "Standard deviation (h)", 490.56, Formula(f"WEIBULL3_SD({life})")),
        ("objects_tp", "Best interval (h)", 1077, Formula(f"PM_OPT_TP({costs},{life})")),
        (
            "objects_maintained_life",
            "Mean time to failure at that interval (h)",
            3359.4,
            Formula(f"PM_ET(objects_tp,{life})"),
        ),
        (
            "objects_failure_rate",
            "Cost rate of running to failure (EUR/h)",
            15.4,
            Formula("objects_cost_cm/objects_mean_life"),
        ),
    )
    figures(sheet, "Table 2, and the results", results)
    sheet.paragraph(
        "The printed 3,359.4 h has the interval in its numerator, where the equation has the integral of R.",
        style.NOTE,
    )
    sheet.heading("Table 4: cost rate against interval")
    printed = {
        1000: 13.486,
        1020: 13.465,
        1040: 13.451,
        1060: 13.444,
        1077: 13.442,
        1100: 13.445,
        1120: 13.452,
        3500: 15.4,
    }
    columns = (
        Column("objects_intervals", "Interval (h)", style.WHOLE, values=list(printed)),
        Column("", "Printed (EUR/h)", "0.000", values=list(printed.values())),
        Column(
            "objects_rates", "Calculated", "0.000", array=f"PM_COST_RATE(objects_intervals,{costs},{life})"
        ),
    )
    PageTable(sheet, columns, len(printed))
    _curves(sheet, costs, life)


def _curves(sheet: Page, costs: str, life: str) -> None:
    place_charts(sheet, _CHARTS, 230)
    sheet.new_page()
    sheet.heading("The points of figures 2 and 4")
    times = (250, *range(500, 1500, 100), *range(1500, 5001, 250))
    columns = (
        Column("_objects_times", "Time (h)", style.WHOLE, values=times),
        Column("_objects_maintained", "R, with", "0.000", array=f"PM_RT(_objects_times,objects_tp,{life})"),
        Column("_objects_reliability", "R, without", "0.000", array=f"WEIBULL3_R(_objects_times,{life})"),
        Column("_objects_curve", "Cost rate", "0.000", array=f"PM_COST_RATE(_objects_times,{costs},{life})"),
        Column(
            "_objects_marginal",
            "Marginal cost",
            "0.000",
            array=f"PM_MARGINAL_COST(_objects_times,{costs},{life})",
        ),
    )
    PageTable(sheet, columns, len(times))
    sheet.new_page()
