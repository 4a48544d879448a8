"""Runs one of pmxl's commands for the ribbon, with no shell between, and words what it said for a dialog."""

import json
import re
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from pmxl.hosts.excel.launch import SAFE_FLAGS

_PATIENCE_SECONDS = 600
# What a dialog says in place of a message's words for a terminal.
_IN_EXCEL = {
    " (pmxl install)": "",
    "pmxl study": 'the button "Study from a file"',
    "pmxl fleet": 'the button "Plan from a log"',
}
_FOR_A_TERMINAL = re.compile(r"^(?:Usage: .*\n|Try '.*\n\n?|Error: )", re.MULTILINE)
_WRAPPED = re.compile(r"\n  (?=\S)")  # where a remark was broken to fit a terminal


class JobResult(NamedTuple):
    """Whether the command wrote its workbook, and what there is to tell the user."""

    worked: bool
    message: str
    questions: int = 0


class Job(NamedTuple):
    """A command that writes `target` from `source`. The user has agreed to replace `target`, if it exists."""

    command: str
    source: str
    target: str
    options: tuple[str, ...] = ()

    @property
    def reads_records(self) -> bool:
        """Whether this is a study or a plan, which has its answer in the workbook and may ask a question."""
        return self.command in ("study", "fleet")

    def with_options(self, *more: str) -> "Job":
        return self._replace(options=(*self.options, *more))

    def run(self) -> JobResult:
        """Waits for the command to end."""
        if "://" in self.source or "://" in self.target:
            return JobResult(False, "pmxl cannot use a web address. Choose a folder on this computer.")
        python = [sys.executable, *SAFE_FLAGS, "-X", "utf8", "-m", "pmxl"]
        as_json = ["--json"] if self.reads_records else []  # which sets the remarks apart
        # The last -o counts, so no option can name another file.
        fixed = [*as_json, "--force", "-o", self.target, "--", self.source]
        try:
            done = subprocess.run(
                [*python, self.command, *self.options, *fixed],
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=_PATIENCE_SECONDS,
            )
        except subprocess.TimeoutExpired:
            return JobResult(False, f"pmxl did not finish in {_PATIENCE_SECONDS // 60} minutes.")
        said = _WRAPPED.sub(" ", done.stderr) if self.reads_records else done.stderr + done.stdout
        if done.returncode and not said.strip():
            return JobResult(False, "pmxl ended without a result.")
        # Beside a refusal, a command prints JSON only if it has questions.
        has_questions = self.reads_records and done.returncode and done.stdout
        questions = len(json.loads(done.stdout)["questions"]) if has_questions else 0
        return JobResult(done.returncode == 0, self._for_a_dialog(said), questions)

    def _for_a_dialog(self, said: str) -> str:
        if "Traceback (most recent call last)" in said:
            return f"This is a fault in pmxl. Please report it: {said.strip().splitlines()[-1]}"
        # A file may well be called "pmxl study.csv".
        stems = "|".join(re.escape(Path(name).with_suffix("").name) for name in (self.source, self.target))
        file_name = rf"(?:{stems})(?:-shared)?\.\w+"
        file_name_or_phrase = re.compile("|".join([file_name, *map(re.escape, _IN_EXCEL)]))
        said = _FOR_A_TERMINAL.sub("", said)
        return file_name_or_phrase.sub(lambda found: _IN_EXCEL.get(found[0], found[0]), said).strip()
