"""What holds for every workbook that pmxl hands out or writes."""

import io
import json
import math
import re
import zipfile
from pathlib import Path

import pytest
from click.testing import CliRunner
from lxml import etree

from pmxl import files
from pmxl.books.kit.book import Book, Page
from pmxl.books.templates import TEMPLATES, WORKBOOKS, example
from pmxl.cli import cli
from pmxl.hosts.headless.library.from_formualizer import BORROWED
from tests.books.templates.books import (
    committed,
    functions_in,
    loaded,
    members,
    same,
    shared,
    short,
    sound_file,
)
from tests.xlsx.audit import audited, faults

EXAMPLES = files.shipped("workbooks") / "examples"
RELEASED = json.loads((Path(__file__).parents[1] / "released" / "interface.json").read_text("utf-8"))
each_workbook = pytest.mark.parametrize("name", WORKBOOKS)


def agree(name, before, after):
    pairs = [(float(one), float(other)) for one, other in zip(before, after, strict=True)]
    if name != "interval-study":
        return all(same(*pair) for pair in pairs)
    # Its curves are drawn in single precision. Where one of them just pays, a chance moves by its weight.
    close = sum(math.isclose(*pair, rel_tol=1e-4) for pair in pairs)
    return close >= 0.95 * len(pairs) and all(math.isclose(*pair, rel_tol=1e-2) for pair in pairs)


@each_workbook
def test_it_needs_none_of_the_functions_that_a_browser_lacks(name):
    used = functions_in(committed(name))
    assert "IF" in used
    assert not used & BORROWED


@each_workbook
def test_the_committed_file_is_not_stale(name):
    """Formulas, formats and words must be the same. Another machine may round numbers differently."""
    old, new = members(committed(name), ""), members(example(name), "")
    advice = f"Run: python -m pmxl.books {name}"
    assert old.keys() == new.keys(), advice
    number = re.compile(rb"(?<=v>)(-?[\d.]+(?:[eE][-+]?\d+)?)(?=</)")
    for part in (part for part in old if old[part] != new[part]):
        before, after = number.split(old[part]), number.split(new[part])
        unchanged = before[::2] == after[::2] and agree(name, before[1::2], after[1::2])
        assert unchanged, f"{part} differs. {advice}"


@each_workbook
def test_it_passes_the_audit(name):
    audited(committed(name))


@pytest.mark.parametrize(
    "arguments",
    [
        ["fleet", EXAMPLES / "pump-log.csv", "--costs", EXAMPLES / "pump-costs.csv"],
        ["recalc", EXAMPLES.parent / "condition-monitoring.xlsx"],
    ],
    ids=lambda arguments: arguments[0],
)
def test_what_a_command_writes_passes_the_audit(arguments, tmp_path):
    """The tests of `pmxl study` audit the workbooks that they have written anyway."""
    assert CliRunner().invoke(cli, [*map(str, arguments), "-o", str(tmp_path / "out.xlsx")]).exit_code == 0
    written = list(tmp_path.iterdir())
    assert written
    for path in written:
        sound_file(path)


@pytest.mark.parametrize(
    ("part", "sound", "corrupt"),
    [
        ("xl/worksheets/sheet1.xml", b"<sheetData>", b"<sheetData><cols/>"),
        ("xl/worksheets/sheet1.xml", b'<row r="2"', b'<row r="two"'),
        ("xl/workbook.xml", b'state="hidden"', b'state="away"'),
        ("xl/_rels/workbook.xml.rels", b"sheet1.xml", b"sheet99.xml"),
    ],
)
def test_a_corrupted_workbook_fails_the_audit(part, sound, corrupt):
    book = Book("Small")
    Page(book, "Shown", "A title", "A line", [20])
    Page(book, "Hidden", "A title", "A line", [20], hidden=True)
    parts, output = members(audited(book.calculated()), ""), io.BytesIO()
    assert sound in parts[part]
    with zipfile.ZipFile(output, "w") as archive:
        for name, content in (parts | {part: parts[part].replace(sound, corrupt, 1)}).items():
            archive.writestr(name, content)
    assert faults(output.getvalue())


@each_workbook
def test_at_most_six_tabs_show_and_no_hidden_one_prints(name):
    for content in [short(name), *([shared(short(name))] if name in TEMPLATES else [])]:
        book = etree.fromstring(members(content, "^xl/workbook.xml")["xl/workbook.xml"])
        states = [sheet.get("state", "visible") for sheet in book.iter("{*}sheet")]
        areas = (name for name in book.iter("{*}definedName") if name.get("name") == "_xlnm.Print_Area")
        assert states.count("visible") <= 6
        assert set(states) <= {"visible", "hidden"}
        assert all(states[int(area.get("localSheetId"))] == "visible" for area in areas)


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_name_is_either_on_record_or_hidden(name):
    """Begin a scratch name with an underscore. Add one that users may rely on to interface.json."""
    defined = loaded(short(name), values=True).defined_names
    assert {key for key, one in defined.items() if not one.hidden} == set(RELEASED["names"][name].split())
