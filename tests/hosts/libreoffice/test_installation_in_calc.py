"""Install, uninstall and doctor, on real LibreOffice profiles."""

import os
import shutil
import sys
import venv
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner
from openpyxl.worksheet.formula import ArrayFormula

import pmxl
from pmxl.cli import cli
from pmxl.errors import PmxlError
from pmxl.functions import CellError
from pmxl.hosts import libreoffice
from pmxl.hosts.libreoffice import basic, program
from pmxl.hosts.libreoffice.bridge.entry import SETTINGS
from pmxl.hosts.libreoffice.profile import UserProfile
from tests.hosts.libreoffice.office import Office, desktop_path, require_libreoffice, skip_graphics_tests

AWKWARD_NAME = "Zoë [1] $HOME %PATH% 100%41"
LIVES = [410, 620, 660, 700, 780, 820, 905, 1130, 1340, 1500]
MACRO = """<?xml version="1.0" encoding="UTF-8"?>
<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1"
 script:language="StarBasic">
Function {0}(x)
    {0} = 2 * x
End Function
</script:module>"""


def pmxl_command(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)))


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def add_macro(profile, name):
    (profile / "user/basic/Standard/Module1.xba").write_text(MACRO.format(name), encoding="utf-8")


def assert_converts(profile, folder):
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    for life in LIVES:
        sheet.append([life])
    sheet["C1"] = ArrayFormula("C1:E1", '=WEIBULL3_FIT(A:A,,,,"RRX")')
    sheet["C2"] = '=WEIBULL3_FIT(A:A,,,0,"RRX")'
    sheet["C3"] = "=PM_OPT_TP(500,5000,C1,-1)"
    workbook.save(folder / "in.xlsx")
    program.run_headless(
        profile, "--convert-to", "xlsx", "--outdir", str(folder / "out"), str(folder / "in.xlsx")
    )

    values = openpyxl.load_workbook(folder / "out/in.xlsx", data_only=True).active
    assert [cell.value for cell in values[1][2:]] == pytest.approx(
        pmxl.weibull3_fit(LIVES, method="RRX"), rel=1e-13
    )
    assert values["C2"].value == pytest.approx(
        pmxl.weibull3_fit(LIVES, location=0, method="RRX").shape, rel=1e-13
    )
    assert values["C3"].value == "#NUM!"
    assert openpyxl.load_workbook(folder / "out/in.xlsx").active["C2"].value == sheet["C2"].value


def test_convert_to_calculates_on_a_new_profile(tmp_path, monkeypatch):
    require_libreoffice()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", desktop_path())
    monkeypatch.setenv("HOME", str(tmp_path))
    assert pmxl_command("install", "--libreoffice", "--profile", f"~/{AWKWARD_NAME}").exit_code == 0
    skip_graphics_tests(tmp_path / "~" / AWKWARD_NAME)
    assert_converts(tmp_path / "~" / AWKWARD_NAME, tmp_path)


def test_convert_to_calculates_with_a_virtual_environment_active(profile, tmp_path, monkeypatch):
    venv.create(tmp_path / "venv", symlinks=os.name != "nt")
    monkeypatch.setenv("PATH", str(tmp_path / "venv/bin") + os.pathsep + os.environ["PATH"])
    assert_converts(profile.rename(profile.with_name(AWKWARD_NAME)), tmp_path)


def test_the_users_own_files_are_left_as_they_were(profile):
    libreoffice.uninstall(profile)
    add_macro(profile, "TWICE")
    (profile / "user/Scripts/python").mkdir(parents=True)
    (profile / "user/Scripts/python/mine.py").write_bytes(b"# mine")
    before = files_in(profile)

    assert pmxl_command("install", "--libreoffice", "--profile", profile).exit_code == 0
    once = files_in(profile)
    assert [path.name for path in before if once[path] != before[path]] == ["script.xlb"]
    assert pmxl_command("install", "--libreoffice", "--profile", profile).exit_code == 0
    assert files_in(profile) == once

    for said in ("Removed", "not installed"):
        result = pmxl_command("uninstall", "--libreoffice", "--profile", profile)
        assert (result.exit_code, said in result.output) == (0, True)
        assert files_in(profile) == before


def test_installing_while_libreoffice_runs_takes_effect_at_its_next_start(profile):
    libreoffice.uninstall(profile)
    add_macro(profile, "TWICE")

    def results(office):
        with office.open() as book:
            book.enter("A1", "=TWICE(4)")
            book.enter("A2", "=WEIBULL3_MTTF(1;5)")
            return book["A1:A2"]

    with Office(profile, pmxl=False) as office:
        assert results(office) == [[8], [CellError.NAME]]
        assert "start it again" in libreoffice.install(profile)[-1]
    with Office(profile, pmxl=False) as office:
        assert results(office) == [[8], [5]]


def test_macros_survive_in_a_profile_that_libreoffice_has_yet_to_set_up(profile):
    add_macro(profile, "TWICE")
    UserProfile(profile).settings.unlink()
    libreoffice.install(profile)
    assert basic.functions_in((profile / "user/basic/Standard/Module1.xba").read_bytes()) == {"TWICE"}
    assert UserProfile(profile).is_set_up()


def test_doctor_passes_and_changes_nothing(profile):
    before = files_in(profile)
    result = pmxl_command("doctor", "--libreoffice", "--profile", profile)
    assert (result.exit_code, "750" in result.output) == (0, True)
    assert {path: data for path, data in files_in(profile).items() if path.suffix != ".pyc"} == before


@pytest.mark.parametrize(
    ("damage", "link"),
    [
        (lambda target: libreoffice.uninstall(target.folder), "functions"),
        (lambda target: target.module.write_bytes(MACRO.encode()), "functions"),
        (lambda target: (target.bridge / "cells.py").unlink(), "functions"),
        (lambda target: add_macro(target.folder, "pm_et"), "macro names"),
        (lambda target: (target.bridge / SETTINGS).write_bytes(b"{"), "worker"),
        (
            lambda target: (target.bridge / SETTINGS).write_bytes(b'{"command": ["?"], "environment": {}}'),
            "worker",
        ),
    ],
)
def test_doctor_names_the_broken_link(profile, damage, link):
    damage(UserProfile(profile))
    *sound, broken = libreoffice.diagnose(profile)
    assert all(finding.ok for finding in sound)
    assert (broken.link, broken.ok, bool(broken.remedy)) == (f"LibreOffice {link}", False, True)


def test_a_broken_installation_shows_errors_not_numbers(profile):
    shutil.rmtree(UserProfile(profile).script.parent)
    with Office(profile, pmxl=False) as office, office.open() as book:
        book.enter("A1", "=WEIBULL3_MTTF(1;5)")
        book.enter("A2", '=PM_WHY("WEIBULL3_MTTF";1;5)')
        assert book["A1:A2"] == [[CellError.VALUE], ["LibreOffice cannot reach pmxl. Run pmxl doctor."]]


def test_a_damaged_library_or_the_wrong_folder_is_refused(profile):
    UserProfile(profile).library.write_bytes(b"<library:lib")
    before = files_in(profile)
    for folder, cause in [
        (profile, "damaged"),
        (profile / "user", "above"),
        (UserProfile(profile).library, "a file"),
    ]:
        with pytest.raises(PmxlError, match=cause):
            libreoffice.install(folder)
    assert files_in(profile) == before


def test_a_library_without_modules():
    empty = b'<library:library xmlns:library="http://openoffice.org/2000/library" library:name="Standard"/>\n'
    assert basic.is_listed(basic.listed(empty))
    assert not basic.is_listed(basic.unlisted(basic.listed(empty)))


@pytest.mark.parametrize(
    ("platform", "variables", "expected"),
    [
        ("linux", {}, "home/.config/libreoffice/4"),
        ("linux", {"XDG_CONFIG_HOME": "xdg"}, "xdg/libreoffice/4"),
        ("darwin", {}, "home/Library/Application Support/LibreOffice/4"),
        ("win32", {"APPDATA": "roaming"}, "roaming/LibreOffice/4"),
    ],
)
def test_default_profile(platform, variables, expected, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        patch.setattr(os, "environ", variables)
        patch.setattr(Path, "home", lambda: Path("home"))
        assert program.default_profile() == Path(expected)


@pytest.mark.parametrize(
    ("found", "cause"), [([], "not found|Flatpak"), ([Path("/snap/bin/libreoffice")], "sandbox")]
)
def test_without_a_usable_libreoffice_nothing_is_written(found, cause, tmp_path, monkeypatch):
    monkeypatch.setattr(program, "_candidates", lambda: found)
    assert not libreoffice.is_present()
    with pytest.raises(PmxlError, match=cause):
        libreoffice.install(tmp_path / "new")
    assert "not installed" in libreoffice.uninstall(tmp_path / "new")[0]
    assert not (tmp_path / "new").exists()
