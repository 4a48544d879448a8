"""What the add-in's VBA calls through xlwings.

An installed add-in outlives an upgrade of pmxl, so these names and their arguments must not change.
Each returns rows, as xlwings requires, and a row is a list: pywin32 reads a tuple as several results.
"""

from collections.abc import Callable
from pathlib import Path

import xlwings

from pmxl.functions import call
from pmxl.hosts.excel import ribbon
from pmxl.hosts.excel.variants import Rows, from_excel, padded, to_excel

_background = ribbon.Background()


def raw_udf(function: Callable[..., Rows]) -> Callable[..., Rows]:
    """xlwings' other converters are slow, and turn error cells into blanks."""
    for name in function.__annotations__.keys() - {"return"}:
        xlwings.arg(name, "raw")(function)
    xlwings.ret("raw")(function)
    return function


@raw_udf
def calculate(name: str, calling_array: tuple[int, int, str] | None, *values: object) -> Rows:
    """`calling_array` is the height, width and text of a fixed-size array formula, if the call is in one."""
    rows = to_excel(call(name, [from_excel(value) for value in values]))
    return padded(rows, name, *calling_array) if calling_array else rows


@raw_udf
def file_exists(path: str) -> Rows:
    """VBA's own Dir would take * and ? for wildcards, and fails on letters outside the code page."""
    return [["://" not in path and Path(path).exists()]]


@raw_udf
def new_from_template(template: str, target: str) -> Rows:
    return [[*ribbon.new_from_template(template, target)]]


@raw_udf
def snapshot_path(name: str) -> Rows:
    return [[str(ribbon.snapshot_path(name))]]


@raw_udf
def share_snapshot(snapshot: str, target: str) -> Rows:
    """For an add-in of version 1.0, which waits for the copy."""
    return [[*ribbon.share_snapshot(Path(snapshot), target)]]


@raw_udf
def start_sharing(snapshot: str, target: str) -> Rows:
    _background.share(Path(snapshot), target)
    return [[True]]


@raw_udf
def start_advice(command: str, source: str, target: str, cost_pm: float, cost_cm: float) -> Rows:
    _background.advise(command, source, target, cost_pm, cost_cm)
    return [[True]]


@raw_udf
def start_again(typed_options: str) -> Rows:
    """Run the last refused job again, with the options that the user typed in answer."""
    _background.again(typed_options)
    return [[True]]


@raw_udf
def job_news() -> Rows:
    """False while the job runs, and then the row that Jobs.bas describes."""
    news = _background.news()
    return [[news.worked, news.takes_options, news.workbook_to_open, *news.pages] if news else [False]]


@raw_udf
def help_sheet() -> Rows:
    return [[*row] for row in ribbon.help_sheet()]
