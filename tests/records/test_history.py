"""A log to lives. The expected lives were counted on a calendar."""

import random

import pytest

from pmxl.errors import InputError
from pmxl.records.logs.costs import read_costs
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.reader import read_table
from tests.records.writers import history_in, listing, said, saved, xlsx

HEADER = "date,asset,component,type\n"
JOBS = """\
2024-01-01,P1,seal,planned
2024-01-31,P1,seal,failure
2024-02-10,P1,seal,planned
2024-01-11,P2,seal,failure
2024-01-21,P1,belt,planned
2024-03-01,P1,belt,failure
"""
LOG = HEADER + JOBS
LIVES = [
    ("belt", "P1", 40, "F"),
    ("seal", "P1", 30, "F"),
    ("seal", "P1", 10, "P"),
    ("seal", "P1", 20, "R"),
    ("seal", "P2", 50, "R"),
]
REPLACEMENTS = "date,asset,component\n" + JOBS.replace(",planned", "").replace(",failure", "")
FAILURES = "when,machine,failure\n2024-01-31,p1,SEAL\n2024-03-01,p1,belt\n2024-01-11,p2,seal\n"
METERED = """\
odometer (km),truck,part,type
1000,T1,tyre,PM
5000,T1,tyre,CM
7500,T1,brake,PM
200,T2,tyre,PM
900,T2,tyre,PM
"""
BOTH = "date,meter,asset,part,type\n2024-01-01,100,A,x,PM\n2024-02-01,400,A,x,CM\n2024-03-01,900,A,x,CM\n"


def test_planned_work_and_running_parts_are_suspensions(tmp_path):
    history = history_in(tmp_path, LOG)
    assert listing(history) == LIVES
    assert history.installed.tolist() == [1, 2]
    assert "set aside row 5: a failure at an unknown age" in said(history)


@pytest.mark.parametrize(
    ("row", "remark"),
    [
        ("2024-01-31,P1,seal,failure", "set aside row 8: the same job as another row"),
        ("2024-01-31,P1,seal,planned", "set aside row 8: the same job as a row that records a failure"),
        ("2024-01-31, p 1.,SEAL,Failure", '"SEAL" = "seal"'),
        (",P1,seal,failure", "set aside row 8: nothing in column A"),
        ("2024-02-02,P1,,planned", "set aside row 8: nothing in column C"),
        ("Total,,,", "set aside row 8: a total"),
    ],
)
def test_rows_that_change_nothing_are_named(tmp_path, row, remark):
    history = history_in(tmp_path, LOG + row)
    assert listing(history) == LIVES
    assert remark in said(history)


def test_the_order_of_rows_changes_nothing(tmp_path):
    rows = [
        *JOBS.splitlines(),
        "2024-01-31,p1,Seal,planned",
        "2024-01-21,P1,Belt,PM",
        "2024-03-01,P1,BELT,PM",
    ]
    rows += ["2024-03-01,P1,Belt,PM"]
    expected = listing(history_in(tmp_path, HEADER + "\n".join(rows)))
    assert [life[2:] for life in expected] == [life[2:] for life in LIVES]
    for seed in range(10):
        random.Random(seed).shuffle(rows)
        assert listing(history_in(tmp_path, HEADER + "\n".join(rows))) == expected


def test_as_of(tmp_path):
    later = listing(history_in(tmp_path, LOG, as_of="2024-03-11"))
    assert [life[2] for life in later if life[3] == "R"] == [10, 30, 60]
    earlier = history_in(tmp_path, LOG, as_of="2024-02-05")
    assert [life[2:] for life in listing(earlier)] == [(15, "R"), (30, "F"), (5, "R"), (25, "R")]
    assert "set aside rows 4 and 7: after --as-of" in said(earlier)


def test_as_of_takes_in_the_whole_day(tmp_path):
    log = HEADER + "2024-01-01 06:00,A,x,PM\n2024-01-11 18:00,A,x,CM\n2024-02-01 06:00,A,x,CM\n"
    assert listing(history_in(tmp_path, log, as_of="2024-01-11")) == [("x", "A", 10.5, "F")]


def test_an_inspection_ends_no_life(tmp_path):
    log = LOG + "2024-02-01,P2,seal,Inspection\n"
    with pytest.raises(InputError, match=r"column D .*row 8.*--ignore-word Inspection"):
        history_in(tmp_path, log)
    assert listing(history_in(tmp_path, log, ignore_word=("inspection",))) == LIVES


def test_the_status_of_the_order_is_not_the_kind_of_job(tmp_path):
    history = history_in(tmp_path, LOG.replace("\n", ",closed\n").replace("closed", "status", 1))
    assert listing(history) == LIVES
    assert 'column E ("status") as the state of each order' in said(history)


def test_a_file_of_failures(tmp_path):
    assert listing(history_in(tmp_path, REPLACEMENTS, FAILURES)) == LIVES
    only_planned = REPLACEMENTS.replace("2024-01-31,P1,seal\n", "")
    history = history_in(tmp_path, only_planned, FAILURES)
    assert listing(history) == LIVES
    assert "Of 3 failures, the log has 2 too" in said(history)


def test_failures_with_a_time_of_day_match_a_log_without(tmp_path):
    assert listing(history_in(tmp_path, REPLACEMENTS, FAILURES.replace(",p", " 14:30,p"))) == LIVES


def test_a_failure_on_an_unknown_asset_is_named(tmp_path):
    history = history_in(tmp_path, REPLACEMENTS, FAILURES + "2024-02-20,P9,seal\n")
    assert listing(history) == [*LIVES, ("seal", "P9", 10, "R")]
    assert 'log.csv has no asset "P9"' in said(history)


def test_a_spreadsheet_that_dropped_leading_zeros_still_matches(tmp_path):
    history = history_in(tmp_path, REPLACEMENTS.replace("P", "00"), FAILURES.replace(",p", ","))
    assert [life[2:] for life in listing(history)] == [life[2:] for life in LIVES]


def test_one_job_under_two_dates(tmp_path):
    log = LOG + "2024-02-10 08:00,P1,seal,failure\n"
    assert "--same-job-within 1" in said(history_in(tmp_path, log))
    assert [life[2:] for life in listing(history_in(tmp_path, log, within=1))][2:4] == [(10, "F"), (20, "R")]


def test_open_lives_end_at_the_highest_reading_of_their_asset(tmp_path):
    history = history_in(tmp_path, METERED)
    assert listing(history) == [
        ("tyre", "T1", 4000, "F"),
        ("tyre", "T1", 2500, "R"),
        ("tyre", "T2", 700, "P"),
    ]
    assert history.log.unit == "km"


def test_a_date_beside_a_meter_is_for_the_user_to_choose(tmp_path):
    with pytest.raises(InputError, match=r"--date A .*--meter B"):
        history_in(tmp_path, BOTH)
    assert history_in(tmp_path, BOTH, columns={"date": "A"}).length.tolist() == [31, 29]
    assert history_in(tmp_path, BOTH, columns={"meter": "B"}).length.tolist() == [300, 500]
    assert history_in(tmp_path, BOTH, columns={"meter": "B"}, as_of="2024-02-15").length.tolist() == [300]


def test_a_meter_that_runs_backwards_stops(tmp_path):
    with pytest.raises(InputError, match=r"backwards, from 400 \(log.csv, row 3\) to 90 \(log.csv, row 4\)"):
        history_in(tmp_path, BOTH.replace("900", "90"), columns={"meter": "B"})


def test_a_mistyped_year_and_a_retired_asset_are_named(tmp_path):
    monthly = "".join(f"2024-{month:02}-01,A,x,CM\n" for month in range(1, 13))
    assert "Check the date in log.csv, row 14" in said(
        history_in(tmp_path, HEADER + monthly + "2042-01-01,A,x,CM")
    )
    assert 'no job on "B"' in said(history_in(tmp_path, HEADER + monthly + "2024-01-01,B,x,PM"))
    assert "no job on" not in said(history_in(tmp_path, HEADER + monthly + "2024-11-01,B,x,PM"))


def test_failures_that_cover_less_time_than_the_log_are_named(tmp_path):
    jobs = "date,asset,part\n" + "".join(f"2024-{month:02}-01,A,x\n" for month in range(1, 13))
    assert "were not recorded" in said(history_in(tmp_path, jobs + "2022-01-01,A,x\n", jobs))
    assert "were not recorded" not in said(history_in(tmp_path, jobs + "2023-12-01,A,x\n", jobs))


def test_names_in_another_script_need_their_code_page(tmp_path):
    content = LOG.replace("seal", "сальник").encode("cp1251")
    with pytest.raises(InputError, match=r"row 2, column C .*--encoding cp1251"):
        history_in(tmp_path, content)
    assert history_in(tmp_path, content, encoding="cp1251").log.components == ["belt", "сальник"]
    assert history_in(tmp_path, LOG.replace("seal", "Stößel").encode("cp1252")).log.components[1] == "Stößel"


@pytest.mark.parametrize(
    ("log", "failures", "message"),
    [
        (REPLACEMENTS, None, "--failures"),
        (LOG.replace("2024-02-10", "tbc"), None, r"row 4, column A .*not a date"),
        (LOG.replace("P2", "#REF!"), None, r"row 5, column B .*#REF!"),
        (LOG + "2024-02-02,P1,seal,\n", None, r"column D .*row 8.*--suspension-word blank"),
        (LOG.replace("component", "what"), None, "--component none"),
        (JOBS, None, "--asset"),
        (REPLACEMENTS, FAILURES.replace(",p", ",Pump "), r"failures.csv, row 2, .*is no asset of log.csv"),
    ],
)
def test_refusals(tmp_path, log, failures, message):
    with pytest.raises(InputError, match=message):
        history_in(tmp_path, log, failures)


def costs_in(folder, content, columns=None):
    table = read_table(saved(folder, content, "costs.csv"), FileOptions(role="costs"))
    return read_costs(table, columns, ["belt", "seal"], "days")


@pytest.mark.parametrize(
    "content",
    [
        "component,cost_pm,cost_cm\nseal,250.5,4000\n",
        "Cost of failure;Name;Planned cost (EUR)\n4.000,00 €; SEAL;250,50 €\n9;fan;1\n;belt;5\n",
        'Part,PM cost,CM cost\nseal,$250.50,"$4,000"\nSeal,$250.50,"$4,000"\n',
    ],
)
def test_costs(tmp_path, content):
    assert costs_in(tmp_path, content) == {"seal": (250.5, 4000, None, None)}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("component,cost_pm,cost_cm\nseal,250,4000\nSeal,260,4000\n", r"row 3.*other costs in row 2"),
        ("component,cost_pm,cost_cm\nseal,0,4000\n", r"row 2, column B .*above 0"),
        ("component,cost_pm,cost_cm\nseal,$5,40 €\n", "one currency"),
        ("component,cost_pm,cost_cm\nfan,5,40\n", "no row has costs for a component of the log"),
        ("component,cost_pm,cost_cm\nseal,,40\n", "no row has a component and both"),
        ("seal,5,40\nbelt,6,50\n", "--costs-columns COMPONENT COST_PM COST_CM"),
    ],
)
def test_refused_costs(tmp_path, content, message):
    with pytest.raises(InputError, match=rf"^costs\.csv.*{message}"):
        costs_in(tmp_path, content)


def test_a_short_table_of_costs_is_found_behind_a_sheet_of_notes(tmp_path):
    content = xlsx(
        {"Read me": [["Prices of March"]], "Costs": [["part", "cost_pm", "cost_cm"], ["seal", 5, 40]]}
    )
    assert costs_in(tmp_path, content) == {"seal": (5, 40, None, None)}


def test_the_columns_of_costs_can_be_chosen(tmp_path):
    assert costs_in(tmp_path, "seal,40,5\nbelt,50,6\n", ("A", "C", "B")) == {
        "seal": (5, 40, None, None),
        "belt": (6, 50, None, None),
    }


@pytest.mark.parametrize(
    ("header", "days"), [("current interval", 12), ("Interval (weeks)", 84), ("interval (h)", None)]
)
def test_the_interval_of_today(tmp_path, header, days):
    costs = costs_in(tmp_path, f"part,cost_pm,cost_cm,{header}\nseal,5,40,12\nbelt,6,50,run to failure\n")
    assert costs["seal"].interval_now == days
    assert costs["belt"].interval_now == (days and float("inf"))
