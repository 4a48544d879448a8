"""The worker's life beside real LibreOffice."""

import contextlib
import json
import os
import signal
import threading
from multiprocessing.connection import Listener
from pathlib import Path

import pytest
import xlsxwriter

from pmxl.functions import CellError
from pmxl.hosts.libreoffice.bridge.entry import SETTINGS
from pmxl.hosts.libreoffice.profile import UserProfile
from tests.hosts.libreoffice.office import Office


class Workers:
    """Has a profile start watched_worker.py, and keeps a line to each one that starts."""

    def __init__(self, profile):
        self.listener = Listener(backlog=50)
        self.lines, self.facts = [], []
        self._arrived = threading.Semaphore(0)
        settings = UserProfile(profile).bridge / SETTINGS
        content = json.loads(settings.read_bytes())
        content["command"][-2:] = [str(Path(__file__).with_name("watched_worker.py")), self.listener.address]
        settings.write_text(json.dumps(content), encoding="ascii")
        threading.Thread(target=self._accept, daemon=True).start()

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                self.lines.append(self.listener.accept())
                self.facts.append(self.lines[-1].recv())
                self._arrived.release()

    def next(self):
        assert self._arrived.acquire(timeout=30)
        return self.lines[-1], self.facts[-1]


def ends(line):
    try:
        while line.poll(20):
            line.recv()
    except (EOFError, OSError):
        return True
    return False


def mean_life(book, scale):
    book.enter("A1", f"=WEIBULL3_MTTF(1;{scale})")
    return book["A1"]


def test_one_worker_is_replaced_when_it_dies_or_hangs_and_ends_with_libreoffice(profile, tmp_path):
    workers = Workers(profile)
    with xlsxwriter.Workbook(tmp_path / "hanging.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for row in range(1000):
            sheet.write_formula(row, 0, '=WEIBULL3_MTTF(1,"hang")', value="")

    with Office(profile, pmxl=False, environment={"PMXL_TIMEOUT": "1.5"}) as office, office.open() as book:
        assert not workers.lines
        assert [mean_life(book, scale) for scale in (1, 2, 3)] == [1, 2, 3]
        first, facts = workers.next()
        assert len(workers.lines) == 1

        os.kill(facts["pid"], signal.SIGTERM)
        assert ends(first)
        assert mean_life(book, 4) == 4
        second, _ = workers.next()

        assert mean_life(book, '"hang"') == CellError.NA
        assert ends(second)
        assert mean_life(book, 5) == 5

        with office.open(tmp_path / "hanging.xlsx") as hanging:
            assert hanging["A1:A1000"] == [[CellError.NA]] * 1000
        assert len(workers.lines) <= 5  # each one stands for a wait
    assert all(map(ends, workers.lines))


def test_nothing_leaks_into_the_worker_and_it_ends_when_libreoffice_is_killed(profile, tmp_path):
    workers = Workers(profile)
    folder = tmp_path / "downloads"
    folder.mkdir()
    for name in ("pmxl", "numpy", "scipy", "pmxl_bridge"):
        (folder / f"{name}.py").write_text("raise SystemExit", encoding="ascii")
    with xlsxwriter.Workbook(folder / "book.xlsx") as workbook:
        workbook.add_worksheet()
    foreign = {"PYTHONSTARTUP": str(folder), "LD_LIBRARY_PATH": str(folder)}

    with Office(profile, pmxl=False, environment=foreign, cwd=folder) as office:
        book = office.open(folder / "book.xlsx")
        assert mean_life(book, 7) == 7
        line, facts = workers.next()
        assert not [name for name in facts["environment"] if name.startswith("PYTHON")]
        assert facts["environment"].get("LD_LIBRARY_PATH") == os.environ.get("LD_LIBRARY_PATH")
        assert not {"", str(folder)} & {facts["folder"], *facts["path"]}

        def kill_once_busy():
            line.poll(30)
            os.kill(office.pid, getattr(signal, "SIGKILL", signal.SIGTERM))

        threading.Thread(target=kill_once_busy).start()
        with pytest.raises((EOFError, OSError)):
            mean_life(book, '"hang"')
        assert ends(line)
        office.kill()
