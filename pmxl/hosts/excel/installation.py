"""Puts the add-in where the current user's Excel finds it, and takes it away again."""

import sys
from pathlib import Path
from subprocess import TimeoutExpired, run

from pmxl import files
from pmxl.errors import PmxlError
from pmxl.functions import call
from pmxl.hosts.excel import addin, policies, registry
from pmxl.hosts.excel.launch import CHECK, CHECK_CALL, SERVER_ARGUMENTS, Launch
from pmxl.hosts.excel.windows import Windows

_START_SECONDS = 120  # as long as xlwings' DLL waits


def addin_path(windows: Windows) -> Path:
    return windows.app_data / "Microsoft" / "AddIns" / addin.FILE_NAME


def dll_folder(windows: Windows) -> Path:
    """The add-in has its own copy of the DLLs, because an upgrade of xlwings removes the old ones."""
    return addin_path(windows).with_suffix("")


def absence(windows: Windows | None) -> str | None:
    """Why this computer has no Excel that can host the functions, or None if it has one."""
    if windows is None:
        return "Excel can calculate pmxl's functions on Windows only."
    if registry.installed_versions(windows):
        return None
    if registry.has_store_excel(windows):
        return "The Microsoft Store edition of Excel cannot start pmxl. Office from office.com can."
    return "Desktop Excel 2010 or later is not installed."


def launch(windows: Windows) -> Launch:
    """How Excel is to start this Python."""
    if "\\windowsapps\\" in sys.base_prefix.lower():
        raise PmxlError(
            "Excel cannot reach a Python from the Microsoft Store. "
            "Install Python from python.org, and then install pmxl with it."
        )
    python = windows.narrow_path(sys.executable)
    if python is None:
        raise PmxlError(
            f"Excel cannot start {sys.executable}, because of letters that the language of this Windows "
            r"lacks. Install pmxl in a folder with a plain name, such as C:\pmxl."
        )
    return Launch(python, str(dll_folder(windows)))


def expected_answer() -> str:
    """What the check's formula gives here, for the installed Python to match."""
    name, _, *arguments = CHECK_CALL
    return str(call(name, arguments))


def try_server(python: str) -> None:
    """Start Python as Excel will, and put one call through xlwings."""
    try:
        done = run(
            [python, *SERVER_ARGUMENTS, CHECK], capture_output=True, errors="replace", timeout=_START_SECONDS
        )
    except (OSError, TimeoutExpired) as error:
        block = policies.behind_error(error, python)
        raise PmxlError(block.remedy if block else f"{python} does not start: {error}") from error
    if done.stdout.split()[-1:] != [expected_answer()]:
        cause = (done.stderr.strip() or done.stdout.strip() or "no answer").splitlines()[-1]
        raise PmxlError(
            f"{python} cannot serve Excel ({cause}). Install pmxl again with pip or uv: "
            "Excel does not use PYTHONPATH, the current folder or an activated conda environment."
        )


def install(windows: Windows) -> list[str]:
    _require_closed(windows)
    settings = launch(windows)
    try_server(settings.python)
    dlls = {dll_folder(windows) / path.name: path.read_bytes() for path in addin.dll_files()}
    if len(dlls) < len(addin.dll_names()):
        raise PmxlError(f"xlwings' DLLs are missing. {addin.REINSTALL_XLWINGS}")
    content = addin.build(settings)
    dll_folder(windows).mkdir(parents=True, exist_ok=True)
    files.write_files({addin_path(windows): content, **dlls})
    for old in set(_dll_copies(windows)) - dlls.keys():
        old.unlink()
    lines = [f"Excel: installed {addin_path(windows)}. Start Excel, and find pmxl on the Formulas tab."]
    for version in registry.installed_versions(windows):
        registry.register(windows, version, addin_path(windows))
        if policies.in_office(windows, version) or registry.is_disabled(windows, version):
            lines.append(f'Excel {version} is set to block the add-in. "pmxl doctor" says what to change.')
    if policies.in_windows(windows):
        lines.append(
            'Windows is set to block the add-in. "pmxl doctor" says what to ask of your IT department.'
        )
    return lines


def is_installed(windows: Windows) -> bool:
    has_files = addin_path(windows).exists() or bool(_dll_copies(windows))
    return has_files or any(registry.mentions_pmxl(windows, version) for version in registry.VERSIONS)


def uninstall(windows: Windows | None) -> list[str]:
    if windows is None or not is_installed(windows):
        return ["Excel: pmxl is not installed."]
    _require_closed(windows)
    for version in registry.VERSIONS:
        if registry.mentions_pmxl(windows, version):
            registry.unregister(windows, version)
    for path in (addin_path(windows), *_dll_copies(windows)):
        path.unlink(missing_ok=True)
    if dll_folder(windows).is_dir() and not any(dll_folder(windows).iterdir()):
        dll_folder(windows).rmdir()
    return ["Excel: removed pmxl."]


def _dll_copies(windows: Windows) -> list[Path]:
    return list(dll_folder(windows).glob("xlwings*.dll"))


def _require_closed(windows: Windows) -> None:
    """Excel locks the files, and writes its own list of add-ins back when it closes."""
    if windows.excel_is_running():
        raise PmxlError(
            "Excel is running. Close it, and run this again. If you see no window, end Excel in Task Manager."
        )
