import numpy as np
import pytest

import pmxl
from pmxl.functions import CellError
from pmxl.functions.columns import RowError
from pmxl.functions.life_data import read_lives


def column(*values):
    return [[value] for value in values]


def test_a_header_and_blank_rows_are_skipped_in_step():
    lives = read_lives(
        column("Life, h", 10.0, None, " 20 ", "", 30.0, None, None),
        column("Status", " f ", None, "SUSPENDED", None, True),
        column("Count", 2.0, None, None, None, "3"),
        column("Upper", None, None, None, None, None),
    )
    assert (list(lives.times), list(lives.failed), list(lives.counts)) == ([10, 20, 30], [1, 0, 1], [2, 1, 3])
    assert (lives.failures, lives.suspensions) == (5, 1)


@pytest.mark.parametrize("first", ["500+", "1,5", "500 h", ">500", "n/a", "#N/A", CellError.NA, True])
def test_a_bad_first_value_is_not_taken_for_a_header(first):
    with pytest.raises(RowError, match="times, row 1"):
        read_lives([first, 10, 20])


@pytest.mark.parametrize("status", [1, "F", True])
def test_text_beside_a_status_is_not_a_header(status):
    with pytest.raises(RowError, match="times, row 1"):
        read_lives(["lost", 10, 20], [status, 1, 1])


def test_a_header_in_only_one_range_shows_that_they_are_out_of_step():
    with pytest.raises(RowError, match="status, row 1"):
        read_lives([10, 20, 30], ["Status", 1, 0])


def test_blank_status_is_a_failure_only_where_no_failure_is_marked():
    assert list(read_lives([10, 20, 30], [None, "S", None]).failed) == [True, False, True]
    with pytest.raises(RowError, match=r"status, row 2: .*blank is ambiguous"):
        read_lives([10, 20, 30], ["F", None, "F"])


@pytest.mark.parametrize(
    "status",
    [["F", "C"], ["c", "S"], ["failed", "Still running"], ["Breakdown", "Unfailed"], ["WAHR", "survived"]],
)
def test_status_words(status):
    assert read_lives([10, 20], status).failed.tolist() == [True, False]


def test_a_part_found_failed_failed_between_its_entry_and_that_age():
    status = ["left", "Left-censored", "left", "interval", "right"]
    lives = read_lives([10, 20, 0, 30, 40], status, upper=[None, 20, 25, 35, None], entry=[0, 5, 0, 0, 0])
    assert (lives.times.tolist(), lives.failures) == ([0, 5, 0, 30, 40], 4)
    np.testing.assert_equal(lives.upper, [10, 20, 25, 35, np.nan])


def test_status_from_numpy_booleans():
    assert list(read_lives(np.array([1, 2]), np.array([True, False])).failed) == [True, False]


def test_rows_that_say_nothing_are_left_out():
    assert list(read_lives([0, 10, 20], [0, 1, 1], [1, 0, 1]).times) == [20]


def test_a_row_without_a_time_is_reported():
    with pytest.warns(pmxl.FitWarning, match="Row 2 has no time"):
        assert list(read_lives([10, None, 30], [1, 0, 1]).failed) == [True, True]


@pytest.mark.parametrize("blank", [None, np.nan])
def test_upper(blank):
    upper = [5, blank, 30]
    for given in (upper, np.array(upper)):
        assert list(read_lives([0, 20, 30], upper=given).in_interval) == [True, False, False]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ({"times": [10, -1]}, "times, row 2: -1 is not a number from 0"),
        ({"times": [10, 5e-324]}, "times, row 2: .* too small"),
        ({"times": [10, np.nan]}, "times, row 2"),
        ({"times": [10, "soon"]}, 'times, row 2: "soon"'),
        ({"times": [10, 0]}, "times, row 2: a failure at time 0"),
        ({"times": [None, None]}, "times holds no numbers"),
        ({"times": [[1, 2], [3, 4]]}, "one row or one column"),
        ({"status": [1, "C"]}, 'status, row 2: "C" is ambiguous'),
        ({"times": [1, 2, 3], "status": ["F", "S", "C"]}, 'status, row 3: "C" is ambiguous'),
        ({"status": [1, "interval"]}, "status, row 2: .* needs the age by which"),
        ({"status": ["left", 1], "upper": [15, None]}, "status, row 1: .* its row has two"),
        ({"times": [0, 5], "status": ["left", 1]}, "times, row 1: a part cannot be found failed"),
        ({"status": [1, 2]}, "status, row 2: 2 is not a status"),
        ({"status": [1, 0.5]}, "status, row 2"),
        ({"status": [0, 0]}, "no failures"),
        ({"status": [1]}, "must cover the same rows"),
        ({"status": [1, 1, 0]}, "must cover the same rows"),
        ({"counts": [1, 1.5]}, "counts, row 2"),
        ({"upper": [5, None]}, "upper, row 1: 5 is below"),
        ({"status": [0, 1], "upper": [15, None]}, "upper, row 1: a part that has not failed"),
        ({"times": [None, 20], "upper": [5, None]}, "times, row 1: the time is blank"),
        ({"entry": [0, 25]}, "entry, row 2"),
        (
            {"times": [10, None], "status": [1, CellError.REF]},
            "status, row 2: the cell holds the error #REF!",
        ),
    ],
)
def test_bad_data_names_its_cause(data, message):
    with pytest.raises(pmxl.InputError, match=message):
        read_lives(**{"times": [10, 20]} | data)
