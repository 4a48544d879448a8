"""Builds pmxl.xlam, without Excel, from the add-in that the installed xlwings ships."""

import functools
import io
import re
import struct
import sys
import tempfile
import zipfile
from importlib import metadata
from pathlib import Path, PureWindowsPath
from string import Template
from xml.sax.saxutils import quoteattr

from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB
from pyopenvba.exceptions import PyOpenVBAError
from pyopenvba.vba import compress, decompress

from pmxl import files
from pmxl.errors import InputError, PmxlError
from pmxl.hosts.excel.launch import Launch
from pmxl.hosts.excel.wrappers import generated_modules

FILE_NAME = "pmxl.xlam"
REINSTALL_XLWINGS = "Install pmxl again, which brings a version of xlwings that it can use."

_PROJECT_NAME = "pmxl"
# The relationship that goes with ribbon.xml's namespace (MS-CUSTOMUI), and the one that xlwings has.
_RIBBON_LINK = b"/2006/relationships/ui/extensibility"
_LATER_RIBBON_LINK = b"/2007/relationships/ui/extensibility"
_PROJECT_NAME_RECORD = 4  # its id in the stream `dir`
_FIRST_PROCEDURE = re.compile(r"^(Public |Private )?(Function|Sub) ", re.MULTILINE)
_RELIED_ON = ("BSD 3-clause", "Declare PtrSafe Function XLPyDLLActivateAuto", "Public Const XLWINGS_VERSION")


def build(launch: Launch) -> bytes:
    """The same installation always gives the same bytes, which is how `doctor` spots a stale add-in."""
    if any(mark in launch.python for mark in ('"', "$(")):  # the DLL takes $( for one of its variables
        raise InputError(f'Excel cannot start {launch.python}, because its path holds " or $(.')
    base = _xlwings().locate_file("xlwings/quickstart_addin_ribbon.xlam")
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder) / FILE_NAME
        try:
            with ExcelFile(Path(str(base))) as book:
                old_name = book.vba_project().name
                _replace_modules(book, launch)
                book.remove_reference("MSForms")
                book.save(draft)
        except (FileNotFoundError, KeyError, PyOpenVBAError) as error:
            raise PmxlError(f"Cannot build on xlwings' add-in, {base}. {REINSTALL_XLWINGS}") from error
        with zipfile.ZipFile(draft) as package:
            parts = {name: package.read(name) for name in package.namelist()}
    parts["customUI/customUI.xml"] = _ribbon().encode()
    parts["docProps/core.xml"] = _source("properties.xml").encode()
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(_LATER_RIBBON_LINK, _RIBBON_LINK)
    parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace(b"_myaddin.conf", _PROJECT_NAME.encode())
    parts["xl/vbaProject.bin"] = _renamed(parts["xl/vbaProject.bin"], old_name)
    return _zipped(parts)


def launch_for(python: str | None) -> Launch:
    """For an add-in that uses the DLLs where pip put them. None stands for this Python."""
    if python is None:
        dlls = dll_files()
        return Launch(sys.executable, str(dlls[0].parent) if dlls else sys.prefix)
    path = PureWindowsPath(python)
    if not path.is_absolute() or path.suffix.lower() != ".exe":
        raise InputError(rf"{python} is not a full Windows path such as C:\pmxl\Scripts\python.exe.")
    environment = path.parents[1] if path.parent.name.lower() == "scripts" else path.parent
    return Launch(str(path), str(environment))


@functools.cache
def xlwings_version() -> str:
    return _xlwings().version


def dll_names() -> list[str]:
    return [f"xlwings{bits}-{xlwings_version()}.dll" for bits in (32, 64)]


def dll_files() -> list[Path]:
    """xlwings' DLLs for 32-bit and 64-bit Excel, which only its Windows package holds."""
    recorded = [Path(file.locate()) for file in _xlwings().files or () if file.name in dll_names()]
    beside_python = [Path(sys.prefix) / name for name in dll_names()]  # conda keeps no record of them
    return [path.resolve() for path in recorded or beside_python if path.is_file()]


def templates() -> list[Path]:
    return sorted(path for path in files.shipped("workbooks").glob("*.xlsx") if path.name[0].isalpha())


def _xlwings() -> metadata.Distribution:
    try:
        return metadata.distribution("xlwings")
    except metadata.PackageNotFoundError as error:
        raise PmxlError(f"xlwings is missing. {REINSTALL_XLWINGS}") from error


def _source(name: str) -> str:
    return (files.shipped("vba") / name).read_text(encoding="ascii")


def _replace_modules(book: ExcelFile, launch: Launch) -> None:
    project = book.vba_project()
    book.set_module("xlwings", _crlf(_licence_and_declarations(book.get_module("xlwings"))))
    book.set_module("ThisWorkbook", _crlf(_source("ThisWorkbook.cls")))
    for unused in ("Dictionary", "RibbonMyAddin"):
        project.delete_module(unused)
    written = {path.stem: _source(path.name) for path in sorted(files.shipped("vba").glob("*.bas"))}
    for name, source in (written | generated_modules(launch)).items():
        project.add_module(name, _crlf(source))


def _licence_and_declarations(xlwings_module: str) -> str:
    """The rest of the module lets a workbook choose the interpreter, so none of it is kept."""
    lines = _FIRST_PROCEDURE.split(xlwings_module)[0].splitlines()
    unused = ("Attribute ", "#Const App", "Public Const PROJECT_NAME")
    head = "\n".join(line for line in lines if not line.startswith(unused))
    if not all(text in head for text in _RELIED_ON):
        raise PmxlError(f"xlwings {xlwings_version()} has changed its add-in. {REINSTALL_XLWINGS}")
    # Private, so that the macros and formulas of a user's own xlwings add-in never meet these names.
    return f'Attribute VB_Name = "xlwings"\nOption Explicit\nOption Private Module\n{head}'


def _crlf(source: str) -> str:
    return "\r\n".join(source.splitlines()) + "\r\n"


def _ribbon() -> str:
    buttons = [
        f'<button id="pmxlTemplate{n}" label={quoteattr(path.stem.replace("-", " ").capitalize())} '
        f'tag={quoteattr(path.stem)} onAction="PmxlNewFromTemplate"/>'
        for n, path in enumerate(templates())
    ]
    return Template(_source("ribbon.xml")).substitute(templates="".join(buttons))


def _renamed(project: bytes, old_name: str) -> bytes:
    """The name stands in two streams (MS-OVBA: PROJECT and dir), and pyOpenVBA can set neither."""

    def line(name: str) -> bytes:
        return f'\nName="{name}"'.encode()

    def record(name: str) -> bytes:
        return struct.pack("<HI", _PROJECT_NAME_RECORD, len(name)) + name.encode()

    file = CFB.from_bytes(project)
    file.write_stream("PROJECT", file.get_stream("PROJECT").replace(line(old_name), line(_PROJECT_NAME)))
    directory = decompress(file.get_stream_in_storage("VBA", "dir"))
    directory = directory.replace(record(old_name), record(_PROJECT_NAME), 1)
    file.write_stream_in_storage("VBA", "dir", compress(directory))
    return bytes(file.to_bytes())


def _zipped(parts: dict[str, bytes]) -> bytes:
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as package:
        for name, content in parts.items():
            package.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return result.getvalue()
