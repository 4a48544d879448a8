"""The first sheet: one printed page that opens with the decision."""

from typing import NamedTuple

from pmxl.books.kit import style
from pmxl.books.kit.book import Book, Page, height_of
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import DASH, Formula, Value, first_sentence, or_blank, quoted, when, worded

_WIDTHS = (27, 13, 13, 13, 13, 13, 13)
_TILES = ((0, 0), (1, 2), (3, 4), (5, 6))
_NO_ANSWER = "No answer yet."
_MISSING = "No pmxl add-in here. To make changes, open the shared copy or run: pmxl install"

_BANNER: style.Style = {"bg_color": style.NAVY, "font_color": style.WHITE, **style.WRAP, **style.LEFT}
_HEADLINE: style.Style = {"font_size": 14, "bold": True}
_TILE: style.Style = {
    "bg_color": style.WASH,
    "align": "center",
    "left": 5,
    "right": 5,
    "border_color": style.WHITE,
}
_FIGURE: style.Style = {"font_size": 18, "bold": True, "font_color": style.NAVY, "shrink": True}
_CAPTION: style.Style = {**style.NOTE, **style.PROSE, "font_size": 9}
_NOTICE: style.Style = {"bg_color": style.WASH, "valign": "vcenter", "bottom": 5, "bottom_color": style.WHITE}


class Tile(NamedTuple):
    """A large figure between its label and a caption."""

    label: Value
    formula: str
    caption: Formula
    shown: str = style.FIGURE


def plain_tile(label: str, figure: str, caption: str, shown: str, known: str = "ready") -> Tile:
    """It shows a dash until the formula `known` holds. Its label and caption may hold names in braces."""
    return Tile(worded(label), when(known, figure, DASH), Formula(first_sentence({known: caption})), shown)


def define_texts(sheet: Workings, subtitle: str, headline: str, detail: str) -> None:
    """The formulas at the top of the summary: its subtitle, the decision, and what stands behind that.

    Until the template is `ready`, the last two give way to its `problem`.
    """
    sheet.words("subtitle", "Subtitle", subtitle, lines=3)
    sheet.words("headline", "Headline", when("ready", headline, quoted(_NO_ANSWER)), lines=2)
    sheet.words("detail", "Beneath the headline", when("ready", detail, "problem"), lines=3)


def subject(name: str) -> str:
    """A formula that begins the subtitle with what the user typed into the input `name`, if anything."""
    return or_blank(first_sentence({f'{name}<>""': f"{{{name}}}. "}))


class Summary(Page):
    """Make it first, so that it is the first sheet. It shows the texts of `define_texts`.

    It has seven columns. A `PageTable` written on it puts its labels in the wide first one.
    """

    def __init__(self, book: Book) -> None:
        super().__init__(book, "Summary", book.title, Formula("subtitle&use_words"), _WIDTHS, tab=style.NAVY)
        self.xlsx.fit_to_pages(1, 1)
        self.height(1, height_of(2) - 3)  # the subtitle holds the user's names
        note_missing_addin(self)
        self.span(self.row, 0, self.last_column, Formula("headline"), _BANNER, _HEADLINE)
        self.end_row(44)
        self.span(self.row, 0, self.last_column, Formula("detail"), _BANNER, {"valign": "top"})
        self.end_row(height_of(2) + 4)
        book.finishing.append(self._further_warnings)

    def tiles(self, *tiles: Tile) -> None:
        """Four headline figures, side by side."""
        self.gap()
        for (first, last), (label, formula, caption, shown) in zip(_TILES, tiles, strict=True):
            self.span(self.row, first, last, label, _TILE, {"bold": True, "valign": "bottom"})
            self.span(self.row + 1, first, last, Formula(formula), _TILE, _FIGURE, {"num_format": shown})
            self.span(self.row + 2, first, last, caption, _TILE, _CAPTION)
        for points in (20, 28, 27):
            self.end_row(points)

    def checks(self) -> None:
        """The one line that the checks roll up to. It gives the first warning in full."""
        self.gap()
        self.notice("checks_line", alert="checks_failed>0")

    def notice(self, formula: str, alert: str, look: style.Style = style.ALERT) -> None:
        """A shaded sentence that stands out while the formula `alert` is TRUE."""
        self.highlight_row(alert, look)
        self.paragraph(Formula(formula), style.LEFT, _NOTICE, lines=2)

    def _further_warnings(self) -> None:
        """They come last: at the foot of the page, the room that they need does not show when empty."""
        self.paragraph(Formula("further_warnings"), style.LEFT, style.WARNING, lines=8)


def note_missing_addin(sheet: Page) -> None:
    """Define `pmxl_note` in the top right corner. It is empty where pmxl's formulas can be calculated."""
    # On opening, LibreOffice calculates array formulas alone, so only one of those can miss the add-in.
    corner = (0, sheet.last_column, 0, sheet.last_column)
    missing = when("ISERROR(WEIBULL3_MTTF(1,1))", quoted(_MISSING))
    sheet.write_array(corner, missing, style.RIGHT, style.WARNING)
    sheet.define("pmxl_note", corner)
