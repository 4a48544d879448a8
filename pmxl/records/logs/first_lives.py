"""The life before a part's first job. It counts only where the log covers the asset from new."""

import numpy as np

from pmxl.core.arrays import BoolArray, FloatArray
from pmxl.records.logs.jobs import Jobs, Log, RowKind

_FEWEST_LIVES = 5


def with_first_fittings(log: Log, rows: Jobs, jobs: Jobs, is_first: BoolArray, from_new: bool | None) -> Jobs:
    """The sorted `jobs`, and one more wherever a part came with its asset. `rows` is the whole log."""
    table = log.tables[0]
    if from_new and not log.metered:
        raise table.error(
            "--from-new needs a meter. In a log of dates, give each asset a row that says commissioned."
        )
    born = np.full(len(log.assets), np.nan)
    starts = rows.take(rows.kind == RowKind.START)
    np.fmin.at(born, starts.asset, starts.moment)
    whole = ~np.isnan(born)
    if log.metered and from_new is not False:
        if (
            from_new
            or ((rows.kind == RowKind.END).any() and _starts_at_zero(jobs, is_first, 3))
            or _looks_new(log, jobs, is_first)
        ):
            whole[rows.asset] = True
            born[whole & np.isnan(born)] = 0
        born[rows.asset[rows.moment == 0]] = 0
    # An asset that merely has a job at 0 may lack the components that were never replaced on it.
    components = np.unique(jobs.component)
    first = jobs.take(is_first)
    pairs = first.asset * len(log.components) + first.component
    every = (np.flatnonzero(whole)[:, None] * len(log.components) + components).ravel()
    unreplaced = np.setdiff1d(every, pairs)
    asset, component = np.divmod(
        np.append(pairs[first.moment > born[first.asset]], unreplaced), len(log.components)
    )
    if log.metered and from_new is None and (first.failed & np.isnan(born[first.asset])).any():
        table.assume(
            "The use before each part's first job is left out. If the log has every job since each asset was "
            "new, at the reading 0, add --from-new."
        )
    if not len(asset):
        return jobs
    also = ", and each asset as having every component" * bool(len(unreplaced) and len(components) > 1)
    since = "its start" if len(starts.row) else "the reading 0 (see --not-from-new)"
    table.assume(f"The parts that came with an asset count as new at {since}{also}.")
    none = np.zeros_like(asset)
    date = born[asset] if not log.metered else np.full(len(asset), rows.date.min())
    fitted = Jobs(born[asset], date, asset, component, none.astype(bool), none, none, none)
    jobs = Jobs._make(map(np.concatenate, zip(fitted, jobs, strict=True)))
    return jobs.take(np.lexsort((jobs.moment, jobs.asset, jobs.component)))


def _gaps(jobs: Jobs, is_first: BoolArray) -> FloatArray:
    return np.diff(jobs.moment, prepend=0)[~is_first]


def _starts_at_zero(jobs: Jobs, is_first: BoolArray, longest: float) -> bool:
    """Whether the first readings could be lives, by the size of those that follow."""
    gaps = _gaps(jobs, is_first)
    return len(gaps) < _FEWEST_LIVES or bool(np.median(jobs.moment[is_first]) <= longest * gaps.max())


def _looks_new(log: Log, jobs: Jobs, is_first: BoolArray) -> bool:
    """The first jobs are like the later ones, in their readings and as failures. Assets are of one kind."""
    gaps, first = _gaps(jobs, is_first), jobs.take(is_first)
    if not log.meter_may_be_age or len(gaps) < _FEWEST_LIVES or not first.moment.all():
        return False
    return bool(
        first.moment.mean() <= 1.5 * gaps.mean()
        and first.moment.max() <= 2 * gaps.max()
        and first.failed.mean() > jobs.failed[~is_first].mean() / 2
        and len(first.row) >= 0.75 * len(log.assets) * len(log.components)
    )
