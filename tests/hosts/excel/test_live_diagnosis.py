"""`pmxl doctor --excel`, against a stand-in for Excel's COM interface whose formulas run the built VBA."""

import re
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pytest
import xlsxwriter

from pmxl.functions import CATALOGUE, CellError
from pmxl.hosts.excel import addin, live_diagnosis
from tests.hosts.excel.com import to_python
from tests.hosts.excel.spreadsheet import SKIPPED, as_variant

ARGUMENT = re.compile(r'[(,] *(\{[^}]*\}|"[^"]*"|[^,)]*)')


class Cells:
    def __init__(self, excel, address):
        self.excel, self.range = excel, excel.range(address)

    def __setattr__(self, name, value):
        if name == "Formula" and value == "=1/0":
            self.range.vba_set(name, value)
        elif name.startswith("Formula"):
            self.range.vba_set(name, value)
            self.excel.application.caller = self.range
            arguments = [self.argument(text) for text in ARGUMENT.findall(value)]
            result = self.excel.formula(value[1 : value.index("(")], *arguments)
            rows = result if isinstance(result, list) else [[result]]
            shown = tuple(tuple(to_python(as_variant(cell)) for cell in row) for row in rows)
            vars(self)["Value2"] = shown if isinstance(result, list) else shown[0][0]
        elif name == "Value2":
            self.range.vba_set(name, as_variant(value))
        else:
            vars(self)[name] = value

    def argument(self, text):
        if text.startswith("{"):
            return [[self.argument(cell.strip()) for cell in row.split(",")] for row in text[1:-1].split(";")]
        if text[:1].isalpha():
            return self.excel.range(text)
        return SKIPPED if not text else text.strip('"') if text.startswith('"') else float(text)

    def Calculate(self):
        pass

    def ClearContents(self):
        self.range.vba_get("ClearContents")


class Automation:
    Version, OperatingSystem = "16.0", "Windows (64-bit)"

    def __init__(self, excel):
        self.excel, self.Workbooks, self.has_quit, self.changed = excel, self, False, {}
        self.AddIns = [SimpleNamespace(Name="PMXL.XLAM", Installed=True)]

    def Add(self):
        return SimpleNamespace(Worksheets=lambda _: SimpleNamespace(Range=lambda at: Cells(self.excel, at)))

    def Open(self, path):
        """A workbook shows its saved values, but for those in `changed`."""
        book = None if Path(path).suffix == ".xlam" else openpyxl.load_workbook(path, data_only=True)

        def sheet(name):
            return SimpleNamespace(Range=lambda at: SimpleNamespace(Value2=self.values(book[name][at])))

        return SimpleNamespace(Worksheets=sheet, Close=lambda save: None)

    def values(self, rows):
        def value(cell):
            saved = CellError(cell.value) if cell.data_type == "e" else cell.value
            return to_python(as_variant(self.changed.get(cell.coordinate, saved)))

        return tuple(tuple(map(value, row)) for row in rows)

    def Run(self, macro):
        return self.excel.run(macro.removeprefix("'pmxl.xlam'!"))

    def CalculateFull(self):
        pass

    def Quit(self):
        self.has_quit = True


@pytest.fixture
def automation(excel, tmp_path, monkeypatch):
    with xlsxwriter.Workbook(tmp_path / "small.xlsx") as book:
        sheet = book.add_worksheet("Summary")
        sheet.write_row("A1", ["Replace every 1,077 h", 1076.83])
        sheet.write_formula("C1", "=NA()", value="#N/A")
    automation = Automation(excel)
    monkeypatch.setattr(addin, "templates", lambda: [tmp_path / "small.xlsx"])
    monkeypatch.setattr(live_diagnosis, "start_excel", lambda: automation)
    return automation


@pytest.fixture
def one_function(monkeypatch):
    monkeypatch.setattr(live_diagnosis, "CATALOGUE", {"PM_OPT_TP": CATALOGUE["PM_OPT_TP"]})


def failures(built_addin):
    return {
        finding.link: finding.detail
        for finding in live_diagnosis.diagnose_in_excel(built_addin)
        if not finding.ok
    }


def test_every_function_goes_through_the_addin_and_agrees_with_python(automation, built_addin):
    findings = list(live_diagnosis.diagnose_in_excel(built_addin))
    assert [finding for finding in findings if not finding.ok] == []
    shown = {finding.link: finding.detail for finding in findings}
    assert shown.keys() >= {*CATALOGUE, "Function Wizard", "An error cell"}
    assert (shown["PM_OPT_TP"], shown["small.xlsx"]) == ("354.5744096", "2 values agree")
    assert not any("#" in shown[name] for name in CATALOGUE), "an example should not be an error"
    assert automation.has_quit


def test_a_wrong_number_is_reported(automation, built_addin, one_function):
    formula = automation.excel.formula
    automation.excel.formula = lambda name, *rest: 354.5744 if name == "PM_OPT_TP" else formula(name, *rest)
    assert list(failures(built_addin)) == ["PM_OPT_TP"]


@pytest.mark.parametrize(("cell", "value"), [("B1", 1076.0), ("A1", CellError.NAME), ("C1", 0.0)])
def test_a_template_that_recalculates_differently_is_reported(
    automation, built_addin, one_function, cell, value
):
    automation.changed = {cell: value}
    assert failures(built_addin)["small.xlsx"].startswith(f"Summary!{cell} shows")


def test_a_python_that_does_not_start_is_reported_once_with_its_reason(automation, built_addin):
    automation.excel.dlls.has_python = False
    ((link, detail),) = failures(built_addin).items()
    assert link == "From a cell to Python" and "Python process exited" in detail
    assert automation.has_quit


def test_excel_is_closed_after_an_error_from_com(automation, built_addin):
    automation.AddIns = None
    assert list(failures(built_addin)) == ["Driving Excel"]
    assert automation.has_quit
