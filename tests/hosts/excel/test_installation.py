"""Installing, removing and checking the add-in, against a fake registry."""

import copy
import subprocess
import sys

import pytest

from pmxl.errors import PmxlError
from pmxl.hosts.excel import installation
from pmxl.hosts.excel.diagnosis import diagnose
from tests.hosts.excel.fake_windows import OFFICE, PROGRAM, Computer

SOLVER, XLWINGS, LOOKALIKE = r'/R "C:\Office\SOLVER.XLAM"', '"xlwings.xlam"', r'"C:\tools\my pmxl.xlam"'
POLICIES = r"Software\Policies\Microsoft\Office\16.0"
CLOUD = r"Software\Policies\Microsoft\Cloud\Office\16.0"
DEFENDER = r"SOFTWARE\Policies\Microsoft\Windows Defender"
RULES = rf"{DEFENDER}\Windows Defender Exploit Guard\ASR\Rules"
NO_CHILDREN, NO_WIN32 = "D4F940AB-401B-4EFC-AADC-AD5F3C50688A", "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b"


def broken(computer):
    findings = [finding for finding in diagnose(computer.windows) if not finding.ok]
    assert all(finding.remedy for finding in findings)
    return {finding.link: f"{finding.detail} {finding.remedy}" for finding in findings}


def test_install_joins_the_other_addins_and_can_be_run_twice(computer):
    others = {"OPEN": SOLVER, "OPEN1": XLWINGS, "OPEN2": LOOKALIKE, "OpenDocuments": 1}
    computer.options().update(others)
    for _ in range(2):
        installation.install(computer.windows)
        assert computer.options() == {**others, "OPEN3": f'/R "{computer.addin}"'}
    assert broken(computer) == {}


def test_uninstall_closes_the_gap_and_can_be_run_twice(computer):
    installation.install(computer.windows)
    others = [f'"addin{n}.xlam"' for n in range(11)]
    computer.options().update({f"OPEN{n}": text for n, text in reversed(list(enumerate(others, 1)))})
    theirs = computer.addin.with_name("theirs.xlam")
    theirs.touch()
    assert installation.uninstall(computer.windows) == ["Excel: removed pmxl."]
    assert installation.uninstall(computer.windows) == ["Excel: pmxl is not installed."]
    assert computer.options() == {f"OPEN{n or ''}": text for n, text in enumerate(others)}
    assert list(computer.addin.parent.iterdir()) == [theirs]


@pytest.mark.parametrize("old", ['"PMXL.XLAM"', "/R pmxl.xlam", r'/R "D:\old\pmxl.xlam"'])
def test_an_older_entry_is_replaced_however_excel_wrote_it(computer, old):
    computer.options().update({"OPEN": old, "OPEN1": SOLVER})
    unticked = computer.registry.key(rf"{OFFICE}\16.0\Excel\Add-in Manager")
    unticked.update({r"D:\older\pmxl.xlam": "", r"D:\other.xlam": ""})
    installation.install(computer.windows)
    assert computer.options() == {"OPEN": SOLVER, "OPEN1": f'/R "{computer.addin}"'}
    assert list(unticked) == [r"D:\other.xlam"]


def test_each_installed_version_is_registered_and_no_other(computer):
    computer.add_excel("14.0", r"Software\WOW6432Node\Microsoft\Office")
    computer.options("15.0")["OPEN"] = SOLVER  # left behind by an Office that has gone
    installation.install(computer.windows)
    ours = {"OPEN": f'/R "{computer.addin}"'}
    assert [computer.options(v) for v in ("14.0", "15.0", "16.0")] == [ours, {"OPEN": SOLVER}, ours]
    installation.uninstall(computer.windows)
    assert [computer.options(v) for v in ("14.0", "15.0", "16.0")] == [{}, {"OPEN": SOLVER}, {}]


@pytest.mark.parametrize(
    ("root", "program", "absence"),
    [
        ("machine", r"C:\Program Files\Microsoft Office\Root\Office16\EXCEL.EXE", None),
        ("machine", r"C:\Program Files\Microsoft Office\Office12\EXCEL.EXE", "2010 or later"),
        ("user", r"C:\Program Files\WindowsApps\Microsoft.Office.Desktop.Excel\Office16\EXCEL.exe", "Store"),
    ],
)
def test_excel_is_recognised_by_its_program(tmp_path, monkeypatch, root, program, absence):
    computer = Computer(tmp_path, monkeypatch)
    computer.registry.key(PROGRAM, root)[""] = program
    said = installation.absence(computer.windows)
    assert absence in said if absence else said is None


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda computer, _: setattr(computer, "excel_is_running", True), "Close it"),
        (lambda computer, _: computer.xlwings_dlls.pop(), "DLLs are missing"),
        (
            lambda computer, _: vars(computer.python_answer).update(stdout="", stderr="No pywin32"),
            "No pywin32",
        ),
        (lambda _, patch: patch.setattr(sys, "base_prefix", r"C:\x\WindowsApps\Python"), "Microsoft Store"),
        (lambda _, patch: patch.setattr(sys, "executable", r"C:\Users\陳\python.exe"), "plain name"),
    ],
)
def test_an_install_that_could_not_work_is_refused_and_changes_nothing(computer, monkeypatch, spoil, cause):
    spoil(computer, monkeypatch)
    before = copy.deepcopy(computer.registry.keys)
    with pytest.raises(PmxlError, match=cause):
        installation.install(computer.windows)
    assert computer.registry.keys == before and not computer.windows.app_data.exists()


def test_uninstall_waits_for_excel_to_close(computer):
    installation.install(computer.windows)
    computer.excel_is_running = True
    with pytest.raises(PmxlError, match="Close it"):
        installation.uninstall(computer.windows)
    assert broken(computer) == {}


@pytest.mark.parametrize(("folder", "used"), [("Zoë O'Neil", "Zoë O'Neil"), ("Łukasz", "UKASZ~1")])
def test_a_path_outside_the_code_page_gives_way_to_its_short_form(computer, monkeypatch, folder, used):
    monkeypatch.setattr(sys, "executable", rf"C:\Users\{folder}\python.exe")
    computer.short_path = r"C:\Users\UKASZ~1\python.exe"
    assert installation.launch(computer.windows).command.startswith(rf'"C:\Users\{used}\python.exe" -')


def test_the_check_of_python_really_goes_through_xlwings(computer):
    computer.python_answer = None
    installation.try_server(sys.executable)
    with pytest.raises(PmxlError, match="does not start"):
        installation.try_server(str(computer.addin.with_name("python.exe")))


def test_before_installing_each_missing_link_is_named(computer):
    assert set(broken(computer)) == {"Excel 16.0 start-up", "xlwings' DLLs", "Excel add-in"}


def test_an_entry_that_excel_has_shortened_is_sound_and_one_behind_a_gap_is_not(computer):
    installation.install(computer.windows)
    computer.options()["OPEN"] = '/R "pmxl.xlam"'
    assert broken(computer) == {}
    computer.options()["OPEN2"] = computer.options().pop("OPEN")
    assert "does not load" in broken(computer)["Excel 16.0 start-up"]


def test_an_addin_from_another_python_or_version_is_stale_until_installed_again(computer, monkeypatch):
    installation.install(computer.windows)
    old_dll = computer.addin.with_suffix("") / "xlwings64-0.1.dll"
    old_dll.touch()
    monkeypatch.setattr(sys, "executable", r"C:\new\python.exe")
    assert "pmxl install" in broken(computer)["Excel add-in"]
    installation.install(computer.windows)
    assert broken(computer) == {} and not old_dll.exists()


@pytest.mark.parametrize(
    ("key", "name", "value", "said"),
    [
        (rf"{OFFICE}\16.0\Excel\Security", "RequireAddinSig", 1, "must be signed"),
        (rf"{POLICIES}\Excel\Security", "disablealladdins", 1, "IT department"),
        (rf"{POLICIES}\Common", "vbaoff", 1, "VBA is switched off"),
        (
            rf"{OFFICE}\16.0\Excel\Resiliency\DisabledItems",
            "1A",
            r"c:\PMXL.xlam".encode("utf-16"),
            "Disabled Items",
        ),
    ],
)
def test_a_setting_that_blocks_the_addin_is_reported_and_left_alone(computer, key, name, value, said):
    computer.registry.key(key)[name] = value
    assert "block" in installation.install(computer.windows)[-1]
    assert said in broken(computer)["Excel 16.0 security"]
    assert computer.registry.key(key) == {name: value}


@pytest.mark.parametrize(
    ("root", "key", "name", "value", "cause"),
    [
        ("machine", RULES, NO_CHILDREN, "1", "child processes"),
        ("machine", RULES, NO_WIN32, 6, "Win32 API calls"),
        (
            "machine",
            rf"{DEFENDER}\Policy Manager",
            "ASRRules",
            f"{NO_WIN32}=2|{NO_CHILDREN}=1",
            "child processes",
        ),
        (
            "machine",
            r"SYSTEM\CurrentControlSet\Control\CI\Policy",
            "VerifiedAndReputablePolicyState",
            1,
            "Smart",
        ),
        ("user", rf"{CLOUD}\Excel\Security", "requireaddinsig", 1, "cloud policy"),
        ("user", rf"{POLICIES}\Excel\Resiliency\AddinList", "PMXL.xlam", "0", "managed add-ins"),
        ("user", rf"{CLOUD}\Excel\Resiliency", "restricttolist", 1, "managed add-ins"),
    ],
)
def test_a_companys_block_is_named_with_a_request_and_the_page(computer, root, key, name, value, cause):
    computer.registry.key(key, root)[name] = value
    assert "block" in installation.install(computer.windows)[-1]
    (said,) = broken(computer).values()
    assert cause in said and "Send this to your IT department" in said and "pmxl.html" in said
    assert computer.registry.key(key, root) == {name: value}


def test_a_policy_that_only_watches_is_overridden_or_allows_pmxl_is_no_block(computer):
    computer.registry.key(RULES, "machine").update({NO_CHILDREN: "2", NO_WIN32: "0"})
    computer.registry.key(rf"{POLICIES}\Excel\Security")["requireaddinsig"] = 1
    computer.registry.key(rf"{CLOUD}\Excel\Security")["requireaddinsig"] = 0
    computer.registry.key(rf"{POLICIES}\Excel\Resiliency")["restricttolist"] = 1
    computer.registry.key(rf"{POLICIES}\Excel\Resiliency\AddinList")["pmxl.xlam"] = "2"
    assert len(installation.install(computer.windows)) == 1 and broken(computer) == {}


@pytest.mark.parametrize(("code", "policy"), [(4551, "App Control"), (1260, "AppLocker"), (193, None)])
def test_a_dll_that_windows_refuses_names_the_policy(computer, code, policy):
    installation.install(computer.windows)
    computer.refusal = OSError("refused")
    computer.refusal.winerror = code
    said = broken(computer)
    assert policy in said["xlwings' DLLs"] if policy else said == {}


def test_the_commands_never_import_xlwings_whose_exit_hook_kills_hidden_excels():
    script = (
        "import sys, pmxl.cli.doctor, pmxl.cli.installation; from pmxl.hosts.excel import addin;"
        "addin.build(addin.launch_for(None)); sys.exit('xlwings' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], timeout=120).returncode == 0
