"""What the ribbon's buttons do. Slow work goes on in the background, so that Excel stays free."""

import re
import tempfile
import textwrap
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from pmxl import __version__
from pmxl.functions import CATALOGUE
from pmxl.hosts.excel.jobs import Job, JobResult

_PAGE_CHARACTERS = 800  # VBA cuts a dialog's text off at about 1,024, and the add-in adds a question
_OPTION = re.compile(r"(?:^|[ ('])--[a-z]")
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_TO_THE_REVIEW = (
    "pmxl has {} about {}. A workbook now opens with its guesses. "
    "Check them, change those that are wrong, and press the same button again to go on."
)

_ADVICE = (
    ("Start", "Formulas > pmxl > Study from a file. Or New from Template, which opens a worked example."),
    ("An error in a cell", 'Ask PM_WHY with the same arguments: =PM_WHY("PM_OPT_TP", 500, 5000, 2.5, -1).'),
    ("Several results", "Before Excel 2021, select the cells first and press Ctrl+Shift+Enter."),
    ("Sending a workbook", "Use Save a Shared Copy. The original shows #NAME? to anyone without pmxl."),
    ("Nothing works", 'Install pmxl again. "pmxl doctor" in a Command Prompt finds the cause.'),
)


class JobNews(NamedTuple):
    """What the add-in is to do about a job that has ended. If it did not work, a workbook is its review."""

    worked: bool
    takes_options: bool
    workbook_to_open: str
    pages: list[str]


class Background:
    """One job at a time, of which the add-in asks for news until it has ended."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(max_workers=1)
        self._job = Job("", "", "")
        self._typed = ""  # the options that the user added for this run
        self._review = ""  # the file for the job's questions
        self._result: Future[JobResult] = Future()
        self._result.set_result(JobResult(False, "pmxl was stopped before it had finished. Try again."))

    def share(self, snapshot: Path, target: str) -> None:
        """Start a shared copy of a snapshot."""
        self._start(Job("share", str(snapshot), target), lambda: share_snapshot(snapshot, target))

    def advise(self, job: Job, review: str = "") -> None:
        """Start `pmxl study` or `pmxl fleet`. Questions go into `review`, or without one into the message."""
        self._review = review
        self._start(job, lambda: self._advice(job))

    def again(self, typed: str) -> None:
        """Start the last job again, with options as the user typed them. Double quotes join words."""
        if self._job.reads_records:
            job = self._job.with_options(*(quoted or bare for quoted, bare in _WORD.findall(typed)))
            self._start(self._job, lambda: self._advice(job), typed)

    def news(self) -> JobNews | None:
        """None while the job runs."""
        if not self._result.done():
            return None
        worked, message, questions = self._result.result()
        if not self._job.reads_records:
            return JobNews(worked, False, "", [message])
        if questions and self._review:
            return JobNews(False, False, self._review, [message])
        takes_options = bool(_OPTION.search(message) or (self._typed and not worked))
        return JobNews(worked, takes_options, self._job.target if worked else "", _pages(message))

    def _advice(self, job: Job) -> JobResult:
        result = job.run()
        if not (result.questions and self._review):
            return result
        written = job.with_options(f"--review={self._review}").run()
        if not written.worked:
            return written
        questions = "a question" if result.questions == 1 else f"{result.questions} questions"
        return result._replace(message=_TO_THE_REVIEW.format(questions, Path(job.source).name))

    def _start(self, job: Job, work: Callable[[], JobResult], typed: str = "") -> None:
        self._job, self._typed, self._result = job, typed, self._thread.submit(work)


def new_from_template(template: str, target: str) -> JobResult:
    """Write a template, which takes only a moment."""
    return Job("new", template, target).run()


def snapshot_path(name: str) -> Path:
    """Where Excel may save a copy of a workbook as it stands, for `share_snapshot` to read and remove."""
    # Not under its own name, since Excel opens files with brackets in their names but will not save one.
    return Path(tempfile.mkdtemp(prefix="pmxl-"), "snapshot").with_suffix(Path(name).suffix)


def share_snapshot(snapshot: Path, target: str) -> JobResult:
    """Write a shared copy, and remove the snapshot that it was made from."""
    try:
        worked, message, _ = Job("share", str(snapshot), target).run()
    finally:
        snapshot.unlink(missing_ok=True)
        snapshot.parent.rmdir()
    return JobResult(worked, _shortened(message.replace(str(snapshot), "This workbook")))


def _pages(message: str) -> list[str]:
    """A remark on what was read may change the answer, so none is cut off."""
    pages = [""]
    for line in message.splitlines():
        for piece in textwrap.wrap(line, _PAGE_CHARACTERS, break_on_hyphens=False):
            if pages[-1] and len(pages[-1]) + len(piece) > _PAGE_CHARACTERS:
                pages.append("")
            pages[-1] += f"{piece}\n"
    return [page.rstrip() for page in pages]


def _shortened(message: str) -> str:
    if len(message) <= _PAGE_CHARACTERS:
        return message
    return message[:_PAGE_CHARACTERS].rsplit("\n", 1)[0] + "\n..."


def help_sheet() -> list[tuple[str, str, str]]:
    """Advice, and then each function with its arguments and its example."""
    gap = ("", "", "")
    rows = [(f"pmxl {__version__}", "", "How often to replace a part, and what that saves."), gap]
    rows += [(topic, "", advice) for topic, advice in _ADVICE]
    for function in CATALOGUE.values():
        rows += [gap, (function.name, "", function.summary)]
        rows += [("", a.name if a.required else f"[{a.name}]", a.help) for a in function.arguments]
        if function.results:
            rows.append(("", "gives", ", ".join(function.results)))
        rows.append(("", "example", function.example))
    return rows
