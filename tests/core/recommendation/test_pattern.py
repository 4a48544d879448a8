import numpy as np
import pytest
from scipy import stats

import pmxl
from benchmarks.true_lives import PATTERNS, TrueLife, competing, mixed, weibull
from pmxl.functions import call
from tests.core.recommendation.any_life.test_posterior import ideal_sample

CASES = [(pattern, life) for pattern, lives in PATTERNS.items() for life in lives]


@pytest.mark.parametrize(("pattern", "life"), CASES, ids=[life.name for _, life in CASES])
def test_a_clear_pattern_is_named(pattern, life):
    named, chance = pmxl.pm_pattern(ideal_sample(life, 400))
    assert named == pattern
    assert 0.8 < chance <= 1


@pytest.mark.parametrize(
    ("survival", "watched", "pattern"),
    [
        (weibull(0.5), 0.001, "early failures"),
        (weibull(1), 0.03, "random"),
        (weibull(3), 0.3, "wear-out"),
        (mixed(0.1, weibull(1.5, 0.1), weibull(5, 10)), 1, "early failures"),
        (weibull(1, 1, 0.5), np.inf, "wear-out"),
        (stats.fisk(2.5).sf, np.inf, "wear-out"),
    ],
)
def test_the_pattern_is_of_the_ages_that_were_seen(survival, watched, pattern):
    lives = ideal_sample(TrueLife("", survival), 5000)
    assert pmxl.pm_pattern(np.minimum(lives, watched), lives < watched).pattern == pattern


def test_few_lives_leave_the_pattern_unsure():
    assert pmxl.pm_pattern([100, 400, 1300]).chance < 0.7


def test_early_failures_and_what_curing_them_saves():
    rest = competing(weibull(1, 10), weibull(4))
    sound, part = TrueLife("", rest), TrueLife("", mixed(0.12, weibull(1.2, 0.05), rest))
    ratios = np.array([3, 10, 30])
    share, age, saving = pmxl.pm_early_failures(1, ratios, ideal_sample(part, 3000))
    cured, now = (life.cost_rate([life.best(ratio) for ratio in ratios], ratios) for life in (sound, part))
    assert share == pytest.approx(0.12, abs=0.01)
    assert age == pytest.approx(0.05 * np.log(10) ** (1 / 1.2), rel=0.15)
    assert saving == pytest.approx(1 - cured / now, abs=0.02)


def test_a_part_that_only_wears_has_no_early_failures():
    column = [[life] for life in ideal_sample(TrueLife("", weibull(3)), 60)]
    assert call("PM_PATTERN", [column])[0][0] == "wear-out"
    assert call("PM_EARLY_FAILURES", [1.0, 10.0, column]) == [[0, 0, 0]]
