"""`python -m pmxl.books [TEMPLATE ...]` rebuilds the files in workbooks/."""

import click

from pmxl import files
from pmxl.books.templates import WORKBOOKS, example


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(WORKBOOKS)))
def rebuild(names: tuple[str, ...]) -> None:
    """Rebuild the named templates, or all of them."""
    for name in names or WORKBOOKS:
        path = files.shipped("workbooks") / f"{name}.xlsx"
        files.write_files({path: example(name)})
        click.echo(f"Wrote {path}")


if __name__ == "__main__":
    rebuild()
