"""A formula as it stands in a workbook."""

from copy import copy
from dataclasses import dataclass

from pmxl.errors import InputError
from pmxl.xlsx.addresses import Area, Position
from pmxl.xlsx.parser import MOST_CHARACTERS, FormulaError, FormulaTooLarge, parse
from pmxl.xlsx.syntax import Node, moved


@dataclass(frozen=True, slots=True)
class Unparsed(Node):
    """Stands for a formula that has no tree."""

    text: str
    reason: str

    def __str__(self) -> str:
        return self.text


@dataclass(eq=False, slots=True)
class StoredFormula:
    """Cells that were filled from one formula share its `tree`, which is written for the cell `origin`.

    No other cells share it, however alike their text: the tree's identity tells what was filled together.
    """

    area: Area
    tree: Node
    origin: Position
    is_array: bool = False
    spills: bool = False

    @property
    def own_tree(self) -> Node:
        """The formula as it reads in its own cell."""
        return moved(self.tree, self.area.top - self.origin[0], self.area.left - self.origin[1])


def parse_at(place: object, text: str) -> Node:
    """A formula that cannot be read spoils only its own cell. One past a limit stops the work."""
    try:
        return copy(parse(text))  # a root of its own, for the sake of `StoredFormula`
    except FormulaError as error:
        return Unparsed(text, str(error))
    except FormulaTooLarge as error:
        raise InputError(f"{place}: {error}.") from error


def checked(place: object, text: str) -> str:
    """Excel would offer to repair a file with a formula past its limits."""
    if len(text) > MOST_CHARACTERS:
        raise InputError(f"{place}: the formula would be longer than {MOST_CHARACTERS:,} characters.")
    return text
