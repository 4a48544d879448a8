import contextlib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pmxl import limits
from pmxl.errors import InputError
from pmxl.xlsx.parser import FormulaError, FormulaTooLarge, fill_down_key, parse
from pmxl.xlsx.syntax import External, Name, moved
from tests.xlsx.damage import damaged_formulas


@pytest.mark.parametrize(
    "text",
    [
        '-2^2%+(1-A$1)*$B2&"say ""PM_ET("""',
        "SUM('Bob''s sheet'!A:B,3:$4,(A1,B2),A1:C3 B2:D4,A1:INDEX(A:A,3))",
        'F(,1,,{1,-2;"a",#N/A},)',
        "Parts[[#This Row],[Cost '[net']]]+Parts[]+[2]Prices!A1+Jan:Mar!B2+'Q1:Q4'!B2",
        "'C:\\Program Files\\pmxl.xlam'!PM_ET(1E-09,TRUE,durée,_x.y)",
    ],
)
def test_a_formula_is_written_back_as_it_was_read(text):
    assert str(parse(text)) == text


@pytest.mark.parametrize(
    "written",
    ["pm_et", "[1]!PM_ET", "'C:\\a b\\pmxl.xlam'!PM_ET", "pmxl.xlam!PM_ET", "_xludf.PM_ET", "_xll.PM_ET"],
)
def test_a_call_is_known_in_every_saved_form(written):
    assert parse(f"{written}(1)").name == "PM_ET"


def test_what_only_looks_like_a_cell_is_not_one():
    assert parse("XYZ1") == Name(None, "XYZ1")
    assert parse("LOG10(1)").name == "LOG10"
    assert parse("'[other.xlsx]A'!B1") == External("'[other.xlsx]A'!B1")


def test_copying_moves_only_relative_parts():
    assert str(moved(parse('$A1+B$1+C:C+2:2&"A1"'), 2, 1)) == '$A3+C$1+D:D+4:4&"A1"'


@pytest.mark.parametrize(
    ("first", "second", "filled"),
    [
        ("A1+$B$1+$C1", "A2+$B$1+$C2", True),
        ("A1", "A1", False),
        ('"A1"', '"A2"', False),
        ("'A1'!B1", "'A2'!B2", False),
        ("T[A1]", "T[A2]", False),
        ("cost_A1", "cost_A2", False),
        ("XYZ1", "XYZ2", False),
        ("SUM(5:5)", "SUM(5:5)", False),
    ],
)
def test_only_a_formula_that_was_filled_down_shares_its_key(first, second, filled):
    assert (fill_down_key(first, 1) == fill_down_key(second, 2)) is filled


@pytest.mark.parametrize(
    "text", ["", "1+", "SUM(1", "1)", '"open', "{1,2;3}", "{A1}", "F(1;2)", "1E999", "a$b"]
)
def test_text_that_is_no_formula_is_refused(text):
    with pytest.raises(FormulaError):
        parse(text)


def test_nesting_is_allowed_as_far_as_excel_allows_it():
    def nested(depth):
        return "ABS(1+" * depth + "1" + ")" * depth

    assert str(parse(nested(limits.FORMULA_NESTING))) == nested(limits.FORMULA_NESTING)
    for text in (
        nested(limits.FORMULA_NESTING + 1),
        "(" * 3000,
        "-" * 3000 + "1",
        "1" + "%" * 3000,
        "1+" * 10**6,
    ):
        with pytest.raises(FormulaTooLarge):
            parse(text)


@settings(max_examples=400)
@given(damaged_formulas() | st.text(max_size=30))
def test_any_text_is_refused_or_survives_a_round_trip(text):
    tree = None
    with contextlib.suppress(InputError):
        tree = parse(text)
    assert tree is None or parse(str(tree)) == tree
