"""Calls to pmxl's own functions."""

import numpy as np

from pmxl.functions import Answer, Cell
from pmxl.hosts.headless.scope import Scope
from pmxl.hosts.headless.values import Data, cells_of
from pmxl.xlsx.addresses import LAST_COLUMN, LAST_ROW, Area
from pmxl.xlsx.syntax import Call, Node

Argument = Cell | list[list[Cell]]


def arguments(scope: Scope, node: Call) -> list[Argument]:
    return [plain(argument(scope, operand)) for operand in node.operands]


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
