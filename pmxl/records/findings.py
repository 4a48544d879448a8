"""What the reading of a file finds: each matter with its guess, how sure that is, and the other answers.

The message, the JSON and the review all show these. An answer is the options that give it, so typing them and
choosing it in a review set the same `FileOptions`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from pmxl.errors import InputError
from pmxl.records.wording import typed


class Topic(StrEnum):
    """What a finding's subject is."""

    FILE = "file"
    COLUMN = "column"
    WORD = "word"
    ASSET = "asset"
    PART = "part"
    ORDER = "order"


class Sureness(StrEnum):
    """In the order in which a person should look at findings."""

    UNSURE = "unsure"
    LIKELY = "likely"
    SAID = "you said"
    SURE = "sure"


class Answer:
    """A phrase for a person, and the same as options with their values."""

    def __init__(self, label: str, *arguments: str) -> None:
        self.label, self.arguments = label, arguments

    @property
    def typed(self) -> str:
        return " ".join(map(typed, self.arguments))

    def __str__(self) -> str:
        is_clause = self.label.startswith(("it ", "they ", "each ", "every "))
        return f"{self.typed} if {self.label}" if is_clause else f"{self.typed} ({self.label})"

    def as_json(self) -> dict[str, object]:
        return {"label": self.label, "arguments": list(self.arguments)}


@dataclass(frozen=True)
class Finding:
    topic: Topic
    subject: str  # the word or the name, as the file spells it
    text: str
    answers: tuple[Answer, ...]  # the guess first
    sure: Sureness = Sureness.UNSURE
    rows: int = 0  # of the file, that it bears on
    choices: tuple[Answer, ...] = ()  # of which any number may be taken, in place of an answer

    @property
    def guess(self) -> Answer:
        return self.answers[0]

    def as_json(self) -> dict[str, object]:
        return {
            "topic": str(self.topic),
            "subject": self.subject,
            "text": self.text,
            "sure": str(self.sure),
            "rows": self.rows,
            "guess": self.guess.as_json(),
            "others": [answer.as_json() for answer in self.answers[1:]],
            "choices": [answer.as_json() for answer in self.choices],
        }


class Questions(InputError):
    """The findings without whose answers the reading cannot go on."""

    def __init__(self, source: str, findings: Iterable[Finding]) -> None:
        self.findings = list(findings)
        sentences = (
            f"{finding.text} Add {', or '.join(map(str, finding.answers))}." for finding in self.findings
        )
        super().__init__(f"{source}: {' '.join(sentences)}")


def question(source: str, text: str, *answers: Answer, topic: Topic = Topic.FILE) -> Questions:
    """One question, with the guess first. Its text names no option, since the answers do."""
    return Questions(source, [Finding(topic, "", text[0].upper() + text[1:], answers)])


def guess_first(answers: Iterable[Answer], label: str) -> tuple[Answer, ...]:
    return tuple(sorted(answers, key=lambda answer: answer.label != label))


FAILURE, NOT_FAILED, FOUND_FAILED, LEFT_OUT = "failure", "not failed", "found failed", "leave it out"
PLANNED, FITTED, FITTED_NOTHING = "planned replacement", "fitted a part", "fitted nothing"
DONE, NOT_DONE, RETIRED, UNDECIDED = "done", "not done", "retired", "cannot say"
WORD_OPTIONS = {
    FAILURE: "--failure-word",
    PLANNED: "--suspension-word",
    NOT_FAILED: "--suspension-word",
    FOUND_FAILED: "--left-word",
    FITTED: "--replacement-word",
    FITTED_NOTHING: "--ignore-word",
    LEFT_OUT: "--ignore-word",
    DONE: "--replacement-word",
    NOT_DONE: "--not-done-word",
    RETIRED: "--retired-word",
}
ORDER_OPTIONS = {FITTED: "--fitted", FITTED_NOTHING: "--not-fitted"}
NOT_USED, KEEP, PLAN, LEAVE, MERGE = "not used", "keep it", "plan it", "leave it", "merge with "
# What a review has cells to type in for, by the key under which it joins the options.
RETIRED_ON, COST_PM, COST_CM, INTERVAL = "retired_on", "part_cost_pm", "part_cost_cm", "part_interval"


def about_word(
    word: str, text: str, meanings: Iterable[str], guess: str, sure: Sureness, rows: int
) -> Finding:
    """`meanings` and `guess` are keys of `WORD_OPTIONS`, or UNDECIDED."""
    answers = [
        Answer(label) if label == UNDECIDED else Answer(label, WORD_OPTIONS[label], word)
        for label in dict.fromkeys([guess, *meanings])
    ]
    return Finding(Topic.WORD, word, text, tuple(answers), sure, rows)
