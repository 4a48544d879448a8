"""The buttons whose work goes on while Excel stays free, from their VBA to pmxl's commands."""

import contextlib
import subprocess
import threading
from pathlib import Path

import openpyxl
import pytest
from click.testing import CliRunner

from pmxl import files
from pmxl.cli import cli
from pmxl.hosts.excel import ribbon
from pmxl.hosts.excel.jobs import Job, JobResult
from pmxl.records import findings
from tests.hosts.excel.spreadsheet import AWKWARD_NAME, NO, YES
from tests.records.plants import as_csv, plant

LIVES = [410, 620, 660, 700, 780, 820, 905, 1130]


def lives_file(folder, status):
    path = folder / f"{AWKWARD_NAME}.csv"
    rows = [f"{life},{status if life == 820 else 'F'}" for life in LIVES]
    path.write_text("\n".join(["hours,status", *rows]), encoding="utf-8")
    return path


def choose(excel, source, *costs, today=""):
    excel.application.file_to_open, excel.application.numbers = str(source), [*costs, today]


def named(path, *names):
    with contextlib.closing(openpyxl.load_workbook(path, read_only=True, data_only=True)) as book:
        places = [next(book.defined_names[name].destinations) for name in names]
        return [book[sheet][cell].value for sheet, cell in places]


def test_a_shared_copy_is_made_in_the_background_with_unsaved_changes_and_no_pmxl_formula(excel, tmp_path):
    excel.save(tmp_path / "pump & motor.xlsx")
    excel.fill("A", [100])
    excel.range("B1").vba_set("Formula", "=WEIBULL3_MTTF(1,A1)")
    target = tmp_path / f"{AWKWARD_NAME}.xlsx"
    target.write_bytes(b"an older copy")
    excel.answer_dialogs(YES)

    assert len(excel.press("PmxlSaveSharedCopy", target)) == 1, "only the question about replacing"
    snapshot = excel.dlls.servers[excel.dlls.commands[-1]].calls[-1][2][0]
    assert "at work" in excel.application.status_bar
    assert excel.formula("WEIBULL3_MTTF", 1, 5) == pytest.approx(5)
    assert "still at work" in excel.press("PmxlStudyFromFile")[0]

    assert target.name in excel.wait()[-1]
    assert excel.application.status_bar is False and not Path(snapshot).parent.exists()
    assert excel.application.suggested_files == ["pump & motor-shared.xlsx"]
    assert "WEIBULL3" not in str(openpyxl.load_workbook(target).worksheets[0]["B1"].value)
    assert openpyxl.load_workbook(target, data_only=True).worksheets[0]["B1"].value == pytest.approx(100)


def test_python_answers_while_the_job_still_runs(monkeypatch):
    may_end = threading.Event()
    monkeypatch.setattr(Job, "run", lambda job: JobResult(may_end.wait(30), "Done."))
    background = ribbon.Background()
    background.share(snapshot := ribbon.snapshot_path("pump [1].xlsm"), "copy.xlsm")
    assert background.news() is None and snapshot.name == "snapshot.xlsm"
    may_end.set()


def test_a_shared_copy_never_replaces_its_original(excel, tmp_path):
    original = excel.save(tmp_path / "study.xlsx")
    assert "is open" in excel.press("PmxlSaveSharedCopy", excel.workbook.vba_get("FullName"))[0]
    assert list(tmp_path.iterdir()) == [original]


def test_a_study_asks_for_its_figures_opens_a_review_of_its_question_and_goes_on_from_it(excel, tmp_path):
    source, target = lives_file(tmp_path, "zq 7"), tmp_path / f"{AWKWARD_NAME} 2.xlsx"
    review = tmp_path / f"{AWKWARD_NAME} 2-review.xlsx"
    choose(excel, source, -5.0, 1234.5, 20_000.0, today="600")
    assert excel.press("PmxlStudyFromFile", target) == ["A cost must be above 0."]
    assert excel.application.suggested_files == [str(tmp_path / f"{AWKWARD_NAME}-study.xlsx")]
    (message,) = excel.wait()
    assert f"a question about {source.name}" in message and "--" not in message
    assert excel.application.opened == [str(review)] and not target.exists()

    answer(review, "zq 7", findings.LEFT_OUT)
    excel.answer_dialogs(YES, NO, NO)
    assert review.name in excel.press("PmxlStudyFromFile")[0]
    report = "\n".join(excel.wait())

    assert f"{AWKWARD_NAME} 2-shared.xlsx" in report and "pmxl install" not in report
    assert excel.application.opened[1:] == [str(target)]
    *figures, subtitle = named(target, "cost_pm", "cost_cm", "current_tp", "subtitle")
    assert figures == [1234.5, 20_000, 600] and "Failed: 7. Not failed: 0" in subtitle
    assert excel.press("PmxlStudyFromFile") == [], "the review no longer waits"


def answer(review, subject, choice):
    book = openpyxl.load_workbook(review)
    (row,) = (
        row
        for sheet in book
        for row in sheet.iter_rows()
        if row[0].value == subject and sheet.sheet_state == "visible"
    )
    (cell,) = (
        cell
        for cell in row
        if any(cell.coordinate in rule for rule in cell.parent.data_validations.dataValidation)
    )
    cell.value = choice
    book.save(review)


def test_an_earlier_review_is_offered_saved_and_read(excel, tmp_path):
    review = excel.save(tmp_path / "study-review.xlsx")
    excel.fill("A", ["typed since"])
    choose(excel, lives_file(tmp_path, "S"))
    excel.answer_dialogs(YES)
    assert "Use your answers" in excel.press("PmxlStudyFromFile", tmp_path / "study.xlsx")[0]
    assert openpyxl.load_workbook(review).active["A1"].value == "typed since"
    assert "study-review.xlsx" in excel.wait()[0], "the command refuses it, as it is no review"


def test_a_setting_that_a_message_names_can_be_typed(excel, tmp_path):
    choose(excel, lives_file(tmp_path, "S"), 1.0, 10.0, today="often")
    excel.press("PmxlStudyFromFile", tmp_path / "study.xlsx")
    excel.answer_dialogs(YES, '--current-interval 600 --sheet "no such" --location -1', NO)
    first, _, second = excel.wait()
    assert "--current-interval" in first and "often" in first and not first.startswith("Error")
    assert "--location" in second and excel.application.opened == []


def test_a_plan_from_a_log_opens(excel, tmp_path):
    source = tmp_path / "log.csv"
    source.write_bytes(as_csv("date,asset,part,failed", [(*job[:3], job.failed) for job in plant()]).encode())
    choose(excel, source, 1000.0, 8000.0)
    excel.press("PmxlPlanFromLog", target := tmp_path / "plan.xlsx")
    excel.answer_dialogs(NO, NO, NO)
    assert "plan-shared.xlsx" in excel.wait()[-1]
    assert excel.application.opened == [str(target)] and target.exists()


def test_a_refusal_is_a_message_that_names_the_cause_and_opens_nothing(excel, tmp_path):
    choose(excel, tmp_path / "pmxl study.csv", 1.0, 10.0)
    excel.press("PmxlStudyFromFile", tmp_path / "study.xlsx")
    (message,) = excel.wait()
    assert message.startswith(f"Cannot read {tmp_path / 'pmxl study.csv'}")
    assert excel.application.opened == [] and list(tmp_path.iterdir()) == []


@pytest.fixture
def in_this_process(monkeypatch):
    """For tests of a message's wording, which need no Python of their own."""

    def run(arguments, **_):
        done = CliRunner().invoke(cli, arguments[arguments.index("pmxl") + 1 :], prog_name="pmxl")
        return subprocess.CompletedProcess(arguments, done.exit_code, done.stdout, done.stderr)

    monkeypatch.setattr(subprocess, "run", run)


def test_a_log_given_as_lives_is_sent_to_the_other_button(tmp_path, in_this_process):
    log = files.shipped("workbooks") / "examples" / "pump-log.csv"
    result = Job("study", str(log), str(tmp_path / "study.xlsx"), ("--cost-pm=1", "--cost-cm=9")).run()
    assert not result.worked and '"Plan from a log"' in result.message and "pmxl fleet" not in result.message


def test_a_mistyped_option_is_named_without_a_terminals_help(tmp_path, in_this_process):
    result = Job("study", "lives.csv", str(tmp_path / "study.xlsx"), ("--colour",)).run()
    assert not result.worked and result.message.startswith("No such option")


def test_the_shared_copy_of_a_study_is_not_replaced_unasked(excel, tmp_path):
    (sent := tmp_path / "study-shared.xlsx").write_bytes(b"as it was sent")
    choose(excel, lives_file(tmp_path, "S"), 1.0, 10.0)
    excel.answer_dialogs(NO)
    assert "study-shared.xlsx already exists" in excel.press("PmxlStudyFromFile", tmp_path / "study.xlsx")[0]
    assert excel.wait() == [] and sent.read_bytes() == b"as it was sent"


def test_lives_with_unsaved_changes_are_not_read_from_the_older_file(excel, tmp_path):
    excel.save(tmp_path / "lives.xlsx")
    excel.workbook.saved = False
    choose(excel, excel.workbook.vba_get("FullName"), 1.0, 10.0)
    assert "Save it first" in excel.press("PmxlStudyFromFile", tmp_path / "study.xlsx")[0]


@pytest.mark.parametrize("costs", [[False], [1.0, False], [1.0, 10.0, False]])
def test_cancelling_at_any_step_does_nothing(excel, tmp_path, costs):
    assert excel.press("PmxlStudyFromFile") == []
    choose(excel, tmp_path / "lives.csv", *costs)
    assert excel.press("PmxlStudyFromFile") == excel.dlls.commands == []
    assert excel.press("PmxlStudyFromFile", tmp_path / "study.xlsx") == excel.application.timers == []


def test_long_remarks_are_spread_over_dialogs_and_none_is_lost(monkeypatch):
    remarks = "\n".join([f"Remark {n} " + "word " * 40 for n in range(12)] + ["long " * 400])
    monkeypatch.setattr(Job, "run", lambda job: JobResult(True, remarks))
    background = ribbon.Background()
    background.advise(Job("study", "lives.csv", "study.xlsx"))
    while (news := background.news()) is None:
        pass
    assert " ".join(news.pages).split() == remarks.split() and max(map(len, news.pages)) <= 800


def test_a_job_that_was_lost_with_its_python_is_reported():
    news = ribbon.Background().news()
    assert not news.worked and "stopped" in news.pages[0]
