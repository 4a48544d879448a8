"""Shows on a terminal that a long job is alive. Piped output gets none of it."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager


@contextmanager
def working(what: str) -> Iterator[Callable[[range, str], Iterable[int]]]:
    """A line on standard error, which goes once the work is done. It gives a way to count a loop's steps."""
    if not sys.stderr.isatty():
        yield lambda steps, _: steps
        return
    from rich import progress as rich  # it takes longer to import than a small job takes to run
    from rich.console import Console

    columns = "{task.description}", rich.BarColumn(), rich.TimeElapsedColumn()
    with rich.Progress(*columns, console=Console(stderr=True), transient=True) as progress:
        waiting = progress.add_task(what, total=None)

        def track(steps: range, name: str) -> Iterator[int]:
            progress.update(waiting, visible=False)
            loop = progress.add_task(name, total=len(steps))
            yield from progress.track(steps, task_id=loop)
            progress.remove_task(loop)
            progress.update(waiting, visible=True)

        yield track
