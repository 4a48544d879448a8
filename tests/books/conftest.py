"""The spreadsheet programs in which tests open a workbook."""

import itertools

import pytest

from tests.books.templates.books import Headless, IronCalc
from tests.hosts.libreoffice.office import Office

ENGINES = {"recalc": Headless, "ironcalc": IronCalc}


@pytest.fixture(scope="session")
def office_with_pmxl(tmp_path_factory):
    with Office(tmp_path_factory.mktemp("with-pmxl")) as office:
        yield office


@pytest.fixture(scope="session")
def office_without_pmxl(tmp_path_factory):
    """As for any reader who lacks the add-in, it keeps a workbook's saved values."""
    with Office(tmp_path_factory.mktemp("without-pmxl"), pmxl=False) as office:
        yield office


@pytest.fixture(scope="session")
def as_file(tmp_path_factory):
    folder, numbers = tmp_path_factory.mktemp("opened"), itertools.count()

    def written(content):
        path = folder / f"{next(numbers)}.xlsx"
        path.write_bytes(content)
        return path

    return written


@pytest.fixture(scope="module")
def kept_open():
    """Opening a template takes five times as long as editing it, so the tests of a module pass it on."""
    books = {}
    yield books
    for book in books.values():
        book.close()


@pytest.fixture
def open_in(request, kept_open, as_file):
    """`open_in(program, content)`, where program is one of ENGINES or the name of an office fixture."""
    in_use = {}

    def opened(program, content):
        if program in ENGINES:
            return ENGINES[program](content)
        office = request.getfixturevalue(program)
        book = kept_open.pop((program, content), None) or office.open(as_file(content))
        book.begin_edits()
        in_use[book] = program, content
        return book

    yield opened
    for book, key in in_use.items():
        if book.undo_edits():
            kept_open[key] = book
        else:
            book.close()


@pytest.fixture(scope="session")
def open_without_pmxl(office_without_pmxl, as_file):
    """`with open_without_pmxl(content) as book` always opens the file afresh."""
    return lambda content: office_without_pmxl.open(as_file(content))
