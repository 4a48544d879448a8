"""The records of plants that replace on a schedule, as rows of age and status."""

import numpy as np

from pmxl.core.today import find_today
from pmxl.functions.life_data import read_lives_beside

RUNNING = [(age, "running") for age in (10, 30, 50, 70, 90, 110, 130, 150, 165, 175)]
TOO_FEW_FOR_A_SCHEDULE = [
    *((age, "failed") for age in (41, 78)),
    *((age, "planned") for age in (89, 90, 92)),
    *((age, "running") for age in (30, 55)),
]


def scheduled(*failures):
    """Eighty planned replacements at 182 days, ten parts in service, and failures at these ages."""
    return [*((age, "failed") for age in failures), *[(182, "planned")] * 80, *RUNNING]


def opportunistic():
    """Parts that were replaced whenever the machine was open, or failed before that."""
    random = np.random.default_rng(5)
    lives, chances = np.ceil(300 * random.weibull(3, 60)), np.ceil(random.uniform(20, 500, 60))
    return [
        (min(pair), "failed" if pair[0] < pair[1] else "planned") for pair in zip(lives, chances, strict=True)
    ]


def cut_short(*failures):
    """Eighty planned replacements at any age up to 260 days, and failures at these ages."""
    ages = np.ceil(np.random.default_rng(0).uniform(40, 260, 80)).tolist()
    return [*((age, "planned") for age in ages), *((age, "failed") for age in failures)]


def lives_and_today(rows, given=None):
    times, status = map(np.array, zip(*rows, strict=True))
    lives = read_lives_beside(times.tolist(), status.tolist(), needs_failure=False)[0]
    return lives, find_today(lives, status == "planned", status == "running", given)
