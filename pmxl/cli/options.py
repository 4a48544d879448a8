"""The options that `study`, `fleet` and `monitor` share."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeVar

import click

from pmxl.advice import wording
from pmxl.advice.facts import THRESHOLDS
from pmxl.core.recommendation.models import MODELS
from pmxl.errors import InputError
from pmxl.functions.cells import RUN_TO_FAILURE
from pmxl.records.tables.formats.delimited import DELIMITERS
from pmxl.records.tables.options import FileOptions
from pmxl.records.tables.values.calendar import ORDERS
from pmxl.records.tables.values.numbers import typed_number
from pmxl.records.tables.values.units import factor
from pmxl.records.wording import quoted

Command = TypeVar("Command", bound=Callable[..., Any])
Given: TypeAlias = dict[str, Any]  # the value of each option, by its name
Location: TypeAlias = float | Literal["auto"] | None

FILE = click.Path(path_type=Path)
TYPED = "pmxl.typed"  # in a context's `meta`


class _KeepingWhatWasTyped(click.Option):
    """Notes the whole command line before its values are converted, so that a message can repeat it."""

    def handle_parse_result(
        self, ctx: click.Context, opts: Mapping[str, Any], args: list[str]
    ) -> tuple[Any, list[str]]:
        ctx.meta[TYPED] = dict(opts)
        return super().handle_parse_result(ctx, opts, args)


class Amount(click.ParamType[float]):
    """A number as people type one. 10,000 is refused only if it could just as well be 10."""

    name = "N"

    def __init__(self, *, zero_allowed: bool = False) -> None:
        self.zero_allowed = zero_allowed

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        text = str(value).strip()
        number = typed_number(text)
        if number.is_ambiguous:
            either = f"{number.point:.15g} or {number.comma:.15g}"
            self.fail(f"{quoted(text)} can be {either}. Write one of these.", param, ctx)
        if not (0 < number.value < math.inf or (self.zero_allowed and number.value == 0)):
            allowed = "of 0 or more" if self.zero_allowed else "above 0"
            self.fail(f"{quoted(text)} is not a number {allowed}.", param, ctx)
        return number.value


def _location(ctx: click.Context, param: click.Parameter, value: str | None) -> Location:
    if value is None:
        return None
    return "auto" if value.strip().lower() == "auto" else Amount(zero_allowed=True).convert(value, param, ctx)


def _encoding(ctx: click.Context, param: click.Parameter, value: str | None) -> str | None:
    try:
        b"1234".decode(value or "utf-8", "ignore")
    except (LookupError, ValueError) as error:
        raise click.BadParameter(f"{value!r} is not a known encoding, such as cp1250 or utf-8.") from error
    return value


def _interval(ctx: click.Context, param: click.Parameter, value: str | None) -> float | None:
    """None is not given, and inf is running to failure."""
    if value is None:
        return None
    if value.strip().lower() in ("none", RUN_TO_FAILURE):
        return math.inf
    return Amount().convert(value, param, ctx)


def _choices(ctx: click.Context, param: click.Parameter, values: tuple[str, ...]) -> tuple[float, ...]:
    """Beside a space or a semicolon, a comma between digits belongs to its number."""
    intervals = set()
    for text in map(str.strip, values):
        separator = r",?[\s;]+" if re.search(r"[\s;]", text) else ","
        for word in re.split(separator, text):
            if re.match(r"0\d", word):
                raise click.BadParameter("Write the intervals without thousands separators, as in 500,1000.")
            intervals.add(Amount().convert(word, param, ctx))
    return tuple(sorted(intervals))


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    """Several options as one decorator."""

    def add(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return add


def flag_of(name: str) -> str:
    """`cost_pm` is typed as --cost-pm."""
    return "--" + name.replace("_", "-")


def choice(words: Iterable[str]) -> click.Choice[str]:
    """One of these words, in any letter case."""
    return click.Choice(list(words), case_sensitive=False)


def repeated(flag: str, metavar: str, meaning: str, values: int = 1) -> Callable[[Command], Command]:
    """An option that can be given several times."""
    return click.option(
        flag, metavar=metavar, nargs=values, multiple=True, help=f"{meaning} Repeat for more."
    )


def cost_options() -> Callable[[Command], Command]:
    """A review may give them instead, so it is `require_costs` that asks for them."""
    return together(
        click.option("--cost-pm", type=Amount(), help="The cost of one planned replacement."),
        click.option("--cost-cm", type=Amount(), help="The whole cost of one failure."),
    )


def require_costs(given: Given) -> None:
    for name in ("cost_pm", "cost_cm"):
        if given[name] is None:
            remedy = " Add it, or type the cost on the first sheet of the review." if given["reading"] else ""
            raise click.UsageError(f"Missing option '{flag_of(name)}'.{remedy}")


def current_interval_option() -> Callable[[Command], Command]:
    return click.option(
        "--current-interval",
        metavar="N|none",
        callback=_interval,
        help="Today's interval in the unit of the lives, or none if parts run to failure. "
        "[default: found in the records]",
    )


def today_options() -> Callable[[Command], Command]:
    return together(
        current_interval_option(),
        click.option(
            "--choices",
            metavar="N,N,...",
            multiple=True,
            callback=_choices,
            help="The intervals that the plant can schedule, such as 91,182,365.",
        ),
        currency_option(),
    )


def currency_option() -> Callable[[Command], Command]:
    return click.option(
        "--currency", metavar="NAME", default="", help="The currency, such as EUR. It is only a label."
    )


def use_per_year_option() -> Callable[[Command], Command]:
    return click.option(
        "--use-per-year",
        type=Amount(),
        help="How much one part runs in a year, in the unit of the lives. If it is left out, lives in days "
        "or longer units count as running all year.",
    )


def use_per_year(given: float | None, unit: str, *, dated: bool) -> float | None:
    """Lives in days or longer units, or from dates, run all year unless the user says otherwise."""
    year = factor("years", unit)
    if given is None:
        return year if dated or unit in ("days", "weeks", "months", "years") else None
    if year and given > THRESHOLDS["long_year"] * year:
        raise InputError(
            f"--use-per-year is {wording.exact(given)}, but a year has only {wording.exact_age(year, unit)}. "
            "Give it for one part, in the unit of the lives."
        )
    return given


def column_options(meanings: Mapping[str, str]) -> Callable[[Command], Command]:
    return together(*(click.option(f"--{role}", metavar="COL", help=text) for role, text in meanings.items()))


def result_options() -> Callable[[Command], Command]:
    return together(
        click.option(
            "--location",
            metavar="auto|N",
            callback=_location,
            help="The age before which no part can fail, or auto to estimate it. Leave it out unless you "
            "know it.",
        ),
        click.option(
            "--model",
            type=choice(MODELS),
            help="Which life curves to allow for: any kind, or Weibull curves only. "
            "[default: any, or weibull if --location is a number]",
        ),
        output_options(),
    )


def output_options() -> Callable[[Command], Command]:
    return together(
        click.option(
            "-o",
            "--output",
            type=FILE,
            metavar="OUT.xlsx",
            help="Also write a workbook, and OUT-shared.xlsx to send.",
        ),
        click.option("--force", is_flag=True, help="Replace the workbooks if they exist."),
        click.option(
            "--json", "as_json", is_flag=True, help="Print JSON. Remarks then go to standard error."
        ),
    )


def reading_options(own_words: Mapping[str, str]) -> Callable[[Command], Command]:
    """`own_words` are the options for status words that only one of the commands has."""

    def word(option: str, meaning: str) -> Callable[[Any], Any]:
        return repeated(option, "WORD", f"A status that {meaning}.")

    return together(
        click.option(
            "--review",
            cls=_KeepingWhatWasTyped,
            type=FILE,
            metavar="OUT.xlsx",
            help="Give no advice yet, but write a workbook that shows how the file is read, and has pmxl's "
            "questions.",
        ),
        click.option(
            "--reading",
            type=FILE,
            metavar="REVIEW.xlsx",
            help="Read the file as the answers in this review workbook say.",
        ),
        click.option("--sheet", metavar="NAME", help="The sheet to read, by name or number."),
        click.option(
            "--header-row", type=click.IntRange(0), metavar="N", help="The row of the header, or 0 for none."
        ),
        click.option("--last-row", type=click.IntRange(1), metavar="N", help="The last row of data."),
        word("--failure-word", "means a failure (blank for an empty cell)"),
        word("--suspension-word", "means planned work, or still running"),
        *(word(option, meaning) for option, meaning in own_words.items()),
        word("--ignore-word", "marks rows to leave out"),
        click.option(
            "--unit",
            help="The unit of time or use of the lives, such as h or days. Other units are converted to it.",
        ),
        click.option("--decimal", type=choice(["point", "comma"]), help="The decimal mark."),
        click.option("--date-order", type=choice(ORDERS), help="The order of day, month and year."),
        click.option(
            "--date-system",
            type=choice(["1900", "1904"]),
            help="The year from which a spreadsheet counted, for dates that are saved as numbers such as "
            "45376.",
        ),
        click.option(
            "--delimiter",
            type=choice(DELIMITERS),
            metavar="NAME",
            help=f"Between the cells of a text file: {', '.join(DELIMITERS)}.",
        ),
        click.option(
            "--encoding",
            metavar="NAME",
            callback=_encoding,
            help="The encoding of a text file, such as cp1251, if names come out garbled.",
        ),
    )


def file_options(given: Given) -> FileOptions:
    """What the options say about the main file."""
    return FileOptions(
        **{field.name: given[field.name] for field in fields(FileOptions) if field.name in given}
    )


def second_file_options(role: str, given: Given) -> FileOptions:
    """A second file has a layout of its own, and spells numbers, dates and words as the main one does."""
    layout: Given = {name: given.get(f"{role}_{name}") for name in ("sheet", "header_row", "last_row")}
    return replace(file_options(given), role=role, **layout)
