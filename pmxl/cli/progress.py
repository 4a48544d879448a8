"""Shows on a terminal that a long job is alive. Piped output gets none of it."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def working(what: str) -> Iterator[None]:
    """A spinner and the time so far, on standard error, which go once the work is done."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console  # it takes longer to import than a small job takes to run
    from rich.progress import Progress, SpinnerColumn, TimeElapsedColumn

    columns = SpinnerColumn("line"), "{task.description}", TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        progress.add_task(what, total=None)
        yield
