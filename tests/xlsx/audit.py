"""openxml-audit checks a package against the schemas and rules of Microsoft's Open XML SDK."""

import io
import re
import tempfile
import zipfile
from pathlib import Path

from openxml_audit import OpenXmlValidator, ValidationSeverity

_ROW = re.compile(rb"<row [^>]*(?<!/)>.*?</row>", re.DOTALL)
_FIGURE = re.compile(rb'( s="\d+"|t="s"><v>\d+)|\d+')  # a style's or a text's number is no mere figure


def _without_repeats(sheet):
    """Of rows that differ only in their figures, the first."""
    seen = set()

    def once(row):
        form = _FIGURE.sub(lambda found: found[1] or b"0", row[0])
        return b"" if form in seen else seen.add(form) or row[0]

    return _ROW.sub(once, sheet)


def _thinned(content):
    thinned = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as whole, zipfile.ZipFile(thinned, "w") as out:
        for name in whole.namelist():
            part = whole.read(name)
            out.writestr(name, _without_repeats(part) if name.startswith("xl/worksheets/sheet") else part)
    return thinned.getvalue()


def faults(content):
    """Its errors. Its warnings are about valid forms that Excel rewrites, such as inline strings."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "book.xlsx"
        path.write_bytes(content)
        findings = OpenXmlValidator().validate(path).errors
    return [str(finding) for finding in findings if finding.severity is ValidationSeverity.ERROR]


def audited(content):
    """The workbook, once each form of row in it has passed. The time grows with the square of the rows."""
    assert faults(_thinned(content)) == []
    return content
