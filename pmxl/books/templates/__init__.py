"""The templates. Each is the module named like its file, with an `example()` that gives that file."""

import importlib

TEMPLATES = {
    "interval-study": "From lives and two costs: how often to replace one part, and what that saves.",
    "policy-comparison": "Run to failure, age, block and minimal repair side by side.",
    "condition-monitoring": "The signal at which to replace, and whether monitoring pays.",
    "fleet-plan": "Intervals, yearly costs and parts for many components, ranked by saving.",
    "task-selection": "The maintenance task for each failure mode, with its interval and reason.",
}
WORKBOOKS = TEMPLATES | {"worked-examples": "The papers' tables and figures, printed beside calculated."}


def example(name: str) -> bytes:
    """One of WORKBOOKS, built afresh and calculated."""
    book: bytes = importlib.import_module(f"{__name__}.{name.replace('-', '_')}").example()
    return book
