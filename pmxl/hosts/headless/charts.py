"""Refreshes the copies of cell values that charts keep, which previews and Protected View draw from."""

from lxml import etree

from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.calculation import Calculation
from pmxl.hosts.headless.scope import Arrays, Scope
from pmxl.hosts.headless.values import Cells, Uncalculable, as_text
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.formulas import parse_at
from pmxl.xlsx.package import Element, detach, escape
from pmxl.xlsx.syntax import Constant

_CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"
_CACHES = {_CHART + kind + "Ref": _CHART + kind + "Cache" for kind in ("num", "str", "multiLvlStr")}


def refresh_charts(calculation: Calculation) -> None:
    book = calculation.book
    scope = Scope(calculation, Area.of_cell(next(iter(book.sheets)), 1, 1), (1, 1), Arrays.ENTERED)
    for chart in book.charts():
        for reference in list(chart.iter(*_CACHES)):
            tree = parse_at("A chart", reference.findtext(_CHART + "f", ""))
            try:
                blocks = calculation.attempt(scope.blocks, tree)
            except Uncalculable:
                blocks = []  # an empty cache, rather than a stale one
            if reference.tag == _CHART + "multiLvlStrRef":
                _fill_levels(_emptied_cache(reference), _levels(blocks[0].cells) if blocks else [])
            else:
                _fill_series(reference, [cell for block in blocks for cell in block.flat])


def _levels(cells: Cells) -> list[list[Cell]]:
    """The categories run along the longer side, and the innermost level comes first."""
    rows, columns = cells.shape
    levels: list[list[Cell]] = (cells.T if rows >= columns else cells).tolist()
    return levels[::-1]


def _fill_series(reference: Element, cells: list[Cell]) -> None:
    is_category = next(reference.iterancestors()).tag == _CHART + "cat"
    if is_category and any(isinstance(cell, str) for cell in cells):
        # A writer that has not calculated the formulas takes their names for numbers.
        del reference[1:]
        reference.tag = _CHART + "strRef"
    _fill(_emptied_cache(reference), cells)


def _emptied_cache(reference: Element) -> Element:
    old = reference.find(_CACHES[str(reference.tag)])
    cache = etree.Element(_CACHES[str(reference.tag)])
    if old is not None:
        cache.extend(old.findall(_CHART + "formatCode"))
        detach(old)
    reference.insert(1, cache)
    return cache


def _fill(cache: Element, cells: list[Cell]) -> None:
    etree.SubElement(cache, _CHART + "ptCount", val=str(len(cells)))
    _add_points(cache, cells, numeric=cache.tag == _CHART + "numCache")


def _fill_levels(cache: Element, levels: list[list[Cell]]) -> None:
    etree.SubElement(cache, _CHART + "ptCount", val=str(len(levels[0]) if levels else 0))
    for level in levels:
        _add_points(etree.SubElement(cache, _CHART + "lvl"), level, numeric=False)


def _add_points(parent: Element, cells: list[Cell], *, numeric: bool) -> None:
    for index, cell in enumerate(cells):
        if cell is None or (numeric and isinstance(cell, str | bool)):
            continue
        text = str(Constant(cell)) if numeric or isinstance(cell, CellError) else escape(as_text(cell))
        etree.SubElement(etree.SubElement(parent, _CHART + "pt", idx=str(index)), _CHART + "v").text = text
