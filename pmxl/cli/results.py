"""How `study` and `fleet` hand over their results: text or JSON, and a pair of workbooks."""

import itertools
import json
import textwrap
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple, cast

import click

from pmxl import files
from pmxl.errors import InputError
from pmxl.records.tables.values.units import factor

_WIDTH = 79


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
    if output.suffix.lower() != ".xlsx":
        raise InputError(f"Cannot write {output}: the name of a workbook must end in .xlsx.")
    shared = output.with_stem(f"{output.stem}-shared")
    files.check_outputs([shared], inputs=sources, force=force)
    return Workbooks(output, shared)


def calendar_year(unit: str) -> float | None:
    """A year in the unit of lives that come from dates."""
    return factor("years", unit)


def warned(figures: Mapping[str, object], assumptions: Iterable[str]) -> dict[str, object]:
    """A result's JSON, with what its reading assumed after its own warnings."""
    return {**figures, "warnings": [*cast(list[str], figures.get("warnings", [])), *assumptions]}


def show(result: str | dict[str, object], remarks: Iterable[str], written: str | None) -> None:
    """What was read comes first, because the result rests on it. Beside JSON it goes to standard error."""
    is_json = not isinstance(result, str)
    lines = (
        textwrap.fill(remark, _WIDTH, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False)
        for remark in remarks
    )
    click.echo("\n".join(lines) + "\n" * (not is_json), err=is_json)
    if is_json:
        _print_json(result)
    else:
        click.echo(result)
    if written:
        click.echo(written if is_json else f"\n{written}", err=is_json)


def _print_json(result: object) -> None:
    """A stretch at a time: in one go, a large fleet's pieces of text would take 100 MB."""
    pieces = json.JSONEncoder(indent=2, allow_nan=False).iterencode(result)
    while stretch := "".join(itertools.islice(pieces, 10_000)):
        click.echo(stretch, nl=False)
    click.echo()
