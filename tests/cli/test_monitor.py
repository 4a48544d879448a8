import gzip
import json
from datetime import date, timedelta
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from click.testing import CliRunner

import pmxl
from pmxl.cli import cli
from tests.books.templates.books import loaded
from tests.cli.test_review import answer

COSTS = ["--cost-pm", "500", "--cost-cm", "5000"]
EXAMPLE = Path(pmxl.__file__).parent.parent / "workbooks" / "examples" / "pump-readings.csv"

# Twelve units wear out at a value of 10, and two are still in service. A row is a unit, an age and a value.
LIVES = dict(
    zip("ABCDEFGHIJKLMN", [61, 73, 82, 88, 94, 99, 103, 111, 117, 126, 133, 147, 102, 120], strict=True)
)
ENDS = LIVES | {"M": 100, "N": 40}
FAILED = "ABCDEFGHIJKL"
ROWS = [
    (unit, age, round(10 * age / LIVES[unit], 3))
    for unit, end in ENDS.items()
    for age in range(0, end + (unit not in FAILED), 5)
]
STATUSES = [(unit, end, "failed" if unit in FAILED else "running") for unit, end in ENDS.items()]
EXPECTED = pmxl.pm_monitor(500, 5000, ROWS, STATUSES)


def day(age):
    return date(2021, 3, 1) + timedelta(age)


@pytest.fixture
def write(tmp_path):
    def written(header, rows, name="readings.csv"):
        lines = [header, *(",".join(map(str, row)) for row in rows)]
        (tmp_path / name).write_text("\n".join(lines) + "\n", encoding="utf-8")
        return tmp_path / name

    return written


def run(*arguments):
    return CliRunner().invoke(cli, ["monitor", *map(str, arguments), *COSTS], catch_exceptions=False)


def figures(*arguments):
    result = run(*arguments, "--json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def is_the_functions_rule(found, expected=EXPECTED):
    assert [found[key] for key in expected._fields] == pytest.approx(expected, rel=1e-6)


def test_the_answers_come_in_order_and_are_the_functions(write):
    files = write("unit,hours,wear", ROWS), "--lives", write("unit,hours,status", STATUSES, "lives.csv")
    found = figures(*files)
    is_the_functions_rule(found)
    last = pmxl.pm_condition(500, 5000, [row for row in ROWS if row[0] == "M"], ROWS, STATUSES)[-1]
    assert found["in_service"][0] == {"unit": "M", "age": 100, **last._asdict()}
    assert [unit["replace"] for unit in found["in_service"]] == [True, False]
    assert [spacing["every"] for spacing in found["spacings"]] == [5, 10, 20, 40]
    assert all(np.diff([spacing["limit"] for spacing in found["spacings"]]) < 0)

    text = " ".join(run(*files).output.split())
    answers = "Monitoring pays", f"where wear rises to {EXPECTED.limit:g}.", "1 should come out", "read every"
    assert sorted(answers, key=text.index) == list(answers)

    dear = figures(*files, "--cost-reading", 1.01 * found["most_per_reading"], "--current-interval", "none")
    assert not dear["pays"] and dear["spacings"][1]["cost_rate"] < dear["best_age"]["cost_rate"]
    assert dear["today"]["cost_rate"] == pytest.approx(5000 / np.mean(list(LIVES.values())), rel=0.05)


def test_a_status_among_the_readings_ends_each_life(write):
    rows = [(*row, "") for row in ROWS] + [(unit, LIVES[unit], "", "failed") for unit in FAILED]
    is_the_functions_rule(figures(write("unit,hours,wear,status", rows)))


def test_dates_and_a_log_of_failures_give_each_part_on_a_machine_its_own_life(write):
    machines, starts = {}, {}
    for machine, parts in {"X": "ABCDEFM", "Y": "GHIJKLN"}.items():
        for part, start in zip(parts, np.cumsum([0, *map(LIVES.get, parts)]).tolist(), strict=False):
            machines[part], starts[part] = machine, start
    # A reading on the day of a failure is the old part's, so the new one's first is left out.
    rows = [row for row in ROWS if row[1] or not starts[row[0]]]
    readings = write("machine,date,wear", [(machines[u], day(starts[u] + age), x) for u, age, x in rows])
    failures = write("machine,date", [(machines[u], day(starts[u] + LIVES[u])) for u in FAILED], "log.csv")
    found = figures(readings, "--lives", failures)
    assert [found[key] for key in ("limit", "cost_rate")] == pytest.approx(EXPECTED[:2], rel=0.02)
    assert [(unit["unit"], unit["age"]) for unit in found["in_service"]] == [("X #7", 100), ("Y #7", 40)]


def test_a_wide_table_a_row_for_each_sensor_and_hindsight_give_the_same_rule(write):
    falling = [(unit, age, -value) for unit, age, value in ROWS]
    expected, cells = pmxl.pm_monitor(500, 5000, falling, fails_at=-8), {row[:2]: row[2] for row in falling}
    wide = [[age, *(cells.get((unit, age), "") for unit in LIVES)] for age in range(0, 150, 5)]
    by_sensor = [(unit, age, *pair) for unit, age, x in falling for pair in (("air", 20), ("wear", x))]
    with_more = [(x, unit, age, 150, LIVES[unit] - age) for unit, age, x in falling]
    for header, rows in (
        (",".join(["hours", *LIVES]), wide),
        ("unit,hours,parameter,value", by_sensor),
        ("wear,specimen,hours,celsius,countdown", with_more),
    ):
        found = figures(write(header, rows), "--fails-at", "-8")
        is_the_functions_rule(found, expected)
    assert "known only after a failure" in found["warnings"][-1]


def test_a_packed_file_without_a_header_in_which_each_unit_failed_at_its_last_reading(tmp_path):
    rows = [(ord(unit) - 64, age + 1, 518.67, value) for unit, age, value in ROWS if unit in FAILED]
    path = tmp_path / "engines.txt.gz"
    path.write_bytes(gzip.compress("".join(" ".join(map(str, row)) + "  \n" for row in rows).encode()))
    found = figures(path)
    is_the_functions_rule(found, pmxl.pm_monitor(500, 5000, rows))
    assert found["index"]["words"] == "column D" and "failed at its last reading" in found["warnings"][0]


def test_records_that_stop_together_get_one_question_which_a_review_can_answer(write, tmp_path):
    path, review = write("unit,hours,wear", [row for row in ROWS if row[1] <= 100]), tmp_path / "review.xlsx"
    asked = run(path, "--json")
    assert asked.exit_code == 1 and json.loads(asked.stdout)["arguments"] == ["--last-readings", "running"]
    assert run(path, "--review", review).exit_code == 0
    assert len(figures(path, "--reading", review)["in_service"]) == 7


def reviewed(path, answers, *options):
    """The options that read a review of the file with these answers, each by its sheet and subject."""
    review = path.with_name("review.xlsx")
    assert run(path, "--review", review, "--force", *options).exit_code == 0
    book = openpyxl.load_workbook(review)
    for (sheet, subject), text in answers.items():
        answer(book, sheet, subject, answer=text)
    book.save(review)
    return "--reading", review


def test_a_review_chooses_the_signals_and_a_later_review_keeps_the_choice(write):
    rows = [(*row, 2 * row[2], 3 * row[2], "") for row in ROWS]
    rows += [(unit, LIVES[unit], "", "", "", "failed") for unit in FAILED]
    path = write("unit,hours,left side,double,triple,status", rows)
    choice = {"left side": "readings", "double": "not used", "triple": "not used"}
    reading = reviewed(path, {("Columns", column): use for column, use in choice.items()})
    is_the_functions_rule(figures(path, *reading))
    is_the_functions_rule(figures(path, *reviewed(path, {}, *reading)))
    typed = figures(path, *reading, "--skip-column", "left side", "--use-column", "double")
    assert typed["index"]["words"] == "double"


def test_a_review_leaves_out_a_unit_of_a_wide_table_and_refuses_a_role_that_it_cannot_have(write):
    cells = {row[:2]: row[2] for row in ROWS}
    wide = [[age, *(cells.get((unit, age), "") for unit in LIVES)] for age in range(0, 150, 5)]
    path = write(",".join(["hours", *LIVES]), wide)
    reading = reviewed(path, {("Columns", "A"): "not used", ("Questions", "The value of the signal"): 8})
    without = pmxl.pm_monitor(500, 5000, [row for row in ROWS if row[0] != "A"], fails_at=8)
    is_the_functions_rule(figures(path, *reading), without)
    for role in "the first signal", "the sensor's name":
        refused = run(path, *reviewed(path, {("Columns", "A"): role}))
        assert refused.exit_code and f"is {role}" in " ".join(refused.output.split())


def test_a_review_leaves_out_the_rows_with_a_word_and_offers_only_meanings_that_count(write):
    rows = [(*row, "") for row in ROWS] + [(unit, LIVES[unit], "", "failed") for unit in FAILED]
    path = write("unit,hours,wear,status", [*rows, ("N", 45, 99, "loose probe")])
    reading = reviewed(path, {("Words", "loose probe"): "leave it out"})
    found = figures(path, *reading)
    is_the_functions_rule(found)
    assert [unit["age"] for unit in found["in_service"]] == [100, 40]
    offered = {cell.value for sheet in openpyxl.load_workbook(reading[1]) for row in sheet for cell in row}
    assert "not failed" in offered and "found failed" not in offered


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (ROWS, ["--fails-at", "11"], "at least 3 units that were read and then failed, and there are 0"),
        (ROWS, ["--fails-at", "high"], "is not a number"),
        ([("P" if unit in "AB" else unit, *rest) for unit, *rest in ROWS], [], 'age of "P" starts again'),
        ([*ROWS, ("A", 7, "bent")], ["--fails-at", "8"], '"bent" is not a number'),
        (ROWS, ["--use-column", "wear", "--skip-column", "C"], "was chosen twice"),
        (ROWS, ["--skip-column", "wear"], "found no signal column"),
    ],
)
def test_what_cannot_be_used_is_named(write, rows, options, message):
    result = run(write("unit,hours,wear", rows), *options)
    assert result.exit_code and message in " ".join(result.output.split())


def test_the_examples_workbooks_give_the_commands_advice_and_keep_names_as_text(tmp_path):
    path, name = tmp_path / "pumps.csv", "=1+{1}"
    text = EXAMPLE.read_text(encoding="utf-8")
    path.write_text(text.replace("vibration (mm/s)", name).replace("P16", "+16x"), encoding="utf-8")
    found = figures(path, "-o", tmp_path / "pumps.xlsx")
    for file in "pumps.xlsx", "pumps-shared.xlsx":
        book = loaded((tmp_path / file).read_bytes(), values=True)
        assert book["Summary"]["A3"].value == (
            f"Monitoring pays: replace when {name} rises to {found['limit']:g}. "
            f"That saves {100 * found['saving']:.0f} % against the fixed interval."
        )
        assert [cell.value for cell in book["In service"][5][:2]] == ["+16x", "replace now"]


def test_beside_a_sensor_the_column_to_use_holds_the_values(write):
    rows = [
        (unit, age, sensor, factor * value, age % 7 / 10)
        for unit, age, value in ROWS
        for sensor, factor in (("wear", 1), ("heat", 3))
    ]
    path = write("unit,hours,sensor,value,limit", rows)
    plain = write("unit,hours,sensor,value", [row[:4] for row in rows], "plain.csv")
    lives = "--lives", write("unit,hours,status", STATUSES, "lives.csv")
    assert figures(path, *lives, "--use-column", "value")["limit"] == figures(plain, *lives)["limit"]
