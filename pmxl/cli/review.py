"""The rows of a review: every finding about a file, and every option that says how to read it."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from pmxl.cli.answers import Answers
from pmxl.cli.options import Given
from pmxl.records import findings
from pmxl.records.findings import Answer, Finding, Sureness, Topic
from pmxl.records.tables.table import NO_COLUMN, FileTable
from pmxl.records.tables.values.status import word_of
from pmxl.records.wording import quoted

_EXAMPLES = 4  # cells of each column
_ABOUT_COLUMNS = (Topic.FILE, Topic.COLUMN)  # the questions that may name one


class Read(NamedTuple):
    """How far a file was read, with a guess for each question."""

    whole: FileTable  # as it came from the file
    table: FileTable  # as the reader left it
    asked: list[Finding]
    given: Given  # with the guesses


def rows_of_review(read: Read, said: Answers) -> list[Finding]:
    return [*_questions(read, said), *_settings(said), *_columns(read, said), *_words_and_names(read, said)]


def _questions(read: Read, said: Answers) -> Iterator[Finding]:
    """Those without a sheet of their own. They name columns by header, which the next export will share."""

    def lasting(answer: Answer) -> Answer:
        arguments = list(answer.arguments)
        for place, option in enumerate(answer.arguments[:-1]):
            if option.removeprefix("--") in said.form.roles and arguments[place + 1] != NO_COLUMN:
                arguments[place + 1] = read.whole.name_of(read.whole.column(arguments[place + 1], option))
        return Answer(answer.label, *arguments)

    for finding in read.asked:
        if finding.topic in _ABOUT_COLUMNS:
            answers = tuple(map(lasting, finding.answers))
            yield replace(finding, topic=Topic.FILE, subject=finding.text, answers=answers)


def _settings(said: Answers) -> Iterator[Finding]:
    """A cell to type in for each of the form's settings, and for any other option that was given."""
    for option, name in said.answerable.items():
        param, value = said.params[name], said.values.get(name)
        meaning = getattr(param, "help", "").replace("[default:", "If blank:").replace("]", ".")
        if name in said.form.roles:
            if value is not None and value.strip().lower() == NO_COLUMN:
                answers = [Answer("there is none", option, NO_COLUMN), Answer("leave it to pmxl")]
                subject = f"The column for {said.form.roles[name]}."
                yield Finding(Topic.FILE, subject, "", tuple(answers), Sureness.SAID)
        elif not param.multiple and (value is not None or name in said.form.settings):
            values = [*filter(None, [value]), *getattr(param.type, "choices", ())]
            answers = [*(Answer(each, option, each) for each in dict.fromkeys(values)), Answer("", option)]
            yield Finding(Topic.FILE, meaning, "", findings.guess_first(answers, value or ""), Sureness.SAID)


def _columns(read: Read, said: Answers) -> Iterator[Finding]:
    whole, form = read.whole, said.form
    roles = {number: role for role, number in reversed(read.table.roles.items())}  # each column's first
    questions = " ".join(each.text.casefold() for each in read.asked if each.topic in _ABOUT_COLUMNS)
    listed = {
        whole.column(name, form.column_options[label]).number: label
        for option, label in form.lists.items()
        for name in said.given[option]
    }
    answers = [Answer(label) for label in form.column_options]
    for column in whole.columns:
        role = roles.get(column.number, "")
        shared_role = role.rstrip("0123456789 ")  # a role that several columns have is numbered
        guess = Answer(form.roles.get(role) or shared_role or listed.get(column.number, findings.NOT_USED))
        examples = [quoted(cell) for cell in column.filled.cells[:_EXAMPLES]]
        text = f"Column {column.letter}: {', '.join(examples) or 'empty'}"
        if role in said.values or column.number in listed:
            sure = Sureness.SAID
        elif read.given.get(role) or str(column).casefold() in questions:
            sure = Sureness.UNSURE
        else:
            sure = Sureness.SURE if role else Sureness.LIKELY
        yield Finding(Topic.COLUMN, whole.name_of(column), text, (guess, *answers), sure)


def _words_and_names(read: Read, said: Answers) -> list[Finding]:
    """What the last round found. It took the guesses for the user's, so the questions take their place."""
    asked = [finding for finding in read.asked if finding.topic == Topic.WORD]
    words: dict[str, Finding] = {}
    for finding in [*asked, *read.table.findings]:
        if finding.topic == Topic.WORD:
            words.setdefault(word_of(finding.subject), finding)
    for label, option in findings.WORD_OPTIONS.items():
        for word in said.given.get(said.answerable.get(option, ""), ()):
            kept = findings.about_word(word, "As you said before.", [], label, Sureness.SAID, 0)
            words.setdefault(word_of(word), kept)
    parts_guessed = any(finding.topic == Topic.PART for finding in read.asked)
    others = []
    for finding in read.table.findings:
        is_guess = parts_guessed and finding.topic == Topic.PART and finding.guess.label != findings.LEAVE
        if finding.topic != Topic.WORD:
            others.append(replace(finding, sure=Sureness.UNSURE) if is_guess else finding)
    return [*words.values(), *others]
