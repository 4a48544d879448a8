"""Drives a real Excel through every function and template, and compares what it shows with Python."""

import contextlib
import importlib
import io
import math
import shutil
import tempfile
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
import openpyxl
from openpyxl.utils import get_column_letter

from pmxl.functions import CATALOGUE, Cell, CellError, call
from pmxl.hosts.excel import addin
from pmxl.hosts.excel.variants import from_excel
from pmxl.hosts.findings import Finding
from pmxl.hosts.headless.recalculation import recalculate
from pmxl.hosts.headless.single import calculate_formula

Result = Cell | list[list[Cell]]

_REPORT = "If the other checks pass, this is a fault in pmxl. Please report it with this output."
_LIVES: list[list[Cell]] = [["hours"], [410.0], [620.0], [None], [780.0], [905.0], [1130.0]]
_CALL_TOLERANCE = 1e-12  # the same code runs, so only the journey can differ
_TEMPLATE_TOLERANCE = 1e-6  # here Excel's own functions stand against ours
_SHOWN_CELLS = 5  # of a result


def start_excel() -> Any:
    """A new Excel, so that the user's open workbooks are left alone."""
    return importlib.import_module("win32com.client").DispatchEx("Excel.Application")


def diagnose_in_excel(addin_path: Path) -> Iterator[Finding]:
    """Starts an Excel of its own, and closes it whatever happens."""
    try:
        excel = start_excel()
    except Exception as error:  # pywin32's errors have no base class that exists on every system
        yield Finding("Starting Excel", False, str(error), "Start Excel once by hand, or repair Office.")
        return
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        try:
            yield from _drive(excel, addin_path, Path(folder))
        except Exception as error:
            yield Finding("Driving Excel", False, str(error), _REPORT)
        finally:
            with contextlib.suppress(Exception):  # the user may have closed it
                excel.Quit()


def _drive(excel: Any, addin_path: Path, folder: Path) -> Iterator[Finding]:
    excel.Visible = True  # a message from VBA would otherwise wait for ever, unseen
    excel.DisplayAlerts = False
    sheet = excel.Workbooks.Add().Worksheets(1)
    yield Finding("Starting Excel", True, f"version {excel.Version}, {excel.OperatingSystem}")

    ticked = any(each.Installed and each.Name.lower() == addin.FILE_NAME for each in excel.AddIns)
    detail = "pmxl is ticked" if ticked else "pmxl is not ticked"
    yield Finding("Excel's list of add-ins", ticked, detail, 'Close Excel and run "pmxl install".')
    excel.Workbooks.Open(str(addin_path))  # an Excel started by a program loads no add-ins
    described = bool(excel.Run(f"'{addin.FILE_NAME}'!DescribeOnce"))
    detail = "has the help texts" if described else "refused the help texts"
    yield Finding("Function Wizard", described, detail, _REPORT)

    # PM_WHY gives the reason if Python does not start, and then nothing else can work.
    first = _try(sheet, "From a cell to Python", '=PM_WHY("WEIBULL3_MTTF", 2, 100)', "OK")
    yield first
    if not first.ok:
        return
    for function in CATALOGUE.values():
        yield _try(sheet, function.name, function.example, calculate_formula(function.example).value)
    yield from _awkward_cells(sheet)
    for template in addin.templates():
        yield _try_template(excel, Path(shutil.copy(template, folder)))


def _awkward_cells(sheet: Any) -> Iterator[Finding]:
    sheet.Range(f"AA1:AA{len(_LIVES)}").Value2 = [["" if cell is None else cell] for (cell,) in _LIVES]
    sheet.Range("AB1").Formula = "=1/0"
    fit: Any = call("WEIBULL3_FIT", [_LIVES, None, None, 0.0])
    mean: Any = call("WEIBULL3_MTTF", [2.0, 100.0])
    cases: list[tuple[str, str, Result]] = [
        ("A whole column, and skipped arguments", "=WEIBULL3_FIT(AA:AA,,,0)", fit),
        ("A blank cell", "=WEIBULL3_MTTF(2,100,AC1)", mean),
        ("An error cell", "=WEIBULL3_MTTF(2,100,AB1)", CellError.DIV0),
        ("An array with a bad element", "=WEIBULL3_MTTF({2;-1},100)", [[mean], [CellError.NUM]]),
        ("An array formula that is too large", "=WEIBULL3_FIT(AA:AA,,,0)", [*fit, [CellError.NA] * 3]),
    ]
    for case in cases:
        yield _try(sheet, *case)


def _try(sheet: Any, link: str, formula: str, expected: Result) -> Finding:
    wanted = _rows(expected)
    cells = sheet.Range(f"A1:{get_column_letter(len(wanted[0]))}{len(wanted)}")
    if isinstance(expected, list):
        cells.FormulaArray = formula
    else:
        cells.Formula = formula
    cells.Calculate()
    shown = _rows(from_excel(cells.Value2))
    cells.ClearContents()
    pairs = [pair for rows in zip(shown, wanted, strict=True) for pair in zip(*rows, strict=True)]
    for got, want in pairs:
        if not _agree(got, want, _CALL_TOLERANCE):
            return Finding(link, False, f"{formula} shows {_text(got)}, not {_text(want)}", _REPORT)
    texts = [_text(got) for got, _ in pairs[:_SHOWN_CELLS]]
    return Finding(link, True, ", ".join([*texts, "..."] if len(pairs) > _SHOWN_CELLS else texts))


def _try_template(excel: Any, path: Path) -> Finding:
    """Numbers and errors only, because Excel words a number in a sentence by the user's language."""
    book = excel.Workbooks.Open(str(path))
    excel.CalculateFull()
    differences, compared = [], 0
    # The file's own values come from another processor, on which a recommendation's last digits differ.
    calculated_here = io.BytesIO(recalculate(path.read_bytes()).book)
    for saved in openpyxl.load_workbook(calculated_here, data_only=True):
        area = f"A1:{get_column_letter(saved.max_column)}{saved.max_row}"
        shown = _rows(from_excel(book.Worksheets(saved.title).Range(area).Value2))
        if saved.max_row == saved.max_column == 1:
            continue  # an empty sheet, or a title alone
        cells = chain.from_iterable(saved.iter_rows(min_row=1, min_col=1))
        for cell, got in zip(cells, chain.from_iterable(shown), strict=True):
            want: Any = CellError(cell.value) if cell.data_type == "e" else cell.value
            if type(want) in (int, float, CellError) or isinstance(got, CellError):
                compared += 1
                if not _agree(got, want, _TEMPLATE_TOLERANCE):
                    differences.append(
                        f"{saved.title}!{cell.coordinate} shows {_text(got)}, not {_text(want)}"
                    )
    book.Close(False)
    if differences:
        return Finding(path.name, False, f"{differences[0]} ({len(differences):,} in all)", _REPORT)
    return Finding(path.name, True, f"{compared:,} values agree")


def _rows(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return value.tolist()
    return value if isinstance(value, list) else [[value]]


def _agree(got: Cell, want: Cell, tolerance: float) -> bool:
    if isinstance(got, float) and isinstance(want, int | float):
        return math.isclose(got, want, rel_tol=tolerance, abs_tol=tolerance**2)
    return got == want


def _text(cell: Cell) -> str:
    if isinstance(cell, CellError):
        return cell.value
    return f"{cell:.10g}" if isinstance(cell, float) else str(cell)
