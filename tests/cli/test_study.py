import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from pmxl.cli import cli
from pmxl.files import shipped
from tests import exact
from tests.books.templates.books import sound_file
from tests.records.writers import saved
from tests.released.test_stored_workbooks import OBJECTS_FROM_0
from tests.xlsx.packages import load

OBJECTS = shipped("workbooks") / "examples" / "44-objects.csv"
COSTS = ("--cost-pm", "10000", "--cost-cm", "21000")


def study(*arguments):
    return CliRunner().invoke(cli, ["study", *map(str, arguments)], catch_exceptions=False)


def test_the_example_of_the_paper():
    output = study(OBJECTS, *COSTS, "--location", "500").stdout
    assert 'Used column B ("life_h") as the life' in output
    for figure in ("1.823437", "971.4651", "1076.83", "13.4415", "15.40"):
        assert figure in output


def test_json_stands_alone_on_standard_output():
    result = study(OBJECTS, *COSTS, "--location", "500", "--json")
    figures = json.loads(result.stdout)
    assert (figures["failures"], figures["suspensions"], figures["location"]) == (44, 0, 500)
    assert figures["optimal_tp"] == pytest.approx(1076.83, abs=0.005)
    assert "life_h" in result.stderr


def test_the_location_is_zero_unless_it_is_asked_for():
    assert json.loads(study(OBJECTS, *COSTS, "--json").stdout)["location"] == 0
    assert 0 < json.loads(study(OBJECTS, *COSTS, "--location", "Auto", "--json").stdout)["location"] < 501


def test_options_reach_the_reader(tmp_path):
    path = saved(tmp_path, "x;y;z\n7;1,234;C\n3;2,345;F\n9;1,750;F\n4;0,900;junk\n5;3,100;F\n")
    options = ["--time", "y", "--status", "3", "--suspension-word", "C", "--ignore-word", "junk"]
    figures = json.loads(study(path, *COSTS, *options, "--decimal", "COMMA", "--json").stdout)
    assert (figures["failures"], figures["suspensions"]) == (3, 1)
    assert 2 < figures["scale"] < 3


def test_two_workbooks_and_which_to_send(tmp_path):
    source = saved(tmp_path, OBJECTS.read_bytes(), "=1+1.csv")
    result = study(source, *COSTS, "-o", tmp_path / "pump.xlsx")
    own, shared = result.stdout.splitlines()[-2:]
    assert "pump.xlsx" in own and "needs the add-in" in own
    assert "pump-shared.xlsx" in shared and "to send" in shared
    best, _ = exact.age_optimum(10_000, 21_000, OBJECTS_FROM_0)
    for name in ("pump.xlsx", "pump-shared.xlsx"):
        book = load(sound_file(tmp_path / name), data_only=True)
        ((sheet, cell),) = book.defined_names["optimal_tp"].destinations
        assert book[sheet][cell].value == pytest.approx(float(best), rel=1e-6)
        assert any("=1+1.csv" in str(value) for sheet in book for row in sheet.values for value in row)


@pytest.mark.parametrize(
    ("existing", "output", "message"),
    [
        ("out.xlsx", "out.xlsx", "Add --force"),
        ("out-shared.xlsx", "out.xlsx", "out-shared.xlsx already exists"),
        ("other.txt", "out.csv", "must end in .xlsx"),
        ("other.txt", "missing/out.xlsx", "does not exist"),
    ],
)
def test_outputs_are_checked_before_the_input_is_read(tmp_path, existing, output, message):
    kept = saved(tmp_path, "mine", existing)
    result = study(tmp_path / "absent.csv", *COSTS, "-o", tmp_path / output)
    assert (result.exit_code, result.stdout) == (1, "")
    assert message in result.stderr
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [kept.read_bytes()] == [b"mine"]


@pytest.mark.parametrize("name", ["lives.xlsx", "lives-shared.xlsx"])
def test_force_never_overwrites_the_input(tmp_path, name):
    source = saved(tmp_path, OBJECTS.read_bytes(), name)
    assert "is the input" in study(source, *COSTS, "-o", tmp_path / "lives.xlsx", "--force").stderr
    assert source.read_bytes() == OBJECTS.read_bytes()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--cost-pm", "0"], '"0" is not a number above 0'),
        (["--cost-cm", "nan"], '"nan" is not a number above 0'),
        (["--cost-cm", "21,000"], "can be 21000 or 21"),
        (["--location", "-1"], "not a number of 0 or more"),
        (["--location", "600"], "That failure is in row 2."),
        (["--time", "age"], 'The file has column A ("object")'),
        (["--time", "B", "--entry", "B"], "chosen twice"),
        (["--sheet", "Data"], "text file"),
        (["--encoding", "klingon"], "not a known encoding"),
        (["--as-of", "2024-01-01"], "--as-of needs dates"),
    ],
)
def test_bad_options_get_one_message(options, message):
    result = study(OBJECTS, *COSTS, *options)
    assert result.exit_code != 0
    assert result.stdout == ""
    assert message in result.stderr


def test_a_study_without_output_loads_no_workbook_code():
    script = "import sys; from pmxl.cli import cli; cli(standalone_mode=False); print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, "study", OBJECTS, *COSTS], capture_output=True, check=True
    )
    loaded = set(done.stdout.splitlines()[-1].decode().split())
    assert "pmxl.records.tables.reader" in loaded
    assert not loaded & {"pmxl.books", "xlsxwriter", "openpyxl", "python_calamine", "xlrd"}


@pytest.mark.parametrize("content", ["500\n", "500\n500\n500\n"])
def test_too_few_lives_get_advice_that_the_command_can_follow(tmp_path, content):
    result = study(saved(tmp_path, content), *COSTS)
    assert result.exit_code == 1
    assert "Add more lives" in result.stderr
    assert "known shape" not in result.stderr


@pytest.mark.parametrize("command", ["study", "fleet", "monitor"])
@pytest.mark.parametrize("name", ["plan.xlsx", "plan-shared.xlsx"])
def test_force_never_overwrites_a_review(tmp_path, command, name):
    review = saved(tmp_path, "my answers", name)
    arguments = [command, OBJECTS, *COSTS, "--reading", review, "-o", tmp_path / "plan.xlsx", "--force"]
    assert "is the input" in CliRunner().invoke(cli, list(map(str, arguments))).stderr
    assert review.read_text() == "my answers"
