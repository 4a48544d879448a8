"""Functions that choose. They evaluate only the branch that is taken, unless they choose over an array."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.library.signatures import form, function
from pmxl.hosts.headless.operators import compare
from pmxl.hosts.headless.scope import Arrays, Scope
from pmxl.hosts.headless.values import (
    NA,
    VALUE,
    Block,
    Data,
    ErrorResult,
    Uncalculable,
    Value,
    as_integer,
    as_logical,
    elementwise,
)
from pmxl.xlsx.syntax import SKIPPED, Constant, Name, Node

_FALSE = Constant(False)


def _choose(scope: Scope, selector: Node, pick: Callable[[Cell], int], branches: Sequence[Node]) -> Value:
    choice = scope.data(selector)
    if not isinstance(choice, np.ndarray):
        branch = branches[pick(choice)]
        return 0.0 if branch is SKIPPED else scope.evaluate(branch)
    options = [0.0 if branch is SKIPPED else scope.data(branch) for branch in branches]
    return elementwise(lambda cell, *cells: cells[pick(cell)], [choice, *options])


def _branch_of_if(cell: Cell) -> int:
    return 0 if cell is True or as_logical(cell) else 1


@form("IF")
def _if(scope: Scope, condition: Node, then: Node, otherwise: Node = _FALSE) -> Value:
    if scope.arrays is Arrays.FORCED:
        ordinary = replace(scope, arrays=Arrays.INTERSECT).data(condition)
        if np.shape(ordinary) != np.shape(scope.data(condition)):  # type: ignore[arg-type]
            raise Uncalculable("programs differ on IF over a range unless it is entered as an array formula")
    return _choose(scope, condition, _branch_of_if, (then, otherwise))


@form("CHOOSE")
def _choose_by_number(scope: Scope, number: Node, *branches: Node) -> Value:
    def pick(cell: Cell) -> int:
        if not 1 <= as_integer(cell) <= len(branches):
            raise ErrorResult(VALUE)
        return as_integer(cell) - 1

    return _choose(scope, number, pick, branches)


def _replacing(scope: Scope, node: Node, fallback: Node, caught: Callable[[Cell], bool]) -> Data:
    data = scope.data(node)
    if not isinstance(data, np.ndarray):
        return scope.data(fallback) if caught(data) else data
    return elementwise(lambda cell, other: other if caught(cell) else cell, (data, scope.data(fallback)))


@form("IFERROR")
def _iferror(scope: Scope, node: Node, fallback: Node) -> Data:
    return _replacing(scope, node, fallback, lambda cell: isinstance(cell, CellError))


@form("IFNA")
def _ifna(scope: Scope, node: Node, fallback: Node) -> Data:
    return _replacing(scope, node, fallback, lambda cell: cell is NA)


@form("LET")
def _let(scope: Scope, first: Node, *others: Node) -> Value:
    *bindings, result = first, *others
    for name, definition in zip(bindings[::2], bindings[1::2], strict=False):
        if not isinstance(name, Name):
            return VALUE
        scope = replace(scope, variables={**scope.variables, name.name.lower(): scope.evaluate(definition)})
    return scope.evaluate(result)


@function("IFS")
def _ifs(*pairs: Cell) -> Cell:
    return next((value for test, value in zip(pairs[::2], pairs[1::2], strict=True) if as_logical(test)), NA)


@function("SWITCH")
def _switch(subject: Cell, *cases: Cell) -> Cell:
    pairs = zip(cases[::2], cases[1::2], strict=False)
    return next((v for case, v in pairs if compare(subject, case) == 0), cases[-1] if len(cases) % 2 else NA)


def _truths(blocks: Sequence[Block]) -> list[bool]:
    truths = [
        as_logical(cell)
        for block in blocks
        for cell in block.flat
        if block.typed or not (cell is None or isinstance(cell, str))
    ]
    if not truths:
        raise ErrorResult(VALUE)
    return truths


function("AND", "|m")(lambda *blocks: all(_truths(blocks)))
function("OR", "|m")(lambda *blocks: any(_truths(blocks)))
function("XOR", "|m")(lambda *blocks: sum(_truths(blocks)) % 2 == 1)
function("NOT")(lambda cell: not as_logical(cell))
function("TRUE")(lambda: True)
function("FALSE")(lambda: False)
function("NA")(lambda: NA)
