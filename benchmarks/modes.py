"""Does it pay to tell the recommendation how each part failed? And does it harm where that says nothing?

python -m benchmarks.modes [--samples N]
"""

import argparse
import warnings

import numpy as np

import pmxl
from benchmarks.any_life import RATIOS
from benchmarks.timing import show
from benchmarks.true_lives import TrueLife, competing, weibull

FAILURES = 15, 40, 200
PARTS = {
    "random and wear": [weibull(1, 3), weibull(4)],
    "early and wear": [weibull(0.6, 8), weibull(6)],
    "two kinds of wear": [weibull(2, 1.5), weibull(5)],
    "three random": [weibull(1, 3)] * 3,
    "twelve random": [weibull(1, 12)] * 12,
    "twelve that wear alike": [weibull(2.5, 2.7)] * 12,
}


def simulate(causes: list, failures: int, samples: int) -> np.ndarray:
    """The mean extra cost and the coverage, without the modes and with them."""
    rng, life = np.random.default_rng([len(causes), failures]), TrueLife("", competing(*causes))
    each, best = [TrueLife("", cause) for cause in causes], np.array([life.best(ratio) for ratio in RATIOS])
    results = []
    for _ in range(samples):
        ages = np.array([cause.lives(rng, failures) for cause in each])
        for modes in (None, ages.argmin(axis=0) + 1):
            advice = pmxl.pm_recommend(1, RATIOS, ages.min(axis=0), modes=modes)
            excess = life.cost_rate(advice.interval, RATIOS) / life.cost_rate(best, RATIOS) - 1
            results.append([excess.mean(), ((advice.low <= best) & (best <= advice.high)).mean()])
    return np.reshape(results, (samples, 2, 2)).mean(axis=0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--samples", type=int, default=100)
    samples = parser.parse_args().samples
    warnings.simplefilter("ignore", pmxl.FitWarning)
    rows = []
    for name, causes in PARTS.items():
        found = 100 * np.array([simulate(causes, failures, samples) for failures in FAILURES])
        rows.append([name, *(" / ".join(f"{x:.1f} ({y:.0f})" for x, y in found[:, n]) for n in (0, 1))])
    title = f"Mean cost above the true optimum in % (and the range's coverage), at {FAILURES} failures"
    show(title, ["modes of the part", "lives alone", "with their modes"], rows)


if __name__ == "__main__":
    main()
