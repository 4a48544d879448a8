import re
from pathlib import Path

import pytest
from click.testing import CliRunner

from docs import build_reference
from pmxl.cli import cli
from pmxl.functions import CATALOGUE

ROOT = Path(__file__).parent.parent
REFERENCE = build_reference.PAGE.read_text(encoding="utf-8")
EXAMPLES = {
    name: (formula, shown) for formula, name, shown in re.findall(r"```\n(=(\w+).*)\n([^`]+)```", REFERENCE)
}


def test_the_reference_is_up_to_date():
    now, then = (re.sub("→.*", "", page) for page in (build_reference.page(), REFERENCE))  # see the next test
    assert now == then, "Run: python docs/build_reference.py"


@pytest.mark.parametrize("name", CATALOGUE)
def test_each_worked_example_gives_what_the_page_says(name):
    formula, shown = EXAMPLES[name]
    run = CliRunner().invoke(cli, ["calc", formula])
    assert run.exit_code == 0
    lines, last_digit = run.stdout.splitlines(), 1e-3 if name in build_reference.SAMPLED else 1e-5
    if "…" in shown:
        lines[1:-1] = ["…"]
    for printed, promised in zip(" ".join(lines).split(), shown.replace("→", "").split(), strict=True):
        if re.match(r"-?\d", printed) and not printed.endswith(","):
            assert float(printed) == pytest.approx(float(promised.rstrip(",")), rel=last_digit)
        else:
            assert printed.rstrip(",") == promised.rstrip(",")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize(
    "page", sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md")]), ids=lambda page: page.name
)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        assert not anchor or anchor in anchors(target)


def test_the_manual_names_only_options_that_exist():
    commands = (cli.get_command(None, name) for name in cli.list_commands(None))
    known = {
        flag for each in commands for option in each.params for flag in option.opts + option.secondary_opts
    }
    of_other_programs = {"--convert-to", "--samples"}
    manual = " ".join(page.read_text("utf-8") for page in [ROOT / "README.md", *ROOT.glob("docs/*.md")])
    assert set(re.findall(r"--[a-z][a-z-]+", manual)) - known == of_other_programs


def test_the_readme_and_the_tutorial_quote_what_their_commands_print(tmp_path, monkeypatch):
    def printed(page):
        arguments = re.findall(r"pmxl (study .*) -o ", page)[0].split()
        return CliRunner().invoke(cli, arguments).stdout

    readme, tutorial = ((ROOT / name).read_text("utf-8") for name in ("README.md", "docs/first-study.md"))
    monkeypatch.chdir(ROOT)
    assert re.findall(r'"(Extend from .*?)"', readme)[0] in printed(readme)
    monkeypatch.chdir(tmp_path)
    Path("seals.csv").write_text(re.findall(r"```csv\n([^`]+)", tutorial)[0], "utf-8")
    assert re.findall(r"```text\n([^`]+)", tutorial)[0] in printed(tutorial)
