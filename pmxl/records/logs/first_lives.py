"""The life before a part's first job. It counts only where the log covers the asset from new."""

import numpy as np
from scipy.special import bdtrc

from pmxl.core.arrays import BoolArray, FloatArray, floats
from pmxl.records.logs.jobs import IN_LOG, NO_ROW, Jobs, Log, RowKind, joined
from pmxl.records.wording import listed

_FEWEST_LIVES = 5  # to know how long a part lasts
_LIVES_UNSEEN = 3  # a part that would be so many mean lives old has been replaced since
_SOONER, _UNLIKELY = (
    2,
    0.05,
)  # a repair does not renew if failures recur so many times as fast, at this p-value
# First readings can be first lives if these multiples of the later lives hold them.
_MEDIAN_WITHIN_LONGEST, _MEAN_WITHIN_MEAN, _LONGEST_WITHIN_LONGEST = 3, 1.5, 2
_ONE_KIND = 0.75  # assets are of one kind if this share of all their components have had a job


def with_first_fittings(
    log: Log, rows: Jobs, jobs: Jobs, is_first: BoolArray, ends: FloatArray, from_new: bool | None
) -> Jobs:
    """The sorted `jobs`, and one with NO_ROW wherever a part came with its asset. `rows` is the whole log."""
    table = log.table
    if from_new and not log.metered:
        raise table.error(
            "--from-new needs a meter. In a log of dates, say when each asset was new with --assets FILE."
        )
    born, is_complete = _births(log, rows, jobs, is_first, ends, from_new)
    first = jobs.take(is_first)
    if log.metered and from_new is None and (first.failed & np.isnan(born[first.asset])).any():
        table.assume(
            "The use before each part's first job is left out. If the log has every job since each asset was "
            "new, at the reading 0, add --from-new."
        )

    # A slot is a component in one position. A part is a slot on one asset, and is numbered by the two.
    slots, slot_of_first = np.unique(
        first.component * len(log.positions) + first.position, return_inverse=True
    )
    replaced = first.asset.astype(np.int64) * len(slots) + slot_of_first
    every_part = np.flatnonzero(is_complete).astype(np.int64)[:, None] * len(slots) + np.arange(len(slots))
    unreplaced = np.setdiff1d(every_part, replaced)
    original = np.append(replaced[first.moment > born[first.asset]], unreplaced)
    if not len(original):
        return jobs
    asset, slot = (numbers.astype(np.intp) for numbers in np.divmod(original, len(slots)))
    component, position = np.divmod(slots[slot], len(log.positions))

    has_starts = (rows.kind == RowKind.START).any() or not log.metered
    since = "its start" if has_starts else "the reading 0 (see --not-from-new)"
    also = ", and each asset as having every component" if len(unreplaced) and len(slots) > 1 else ""
    table.assume(f"The parts that came with an asset count as new at {since}{also}.")
    fittings = Jobs(
        moment=born[asset],
        date=np.full(len(asset), rows.date.min()) if log.metered else born[asset],
        asset=asset,
        component=component,
        position=position,
        failed=np.zeros(len(asset), bool),
        kind=np.full_like(asset, RowKind.REPLACEMENT),
        file=np.full_like(asset, IN_LOG),
        row=np.full_like(asset, NO_ROW),
    )
    jobs = joined(fittings, jobs)
    return jobs.take(np.lexsort((jobs.moment, jobs.position, jobs.asset, jobs.component)))


def _births(
    log: Log, rows: Jobs, jobs: Jobs, is_first: BoolArray, ends: FloatArray, from_new: bool | None
) -> tuple[FloatArray, BoolArray]:
    """The moment at which each asset was new, or NaN, and whether it counts as having every component."""
    born = np.where(log.starts <= ends, log.starts, np.nan)
    starts = rows.take(rows.kind == RowKind.START)
    np.fmin.at(born, starts.asset, starts.moment)
    is_complete = ~np.isnan(born)
    if log.metered and from_new is not False:
        is_history = (rows.kind == RowKind.END).any() and _starts_at_zero(jobs, is_first)
        if from_new or is_history or _looks_new(log, jobs, is_first):
            is_complete[rows.asset] = True
            born[is_complete & np.isnan(born)] = 0
        # An asset that merely has a job at 0 may lack the components that were never replaced on it.
        born[rows.asset[rows.moment == 0]] = 0
    return born, is_complete


def too_old(log: Log, jobs: Jobs, entry: FloatArray, watched: FloatArray, replaced: BoolArray) -> BoolArray:
    """The first lives that began so long before the records that the part must have been replaced since.

    Life n starts at job n, is `watched` for so long from its age at `entry`, and may end by being `replaced`.
    """
    exposure, replacements = _by_component(log, jobs, watched), _by_component(log, jobs, replaced)
    old = (jobs.row == NO_ROW) & (
        entry * replacements[jobs.component] > _LIVES_UNSEEN * exposure[jobs.component]
    )
    old &= np.isfinite(log.starts[jobs.asset]) & (replacements[jobs.component] >= _FEWEST_LIVES)
    if old.any():
        names = listed([log.components[each] for each in np.unique(jobs.component[old])])
        log.table.assume(
            f"Left out {old.sum():,} of the first lives of {names}. Their assets were several such lives "
            "old when the records begin, so the parts will have been replaced before, at an unknown time."
        )
    return np.asarray(old)


def repairs_do_not_renew(
    log: Log, jobs: Jobs, watched: FloatArray, failed: BoolArray, wanted: str | None
) -> BoolArray:
    """The lives of the components that count only until their first failure. `wanted` is --lives.

    A pipe that has been clamped is no new pipe. That shows where failures come far sooner after a failure
    than on the assets that have had none, although those are older.
    """
    if wanted:
        return np.full(len(failed), wanted == "first")
    if np.isnan(log.starts).all() or not jobs.failed[jobs.row != NO_ROW].all():
        return np.zeros_like(failed)
    is_later = jobs.row != NO_ROW
    failures, exposure = _by_component(log, jobs, failed), _by_component(log, jobs, watched)
    repeats = _by_component(log, jobs, failed & is_later)
    later_exposure = _by_component(log, jobs, watched * is_later)
    with np.errstate(invalid="ignore", divide="ignore"):
        # If a repair made no difference, the repeats would be binomial, with the later lives' share of time.
        chance = bdtrc(repeats - 1, failures.astype(np.intc), later_exposure / exposure)
        sooner = repeats / later_exposure > _SOONER * (failures - repeats) / (exposure - later_exposure)
    found = sooner & (chance < _UNLIKELY) & (failures - repeats >= _FEWEST_LIVES)
    if found.any():
        log.table.assume(
            "Assets that had failed once failed again far sooner than the others, so a repair does not seem "
            "to make them as good as new. Only the time to the first failure counts. --lives all counts the "
            "later ones too."
        )
    return np.asarray(found[jobs.component])


def _by_component(log: Log, jobs: Jobs, values: FloatArray | BoolArray) -> FloatArray:
    """The sum for each."""
    return floats(np.bincount(jobs.component, values, len(log.components)))


def _gaps(jobs: Jobs, is_first: BoolArray) -> FloatArray:
    return np.diff(jobs.moment, prepend=0)[~is_first]


def _starts_at_zero(jobs: Jobs, is_first: BoolArray) -> bool:
    """Whether the first readings could be lives, by the size of those that follow."""
    gaps = _gaps(jobs, is_first)
    if len(gaps) < _FEWEST_LIVES:
        return True
    return bool(np.median(jobs.moment[is_first]) <= _MEDIAN_WITHIN_LONGEST * gaps.max())


def _looks_new(log: Log, jobs: Jobs, is_first: BoolArray) -> bool:
    """The first jobs are like the later ones, in their readings and as failures. Assets are of one kind."""
    gaps, first = _gaps(jobs, is_first), jobs.take(is_first)
    if not log.meter_may_be_age or len(gaps) < _FEWEST_LIVES or not first.moment.all():
        return False
    return bool(
        first.moment.mean() <= _MEAN_WITHIN_MEAN * gaps.mean()
        and first.moment.max() <= _LONGEST_WITHIN_LONGEST * gaps.max()
        and first.failed.mean() > jobs.failed[~is_first].mean() / 2
        and len(first.row) >= _ONE_KIND * len(log.assets) * len(log.components)
    )
