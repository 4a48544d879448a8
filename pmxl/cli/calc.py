"""`pmxl calc`: one formula, on the command line."""

import click

from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.single import calculate_formula
from pmxl.hosts.headless.values import as_text


@click.command(context_settings={"ignore_unknown_options": True})
@click.argument("formula")
def calc(formula: str) -> None:
    """Print what a cell with FORMULA would show.

    \b
    pmxl calc "=PM_OPT_TP(500,5000,2.5,1000)"
    pmxl calc "=WEIBULL3_FIT({410,620,750,900,1130},,,0)"

    Columns are separated by tabs. If the result holds an error, the reason goes to standard error and
    the exit status is 1.
    """
    if formula.startswith("'=") and formula.endswith("'"):  # the Windows command prompt passes these on
        formula = formula[1:-1]
    answer = calculate_formula(formula)
    for row in answer.value if isinstance(answer.value, list) else [[answer.value]]:
        click.echo("\t".join(map(_shown, row)))
    for sentence in (*answer.errors, *answer.assumptions, *answer.explanations):
        click.echo(sentence, err=True)
    if answer.errors:
        raise click.exceptions.Exit(1)


def _shown(cell: Cell) -> str:
    return cell.value if isinstance(cell, CellError) else as_text(0.0 if cell is None else cell)
