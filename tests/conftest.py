import gc
import os

import pytest
from hypothesis import HealthCheck, settings

# Seeded, so a failure repeats. No deadline, because no test is timed.
settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")

# Workbooks are millions of small objects, which the collector would otherwise walk again and again.
gc.set_threshold(200_000, 20, 20)

# The tests already use every core, and the spare threads of numpy's BLAS would spin against them.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# Without these, glibc hands the memory of each large array back to the system, only to ask for it again.
os.environ.setdefault("MALLOC_TRIM_THRESHOLD_", str(2**28))
os.environ.setdefault("MALLOC_MMAP_THRESHOLD_", str(2**25))

TEMPLATES = ("interval-study", "fleet-plan", "condition-monitoring", "task-selection", "policy-comparison")
SLOW = ("tests/books", "tests/released", "tests/test_one_answer", "tests/cli", "tests/hosts")


def group_of(test):
    """A template's tests, or else a file's, stay in one process, which then builds their workbooks once."""
    templates = [name for name in TEMPLATES if name in test.replace("_", "-")]
    return templates[0] if templates and test.startswith("tests/books") else test.partition("::")[0]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The quick tests come last, so that the processes finish together."""
    for item in items:
        item.add_marker(pytest.mark.xdist_group(group_of(item.nodeid)))
    items.sort(key=lambda item: not item.nodeid.startswith(SLOW))


def pytest_sessionfinish():
    gc.freeze()  # or pytest would search all the workbooks for garbage before it ends
