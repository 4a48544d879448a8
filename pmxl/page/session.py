"""Serves the page's orders, each in a folder of its own. web/messages.d.ts has the JavaScript side."""

import contextlib
import importlib
import io
import json
import pkgutil
import re
import tempfile
import zipfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import click

import pmxl
from pmxl import files
from pmxl.cli import cli, progress
from pmxl.functions import CATALOGUE
from pmxl.page import form, messages
from pmxl.page.markup import Element, as_html, tag
from pmxl.page.summary import summary

_EXAMPLES = {
    "study": {"file": "pump-seals.csv", "--cost-pm": "500", "--cost-cm": "5000", "--currency": "EUR"},
    "fleet": {"file": "pump-log.csv", "--costs": "pump-costs.csv"},
    "monitor": {"file": "pump-readings.csv", "--cost-pm": "800", "--cost-cm": "6000", "--cost-reading": "20"},
    "share": {"file": "../interval-study.xlsx"},
}
_NOT_IN_A_BROWSER = re.compile(
    r"\.__main__|\.hosts\.(excel|libreoffice)|\.cli\.(addin|doctor|installation)|formualizer"
)

Typed = dict[str, list[str]]  # the texts of the form's controls, by their name


class Reply(NamedTuple):
    html: str = ""
    files: Sequence[Path] = ()
    fields: dict[str, str] | None = None


class Outcome(NamedTuple):
    """What a command printed, and the message with which it refused, if it did."""

    output: str
    remarks: str
    refusal: str


def import_everything() -> None:
    """While the user is still choosing a file, so that the first answer does not wait for it."""
    for module in pkgutil.walk_packages(pmxl.__path__, "pmxl."):
        if not _NOT_IN_A_BROWSER.search(module.name):
            importlib.import_module(module.name)


def serve(
    action: str, entries: Iterable[Sequence[Any]], tell: Callable[[str, int, int], None]
) -> dict[str, object]:
    """`entries` are the form's fields: a name, a text, and for a file its content."""
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        listening = progress.listener.set(tell)
        try:
            reply = _ACTIONS[action](_saved(entries))
        finally:
            progress.listener.reset(listening)
        contents = {path.name: path.read_bytes() for path in reply.files}
    return {"html": reply.html, "files": contents, "fields": reply.fields or {}}


def _saved(entries: Iterable[Sequence[Any]]) -> Typed:
    """Each file goes into the folder, and its name stands for it."""
    typed = defaultdict(list)
    for name, text, *content in entries:
        if content:
            path = Path(Path(text).name.strip())
            if path.exists():  # two exports often have one name
                path = path.with_name(f"{name.strip('-')}-{path.name}")
            path.write_bytes(content[0])
            text = path.name
        typed[name].append(text)
    return typed


def _call(*arguments: str) -> Outcome:
    output, remarks, refusal = io.StringIO(), io.StringIO(), ""
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(remarks):
        try:
            cli.main(arguments, "pmxl", standalone_mode=False)
        except click.ClickException as error:
            refusal = error.format_message()
    return Outcome(output.getvalue(), remarks.getvalue(), refusal)


def _run(typed: Typed) -> Reply:
    (command,), (source,) = typed["command"], typed["file"]
    if command == "share":
        return _share(Path(source))
    html, workbooks = _advise(command, _arguments(typed), source)
    return Reply(html + as_html(messages.given_answers(messages.answers_in(typed), command)), workbooks)


def _arguments(typed: Typed) -> list[str]:
    """The fields come last, so that what is typed there wins over an answer."""
    answered = [word for answer in messages.answers_in(typed) for word in answer.arguments]
    return [*answered, *form.arguments(typed["command"][0], typed)]


def _advise(command: str, arguments: list[str], source: str) -> tuple[str, list[Path]]:
    own = Path(f"{Path(source).stem}-{form.USES[command].ending}.xlsx")
    shared = own.with_stem(f"{own.stem}-shared")
    has_known_shape = any(word.startswith("--shape=") for word in arguments)  # such a study has no workbook
    output = [] if has_known_shape else [f"--output={own}"]
    outcome = _call(command, *arguments, *output, "--json", "--", source)
    if outcome.refusal:
        return as_html(_refused(outcome, command)), []
    if not own.exists():
        return as_html(tag("pre", _call(command, *arguments, "--", source).output)), []
    remarks = messages.remarks(outcome.remarks, command)
    return as_html(_downloads(shared, own), summary(own.read_bytes()), remarks), [shared, own]


def _refused(outcome: Outcome, command: str) -> Element:
    """Beside a refusal, a command prints JSON only if it has questions."""
    if not outcome.output:
        return messages.warning(outcome.refusal, command)
    asked = json.loads(outcome.output)
    obstacle = messages.warning(asked["error"], command) if asked["error"] else None
    return messages.open_questions(asked["questions"], obstacle, command)


def _review(typed: Typed) -> Reply:
    (command,), (source,) = typed["command"], typed["file"]
    review = Path(f"{Path(source).stem}-review.xlsx")
    outcome = _call(command, *_arguments(typed), f"--review={review}", "--force", "--", source)
    if outcome.refusal:
        return Reply(as_html(messages.warning(outcome.refusal, command)))
    return Reply(files=[review])


def _share(book: Path) -> Reply:
    before = set(Path().iterdir())
    outcome = _call("share", "--", str(book))
    if outcome.refusal:
        return Reply(as_html(messages.warning(outcome.refusal, "share")))
    (shared,) = set(Path().iterdir()) - before
    said = re.sub(rf"Wrote {re.escape(shared.name)}[^.]*\.", "", outcome.output + outcome.remarks).strip()
    caution = messages.warning(said, "share") if said else None
    return Reply(as_html(caution, _downloads(shared), summary(shared.read_bytes())), [shared])


def _downloads(shared: Path, own: Path | None = None) -> Element:
    return tag(
        "p",
        tag("a", "Download the workbook to send", download=shared.name, class_="button main"),
        tag("a", "The one for the add-in", download=own.name) if own else None,
        class_="downloads",
    )


def _recognise(typed: Typed) -> Reply:
    """A workbook with pmxl's formulas is there to be calculated, and no other file is."""
    if _calls_pmxl(Path(typed["file"][0])):
        return Reply(fields={"command": "share"})
    return Reply(fields={"command": "study"} if typed["command"] == ["share"] else {})


def _calls_pmxl(path: Path) -> bool:
    call = re.compile(rf"<f\b[^>]*>[^<]*(?:{'|'.join(CATALOGUE)})\(".encode(), re.IGNORECASE)
    try:
        with zipfile.ZipFile(io.BytesIO(files.read_file(path))) as archive:
            return any(
                call.search(archive.read(name)) for name in archive.namelist() if "/worksheets/" in name
            )
    except Exception:  # whatever is wrong with the file, the command that reads it will say
        return False


def _example(typed: Typed) -> Reply:
    folder = files.shipped("workbooks") / "examples"
    example = _EXAMPLES[typed["command"][0]]
    paths = {name: folder / text for name, text in example.items() if (folder / text).is_file()}
    return Reply(
        files=list(paths.values()), fields=example | {name: path.name for name, path in paths.items()}
    )


def _template(typed: Typed) -> Reply:
    _call("new", *typed["template"])
    return Reply(files=list(Path().iterdir()))


_ACTIONS = {
    "run": _run,
    "review": _review,
    "recognise": _recognise,
    "example": _example,
    "template": _template,
}
