"""Where calls can stand, and what survives."""

import contextlib
import re

import pytest
from hypothesis import given, settings

import pmxl
from pmxl.books.sharing import live
from pmxl.books.sharing.copy import share
from pmxl.books.sharing.native import RECIPES
from pmxl.errors import InputError
from pmxl.functions import CellError
from pmxl.hosts.headless.recalculation import recalculate
from tests.books.sharing.strict import shared
from tests.xlsx.damage import damaged_formulas, damaged_workbooks
from tests.xlsx.packages import SHEET, WORKBOOK, as_excel_saves_it, edited, load, parts, saved, workbook

COSTS = {"A1": [500, 5000, 2.5, 1000]}


def best(cost_cm, **others):
    return pmxl.pm_opt_tp(500, cost_cm, 2.5, 1000, **others)


def after(content, edits):
    return recalculate(edited(content, edits)).book


def functions(entries):
    return sorted(entry.function for entry in entries)


@pytest.mark.parametrize(
    "formula",
    [
        "=PM_OPT_TP(A1,A2,A3,A4)",
        "=[1]!PM_OPT_TP(A1,Main!$A$2,A3,A4,,)",
        "='C:\\a b\\pmxl.xlam'!pm_opt_tp(A1,failure,A3,A4,A9,A9)",
        '=IF(A1>0,-_xludf.PM_OPT_TP(A1*2,A2*2,"2.5",A4,IF(A1,A9))*-1,"PM_ET(")',
        "=best",
        "=best_beside",
        "=_xlfn.LET(_xlpm.c,A2+0,PM_OPT_TP(A1,_xlpm.c,A3,A4))",
        "=PM_OPT_TP(A1,INDEX(A:A,ROW()+1),A3,A4)",
        "=SUM(PM_OPT_TP(A1,A2*{1,1;1,1},A3,A4)/4)",
        "=PM_OPT_TP(A1,A2,A3,WEIBULL3_LIFE(1-EXP(-1),A3,A4))",
    ],
)
def test_a_call_stays_live_wherever_it_stands(formula, open_without_pmxl):
    names = {
        "Main!failure": "=Main!$A$2",
        "best": "=PM_OPT_TP(Main!$A$1,Main!$A$2,2.5,1000)",
        "best_beside": "=PM_OPT_TP(Main!$A1,Main!$A2,2.5,1000)",
    }
    copy = shared(workbook({**COSTS, "B1": formula}, names))
    assert copy.frozen == copy.problems == []
    assert saved(copy.book, "B1") == pytest.approx(best(5000))
    with open_without_pmxl(copy.book) as book:
        book["A2"] = 9000
        assert book["B1"] == pytest.approx(best(9000))
        assert book.errors() == {}


def test_a_policy_cell_and_bad_input(open_without_pmxl):
    formulas = [
        "=PM_OPT_TP(A1,A2,A3,A4,A5,A6)",
        "=PM_COST_RATE(B1,A1,A2,A3,A4,A5,A6)",
        '=PM_WHY("PM_OPT_TP",A1,A2,A3,A4)',
    ]
    copy = shared(workbook({"A1": [500, 5000, 0.8, 1000], "B1": formulas}))
    assert copy.frozen == []
    with open_without_pmxl(copy.book) as book:
        assert book["B1"] == "run to failure"
        assert book["B2"] == pytest.approx(5000 / pmxl.weibull3_mttf(0.8, 1000))
        assert book["B3"] == pmxl.pm_why("PM_OPT_TP", 500, 5000, 0.8, 1000)
        book["A3"], book["A6"] = 2.5, " Minimal Repair"
        assert (book["B1"], book["B3"]) == (pytest.approx(best(5000, policy="minimal repair")), "OK")
        for policy, error in (("block", CellError.NA), ("often", CellError.VALUE), (2, CellError.VALUE)):
            book["A6"] = policy
            assert book["B1"] is book["B2"] is error
        book["A6"], book["A1"] = None, -1
        assert (book["B1"], book["B3"][:8]) == (CellError.NUM, "An input")


def test_a_distribution_or_a_discount_is_frozen_unless_the_formula_fixes_the_default(open_without_pmxl):
    tails = ['" Weibull",0', ",", '"gamma"', "A2", ",0.001", ",A3"]
    formulas = [f"=PM_OPT_TP(500,A1,2.5,1000,,,{tail})" for tail in tails]
    copy = shared(workbook({"A1": [5000, "weibull", 0], "B1": formulas}))
    assert [entry.place for entry in copy.frozen] == [f"Main!B{row}" for row in range(3, 7)]
    with open_without_pmxl(copy.book) as book:
        book["A1"] = 9000
        frozen = [best(5000, distribution="gamma"), best(5000), best(5000, discount=0.001), best(5000)]
        assert [row[0] for row in book["B1:B6"]] == pytest.approx([best(9000)] * 2 + frozen)


def test_a_sensitivity_table(open_without_pmxl):
    cells = {"B1": 2, "C1": 3, "A2": [2000, 5000, 9000], "B2:C4": "{=PM_OPT_TP(500,A2:A4,B1:C1,1000)}"}
    with open_without_pmxl(shared(workbook(cells)).book) as book:
        book["C1"], book["A3"] = 4, 6000
        assert book["B2:C4"] == pytest.approx(pmxl.pm_opt_tp(500, [[2000], [6000], [9000]], [2, 4], 1000))


def test_a_change_passes_through_an_array_that_nobody_has_looked_at(open_without_pmxl):
    cells = {"A1": [2, 3], "B1": "=SUM(Unseen!A1:A2)", "Unseen!A1:A2": "{=WEIBULL3_MTTF(1,Main!A1:A2)}"}
    with open_without_pmxl(shared(workbook(cells)).book) as book:
        book["A1"] = 10
        assert book["B1"] == pytest.approx(13)


def filled_table(book, sheet):
    formula = "=PM_OPT_TP(500,Table1[@[Cost]],2.5,1000,,Table1[@[Policy]])"
    columns = [{"header": "Cost"}, {"header": "Policy"}, {"header": "Best", "formula": formula}]
    rows = [[2000], [3000], [4000, "block"], [5000], [6000, "minimal repair"]]
    sheet.add_table("A1:C6", {"data": rows, "columns": columns})


def test_a_filled_column_is_live_except_for_its_block_rows(open_without_pmxl):
    copy = shared(workbook({}, finish=filled_table))
    assert b"PM_OPT_TP" not in parts(copy.book)["xl/tables/table1.xml"]
    assert [entry.place for entry in copy.frozen] == ["Main!C4"]
    with open_without_pmxl(copy.book) as book:
        book["A3"] = 9000
        book.insert_rows("Main!A3:A3")
        expected = [best(9000), best(4000, policy="block"), best(5000), best(6000, policy="minimal repair")]
        assert [row[0] for row in book["C4:C7"]] == pytest.approx(expected)


@pytest.mark.parametrize("shape", ["1", "INDEX({1,2},A{row}/A{row})"])
@pytest.mark.parametrize("change", ["insert_rows", "delete_rows"])
def test_a_filled_column_follows_its_rows(shape, change, open_without_pmxl):
    formulas = [f"=WEIBULL3_MTTF({shape.replace('{row}', str(row))},A{row})" for row in range(1, 7)]
    with open_without_pmxl(shared(workbook({"A1": [1, 2, 3, 4, 5, 6], "B1": formulas})).book) as book:
        getattr(book, change)("Main!A2:A2")
        scales, means = zip(*book["A1:B7"], strict=True)
        assert means == pytest.approx(scales)


def test_a_filled_column_has_one_formula_so_sorting_cannot_mix_it_up():
    copy = shared(workbook({"A1": [2000, 3000], "B1": [f"=PM_OPT_TP(500,A{n},2.5,1000)" for n in (1, 2)]}))
    sheet = load(copy.book)["Main"]
    assert sheet["B1"].value == sheet["B2"].value


def as_excel_365_fills_it(formula):
    def finish(book, sheet):
        for row in (1, 2, 3):
            sheet.write_dynamic_array_formula(f"B{row}", formula.format(row=row))

    return workbook({"A1": [30, 10, 20]}, finish=finish)


def test_a_column_of_one_cell_arrays_is_one_filled_column():
    copy = shared(as_excel_365_fills_it("=WEIBULL3_MTTF(1,A{row})+SUM(IF(A$1:A$3>A{row},0.1))"))
    assert [entry.place for entry in copy.live] == ["Main!B1:B3"]
    assert saved(copy.book, "B1:B3") == pytest.approx([30, 10.2, 20.1])
    assert saved(after(copy.book, {"A1": 5}), "B1:B3") == pytest.approx([5.2, 10.1, 20])


def test_a_frozen_column_of_one_cell_arrays_becomes_plain_values():
    copy = shared(as_excel_365_fills_it("=PM_RENEWALS(A{row},1,10)"))
    assert [entry.place for entry in copy.frozen] == ["Main!B1:B3"]
    assert [cell.value for cell in load(copy.book)["Main"]["B"][:3]] == pytest.approx([3, 1, 2])


@pytest.mark.parametrize("formula", ["=WEIBULL3_MTTF(1,A{row}*{{1,2}})", "=WEIBULL3_MTTF(1,A{row})*{{1,2}}"])
def test_one_cell_arrays_that_spill_keep_their_rows(formula):
    copy = shared(as_excel_365_fills_it(formula))
    assert saved(copy.book, "B1:C3") == pytest.approx([30, 60, 10, 20, 20, 40])


def test_sorting_never_leaves_a_result_beside_the_inputs_of_another(open_without_pmxl):
    cells = {
        "A1": [30, 20, 10],
        "B1": [f"=WEIBULL3_MTTF(1,A{row})" for row in (1, 2, 3)],
        "C1": [f"=WEIBULL3_MTTF({row},A{row})" for row in (1, 2, 3)],
    }
    with open_without_pmxl(shared(workbook(cells)).book) as book:
        book.insert_rows("Main!A1:A1")
        assert book["C2"] == pytest.approx(30)
        book.sort("Main!A2:C4")
        scales, filled, lone = zip(*book["A2:C4"], strict=True)
    assert filled == pytest.approx(scales) == (10, 20, 30)
    assert lone == (CellError.NA, pytest.approx(pmxl.weibull3_mttf(2, 20)), CellError.NA)


def test_a_sum_over_a_run_of_sheets_follows_its_inputs(open_without_pmxl):
    cells = {"May!A1": 1, "June!A1": 2, "A1": "=WEIBULL3_MTTF(1,SUM(May:June!A1))"}
    with open_without_pmxl(shared(workbook(cells)).book) as book:
        book["June!A1"] = 5
        assert book["A1"] == pytest.approx(6)


@pytest.mark.parametrize("first", ["May 1", "Q1", "RC", "R2", "2024"])
def test_a_run_of_sheets_that_needs_quotes_is_frozen(first):
    copy = shared(workbook({f"{first}!A1": 1, "Z!A1": 2, "A1": f"=WEIBULL3_MTTF(1,SUM('{first}:Z'!A1))"}))
    assert "run of sheets" in copy.frozen[0].reason
    assert saved(copy.book, "A1") == pytest.approx(3)


def test_a_range_that_grows_under_a_sum_is_an_error(open_without_pmxl):
    with open_without_pmxl(
        shared(workbook({"A2": [1, 2], "B1": "=SUM(WEIBULL3_MTTF(1,A2:A3))"})).book
    ) as book:
        assert book["B1"] == pytest.approx(3)
        book.insert_rows("Main!A3:A3")
        book["A3"] = 5
        assert isinstance(book["B1"], CellError)


def test_a_single_argument_that_becomes_an_array_is_an_error():
    copy = shared(workbook({"A1": [False, 2, 3], "B1:B2": "{=WEIBULL3_MTTF(1,IF(A1,A2:A3,7))}"}))
    assert saved(copy.book, "B1:B2") == [7, 7]
    assert saved(after(copy.book, {"A1": True}), "B1:B2") == ["#NUM!"] * 2


def test_conditional_formats_and_validations():
    def rules(book, sheet):
        overdue = {
            "type": "formula",
            "criteria": "=C1>PM_OPT_TP(500,$A1*10,2.5,1000)",
            "format": book.add_format(),
        }
        sheet.conditional_format("C1:D2", overdue)
        sheet.data_validation(
            "E1", {"validate": "decimal", "criteria": "<", "value": "=WEIBULL3_MTTF(1,$A$4)"}
        )

    copy = shared(workbook(COSTS, finish=rules))
    assert (functions(copy.live), copy.frozen) == (["PM_OPT_TP", "WEIBULL3_MTTF"], [])
    sheet = load(copy.book)["Main"]
    condition = next(iter(sheet.conditional_formatting)).rules[0].formula[0]
    limit = sheet.data_validations.dataValidation[0].formula1
    assert "!" not in re.sub("#[A-Z]+!", "", condition + limit)
    threshold = "=" + condition.removeprefix("C1>")
    book = after(copy.book, {"C1": threshold, "D2": threshold, "E1": "=" + limit, "A2": 900, "A4": 7})
    assert [saved(book, cell) for cell in ("C1", "D2", "E1")] == pytest.approx([best(5000), best(9000), 7])


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ('=PM_OPT_TP(A1,INDIRECT("A2"),A3,A4)', "where the formula stands"),
        ("=PM_OPT_TP(A1:A4*1,A2,A3,A4)", "where the formula stands"),
        ("=INDEX(PM_OPT_TP(A:A,A2,A3,A4),1)", "whole column"),
    ],
)
def test_a_call_that_cannot_be_moved_is_frozen(formula, reason):
    copy = shared(workbook({**COSTS, "B1": formula}))
    assert reason in copy.frozen[0].reason
    assert saved(copy.book, "B1") == pytest.approx(best(5000))


@pytest.fixture
def faulty_recipe(monkeypatch):
    monkeypatch.setitem(RECIPES, "WEIBULL3_MTTF", lambda steps: "{scale}")
    live._recipe.cache_clear()
    yield
    live._recipe.cache_clear()


def test_native_formulas_that_disagree_with_pmxl_are_not_used(faulty_recipe):
    copy = shared(workbook({**COSTS, "B1": "=WEIBULL3_MTTF(A3,A4)+WEIBULL3_R(0,A3,A4)"}))
    assert (functions(copy.frozen), functions(copy.live)) == (["WEIBULL3_MTTF"], ["WEIBULL3_R"])
    assert saved(copy.book, "B1") == pytest.approx(pmxl.weibull3_mttf(2.5, 1000) + 1)


def test_the_link_to_the_addin_goes_and_other_links_are_renumbered():
    cells = {"A1": '=[2]Prices!A1&"[2]x!"', "B1": "=[1]!PM_ET(30,2,120)", "C1": "=[1]!PM_ET(A1,2,120)"}
    copy = shared(as_excel_saves_it(workbook(cells)))
    members = parts(copy.book)
    assert not [name for name, content in members.items() if b"xlam" in content or b"calcChain" in content]
    assert b'<f>[1]Prices!A1&amp;"[2]x!"</f>' in members[SHEET]
    assert members[WORKBOOK].count(b"<externalReference ") == 1
    assert [problem.place.name for problem in copy.problems] == ["A1", "C1"]


def test_what_must_be_frozen_but_has_no_value_is_refused():
    with pytest.raises(InputError, match=r"Main!B1 must be frozen.*MY_MACRO"):
        share(workbook({"A1": "=MY_MACRO()", "B1": "=PM_RENEWALS(A1,2,100)"}))
    with pytest.raises(InputError, match="Main!B1 cannot be shared"):
        share(workbook({"B1": "=PM_ET(1,2"}))


def decorate(book, sheet):
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=Main!$B$1:$B$2"})
    sheet.insert_chart("F1", chart)
    sheet.write_comment("A1", "checked")
    sheet.write("B1", "=WEIBULL3_MTTF(1,scale)", book.add_format({"num_format": "0.0", "bold": True}))
    sheet.conditional_format("A1:A4", {"type": "data_bar", "data_bar_2010": True})


DECORATED = workbook(
    {**COSTS, "B2": "=PM_RENEWALS(A4*3,1,A4)", "B3:B4": "{=PM_ET(A1:A2,2,99)}", "Notes!A1": "mine"},
    {"scale": "=Main!$A$4"},
    finish=decorate,
)


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
def test_charts_formats_comments_names_and_sheets_survive():
    content = shared(DECORATED).book
    book = load(content)
    cell = book["Main"]["B1"]
    assert (cell.number_format, cell.font.b, book["Main"]["A1"].comment.text) == ("0.0", True, "checked")
    assert book.defined_names["scale"].value == "Main!$A$4"
    assert [sheet.title for sheet in book if sheet.sheet_state == "visible"] == [
        "Main",
        "Notes",
        "Frozen values",
    ]
    assert b"x14:dataBar" in parts(content)[SHEET]
    cached = re.findall(rb"<c:v>(.*?)</c:v>", parts(content)["xl/charts/chart1.xml"])
    assert list(map(float, cached)) == pytest.approx([1000, 3])


@pytest.mark.filterwarnings("ignore:.*extension is not supported")
def test_a_shared_copy_can_be_shared_again():
    first = shared(DECORATED).book
    assert shared(first).book == first
    second = shared(edited(first, {"C9": "=WEIBULL3_MTTF(1,A4)+PM_RENEWALS(A1,1,250)"})).book
    assert saved(after(second, {"A4": 7}), "C9") == pytest.approx(9)


@settings(max_examples=120)
@given(damaged_formulas())
def test_a_damaged_formula_is_shared_or_refused(formula):
    content = workbook({"A1": [3, 20, 50], "B1": f"={formula}"}, {"cost": "=Main!$A$3"})
    with contextlib.suppress(InputError):
        book = share(content).book
        assert share(book).live == share(book).frozen == []


@settings(max_examples=150)
@given(damaged_workbooks(DECORATED))
def test_a_damaged_workbook_is_shared_or_refused(content):
    with contextlib.suppress(InputError):
        assert share(content).book.startswith(b"PK")
