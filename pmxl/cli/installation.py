"""`pmxl install` and `pmxl uninstall`: the formulas in Excel and LibreOffice, for the current user."""

from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import click

from pmxl.errors import PmxlError
from pmxl.hosts import libreoffice
from pmxl.hosts.excel import installation, windows

WHAT_WORKS = (
    'The same formulas and templates work in LibreOffice Calc ("pmxl install --libreoffice"). '
    'With no add-in at all, use the page pmxl.html (docs/browser.md). Or "pmxl study" gives the results, '
    'and "pmxl share" turns a filled template into a copy that works in any Excel.'
)


def host_options(excel_help: str) -> Callable[[Callable[..., None]], Any]:
    """The options that choose a spreadsheet program."""

    def decorate(function: Callable[..., None]) -> Any:
        excel = click.option("--excel", "for_excel", is_flag=True, help=excel_help)
        calc = click.option("--libreoffice", "for_calc", is_flag=True, help="LibreOffice only.")
        profile = click.option(
            "--profile",
            type=click.Path(file_okay=False, path_type=Path),
            metavar="DIR",
            help="A LibreOffice profile other than your own: the folder given to -env:UserInstallation.",
        )
        return excel(calc(profile(function)))

    return decorate


@click.command(short_help="Set up the formulas in Excel and LibreOffice.")
@host_options("Excel only.")
def install(for_excel: bool, for_calc: bool, profile: Path | None) -> None:
    """Set up pmxl's formulas in each spreadsheet program on this computer, for the current user.

    Close those programs first. Run it again after upgrading pmxl.
    """
    for_calc = for_calc or profile is not None
    steps: list[Callable[[], list[str]]] = []
    if for_calc or (not for_excel and libreoffice.is_present()):
        steps.append(partial(libreoffice.install, profile))
    if for_excel or not for_calc:
        computer = windows.this_computer()
        absence = installation.absence(computer)
        if computer and not absence:
            steps.insert(0, partial(installation.install, computer))
        elif for_excel:
            raise PmxlError(f"{absence} {WHAT_WORKS}")
        elif not steps:
            raise PmxlError(f"Nothing was installed. {absence} LibreOffice was not found.\n{WHAT_WORKS}")
        else:
            click.echo(f"{absence} The same formulas and templates work in LibreOffice Calc.")
    _run_each(steps)


@click.command(short_help="Take the formulas out of Excel and LibreOffice.")
@host_options("Excel only.")
def uninstall(for_excel: bool, for_calc: bool, profile: Path | None) -> None:
    """Take pmxl out of Excel and LibreOffice. Your workbooks, macros and other add-ins stay as they are."""
    for_calc = for_calc or profile is not None
    computer = windows.this_computer()
    steps: list[Callable[[], list[str]]] = []
    if for_excel or (computer and not for_calc):
        steps.append(partial(installation.uninstall, computer))
    if for_calc or not for_excel:
        steps.append(partial(libreoffice.uninstall, profile))
    _run_each(steps)


def _run_each(steps: Iterable[Callable[[], list[str]]]) -> None:
    """A problem with one program does not hold up the other."""
    problems = []
    for step in steps:
        try:
            click.echo("\n".join(step()))
        except PmxlError as error:
            problems.append(str(error))
    if problems:
        raise PmxlError("\n".join(problems))
