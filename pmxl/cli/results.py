"""How `study`, `fleet` and `monitor` hand over their results: text or JSON, and a pair of workbooks."""

import itertools
import json
import textwrap
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple, cast

import click

from pmxl import files

_WIDTH = 79  # characters, to fit the narrowest terminal
_JSON_PIECES = 10_000  # at a time: all of a large fleet's at once would take 100 MB


class Workbooks(NamedTuple):
    own: Path
    shared: Path

    def write(self, own: bytes, shared: bytes) -> str:
        files.write_files({self.own: own, self.shared: shared})
        return (
            f"Wrote {self.own}: yours to work in. It needs the add-in (pmxl install).\n"
            f"Wrote {self.shared}: the one to send. It opens anywhere, without pmxl."
        )


def planned_workbooks(output: Path | None, inputs: Iterable[Path | None], *, force: bool) -> Workbooks | None:
    """Checked before any work is done."""
    if output is None:
        return None
    sources = [path for path in inputs if path]
    files.check_outputs([output], inputs=sources, force=force)
    files.check_suffix(output, ".xlsx", "of a workbook")
    shared = output.with_stem(f"{output.stem}-shared")
    files.check_outputs([shared], inputs=sources, force=force)
    return Workbooks(output, shared)


def with_warnings(figures: Mapping[str, object], assumptions: Iterable[str]) -> dict[str, object]:
    """A result's JSON, with what its reading assumed after its own warnings."""
    return {**figures, "warnings": [*cast(list[str], figures.get("warnings", [])), *assumptions]}


def show(result: str | dict[str, object], remarks: Iterable[str], written: str | None) -> None:
    """What was read comes first, because the result rests on it. Beside JSON it goes to standard error."""
    said = "\n".join(wrapped(remark, indent=2) for remark in remarks)
    if isinstance(result, str):
        click.echo("\n\n".join([said, result, written] if written else [said, result]))
        return
    click.echo(said, err=True)
    pieces = json.JSONEncoder(indent=2, allow_nan=False).iterencode(result)
    while stretch := "".join(itertools.islice(pieces, _JSON_PIECES)):
        click.echo(stretch, nl=False)
    click.echo()
    if written:
        click.echo(written, err=True)


def wrapped(text: str, indent: int) -> str:
    """With the lines after the first indented, and no option or file name broken."""
    return textwrap.fill(
        text, _WIDTH, subsequent_indent=" " * indent, break_long_words=False, break_on_hyphens=False
    )
