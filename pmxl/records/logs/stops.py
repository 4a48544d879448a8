"""A file with the dates of a plant's planned stops."""

import numpy as np

from pmxl.core.upkeep import Stops
from pmxl.records.logs.history import History
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileTable
from pmxl.records.tables.values.calendar import DAY, start_of_day
from pmxl.records.tables.values.dates import could_be_dates, date_text, read_times

_YEARLY = 365.0  # days, from one stop to the next where the file has only one
_START = headers.Header(headers.with_word("start|starts|from|begin|begins|beginn|von|debut|inicio"))


def read_stops(table: FileTable, chosen: str | None, history: History) -> Stops:
    """Counted from the end of the log. A stop on that very day is at 0."""
    now = history.as_of_date
    if history.log.metered or now is None:
        raise table.error(
            "its dates cannot be set against lives that are meter readings. Give --stops a number, the "
            "use from one stop to the next, or count in days with --date in place of --meter."
        )
    roles = Roles(table, {"date": chosen})
    dated = [column for column in roles.free() if column.mostly_dates or could_be_dates(column)]
    roles.offer("date", _START.best(dated) or dated)
    roles.require("date")
    roles.describe({"date": "the date of each stop"})
    for column in headers.ASSET.best(roles.free()):
        table.assume(f"Every stop counts for every asset, whatever {column} says.")
    roles.drop_blank("date")
    dates = read_times(table, roles["date"])
    past = dates < start_of_day(now)
    if past.all():
        raise table.error(f"no stop is on or after {date_text(start_of_day(now))}, where the plan starts.")
    table.report_unused(past, "before the plan starts", data=False)
    gaps = np.diff(np.unique(dates // DAY))
    days = float(np.median(gaps)) if gaps.size else _YEARLY
    table.assume(f"After the last stop, others are taken to follow every {days:,.0f} days.")
    size = history.log.unit_size
    return Stops(np.unique(np.maximum(dates[~past] - now, 0)) / size, days * DAY / size)
