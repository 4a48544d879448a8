"""openxml-audit checks a package against the schemas and rules of Microsoft's Open XML SDK."""

import tempfile
from pathlib import Path

from openxml_audit import OpenXmlValidator


def faults(content):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "book.xlsx"
        path.write_bytes(content)
        return [str(error) for error in OpenXmlValidator().validate(path).errors]


def audited(content):
    """The workbook, once it has passed."""
    assert faults(content) == []
    return content
