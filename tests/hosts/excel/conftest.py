import shutil
import sys

import pytest
from pyopenvba.apps.excel import Range

from pmxl.hosts.excel import addin
from pmxl.hosts.excel.launch import Launch
from tests.hosts.excel.fake_windows import Computer
from tests.hosts.excel.spreadsheet import Excel

if sys.platform == "win32":
    from tests.hosts.excel.real_com import RealDlls as Dlls
else:
    from tests.hosts.excel.com import Dlls


@pytest.fixture(scope="session")
def built_addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "pmxl.xlam"
    (dll_folder := path.with_name("Zoë Łoś")).mkdir()
    for dll in addin.dll_files():
        shutil.copy(dll, dll_folder)
    path.write_bytes(addin.build(Launch(sys.executable, str(dll_folder))))
    return path


@pytest.fixture(scope="session")
def servers():
    """One Python serves every test, as it serves every workbook."""
    running = {}
    yield running
    for server in running.values():
        server.close()


@pytest.fixture
def excel(built_addin, servers, monkeypatch):
    # The model would cut each range to the used cells by itself, which Excel does not do.
    monkeypatch.setattr(Range, "bounded", lambda cells: cells.first)
    return Excel(built_addin, Dlls(servers))


@pytest.fixture
def computer(tmp_path, monkeypatch):
    computer = Computer(tmp_path, monkeypatch)
    computer.add_excel()
    return computer
