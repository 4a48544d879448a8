"""openxml-audit checks a package against the schemas and rules of Microsoft's Open XML SDK."""

import re
import tempfile
from functools import cache
from pathlib import Path

from openxml_audit import OpenXmlValidator, ValidationSeverity

from tests.xlsx.packages import parts, zipped

_REPEATING = re.compile(rb"<row [^>]*(?<!/)>.*?</row>|<c:pt .*?</c:pt>", re.DOTALL)  # rows and chart points
_DIGITS = b"0123456789"
_NO_MERE_FIGURE = re.compile(rb' s="\d+"|t="s"><v>\d+')  # the number of a style, or of a text
_validator = cache(OpenXmlValidator)


def _without_repeats(part):
    """Of the rows or points that differ only in their figures, the first."""
    seen = set()

    def once(found):
        form = found[0].translate(None, _DIGITS), *_NO_MERE_FIGURE.findall(found[0])
        is_new = form not in seen
        seen.add(form)
        return found[0] if is_new else b""

    return _REPEATING.sub(once, part)


def _thinned(content):
    whole = parts(content)
    long = (name for name in whole if name.startswith(("xl/worksheets/sheet", "xl/charts/chart")))
    return zipped(whole | {name: _without_repeats(whole[name]) for name in long})


def faults(content):
    """The errors in each form of row, since the time to check all rows grows with their square.

    The validator's warnings are about valid forms that Excel rewrites, such as inline strings.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "book.xlsx"
        path.write_bytes(_thinned(content))
        findings = _validator().validate(path).errors
    return [str(finding) for finding in findings if finding.severity is ValidationSeverity.ERROR]


def audited(content):
    """The workbook, once it has passed."""
    assert faults(content) == []
    return content
