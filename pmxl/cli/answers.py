"""What the user has said about how to read a file, on the command line or in a review."""

import hashlib
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any, NamedTuple

import click

from pmxl import files
from pmxl.cli.options import TYPED, Given, flag_of
from pmxl.records import findings
from pmxl.records.findings import Sureness
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.table import NO_COLUMN
from pmxl.records.tables.values.status import word_of
from pmxl.records.wording import counted, typed


class Form(NamedTuple):
    """What a command's review holds, beside the findings."""

    roles: Mapping[str, str]  # the label of each option that takes a column
    settings: Sequence[str] = ()  # the options that get a cell to type in
    kept: Sequence[str] = ()  # those that it holds if they were given, beside the fields of `FileOptions`
    lists: Mapping[str, str] = {}  # the label of each option that takes any number of columns

    @property
    def column_options(self) -> dict[str, str]:
        """The option for each answer that a column can have, by its label. "Not used" may have none."""
        flags = {label: flag_of(name) for name, label in {**self.roles, **self.lists}.items()}
        flags.setdefault(findings.NOT_USED, "")
        return flags


class Answers:
    """The options that the user gave. `given` has them converted, and gains those of a review."""

    def __init__(self, context: click.Context, given: Given, form: Form) -> None:
        self.context, self.given, self.form = context, given, form
        self.command = context.info_name or ""
        self.params = {param.name or "": param for param in context.command.params}
        self.typed: dict[str, Any] = context.meta[TYPED]  # as text, from the command line
        self.values = dict(self.typed)  # the same, with the review's
        self.notes: list[str] = []  # on the review
        self.assumptions: list[str] = []
        of_the_file = [field.name for field in fields(FileOptions)]
        names = [*form.roles, *form.lists, *form.settings, *form.kept, *of_the_file]
        # The name of each option that an answer may set, by its flag.
        self.answerable = {self.params[name].opts[0]: name for name in names if name in self.params}

    def split(self, arguments: Sequence[str]) -> Iterator[tuple[str, Any]]:
        """Each option's name and value. Only those that say how to read are known, so none names a file."""
        rest = list(arguments)
        while rest:
            option = rest.pop(0)
            param = self.params.get(self.answerable.get(option, ""))
            if param is None or len(rest) < param.nargs:
                raise click.UsageError(f"pmxl {self.command} has no use for this answer.")
            values, rest = rest[: param.nargs], rest[param.nargs :]
            yield self.answerable[option], values[0] if param.nargs == 1 else tuple(values)

    def put(self, given: Given, name: str, value: Any) -> None:
        """Add an option to `given`, as if it had been typed."""
        param = self.params[name]
        converted = param.process_value(self.context, (value,) if param.multiple else value)
        given[name] = given[name] + converted if param.multiple else converted

    def take_review(self, file: Path) -> None:
        """Add its answers where the user typed none."""
        from pmxl.books.review import layout
        from pmxl.books.review.reader import read_review

        name = self.given["reading"].name
        if "output" in self.typed:
            files.check_outputs([Path(self.typed["output"])], inputs=[self.given["reading"]], force=True)
        review = read_review(self.given["reading"], self.command, self.form.column_options, self.form.roles)
        self.notes.append(f"Took the answers in {name}.")
        for row, arguments in review.answers:
            is_for_one_export = bool(arguments) and arguments[0] in layout.OF_ONE_EXPORT
            if is_for_one_export and review.export != fingerprint(file):
                self.assumptions.append(
                    f"Did not take {' '.join(arguments)} from {name}: the file has changed."
                )
                continue
            try:
                for option, value in self.split(arguments):
                    self._take(option, value)
            except click.UsageError as error:
                raise row.error(error.message) from error
        for key, rows in review.entries.items():
            self.given[key] = {subject: row.entries[key] for subject, row in rows.items()}
        if left := sum(row.sure == Sureness.UNSURE and not row.changed for row, _ in review.answers):
            self.assumptions.append(
                f"In {name}, {counted(left, 'unsure answer')} stayed as pmxl had guessed."
            )

    def _take(self, name: str, value: Any) -> None:
        """Add a review's answer, unless the command line speaks of the same column, option or word."""
        if name in (*self.form.roles, *self.form.lists) and value in self._typed_columns():
            return
        if not self.params[name].multiple:
            if name in self.typed:
                return
            if name in self.form.roles:
                self._free_column(value)
            self.values[name] = value
        elif name.endswith("_word") and word_of(value) in self._typed_words():
            return
        self.put(self.given, name, value)

    def _free_column(self, column: str) -> None:
        """Take it from the role that it had before."""
        for role in self.form.roles:
            if self.values.get(role) == column:
                self.given[role] = self.values[role] = NO_COLUMN

    def _typed_columns(self) -> set[str]:
        columns = {self.typed[role] for role in self.form.roles if role in self.typed} - {NO_COLUMN}
        return columns.union(*(self.typed.get(name, ()) for name in self.form.lists))

    def _typed_words(self) -> set[str]:
        return {word_of(word) for name in self.typed if name.endswith("_word") for word in self.typed[name]}

    def command_line(self, added: Sequence[str]) -> str:
        """What was typed, to go on from here: it writes no review, and reads only one."""
        words = ["pmxl", self.command]
        for_review = ("review", "force") if self.given["review"] else ()
        for name, value in self.typed.items():
            param = self.params[name]
            if name in for_review or (not param.multiple and param.opts[0] in added):
                continue
            if isinstance(param, click.Argument):
                words.insert(2, value)
            elif isinstance(value, bool):
                words.append(param.opts[0] if value else param.secondary_opts[0])
            else:
                for each in value if param.multiple else [value]:
                    words += [param.opts[0], *([each] if param.nargs == 1 else each)]
        return " ".join(map(typed, [*words, *added]))


def fingerprint(file: Path) -> str:
    """What tells one export from the next."""
    return f"sha256:{hashlib.sha256(files.read_file(file)).hexdigest()}"
