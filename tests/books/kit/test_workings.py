"""The parts of the kit that several templates calculate with."""

import pytest

from pmxl.books.kit.book import Book
from pmxl.books.kit.checks import Check, checks_sheet, file_check
from pmxl.books.kit.curves import CostCurve
from pmxl.books.kit.form import Workings
from pmxl.books.kit.table import Column, scratch_table
from tests.books.templates.books import Headless, column, members

# On the curve through (100, 8), (200, 4) and (400, 5), where running to failure costs 6.
RATES = {50: 16, 100: 8, 150: 6, 350: 4.75, 400: 6, "run to failure": 6, None: 6}
QUOTING_THE_FILE = 'The column "{1+1}" was not used.'


@pytest.fixture(scope="module")
def saved():
    book = Book("Test")
    sheet = Workings(book)
    settings = {"ready": 1, "unplanned": 6, "time_unit": "h", "rate_unit": "EUR/h"}
    for name, value in (settings | dict.fromkeys(("_year", "_long_year", "use_per_year"), 0)).items():
        sheet.setting(name, name, value)
    columns = (
        Column("ages", "Age", values=(100, 200, 400)),
        Column("rates", "Rate", values=(8, 4, 5)),
        Column("filled", "Filled down", each="[#]*[ages]+GAMMA.DIST(0,1,1,TRUE)"),
    )
    scratch_table(book, "Curve", "", columns)
    for case, interval in enumerate(RATES):
        sheet.setting(f"interval_{case}", "Interval", interval)
        CostCurve("ready", "ages", "rates", "unplanned").read(sheet, f"case_{case}", "", f"interval_{case}")
    own = Check("It is cheap", "unplanned>1", "It costs {whole(unplanned)} {rate_unit}.")
    checks_sheet(book, [own, file_check("The file is plain", "TRUE", QUOTING_THE_FILE)])
    return Headless(book.calculated())


def test_a_cost_curve_is_read_below_between_and_beyond_its_rows(saved):
    assert [saved[f"_case_{case}_rate"] for case in range(len(RATES))] == pytest.approx(list(RATES.values()))


def test_every_row_of_a_column_has_its_own_cells_and_the_prefix_that_excel_needs(saved):
    assert column(saved, "filled") == [100, 400, 1200]
    (sheet,) = members(saved.content, "sheet2.xml$").values()
    assert sheet.count(b"_xlfn.GAMMA.DIST") == sheet.count(b"GAMMA.DIST") == 3


def test_braces_are_formulas_in_a_templates_warning_and_text_in_a_files(saved):
    assert column(saved, "check_warnings") == ["It costs 6 EUR/h.", QUOTING_THE_FILE]
