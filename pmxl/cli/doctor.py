"""`pmxl doctor`: check each link from a spreadsheet program to Python, and say how to mend a broken one."""

import platform
import sys
from collections.abc import Iterator
from pathlib import Path

import click

from pmxl import __version__
from pmxl.cli.installation import WHAT_WORKS, host_options
from pmxl.errors import PmxlError
from pmxl.hosts import libreoffice
from pmxl.hosts.excel import diagnosis, installation, live_diagnosis, windows
from pmxl.hosts.findings import Finding


@click.command(short_help="Check the installation, and say how to mend it.")
@host_options("Excel only. Also start it, and try every function and template.")
def doctor(for_excel: bool, for_calc: bool, profile: Path | None) -> None:
    """Check each link from Excel and LibreOffice to Python, and say how to mend a broken one."""
    click.echo(f"pmxl {__version__}, Python {platform.python_version()}, {sys.executable}")
    broken = 0
    for finding in _findings(for_excel, for_calc or profile is not None, profile):
        click.echo(f"{'ok  ' if finding.ok else 'FAIL'}  {finding.link}: {finding.detail}")
        if not finding.ok:
            broken += 1
            click.echo(f"      {finding.remedy}")
    if broken:
        raise PmxlError(f"{broken} {'check' if broken == 1 else 'checks'} failed. See above for what to do.")
    click.echo("Every check passed.")


def _findings(for_excel: bool, for_calc: bool, profile: Path | None) -> Iterator[Finding]:
    check_calc = for_calc or (not for_excel and libreoffice.is_present())
    if for_excel or not for_calc:
        computer = windows.this_computer()
        absence = installation.absence(computer)
        if computer and not absence:
            yield from diagnosis.diagnose(computer)
            if for_excel and installation.addin_path(computer).is_file():
                yield from live_diagnosis.diagnose_in_excel(installation.addin_path(computer))
        elif for_excel or not check_calc:
            yield Finding("Excel", False, str(absence), WHAT_WORKS)
        else:
            click.echo(f"note  {absence}")
    if check_calc:
        yield from libreoffice.diagnose(profile)
