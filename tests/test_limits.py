"""Past each limit comes a refusal before the work starts, under caps that the work itself would break."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from pmxl import limits

# Runs each statement that it is given, and prints the message with which each was refused.
UNDER_CAPS = """
import json, sys
try:
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))
    resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
except (ImportError, ValueError):  # Windows has no such caps, and macOS not the first
    pass
import numpy as np
import pmxl
from click.testing import CliRunner
from pmxl.cli import cli

def huge(*shape):
    return np.broadcast_to(2.0, shape)

def command(*arguments):
    result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
    assert result.exit_code == 1, result.output
    raise pmxl.InputError(result.stderr)

def refusal(statement):
    try:
        exec(statement)
    except pmxl.InputError as error:
        return str(error)
    return "It was not refused."

print(json.dumps([refusal(statement) for statement in json.load(sys.stdin)]))
"""
STUDY = ["study", "--cost-pm", "1", "--cost-cm", "5"]
COMMANDS = {"study": STUDY, "fleet": ["fleet", *STUDY[1:]], "recalc": ["recalc"], "share": ["share"]}
FILES = {"large.xlsx": "larger than", "packed.xlsx": "unzips to more"}
CALLS = {
    "weibull3_fit(huge(10**10))": limits.RANGE_ROWS,
    "weibull3_mttf(huge(10**5, 10**5), 1)": limits.RANGE_CELLS,
    "pm_opt_tp(1, huge(10**5, 1), huge(10**5), 1)": limits.RESULT_CELLS,
    "weibull3_points([1, 2], counts=[1e12, 1])": limits.RANGE_ROWS,
    "pm_opt_tp(1, 5, np.linspace(2, 3, 10**5), 1, policy='block')": limits.SEARCHES,
    "pm_renewals(3, np.linspace(2, 3, 10**5), 1)": limits.SEARCHES,
    "pm_recommend(1, np.linspace(2, 9, 10**5), [1, 2, 3])": limits.SEARCHES,
    "pm_simulate(1, 1, 5, 2, 1, cycles=10**12)": limits.SIMULATION_CYCLES,
    "pm_simulate(huge(10**5), 1, 5, 2, 1)": limits.SIMULATION_CYCLES_PER_CALL,
    "pm_simulate(1e9, 1, 5, 2, 1, policy='block')": limits.SIMULATION_FAILURES,
}


@pytest.fixture(scope="module")
def oversized(tmp_path_factory):
    folder = tmp_path_factory.mktemp("oversized")
    with (folder / "large.xlsx").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    archive = zipfile.ZipFile(folder / "packed.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("xl/worksheets/sheet1.xml", "w") as sheet:
        for _ in range(limits.UNZIPPED_BYTES // 2**20 + 1):
            sheet.write(bytes(2**20))
    return folder


@pytest.fixture(scope="module")
def refusals(oversized):
    """One process serves all the cases."""
    statements = {call: f"pmxl.{call}" for call in CALLS}
    for name, arguments in COMMANDS.items():
        statements |= {(name, file): f"command{(*arguments, str(oversized / file))}" for file in FILES}
    statements["nested"] = f"command('calc', '={'ABS(' * 1000}1{')' * 1000}')"
    run = subprocess.run(
        [sys.executable, "-c", UNDER_CAPS],
        input=json.dumps(list(statements.values())),
        cwd=Path(__file__).parent.parent,
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        timeout=120,
    )
    assert run.returncode == 0, run.stderr
    return dict(zip(statements, json.loads(run.stdout), strict=True))


@pytest.mark.parametrize("call", CALLS)
def test_a_call_past_a_limit(refusals, call):
    assert f"{CALLS[call]:,}" in refusals[call]


@pytest.mark.parametrize("command", COMMANDS)
@pytest.mark.parametrize("file", FILES)
def test_a_file_past_a_limit(refusals, command, file):
    assert FILES[file] in refusals[command, file]


def test_a_formula_nested_past_the_limit(refusals):
    assert str(limits.FORMULA_NESTING) in refusals["nested"]
