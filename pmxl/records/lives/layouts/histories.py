"""Several rows for each asset, on its own clock: its replacements, or its readings until it failed."""

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.functions.status_words import FAILED, Status
from pmxl.records.lives import outcomes
from pmxl.records.lives.layouts.clocks import Clocks, clocks_of, find_history_columns, possible_assets
from pmxl.records.lives.layouts.one_per_row import drop_rows_without_a_life
from pmxl.records.lives.rows import LifeRows
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.values import milestones, status
from pmxl.records.tables.values.names import check_names
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.wording import counted

_FEWEST_LIVES = 5  # to know how long one is


def _read(roles: Roles) -> tuple[Clocks, status.Statuses | None, str]:
    """The rows, the status of each in the same order, and the unit."""
    table = roles.table
    find_history_columns(roles)
    roles.require("time", ". A log with dates is for pmxl fleet")
    drop_rows_without_a_life(roles)
    roles.offer("asset", possible_assets(roles))
    for role in ("upper", "entry"):
        if role in roles:
            raise table.error(f"a history has no use for {roles[role]}. Add --{role} none to leave it out.")
    if "counts" in roles:
        several = read_numbers(table, roles["counts"]).values > 1
        roles["counts"].refuse(
            several, "parts in one row cannot be a history. Give each part's place a name."
        )
    if assets := roles.get("asset"):
        check_names(table, assets)
        if assets.blank.any():
            assets.refuse(assets.blank[:1], "names no asset.")
            table.assume(f"A blank in {assets} counts as the asset above it.")
    ages = read_numbers(table, roles["time"], is_life=True)
    roles["time"].refuse_impossible(ages.values < 0, "is below 0.")
    clocks = clocks_of(roles, assets, ages)
    if (column := outcomes.outcome_column(roles)) is None:
        return clocks, None, ages.unit
    bounded = np.zeros_like(ages.at_least)
    statuses = outcomes.row_statuses(roles, column, ages.at_least, bounded, in_history=True)
    return clocks, statuses[clocks.position], ages.unit


def read_history(roles: Roles) -> LifeRows:
    """A row for each replacement. A life runs from one row to the next, and the first from 0."""
    table = roles.table
    clocks, statuses, unit = _read(roles)
    for column in headers.COMPONENT.best(roles.free()) + headers.PLACE.best(roles.free()):
        named = ~column.blank[clocks.position]
        pairs = np.unique(np.column_stack([clocks.asset, column.codes[clocks.position]])[named], axis=0)
        if len(pairs) > len(np.unique(pairs[:, 0])):
            raise table.error(
                f"{column} shows several parts on one asset, so this is a log for pmxl fleet, with "
                f"--meter {roles['time'].letter} --component {column.letter}."
            )
    if statuses is None:
        statuses = outcomes.failures_but(clocks.closing)
        table.assume("There is no status column, so every row counts as a failure.")
    lives, failed = clocks.age - clocks.before, np.isin(statuses, FAILED)
    ended = np.roll(outcomes.rows_saying(roles, milestones.END)[clocks.position], 1) & ~clocks.first
    roles["time"].refuse(clocks.in_file(ended & (lives > 0)), "comes after the end of its asset's history.")
    opening = _openings(roles, clocks)
    table.report_unused(
        clocks.in_file((lives == 0) & failed), "at the same age as the row before, so no life of its own"
    )
    start = "its first row" if opening[clocks.first].all() else "new at 0"
    table.assume(
        f"Read {roles['time']} as a clock that runs on. Each asset counts as holding one part, from {start}, "
        "which every row makes as good as new."
    )
    if unclosed := int((clocks.last & failed).sum()):
        table.assume(
            f"No row says how long {counted(unclosed, 'asset')} ran after the last failure. Without those "
            "lives, and the assets that had no failure, lives look shorter than they are."
        )
    keep = (lives > 0) & ~opening
    return LifeRows(
        clocks.position[keep],
        lives[keep],
        statuses[keep],
        unit,
        fitted=clocks.before[keep],
        replaced=~clocks.last[keep],
    )


def _openings(roles: Roles, clocks: Clocks) -> BoolArray:
    """The first rows that end no life: they say so, or the clock had plainly been running long before."""
    said = clocks.first & outcomes.rows_saying(roles, milestones.START, milestones.FITTED)[clocks.position]
    others, later = clocks.first & ~said, (clocks.age - clocks.before)[~clocks.first]
    if others.any() and len(later) >= _FEWEST_LIVES and np.median(clocks.age[others]) > 2 * later.max():
        roles.table.report_unused(
            clocks.in_file(others), "far more than one life, so it only starts the first"
        )
        return clocks.first
    return said


def read_readings(roles: Roles) -> LifeRows:
    """A row for each cycle or check of a part. Its one life ends at its first failure or its last row."""
    table = roles.table
    clocks, statuses, unit = _read(roles)
    roles.require("asset")
    read = f"Read the rows of each asset in {roles['asset']} as readings of one part"
    if statuses is None:
        table.assume(f"{read}. There is no status column, so each counts as failing at its last reading.")
        last = clocks.last
        return LifeRows(
            clocks.position[last], clocks.age[last], outcomes.failures_but(clocks.closing[last]), unit
        )
    failed = np.isin(statuses, FAILED)
    after_failure = np.roll(failed, 1) & ~clocks.first
    roles["time"].refuse(
        clocks.in_file(after_failure & ~failed),
        "is a reading after its part had failed. Give each new part a name of its own, with ages from 0.",
    )
    table.report_unused(clocks.in_file(after_failure), "the part had already failed")
    ends = (failed | clocks.last) & ~after_failure
    # Failures that show only at the usual ages of the readings were found there, and happened before.
    usual = np.append(clocks.age[~failed], clocks.age.max())
    coarse = np.isin(clocks.age[failed & ends], usual).all() and (clocks.age - clocks.before).max() > 1
    between = coarse or Status.LEFT in statuses or any(map(headers.AT_INSPECTION.fits, table.columns))
    when = "between its last good reading and the next" if between else "at the first reading that says so"
    table.assume(f"{read}, which failed {when}.")
    found = failed & between
    return LifeRows(
        clocks.position[ends],
        np.where(found, clocks.before, clocks.age)[ends],
        outcomes.failures_but(~failed[ends]),
        unit,
        upper=np.where(found, clocks.age, np.nan)[ends],
        checked=bool(between and failed.any()),
    )
