"""From a formula's text, as an xlsx file stores it, to its tree (ECMA-376 part 1, 18.17)."""

import math
import re
from collections.abc import Container, Iterator
from functools import lru_cache
from typing import NamedTuple

from pmxl import limits
from pmxl.errors import InputError
from pmxl.functions import Cell, CellError
from pmxl.xlsx import syntax
from pmxl.xlsx.addresses import COLUMN, LAST_ROW, column_number
from pmxl.xlsx.syntax import Chain, Constant, Coordinate, Node, Unary

MOST_CHARACTERS = 8192  # Excel's limit, which leaves out the prefixes and paths that a file adds
LONGEST_STRING = 255  # inside a formula
_TREES_KEPT = 4096  # a template has about a thousand, which every workbook made from it repeats

_TEXT = r'"(?:[^"]|"")*+"'
_QUOTED = r"'(?:[^']|'')++'"
_BRACKETS = r"\[(?:'.|[^\[\]']|\[(?:'.|[^\[\]'])*+\])*+\]"
_NOT_ASCII = r"[^\x00-\x7f]"  # as a range up to the last character, it would take long to compile
_WORD = rf"(?:[^\W\d]|\\|{_NOT_ASCII})(?:[\w.\\?]|{_NOT_ASCII})*+"
_CELL = rf"\$?{COLUMN}\$?[0-9]{{1,7}}"
_ENDS = r"(?![\w.\\?(!\[])"
_SHEET = rf"(?:[\w.]|{_NOT_ASCII})++"
_TOKEN = re.compile(
    rf"""(?P<space>[ \t\r\n]*+)(?:
      (?P<sign><>|<=|>=|[-+*/^&=<>%:,;(){{}}])
    | (?P<text>{_TEXT})
    | (?P<prefix>{_QUOTED}!|\[[^\[\]]++\](?:{_SHEET}(?::{_SHEET})?)?!|(?!{_CELL}:){_SHEET}(?::{_SHEET})?!)?
      (?: (?P<error>(?i:\#REF!(?:{_CELL}(?::{_CELL})?)?|\#(?:NULL!|DIV/0!|VALUE!|NAME\?|NUM!|N/A)))
        | (?P<cells>{_CELL}(?::{_CELL})?|\$?{COLUMN}:\$?{COLUMN}|\$?[0-9]{{1,7}}:\$?[0-9]{{1,7}}){_ENDS}
        | (?P<call>{_WORD})\(
        | (?P<table>(?:{_WORD})?{_BRACKETS})
        | (?P<name>{_WORD}) )
    | (?P<number>(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?)
    )""",
    re.VERBOSE | re.DOTALL,
)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")
_STORAGE_PREFIXES = re.compile(r"^(?:_XL(?:FN|WS|UDF|L)\.)+")
_RELATIVE_ROW = re.compile(
    rf"{_TEXT}|{_QUOTED}|{_BRACKETS}|(?<![\w.\\?$])(\$?{COLUMN})([0-9]{{1,7}}){_ENDS}", re.DOTALL
)
_WHOLE_ROWS = re.compile(r"[0-9]:\$?[0-9]")

_PRECEDENCE = {
    **dict.fromkeys(["=", "<>", "<", ">", "<=", ">="], 1),
    **{"&": 2, "+": 3, "-": 3, "*": 4, "/": 4, "^": 5, "%": 6, " ": 8, ":": 9},
}
_SIGN_PRECEDENCE = 7  # above ^, so -2^2 is 4
# Brackets and operators get an allowance of their own, beside Excel's for functions.
_DEEPEST = 2 * limits.FORMULA_NESTING + 8


class FormulaError(InputError):
    """Text that is not a formula."""


class FormulaTooLarge(InputError):
    """A formula past a limit."""


@lru_cache(maxsize=_TREES_KEPT)
def parse(text: str) -> Node:
    """A formula's tree. The equals sign may be left out."""
    if len(text) > 2 * MOST_CHARACTERS:
        raise FormulaTooLarge(f"the formula is longer than the limit of {MOST_CHARACTERS:,} characters")
    parser = _Parser(text.strip().removeprefix("="))
    tree = parser.union()
    parser.expect("")
    return tree


def fill_down_key(text: str, row: int) -> str:
    """Equal for formulas that were filled down a column, so that the column is parsed once."""
    if _WHOLE_ROWS.search(text) or len(text) > MOST_CHARACTERS:
        return f"{row}\0{text}"
    return _RELATIVE_ROW.sub(lambda m: f"{m[1]}\0{int(m[2]) - row}" if m[1] else m[0], text)


class FilledDown:
    """A formula's text as it reads in other rows. Comparing with that is quicker than `fill_down_key`."""

    def __init__(self, text: str, row: int) -> None:
        self._offsets: list[int] = []

        def blank(match: re.Match[str]) -> str:
            if not match[1]:
                return match[0]
            self._offsets.append(int(match[2]) - row)
            return f"{match[1]}%d"

        self._pattern = _RELATIVE_ROW.sub(blank, text.replace("%", "%%"))

    def text_in(self, row: int) -> str:
        return self._pattern % tuple([row + offset for offset in self._offsets])


def with_plain_calls(text: str, names: Container[str]) -> str:
    """The formula as it was typed, but with nothing before the names of these functions."""

    def plain(token: re.Match[str]) -> str:
        name = _STORAGE_PREFIXES.sub("", (token["call"] or "").upper())
        return f"{token['space']}{name}(" if name in names else token[0]

    return _TOKEN.sub(plain, text)


class _Token(NamedTuple):
    kind: str
    text: str
    prefix: str = ""


_REFERENCES = ("cells", "name", "table")


def _tokens(text: str) -> Iterator[_Token]:
    position, after_reference = 0, False
    while position < len(text):
        match = _TOKEN.match(text, position)
        if not match or not match.lastgroup:
            raise FormulaError(f"the formula cannot be read at {text[position:].strip()[:20]!r}")
        token = _Token(match.lastgroup, match[match.lastgroup], match["prefix"] or "")
        is_reference = token.kind in _REFERENCES
        if match["space"] and after_reference and (is_reference or token.kind == "call" or token.text == "("):
            yield _Token("sign", " ")  # between two references, a space is the intersection operator
        yield token
        position, after_reference = match.end(), is_reference or token.text == ")"


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = [_Token("sign", ""), *reversed(list(_tokens(text)))]  # a stack, down to an end mark
        self._calls = self._depth = 0

    @property
    def _sign(self) -> str | None:
        return self._tokens[-1].text if self._tokens[-1].kind == "sign" else None

    def _accept(self, sign: str) -> bool:
        """Take the next token if it is this sign."""
        if self._sign != sign:
            return False
        self._tokens.pop()
        return True

    def expect(self, sign: str) -> None:
        if not self._accept(sign):
            raise self._unexpected()

    def _unexpected(self) -> FormulaError:
        text = self._tokens[-1].text
        hint = " (separate arguments with commas, and write decimals with a point)" if text == ";" else ""
        if not text:
            return FormulaError("the formula ends too soon: a value or a closing bracket is missing")
        return FormulaError(f"the formula has an unexpected {text[:20]!r}{hint}")

    def union(self) -> Node:
        operands = [self._expression()]
        while self._accept(","):
            operands.append(self._expression())
        return Chain((",",) * (len(operands) - 1), tuple(operands)) if len(operands) > 1 else operands[0]

    def _expression(self, above: int = 0) -> Node:
        outer = self._depth
        self._descend()
        node = self._operand()
        while (level := _PRECEDENCE.get(self._sign or "", 0)) > above:
            if self._accept("%"):
                self._descend()
                node = Unary("{}%", (node,))
                continue
            operators, operands = [], [node]
            while _PRECEDENCE.get(self._sign or "") == level:
                operators.append(self._tokens.pop().text)
                operands.append(self._expression(level))
            node = Chain(tuple(operators), tuple(operands))
        self._depth = outer
        return node

    def _descend(self) -> None:
        self._depth += 1
        if self._calls > limits.FORMULA_NESTING or self._depth > _DEEPEST:
            raise FormulaTooLarge(f"the formula is nested deeper than {limits.FORMULA_NESTING} levels")

    def _operand(self) -> Node:
        for sign in "+-":
            if self._accept(sign):
                return Unary(sign + "{}", (self._expression(_SIGN_PRECEDENCE),))
        if self._accept("("):
            inner = self.union()
            self.expect(")")
            return syntax.parenthesised(inner)
        if self._accept("{"):
            return self._array()
        if self._sign is not None:
            raise self._unexpected()
        token = self._tokens.pop()
        return self._call(token) if token.kind == "call" else _leaf(token)

    def _call(self, token: _Token) -> Node:
        self._calls += 1
        arguments: list[Node] = []
        while arguments or self._sign != ")":
            arguments.append(syntax.SKIPPED if self._sign in (",", ")") else self._expression())
            if not self._accept(","):
                break
        self.expect(")")
        self._calls -= 1
        name = _STORAGE_PREFIXES.sub("", token.text.upper())
        return syntax.Call(name, token.prefix + token.text, tuple(arguments))

    def _array(self) -> Node:
        rows = [[self._element()]]
        while not self._accept("}"):
            if self._accept(";"):
                rows.append([])
            else:
                self.expect(",")
            rows[-1].append(self._element())
        if len(set(map(len, rows))) > 1:
            raise FormulaError("the rows of an array in the formula differ in length")
        return syntax.Array(tuple(map(tuple, rows)))

    def _element(self) -> Cell:
        match self._expression(_SIGN_PRECEDENCE):
            case Constant(value):
                return value
            case Unary("-{}" | "+{}" as sign, (Constant(float(number)),)):
                return -number if sign == "-{}" else number
        raise FormulaError("an array in braces may hold only numbers, text, TRUE, FALSE and errors")


def _leaf(token: _Token) -> Node:
    kind, text, prefix = token
    if kind == "text":
        return Constant(text[1:-1].replace('""', '"'))
    if kind == "number":
        if math.isinf(float(text)):
            raise FormulaError(f"the number {text[:20]} is too large")
        return Constant(float(text))
    if kind == "error":
        return Constant(CellError("#REF!" if text.upper().startswith("#REF!") else text.upper()))
    if "[" in prefix and prefix != "[0]!":  # [0] is this workbook
        return syntax.External(prefix + text)
    sheet = prefix[1:-2].replace("''", "'") if prefix.startswith("'") else prefix[:-1].removeprefix("[0]")
    if kind == "table":
        return syntax.TableReference(text[: text.index("[")], text[text.index("[") :])
    if kind == "cells":
        return _reference(sheet or None, text)
    if text.upper() in ("TRUE", "FALSE"):
        return Constant(text.upper() == "TRUE")
    return syntax.Name(sheet or None, text)


def _reference(sheet: str | None, text: str) -> Node:
    first, _, last = text.partition(":")
    corners = [match for end in (first, last or first) if (match := _CORNER.fullmatch(end))]
    columns = [Coordinate(column_number(m[2]), bool(m[1])) for m in corners if m[2]]
    rows = [Coordinate(int(m[4]), bool(m[3])) for m in corners if m[4]]
    if any(not 1 <= row.number <= LAST_ROW for row in rows):
        return syntax.Name(sheet, text)
    return syntax.Reference(
        sheet, (rows[0], rows[1]) if rows else None, (columns[0], columns[1]) if columns else None
    )
