import io
from datetime import datetime

import numpy as np
import openpyxl
from python_calamine import CalamineWorkbook

from pmxl.books.kit import listing
from pmxl.books.kit.book import Book
from pmxl.books.kit.listing import Listing, reserve, with_rows


def written(**columns):
    book = Book("Test")
    reserved = reserve(book, Listing("Lives", "Every life", "From the log.", columns))
    one, other = with_rows([book.calculated()] * 2, reserved)
    assert one == other
    return io.BytesIO(one)


def test_each_kind_of_value_is_kept():
    dates = np.array(["2020-02-29T06:00", "NaT", "1850-01-01"], dtype="datetime64[s]")
    content = written(date=dates, life=np.array([1.5, np.nan, 3]), row=[7, None, 9], why=["a<&>", "", " b "])
    rows = openpyxl.load_workbook(content).active.iter_rows(min_row=4, values_only=True)
    assert list(rows)[1:] == [
        (datetime(2020, 2, 29, 6), 1.5, 7, "a<&>"),
        (None,) * 4,
        ("1850-01-01", 3, 9, " b "),
    ]


def test_text_that_xml_cannot_hold_is_escaped():
    names = ["bell\x07", "_x0041_", "=1+1"]
    rows = CalamineWorkbook.from_filelike(written(name=names)).get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows[4:]] == names


def test_rows_past_a_sheets_limit_continue_on_further_sheets(monkeypatch):
    monkeypatch.setattr(listing, "ROWS_PER_SHEET", 5)
    monkeypatch.setattr(listing, "_CHUNK", 2)
    book = openpyxl.load_workbook(written(life=np.arange(11)), read_only=True)
    assert book.sheetnames == ["Lives", "Lives 2", "Lives 3"]
    assert [life for sheet in book for (life,) in sheet.iter_rows(min_row=5, values_only=True)] == list(
        range(11)
    )


def test_an_empty_list_says_so():
    assert openpyxl.load_workbook(written(reason=[])).active["A2"].value == "From the log. There are none."
