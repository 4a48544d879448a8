"""Pieces of the sentences that the reader says."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Sequence
from datetime import datetime
from typing import TYPE_CHECKING

from pmxl.core.arrays import IntArray

if TYPE_CHECKING:  # the formats ask questions in these words
    from pmxl.records.tables.formats.grid import Cell

_LONGEST_QUOTE = 60  # characters
_SHORT_LIST = 5  # examples
LONG_LIST = 12  # where the user is to choose from it


def as_text(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat(" ", "seconds").removesuffix(" 00:00:00")
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def quoted(cell: Cell) -> str:
    text = as_text(cell)
    return f'"{text}"' if len(text) <= _LONGEST_QUOTE else f'"{text[:_LONGEST_QUOTE]}..."'


def listed(items: Sequence[str] | IntArray, longest: int = _SHORT_LIST) -> str:
    """`a, b and c`, or `a, b and 12 more`."""
    shown = [str(item) for item in items[:longest]]
    if len(items) > longest:
        shown.append(f"{len(items) - longest:,} more")
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} and {shown[-1]}"


def typed(cell: Cell) -> str:
    """A cell as it has to be typed after an option, so that a shell takes it for text."""
    text = as_text(cell)
    if re.fullmatch(r"[\w./:-]+", text):
        return text
    if os.name != "nt" and re.search(r'["$`!\\]', text):
        return shlex.quote(text)
    return '"' + text.replace('"', '""') + '"'


def rows_named(rows: IntArray) -> str:
    return f"{'rows' if len(rows) > 1 else 'row'} {listed(rows)}"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
