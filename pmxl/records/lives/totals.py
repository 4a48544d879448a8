"""A time in service and a number of failures for each asset. These are no lives, since no age is known."""

from typing import NamedTuple

import numpy as np

from pmxl.records.findings import Answer
from pmxl.records.lives.contents import holds_marks, number_columns
from pmxl.records.lives.rows import read_ages, read_counts
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn

LAYOUT = "totals"
_ROLES = {"time": "each asset's time in service", "counts": "its number of failures"}


class Totals(NamedTuple):
    assets: int
    time: float
    failures: int
    unit: str
    remarks: list[str]
    warnings: list[str]


def holds_totals(roles: Roles) -> bool:
    """Where the counts could also be of parts that failed at that age, the user is asked."""
    table = roles.table
    if table.options.layout or roles.chosen.keys() & {"status", "counts", "upper", "installed", "removed"}:
        return table.options.layout == LAYOUT
    numeric = number_columns(roles)
    counts = [column for column in headers.FAILURE_TOTAL.best(numeric) if not holds_marks(roles, column)]
    others = (headers.SOUND_COUNT, headers.WITHDRAWN_COUNT, headers.INSPECTED_COUNT, headers.AT_RISK_COUNT)
    if not (counts and ("time" in roles or _times(roles, counts))):
        return False
    if any(kind.best(numeric) for kind in (*others, headers.UPPER, headers.SUSPENSION_LIST)):
        return False
    assets = "asset" in roles or bool(headers.ASSET.best(roles.free()))
    is_plural = counts[0].header.lower().endswith("s") or headers.COUNTS.fits(counts[0])
    if headers.MEAN_TIME.best(roles.free()) or (assets and is_plural):
        return True
    if assets or any(not (column.numeric.any() or column.repeats) for column in roles.free()):
        raise table.question(
            f"{counts[0]} may count all the failures that each asset has had.",
            Answer("it does, so there are no ages", "--layout", LAYOUT),
            roles.answer("it counts the parts that failed at that age", counts=counts[0]),
            roles.answer("it holds codes for the status", status=counts[0]),
        )
    return False


def _times(roles: Roles, counts: list[FileColumn]) -> list[FileColumn]:
    numeric = [column for column in number_columns(roles) if column not in counts]
    return headers.TIME.best(column for column in numeric if not headers.MEAN_TIME.fits(column))


def read_totals(roles: Roles) -> Totals:
    table = roles.table
    roles.labels = _ROLES
    roles.offer("counts", headers.FAILURE_TOTAL.best(number_columns(roles)))
    roles.offer("time", _times(roles, []))
    for role in _ROLES:
        roles.require(role)
    for role in _ROLES:
        roles.drop_blank(role)
    times, _, unit = read_ages(table, roles["time"])
    counts = read_counts(table, roles["counts"], blank=0)
    roles["time"].refuse_impossible((times == 0) & (counts > 0), "is no time in which to fail.")
    with np.errstate(over="ignore"):
        time, failures = float(times.sum()), float(counts.sum())
    if not (0 < time < np.inf and failures < np.inf):
        raise table.error(f"{roles['time']} adds up to no time in service that can be used.")
    roles.describe(_ROLES)
    return Totals(len(times), time, int(failures), unit, table.remarks, table.warnings)
