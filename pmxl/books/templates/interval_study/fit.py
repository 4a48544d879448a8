"""The Fit sheet: the parameters, and the probability plot."""

from pmxl.books.kit import chart, style
from pmxl.books.kit.book import Book, Page
from pmxl.books.kit.chart import Axis, Chart, Series
from pmxl.books.kit.form import worded
from pmxl.books.kit.formulas import DASH, Formula, when
from pmxl.books.kit.summary import place_charts
from pmxl.books.kit.table import Column, PageTable

_SHARES = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.99)
_FIGURES = {
    "Shape": "shape",
    "Scale ({time_unit})": "scale",
    "Location ({time_unit})": "location",
    "Mean life ({time_unit})": "mean_life",
    "Standard deviation ({time_unit})": "life_sd",
    "Test of fit: p value": "ROUND(fit_p_value,4)",
}
_AGES: chart.Look = {
    "log_base": 10,
    "major_gridlines": {"visible": True, "line": {"color": style.RULE}},
    "minor_gridlines": {"visible": True, "line": {"color": style.WASH}},
}
# The heights are fixed, so that a point far below them is hidden.
_HEIGHTS: chart.Look = {
    "min": -6,
    "max": 2,
    "crossing": "min",
    "label_position": "none",
    "major_tick_mark": "none",
    "major_gridlines": {"visible": False},
}
_PLOT = Chart(
    "Weibull probability plot",
    "Each failure's median rank against its age beyond the location, on Weibull paper, with the fitted line.",
    Axis("age_axis", options=_AGES),
    Axis("Share failed (Weibull scale)", options=_HEIGHTS),
    (
        Series("Fitted Weibull", "guide_age", "guide_height", chart.THIN),
        Series("points_label", "plot_age", "plot_height", chart.POINTS),
        Series("", "guide_edge", "guide_height", chart.scale_marks([f"{100 * s:g} %" for s in _SHARES])),
    ),
)


def add(book: Book) -> None:
    intro = "Failures near the line support the fit. A bend or a step suggests two failure modes."
    page = Page(book, "Fit", "The fit", intro, (30, 18, 18, 18, 18), tab=style.NAVY)
    place_charts(page, [_PLOT], 320)
    page.heading("Fitted by maximum likelihood")
    values = [Formula(when(f"AND(ready,ISNUMBER({figure}))", figure, DASH)) for figure in _FIGURES.values()]
    labels = Column("", "Quantity", style.WORDS, values=list(map(worded, _FIGURES)))
    PageTable(page, (labels, Column("", "Value", values=values)), len(_FIGURES))

    page.heading("The fitted line, without maintenance")
    height = when("ready", "LN(-LN(1-[guide_share]))", "off_the_plot")
    line = (
        Column("guide_share", "Share that has failed", style.WHOLE_PERCENT, values=_SHARES),
        Column("", "By age ({time_unit})", each=when("ready", "location+[guide_age]", DASH)),
        Column(
            "guide_age",
            "Age beyond\nthe location",
            each=when("ready", "scale*EXP([guide_height]/shape)", "1"),
        ),
        Column("guide_height", "Height on\nthe plot", "0.00", each=height),
        Column("guide_edge", "Left edge of\nthe plot", each="plot_edge"),
    )
    PageTable(page, line, len(_SHARES))
