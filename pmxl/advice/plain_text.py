"""Paragraphs and tables for a terminal."""

import textwrap
import unicodedata
from collections.abc import Container, Iterable, Sequence

_WIDTH = 79
_GLUE = "\N{NO-BREAK SPACE}"


def prose(*sentences: str, indent: str = "") -> str:
    """One paragraph, which never parts a figure from its percent sign. `indent` starts its later lines."""
    glued = " ".join(filter(None, sentences)).replace(" %", f"{_GLUE}%")
    return textwrap.fill(glued, _WIDTH, subsequent_indent=indent, break_on_hyphens=False).replace(_GLUE, " ")


def warning_paragraphs(warnings: Iterable[str]) -> list[str]:
    return [prose(f"Warning: {warning}", indent="  ") for warning in warnings]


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
    """A wide character, such as a Chinese one, takes two columns."""
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)
