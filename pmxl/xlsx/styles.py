"""Adds a few text styles to a workbook, after its own."""

from copy import deepcopy
from typing import NamedTuple

from lxml import etree

from pmxl.xlsx.package import MAIN, Element, child_in_order
from pmxl.xlsx.workbook import Workbook

# CT_Stylesheet, ECMA-376 part 1, 18.8.39
_ORDER = ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs")
_PLAIN = f"""<styleSheet xmlns="{MAIN[1:-1]}"><fonts><font><sz val="11"/><name val="Calibri"/></font></fonts>
<fills><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders><border/></borders><cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/></cellXfs></styleSheet>"""


class Font(NamedTuple):
    colour: str = "000000"
    bold: bool = False
    italic: bool = False
    strike: bool = False
    size: int | None = None


class Styles:
    """Adds formats to the workbook's own."""

    def __init__(self, book: Workbook) -> None:
        package = book.package
        part = next(iter(package.relationships(book.part, "styles")), None)
        part = part or package.add(book.part, "styles", "xl/styles{}.xml", etree.fromstring(_PLAIN))
        self._root = package.xml(part.target)
        self._known: dict[object, str] = {}

    def cell(self, font: Font, *, wrap: bool = False) -> str:
        """The number for a cell's `s`. The typeface is the workbook's own."""
        if (font, wrap) not in self._known:
            font_id = self._append("fonts", self._with_own_typeface(font))
            plain = {"numFmtId": "0", "fontId": font_id, "fillId": "0", "borderId": "0"}
            style = etree.Element(MAIN + "xf", {**plain, "applyFont": "1"})
            if wrap:
                style.set("applyAlignment", "1")
                etree.SubElement(style, MAIN + "alignment", vertical="top", wrapText="1")
            self._known[font, wrap] = self._append("cellXfs", style)
        return self._known[font, wrap]

    def _with_own_typeface(self, font: Font) -> Element:
        """The schema wants the size before the colour, and the name after it."""
        element = _font(font)
        size, name = (self._root.find(f"{MAIN}fonts/{MAIN}font/{MAIN}{tag}") for tag in ("sz", "name"))
        if size is not None and not font.size:
            element.insert(len(element) - 1, deepcopy(size))
        if name is not None:
            element.append(deepcopy(name))
        return element

    def overlay(self, font: Font) -> str:
        """The number for a conditional format's `dxfId`."""
        if font not in self._known:
            overlay = etree.Element(MAIN + "dxf")
            overlay.append(_font(font))
            self._known[font] = self._append("dxfs", overlay)
        return self._known[font]

    def _append(self, tag: str, element: Element) -> str:
        section = child_in_order(self._root, tag, _ORDER)
        section.append(element)
        section.set("count", str(len(section)))
        return str(len(section) - 1)


def _font(font: Font) -> Element:
    element = etree.Element(MAIN + "font")
    for tag, is_set in (("b", font.bold), ("i", font.italic), ("strike", font.strike)):
        if is_set:
            etree.SubElement(element, MAIN + tag)
    if font.size:
        etree.SubElement(element, MAIN + "sz", val=str(font.size))
    etree.SubElement(element, MAIN + "color", rgb="FF" + font.colour)
    return element
