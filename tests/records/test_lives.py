"""Which columns a table of lives has, and what they give."""

import numpy as np
import pytest

from pmxl.errors import InputError
from tests.records.writers import lives_in, pairs, said

TWO_TIMES = "part,age (days),running hours\na,30,410\nb,55,620\nc,41,750\n"
SERVICE = """\
part,installed,removed,reason
a,2024-01-01,2024-01-31,failure
b,2024-01-11,2024-03-01,planned
c,2024-02-10,,
"""


def test_two_likely_time_columns_stop(tmp_path):
    with pytest.raises(InputError, match=r"Column B .* and column C .*--time B .*--time C"):
        lives_in(tmp_path, TWO_TIMES)


@pytest.mark.parametrize("wanted", ["running hours", "Running_Hours", "C", "c", "3"])
def test_a_column_by_header_letter_or_number(tmp_path, wanted):
    assert lives_in(tmp_path, TWO_TIMES, columns={"time": wanted}).lives.times.tolist() == [410, 620, 750]


def test_a_header_outranks_a_letter(tmp_path):
    assert lives_in(tmp_path, "B,A\n1,50\n7,60\n", columns={"time": "A"}).lives.times.tolist() == [50, 60]


@pytest.mark.parametrize(
    "header", ["downtime (h)", "time to repair", "signal_at_failure", "cost", "serial number", "machineID"]
)
def test_other_numbers_are_no_rival_to_the_life(tmp_path, header):
    assert lives_in(tmp_path, f"{header},life\n3,410\n17,620\n9,750\n").lives.times.tolist() == [
        410,
        620,
        750,
    ]


@pytest.mark.parametrize("header", ["Time in service", "Load cycles", "days_to_failure", "Lebensdauer", "km"])
def test_headers_of_a_life(tmp_path, header):
    data = lives_in(tmp_path, f"size,{header},failed\n35,410,1\n50,620,0\n40,750,1\n")
    assert data.lives.times.tolist() == [410, 620, 750]


def test_a_running_number_is_never_the_life(tmp_path):
    with pytest.raises(InputError, match="found no time column"):
        lives_in(tmp_path, "object,status\n1,F\n2,F\n3,S\n4,F\n")


@pytest.mark.parametrize("header", ["count", "Qty", "n", "Number in state"])
def test_counts(tmp_path, header):
    data = lives_in(tmp_path, f"{header},hours,state\n3,410,F\n1,620,F\n0,700,F\n3,750,S\n")
    assert (data.lives.failures, data.lives.suspensions) == (4, 3)
    assert "set aside row 4: a count of 0" in said(data)


def test_a_number_that_may_be_a_label_is_not_taken_for_a_count(tmp_path):
    assert lives_in(tmp_path, "n,life\n1,410\n2,620\n3,750\n").lives.failures == 3
    content = "number,life\n12,410\n7,620\n31,750\n"
    with pytest.raises(InputError, match=r"--counts none .* --counts A"):
        lives_in(tmp_path, content)
    assert lives_in(tmp_path, content, columns={"counts": "none"}).lives.failures == 3
    assert lives_in(tmp_path, content, columns={"counts": "A"}).lives.failures == 50


@pytest.mark.parametrize(
    "headers",
    [
        "time,upper",
        "lower,upper",
        "From (h),To (h)",
        "last inspected,found failed",
        "Last Inspected,State End Time",
    ],
)
def test_intervals(tmp_path, headers):
    lives = lives_in(tmp_path, f"{headers},status\n,100,F\n100,200,F\n150,150,F\n200,,S\n300,inf,S\n").lives
    assert lives.times.tolist() == [0, 100, 150, 200, 300]
    np.testing.assert_equal(lives.upper, [100, 200, np.nan, np.nan, np.nan])
    assert lives.failed.tolist() == [True, True, True, False, False]


def test_a_blank_upper_bound_is_an_open_end_only_beside_a_lower_bound(tmp_path):
    content = "lower,upper\n0,100\n100,200\n200,\n"
    data = lives_in(tmp_path, content)
    assert data.lives.suspensions == 1 and "--failure-word blank" in data.warnings[0]
    assert lives_in(tmp_path, content, failure_word=("blank",)).lives.suspensions == 0
    with pytest.raises(InputError, match=r"row 4.*--suspension-word blank"):
        lives_in(tmp_path, content.replace("lower", "life"))


@pytest.mark.parametrize("header", ["entry", "Entry age", "age at entry", "left truncation"])
def test_entry_ages(tmp_path, header):
    lives = lives_in(tmp_path, f"time,event,{header}\n34.3,1.0,34.0\n45.1,0.0,\n53.2,1.0,0\n").lives
    assert lives.entry.tolist() == [34, 0, 0]


def test_installed_and_removed_dates(tmp_path):
    data = lives_in(tmp_path, SERVICE)
    assert pairs(data) == [(30, True), (50, False), (20, False)]
    assert (data.unit, data.dated) == ("days", True)
    assert "running until 2024-03-01, the last date in the file" in said(data)
    assert pairs(lives_in(tmp_path, SERVICE, as_of="10 Apr 2024"))[2] == (60, False)
    assert pairs(lives_in(tmp_path, SERVICE, unit="h"))[0] == (720, True)


@pytest.mark.parametrize("mark", ["-", "NULL", "still running", "In service", "9999-12-31"])
def test_ways_to_say_not_yet_removed(tmp_path, mark):
    assert pairs(lives_in(tmp_path, SERVICE.replace(",,", f",{mark},")))[2] == (20, False)


def test_what_happened_after_the_as_of_date_is_not_known_yet(tmp_path):
    data = lives_in(tmp_path, SERVICE.replace("planned", "failure"), as_of="2024-02-05")
    assert pairs(data) == [(30, True), (25, False)]
    assert "set aside row 4: installed after --as-of" in said(data)


def test_installed_and_removed_meter_readings(tmp_path):
    content = "installed (km),removed (km)\n30000,42000\n42000,51000+\n55000,\n"
    with pytest.raises(InputError, match=r"row 4.*--as-of"):
        lives_in(tmp_path, content)
    data = lives_in(tmp_path, content, as_of="60000")
    assert (pairs(data), data.unit) == ([(12000, True), (9000, False), (5000, False)], "km")


@pytest.mark.parametrize(
    ("content", "remark"),
    [
        ("life\n410\n620\n", "no status column, so every row counts as a failure"),
        ("life,status\n410,F\n,S\n620,F\n", "set aside row 3: no life"),
        ("component,life\nseal,41\nbelt,62\nseal,75\nbelt,90\n", 'One fit covers all of "belt" and "seal"'),
        ("life,status,flag\n410,F,0\n620,S,1\n", 'Did not use column C ("flag")'),
    ],
)
def test_remarks(tmp_path, content, remark):
    assert remark in said(lives_in(tmp_path, content))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Title\n\nlife\n410\n\n-5\n", r'row 6, column A \("life"\): "-5" is not'),
        ("life,status\n410,S\n\n0,F\n", r"row 4, column A .*failure at time 0"),
        ("life,entry\n410,0\n\n620,700\n", r"row 4, column A .*620. is below the age at which observation"),
        ("life,upper\n410,500\n\n620,600\n", r"row 4, column B .*600 is below"),
        ("life,count\n410,2\n\n620,2.5\n", r"row 4, column B .*2.5. is not a whole number"),
        ("life (h),entry (days)\n410,2\n620,3\n", "is in days, but the lives are in h"),
        ("entry,life\n1,410\n2,620\n3,750\n4,900\n5,95\n", "--entry none if it is not, or --entry A"),
        ("life,\n410,\n620,*\n750,\n", "--status B if it does"),
        ("time,failures\n100,3\n200,1\n300,4\n", "--counts B if it is"),
        ("life,remark\n410,noisy\n620,still running at the audit\n750,worn\n", "--status B if it does"),
        ("life,failure mode\n410,wear\n620,\n750,crack\n", "row 3.*--suspension-word blank"),
        ("life,code\n410,1\n620,2\n750,1\n", "--status B if it does"),
        ("life,failed,state\n410,1,F\n620,0,F\n", "--status B .*--status C"),
        ("life,suspensions\n410,300\n620,900\n750,\n", "Put all lives in one column"),
        ("start,stop,event\n0,410,1\n100,620,0\n", "--entry A --time B"),
        (SERVICE.replace("2024-01-31", "2023-01-31"), r"row 2, column C .*comes before"),
        (SERVICE.replace(",,", ",,failure"), r"row 4, column D .*has no date"),
        ("installed,removed,days\n2024-01-01,2024-01-31,30\n2024-01-05,,\n", r"row 3.*--installed A"),
        ("date,asset\n2024-01-01,a\n2024-02-01,b\n", "pmxl fleet"),
    ],
)
def test_refusals_name_the_row_in_the_file(tmp_path, content, message):
    with pytest.raises(InputError, match=rf"^lives\.csv.*{message}"):
        lives_in(tmp_path, content)


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("days,status\n9,F\n8,planned\n7,PM\n6,still running\n5,S\n4,censored\n", "-ppr--"),
        ("days,failed\n9,1\n8,0\n", "--"),
        ("days,planned\n9,no\n8,yes\n", "-p"),
        ("days,running\n9,0\n8,1\n", "-r"),
        (SERVICE, "-pr"),
        (
            "installed,removed,failed\n2020-01-01,2020-03-01,1\n2020-01-01,2020-04-01,0\n2020-01-01,,0\n",
            "-pr",
        ),
        (
            "start,end,failed\n2020-01-01,2020-03-01,1\n2020-01-01,2021-04-01,0\n2020-02-01,2021-04-01,0\n",
            "-rr",
        ),
        ("failures,running,suspensions\n410,620,300\n750,,\n", "--r-"),
        (
            "engine,days,event\nE1,300,failure\nE1,500,planned\nE1,600,end\nE2,200,failure\nE2,250,end\n",
            "-pr-r",
        ),
    ],
)
def test_why_a_life_was_suspended(tmp_path, content, expected):
    data = lives_in(tmp_path, content)
    assert "".join(np.select([data.planned, data.running], ["p", "r"], "-")) == expected


def test_dates_of_failure_mark_the_failures_however_many_rows_say_none(tmp_path):
    rows = ["410,2024-03-01", "620,2024-05-17", *(f"{life},none" for life in (700, 780, 905, 1130))]
    lives = lives_in(tmp_path, "\n".join(["life,failure date", *rows])).lives
    assert lives.times[lives.failed].tolist() == [410, 620]
