"""Any input gives an answer or a named error."""

import contextlib
import io
import random
import re
import subprocess
import sys
import zipfile
from datetime import datetime

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pmxl.errors import InputError
from pmxl.limits import TABLE_ROWS
from pmxl.records.lives.reader import read_life_table
from pmxl.records.logs.costs import read_costs
from pmxl.records.logs.history import HistoryOptions, history_of
from pmxl.records.logs.reader import read_log
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.reader import read_table
from tests.records.test_workbooks import rewritten
from tests.records.writers import lives_in, ods, ods_row, saved, xls, xlsx

ROWS = [
    ["date", "asset", "component", "status", "life"],
    *(
        [datetime(2024, month, 20), f"P{month % 2}", "seal", "FS"[month % 3 == 0], 100.5 * month]
        for month in range(1, 9)
    ),
]
TEXT = "\n".join(",".join(map(str, row)) for row in ROWS).encode()
FILES = {
    "csv": TEXT,
    "utf-16": TEXT.decode().encode("utf-16"),
    "xlsx": xlsx(ROWS),
    "xls": xls(ROWS),
    "ods": ods(ROWS),
}
SHEET = "xl/worksheets/sheet1.xml"


def as_lives(table):
    found = read_life_table(table, {}).lives
    assert np.isfinite([found.times, found.counts, found.entry]).all()
    assert (found.counts > 0).all()


def as_log(table):
    lengths = history_of(read_log(table, {}), HistoryOptions(table.options.as_of)).length
    assert (np.isfinite(lengths) & (lengths > 0)).all()


def as_costs(table):
    found = read_costs(table.copy(FileOptions(role="costs")), None, ["a", "b"], "days")
    assert all(0 < cost < np.inf for part in found.values() for cost in part[:2])


@contextlib.contextmanager
def or_a_named_error():
    try:
        yield
    except InputError as error:
        assert re.search(r"lives\.csv|--as-of", str(error))
        assert str(error).isprintable()


def answers_or_refuses(folder, content, **options):
    with or_a_named_error():
        table = read_table(saved(folder, content), FileOptions(**options))
        for read in (as_lives, as_log, as_costs):
            with or_a_named_error():
                read(table.silent_copy())


def damaged(content, chance):
    content = bytearray(content)
    for _ in range(chance.choice([1, 1, 3, 10])):
        at, length = chance.randrange(len(content) + 1), chance.choice([1, 1, 2, 4, 40])
        pieces = [chance.randbytes(length), b"", b"\xff" * length, b"9" * length, content[at // 2 :][:length]]
        content[at : at + length] = chance.choice(pieces)
    return bytes(content[: chance.randrange(len(content) + 1)] if chance.random() < 0.1 else content)


@pytest.mark.parametrize("name", FILES)
def test_the_files_are_read_before_they_are_damaged(tmp_path, name):
    table = read_table(saved(tmp_path, FILES[name]), FileOptions())
    assert read_life_table(table.silent_copy(), {}).lives.times.tolist() == [row[-1] for row in ROWS[1:]]
    assert len(read_log(table, {}).jobs.row) == len(ROWS[1:])


@pytest.mark.parametrize("name", FILES)
def test_damaged_bytes(tmp_path, capfd, name):
    for seed in range(60):
        answers_or_refuses(tmp_path, damaged(FILES[name], random.Random(seed)))
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("name", ["xlsx", "ods"])
def test_damaged_xml_in_a_sound_archive(tmp_path, capfd, name):
    with zipfile.ZipFile(io.BytesIO(FILES[name])) as archive:
        members = {
            n: archive.read(n)
            for n in archive.namelist()
            if re.search("sheet1|Strings|book|styles|content", n)
        }
    for seed in range(120):
        chance = random.Random(seed)
        member = chance.choice([*members, SHEET if name == "xlsx" else "content.xml"])
        xml = members[member]
        if seed % 2 and (numbers := list(re.finditer(rb'(?<=["A-Z>])[\d.]+(?=["<])', xml))):
            number = chance.choice(numbers)
            value = chance.choice([b"0", b"-1", b"99999", b"4294967295", b"9" * 30, b"1e999", b"NaN", b""])
            new = xml[: number.start()] + value + xml[number.end() :]
        else:
            new = damaged(xml, chance)
        answers_or_refuses(tmp_path, rewritten(FILES[name], member, xml, new))
    assert capfd.readouterr() == ("", "")


def test_a_panic_in_calamine_is_one_message(tmp_path, capfd):
    content = rewritten(FILES["xlsx"], SHEET, b"<v>45311</v>", b"<v>-1e15</v>")  # as a date
    with pytest.raises(InputError, match=r"lives\.csv is damaged") as refusal:
        lives_in(tmp_path, content)
    assert not isinstance(refusal.value.__cause__, Exception)
    assert capfd.readouterr() == ("", "")


HEADERS = [
    ["life", "status", "count"],
    ["lower", "upper", "entry"],
    ["installed", "removed", "censored"],
    ["date", "asset", "part", "type"],
    ["odometer", "asset", "part", "failed"],
    ["part", "cost_pm", "cost_cm", "interval"],
    ["", "", ""],
]
ODD_NUMBERS = [
    "0",
    "1",
    "-1",
    "1,234",
    "1.234",
    "1e308",
    "-1e308",
    "1e-320",
    "9" * 400,
    "5+",
    "3 h",
    "2 km",
    "inf",
]
ODD_DATES = ["2024-01-31", "03/04/24", "31.12.9999", "45000", "2024-01-01T00:00+99"]
ODD_CELLS = ["", "-", *ODD_NUMBERS, *ODD_DATES, "F", "S", "a", "Total", "#N/A", "٣", "²"]
USUAL_CELLS = {
    **dict.fromkeys(["status", "censored", "type", "failed"], ("1", "0", "F")),
    **dict.fromkeys(["asset", "part"], ("a", "b")),
    **dict.fromkeys(["date", "installed"], ("2023-01-01", "2023-06-15", "2024-01-01")),
    "removed": ("2024-02-01", ""),
    "upper": ("900", ""),
    "entry": ("0", ""),
}

ANY_TEXT = st.text(st.characters(exclude_categories=["Cs"]), max_size=4)  # surrogates cannot be saved


@st.composite
def tables(draw):
    header = draw(st.sampled_from(HEADERS))
    usual = st.tuples(*(st.sampled_from(USUAL_CELLS.get(name, ("2", "30", "410"))) for name in header))
    rows = [list(header), *map(list, draw(st.lists(usual, min_size=1, max_size=6)))]
    for cell in draw(st.lists(st.sampled_from(ODD_CELLS) | ANY_TEXT, max_size=4)):
        draw(st.sampled_from(rows))[draw(st.integers(0, len(header) - 1))] = cell
    return "\n".join(map(";".join, rows))


OPTIONS = [
    {},
    {},
    {"as_of": "2023-07-01"},
    {"as_of": "30"},
    {"unit": "h"},
    {"ignore_word": ("1", "F")},
    {"last_row": 1},
    {"header_row": 2},
]


@settings(max_examples=300)
@given(tables(), st.sampled_from(OPTIONS))
def test_any_cells(tmp_path_factory, content, options):
    answers_or_refuses(tmp_path_factory.getbasetemp(), content, **options)


def _huge_ods(book, sheet):
    sheet.addElement(ods_row([1], numberrowsrepeated=2_000_000_000))


PAST_A_LIMIT = {
    "a stray cell in the last corner": lambda: rewritten(FILES["xlsx"], SHEET, b'r="E9"', b'r="XFD1048576"'),
    "a row past the last": lambda: rewritten(FILES["xlsx"], SHEET, b'r="E9"', b'r="E4000000000"'),
    "a false count of strings": lambda: rewritten(
        FILES["xlsx"], "xl/sharedStrings.xml", b'uniqueCount="', b'uniqueCount="9999999999'
    ),
    "repeated rows": lambda: ods(ROWS, edit=_huge_ods),
    "too many rows": lambda: b"1\n" * (TABLE_ROWS + 1),
    "one endless row": lambda: b"life\n1\n" + b"1," * 3_000_000,
    "one wide row above many": lambda: b"1," * 16_000 + b"\n1" * 100_000,
}
CAPPED = """
import pathlib, resource, sys
from pmxl.errors import InputError
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.reader import read_table
resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
for name in sys.argv[1:]:
    try:
        read_table(pathlib.Path(name), FileOptions())
    except InputError as error:
        print(error)
"""


def test_past_a_limit_comes_a_refusal_in_little_memory(tmp_path):
    pytest.importorskip("resource")
    paths = [saved(tmp_path, content(), name) for name, content in PAST_A_LIMIT.items()]
    done = subprocess.run(
        [sys.executable, "-c", CAPPED, *paths], capture_output=True, text=True, timeout=120, check=True
    )
    for name, refusal in zip(PAST_A_LIMIT, done.stdout.splitlines(), strict=True):
        assert re.match(f"{name} .*the limit of", refusal)
