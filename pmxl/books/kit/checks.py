"""The hidden Checks sheet, which rolls up to one line on the summary, and the checks that templates share."""

from collections.abc import Mapping, Sequence
from itertools import chain
from typing import NamedTuple

from pmxl.books.kit import style
from pmxl.books.kit.book import Book, height_of
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import Formula, first_sentence, or_blank, quoted, sentence, when
from pmxl.books.kit.table import Column, scratch_table

ALTERED = "A formula may have been changed."  # ends a warning that no input could cause


class Check(NamedTuple):
    """A row of the Checks sheet."""

    label: str  # what is true when all is well
    fails: str  # a formula
    warning: str | Formula  # the `sentence` to show then, or a formula for it


_USE_PER_YEAR = Check(
    "The use per year fits into a year",
    "AND(_year>0,ISNUMBER(use_per_year),use_per_year>_long_year*_year)",
    "The use per year is {amount(use_per_year)} {time_unit}, but a year has only {whole(_year)}. The "
    "yearly sums are too large until it is given in the unit of time, on the Inputs sheet.",
)
_RESULT = first_sentence({"NOT(ready)": "Waiting", '[check_warnings]=""': "OK"}, "Warning")
_FIRST_ROW = 'MATCH("Warning",check_results,0)'
_FIRST = or_blank(f"INDEX(check_warnings,{_FIRST_ROW})")
_FURTHER = when('[check_results]="Warning"', when(f"[#]>{_FIRST_ROW}", '"Also: "&[check_warnings]&CHAR(10)'))
_LINE = first_sentence(
    {
        "NOT(ready)": "Checks: waiting for the inputs.",
        "checks_failed=0": "Checks: all {ROWS(check_results)} pass.",
        "checks_failed=1": "Take care. {first_warning}",
    },
    "Take care ({checks_failed} warnings, the rest at the foot of the page). {first_warning}",
)


def checks_sheet(book: Book, checks: Sequence[Check]) -> None:
    """List the gravest first. The checks wait until the template's name `ready` is TRUE."""
    checks = [_USE_PER_YEAR, *checks]
    warnings = list(map(_warning, checks))
    columns = (
        Column("", "Check", style.WORDS, 48, values=[check.label for check in checks]),
        Column("check_results", "Result", style.WORDS, 12, each=_RESULT),
        Column("check_warnings", "What it means", style.WORDS, 72, values=warnings, wrap=True),
        Column("", "For the foot of the page", style.WORDS, 24, each=_FURTHER),
    )
    intro = "The workbook tests its own answer. Every warning also appears on the summary."
    table = scratch_table(book, "Checks", intro, columns)
    table.highlight('[check_results]="Warning"', style.ALERT)
    table.row_height(height_of(3))

    all_but_the_first = "&".join(f"D{row + 1}" for row in table.rows)
    sheet = table.sheet
    sheet.heading("On the summary")
    for name, label, formula, lines in (
        ("checks_failed", "Warnings", 'COUNTIF(check_results,"Warning")', 1),
        ("first_warning", "The first of them", _FIRST, 3),
        ("checks_line", "In one line", _LINE, 3),
        ("further_warnings", "At the foot of the page", all_but_the_first, 10),
    ):
        sheet.write(sheet.row, 0, label, style.LEFT, style.PROSE)
        sheet.span(sheet.row, 1, 2, Formula(formula), style.LEFT, style.PROSE)
        sheet.define_cell(name, sheet.row, 1)
        sheet.end_row(height_of(lines))


def _warning(check: Check) -> Formula:
    words = check.warning.text if isinstance(check.warning, Formula) else sentence(check.warning)
    broken = quoted("This check could not be calculated.")
    return Formula(when("ready", f"IFERROR({when(check.fails, words)},{broken})"))


def file_check(label: str, applies: str, warning: str) -> Check:
    """A warning from the reading of the user's file. It may quote that file, so its braces stay text."""
    return Check(label, applies, Formula(quoted(warning)))


def wrong_unit_settings(sheet: Workings) -> None:
    """How far a time may lie from the mean life before it looks like one in another unit.

    A part with a safety margin is replaced far before its mean life, so the two limits differ.
    """
    sheet.setting(
        "_times_too_short", "An interval is suspect if it fits into the mean life", 50, unit="times"
    )
    sheet.setting("_times_too_long", "or if it is longer than", 5, unit="× the mean life")


def example_check(
    sheet: Workings, data: Sequence[str], inputs: Mapping[str, Sequence[str]], table: str = ""
) -> Check:
    """The check that none of a template's example passes into the user's own result unnoticed.

    It waits until one of `data` changes. Those are the columns of the sheet `table`, if one is named.
    `inputs` gives the words for each group of inputs. A name counts as unchanged while its total is.
    """
    sheet.heading("What is left of the example")
    for name in dict.fromkeys(chain(data, *inputs.values())):
        total = sum(value for value in sheet.book.typed[name] if isinstance(value, int | float))
        sheet.setting(f"example_{name}", f"Its total of {name}", total)
    own = f"IFERROR(NOT(AND({_unchanged(data)})),TRUE)"
    sheet.flag("own_data", "The data are no longer the example's", own)

    left = {words: _unchanged(names) for words, names in inputs.items()}
    if table:
        stands = f"IFERROR(OR({_unchanged(data)},{_last_row_stands(sheet, data[0])}),FALSE)"
        sheet.flag("example_in_table", f"Some of it is still on {table}", stands)
        left = {f"values on {table}": "example_in_table", **left}
    listed = "&".join(when(f"OR({tests})", quoted(f", {words}")) for words, tests in left.items())
    sheet.words("example_left", "Unchanged", or_blank(f'REPLACE({listed},1,2,"")'), lines=2)
    return Check(
        "Nothing of the example is mixed with your own data",
        'AND(own_data,example_left<>"",TRIM(example_confirmed)<>"yes")',
        "Still from the example: {example_left}. Change them, or confirm them on the Inputs sheet.",
    )


def _unchanged(names: Sequence[str]) -> str:
    return ",".join(f"ROUND(SUM({name})-example_{name},6)=0" for name in names)


def _last_row_stands(sheet: Workings, column: str) -> str:
    """Pasting fewer rows over the example leaves its last ones."""
    values = sheet.book.typed[column]
    sheet.setting("example_end", f"Its last place in {column}", len(values))
    sheet.setting("example_last", "The value there", values[-1])
    return f"INDEX({column},example_end)=example_last"
