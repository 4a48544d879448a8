"""A workbook's chart as SVG, drawn from the values and the looks that the chart itself holds."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple, cast

from pmxl.books.kit import style
from pmxl.hosts.headless.library.number_formats import format_number
from pmxl.page.markup import Element, tag
from pmxl.xlsx import package as xlsx

_NAMESPACES = {
    "c": "http://schemas.openxmlformats.org/drawingml/2006/chart",
    "a": "http://schemas.openxmlformats.org/drawingml/2006/main",
}
_EMU_PER_PIXEL = 9525
_DASHES = {"dash": "7 5", "sysDot": "2 3", "dashDot": "7 4 2 4"}
_SHAPES = {"diamond": "M0-1 1 0 0 1-1 0Z", "square": "M-1-1H1V1H-1Z"}
_CIRCLE = "M-1 0a1 1 0 1 0 2 0a1 1 0 1 0-2 0"

# The drawing's size, and the edges of the plot within it.
_WIDTH, _HEIGHT = 800, 290
_LEFT, _RIGHT, _TOP, _BOTTOM = 80, 775, 10, 240
_LEFT_OF_NAMED_BARS = 200
_LABEL_GAP = 8  # between the plot and a label to its left
_MOST_TICKS = 7
_BAR_SHARE = 0.62  # of the room that each category has


class Series(NamedTuple):
    label: str
    x: dict[int, str]  # by the point's number, since a chart leaves out empty cells
    y: dict[int, float]
    colour: str
    line_width: float  # 0 for none
    dashes: str | None
    marker: str | None
    marker_size: float


class Scale(NamedTuple):
    """An axis of numbers, which runs from `start` to `end` in the drawing."""

    ticks: list[float]
    number_format: str
    start: float
    end: float

    def place(self, value: float) -> float:
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.start + share * (self.end - self.start)

    def holds(self, value: float) -> bool:
        return self.ticks[0] <= value <= self.ticks[-1]

    def labels(self) -> Iterator[tuple[float, str]]:
        return ((self.place(tick), format_number(tick, self.number_format)) for tick in self.ticks)


def charts(book: xlsx.Package) -> Iterator[tuple[int, Element]]:
    """Those on the first sheet that have anything to show, each with the number of its row."""
    workbook = book.relationships("", "officeDocument")[0].target
    sheet = _linked_part(book, workbook, next(book.xml(workbook).iter(f"{xlsx.MAIN}sheet")))
    for drawing in book.relationships(sheet, "drawing"):
        for anchor in book.xml(drawing.target):
            for link in _all(anchor, ".//c:chart"):
                figure = _figure(book.xml(_linked_part(book, drawing.target, link)))
                if figure is not None:
                    yield int(anchor.findtext("{*}from/{*}row", "0")) + 1, figure


def _linked_part(book: xlsx.Package, source: str, link: xlsx.Element) -> str:
    return next(
        each.target for each in book.relationships(source) if each.id == link.get(xlsx.RELATIONSHIP_ID)
    )


def _figure(chart: xlsx.Element) -> Element | None:
    axes = _all(chart, ".//c:catAx | .//c:valAx")
    # A user may have added a chart of a kind that no template has.
    if len(axes) != 2 or not _all(chart, ".//c:scatterChart | .//c:barChart") or _all(chart, ".//c:logBase"):
        return None
    series = [one for one in map(_series, _all(chart, ".//c:ser")) if _shows(one, axes[1])]
    if not any(any(one.y.values()) for one in series):
        return None
    draw = {"": _lines, "bar": _bars, "col": _columns}[_text(chart, ".//c:barDir/@val")]
    title = _words(chart, "c:chart/c:title")
    drawing = tag(
        "svg", *draw(series, *axes), viewBox=f"0 0 {_WIDTH} {_HEIGHT}", role="img", aria_label=title
    )
    keys = [tag("li", _key(one), one.label) for one in series if one.label]
    return tag("figure", tag("figcaption", title), drawing, tag("ul", *keys) if len(keys) > 1 else None)


def _shows(series: Series, value_axis: xlsx.Element) -> bool:
    """A template hides a mark by putting it below the axis, and a line by repeating one point."""
    lowest = float(_text(value_axis, "c:scaling/c:min/@val") or -math.inf)
    points = {(series.x.get(number), y) for number, y in series.y.items() if y >= lowest}
    return len(points) >= (2 if series.line_width and not series.marker else 1)


def _all(element: xlsx.Element, path: str) -> list[xlsx.Element]:
    return cast(list[xlsx.Element], element.xpath(path, namespaces=_NAMESPACES))


def _text(element: xlsx.Element, path: str) -> str:
    return str(element.xpath(f"string({path})", namespaces=_NAMESPACES))


def _words(element: xlsx.Element, child: str) -> str:
    """A title or a label, whether it is typed or comes from a cell."""
    return _text(element, f"{child}//a:t | {child}//c:v")


def _points(series: xlsx.Element, path: str) -> dict[int, str]:
    points = {int(point.get("idx", 0)): _text(point, "c:v") for point in _all(series, f"({path})//c:pt")}
    return {number: text for number, text in points.items() if text and not text.startswith("#")}


def _series(series: xlsx.Element) -> Series:
    marker = _text(series, "c:marker/c:symbol/@val[.!='none']")
    colour = _text(series, "c:marker//a:srgbClr/@val" if marker else "c:spPr//a:srgbClr/@val")
    return Series(
        label=_words(series, "c:tx"),
        x=_points(series, "c:xVal/c:numRef | c:cat"),
        y={
            number: float(text)
            for number, text in _points(series, "c:yVal/c:numRef | c:val/c:numRef").items()
        },
        colour=f"#{colour}" if colour else style.NAVY,
        line_width=float(_text(series, "c:spPr/a:ln[a:solidFill]/@w") or 0) / _EMU_PER_PIXEL,
        dashes=_DASHES.get(_text(series, "c:spPr/a:ln/a:prstDash/@val")),
        marker=_SHAPES.get(marker, _CIRCLE) if marker else None,
        marker_size=float(_text(series, "c:marker/c:size/@val") or 0),
    )


def _scale(axis: xlsx.Element, values: Sequence[float], start: float, end: float) -> Scale:
    """Round ticks that cover 0 and the values, unless the axis has ends of its own."""
    low = float(_text(axis, "c:scaling/c:min/@val") or min(0, *values))
    high = float(_text(axis, "c:scaling/c:max/@val") or max(0, *values))
    span = high - low if high > low else 1
    power = 10 ** math.floor(math.log10(span / _MOST_TICKS))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor * _MOST_TICKS >= span)
    ticks = [n * step for n in range(math.floor(low / step), math.ceil((low + span) / step) + 1)]
    # A chart that labels its bars hides the axis' numbers. Here they take the labels' place.
    number_format = _text(axis, "c:numFmt/@formatCode[.!=';;;']") or style.GENERAL
    return Scale(ticks, number_format, start, end)


def _lines(series: Sequence[Series], x_axis: xlsx.Element, y_axis: xlsx.Element) -> Iterator[Element]:
    points = [[(float(one.x[n]), y) for n, y in one.y.items() if n in one.x] for one in series]
    across = _scale(x_axis, [x for line in points for x, _ in line] or [0], _LEFT, _RIGHT)
    up = _scale(y_axis, [y for line in points for _, y in line] or [0], _BOTTOM, _TOP)
    yield from _axis_up(up, _words(y_axis, "c:title"))
    yield from _axis_across(list(across.labels()), _words(x_axis, "c:title"))
    for one, line in zip(series, points, strict=True):
        yield from _drawn(
            one, [(across.place(x), up.place(y)) for x, y in line if across.holds(x) and up.holds(y)]
        )


def _drawn(series: Series, places: Sequence[tuple[float, float]]) -> Iterator[Element]:
    if series.line_width:
        yield tag(
            "polyline",
            points=" ".join(f"{x:.1f},{y:.1f}" for x, y in places),
            fill="none",
            stroke=series.colour,
            stroke_width=series.line_width,
            stroke_dasharray=series.dashes,
        )
    if series.marker:
        radius = series.marker_size * 2 / 3  # from points across to pixels
        for x, y in places:
            placing = f"translate({x:.1f} {y:.1f}) scale({radius:.1f})"
            yield tag("path", d=series.marker, transform=placing, fill=series.colour)


def _bars(series: Sequence[Series], _: xlsx.Element, value_axis: xlsx.Element) -> Iterator[Element]:
    """One series, a named bar under another."""
    bars = series[0]
    across = _scale(value_axis, list(bars.y.values()), _LEFT_OF_NAMED_BARS, _RIGHT)
    yield from _axis_across(list(across.labels()), _words(value_axis, "c:title"))
    yield from (tag("line", x1=x, x2=x, y1=_TOP, y2=_BOTTOM) for x, _ in across.labels())
    room = (_BOTTOM - _TOP) / max(len(bars.x), 1)
    for position, (number, name) in enumerate(bars.x.items()):
        middle = _TOP + (position + 0.5) * room
        left, right = sorted((across.place(0), across.place(bars.y.get(number, 0))))
        thickness = room * _BAR_SHARE
        yield tag("text", name, x=_LEFT_OF_NAMED_BARS - _LABEL_GAP, y=middle, class_="beside")
        yield tag(
            "rect", x=left, y=middle - thickness / 2, width=right - left, height=thickness, fill=bars.colour
        )


def _columns(series: Sequence[Series], x_axis: xlsx.Element, y_axis: xlsx.Element) -> Iterator[Element]:
    """Several series are stacked."""
    names = series[0].x
    totals = [sum(one.y.get(number, 0) for one in series) for number in names]
    up = _scale(y_axis, totals or [0], _BOTTOM, _TOP)
    room = (_RIGHT - _LEFT) / max(len(names), 1)
    middles = [_LEFT + (position + 0.5) * room for position in range(len(names))]
    every = max(len(names) // _MOST_TICKS, 1)
    labelled = list(zip(middles, names.values(), strict=True))[::every]
    yield from _axis_up(up, _words(y_axis, "c:title"))
    yield from _axis_across(labelled, _words(x_axis, "c:title"))
    thickness = room * _BAR_SHARE
    for number, middle in zip(names, middles, strict=True):
        base = 0.0
        for one in series:
            top, bottom = sorted((up.place(base), up.place(base + one.y.get(number, 0))))
            yield tag(
                "rect", x=middle - thickness / 2, y=top, width=thickness, height=bottom - top, fill=one.colour
            )
            base += one.y.get(number, 0)


def _axis_up(scale: Scale, title: str) -> Iterator[Element]:
    for y, label in scale.labels():
        yield tag("line", x1=_LEFT, x2=_RIGHT, y1=y, y2=y)
        yield tag("text", label, x=_LEFT - _LABEL_GAP, y=y, class_="beside")
    yield tag("text", title, transform=f"translate(10 {(_TOP + _BOTTOM) / 2}) rotate(-90)")


def _axis_across(labels: Sequence[tuple[float, str]], title: str) -> Iterator[Element]:
    yield from (tag("text", label, x=x, y=_BOTTOM + 16) for x, label in labels)
    yield tag("text", title, x=(_LEFT + _RIGHT) / 2, y=_HEIGHT - 10)


def _key(series: Series) -> Element:
    """The sample beside a label in the legend."""
    sample = list(_drawn(series, [(14, 9)] if series.marker else [(0, 9), (28, 9)]))
    bar = tag("rect", x=8, y=3, width=12, height=12, fill=series.colour)
    return tag("svg", *(sample or [bar]), viewBox="0 0 28 18", aria_hidden="true")
