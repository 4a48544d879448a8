"""Native charts. Their data and their words come from named cells, so both follow the inputs.
LibreOffice never updates a title, so an axis has its unit in a caption, which is a cell beneath the chart.

Excel plots text as 0 and a shared copy holds no error, so a series holds numbers only. Where it has
fewer points than cells, repeat its last point.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from pmxl.books.kit import style
from pmxl.books.kit.book import Book, Page
from pmxl.books.kit.formulas import Formula, sentence

Look = dict[str, object]


def _line(colour: str, dash: str, width: float) -> Look:
    return {"line": {"color": colour, "width": width, "dash_type": dash}, "marker": {"type": "none"}}


def _marker(colour: str, shape: str, size: int, fill: str) -> Look:
    marker = {"type": shape, "size": size, "border": {"color": colour}, "fill": {"color": fill}}
    return {"line": {"none": True}, "marker": marker}


# No two looks differ by colour alone.
SOLID = _line(style.NAVY, "solid", 2.25)
THIN = _line(style.NAVY, "solid", 1.25)
DASHED = _line(style.TEAL, "dash", 1.75)
DOTTED = _line(style.GREY, "round_dot", 1.5)
DASH_DOT = _line(style.ORANGE, "dash_dot", 1.5)
BRACKET = _line(style.ORANGE, "dash", 1.5)
BOUND = _line(style.NAVY, "dash", 1)
STEPS = _line(style.TEAL, "solid", 1.25)
OPTIMUM = _marker(style.ORANGE, "diamond", 12, style.ORANGE)
SECOND_MARK = _marker(style.TEAL, "square", 6, style.TEAL)
POINTS = _marker(style.TEAL, "circle", 4, style.TEAL)
BARS: Look = {"fill": {"color": style.NAVY}, "gap": 60}

_KINDS = {
    "scatter": {"type": "scatter", "subtype": "straight_with_markers"},
    "stacked": {"type": "column", "subtype": "stacked"},
}
_AXIS_NUMBERS = '[<1000]General;[<1000000]#,##0;0.0#,,"M"'
_PIXELS_PER_POINT = 4 / 3


@dataclass(frozen=True)
class Series:
    """One line or set of points. With no label it stays out of the legend."""

    label: str  # words, or the defined name of a cell that holds them; so is a chart's title
    x: str  # defined names
    y: str
    look: Look


@dataclass(frozen=True)
class Axis:
    title: str
    shown: str = _AXIS_NUMBERS
    options: Look = field(default_factory=dict)  # XlsxWriter's, such as min, max and log_base
    unit: str = ""  # for the caption, with names in braces: "{currency} {per_period}"

    @property
    def in_words(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


def share_axis(title: str) -> Axis:
    """From 0 to 100 %."""
    return Axis(title, style.WHOLE_PERCENT, {"min": 0, "max": 1, "major_unit": 0.2})


@dataclass(frozen=True)
class Chart:
    """What to draw. `place_charts` puts it on a sheet."""

    title: str
    description: str  # the alt text
    x: Axis
    y: Axis
    series: Sequence[Series]
    kind: str = "scatter"  # or "column" or "stacked" columns, or "bar" with x as the categories

    @property
    def caption(self) -> str:
        """A `sentence` that gives the units, if an axis has one."""
        link = "against" if self.kind == "scatter" else "by"
        across = self.x.in_words
        across = f" {link} {across[0].lower()}{across[1:]}" if across else ""
        return f"{self.y.in_words}{across}." if self.x.unit or self.y.unit else ""


def place_charts(sheet: Page, charts: Sequence[Chart], points: int) -> None:
    """Charts side by side across any sheet, at its current row, `points` high. A hidden sheet gets none."""
    if sheet.hidden:
        return
    sheet.gap(6)
    row, height = sheet.row, int(points * _PIXELS_PER_POINT) - 2
    width = sum(int(7 * column + 5) for column in sheet.widths) // len(charts)
    sheet.end_row(points)
    if captions := list(dict.fromkeys(filter(None, (chart.caption for chart in charts)))):
        caption = Formula(sentence(" ".join(captions)))
        sheet.paragraph(caption, style.NOTE, {"align": "center", "font_size": 9})

    def insert() -> None:
        for position, chart in enumerate(charts):
            drawing = _drawing(sheet.book, chart, width - 2, height)
            if len(charts) > 1 and all(one.kind == "scatter" for one in charts):
                drawing.set_plotarea({"layout": _level_plot(charts, width, height)})
            options = {"x_offset": position * width, "description": chart.description}
            sheet.xlsx.insert_chart(row, 0, drawing, options)

    sheet.book.finishing.append(insert)


def _level_plot(charts: Sequence[Chart], width: int, height: int) -> dict[str, float]:
    """Neighbours get the same plot area, with room for the longest legend at one entry to a line."""
    left, right, top = 66, 22, 36
    bottom = 52 + 14 * max(len(chart.series) for chart in charts)
    return {
        "x": left / width,
        "y": top / height,
        "width": 1 - (left + right) / width,
        "height": 1 - (top + bottom) / height,
    }


def _drawing(book: Book, chart: Chart, width: int, height: int) -> Any:
    """The XlsxWriter chart. Its names must be defined by now."""
    drawing = book.xlsx.add_chart(_KINDS.get(chart.kind, {"type": chart.kind}))
    for series in chart.series:
        data = {"categories": f"={book.drawn_from(series.x)}", "values": f"={book.drawn_from(series.y)}"}
        drawing.add_series({"name": _words(book, series.label), **data, **series.look})
    drawing.set_title({"name": _words(book, chart.title), "name_font": _font(11, style.NAVY, bold=True)})
    across, up = _axis(chart.x, grid=False), _axis(chart.y, grid=True)
    if chart.kind == "bar":
        across, up = up | {"label_position": "high", "line": {"none": True}}, across | {"reverse": True}
    drawing.set_x_axis(across)
    drawing.set_y_axis(up)
    unlisted = [n for n, series in enumerate(chart.series) if not series.label]
    legend = {"position": "bottom", "font": _font(8, style.INK), "delete_series": unlisted}
    drawing.set_legend(legend if len(chart.series) > 1 else {"none": True})
    drawing.set_chartarea({"border": {"none": True}})
    drawing.set_size({"width": width, "height": height})
    return drawing


def _words(book: Book, words: str) -> str:
    return f"={book.places[words]}" if words in book.places else words


def _font(size: int, colour: str, *, bold: bool = False) -> Look:
    return {"name": style.FONT, "size": size, "color": colour, "bold": bold}


def _axis(axis: Axis, *, grid: bool) -> Look:
    return {
        "name": axis.title,
        "name_font": _font(9, style.GREY),
        "num_font": _font(8, style.GREY),
        "num_format": axis.shown,
        "label_position": "low",
        "line": {"color": style.RULE},
        "major_gridlines": {"visible": grid, "line": {"color": "#E4E7EB", "width": 0.5}},
        **axis.options,
    }


def scale_marks(labels: Sequence[str]) -> Look:
    """Points that stand in for the ticks of an axis whose scale Excel cannot draw."""
    words = {"value": True, "custom": [{"value": label} for label in labels], "position": "right"}
    look = _marker(style.GREY, "long_dash", 6, style.GREY)
    return look | {"data_labels": words | {"font": _font(8, style.GREY)}}
