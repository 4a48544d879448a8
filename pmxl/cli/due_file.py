"""The list of parts in service as CSV, for a maintenance system."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from pmxl import files
from pmxl.advice.fleet.due import DueList
from pmxl.errors import InputError

# Where a spreadsheet would start a formula: in a cell, which a semicolon or a tab begins in some locales.
_FORMULA = re.compile(r'(?:^|(?<=[;\t]))(?=[\s"]*[=+\-@])')


def check_due_file(path: Path, inputs: Iterable[Path | None], *, force: bool) -> None:
    """Before any work is done."""
    files.check_outputs([path], inputs=filter(None, inputs), force=force)
    if path.suffix.lower() != ".csv":
        raise InputError(f"Cannot write {path}: the name after --due must end in .csv.")


def due_csv(due: DueList) -> bytes:
    """With the keys of the JSON as its header, and the mark by which Excel knows UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows([due._fields, *(map(_cell, row) for row in due.rows())])
    return text.getvalue().encode("utf-8-sig")


def _cell(value: str | float | None) -> str | None:
    if isinstance(value, float):
        return f"{value:.10g}"
    return _FORMULA.sub("'", value) if isinstance(value, str) else None
