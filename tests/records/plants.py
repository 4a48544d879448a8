"""A simulated plant whose true lives are known, and the commands run as far as their reading."""

import csv
import io
import json
import random
from collections import Counter
from datetime import date, timedelta
from typing import NamedTuple

import click
from click.testing import CliRunner

from pmxl.cli import command_named, fleet_files, study
from pmxl.errors import InputError

START = date(2019, 1, 1)


class Job(NamedTuple):
    day: date
    asset: str
    part: str
    side: str
    failed: bool


def plant(parts=("seal",), sides=("",), *, assets=6, days=1500, seed=1):
    """Parts are replaced when they fail, or after 300 days. A longer run begins as a shorter one."""
    jobs = []
    for asset in range(assets):
        for part in parts:
            for side in sides:
                chance = random.Random(f"{seed} {asset} {part} {side}")
                day, failed = chance.randrange(60), False
                while day < days:
                    jobs.append(Job(START + timedelta(day), f"TR-{11 + asset}", part, side, failed))
                    life = 2 + int(chance.weibullvariate(300, 2.5))
                    day, failed = day + min(life, 300), life < 300
    return sorted(jobs)


def true_lives(jobs, end=None):
    """How many lives there are of each part, length in days and outcome."""
    end, fitted, lives = end or max(job.day for job in jobs), {}, Counter()
    for job in sorted(jobs):
        if (place := job[1:4]) in fitted:
            lives[job.part, (job.day - fitted[place]).days, job.failed] += 1
        fitted[place] = job.day
    lives.update((part, (end - day).days, False) for (_, part, _), day in fitted.items() if day < end)
    return lives


def lives_of(history, part=None):
    names = [part or history.log.components[number].lower() for number in history.component]
    return Counter(zip(names, history.length.tolist(), (history.ending == 0).tolist(), strict=True))


def as_csv(header, rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows([header.split(","), *rows])
    return text.getvalue()


class Run(NamedTuple):
    exit_code: int
    message: str
    json: dict
    found: object
    given: dict

    @property
    def said(self):
        tables = self.found.tables if hasattr(self.found, "tables") else self.found[:1]
        return " ".join(remark for table in tables for remark in table.remarks)


def run(name, path, *arguments, costs=("--cost-pm", "1", "--cost-cm", "9")):
    """`pmxl study` or `pmxl fleet`, without the advice that takes most of their time."""
    kept = {"found": None, "given": None}
    read, source = {"study": (study.read, "file"), "fleet": (fleet_files.read, "log")}[name]

    def only_read(**given):
        try:
            kept.update(found=read(given.pop(source), given), given=given)
        except InputError as error:
            raise click.ClickException(str(error)) from error

    command = click.Command(name, params=command_named(name).params, callback=only_read)
    words = [str(word) for word in (path, *costs, *arguments, "--json")]
    result = CliRunner().invoke(command, words, catch_exceptions=False)
    return Run(result.exit_code, result.stderr, json.loads(result.stdout or "{}"), **kept)


def with_guesses(name, path, *arguments):
    """The run that takes every guess, and the questions that it answers."""
    asked = run(name, path, *arguments)
    assert asked.exit_code == 1 and asked.json["error"] is None, asked.message
    answered = run(name, path, *arguments, *asked.json["arguments"])
    assert answered.exit_code == 0, answered.message
    return answered, asked.json["questions"]
