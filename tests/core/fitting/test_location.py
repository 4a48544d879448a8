"""The three-step rule for the location, against dense scans of the profile likelihood."""

import mpmath as mp
import numpy as np
import pytest

from pmxl.core.fitting.estimate import NO_LOCAL_MAXIMUM, TOO_FEW_TIMES, fit
from pmxl.core.fitting.location import Height, highest_peak
from tests.core.fitting.reference import (
    KINDS,
    best_of_two,
    distance_to_peak,
    draw,
    lives_of,
    log_likelihood,
    precise_log_likelihood,
    profile_scan,
)


def by_the_rule(lives, locations, profile):
    """The index of the location that the rule picks from a scan, and whether it took the second step."""
    padded = np.concatenate([[-np.inf], profile])
    peaks = np.flatnonzero((padded[1:-1] > padded[:-2]) & (padded[1:-1] >= padded[2:]))
    if len(peaks):
        return peaks[np.argmax(profile[peaks])], False
    ends = np.fmax(lives.times, lives.upper)[lives.failed]
    first, second = np.unique(ends)[:2]
    ties = lives.counts[lives.failed][ends == first].sum()
    return np.argmax(profile + ties * np.log((first - locations) / (second - locations))), True


def scan_locations(lives, depth, points):
    first = np.fmax(lives.times, lives.upper)[lives.failed].min()
    return -first * np.expm1(-depth * np.linspace(0, 1, points) ** 2)


def check_against_scan(lives):
    locations = scan_locations(lives, 18, 500)
    best, corrected = by_the_rule(lives, locations, profile_scan(lives, locations))
    found = fit(lives, None)
    assert found.notes == ((NO_LOCAL_MAXIMUM,) if corrected else ())
    assert locations[max(best - 1, 0)] <= found.location <= locations[best + 1]
    return corrected, found.location > 0


def test_the_rule_agrees_with_a_dense_scan():
    rng = np.random.default_rng(0)
    outcomes = set()
    for seed in range(150):
        n, shape, location = rng.choice([4, 6, 10, 20, 40]), rng.uniform(0.7, 5), rng.choice([0, 0.3, 2])
        lives = draw(seed, n, shape, location, KINDS[seed % 2])
        if seed % 3 == 0:
            lives = lives_of(lives.times, lives.failed, rng.integers(1, 4, n))
        outcomes.add(check_against_scan(lives))
    assert len(outcomes) == 4  # both steps, each ending at 0 and above it


@pytest.mark.parametrize(("seed", "kind"), [(1, "intervals"), (2, "entry"), (3, "everything")])
def test_the_rule_agrees_with_a_scan_for_intervals_and_late_entry(seed, kind):
    lives = draw(seed, 25, 1.8, 1.0, kind)
    locations = scan_locations(lives, 9, 40)
    profile = [best_of_two(lambda *at, g=g: log_likelihood(lives, *at, g), (2, 1)) for g in locations]
    best, corrected = by_the_rule(lives, locations, np.array(profile))
    found = fit(lives, None)
    assert bool(found.notes) == corrected
    assert locations[best - 1] <= found.location <= locations[best + 1]


@pytest.mark.parametrize("kind", KINDS)
def test_a_local_maximum_is_found_to_full_accuracy(kind):
    lives = draw(7, 30, 2.5, 3.0, kind)
    found = fit(lives, None)
    assert found.location > 0 and not found.notes
    assert distance_to_peak(lambda *at: precise_log_likelihood(lives, *at), found[:3]) < 1e-10


@pytest.mark.parametrize("shape", [1.0001, 1.5, 8.0])
def test_a_known_shape_with_an_estimated_location(shape):
    lives = draw(4, 20, shape, 3.0, "entry")
    found = fit(lives, None, shape=shape)
    assert not found.notes
    assert distance_to_peak(lambda *at: precise_log_likelihood(lives, shape, *at), found[1:3]) < 1e-10


def test_the_corrected_maximum_is_found_to_full_accuracy():
    lives = lives_of([101, 102, 105, 111, 130, 190], counts=[2, 1, 1, 1, 1, 1])
    found = fit(lives, None)

    def corrected(shape, scale, location):
        return precise_log_likelihood(lives, shape, scale, location) + 2 * mp.log(
            (101 - location) / (102 - location)
        )

    assert found.notes == (NO_LOCAL_MAXIMUM,)
    assert distance_to_peak(corrected, found[:3]) < 1e-10


@pytest.mark.parametrize("method", ["mle", "rry"])
def test_two_distinct_failure_times_give_location_0(method):
    lives = lives_of([5, 5, 9, 12], [1, 1, 1, 0])
    assert fit(lives, None, method) == fit(lives, 0.0, method)._replace(notes=(TOO_FEW_TIMES,))


def test_a_peak_narrower_than_the_scan_is_not_missed():
    def height(depth):
        return Height((depth - 1.7) ** 3 / 3 - 1e-4 * depth, (depth - 1.7) ** 2 - 1e-4)

    assert highest_peak(height, [0.0, 0.7, 1.4, 2.1, 2.8]) == pytest.approx(1.69)


def test_a_tie_blurred_by_rounding_is_still_a_tie():
    later = [10.9, 12.0, 17.0, 40.0]
    blurred = lives_of([45010.4 - 45000.1, 10.3, *later])
    assert blurred.times[0] != blurred.times[1]
    assert fit(blurred, None)[:3] == pytest.approx(fit(lives_of([10.3, 10.3, *later]), None)[:3], rel=1e-9)


def test_a_narrow_peak_just_below_a_suspension_counts():
    """The profile rises to the suspension, dips by 1e-4 and then rises for ever: a scan would miss it."""
    once = [1.1319, 1.1375, 1.1657, 2.2629, 2.3989, 2.5312, 2.6716, 2.846, 2.8477, 2.9754, 3.0324, 3.0622]
    twice = [1.0506, 1.061, 1.127, 1.1473, 2.6108, 2.6414, 2.7152, 2.9466, 3.0403, 3.1779, 3.3729]
    lives = lives_of([*once, 3.4109, *twice, 0.8934], [1] * 24 + [0], [1] * 13 + [2] * 11 + [130])
    found = fit(lives, None)
    assert 0.893 < found.location < 0.8934 and not found.notes
    assert distance_to_peak(lambda *at: precise_log_likelihood(lives, *at), found[:3]) < 1e-10
    assert profile_scan(lives, np.array([0, found.location])).argmax() == 1


@pytest.mark.parametrize("seed", range(4))
def test_below_shape_1_the_highest_of_the_peaks_before_many_entries_is_found(seed):
    rng = np.random.default_rng(seed)
    times = 0.5 + rng.weibull(0.75, 60)
    lives = lives_of(times, entry=times * rng.random(60))
    entries = np.sort(lives.entry[lives.entry < times.min()])
    heights = [best_of_two(lambda *at, g=g: log_likelihood(lives, *at, g), (1, 1)) for g in entries]
    found = fit(lives, None)
    assert len(entries) > 12 and not found.notes
    assert found.location == pytest.approx(entries[np.argmax(heights)], rel=1e-5)


def test_a_steep_rise_into_a_suspension_does_not_hide_the_peak_before_it():
    check_against_scan(lives_of([160, 175, 241, 382, 561, 569, 148], [1] * 6 + [0]))
