"""Spares the calculation of a filled-down formula in a row that holds what an earlier row held.

Most rows of a template are empty, and so alike.
"""

from pmxl.xlsx import syntax
from pmxl.xlsx.formulas import StoredFormula
from pmxl.xlsx.workbook import Workbook

# These see only what their arguments hold, and never where the arguments stand.
_BLIND = {
    *("IF", "IFERROR", "CHOOSE", "AND", "OR", "NOT", "NA"),
    *("ISNUMBER", "ISTEXT", "ISBLANK", "ISERROR", "ISNA", "N"),
    *("INDEX", "MATCH", "LOOKUP", "RANK", "ROWS", "COLUMNS"),
    *("COUNT", "COUNTBLANK", "MIN", "MAX", "SUM", "MEDIAN"),
    *("ABS", "INT", "ROUND", "FLOOR", "EXP", "LN", "LOG10", "GAMMALN", "GAMMA.DIST"),
    *("FIXED", "LOWER", "TRIM", "NUMBERVALUE"),
}
_WIDEST = 20  # cells in a range of the formula's own row

Neighbour = tuple[str, int, int]  # a sheet, rows below the formula, and a column


def neighbours_of(book: Workbook, formula: StoredFormula) -> list[Neighbour] | None:
    """The cells that move with a formula as it is filled down. None if more than they decide its result."""
    here, (row, column) = formula.area, formula.origin
    found: list[Neighbour] = []
    for node in syntax.walk(formula.tree):
        if isinstance(node, syntax.Reference) and not all(end.fixed for end in node.rows or ()):
            sheet = book.sheet_called(node.sheet or here.sheet)
            area = node.area(here.sheet, 0, here.left - column)
            if sheet is None or len(set(node.rows or ())) > 1 or area.size > _WIDEST:
                return None
            found += [(sheet, area.top - row, across) for across in range(area.left, area.right + 1)]
        elif not _is_blind(book, here.sheet, node):
            return None
    return list(dict.fromkeys(found))


def _is_blind(book: Workbook, sheet: str, node: syntax.Node) -> bool:
    if isinstance(node, syntax.Name):
        name = book.resolve(sheet, node)
        return bool(name and book.fixed_area_of(name))
    if isinstance(node, syntax.Call):
        return node.name in _BLIND
    if isinstance(node, syntax.Chain):
        return not node.joins_references
    return isinstance(node, syntax.Constant | syntax.Array | syntax.Reference | syntax.Unary)
