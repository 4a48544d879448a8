"""Real LibreOffice for tests: headless, with a private profile, driven over a named pipe.

with Office(folder) as office, office.open(path) as book:
    book["cost_cm"] = 8000
    book.recalculate()
    assert book["Summary!B2"] == ...
"""

import contextlib
import json
import os
import shutil
import signal
import subprocess
import time
from multiprocessing.connection import Client, arbitrary_address, default_family
from pathlib import Path

from pmxl.functions import CellError
from pmxl.hosts import libreoffice
from pmxl.hosts.libreoffice import program
from pmxl.hosts.libreoffice.bridge.cells import error_name
from pmxl.hosts.libreoffice.profile import UserProfile

PATIENCE_SECONDS = 120
FILTERS = {".xlsx": "Calc MS Excel 2007 XML", ".ods": "calc8", ".pdf": "calc_pdf_Export"}
SERVE = "vnd.sun.star.script:inside_office.py$serve?language=Python&location=user"
SETTING = """<item oor:path="/org.openoffice.Setup/{}">
<prop oor:name="{}" oor:op="fuse"><value>{}</value></prop></item></oor:items>"""


def require_libreoffice():
    """Skip the test where LibreOffice is missing, unless PMXL_REQUIRE_LIBREOFFICE forbids that."""
    import pytest

    if not libreoffice.is_present():
        (pytest.fail if os.environ.get("PMXL_REQUIRE_LIBREOFFICE") else pytest.skip)(
            "LibreOffice is not installed"
        )


def desktop_path():
    """Debian's LibreOffice takes the first python3 on PATH for its own, and no other can run a macro."""
    folders = os.environ["PATH"].split(os.pathsep)
    return os.pathsep.join(folders if os.name == "nt" else ["/usr/bin", *folders])


def _add_setting(profile, group, name, value):
    settings = UserProfile(profile).settings
    if not settings.exists():
        program.run_headless(profile, "--terminate_after_init")
    text = settings.read_text(encoding="utf-8").replace("</oor:items>", SETTING.format(group, name, value))
    settings.write_text(text, encoding="utf-8")


def skip_graphics_tests(profile):
    """LibreOffice tests its graphics for a second at each start, until a window has noted its version."""
    _add_setting(profile, "Product", "ooSetupLastVersion", "999.0")


class Office:
    """One start of LibreOffice, for any number of workbooks. `profile` is a folder, which may be new."""

    def __init__(self, profile, *, pmxl=True, locale=None, environment=None, cwd=None):
        require_libreoffice()
        self.profile = Path(profile)
        if pmxl:
            libreoffice.install(self.profile)
        skip_graphics_tests(self.profile)
        if locale:
            _add_setting(self.profile, "L10N", "ooSetupSystemLocale", locale)
        scripts = self.profile / "user/Scripts/python"
        scripts.mkdir(parents=True, exist_ok=True)
        shutil.copy(Path(__file__).with_name("inside_office.py"), scripts)

        address = arbitrary_address(default_family)
        self.process = subprocess.Popen(
            program.command(self.profile, "--headless", "--norestore", SERVE),
            env={**os.environ, "PATH": desktop_path(), **(environment or {}), "PMXL_TEST_PIPE": address},
            cwd=cwd,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            start_new_session=True,
        )
        self._pipe = self._connect(address)
        self.pid = self.ask("pid")

    def _connect(self, address):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline and self.process.poll() is None:
            with contextlib.suppress(OSError):
                return Client(address)
            time.sleep(0.02)
        self.kill()
        raise RuntimeError("LibreOffice did not start the test macro. Is its Python scripting installed?")

    def ask(self, name, *arguments):
        self._pipe.send_bytes(json.dumps([name, arguments]).encode())
        if not self._pipe.poll(PATIENCE_SECONDS):
            self.kill()
            raise TimeoutError(f"LibreOffice did not answer {name}.")
        reply = json.loads(self._pipe.recv_bytes(), object_hook=_with_errors)
        if "fault" in reply:
            raise RuntimeError(reply["fault"])
        return reply["value"]

    def open(self, path=None):
        """The workbook at `path`, or a new one."""
        return Book(self, Path(path).resolve().as_uri() if path else "private:factory/scalc")

    def kill(self):
        if hasattr(os, "killpg"):  # soffice is a launcher, and the program itself is its child
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)
        else:
            subprocess.run(["taskkill", "/F", "/T", "/PID", str(self.process.pid)], check=False)
        self.process.wait()

    def close(self):
        self._pipe.close()
        try:
            self.process.wait(20)
        except subprocess.TimeoutExpired:
            self.kill()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()


def _with_errors(value):
    return CellError(error_name(value["error"])) if value.keys() == {"error"} else value


class Book:
    """`where` is a defined name, "A1:B2" on the first sheet, or "Sheet!A1:B2"."""

    def __init__(self, office, url):
        self._office = office
        self._id = office.ask("open", url)

    def _ask(self, name, *arguments):
        return self._office.ask(name, self._id, *arguments)

    def __getitem__(self, where):
        """A float, text ("" for a blank) or CellError; for several cells, rows of those."""
        rows = self._ask("get", where)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def __setitem__(self, where, values):
        """A value, a list (a column) or a list of rows, from the first cell of `where` on. None is blank."""
        values = values.tolist() if hasattr(values, "tolist") else values
        rows = values if isinstance(values, list | tuple) else [values]
        rows = [row if isinstance(row, list | tuple) else [row] for row in rows]
        self._ask("set", where, [[x if isinstance(x, str) else _number(x) for x in row] for row in rows])

    def clear(self, where):
        self._ask("clear", where)

    def delete_rows(self, where):
        self._ask("delete_rows", where)

    def insert_rows(self, where):
        """As many as `where` has, above it."""
        self._ask("insert_rows", where)

    def sort(self, where):
        """Its rows, by the first column."""
        self._ask("sort", where)

    def enter(self, where, formula):
        """A formula with semicolons between its arguments. "{=...}" makes an array formula."""
        self._ask("enter", where, formula)

    def type(self, where, text):
        """As a user types it, in the locale."""
        self._ask("type", where, text)

    def text(self, where):
        """As the cell shows it."""
        return self._ask("text", where)

    def configure(self, name, value):
        """Set a property of the document, such as IsIterationEnabled."""
        self._ask("configure", name, value)

    def errors(self):
        """Every cell that shows an error, as {"Sheet.A1": "#NUM!"}."""
        return self._ask("errors")

    def recalculate(self, *, hard=True):
        """Every formula, or only those that are out of date. Returns the seconds that it took."""
        return self._ask("recalculate", hard)

    def begin_edits(self):
        self._ask("begin_edits")

    def undo_edits(self):
        """Put back what was set or cleared since `begin_edits`. False if there were other edits too."""
        return self._ask("undo_edits")

    def save(self, path):
        self._ask("save", Path(path).resolve().as_uri(), FILTERS[Path(path).suffix])

    def close(self):
        self._ask("close")

    def __enter__(self):
        return self

    def __exit__(self, kind, *_):
        if kind is None or self._office.process.poll() is None:
            self.close()


def _number(value):
    return "" if value is None else float(value)
