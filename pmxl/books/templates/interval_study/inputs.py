"""What the user enters: the Inputs and Lives sheets."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from pmxl.books.kit import rules, style
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Inputs
from pmxl.books.kit.formulas import CURRENCY, TIME
from pmxl.books.kit.table import Column, EntryTable, entry_sheet
from pmxl.core.arrays import BoolArray, FloatArray, IntArray
from pmxl.core.lives import Lives
from pmxl.core.recommendation.models import MODELS, Model
from pmxl.errors import InputError
from pmxl.functions.labels import Labels
from pmxl.functions.status_words import USUAL_WORDS

_ROWS = 5000
# Sharing takes about 20 KB of memory for each row.
_MERGED_ABOVE, _MOST_ROWS = 20_000, 200_000
_SPARE_ROWS = 200  # deleting the example's rows must not shrink the table below _ROWS
_CHOICE_ROWS = 5
_STATUSES = ("S", "F", "planned", "running")


@dataclass(frozen=True)
class StudyInputs:
    """Whatever is not given stays blank in the workbook."""

    lives: Lives
    cost_pm: float
    cost_cm: float
    location: float | Literal["auto"] | None = None
    model: Model | None = None
    part: str = ""
    source: str = ""
    time_unit: str = ""
    use_per_year: float | None = None
    currency: str = ""
    current_tp: float | None = None  # inf is running to failure
    choices: Sequence[float] = ()
    in_service: int | None = None
    planned: BoolArray | None = None  # the suspensions that were replaced on plan
    running: BoolArray | None = None  # and those that go on
    modes: Labels | None = None
    groups: Labels | None = None
    warnings: Sequence[str] = ()  # of these very lives, from what else their file holds


_LOCATION = rules.custom("blank, auto or a number, 0 or more", 'IF(ISNUMBER({0}),{0}>=0,TRIM({0})="auto")')


def inputs_sheet(book: Book, given: StudyInputs, *, is_example: bool) -> None:
    sheet = Inputs(book, "The lives go on the next sheet.")
    sheet.costs(given.cost_pm, given.cost_cm, built_up=True)
    _today(sheet, given)
    sheet.heading("The part")
    sheet.text("part_name", "Part", given.part)
    sheet.text("data_source", "Source of the lives", given.source, "So that a reader can trace them.")
    note = (
        "The age before which no part can fail. Leave it blank unless you know it: the fit then uses 0, "
        "and the recommendation treats it as unknown. With auto, the fit estimates it."
    )
    sheet.ask("location_input", "Location", given.location, _LOCATION, TIME, note)
    note = "Blank allows for any way of failing, unless a location is typed. weibull assumes a Weibull curve."
    sheet.ask("model_input", "Model", given.model, rules.one_of(*MODELS), "word", note)
    sheet.units(given.time_unit, given.currency, given.use_per_year)
    _build_up(sheet)
    sheet.close(is_example=is_example)


def _build_up(sheet: Inputs) -> None:
    sheet.heading("Cost build-up, for a cost that is left blank above")
    waiting, hourly = "Waiting for people and parts. It adds labour and downtime.", "{currency} an hour"
    for name, label, unit, note in (
        ("labour_hours", "Labour for one replacement", "hours", "The part is down for this long."),
        ("delay_hours", "Delay after a failure", "hours", waiting),
        ("wage_rate", "Wages", hourly, ""),
        ("overhead_rate", "Overhead", hourly, ""),
        ("material_cost", "Material", CURRENCY, "The new part and what goes with it."),
        ("downtime_rate", "Loss while down", hourly, "Counted after a failure only."),
    ):
        sheet.ask(name, label, None, rules.NOT_NEGATIVE, unit, note)


def _today(sheet: Inputs, given: StudyInputs) -> None:
    sheet.heading("The plant today")
    note = "Left blank, it is found from the lives. Type run to failure if that is today's policy."
    sheet.todays_interval(given.current_tp, note)
    note = "For the yearly sums. Left blank, they are for each part."
    sheet.ask("in_service", "Parts in service", given.in_service, rules.POSITIVE, "parts", note)
    note = "Such as 91, 182 and 365, one to a row. Blank allows any."
    choices = [*given.choices, *[None] * (_CHOICE_ROWS - len(given.choices))]
    sheet.ask_several("tp_choices", "Intervals that can be scheduled", choices, rules.POSITIVE, TIME, note)


def lives_sheet(book: Book, given: StudyInputs) -> EntryTable:
    labelled = {("life_modes", "Mode of failure"): given.modes, ("life_groups", "Group"): given.groups}
    labels = {column: labels for column, labels in labelled.items() if labels}
    statuses = _statuses(given)
    lives, kept = _merged(given.lives, [statuses, *(codes for _, codes in labels.values())])
    # Left blank where all failed, so that a longer or shorter column of lives can be pasted alone.
    is_marked = not lives.failed.all() or bool(given.modes)
    words = np.array(_STATUSES)[statuses[kept]].tolist() if is_marked else []
    menu = rules.status(*dict.fromkeys([*_STATUSES, *USUAL_WORDS]))
    columns = [
        Column("life_labels", "Label (optional)", style.TEXT, 18, rule=rules.NAME),
        Column("life_times", "Life", style.GENERAL, 18, values=lives.times.tolist(), rule=rules.NOT_NEGATIVE),
        Column("life_status", "Status", style.GENERAL, 18, values=words, rule=menu),
        _optional(
            "life_counts", "Number of parts (blank is 1)", lives.counts, lives.counts != 1, rules.COUNT
        ),
        _optional("life_upper", "Failed by (if not exact)", lives.upper, lives.in_interval, rules.POSITIVE),
        _optional(
            "life_entry", "Age at entry (if not new)", lives.entry, lives.entry > 0, rules.NOT_NEGATIVE
        ),
    ]
    for (name, header), (names, codes) in labels.items():
        values = np.array([*names, None])[codes[kept]].tolist()
        columns.append(Column(name, header, style.TEXT, 22, values=values, rule=rules.NAME))
    intro = (
        "Clear the yellow cells and paste your own values: a row for each part. With no status, every life "
        "is a failure. Otherwise mark each part F for failed, planned for replaced on plan, running, or S "
        "for any other that did not fail. Age at entry is the age of a part when its records began."
    )
    rows = max(_ROWS, len(lives.times)) + _SPARE_ROWS
    return entry_sheet(book, "Lives", "Lives, in {time_unit}", intro, columns, rows, from_top=True)


def _statuses(given: StudyInputs) -> IntArray:
    """For each life, a position in `_STATUSES`."""
    statuses = given.lives.failed.astype(np.intp)
    for word, rows in ("planned", given.planned), ("running", given.running):
        if rows is not None:
            statuses[rows] = _STATUSES.index(word)
    return statuses


def _merged(lives: Lives, codes: Sequence[IntArray]) -> tuple[Lives, IntArray]:
    """The same lives, with equal rows counted and not repeated if there are many. Also the rows kept."""
    if len(lives.times) <= _MERGED_ABOVE:
        return lives, np.arange(len(lives.times))
    columns = lives.times, np.nan_to_num(lives.upper), lives.entry
    histories = np.column_stack([*columns, *codes])
    _, first, which = np.unique(histories, axis=0, return_index=True, return_inverse=True)
    if first.size > _MOST_ROWS:
        raise InputError(
            f"The workbook holds {_MOST_ROWS:,} different lives, and these are {first.size:,}. "
            "Round them, so that equal ones share a row, or run the study without a workbook."
        )
    counts = np.bincount(which.ravel(), lives.counts).astype(float)
    return replace(lives[first], counts=counts), first


def _optional(name: str, header: str, values: FloatArray, needed: BoolArray, rule: rules.Rule) -> Column:
    cells = [value if shown else None for value, shown in zip(values.tolist(), needed.tolist(), strict=True)]
    return Column(name, header, style.GENERAL, 18, values=cells, rule=rule)
