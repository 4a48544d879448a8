"""`pmxl share`: a copy for readers who do not have pmxl."""

from pathlib import Path

import click

from pmxl import files
from pmxl.books.sharing.copy import share
from pmxl.cli import copies


@click.command()
@copies.book_argument
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="The copy.  [default: <name>-shared.xlsx]"
)
@copies.force_option
def command(book: Path, output: Path | None, force: bool) -> None:
    """Save a copy of BOOK that works without pmxl.

    Costs, reliabilities and best intervals become native formulas, and follow their inputs. A
    recommendation follows the costs. What has no native formula, such as a fit, is frozen as a value, with a
    note that appears if its inputs change.
    """
    output = copies.output_path(book, output, "shared", force=force)
    shared = copies.convert(book, share)
    files.write_files({output: shared.book})
    click.echo(f"Wrote {output}, which needs no add-in.")
    if not shared.live and not shared.frozen:
        click.echo("The workbook has no pmxl formulas, so nothing had to be replaced.")
    copies.echo_list("Live, as native formulas:", shared.live)
    copies.echo_list("Frozen as values:", shared.frozen)
    copies.end_with_problems(shared.problems)
