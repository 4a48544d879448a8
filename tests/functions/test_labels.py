import numpy as np
import pytest

import pmxl
from pmxl.functions import CellError, call
from pmxl.functions.labels import read_labels
from pmxl.functions.life_data import read_lives_beside


def test_labels_stay_in_step_past_a_header_blank_rows_and_rows_that_say_nothing():
    lives, columns = read_lives_beside(
        ["Hours", 5, None, 0, 7, 8, 9, 10, 11],
        ["State", "F", None, "S", "F", "F", "S", "F", "F"],
        groups=["Site", " North ", None, "East", 125, "north", "125", "=1+1", True],
    )
    names, codes = read_labels(columns, "groups")
    assert lives.times.tolist() == [5, 7, 8, 9, 10, 11]
    assert (names, codes.tolist()) == (["North", 125, "=1+1", "TRUE"], [0, 1, 0, 1, 2, 3])


@pytest.mark.parametrize(
    ("groups", "cause"),
    [
        (["a", None, "b"], "groups, row 2: the cell is blank"),
        (np.array([1, 2, np.nan]), "groups, row 3: the cell is blank"),
        (["a", CellError.NA, "b"], "groups, row 2: the error #N/A"),
        (["a", "b"], "must cover the same rows"),
        (None, "groups is empty"),
    ],
)
def test_a_life_without_a_label_is_refused(groups, cause):
    with pytest.raises(pmxl.InputError, match=cause):
        pmxl.pm_compare(groups, [1, 2, 3])


def test_an_error_among_the_labels_comes_out():
    assert call("PM_COMPARE", [[["a", CellError.DIV0, "b"]], [[1.0, 2.0, 3.0]]]) == CellError.DIV0
