"""`pmxl addin`: build the Excel add-in as a file, without installing it."""

import sys
from pathlib import Path

import click

from pmxl import files
from pmxl.errors import InputError
from pmxl.hosts.excel.addin import FILE_NAME, build, launch_for, xlwings_version


@click.command(short_help="Build the Excel add-in as a file.")
@click.option(
    "-o",
    "--output",
    type=Path,
    default=FILE_NAME,
    show_default=True,
    metavar="FILE",
    help="The file to write.",
)
@click.option(
    "--python",
    metavar="PATH",
    help="The python.exe in which pmxl is installed on the computer where Excel runs. "
    "[default: the one that runs this command]",
)
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
def addin(output: Path, python: str | None, force: bool) -> None:
    """Build the Excel add-in, on any system and without Excel.

    To use pmxl on this computer, run "pmxl install" instead: it also registers the add-in.
    """
    if output.suffix.lower() != ".xlam":
        raise InputError(f"Cannot write {output}: Excel loads an add-in only if its name ends in .xlam.")
    files.check_outputs([output], force=force)
    launch = launch_for(python)
    files.write_files({output: build(launch)})
    click.echo(f"Wrote {output}. It starts {launch.python}, and needs xlwings {xlwings_version()} there.")
    if python is None and sys.platform != "win32":
        click.echo('For a Windows computer, give its python.exe with --python, or run "pmxl install" there.')
