"""The zip of XML parts that an xlsx file is (ECMA-376 part 2)."""

import io
import lzma
import posixpath
import re
import zipfile
import zlib
from collections.abc import Mapping, Sequence
from itertools import count
from typing import NamedTuple
from urllib.parse import unquote

from lxml import etree

from pmxl import limits
from pmxl.errors import InputError

Element = etree._Element

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
RELATIONSHIP_ID = f"{{{OFFICE}}}id"
_RELATIONSHIPS = "{http://schemas.openxmlformats.org/package/2006/relationships}"
_CONTENT_TYPES = "{http://schemas.openxmlformats.org/package/2006/content-types}"
_TYPES_PART = "[Content_Types].xml"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError, OverflowError)
_ENCRYPTED = 1  # among the flags of a zip's member
_MB = 2**20


def damaged(cause: str) -> InputError:
    """The error for a file that breaks the format in this way."""
    return InputError(f"The workbook is damaged: {cause}.")


class Relationship(NamedTuple):
    id: str
    kind: str
    target: str


class Package:
    """A part that nobody asks for is written back byte for byte."""

    def __init__(self, content: bytes) -> None:
        self._parts = _unzip(content)
        self._names = {name.lower(): name for name in self._parts}  # part names ignore letter case
        self._trees: dict[str, Element] = {}
        self._parsed_bytes = 0
        if _TYPES_PART not in self:
            raise InputError("The file is not an xlsx workbook. Save it as one in your spreadsheet program.")

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._names

    def xml(self, name: str) -> Element:
        """A part's root element. Changes to it are saved."""
        if name not in self:
            raise damaged(f"its part {name} is missing")
        name = self._names[name.lower()]
        if name not in self._trees:
            self._parsed_bytes += len(self._parts[name])
            if self._parsed_bytes > limits.WORKBOOK_XML_BYTES:
                limit = limits.WORKBOOK_XML_BYTES // _MB
                raise InputError(f"The workbook's sheets unzip to more than the limit of {limit} MB.")
            self._trees[name] = _parse(name, self._parts[name])
        return self._trees[name]

    def parts_of_kind(self, kind: str) -> list[str]:
        entries = (
            entry for entry in self.xml(_TYPES_PART) if entry.get("ContentType") == _content_type(kind)
        )
        return [name for entry in entries if (name := unquote(entry.get("PartName", ""))[1:]) in self]

    def relationships(self, source: str, kind: str | None = None) -> list[Relationship]:
        """What a part refers to. `kind` is the last word of the relationship's type."""
        found = []
        for entry in self.xml(_rels(source)) if _rels(source) in self else ():
            target = unquote(entry.get("Target", ""))
            if entry.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(source), target))[1:]
            found.append(Relationship(entry.get("Id", ""), entry.get("Type", "").rpartition("/")[2], target))
        return [relationship for relationship in found if kind in (None, relationship.kind)]

    def add(self, source: str, kind: str, pattern: str, root: Element) -> Relationship:
        """Add a part under the first free name that fits `pattern`, related to `source`."""
        name = next(name for n in count(1) if (name := pattern.format(n)) not in self)
        self._put(name, root)
        if _rels(source) not in self:
            self._put(_rels(source), etree.fromstring(f'<Relationships xmlns="{_RELATIONSHIPS[1:-1]}"/>'))
        override = {"PartName": f"/{name}", "ContentType": _content_type(kind)}
        etree.SubElement(self.xml(_TYPES_PART), f"{_CONTENT_TYPES}Override", override)
        taken = {relationship.id for relationship in self.relationships(source)}
        key = next(key for n in count(1) if (key := f"rId{n}") not in taken)
        target = posixpath.relpath(f"/{name}", posixpath.dirname(f"/{source}"))
        link = {"Id": key, "Type": f"{OFFICE}/{kind}", "Target": target}
        etree.SubElement(self.xml(_rels(source)), f"{_RELATIONSHIPS}Relationship", link)
        return Relationship(key, kind, name)

    def _put(self, name: str, root: Element) -> None:
        self._parts[name], self._names[name.lower()], self._trees[name] = b"", name, root

    def remove(self, source: str, relationship: Relationship) -> None:
        """Remove a part, with everything that lists it."""
        for name in (relationship.target, _rels(relationship.target)):
            stored = self._names.pop(name.lower(), "")
            self._parts.pop(stored, None)
            for entry in list(self.xml(_TYPES_PART)):
                if entry.get("PartName", "").lower() == f"/{name.lower()}":
                    detach(entry)
        for entry in list(self.xml(_rels(source))):
            if entry.get("Id") == relationship.id:
                detach(entry)

    def to_bytes(self, rows: Mapping[str, bytes] | None = None) -> bytes:
        """The same content always gives the same bytes: the zip holds no date and no platform.

        `rows` has, by its part, the XML for each sheet whose tree holds no cells.
        """
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, content in self._parts.items():
                if name in self._trees:
                    content = etree.tostring(
                        self._trees[name], xml_declaration=True, encoding="UTF-8", standalone=True
                    )
                if rows and name in rows:
                    content = content.replace(b"<sheetData/>", b"<sheetData>%b</sheetData>" % rows[name])
                entry = zipfile.ZipInfo(name)
                entry.create_system = 0
                archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()


def _content_type(kind: str) -> str:
    family = {"drawing": "", "chart": "drawingml."}.get(kind, "spreadsheetml.")
    return f"application/vnd.openxmlformats-officedocument.{family}{kind}+xml"


def _rels(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _unzip(content: bytes) -> dict[str, bytes]:
    if content.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise InputError("The workbook is encrypted. Save a copy without the password, and use that.")
        raise InputError("The file is encrypted, or in the old xls format. Save it as a plain xlsx workbook.")
    if not content.startswith(b"PK"):
        raise InputError("The file is not an xlsx workbook." if content else "The file is empty.")
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = [member for member in archive.infolist() if not member.filename.endswith("/")]
            if sum(member.file_size for member in members) > limits.UNZIPPED_BYTES:
                limit = limits.UNZIPPED_BYTES // _MB
                raise InputError(f"The workbook unzips to more than the limit of {limit} MB.")
            if any(member.flag_bits & _ENCRYPTED for member in members):
                raise InputError("The workbook is encrypted. Save a copy without the password, and use that.")
            return {member.filename: _read(archive, member) for member in members}
    except InputError:
        raise
    except (*_ZIP_FAULTS, NotImplementedError) as error:
        raise damaged("it is not a complete zip file") from error


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise damaged("it is compressed in a way that workbooks are not")
    with archive.open(member) as file:
        return file.read(member.file_size)  # bounded, in case the stated size is false


def _parse(name: str, content: bytes) -> Element:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise damaged(f"its part {name} is not well-formed XML") from error
    if root.getroottree().docinfo.internalDTD is not None:
        raise damaged(f"its part {name} declares XML entities, which workbooks never do")
    return root


def detach(element: Element) -> None:
    if (parent := element.getparent()) is not None:
        parent.remove(element)


def insert_in_order(parent: Element, tag: str, order: Sequence[str]) -> Element:
    """A new child where the schema wants it. `order` lists the tags up to this one, at least."""
    earlier = {MAIN + name for name in order[: order.index(tag) + 1]}
    position = max((n + 1 for n, child in enumerate(parent) if child.tag in earlier), default=0)
    parent.insert(position, element := etree.Element(MAIN + tag))
    return element


def child_in_order(parent: Element, tag: str, order: Sequence[str]) -> Element:
    """The parent's child with this tag, made at its place in `order` if it is missing."""
    found = parent.find(MAIN + tag)
    return insert_in_order(parent, tag, order) if found is None else found


def is_on(attribute: str | None) -> bool:
    """Read an XML boolean."""
    return attribute in ("1", "true")


_ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")
_TO_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def unescape(text: str) -> str:
    """Characters that XML cannot hold are stored as `_x000D_`."""
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def escape(text: str) -> str:
    """The reverse of `unescape`."""
    return _TO_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)
