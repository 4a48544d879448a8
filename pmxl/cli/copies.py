"""`pmxl recalc` and `pmxl share`: each reads one workbook and writes a changed copy."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

import click

from pmxl import files
from pmxl.books.sharing import copy
from pmxl.cli.progress import working
from pmxl.errors import InputError
from pmxl.hosts.headless.calculation import Problem
from pmxl.hosts.headless.recalculation import recalculate
from pmxl.records.wording import counted

T = TypeVar("T")
_MOST_LISTED = 20  # cells
_ALREADY_SHARED = (
    "It is a shared copy, and needs no add-in. Its frozen results, such as a fit, stay as they were: "
    "to refresh them, change the original and share that again."
)

_book_argument = click.argument("book", type=click.Path(path_type=Path))
_force_option = click.option("--force", is_flag=True, help="Replace the output if it exists.")


@click.command()
@_book_argument
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="The copy.  [default: <name>-calculated.xlsx]"
)
@_force_option
def recalc(book: Path, output: Path | None, force: bool) -> None:
    """Calculate BOOK's formulas, and save a copy with the results.

    This is for a program that reads saved values, and for taking a workbook from Excel to LibreOffice.
    The copy keeps its pmxl formulas, so an edit needs the add-in. For Excel without it, use `pmxl share`.
    """
    output = _output_path(book, output, "calculated", force=force)
    result = _convert(book, partial(recalculate, keep_on_opening=True))
    files.write_files({output: result.book})
    click.echo(f"Calculated {counted(result.formulas - len(result.problems), 'formula')}. Wrote {output}.")
    if result.calls_pmxl:
        click.echo("Its formulas still need the add-in. For a copy that works without it, use pmxl share.")
    elif copy.is_shared_copy(result.book):
        click.echo(_ALREADY_SHARED)
    _end_with_problems(result.problems)


@click.command()
@_book_argument
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="The copy.  [default: <name>-shared.xlsx]"
)
@click.option("--details", is_flag=True, help="Also list which formulas stay live, and which are frozen.")
@_force_option
def share(book: Path, output: Path | None, details: bool, force: bool) -> None:
    """Save a copy of BOOK that works without pmxl.

    Costs, reliabilities and best intervals become ordinary formulas, and follow their inputs. A
    recommendation follows the costs. A result that ordinary formulas cannot calculate, such as a fit, is
    frozen: it keeps its value, and a note appears if its inputs change.
    """
    output = _output_path(book, output, "shared", force=force)
    shared = _convert(book, copy.share)
    files.write_files({output: shared.book})
    if shared.live or shared.frozen:
        click.echo(f"Wrote {output}, which opens without pmxl.")
    elif copy.is_shared_copy(shared.book):
        click.echo(f"Wrote {output}. {_ALREADY_SHARED}")
    else:
        click.echo(f"Wrote {output}. The workbook has no pmxl formulas, so nothing had to be replaced.")
    if details:
        _echo_list("Live, as native formulas:", shared.live, most=len(shared.live))
        _echo_list("Frozen as values:", shared.frozen, most=len(shared.frozen))
    else:
        warning = "Take care. These results keep today's values, so share again after any change:"
        _echo_list(warning, shared.frozen_by_exception)
    _end_with_problems(shared.problems)


def _output_path(book: Path, given: Path | None, ending: str, *, force: bool) -> Path:
    """The name given, or the book's with `ending`, once it is known to be safe to write."""
    # Excel refuses a file whose extension does not match its content.
    suffix = book.suffix if book.suffix.lower() in (".xlsm", ".xltx", ".xltm") else ".xlsx"
    output = given or book.parent / f"{book.stem}-{ending}{suffix}"
    files.check_suffix(output, suffix, "of the copy")
    files.check_outputs([output], inputs=[book], force=force)
    return output


def _convert(book: Path, change: Callable[[bytes], T]) -> T:
    """Apply `change` to the file's content. A refusal names the file."""
    content = files.read_file(book)
    try:
        with working("Calculating"):
            return change(content)
    except InputError as error:
        raise InputError(f"{book}: {error}") from error


def _echo_list(heading: str, items: Sequence[object], *, err: bool = False, most: int = _MOST_LISTED) -> None:
    """A heading and the first items beneath it, or nothing if there are none."""
    if items:
        more = [f"and {len(items) - most:,} more"] if len(items) > most else []
        click.echo("\n  ".join([heading, *map(str, items[:most]), *more]), err=err)


def _end_with_problems(problems: Sequence[Problem]) -> None:
    """Every cell at fault is listed. Of the cells that only depend on one, the first few are."""
    if problems:
        heading = (
            f"{counted(len(problems), 'formula')} could not be calculated. Each is kept, and shows #N/A "
            "until a spreadsheet program calculates it:"
        )
        causes = [problem for problem in problems if problem.source is None]
        effects = [problem for problem in problems if problem.source]
        _echo_list(heading, causes + effects, err=True, most=len(causes) + _MOST_LISTED)
        raise click.exceptions.Exit(1)
