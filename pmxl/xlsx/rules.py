"""Conditional formats and data validations, which hold formulas of their own."""

from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from pmxl.xlsx.addresses import Area
from pmxl.xlsx.layout import SHEET_ORDER
from pmxl.xlsx.package import MAIN, Element, damaged, escape, insert_in_order, unescape
from pmxl.xlsx.worksheet import Worksheet

_KINDS = {"conditionalFormatting": "conditional format", "dataValidation": "validation"}
_FORMULAS = ("{*}formula", "{*}formula1", "{*}formula2", "{*}f", MAIN + "cfvo")


class RuleFormula(NamedTuple):
    """One formula of a rule. It is written for the top left corner of all the rule's areas."""

    kind: str
    areas: list[Area]
    element: Element
    text: str


def rules_of(sheet: Worksheet) -> Iterator[RuleFormula]:
    """In the basic form, and in the one that Excel 2010 added under extLst."""
    for holder in _outside_the_cells(sheet, *_KINDS):
        ranges = holder.get("sqref") or holder.findtext("{*}sqref") or ""
        try:
            areas = [Area.named(sheet.name, name) for name in ranges.split()]
        except ValueError as error:
            raise damaged(f"a rule on the sheet {sheet.name!r} has no valid range") from error
        for element in holder.iter(*_FORMULAS):
            text = element.get("val") if element.tag == MAIN + "cfvo" else element.text
            if areas and text and text.strip():
                yield RuleFormula(_KINDS[etree.QName(holder).localname], areas, element, unescape(text))


def _outside_the_cells(sheet: Worksheet, *tags: str) -> Iterator[Element]:
    """The elements with these tags, in any namespace."""
    for section in sheet.root:
        if section.tag != MAIN + "sheetData":
            yield from section.iter(*(f"{{*}}{tag}" for tag in tags))


def rewrite_rule(element: Element, formula: str) -> None:
    if element.tag == MAIN + "cfvo":
        element.set("val", escape(formula))
    else:
        element.text = escape(formula)


def add_conditional_format(sheet: Worksheet, area: Area, formula: str, overlay: str) -> None:
    """After the sheet's own rules, which keep their precedence."""
    priorities = (rule.get("priority", "") for rule in _outside_the_cells(sheet, "cfRule"))
    last = max((int(priority) for priority in priorities if priority.isdecimal()), default=0)
    holder = insert_in_order(sheet.root, "conditionalFormatting", SHEET_ORDER)
    holder.set("sqref", area.name)
    rule = etree.SubElement(holder, MAIN + "cfRule", type="expression", dxfId=overlay, priority=str(last + 1))
    etree.SubElement(rule, MAIN + "formula").text = formula
