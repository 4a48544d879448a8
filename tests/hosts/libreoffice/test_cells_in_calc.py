"""How each kind of cell reaches pmxl in real LibreOffice, and how results come back."""

import shutil

import pytest
import xlsxwriter

import pmxl
from pmxl.functions import CellError
from pmxl.hosts.headless.recalculation import recalculate
from tests import labelled
from tests.hosts.libreoffice.office import Office
from tests.xlsx import packages

LIVES = [410, 620, 660, 700, 780, 820, 905, 1130, 1340, 1500]
STATUS = [1, 1, 0, 1, 1, 1, 0, 1, 1, 0]


def fit(*args, **kwargs):
    return [list(pmxl.weibull3_fit(*args, **kwargs))]


def result(book, formula, where="Z1"):
    book.clear("Z1:AZ20")
    book.enter(where, formula)
    return book[where]


def test_the_lives_tell_a_blank_location_from_zero():
    assert pmxl.weibull3_fit(LIVES).location > 100


@pytest.mark.parametrize(
    ("rest", "meaning"),
    [
        (";;;B1", {}),
        (';;;""', {}),
        (";;;", {}),
        (";;;IF(TRUE();B1)", {}),
        (";;;0", {"location": 0}),
        (";;;B2", {"location": 0}),
        (";;;1-1", {"location": 0}),
        (';;;;"RRX"', {"method": "RRX"}),
        (';;;0;"RRX"', {"location": 0, "method": "RRX"}),
        (";C1:C10;D:D;B1;B1", {}),
    ],
)
def test_blank_and_skipped_are_not_zero(book, rest, meaning):
    book["A1"], book["B2"] = LIVES, 0
    assert result(book, f"{{=WEIBULL3_FIT(A1:A10{rest})}}", "Z1:AB1") == fit(LIVES, **meaning)


def test_a_skipped_required_argument_is_an_error_and_a_zero_is_not(book):
    assert result(book, "=WEIBULL3_R(0;2;100)") == 1
    assert result(book, "=WEIBULL3_R(;2;100)") == CellError.VALUE
    assert result(book, "=WEIBULL3_R(A1;2;100)") == CellError.VALUE
    assert result(book, '=PM_WHY("WEIBULL3_R";;2;100)').startswith("t is blank")


def test_a_typed_zero_is_refused_where_a_skipped_argument_is_fine(book):
    assert result(book, "=PM_OPT_TP(500;5000;2.5;1000;;)") == pmxl.pm_opt_tp(500, 5000, 2.5, 1000)
    assert result(book, "=PM_OPT_TP(500;5000;2.5;1000;;0)") == CellError.VALUE


@pytest.mark.parametrize("form", ["={}", "{{={}}}"])
def test_formulas_that_differ_only_in_zero_against_skipped(book, form):
    book["A1"] = LIVES
    locations = ["", "0", "0", ""]
    for row, location in enumerate(locations, 1):
        book.enter(f"C{row}", form.format(f'WEIBULL3_FIT(A1:A10;;;{location};"RRX")'))

    def expected(lives):
        return [fit(lives, location=0 if location else None, method="RRX")[0][:1] for location in locations]

    assert book["C1:C4"] == expected(LIVES)
    book["A1"] = 500
    assert book["C1:C4"] == expected([500, *LIVES[1:]])
    book.recalculate()
    assert book["C1:C4"] == expected([500, *LIVES[1:]])


def test_what_cannot_be_told_apart_is_an_error_not_a_guess(book):
    book["A1"] = LIVES
    both = '=WEIBULL3_FIT(A1:A10;;;;"RRX")-WEIBULL3_FIT(A1:A10;;;0;"RRX")'
    assert result(book, both) == CellError.NA
    assert result(book, f"{{{both}}}", "Z1:AB1") == [[CellError.NA] * 3]
    assert result(book, "=COLUMNS(WEIBULL3_FIT(A1:A10;;;))+COLUMNS(WEIBULL3_FIT(A1:A10;;;0))") == 6
    assert 'Write ""' in result(book, '=PM_WHY("WEIBULL3_R";;2;9)&PM_WHY("WEIBULL3_R";0;2;9)')


def test_a_skipped_argument_in_a_defined_name_or_a_hidden_row(office, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "names.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_column("E1", LIVES)
        workbook.define_name("best", "=WEIBULL3_FIT(Sheet1!$E$1:$E$10,,,)")
        for row, formula in enumerate(["=best", "=WEIBULL3_FIT(E:E,,,0)", "=WEIBULL3_FIT(E1:E11,,,)"]):
            sheet.write_formula(row, 0, formula, value="")
        sheet.set_row(2, options={"hidden": True})
    with office.open(tmp_path / "names.xlsx") as book:
        assert book["A1:A3"] == [fit(LIVES, location=location)[0][:1] for location in (None, 0, None)]


def test_an_array_that_a_chart_calculates_on_opening_tells_zero_from_skipped(office, book, tmp_path):
    def add_chart(workbook, sheet):
        chart = workbook.add_chart({"type": "line"})
        chart.add_series({"values": "=Main!$C$1:$E$1"})
        sheet.insert_chart("H1", chart)

    book["A1"] = LIVES
    book.enter("C1:E1", "{=WEIBULL3_FIT(A1:A10;;;)}")  # another open workbook must not be taken for it
    cells = {"A1": LIVES, "C1:E1": "{=WEIBULL3_FIT(A1:A10,,,0)}"}
    (tmp_path / "chart.xlsx").write_bytes(packages.workbook(cells, finish=add_chart))
    with office.open(tmp_path / "chart.xlsx") as opened:
        assert opened["C1:E1"] == fit(LIVES, location=0)


def test_with_iteration_on_twins_are_refused_and_other_formulas_work(book):
    book.configure("IsIterationEnabled", True)
    for row, rest in enumerate(["0;2;9", ";2;9", "0;2;8"], 1):
        book.enter(f"A{row}", f"=WEIBULL3_R({rest})")
    book.recalculate()
    assert book["A1:A3"] == [[CellError.NA], [CellError.NA], [1]]


def test_many_formulas_with_skipped_arguments_follow_an_edit(office, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "many.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for row in range(1, 121):
            sheet.write_formula(f"A{row}", f"=WEIBULL3_R({'0' if row % 2 else ''},2,{row})", value="")
    with office.open(tmp_path / "many.xlsx") as book:
        assert book["A1:A120"] == [[1], [CellError.VALUE]] * 60
        book.enter("A1", "=WEIBULL3_R(;2;1)")
        assert book["A1"] == CellError.VALUE


def test_whole_columns_with_headers_and_blank_rows(book):
    book["A1"] = [["Life", "Status"], *zip(LIVES[:4], STATUS[:4], strict=True), [None, None]]
    book["A700"] = list(zip(LIVES[4:], STATUS[4:], strict=True))
    for ranges in ("A:A;B:B", "A1:A5000;B1:B5000", "A2:A1048576;B2:B1048576"):
        assert result(book, f"{{=WEIBULL3_FIT({ranges};;0)}}", "Z1:AB1") == fit(LIVES, STATUS, location=0)


def test_whole_rows(book):
    book["A30"] = [LIVES, STATUS]
    assert result(book, "{=WEIBULL3_FIT(30:30;31:31;;0)}", "Z1:AB1") == fit(LIVES, STATUS, location=0)


def test_a_bounded_range_keeps_its_trailing_blanks(book):
    book["A1"] = [100, 200]
    book.enter("C1:C200", "{=WEIBULL3_MTTF(1;A1:A200)}")
    assert book["C1:C200"] == [[100], [200]] + [[CellError.VALUE]] * 198


def test_a_range_past_the_limit_is_refused_by_its_size(book):
    book["A1"] = 1
    assert "too large" in result(book, '=PM_WHY("WEIBULL3_MTTF";1;A1:T1000000)')


def test_true_false_words_and_numbers_stored_as_text(book):
    book["A1"] = [str(life) for life in LIVES]
    book["C1"] = ["F" if failed else " Suspended " for failed in STATUS]
    for row, failed in enumerate(STATUS, 1):
        book.enter(f"B{row}", "=TRUE()" if failed else "=FALSE()")
    for status in ("B1:B10", "C1:C10"):
        assert result(book, f"{{=WEIBULL3_FIT(A1:A10;{status};;0)}}", "Z1:AB1") == fit(
            LIVES, STATUS, location=0
        )


@pytest.mark.parametrize(
    ("formula", "error"),
    [
        ("=NA()", CellError.NA),
        ("=1/0", CellError.DIV0),
        ("=nothing", CellError.NAME),
        ('=INDIRECT("?")', CellError.REF),
        ("=10^400", CellError.NUM),
        ('=1+"x"', CellError.VALUE),
        ("=MID(1;-1;1)", CellError.VALUE),  # Calc's own Err:502
    ],
)
def test_an_error_cell_is_never_blank_or_zero(book, formula, error):
    book["A1"] = LIVES
    book.enter("A2", formula)
    assert result(book, "=WEIBULL3_MTTF(1;100;A2)") == error
    assert result(book, "=WEIBULL3_FIT(A:A)") == error
    assert result(book, "{=WEIBULL3_MTTF(1;A1:A3)}", "Z1:Z3") == [[410], [error], [660]]
    assert error.value in result(book, '=PM_WHY("WEIBULL3_FIT";A1:A10)')
    assert isinstance(result(book, "{=WEIBULL3_FIT(A1:A10*2)}"), CellError)


def test_an_array_has_errors_and_words_only_where_they_belong(book):
    best = pmxl.pm_opt_tp(500, 5000, [2.5, 1], 1000)[0]
    shown = result(book, '{=PM_OPT_TP(500;5000;{2.5;1;-1;"x"};1000)}', "Z1:AC1")
    assert shown == [[best, "run to failure", CellError.NUM, CellError.VALUE]]
    book.enter("A1", "=PM_COST_RATE(AA1;500;5000;1;1000)")
    assert book["A1"] == pytest.approx(5)


def test_a_row_and_a_column_make_a_table(book):
    book["A2"], book["B1"] = [1, 2, 3], [[100, 200]]
    table = pmxl.weibull3_mttf([[1], [2], [3]], [100, 200]).tolist()
    assert result(book, "{=WEIBULL3_MTTF(A2:A4;B1:C1)}", "Z1:AA3") == table
    assert result(book, "{=WEIBULL3_MTTF({1|2|3};B1:C1*1)}", "Z1:AA3") == table
    assert result(book, "=INDEX(WEIBULL3_MTTF(A2:A4;B1:C1);3;2)") == table[2][1]


def test_blanks_in_a_computed_array_stay_blank(book):
    book["A1"] = [*LIVES[:5], None, *LIVES[5:]]
    assert result(book, "{=WEIBULL3_FIT(TRANSPOSE(A1:A11))}", "Z1:AB1") == fit(LIVES)


@pytest.mark.parametrize("scale", [1e-300, 0.1 + 0.2, 2.0**31, 2.0**53 + 2, 2.0**63, 1e19, 1e300])
def test_numbers_cross_without_loss(book, scale):
    book["A1"] = scale
    assert result(book, '=WEIBULL3_MTTF("1";A1*1)') == pmxl.weibull3_mttf(1, scale)


def test_too_many_or_too_few_arguments(book):
    assert result(book, "=WEIBULL3_MTTF(1;100;0;7)") == CellError.VALUE
    assert result(book, "=WEIBULL3_MTTF()") == CellError.VALUE


def test_text_crosses_unchanged(book):
    book["A1"] = 'Größe "x"\n☃'
    assert result(book, '=PM_WHY("WEIBULL3_MTTF";A1;1)') == pmxl.pm_why("WEIBULL3_MTTF", 'Größe "x"\n☃', 1)


def test_a_long_chain_of_cells_that_are_out_of_date(office, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "chain.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for row in range(1, 451):
            sheet.write_formula(f"A{row}", f"=WEIBULL3_MTTF(1,A{row + 1})+1", value="")
        sheet.write("A451", 50)
    with office.open(tmp_path / "chain.xlsx") as book:
        assert book["A1"] == pytest.approx(500)


def test_a_circular_formula_is_an_error(book):
    book.enter("A1", "=WEIBULL3_MTTF(1;100;A2)")
    book.enter("A2", "=A1")
    assert isinstance(book["A1"], CellError)


def test_saved_values_give_way_when_an_input_changes(office, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "saved.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        sheet.write("A1", 100)
        sheet.write_formula("B1", "=WEIBULL3_MTTF(1,A1)", value=100)
        sheet.write_array_formula("C1:C2", "{=WEIBULL3_MTTF(1,A1*{1;2})}", value=100)
    with office.open(tmp_path / "saved.xlsx") as book:
        book["A1"] = 300
        assert book["B1:C2"] == [[300, 300], ["", 600]]


def test_a_workbook_saved_as_ods_still_calculates(office, book, tmp_path):
    book["A1"] = LIVES
    book.enter("C1:E1", "{=WEIBULL3_FIT(A:A;;;)}")
    book.save(tmp_path / "book.ods")
    with office.open(tmp_path / "book.ods") as again:
        again["A1"] = 400
        assert again["C1:E1"] == fit([400, *LIVES[1:]])


def test_recalc_cures_the_prefix_that_excel_saves(office, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "excel.xlsx") as workbook:
        workbook.add_worksheet().write_formula("B1", "=[1]!WEIBULL3_MTTF(1,A1)", value=100)
    with office.open(tmp_path / "excel.xlsx") as book:
        book["A1"] = 300
        assert book["B1"] == CellError.NAME
    (tmp_path / "cured.xlsx").write_bytes(recalculate((tmp_path / "excel.xlsx").read_bytes()).book)
    with office.open(tmp_path / "cured.xlsx") as book:
        book["A1"] = 300
        assert book["B1"] == 300


def test_a_german_locale(installed, tmp_path):
    profile = shutil.copytree(installed, tmp_path / "deutsch")
    german = {"LANG": "de_DE.UTF-8", "LC_ALL": "de_DE.UTF-8"}
    with Office(profile, locale="de-DE", environment=german) as office, office.open() as book:
        book.type("A1", "2,5")
        book.type("A2", "=PM_OPT_TP(500,5;5000;A1;1000)")
        book.type("A3", "=PM_OPT_TP(500,5;5000;2,5;1000;;)")
        book.type("A4", "=PM_OPT_TP(500;5000;-2,5;1000)")
        best = pmxl.pm_opt_tp(500.5, 5000, 2.5, 1000)
        assert book["A1:A4"] == [[2.5], [best], [best], [CellError.NUM]]
        assert book.text("A2").startswith("354,7")


def test_a_table_with_text_keeps_its_text(book):
    book["A1"], book["B1"] = labelled.TIMES, labelled.MODES
    labelled.assert_labels_survive(result(book, f"{{={labelled.FORMULA.replace(',', ';')}}}", "Z1:AC9"))


def test_a_distribution_and_a_discount_after_skipped_arguments(book):
    best = result(book, '=PM_OPT_TP(1;10;5;15;;;"Gamma";0.02)')
    assert best == pytest.approx(30.2110839469, rel=1e-9)  # ReLife's figure
