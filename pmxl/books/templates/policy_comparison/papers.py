"""The worked examples of three texts, printed beside calculated."""

from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Book, Page
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.formulas import Formula
from pmxl.books.kit.summary import place_charts
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.kit.worked import STANDS_ALONE, WorkedSheet, figures, given
from pmxl.books.templates.policy_comparison import unused_resource

_PUMP_LIFE = "pump_shape,pump_scale"
_PUMP = f"pump_cost_pm,pump_cost_cm,{_PUMP_LIFE}"
_COMPRESSOR = "compressor_shape,compressor_scale"
_COMPRESSOR_CHART = Chart(
    "The compressor's chance of no failure",
    "Monthly maintenance keeps reliability high. Induced failures take a step off it at each maintenance.",
    Axis("Time in service (days)", options={"min": 0, "max": 240, "major_unit": 30}),
    Axis("Reliability", style.WHOLE_PERCENT, {"min": 0, "max": 1, "major_unit": 0.2}),
    (
        Series("With maintenance", "compressor_times", "compressor_maintained", chart.SOLID),
        Series("With induced failures", "compressor_times", "compressor_induced", chart.DASHED),
        Series("Without maintenance", "compressor_times", "compressor_unmaintained", chart.DOTTED),
    ),
)


def add(book: Book) -> None:
    intro = f"The pump, the compressor and the unused resource. {STANDS_ALONE}"
    sheet = WorkedSheet(book, "Worked examples", "Worked examples", intro, (40, *[12] * 6))
    breaks = []
    for part in _pump, _compressor, unused_resource.add:
        part(sheet)
        breaks.append(sheet.row)
    sheet.xlsx.set_h_pagebreaks(breaks[:-1])


def _pump(sheet: Page) -> None:
    given(
        sheet,
        "The pump, from “Maintenance strategies”",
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


def _compressor(sheet: Page) -> None:
    given(
        sheet,
        "The compressor, from notes on section 9.5 of Ebeling",
        "compressor",
        shape=("Shape", 2),
        scale=("Scale (days)", 120),
        tp=("Interval (days)", 30),
        time=("Time at which to compare (days)", 160),
        p=("Chance of an induced failure, assumed here", 0.02),
    )
    plain, induced = f"compressor_tp,{_COMPRESSOR}", f'compressor_tp,{_COMPRESSOR},"",compressor_p'
    then = "MATCH(compressor_time,compressor_times,0)"
    gain = f"100*(INDEX(compressor_maintained,{then})/INDEX(compressor_unmaintained,{then})-1)"
    results = (
        ("compressor_life", "Mean life without maintenance (days)", 106.347, f"WEIBULL3_MTTF({_COMPRESSOR})"),
        ("compressor_et", "With maintenance", 485.03136, f"PM_ET({plain})"),
        ("compressor_et_induced", "With induced failures", None, f"PM_ET({induced})"),
        ("compressor_life_gain", "Gain in mean life (%)", 356.083, "100*(compressor_et/compressor_life-1)"),
        ("compressor_gain", "Gain in reliability at that time (%)", 329.88, gain),
    )
    figures(
        sheet,
        "Mean time to failure",
        [(name, label, printed, Formula(f)) for name, label, printed, f in results],
    )
    sheet.heading("Reliability")
    curves = (
        ("unmaintained", "Without maintenance", f"WEIBULL3_R(compressor_times,{_COMPRESSOR})"),
        ("maintained", "With maintenance", f"PM_RT(compressor_times,{plain})"),
        ("induced", "With induced failures", f"PM_RT(compressor_times,{induced})"),
    )
    times = Column("compressor_times", "Time (days)", style.WHOLE, values=range(0, 241, 10))
    PageTable(
        sheet,
        [times, *(Column(f"compressor_{n}", header, "0.0000", array=f) for n, header, f in curves)],
        len(times.values),
    )
    place_charts(sheet, [_COMPRESSOR_CHART], 220)
