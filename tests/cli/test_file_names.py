"""A file's name is taken as typed. On Windows, click would expand wildcards, variables and ~ in it."""

import io
import os
import sys
from types import SimpleNamespace

import click.core
import pytest

from pmxl.cli import main


@pytest.mark.parametrize(
    ("typed", "lookalike"),
    [("pump [1].xlsx", "pump 1.xlsx"), ("$PART.xlsx", "seal.xlsx"), ("%PART%.xlsx", "seal.xlsx")],
)
def test_a_name_never_stands_for_another_file(tmp_path, monkeypatch, typed, lookalike):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PART", "seal")
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**{**vars(os), "name": "nt"}))
    monkeypatch.setattr(sys, "argv", ["pmxl", "new", "policy-comparison", "-o", typed, "--force"])
    (tmp_path / lookalike).write_bytes(b"a year of work")
    with pytest.raises(SystemExit, match="0"):
        main()
    assert (tmp_path / lookalike).read_bytes() == b"a year of work"
    assert (tmp_path / typed).read_bytes().startswith(b"PK")


def test_piped_output_holds_any_letter_where_the_code_page_does_not(tmp_path, monkeypatch):
    pipe = io.BytesIO()
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(pipe, encoding="cp1252"))
    monkeypatch.setattr(sys, "argv", ["pmxl", "new", "fleet-plan", "-o", str(tmp_path / "Łódź.xlsx")])
    with pytest.raises(SystemExit, match="0"):
        main()
    assert "Łódź.xlsx" in pipe.getvalue().decode()
