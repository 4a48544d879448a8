"""The spreadsheet functions that pmxl can calculate, by name.

A function is written here only if it needs references or lazy arguments, if formualizer gets it wrong, or
if it is filled down beside a long range, which would be copied into formualizer once for every row.
"""

from pmxl.hosts.headless.library import (
    aggregates,
    criteria,
    from_formualizer,
    logic,
    lookups,
    references,
    scalars,
)
from pmxl.hosts.headless.library.signatures import FUNCTIONS

__all__ = [
    "FUNCTIONS",
    "aggregates",
    "criteria",
    "from_formualizer",
    "logic",
    "lookups",
    "references",
    "scalars",
]
