"""The declaration of a worksheet function. Every host, the help and the reference page read it."""

import inspect
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from functools import wraps
from typing import Any, ParamSpec, TypeVar, cast, get_args, get_origin

from pmxl.errors import FitWarning
from pmxl.functions.evaluation import Argument, evaluate
from pmxl.functions.kinds import REQUIRED
from pmxl.functions.notes import Notes

P = ParamSpec("P")
R = TypeVar("R")


class Category(StrEnum):
    """The subjects of the functions, in the order of the reference page."""

    TODAY = "Changing today's interval"
    LITTLE_DATA = "Deciding from little data"
    FITTING = "Fitting"
    COSTS = "Costs and intervals"
    FLEETS = "Fleets"
    READINGS = "Replacing on readings"
    OTHER_QUESTIONS = "Other questions about lives"
    UNMAINTAINED = "Life without maintenance"
    MAINTAINED = "Life under maintenance"
    OTHER_GOALS = "Availability and unused life"
    SIGNALS = "Diagnostic signals"
    HELP = "Help"


@dataclass(frozen=True)
class Function:
    """A worksheet function: all that a host needs to offer it, describe it and call it."""

    name: str
    summary: str
    category: str
    arguments: tuple[Argument, ...]
    results: tuple[str, ...]  # the names of several results
    example: str
    infinite: str | None  # what a cell shows for an infinite result, if not an error
    body: Callable[..., Any]


CATALOGUE: dict[str, Function] = {}


def worksheet_function(
    category: Category, example: str, *, infinite: str | None = None, results: tuple[str, ...] = ()
) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Enter a function in the catalogue, and give it the rules that hold for all of them.

    Each argument is annotated with its kind. The first paragraph of the docstring is the help text.
    Several results are a named tuple. A table of numbers is an array, whose columns are named in
    `results`, and a table that holds text is a list of named tuples.
    """

    def declare(body: Callable[P, R]) -> Callable[P, R]:
        signature = inspect.signature(body, eval_str=True)
        arguments = tuple(map(_argument, signature.parameters.values()))
        name = body.__name__.upper()
        summary = " ".join((body.__doc__ or "").split("\n\n")[0].split())
        returned = signature.return_annotation
        row = get_args(returned)[0] if get_origin(returned) is list else returned
        fields = getattr(row, "_fields", results)
        CATALOGUE[name] = Function(name, summary, category.value, arguments, fields, example, infinite, body)

        defaults = [argument.default for argument in arguments]
        position = {argument.name: index for index, argument in enumerate(arguments)}

        @wraps(body)
        def in_python(*args: P.args, **kwargs: P.kwargs) -> R:
            # Signature.bind is slow, so it only words the TypeError of a wrong call.
            given = [*args, *defaults[len(args) :]]
            for key, value in kwargs.items():
                if position.get(key, -1) < len(args):  # unknown, or given twice
                    signature.bind(*args, **kwargs)
                given[position[key]] = value
            if len(given) > len(defaults) or any(value is REQUIRED for value in given):
                signature.bind(*args, **kwargs)
            with Notes() as notes:
                result = evaluate(body, arguments, given, strict=True).result
            for sentence in notes.assumptions:
                warnings.warn(sentence, FitWarning, stacklevel=2)
            return cast(R, result)

        return in_python

    return declare


def _argument(parameter: inspect.Parameter) -> Argument:
    default = REQUIRED if parameter.default is parameter.empty else parameter.default
    return Argument(parameter.name, parameter.annotation.__metadata__[-1], default)
