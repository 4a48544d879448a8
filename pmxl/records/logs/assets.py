"""The assets of a log: their names, when a register says that they were new, and when they left service."""

import re
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import FloatArray, IntArray
from pmxl.records import findings
from pmxl.records.findings import Answer, Finding, Sureness, Topic
from pmxl.records.logs.jobs import IN_LOG, Departures, Jobs, RowKind
from pmxl.records.tables import headers
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values import milestones, status
from pmxl.records.tables.values.cell_text import is_date
from pmxl.records.tables.values.dates import (
    could_be_dates,
    read_times,
    typed_date,
    typed_meter_reading,
)
from pmxl.records.tables.values.names import Typos, check_names, name_key
from pmxl.records.tables.values.numbers import read_numbers
from pmxl.records.wording import as_text, counted, listed, quoted, typed

_INACTIVE = re.compile("inactive|inaktiv")
_LISTED = 200  # assets in a review, beside the doubtful ones
_RARE, _RARER = 2, 3  # a mistyped name has at most so many rows, and the usual asset so many times more
_FEWEST_ASSETS = 5  # to judge whether those that never failed are missing
_FAILED_ONCE = 5  # they seem to be if one asset in so many has just one failure
_EXAMPLES = 3


class Assets(NamedTuple):
    """The log's assets, and after them those that are only in the register."""

    names: list[str]
    starts: FloatArray
    departures: Departures


def row_kinds(roles: Roles) -> IntArray:
    """Which rows tell of the asset, not of a part. A vague word counts only in a row without a component."""
    options = roles.table.options
    kinds = np.full(len(roles.table.rows), RowKind.REPLACEMENT, np.intp)
    parts, statuses = roles.get("component"), roles.get("status")
    partless = parts.blank if parts else np.zeros(len(kinds), bool)
    stated = status.stated_meanings(options).keys()
    retired = {status.word_of(word) for word in options.retired_word}
    for column in [*roles.columns_of("component", "status"), *roles.free()]:
        is_free_text = column is not parts and len(column.cells) > status.MOST_WORDS
        if is_free_text or headers.ASSET_STATE.fits(column):
            continue
        is_kind = column in (parts, statuses) or headers.JOB_TYPE.fits(column)
        if not (is_kind or retired or partless.any()):
            continue
        open_to = ~column.among(stated, status.word_of) & (is_kind | partless)
        alone = open_to & (partless | (column is parts))
        kinds[alone & milestones.rows_saying(column, milestones.START)] = RowKind.START
        kinds[open_to & milestones.rows_saying(column, milestones.END)] = RowKind.END
        gone = alone & milestones.rows_saying(column, milestones.GONE)
        gone |= open_to & milestones.rows_saying(column, milestones.RETIRED)
        kinds[gone | column.among(retired, status.word_of)] = RowKind.RETIREMENT
    return kinds


def with_merged_names(table: FileTable, columns: list[FileColumn]) -> list[FileColumn]:
    """The columns of assets, after --same-asset."""
    if not table.options.same_asset:
        return columns
    present = {name_key(cell) for column in columns for cell in column.cells}
    merged = {}
    for wrong, right in table.options.same_asset:
        if name_key(wrong) in present and name_key(right) not in present:
            raise table.error(
                f"{quoted(wrong)} is to be merged with {quoted(right)}, which is no asset of the log."
            )
        merged[name_key(wrong)] = right
        answers = Answer(findings.MERGE + right, "--same-asset", wrong, right), Answer(findings.KEEP)
        table.findings.append(Finding(Topic.ASSET, wrong, "", answers, Sureness.SAID))
        if name_key(wrong) in present:
            table.note(f"Took {quoted(wrong)} for {quoted(right)}.")
    return [replace(c, cells=[merged.get(name_key(cell), cell) for cell in c.cells]) for c in columns]


def assets_of(
    log: Roles, jobs: Jobs, assets: list[str], retired: Roles | None, register: Roles | None
) -> Assets:
    """`retired` and `register` are the files of those names."""
    if "asset" in log:
        _note_names(log.table, assets, np.bincount(jobs.asset, minlength=len(assets)))
    if register:
        names, starts = _registered(assets, register)
    else:
        names, starts = assets, np.full(len(assets), np.nan)
        _warn_of_missing_assets(log.table, jobs)
    found = _departures(log, jobs, names)
    for file in filter(None, (retired, register)):
        if "retired" in file:
            _from_column(log, file, _asset_codes(file, names), found)
        file.describe({"asset": "the asset", "start": "when it was new", "retired": "when it left service"})
    _from_review(log, names, found)
    return Assets(names, starts, found)


def _note_names(table: FileTable, assets: list[str], rows: IntArray) -> None:
    """A mistyped name makes one life too long and adds another. Its letters and digits give it away."""
    keys = list(map(name_key, assets))
    forms = [re.sub(r"\d", "9", key) for key in keys]  # TR-11 and TR-12 share one, and TR-1l does not
    sharing = Counter(forms)
    is_rare = (rows <= _RARE) & (_RARER * rows <= np.median(rows))
    usual = {key: name for key, name, rare in zip(keys, assets, is_rare.tolist(), strict=True) if not rare}
    typos = Typos(usual if is_rare.any() else ())
    suspects = []
    for place in np.argsort(~is_rare, kind="stable")[: _LISTED + is_rare.sum()].tolist():
        name = assets[place]
        near = [usual[key] for key in typos.near(keys[place])] if is_rare[place] else []
        text, sure = ("Has few rows.", Sureness.LIKELY) if is_rare[place] else ("", Sureness.SURE)
        if near and sharing[forms[place]] == 1:
            suspects.append(f"{quoted(name)} for {quoted(near[0])}")
            text = f"Has few rows, and may be a slip for {listed(list(map(quoted, near)))}."
            sure = Sureness.UNSURE
        answers = (Answer(findings.MERGE + other, "--same-asset", name, other) for other in near)
        table.findings.append(
            Finding(Topic.ASSET, name, text, (Answer(findings.KEEP), *answers), sure, int(rows[place]))
        )
    if suspects:
        table.assume(
            f"A name may be mistyped, which would distort the lives: {listed(suspects, _EXAMPLES)}. "
            "Each counts as an asset of its own. Merge them in a review, or with --same-asset."
        )


def _warn_of_missing_assets(table: FileTable, jobs: Jobs) -> None:
    """Where many assets failed just once, there must be others that never did."""
    rows = np.bincount(jobs.asset[jobs.file == IN_LOG])
    only_failures = jobs.failed[jobs.file == IN_LOG].all()
    if only_failures and len(rows) >= _FEWEST_ASSETS and _FAILED_ONCE * (rows == 1).sum() >= len(rows):
        table.assume(
            f"The log has only failures, and {(rows == 1).sum():,} of its {len(rows):,} assets have just "
            "one. So it seems to lack the assets that never failed, and lives look shorter than they are. "
            "Give a list of all assets, with the day on which each was new, as --assets FILE."
        )


def _registered(assets: list[str], register: Roles) -> tuple[list[str], FloatArray]:
    table = register.table
    register.drop_blank("asset")
    check_names(table, register["asset"])
    names = {name_key(name): name for name in assets}
    spelled = {name_key(cell): as_text(cell) for cell in register["asset"].cells}
    if names.keys().isdisjoint(spelled):
        raise table.error(f"none of its assets is in the log, which has names like {quoted(assets[0])}.")
    if unlisted := [quoted(name) for key, name in names.items() if key not in spelled]:
        table.assume(f"It lacks {listed(unlisted)} of the log, whose lives count only from their first jobs.")
    everyone = [*assets, *(name for key, name in spelled.items() if key not in names)]
    table.note(f"It has {counted(len(everyone) - len(assets), 'asset')} without a job in the log.")
    codes, dated = _asset_codes(register, everyone), ~register["start"].blank
    table.report_unused(~dated, f"nothing in {register['start']}, so no first life")
    column = register["start"].only(dated)
    dates = read_times(table, column)
    starts = np.full(len(everyone), np.nan)
    starts[codes[dated]] = dates
    column.refuse(starts[codes[dated]] != dates, "differs from another row of the same asset.")
    return everyone, starts


def _asset_codes(file: Roles, assets: list[str]) -> IntArray:
    """Each row's asset, once the rows with others are set aside."""
    places = {name_key(name): place for place, name in enumerate(assets)}
    names = file["asset"]
    check_names(file.table, names)
    codes = np.array([places.get(name_key(cell), -1) for cell in names.cells], np.intp)[names.codes]
    if (codes < 0).all():
        names.refuse(codes < 0, f"is no asset of the log, which has names like {quoted(assets[0])}.")
    file.table.drop(codes < 0, "no such asset in the log")
    return codes[codes >= 0]


def _from_review(log: Roles, assets: list[str], found: Departures) -> None:
    options = log.table.options
    places = {name_key(name): place for place, name in enumerate(assets)} if options.retired_on else {}
    for name, when in (options.retired_on or {}).items():
        if (place := places.get(name_key(name))) is None:
            continue
        what = f"the review's entry for {quoted(name)} under Retired on,"
        if "meter" in log and not is_date(when):
            found.reading[place] = typed_meter_reading(when, what)
        elif "date" in log:
            found.date[place] = typed_date(when, options.date_order, f"In {what}")
        else:
            raise log.table.error(f"{what} is a date, but the log has none. Give its last meter reading.")
        found.retired[place] = True


def _departures(log: Roles, jobs: Jobs, assets: list[str]) -> Departures:
    """By the log's own rows and columns."""
    found = Departures(
        np.full(len(assets), np.inf), np.full(len(assets), np.inf), np.zeros(len(assets), bool)
    )
    _from_rows(log, jobs, assets, found)
    in_log = jobs.asset[jobs.file == IN_LOG]
    if "retired" in log:
        _from_column(log, log, in_log, found)
    for column in headers.ASSET_STATE.best(log.free()):
        gone = milestones.rows_saying(column, milestones.RETIRED, milestones.GONE, _INACTIVE)
        found.retired[in_log[gone]] = True
    return found


def _from_rows(log: Roles, jobs: Jobs, assets: list[str], found: Departures) -> None:
    ending = np.flatnonzero(jobs.kind >= RowKind.END)
    ending = ending[np.argsort(jobs.moment[ending])]  # an asset's last such row counts
    if "date" in log:
        found.date[jobs.asset[ending]] = jobs.date[ending]
    if "meter" in log:
        found.reading[jobs.asset[ending]] = jobs.moment[ending]
    found.retired[jobs.asset[jobs.kind == RowKind.RETIREMENT]] = True
    ends = found.reading if "meter" in log else found.date
    if (late := (jobs.kind == RowKind.REPLACEMENT) & (jobs.moment > ends[jobs.asset])).any():
        asset = jobs.asset[late.argmax()]
        row = jobs.row[ending[jobs.asset[ending] == asset][-1]]
        position = int(np.searchsorted(log.table.rows, row))
        word = typed(log["status"].cell(position)) if "status" in log else "WORD"
        raise log.table.error(
            f"row {row} seems to end the history of {quoted(assets[asset])}, but it has later jobs. "
            f"Delete that row, or add --suspension-word {word} if it records the replacement of a part."
        )


def _from_column(log: Roles, file: Roles, assets: IntArray, found: Departures) -> None:
    """From the column of retirements in `file`, which may be the log. `assets` has each row's asset."""
    table, column = file.table, file["retired"]
    filled = ~milestones.still_there(column)
    column, assets = column.only(filled), assets[filled]
    if not len(assets):
        return
    are_serials = could_be_dates(column) and headers.DATE.fits(column)
    are_dates = column.dated.any() or are_serials or "meter" not in log
    if are_dates and "date" not in log:
        raise table.error(f"{column} has dates, but the log has none. Give each asset's last meter reading.")
    if are_dates:
        known, when = found.date, read_times(table, column)
    else:
        known, when = found.reading, read_numbers(table, column, is_life=True).values
    known[assets] = when
    column.refuse(known[assets] != when, "differs from another row of the same asset.")
    found.retired[assets] = True
