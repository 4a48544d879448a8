"""A workbook: its sheets, defined names and tables."""

from dataclasses import dataclass
from datetime import datetime
from itertools import count

from lxml import etree

from pmxl.errors import InputError
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.formulas import parse_at
from pmxl.xlsx.package import (
    MAIN,
    RELATIONSHIP_ID,
    Element,
    Package,
    child_in_order,
    damaged,
    escape,
    is_on,
    unescape,
)
from pmxl.xlsx.scratch_sheet import ScratchSheet
from pmxl.xlsx.syntax import Name, Node, Reference
from pmxl.xlsx.tables import ExcelTable
from pmxl.xlsx.worksheet import Worksheet, rich_text

# CT_Workbook, ECMA-376 part 1, 18.2.27
_ORDER = ("sheets", "functionGroups", "externalReferences", "definedNames", "calcPr")


@dataclass(eq=False)
class DefinedName:
    """Its relative references are written for cell A1. `sheet` is None if the whole workbook sees it."""

    name: str
    sheet: str | None
    tree: Node
    element: Element


class Workbook:
    """A package's sheets, names and tables, read for calculating and open to edits."""

    def __init__(self, content: bytes) -> None:
        self.package = Package(content)
        self.part, self.root = _workbook_part(self.package)
        settings = self.root.find(MAIN + "workbookPr")
        self.counts_from_1904 = settings is not None and is_on(settings.get("date1904"))
        self.tabs = self.root.findall(f"{MAIN}sheets/{MAIN}sheet")
        self.sheets: dict[str, Worksheet] = {}
        self.tables: dict[str, ExcelTable] = {}
        self.names: dict[tuple[str | None, str], DefinedName] = {}
        self._hidden_names: dict[str, str] = {}
        self._read_sheets()
        self._spellings = {name.lower(): name for name in self.sheets}
        self.read_names()

    def read_names(self) -> None:
        """Call again after changing a name's element."""
        self.names.clear()
        for element in self.root.iterfind(f"{MAIN}definedNames/{MAIN}definedName"):
            self._read_name(element)

    @property
    def epoch(self) -> datetime:
        """The date that a cell holds as 0."""
        return datetime(1904, 1, 1) if self.counts_from_1904 else datetime(1899, 12, 30)

    def _read_sheets(self) -> None:
        package = self.package
        string_parts = package.relationships(self.part, "sharedStrings")
        strings = [rich_text(item) for part in string_parts[:1] for item in package.xml(part.target)]
        parts = {relationship.id: relationship for relationship in package.relationships(self.part)}
        for tab in self.tabs:
            name, part = unescape(tab.get("name", "")), parts.pop(tab.get(RELATIONSHIP_ID, ""), None)
            if part is None or not name or name in self.sheets:
                raise damaged(f"the sheet {name!r} is missing, or listed twice")
            if part.kind != "worksheet":
                continue
            self.sheets[name] = Worksheet(name, part.target, package.xml(part.target), strings, self.epoch)
            for relationship in package.relationships(part.target, "table"):
                table = ExcelTable.read(name, package.xml(relationship.target))
                self.tables[table.name.lower()] = table
        if not self.sheets:
            raise damaged("it has no worksheet")

    def _read_name(self, element: Element) -> DefinedName:
        name, scope = unescape(element.get("name", "")), element.get("localSheetId")
        tabs = {str(n): unescape(tab.get("name", "")) for n, tab in enumerate(self.tabs)}
        sheet = None if scope is None else tabs.get(scope, "")
        tree = parse_at(f"The name {name}", unescape(element.text or ""))
        defined = self.names[sheet, name.lower()] = DefinedName(name, sheet, tree, element)
        return defined

    def sheet_called(self, name: str) -> str | None:
        """A sheet's name as its tab spells it. Formulas ignore letter case."""
        return self._spellings.get(name.lower())

    def name_seen_from(self, sheet: str | None, name: str) -> DefinedName | None:
        """The sheet's own name of that spelling, or else the workbook's."""
        return self.names.get((sheet, name.lower())) or self.names.get((None, name.lower()))

    def section(self, tag: str) -> Element:
        """A child of the workbook's root, made if it is missing."""
        return child_in_order(self.root, tag, _ORDER)

    def resolve(self, sheet: str, node: Name) -> DefinedName | None:
        """What a name means in a formula on that sheet."""
        return self.name_seen_from(self.sheet_called(node.sheet) if node.sheet else sheet, node.name)

    def fixed_area_of(self, name: DefinedName) -> Area | None:
        """The cells that a name stands for, if they are the same from everywhere."""
        tree = name.tree
        if not isinstance(tree, Reference) or not tree.is_fixed:
            return None
        sheet = self.sheet_called(tree.sheet or "")
        return tree.area(sheet, 0, 0) if sheet else None

    def hidden_name_for(self, formula: str) -> str:
        """A hidden name that stands for the formula, defined at first need."""
        if formula not in self._hidden_names:
            taken = {key for _, key in self.names} | self.tables.keys()
            candidates = (f"shared_copy_{number}" for number in count(len(self._hidden_names) + 1))
            name = next(name for name in candidates if name not in taken)
            names = self.section("definedNames")
            element = etree.SubElement(names, MAIN + "definedName", name=name, hidden="1")
            element.text = escape(formula)
            self._hidden_names[formula] = self._read_name(element).name
        return self._hidden_names[formula]

    def charts(self) -> list[Element]:
        return [self.package.xml(part) for part in self.package.parts_of_kind("chart")]

    def forget_calculation_order(self) -> None:
        """Excel rebuilds this list of formula cells if it is missing, but calls a wrong one damage."""
        for relationship in self.package.relationships(self.part, "calcChain"):
            self.package.remove(self.part, relationship)

    def add_sheet(self, wanted: str, *, hidden: bool, kind: type[Worksheet] = Worksheet) -> Worksheet:
        """A new last sheet, so that the positions by which names refer to sheets stay right."""
        taken = {tab.get("name", "").lower() for tab in self.tabs}
        candidates = (wanted, *(f"{wanted} {n}" for n in range(2, len(taken) + 2)))
        name = next(name for name in candidates if name.lower() not in taken)
        root = etree.fromstring(
            f'<worksheet xmlns="{MAIN[1:-1]}"><dimension ref="A1"/><sheetData/></worksheet>'
        )
        part = self.package.add(self.part, "worksheet", "xl/worksheets/sheet{}.xml", root)
        numbers = [int(number) for tab in self.tabs if (number := tab.get("sheetId", "")).isdecimal()]
        attributes = {"name": name, "sheetId": str(max(numbers, default=0) + 1), RELATIONSHIP_ID: part.id}
        self.tabs.append(etree.SubElement(self.section("sheets"), MAIN + "sheet", attributes))
        if hidden:
            self.tabs[-1].set("state", "hidden")
        self._spellings[name.lower()] = name
        self.sheets[name] = kind(name, part.target, root, (), self.epoch)
        return self.sheets[name]

    def to_bytes(self) -> bytes:
        for sheet in self.sheets.values():
            sheet.tidy()
        scratch = (sheet for sheet in self.sheets.values() if isinstance(sheet, ScratchSheet))
        return self.package.to_bytes({sheet.part: sheet.cells_as_xml() for sheet in scratch})


def sheet_names(content: bytes) -> list[str]:
    """Without reading the sheets."""
    _, root = _workbook_part(Package(content))
    return [unescape(tab.get("name", "")) for tab in root.iterfind(f"{MAIN}sheets/{MAIN}sheet")]


def _workbook_part(package: Package) -> tuple[str, Element]:
    documents = package.relationships("", "officeDocument")
    if not documents:
        raise damaged("it does not say where its sheets are")
    part = documents[0].target
    if part.endswith(".bin"):
        raise InputError("The workbook is in the binary xlsb format. Save it as an xlsx workbook.")
    root = package.xml(part)
    if str(root.tag).startswith("{http://purl.oclc.org/ooxml/spreadsheetml"):
        raise InputError("The workbook is in the Strict Open XML format. Save it as a plain xlsx workbook.")
    if root.tag != MAIN + "workbook":
        raise InputError("The file is not an xlsx workbook.")
    return part, root
