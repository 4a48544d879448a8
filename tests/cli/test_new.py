import pytest
from click.testing import CliRunner

from pmxl import files
from pmxl.books.templates import WORKBOOKS
from pmxl.cli import cli


@pytest.fixture
def new(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(cli, ["new", *arguments])


def template(name):
    return (files.shipped("workbooks") / f"{name}.xlsx").read_bytes()


def test_it_lists_every_shipped_template(new):
    listed = {line.split()[0] for line in new().output.splitlines()[: len(WORKBOOKS)]}
    assert listed == {path.stem for path in files.shipped("workbooks").glob("[!~]*.xlsx")}


@pytest.mark.parametrize("typed", ["fleet-plan", "Fleet plan", "fleet_plan.xlsx"])
def test_it_hands_out_a_template_under_its_own_name(new, tmp_path, typed):
    assert new(typed).exit_code == 0
    assert (tmp_path / "fleet-plan.xlsx").read_bytes() == template("fleet-plan")


def test_it_replaces_a_file_only_by_force(new, tmp_path):
    mine = tmp_path / "mine.xlsx"
    mine.write_bytes(b"my work")
    assert "--force" in new("interval-study", "-o", "mine.xlsx").output
    assert mine.read_bytes() == b"my work"
    assert new("interval-study", "-o", "mine.xlsx", "--force").exit_code == 0
    assert mine.read_bytes() == template("interval-study")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["pumps"], "no template called 'pumps'. The templates are interval-study"),
        (["-o", "a.xlsx"], "Name the template"),
        (["fleet-plan", "-o", "a.csv"], "must end in .xlsx"),
        (["fleet-plan", "-o", "missing/a.xlsx"], "does not exist"),
    ],
)
def test_a_mistake_gets_one_message_and_writes_nothing(new, tmp_path, arguments, cause):
    result = new(*arguments)
    assert result.exit_code == 1
    assert cause in result.output
    assert not list(tmp_path.iterdir())
