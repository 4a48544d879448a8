"""A number format with conditions can hide a minus sign, which would show a loss as a saving."""

import html
import re

import pytest
from openpyxl.utils import get_column_letter

from pmxl.books.kit import style
from pmxl.books.templates import WORKBOOKS
from pmxl.hosts.headless.library.number_formats import format_number
from tests.books.templates.books import committed, members
from tests.xlsx.packages import workbook

LOSSES = [-160_000.0, -1600.0, -50.0, -5.0, -0.6]


@pytest.fixture(scope="module")
def formats():
    """The kit's and the workbooks', except those of chances and cost rates, which cannot be below 0."""
    styles = b"".join(members(committed(name), "styles.xml")["xl/styles.xml"] for name in WORKBOOKS).decode()
    codes = set(map(html.unescape, re.findall(r'formatCode="([^"]*)"', styles)))
    codes |= {code for code in vars(style).values() if isinstance(code, str)}
    return sorted(code for code in codes if code.startswith("[") and not code.startswith(("[>0.99]", "[=0]")))


def has_one_minus(text):
    return re.match(r"-\d", text) is not None


def test_libreoffice_shows_a_loss_with_its_sign(formats, open_without_pmxl):
    def fill(book, sheet):
        for column, code in enumerate(formats):
            sheet.write_column(0, column, LOSSES, book.add_format({"num_format": code}))

    with open_without_pmxl(workbook({}, finish=fill)) as book:
        shown = {
            (code, loss): book.text(f"{get_column_letter(column)}{row}")
            for column, code in enumerate(formats, 1)
            for row, loss in enumerate(LOSSES, 1)
        }
    assert len(formats) > 5
    assert {case: text for case, text in shown.items() if not has_one_minus(text)} == {}


def test_so_does_the_browser_page(formats):
    shown = {(code, loss): format_number(loss, code) for code in formats for loss in LOSSES}
    assert {case: text for case, text in shown.items() if not has_one_minus(text)} == {}


def test_the_page_leaves_the_sign_to_a_section_that_is_only_for_losses():
    assert format_number(-1600.0, "[>=100]#,##0;[<=-100]-#,##0;0.00") == "-1,600"
