"""Nothing that comes with a workbook, and no xlwings setting, chooses what runs."""

import os
import sys

import pytest

from tests.hosts.excel.com import Dlls, Server
from tests.hosts.excel.spreadsheet import Excel

CONFIG_NAMES = ("xlwings", "myaddin", "pmxl")


@pytest.fixture
def folder(tmp_path):
    """A workbook's folder, which is also Excel's current folder and the user's home."""
    marker = f"open({str(tmp_path / 'ran')!r}, 'w').close()"
    for module in ("pmxl", "xlwings", "numpy", "sitecustomize", "book"):
        (tmp_path / f"{module}.py").write_text(marker, encoding="utf-8")
    settings = f'"INTERPRETER_WIN","other.exe"\n"PYTHONPATH","{tmp_path}"\n"UDF MODULES","book"\n'
    for name in CONFIG_NAMES:
        (tmp_path / f".{name}").mkdir()
        for place in (tmp_path, tmp_path / f".{name}"):
            (place / f"{name}.conf").write_text(settings, encoding="utf-8")
    return tmp_path


def surroundings(folder):
    variables = dict.fromkeys(("HOME", "USERPROFILE", "PYTHONPATH"), str(folder))
    return {"cwd": folder, "env": os.environ | variables}


def test_a_workbook_and_its_folder_choose_neither_interpreter_nor_code(built_addin, folder):
    excel = Excel(built_addin, Dlls({}, **surroundings(folder)))
    for name in (*(f"{name}.conf" for name in CONFIG_NAMES), "book.py"):
        sheet = excel.workbook.vba_get("Worksheets").vba_get("Add")
        sheet.vba_set("Name", name)
        excel.fill("A", ["INTERPRETER_WIN", "PYTHONPATH"], sheet=name)
        excel.fill("B", ["other.exe", str(folder)], sheet=name)
    excel.save(folder / "book.xlsx")

    assert excel.formula("WEIBULL3_MTTF", 1, 100) == pytest.approx(100)

    ((command, server),) = excel.dlls.servers.items()
    assert command == f'"{sys.executable}" -E -P -m pmxl.hosts.excel $(CLSID)'
    assert [len(call) for call in server.calls] == [3], "xlwings loads code from a workbook that it is given"
    assert "would kill" not in server.close()
    assert not (folder / "ran").exists()


@pytest.mark.skipif(sys.flags.isolated, reason="an embeddable Python never imports from the current folder")
def test_the_same_folder_would_take_over_a_plain_python(folder):
    Server(f'"{sys.executable}" -m pmxl.hosts.excel $(CLSID)', cwd=folder).close()
    assert (folder / "ran").exists()


def test_a_formula_cannot_name_the_python_code_that_runs(excel):
    assert "must be the name of" in excel.formula("PM_WHY", "file_exists", "x")
