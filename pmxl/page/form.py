"""The page's form. Its fields are the commands' options, so a new option needs no work here."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import click

from pmxl import __version__
from pmxl.books.templates import TEMPLATES
from pmxl.cli import command_named
from pmxl.page.markup import Element, as_html, tag


class Use(NamedTuple):
    """What a command reads, and the word that ends the name of the workbook that it writes."""

    label: str
    ending: str


USES = {
    "study": Use("Lives of one part", "study"),
    "fleet": Use("A log of work orders", "plan"),
    "monitor": Use("Readings of condition", "monitoring"),
    "share": Use("A filled template", "shared"),
}

# The fields in plain sight, with their labels and what a blank means. The others are a step away.
_IN_SIGHT = {
    "--cost-pm": ("Planned replacement costs", ""),
    "--cost-cm": ("A failure costs, in all", ""),
    "--current-interval": ("Today's interval, or none", "from the records"),
    "--currency": ("Currency", "optional"),
    "--fails-at": ("Reading at which it fails", "from the records"),
    "--cost-reading": ("Cost of one reading", "optional"),
}
_ONE_STEP_AWAY = {
    "--choices": "Intervals that you can schedule",
    "--use-per-year": "Use in a year",
    "--in-service": "Parts in service",
    "--part": "Parts to plan",
    "--costs FILE": "File of costs",
    "--failures FILE": "File of failures",
    "--assets FILE": "Register of assets",
    "--lives FILE": "File of lives",
    "--reading FILE": "A filled review",
}
# The page itself says where the results go.
_OF_THE_PAGE = ("--output", "--force", "--json", "--details", "--due", "--review")


def options_of(command: str) -> dict[str, click.Option]:
    """The options that have a field, by their long names."""
    params = command_named(command).params
    options = {max(param.opts, key=len): param for param in params if isinstance(param, click.Option)}
    return {flag: option for flag, option in options.items() if flag not in _OF_THE_PAGE}


def pieces() -> dict[str, str]:
    """The HTML for each gap in index.html."""
    fields = list(_fields())

    def among(keys: Iterable[str]) -> str:
        return as_html(*(field for wanted in keys for key, field in fields if key == wanted))

    return {
        "version": __version__,
        "uses": as_html(*(_use(command) for command in USES)),
        "in_sight": among(_IN_SIGHT),
        "one_step_away": among(_ONE_STEP_AWAY),
        "rare": as_html(*(field for key, field in fields if key not in _IN_SIGHT | _ONE_STEP_AWAY)),
        "templates": as_html(*(_template(name) for name in TEMPLATES)),
    }


def _use(command: str) -> Element:
    choice = tag("input", type="radio", name="command", value=command, checked=command == "study")
    return tag("label", choice, USES[command].label)


def _template(name: str) -> Element:
    button = tag("button", f"{name}.xlsx", type="button", class_="link", data_template=name)
    return tag("li", button, tag("span", TEMPLATES[name]))


def _fields() -> Iterator[tuple[str, Element]]:
    """Commands share a field where it looks the same, so that a cost stays when the kind of file changes."""
    commands = defaultdict(list)
    fields = {}
    for command in USES:
        for flag, option in options_of(command).items():
            field = _field(flag, option)
            look = as_html(field)
            fields[look] = _key(flag, option), field
            commands[look].append(command)
    for look, (key, field) in fields.items():
        field.set("data-for", " ".join(commands[look]))
        yield key, field


def _key(flag: str, option: click.Option) -> str:
    """One command's --lives is a file, and another's is a choice."""
    return f"{flag} FILE" if isinstance(option.type, click.Path) else flag


def _field(flag: str, option: click.Option) -> Element:
    if flag in _IN_SIGHT:
        label, blank_means = _IN_SIGHT[flag]
        return tag("label", label, tag("input", name=flag, placeholder=blank_means or None))
    title = tag("span", _ONE_STEP_AWAY.get(_key(flag, option), ""), " ", tag("code", flag))
    return tag("label", title, *_controls(flag, option), tag("small", option.help))


def _controls(flag: str, option: click.Option) -> Iterator[Element]:
    if option.is_flag:
        yield _menu(flag, ["yes", "no"] if option.secondary_opts else ["yes"])
    elif isinstance(option.type, click.Choice):
        yield _menu(flag, [str(choice) for choice in option.type.choices])
    elif option.nargs > 1:
        yield from (
            tag("input", name=flag, aria_label=f"{flag} {word}", placeholder=word)
            for word in str(option.metavar).split()
        )
    elif option.multiple:
        yield tag("textarea", name=flag, rows=2, placeholder="one on each line")
    elif isinstance(option.type, click.Path):
        yield tag("input", name=flag, type="file")
    else:
        yield tag("input", name=flag)
        if "FILE" in str(option.metavar):  # such as --stops FILE|N
            yield tag("input", name=flag, type="file", aria_label=f"{flag} FILE")


def _menu(flag: str, choices: Sequence[str]) -> Element:
    return tag("select", *(tag("option", choice) for choice in ("", *choices)), name=flag)


def arguments(command: str, typed: dict[str, list[str]]) -> list[str]:
    """The options that the fields stand for. `typed` has the text of each control, by its name."""
    return [
        word
        for flag, option in options_of(command).items()
        for word in _words(flag, option, [text.strip() for text in typed.get(flag, [])])
    ]


def _words(flag: str, option: click.Option, texts: list[str]) -> list[str]:
    if not any(texts):
        return []
    if option.is_flag:
        return [flag] if "yes" in texts else option.secondary_opts[:1]
    if option.nargs > 1:
        return [flag, *texts]
    return [f"{flag}={line.strip()}" for text in texts for line in text.splitlines() if line.strip()]
