"""What `pmxl doctor` learns about one link in the chain from a cell to Python."""

from typing import NamedTuple


class Finding(NamedTuple):
    link: str
    ok: bool
    detail: str
    remedy: str = ""
