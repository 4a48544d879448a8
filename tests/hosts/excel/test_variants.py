from decimal import Decimal

import pytest

from pmxl.functions import CellError
from pmxl.hosts.excel.variants import from_excel, padded


def test_an_error_newer_than_pmxl_is_still_an_error():
    spill = -2146826243
    assert from_excel(((1.0, spill),)).tolist() == [[1.0, CellError.VALUE]]


def test_a_number_that_equals_an_error_code_is_a_number():
    assert from_excel(-2146826246.0) == -2146826246.0


@pytest.mark.parametrize("other", [True, "2", None, "", 2.5])
def test_numbers_never_draw_another_value_into_being_one(other):
    shown = from_excel(((1.0, 2.0), (3.0, other))).tolist()
    assert shown == [[1.0, 2.0], [3.0, other]] and type(shown[1][1]) is type(other)


def test_what_a_macro_may_pass():
    assert from_excel((5, Decimal("2.5"), True, object())).tolist() == [[5.0, 2.5, True, CellError.VALUE]]


@pytest.mark.parametrize(
    ("formula", "is_padded"),
    [
        ("=PM_ET(A1:B1,2,SUM(C1:C2))", True),
        ("='C:\\Files (x86)\\pmxl.xlam'!PM_ET(A1:B1,2,3)", False),
        ("=pm_et('a)b'!A1:B1,2,\")\")", True),
        ("=PM_ET(A1:B1,2,3)*SUM(C1:C2)", False),
        ("=SUM(PM_ET(A1:B1,2,3))", False),
        ("=PM_ET(PM_ET(A1:B1,2,3),C1:C2,3)", False),
    ],
)
def test_only_a_formula_that_is_one_call_is_padded(formula, is_padded):
    rows = padded([[1.0, 2.0]], "PM_ET", 2, 3, formula)
    assert rows == ([[1.0, 2.0, 2042], [2042] * 3] if is_padded else [[1.0, 2.0]])


def test_a_single_value_fills_its_array_formula():
    assert padded([[1.0]], "PM_ET", 2, 3, "=PM_ET(1,2,3)") == [[1.0]]
