"""Posteriors that were worked out lately, kept by the lives that they rest on.

A workbook asks for the same posterior in dozens of cells, and again whenever a cost changes. What is kept is
shared between callers, so none may change it.
"""

import hashlib
import threading
from collections import OrderedDict
from collections.abc import Callable, Iterator
from typing import TypeVar, cast

import numpy as np

T = TypeVar("T")

_MEGABYTE = 2**20


class Cache:
    """Once it holds more than `most_bytes`, it drops what has gone unused for longest."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes, self._bytes = most_bytes, 0
        self._entries: OrderedDict[bytes, tuple[object, int]] = OrderedDict()
        self._lock = threading.Lock()  # a spreadsheet may call from several threads

    def get(self, inputs: object, compute: Callable[[], T]) -> T:
        """What `compute` gives, which must depend on the contents of `inputs` alone."""
        key = fingerprint(inputs)
        with self._lock:
            if key in self._entries:
                self._entries.move_to_end(key)
                return cast(T, self._entries[key][0])
        value = compute()
        size = sum(leaf.nbytes for leaf in _leaves(value) if isinstance(leaf, np.ndarray))
        with self._lock:
            if key not in self._entries:
                self._entries[key] = value, size
                self._bytes += size
            while self._bytes > self._most_bytes:
                _, (_, freed) = self._entries.popitem(last=False)
                self._bytes -= freed
        return value

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._bytes = 0


# Draws take longest to make and least room, so tables must not push them out.
DRAWS = Cache(64 * _MEGABYTE)  # of a thousand components
POSTERIORS = Cache(160 * _MEGABYTE)  # the tables of two hundred


def clear() -> None:
    """Forget everything, so that a benchmark times the work itself."""
    DRAWS.clear()
    POSTERIORS.clear()


def fingerprint(inputs: object) -> bytes:
    """The same for all objects with the same contents."""
    digest = hashlib.sha256()
    for leaf in _leaves(inputs):
        if isinstance(leaf, np.ndarray):
            digest.update(f"{leaf.dtype.str}{leaf.shape}".encode())
            digest.update(leaf.tobytes())
        else:
            digest.update(f"{leaf!r};".encode())
    return digest.digest()


def _leaves(value: object) -> Iterator[object]:
    """The arrays, numbers and texts within an object."""
    if isinstance(value, tuple | list):
        for part in value:
            yield from _leaves(part)
    elif hasattr(value, "__dict__"):
        yield from _leaves(list(vars(value).values()))
    else:
        yield value
