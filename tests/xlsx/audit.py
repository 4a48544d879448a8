"""openxml-audit checks a package against the schemas and rules of Microsoft's Open XML SDK."""

import tempfile
from pathlib import Path

from openxml_audit import OpenXmlValidator, ValidationSeverity


def faults(content):
    """Its errors. Its warnings are about valid forms that Excel rewrites, such as inline strings."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "book.xlsx"
        path.write_bytes(content)
        findings = OpenXmlValidator().validate(path).errors
    return [str(finding) for finding in findings if finding.severity is ValidationSeverity.ERROR]


def audited(content):
    """The workbook, once it has passed."""
    assert faults(content) == []
    return content
