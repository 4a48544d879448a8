import shutil

import pytest

from pmxl.hosts import libreoffice
from tests.hosts.libreoffice.office import Office, require_libreoffice, skip_graphics_tests


@pytest.fixture(scope="session")
def installed(tmp_path_factory):
    """A new profile with pmxl in it, for tests to copy."""
    require_libreoffice()
    folder = tmp_path_factory.mktemp("libreoffice") / "new"
    libreoffice.install(folder)
    skip_graphics_tests(folder)
    return folder


@pytest.fixture
def profile(installed, tmp_path):
    return shutil.copytree(installed, tmp_path / "Zoë's profile")


@pytest.fixture(scope="session")
def office(installed, tmp_path_factory):
    with Office(shutil.copytree(installed, tmp_path_factory.mktemp("office") / "my profilé")) as office:
        yield office


@pytest.fixture
def book(office):
    with office.open() as book:
        yield book
