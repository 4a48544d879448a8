import numpy as np
import pytest

from pmxl.core.fitting.location import first_failures
from pmxl.core.fitting.sweep import sweep
from tests.core.fitting.reference import draw, lives_of, profile_scan

DEPTHS = [0.1, 0.7, 2.0, 5.0]


@pytest.mark.parametrize("kind", ["complete", "suspended"])
@pytest.mark.parametrize("shape", [0.7, 2.0, 6.0])
def test_heights_and_slopes_are_those_of_the_profile(kind, shape):
    drawn = draw(1, 30, shape, 0.5, kind)
    lives = lives_of(drawn.times, drawn.failed, 1 + np.arange(30) % 3)
    start = first_failures(lives.times[lives.failed], lives.counts[lives.failed])
    heights = sweep(lives, start, DEPTHS)
    below, at, above = (
        profile_scan(lives, -start.first * np.expm1(-np.array(DEPTHS) - step)) for step in (-1e-5, 0, 1e-5)
    )
    assert [heights[depth].height.value for depth in DEPTHS] == pytest.approx(at, rel=1e-10)
    assert [heights[depth].height.slope for depth in DEPTHS] == pytest.approx(
        (above - below) / 2e-5, rel=1e-5
    )
