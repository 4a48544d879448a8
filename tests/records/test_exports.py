"""Raw exports are read rightly, or asked about. The true lives are counted from the simulated jobs."""

import random
import shlex
from collections import Counter
from datetime import date, timedelta

import numpy as np
import pytest
from scipy.stats import chi2

from pmxl.advice.totals import mean_time
from pmxl.advice.unsure_orders import unsure_note
from tests.records.plants import START, Job, as_csv, lives_of, plant, run, true_lives, with_guesses
from tests.records.writers import pairs, saved

SEALS = plant()
TRUE = true_lives(SEALS)
BETWEEN = [job._replace(day=job.day + timedelta(1)) for job in SEALS[:12]]
LATER = [SEALS[0]._replace(day=date(2025, 5, 5))]


def log(folder, header, fitted, others=(), cell=None, kinds=("PM", "CM")):
    """The plant's seals, with one more column. `others` are orders that have `cell` there."""
    rows = [(job, fitted) for job in SEALS] + [(job, cell) for job in others]
    cells = [(job.day, job.asset, job.part, kinds[job.failed], more) for job, more in rows]
    return saved(folder, as_csv(f"Date,Equipment,Component,Order type,{header}", cells), "log.csv")


@pytest.mark.parametrize(
    ("header", "done", "undone"),
    [
        ("System status", "TECO CNF  PRC", "CRTD NMAT PRC"),
        ("System status", "CLSD CNF", "CLSD NCMP NMAT"),
        ("WO_STATUS", "CLOSE", "WAPPR"),
        ("Stage", "Completed", "Not completed"),
        ("Completed?", "Y", "N"),
        ("Systemstatus", "TABG RÜCK", "EROF"),
    ],
)
def test_orders_that_were_never_done_neither_count_nor_end_the_log(tmp_path, header, done, undone):
    found = run("fleet", log(tmp_path, header, done, BETWEEN + LATER, undone))
    assert lives_of(found.found.history) == TRUE
    assert "not done, by" in found.said


@pytest.mark.parametrize(("done", "undone"), [("Closed", "Open"), ("TECO", "REL PRC"), ("Z90", "Z10 HELD")])
def test_a_state_that_may_mean_not_done_is_asked_about(tmp_path, done, undone):
    path = log(tmp_path, "Status", done, BETWEEN + LATER, undone)
    answered, (question,) = with_guesses("fleet", path)
    assert question["subject"] == undone
    assert lives_of(answered.found.history) == TRUE
    assert lives_of(run("fleet", path, "--ignore-word", undone.split()[0]).found.history) == TRUE
    counting = run("fleet", path, "--replacement-word", undone, "--failures-since", "2018-01-01")
    assert lives_of(counting.found.history) == true_lives(SEALS + BETWEEN + LATER)


@pytest.mark.parametrize("header", ["System Condition", "Status", "Result"])
def test_a_plants_own_codes_outrank_a_column_of_marks(tmp_path, header):
    path = log(tmp_path, header, 0, SEALS[:3], 1, kinds=("PRV", "BRK"))
    answered, questions = with_guesses("fleet", path)
    assert all("Order type" in question["text"] for question in questions)
    assert lives_of(answered.found.history) == TRUE


@pytest.mark.parametrize(
    "remark", ["Inspected, not replaced", "No parts fitted", "seal OK - did not change seal"]
)
@pytest.mark.parametrize("header", ["Description", "Remarks"])
def test_an_order_that_says_that_it_fitted_nothing(tmp_path, header, remark):
    assert lives_of(run("fleet", log(tmp_path, header, "Replaced", BETWEEN, remark)).found.history) == TRUE


@pytest.mark.parametrize(
    "remark", ["checked", "bearing not replaced", "oil not changed", "permit not required"]
)
def test_a_remark_beside_a_clear_status_changes_nothing(tmp_path, remark):
    planned = [job._replace(failed=False) for job in BETWEEN]
    found = run("fleet", log(tmp_path, "Remarks", "", planned, remark), "--failures-since", "2018-01-01")
    assert lives_of(found.found.history) == true_lives(SEALS + planned)


@pytest.mark.parametrize("header", ["Identified Activity", "What", "Task"])
@pytest.mark.parametrize("activity", ["calibrate", "repair", "tweak"])
def test_a_column_of_activities_is_known_by_its_words(tmp_path, header, activity):
    failures = [job._replace(failed=True) for job in BETWEEN]
    answered, _ = with_guesses("fleet", log(tmp_path, header, "Renew", failures, activity))
    assert lives_of(answered.found.history) == TRUE


@pytest.mark.parametrize(
    ("header", "fitted", "other"),
    [("Service rendered", "Replace part", "Function test"), ("Remarks", "", "inspection only")],
)
def test_other_work_is_asked_about_under_any_header(tmp_path, header, fitted, other):
    answered, _ = with_guesses("fleet", log(tmp_path, header, fitted, BETWEEN[:6], other))
    assert lives_of(answered.found.history) == TRUE


def test_many_wordings_of_a_check_are_asked_about_by_their_verb(tmp_path):
    rows = [(job.day, job.asset, job.part, "CM" if job.failed else "PM", "fit seal") for job in SEALS]
    rows += [
        (job.day, job.asset, job.part, "PM", f"Inspect seal, route {n}") for n, job in enumerate(BETWEEN)
    ]
    answered, (question,) = with_guesses("fleet", saved(tmp_path, as_csv("date,asset,part,type,text", rows)))
    assert question["guess"]["arguments"] == ["--ignore-word", "inspect"]
    assert lives_of(answered.found.history) == TRUE


def test_all_questions_come_at_once_with_one_line_that_answers_them(tmp_path):
    early = [job._replace(day=job.day.replace(day=job.day.day % 12 + 1)) for job in SEALS]
    rows = [
        (f"{job.day:%d/%m/%Y}", job.asset, ("ROUTINE", "Fix $now")[job.failed], "Finished") for job in early
    ]
    path = saved(tmp_path, as_csv("OPENED,EQ_UNIT_NO,JOB_CLASS,Status", rows), "my log.csv")
    asked = run("fleet", path)
    guesses = [question["guess"]["arguments"][0] for question in asked.json["questions"]]
    assert sorted(guesses) == [
        "--asset",
        "--component",
        "--date-order",
        "--failure-word",
        "--suspension-word",
    ]
    assert asked.exit_code == 1 and asked.json["command"] in asked.message
    assert "'Fix $now'" in asked.json["command"] or "\\" in str(path)
    _, name, *arguments = shlex.split(asked.json["command"].replace("\\", "/"))
    assert lives_of(run(name, *arguments, costs=()).found.history, "seal") == true_lives(early)


WORDINGS = [
    "Replace {} {}",
    "C/O {} {} - worn",
    "{} {} changed, depot north",
    "renew {} {} WO4471",
    "fit new {} {}",
]
OTHER = ["check {} {}", "{} {} not replaced", "replace {} {} bracket", "adjust {} {}", "top up oil {} {}"]
SPELLED = {"left": ["LH", "L/H", "left"], "right": ["RH", "r/h", "Right hand"], "": [""]}


def in_words(folder, jobs, extra=()):
    chance = random.Random(1)

    def row(job, wordings):
        text = chance.choice(wordings).format(
            chance.choice(SPELLED[job.side]), job.part + chance.choice(["", "s"])
        )
        return job.day, job.asset, "CM" if job.failed else "PM", text

    rows = [row(job, WORDINGS) for job in jobs]
    rows += [row(job._replace(day=job.day - timedelta(1)), OTHER) for job in jobs]
    return saved(folder, as_csv("Created,Vehicle,Type,Short text", [*rows, *extra]), "log.csv")


def test_parts_and_their_sides_are_found_in_free_text(tmp_path):
    jobs = plant(("brake pad", "wiper"), ("left", "right")) + plant(("thingummy",))
    path = in_words(tmp_path, jobs)
    (question,) = run("fleet", path).json["questions"]
    assert {"brake pad", "wiper", "thingummy"} <= {choice["arguments"][1] for choice in question["choices"]}
    history = run(
        "fleet", path, "--part", "brake pad", "--part", "wiper", "--part", "thingummy"
    ).found.history
    assert lives_of(history) == true_lives(jobs)
    assert history.installed.tolist() == [12, 12, 6]
    parts = history.in_service
    assert history.log.places(parts.asset, parts.position)[:2].tolist() == ["TR-11, left", "TR-11, right"]


def test_other_words_for_a_part_and_an_order_for_both_sides(tmp_path):
    jobs = plant(("globe",), ("left", "right"))
    day = START + timedelta(1501)
    path = in_words(tmp_path, jobs, [(day, "TR-11", "PM", "change both bulbs")])
    both = [Job(day, "TR-11", "globe", side, False) for side in ("left", "right")]
    history = run("fleet", path, "--part", "Lamp=globe,bulb").found.history
    assert history.log.components == ["Lamp"]
    assert lives_of(history, "globe") == true_lives(jobs + both)


def test_unsure_orders_count_only_on_the_users_word(tmp_path):
    jobs = plant(("battery",))
    unsure = [job._replace(day=job.day + timedelta(9), failed=True) for job in jobs[:20]]
    path = in_words(tmp_path, jobs, [(job.day, job.asset, "CM", "battery dead") for job in unsure])
    found = run("fleet", path, "--part", "battery").found
    assert lives_of(found.history) == true_lives(jobs)
    assert lives_of(found.history.with_unsure) == true_lives(jobs + unsure)
    note = unsure_note(found.history, 0, found.costs["battery"])
    assert note.startswith("20 unsure orders") and "would go from" in note
    settled = run("fleet", path, "--part", "battery", "--replacement-word", "dead").found
    assert lives_of(settled.history) == true_lives(jobs + unsure)
    assert unsure_note(settled.history, 0, None) is None
    one = f"{unsure[0].day}, {unsure[0].asset}, Battery dead"
    found = run("fleet", path, "--part", "battery", "--fitted", one).found
    assert lives_of(found.history) == true_lives(jobs + unsure[:1])


def test_a_column_of_activities_supplies_the_verb(tmp_path):
    rows = [(job.day, job.asset, "CM" if job.failed else "PM", "Replace", "pump seal") for job in SEALS]
    rows += [(job.day, job.asset, "PM", "Inspect", "pump seal") for job in BETWEEN]
    answered, _ = with_guesses("fleet", saved(tmp_path, as_csv("date,asset,type,action,description", rows)))
    assert lives_of(answered.found.history, "seal") == TRUE


def test_a_mistyped_asset_is_named_and_can_be_merged(tmp_path):
    rows = [(job.day, job.asset, job.part, "CM" if job.failed else "PM") for job in SEALS]
    rows[15] = (rows[15][0], rows[15][1].replace("1", "l", 1), *rows[15][2:])
    path = saved(tmp_path, as_csv("date,asset,part,type", rows))
    assert f'"{rows[15][1]}" for "{SEALS[15].asset}"' in run("fleet", path).said
    assert lives_of(run("fleet", path, "--same-asset", rows[15][1], SEALS[15].asset).found.history) == TRUE


def mains(folder, next_life):
    """300 pipes, whose breaks are recorded from 2000 to 2020. Gives the files, and the lives in that time."""
    chance, register, breaks, lives = random.Random(3), [], [], []
    since, until = date(2000, 1, 1), date(2020, 1, 1)
    for number in range(300):
        laid = fitted = date(1960, 1, 1) + timedelta(chance.randrange(18_000))
        life = timedelta(1 + int(chance.weibullvariate(22_000, 3)))
        if laid + life <= since:
            continue
        register.append((f"M{number}", chance.choice(["CI", "PVC"]), laid))
        while fitted < until:
            end = min(fitted + life, until)
            lives.append(((end - fitted).days, end < until, max((since - fitted).days, 0), fitted == laid))
            breaks += [(end, *register[-1][:2])] * (end < until)
            fitted, life = end, timedelta(1 + int(next_life(chance)))
    log = saved(folder, as_csv("Break date,Asset,Material", breaks), "breaks.csv")
    listed = saved(folder, as_csv("Pipe,Material,Laid", register), "register.csv")
    return (log, "--assets", listed, "--failures-since", since, "--as-of", until), lives, len(register)


@pytest.mark.parametrize("renews", [True, False])
def test_a_register_brings_in_first_lives_and_assets_that_never_failed(tmp_path, renews):
    arguments, lives, size = mains(
        tmp_path, lambda c: c.weibullvariate(22_000, 3) if renews else c.expovariate(1 / 3000)
    )
    found = run("fleet", *arguments)
    history = found.found.history
    read = zip(history.length.tolist(), (history.ending == 0).tolist(), history.entry.tolist(), strict=True)
    assert Counter(read) == Counter(life[:3] for life in lives if renews or life[3])
    assert history.installed.tolist() == [size]
    assert ("Only the time to the first failure" in found.said) != renews
    assert len(run("fleet", *arguments, "--lives", "all").found.history.length) == len(lives)
    assert (
        "seems to lack the assets"
        in run("fleet", arguments[0], "--component", "none", "--status", "none").said
    )


def test_a_register_ends_assets_and_gives_no_first_life_to_a_part_long_since_replaced(tmp_path):
    register = "Tag,Year built,Disposed\n" + "".join(f"TR-{n},1995,\n" for n in range(11, 17))
    register += "TR-17,2020,2020-07-31\n"
    path = log(tmp_path, "note", "")
    history = run("fleet", path, "--assets", saved(tmp_path, register, "assets.csv")).found.history
    assert lives_of(history) == TRUE + Counter([("seal", 30, False)])


AGES = [410, 620, 750, 1300, 980, 333, 845, 1122, 567, 701, 888, 459]


def study(folder, header, *columns):
    return saved(folder, as_csv(header, zip(*columns, strict=True)))


@pytest.mark.parametrize(("header", "figures"), [("kVA", [50, 100, 250] * 4), ("Bytes", [2 * 10**12] * 12)])
def test_the_last_column_standing_is_a_question(tmp_path, header, figures):
    path = study(tmp_path, f"Serial,{header},failed", [f"K{age}" for age in AGES], figures, [1, 0] * 6)
    (question,) = run("study", path).json["questions"]
    assert header in question["text"] and question["guess"]["arguments"] == ["--time", "none"]


def test_two_dates_are_a_likelier_life_than_a_rating(tmp_path):
    ends = [START + timedelta(age) for age in AGES]
    answered, _ = with_guesses(
        "study", study(tmp_path, "kVA,d1,d2,failed", AGES[::-1], [START] * 12, ends, [1] * 12)
    )
    assert answered.found[1].lives.times.tolist() == AGES


def test_calendar_years_give_lives_in_years_and_9999_is_asked_about(tmp_path):
    path = study(
        tmp_path,
        "Year built,Depth,Year abandoned",
        [1960, 1985, 1990, 2001],
        AGES[:4],
        [1999, 9999, "", 2011],
    )
    answered, (question,) = with_guesses("study", path, "--as-of", "2024")
    assert (pairs(answered.found[1]), answered.found[1].unit) == (
        [(39, True), (34, False), (10, True)],
        "years",
    )
    running = run("study", path, "--as-of", "2024-06-30", *question["others"][0]["arguments"])
    assert (39, False) in pairs(running.found[1])


def test_9999_far_above_the_lives_is_asked_about(tmp_path):
    answered, _ = with_guesses("study", study(tmp_path, "hours", [*AGES, 9999, 9999]))
    assert answered.found[1].lives.times.tolist() == AGES


@pytest.mark.parametrize("removed", ["2019-01-01", "2018-03-04", "2019-02-30"])
def test_a_few_impossible_rows_are_set_aside_and_many_stop(tmp_path, removed):
    ends = [START + timedelta(age) for age in AGES]
    found = run("study", study(tmp_path, "installed,removed", [START] * 13, [*ends, removed]))
    assert found.found[1].lives.times.tolist() == AGES
    assert any("Set aside row 14" in warning for warning in found.found[1].warnings)
    many = run("study", study(tmp_path, "installed,removed", [START] * 15, ends + [removed] * 3))
    assert many.exit_code == 1 and "rows 15 and 16" in many.message


def test_serial_dates_under_an_unknown_header_are_asked_about(tmp_path):
    rows = [
        (43_466 + (job.day - START).days, job.asset, job.part, "CM" if job.failed else "PM") for job in SEALS
    ]
    answered, _ = with_guesses("fleet", saved(tmp_path, as_csv("Created On,asset,part,type", rows)))
    assert lives_of(answered.found.history) == TRUE


def test_an_impossible_date_in_a_log_is_set_aside(tmp_path):
    path = log(tmp_path, "note", "", [SEALS[0]._replace(day="1900-01-01")], "")
    assert lives_of(run("fleet", path).found.history) == TRUE


@pytest.mark.parametrize("reading", [3, 999_999])
def test_one_meter_reading_out_of_line_is_set_aside(tmp_path, reading):
    rows = [(job.day, (job.day - START).days, job.asset, "CM" if job.failed else "PM") for job in SEALS]
    slip = (rows[20][0] + timedelta(1), reading, *rows[20][2:])
    clean, slipped = (
        run(
            "fleet",
            saved(tmp_path, as_csv("date,km,asset,type", each)),
            "--meter",
            "B",
            "--component",
            "none",
        )
        for each in (rows, [*rows, slip])
    )
    assert lives_of(slipped.found.history) == lives_of(clean.found.history)
    assert f"set aside row {len(rows) + 2}: a meter reading" in slipped.said


def test_kinds_of_censoring_are_no_failure_modes(tmp_path):
    words = ["Left Censored", "Interval", "Interval", "Failed", "Suspended"]
    path = study(tmp_path, "Failure Type,From,To", words, [0, 60, 200, 300, 700], [40, 90, 300, 300, ""])
    data = run("study", path).found[1]
    assert data.modes is None and data.lives.failed.tolist() == [True] * 4 + [False]


@pytest.mark.parametrize(
    "header", ["Unit Label,Calendar Days,Failures,MTBF", "Pump,Operating hours,Number of failures,Site"]
)
def test_totals_give_a_mean_time_between_failures_and_no_interval(tmp_path, header):
    counts = [3, 0, 5, 2] * 3
    path = study(tmp_path, header, [f"P{age}" for age in AGES], AGES, counts, ["-"] * 12)
    figures = mean_time(run("study", path, costs=()).found[1]).as_json()
    bounds = 2 * sum(AGES) / chi2.ppf([0.95, 0.05], [2 * 30 + 2, 2 * 30])
    found = [figures[key] for key in ("mtbf", "mtbf_low", "mtbf_high")]
    assert found == pytest.approx(np.append(sum(AGES) / 30, bounds), rel=1e-12)
    assert figures["recommended_tp"] is None and "no interval" in figures["warnings"][0]
