"""What Excel demands of a package before it opens it without repair, from ECMA-376 and Excel's limits."""

import posixpath
import re

from lxml import etree
from openpyxl.formula import Tokenizer
from openpyxl.utils import FORMULAE, coordinate_to_tuple

from pmxl.books.sharing.copy import share
from pmxl.functions import CATALOGUE
from tests.xlsx.audit import faults
from tests.xlsx.packages import parts

SEQUENCES = {
    "workbook": "fileVersion fileSharing workbookPr workbookProtection bookViews sheets functionGroups "
    "externalReferences definedNames calcPr oleSize customWorkbookViews pivotCaches extLst",
    "worksheet": "sheetPr dimension sheetViews sheetFormatPr cols sheetData sheetCalcPr sheetProtection "
    "protectedRanges scenarios autoFilter sortState dataConsolidate customSheetViews mergeCells phoneticPr "
    "conditionalFormatting dataValidations hyperlinks printOptions pageMargins pageSetup headerFooter "
    "rowBreaks colBreaks ignoredErrors drawing legacyDrawing tableParts extLst",
    "styleSheet": "numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs "
    "tableStyles colors extLst",
    "c": "f v is extLst",
}
NEWER_FUNCTIONS = {"_XLFN.GAMMA.DIST", "_XLFN.NUMBERVALUE"}  # from Excel 2010 and 2013


def shared(content):
    """Share a workbook, and check the copy."""
    result = share(content)
    if found := faults(result.book):
        assert set(found) <= set(faults(content))
    members = parts(result.book)
    trees = {name: etree.fromstring(members[name]) for name in members if name.endswith((".xml", ".rels"))}
    check_parts(members, trees)
    for root in trees.values():
        check_order(root)
        for formula in root.iter("{*}f", "{*}definedName", "{*}formula", "{*}formula1"):
            if formula.text:
                check_formula(formula.text)
    return result


def check_parts(members, trees):
    types = trees["[Content_Types].xml"]
    overrides = {entry.get("PartName")[1:] for entry in types.iter("{*}Override")}
    assert overrides <= set(members)
    assert {name for name in members if re.fullmatch(r"xl/worksheets/\w+\.xml", name)} <= overrides
    for name in (name for name in trees if name.endswith(".rels")):
        assert len({link.get("Id") for link in trees[name]}) == len(trees[name])
        for link in (link for link in trees[name] if link.get("TargetMode") != "External"):
            target = posixpath.normpath(posixpath.join("/", name, "../..", link.get("Target")))
            assert target[1:] in members
    for tag in ("definedNames", "externalReferences"):
        assert all(len(section) for section in trees["xl/workbook.xml"].iter("{*}" + tag))


def check_order(root):
    for element in root.iter(*("{*}" + tag for tag in SEQUENCES)):
        order = SEQUENCES[etree.QName(element).localname].split()
        places = [order.index(etree.QName(child).localname) for child in element]
        assert places == sorted(places)
    cells = [coordinate_to_tuple(cell.get("r")) for cell in root.iterfind("{*}sheetData/{*}row/{*}c")]
    assert cells == sorted(set(cells))
    masters = [f.get("si") for f in root.iter("{*}f") if f.get("t") == "shared" and f.text]
    assert len(set(masters)) == len(masters)
    assert {f.get("si") for f in root.iter("{*}f")} <= {None, *masters}


def check_formula(text):
    assert len(text) <= 8192
    for token in Tokenizer("=" + text).items:
        assert token.subtype != "TEXT" or len(token.value) <= 257
        if token.type == "FUNC" and token.subtype == "OPEN":
            name = re.split("[!:]", token.value[:-1].upper())[-1]
            assert name.rpartition(".")[2] not in CATALOGUE
            assert name in FORMULAE or name in NEWER_FUNCTIONS
