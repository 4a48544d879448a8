"""Writes the function reference from the catalogue: python docs/build_reference.py"""
# ruff: noqa: E501  (a row of a Markdown table cannot be wrapped)

import inspect
from pathlib import Path

from pmxl.functions import CATALOGUE
from pmxl.functions.catalogue import Category
from pmxl.functions.kinds import Number
from pmxl.hosts.headless.single import calculate_formula

PAGE = Path(__file__).with_name("functions.md")

MOST_ROWS = 10
# These work in single precision, so their sixth digit depends on the processor.
SAMPLED = {
    "PM_NEXT_STEP",
    "PM_STEP_CURVE",
    "PM_PLAN_EACH",
    "PM_RECOMMEND",
    "PM_RECOMMEND_EACH",
    "PM_LIFE_CURVE",
    "PM_PATTERN",
    "PM_EARLY_FAILURES",
    "PM_MODE_SAVINGS",
    "PM_GROUP_COSTS",
}

INTRODUCTION = """\
<!-- Written from the catalogue by build_reference.py. Change the declarations, not this page. -->
# Function reference

Every function works in Excel, in LibreOffice, in `pmxl calc` and in Python. In Python its name is in lower
case: `=PM_OPT_TP(500, 5000, 2.5, 1000)` is `pmxl.pm_opt_tp(500, 5000, 2.5, 1000)`. An argument in
[brackets] is optional. [Methods](methods.md) has the equations. The [glossary](glossary.md) explains the
terms, such as cost rate, bounds and p-value.

## Rules for all functions

| subject | rule |
| --- | --- |
| Units | Use any unit of time and any currency, but the same one in every argument. |
| Ranges of numbers | One formula fills a curve or a column. A row and a column together give a table. |
| Several results | They come as one row, or a row for each case. In Python they are a named tuple. A table is an array, or a list of named tuples if it holds text. In Excel 2019 and earlier, and in LibreOffice, select the cells and press Ctrl+Shift+Enter. |
| Run to failure | Where no interval saves more than a billionth of the cost, a cell shows `run to failure` and Python returns `inf`. An argument `tp`, which is an interval, accepts both. |
| Other infinite results | A cell shows `no failures` for a mean life, `no limit` for a bound, and otherwise `#NUM!`. Python returns `inf`. |
| Bad input | A cell shows `#NUM!` for a number out of range, and `#VALUE!` for any other bad input. In a range of results, only those with bad input show an error. If an input cell holds an error, the result shows the same error. `PM_WHY` gives the reason. Python raises `pmxl.InputError`. |
| Assumptions | If a fit had to assume something, `PM_WHY` says what. Python gives a `pmxl.FitWarning`. |
| Blanks | A blank optional argument takes its default. A blank required one is an error. In Python a blank is `None`. NaN is a blank only in `upper`. |
| Data | `times` and the ranges beside it are rows or columns that cover the same rows. Whole columns work. A header and blank rows are skipped. |
| Status | Mark a failure with 1, TRUE, `F` or `failed`, and a part that did not fail with 0, FALSE, `S`, `planned` or `running`. `left` marks a part that was found failed at that age. The [other words](input-files.md#statuses) of files work too. `C` means censored (not failed) if the column also has `F`, and complete (failed) if it also has `S`. With both or neither it is refused. A blank counts as a failure, unless other rows are marked as failures. |
| Text | Words ignore letter case and spare spaces. A number stored as text is read if it has no comma. |
"""


def signature(function):
    names = [argument.name if argument.required else f"[{argument.name}]" for argument in function.arguments]
    return f"{function.name}({', '.join(names)})"


def cell_text(cell, digits):
    if isinstance(cell, bool):
        return str(cell).upper()
    return cell if isinstance(cell, str) else f"{cell:.{digits}g}"


def example(function):
    value = calculate_formula(function.example).value
    rows = value if isinstance(value, list) else [[value]]
    digits = 4 if function.name in SAMPLED else 6
    shown = [", ".join(cell_text(cell, digits) for cell in row) for row in rows]
    if len(shown) > MOST_ROWS:
        shown = [shown[0], "…", shown[-1]]
    return "\n".join(["```", function.example, *(f"→ {row}" for row in shown), "```"])


def section(function):
    lines = [f"### {function.name}", "", f"`{signature(function)}`", ""]
    for paragraph in inspect.getdoc(function.body).split("\n\n"):
        lines += [" ".join(paragraph.split()), ""]
    if function.results:
        lines += [f"Results: {', '.join(f'`{name}`' for name in function.results)}.", ""]
    lines += ["| argument | meaning | allowed |", "| --- | --- | --- |"]
    for argument in function.arguments:
        allowed = argument.kind.allowed.text if isinstance(argument.kind, Number) else ""
        lines.append(f"| `{argument.name}` | {argument.help} | {allowed} |")
    return "\n".join([*lines, "", example(function), ""])


def page():
    categories = {category: [] for category in Category}
    for function in CATALOGUE.values():
        categories[function.category].append(function)
    parts = [INTRODUCTION, "## Contents\n", "| subject | functions |\n| --- | --- |"]
    for category, functions in categories.items():
        links = ", ".join(f"[{function.name}](#{function.name.lower()})" for function in functions)
        parts.append(f"| {category} | {links} |")
    parts.append("")
    for category, functions in categories.items():
        parts += [f"## {category}\n", *map(section, functions)]
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
