"""Whether the ages of an asset with several rows are lives, or a clock that runs on from row to row."""

import re
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from pmxl.core.arrays import BoolArray, FloatArray, IntArray
from pmxl.errors import InputError
from pmxl.functions.status_words import Status
from pmxl.records.findings import Answer
from pmxl.records.lives import outcomes
from pmxl.records.lives.columns import find_columns
from pmxl.records.lives.contents import holds_marks
from pmxl.records.lives.layouts import intervals
from pmxl.records.lives.layouts.one_per_row import drop_rows_without_a_life
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values import milestones, status
from pmxl.records.tables.values.names import read_names
from pmxl.records.tables.values.numbers import Numbers, read_numbers
from pmxl.records.wording import as_text

_NO_CHANCE = np.log(1000)  # a pattern with odds of one in a thousand is taken to be meant
_MOSTLY = 0.8  # of the steps from row to row, for the rows to be in order of age
_NEARLY_ALL = 0.95  # of the rows
_ROWS_AT_EACH_CHECK = 1.5  # on average, for assets to share the ages of their rows
_FEWEST_UNNAMED_ASSETS = 4  # fewer labels under an unknown header are more likely groups
_NOT_ASSETS = (headers.GROUP, headers.COMPONENT, headers.STATUS, headers.MODE, headers.COUNTS, headers.DATE)
_FRACTION = re.compile(r"-?\d*[.,]\d*[1-9]\d*")


class Clocks(NamedTuple):
    """The rows in order of asset and age."""

    position: IntArray  # in the table
    asset: IntArray
    age: FloatArray
    closing: BoolArray  # the row is plainly no failure

    @property
    def first(self) -> BoolArray:
        """The first row of each asset."""
        return np.asarray(np.diff(self.asset, prepend=-1) != 0)

    @property
    def last(self) -> BoolArray:
        return np.roll(self.first, -1)

    @property
    def before(self) -> FloatArray:
        """The age in the asset's row before, or 0."""
        return np.where(self.first, 0, np.roll(self.age, 1))

    def in_file(self, which: BoolArray) -> BoolArray:
        """The same rows in the order of the table."""
        return which[np.argsort(self.position)]


def clocks_of(roles: Roles, assets: FileColumn | None, ages: Numbers) -> Clocks:
    """A name that is written only in an asset's first row holds for the rows below it."""
    codes = np.zeros(len(ages.values), np.intp)
    if assets:
        names = read_names(roles.table, [assets]).codes[0] if assets is roles.get("asset") else assets.codes
        last_named_row = np.maximum.accumulate(np.where(assets.blank, 0, np.arange(len(codes))))
        codes += names[last_named_row]
    closing = _closing_rows(roles) | ages.at_least
    order = np.lexsort((closing, ages.values, codes))
    return Clocks(order, codes[order], ages.values[order], closing[order])


def _closing_rows(roles: Roles) -> BoolArray:
    column, ends = (
        outcomes.outcome_column(roles),
        outcomes.rows_saying(roles, milestones.END, milestones.RETIRED),
    )
    if column is None or ends.any():
        return ends
    if set(map(status.word_of, column.cells)) <= {"0", "1"}:
        return np.asarray(outcomes.marked_statuses(roles, column) == Status.SUSPENSION)
    return np.asarray(status.by_words(column, roles.table.options) == Status.SUSPENSION)


def find_history_columns(roles: Roles) -> None:
    """Monitoring data often has no header, and starts with the asset and its age."""
    columns = roles.table.columns
    if len(columns) > 1 and not any(column.header for column in columns) and roles.is_open("time"):
        assets, ages = columns[:2]
        if ages in roles.free() and _rises_within_each(roles, assets, ages):
            roles.offer("asset", [assets] if assets in roles.free() else [])
            roles.offer("time", [ages])
    find_columns(roles)


def _rises_within_each(roles: Roles, assets: FileColumn, ages: FileColumn) -> bool:
    """Whether each asset's rows stand together, and the age rises down them and falls at the next asset."""
    if not (ages.numeric.all() and assets.repeats) or holds_marks(roles, ages):
        return False
    rises = np.diff(read_numbers(roles.table, ages, is_life=True).values) > 0
    same_asset = np.diff(assets.codes) == 0
    return bool((rises == same_asset).all() and 0 < (~same_asset).sum() == len(assets.cells) - 1)


def possible_assets(roles: Roles) -> list[FileColumn]:
    """The column of assets if they repeat, or else the columns of repeated labels that may be one."""
    if not roles.is_open("asset"):
        return [column for column in roles.columns_of("asset") if _repeats(column)]
    is_history = outcomes.rows_saying(roles, milestones.END).any()
    labels = [c for c in roles.free() if len(c.cells) > 1 and _repeats(c) and not c.dated.any()]
    return [
        column
        for column in labels
        if is_history or not any(kind.fits(column) for kind in _NOT_ASSETS)
        if headers.IDENTIFIER.fits(column) or not headers.TIME.rules_out(column)
        if not any(_FRACTION.fullmatch(as_text(cell)) for cell in column.cells)
    ]


def _repeats(assets: FileColumn) -> bool:
    return assets.repeats or (bool(assets.blank.any()) and not assets.blank[0])


def recognise(roles: Roles) -> str | None:
    """The layout of a table whose ages plainly run on. Where they may, the user is asked."""
    find_history_columns(roles)
    if "time" not in roles or "entry" in roles or intervals.has_bounds(roles):
        return None
    drop_rows_without_a_life(roles)
    ends = outcomes.rows_saying(roles, milestones.END)
    candidates = possible_assets(roles)
    ages = read_numbers(roles.table, roles["time"], is_life=True) if candidates else None
    for assets in candidates:
        if ages and (layout := _judge(roles, assets, clocks_of(roles, assets, ages))):
            roles.offer("asset", [assets])
            return layout
    if not candidates and "asset" not in roles and ends.sum() == 1:
        raise _question(roles, None)
    return None


def _judge(roles: Roles, assets: FileColumn, clocks: Clocks) -> str | None:
    """The layout if these assets' ages plainly run on, None if they are lives, or else a question."""
    time, named = roles["time"], "asset" in roles
    sizes = np.unique(clocks.asset, return_counts=True)[1]
    has_ends = bool(outcomes.rows_saying(roles, milestones.END).any())
    says_life = headers.STATED_LIFE.fits_plainly(time)
    # In a history, each asset's one suspension is at its highest age. Among n lives, that has odds of 1 in n.
    closed = clocks.closing.any() and (clocks.closing == clocks.last).mean() > _NEARLY_ALL
    is_sum = "cumulative" in time.header.lower()
    if closed and not says_life and (has_ends or is_sum or np.log(sizes).sum() > _NO_CHANCE):
        return "history"
    if not says_life and "counts" not in roles and _is_regular(clocks):
        return "readings"
    # That n lives stand in order has odds of 1 in n factorial, unless the whole file was sorted by age.
    ordered = _each_asset_is_in_order(clocks)
    all_steps = np.diff(clocks.age[np.argsort(clocks.position)])
    is_sorted = (all_steps >= 0).all() or (all_steps <= 0).all()
    remarkable = closed or (ordered and not is_sorted and gammaln(sizes + 1).sum() > _NO_CHANCE)
    if says_life:
        doubtful = closed and has_ends
    elif named:
        doubtful = ordered or closed or has_ends or headers.RUNNING_TOTAL.fits(time)
    else:
        doubtful = has_ends or (remarkable and len(sizes) >= _FEWEST_UNNAMED_ASSETS and "counts" not in roles)
    if doubtful:
        raise _question(roles, assets)
    if named and (remarkable or not says_life):
        roles.table.assume(
            f"Some rows share a name in {assets}. Each counts as a life of its own. If {time} is a clock "
            "that runs on from one part to the next, add --layout history."
        )
    return None


def _each_asset_is_in_order(clocks: Clocks) -> bool:
    """Whether each asset's ages mostly rise down the file. If they fall, a step or two prove nothing."""
    steps = np.diff(clocks.age[np.lexsort((clocks.position, clocks.asset))])[~clocks.first[1:]]
    return bool((steps >= 0).mean() >= _MOSTLY or (len(steps) > 2 and (steps <= 0).mean() >= _MOSTLY))


def _is_regular(clocks: Clocks) -> bool:
    """Whether each asset has a row at the same ages as the others, until its last."""
    earlier, starts = ~clocks.last, np.flatnonzero(clocks.first)
    place = (np.arange(len(earlier)) - starts[np.cumsum(clocks.first) - 1])[earlier]
    ages = np.unique(clocks.age[earlier])
    if len(ages) < 2 or len(place) < _ROWS_AT_EACH_CHECK * len(ages) or place.max() >= len(ages):
        return False
    return bool((clocks.age[earlier] == ages[place]).all())


def _question(roles: Roles, assets: FileColumn | None) -> InputError:
    asset = roles.answer("", asset=assets).arguments if assets and "asset" not in roles else ()
    answers = [
        Answer("it is such a meter", "--layout", "history", *asset),
        Answer("each row is the life of one part", "--layout", "lives"),
    ]
    doubt = f"{roles['time']} may be a meter that ran on from one part to the next."
    if assets:
        doubt = f"Several rows share a name in {assets}, and {doubt}"
        answers.append(
            Answer("rows that share a name are readings of one part", "--layout", "readings", *asset)
        )
    return roles.table.question(doubt, *answers)
