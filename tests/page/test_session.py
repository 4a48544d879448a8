"""The page's Python, without a browser: tests/web has the built page."""

import io
import json
import subprocess
import sys
from pathlib import Path

import lxml.html
import openpyxl
import pytest

from pmxl import files
from pmxl.books.templates import TEMPLATES
from pmxl.page import form, messages, session
from pmxl.page.markup import as_html
from pmxl.page.summary import summary
from tests.books.templates.books import committed
from tests.page.records import ODD_WORD, lives
from tests.xlsx.packages import workbook

COSTS = [("--cost-pm", "500"), ("--cost-cm", "5000")]


def serve(action, command, name, content, *fields):
    return session.serve(action, [("command", command), ("file", name, content), *fields], lambda *_: None)


def parsed(reply):
    return lxml.html.fromstring(f"<div>{reply['html']}</div>")


@pytest.mark.parametrize("name", TEMPLATES)
def test_a_summary_shows_each_sentence_of_the_first_sheet_its_tiles_and_its_charts(name):
    shown = lxml.html.fromstring(as_html(summary(committed(name))))
    sheet = openpyxl.load_workbook(io.BytesIO(committed(name)), read_only=True, data_only=True)["Summary"]
    sentences = [" ".join(cell.split()) for row in sheet.values for cell in row if isinstance(cell, str)]
    assert [text for text in sentences if text not in shown.text_content()] == []
    assert len(shown.find_class("decision")) == 1 and len(shown.find_class("tiles")[0]) == 4
    assert shown.xpath("//figure/svg/polyline | //figure/svg/rect")


def test_a_point_of_a_chart_lies_where_its_axes_say():
    book = openpyxl.load_workbook(io.BytesIO(committed("fleet-plan")), read_only=True, data_only=True)
    ((sheet, cells),) = book.defined_names["top_saving"].destinations
    largest = book[sheet][cells][0][0].value
    (drawing,) = lxml.html.fromstring(as_html(summary(committed("fleet-plan")))).xpath("//figure/svg")
    zero, tick = ((float(text.get("x")), float(text.text.replace(",", ""))) for text in drawing[:2])
    width = float(drawing.find("rect").get("width"))
    assert width / (tick[0] - zero[0]) * tick[1] == pytest.approx(largest, rel=1e-3)


def test_a_workbook_of_the_users_own_is_shared_without_a_summary():
    reply = serve(
        "run", "share", "mine.xlsx", workbook({"A1": "=PM_OPT_TP(500,5000,2.5,1000)", "A2": "=ZQ(1)"})
    )
    assert list(reply["files"]) == ["mine-shared.xlsx"] and not parsed(reply).xpath("//article")
    assert "could not be calculated" in parsed(reply).find_class("warning")[0].text_content()


@pytest.mark.parametrize(
    ("chosen", "content", "fields"),
    [
        ("study", workbook({"A1": "=IFERROR(PM_ET(30,2,120),0)"}), {"command": "share"}),
        ("fleet", workbook({"A1": "PM_ET(", "A2": "=SUM(1)"}), {}),
        ("share", b"hours\n100\n", {"command": "study"}),
        ("study", b"PK\x03\x04 cut short", {}),
    ],
)
def test_only_a_workbook_with_pmxls_formulas_is_taken_for_a_template(chosen, content, fields):
    assert serve("recognise", chosen, "file.xlsx", content)["fields"] == fields


def test_each_kind_of_field_becomes_its_option():
    typed = {
        "--cost-pm": [" 500 "],
        "--cost-cm": [""],
        "--alone": ["yes"],
        "--from-new": ["no"],
        "--failure-word": ["broke down\r\n\r\n-x"],
        "--retired-columns": ["A", "B"],
        "--output": ["elsewhere.xlsx"],
    }
    expected = [
        "--cost-pm=500",
        "--alone",
        "--not-from-new",
        "--failure-word=broke down",
        "--failure-word=-x",
    ]
    assert sorted(form.arguments("fleet", typed)) == sorted([*expected, "--retired-columns", "A", "B"])


def test_each_option_has_one_field_for_its_command():
    pieces = form.pieces()
    fields = lxml.html.fromstring(f"<div>{''.join(pieces.values())}</div>").xpath("//*[@data-for]")
    for command in form.USES:
        names = [field.xpath(".//@name")[0] for field in fields if command in field.get("data-for").split()]
        assert sorted(names) == sorted(form.options_of(command))


def test_a_question_is_a_form_whose_answer_holds_and_stays_text():
    source = "-lives.csv", lives(",", odd=True).encode()
    asked = parsed(serve("run", "study", *source, *COSTS))
    assert ODD_WORD in asked.text_content() and not asked.xpath("//img")
    (choice,) = (box for box in asked.xpath("//input") if "--failure-word" in json.loads(box.get("value"))[2])

    # A known shape spares the test a workbook.
    answered = parsed(
        serve("run", "study", *source, *COSTS, ("--shape", "2"), (choice.name, choice.get("value")))
    )
    assert answered.xpath("//pre") and not answered.xpath("//img")
    assert [box.get("value") for box in answered.xpath("//input[@checked]")] == [choice.get("value")]


def test_a_message_leads_to_the_field_and_the_kind_of_file_that_it_names():
    log = (files.shipped("workbooks") / "examples" / "pump-log.csv").read_bytes()
    assert parsed(serve("run", "study", "log.csv", log, *COSTS)).xpath("//@data-command") == ["fleet"]
    bad_cost = parsed(serve("run", "study", "log.csv", log, ("--cost-pm", "much")))
    assert bad_cost.xpath("//@data-field") == ["--cost-pm"]


def test_two_files_of_one_name_are_both_read():
    examples = files.shipped("workbooks") / "examples"
    costs = ("--costs", "export.csv", b"nothing of use\n")
    refused = serve("run", "fleet", "export.csv", (examples / "pump-log.csv").read_bytes(), costs)
    assert "costs-export.csv" in refused["html"]


@pytest.mark.parametrize("command", form.USES)
def test_each_use_has_an_example_whose_fields_exist(command):
    reply = session.serve("example", [("command", command)], lambda *_: None)
    assert reply["fields"]["file"] in reply["files"]
    assert reply["fields"].keys() <= {"file", *form.options_of(command)}


def test_the_build_refuses_a_part_with_another_hash(tmp_path):
    web = Path(__file__).parents[2] / "web"
    (tmp_path / (web / "parts.sha256").read_text().split()[1]).write_bytes(b"something else")
    command = [sys.executable, web / "build.py", "--parts", tmp_path, "-o", tmp_path / "pmxl.html"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.returncode == 1 and "SHA-256" in done.stderr and not (tmp_path / "pmxl.html").exists()


@pytest.mark.parametrize(
    ("message", "buttons"), [("This is a log for pmxl fleet.", 1), ("pmxl fleet.csv: there are no rows.", 0)]
)
def test_only_a_command_that_a_message_names_becomes_a_button(message, buttons):
    assert as_html(messages.warning(message, "study")).count("<button") == buttons
