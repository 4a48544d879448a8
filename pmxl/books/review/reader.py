"""A saved review to the options that its answers stand for."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from pmxl.books.review import layout
from pmxl.errors import InputError
from pmxl.files import read_file
from pmxl.records import findings
from pmxl.records.findings import Sureness, Topic
from pmxl.records.tables.formats import naming_damage, sheets_of
from pmxl.records.tables.formats.grid import FileSheet, tidy
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.table import NO_COLUMN
from pmxl.records.tables.values.cell_text import is_error
from pmxl.records.wording import as_text, listed, quoted

_AFRESH = "Write a new one with --review."


@dataclass(frozen=True)
class Row:
    place: str  # the file, the sheet and the row, for a message
    subject: str
    answer: str
    guess: str
    sure: str
    entries: dict[str, str]

    @property
    def changed(self) -> bool:
        return self.answer.casefold() not in (self.guess.casefold(), "")

    @property
    def is_binding(self) -> bool:
        """A guess that pmxl was sure of is left to it, so that a review alone changes no result."""
        return self.changed or (bool(self.answer) and self.sure in (Sureness.UNSURE, Sureness.SAID))

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def look_up(self, meanings: Mapping[str, str]) -> str:
        for label, meaning in meanings.items():
            if tidy(label).casefold() == self.answer.casefold():
                return meaning
        choices = listed([quoted(label) for label in meanings], 12)
        raise self.error(f"{quoted(self.answer)} is not one of the answers, which are {choices}.")


@dataclass
class Review:
    """Of two `answers` that set one option, the later holds."""

    export: str
    answers: list[tuple[Row, list[str]]] = field(default_factory=list)  # each with its options
    entries: dict[str, dict[str, Row]] = field(default_factory=dict)  # by their key, then by subject


def read_review(path: Path, command: str, columns: Mapping[str, str], roles: Mapping[str, str]) -> Review:
    """`columns` has the option for each answer about a column. `roles` labels those that take only one."""
    name, content = tidy(path.name), read_file(path)
    with naming_damage(name):
        sheets = {sheet.name: sheet for sheet in sheets_of(content, FileOptions())}
    if layout.HIDDEN not in sheets:
        raise InputError(f"{name} is not a review, or has lost its hidden sheet. {_AFRESH}")
    # A row of the hidden sheet holds a key and up to three values.
    kept = [[*cells, "", "", ""][:4] for cells in _cells(name, sheets[layout.HIDDEN])]
    about = {key: value for key, value, _, _ in kept}
    _check(name, about, command)
    options: dict[str, dict[str, str]] = {}
    for key, subject, label, arguments in kept:
        if key == layout.OPTIONS_KEY:
            options.setdefault(subject, {})[label] = arguments
    readers: dict[Topic, Callable[[list[Row]], Iterator[tuple[Row, list[str]]]]] = {
        Topic.FILE: lambda rows: _questions(rows, options),
        Topic.COLUMN: lambda rows: _columns(rows, columns, set(roles.values())),
        Topic.WORD: lambda rows: _decisions(rows, findings.WORD_OPTIONS),
        Topic.PART: _parts,
        Topic.ASSET: _assets,
        Topic.ORDER: lambda rows: _decisions(rows, findings.ORDER_OPTIONS),
    }
    review = Review(about.get(layout.EXPORT_KEY, ""))
    written = about.get(layout.SHEETS_KEY, "").split()
    for topic, plan in layout.SHEETS.items():
        if plan.name not in sheets:
            if plan.name in written:
                raise InputError(f"{name} has lost its sheet {plan.name}. {_AFRESH}")
            continue
        rows = _rows(name, sheets[plan.name], plan)
        review.answers += readers[topic](rows)
        review.entries |= {key: {r.subject: r for r in rows if r.entries[key]} for key in plan.entries}
    return review


def _check(name: str, about: Mapping[str, str], command: str) -> None:
    version = about.get(layout.VERSION_KEY, "")
    if not version.isdecimal():
        raise InputError(f"{name} is damaged: it does not say its format. {_AFRESH}")
    if int(version) > layout.VERSION:
        raise InputError(
            f"{name} is a review of format {version}, from a newer pmxl. Update pmxl to read it."
        )
    if (own := about.get(layout.COMMAND_KEY, "")) != command:
        raise InputError(f"{name} is a review for pmxl {own}, and not for pmxl {command}. {_AFRESH}")


def _cells(name: str, sheet: FileSheet) -> list[list[str]]:
    with naming_damage(name):
        grid = sheet.load()
    columns = [[as_text(cells[code]) for code in codes.tolist()] for cells, codes in grid.columns]
    return [list(row) for row in zip(*columns, strict=True)]


def _rows(name: str, sheet: FileSheet, plan: layout.Sheet) -> list[Row]:
    cells = _cells(name, sheet)
    wanted = [plan.subject, layout.ANSWER, layout.GUESS, layout.SURE, *plan.entries.values()]
    headers = max(cells, key=lambda row: len(set(row) & set(wanted)), default=[])
    if lost := [quoted(header) for header in wanted if header not in headers]:
        raise InputError(f"{name}, sheet {plan.name} has lost the header {listed(lost)}. {_AFRESH}")
    rows = []
    for number, row in enumerate(cells, 1):
        subject, answer, guess, sure, *entries = (row[headers.index(header)] for header in wanted)
        if row is headers or not (answer or any(entries)):
            continue
        place = f"{name}, sheet {plan.name}, row {number}"
        if not subject:
            raise InputError(f"{place}: there is an answer, but nothing under {quoted(plan.subject)}.")
        if broken := next(filter(is_error, [answer, *entries]), None):
            raise InputError(f"{place}: a cell holds the error {broken}. Type its answer again.")
        rows.append(Row(place, subject, answer, guess, sure, dict(zip(plan.entries, entries, strict=True))))
    return rows


def _questions(rows: list[Row], options: Mapping[str, Mapping[str, str]]) -> Iterator[tuple[Row, list[str]]]:
    """An answer without a label is an option that takes whatever was typed."""
    for row in rows:
        if row.subject not in options:
            raise row.error(f"this is not a question that pmxl wrote. {_AFRESH}")
        known = options[row.subject]
        is_typed = "" in known and row.answer.casefold() not in map(str.casefold, known)
        try:
            arguments = list(map(str, json.loads(known[""] if is_typed else row.look_up(known))))
        except (json.JSONDecodeError, TypeError) as error:
            raise row.error(f"the hidden sheet is damaged. {_AFRESH}") from error
        yield row, [*arguments, row.answer] if is_typed else arguments


def _columns(
    rows: list[Row], options: Mapping[str, str], single: set[str]
) -> Iterator[tuple[Row, list[str]]]:
    """A column that is unsure has its question on the first sheet, so only a change counts here."""
    changed = [row for row in rows if row.changed]
    for row in changed:
        if row.guess in single:
            yield row, [options[row.guess], NO_COLUMN]
    taken: dict[str, Row] = {}
    said_before = [row for row in rows if row.sure == Sureness.SAID and not row.changed]
    for row in said_before + changed:
        if option := row.look_up(options):
            is_single = option in map(options.get, single)
            if is_single and row.changed and (other := taken.setdefault(option, row)) is not row:
                raise row.error(f"{quoted(other.subject)} is {row.answer} too. Choose one of the two.")
            yield row, [option, row.subject]


def _decisions(rows: list[Row], options: Mapping[str, str]) -> Iterator[tuple[Row, list[str]]]:
    for row in rows:
        if row.is_binding and (option := row.look_up({**options, findings.UNDECIDED: ""})):
            yield row, [option, row.subject]


def _merged_with(row: Row) -> str:
    return row.answer[len(findings.MERGE) :] if row.answer.casefold().startswith(findings.MERGE) else ""


def _assets(rows: list[Row]) -> Iterator[tuple[Row, list[str]]]:
    for row in rows:
        if other := _merged_with(row):
            yield row, ["--same-asset", row.subject, other]
        elif row.answer:
            row.look_up({findings.KEEP: "", f"{findings.MERGE}NAME": ""})


def _parts(rows: list[Row]) -> Iterator[tuple[Row, list[str]]]:
    """A part that is merged goes the way of the one that it joins."""
    by_name = {row.subject.casefold(): row for row in rows}
    if not any(row.is_binding for row in rows):
        return
    for row in rows:
        whole, passed = row, [row]
        while other := _merged_with(whole):
            if other.casefold() not in by_name:
                raise whole.error(f"{quoted(other)} is not one of the parts on this sheet.")
            whole = by_name[other.casefold()]
            if whole in passed:
                raise row.error(f"{quoted(row.subject)} is merged in a circle. Plan one of those parts.")
            passed.append(whole)
        if whole.answer and whole.look_up({findings.PLAN: "plan", findings.LEAVE: ""}):
            yield row, ["--part", row.subject if whole is row else f"{whole.subject}={row.subject}"]
        else:
            yield row, ["--not-part", row.subject]
