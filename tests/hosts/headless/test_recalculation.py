import contextlib
import re

import pytest
from hypothesis import given, settings

import pmxl
from pmxl.errors import InputError
from pmxl.hosts.headless.recalculation import recalculate
from tests.xlsx.damage import damaged_formulas
from tests.xlsx.packages import (
    SHEET,
    as_excel_saves_it,
    edited,
    load,
    parts,
    patched,
    saved,
    with_rows,
    workbook,
)

PUMP = 354.57440963  # tests/cases/papers.json
LIVES = [410, 620, 750, 900, 1130, 1300, 480, 1010]


def calculated(content):
    result = recalculate(content)
    assert result.problems == []
    return result.book


@pytest.mark.parametrize(
    "name", ["PM_OPT_TP", "pm_opt_tp", "[1]!PM_OPT_TP", "'C:\\x y\\pmxl.xlam'!PM_OPT_TP", "_xludf.PM_OPT_TP"]
)
def test_a_call_is_calculated_in_each_saved_form(name):
    book = calculated(workbook({"A1": 500, "B1": f"=2*{name}(A1,5000,2.5,1000)"}))
    assert saved(book, "B1") == pytest.approx(2 * PUMP, rel=1e-9)
    assert load(book)["Main"]["B1"].value.upper() == "=2*PM_OPT_TP(A1,5000,2.5,1000)"


def test_the_link_to_the_addin_goes_and_no_formula_is_left_to_use_its_number():
    formulas = ['=[1]!PM_ET(\n 30, 2,9)&"[1]!PM_ET("', "=[1]!PM_MISSPELT(1)", "=[2]Prices!A1+[2]!rate"]
    content = as_excel_saves_it(workbook({"A1": formulas}, {"life": "=[1]!PM_ET(30,2,9)"}))
    book = recalculate(content).book
    assert not [name for name, part in parts(book).items() if b"xlam" in part]
    opened = load(book, keep_links=False)
    expected = ['=PM_ET(\n 30, 2,9)&"[1]!PM_ET("', "=PM_MISSPELT(1)", "=[1]Prices!A1+[1]!rate"]
    assert [cell.value for cell in opened["Main"]["A"]] == expected
    assert opened.defined_names["life"].value == "PM_ET(30,2,9)"


@pytest.mark.filterwarnings("ignore::pmxl.FitWarning")
@pytest.mark.parametrize("location", ["", "Z9"])
def test_a_skipped_or_blank_location_is_estimated_and_not_taken_for_zero(location):
    book = calculated(workbook({"A1": ["life", *LIVES], "C1:E1": f"{{=WEIBULL3_FIT(A:A,,,{location})}}"}))
    expected = pmxl.weibull3_fit(LIVES)
    assert expected.location > 0
    assert saved(book, "C1:E1") == pytest.approx(list(expected))


def test_whole_columns_of_different_lengths_stay_in_step():
    cells = {"A1": LIVES, "B1": [True, False] * 4, "C1": [2], "Far!A90": 1}
    book = calculated(workbook({**cells, "E1": "=INDEX(WEIBULL3_FIT(A:A,B:B,C:C,0),2)"}))
    assert saved(book, "E1") == pytest.approx(pmxl.weibull3_fit(LIVES, [1, 0] * 4, [2] + [1] * 7, 0).scale)


def test_an_error_cell_spoils_only_its_own_element():
    book = calculated(workbook({"A1": [0, "=1/0", None], "B1:B3": "{=WEIBULL3_R(A1:A3,2,10)}"}))
    assert saved(book, "B1:B3") == [1, "#DIV/0!", "#VALUE!"]


def test_a_fixed_array_pads_repeats_and_cuts():
    cells = {"A1:A3": "{={1;2}}", "B1:B3": "{=7}", "C1:C2": "{={1,2;3,4;5,6}}", "D1": "=SUM(B1:B3)"}
    assert saved(calculated(workbook(cells)), "A1:D3") == [1, 7, 1, 21, 2, 7, 3, None, "#N/A", 7, None, None]


@pytest.mark.parametrize(("size", "column"), [(1, [1, None, None, None]), (4, [1, 2, 3, 4])])
def test_a_dynamic_array_takes_the_size_of_its_result(size, column):
    def spill(book, sheet):
        sheet.write_dynamic_array_formula("B1:B2", "=_xlfn.SEQUENCE(A1)")

    book = calculated(workbook({"A1": [size, "=SUM(B1:B9)", "=SUM(_xlfn.ANCHORARRAY(B1))"]}, finish=spill))
    assert saved(book, "B1:B4") == column
    assert saved(book, "A2:A3") == [sum(filter(None, column))] * 2


def test_a_dynamic_array_never_overwrites_a_cell():
    def spill(book, sheet):
        sheet.write_dynamic_array_formula("B1:B1", "=_xlfn.SEQUENCE(3)")

    result = recalculate(workbook({"B3": "mine"}, finish=spill))
    assert "in the way" in str(*result.problems)
    assert saved(result.book, "B3") == "mine"


def test_shared_formulas_move_with_their_cells():
    rows = (
        '<row r="1"><c r="A1"><v>1</v></c><c r="B1"><f t="shared" ref="B1:C2" si="0">A1*2+$A$1</f></c>'
        '<c r="C1"><f t="shared" si="0"/></c></row>'
        '<row r="2"><c r="A2"><v>5</v></c><c r="B2"><f t="shared" si="0"/><v>0</v></c></row>'
    )
    assert saved(calculated(with_rows(rows)), "B1:C2") == [3, 7, 11, None]


def test_names_follow_their_scope_and_their_user():
    names = {"rate": "=2", "Other!rate": "=3", "left": "=Main!XFD1", "best": "=PM_OPT_TP(500,5000,2.5,1000)"}
    cells = {"A1": ["=rate", "=Other!rate", "=best"], "B2": "=left*10", "Other!A1": "=RATE"}
    book = calculated(workbook(cells, names))
    assert saved(book, "A1:B3") == pytest.approx([2, None, 3, 30, PUMP, None])
    assert saved(book, "Other!A1") == 3


def test_table_references():
    def table(book, sheet):
        columns = [
            {"header": "Unit cost", "total_function": "sum"},
            {"header": "Twice", "formula": "=[@[Unit cost]]*2"},
        ]
        sheet.add_table("A1:B4", {"name": "Parts", "data": [[3], [4]], "columns": columns, "total_row": True})

    formulas = [
        "=SUM(Parts[[#Data],Twice])",
        "=ROWS(Parts[#All])",
        "=SUM(Parts)",
        "=Parts[[#Totals],[Unit cost]]",
    ]
    assert saved(calculated(workbook({"D1": formulas}, finish=table)), "D1:D4") == [14, 4, 21, 7]


@pytest.mark.parametrize(("from_1904", "day"), [(False, 45292), (True, 43830)])
def test_both_date_systems(from_1904, day):
    cells = {"A1": ["=DATE(2024,1,1)", '=YEAR(A1)&TEXT(A1," d mmm yyyy")']}
    assert saved(calculated(workbook(cells, date_1904=from_1904)), "A1:A2") == [day, "2024 1 Jan 2024"]


@pytest.mark.parametrize(
    ("formula", "cause"),
    [
        ("=MY_MACRO(1)", "does not know the function MY_MACRO"),
        ("=[2]Prices!A1", "another workbook"),
        ("=1+", "ends too soon"),
        ("=A2+1", "circular reference"),
        ("=loop", "defined by itself"),
        ('="03/04/2024"+1', "regional settings"),
        ("=SUMPRODUCT(IF(C1:C2>0,1,0))", "programs differ"),
        ("=SUMPRODUCT(C1:C9000*D1:XFC1)", "more than the limit"),
    ],
)
def test_what_cannot_be_calculated_is_reported_with_all_that_depends_on_it(formula, cause):
    cells = {"A1": [formula, "=IFERROR(A1,0)", "=COUNT(A1:A2)", "=2+2", "=IF(A4=4,1,A1)"]}
    result = recalculate(workbook(cells, {"loop": "=loop+1"}))
    assert [problem.place.name for problem in result.problems] == ["A1", "A2", "A3"]
    assert all(cause in str(problem) for problem in result.problems)
    assert saved(result.book, "A1:A5") == ["#N/A", "#N/A", "#N/A", 4, 1]


def test_a_long_chain_and_a_deep_formula_need_no_deep_stack():
    chain = [f"=A{row + 1}+1" for row in range(1, 3001)]
    deep = "=" + "IF(1,1+" * 64 + "0" + ")" * 64
    book = calculated(workbook({"A1": chain, "B1": deep, "C1": "=" + "+".join("1" * 4000)}))
    assert saved(book, "A1:C1") == [3000, 64, 4000]


def test_names_that_double_up_are_worked_out_once():
    names = {"n_0": "=1", **{f"n_{n + 1}": f"=n_{n}+n_{n}" for n in range(50)}}
    assert saved(calculated(workbook({"A1": "=n_50"}, names)), "A1") == 2**50


def test_charts_get_fresh_caches_and_every_other_part_is_untouched():
    def decorate(book, sheet):
        chart = book.add_chart({"type": "scatter"})
        chart.add_series({"name": "=Main!$B$1", "categories": "=Main!$A$1:$A$2", "values": "=Main!$A$1:$A$2"})
        sheet.insert_chart("D1", chart)
        sheet.write_comment("A1", "checked")

    original = workbook({"A1": ["=6*7", "=A1+1"], "B1": '="Cost "&A1'}, finish=decorate)
    before, after = parts(original), parts(calculated(original))
    assert re.findall(rb"<c:v>(.*?)</c:v>", after["xl/charts/chart1.xml"]) == [
        b"Cost 42",
        *[b"42", b"43"] * 2,
    ]
    assert list(before) == list(after)
    assert all(before[name] == after[name] for name in before if re.search("comments|drawing|styles", name))


def test_a_file_saved_by_openpyxl_gets_its_missing_array_cells():
    original = edited(workbook({"A1:A3": "{={1;2;3}*B1}"}), {"A2": None, "A3": None, "B1": 2, "B3": 1})
    assert saved(calculated(original), "A1:B3") == [2, 2, 4, None, 6, 1]


def test_text_results_keep_their_spaces_and_control_characters():
    book = calculated(patched(workbook({"A1": '=" <a> "&CHAR(1)'}), SHEET, "<v>0</v>", ""))
    assert b'<v xml:space="preserve"> &lt;a&gt; _x0001_</v>' in parts(book)[SHEET]


@settings(max_examples=150)
@given(damaged_formulas())
def test_a_damaged_formula_gets_a_value_or_a_report(formula):
    with contextlib.suppress(InputError):
        result = recalculate(workbook({"A1": [3, 20, 50], "B1": f"={formula}"}, {"cost": "=Main!$A$3"}))
        assert b"nan" not in parts(result.book)[SHEET].lower()
