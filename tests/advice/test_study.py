import json
import math

import numpy as np
import pytest

import pmxl
from pmxl.advice import cautions
from pmxl.advice.study import JSON_KEYS, study
from pmxl.functions.life_data import read_lives
from tests.advice.parts import OBJECTS, quantiles, watched_until


def test_json_of_the_44_objects():
    advised = pmxl.pm_recommend(10000, 21000, OBJECTS.times, location=500)
    assert study(OBJECTS, 10000, 21000, 500).as_json() == {
        "shape": pytest.approx(1.823437, abs=5e-7),
        "scale": pytest.approx(971.4651, abs=5e-5),
        "location": 500,
        "failures": 44,
        "suspensions": 0,
        "optimal_tp": pytest.approx(1076.83, abs=0.005),
        "cost_rate": pytest.approx(13.4415, abs=5e-5),
        "run_to_failure_cost_rate": pytest.approx(15.40, abs=0.005),
        "recommended_tp": pytest.approx(advised.interval),
        "recommended_low": pytest.approx(advised.low),
        "recommended_high": pytest.approx(advised.high),
        "chance_pays": pytest.approx(advised.chance_pays),
        "pattern": "wear-out",
        "pattern_chance": pytest.approx(pmxl.pm_pattern(OBJECTS.times).chance),
        **dict.fromkeys(["early_share", "early_age", "early_saving"]),
        "warnings": [cautions.POOR_LOCATION_WARNING],
    }


def test_a_study_has_the_keys_that_other_answers_leave_null():
    assert tuple(study(OBJECTS, 10000, 21000).as_json()) == JSON_KEYS


@pytest.mark.parametrize(("location", "fitted", "told"), [(None, 0, None), ("auto", 388.88, None), (0, 0, 0)])
def test_only_a_given_location_binds_the_recommendation(location, fitted, told):
    result = study(OBJECTS, 10000, 21000, location)
    assert result.location == pytest.approx(fitted, abs=0.005)
    assert result.recommendation[:5] == pytest.approx(
        pmxl.pm_recommend(10000, 21000, OBJECTS.times, location=told)
    )
    assert result.warnings == ()


def test_run_to_failure_is_null_in_strict_json():
    result = study(read_lives(quantiles(40, 0.6)), 1, 10)
    figures = json.loads(json.dumps(result.as_json(), allow_nan=False))
    nulls = {key for key, value in figures.items() if value is None and "early" not in key}
    assert nulls == {"optimal_tp", "recommended_tp", "recommended_low", "recommended_high"}
    assert figures["cost_rate"] == figures["run_to_failure_cost_rate"]
    assert figures["chance_pays"] == result.saving == 0


TWO_MODES = read_lives(np.append(quantiles(15, 1.2, 100), quantiles(35, 4)))
SAFE_AT_FIRST = read_lives(300 + quantiles(200, 1.1))
WARNINGS = {
    "sound": (read_lives(quantiles(5, 3)), 10, None, []),
    "few failures": (read_lives(quantiles(4, 3)), 10, None, [cautions.FEW_FAILURES_WARNING]),
    "two modes": (TWO_MODES, 30, None, []),
    "heaps": (read_lives(np.ceil(quantiles(60, 3) / 250) * 250), 10, None, [cautions.HEAPS_WARNING]),
    "finely rounded": (read_lives(np.ceil(quantiles(5000, 3) / 10) * 10), 10, None, []),
    "some round ages": (
        read_lives(np.append(quantiles(30, 3), [500, 1000, 1500] * 7)),
        10,
        None,
        [cautions.HEAPS_WARNING],
    ),
    "two modes, location given": (TWO_MODES, 30, 0, [cautions.POOR_FIT_WARNING]),
    "far beyond": (watched_until(200, quantiles(5000, 3)), 3, None, [cautions.FAR_BEYOND_WARNING]),
    "unseen wear": (watched_until(50, quantiles(500, 0.6)), 10, None, [cautions.UNSEEN_WEAR_WARNING]),
    "supposed wear": (watched_until(40, quantiles(500, 1)), 30, None, [cautions.SUPPOSED_WEAR_WARNING]),
    "failure-free period": (SAFE_AT_FIRST, 8, None, []),
    "failure-free period, given": (SAFE_AT_FIRST, 8, 290, []),
    "cheap failure": (OBJECTS, 1, None, [cautions.CHEAP_FAILURE_WARNING]),
    "small saving": (read_lives(quantiles(500, 2)), 1.6, None, [cautions.SMALL_SAVING_WARNING]),
}


@pytest.mark.parametrize(("lives", "cost_cm", "location", "expected"), WARNINGS.values(), ids=WARNINGS)
def test_warnings(lives, cost_cm, location, expected):
    assert list(study(lives, 1, cost_cm, location).warnings) == expected


@pytest.mark.parametrize(
    ("lives", "location", "expected"),
    [
        (TWO_MODES, None, (cautions.POOR_FIT_WARNING,)),
        (SAFE_AT_FIRST, None, (cautions.FAILURE_FREE_WARNING,)),
        (SAFE_AT_FIRST, "auto", ()),
    ],
)
def test_warnings_of_the_weibull_model(lives, location, expected):
    assert study(lives, 1, 8, location, "weibull").warnings == expected


@pytest.mark.parametrize(("location", "tested"), [(None, 0), ("auto", None), (290, 290)])
def test_the_test_of_fit_is_of_the_curve_that_is_shown(location, tested):
    found = study(SAFE_AT_FIRST, 1, 8, location)
    assert found.location == pmxl.weibull3_fit(SAFE_AT_FIRST.times, location=tested).location
    assert found.fit_p_value == pmxl.weibull3_gof(SAFE_AT_FIRST.times, location=tested).p_value


def test_what_the_fit_assumed_is_a_warning():
    with pytest.warns(pmxl.FitWarning) as said:
        pmxl.weibull3_fit([300, 500])
    assert str(said[0].message) in study(read_lives([300, 500]), 1, 10, "auto").warnings


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((0, 5), "planned replacement is 0"),
        ((1, math.nan), "failure is nan"),
        ((1, 5, -2), "location is -2"),
        ((1, 5, 600), "first failure"),
    ],
)
def test_refusals_name_their_cause(arguments, cause):
    with pytest.raises(pmxl.InputError, match=cause):
        study(OBJECTS, *arguments)
