"""Reading a file to its end, so that all its questions come at once: as a message, as JSON, or as a review.

A reader stops at its first question. Its guess is then taken as if the user had typed it, and the reader
starts again. So the command line that the message offers is one that has been run.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Generic, NoReturn, TypeVar

import click
import numpy as np

from pmxl import files
from pmxl.cli import review
from pmxl.cli.answers import Answers, Form, fingerprint
from pmxl.cli.options import Given, file_options
from pmxl.cli.results import wrapped
from pmxl.errors import InputError
from pmxl.records.findings import Finding, Questions, Topic
from pmxl.records.tables.reader import read_table
from pmxl.records.tables.table import FileTable, ImpossibleRows
from pmxl.records.wording import counted

Result = TypeVar("Result")

_MOST_ROUNDS = 40  # so that a reader which never runs out of questions still ends
_ROWS_FOR_EACH_IMPOSSIBLE = 20  # more impossible rows than one in so many mean that the reading is wrong
_ROWS_FOR_ONE_IMPOSSIBLE = 10  # a short file may still have one
_INDENT = 3  # of a question's lines, under its number


def read_or_ask(file: Path, given: Given, read: Callable[[FileTable, Given], Result], form: Form) -> Result:
    """What `read` makes of the file. The run ends here if it has questions, or with --review.

    `given` gains the answers of --reading. `read` may be called several times, with other options.
    """
    if given["review"]:
        _check_review_path(file, given)
    said = Answers(click.get_current_context(), given, form)
    if given["reading"]:
        said.take_review(file)
    attempt = _Attempt(file, dict(given), read)
    attempt.run(said)
    if given["review"]:
        _write_review(attempt, said)
    if attempt.asked:
        _ask(attempt, said)
    if attempt.error:
        raise attempt.error
    return attempt.result


@dataclass
class _Attempt(Generic[Result]):
    """The reading of one file, with a guess wherever it has a question."""

    file: Path
    given: Given
    read: Callable[[FileTable, Given], Result]
    asked: list[Finding] = field(default_factory=list)
    impossible: list[ImpossibleRows] = field(default_factory=list)
    error: InputError | None = None
    whole: FileTable | None = None  # as it came from the file
    table: FileTable = field(init=False)  # as the last round left it
    result: Result = field(init=False)

    @property
    def guesses(self) -> list[str]:
        return [argument for finding in self.asked for argument in finding.guess.arguments]

    def run(self, said: Answers) -> None:
        """Read until that works, or until an error comes that no guess can get past."""
        for _ in range(_MOST_ROUNDS):
            try:
                self.result, self.error = self.read(self._fresh_table(said), self.given), None
                return
            except InputError as error:
                self.error = error
            if isinstance(self.error, Questions) and self._is_new(self.error):
                self.asked += self.error.findings
                for finding in self.error.findings:
                    for name, value in said.split(finding.guess.arguments):
                        said.put(self.given, name, value)
            elif isinstance(self.error, ImpossibleRows) and self._are_few(self.error):
                self.impossible.append(self.error)
            else:
                return

    def _fresh_table(self, said: Answers) -> FileTable:
        options = file_options(self.given)
        if self.whole is None or not options.finds_table_as(self.whole.options):
            self.whole = read_table(self.file, options)
        self.table = self.whole.copy(options)
        for sentence in said.notes:
            self.table.note(sentence)
        for sentence in said.assumptions:
            self.table.assume(sentence)
        for each in self.impossible:
            self.table.drop(np.isin(self.table.rows, each.rows), each.reason)
        return self.table

    def _is_new(self, questions: Questions) -> bool:
        return not {finding.text for finding in questions.findings} & {each.text for each in self.asked}

    def _are_few(self, more: ImpossibleRows) -> bool:
        if self.whole is None or more.source != self.whole.source:
            return False
        size = len(self.whole.rows)
        allowed = max(size // _ROWS_FOR_EACH_IMPOSSIBLE, 1 if size >= _ROWS_FOR_ONE_IMPOSSIBLE else 0)
        return sum(len(each.rows) for each in [*self.impossible, more]) <= allowed


def _ask(attempt: _Attempt[Any], said: Answers) -> NoReturn:
    asked = attempt.asked
    lines = [f"{attempt.file.name} has {counted(len(asked), 'question')}.", ""]
    for number, finding in enumerate(asked, 1):
        lines += [wrapped(f"{number}. {finding.text}", _INDENT), *_answer_lines(finding), ""]
    if attempt.error:
        lines += [wrapped(f"Even with the guesses, the reading stops. {attempt.error}", _INDENT), ""]
    option = "--review and a new name" if said.given["reading"] else "--review review.xlsx"
    lines += [
        f"To answer in a workbook, add {option}.",
        "Or check each guess, and run this line, which takes them all:",
        "",
        said.command_line(attempt.guesses),
    ]
    if said.given["as_json"]:
        click.echo(json.dumps(_as_json(attempt, said), indent=2))
    raise InputError("\n".join(lines))


def _answer_lines(finding: Finding) -> list[str]:
    """No option is broken over two lines. Those for a word say what they mean, and so share one."""
    guess, *others = (f"{answer.label}: {answer.typed}" for answer in finding.answers)
    if finding.topic == Topic.WORD:
        others = [", ".join(answer.typed for answer in finding.answers[1:])]
    return [f"   Guess  {guess}", *(f"   Or     {other}" for other in others)]


def _as_json(attempt: _Attempt[Any], said: Answers) -> dict[str, object]:
    return {
        "questions": [finding.as_json() for finding in attempt.asked],
        "arguments": attempt.guesses,
        "command": said.command_line(attempt.guesses),
        "error": str(attempt.error) if attempt.error else None,
    }


def _check_review_path(file: Path, given: Given) -> None:
    path = given["review"]
    others = (value for name, value in given.items() if name not in ("review", "reading"))
    inputs = [file, *(value for value in others if isinstance(value, Path))]
    files.check_outputs([path], inputs=inputs, force=given["force"])
    files.check_suffix(path, ".xlsx", "of a review")


def _write_review(attempt: _Attempt[Any], said: Answers) -> NoReturn:
    from pmxl.books.review.writer import review_of

    if attempt.whole is None:
        raise attempt.error or AssertionError("a reading without an error has a table")
    path, file = said.given["review"], attempt.file
    rows = review.rows_of_review(
        review.Read(attempt.whole, attempt.table, attempt.asked, attempt.given), said
    )
    book = review_of(rows, said.given, source=file.name, command=said.command, export=fingerprint(file))
    files.write_files({path: book})
    if said.given["as_json"]:
        click.echo(json.dumps(_as_json(attempt, said) | {"review": str(path)}, indent=2))
    else:
        if attempt.error:
            click.echo(wrapped(f"As it stands, the reading stops. {attempt.error}", _INDENT))
        click.echo(
            f"Wrote {path}, with {counted(len(attempt.asked), 'question')}. Check its answers, save it, and "
            "run:\n\n" + said.command_line(["--reading", str(path)])
        )
    raise click.exceptions.Exit
