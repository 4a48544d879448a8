"""What a plant does today, as its lives show."""

import re
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.core.lives import Lives
from pmxl.core.today import find_today, time_in_service
from pmxl.functions.arguments import EXAMPLE_RECORDS, Counts, Entry, Status, Times, Upper
from pmxl.functions.catalogue import Category, worksheet_function
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.functions.columns import Columns
from pmxl.functions.life_data import read_lives_beside
from pmxl.functions.notes import explain
from pmxl.functions.status_words import PLANNED_WORDS, RUNNING_WORDS, folded


class Records(NamedTuple):
    current_tp: float
    planned: int
    failures: int
    service: float


@worksheet_function(Category.TODAY, f"=PM_TODAY({EXAMPLE_RECORDS})", infinite=RUN_TO_FAILURE)
def pm_today(
    times: Times, status: Status = None, counts: Counts = None, upper: Upper = None, entry: Entry = None
) -> Records:
    """Today's interval as the lives show it, or "run to failure" if they show no schedule. It also gives the
    numbers of planned replacements and failures, and the total time in service, from which you can work out
    today's cost.

    The status should say planned or running where a part did not fail. Put the latest lives last.
    """
    lives, columns = read_lives_beside(times, status, counts, upper, entry, needs_failure=False)
    planned, running = planned_and_running(lives, columns)
    today = find_today(lives, planned, running)
    if today.presumed:
        explain("The parts that did not fail gather at one age, and were taken to be replaced on plan.")
    return Records(today.interval, int(lives.counts[planned].sum()), lives.failures, time_in_service(lives))


def planned_and_running(lives: Lives, columns: Columns) -> tuple[BoolArray, BoolArray]:
    """The suspensions whose status says that they were replaced on plan, and that they go on."""
    planned, running = np.zeros((2, lives.times.size), bool)
    if "status" in columns:
        for text, rows in columns.numbers_and_words("status")[1].items():
            for marks, words in (planned, PLANNED_WORDS), (running, RUNNING_WORDS):
                marks[rows] = bool(re.search(rf"\b(?:{words})\b", folded(text)))
    return planned & ~lives.failed & ~running, running & ~lives.failed
