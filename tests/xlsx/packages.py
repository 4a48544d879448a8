"""Small workbooks for tests, written by XlsxWriter and read back by openpyxl."""

import io
import zipfile

import openpyxl
import xlsxwriter

SHEET = "xl/worksheets/sheet1.xml"
WORKBOOK = "xl/workbook.xml"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def workbook(cells, names=None, *, finish=None, **options):
    """`cells` maps "B2" or "Other!B2" to a value, a formula or a column of those. "{=…}" is an array."""
    buffer = io.BytesIO()
    book = xlsxwriter.Workbook(buffer, {"in_memory": True, **options})
    book.add_worksheet("Main")
    for where, content in cells.items():
        name, _, address = where.rpartition("!")
        sheet = book.get_worksheet_by_name(name or "Main") or book.add_worksheet(name)
        if isinstance(content, str) and content.startswith("{="):
            sheet.write_array_formula(address, content, None, 999)
        else:
            sheet.write_column(address, content if isinstance(content, list) else [content])
    for name, formula in (names or {}).items():
        book.define_name(name, formula)
    if finish:
        finish(book, book.worksheets()[0])
    book.close()
    return buffer.getvalue()


def parts(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def patched(content, part, old, new):
    members = parts(content)
    assert old.encode() in members[part]
    return zipped({**members, part: members[part].replace(old.encode(), new.encode())})


def with_rows(rows, cells=None, names=None):
    """A workbook whose first sheet has exactly this XML, for the forms that XlsxWriter does not write."""
    return patched(workbook(cells or {}, names), SHEET, "<sheetData/>", f"<sheetData>{rows}</sheetData>")


def load(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def saved(content, where):
    """The saved value of a cell, or those of a range, row by row in one list."""
    name, _, address = where.rpartition("!")
    found = load(content, data_only=True)[name or "Main"][address]
    return [cell.value for row in found for cell in row] if ":" in address else found.value


def edited(content, cells):
    """The workbook after someone has changed these cells and saved it with openpyxl."""
    book = load(content)
    for where, value in cells.items():
        name, _, address = where.rpartition("!")
        book[name or "Main"][address] = value
    return as_bytes(book)


def as_bytes(book):
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def as_excel_saves_it(content):
    """With a calculation chain, and links to the add-in and then to another workbook."""
    members = parts(content)
    links = {1: "file:///C:/Users/a%20b/pmxl.xlam", 2: "prices.xlsx"}
    added = {f"externalLinks/externalLink{n}.xml": "externalLink" for n in links} | {
        "calcChain.xml": "calcChain"
    }
    relationships = types = ""
    for number, (name, kind) in enumerate(added.items(), 1):
        members[f"xl/{name}"] = f"<{kind}/>"
        relationships += f'<Relationship Id="x{number}" Type="{OFFICE}/{kind}" Target="{name}"/>'
        types += f'<Override PartName="/xl/{name}" ContentType="{kind}"/>'
    for number, file in links.items():
        target = f'Target="{file}" TargetMode="External"'
        link = f'<Relationship Id="rId1" Type="{OFFICE}/externalLinkPath" {target}/>'
        members[f"xl/externalLinks/_rels/externalLink{number}.xml.rels"] = (
            f"<Relationships>{link}</Relationships>"
        )
    entries = "".join(f'<externalReference r:id="x{number}"/>' for number in links)
    listed = f"<externalReferences>{entries}</externalReferences>"
    content = patched(zipped(members), WORKBOOK, "</sheets>", "</sheets>" + listed)
    content = patched(
        content, "xl/_rels/workbook.xml.rels", "</Relationships>", relationships + "</Relationships>"
    )
    return patched(content, "[Content_Types].xml", "</Types>", types + "</Types>")
