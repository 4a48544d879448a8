"""`pmxl fleet` on a long log, and on a tenth of it: python -m benchmarks.fleet

Each run is the whole command, from a CSV file to JSON, in a process of its own. It needs the `peers` extra.
"""

import json
import multiprocessing
import sys
import tempfile
import time
from contextlib import redirect_stderr, redirect_stdout
from io import StringIO
from pathlib import Path
from typing import NamedTuple

import numpy as np

ROWS, COMPONENTS, ASSETS = 1_000_000, 1_000, 50
MOST_SHARE, MOST_MEGABYTES = 0.3, 500  # of the peers' time
MOST_GROWTH = 13  # for ten times the rows


class Run(NamedTuple):
    seconds: float
    processor_seconds: float
    megabytes: float | None
    shape_error: float


def write_log(path: Path, rows: int, components: int) -> dict[str, float]:
    """Shuffled jobs with times to the second, so that hardly a date repeats. Gives the true shapes."""
    random = np.random.default_rng(1)
    size = (components, ASSETS, rows // components // ASSETS)
    shapes = random.uniform(1.5, 4, components)
    lives = 200 * random.weibull(shapes[:, None, None], size)
    days = np.minimum(lives, 200).cumsum(axis=2)
    days += 4000 - days[:, :, -1:] - random.uniform(0, 30, (components, ASSETS, 1))  # all run until the end
    dates = (np.datetime64("2012-01-01") + (days * 86_400).astype("timedelta64[s]")).ravel()
    component, asset, _ = np.indices(size).reshape(3, -1)
    kinds = np.where(lives < 200, "failure", "planned").ravel()
    with path.open("w", encoding="utf-8") as file:
        file.write("date,asset,component,type\n")
        for n in random.permutation(len(dates)):
            file.write(f"{dates[n]},machine {asset[n]},part {component[n]},{kinds[n]}\n")
    return {f"part {n}": shape for n, shape in enumerate(shapes)}


def peak_megabytes() -> float | None:
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def run(path: Path, shapes: dict[str, float]) -> Run:
    start = time.perf_counter()
    from pmxl.cli import cli

    with redirect_stdout(StringIO()) as output, redirect_stderr(StringIO()):
        cli(["fleet", str(path), "--cost-pm", "1000", "--cost-cm", "8000", "--json"], standalone_mode=False)
    seconds = time.perf_counter() - start
    fitted = {part["name"]: part["shape"] for part in json.loads(output.getvalue())["components"]}
    error = np.median([abs(fitted[name] / shape - 1) for name, shape in shapes.items()])
    return Run(seconds, time.process_time(), peak_megabytes(), float(error))


def measure(rows: int, components: int) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "log.csv"
        shapes = write_log(path, rows, components)
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            result = pool.apply(run, (path, shapes))
    memory = "memory not measured" if result.megabytes is None else f"{result.megabytes:.0f} MB"
    print(
        f"{rows:>9,} rows, {components:>5,} components: {result.seconds:5.1f} s "
        f"({result.processor_seconds:.1f} s of processor time), {memory}, "
        f"median error of the shapes {result.shape_error:.1%}"
    )
    return result


def peers_seconds(rows: int) -> float:
    """A plain fit and its optimum for each component, from lives that are at hand and none suspended."""
    from benchmarks.libraries import repyability_optimum, surpyval_fit

    random = np.random.default_rng(1)
    fleet = 200 * random.weibull(random.uniform(1.5, 4, (COMPONENTS, 1)), (COMPONENTS, rows))
    start = time.perf_counter()
    for lives in fleet:
        repyability_optimum(1000, 8000, *surpyval_fit(lives)[:2])
    seconds = time.perf_counter() - start
    print(f"SurPyval and RePyability, {COMPONENTS:,} components of {rows} lives: {seconds:.1f} s")
    return seconds


def main() -> int:
    tenth, whole = measure(ROWS // 10, COMPONENTS // 10), measure(ROWS, COMPONENTS)
    share = measure(ROWS // 10, COMPONENTS).seconds / peers_seconds(ROWS // 10 // COMPONENTS)
    growth = whole.seconds / tenth.seconds
    targets = {
        "the shapes are the true ones, to 5 %": whole.shape_error < 0.05,
        f"100 rows a component take {share:.2f} of the peers' time": share <= MOST_SHARE,
        f"ten times the log takes {growth:.1f} times as long": growth < MOST_GROWTH,
    }
    if whole.megabytes is not None:
        targets[f"under {MOST_MEGABYTES} MB"] = whole.megabytes < MOST_MEGABYTES
    for target, met in targets.items():
        print(f"{'met' if met else 'MISSED'}: {target}")
    return 0 if all(targets.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
