"""The reference cases and every function's example, in real LibreOffice from an .xlsx file."""

from typing import NamedTuple

import numpy as np
import openpyxl
import pytest
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.formula import ArrayFormula

from pmxl.functions import CATALOGUE, CellError, call
from pmxl.hosts.headless.single import calculate_formula
from tests.test_reference_cases import CASES


def as_rows(value):
    return value if isinstance(value, list) else [[value]]


def arguments_of(case):
    """In order, with a list as a column, and None for one that is skipped."""
    given = [case["args"].get(argument.name) for argument in CATALOGUE[case["function"]].arguments]
    while given[-1] is None:
        given.pop()
    return [[[stored(x)] for x in value] if isinstance(value, list) else stored(value) for value in given]


def stored(value):
    """openpyxl writes 16 digits, and Python must get the same number as Calc."""
    return float(f"{value:.16g}") if isinstance(value, float) else value


class Entry(NamedTuple):
    place: str  # of its result
    in_python: object


class Sheet:
    """Formulas one below another, since LibreOffice takes long to open and save a sheet for each."""

    def __init__(self, cells):
        self.cells, self.entries = cells, {}

    def add_case(self, case):
        """Its arguments stand in the rows above its result."""
        top, references = self.cells.max_row + 1, []
        for column, value in enumerate(arguments_of(case), 1):
            letter, rows = get_column_letter(column), as_rows(value)
            for row, (cell,) in enumerate(rows, top):
                self.cells.cell(row, column, "run to failure" if cell == "inf" else cell)
            references.append("" if value is None else f"{letter}{top}:{letter}{top + len(rows) - 1}")
        formula = f"={case['function']}({','.join(references)})"
        self.add(case["id"], formula, call(case["function"], arguments_of(case)))

    def add(self, name, formula, in_python):
        top, rows = self.cells.max_row + 1, as_rows(in_python)
        corner = self.cells.cell(top + len(rows) - 1, len(rows[0]))
        place = f"A{top}:{corner.coordinate}"
        self.cells[f"A{top}"] = ArrayFormula(place, formula) if isinstance(in_python, list) else formula
        self.entries[name] = Entry(place, in_python)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("catalogue") / "catalogue.xlsx"


@pytest.fixture(scope="module")
def entries(path):
    """By the id of a case, or the name of a function."""
    workbook = openpyxl.Workbook()
    sheet = Sheet(workbook.active)
    for case in CASES:
        sheet.add_case(case)
    for name, function in CATALOGUE.items():
        sheet.add(name, function.example, calculate_formula(function.example).value)
    workbook.save(path)
    assert len(sheet.entries) == len(CASES) + len(CATALOGUE)
    return sheet.entries


@pytest.fixture(scope="module")
def calculated(office, path, entries):
    with office.open(path) as book:
        yield book


@pytest.mark.parametrize("case", CASES, ids=[case["id"] for case in CASES])
def test_reference_case(calculated, entries, case):
    place, in_python = entries[case["id"]]
    shown = calculated[place]
    assert shown == in_python
    if case["expect"] == "error":
        assert shown in (CellError.NUM, CellError.VALUE)
    else:
        numbers = [
            np.inf if x in ("run to failure", "no failures") else x for row in as_rows(shown) for x in row
        ]
        np.testing.assert_allclose(numbers, np.array(case["expect"], dtype=float).ravel(), rtol=case["rtol"])


@pytest.mark.parametrize("name", CATALOGUE)
def test_example(calculated, entries, name):
    place, in_python = entries[name]
    assert not isinstance(in_python, CellError)
    assert calculated[place] == in_python


def test_formulas_are_saved_unchanged(calculated, entries, path, tmp_path):
    def formulas(path):
        sheet = openpyxl.load_workbook(path).active
        cells = [sheet[entry.place][0][0].value for entry in entries.values()]
        texts = [(x.text, x.ref) if isinstance(x, ArrayFormula) else (x, None) for x in cells]
        return [(text.replace(" ", ""), place) for text, place in texts]

    calculated.save(tmp_path / "saved.xlsx")
    assert formulas(tmp_path / "saved.xlsx") == formulas(path)
