"""Paragraphs and tables for a terminal."""

import textwrap
import unicodedata
from collections.abc import Container, Sequence

_WIDTH = 79
_GLUE = "\N{NO-BREAK SPACE}"


def prose(*sentences: str, indent: str = "") -> str:
    """One paragraph, which never parts a figure from its percent sign. `indent` starts its later lines."""
    glued = " ".join(filter(None, sentences)).replace(" %", f"{_GLUE}%")
    return textwrap.fill(glued, _WIDTH, subsequent_indent=indent, break_on_hyphens=False).replace(_GLUE, " ")


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], words: Container[int]) -> str:
    """Each heading has two lines. Columns of `words` stand on the left, and empty ones are left out."""
    columns = []
    for n, (heading, *cells) in enumerate(zip(headings, *rows, strict=True)):
        if any(cells):
            cells = [*heading.split("\n"), *cells]
            widths = list(map(_width, cells))
            widest = max(widths)
            pads = (" " * (widest - width) for width in widths)
            columns.append([c + pad if n in words else pad + c for c, pad in zip(cells, pads, strict=True)])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True)).lstrip("\n")


def _width(text: str) -> int:
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)
