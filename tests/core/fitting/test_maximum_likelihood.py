import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pmxl.core.fitting.estimate import fit
from pmxl.core.lives import Lives
from pmxl.errors import InputError
from tests.core.fitting.reference import (
    KINDS,
    distance_to_peak,
    draw,
    in_unit,
    lives_of,
    precise_log_likelihood,
)

NAN = np.nan


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=12)
@given(seed=st.integers(0, 10**6), log_shape=st.floats(-1, 2.3), log_unit=st.floats(-100, 100))
def test_the_fit_is_the_peak_of_the_likelihood(kind, seed, log_shape, log_unit):
    location = 0.5 if seed % 2 and log_shape > -0.3 else 0.0
    lives = in_unit(draw(seed, 10, 10**log_shape, location, kind), 10**log_unit)
    found = fit(lives, location * 10**log_unit)
    distance = distance_to_peak(lambda *at: precise_log_likelihood(lives, *at, found.location), found[:2])
    assert distance < 1e-10


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("shape", [0.1, 1.0, 3.5, 200.0])
def test_a_known_shape_leaves_the_best_scale(kind, shape):
    lives = draw(3, 12, shape, 0.0, kind)
    found = fit(lives, 0.0, shape=shape)
    assert found.shape == shape
    assert (
        distance_to_peak(lambda scale: precise_log_likelihood(lives, shape, scale, 0), [found.scale]) < 1e-10
    )


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("location", [0.25, None])
def test_the_unit_of_time_changes_nothing(kind, location):
    lives = draw(1, 30, 2.0, 0.5, kind)
    plain = fit(lives, location)
    for unit in (1e-200, 1 / 3600, 8760, 1e200):
        scaled = fit(in_unit(lives, unit), location and location * unit)
        assert np.array(scaled[:3]) / [1, unit, unit] == pytest.approx(plain[:3], rel=1e-9), unit


@pytest.mark.parametrize("location", [0.0, None])
def test_counts_repeat_a_row(location):
    lives = draw(2, 20, 2.0, 0.5, "everything")
    rows = np.repeat(np.arange(20), lives.counts.astype(int))
    repeated = lives_of(lives.times[rows], lives.failed[rows], 1.0, lives.upper[rows], lives.entry[rows])
    assert fit(repeated, location)[:3] == pytest.approx(fit(lives, location)[:3], rel=1e-9)


def test_huge_counts_are_not_expanded():
    lives = draw(2, 20, 2.0, 0.0, "everything")
    many = Lives(lives.times, lives.failed, lives.counts * 1e11, lives.upper, lives.entry)
    assert fit(many, 0.0)[:3] == pytest.approx(fit(lives, 0.0)[:3], rel=1e-11)


def test_a_few_failures_among_a_vast_number_of_survivors():
    lives = lives_of([3, 5, 8, 9], [1, 1, 1, 0], [1, 1, 1, 1e12], [NAN, 6, NAN, NAN])
    assert distance_to_peak(lambda *at: precise_log_likelihood(lives, *at, 0), fit(lives, 0.0)[:2]) < 1e-10


def test_what_happens_before_the_location_says_nothing():
    given = lives_of(
        [12, 15, 19, 4, 10, 3], [1, 1, 1, 0, 0, 1], upper=[*[NAN] * 5, 14], entry=[2, 10, 11, 1, 0, 0]
    )
    shifted = lives_of([2, 5, 9, 0], upper=[NAN, NAN, NAN, 4], entry=[0, 0, 1, 0])
    assert fit(given, 10.0)[:2] == pytest.approx(fit(shifted, 0.0)[:2], rel=1e-12)


@pytest.mark.parametrize(
    ("lives", "cause"),
    [
        (lives_of([5]), "larger the shape"),
        (lives_of([5, 5, 5]), "larger the shape"),
        (lives_of([3, 5, 5], [0, 1, 0]), "larger the shape"),
        (lives_of([1, 2, 3], upper=[4, 5, 6]), "larger the shape"),
        (lives_of([0, 2], upper=[2, 4]), "larger the shape"),
        (lives_of([1, 3], upper=[4, NAN]), "larger the shape"),
        (lives_of([0, 0], upper=[2, 4]), "no part was seen to work"),
        (lives_of([2, 3], entry=[2, 3]), "no part was seen to work"),
        # Fewer had failed at the later inspection than at the earlier one.
        (lives_of([0, 1, 0, 2], [1, 0, 1, 0], [6, 4, 4, 6], [1, NAN, 2, NAN]), "smaller the shape"),
        (lives_of([10.1, 10.2, 50, 90], [1, 1, 0, 0], entry=10), "smaller the shape"),
        (lives_of([1e-300, 1e300], [1, 0], [1, 1e6]), "scale is beyond"),
        (lives_of([1, 2], False), "no failures"),
    ],
)
@pytest.mark.parametrize("location", [0.0, None])
def test_data_without_a_finite_estimate_are_refused(lives, cause, location):
    with pytest.raises(InputError, match=cause):
        fit(lives, location)


def test_an_interval_that_any_scale_fits_is_refused():
    with pytest.raises(InputError, match="so wide"):
        fit(lives_of([1], upper=100), 0.0, shape=200.0)


@pytest.mark.parametrize("method", ["mle", "rrx"])
@pytest.mark.parametrize("location", [3.0, 4.0])
def test_a_location_must_be_below_the_first_failure(method, location):
    with pytest.raises(InputError, match="below the first failure, at 3"):
        fit(lives_of([1, 3, 5, 8], [0, 1, 1, 1]), location, method)
