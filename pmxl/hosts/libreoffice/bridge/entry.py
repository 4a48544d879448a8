"""What the Basic wrappers call."""

# mypy: disable-error-code="import-not-found"
from __future__ import annotations

import functools
import json
from pathlib import Path
from typing import Any

from .cells import ReferredCells, error_value, from_basic, to_calc
from .client import Client, NoAnswerError
from .skipped import UNSURE, SkippedArguments

SETTINGS = "worker.json"


class Bridge:
    def __init__(self, context: Any) -> None:
        self._context = context
        self._client = client_for(Path(__file__).parent)
        self._skipped = SkippedArguments()

    def calculate(self, name: str, given: tuple[Any, ...]) -> Any:
        try:
            most_cells = self._client.greeting()["most_cells"]
            arguments = [from_basic(x, most_cells) for x in given]
            values = [x.value if isinstance(x, ReferredCells) else x for x in arguments]
            doubtful = self._doubtful_zeros(name, arguments, values)
            boxes = [x.box if isinstance(x, ReferredCells) else x for x in arguments]
            skipped = doubtful and self._skipped.among(doubtful, name, boxes, self._callers(arguments))
            if skipped is not None:
                return to_calc(self._ask(name, values, skipped))
            # Calc sizes a new array formula by a trial outside any cell, so the errors need the right size.
            return UNSURE if name == "PM_WHY" else to_calc(_all_errors(self._ask(name, values, doubtful)))
        except NoAnswerError as error:
            return str(error) if name == "PM_WHY" else error_value("#N/A")
        finally:
            self._skipped.end_of_call()

    def _ask(self, name: str, values: list[Any], skipped: frozenset[int]) -> Any:
        return self._client.ask([name, [None if at in skipped else x for at, x in enumerate(values)]])

    def _doubtful_zeros(self, name: str, arguments: list[Any], values: list[Any]) -> frozenset[int]:
        """Where a 0 may stand for a skipped argument, and that would mean something else."""
        # PM_WHY takes another function's name, and then that function's arguments.
        meant, shift = (str(values[0]).upper(), 1) if name == "PM_WHY" and values else (name, 0)
        harmless = self._client.greeting()["zero_by_default"].get(meant, ())
        return frozenset(at for at, x in enumerate(arguments) if x == 0 and at - shift not in harmless)

    def _callers(self, arguments: list[Any]) -> list[Any]:
        """The documents that the call can have come from."""
        for x in arguments:
            if isinstance(x, ReferredCells) and x.cells is not None:
                # A document that is still opening is in no list, and only a sheet's forms lead back to it.
                return [x.cells.getSpreadsheet().getDrawPage().getForms().getParent()]
        # Unlike the desktop, this also knows the documents that have no window.
        models = self._context.getValueByName("/singletons/com.sun.star.frame.theGlobalEventBroadcaster")
        return [model for model in models if hasattr(model, "getSheets")]


def _all_errors(result: Any) -> Any:
    return list(map(_all_errors, result)) if isinstance(result, list) else {"error": "#N/A"}


def client_for(folder: Path) -> Client:
    """The program to run comes from the file that `pmxl install` wrote, and from nowhere else."""
    settings = json.loads((folder / SETTINGS).read_bytes())
    command = settings["command"]
    return Client(command, str(Path(command[0]).parent), settings["environment"])


@functools.lru_cache(maxsize=1)
def _bridge() -> Bridge:
    import uno

    return Bridge(uno.getComponentContext())


def calculate(name: str, arguments: tuple[Any, ...]) -> Any:
    return _bridge().calculate(name, arguments)
