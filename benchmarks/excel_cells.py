"""The way from Excel's cells into a function, through xlwings' real server with pywin32 faked.

COM's own time is in neither figure, because Excel is not run. benchmarks.peers prints them.
"""

import subprocess
import sys
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]

# Each side runs in a new process, after the same fakes, and prints its own time.
_PRELUDE = """
import sys, time
from tests.hosts.excel.fake_pywin32 import import_xlwings_as_on_windows
start = time.perf_counter()
xlwings = import_xlwings_as_on_windows()
xlwings._xlwindows.Apps.cleanup = lambda: None
server = xlwings.com_server.XLPython()
"""
_COLUMN = """
import random, timeit
random.seed(1)
column = tuple((random.weibullvariate(1000, 2.5),) for _ in range(1_000_000))
"""
# PM_TREND has the least mathematics of the functions that take data, and that is timed too.
_PMXL_CELLS = """
run = lambda: server.CallUDF("pmxl.hosts.excel.udf", "calculate", ("PM_TREND", None, column))
assert [type(cell) for cell in run()] == [float, float]
print(min(timeit.repeat(run, number=1, repeat=3, timer=time.process_time)))
"""
_PEER_CELLS = """
@xlwings.func
def count(cells):
    return len(cells)
__file__ = "peer"
run = lambda: server.CallUDF("__main__", "count", (column,))
assert run() == len(column)
print(min(timeit.repeat(run, number=1, repeat=3, timer=time.process_time)))
"""
_PMXL_FIRST = """
import pmxl.hosts.excel.__main__
result = server.CallUDF("pmxl.hosts.excel.udf", "calculate", ("PM_OPT_TP", None, 500.0, 5000.0, 2.5, 1000.0))
print(time.perf_counter() - start)
assert abs(result - 354.57440963) < 1e-6
"""
_PEER_FIRST = """
import numpy, scipy.special
print(time.perf_counter() - start)
"""


def _seconds(script: str) -> float:
    command = [sys.executable, "-c", _PRELUDE + script]
    return float(subprocess.run(command, cwd=_ROOT, stdout=subprocess.PIPE, check=True).stdout)


def _best_of(repeats: int, own: str, peer: str) -> tuple[float, float]:
    """In turns, so that a slow spell of the machine falls on both."""
    pairs = [(_seconds(own), _seconds(peer)) for _ in range(repeats)]
    return min(first for first, _ in pairs), min(second for _, second in pairs)


def million_cells() -> tuple[float, float]:
    """pmxl with a function's whole work, and xlwings' default converter with none. Target: a fifth."""
    return _best_of(3, _COLUMN + _PMXL_CELLS, _COLUMN + _PEER_CELLS)


def first_formula() -> tuple[float, float]:
    """pmxl to its first answer, and importing numpy, scipy.special and xlwings. Target: at most 1.3 times."""
    return _best_of(7, _PMXL_FIRST, _PEER_FIRST)
