"""Bytes to text."""

import codecs
import re
from contextlib import suppress
from typing import NamedTuple

from pmxl.records.tables.formats.grid import UnreadableFile

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 4096
# The "surrogateescape" handler keeps a byte that is not UTF-8 as U+DC80 to U+DCFF.
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_AS_WESTERN = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
# Western words have an accent here and there. Another script read as Western has nothing else.
GARBLED = re.compile(
    r"[^\x00-\x7f\s]{3}|\ufffd|(?<![A-Za-z])[^\x00-\x7f\s]{2}(?![A-Za-z])|[a-z][¡-¬³¹¼-¿][a-z]"
)


class Decoded(NamedTuple):
    text: str
    in_doubt: bool = False  # the file does not say which code page it is in


def decode(content: bytes, code_page: str | None) -> Decoded:
    """`code_page` is for a file that is not Unicode, and may be meant for another file of the command."""
    if content.startswith(codecs.BOM_UTF8):
        content, code_page = content.removeprefix(codecs.BOM_UTF8), None
    encoding = _marked_encoding(content)
    if encoding is None:
        with suppress(UnicodeDecodeError):
            return Decoded(content.decode("utf-8"))
    if encoding := encoding or code_page:
        try:
            return Decoded(content.decode(encoding))
        except UnicodeError as error:
            raise UnreadableFile(
                f"is not valid {encoding} text. Check --encoding, or save it again."
            ) from error
    text = content.decode("utf-8", "surrogateescape")
    _, stray_bytes = _STRAY_BYTE.subn("", text)
    utf8_letters = len(text) - len(text.encode("ascii", "ignore")) - stray_bytes
    if utf8_letters >= stray_bytes:  # as after an edit in an old program
        return Decoded(text.translate(_AS_WESTERN), in_doubt=True)
    return Decoded(content.decode("cp1252", "replace"), in_doubt=True)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero that stands beside every digit.
    even, odd = content[:_SAMPLE_BYTES:2], content[1:_SAMPLE_BYTES:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return encoding
    return None
