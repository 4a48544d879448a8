import io
import zipfile

import pytest

from pmxl import limits
from pmxl.errors import InputError
from pmxl.xlsx.workbook import Workbook
from tests.xlsx.packages import SHEET, WORKBOOK, parts, patched, with_rows, workbook, zipped

PLAIN = workbook({"A1": 1, "A2": "=A1"})
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(500)
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"


def with_entities(declarations, encoding="utf-8"):
    xml = f'<!DOCTYPE w [{declarations}]><worksheet xmlns="{MAIN}"><sheetData>&e;</sheetData></worksheet>'
    return zipped({**parts(PLAIN), SHEET: xml.encode(encoding)})


REFUSALS = {
    "empty": (b"", "empty"),
    "text": (b"time\n1\n", "not an xlsx"),
    "other zip": (zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), "not an xlsx"),
    "cut short": (PLAIN[:-200], "damaged"),
    "password": (COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "encrypted. Save a copy without"),
    "xls": (COMPOUND_FILE, "old xls format"),
    "xlsb": (patched(PLAIN, "_rels/.rels", "workbook.xml", "workbook.bin"), "xlsb"),
    "strict": (patched(PLAIN, WORKBOOK, MAIN, "http://purl.oclc.org/ooxml/spreadsheetml/main"), "Strict"),
    "no sheet": (zipped({k: v for k, v in parts(PLAIN).items() if k != SHEET}), "sheet1.xml is missing"),
    "bad XML": (patched(PLAIN, SHEET, "</sheetData>", ""), "not well-formed"),
    "bad number": (patched(PLAIN, SHEET, "<v>1</v>", "<v>one</v>"), "cannot be read"),
    "entity": (with_entities('<!ENTITY e "1">'), "declares XML entities"),
    "entity in UTF-16": (with_entities('<!ENTITY e "1">', "utf-16"), "declares XML entities"),
    "outside entity": (with_entities('<!ENTITY e SYSTEM "absent.txt">'), "declares XML entities"),
    "huge array": (
        with_rows('<row><c><f t="array" ref="A1:XFD1048576">1</f></c></row>'),
        "larger than the limit",
    ),
    "deep formula": (workbook({"B2": "=" + "N(" * 65 + "1" + ")" * 65}), "Main!B2: .* nested deeper than 64"),
}


@pytest.mark.parametrize(("content", "cause"), REFUSALS.values(), ids=REFUSALS)
def test_a_file_that_cannot_be_used_is_refused_with_its_cause(content, cause):
    with pytest.raises(InputError, match=cause):
        Workbook(content)


@pytest.mark.parametrize("limit", ["UNZIPPED_BYTES", "WORKBOOK_XML_BYTES"])
def test_an_oversized_workbook_is_refused(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 2**20)
    with pytest.raises(InputError, match="more than the limit of 1 MB"):
        Workbook(patched(PLAIN, SHEET, "<sheetData>", "<sheetData>" + " " * 2**20))


def test_every_way_of_storing_a_value_is_read():
    sheet = Workbook(
        with_rows(
            '<row><c t="inlineStr"><is><r><t>a_x000D_</t></r><r><t>b</t></r><rPh><t>c</t></rPh></is></c>'
            '<c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c>'
            '<c t="d"><v>2024-01-01T12:00:00Z</v></c><c s="0"/></row>'
        )
    ).sheets["Main"]
    text, logical, error, date, blank = (sheet.value(1, column) for column in range(1, 6))
    assert (text, logical, error.value, date, blank) == ("a\rb", True, "#N/A", 45292.5, None)


def test_the_same_content_gives_the_same_bytes():
    content = Workbook(PLAIN).to_bytes()
    assert Workbook(content).to_bytes() == content
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        assert {member.date_time for member in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}
