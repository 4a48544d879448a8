"""The pump of the text “Maintenance strategies”."""

from pmxl.books.kit import style
from pmxl.books.kit.table import Column
from pmxl.books.templates.worked_examples.pages import WorkedSheet, compared

_LIFE = "pump_shape,pump_scale"
_MODEL = f"pump_cost_pm,pump_cost_cm,{_LIFE}"


def add(sheet: WorkedSheet) -> None:
    sheet.given(
        "Given",
        "pump",
        shape=("Shape", 2.5),
        scale=("Scale (h)", 1000),
        cost_pm=("Planned replacement", 500),
        cost_cm=("Failure", 5000),
    )
    reliabilities, rates = (None, 0.982, 0.881, 0.692, 0.456), (5, 2.94, 2.73, 3.62, 4.79)
    cycle = "(pump_cost_pm*[pump_reliability]+pump_cost_cm*(1-[pump_reliability]))/[pump_rates]"
    sheet.table(
        "Cost rate against interval",
        Column("pump_intervals", "Interval (h)", style.WHOLE, values=(100, 200, 400, 600, 800)),
        *compared("pump_reliability", "R", "0.000", reliabilities, f"WEIBULL3_R(pump_intervals,{_LIFE})"),
        Column("", "Mean time,\nprinted", "0", values=(None, 198, 380, 522, 615)),
        Column("pump_times", "Mean time,\ncalculated", "0", each=cycle),
        *compared("pump_rates", "Cost rate", "0.00", rates, f"PM_COST_RATE(pump_intervals,{_MODEL})"),
    )
    sheet.note("The printed values of R are wrong from 400 h on, and so is what follows from them.")
    sheet.figures(
        "The policies",
        ("pump_failure_rate", "Run to failure: cost rate", 5.64, f"pump_cost_cm/WEIBULL3_MTTF({_LIFE})"),
        ("pump_tp", "Age replacement: best interval (h)", 400, "INDEX(pump_case_tp,1)"),
        ("pump_rate", "Its cost rate", 2.73, "INDEX(pump_case_rate,1)"),
        ("pump_saving", "Its saving (%)", None, "100*(1-pump_rate/pump_failure_rate)"),
        ("pump_block_tp", "Block replacement: best interval (h)", None, f'PM_OPT_TP({_MODEL},"","block")'),
        ("pump_block_rate", "Its cost rate", None, f'PM_COST_RATE(pump_block_tp,{_MODEL},"","block")'),
    )
    case = "pump_cost_pm,pump_case_cost,pump_case_shape,pump_scale"
    intervals = 400, 300, None, "run to failure"
    sheet.table(
        "Sensitivity",
        Column("", "Case", style.WORDS, values=("As given", "A dearer failure", "Sharper wear", "No wear")),
        Column("pump_case_cost", "Cost of a failure", values=(5000, 10_000, 5000, 5000)),
        Column("pump_case_shape", "Shape", style.GENERAL, values=(2.5, 2.5, 4, 1)),
        *compared("pump_case_tp", "Interval", style.FIGURE, intervals, f"PM_OPT_TP({case})"),
        Column("pump_case_rate", "Its cost rate", array=f"PM_COST_RATE(pump_case_tp,{case})"),
    )
