"""One worksheet: its values and formulas, and the edits that pmxl makes to its cells."""

import math
from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from itertools import islice

from lxml import etree

from pmxl import limits
from pmxl.errors import InputError
from pmxl.functions import Cell, CellError
from pmxl.xlsx.addresses import Area, Position, cell_name, cell_position
from pmxl.xlsx.formulas import StoredFormula, Unparsed, checked, parse_at
from pmxl.xlsx.package import MAIN, Element, damaged, escape, is_on, unescape
from pmxl.xlsx.parser import FilledDown, fill_down_key
from pmxl.xlsx.syntax import Array, Constant, External, Node, TableReference, moved, number_text, walk

_ERRORS = {error.value: error for error in CellError}
_OF_THE_VALUE = {"t", "vm"}
_OF_THE_FORMULA = {"cm", *_OF_THE_VALUE}
_ROW, _CELL, _FORMULA, _VALUE, _INLINE, _TEXT = (MAIN + tag for tag in ("row", "c", "f", "v", "is", "t"))
_Parsed = tuple[Node, Position]  # a tree, and the cell for which it is written


def rich_text(item: Element) -> str:
    """A string's runs joined, without their phonetic guides."""
    pieces = (run if run.tag == _TEXT else run.find(_TEXT) for run in item if run.tag != MAIN + "rPh")
    return unescape("".join(piece.text or "" for piece in pieces if piece is not None))


class Worksheet:
    """`columns` holds the values, by column and then row. Edits go into the XML at once."""

    def __init__(self, name: str, part: str, root: Element, strings: Sequence[str], epoch: datetime) -> None:
        self.name, self.part, self.root = name, part, root
        self.columns: defaultdict[int, dict[int, Cell]] = defaultdict(dict)
        self.formulas: dict[Position, StoredFormula] = {}
        self.last_row = self.last_column = 1
        self._strings, self._epoch = strings, epoch
        self._rows: dict[int, Element] = {}
        self._cells: dict[Position, Element] = {}
        self._grown_rows: set[int] = set()
        self._jumbled_rows: set[int] = set()
        self._row_ends: dict[int, int] = {}
        self._last_shared = -1
        self._trees: dict[object, _Parsed] = {}
        self._above: dict[int, tuple[FilledDown, _Parsed]] = {}  # by column
        data = root.find(MAIN + "sheetData")
        if data is None:
            raise damaged(f"the sheet {name!r} has no cells")
        self._data = data
        try:
            self._read()
        except InputError:
            raise
        except (ValueError, IndexError, OverflowError) as error:
            raise damaged(f"the sheet {name!r} has a cell that cannot be read ({error})") from error

    def _read(self) -> None:
        row = 0
        for row_element in self._data.iterchildren(_ROW):
            row, column = int(row_element.get("r") or row + 1), 0
            row_element.set("r", str(row))
            self._rows[row] = row_element
            for cell in row_element.iterchildren(_CELL):
                if (address := cell.get("r")) is None:
                    cell.set("r", address := cell_name(row, column + 1))
                stated_row, column = cell_position(address)
                if stated_row != row:
                    raise ValueError(f"{cell.get('r')} is in row {row}")
                self._cells[row, column] = cell
                if len(cell):
                    self._read_cell(cell, row, column)
            self._row_ends[row] = column

    def _read_cell(self, cell: Element, row: int, column: int) -> None:
        first = cell[0]
        if first.tag == _FORMULA and (first.text or first.get("t") in ("shared", "dataTable")):
            formula = self.formulas[row, column] = self._formula(cell, first, row, column)
            self._extend_to(formula.area.bottom, formula.area.right)
        elif (value := self._constant(cell)) is not None:
            self.columns[column][row] = value
            self._extend_to(row, column)

    def _extend_to(self, row: int, column: int) -> None:
        if row > self.last_row or column > self.last_column:
            self.last_row, self.last_column = max(self.last_row, row), max(self.last_column, column)

    def _constant(self, cell: Element) -> Cell:
        kind = cell.get("t", "n")
        if kind == "inlineStr" and (inline := cell.find(_INLINE)) is not None:
            return rich_text(inline)
        text = cell.findtext(_VALUE)
        if kind in ("str", "inlineStr"):
            return unescape(text or "")
        if not text:
            return None
        match kind:
            case "s":
                return self._strings[abs(int(text))]
            case "b":
                return is_on(text)
            case "e":
                return _ERRORS.get(text, CellError("#VALUE!"))
            case "d":
                moment = text if "-" in text else f"{self._epoch.date()}T{text.lstrip('T')}"
                return (datetime.fromisoformat(moment).replace(tzinfo=None) - self._epoch) / timedelta(days=1)
        return float(text) if math.isfinite(float(text)) else CellError("#NUM!")

    def _formula(self, cell: Element, element: Element, row: int, column: int) -> StoredFormula:
        here = Area(self.name, row, column, row, column)
        kind, text = element.get("t"), unescape(element.text or "")
        if kind in ("array", "dataTable"):
            area = Area.named(self.name, element.get("ref") or here.name)
            if (area.top, area.left) != (row, column):
                raise ValueError(f"the array {area.name} does not start at {here.name}")
            if area.size > limits.RESULT_CELLS:
                raise InputError(
                    f"{area}: the array is larger than the limit of {limits.RESULT_CELLS:,} cells."
                )
            if kind == "array" and area.size == 1:  # Excel 365 saves any filled-down add-in call so
                tree, origin = self._filled_down(here, text)
            else:
                table = Unparsed("", "it is a what-if data table")
                tree, origin = parse_at(here, text) if kind == "array" else table, (row, column)
            return StoredFormula(area, tree, origin, is_array=True, spills=cell.get("cm") is not None)
        if not text:
            lost = Unparsed("", "the formula that it shares is missing"), (row, column)
            return StoredFormula(here, *self._trees.get(element.get("si"), lost))
        tree, origin = self._filled_down(here, text)
        if kind == "shared":
            self._trees[element.get("si")] = tree, origin
            self._last_shared = max(self._last_shared, int(element.get("si", "")))
        return StoredFormula(here, tree, origin)

    def _filled_down(self, here: Area, text: str) -> _Parsed:
        """The tree of the same formula higher up in the column, or else a new one."""
        if here.left in self._above:
            pattern, parsed = self._above[here.left]
            if pattern.text_in(here.top) == text:
                return parsed
        key = here.left, fill_down_key(text, here.top)
        if key not in self._trees or isinstance(self._trees[key][0], Unparsed):
            self._trees[key] = parse_at(here, text), (here.top, here.left)
        _, (first_row, _) = parsed = self._trees[key]
        if first_row != here.top:  # it has been filled down, so the next row is likely to be the same
            self._above[here.left] = FilledDown(text, here.top), parsed
        return parsed

    def value(self, row: int, column: int) -> Cell:
        return self.columns[column].get(row)

    def is_hidden(self, row: int) -> bool:
        return row in self._rows and is_on(self._rows[row].get("hidden"))

    def row(self, row: int) -> Element:
        if row not in self._rows:
            self._rows[row] = etree.SubElement(self._data, _ROW, r=str(row))
            self._grown_rows.add(row)
        return self._rows[row]

    def cell(self, row: int, column: int) -> Element:
        """A cell's element, which is made if the file has none."""
        if (row, column) not in self._cells:
            if column < self._row_ends.get(row, 0):
                self._jumbled_rows.add(row)
            else:
                self._row_ends[row] = column
            self._cells[row, column] = etree.SubElement(self.row(row), _CELL, r=cell_name(row, column))
            self._grown_rows.add(row)
            self._extend_to(row, column)
        return self._cells[row, column]

    def write_result(self, row: int, column: int, value: Cell) -> None:
        """Set the value that is saved beside a formula."""
        cell, (kind, text) = self.cell(row, column), as_saved(value)
        if _already_holds(cell, kind, text):
            return
        has_formula = len(cell) > 0 and cell[0].tag == _FORMULA
        del cell[1 if has_formula else 0 :]
        for attribute in _OF_THE_VALUE.intersection(cell.keys()):
            del cell.attrib[attribute]
        if kind:
            cell.set("t", kind)
        if value is not None:
            saved = etree.SubElement(cell, _VALUE)
            saved.text = text or None  # as it would be read back
            _keep_spaces(saved, text)

    def write_constant(self, row: int, column: int, value: Cell) -> None:
        """Replace whatever the cell holds, and keep its format."""
        cell = self._emptied(row, column)
        self._extend_to(row, column)
        self.columns[column][row] = value
        if isinstance(value, str):
            cell.set("t", "inlineStr")
            text = etree.SubElement(etree.SubElement(cell, _INLINE), _TEXT)
            text.text = escape(value)
            _keep_spaces(text, value)
        else:
            self.write_result(row, column, value)

    def write_formula(self, area: Area, text: str, *, is_array: bool = False) -> None:
        """Store a formula. It has no value until the workbook is next calculated."""
        spills = self.cell(area.top, area.left).get("cm") if is_array else None
        cell = self._emptied(area.top, area.left)
        if spills:
            cell.set("cm", spills)
        element = etree.SubElement(cell, _FORMULA, {"t": "array", "ref": area.name} if is_array else {})
        element.text = escape(checked(area, text))
        self.formulas[area.top, area.left] = self._formula(cell, element, area.top, area.left)
        self._extend_to(area.bottom, area.right)

    def fill(self, area: Area, text: str) -> None:
        """Store the formula of an area's first cell, and let the others share it."""
        if area.size == 1:
            self.write_formula(area, text)
        elif not _moves_badly(tree := parse_at(area, text)):
            self._last_shared += 1
            self._share(area, text, tree, self._last_shared)
        else:
            for row, column in area.positions():
                own = moved(tree, row - area.top, column - area.left)
                self.write_formula(Area.of_cell(self.name, row, column), str(own))

    def _share(self, area: Area, text: str, tree: Node, number: int) -> None:
        self.write_formula(area, text)
        shared = {"t": "shared", "si": str(number)}
        self.cell(area.top, area.left)[0].attrib.update([*shared.items(), ("ref", area.name)])
        for position in islice(area.positions(), 1, None):
            etree.SubElement(self._emptied(*position), _FORMULA, shared)
        self._store_filled(area, tree)

    def _store_filled(self, area: Area, tree: Node) -> None:
        origin = area.top, area.left
        for row, column in area.positions():
            self.formulas[row, column] = StoredFormula(Area.of_cell(self.name, row, column), tree, origin)
        self._extend_to(area.bottom, area.right)

    def _emptied(self, row: int, column: int) -> Element:
        if (cell := self._cells.get((row, column))) is None:
            return self.cell(row, column)
        self.formulas.pop((row, column), None)
        del cell[:]
        for attribute in _OF_THE_FORMULA.intersection(cell.keys()):
            del cell.attrib[attribute]
        return cell

    def tidy(self) -> None:
        """Excel wants rows and cells in order, and some readers trust the stated extent."""
        if not self._grown_rows:
            return
        for row in self._grown_rows:
            self._rows[row].attrib.pop("spans", "")
        for row in self._jumbled_rows:
            element = self._rows[row]
            element[:] = sorted(element.iterchildren(_CELL), key=lambda c: cell_position(c.get("r", "")))
        self._jumbled_rows.clear()
        self._data[:] = [self._rows[row] for row in sorted(self._rows)]
        self._grown_rows.clear()
        rows, columns = zip(*self._cells, strict=True)
        self._state_extent(Area(self.name, min(rows), min(columns), max(rows), max(columns)))

    def _state_extent(self, area: Area) -> None:
        if (dimension := self.root.find(MAIN + "dimension")) is not None:
            dimension.set("ref", area.name)


def _already_holds(cell: Element, kind: str, text: str) -> bool:
    """Whether a formula's cell has this saved value. `vm` would point to a rich value instead."""
    has_text = len(cell) == 2 and (cell[1].text or "") == text
    return has_text and cell.get("t", "") == kind and cell.get("vm") is None


def _moves_badly(tree: Node) -> bool:
    """LibreOffice 7.4 moves the references of such a shared formula too far when a row is inserted."""
    return any(isinstance(node, Array | External | TableReference) for node in walk(tree))


def as_saved(value: Cell) -> tuple[str, str]:
    """A value's type and text in the file."""
    if isinstance(value, float):
        return "", number_text(value)
    if isinstance(value, str):
        return "str", value and escape(value)
    if isinstance(value, bool):
        return "b", str(int(value))
    return "e" if isinstance(value, CellError) else "", str(Constant(value))


def _keep_spaces(element: Element, text: str) -> None:
    if text != text.strip():
        element.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
