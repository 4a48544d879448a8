"""The functions that formualizer calculates. It is handed plain values, one element at a time.

It is imported only when a formula needs it, because it does not run in a browser.
"""

import math
import threading
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib import import_module
from types import ModuleType
from typing import Any

from pmxl.functions import Cell, CellError
from pmxl.hosts.headless.library import number_formats
from pmxl.hosts.headless.library.aggregates import numbers_in
from pmxl.hosts.headless.library.signatures import FUNCTIONS, MOST_ARGUMENTS, form
from pmxl.hosts.headless.scope import Scope
from pmxl.hosts.headless.values import (
    DIV0,
    NA,
    NAME,
    NULL,
    NUM,
    REF,
    VALUE,
    Block,
    Data,
    Uncalculable,
    Value,
    as_integer,
    as_number,
    as_text,
    cells_of,
    check_size,
    common_shape,
    elementwise,
    finite,
    number_in,
)
from pmxl.xlsx.syntax import SKIPPED, Call, Node

# The letters are those of `signatures.function`, and three more: n is one number, i one that is cut to a
# whole number, and t one text.
_SIGNATURES = {
    "|n": """
        ACOS ACOSH ACOT ASIN ASINH ATAN ATAN2 ATANH COMBIN COS COSH COT DEGREES ERF ERFC EVEN FACT
        ISEVEN ISODD ODD PERMUT QUOTIENT RADIANS SIN SINH TAN TANH UNICHAR
        BETA.DIST BETA.INV BINOM.DIST BINOM.INV BINOMDIST CONFIDENCE.NORM CONFIDENCE.T EXPON.DIST EXPONDIST
        GAMMA.INV GAMMAINV LOGNORM.DIST LOGNORM.INV NORM.DIST NORM.INV NORM.S.DIST NORM.S.INV NORMDIST
        NORMINV NORMSDIST NORMSINV POISSON POISSON.DIST STANDARDIZE
        DATE DAY DAYS DAYS360 EDATE EOMONTH HOUR ISOWEEKNUM MINUTE MONTH NOW SECOND TIME TODAY WEEKDAY WEEKNUM
        YEAR YEARFRAC EFFECT FV IPMT NOMINAL NPER PMT PPMT PV RATE SLN SYD SEQUENCE""",
    "ni|n": """
        CHISQ.DIST CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT CHIDIST CHIINV
        T.DIST T.DIST.2T T.DIST.RT T.INV T.INV.2T""",
    "nii|n": "F.DIST F.DIST.RT F.INV F.INV.RT",
    "t|n": "CLEAN CODE UNICODE",
    "nnt": "DATEDIF",
    "nnnnt": "ADDRESS",
    "v": "ERROR.TYPE",
    "r|n": "PERCENTILE PERCENTILE.EXC PERCENTILE.INC QUARTILE QUARTILE.EXC QUARTILE.INC",
    "aa|n": "CORREL COVARIANCE.P COVARIANCE.S INTERCEPT LINEST PEARSON RSQ SLOPE STEYX SUMXMY2",
    "naa": "FORECAST FORECAST.LINEAR",
    "nnr": "NETWORKDAYS WORKDAY",
    "a|n": "SORT",
    "aav": "FILTER",
}
_OF_NUMBERS = """
    AVEDEV DEVSQ GEOMEAN HARMEAN KURT MODE MODE.SNGL PRODUCT SKEW STDEV STDEV.P STDEV.S STDEVP SUMSQ
    VAR VAR.P VAR.S VARP"""
_ERRORS = {"Null": NULL, "Div": DIV0, "Value": VALUE, "Ref": REF, "Name": NAME, "Num": NUM, "Na": NA}
_KINDS = {error: kind for kind, error in _ERRORS.items()}
_OMITTED = object()


def _formualizer(name: str) -> ModuleType:
    try:
        return import_module("formualizer")
    except ImportError:
        raise Uncalculable(f"pmxl needs the package formualizer for {name}, and it is missing here") from None


class _Engine:
    """A one-cell workbook that holds a call, with its arguments fetched from Python."""

    def __init__(self, name: str, given: tuple[bool, ...], counts_from_1904: bool) -> None:
        formualizer = _formualizer(name)
        settings = formualizer.EvaluationConfig()
        settings.enable_parallel = False
        settings.date_system = "1904" if counts_from_1904 else "1900"
        config = formualizer.WorkbookConfig(mode=formualizer.WorkbookMode.Ephemeral, eval_config=settings)
        self._name, self._lock = name, threading.Lock()
        self._arguments: Sequence[object] = ()
        self._book = formualizer.Workbook(config=config)
        self._book.set_temporal_egress("serial")
        self._book.add_sheet("S")
        self._book.register_function("ARGUMENT", lambda n: self._arguments[int(n)], volatile=True)
        self._book.register_function("RESULT", self._keep, volatile=True)
        fetches = ",".join(f"ARGUMENT({n})" if is_given else "" for n, is_given in enumerate(given))
        self._book.set_formula("S", 1, 1, f"=RESULT({name}({fetches}))")

    def _keep(self, result: Any) -> bool:
        self._result = result
        return True

    def calculate(self, arguments: Sequence[object]) -> Data:
        with self._lock:
            self._arguments = arguments
            outcome = self._book.evaluate_cell("S", 1, 1)
            result = self._result if outcome is True else outcome
        if not isinstance(result, list):
            return self._cell(result)
        return cells_of([list(map(self._cell, row)) for row in result])

    def _cell(self, result: Any) -> Cell:
        if isinstance(result, dict) and result["kind"] in _ERRORS and result["kind"] != "Name":
            return _ERRORS[result["kind"]]
        if isinstance(result, dict) and result["kind"] == "Calc":
            return VALUE  # as Excel saves it
        if result is None or isinstance(result, str | bool):
            return result
        if isinstance(result, int | float):
            return finite(result)
        raise Uncalculable(f"pmxl cannot calculate {self._name} with these arguments")


_engine = cache(_Engine)


def _calculate(scope: Scope, name: str, arguments: Sequence[object]) -> Data:
    given = tuple(argument is not _OMITTED for argument in arguments)
    return _engine(name, given, scope.host.book.counts_from_1904).calculate(arguments)


def _literal(cell: Cell) -> object:
    if isinstance(cell, CellError):
        return _formualizer("this formula").LiteralValue.error(_KINDS[cell], None)
    return cell


def _converted(kind: str, argument: Any) -> object:
    if argument is _OMITTED:
        return argument
    if isinstance(argument, Block):
        rows = argument.cells.tolist()
        return [list(map(_literal, row)) for row in rows] if argument.error else rows
    match kind:
        case "i":
            return float(as_integer(argument))
        case "n":
            return as_number(argument)
        case "t":
            return as_text(argument)
    return _literal(argument)


def _borrow(name: str, signature: str) -> None:
    fixed, _, repeated = signature.partition("|")
    kinds = fixed + (repeated or "v") * MOST_ARGUMENTS

    def fetch(scope: Scope, kind: str, node: Node) -> object:
        if node is SKIPPED:
            return _OMITTED
        if kind == "a":
            return scope.forcing_arrays().block(node)
        return scope.block(node) if kind == "r" else scope.data(node)

    def evaluate(scope: Scope, node: Call) -> Value:
        def apply(*arguments: Any) -> Data:
            if name == "SEQUENCE":
                check_size(int(math.prod(as_number(x) for x in arguments[:2] if x is not _OMITTED)))
            if name in ("IPMT", "PPMT") and any(x is not _OMITTED and as_number(x) for x in arguments[5:]):
                raise Uncalculable(f"pmxl cannot calculate {name} for payments in advance")
            return _calculate(scope, name, list(map(_converted, kinds, arguments)))

        arguments = [fetch(scope, k, x) for k, x in zip(kinds, node.operands, strict=False)]
        # Over a range most cells are blank or repeat, and each call into formualizer is slow.
        return elementwise(lru_cache(typed=True)(apply) if common_shape(arguments) else apply, arguments)

    FUNCTIONS[name] = evaluate


def _borrow_over_numbers(name: str) -> None:
    @form(name)
    def evaluate(scope: Scope, *nodes: Node) -> Value:
        numbers = numbers_in([block for node in nodes for block in scope.blocks(node)])
        return _calculate(scope, name, [[numbers.tolist() or [None]]])


def _cash_flows(scope: Scope, *nodes: Node) -> list[list[float]]:
    """Blank and text cells in a range are passed over, and take up no period."""
    return [numbers_in([block for node in nodes for block in scope.blocks(node)]).tolist() or [0.0]]


@form("NPV")
def _npv(scope: Scope, rate: Node, first: Node, *others: Node) -> Value:
    flows = _cash_flows(scope, first, *others)
    return elementwise(lambda x: _calculate(scope, "NPV", [as_number(x), flows]), [scope.data(rate)])


@form("IRR")
def _irr(scope: Scope, values: Node, guess: Node = SKIPPED) -> Value:
    flows, start = _cash_flows(scope, values), 0.1 if guess is SKIPPED else scope.data(guess)
    return elementwise(lambda x: _calculate(scope, "IRR", [flows, as_number(x)]), [start])


@form("TEXT")
def _text(scope: Scope, value: Node, format_code: Node) -> Value:
    def write(cell: Cell, code_cell: Cell) -> Data:
        code = as_text(code_cell)
        if isinstance(cell, bool) or (isinstance(cell, str) and number_in(cell) is None):
            return number_formats.format_text(as_text(cell), code)
        if number_formats.is_date_format(code):
            return _calculate(scope, "TEXT", [as_number(cell), code])
        return number_formats.format_number(as_number(cell), code)

    return elementwise(write, (scope.data(value), scope.data(format_code)))


# By which a test holds the templates to pmxl's own functions.
BORROWED = {*" ".join([*_SIGNATURES.values(), _OF_NUMBERS]).split(), "NPV", "IRR", "TEXT"}

for _signature, _names in _SIGNATURES.items():
    for _name in _names.split():
        _borrow(_name, _signature)
for _name in _OF_NUMBERS.split():
    _borrow_over_numbers(_name)
