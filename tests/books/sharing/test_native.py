"""The native formulas in real LibreOffice, against pmxl, for inputs that they were not shared with."""

import numpy as np
import pytest

from pmxl.books.sharing.native import RECIPES
from pmxl.books.sharing.native.recipe import DEFAULT_ONLY
from pmxl.functions import CATALOGUE, CellError, call
from tests.books.sharing.strict import shared
from tests.xlsx.packages import workbook

ROWS = 150
SEARCH_ROWS = 30  # a bisection takes a hundred cells for each row
CASES = [(name, None) for name in RECIPES] + [
    (name, "minimal repair") for name in ("PM_OPT_TP", "PM_COST_RATE", "PM_SAVING")
]


def random_inputs():
    rng = np.random.default_rng(6)

    def spread(low, high):
        return np.exp(rng.uniform(np.log(low), np.log(high), ROWS))

    def mixed(*choices):
        return np.choose(rng.integers(len(choices), size=ROWS), choices)

    scale, planned = spread(1e-4, 1e8), spread(0.01, 1e6)
    location = scale * mixed(0, spread(1e-3, 1), spread(1, 100))
    failure = planned * mixed(spread(0.5, 20), spread(1, 1e9), spread(2, 100))
    tp = mixed(location + scale * spread(1e-3, 5), scale * spread(1e-3, 5), location)
    inputs = {
        "shape": mixed(spread(0.1, 200), spread(1, 6), 1 + spread(1e-5, 0.3), spread(0.3, 1), 1),
        "scale": scale,
        "location": location,
        **dict.fromkeys(["cost_pm", "cost_part", "down_pm"], planned),
        **dict.fromkeys(["cost_cm", "cost_downtime", "down_cm"], failure),
        "tp": tp,
        "t": tp * mixed(spread(0.1, 30), 3),
        "p_induced": mixed(0, spread(1e-9, 1), 1),
        "fraction": mixed(spread(1e-12, 0.999), 0),
        "availability": mixed(1 - spread(1e-7, 0.9), spread(0.01, 1), 1),
        "tolerance": spread(1e-3, 1),
    }
    columns = {name: values.tolist() for name, values in inputs.items()}
    columns["tp"][::7] = [" Run to Failure"] * len(columns["tp"][::7])
    columns["location"][3::10] = [None] * len(columns["location"][3::10])
    for number, column in enumerate(columns.values()):
        column[60 + 5 * number : 65 + 5 * number] = [-1.0, None, "steep", "1,5", " 0.5 "]
    return columns


INPUTS = random_inputs()
LETTERS = dict(zip(INPUTS, "ABCDEFGHIJKLMNO", strict=True))


def rows_of(name):
    return SEARCH_ROWS if name in ("PM_TP_WINDOW", "PM_TEST_INTERVAL") else ROWS


def place(number, name):
    return f"Case{number}!A1:{'B' if CATALOGUE[name].results else 'A'}{rows_of(name)}"


@pytest.fixture(scope="module")
def results(open_without_pmxl):
    cells = {}
    for number, (name, policy) in enumerate(CASES):
        letters = [LETTERS.get(argument.name) for argument in CATALOGUE[name].arguments]
        ranges = [f"Main!{x}1:{x}{rows_of(name)}" for x in letters if x] + [f'"{policy}"'] * bool(policy)
        cells[place(number, name)] = f"{{={name}({','.join(ranges)})}}"
    copy = shared(workbook(cells))
    assert copy.frozen == []
    with open_without_pmxl(copy.book) as book:
        book["Main!A1"] = [list(row) for row in zip(*INPUTS.values(), strict=True)]
        assert not [cell for cell in book.errors() if "workings" in cell]
        return {case: book[place(number, case[0])] for number, case in enumerate(CASES)}


@pytest.mark.parametrize(("name", "policy"), CASES)
def test_native_formulas_give_what_pmxl_gives(results, name, policy):
    columns = [INPUTS.get(x.name) for x in CATALOGUE[name].arguments if x.name not in DEFAULT_ONLY]
    expected = call(
        name, [[[x] for x in column[: rows_of(name)]] if column else policy for column in columns]
    )
    for wanted, found in zip(
        np.ravel(np.array(expected, object)), np.ravel(np.array(results[name, policy], object)), strict=True
    ):
        if isinstance(wanted, CellError):
            assert isinstance(found, CellError)
        elif isinstance(wanted, float):
            assert found == pytest.approx(wanted, rel=1e-7, abs=1e-12 if name == "PM_SAVING" else 1e-300)
        else:
            assert found == wanted


def test_the_cases_reach_every_kind_of_optimum(results):
    found = [row[0] for row in results["PM_OPT_TP", None]]
    assert found.count("run to failure") > 5
    assert sum(x == location for x, location in zip(found, INPUTS["location"], strict=True)) > 5
    assert sum(isinstance(x, float) for x in found) > 50
