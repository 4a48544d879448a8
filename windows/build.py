"""Builds the zip for Windows, on any system. It needs: pip install ".[windows-zip]" """

import hashlib
import io
import subprocess
import sys
import tempfile
import urllib.request
import zipfile
from collections.abc import Mapping
from fnmatch import fnmatchcase
from importlib import metadata, resources
from pathlib import Path

import click

HERE = Path(__file__).resolve().parent

PYTHON_URL = "https://www.python.org/ftp/python/3.11.9/python-3.11.9-embed-amd64.zip"
PYTHON_SHA256 = "009d6bf7e3b2ddca3d784fa09f90fe54336d5b60f0e0f305c37f400bf83cfd3b"
# pip would choose the dependencies for the system that it runs on.
FOR_WINDOWS = ("--python-platform", "x86_64-pc-windows-msvc", "--python-version", "3.11")

# The whole import path. Without `import site`, no other Python on the computer adds to it.
_PATH_FILE = "python311._pth"
_IMPORT_PATH = "python311.zip\n.\npackages\npackages\\win32\npackages\\win32\\lib\n"

_NOT_FREE = ("xlwings/pro/*", "xlwings/xlwingslib*", "xlwings-*/LICENSE_PRO.txt")
_OF_THIS_COMPUTER = ("bin/*", ".lock", "*.dist-info/direct_url.json", "*.dist-info/uv_*.json")
_UNUSED = ("*/tests/*", "*.pyi", "*.h", "*.chm")
_UNUSED_OF_PYWIN32 = (
    "adodbapi/*",
    "isapi/*",
    "pythonwin/*",
    "win32comext/*",
    "win32*/[Dd]emos/*",
    "win32*/test/*",
)
_LICENCES = ("*.dist-info/licenses/*", "*.dist-info/LICEN[CS]E*", "*.dist-info/COPYING*")


@click.command()
@click.option("-o", "--output", type=Path, metavar="FILE", help="[default: dist/pmxl-VERSION-windows.zip]")
@click.option(
    "--python-zip",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="An embeddable Python 3.11 for 64-bit Windows, in place of the download from python.org.",
)
def build(output: Path | None, python_zip: Path | None) -> None:
    """Build the zip that installs pmxl on a Windows computer with no Python and no network."""
    python = _python_files(_local_python(python_zip) if python_zip else _downloaded_python())
    with tempfile.TemporaryDirectory() as folder:
        packages = _packages(Path(folder))
        (pmxl,) = metadata.distributions(name="pmxl", path=[folder])
        output = output or HERE.parent / "dist" / f"pmxl-{pmxl.version}-windows.zip"
    output.parent.mkdir(parents=True, exist_ok=True)
    output.write_bytes(zipped(_contents(python, packages)))
    click.echo(f"Wrote {output} ({output.stat().st_size / 2**20:.0f} MB).")


def zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            method = zipfile.ZIP_STORED if name.endswith(".zip") else zipfile.ZIP_DEFLATED
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return buffer.getvalue()


def _contents(python: dict[str, bytes], packages: dict[str, bytes]) -> dict[str, bytes]:
    for_users = {name: _crlf(HERE / name) for name in ("Install.cmd", "Uninstall.cmd", "Read me.txt")}
    # Only `import site` would lead Windows to pywin32's own folder for these.
    dlls = {
        Path(name).name: packages[name] for name in packages if fnmatchcase(name, "pywin32_system32/*.dll")
    }
    program = {
        **python,
        **dlls,
        _PATH_FILE: _IMPORT_PATH.encode(),
        "installer.py": (HERE / "installer.py").read_bytes(),
        "bin/pmxl.exe": _launcher(),
        "licences.txt": _licences(python, packages),
        # Explorer takes minutes to unpack thousands of files, and fails on their long paths.
        "packages.zip": zipped(packages),
    }
    return for_users | {f"program/{name}": content for name, content in program.items()}


def _downloaded_python() -> bytes:
    try:
        with urllib.request.urlopen(PYTHON_URL, timeout=60) as response:
            content: bytes = response.read()
    except OSError as error:
        raise click.ClickException(
            f"Cannot download {PYTHON_URL}: {error}. Fetch it another way, and give it with --python-zip."
        ) from error
    if not _is_official(content):
        raise click.ClickException(f"The download of {PYTHON_URL} does not have the SHA-256 {PYTHON_SHA256}.")
    return content


def _local_python(path: Path) -> bytes:
    content = path.read_bytes()
    if not _is_official(content):
        click.echo(f"{path} is not {PYTHON_URL}. Give users this zip only if you trust it.", err=True)
    return content


def _is_official(content: bytes) -> bool:
    return hashlib.sha256(content).hexdigest() == PYTHON_SHA256


def _python_files(content: bytes) -> dict[str, bytes]:
    if zipfile.is_zipfile(io.BytesIO(content)):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if {"python.exe", _PATH_FILE, "LICENSE.txt"} <= set(archive.namelist()):
                return {name: archive.read(name) for name in archive.namelist()}
    raise click.ClickException(f"That is not an embeddable Python 3.11, such as {PYTHON_URL}.")


def _packages(folder: Path) -> dict[str, bytes]:
    """pmxl as it stands in this checkout, and what it needs on Windows."""
    install = [sys.executable, "-m", "uv", "pip", "install", "--quiet", "--python", sys.executable]
    # uv would otherwise reuse its last build of pmxl until pyproject.toml changes.
    options = [*FOR_WINDOWS, "--refresh-package", "pmxl", "--target", str(folder)]
    if subprocess.run([*install, *options, "."], cwd=HERE.parent, check=False).returncode:
        raise click.ClickException("The packages could not be fetched. See above for the cause.")
    paths = {path.relative_to(folder).as_posix(): path for path in sorted(folder.rglob("*"))}
    return {
        name: path.read_bytes()
        for name, path in paths.items()
        if path.is_file() and not _matches(name, _NOT_FREE + _OF_THIS_COMPUTER + _UNUSED + _UNUSED_OF_PYWIN32)
    }


def _launcher() -> bytes:
    """The `pmxl` command, made as pip makes one. A batch file would read & and % in a file's name."""
    program = (resources.files("distlib") / "t64.exe").read_bytes()
    script = zipped({"__main__.py": b"from pmxl.cli import main\nmain()\n"})
    return program + b"#!<launcher_dir>\\..\\python.exe\n" + script


def _licences(python: dict[str, bytes], packages: dict[str, bytes]) -> bytes:
    launcher = metadata.distribution("distlib").files or []
    texts = {
        "Python": python["LICENSE.txt"],
        **{f"pmxl.exe: {file}": file.read_binary() for file in launcher if _matches(str(file), _LICENCES)},
        **{name: content for name, content in packages.items() if _matches(name, _LICENCES)},
    }
    return b"".join(b"======== %b\n\n%b\n\n" % (name.encode(), text) for name, text in texts.items())


def _matches(name: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def _crlf(path: Path) -> bytes:
    """cmd.exe misreads a batch file with other line ends."""
    return path.read_text(encoding="ascii").replace("\n", "\r\n").encode()


if __name__ == "__main__":
    build(windows_expand_args=False)
