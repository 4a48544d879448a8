"""openxml-audit checks a package against the schemas and rules of Microsoft's Open XML SDK."""

import re
import tempfile
from pathlib import Path

from openxml_audit import OpenXmlValidator, ValidationSeverity

from tests.xlsx.packages import parts, zipped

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
    whole = parts(content)
    sheets = (name for name in whole if name.startswith("xl/worksheets/sheet"))
    return zipped(whole | {name: _without_repeats(whole[name]) for name in sheets})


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
