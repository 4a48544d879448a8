"""The worked examples, against reference values that were computed at 40 digits apart from pmxl."""

import json
import math
from pathlib import Path

import numpy as np
import pytest

from tests.books.templates.books import Headless, column, committed, loaded

TESTS = Path(__file__).parents[2]
CASES = {case["id"]: case for case in json.loads((TESTS / "cases" / "papers.json").read_text("utf-8"))}
# For each reference case, the cells that hold its values: names, or (name, row).
CELLS = {
    "44-fit-500": ["paper_life_shape", "paper_life_scale", "paper_location"],
    "44-signal-fit": ["paper_shape", "paper_scale", "paper_new"],
    "44-cost-table": ["objects_rates"],
    "44-corrective": ["objects_failure_rate"],
    "44-optimum": ["objects_tp"],
    "44-mttf": ["objects_mean_life"],
    "44-sd": ["objects_sd"],
    "44-signal-time": ["paper_times"],
    "44-signal-cost": ["paper_rates"],
    "44-signal-optimum": ["paper_sp"],
    "compressor-rt": [("compressor_maintained", 16)],
    "compressor-rt-induced": [("compressor_induced", 16)],
    "compressor-et": ["compressor_et"],
    "compressor-et-induced": ["compressor_et_induced"],
    "pump-cost": ["pump_rates"],
    "pump-optimum": ["pump_tp"],
    "pump-optimum-dear-failure": [("pump_case_tp", 1)],
    "pump-optimum-shape-4": [("pump_case_tp", 2)],
    "pump-block-optimum": ["pump_block_tp"],
    "strips-fit-intervals": ["strips_fit"],
    "strips-optimum": ["strips_tp"],
    "strips-marginal": [("strips_marginal", row) for row in (3, 4, 13)],
    "strips-et": ["strips_maintained_life"],
    "strips-rt": [("strips_maintained", row) for row in (1, 3, 7, 11)],
}


@pytest.fixture(scope="module")
def saved():
    return Headless(committed("worked-examples"))


@pytest.fixture(scope="module")
def as_in_the_references():
    """They take the fit of the 44 objects as the paper rounds it."""
    book = Headless(committed("worked-examples"))
    book["objects_shape"], book["objects_scale"] = 1.823, 971.465
    return book


@pytest.mark.parametrize("case", CELLS)
def test_a_figure_is_its_reference_value(as_in_the_references, case):
    places = [(cell, ...) if isinstance(cell, str) else cell for cell in CELLS[case]]
    shown = np.hstack([np.ravel(as_in_the_references[name])[row] for name, row in places]).astype(float)
    assert shown == pytest.approx(np.ravel(CASES[case]["expect"]), rel=CASES[case]["rtol"])


def test_the_figures_that_the_papers_print_rightly(saved):
    printed = {"strips_cost_pm": 608, "strips_cost_cm": 48_788, "objects_mean_life": 1363.39}
    printed |= {"compressor_life": 106.347, "compressor_life_gain": 356.083, "compressor_gain": 329.88}
    assert {name: saved[name] for name in printed} == pytest.approx(printed, rel=1e-5)
    assert [saved["paper_mean"], saved["paper_sd"]] == pytest.approx([3.4, 0.227], abs=5e-4)
    assert column(saved, "pump_case_tp")[3] == "run to failure"


def test_the_corrected_comparisons(saved):
    corrected = {"paper_corrective": 15.403, "paper_interval": 13.4415, "paper_predictive": 15.516}
    corrected |= {
        "pump_rate": 2.37527,
        "pump_block_rate": 2.43402,
        "pump_saving": 57.85,
        "strips_rate": 6.128,
    }
    assert {name: saved[name] for name in corrected} == pytest.approx(corrected, rel=1e-4)
    hours = np.linspace(0, 0.4, 401)
    assert column(saved, "pump_times")[2] == pytest.approx(np.trapezoid(np.exp(-(hours**2.5))))


def test_the_unused_resource_charts_follow_the_papers_equation(saved):
    def best(ratio, shape, scale):
        """The paper's condition, price / downtime cost = shape·(t / scale)^(shape − 1)·Γ(1 + 1 / shape)."""
        return scale * (ratio / shape / math.gamma(1 + 1 / shape)) ** (1 / (shape - 1))

    ratios, scales, losses = (
        np.array(column(saved, f"unused_{name}")) for name in ("ratios", "scales", "losses")
    )
    for line, shape in (1, 2), (2, 2.5):
        assert column(saved, f"unused_ratios_tp_{line}") == pytest.approx(best(ratios, shape, 1000))
        assert column(saved, f"unused_scales_tp_{line}") == pytest.approx(best(1 / 3, shape, scales))
        assert column(saved, f"unused_losses_tp_{line}") == pytest.approx(
            best(200 * line / losses, 2.5, 1000)
        )


@pytest.mark.parametrize("template", ["interval-study", "policy-comparison", "condition-monitoring"])
def test_a_template_keeps_the_examples_names_and_none_of_their_text(template, saved):
    defined = loaded(committed(template), values=True).defined_names.items()
    names = [name for name, place in defined if place.value.startswith("'Kept names'")]
    assert len(names) > 20
    kept = Headless(committed(template))
    assert {name: kept[name] for name in names} == {name: saved[name] for name in names}
    sheet = loaded(committed(template), values=True)["Kept names"]
    words = {value for row in sheet.iter_rows(min_row=3, values_only=True) for value in row}
    assert {word for word in words if isinstance(word, str)} <= {"F", "run to failure"}
