"""Records that the user enters one to a row, and that a table of workings reads and checks."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from pmxl.books.kit.formulas import first_of, quoted
from pmxl.books.kit.rules import Rule


class Field(NamedTuple):
    """One column of such records. `shown` is its number format."""

    label: str
    unit: str
    rule: Rule
    shown: str
    required: bool = True

    @property
    def header(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label


def first_fault(fields: Mapping[str, Field], names: Iterable[str]) -> str:
    """A formula for what the first bad one of the cells [row_name] must be, or "" if all are good."""
    chosen = ((f"[row_{name}]", fields[name]) for name in names)
    return first_of(
        *((f.rule.broken(cell, required=f.required), quoted(f.rule.demand(f.label))) for cell, f in chosen)
    )
