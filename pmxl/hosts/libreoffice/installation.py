"""Putting pmxl into a LibreOffice profile and taking it out, with the user's own files left as they are."""

import contextlib
import shutil
from pathlib import Path
from xml.etree.ElementTree import ParseError

from pmxl.errors import InputError, PmxlError
from pmxl.files import write_files
from pmxl.functions import CATALOGUE
from pmxl.hosts.libreoffice import basic, program
from pmxl.hosts.libreoffice.profile import UserProfile


def install(profile: Path | None = None) -> list[str]:
    """`profile` is the folder given to -env:UserInstallation, which may be new. Returns lines to print."""
    target = UserProfile(profile)
    _check_folder(target)
    if profile is None:
        program.require()
    if not target.is_set_up():
        _set_up(target)
    try:
        library = basic.listed(
            target.library.read_bytes() if target.library.exists() else basic.EMPTY_LIBRARY
        )
    except ParseError as error:
        raise InputError(f"{target.library} is damaged, so pmxl has changed nothing.") from error

    # The library's index goes last, so that it never names a module that is not there.
    files = target.bridge_code() | target.worker_settings()
    files |= {target.module: basic.module(), target.library: library}
    for path in files:
        path.parent.mkdir(parents=True, exist_ok=True)
    write_files(files)

    lines = [
        f"Installed {len(CATALOGUE)} functions for LibreOffice Calc in {target.folder}.",
        *target.clashes(),
    ]
    if target.is_in_use():
        lines.append(
            "LibreOffice seems to be running. Close all its windows and start it again. "
            "If the formulas then show #NAME?, close it and run this command once more."
        )
    return lines


def uninstall(profile: Path | None = None) -> list[str]:
    target = UserProfile(profile)
    if not (target.lists_module() or target.module.exists() or target.bridge.exists()):
        return [f"pmxl is not installed for LibreOffice in {target.folder}."]
    if target.lists_module():
        write_files({target.library: basic.unlisted(target.library.read_bytes())})
    target.module.unlink(missing_ok=True)
    target.script.unlink(missing_ok=True)
    if target.bridge.exists():
        shutil.rmtree(target.bridge)
    for folder in target.folders_above_bridge():
        with contextlib.suppress(OSError):  # it holds something of the user's
            folder.rmdir()

    lines = [f"Removed pmxl from LibreOffice in {target.folder}."]
    if target.is_in_use():
        lines.append(
            "LibreOffice seems to be running. Close all its windows, and run this command once more."
        )
    return lines


def _check_folder(target: UserProfile) -> None:
    if target.folder.exists() and not target.folder.is_dir():
        raise InputError(f"{target.folder} is a file, but a LibreOffice profile is a folder.")
    if (target.folder / target.settings.name).exists():
        raise InputError(
            f"{target.folder} is inside a profile. Give the folder above it, {target.folder.parent}."
        )


def _set_up(target: UserProfile) -> None:
    """Let LibreOffice make its first start now, and put back any macros that this overwrites."""
    program.require()
    target.folder.mkdir(parents=True, exist_ok=True)
    macros = {path: path.read_bytes() for path in (target.folder / "user/basic").rglob("*") if path.is_file()}
    try:
        program.run_headless(target.folder, "--terminate_after_init")
    finally:
        write_files(macros)
    if not target.is_set_up():
        raise PmxlError(f"LibreOffice could not set up a profile in {target.folder}.")
