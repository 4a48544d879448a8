"""How a function takes its arguments."""

import inspect
from collections.abc import Callable
from itertools import chain, cycle
from typing import Any, TypeVar

from pmxl.hosts.headless.scope import Scope
from pmxl.hosts.headless.values import Block, Data, NotYet, Uncalculable, Value, elementwise
from pmxl.xlsx.formulas import StoredFormula
from pmxl.xlsx.syntax import Call

OnValues = TypeVar("OnValues", bound=Callable[..., Data])
OnNodes = TypeVar("OnNodes", bound=Callable[..., Value])

MOST_ARGUMENTS = 255  # Excel's limit
FUNCTIONS: dict[str, Callable[[Scope, Call], Value]] = {}


def function(names: str, kinds: str = "|v") -> Callable[[OnValues], OnValues]:
    """Declare a function of evaluated arguments. `kinds` has a letter for each; those after `|` repeat.

    v: one cell. Given an array, the function is applied to each of its cells.
    r: a range or an array, whole, as a Block.
    a: the same, calculated as an array even in an ordinary formula.
    m: like r, but a union or a range across sheets is spread into several Blocks.
    """
    fixed, _, repeated = kinds.partition("|")

    def declare(body: OnValues) -> OnValues:
        check_count = _counter(body, passed=0)

        def evaluate(scope: Scope, node: Call) -> Value:
            check_count(node)
            if kinds == "|v":
                return elementwise(body, list(map(scope.data, node.operands)))
            if kinds == "|m":
                return elementwise(body, _all_blocks(scope, node))
            arguments: list[Any] = []
            for kind, operand in zip(chain(fixed, cycle(repeated or "v")), node.operands, strict=False):
                if kind == "v":
                    arguments.append(scope.data(operand))
                elif kind == "m":
                    arguments.extend(scope.blocks(operand))
                else:
                    arguments.append((scope.forcing_arrays() if kind == "a" else scope).block(operand))
            return elementwise(body, arguments)

        FUNCTIONS.update(dict.fromkeys(names.split(), evaluate))
        return body

    return declare


def _all_blocks(scope: Scope, node: Call) -> list[Block]:
    """The arguments that are still unknown are asked for at once, or a long list would take many tries."""
    blocks: list[Block] = []
    missing: list[StoredFormula] = []
    for operand in node.operands:
        try:
            blocks += scope.blocks(operand)
        except NotYet as needed:
            missing += needed.formulas
    if missing:
        raise NotYet(missing)
    return blocks


def form(name: str) -> Callable[[OnNodes], OnNodes]:
    """Declare a function that gets the scope and its arguments' trees, and evaluates those that it needs."""

    def declare(body: OnNodes) -> OnNodes:
        check_count = _counter(body, passed=1)

        def evaluate(scope: Scope, node: Call) -> Value:
            check_count(node)
            return body(scope, *node.operands)

        FUNCTIONS[name] = evaluate
        return body

    return declare


def _counter(body: Callable[..., object], passed: int) -> Callable[[Call], None]:
    parameters = list(inspect.signature(body).parameters.values())[passed:]
    named = [parameter for parameter in parameters if parameter.kind is not parameter.VAR_POSITIONAL]
    fewest = sum(parameter.default is parameter.empty for parameter in named)
    most = len(named) if named == parameters else MOST_ARGUMENTS

    def check_count(node: Call) -> None:
        if not fewest <= len(node.operands) <= most:
            raise Uncalculable(f"pmxl cannot calculate {node.name} with {len(node.operands)} arguments")

    return check_count
