"""Calls to pmxl's own functions."""

import numpy as np

from pmxl.functions import CATALOGUE, Answer, Cell
from pmxl.hosts.headless.scope import Scope
from pmxl.hosts.headless.values import Cells, Data, as_cells, cells_of, repeats_at_end
from pmxl.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area
from pmxl.xlsx.syntax import Call, Node

Argument = Cell | list[list[Cell]]


# A table of lives skips its blank rows, of which a template has thousands.
_LIVES = ("times", "status", "counts", "upper", "entry", "modes", "groups")
_FEWEST_ROWS = 2  # a single one would no longer be a range


def arguments(scope: Scope, node: Call) -> list[Argument]:
    """As the catalogue takes them. The columns of lives end at the last row that any argument uses."""
    given = [argument(scope, operand) for operand in node.operands]
    names = [declared.name for declared in CATALOGUE[node.name].arguments]
    columns = {position: data for position, data in enumerate(given) if _is_column(data)}
    lives = [position for position, name in enumerate(names) if name in _LIVES and position in columns]
    if lives:
        rows = max(_FEWEST_ROWS, *(_used_rows(as_cells(column)) for column in columns.values()))
        for position in lives:
            given[position] = as_cells(columns[position])[:rows]
    return list(map(plain, given))


def _is_column(data: Data) -> bool:
    return isinstance(data, np.ndarray) and data.shape[1] == 1


def _used_rows(column: Cells) -> int:
    cells = column[:, 0].tolist()
    return len(cells) - repeats_at_end(cells) if cells[-1] in (None, "") else len(cells)


def argument(scope: Scope, node: Node) -> Data:
    """An add-in gets a range whole, even from an ordinary formula."""
    value = scope.evaluate(node)
    if not isinstance(value, Area) or value.size == 1:
        return scope.contents(value)
    sheet = scope.host.book.sheets[value.sheet]
    rows = max(sheet.last_row - value.top + 1, 1) if value.bottom == LAST_ROW else None
    columns = max(sheet.last_column - value.left + 1, 1) if value.right == LAST_COLUMN else None
    return scope.host.block(value).cells[:rows, :columns]


def plain(data: Data) -> Argument:
    """As lists, which is how the catalogue takes a range."""
    return data.tolist() if isinstance(data, np.ndarray) else data


def data_of(answer: Answer) -> Data:
    """pmxl's answer as the calculation holds values."""
    return cells_of(answer.value) if isinstance(answer.value, list) else answer.value
