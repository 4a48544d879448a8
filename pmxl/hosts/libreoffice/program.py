"""Where LibreOffice and its profile are on this machine, and running it without a window."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from pmxl.errors import PmxlError

_TIMEOUT_SECONDS = 120
_SANDBOXED = (
    "This LibreOffice is a Snap or Flatpak, whose sandbox keeps it from starting pmxl's Python. "
    "Install LibreOffice from your system's packages or from libreoffice.org."
)


def find() -> Path | None:
    """The `soffice` program, unless it runs in a sandbox."""
    return next((path for path in _candidates() if not _is_sandboxed(path)), None)


def is_present() -> bool:
    return find() is not None


def require() -> Path:
    """The path of soffice, or an error that says why there is none."""
    if program := find():
        return program
    flatpaks = (Path("/var/lib/flatpak"), Path.home() / ".local/share/flatpak")
    if _candidates() or any((root / "app/org.libreoffice.LibreOffice").is_dir() for root in flatpaks):
        raise PmxlError(_SANDBOXED)
    raise PmxlError("LibreOffice was not found. Install it, or add the folder that holds soffice to PATH.")


def _candidates() -> list[Path]:
    paths = [Path(found) for name in ("soffice", "libreoffice") if (found := shutil.which(name))]
    if sys.platform == "win32":
        roots = filter(None, map(os.environ.get, ("PROGRAMW6432", "PROGRAMFILES", "PROGRAMFILES(X86)")))
        paths += [Path(root, "LibreOffice/program/soffice.exe") for root in roots]
    elif sys.platform == "darwin":
        paths += [
            root / "Applications/LibreOffice.app/Contents/MacOS/soffice" for root in (Path("/"), Path.home())
        ]
    else:
        paths += sorted(Path("/opt").glob("libreoffice*/program/soffice"), reverse=True)
    return [path for path in paths if path.is_file()]


def _is_sandboxed(program: Path) -> bool:
    target = program.resolve()
    return target.name == "snap" or "flatpak" in target.parts or target.parts[1:2] == ("snap",)


def default_profile() -> Path:
    """The folder that LibreOffice uses without -env:UserInstallation. Every version since 4 calls it 4."""
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home() / "AppData/Roaming", "LibreOffice/4")
    if sys.platform == "darwin":
        return Path.home() / "Library/Application Support/LibreOffice/4"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config", "libreoffice/4")


def command(profile: Path, *arguments: str) -> list[str]:
    return [str(require()), f"-env:UserInstallation={profile.resolve().as_uri()}", *arguments]


def run_headless(profile: Path, *arguments: str) -> None:
    try:
        subprocess.run(
            command(profile, "--headless", "--norestore", *arguments),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            timeout=_TIMEOUT_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise PmxlError(f"LibreOffice did not finish within {_TIMEOUT_SECONDS} s.") from error
