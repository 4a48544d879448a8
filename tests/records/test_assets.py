"""When a log's assets and its records of failures begin and end."""

import random
from datetime import date, timedelta

import pytest

from pmxl.core.fitting.estimate import fit
from pmxl.errors import InputError
from tests.records.writers import history_in, listing, said

HEADER = "date,asset,component,type\n"
LOG = (
    HEADER + "2024-01-01,A,x,PM\n2024-01-31,A,x,CM\n2024-01-11,B,x,PM\n2024-01-21,B,y,PM\n2024-03-01,A,x,PM\n"
)
RETIRED = [("x", "A", 30, "F"), ("x", "A", 30, "P"), ("x", "B", 30, "X"), ("y", "B", 20, "X")]
FIRST_DAY = date(2020, 1, 1)


def renewals(seed, *, since=0, older_jobs=False, shape=2.0, assets=150):
    """Parts of scale 100 days, new on day 0. Before `since`, the log has only each part's last fitting."""
    chance, rows = random.Random(seed), []
    for asset in range(assets):
        day, jobs = 0, [(0, "PM")]
        while day < 700:
            life = 1 + int(chance.weibullvariate(100, shape))
            day += min(life, 150)
            jobs.append((day, "CM" if life <= 150 and day >= since else "PM"))
        earlier = [job for job in jobs if job[0] < since]
        kept = (earlier if older_jobs else earlier[-1:]) + [job for job in jobs if since <= job[0] < 700]
        rows += [f"{FIRST_DAY + timedelta(day)},{asset},x,{kind}" for day, kind in kept]
    return HEADER + "\n".join(rows)


def fitted(history):
    return fit(history.lives(slice(None)), 0.0)[:2]


@pytest.mark.parametrize("older_jobs", [False, True])
def test_survivors_enter_when_the_records_of_failures_begin(tmp_path, older_jobs):
    log = renewals(1, since=550, older_jobs=older_jobs, assets=600)
    found = history_in(tmp_path, log)
    assert "recorded only from 2021-07-04" in " ".join(found.log.tables[0].warnings)
    assert fitted(found) == fitted(history_in(tmp_path, log, since="2021-07-04"))
    assert fitted(found) == pytest.approx((2, 100), rel=0.03)
    assert fitted(history_in(tmp_path, log, since="2019-01-01"))[1] > 110


@pytest.mark.parametrize("shape", [0.7, 1, 3, 8])
def test_a_complete_log_has_no_late_entry(tmp_path, shape):
    for seed in range(10):
        assert not history_in(tmp_path, renewals(seed, shape=shape, assets=15)).entry.any()


def test_entry_ages_counted_on_a_calendar(tmp_path):
    history = history_in(tmp_path, LOG, since="2024-02-05")
    assert [life[2] for life in listing(history)] == [30, 50, 40]
    assert history.entry.tolist() == [5, 25, 15]
    assert "set aside row 3: a failure before --failures-since" in said(history)


def test_a_meter_is_read_between_its_dates(tmp_path):
    log = "date,meter,asset,part,type\n2024-01-01,100,A,x,PM\n2024-01-11,400,A,x,CM\n"
    assert history_in(tmp_path, log, columns={"meter": "B"}, since="2024-01-06").entry.tolist() == [150]


@pytest.mark.parametrize(
    ("log", "retired"),
    [
        (LOG + "2024-02-10,B,,retired", None),
        (LOG + "2024-02-10,B,,Scrapped", None),
        (LOG + "2024-02-10,B,x,decommissioned", None),
        (LOG + "2024-02-10,B,asset sold,", None),
        (LOG.replace("type", "type,Retired on").replace("y,PM", "y,PM,2024-02-10"), None),
        (LOG, "machine,left\nb,2024-02-10\nA,\nC,2020-01-01"),
        (LOG, "Installed;Tag;Disposal date\n01.01.2019;B;10.02.2024\n01.01.2019;A;in service"),
        (LOG + "2024-02-20,B,x,CM", "B,2024-02-10"),
    ],
)
def test_the_lives_of_a_retired_asset_end_when_it_left(tmp_path, log, retired):
    history = history_in(tmp_path, log, retired=retired)
    assert listing(history) == RETIRED
    assert history.installed.tolist() == [1, 0]


def test_an_asset_that_is_only_marked_as_retired_left_after_its_last_job(tmp_path):
    history = history_in(tmp_path, LOG.replace("type", "type,asset status").replace("y,PM", "y,PM,Retired"))
    assert listing(history)[2:] == [("x", "B", 10, "X")]
    assert "until their last job" in " ".join(history.log.tables[0].warnings)


def test_a_retirement_after_the_as_of_date_has_not_happened(tmp_path):
    history = history_in(tmp_path, LOG, retired="asset,date\nB,2024-02-10", as_of="2024-02-05")
    assert [life[2:] for life in listing(history)][2:] == [(25, "R"), (15, "R")]


def test_a_file_of_other_assets_stops(tmp_path):
    with pytest.raises(InputError, match=r"retired\.csv, row 2.*no asset of the log"):
        history_in(tmp_path, LOG, retired="asset,date\nPump B,2024-02-10")


def test_the_parts_in_service(tmp_path):
    history = history_in(tmp_path, LOG + "2024-01-05,C,x,PM\n2024-02-01,C,,sold")
    parts, log = history.in_service, history.log
    found = [(log.components[c], log.assets[a], age) for c, a, age, *_ in zip(*parts, strict=True)]
    assert found == [("x", "A", 0), ("x", "B", 50), ("y", "B", 40)]
    assert set(parts.as_of) == {history.as_of_date} == {(date(2024, 3, 1) - date(1970, 1, 1)).days * 86_400}


METERED = "hours,asset,part,type\n400,A,x,CM\n900,A,x,PM\n700,B,y,CM\n"


def test_an_asset_that_starts_at_age_0_has_a_first_life(tmp_path):
    assert "add --from-new" in said(history_in(tmp_path, METERED))
    assert listing(history_in(tmp_path, METERED, from_new=True)) == [
        ("x", "A", 400, "F"),
        ("x", "A", 500, "P"),
        ("x", "B", 700, "R"),
        ("y", "A", 900, "R"),
        ("y", "B", 700, "F"),
    ]
    assert ("x", "A", 400, "F") in listing(history_in(tmp_path, METERED + "0,A,y,PM"))
    assert ("x", "B", 10, "R") in listing(
        history_in(tmp_path, HEADER + "2024-01-01,B,,commissioned\n2024-01-11,A,x,PM")
    )


def test_a_history_with_ends(tmp_path):
    log = "Engine,Age,Event\nA,90,replacement\nA,200,end\nB,70,end"
    history = history_in(tmp_path, log, columns={"component": "none"})
    assert [life[1:] for life in listing(history)] == [("A", 90, "F"), ("A", 110, "R"), ("B", 70, "R")]
    assert history.in_service.as_of.tolist() == [200, 70]
    assert len(history_in(tmp_path, log, columns={"component": "none"}, from_new=False).length) == 1


@pytest.mark.parametrize(("start", "first", "lives"), [(0, "CM", 40), (5000, "CM", 30), (0, "PM", 30)])
def test_first_readings_count_only_if_they_are_like_the_later_lives(tmp_path, start, first, lives):
    chance, rows = random.Random(1), ["hours,asset,part,type"]
    for asset in range(10):
        age = start
        for job in range(4):
            age += 1 + int(chance.weibullvariate(500, 2))
            rows.append(f"{age},{asset},x,{'CM' if job else first}")
    assert len(history_in(tmp_path, "\n".join(rows)).length) == lives


@pytest.mark.parametrize(
    "work", ["Vibration analysis", "Oil sample", "Inspection", "Thermography", "Regrease"]
)
def test_other_work_in_a_log_with_a_file_of_failures_stops(tmp_path, work):
    log = "date,asset,part,Job type\n2024-01-01,A,x,Replacement\n2024-01-31,A,x,Changed\n"
    log += f"2024-01-11,A,x,{work}"
    failures = "date,asset,part\n2024-01-31,A,x"
    with pytest.raises(InputError, match=f"{work}.*nothing was replaced"):
        history_in(tmp_path, log, failures)
    assert listing(history_in(tmp_path, log, failures, ignore_word=(work,))) == [("x", "A", 30, "F")]


def test_a_failure_that_an_inspection_found_is_no_other_work(tmp_path):
    log = "date,asset,part,type,found by\n2024-01-01,A,x,PM,\n2024-01-31,A,x,CM,inspection\n"
    assert listing(history_in(tmp_path, log)) == [("x", "A", 30, "F")]
