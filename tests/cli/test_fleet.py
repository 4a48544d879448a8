import contextvars
import io
import json
import os
import random
import subprocess
import sys
from collections import defaultdict
from datetime import date

import openpyxl
import pytest
from click.testing import CliRunner
from scipy.stats import CensoredData, weibull_min

import pmxl
from pmxl.advice.fleet.plan import ComponentSpares
from pmxl.advice.study import JSON_KEYS
from pmxl.cli import cli, progress
from pmxl.core.recommendation.any_life.sampling import Draws
from pmxl.files import shipped
from tests.functions.test_recommendation import overflowing
from tests.records import example_log
from tests.records.writers import saved

LOG, COSTS_FILE = (shipped("workbooks") / "examples" / f"pump-{name}.csv" for name in ("log", "costs"))
HEADER, *ROWS = LOG.read_text(encoding="utf-8").splitlines()
COSTS = ("--cost-pm", "1000", "--cost-cm", "8000")
FORMULAS = {"Seal": "=1+1", "Belt": "[bold]@SUM(A1)[/]", "Pump 1": "+1"}


def fleet(*arguments):
    return CliRunner().invoke(cli, ["fleet", *map(str, arguments)], catch_exceptions=False)


def components(*arguments):
    return {part["name"]: part for part in json.loads(fleet(*arguments, "--json").stdout)["components"]}


def log_with_formulas(folder):
    text = "\n".join([HEADER, *ROWS, ROWS[5], "2024-01-01,Pump 2,\x1b[31mFan\x07,planned"])
    for name, formula in FORMULAS.items():
        text = text.replace(name, formula)
    return saved(folder, text, "log.csv")


def test_the_examples_are_what_their_generator_writes():
    assert LOG.read_text(encoding="utf-8") == example_log.log()
    assert COSTS_FILE.read_text(encoding="utf-8") == example_log.COSTS


def test_each_fit_agrees_with_scipy_on_lives_counted_row_by_row():
    fitted, failures, suspensions = {}, defaultdict(list), defaultdict(list)
    for text, asset, part, kind in (row.split(",") for row in sorted(ROWS)):
        day = date.fromisoformat(text)
        if (asset, part) in fitted:
            (failures if kind == "failure" else suspensions)[part].append((day - fitted[asset, part]).days)
        fitted[asset, part] = day
    for (_, part), day in fitted.items():
        suspensions[part].append((date(2025, 1, 1) - day).days)
    found = components(LOG, *COSTS, "--as-of", "2025-01-01")
    assert list(found) == ["Bearing", "Belt", "Seal", "Sensor"]
    for name, part in found.items():
        shape, _, scale = weibull_min.fit(CensoredData(failures[name], right=suspensions[name]), floc=0)
        assert (part["failures"], part["suspensions"]) == (len(failures[name]), len(suspensions[name]))
        assert (part["shape"], part["scale"]) == pytest.approx((shape, scale), rel=1e-5)


def test_two_shuffled_files_give_the_same_as_one(tmp_path):
    rows = random.Random(1).sample(ROWS, len(ROWS))
    jobs = [row.rpartition(",")[0] for row in rows]
    failed = [job for job, row in zip(jobs, rows, strict=True) if row.endswith("failure")]
    log = saved(
        tmp_path, "\n".join(["datetime,machineID,comp", *(j for j in jobs if j not in failed[:9])]), "log.csv"
    )
    failures = saved(tmp_path, "\n".join(["datetime,machineID,failure", *failed]), "failures.csv")
    both, one = components(log, "--failures", failures, *COSTS), components(LOG, *COSTS)
    for name, part in one.items():
        assert both[name] | {"warnings": []} == part | {"warnings": []}
        assert set(part["warnings"]) <= set(both[name]["warnings"])


def test_each_component_gets_its_own_costs_or_a_note(tmp_path):
    costs = saved(tmp_path, "part,cost_pm,cost_cm\nseal,1000,8000\nbelt,900,1000\n", "costs.csv")
    found, alike = components(LOG, "--costs", costs), components(LOG, *COSTS)
    assert found["Seal"] == alike["Seal"]
    assert found["Belt"]["cost_rate"] < alike["Belt"]["cost_rate"]
    assert found["Bearing"]["shape"] == alike["Bearing"]["shape"]
    assert found["Bearing"]["cost_rate"] is None
    assert "no costs" in found["Bearing"]["warnings"][0]


@pytest.mark.filterwarnings("ignore:One failure cannot show")
def test_too_little_data_stops_no_other_component(tmp_path):
    few = ["2024-01-01,A,Fan,planned", "2024-11-01,A,Hose,planned", "2024-12-17,A,Hose,failure"]
    found = components(saved(tmp_path, "\n".join([HEADER, *ROWS, *few])), *COSTS, "--alone")
    assert all(
        list(part) == ["name", *JSON_KEYS, "next_step", "plan_tp", *ComponentSpares._fields, "unsure_orders"]
        for part in found.values()
    )
    assert [found["Fan"][key] for key in ("failures", "suspensions", "shape")] == [0, 1, None]
    assert "Too little data" in found["Fan"]["warnings"][0]
    # Its only failure is its longest life, which no Weibull curve fits best.
    assert (found["Hose"]["failures"], found["Hose"]["shape"]) == (1, None)
    assert found["Hose"]["recommended_tp"] == pytest.approx(pmxl.pm_recommend(1000, 8000, [46]).interval)
    assert found["Seal"] == components(LOG, *COSTS, "--alone")["Seal"]


def test_a_trend_is_among_the_warnings(tmp_path):
    readings = [sum(range(1000, 1000 - 30 * n, -30)) for n in range(30)]
    log = saved(tmp_path, "hours,asset,part,type\n" + "".join(f"{reading},A,x,CM\n" for reading in readings))
    assert "Lives are getting shorter" in components(log, *COSTS)["x"]["warnings"][0]
    assert "Note on x: Lives are getting shorter" in fleet(log, *COSTS).stdout


def test_names_stay_text_on_the_terminal_and_in_json(tmp_path):
    log = log_with_formulas(tmp_path)
    output = fleet(log, *COSTS).stdout
    assert "\n=1+1 " in output and "\n[bold]@SUM(A1)[/] " in output and "\nFan " in output
    assert output.replace("\n", "").isprintable()
    assert {"=1+1", "[bold]@SUM(A1)[/]"} < components(log, *COSTS).keys()


def test_the_workbooks_list_every_life_and_every_row_set_aside(tmp_path):
    log = log_with_formulas(tmp_path)
    found = components(log, *COSTS, "-o", tmp_path / "plan.xlsx")
    for name in ("plan.xlsx", "plan-shared.xlsx"):
        book = openpyxl.load_workbook(io.BytesIO((tmp_path / name).read_bytes()))
        lives = [row for row in book["Lives"].values if row[0] in found]
        assert len(lives) == sum(part["failures"] + part["suspensions"] for part in found.values())
        assert sum(row[5] == "Failure" for row in lives) == sum(part["failures"] for part in found.values())
        assert all((end - start).days == life for _, _, start, end, life, *_ in lives)
        aside = [row[:3] for row in book["Set aside"].values if row[0] == "log.csv"]
        assert aside == [("log.csv", len(ROWS) + 2, "The same job as another row")]
        named = [cell for sheet in book for cell in sheet._cells.values() if cell.value in FORMULAS.values()]
        assert {cell.value for cell in named} == set(FORMULAS.values())
        assert {cell.data_type for cell in named} == {"s"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ([], "either both --cost-pm and --cost-cm, or --costs"),
        (["--cost-pm", "5"], "either both"),
        ([*COSTS, "--costs", COSTS_FILE], "either both"),
        ([*COSTS, "--failures-sheet", "x"], "needs --failures"),
        ([*COSTS, "--as-of", "03/04/2024"], "day or the month first"),
        ([*COSTS, "--as-of", "yesterday"], "is not a date"),
        ([*COSTS, "--as-of", "2001-01-01"], "no job is left"),
        (["--costs", COSTS_FILE, "-o", COSTS_FILE, "--force"], "is the input"),
        (["--costs", COSTS_FILE, "--due", COSTS_FILE, "--force"], "is the input"),
        ([*COSTS, "--due", COSTS_FILE], "already exists"),
        ([*COSTS, "--due", "due.xlsx"], "must end in .csv"),
        ([*COSTS, "--service-level", "1"], "not a chance"),
        ([*COSTS, "--service-level", "100"], "not a chance"),
        ([*COSTS, "--horizon", "0"], "above 0"),
        ([*COSTS, "--stops", "-7"], "above 0"),
        ([*COSTS, "--stops", "monthly"], "Cannot read monthly"),
        ([*COSTS, "--stops", COSTS_FILE], "found no date column"),
        ([*COSTS, "--model", "any", "--location", "1"], "Leave one of the two out"),
    ],
)
def test_bad_options_get_one_message(options, message):
    result = fleet(LOG, *options)
    assert result.exit_code != 0
    assert result.stdout == ""
    assert message in result.stderr


def test_progress_shows_on_a_terminal_only():
    assert "Fitting" not in fleet(LOG, *COSTS).output
    terminal, its_end = pytest.importorskip("pty").openpty()
    command = [sys.executable, "-m", "pmxl", "fleet", LOG, *COSTS, "--json"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=its_end, env=os.environ | {"TERM": "xterm"}
    ) as run:
        os.close(its_end)
        shown = b""
        while b"Used column" not in shown:
            shown += os.read(terminal, 4096)
        assert json.load(run.stdout)["components"]
    os.close(terminal)
    assert b"Fitting" in shown


def test_a_listener_hears_the_progress_without_a_terminal():
    heard, context = [], contextvars.copy_context()
    context.run(progress.listener.set, lambda *news: heard.append(news))
    context.run(fleet, LOG, *COSTS)
    assert heard[:6] == [("Planning", 0, 0), *(("Fitting", n, 4) for n in range(4)), ("Planning", 0, 0)]


def test_curves_that_overflow_give_a_component_no_advice(tmp_path, monkeypatch):
    monkeypatch.setattr(Draws, "increments", overflowing)
    rows = [f"2024-{month:02}-{month + 3:02},A,Fan,failure" for month in (1, 2, 5, 7, 12)]
    fan = components(saved(tmp_path, "\n".join([HEADER, *rows])), *COSTS)["Fan"]
    assert fan["plan_tp"] is None
    assert any("too far apart" in warning for warning in fan["warnings"])
