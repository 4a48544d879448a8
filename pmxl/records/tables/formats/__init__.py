"""A file's bytes to sheets of cells. The content decides the format, because exports misname theirs."""

import gzip
import io
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager

from pmxl import limits
from pmxl.errors import InputError
from pmxl.records.findings import Questions
from pmxl.records.tables.formats.grid import PASSWORD, FileSheet, UnreadableFile
from pmxl.records.tables.options import FileOptions

_ZIP = b"PK\x03\x04"
_GZIP = b"\x1f\x8b"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")


def sheets_of(content: bytes, options: FileOptions) -> list[FileSheet]:
    """A text file is one sheet without a name. Each format's reader is imported only when needed."""
    if content.startswith(_GZIP):
        content = _unpacked(content)
    if content.startswith(_COMPOUND_FILE):
        from pmxl.records.tables.formats import xls

        if _ENCRYPTED_XLSX in content:
            raise UnreadableFile(PASSWORD)
        return xls.sheets_of(content)
    if not content.startswith(_ZIP):
        from pmxl.records.tables.formats import delimited

        return [FileSheet("", False, lambda: delimited.read(content, options))]
    from pmxl.records.tables.formats import ods, xlsx

    archive = zipfile.ZipFile(io.BytesIO(content))
    if xlsx.WORKBOOK in archive.namelist():
        return xlsx.sheets_of(content, archive)
    if ods.CONTENT in archive.namelist():
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise UnreadableFile(PASSWORD)
        return ods.sheets_of(archive)
    if "encrypted-package" in archive.namelist():
        raise UnreadableFile(PASSWORD)
    raise UnreadableFile("is not a CSV, xlsx, xls or ods file. Unzip it, or save it in one of these formats.")


def _unpacked(content: bytes) -> bytes:
    """Text only: a workbook inside would escape the check of its own unzipped size."""
    text = gzip.GzipFile(fileobj=io.BytesIO(content)).read(limits.FILE_BYTES + 1)
    if len(text) > limits.FILE_BYTES:
        raise UnreadableFile(f"unpacks to more than the limit of {limits.FILE_BYTES // 2**20} MB.")
    if text.startswith((_ZIP, _COMPOUND_FILE, _GZIP)):
        raise UnreadableFile("is a packed workbook or archive. Unpack it first.")
    return text


@contextmanager
def naming_damage(source: str) -> Iterator[None]:
    """Turn whatever a library does about a damaged file into one message."""
    try:
        yield
    except UnreadableFile as error:
        raise InputError(f"{source} {error}") from error
    except Questions as asked:
        raise Questions(source, asked.findings) from None
    except (KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # a panic in Rust is not an Exception
        raise InputError(
            f"{source} is damaged, or is not a spreadsheet. If a spreadsheet program opens it, "
            "save it again from there."
        ) from error
