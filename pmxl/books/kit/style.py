"""The one look of all templates: colours, number formats and cell styles."""

from collections.abc import Mapping

Style = Mapping[str, object]  # XlsxWriter's format properties

FONT = "Calibri"
INK, GREY, RULE, WASH = "#1F2933", "#52606D", "#CBD2D9", "#F0F4F8"
NAVY, TEAL, ORANGE, YELLOW, WHITE = "#17375E", "#00767A", "#C55A11", "#E0B000", "#FFFFFF"

# The user chooses the units, so the decimals follow the size of the number. The first section must take every
# negative number, since LibreOffice drops the minus sign in the others.
FIGURE = "[<1]0.00####;[<100]0.00;#,##0"
ROUND = "[<100]General;#,##0"  # a figure that its formula has rounded
MONEY = "[<100]#,##0.00;#,##0"
PRECISE = "[<100]0.0000##;[<100000]#,##0.00;#,##0"
RATE = "[<1]0.00;[<100]0.0;#,##0"  # events in a year
TENTHS = "[<10]#,##0.0;#,##0"  # an age, or the time until a part is due
WHOLE = "#,##0"
PERCENT = '0.0" "%'
WHOLE_PERCENT = '0" "%'
CHANCE = '[>0.99]"over 99 %";0" "%'  # data never give certainty
RISK = '[>0.99]"over 99 %";[<0.01]"under 1 %";0" "%'
GENERAL = "General"
TEXT = "@"  # an input that stays text, whatever is typed into it
WORDS = "General;General;General;@"  # a formula that gives a sentence

BASE: Style = {"font_name": FONT, "font_size": 10, "font_color": INK, "valign": "vcenter"}
TITLE: Style = {"font_size": 18, "bold": True, "font_color": NAVY}
NOTE: Style = {"font_color": GREY}
PROSE: Style = {"text_wrap": True, "valign": "top"}
HEADING: Style = {"font_size": 12, "bold": True, "font_color": NAVY}
UNDERLINED: Style = {"bottom": 1, "bottom_color": NAVY}
HEADER: Style = {"bold": True, "font_color": WHITE, "bg_color": NAVY, "text_wrap": True}
PARTED: Style = {"left": 1, "left_color": "#5B7594"}  # keeps long headers apart
RULED: Style = {"bottom": 1, "bottom_color": RULE}
INPUT: Style = {"font_color": "#0B3FA8", "bg_color": "#FFF9E5", "border": 1, "border_color": "#E0CE92"}
LEFT: Style = {"align": "left", "indent": 1}
RIGHT: Style = {"align": "right"}
WRAP: Style = {"text_wrap": True}
WARNING: Style = {"font_color": "#8A3B00"}
ALERT: Style = {**WARNING, "bg_color": "#FDEBD9"}
TYPED: Style = {"bg_color": INPUT["bg_color"]}
CHOSEN: Style = {"bold": True, "bg_color": "#DDF0EF"}


def shown_as(number_format: str) -> Style:
    """Figures line up on the right, and words on the left."""
    if number_format == WORDS:
        return LEFT
    # A figure that is too long for its column shrinks, where it would turn into ####.
    return {**(LEFT if number_format == TEXT else {**RIGHT, "shrink": True}), "num_format": number_format}


def in_table(number_format: str) -> Style:
    """Figures stand a letter in from the edge. LibreOffice loses a right indent, so the format does it."""
    if number_format in (WORDS, TEXT):
        return shown_as(number_format)
    return shown_as(";".join(f"{section}_n" for section in [*number_format.split(";")[:3], "@"]))
