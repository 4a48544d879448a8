"""Which programs `install`, `uninstall` and `doctor` turn to, and what they say."""

from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from pmxl.cli import cli
from pmxl.hosts import libreoffice
from pmxl.hosts.excel import live_diagnosis, windows
from pmxl.hosts.findings import Finding
from tests.hosts.excel.fake_windows import Computer


def run(*arguments):
    result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    return result.exit_code, result.output


@pytest.fixture
def calc(monkeypatch):
    """A LibreOffice that only records what is asked of it."""
    calc = SimpleNamespace(present=True, calls=[])
    answers = {"install": ["set up"], "uninstall": ["removed"], "diagnose": [Finding("Calc", True, "fine")]}
    for name, answer in answers.items():
        monkeypatch.setattr(libreoffice, name, lambda p, n=name, a=answer: calc.calls.append((n, p)) or a)
    monkeypatch.setattr(libreoffice, "is_present", lambda: calc.present)
    monkeypatch.setattr(windows, "this_computer", lambda: None)
    return calc


@pytest.fixture
def computer(calc, tmp_path, monkeypatch):
    computer = Computer(tmp_path, monkeypatch)
    computer.add_excel()
    return computer


def test_plain_commands_cover_both_programs(computer, calc):
    code, output = run("doctor")
    assert code == 1 and "FAIL  Excel add-in" in output and "pmxl install" in output
    assert run("install")[0] == 0 and computer.addin.exists()
    assert run("doctor")[1].endswith("Every check passed.\n")
    assert run("uninstall")[0] == 0 and not computer.addin.exists()
    assert [name for name, _ in calc.calls] == ["diagnose", "install", "diagnose", "uninstall"]


def test_a_flag_leaves_the_other_program_alone(computer, calc, tmp_path):
    assert run("install", "--libreoffice")[0] == run("install", "--profile", tmp_path / "new")[0] == 0
    assert not computer.addin.exists()
    assert run("install", "--excel")[0] == run("uninstall", "--libreoffice")[0] == 0
    assert computer.addin.exists()
    assert run("uninstall", "--excel")[0] == 0
    assert calc.calls == [("install", None), ("install", tmp_path / "new"), ("uninstall", None)]


def test_a_running_excel_is_an_error_but_does_not_hold_up_libreoffice(computer, calc):
    computer.excel_is_running = True
    code, output = run("install")
    assert code == 1 and "Excel is running" in output and calc.calls == [("install", None)]


def test_away_from_windows_install_says_so_and_sets_up_libreoffice(calc):
    code, output = run("install")
    assert code == 0 and "Windows only" in output and calc.calls == [("install", None)]
    assert run("doctor")[0] == 0


@pytest.mark.parametrize(
    "arguments", [["install"], ["install", "--excel"], ["doctor"], ["doctor", "--excel"]]
)
def test_with_no_program_the_command_fails_and_says_what_works_instead(calc, arguments):
    calc.present = False
    code, output = run(*arguments)
    assert code == 1 and calc.calls == []
    assert all(text in output for text in ("Windows only", "LibreOffice", "pmxl study", "pmxl share"))


def test_only_doctor_excel_starts_excel(computer, monkeypatch):
    def start_excel():
        raise OSError("Server execution failed")

    monkeypatch.setattr(live_diagnosis, "start_excel", start_excel)
    run("install")
    assert run("doctor")[0] == 0
    code, output = run("doctor", "--excel")
    assert code == 1 and "FAIL  Starting Excel: Server execution failed" in output
