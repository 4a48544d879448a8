"""The main paper's tables 3, 5 and 6 and its figure 3, printed beside calculated."""

from pmxl.books.kit import chart, style
from pmxl.books.kit.chart import Axis, Chart, Series, place_charts
from pmxl.books.kit.table import Column
from pmxl.books.templates.worked_examples.objects import lives_and_signals
from pmxl.books.templates.worked_examples.pages import WorkedSheet, compared

_DATA = "paper_lives,paper_signals,paper_new"
_COSTS = "paper_cost_pm,paper_cost_cm"
_MODEL = f"{_COSTS},paper_monitoring,{_DATA}"
_FIGURE_3 = Chart(
    "Figure 3: cost rate against signal",
    "The cost rate at each signal as the paper prints it, and as it follows from the paper's own data.",
    Axis("Signal at which to replace", "0.0", {"min": 3, "max": 3.7}),
    Axis("Cost rate (EUR/h)", options={"min": 10, "max": 30}),
    (
        Series("Calculated", "paper_levels", "paper_rates", chart.SOLID),
        Series("Printed", "paper_levels", "paper_printed_rates", chart.DOTTED),
        Series("Optimum", "paper_sp", "paper_predictive", chart.OPTIMUM),
    ),
)


def add(sheet: WorkedSheet) -> None:
    sheet.given(
        "Replacing on a signal",
        "paper",
        cost_pm=("Planned replacement (EUR)", 10_000),
        cost_cm=("Failure (EUR)", 21_000),
        monitoring=("Monitoring (EUR/h)", 1.2),
        new=("Signal of a new object", 3),
        location=("Location of the lives (h)", 500),
    )
    _table_3(sheet)
    _table_5(sheet)
    _table_6(sheet)
    place_charts(sheet, [_FIGURE_3], 170)
    sheet.new_page()
    lives, signals = lives_and_signals()
    sheet.table(
        "Table 1: the objects",
        Column("", "Object", style.WHOLE, values=range(1, len(lives) + 1)),
        Column("paper_lives", "Life (h)", style.WHOLE, values=lives),
        Column("paper_signals", "Signal at failure", "0.00", values=signals),
    )


def _fitted(data: str, location: str, position: int) -> str:
    return f'INDEX(WEIBULL3_FIT({data},"","",{location}),1,{position})'


def _table_3(sheet: WorkedSheet) -> None:
    fit = "paper_shape,paper_scale,paper_new"
    sheet.figures(
        "Table 3: Weibull fit of the signals",
        ("paper_shape", "Shape", 1.825, _fitted("paper_signals", "paper_new", 1)),
        ("paper_scale", "Scale", 0.45, _fitted("paper_signals", "paper_new", 2)),
        ("paper_mean", "Mean", 3.4, f"WEIBULL3_MTTF({fit})"),
        ("paper_sd", "Standard deviation", 0.227, f"WEIBULL3_SD({fit})"),
    )


def _table_5(sheet: WorkedSheet) -> None:
    times = 732.0, 930.1, 1075.2, 1186.3, 1275.3, 1328.8
    rates = 15.182, 12.753, 11.861, 11.592, 11.613, 11.937
    rate = f"PM_SIGNAL_COST_RATE(paper_levels,{_MODEL})"
    sheet.table(
        "Table 5: mean time (h) and cost rate (EUR/h) against signal",
        Column("paper_levels", "Signal", "0.0", values=(3.1, 3.2, 3.3, 3.4, 3.5, 3.6)),
        *compared("paper_times", "Mean time", "#,##0.0", times, f"PM_SIGNAL_TIME(paper_levels,{_DATA})"),
        *compared("paper_rates", "Cost rate", "0.000", rates, rate, printed_name="paper_printed_rates"),
    )
    sheet.note("The printed table does not follow from table 1 by the paper's own equations.")


def _table_6(sheet: WorkedSheet) -> None:
    life = "paper_life_shape,paper_life_scale,paper_location"
    sheet.figures(
        "Table 6: the three policies",
        ("paper_life_shape", "Lives: shape", 1.823, _fitted("paper_lives", "paper_location", 1)),
        ("paper_life_scale", "Lives: scale (h)", 971.465, _fitted("paper_lives", "paper_location", 2)),
        ("paper_corrective", "Corrective: cost rate (EUR/h)", 15.4, f"paper_cost_cm/WEIBULL3_MTTF({life})"),
        ("paper_tp", "Fixed interval (h)", 1077, f"PM_OPT_TP({_COSTS},{life})"),
        ("paper_interval", "Its cost rate (EUR/h)", 13.4, f"PM_COST_RATE(paper_tp,{_COSTS},{life})"),
        ("paper_sp", "Predictive: best signal", 3.4, f"PM_OPT_SP({_MODEL})"),
        ("paper_predictive", "Its cost rate (EUR/h)", 11.6, f"PM_SIGNAL_COST_RATE(paper_sp,{_MODEL})"),
    )
    sheet.note("Corrected, the predictive policy is the dearest of the three, not the cheapest.")
