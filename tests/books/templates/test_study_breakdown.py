"""The study workbook of lives that have modes and groups."""

import numpy as np
import pytest

import pmxl
from tests.books.templates.books import Headless, column, loaded, sound_file, summary_text
from tests.cli.test_study_questions import csv, figures, flowing, two_makes, two_modes

TIMES, MODES = two_modes(60)
MAKES = ["=Acme", "Bolt"] * 30


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("breakdown")


@pytest.fixture(scope="module")
def found(folder):
    path = csv(folder, "hours,failure mode,make", TIMES, MODES, MAKES)
    return figures(path, "--group", "make", "-o", folder / "x.xlsx"), flowing(path, "--group", "make")


@pytest.fixture(scope="module")
def copies(folder, found):
    return [sound_file(folder / name) for name in ("x.xlsx", "x-shared.xlsx")]


def sentences(book):
    return [words for (words,) in book["Breakdown!A4:A30"] if len(words) > 80]


def test_it_is_saved_with_the_commands_figures_and_words(copies, found):
    expected, report = found
    for content in copies:
        book = Headless(content)
        assert book.errors() == {}
        assert book["recommended_tp"] == pytest.approx(expected["recommended_tp"])
        assert column(book, "mode_savings") == pytest.approx([row["saving"] for row in expected["modes"]])
        assert column(book, "group_names") == [row["group"] for row in expected["groups"]]
        assert [words in report for words in sentences(book)] == [True] * 3
        assert all(words in summary_text(book) for words in sentences(book)[:2])
        sheets = [sheet for sheet in loaded(content) if sheet.sheet_state == "visible"]
        assert len(sheets) == 6
        assert loaded(content)["Lives"]["H5"].data_type == "s"


def test_with_the_add_in_it_follows_a_cost(copies, open_in):
    book = open_in("office_with_pmxl", copies[0])
    book["cost_cm"] = 1500
    expected = pmxl.pm_mode_savings(500, 1500, TIMES, MODES)
    assert column(book, "mode_savings") == pytest.approx([row.saving for row in expected])
    expected = pmxl.pm_group_costs(500, 1500, MAKES, TIMES, modes=MODES)
    assert column(book, "group_chances") == pytest.approx([row.chance_cheapest for row in expected])


def test_without_it_the_answer_follows_and_the_tables_say_that_they_cannot(copies, open_in):
    book = open_in("office_without_pmxl", copies[1])
    assert len(column(book, "mode_savings")) == 2
    book["cost_cm"] = 9000
    assert book.errors() == {}
    expected = pmxl.pm_recommend(500, 9000, TIMES, modes=MODES).interval
    assert book["recommended_tp"] == pytest.approx(expected, rel=0.005)
    assert column(book, "mode_savings") == column(book, "group_costs") == []
    assert sum("cannot work out this table" in words for words in sentences(book)) == 2
    assert "costliest" not in summary_text(book)
    book["cost_cm"] = 5000
    assert len(column(book, "group_costs")) == 2


def test_a_warning_about_the_file_lasts_as_long_as_its_lives(tmp_path):
    figures(csv(tmp_path, "hours,make", *two_makes()), "-o", tmp_path / "x.xlsx")
    book = Headless((tmp_path / "x.xlsx").read_bytes())
    assert "differ clearly" in summary_text(book)
    book["Lives!B5"] = np.linspace(500, 900, 80).tolist()
    assert "differ clearly" not in summary_text(book)
