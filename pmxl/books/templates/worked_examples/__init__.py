"""The papers' worked examples, printed beside calculated."""

from pmxl.books.kit import style
from pmxl.books.kit.book import Book, Page, height_of
from pmxl.books.kit.summary import note_missing_addin
from pmxl.books.kit.table import Column, PageTable
from pmxl.books.templates.worked_examples import compressor, objects, pump, signals, strips, unused_resource
from pmxl.books.templates.worked_examples.pages import WorkedSheet

_NARROW, _WIDE = (38, *[16] * 4), (40, *[12] * 6)
# For each sheet: its source, what it holds, its columns and its examples.
_SHEETS = {
    "44 objects": (
        "“Preventive maintenance models – higher operational reliability”, Eksploatacja i Niezawodność "
        "19(1), 2017",
        "A fixed interval against replacing on a signal: tables 1 to 6, figures 2 to 4.",
        _NARROW,
        (objects, signals),
    ),
    "Rubber strips": (
        "“Optimization of preventive maintenance and information system”",
        "Failures counted in intervals, and costs built up: tables 1 to 5, figures 5 and 6.",
        _NARROW,
        (strips,),
    ),
    "Pump": (
        "“Maintenance strategies”",
        "The cost table, the saving, block replacement and the sensitivities.",
        _WIDE,
        (pump,),
    ),
    "Compressor": (
        "notes on section 9.5 of Ebeling",
        "Reliability and mean life under maintenance, also with induced failures.",
        _WIDE,
        (compressor,),
    ),
    "Unused resource": (
        "the paper on the unused resource",
        "Figures 2 to 5, with assumed numbers.",
        _WIDE,
        (unused_resource,),
    ),
}


def example() -> bytes:
    """A page of contents, and a sheet for each paper."""
    book = Book("Worked examples")
    _contents(book)
    for name, (source, _, widths, examples) in _SHEETS.items():
        sheet = WorkedSheet(book, name, f"Worked example: {name.lower()}", f"From {source}.", widths)
        for one in examples:
            one.add(sheet)
    return book.calculated()


def _contents(book: Book) -> None:
    intro = "Each sheet sets a paper's printed figures beside pmxl's, and says why they differ."
    page = Page(book, "Summary", book.title, intro, (20, 50, 50), tab=style.NAVY)
    note_missing_addin(page)
    page.gap(6)
    sources, contents, *_ = zip(*_SHEETS.values(), strict=True)
    columns = (
        Column("", "Sheet", style.WORDS, values=list(_SHEETS)),
        Column("", "From", style.WORDS, values=sources, wrap=True),
        Column("", "It holds", style.WORDS, values=contents, wrap=True),
    )
    PageTable(page, columns).row_height(height_of(3))
