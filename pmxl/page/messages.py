"""What a command says and asks, as HTML: a message has buttons that lead to the options that it names.

Questions become a form, from the list that `--json` gives. Each control's value is the answer itself, so
Python keeps nothing between two orders.
"""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from pmxl.page import form
from pmxl.page.markup import Content, Element, tag

_NAME = "answer"  # starts the name of each control that holds one
_OPTION = re.compile(r"((?<![\w-])--[a-z][a-z-]*)")
_WRAPPED = re.compile(r"\n  (?=\S)")  # where a remark was broken to fit a terminal


class Answer(NamedTuple):
    question: str
    label: str
    arguments: Sequence[str]


def warning(message: str, command: str) -> Element:
    other_ways = (
        tag("button", f"Read it as {use.label.lower()}", type="button", class_="button", data_command=other)
        for other, use in form.USES.items()
        if other != command and re.search(rf"\bpmxl {other}\b(?![.-]\w)", message)  # not a file's name
    )
    return tag(
        "div", tag("p", *_linked(message.strip(), command)), *other_ways, class_="warning", role="alert"
    )


def remarks(said: str, command: str) -> Element:
    """One for each line that the command printed."""
    lines = [line for line in _WRAPPED.sub(" ", said).splitlines() if line and not line.startswith("Wrote ")]
    items = (tag("li", *_linked(line, command)) for line in lines)
    return tag("section", tag("h3", "What pmxl read"), tag("ul", *items), class_="remarks")


def _linked(text: str, command: str) -> Iterator[Content]:
    options = form.options_of(command)
    for piece in _OPTION.split(text):
        if piece in options:
            yield tag("button", piece, type="button", class_="link", data_field=piece)
        else:
            yield piece


def answers_in(typed: Mapping[str, Sequence[str]]) -> list[Answer]:
    return [Answer(*json.loads(text)) for name in typed if name.startswith(_NAME) for text in typed[name]]


def open_questions(questions: Sequence[Mapping[str, Any]], obstacle: Element | None, command: str) -> Element:
    """`obstacle` is what stops the reading even with the guesses."""
    return tag(
        "section",
        tag("h2", "Questions about your file"),
        tag("p", "pmxl's guesses are marked. Change those that are wrong, and go on."),
        *(_question(question, f"{_NAME} {number}") for number, question in enumerate(questions)),
        obstacle,
        tag("p", tag("button", "Go on", form="form", class_="button main"), _save_button(), class_="actions"),
        class_="questions",
        data_for=command,
    )


def given_answers(answers: Sequence[Answer], command: str) -> Element | None:
    """They stay on the page, so that they hold for the next calculation too."""
    if not answers:
        return None
    boxes = (
        tag(
            "label",
            _control("checkbox", _NAME, answer, checked=True),
            f"{answer.question} ",
            tag("b", answer.label),
        )
        for answer in answers
    )
    legend = tag("legend", "Your answers. Untick one to be asked again.")
    return tag("fieldset", legend, *boxes, tag("p", _save_button()), class_="questions", data_for=command)


def _save_button() -> Element:
    return tag("button", "Save the answers as a review", type="button", class_="link", data_review="save")


def _question(question: Mapping[str, Any], name: str) -> Element:
    look = "few-words" if question["topic"] in ("word", "part") else None
    return tag("fieldset", tag("legend", question["text"]), *_choices(question, name), class_=look)


def _choices(question: Mapping[str, Any], name: str) -> Iterator[Element]:
    """One answer is chosen, except that any number of a question's `choices` can be ticked."""
    guess = question["guess"]
    kind = "checkbox" if question.get("choices") else "radio"
    for choice in [*(question.get("choices") or [guess]), *question["others"]]:
        answer = Answer(question["subject"], choice["label"], choice["arguments"])
        is_guess = choice is guess or (
            kind == "checkbox" and set(answer.arguments) <= set(guess["arguments"])
        )
        yield tag("label", _control(kind, name, answer, checked=is_guess), answer.label)


def _control(kind: str, name: str, answer: Answer, *, checked: bool) -> Element:
    return tag("input", type=kind, name=name, value=json.dumps(answer), checked=checked, form="form")
