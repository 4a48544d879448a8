"""Checks each link from Excel to Python, without starting Excel."""

from collections.abc import Iterator
from pathlib import Path

from pmxl.errors import PmxlError
from pmxl.hosts.excel import addin, installation, policies, registry
from pmxl.hosts.excel.launch import Launch
from pmxl.hosts.excel.windows import Windows
from pmxl.hosts.findings import Finding

INSTALL = 'Close Excel and run "pmxl install".'


def diagnose(windows: Windows) -> Iterator[Finding]:
    for version in registry.installed_versions(windows):
        yield _registration(windows, version)
        yield from _permission(windows, version)
    unblocked = Finding("Windows security", True, "no rule was found that blocks the add-in")
    yield from _blocked(unblocked.link, policies.in_windows(windows)) or [unblocked]
    yield _dlls(windows)
    try:
        launch = installation.launch(windows)
        yield _addin(windows, launch)
        installation.try_server(launch.python)
        yield Finding("Python for Excel", True, f"{launch.python} answers through xlwings")
    except PmxlError as error:
        yield Finding("Python for Excel", False, "cannot be used", str(error))


def _registration(windows: Windows, version: str) -> Finding:
    link, path = f"Excel {version} start-up", installation.addin_path(windows)
    # Excel shortens the entry of an add-in that lies in the user's own AddIns folder to its name.
    loaded = [Path(path.parent, entry) for entry in registry.registered(windows, version)]
    if loaded == [path]:
        return Finding(link, True, "loads pmxl")
    detail = f"loads {' and '.join(map(str, loaded))}" if loaded else "does not load pmxl"
    return Finding(link, False, detail, INSTALL)


def _permission(windows: Windows, version: str) -> Iterator[Finding]:
    link = f"Excel {version} security"
    if blocks := policies.in_office(windows, version):
        yield from _blocked(link, blocks)
    elif registry.is_disabled(windows, version):
        remedy = "Enable it under File > Options > Add-ins > Manage: Disabled Items."
        yield Finding(link, False, "Excel has disabled pmxl", remedy)
    else:
        yield Finding(link, True, "no setting was found that blocks add-ins")


def _blocked(link: str, blocks: list[policies.Block]) -> list[Finding]:
    return [Finding(link, False, block.cause, block.remedy) for block in blocks]


def _dlls(windows: Windows) -> Finding:
    link, folder = "xlwings' DLLs", installation.dll_folder(windows)
    missing = [name for name in addin.dll_names() if not (folder / name).is_file()]
    if missing:
        return Finding(link, False, f"{folder} lacks {' and '.join(missing)}", INSTALL)
    # App Control for Business keeps its rules out of sight, so the only way to know is to ask Windows.
    for name in addin.dll_names():
        try:
            windows.load_dll(folder / name)
        except OSError as error:  # the DLL for the other number of bits always fails, for another reason
            if block := policies.behind_error(error, str(folder / name)):
                return Finding(link, False, block.cause, block.remedy)
    return Finding(link, True, str(folder))


def _addin(windows: Windows, launch: Launch) -> Finding:
    path = installation.addin_path(windows)
    if not path.is_file():
        return Finding("Excel add-in", False, f"{path} is missing", INSTALL)
    if path.read_bytes() != addin.build(launch):
        detail = f"{path} was changed, or built for another Python or another version of pmxl or xlwings"
        return Finding("Excel add-in", False, detail, INSTALL)
    return Finding("Excel add-in", True, f"{path} is up to date")
