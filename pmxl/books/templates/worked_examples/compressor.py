"""The compressor of the notes on section 9.5 of Ebeling."""

from pmxl.books.kit import chart, style
from pmxl.books.kit.chart import Axis, Chart, Series, place_charts
from pmxl.books.kit.table import Column
from pmxl.books.templates.worked_examples.pages import WorkedSheet

_LIFE = "compressor_shape,compressor_scale"
_CHART = Chart(
    "The compressor's chance of no failure",
    "Monthly maintenance keeps reliability high. Induced failures take a step off it at each maintenance.",
    Axis("Time in service (days)", options={"min": 0, "max": 240, "major_unit": 30}),
    chart.share_axis("Reliability"),
    (
        Series("With maintenance", "compressor_times", "compressor_maintained", chart.SOLID),
        Series("With induced failures", "compressor_times", "compressor_induced", chart.DASHED),
        Series("Without maintenance", "compressor_times", "compressor_unmaintained", chart.DOTTED),
    ),
)


def add(sheet: WorkedSheet) -> None:
    sheet.given(
        "Given",
        "compressor",
        shape=("Shape", 2),
        scale=("Scale (days)", 120),
        tp=("Interval (days)", 30),
        time=("Time at which to compare (days)", 160),
        p=("Chance of an induced failure, assumed here", 0.02),
    )
    plain, induced = f"compressor_tp,{_LIFE}", f'compressor_tp,{_LIFE},"",compressor_p'
    then = "MATCH(compressor_time,compressor_times,0)"
    gain = f"100*(INDEX(compressor_maintained,{then})/INDEX(compressor_unmaintained,{then})-1)"
    sheet.figures(
        "Mean time to failure",
        ("compressor_life", "Mean life without maintenance (days)", 106.347, f"WEIBULL3_MTTF({_LIFE})"),
        ("compressor_et", "With maintenance", 485.03136, f"PM_ET({plain})"),
        ("compressor_et_induced", "With induced failures", None, f"PM_ET({induced})"),
        ("compressor_life_gain", "Gain in mean life (%)", 356.083, "100*(compressor_et/compressor_life-1)"),
        ("compressor_gain", "Gain in reliability at that time (%)", 329.88, gain),
    )
    unmaintained, maintained = f"WEIBULL3_R(compressor_times,{_LIFE})", f"PM_RT(compressor_times,{plain})"
    with_induced = f"PM_RT(compressor_times,{induced})"
    sheet.table(
        "Reliability",
        Column("compressor_times", "Time (days)", style.WHOLE, values=range(0, 241, 10)),
        Column("compressor_unmaintained", "Without maintenance", "0.0000", array=unmaintained),
        Column("compressor_maintained", "With maintenance", "0.0000", array=maintained),
        Column("compressor_induced", "With induced failures", "0.0000", array=with_induced),
    )
    place_charts(sheet, [_CHART], 220)
