"""Calculates one formula that stands in no workbook."""

import io
from difflib import get_close_matches

import numpy as np
import xlsxwriter

from pmxl.errors import InputError
from pmxl.functions import CATALOGUE, Answer, CellError
from pmxl.hosts.headless import addin
from pmxl.hosts.headless.calculation import Calculation
from pmxl.hosts.headless.library import FUNCTIONS
from pmxl.hosts.headless.scope import Arrays, Scope
from pmxl.hosts.headless.values import DIV0, NA, NAME, NUM, VALUE, Uncalculable
from pmxl.xlsx import syntax
from pmxl.xlsx.addresses import Area
from pmxl.xlsx.parser import parse
from pmxl.xlsx.workbook import Workbook

_MEANINGS = {
    DIV0: "The formula divides by zero.",
    NA: "A value is not available.",
    NUM: "A number is outside the range that its function or operator allows.",
    VALUE: "A value is of the wrong kind, such as text where a number is needed.",
}


class _Listening(Calculation):
    def __init__(self, book: Workbook) -> None:
        super().__init__(book)
        self.answers: list[Answer] = []

    def ask(self, name: str, arguments: list[addin.Argument]) -> Answer:
        self.answers.append(super().ask(name, arguments))
        return self.answers[-1]


def calculate_formula(text: str) -> Answer:
    """What the cell would show, and what pmxl's functions had to say on the way."""
    try:
        tree = parse(text)
        if unknown := _unknown_word(tree):
            return Answer(NAME, [unknown])
        calculation = _Listening(_empty_book())
        scope = Scope(calculation, Area.of_cell("Sheet1", 1, 1), (1, 1), Arrays.ENTERED)
        data = calculation.attempt(scope.data, tree)
    except (InputError, Uncalculable) as error:
        raise InputError(f"Cannot calculate this: {error}.") from error
    shown = data.ravel().tolist() if isinstance(data, np.ndarray) else [data]
    said = calculation.answers
    errors = []
    if first := next((cell for cell in shown if isinstance(cell, CellError)), None):
        errors = [reason for answer in said for reason in answer.errors[:1]]
        errors = errors[:1] or [_MEANINGS.get(first, f"The result is the error {first.value}.")]
    return Answer(
        addin.plain(data) if len(shown) > 1 else shown[0],
        errors,
        list(dict.fromkeys(note for answer in said for note in answer.assumptions)),
        list(dict.fromkeys(note for answer in said for note in answer.explanations)),
    )


def _unknown_word(tree: syntax.Node) -> str | None:
    nodes = list(syntax.walk(tree))
    calls = [node for node in nodes if isinstance(node, syntax.Call)]
    variables = {str(x).lower() for call in calls if call.name == "LET" for x in call.operands[:-1:2]}
    for node in nodes:
        if isinstance(node, syntax.Reference | syntax.TableReference):
            raise InputError(
                f"there is no sheet here for {node}. Write the values in braces, as in {{1,2,3}}"
            )
        if isinstance(node, syntax.Name) and node.name.lower() not in variables:
            return f'{node.name} is not a known name. If it is text, put it in double quotes: "{node.name}".'
        if isinstance(node, syntax.Call) and node.name not in CATALOGUE and node.name not in FUNCTIONS:
            similar = get_close_matches(node.name, [*CATALOGUE, *FUNCTIONS], n=1)
            return f"pmxl does not know the function {node.name}." + "".join(f" Is it {x}?" for x in similar)
    return None


def _empty_book() -> Workbook:
    buffer = io.BytesIO()
    xlsxwriter.Workbook(buffer, {"in_memory": True}).close()
    return Workbook(buffer.getvalue())
