"""The Basic module that gives Calc the functions' names, and its entry in the user's Standard library."""

import re
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape

from pmxl.functions import CATALOGUE, Function

MODULE = "pmxl_functions"
_HEAD = Path(__file__).with_name("head.bas")

EMPTY_LIBRARY = b"""\
<?xml version="1.0" encoding="UTF-8"?>
<library:library xmlns:library="http://openoffice.org/2000/library" library:name="Standard">
</library:library>
"""
_ENTRY = f' <library:element library:name="{MODULE}"/>\n'.encode()
_ANY_ENTRY = re.compile(rb" ?<library:element\s+library:name=[\"']%b[\"']\s*/>(?:\r?\n)?" % MODULE.encode())
_END = b"</library:library>"


def module() -> bytes:
    source = "\n".join([_HEAD.read_text(encoding="utf-8"), *map(_wrapper, CATALOGUE.values())])
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n'
        f'<script:module xmlns:script="http://openoffice.org/2000/script" script:name="{MODULE}" '
        f'script:language="StarBasic">{escape(source)}</script:module>\n'
    ).encode()


def _wrapper(function: Function) -> str:
    """A ParamArray, because Basic would silently drop arguments beyond a fixed list."""
    names = (argument.name if argument.required else f"[{argument.name}]" for argument in function.arguments)
    return (
        f"' {function.name}({', '.join(names)})\n"
        f"' {function.summary}\n"
        f"Function {function.name}(ParamArray arguments())\n"
        f'    {function.name} = pmxlCalculate("{function.name}", arguments)\n'
        "End Function\n"
    )


def source_of(module: bytes) -> str:
    """LibreOffice writes a module's XML in its own way when it saves the library."""
    try:
        return ElementTree.fromstring(module).text or ""
    except ElementTree.ParseError:
        return ""


def functions_in(module: bytes) -> set[str]:
    declared = re.findall(
        r"(?im)^\s*(?:(?:public|private|static)\s+)*(?:function|sub)\s+(\w+)", source_of(module)
    )
    return {name.upper() for name in declared}


def is_listed(library: bytes) -> bool:
    return _ANY_ENTRY.search(library) is not None


def listed(library: bytes) -> bytes:
    """The library's index with our module in it. It is edited as text, so the rest stays byte for byte."""
    if is_listed(library):
        return library
    if _END not in library:  # a library without modules is one empty element
        library = re.sub(rb"/>(\s*)\Z", rb">\n%b\1" % _END, library)
    edited = library.replace(_END, _ENTRY + _END)
    ElementTree.fromstring(edited)
    if not is_listed(edited):
        raise ElementTree.ParseError("not a library")
    return edited


def unlisted(library: bytes) -> bytes:
    """A Basic library's list of modules, without pmxl's."""
    return _ANY_ENTRY.sub(b"", library)
