"""`pmxl new`: list the templates, or hand one out."""

from pathlib import Path

import click

from pmxl import files
from pmxl.books.templates import TEMPLATES, WORKBOOKS
from pmxl.errors import InputError


@click.command()
@click.argument("template", required=False)
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), help="The file to write. [default: TEMPLATE.xlsx]"
)
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def new(template: str | None, output: Path | None, force: bool) -> None:
    """List the workbook templates, or write one to fill in."""
    if template is None:
        if output is not None:
            raise InputError(f"Name the template to write. The templates are {', '.join(WORKBOOKS)}.")
        _list_templates()
        return
    name = template.strip().lower().removesuffix(".xlsx").replace("_", "-").replace(" ", "-")
    if name not in WORKBOOKS:
        raise InputError(
            f"There is no template called {template!r}. The templates are {', '.join(WORKBOOKS)}."
        )
    source = files.shipped("workbooks") / f"{name}.xlsx"
    output = output or Path(source.name)
    files.check_outputs([output], inputs=[source], force=force)
    files.check_suffix(output, ".xlsx", "of a workbook")
    files.write_files({output: files.read_file(source)})
    if name not in TEMPLATES:
        click.echo(f"Wrote {output}. To change a figure in it, you need the add-in (pmxl install).")
        return
    click.echo(f"Wrote {output}. It holds an example: type over the yellow cells.")
    click.echo("Its formulas need the add-in (pmxl install). Without it, fill it in and run: pmxl share FILE")


def _list_templates() -> None:
    width = max(map(len, WORKBOOKS))
    for name, answer in WORKBOOKS.items():
        click.echo(f"{name:<{width}}  {answer}")
    click.echo("\nTo write one: pmxl new TEMPLATE [-o FILE]")
