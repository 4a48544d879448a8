"""The places in a workbook where pmxl calls can stand: cells, defined names, and rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import groupby

from pmxl.books.sharing.relocation import (
    is_pmxl_call,
    moves_with_its_user,
    pmxl_calls,
    spelled_out,
    walk_with_names,
)
from pmxl.errors import InputError
from pmxl.functions import CATALOGUE
from pmxl.hosts.headless.scope import Arrays, Host, Scope
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.formulas import StoredFormula, Unparsed, checked, parse_at
from pmxl.xlsx.package import Element, escape
from pmxl.xlsx.rules import rewrite_rule, rules_of
from pmxl.xlsx.syntax import Node, moved
from pmxl.xlsx.workbook import DefinedName, Workbook
from pmxl.xlsx.worksheet import Worksheet

MENTIONS_PMXL = re.compile(rf"(?:{'|'.join(CATALOGUE)})\s*\(", re.IGNORECASE)
_LARGEST_RULE = 10_000  # cells; a rule over more is followed only as far as the sheet is used


@dataclass(frozen=True, eq=False)
class CallSite:
    """A formula, written for the first cell of `area`. If `filled`, each cell there has its own copy."""

    place: str
    area: Area
    tree: Node
    arrays: Arrays
    filled: bool = False
    formulas: tuple[StoredFormula, ...] = ()
    name: DefinedName | None = None
    rule: Element | None = None

    @property
    def spread(self) -> tuple[int, int]:
        """The rows and columns of separate copies of the formula."""
        return self.area.shape if self.filled else (1, 1)

    def scopes(self, host: Host) -> Iterator[Scope]:
        """One for each of those copies."""
        area = self.area
        cells = (Area.of_cell(area.sheet, *at) for at in area.positions()) if self.filled else [area]
        return (Scope(host, cell, (area.top, area.left), self.arrays) for cell in cells)

    def entered(self) -> "CallSite":
        """The site as if it were an array formula."""
        return replace(self, arrays=Arrays.ENTERED)

    def shows_all_of(self, shape: tuple[int, int]) -> bool:
        """Whether it is a fixed array with a cell for each element, where further ones would not show."""
        fixed_array = bool(self.formulas) and not self.filled and not self.formulas[0].spills
        return fixed_array and self.area.size >= shape[0] * shape[1]

    def write(self, book: Workbook, tree: Node, *, as_array: bool) -> None:
        """Put `tree` in the place of the site's formula."""
        text, sheet = checked(self.place, str(tree)), book.sheets[self.area.sheet]
        parse_at(self.place, text)  # refuses a formula that has become too deep
        if self.name:
            self.name.element.text = escape(text)
        elif self.rule is not None:
            rewrite_rule(self.rule, text)
        elif self.filled and self.arrays is Arrays.ENTERED:
            for row, column in self.area.positions():
                own = moved(tree, row - self.area.top, 0)
                sheet.write_formula(Area.of_cell(sheet.name, row, column), str(own), is_array=True)
        elif self.filled and not as_array:
            sheet.fill(self.area, text)
        else:
            sheet.write_formula(self.area, text, is_array=True)

    def part(self, formulas: list[StoredFormula]) -> "CallSite":
        """Some neighbouring cells of a filled column."""
        area = formulas[0].area.span(formulas[-1].area)
        tree = moved(self.tree, area.top - self.area.top, 0)
        filled = _are_filled(formulas)
        return replace(self, place=str(area), area=area, tree=tree, filled=filled, formulas=tuple(formulas))


def _are_filled(formulas: Sequence[StoredFormula]) -> bool:
    return len(formulas) > 1 or not formulas[0].is_array


def sites_in(book: Workbook) -> list[CallSite]:
    sites = [site for sheet in book.sheets.values() for site in (*_cells(book, sheet), *_rules(book, sheet))]
    return [site for site in (*sites, *_names(book)) if pmxl_calls(site.tree)]


def _involves_pmxl(book: Workbook, place: object, sheet: str, tree: Node) -> bool:
    nodes = list(walk_with_names(book, sheet, tree))
    for node in nodes:
        if isinstance(node, Unparsed) and MENTIONS_PMXL.search(node.text):
            raise InputError(f"{place} cannot be shared: {node.reason}.")
    return any(map(is_pmxl_call, nodes))


def _cells(book: Workbook, sheet: Worksheet) -> Iterator[CallSite]:
    involved: dict[int, bool] = {}
    for formula in sheet.formulas.values():
        if id(formula.tree) not in involved:
            involved[id(formula.tree)] = _involves_pmxl(book, formula.area, sheet.name, formula.tree)
    chosen = [formula for formula in sheet.formulas.values() if involved[id(formula.tree)]]
    chosen.sort(key=lambda formula: (formula.area.left, formula.area.top))

    def filled_together(item: tuple[int, StoredFormula]) -> object:
        """Down a column without gaps, the row keeps in step with the position in the list."""
        position, formula = item
        return id(formula.tree), formula.is_array, formula.area.left, formula.area.top - position

    for _, items in groupby(enumerate(chosen), filled_together):
        formulas = tuple(formula for _, formula in items)
        first, area = formulas[0], formulas[0].area.span(formulas[-1].area)
        tree = spelled_out(book, area, first.own_tree)
        arrays = Arrays.ENTERED if first.is_array else Arrays.INTERSECT
        yield CallSite(str(area), area, tree, arrays, _are_filled(formulas), formulas)


def _rules(book: Workbook, sheet: Worksheet) -> Iterator[CallSite]:
    for rule in rules_of(sheet):
        place = f"the {rule.kind} on {rule.areas[0]}"
        tree = parse_at(place, rule.text)
        if _involves_pmxl(book, place, sheet.name, tree):
            area = reduce(Area.span, rule.areas)
            if area.size > _LARGEST_RULE:
                used = Area(sheet.name, 1, 1, sheet.last_row, sheet.last_column)
                area = area.overlap(used) or area.resized(1, 1)
            tree = spelled_out(book, area, tree)
            yield CallSite(place, area, tree, Arrays.ENTERED, filled=True, rule=rule.element)


def _names(book: Workbook) -> Iterator[CallSite]:
    for name in book.names.values():
        place = f"the name {name.name}"
        here = Area.of_cell(name.sheet if name.sheet in book.sheets else next(iter(book.sheets)), 1, 1)
        if _involves_pmxl(book, place, here.sheet, name.tree) and pmxl_calls(name.tree):
            if moves_with_its_user(book, here.sheet, name):
                name.element.text = "NA()"  # it has been written out wherever it is used
            else:
                yield CallSite(place, here, spelled_out(book, here, name.tree), Arrays.ENTERED, name=name)
