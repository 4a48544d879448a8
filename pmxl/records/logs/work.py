"""Which orders fitted a part. One that was never done, or only a check, would end a life that goes on."""

import re
from collections.abc import Callable

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.functions.status_words import Status, folded, meaning
from pmxl.records import findings
from pmxl.records.findings import DONE, FITTED, FITTED_NOTHING, NOT_DONE, Finding, Questions, Sureness
from pmxl.records.logs.text.language import plain_language
from pmxl.records.logs.text.orders import Order, read_orders
from pmxl.records.tables import headers
from pmxl.records.tables.formats.grid import Cell
from pmxl.records.tables.roles import Roles
from pmxl.records.tables.table import FileColumn
from pmxl.records.tables.values import milestones
from pmxl.records.tables.values.status import (
    BLANK_WORD,
    MOST_ASKED,
    MOST_WORDS,
    by_words,
    has_status_words,
    ignored_outside,
    is_short_code,
    stated_meanings,
    ticked,
    word_of,
    words_in,
)
from pmxl.records.wording import as_text, quoted, rows_named

_CANCELLED = re.compile("cancell?ed|storniert|annulee?|cancelad[oa]|anulad[oa]")
# The states of an order, with SAP's and Maximo's codes. SAP writes several in one cell.
_NOT_DONE = re.compile(
    rf"\b(?:{_CANCELLED.pattern}|can|canc|void|voided|rejected|deleted|duplicate|created|requested|draft|waiting"
    r"|awaiting|backlog|not (?:yet )?(?:done|completed?|started|executed|performed|carried out)"
    r"|crtd|ncmp|dlfl|dlt|wappr|appr|wsch|wmatl|wpcond|erof|nabg|lovm)\b"
)
_DONE = re.compile(
    r"\b(?:done|closed?|completed?|finished|confirmed|executed|resolved|history|ok|teco|clsd|cnf|comp|tabg|abgs"
    r"|ruck|erledigt|abgeschlossen|terminee?|cloturee?|realisee?|cerrad[oa]|terminad[oa]|finalizad[oa])\b"
)
_UNDER_WAY = re.compile(
    r"\b(?:open|new|in progress|inprg|wip|rel|released|approved|pending|hold|scheduled|planned|assigned"
    r"|deferred|incomplete|offen|frei|ouverte?|en cours|abiert[oa]|pendiente)\b"
)
# "Checked" may be noted of any job. These say that the check was the job.
_NOTHING_ELSE = re.compile(
    r"\b(?:only|no fault|deferred|postponed|inspections?|analys[ie]s|survey|lubrication)\b"
)
_NO_PART = re.compile(r"0(?:[.,]0*)?|-[\d.,]+|[\d.,]+-")  # SAP writes a return as 1-
_LONGEST_ACTIVITY = 3  # words, in a cell of a column of activities
_FEW_CELLS = 3  # different ones, which are each asked about whole
_OFTEN = 10  # one row in so many
_DENIAL = "not replaced"  # stands for every wording of that in a question


def _has_word(words: tuple[str, ...]) -> Callable[[Cell], bool]:
    """A test of whether a cell has one of these words, alone or among others."""
    wanted = [f" {word_of(word)} " for word in words]
    return lambda cell: any(word in f" {word_of(cell)} " for word in wanted)


def _texts(roles: Roles) -> list[FileColumn]:
    """The columns of words that have no other role."""
    columns = [*roles.free(), *roles.columns_of("description")]
    return [column for column in columns if not column.mostly_values]


def _holds_states(roles: Roles, column: FileColumn) -> bool:
    """Whether it says how far each order has come, and not what kind of job it is."""
    if len(column.cells) > MOST_WORDS or headers.ASSET_STATE.fits(column):
        return False
    if headers.ORDER_STATE.fits(column):
        return not has_status_words(column, roles.table.options)
    return holds_order_states(column) and not headers.REMARK.fits(column)


def holds_order_states(column: FileColumn) -> bool:
    """Whether most of its cells are states such as "closed". "OK" may as well be said of a part."""

    def is_state(cell: Cell) -> bool:
        word = word_of(cell)
        return word != "ok" and bool(_DONE.match(word) or _NOT_DONE.match(word))

    return len(column.cells) <= MOST_WORDS and column.mostly(column.where(is_state))


def drop_not_done(roles: Roles) -> None:
    """Set aside the orders that were never carried out. They do not even show that their asset was in use."""
    table = roles.table
    asked: list[Finding] = []
    for number in [column.number for column in (*roles.free(), *roles.columns_of("description", "status"))]:
        column = table.numbered(number)  # afresh, as rows are dropped on the way
        if (undone := _not_done(roles, column, asked)).all():
            raise table.error(f"no order was done, by {column}.")
        if undone.any():
            table.drop(undone, f"not done, by {quoted(column.cell(int(undone.argmax())))} in {column}")
    if asked:
        raise Questions(table.source, asked)


def _not_done(roles: Roles, column: FileColumn, asked: list[Finding]) -> BoolArray:
    said = set(map(word_of, roles.table.options.not_done_word))
    if column is roles.get("status"):
        return column.among(said, word_of)
    if headers.IS_DONE.fits(column) and (done := ticked(column)) is not None:
        roles.state_columns.add(column.number)
        return ~done
    if column.mostly_values:
        return np.zeros(len(column.rows), bool)
    if _holds_states(roles, column):
        return _by_state(roles, column, asked)
    if not headers.JOB_TYPE.fits(column):  # a short code could mean anything here
        said = {word for word in said if not is_short_code(word)}
    undone = column.among(said, word_of) if said else np.zeros(len(column.rows), bool)
    return undone | milestones.rows_saying(column, _CANCELLED) if len(column.cells) <= MOST_WORDS else undone


def _by_state(roles: Roles, column: FileColumn, asked: list[Finding]) -> BoolArray:
    """The commonest state is that of finished work. Only the plant knows its other codes."""
    states, undone = words_in(column), set[str]()
    for word, (spelling, rows) in states.items():
        guess, sure = _state(roles, word)
        is_usual = word == next(other for other in states if other not in undone)
        if sure == Sureness.UNSURE and len(states) == 1:
            guess, sure = DONE, Sureness.LIKELY
        elif sure == Sureness.LIKELY and not is_usual and word != BLANK_WORD and len(states) <= MOST_ASKED:
            guess, sure = NOT_DONE, Sureness.UNSURE
        text = f"In {column}."
        if sure == Sureness.UNSURE:
            places = rows_named(column.rows[column.among({word}, word_of)])
            text = f"{quoted(spelling)} in {column} may mean that the order was never done ({places})."
        elif guess == NOT_DONE:
            undone.add(word)
        found = findings.about_word(spelling, text, (DONE, NOT_DONE), guess, sure, rows)
        (asked if sure == Sureness.UNSURE else roles.table.findings).append(found)
    roles.state_columns.add(column.number)
    return column.among(undone, word_of)


def _state(roles: Roles, word: str) -> tuple[str, Sureness]:
    """What one state means. A word that is ignored among the kinds of job is not ignored here."""
    options = roles.table.options
    ignored = ignored_outside(roles.get("status"), options)
    ignored = {each for each in ignored if each == word or not is_short_code(each)}
    if word in map(word_of, options.replacement_word):
        return DONE, Sureness.SAID
    if _has_word((*options.not_done_word, *ignored))(word):
        return NOT_DONE, Sureness.SAID
    if _NOT_DONE.search(word):
        return NOT_DONE, Sureness.SURE
    if _DONE.search(word) or _has_word(options.replacement_word)(word):
        return DONE, Sureness.SURE
    return (NOT_DONE, Sureness.UNSURE) if _UNDER_WAY.search(word) else (DONE, Sureness.LIKELY)


def drop_planned_work(failures: Roles) -> None:
    """A file of failures may be an export of all jobs, with a column that tells the two kinds apart."""
    for column in failures.free():
        if has_status_words(column, failures.table.options):
            planned = column.where(lambda cell: meaning(folded(as_text(cell))) == Status.SUSPENSION)
            if planned.any() and Status.FAILURE in (meaning(folded(as_text(cell))) for cell in column.cells):
                failures.table.drop(planned, f"not a failure, by {column}")
                return


def called_replacements(roles: Roles) -> BoolArray:
    """The rows that a column of activities calls a replacement, whatever their description says."""
    said = set(map(word_of, roles.table.options.replacement_word))
    rows = np.zeros(len(roles.table.rows), bool)
    for column in [*roles.free(), *roles.columns_of("status")]:
        if len(column.cells) <= MOST_ASKED and column.number not in roles.state_columns:
            rows |= milestones.rows_saying(column, milestones.RENEWED) | column.among(said, word_of)
    return rows


def is_other_work(word: str) -> bool:
    """Whether a kind of job is an inspection or the like, and no replacement."""
    (order,), _ = read_orders([word])
    return bool(order.denies or order.check) and not order.fits


def other_work(roles: Roles, jobs: BoolArray, failed: BoolArray) -> BoolArray:
    """The `jobs` that fitted nothing, by another column. Where that is in doubt, the user is asked."""
    idle, asked = np.zeros_like(jobs), list[Finding]()
    for column in headers.IS_REPLACED.best(roles.free()):
        if (replaced := ticked(column)) is not None:
            roles.table.report_unused(jobs & ~replaced, f"fitted nothing, by {column}")
            idle |= jobs & ~replaced
    for column in _texts(roles):
        names_parts = column is roles.get("description") and "component" not in roles
        if column.number not in roles.state_columns and not names_parts:
            idle |= _idle_by(roles, column, jobs & ~idle, failed, asked)
    if asked:
        raise Questions(roles.table.source, asked)
    return idle


def _idle_by(
    roles: Roles, column: FileColumn, jobs: BoolArray, failed: BoolArray, asked: list[Finding]
) -> BoolArray:
    """The `jobs` that fitted nothing, by this column's words. Its questions are added to `asked`."""
    table, options = roles.table, roles.table.options
    orders, of_cell = read_orders(list(map(as_text, column.cells)), with_parts=False)
    of_row = of_cell[column.codes]
    fits, denies, checks = np.array([(o.fits, o.denies, bool(o.check)) for o in orders], bool)[of_row].T
    has_few_words = len(column.cells) <= MOST_WORDS
    if has_few_words:
        fits |= milestones.rows_saying(column, milestones.RENEWED)
    of_activities = has_few_words and _lists_activities(column, fits, checks)
    # A failure may only have been found by a check, unless the column goes on to say what was done.
    tells_work = of_activities or _OFTEN * fits.sum() >= len(fits)
    doubtful = denies | (checks & ~fits & (tells_work | ~failed))
    if of_activities and len(column.cells) > 1:
        unknown = ~column.blank & (by_words(column, options) == Status.UNKNOWN)
        doubtful |= unknown & ~fits & (~failed | fits.any())
    doubtful &= jobs
    settled = {*stated_meanings(options), *map(word_of, options.replacement_word)}
    doubtful[doubtful] = ~column.only(doubtful).among(settled, word_of)
    idle = np.zeros_like(jobs)
    if of_activities or headers.DESCRIPTION.fits(column) or headers.REMARK.fits(column):
        for row in np.flatnonzero(doubtful & denies).tolist():
            idle[row] = _denies_its_part(roles, orders[of_row[row]], row)
        table.report_unused(idle, f"fitted nothing, by {quoted(column.cell(int(idle.argmax())))} in {column}")
    if (doubtful := doubtful & ~idle & ~fits).any():
        verbs = [_DENIAL if orders[n].denies else orders[n].check for n in of_row[doubtful].tolist()]
        idle[doubtful], questions = _about_work(
            roles, column.only(doubtful), verbs, of_activities, _holds_remarks(column, fits)
        )
        table.report_unused(idle & doubtful, "left out by --ignore-word")
        asked += questions
    return idle


def _denies_its_part(roles: Roles, order: Order, row: int) -> bool:
    """On a row for a seal, "bearing not replaced" says nothing of the seal."""
    if not order.denied:
        return not order.fits
    own = plain_language().name(as_text(roles["component"].cell(row))) if "component" in roles else ()
    return any(mention.name[-1] in own for mention in order.denied)


def _lists_activities(column: FileColumn, fits: BoolArray, checks: BoolArray) -> bool:
    """By its header, or by its words. A bare "type" may be the asset's, so it needs a word of work in it."""
    if headers.JOB_TYPE.fits(column):
        is_bare = folded(column.header) in ("type", "kind", "category", "class")
        return not is_bare or bool((fits | checks).any())
    is_terse = all(len(word_of(cell).split()) <= _LONGEST_ACTIVITY for cell in column.cells)
    is_bare_verb = column.where(lambda cell: len(word_of(cell).split()) == 1) & fits
    is_full = _OFTEN * column.blank.sum() < len(column.rows) and len(column.cells) <= MOST_ASKED
    has_bare_verb = is_bare_verb.any() and not headers.REMARK.fits(column)
    return bool(is_terse and is_full and fits.any() and (has_bare_verb or checks.any()))


def _holds_remarks(column: FileColumn, fits: BoolArray) -> bool:
    is_sparse = _OFTEN * column.blank.sum() >= len(column.rows) and not headers.DESCRIPTION.fits(column)
    return headers.REMARK.fits(column) or bool(is_sparse and not fits.any())


def _about_work(
    roles: Roles, found: FileColumn, verbs: list[str], of_activities: bool, in_remarks: bool
) -> tuple[BoolArray, list[Finding]]:
    """The rows that the user leaves out by a word within them, and the questions on the others.

    Few different cells are asked about whole, and many by their verb.
    """
    options = roles.table.options
    ignored, kept = (
        found.where(_has_word(words)) for words in (options.ignore_word, options.replacement_word)
    )
    by_verb = np.array(verbs, object)
    ignored |= np.isin(by_verb, list(map(word_of, options.ignore_word)))
    kept |= np.isin(by_verb, list(map(word_of, options.replacement_word)))
    rest = found.only(~ignored & ~kept)
    if len(rest.cells) <= (MOST_ASKED if of_activities else _FEW_CELLS):
        groups = {spelling: rest.among({word}, word_of) for word, (spelling, _) in words_in(rest).items()}
    else:
        by_verb = by_verb[~ignored & ~kept]
        groups = {verb: by_verb == verb for verb in dict.fromkeys(by_verb.tolist()) if verb}
    asked = []
    for word, rows in groups.items():
        text = (
            f"{quoted(word)} in {found} may mean that nothing was replaced ({rows_named(rest.rows[rows])})."
        )
        cells = list(map(word_of, rest.only(rows).cells))
        is_remark = in_remarks and not of_activities and not any(map(_NOTHING_ELSE.search, cells))
        guess, sure = (FITTED, Sureness.LIKELY) if is_remark else (FITTED_NOTHING, Sureness.UNSURE)
        finding = findings.about_word(
            word, text, (FITTED_NOTHING, FITTED, NOT_DONE), guess, sure, int(rows.sum())
        )
        if is_remark:
            roles.table.assume(
                f"{text} It is only a remark, so each counts as a new part (see --ignore-word)."
            )
            roles.table.findings.append(finding)
        else:
            asked.append(finding)
    return ignored & ~kept, asked


def note_no_parts_used(roles: Roles) -> None:
    """Warn of jobs with a quantity of 0 or less."""
    for column in headers.COUNTS.best(roles.free()):
        if (unused := column.where(lambda cell: _NO_PART.fullmatch(as_text(cell)))).any():
            roles.table.assume(
                f"{column} is 0 or less in {rows_named(column.rows[unused])}. Each counts as a new part, "
                "so delete those that were not."
            )
