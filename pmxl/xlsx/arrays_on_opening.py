"""Makes LibreOffice calculate a workbook's array formulas when it opens the file.

LibreOffice 7.4 calculates an array formula only once something looks at it. Until then the formula passes
no change on, so the cells that depend on it keep their saved values, and nothing shows that they are stale.
Charts are read on opening. So a hidden sheet gets a chart of cells that read every array formula.
"""

from lxml import etree

from pmxl.xlsx.addresses import Area
from pmxl.xlsx.package import MAIN, OFFICE, RELATIONSHIP_ID
from pmxl.xlsx.syntax import Reference
from pmxl.xlsx.workbook import Workbook

_REFERENCES_IN_A_CELL = 100
_DRAWINGML = "http://schemas.openxmlformats.org/drawingml/2006"
_CORNER = "<col>{0}</col><colOff>0</colOff><row>{0}</row><rowOff>0</rowOff>"
_DRAWING = (
    f'<wsDr xmlns="{_DRAWINGML}/spreadsheetDrawing" xmlns:a="{_DRAWINGML}/main" xmlns:c="{_DRAWINGML}/chart" '
    f'xmlns:r="{OFFICE}"><twoCellAnchor><from>{_CORNER.format(2)}</from><to>{_CORNER.format(8)}</to>'
    '<graphicFrame macro=""><nvGraphicFramePr><cNvPr id="2" name="Array formulas" '
    'descr="Makes LibreOffice calculate the array formulas on opening."/><cNvGraphicFramePr/>'
    '</nvGraphicFramePr><xfrm><a:off x="0" y="0"/><a:ext cx="0" cy="0"/></xfrm>'
    f'<a:graphic><a:graphicData uri="{_DRAWINGML}/chart"><c:chart/></a:graphicData></a:graphic>'
    "</graphicFrame><clientData/></twoCellAnchor></wsDr>"
)
_CHART = (
    f'<chartSpace xmlns="{_DRAWINGML}/chart"><chart><plotArea><layout/><pieChart><varyColors val="1"/>'
    '<ser><idx val="0"/><order val="0"/><val><numRef><f/></numRef></val></ser><firstSliceAng val="0"/>'
    '</pieChart></plotArea><plotVisOnly val="0"/></chart></chartSpace>'
)


def calculate_arrays_on_opening(book: Workbook, sheet_title: str) -> None:
    """Add that hidden sheet, if the workbook has array formulas."""
    arrays = [
        str(Reference.to(formula.area.resized(1, 1)))
        for sheet in book.sheets.values()
        for formula in sorted((f for f in sheet.formulas.values() if f.is_array), key=lambda f: f.area)
    ]
    if not arrays:
        return
    sheet = book.add_sheet(sheet_title, hidden=True)
    starts = range(0, len(arrays), _REFERENCES_IN_A_CELL)
    for row, start in enumerate(starts, 1):
        formula = f"COUNT({','.join(arrays[start : start + _REFERENCES_IN_A_CELL])})"
        sheet.write_formula(Area.of_cell(sheet.name, row, 1), formula, is_array=True)

    drawing, chart = etree.fromstring(_DRAWING), etree.fromstring(_CHART)
    next(chart.iter("{*}f")).text = str(Reference.to(Area(sheet.name, 1, 1, len(starts), 1)))
    drawing_part = book.package.add(sheet.part, "drawing", "xl/drawings/arrays{}.xml", drawing)
    chart_part = book.package.add(drawing_part.target, "chart", "xl/drawings/arrays{}.xml", chart)
    next(drawing.iter("{*}chart")).set(RELATIONSHIP_ID, chart_part.id)
    etree.SubElement(sheet.root, MAIN + "drawing", {RELATIONSHIP_ID: drawing_part.id}, nsmap={"r": OFFICE})
