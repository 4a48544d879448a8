"""What components with five failures each gain by learning from each other, and what an odd one loses.

    python -m benchmarks.pooling [--fleets N]

The simulation is seeded. It calls the core, so that each sample's curves are drawn once for many fleets.
"""

import argparse
from functools import cache

import numpy as np

from benchmarks.any_life import RATIOS
from benchmarks.timing import percent, show
from benchmarks.true_lives import ROWS, TrueLife, mixed, weibull
from pmxl.core.recommendation.any_life.posterior import AnyLife
from pmxl.core.recommendation.decision import decide
from pmxl.core.recommendation.models import draw
from pmxl.core.recommendation.pooling import pooled
from pmxl.functions.life_data import read_lives

WEARS, RANDOM = TrueLife("wears", weibull(3)), TrueLife("fails at random", weibull(1))
EARLY = TrueLife("has early failures", mixed(0.12, weibull(1, 0.08), weibull(4)))
FLEETS = {
    "all wear alike": [WEARS],
    "none wears": [RANDOM],
    "all have early failures": [EARLY],
    "all unlike": [life for lives in ROWS.values() for life in lives],
}


@cache
def component(life, number):
    rng = np.random.default_rng([number, *life.name.encode()])
    return draw(read_lives(**life.sample(rng, 5, suspended=number % 2 == 1)))


@cache
def best_intervals(life):
    return np.array([life.best(ratio) for ratio in RATIOS])


def judge(life, draws):
    """The mean extra cost, and how often the range holds the truth."""
    curves, best = AnyLife(draws), best_intervals(life)
    interval, low, high = np.array([decide(curves, 1, ratio)[:3] for ratio in RATIOS]).T
    excess = life.cost_rate(interval, RATIOS) / life.cost_rate(best, RATIOS) - 1
    return excess.mean(), ((low <= best) & (best <= high)).mean()


@cache
def judge_alone(life, number):
    return judge(life, component(life, number))


def compare(fleets, judged=None):
    """Each fleet lists a life and a sample's number for each component. The first `judged` of each count."""
    figures = []
    for fleet in fleets:
        together = pooled([component(*each) for each in fleet])[:judged]
        figures += [
            (*judge_alone(*each), *judge(each[0], draws))
            for each, draws in zip(fleet, together, strict=False)
        ]
    alone, covered_alone, excess, covered = np.mean(figures, axis=0)
    return list(map(percent, (alone, excess, covered_alone, covered)))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--fleets", type=int, default=20, help="of 30 components, for each kind of fleet")
    total = 30 * parser.parse_args().fleets
    rng, header = np.random.default_rng(0), ["alone", "together", "covered alone", "covered together"]
    rows = []
    for name, lives in FLEETS.items():
        parts = [(lives[rng.integers(len(lives))], number) for number in range(total)]
        for size in (30, 3, 2):
            rows.append([name, size, *compare([parts[n : n + size] for n in range(0, total, size)])])
    show("Mean cost above the true optimum", ["fleet", "components", *header], rows)
    rows = []
    for odd in (WEARS, RANDOM, EARLY):
        for rest in (life for life in (WEARS, RANDOM, EARLY) if life is not odd):
            others = (rng.choice(total, 29, replace=False).tolist() for _ in range(total // 2))
            fleets = [[(odd, n), *((rest, m) for m in numbers)] for n, numbers in enumerate(others)]
            rows.append([odd.name, rest.name, *compare(fleets, judged=1)])
    show("One odd component among 29 alike", ["the odd one", "each of the rest", *header], rows)


if __name__ == "__main__":
    main()
