"""What `pmxl doctor` learns about one link in the chain from a spreadsheet program to Python."""

from typing import NamedTuple


class Finding(NamedTuple):
    """What `pmxl doctor` found at one link of the chain from a cell to Python."""

    link: str
    ok: bool
    detail: str
    remedy: str = ""
