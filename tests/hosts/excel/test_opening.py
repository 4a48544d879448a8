"""What the add-in does when Excel starts and when a workbook opens."""

import re
import zipfile
from xml.sax.saxutils import unescape

import pytest
import xlsxwriter
from pyopenvba.apps.excel import _events
from pyopenvba.formula._values import ExcelError

from pmxl.functions import CATALOGUE
from pmxl.hosts.excel import addin


def test_the_wizard_gets_help_for_every_argument_once_a_workbook_is_visible(excel):
    host = excel.application
    host.has_visible_workbook = False
    excel.raise_event("Workbook_Open")
    assert not host.described

    host.has_visible_workbook = True
    excel.raise_event("host_WorkbookActivate", excel.workbook)
    for name, function in CATALOGUE.items():
        summary, category, texts = host.described[f"'pmxl.xlam'!{name}"]
        assert (summary, category) == (function.summary, f"pmxl: {function.category}")
        assert [text.removeprefix("Optional. ") for text in texts] == [a.help for a in function.arguments]
        assert max(map(len, [summary, *texts])) <= 255

    host.described.clear()
    excel.raise_event("host_WorkbookActivate", excel.workbook)
    assert not host.described


def test_a_link_to_a_colleagues_copy_is_pointed_at_this_one(excel):
    others = [r"C:\data\costs.xlsx", r"C:\tools\notpmxl.xlam"]
    excel.workbook.links = [r"C:\Users\Colleague\AppData\Roaming\Microsoft\AddIns\PMXL.xlam", *others]
    excel.raise_event("host_WorkbookOpen", excel.workbook)
    assert excel.workbook.links == [excel.addin.vba_get("FullName"), *others]


@pytest.fixture
def entered(monkeypatch):
    """The addresses of the cells that VBA writes."""
    addresses = []
    monkeypatch.setattr(_events, "after_edit", lambda cells, **_: addresses.append(cells.vba_get("Address")))
    return addresses


@pytest.fixture
def template(excel, tmp_path, monkeypatch):
    # The model's cells cannot call an add-in, and their values do not matter here.
    monkeypatch.setattr(type(excel.workbook.calculator), "value_of", lambda *cell: 0.0)
    with xlsxwriter.Workbook(tmp_path / "template.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_formula("A1", "=IFERROR(PM_OPT_TP(500,5000,2.5,1000),0)")
        sheet.write_array_formula("A2:C2", "{=WEIBULL3_FIT(E1:E9)}")
        sheet.write_formula("A3", "=_xludf.PM_ET(30,2,120)")
        sheet.write_string("A4", "=PM_ET(30,2,120)")
        sheet.write_formula("A5", "=PM_SOMEBODY_ELSES(1)")
        sheet.write_formula("C9", "=weibull3_sd(2,120)")
        book.add_worksheet("No formulas")
        book.define_name("mean_life", "=_xludf.WEIBULL3_MTTF(2,100)")
    return excel.open_book(tmp_path / "template.xlsx")


def test_formulas_that_excel_did_not_write_are_entered_again_and_text_stays_text(excel, template, entered):
    excel.raise_event("host_WorkbookOpen", template)
    assert sorted(entered) == ["$A$1", "$A$2:$C$2", "$A$3", "$C$9"]
    assert excel.sheet().formula("A1") == "=IFERROR(PM_OPT_TP(500,5000,2.5,1000),0)"
    assert excel.sheet().formula("A3") == "=PM_ET(30,2,120)"
    assert excel.evaluate('ActiveWorkbook.Names("mean_life").RefersTo') == "=WEIBULL3_MTTF(2,100)"
    assert excel.range("A2:C2").vba_get("HasArray") is True
    assert excel.range("A4").vba_get("HasFormula") is False
    assert template.saved and excel.application.enable_events


def test_in_a_linked_workbook_only_what_is_plainly_tied_is_spared(excel, template, entered, monkeypatch):
    def value_of(calculator, sheet, row, column):
        return ExcelError("#NAME?") if (row, column) == (9, 3) else 0.0

    monkeypatch.setattr(type(excel.workbook.calculator), "value_of", value_of)
    template.links = [excel.addin.vba_get("FullName")]
    excel.raise_event("host_WorkbookOpen", template)
    assert sorted(entered) == ["$A$1", "$A$3", "$C$9"]
    assert excel.evaluate('ActiveWorkbook.Names("mean_life").RefersTo') == "=WEIBULL3_MTTF(2,100)"


def test_a_workbook_that_refuses_while_opening_is_bound_when_it_is_activated(excel, template, entered):
    template.is_leaving_protected_view = True
    excel.raise_event("host_WorkbookOpen", template)
    assert entered == [] and excel.application.enable_events
    template.is_leaving_protected_view = False
    excel.raise_event("host_WorkbookActivate", template)
    assert len(entered) == 4


@pytest.mark.parametrize("path", addin.templates(), ids=lambda path: path.stem)
def test_excel_lets_vba_enter_each_pmxl_formula_of_a_template_again(path):
    with zipfile.ZipFile(path) as package:
        sheets = [package.read(name).decode() for name in package.namelist() if "worksheets/sheet" in name]
    calling = [sheet for sheet in sheets if re.search(r"<f[ >][^<]*(PM|WEIBULL3)_", sheet)]
    assert calling
    for sheet in calling:
        assert "<sheetProtection" not in sheet and sheet.count("</f>") <= 250_000
        arrays = re.findall(r'<f t="array"[^>]*>([^<]*(?:PM|WEIBULL3)_[^<]*)', sheet)
        assert [formula for formula in arrays if len(unescape(formula)) >= 255] == []
