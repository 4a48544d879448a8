"""The pump of the text “Maintenance strategies”."""

from pmxl.books.kit import style
from pmxl.books.kit.book import Page
from pmxl.books.kit.formulas import Formula
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.worked_examples.pages import figures, given

_PUMP_LIFE = "pump_shape,pump_scale"
_PUMP = f"pump_cost_pm,pump_cost_cm,{_PUMP_LIFE}"


def add(sheet: Page) -> None:
    given(
        sheet,
        "Given",
        "pump",
        shape=("Shape", 2.5),
        scale=("Scale (h)", 1000),
        cost_pm=("Planned replacement", 500),
        cost_cm=("Failure", 5000),
    )
    sheet.heading("Cost rate against interval")
    cycle = "(pump_cost_pm*[pump_reliability]+pump_cost_cm*(1-[pump_reliability]))/[pump_rates]"
    columns = (
        Column("pump_intervals", "Interval (h)", style.WHOLE, values=(100, 200, 400, 600, 800)),
        Column("", "R,\nprinted", "0.000", values=(None, 0.982, 0.881, 0.692, 0.456)),
        Column(
            "pump_reliability", "R,\ncalculated", "0.000", array=f"WEIBULL3_R(pump_intervals,{_PUMP_LIFE})"
        ),
        Column("", "Mean time,\nprinted", "0", values=(None, 198, 380, 522, 615)),
        Column("pump_times", "Mean time,\ncalculated", "0", each=cycle),
        Column("", "Cost rate,\nprinted", "0.00", values=(5, 2.94, 2.73, 3.62, 4.79)),
        Column("pump_rates", "Cost rate,\ncalculated", "0.00", array=f"PM_COST_RATE(pump_intervals,{_PUMP})"),
    )
    PageTable(sheet, columns, 5)
    sheet.paragraph(
        "The printed values of R are wrong from 400 h on, and so is what follows from them.", style.NOTE
    )
    results = (
        ("pump_failure_rate", "Run to failure: cost rate", 5.64, f"pump_cost_cm/WEIBULL3_MTTF({_PUMP_LIFE})"),
        ("pump_tp", "Age replacement: best interval (h)", 400, "INDEX(pump_case_tp,1)"),
        ("pump_rate", "Its cost rate", 2.73, "INDEX(pump_case_rate,1)"),
        ("pump_saving", "Its saving (%)", None, "100*(1-pump_rate/pump_failure_rate)"),
        ("pump_block_tp", "Block replacement: best interval (h)", None, f'PM_OPT_TP({_PUMP},"","block")'),
        ("pump_block_rate", "Its cost rate", None, f'PM_COST_RATE(pump_block_tp,{_PUMP},"","block")'),
    )
    figures(
        sheet, "The policies", [(name, label, printed, Formula(f)) for name, label, printed, f in results]
    )
    _pump_cases(sheet)


def _pump_cases(sheet: Page) -> None:
    sheet.heading("Sensitivity")
    model = "pump_cost_pm,pump_case_cost,pump_case_shape,pump_scale"
    columns = (
        Column("", "Case", style.WORDS, values=("As given", "A dearer failure", "Sharper wear", "No wear")),
        Column("pump_case_cost", "Cost of a failure", values=(5000, 10_000, 5000, 5000)),
        Column("pump_case_shape", "Shape", style.GENERAL, values=(2.5, 2.5, 4, 1)),
        Column("", "Interval,\nprinted", values=(400, 300, None, "run to failure")),
        Column("pump_case_tp", "Interval,\ncalculated", array=f"PM_OPT_TP({model})"),
        Column("pump_case_rate", "Its cost rate", array=f"PM_COST_RATE(pump_case_tp,{model})"),
    )
    PageTable(sheet, columns, 4)
