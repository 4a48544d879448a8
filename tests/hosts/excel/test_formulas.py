"""The built add-in's VBA, into xlwings' real server and back."""

import datetime
import math

import pytest

from pmxl.functions import CellError
from tests import labelled
from tests.hosts.excel.com import Dlls
from tests.hosts.excel.spreadsheet import SKIPPED, Excel

PUMP_OPTIMUM = pytest.approx(354.57440963, rel=1e-9)  # tests/cases/papers.json
MEAN = pytest.approx(50 * math.sqrt(math.pi), rel=1e-12)  # of shape 2 and scale 100
NUM, VALUE, NA = CellError.NUM, CellError.VALUE, CellError.NA


def last_message(excel):
    return excel.dlls.servers[excel.dlls.commands[-1]].calls[-1]


def exponential_fit(excel, times, status=SKIPPED):
    """With a known shape of 1, the scale is the total time over the number of failures."""
    return excel.formula("WEIBULL3_FIT", times, status, SKIPPED, 0, SKIPPED, SKIPPED, SKIPPED, 1)


def test_typed_numbers_and_single_cells(excel):
    excel.fill("A", [500, "5000"])
    assert excel.formula("PM_OPT_TP", 500, 5000, 2.5, 1000) == PUMP_OPTIMUM
    assert excel.formula("PM_OPT_TP", excel.range("A1"), excel.range("A2"), 2.5, 1000) == PUMP_OPTIMUM


def test_a_skipped_or_blank_argument_takes_its_default_unless_required(excel):
    assert excel.formula("PM_OPT_TP", 500, 5000, 2.5, 1000, SKIPPED, "Age") == PUMP_OPTIMUM
    assert excel.formula("WEIBULL3_MTTF", 2, 100, excel.range("A1")) == MEAN
    assert excel.formula("WEIBULL3_MTTF", 2, excel.range("A1")) == VALUE


@pytest.mark.parametrize("error", CellError)
def test_an_error_cell_comes_out_as_that_error(excel, error):
    excel.fill("A", [0, error])
    assert excel.formula("WEIBULL3_MTTF", 2, 100, excel.range("A2")) is error
    assert excel.formula("WEIBULL3_MTTF", 2, 100, excel.range("A1:A2")) == [[MEAN], [error]]
    assert exponential_fit(excel, [[10, error, 30]]) is error


def test_rows_columns_and_tables_keep_their_shape_and_their_bad_elements(excel):
    assert excel.formula("PM_OPT_TP", 500, 5000, [[2.5, 1, -1]], 1000) == [
        [PUMP_OPTIMUM, "run to failure", NUM]
    ]
    assert excel.formula("WEIBULL3_MTTF", [[2], ["x"]], 100) == [[MEAN], [VALUE]]
    table = excel.formula("WEIBULL3_MTTF", 1, [[10], [20]], [[0, -1, 5]])
    assert table == [[pytest.approx(10), NUM, pytest.approx(15)], [pytest.approx(20), NUM, pytest.approx(25)]]


def test_whole_columns_are_cut_at_the_end_only_and_stay_in_step(excel):
    excel.fill("A", [None, None, "hours", 100, None, 200, 600])
    excel.fill("B", [None, None, "status", "F", None, "S", True])
    assert exponential_fit(excel, excel.range("A:A"), excel.range("B:B")) == [[1, pytest.approx(450), 0]]
    times, status = last_message(excel)[2][2:4]
    assert (len(times), len(status), times[:3]) == (7, 7, ((None,), (None,), ("hours",)))


def test_whole_columns_on_two_sheets_are_cut_at_the_same_row(excel):
    excel.workbook.vba_get("Worksheets").vba_get("Add")
    excel.fill("A", [2, 2, 2], sheet=1)
    excel.fill("A", [100], sheet=2)
    result = excel.formula("WEIBULL3_MTTF", excel.range("A:A", 1), excel.range("A:A", 2))
    assert result == [[MEAN], [VALUE], [VALUE]]


def test_a_whole_column_with_one_value_is_not_taken_for_a_single_cell(excel):
    excel.fill("A", [2])
    assert excel.formula("WEIBULL3_MTTF", excel.range("A:A"), 100) == [[MEAN], [VALUE]]
    assert excel.formula("WEIBULL3_MTTF", excel.range("A5:A1048576"), 100) == [[VALUE], [VALUE]]


def test_whole_rows_are_cut_and_bounded_ranges_are_not(excel):
    for column, life in zip("ABC", (100, 200, 600), strict=True):
        excel.fill(column, [life])
    assert exponential_fit(excel, excel.range("1:1")) == [[1, pytest.approx(300), 0]]
    assert last_message(excel)[2][2] == ((100, 200, 600),)
    assert len(excel.formula("WEIBULL3_MTTF", 2, excel.range("A1:A40"))) == 40


def test_currency_and_dates_arrive_as_their_full_numbers(excel):
    excel.fill("A", [1.23456789, 40000.5])
    excel.range("A1").vba_set("NumberFormat", "$#,##0.00")
    excel.range("A2").vba_set("NumberFormat", "yyyy-mm-dd")
    excel.formula("WEIBULL3_MTTF", 1, excel.range("A1:A2"))
    assert last_message(excel)[2][3] == ((1.23456789,), (40000.5,))


@pytest.mark.parametrize(("address", "reason"), [("A1:A2,A4:A5", "one block"), ("A1:Z500000", "at most")])
def test_a_range_that_would_be_misread_or_exhaust_memory_is_refused(excel, address, reason):
    excel.fill("A", [10, 20, None, 30, 40])
    assert excel.formula("WEIBULL3_FIT", excel.range(address)) == VALUE
    assert reason in excel.formula("PM_WHY", "WEIBULL3_FIT", excel.range(address))


def test_pm_why_names_the_cause(excel):
    assert excel.formula("PM_WHY", "PM_OPT_TP", 500, 5000, 2.5, 1000) == "OK"
    assert "scale" in excel.formula("PM_WHY", "PM_OPT_TP", 500, 5000, 2.5, -1)


def test_an_array_formula_larger_than_its_result_does_not_repeat_it(excel):
    excel.application.caller = excel.range("D1:D3")
    excel.application.caller.vba_set("FormulaArray", "=WEIBULL3_MTTF({2,2},100)")
    assert excel.formula("WEIBULL3_MTTF", [[2, 2]], 100) == [[MEAN, MEAN], [NA, NA], [NA, NA]]


def test_a_call_inside_a_larger_array_formula_keeps_its_size(excel):
    excel.application.caller = excel.range("D1:D3")
    excel.application.caller.vba_set("FormulaArray", "=WEIBULL3_MTTF({2,2},100)*SUM(A1:A3)")
    assert excel.formula("WEIBULL3_MTTF", [[2, 2]], 100) == [[MEAN, MEAN]]


def test_the_dll_is_loaded_once_by_its_full_path(excel, built_addin):
    excel.formula("WEIBULL3_MTTF", 2, 100)
    excel.formula("WEIBULL3_MTTF", 2, 100)
    (path,) = excel.dlls.loaded
    assert path.startswith(f"{built_addin.with_name('Zoë Łoś')}\\xlwings64-0.")


def test_a_missing_dll_is_an_error_with_a_remedy(excel):
    excel.dlls.has_dll = False
    assert excel.formula("WEIBULL3_MTTF", 2, 100) == VALUE
    reason = excel.formula("PM_WHY", "WEIBULL3_MTTF", 2, 100)
    assert "pmxl doctor" in reason and "xlwings64" in reason


def test_a_failed_start_is_not_repeated_for_every_cell_but_is_tried_again_later(excel):
    excel.freeze_clock(datetime.datetime(2030, 1, 1, 9, 0))
    excel.dlls.has_python = False
    assert [excel.formula("WEIBULL3_MTTF", 2, 100) for _ in range(3)] == [VALUE] * 3
    assert len(excel.dlls.commands) == 1
    excel.dlls.has_python = True
    excel.freeze_clock(datetime.datetime(2030, 1, 1, 9, 1))
    assert excel.formula("WEIBULL3_MTTF", 2, 100) == MEAN


def test_a_python_that_has_died_is_started_again_although_com_still_lists_it(built_addin):
    excel = Excel(built_addin, Dlls({}))
    assert excel.formula("WEIBULL3_MTTF", 2, 100) == MEAN
    excel.dlls.servers[excel.dlls.commands[-1]].close()
    assert [excel.formula("WEIBULL3_MTTF", 2, 100) for _ in range(2)] == [MEAN, MEAN]
    assert len(excel.dlls.servers) == 2
    excel.dlls.servers[excel.dlls.commands[-1]].close()


def test_a_table_with_text_keeps_its_text(excel):
    modes, times = ([[cell] for cell in column] for column in (labelled.MODES, labelled.TIMES))
    labelled.assert_labels_survive(excel.formula("WEIBULL3_MODES", times, modes))


def test_the_last_arguments_reach_the_function_and_pm_why(excel):
    case = (1, 10, 5, 15, SKIPPED, SKIPPED, "Gamma", 0.02)
    assert excel.formula("PM_OPT_TP", *case) == pytest.approx(30.2110839469, rel=1e-9)  # ReLife's figure
    assert "discount is -1" in excel.formula("PM_WHY", "PM_COST_RATE", 30, *case[:-1], -1)
