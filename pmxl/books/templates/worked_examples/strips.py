"""The rubber strips of “Optimization of preventive maintenance and information system”."""

from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Page
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.formulas import Formula
from pmxl.books.kit.summary import place_charts
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.worked_examples.pages import figures, given


def add(sheet: Page) -> None:
    _strip_lives(sheet)
    _strip_costs(sheet)
    _strip_fit(sheet)
    _strip_results(sheet)
    _strip_curves(sheet)


def _strip_lives(sheet: Page) -> None:
    sheet.heading("Table 1: failures counted in intervals")
    columns = (
        Column("strips_from", "From (h)", style.WHOLE, values=range(0, 1200, 240)),
        Column("strips_to", "To (h)", style.WHOLE, values=range(240, 1201, 240)),
        Column("strips_failures", "Failures", style.WHOLE, values=(1, 2, 4, 6, 1)),
        Column("strips_status", "Status", style.WORDS, values="FFFFF"),
    )
    PageTable(sheet, columns, 5)


def _strip_fit(sheet: Page) -> None:
    sheet.heading("Table 3: the fit")
    fit = 'TRANSPOSE(WEIBULL3_FIT(strips_from,strips_status,strips_failures,strips_location,"MLE",strips_to))'
    columns = (
        Column("", "Parameter", style.WORDS, values=("Shape", "Scale (h)", "Location (h)")),
        Column("strips_printed", "Printed", style.GENERAL, values=(3.24518, 708.219, 0)),
        Column("strips_fit", "Fit of table 1", style.PRECISE, array=fit),
    )
    table = PageTable(sheet, columns, 3)
    for row, name in enumerate(("strips_shape", "strips_scale", "strips_location"), table.header + 1):
        sheet.define(name, (row, 1, row, 1))
    sheet.paragraph(
        "The paper probably fitted exact lives that it does not print. The tables below use its fit.",
        style.NOTE,
    )


def _strip_costs(sheet: Page) -> None:
    given(
        sheet,
        "Table 2: the cost build-up",
        "strips",
        labour=("Labour (h)", 0.3),
        delay=("Delay after a failure (h)", 0.5),
        wages=("Wages (CZK/h)", 90),
        overhead=("Overhead (CZK/h)", 270),
        material=("Material (CZK)", 500),
        downtime=("Loss while down (CZK/h)", 60_000),
    )


def _strip_results(sheet: Page) -> None:
    failure = "(strips_labour+strips_delay)*(strips_wages+strips_overhead+strips_downtime)+strips_material"
    results = (
        (
            "strips_cost_pm",
            "Planned replacement (CZK)",
            608,
            Formula("strips_labour*(strips_wages+strips_overhead)+strips_material"),
        ),
        ("strips_cost_cm", "Failure (CZK)", 48_788, Formula(failure)),
        ("", "Loss from a failure (CZK)", 48_180, Formula("strips_cost_cm-strips_cost_pm")),
        ("", "Mean life (h)", 637, Formula(f"WEIBULL3_MTTF({_STRIP_LIFE})")),
        ("", "Standard deviation (h)", 236.903, Formula(f"WEIBULL3_SD({_STRIP_LIFE})")),
        ("strips_tp", "Best interval (h)", 121, Formula(f"PM_OPT_TP({_STRIP_MODEL})")),
        ("strips_rate", "Its cost rate (CZK/h)", 4.17, Formula(f"PM_COST_RATE(strips_tp,{_STRIP_MODEL})")),
        ("strips_printed_tp", "Interval used for table 5 (h)", 121, 121),
        (
            "strips_maintained_life",
            "Mean time to failure at that interval (h)",
            37_444,
            Formula(f"PM_ET(strips_printed_tp,{_STRIP_LIFE})"),
        ),
    )
    figures(sheet, "The results", results)
    sheet.paragraph(
        "The printed interval and cost rates fit a planned cost near 348, not the stated 608. "
        "The printed mean life and standard deviation are not those of the printed fit.",
        style.NOTE,
    )


_STRIP_LIFE = "strips_shape,strips_scale"
_STRIP_MODEL = f"strips_cost_pm,strips_cost_cm,{_STRIP_LIFE}"
_STRIP_CHARTS = (
    Chart(
        "Figure 5: cost rate and marginal cost",
        "For the rubber strips, the marginal cost crosses the cost rate at its lowest point.",
        Axis("Replacement interval (h)", options={"min": 0, "max": 350}),
        Axis("Cost rate (CZK/h)", options={"min": 0, "max": 50}),
        (
            Series("Cost rate", "strips_intervals", "strips_rates", chart.SOLID),
            Series("Marginal cost", "strips_intervals", "strips_marginal", chart.DASHED),
            Series("Optimum", "strips_tp", "strips_rate", chart.OPTIMUM),
        ),
    ),
    Chart(
        "Figure 6: chance of no failure",
        "For the rubber strips, reliability falls slowly with maintenance and within 1,200 hours without.",
        Axis("Time in service (h)", options={"min": 0, "max": 50_000}),
        chart.share_axis("Reliability"),
        (
            Series("With maintenance", "strips_times", "strips_maintained", chart.SOLID),
            Series("Without", "strips_times", "strips_reliability", chart.DOTTED),
        ),
    ),
)


def _strip_curves(sheet: Page) -> None:
    sheet.new_page()
    sheet.heading("Table 4: cost rate and marginal cost (CZK/h)")
    rates = (14.0, 7.2, 5.1, 4.3, 4.2, 4.4, 4.9, 5.7, 6.7, 7.9, 9.3, 10.9, 12.7, 14.6, 76.4)
    marginal = (0.1, 0.6, 1.4, 2.7, 4.5, 6.8, 9.6, 12.9, 16.8, 21.3, 26.4, 32.1, 38.4, 45.4, 1115)
    columns = (
        Column("strips_intervals", "Interval (h)", style.WHOLE, values=[*range(25, 351, 25), 1400]),
        Column("", "Cost rate, printed", "0.0", values=rates),
        Column(
            "strips_rates",
            "Cost rate, calculated",
            "0.0",
            array=f"PM_COST_RATE(strips_intervals,{_STRIP_MODEL})",
        ),
        Column("", "Marginal cost, printed", "#,##0.0", values=marginal),
        Column(
            "strips_marginal",
            "Marginal cost, calculated",
            "#,##0.0",
            array=f"PM_MARGINAL_COST(strips_intervals,{_STRIP_MODEL})",
        ),
    )
    PageTable(sheet, columns, len(rates))
    sheet.heading("Table 5: reliability with and without maintenance")
    maintained = (1, 0.996, 0.990, 0.984, 0.980, 0.974, 0.969, 0.766, 0.586, 0.449, 0.344, 0.263)
    unmaintained = (1, 0.983, 0.853, 0.554, 0.224, 0.046, 0.004, 0, 0, 0, 0, 0)
    columns = (
        Column(
            "strips_times",
            "Time (h)",
            style.WHOLE,
            values=[*range(0, 1201, 200), *range(10_000, 50_001, 10_000)],
        ),
        Column("", "With, printed", "0.000", values=maintained),
        Column(
            "strips_maintained",
            "With, calculated",
            "0.000",
            array=f"PM_RT(strips_times,strips_printed_tp,{_STRIP_LIFE})",
        ),
        Column("", "Without, printed", "0.000", values=unmaintained),
        Column(
            "strips_reliability",
            "Without, calculated",
            "0.000",
            array=f"WEIBULL3_R(strips_times,{_STRIP_LIFE})",
        ),
    )
    PageTable(sheet, columns, len(maintained))
    place_charts(sheet, _STRIP_CHARTS, 230)
