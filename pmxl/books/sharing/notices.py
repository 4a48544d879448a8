"""Shows the reader of a shared copy what is frozen, and whether it is out of date."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice

from pmxl.books.sharing.sites import CallSite
from pmxl.books.sharing.tracing import Influence, Trace
from pmxl.books.sharing.watching import Watch
from pmxl.xlsx import layout
from pmxl.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area
from pmxl.xlsx.rules import add_conditional_format
from pmxl.xlsx.styles import Font, Styles
from pmxl.xlsx.workbook import Workbook
from pmxl.xlsx.worksheet import Worksheet

_STALE_SUFFIX = "_stale"
_GREY, _RED = "595959", "C00000"
_MOST_MARKED = 500  # frozen places that get a mark of their own; the list has them all
_CELLS_TRIED = 50  # in the search for a free cell
_COLUMNS_IN_VIEW = 10
_INTRODUCTION = (
    "This copy works without the pmxl add-in. The results below have no native formula, so they keep the "
    "values that they had when the copy was made. To refresh them, change the original and share it again."
)


@dataclass(frozen=True)
class Frozen:
    """What was frozen at one place."""

    functions: str
    changes: str  # the address of a cell that is above 0 once it is out of date
    follows_costs: bool

    @property
    def note(self) -> str:
        """A formula for the words beside it."""
        changed, current = "an input of this frozen value has", "Frozen value"
        if self.follows_costs:
            changed, current = "its lives have", "Follows the costs. Its lives are frozen."
        return f'IF({self.changes}>0,"Out of date: {changed} changed.","{current}")'


def post_notices(
    trace: Trace, watch: Watch, frozen: Mapping[CallSite, Frozen], influence: Influence[CallSite]
) -> None:
    """Mark the frozen cells and list them, or set the workbook's own `_stale` cells if it has any."""
    book, styles = trace.book, Styles(trace.book)
    handled = _fill_stale_cells(trace, watch, frozen, influence)
    any_change = watch.total([entry.changes for entry in frozen.values()])
    spaces = None if handled else _FreeCells(trace, watch)
    shown = layout.first_visible_sheet(book)
    listing = _list_frozen(trace, styles, frozen, hidden=bool(handled))
    marked = [site for site in frozen if site.formulas]
    for site in marked[:_MOST_MARKED]:
        sheet, changes = book.sheets[site.area.sheet], frozen[site].changes
        stale = f"{book.hidden_name_for(changes)}>0"
        add_conditional_format(sheet, site.area, stale, styles.overlay(Font(_RED, strike=True)))
        if spaces and (cell := spaces.beside(sheet, site.area)):
            _write(sheet, cell, styles.cell(Font(_GREY, italic=True)), formula=frozen[site].note)
            add_conditional_format(sheet, cell, stale, styles.overlay(Font(_RED, bold=True)))
    if spaces and (cell := spaces.near_top(shown)):
        note = f'IF({any_change}>0,"Some frozen values are out of date: see the sheet {listing.name}.","")'
        _write(shown, cell, styles.cell(Font(_RED, bold=True)), formula=note)


def _fill_stale_cells(
    trace: Trace, watch: Watch, frozen: Mapping[CallSite, Frozen], influence: Influence[CallSite]
) -> set[CallSite]:
    """A workbook that has names X and X_stale words its own notes. Returns the sites that those cover."""
    handled: set[CallSite] = set()
    for flag, subject in _stale_cells(trace.book):
        if sites := influence.on([subject]):
            sheet = trace.book.sheets[flag.sheet]
            stale = f"{watch.total([entry.changes for site, entry in frozen.items() if site in sites])}>0"
            earlier = sheet.formulas.get((flag.top, flag.left))  # from a previous sharing
            sheet.write_formula(flag, f"OR({earlier.own_tree},{stale})" if earlier else stale)
            handled |= sites
    return handled


def _stale_cells(book: Workbook) -> Iterator[tuple[Area, Area]]:
    """The cells of each X_stale and its X."""
    for (scope, key), name in list(book.names.items()):
        named = book.name_seen_from(scope, key.removesuffix(_STALE_SUFFIX))
        if named and key.endswith(_STALE_SUFFIX):
            flag, subject = book.fixed_area_of(name), book.fixed_area_of(named)
            if flag and subject and isinstance(book.sheets[flag.sheet].value(flag.top, flag.left), bool):
                yield flag.resized(1, 1), subject


def _write(sheet: Worksheet, cell: Area, style: str, *, formula: str) -> None:
    sheet.write_formula(cell, formula)
    sheet.cell(cell.top, cell.left).set("s", style)


def _list_frozen(
    trace: Trace, styles: Styles, frozen: Mapping[CallSite, Frozen], *, hidden: bool
) -> Worksheet:
    sheet = trace.book.add_sheet("Frozen values", hidden=hidden)
    layout.set_up_page(sheet, widths=(36, 30, 34), heights={1: 26, 2: 40})
    layout.merge(sheet, Area(sheet.name, 2, 1, 2, 3))
    rows = [
        (1, Font(bold=True, size=16), ["Frozen values"]),
        (2, Font(_GREY), [_INTRODUCTION]),
        (4, Font(bold=True), ["Where", "Calculated with", "State"]),
        *((row, Font(), [site.place, x.functions]) for row, (site, x) in enumerate(frozen.items(), 5)),
    ]
    for row, font, texts in rows:
        for column, text in enumerate(texts, 1):
            sheet.write_constant(row, column, text)
            sheet.cell(row, column).set("s", styles.cell(font, wrap=True))
    for row, entry in enumerate(frozen.values(), 5):
        current = "Current, and follows the costs" if entry.follows_costs else "Current"
        state = f'IF({entry.changes}>0,"Out of date: an input has changed","{current}")'
        _write(sheet, Area.of_cell(sheet.name, row, 3), styles.cell(Font(), wrap=True), formula=state)
    states = Area(sheet.name, 5, 3, 4 + len(frozen), 3)
    add_conditional_format(sheet, states, 'LEFT(C5,3)="Out"', styles.overlay(Font(_RED, bold=True)))
    return sheet


class _FreeCells:
    """Finds empty cells that are in view, and that no formula reads."""

    def __init__(self, trace: Trace, watch: Watch) -> None:
        self._taken: defaultdict[str, set[Area]] = defaultdict(set)
        self._taken_cells: set[Area] = set()
        self._take(x for read in (watch.sources, *trace.reads.values()) for x in read if isinstance(x, Area))
        self._take(table.area for table in trace.book.tables.values())
        for sheet in trace.book.sheets.values():
            self._take(layout.merged_and_hidden(sheet))
            self._take(formula.area for formula in sheet.formulas.values())

    def _take(self, areas: Iterable[Area]) -> None:
        for area in areas:
            (self._taken_cells if area.size == 1 else self._taken[area.sheet]).add(area)

    def _first_free(self, sheet: Worksheet, positions: Iterable[tuple[int, int]]) -> Area | None:
        for row, column in islice(positions, _CELLS_TRIED):
            cell = Area.of_cell(sheet.name, row, column)
            if cell not in self._taken_cells and not any(map(cell.overlap, self._taken[sheet.name])):
                self._take([cell])
                sheet.columns[column][row] = ""
                return cell
        return None

    def beside(self, sheet: Worksheet, area: Area) -> Area | None:
        used = [column for column, cells in sheet.columns.items() if cells.get(area.top) is not None]
        columns = range(max([area.right, *used]) + 1, LAST_COLUMN + 1)
        return self._first_free(sheet, ((area.top, column) for column in columns))

    def near_top(self, sheet: Worksheet) -> Area | None:
        """In the first empty row, where a long text has room."""
        used = {row for cells in sheet.columns.values() for row, cell in cells.items() if cell is not None}
        rows = (row for row in range(1, LAST_ROW + 1) if row not in used and not sheet.is_hidden(row))
        columns = range(1, _COLUMNS_IN_VIEW + 1)
        return self._first_free(sheet, ((row, column) for row in rows for column in columns))
