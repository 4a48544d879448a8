"""The formula with which a site reads a hidden table."""

from pmxl.books.sharing.hidden_sheets import HiddenSheets, fixed
from pmxl.books.sharing.live import ERRORS, SOUND, Answered
from pmxl.books.sharing.relocation import is_relative, pmxl_calls
from pmxl.books.sharing.sites import CallSite
from pmxl.xlsx.addresses import Area, cell_name, quoted
from pmxl.xlsx.parser import parse
from pmxl.xlsx.syntax import Call, Node, walk
from pmxl.xlsx.workbook import Workbook


class Lookups:
    """Writes those formulas, and keeps the row numberings that let them survive a sort."""

    def __init__(self, book: Workbook, workings: HiddenSheets) -> None:
        self._book, self._workings = book, workings
        self._numberings: dict[tuple[Area, str], Area] = {}

    def formula(self, site: CallSite, table: Answered, varies: bool) -> Node:
        """If the table `varies`, each cell of the site takes its own element."""

        def read(area: Area) -> str:
            if not varies:
                return self._address(site, area)
            rows, columns = site.spread
            row = self._position(site, "ROW", (rows, 1))
            return f"INDEX({self._address(site, area)},{row},{self._position(site, 'COLUMN', (1, columns))})"

        results = read(table.results)
        if table.outcomes is None:
            return parse(results)
        # CHOOSE would be shorter, but IronCalc and Gnumeric do not run it over a range.
        outcome = read(table.outcomes)
        shown = {SOUND: results} | {code: error.value for code, error in ERRORS.items()}
        _, formula = shown.popitem()  # the last outcome needs no test
        for code, value in reversed(shown.items()):
            formula = f"IF({outcome}={code},{value},{formula})"
        return parse(formula)

    def pinned(self, site: CallSite, tree: Node) -> Node:
        """Sorted or copied to another cell, a lone formula would still show the result of its first one."""
        moves = any(is_relative(node) for call in pmxl_calls(site.tree) for node in walk(call))
        if not (moves and site.formulas and site.area.size == 1):
            return tree
        row, column = (fixed(self._numbering(site, axis, (1, 1))) for axis in ("ROW", "COLUMN"))
        in_place = parse(f"AND(MIN(ROW())={row},MIN(COLUMN())={column})")  # MIN, because it may spill
        return Call("IF", "IF", (in_place, tree, parse("NA()")))

    def _address(self, site: CallSite, area: Area) -> str:
        # In the file's basic form, a rule can reach another sheet only through a name.
        return fixed(area) if site.rule is None else self._book.hidden_name_for(fixed(area))

    def _position(self, site: CallSite, axis: str, shape: tuple[int, int]) -> str:
        """Found by searching, so it stays right when rows are sorted or inserted. A new row gets #N/A."""
        if shape == (1, 1):
            return "1"
        return f"MATCH({axis}(),{self._address(site, self._numbering(site, axis, shape))},0)"

    def _numbering(self, site: CallSite, axis: str, shape: tuple[int, int]) -> Area:
        if (site.area, axis) not in self._numberings:
            corner = f"{quoted(site.area.sheet)}!{cell_name(site.area.top, site.area.left)}"
            numbers = self._workings.table(shape).filled(axis.lower(), f"IFERROR({axis}({corner}),0)")
            self._numberings[site.area, axis] = numbers
        return self._numberings[site.area, axis]
