"""Findings to a review. All that comes from the export is written as text, and there is no formula."""

import json
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from xlsxwriter.utility import xl_range_abs

from pmxl.books.kit import style
from pmxl.books.kit.book import Book, Page, height_of
from pmxl.books.review import layout
from pmxl.records.findings import MERGE, UNDECIDED, WORD_OPTIONS, Finding, Sureness, Topic
from pmxl.records.wording import listed

_ROWS_FOR_NEW_WORDS = 12
_LONGEST_TEXT = 1000
_LIST_COLUMN = 5  # of the hidden sheet, beside its keys and values
_PLAIN: style.Style = {**style.RULED, **style.WRAP, **style.LEFT}
_SUBJECT: style.Style = {**_PLAIN, "num_format": style.TEXT}
_COUNT: style.Style = {**style.RULED, "num_format": style.WHOLE, "align": "center"}
_NOTE: style.Style = {**_PLAIN, **style.NOTE}
_UNSURE: style.Style = {**_PLAIN, **style.ALERT, "bold": True}
_ANSWER: style.Style = {**style.INPUT, **style.WRAP, **style.LEFT}


class _HiddenSheet:
    """Rows of a key and its values, and beside them the labels of the lists to choose from."""

    def __init__(self, book: Book) -> None:
        self._xlsx = book.xlsx.add_worksheet(layout.HIDDEN)
        self._xlsx.hide()
        self._keys = self._labels = 0  # the rows that each has filled

    def keep(self, key: str, *values: str) -> None:
        for column, cell in enumerate((key, *values)):
            self._xlsx.write_string(self._keys, column, cell)
        self._keys += 1

    def drop_down(self, labels: Sequence[str]) -> dict[str, object]:
        """A validation from cells, since a list inside the rule can hold no comma and only 255 letters."""
        cells = xl_range_abs(self._labels, _LIST_COLUMN, self._labels + len(labels) - 1, _LIST_COLUMN)
        for label in labels:
            self._xlsx.write_string(self._labels, _LIST_COLUMN, label)
            self._labels += 1
        return {"validate": "list", "source": f"={layout.HIDDEN}!{cells}", "error_type": "warning"}


def review_of(
    findings: Sequence[Finding], entries: Mapping[str, Any], *, source: str, command: str, export: str
) -> bytes:
    """`entries` are what was typed into an earlier review, and `export` the file's fingerprint."""
    book = Book("Review")
    topics = [t for t in layout.SHEETS if t == Topic.FILE or any(f.topic == t for f in findings)]
    sheets = {topic: _sheet(book, topic, source, findings) for topic in topics}
    hidden = _HiddenSheet(book)
    hidden.keep(layout.VERSION_KEY, str(layout.VERSION))
    hidden.keep(layout.COMMAND_KEY, command)
    hidden.keep(layout.EXPORT_KEY, export)
    hidden.keep(layout.SHEETS_KEY, " ".join(sheet.name for sheet in sheets.values()))
    for topic, sheet in sheets.items():
        own = sorted((finding for finding in findings if finding.topic == topic), key=_urgency)
        if any(finding.sure == Sureness.UNSURE for finding in own):
            sheet.xlsx.set_tab_color(style.ORANGE)
        if topic == Topic.FILE:
            _questions(sheet, own, hidden)
        else:
            _table(sheet, topic, own, entries, hidden)
    return book.uncalculated()


def _urgency(finding: Finding) -> tuple[bool, bool]:
    """The unsure come first, and among them those for which pmxl has made a guess."""
    return finding.sure != Sureness.UNSURE, finding.guess.label == UNDECIDED


def _where_to_look(findings: Sequence[Finding]) -> str:
    unsure = (f for f in findings if f.sure == Sureness.UNSURE and f.guess.label != UNDECIDED)
    guesses = Counter[Topic](finding.topic for finding in unsure if finding.topic != Topic.COLUMN)
    places = [f"{guesses[topic]:,} on {plan.name}" for topic, plan in layout.SHEETS.items() if guesses[topic]]
    return f"Unsure guesses: {listed(places)}." if places else "No guess is unsure."


def _sheet(book: Book, topic: Topic, source: str, findings: Sequence[Finding]) -> Page:
    """A topic's sheet, down to its headers."""
    plan, widths = layout.SHEETS[topic], _widths(topic)
    purpose = f"{plan.purpose}\n{_where_to_look(findings)}" if topic == Topic.FILE else plan.purpose
    *shown, width_of_guess = widths.values()
    sheet = Page(book, plan.name, f"{plan.name}: review of {source}", purpose, shown, landscape=True)
    sheet.xlsx.set_column(len(shown), len(shown), width_of_guess, None, {"hidden": True})
    sheet.freeze_header()
    for column, header in enumerate(widths):
        sheet.write(sheet.row, column, header, style.HEADER, style.LEFT)
    sheet.end_row(height_of(2))
    return sheet


def _questions(sheet: Page, findings: Sequence[Finding], hidden: _HiddenSheet) -> None:
    """Each has a list of its own answers."""
    answer = list(_widths(Topic.FILE)).index(layout.ANSWER)
    for finding in findings:
        for each in finding.answers:
            hidden.keep(layout.OPTIONS_KEY, finding.subject, each.label, json.dumps(each.arguments))
        if labels := [each.label for each in finding.answers if each.label]:
            sheet.xlsx.data_validation(sheet.row, answer, sheet.row, answer, hidden.drop_down(labels))
        _row(sheet, finding, {})


def _table(
    sheet: Page, topic: Topic, findings: Sequence[Finding], entries: Mapping[str, Any], hidden: _HiddenSheet
) -> None:
    """One list serves the whole sheet, since sorting moves the cells but not their lists."""
    headers, first = list(_widths(topic)), sheet.row
    answer = headers.index(layout.ANSWER)
    for finding in findings:
        _row(sheet, finding, entries)
    labels = list(dict.fromkeys(each.label for finding in findings for each in finding.answers))
    if topic == Topic.WORD:
        labels = [label for label in labels if label in (*WORD_OPTIONS, UNDECIDED)]
        for _ in range(_ROWS_FOR_NEW_WORDS):
            sheet.write(sheet.row, 0, None, style.INPUT, {"num_format": style.TEXT})
            sheet.write(sheet.row, answer, None, _ANSWER)
            sheet.row += 1
    elif topic in (Topic.PART, Topic.ASSET):
        labels = list(dict.fromkeys([*labels, *sorted(MERGE + finding.subject for finding in findings)]))
    sheet.xlsx.data_validation(first, answer, sheet.row - 1, answer, hidden.drop_down(labels))
    sheet.xlsx.autofilter(first - 1, 0, sheet.row - 1, len(headers) - 1)


def _row(sheet: Page, finding: Finding, entries: Mapping[str, Any]) -> None:
    plan, widths = layout.SHEETS[finding.topic], _widths(finding.topic)
    guess, is_unsure = finding.guess.label, finding.sure == Sureness.UNSURE
    cells: dict[str, tuple[str | int, style.Style]] = {
        plan.subject: (finding.subject, _SUBJECT),
        layout.ROWS: (finding.rows, _COUNT),
        layout.ANSWER: (guess, _ANSWER),
        layout.SURE: (finding.sure if guess else "", _UNSURE if is_unsure else _NOTE),
        layout.DETAILS: (finding.text[:_LONGEST_TEXT], _NOTE),
        layout.GUESS: (guess, _NOTE),
    }
    for key, header in plan.entries.items():
        cells[header] = entries.get(key, {}).get(finding.subject, ""), _ANSWER
    for column, header in enumerate(widths):
        sheet.write(sheet.row, column, *cells[header])
    # Names and codes are often in capitals, so a line holds no more letters than the column is wide.
    lines = max(math.ceil(len(str(cells[header][0])) / width) for header, width in widths.items())
    sheet.end_row(height_of(lines))


def _widths(topic: Topic) -> dict[str, int]:
    """Of the sheet's columns, in letters, by their headers. The last is hidden."""
    plan = layout.SHEETS[topic]
    if topic == Topic.FILE:
        return {plan.subject: 80, layout.ANSWER: 48, layout.SURE: 11, layout.GUESS: 48}
    return {
        plan.subject: 58 if topic == Topic.ORDER else 26,
        **({} if topic in (Topic.ORDER, Topic.COLUMN) else {layout.ROWS: 8}),
        layout.ANSWER: 34 if topic == Topic.COLUMN else 26,
        **dict.fromkeys(plan.entries.values(), 17),
        layout.SURE: 11,
        layout.DETAILS: 40 if topic == Topic.ORDER else 70,
        layout.GUESS: 34,
    }
