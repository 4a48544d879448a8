"""A review is written, answered as a person would answer it, and read again."""

import io
import math
import zipfile
from datetime import datetime, timedelta

import openpyxl
import pytest

from tests.hosts.libreoffice.office import Office
from tests.records.plants import as_csv, lives_of, plant, run, true_lives
from tests.records.writers import pairs, saved, xlsx

PARTS = ("battery", "fan belt", "horn")
CODES = ("ZP", "=1+1")  # pmxl would guess wrongly that the first is a failure
RETIRED_ON = datetime(2023, 2, 20)


def export(folder, days=1500, more=(), order=slice(None)):
    """The parts are in free text. Every fifth order gives only a symptom, and one has a mistyped asset."""
    jobs = plant(PARTS, days=days)
    rows = [
        [
            job.day,
            job.asset,
            CODES[job.failed],
            f"{job.part} u/s" if job.day.day % 5 == 0 else f"replace {job.part}",
        ]
        for job in jobs
    ]
    rows[30][1] = rows[30][1].replace("R", "E")
    header = ["Start", "FLOC_CODE", "Order type", "Short text"]
    return saved(
        folder, as_csv(",".join(header[order]), [row[order] for row in [*rows, *more]]), "export.csv"
    ), jobs


def answer(book, sheet, subject, **cells):
    """Type into the row that starts with `subject`, under the headers that start with the keywords."""
    headers = [cell.value.lower().replace(" ", "_").replace("'", "") for cell in book[sheet][4]]
    (row,) = (row for row in book[sheet].iter_rows(min_row=5) if str(row[0].value).startswith(subject))
    for key, value in cells.items():
        row[next(n for n, header in enumerate(headers) if header.startswith(key))].value = value


def answer_all(book):
    answer(book, "Questions", "The cost of one planned", answer=100)
    answer(book, "Questions", "The whole cost", answer=900)
    answer(book, "Words", "ZP", answer="planned replacement")
    answer(book, "Words", "u/s", answer="Fitted a part")
    answer(book, "Parts", "horn", answer="leave it")
    answer(
        book, "Parts", "battery", cost_of_a_planned=250, cost_of_a_failure="4 000", todays="run to failure"
    )
    answer(book, "Parts", "fan belt", todays=300)
    slip = next(cell.value for cell in book["Assets"]["A"][4:] if cell.value.startswith("TE"))
    answer(book, "Assets", slip, answer=f"merge with {slip.replace('E', 'R')}")


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder = tmp_path_factory.mktemp("review")
    path, jobs = export(folder)
    result = run("fleet", path, "--review", folder / "review.xlsx", costs=())
    assert result.exit_code == 0 and len(result.json["questions"]) == 4
    return path, jobs, (folder / "review.xlsx").read_bytes()


@pytest.fixture
def book(written):
    book = openpyxl.load_workbook(io.BytesIO(written[2]))
    answer_all(book)
    return book


def reading(folder, book, path, *arguments, name="fleet"):
    book.save(folder / "answered.xlsx")
    return run(name, path, "--reading", folder / "answered.xlsx", *arguments, costs=())


def check(result, jobs):
    assert result.exit_code == 0, result.message
    end = max(job.day for job in jobs)
    assert lives_of(result.found.history) == true_lives([job for job in jobs if job.part != "horn"], end)
    costs = {name: tuple(each[:3]) for name, each in result.found.costs.items()}
    assert costs == {"battery": (250, 4000, math.inf), "fan belt": (100, 900, 300)}


def test_one_review_answers_everything(tmp_path, written, book):
    check(reading(tmp_path, book, written[0]), written[1])


def test_it_is_plain_with_lists_and_the_unsure_first_and_text_stays_text(written):
    book = openpyxl.load_workbook(io.BytesIO(written[2]))
    assert book.sheetnames == ["Questions", "Columns", "Words", "Parts", "Assets", "Orders", "pmxl"]
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert "=1+1" in [cell.value for cell in book["Words"]["A"]]
    assert all(sheet.data_validations.dataValidation for sheet in book.worksheets[:-1])
    assert [cell.value for cell in book["Assets"]["E"][3:6]] == ["How sure", "unsure", "sure"]


def test_a_sorted_review_applies(tmp_path, written, book):
    for sheet in book.worksheets[:-1]:
        rows = sorted(sheet.iter_rows(min_row=5, values_only=True), key=str, reverse=True)
        for cells, values in zip(sheet.iter_rows(min_row=5), rows, strict=True):
            for cell, value in zip(cells, values, strict=True):
                cell.value = value
                cell.data_type = "s" if isinstance(value, str) else cell.data_type
    check(reading(tmp_path, book, written[0]), written[1])


def test_a_review_that_libreoffice_saved_applies(tmp_path, written, book):
    book.save(tmp_path / "review.xlsx")
    with Office(tmp_path / "profile", pmxl=False) as office, office.open(tmp_path / "review.xlsx") as opened:
        opened.save(tmp_path / "saved.xlsx")
    check(run("fleet", written[0], "--reading", tmp_path / "saved.xlsx", costs=()), written[1])


def test_it_holds_for_a_longer_export_and_only_new_words_are_asked_about(tmp_path, book):
    answer(book, "Questions", "When the lives", answer=RETIRED_ON)
    path, jobs = export(tmp_path, days=2000, order=slice(None, None, -1))
    result = reading(tmp_path, book, path)
    check(result, jobs)
    assert "Did not take --as-of 2023-02-20" in result.said
    path, _ = export(tmp_path, days=2000, more=[[jobs[0].day + timedelta(1), "TR-11", "ZX", "fit battery"]])
    assert [question["subject"] for question in reading(tmp_path, book, path).json["questions"]] == ["ZX"]


def test_old_answers_and_typed_options_are_carried_into_a_new_review(tmp_path, written, book):
    result = reading(tmp_path, book, written[0], "--review", tmp_path / "new.xlsx", "--same-job-within", "1")
    assert result.json["questions"] == []
    again = run("fleet", written[0], "--reading", tmp_path / "new.xlsx", costs=())
    check(again, written[1])
    assert "stayed as pmxl had guessed" not in again.said


def test_typed_options_outrank_the_review(tmp_path, written, book):
    found = reading(tmp_path, book, written[0], "--cost-cm", "700", "--failure-word", "zp").found
    assert found.costs["fan belt"][:2] == (100, 700)
    assert not (found.history.ending == 1).any()


def test_single_orders_merged_parts_and_retirements(tmp_path, written, book):
    path, jobs, _ = written
    answer(book, "Words", "u/s", answer="cannot say")
    answer(book, "Parts", "horn", answer="merge with fan belt")
    answer(book, "Assets", "TR-12", retired=RETIRED_ON)
    last = [job for job in jobs if job.day.day % 5 == 0][-1]
    answer(book, "Orders", f"{last.day}, {last.asset}, {last.part}", answer="fitted a part")
    history = reading(tmp_path, book, path, "--as-of", "2023-03-01").found.history
    counted = [
        job._replace(part=job.part.replace("horn", "fan belt"))
        for job in jobs
        if job.day.day % 5 or job == last
    ]
    counted = list({job[:3]: job for job in counted}.values())
    others = true_lives([job for job in counted if job.asset != "TR-12"], datetime(2023, 3, 1).date())
    assert lives_of(history) == others + true_lives(
        [job for job in counted if job.asset == "TR-12"], RETIRED_ON.date()
    )


def remove_sheet(book):
    del book["Words"]


def set_cell(sheet, cell, value):
    return lambda book: setattr(book[sheet][cell], "value", value)


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (remove_sheet, "has lost its sheet Words"),
        (lambda book: book.remove(book["pmxl"]), "is not a review"),
        (lambda book: book["Words"].delete_cols(3), 'sheet Words has lost the header "Answer"'),
        (set_cell("Words", "C5", "perhaps"), 'sheet Words, row 5: "perhaps" is not one of the answers'),
        (set_cell("Words", "A5", None), "row 5: there is an answer, but nothing"),
        (set_cell("Words", "C5", "#REF!"), "holds the error #REF!"),
        (set_cell("Questions", "A5", "Why?"), "not a question that pmxl wrote"),
        (set_cell("pmxl", "B1", "2"), "of format 2, from a newer pmxl"),
        (set_cell("pmxl", "B2", "study"), "is a review for pmxl study"),
        (set_cell("pmxl", "D5", '["--output", "other.xlsx"]'), "has no use for this answer"),
        (lambda book: answer(book, "Questions", "The whole cost", answer="dear"), '"dear" is not a number'),
        (lambda book: answer(book, "Parts", "battery", todays="1,500"), 'interval of "battery" is "1,500"'),
        (
            lambda book: answer(book, "Parts", "horn", answer="merge with hooter"),
            '"hooter" is not one of the parts',
        ),
        (lambda book: answer(book, "Assets", "TR-12", retired="soon"), '"soon" is not a date'),
    ],
)
def test_a_damaged_review_gets_a_clear_error(tmp_path, written, book, damage, message):
    damage(book)
    result = reading(tmp_path, book, written[0])
    assert result.exit_code == 1 and message in result.message


def test_a_file_that_is_no_review(tmp_path, written):
    half = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(written[2])) as whole, zipfile.ZipFile(half, "w") as copy:
        for name in whole.namelist():
            copy.writestr(name, whole.read(name)[: 300 if "sheet3" in name else None])
    for content in (written[2][:2000], half.getvalue(), xlsx([["a"], [1]]), "a,b\n1,2"):
        result = run("fleet", written[0], "--reading", saved(tmp_path, content, "r.xlsx"))
        assert result.exit_code == 1 and "r.xlsx" in result.message


def test_a_review_replaces_no_file_unasked(tmp_path, written):
    taken = saved(tmp_path, "mine", "r.xlsx")
    assert "already exists" in run("fleet", written[0], "--review", taken).message
    assert "never overwrites" in run("fleet", written[0], "--review", written[0], "--force").message
    assert "never overwrites" in run("fleet", written[0], "--reading", taken, "-o", taken, "--force").message
    assert taken.read_text() == "mine"


LIVES = "Tag,age (days),running hours,Censor\na,30,410,0\nb,55,620,1\nc,41,750,0\n"


def test_a_study_with_its_costs_and_interval(tmp_path):
    path = saved(tmp_path, LIVES)
    run("study", path, "--review", tmp_path / "r.xlsx", costs=("--cost-pm", "5"))
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert "Missing option '--cost-cm'" in reading(tmp_path, book, path, name="study").message
    answer(book, "Questions", "The whole cost", answer=60)
    answer(book, "Questions", "Today's interval", answer="none")
    result = reading(tmp_path, book, path, name="study")
    assert pairs(result.found[1]) == [(30, True), (55, False), (41, True)]
    assert [result.given[key] for key in ("cost_pm", "cost_cm", "current_interval")] == [5, 60, math.inf]
    assert "2 unsure answers stayed" in " ".join(result.found[1].warnings)
    answer(book, "Words", "1", answer="failure")
    answer(book, "Columns", "running hours", answer="the life")
    assert pairs(reading(tmp_path, book, path, name="study").found[1]) == [
        (410, False),
        (620, True),
        (750, False),
    ]


def test_components_with_awkward_names_are_merged_and_left(tmp_path):
    jobs = plant(("seal", "seal, lip", "d=40", "belt"), assets=2)
    rows = [(job.day, job.asset, job.part, "CM" if job.failed else "PM") for job in jobs]
    path = saved(tmp_path, as_csv("date,asset,part,type", rows))
    run("fleet", path, "--review", tmp_path / "r.xlsx")
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert lives_of(reading(tmp_path, book, path).found.history) == true_lives(jobs)
    answer(book, "Parts", "seal,", answer="merge with belt")
    found = reading(tmp_path, book, path).found.history
    assert found.log.components == ["belt", "d=40", "seal"]
    assert lives_of(found) == true_lives(
        [job._replace(part=job.part.replace("seal, lip", "belt")) for job in jobs]
    )
