"""How a sheet is laid out."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from lxml import etree

from pmxl.xlsx.addresses import LAST_ROW, Area
from pmxl.xlsx.package import MAIN, child_in_order, is_on, unescape
from pmxl.xlsx.workbook import Workbook
from pmxl.xlsx.worksheet import Worksheet

# CT_Worksheet, ECMA-376 part 1, 18.3.1.99
SHEET_ORDER = (
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr"),
    *("sheetProtection", "protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate"),
    *("customSheetViews", "mergeCells", "phoneticPr", "conditionalFormatting", "dataValidations"),
    *("hyperlinks", "printOptions", "pageMargins", "pageSetup"),
)


def first_visible_sheet(book: Workbook) -> Worksheet:
    names = [unescape(tab.get("name", "")) for tab in book.tabs if tab.get("state", "visible") == "visible"]
    return next(book.sheets[name] for name in (*names, *book.sheets) if name in book.sheets)


def merged_and_hidden(sheet: Worksheet) -> Iterator[Area]:
    """The merged cells and the hidden columns."""
    with suppress(ValueError):
        for merged in sheet.root.iterfind(f"{MAIN}mergeCells/{MAIN}mergeCell"):
            yield Area.named(sheet.name, merged.get("ref", ""))
        for columns in sheet.root.iterfind(f"{MAIN}cols/{MAIN}col"):
            if is_on(columns.get("hidden")):
                yield Area(sheet.name, 1, int(columns.get("min", "")), LAST_ROW, int(columns.get("max", "")))


def merge(sheet: Worksheet, area: Area) -> None:
    etree.SubElement(child_in_order(sheet.root, "mergeCells", SHEET_ORDER), MAIN + "mergeCell", ref=area.name)


def set_up_page(sheet: Worksheet, widths: Sequence[float], heights: Mapping[int, float]) -> None:
    """For a new sheet: no gridlines, and one page wide in print."""

    def add(section: str, tag: str, attributes: dict[str, str]) -> None:
        etree.SubElement(child_in_order(sheet.root, section, SHEET_ORDER), MAIN + tag, attributes)

    add("sheetPr", "pageSetUpPr", {"fitToPage": "1"})
    add("sheetViews", "sheetView", {"showGridLines": "0", "workbookViewId": "0"})
    for column, width in enumerate(widths, 1):
        add("cols", "col", {"min": str(column), "max": str(column), "width": str(width), "customWidth": "1"})
    for row, height in heights.items():
        sheet.row(row).attrib.update({"ht": str(height), "customHeight": "1"})
    child_in_order(sheet.root, "pageSetup", SHEET_ORDER).attrib.update({"paperSize": "9", "fitToHeight": "0"})
