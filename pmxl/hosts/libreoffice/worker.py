"""The process that calculates for LibreOffice, in pmxl's own Python: a line of JSON in, a line out."""

import json
import os
import queue
import threading
from typing import Any, BinaryIO

import numpy as np

from pmxl import __version__, limits
from pmxl.functions import CATALOGUE, CellError, call


def greeting() -> dict[str, Any]:
    """What the bridge needs to know, so that its copy in the profile holds nothing of the catalogue."""
    return {
        "version": __version__,
        "most_cells": limits.RANGE_CELLS,
        "zero_by_default": {
            name: [at for at, argument in enumerate(function.arguments) if argument.default == 0]
            for name, function in CATALOGUE.items()
        },
    }


def reply(line: bytes) -> Any:
    """The result of the call that one line of JSON asks for."""
    request = json.loads(line, object_hook=_from_json)
    return None if request is None else call(*request)


def _from_json(value: dict[str, Any]) -> object:
    if "error" in value:
        return CellError(value["error"])
    rows, height, width = value["rows"], value["height"], value["width"]
    if height * width > limits.RANGE_CELLS:  # it was not read, and the catalogue refuses it by its size
        return np.broadcast_to(np.nan, (height, width))
    return rows + [[None] * width] * (height - len(rows))


def _send(pipe: BinaryIO, message: Any) -> None:
    pipe.write(json.dumps(message, default=lambda error: {"error": error.value}).encode("ascii") + b"\n")
    pipe.flush()


def _listen(pipe: BinaryIO, requests: queue.SimpleQueue[bytes]) -> None:
    """The pipe closes however LibreOffice ends. Watching it here also ends a worker that is busy."""
    for line in pipe:
        requests.put(line)
    os._exit(0)


def main() -> None:
    # Private copies of the pipes, so that nothing that a library reads or prints can disturb them.
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)

    requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, requests), daemon=True).start()
    _send(outgoing, greeting())
    while True:
        _send(outgoing, reply(requests.get()))


if __name__ == "__main__":
    main()
