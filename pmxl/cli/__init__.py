"""The `pmxl` command. A subcommand is the function with its name, in the module that `COMMANDS` gives.

`study`, `fleet` and `monitor` take the same steps: `options` declares what they accept, `questions` reads the
file or asks about it, and `results` prints the advice and writes the workbooks.
"""

import importlib
import io
import os
import sys
from typing import Any

import click

from pmxl import __version__
from pmxl.errors import PmxlError

COMMANDS = {
    "study": "study",
    "fleet": "fleet",
    "monitor": "monitor",
    "new": "new",
    "recalc": "copies",
    "share": "copies",
    "calc": "calc",
    "install": "installation",
    "uninstall": "installation",
    "doctor": "doctor",
    "addin": "addin",
}


def command_named(name: str) -> click.Command:
    command: click.Command = getattr(importlib.import_module(f"pmxl.cli.{COMMANDS[name]}"), name)
    return command


class Commands(click.Group):
    """Loads only the command that runs, and turns a user's problem into one message."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return command_named(cmd_name) if cmd_name in COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except PmxlError as error:
            raise click.ClickException(str(error)) from error
        except BrokenPipeError:
            raise  # click ends quietly when the reader has gone
        except OSError as error:
            cause = f"{error.filename}: {error.strerror}." if error.filename else str(error)
            raise click.ClickException(cause) from error


@click.group(cls=Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="pmxl")
def cli() -> None:
    """How often to replace a part, and what that saves."""


def main() -> None:
    """The program itself."""
    # On Windows a pipe or a file would get a narrow code page, in which a part's name may not fit.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            keeps_encoding = stream.isatty() or "PYTHONIOENCODING" in os.environ
            stream.reconfigure(encoding=None if keeps_encoding else "utf-8", errors="backslashreplace")
    # Expanded as a wildcard, "pump [1].xlsx" would stand for "pump 1.xlsx", and overwrite it.
    cli(prog_name="pmxl", windows_expand_args=False)
