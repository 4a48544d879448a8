"""The worker process as LibreOffice sees it: started on first use, and replaced when it dies or hangs."""

from __future__ import annotations

import contextlib
import json
import math
import os
import subprocess
import threading
import time
from collections.abc import Mapping, Sequence
from typing import Any

TIMEOUT_SECONDS = 30.0  # for one call, unless PMXL_TIMEOUT says otherwise
REST_SECONDS = 10.0  # for which calls fail at once, after two failures close together
LIBRARY_PATHS = ("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


class NoAnswerError(Exception):
    """The call cannot be calculated. The message tells the user why."""


class _EndedError(Exception):
    pass


def timeout_seconds() -> float:
    with contextlib.suppress(ValueError):
        seconds = float(os.environ.get("PMXL_TIMEOUT", ""))
        if 0 < seconds < threading.TIMEOUT_MAX:
            return seconds
    return TIMEOUT_SECONDS


class Client:
    """Sends a line of JSON down the worker's standard input, and reads a line back."""

    def __init__(self, command: Sequence[str], folder: str, environment: Mapping[str, str]) -> None:
        self._command, self._folder, self._environment = command, folder, environment
        self._process: Any = None
        self._greeting: Any = None
        self._last_failure = self._resting_until = -math.inf
        self._reason = ""

    def greeting(self) -> Any:
        """What the worker says about itself when it starts."""
        if self._greeting is None:
            self.ask(None)
        return self._greeting

    def ask(self, request: Any) -> Any:
        began = time.monotonic()
        if began < self._resting_until:
            raise NoAnswerError(self._reason)
        try:
            return self._ask_twice(json.dumps(request).encode("ascii") + b"\n")
        except NoAnswerError as error:
            # After two failures close together, the other cells fail at once rather than wait in turn.
            if began - self._last_failure < REST_SECONDS:
                self._resting_until, self._reason = time.monotonic() + REST_SECONDS, str(error)
            self._last_failure = time.monotonic()
            raise

    def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None:
            process.kill()
            for pipe in (process.stdin, process.stdout):
                with contextlib.suppress(OSError):
                    pipe.close()
            process.wait()

    def _ask_twice(self, line: bytes) -> Any:
        """A worker may have died since the last call, which is no fault of this one."""
        for _ in range(2):
            with contextlib.suppress(_EndedError):
                if self._process is None:
                    self._start()
                return self._exchange(line, timeout_seconds())
        raise NoAnswerError("pmxl's worker process ended before it answered. Run pmxl doctor.")

    def _start(self) -> None:
        # LibreOffice sets these for its own Python, and they would break any other.
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.upper().startswith("PYTHON") and name not in LIBRARY_PATHS
        }
        try:
            self._process = subprocess.Popen(
                self._command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                cwd=self._folder,
                env={**inherited, **self._environment},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise NoAnswerError(
                f"Cannot start {self._command[0]}: {error.strerror}. Run pmxl install --libreoffice again."
            ) from error
        self._greeting = self._exchange(b"", max(timeout_seconds(), TIMEOUT_SECONDS))

    def _exchange(self, line: bytes, seconds: float) -> Any:
        process, began = self._process, time.monotonic()
        # Killing the worker ends a blocked write as well as a blocked read, on every system.
        watchdog = threading.Timer(seconds, process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            process.stdin.write(line)
            process.stdin.flush()
            return json.loads(process.stdout.readline())
        except (OSError, ValueError) as error:
            self.stop()
            if time.monotonic() - began < 0.99 * seconds:  # timers and clocks differ by a tick
                raise _EndedError from error
            raise NoAnswerError(f"pmxl gave no answer within {seconds:g} s, and was stopped.") from error
        finally:
            watchdog.cancel()
