"""The ways in which people lay out lives. Each is a reader with a name, which --layout can give.

To add one, write a function from `Roles` to `LifeRows`, name it in `LAYOUTS`, and say how to recognise it.
"""

from collections.abc import Callable

from pmxl.records.lives.layouts import clocks, histories, lists, one_per_row, tallies
from pmxl.records.lives.rows import LifeRows
from pmxl.records.tables.roles import Roles

LAYOUTS: dict[str, Callable[[Roles], LifeRows]] = {
    "lives": one_per_row.read,
    "side-by-side": lists.read_side_by_side,
    "list": lists.read_list,
    "counts": tallies.read_counts_at_ages,
    "inspections": tallies.read_inspections,
    "life-table": tallies.read_life_table,
    "history": histories.read_history,
    "readings": histories.read_readings,
}
# Each names a layout, passes with None, or asks. Those that need one column of ages come last.
_RECOGNISERS = (tallies.recognise, lists.recognise, clocks.recognise, tallies.recognise_inspection_ages)


def recognise(roles: Roles) -> str:
    """The name of the table's layout."""
    return next(filter(None, (recogniser(roles) for recogniser in _RECOGNISERS)), "lives")
