"""A table of readings as a row for each: its unit, its time and its signals.

A long table has those columns, or names the sensor in a column of its own. A wide one has a column for each
unit.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pmxl import limits
from pmxl.core.arrays import BoolArray, FloatArray, IntArray
from pmxl.functions.reading_data import SIGNAL
from pmxl.records.tables import headers
from pmxl.records.tables.headers import Header
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values import dates, status, units
from pmxl.records.tables.values.names import check_names, read_names
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.wording import counted, listed

ROLES = {
    "asset": "the unit",
    "time": "the age or date",
    "signal": "the first signal",
    "sensor": "the sensor's name",
    "status": "the status",
}
READINGS = "readings"  # the role of any number of columns: each signal, or each unit of a wide table
_UNIT_HEADERS = headers.ASSET, headers.SERIAL, headers.COMPONENT, headers.IDENTIFIER
_SENSOR = Header(
    r"(?:.* )?(?:sensor|signal|parameter|variable|characteristic|quantity|channel|test)(?: \w+)?"
)
# Known only once a unit has failed, so a rule that leaned on one could never be followed.
_HINDSIGHT = Header(headers.with_word(r"rul|ttf|remaining|left|to failure|lifetime|life|label\d*|target"))
_ENOUGH_ROWS = 1000  # to see whether a column rises
_MOSTLY_RISING = 2 / 3  # of the steps: an age falls back with each new unit
_SPARSE_CELLS = 10 * limits.READING_CELLS  # once each sensor has a column, most of which is blank
_FEW_REPEATS = 0.1  # the share of rows that may have the unit and the time of another


class Clock(NamedTuple):
    times: FloatArray  # in `unit`. Dates count from 1970.
    unit: str
    dated: bool


class Rows(NamedTuple):
    """A row for each reading, in the order of the file."""

    names: list[str]
    units: IntArray  # places in `names`
    clock: Clock
    signals: list[str]
    values: FloatArray  # a column for each signal, with NaN for a blank
    positions: IntArray  # in the table


def read_rows(roles: Roles, used: Sequence[str], skipped: Sequence[str], fails_at: float | None) -> Rows:
    """`used` names columns that hold readings whatever they look like, and `skipped` some that do not."""
    table = roles.table
    if len(table.rows) * len(table.columns) > limits.READING_CELLS:
        raise table.error(f"the table has more than the limit of {limits.READING_CELLS:,} cells of readings.")
    wanted = [table.column(name, "--use-column") for name in used]
    unwanted = [table.column(name, "--skip-column") for name in skipped]
    for column in wanted:
        if _among(column, unwanted) or not _among(column, roles.free()):
            raise table.error(f"{column} was chosen twice, the second time by --use-column.")
    spoken_for = [*wanted, *unwanted]
    _find_time(roles, spoken_for)
    table.drop(roles["time"].blank, "no age or date")
    if not len(table.rows):
        raise table.error("no row has an age or a date.")
    _find_unit(roles, [column for column in roles.free() if not _among(column, spoken_for)])
    if "asset" in roles:
        _find_status_and_sensor(roles, spoken_for)
    drop_ignored(roles)

    clock = read_clock(table, roles["time"])
    numeric = _numeric(roles, unwanted)
    columns = [column for column in roles.free() if _among(column, [*wanted, *numeric])]
    if "asset" not in roles:
        return _wide(roles, clock, columns)
    return _long(roles, clock, columns, wanted, fails_at)


def drop_ignored(roles: Roles) -> None:
    """Leave out the rows that --ignore-word marks."""
    table, ignored = roles.table, roles.ignored_elsewhere()
    if "status" in roles:
        ignored |= roles["status"].among(status.ignored_words(table.options), status.word_of)
    if ignored.any() and ignored.all():
        raise table.error("--ignore-word leaves out every row.")
    table.drop(ignored, "marked by --ignore-word")


def read_clock(table: FileTable, column: FileColumn) -> Clock:
    if column.mostly_dates or (headers.DATE.fits(column) and dates.could_be_dates(column)):
        seconds, unit = dates.calendar_unit(table)
        return Clock(dates.read_times(table, column) / seconds, unit, dated=True)
    ages, _, unit = read_numbers(table, column, is_life=True)
    column.refuse_impossible((ages < 0) | (ages > SIGNAL.most), "is not an age of 0 or more.")
    return Clock(ages, unit or units.unit_in(column.header), dated=False)


def _among(column: FileColumn, columns: Sequence[FileColumn]) -> bool:
    """By its number, since a column is replaced when rows are dropped."""
    return any(column.number == other.number for other in columns)


def _numeric(roles: Roles, unwanted: Sequence[FileColumn]) -> list[FileColumn]:
    return [c for c in roles.free() if c.mostly_numbers and not _among(c, unwanted)]


def _find_time(roles: Roles, unwanted: Sequence[FileColumn]) -> None:
    """An age is better than a date, as a part does not wear while it stands."""
    numeric = [column for column in _numeric(roles, unwanted) if not _HINDSIGHT.fits(column)]
    dated = roles.free_dates()
    timed = headers.TIME.best(numeric)
    # A lone T may be a temperature, and beside a date a time without a unit may be a signal.
    plain = [column for column in timed if len(column.header) > 1]
    ages = [column for column in plain if units.unit_in(column.header) or headers.AGE.fits(column)]
    roles.offer("time", ages if dated else ages or plain or timed)
    of_readings = [c for c in dated if not (headers.INSTALLED.fits(c) or headers.REMOVED.fits(c))]
    roles.offer("time", of_readings or headers.DATE.best(numeric))
    if roles.is_open("time"):
        rising = [column for column in numeric if _mostly_rises(roles.table, column)]
        # A signal may rise as well, but units share their ages far more often than their values.
        rising.sort(key=lambda column: len(column.cells))
        if len(rising) > 1 and 2 * len(rising[0].cells) < len(rising[1].cells):
            rising = rising[:1]
        roles.offer("time", rising)
    roles.require("time")


def _mostly_rises(table: FileTable, column: FileColumn) -> bool:
    if not column.numeric.all() or len(column.rows) < 2:
        return False
    column = column.only(np.arange(len(column.rows)) < _ENOUGH_ROWS)
    return bool((np.diff(read_numbers(table, column).values) > 0).mean() > _MOSTLY_RISING)


def _repeated_share(*columns: FileColumn) -> float:
    """The share of rows that are the same as an earlier one in all these columns."""
    keys = np.zeros(len(columns[0].rows), np.int64)
    for column in columns:
        keys = np.unique(keys * len(column.cells) + column.codes, return_inverse=True)[1].astype(np.int64)
    return 1 - (int(keys.max()) + 1) / keys.size


def _find_unit(roles: Roles, free: list[FileColumn]) -> None:
    """By its header, or else as what tells apart the rows of one time. A wide table has none."""
    if not roles.is_open("asset"):
        return
    time, options = roles["time"], roles.table.options
    names = [
        column
        for column in free
        if 1 < len(column.cells) <= len(column.rows) / 2
        and not (column.mostly_dates or _SENSOR.fits(column) or status.has_status_words(column, options))
    ]
    headed = [column for header in _UNIT_HEADERS for column in header.best(names)]
    telling = [column for column in names if _repeated_share(column, time) <= _FEW_REPEATS]
    worded = [column for column in names if not column.mostly_numbers and not column.blank.any()]
    # The rows of a unit stand together, where a signal's values come and go.
    in_runs = [column for column in telling if np.count_nonzero(np.diff(column.codes)) < len(column.cells)]
    for candidates in (
        [column for column in headed if column in telling][:1],
        headed[:1],
        [column for column in worded if column in telling],
        in_runs[:1] if _repeated_share(time) > _FEW_REPEATS or not time.header else [],
        worded,
    ):
        roles.offer("asset", candidates)
    if _repeated_share(time) > _FEW_REPEATS:
        roles.require("asset")


def _find_status_and_sensor(roles: Roles, unwanted: Sequence[FileColumn]) -> None:
    options, asset, time = roles.table.options, roles["asset"], roles["time"]
    free = [column for column in roles.free() if not _among(column, unwanted)]
    marks = [c for c in free if status.looks_like_status(c, options) and headers.STATUS.fits_plainly(c)]
    roles.offer("status", marks or [c for c in free if status.has_status_words(c, options)])
    if _repeated_share(asset, time) > _FEW_REPEATS:
        worded = [c for c in roles.free() if c in free and c.repeats and not c.mostly_values]
        roles.offer("sensor", [c for c in worded if _repeated_share(asset, time, c) <= _FEW_REPEATS])


def _values(table: FileTable, columns: Sequence[FileColumn]) -> FloatArray:
    values = np.empty((len(table.rows), len(columns)))
    for column, own in zip(columns, values.T, strict=True):
        own[:] = read_numbers(table, column).values
        column.refuse_impossible(np.abs(own) > SIGNAL.most, "is too large for a reading.")
    return values


def _name(column: FileColumn) -> str:
    return column.header or f"column {column.letter}"


def _wide(roles: Roles, clock: Clock, columns: list[FileColumn]) -> Rows:
    table = roles.table
    if len(columns) < 2:
        roles.require("asset", ", or give each unit a column of its own")
    for role in "signal", "sensor":
        if role in roles:
            roles.require("asset", f", since {roles[role]} is {ROLES[role]}")
    values = _values(table, columns)
    table.roles.update({f"{READINGS} {n}": column.number for n, column in enumerate(columns, 1)})
    table.assume(
        f"No column names the unit, so each of {counted(len(columns), 'column')} is one (see --asset)."
    )
    names = list(map(_name, columns))
    if len({name.casefold() for name in names}) < len(names):
        names = [f"{name} ({column.letter})" for name, column in zip(names, columns, strict=True)]
    unit, position = np.nonzero(~np.isnan(values.T))
    times = clock._replace(times=clock.times[position])
    return Rows(names, unit, times, ["the signal"], values[position, unit][:, None], position)


def _long(
    roles: Roles, clock: Clock, columns: list[FileColumn], wanted: list[FileColumn], fails_at: float | None
) -> Rows:
    table, asset = roles.table, roles["asset"]
    asset.refuse_impossible(asset.blank, "names no unit. Write the name in each row.")
    check_names(table, asset)
    names, (codes,) = read_names(table, [asset])
    columns, values = _signals(roles, columns, wanted, codes, clock.times)
    signals = list(map(_name, columns))
    if "sensor" in roles:
        signals, values = _by_sensor(roles, signals, values)
    elif _repeated_share(asset, roles["time"]) > _FEW_REPEATS:
        table.assume("Many rows have the unit and the time of another. Each such set counts as its mean.")
    if len(signals) > limits.SIGNALS:
        raise table.error(f"there are {len(signals):,} signals, and the limit is {limits.SIGNALS}.")
    if fails_at is not None and len(signals) > 1:
        signals, values = _failing_signal_first(roles, signals, values, fails_at)
    names = [re.sub(r"^(\d+)\.0$", r"\1", name) for name in names]  # as some exports write whole numbers
    return Rows(names, codes, clock, signals, values, np.arange(codes.size))


def _signals(
    roles: Roles, columns: list[FileColumn], wanted: list[FileColumn], codes: IntArray, times: FloatArray
) -> tuple[list[FileColumn], FloatArray]:
    """The first signal if the user chose it, and then each column that is `wanted` or can tell of wear."""
    table, first = roles.table, roles.columns_of("signal")
    if first and "sensor" in roles:
        if wanted:
            raise table.error(f"with {roles['sensor']} as the sensor, only one column can hold readings.")
        columns = []
    elif wanted and "sensor" in roles:
        columns = [column for column in columns if _among(column, wanted)]
    columns = first + [column for column in columns if _among(column, wanted) or not _is_a_name(column)]
    values = _values(table, columns)
    order = np.argsort(codes, kind="stable")
    same_unit = np.diff(codes[order]) == 0

    def never_changes(own: FloatArray) -> bool:
        before, after = own[order][:-1][same_unit], own[order][1:][same_unit]
        return bool(before.size and np.isclose(before, after, rtol=1e-12, atol=0).all())

    used, late, fixed = [], [], []
    for place, (column, own) in enumerate(zip(columns, values.T, strict=True)):
        if _among(column, first + wanted):
            used.append(place)
        elif never_changes(own):
            fixed.append(str(column))
        elif _HINDSIGHT.fits(column) or never_changes(own + times):  # a remaining life falls as time passes
            late.append(str(column))
        else:
            used.append(place)
    table.roles.update({f"{READINGS} {place}": columns[place].number for place in used})
    if fixed:
        table.note(f"No unit's value ever changes in {listed(fixed)}, so it cannot show wear.")
    if late:
        table.assume(f"Left out {listed(late)}, which can be known only after a failure (see --use-column).")
    if not used:
        roles.require("signal")
    return [columns[place] for place in used], values[:, used]


def _is_a_name(column: FileColumn) -> bool:
    """A number such as that of a work order."""
    return any(header.fits(column) for header in _UNIT_HEADERS) and "index" not in column.header.lower()


def _by_sensor(roles: Roles, signals: list[str], values: FloatArray) -> tuple[list[str], FloatArray]:
    """A signal for each sensor that is named, which is blank in the rows of the others."""
    table = roles.table
    if len(signals) > 1:
        columns = [column for column in table.columns if _name(column) in signals]
        raise roles.question(
            "Several columns could hold the sensors' values.", *roles.each_as("signal", columns)
        )
    names, (codes,) = read_names(table, [roles["sensor"]])
    if len(names) > limits.SIGNALS or len(names) * codes.size > _SPARSE_CELLS:
        raise table.error(f"{roles['sensor']} names {len(names):,} sensors, which is too many for its rows.")
    is_own: BoolArray = codes[:, None] == np.arange(len(names))
    return names, np.where(is_own, values[:, :1], np.nan)


def _failing_signal_first(
    roles: Roles, signals: list[str], values: FloatArray, fails_at: float
) -> tuple[list[str], FloatArray]:
    """Unless the user chose it, it is the first signal that has values on both sides of the level."""
    first = 0
    if "signal" not in roles or "sensor" in roles:
        first = int(np.argmax((values <= fails_at).any(axis=0) & (values >= fails_at).any(axis=0)))
        roles.table.assume(f"Took --fails-at as a value of {signals[first]} (see --signal).")
    order = [first, *(place for place in range(len(signals)) if place != first)]
    return [signals[place] for place in order], values[:, order]
