"""TEXT for numbers. formualizer drops exponents, sections and scaling commas without saying so."""

import re
from decimal import ROUND_HALF_UP, Context, Decimal
from itertools import takewhile

from pmxl.hosts.headless.operators import COMPARISONS
from pmxl.hosts.headless.values import Uncalculable, as_text

_MOST_DIGITS = 350  # on either side of the point, which is more than any float has
_EXACT = Context(prec=800)
_PIECE = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|[eE][+-]|.', re.DOTALL)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[0-9]+(?:\.[0-9]+)?)\]")
_PLACES = {"0": "0", "#": "", "?": " "}  # the places for digits, and what each shows without one
_IMPLIED_CONDITIONS = {1: [""], 2: ["[>=0]", ""], 3: ["[>0]", "[<0]", ""]}  # by the number of sections


def rounded(number: float, digits: int, mode: str = ROUND_HALF_UP) -> Decimal:
    """Excel rounds the 15 decimal digits that it shows, so 2.675 goes up."""
    unit = Decimal(1).scaleb(-max(-_MOST_DIGITS, min(digits, _MOST_DIGITS)))
    return Decimal(f"{number:.15g}").quantize(unit, mode, _EXACT)


def is_date_format(code: str) -> bool:
    return any(re.fullmatch(r"(?i)[ymdhs]|\[[hms]+\]", piece) for piece in _PIECE.findall(code))


def format_text(text: str, code: str) -> str:
    sections = _sections(code)
    pieces = sections[-1] if len(sections) > 3 or "@" in sections[-1] else ["@"]
    return "".join(text if piece == "@" else _literal(piece) for piece in pieces)


def format_number(number: float, code: str) -> str:
    sections = _sections(code)[:3]
    implied = _IMPLIED_CONDITIONS[len(sections)]
    for position, pieces in enumerate(sections):
        conditions = map(_CONDITION.fullmatch, [*pieces, implied[position]])
        stated = next(filter(None, conditions), None)
        if stated is None or COMPARISONS[stated[1]](number, float(stated[2])):
            break
    text = _section(abs(number), pieces)
    has_conditions = _CONDITION.search(code)
    implies_sign = _is_for_negatives(stated) if has_conditions else position == 1
    shows_sign = number < 0 and not implies_sign and text != _section(0.0, pieces)
    return "-" + text if shows_sign else text


def _is_for_negatives(condition: re.Match[str] | None) -> bool:
    """Whether only numbers below 0 meet it. Excel then leaves the sign to the section."""
    if condition is None:
        return False
    sign, bound = condition[1], float(condition[2])
    return bound <= 0 if sign == "<" else sign in ("<=", "=") and bound < 0


def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for piece in _PIECE.findall(code):
        if piece == ";":
            sections.append([])
        else:
            sections[-1].append(piece)
    return sections


def _literal(piece: str) -> str:
    if len(piece) == 1:
        return piece
    currency = piece[2:-1].partition("-")[0] if piece.startswith("[$") else ""
    return {'"': piece[1:-1], "\\": piece[1], "_": " ", "*": "", "[": currency}.get(piece[0], piece)


def _section(number: float, pieces: list[str]) -> str:
    if not _PLACES.keys() & pieces:
        return "".join(
            as_text(float(f"{number:.10g}")) if p.lower() in ("general", "@") else _literal(p) for p in pieces
        )
    if "/" in pieces:
        raise Uncalculable("pmxl cannot write a number as a fraction")
    number *= 100 ** pieces.count("%")
    for position, piece in enumerate(pieces):
        if piece.lower() in ("e+", "e-"):
            return _scientific(number, pieces[:position], piece, pieces[position + 1 :])
    return _fixed(number, pieces)


def _at_the_point(pieces: list[str]) -> tuple[list[str], list[str]]:
    """The pieces before the decimal point, and those from it on."""
    point = pieces.index(".") if "." in pieces else len(pieces)
    return pieces[:point], pieces[point:]


def _places(pieces: list[str]) -> list[int]:
    return [position for position, piece in enumerate(pieces) if piece in _PLACES]


def _scientific(number: float, mantissa: list[str], mark: str, exponent_pieces: list[str]) -> str:
    """The exponent is a multiple of the number of places before the point."""
    before, after = _at_the_point(mantissa)
    step = max(len(_places(before)), 1)
    exponent = Decimal(f"{number:.15g}").adjusted() // step * step if number else 0
    if rounded(number / 10.0**exponent, len(_places(after))) >= 10**step:
        exponent += step
    letter, shows_plus = mark[0], mark.endswith("+")
    sign = "-" if exponent < 0 else "+" if shows_plus else ""
    return _fixed(number / 10.0**exponent, mantissa) + letter + sign + _fixed(abs(exponent), exponent_pieces)


def _fixed(number: float, pieces: list[str]) -> str:
    # A comma between digits groups thousands. One after the last digit divides by a thousand.
    places = _places(pieces) or [0]
    first, last = places[0], places[-1]
    grouped = "," in pieces[first:last]
    scaling = len(list(takewhile(lambda piece: piece == ",", pieces[last + 1 :])))
    kept = [piece for n, piece in enumerate(pieces) if piece != "," or not first < n <= last + scaling]
    before, after = _at_the_point(kept)
    whole, _, fraction = f"{rounded(number / 1000**scaling, len(_places(after))):f}".partition(".")
    return _whole_part(whole.lstrip("0"), before, grouped=grouped) + _fraction(fraction.rstrip("0"), after)


def _fraction(fraction: str, pieces: list[str]) -> str:
    digits = iter(fraction)
    return "".join(next(digits, _PLACES[piece]) if piece in _PLACES else _literal(piece) for piece in pieces)


def _whole_part(whole: str, pieces: list[str], *, grouped: bool) -> str:
    """The places fill from the right, and the first takes all the digits that are left."""
    places, written = _places(pieces), list(map(_literal, pieces))
    if not places:
        return "".join(written) + whole
    digits = list(reversed(whole.zfill(pieces.count("0"))))
    if grouped:
        for thousands in range(3, len(digits), 3):
            digits[thousands] += ","
    for place in reversed(places):
        written[place] = digits.pop(0) if digits else _PLACES[pieces[place]]
    written[places[0]] = "".join(reversed(digits)) + written[places[0]]
    return "".join(written)
