"""The rubber strips of “Optimization of preventive maintenance and information system”."""

from pmxl.books.kit import chart, style
from pmxl.books.kit.chart import Axis, Chart, Series, place_charts
from pmxl.books.kit.table import Column
from pmxl.books.templates.worked_examples.pages import WorkedSheet, compared, reliability_chart

_LIFE = "strips_shape,strips_scale"
_MODEL = f"strips_cost_pm,strips_cost_cm,{_LIFE}"
_FIGURE_5 = Chart(
    "Figure 5: cost rate and marginal cost",
    "For the rubber strips, the marginal cost crosses the cost rate at its lowest point.",
    Axis("Replacement interval (h)", options={"min": 0, "max": 350}),
    Axis("Cost rate (CZK/h)", options={"min": 0, "max": 50}),
    (
        Series("Cost rate", "strips_intervals", "strips_rates", chart.SOLID),
        Series("Marginal cost", "strips_intervals", "strips_marginal", chart.DASHED),
        Series("Optimum", "strips_tp", "strips_rate", chart.OPTIMUM),
    ),
)
_FIGURE_6 = reliability_chart(
    "Figure 6",
    "For the rubber strips, reliability falls slowly with maintenance and within 1,200 hours without.",
    "strips",
    50_000,
)


def add(sheet: WorkedSheet) -> None:
    sheet.table(
        "Table 1: failures counted in intervals",
        Column("strips_from", "From (h)", style.WHOLE, values=range(0, 1200, 240)),
        Column("strips_to", "To (h)", style.WHOLE, values=range(240, 1201, 240)),
        Column("strips_failures", "Failures", style.WHOLE, values=(1, 2, 4, 6, 1)),
        Column("strips_status", "Status", style.WORDS, values=["F"] * 5),
    )
    sheet.given(
        "Table 2: the cost build-up",
        "strips",
        labour=("Labour (h)", 0.3),
        delay=("Delay after a failure (h)", 0.5),
        wages=("Wages (CZK/h)", 90),
        overhead=("Overhead (CZK/h)", 270),
        material=("Material (CZK)", 500),
        downtime=("Loss while down (CZK/h)", 60_000),
    )
    _table_3(sheet)
    _results(sheet)
    sheet.new_page()
    _table_4(sheet)
    _table_5(sheet)
    place_charts(sheet, [_FIGURE_5, _FIGURE_6], 230)


def _table_3(sheet: WorkedSheet) -> None:
    fit = 'TRANSPOSE(WEIBULL3_FIT(strips_from,strips_status,strips_failures,strips_location,"MLE",strips_to))'
    sheet.table(
        "Table 3: the fit",
        Column("", "Parameter", style.WORDS, values=("Shape", "Scale (h)", "Location (h)")),
        Column("strips_printed", "Printed", style.GENERAL, values=(3.24518, 708.219, 0)),
        Column("strips_fit", "Fit of table 1", style.PRECISE, array=fit),
        names=("strips_shape", "strips_scale", "strips_location"),
    )
    sheet.note("The paper probably fitted exact lives that it does not print. The tables below use its fit.")


def _results(sheet: WorkedSheet) -> None:
    planned = "strips_labour*(strips_wages+strips_overhead)+strips_material"
    failure = "(strips_labour+strips_delay)*(strips_wages+strips_overhead+strips_downtime)+strips_material"
    maintained = f"PM_ET(strips_printed_tp,{_LIFE})"
    sheet.figures(
        "The results",
        ("strips_cost_pm", "Planned replacement (CZK)", 608, planned),
        ("strips_cost_cm", "Failure (CZK)", 48_788, failure),
        ("", "Loss from a failure (CZK)", 48_180, "strips_cost_cm-strips_cost_pm"),
        ("", "Mean life (h)", 637, f"WEIBULL3_MTTF({_LIFE})"),
        ("", "Standard deviation (h)", 236.903, f"WEIBULL3_SD({_LIFE})"),
        ("strips_tp", "Best interval (h)", 121, f"PM_OPT_TP({_MODEL})"),
        ("strips_rate", "Its cost rate (CZK/h)", 4.17, f"PM_COST_RATE(strips_tp,{_MODEL})"),
        ("strips_printed_tp", "Interval used for table 5 (h)", 121, 121),
        ("strips_maintained_life", "Mean time to failure at that interval (h)", 37_444, maintained),
    )
    sheet.note(
        "The printed interval and cost rates fit a planned cost near 348, not the stated 608. "
        "The printed mean life and standard deviation are not those of the printed fit."
    )


def _table_4(sheet: WorkedSheet) -> None:
    rates = 14.0, 7.2, 5.1, 4.3, 4.2, 4.4, 4.9, 5.7, 6.7, 7.9, 9.3, 10.9, 12.7, 14.6, 76.4
    marginal = 0.1, 0.6, 1.4, 2.7, 4.5, 6.8, 9.6, 12.9, 16.8, 21.3, 26.4, 32.1, 38.4, 45.4, 1115
    arguments = f"strips_intervals,{_MODEL}"
    sheet.table(
        "Table 4: cost rate and marginal cost (CZK/h)",
        Column("strips_intervals", "Interval (h)", style.WHOLE, values=[*range(25, 351, 25), 1400]),
        *compared("strips_rates", "Cost rate", "0.0", rates, f"PM_COST_RATE({arguments})"),
        *compared("strips_marginal", "Marginal cost", "#,##0.0", marginal, f"PM_MARGINAL_COST({arguments})"),
    )


def _table_5(sheet: WorkedSheet) -> None:
    times = [*range(0, 1201, 200), *range(10_000, 50_001, 10_000)]
    maintained = 1, 0.996, 0.990, 0.984, 0.980, 0.974, 0.969, 0.766, 0.586, 0.449, 0.344, 0.263
    left_alone = 1, 0.983, 0.853, 0.554, 0.224, 0.046, 0.004, 0, 0, 0, 0, 0
    with_maintenance = f"PM_RT(strips_times,strips_printed_tp,{_LIFE})"
    sheet.table(
        "Table 5: reliability with and without maintenance",
        Column("strips_times", "Time (h)", style.WHOLE, values=times),
        *compared("strips_maintained", "With", "0.000", maintained, with_maintenance),
        *compared("strips_reliability", "Without", "0.000", left_alone, f"WEIBULL3_R(strips_times,{_LIFE})"),
    )
