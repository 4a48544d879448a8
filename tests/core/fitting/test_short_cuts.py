import numpy as np
import pytest

from pmxl.core.fitting import maximum_likelihood
from pmxl.core.fitting.estimate import fit
from pmxl.core.fitting.location import first_failures
from pmxl.core.fitting.short_cuts import condensed, profile_at_once
from tests.core.fitting.reference import draw, lives_of, profile_scan

DEPTHS = [0.1, 0.7, 2.0, 5.0]


@pytest.mark.parametrize("kind", ["complete", "suspended"])
@pytest.mark.parametrize("shape", [0.7, 2.0, 6.0])
def test_heights_and_slopes_are_those_of_the_profile(kind, shape):
    drawn = draw(1, 30, shape, 0.5, kind)
    lives = lives_of(drawn.times, drawn.failed, 1 + np.arange(30) % 3)
    start = first_failures(lives.times[lives.failed], lives.counts[lives.failed])
    heights, _ = profile_at_once(lives, start, DEPTHS)
    below, at, above = (
        profile_scan(lives, -start.first * np.expm1(-np.array(DEPTHS) - step)) for step in (-1e-5, 0, 1e-5)
    )
    assert [heights[depth].value for depth in DEPTHS] == pytest.approx(at, rel=1e-10)
    assert [heights[depth].slope for depth in DEPTHS] == pytest.approx((above - below) / 2e-5, rel=1e-5)


@pytest.mark.parametrize("kind", ["complete", "suspended"])
@pytest.mark.parametrize("size", [12, 60, 3000])
@pytest.mark.parametrize(("shape", "location"), [(0.6, 0.5), (1.2, 0), (2.5, 0), (2.5, 3), (25, 0.5)])
def test_the_short_cuts_change_no_fit(shape, location, size, kind, monkeypatch):
    lives = draw(2, size, shape, location, kind)
    quick = fit(lives, None)
    monkeypatch.setattr(maximum_likelihood, "profile_at_once", lambda *_: ({}, {}))
    monkeypatch.setattr(maximum_likelihood, "peak_by_newton", lambda *_: None)
    monkeypatch.setattr(maximum_likelihood, "MOST_ROWS", size)
    plain = fit(lives, None)
    assert quick[:3] == pytest.approx(plain[:3], rel=1e-9)
    assert quick.notes == plain.notes


def test_condensed_lives_keep_the_profile():
    lives = draw(3, 5000, 2.0, 0.5, "suspended")
    few, locations = condensed(lives), lives.times[lives.failed].min() * np.array([0, 0.5, 0.999])
    assert few.times.size < 400
    assert profile_scan(few, locations) == pytest.approx(profile_scan(lives, locations), abs=0.002)
