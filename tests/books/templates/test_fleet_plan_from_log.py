"""The fleet plan that `pmxl fleet -o` writes."""

import json
from pathlib import Path

import numpy as np
import pytest

import pmxl
from pmxl.books.templates.fleet_plan import live
from tests.books.templates.books import Headless, IronCalc, column, loaded, sound_file, summary_text
from tests.books.templates.test_fleet_plan import by_name
from tests.cli.test_fleet import HEADER, ROWS, fleet
from tests.records.writers import saved

# In the order of the Components sheet, from row 5. The last four have no failure, no fit, no costs and
# neither a failure nor a schedule. The log shows the seal's schedule, and the tube has none.
COSTS = {
    "=Bearing": (300, 4100, 730),
    "Belt": (180, 950, 270),
    "Seal": (850, 7200, ""),
    "Sensor": (250, 1500, "run to failure"),
    "Strap": (40, 300, 100),
    "Tube": (50, 900, ""),
    "Valve": ("", "", ""),
    "Wire": (10, 90, ""),
}
STUDIED = list(COSTS)[:6]
MORE = """\
2024-01-01,Pump 1,Strap,planned
2024-04-10,Pump 1,Strap,planned
2024-07-19,Pump 1,Strap,planned
2024-10-27,Pump 1,Strap,planned
2024-01-01,Pump 1,Tube,planned
2024-10-01,Pump 1,Tube,failure
2023-01-01,Pump 2,Valve,planned
2023-09-01,Pump 2,Valve,failure
2024-03-01,Pump 2,Valve,failure
2024-01-01,Pump 1,Wire,planned"""
SUMS = "cost", "failures", "parts", "saving"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fleet")
    saved(folder, "\n".join([HEADER, *ROWS, MORE]).replace("Bearing", "=Bearing"), "log.csv")
    return folder


def priced(names, pm, cm):
    return {name: (pm, cm, COSTS[name][2]) for name in names}


def planned(folder, costs, *options):
    rows = [",".join(map(str, [name, *row])) for name, row in costs.items()]
    path = saved(folder, "\n".join(["component,cost_pm,cost_cm,current interval (days)", *rows]), "costs.csv")
    found = json.loads(fleet(folder / "log.csv", "--costs", path, "--json", *options).stdout)
    return found | {"components": {each["name"]: each for each in found["components"]}}


@pytest.fixture(scope="module")
def found(folder):
    return planned(folder, COSTS, "--lead-time", 21, "--stops", 30, "-o", folder / "plan.xlsx")


@pytest.fixture(scope="module")
def copies(folder, found):
    return [sound_file(folder / name) for name in ("plan.xlsx", "plan-shared.xlsx")]


def follows(book, components, names, rel, figures=("tp", "chance")):
    shown = {figure: by_name(book, f"plan_{figure}") for figure in figures}
    for name in names:
        each, step = components[name], components[name]["next_step"] or {}
        expected = {
            "tp": step.get("interval", each["recommended_tp"]) or "run to failure",
            "chance": step.get("chance_better", each["chance_pays"]) or "–",
            "low": (each["recommended_low"] or "run to failure") if each["pattern"] else "–",
            "review_after": step.get("review_after") or "–",
            "stop_after": step.get("stop_after") or "–",
        }
        near = {f: x if isinstance(x, str) else pytest.approx(x, rel=rel) for f, x in expected.items()}
        assert {f: shown[f][name] for f in figures} == {f: near[f] for f in figures}, name


def test_it_is_saved_with_the_commands_answers(copies, found):
    for book in map(Headless, copies):
        assert book.errors() == {}
        follows(
            book, found["components"], STUDIED, 1e-6, ("tp", "chance", "low", "review_after", "stop_after")
        )
        for row, name in enumerate(STUDIED):
            cost, failures, parts, saving = (by_name(book, f"plan_{x}")[name] for x in SUMS)
            (pm, cm, _), use = COSTS[name], book["row_installed"][row][0] * 365.25
            assert cost == pytest.approx(pm * parts + (cm - pm) * failures)
            assert cost == pytest.approx(use * book["study_cost_rate"][row][0], rel=1e-6)
            assert cost + saving == pytest.approx(use * book["study_baseline_cost_rate"][row][0], rel=1e-6)
        assert column(book, "plan_note")[-2:] == [
            "Planned cost must be a number above 0.",
            "Not planned: see Components.",
        ]
        assert "out of date" not in summary_text(book)


@pytest.mark.parametrize("program", ["office_with_pmxl", "office_without_pmxl", "ironcalc"])
def test_the_steps_and_recommendations_follow_the_costs(program, open_in, folder, copies):
    book = open_in(program, copies[program != "office_with_pmxl"])
    names = list(COSTS)[:7]
    for ratio in np.geomspace(1.2, 1000, 12 if program == "ironcalc" else 2).tolist():
        book["Components!E5"] = [[70, 70 * ratio]] * len(names)
        follows(book, planned(folder, priced(names, 70, 70 * ratio))["components"], names, 0.03)
    assert book.errors() == {}
    assert set(column(book, "plan_low")) == {"–"}
    assert "out of date" in book["Due!A1"] and "out of date" in book["Spares!A1"]


def test_a_touch_to_a_cost_or_to_todays_interval_causes_no_jump(copies):
    book = IronCalc(copies[1])
    before = [by_name(book, f"plan_{x}") for x in ("tp", "cost", "saving")]
    book["Components!F8"], book["Components!F7"], book["Components!H6"] = 1499, 7207, 270.2
    for old, x in zip(before, ("tp", "cost", "saving"), strict=True):
        near = {n: v if isinstance(v, str) else pytest.approx(v, rel=0.003, abs=1e-6) for n, v in old.items()}
        assert by_name(book, f"plan_{x}") == near
    assert by_name(book, "plan_tp")["Sensor"] == "run to failure"
    assert book["Due!A1"] == "What to change first"


def test_todays_interval_is_priced_on_the_same_curves_and_another_shape_is_taken_as_exact(folder, copies):
    planned(folder, COSTS | {"Seal": (850, 7200, 201)}, "-o", folder / "other.xlsx")
    other, book = Headless((folder / "other.xlsx").read_bytes()), IronCalc(copies[1])
    book["Components!H7"], book["Components!B6"], book["Components!F5"] = 201, [[2.5, 1000]], "dear"
    assert book.errors() == {}
    assert by_name(book, "plan_saving")["Seal"] == pytest.approx(
        by_name(other, "plan_saving")["Seal"], rel=0.005
    )
    assert by_name(book, "plan_tp")["Belt"] == pytest.approx(pmxl.pm_opt_tp(180, 950, 2.5, 1000), rel=1e-3)
    assert "Intervals for today that differ from the log's: 1." in summary_text(book)
    assert "Failure cost must be a number above 0." in column(book, "plan_note")
    assert "or location was changed: 1." in summary_text(book)


def test_in_a_large_fleet_of_weibull_curves_the_intervals_still_follow(folder):
    weibull = "--model", "weibull", "--current-interval", "none"
    assert len(COSTS) > live.MOST_WEIBULLS_WITH_CHANCES
    found = planned(folder, COSTS, *weibull, "-o", folder / "large.xlsx")
    book = IronCalc((folder / "large-shared.xlsx").read_bytes())
    follows(book, found["components"], STUDIED, 1e-6)
    book["Components!E5"] = [[10, 333]] * len(STUDIED)
    follows(book, planned(folder, priced(STUDIED, 10, 333), *weibull)["components"], STUDIED, 0.01, ["tp"])
    assert by_name(book, "plan_chance")["Seal"] == "–"


def test_due_and_spares_repeat_the_command_and_names_stay_text(copies, found):
    for content in copies:
        book = loaded(content)
        visible = [sheet.title for sheet in book if sheet.sheet_state == "visible"]
        assert visible == ["Summary", "Plan", "Due", "Spares", "Components", "Inputs"]
        assert not any(sheet.print_area for sheet in book if sheet.title not in visible)
        due = list(book["Due"].iter_rows(min_row=5, values_only=True))
        assert [(*row[:3], row[6]) for row in due] == [
            (part["asset"], part["component"], part["age"], part["risk"]) for part in found["parts"]
        ]
        stock = {row[0]: row[5] for row in book["Spares"].iter_rows(min_row=5, values_only=True)}
        assert stock == {name: each["stock"] for name, each in found["components"].items()}
        cells = [cell for sheet in book for cell in sheet._cells.values() if cell.value == "=Bearing"]
        assert {cell.parent.title for cell in cells} >= {"Due", "Spares", "Components", "Lives"}
        assert {cell.data_type for cell in cells} == {"s"}


def test_the_first_months_jobs_are_the_parts_needed_until_then(folder, copies):
    book, ahead = Headless(copies[0]), planned(folder, COSTS, "--stops", 30, "--horizon", 73.999)
    assert column(book, "_job_periods")[:3] == ["2024-12", "2025-01", "2025-02"]
    jobs = sum(column(book, "_planned_jobs")[:3] + column(book, "_failure_jobs")[:3])
    assert jobs == pytest.approx(
        sum(each["parts_needed"] or 0 for each in ahead["components"].values()), rel=1e-4
    )


def test_it_has_the_names_of_the_first_release_and_hides_the_rest(copies):
    released = loaded((Path(__file__).parents[2] / "released" / "fleet-log-1.0.xlsx").read_bytes())
    shown = {name for name, defined in loaded(copies[0]).defined_names.items() if not defined.hidden}
    assert shown >= set(released.defined_names)
    assert shown - set(released.defined_names) == {"plan_action", "plan_review_after", "plan_stop_after"}


def test_without_a_schedule_today_is_what_the_log_cost_and_choices_are_not_rounded(tmp_path):
    ages = [(n * 37 % 300 + 40, "failure" if n % 3 else "planned") for n in range(60)]
    readings = np.cumsum([100, *(age for age, _ in ages)])
    rows = (
        f"{at},A,Hose,{kind}" for at, kind in zip(readings, ["planned", *(k for _, k in ages)], strict=True)
    )
    log = saved(tmp_path, "\n".join(["operating hours,asset,component,type", *rows]), "log.csv")
    options = "--cost-pm", 10, "--cost-cm", 50, "--choices", "83.7,547", "-o", tmp_path / "plan.xlsx"
    report = " ".join(fleet(log, *options).stdout.split())
    book = IronCalc((tmp_path / "plan-shared.xlsx").read_bytes())
    assert book["total_baseline_cost"] == pytest.approx(1000 * (20 * 10 + 40 * 50) / (readings[-1] - 100))
    assert column(book, "_plan_round_tp") == [83.7]
    assert book.errors() == {}
    assert summary_text(book) == summary_text(Headless((tmp_path / "plan.xlsx").read_bytes()))
    assert f"Hose no schedule start a schedule 83.7 {100 * book['saving']:.0f} %" in report
    assert all("what the log really cost" in text for text in (report, summary_text(book)))
