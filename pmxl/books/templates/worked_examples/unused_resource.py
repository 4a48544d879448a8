"""The charts of the paper on the unused resource. It prints no numbers, so these are assumed."""

from collections.abc import Sequence
from typing import NamedTuple

from pmxl.books.kit import chart
from pmxl.books.kit.chart import Axis, Chart, Series, place_charts
from pmxl.books.kit.table import Column
from pmxl.books.templates.worked_examples.pages import WorkedSheet


class _Study(NamedTuple):
    name: str
    title: str
    varied: str
    values: Sequence[float]
    tick: float
    lines: dict[str, str]  # label: the arguments of PM_RESOURCE_OPT_TP


def _by_shape(arguments: str) -> dict[str, str]:
    return {
        "Lower shape": arguments.format("unused_shape_low"),
        "Higher shape": arguments.format("unused_shape_high"),
    }


_STUDIES = (
    _Study(
        "unused_ratios",
        "Figures 2 and 3: cost ratio",
        "Price / downtime cost",
        (0.1, 0.25, 0.5, 0.75, 1, 1.5),
        0.5,
        _by_shape("unused_ratios*unused_downtime,unused_downtime,{},unused_scale"),
    ),
    _Study(
        "unused_scales",
        "Figure 4: scale",
        "Scale (h)",
        (500, 1000, 2000, 3000),
        1000,
        _by_shape("unused_price,unused_downtime,{},unused_scales"),
    ),
    _Study(
        "unused_losses",
        "Figure 5: downtime cost",
        "Downtime cost",
        (300, 450, 600, 900, 1200, 1800),
        600,
        {
            "At the price": "unused_price,unused_losses,unused_shape_high,unused_scale",
            "At twice that": "2*unused_price,unused_losses,unused_shape_high,unused_scale",
        },
    ),
)


def add(sheet: WorkedSheet) -> None:
    sheet.given(
        "The unused-resource model, with assumed numbers",
        "unused",
        shape_low=("Lower shape", 2),
        shape_high=("Higher shape, also for figure 5", 2.5),
        scale=("Scale (h)", 1000),
        price=("Price of the part", 200),
        downtime=("Cost of one failure's downtime", 600),
    )
    place_charts(sheet, [_tabled(sheet, study) for study in _STUDIES], 240)


def _tabled(sheet: WorkedSheet, study: _Study) -> Chart:
    """Write the study's table, and give its chart."""
    lines = [
        Column(f"{study.name}_tp_{number}", label, array=f"PM_RESOURCE_OPT_TP({arguments})")
        for number, (label, arguments) in enumerate(study.lines.items(), 1)
    ]
    varied = Column(study.name, study.varied, values=study.values)
    sheet.table(f"{study.title}, and the best interval (h)", varied, *lines)
    looks = zip(lines, (chart.SOLID, chart.DASHED), strict=True)
    return Chart(
        study.title,
        f"The interval that the unused-resource model gives, against: {study.varied}.",
        Axis(study.varied, options={"min": 0, "max": max(study.values), "major_unit": study.tick}),
        Axis("Best interval (h)"),
        [Series(line.header, study.name, line.name, look) for line, look in looks],
    )
