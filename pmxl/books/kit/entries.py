"""What the templates with a row for each component or failure mode have in common.

The user's entries stand on a sheet in columns named `PREFIX_field`. A table of workings reads them into the
columns `row_field`, checks them and gives each row a `row_key`. Another sheet lists the rows in that order.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from pmxl.books.kit import style
from pmxl.books.kit.book import Book
from pmxl.books.kit.form import Workings
from pmxl.books.kit.formulas import Value, first_of, quoted, when
from pmxl.books.kit.rules import Rule
from pmxl.books.kit.table import Column, EntryTable, scratch_table

USED = "ISNUMBER([row_used])"  # in a row of the workings: the user has entered something


class Field(NamedTuple):
    """One column of entries. `shown` is its number format."""

    label: str
    unit: str
    rule: Rule
    shown: str
    required: bool = True

    @property
    def header(self) -> str:
        return f"{self.label} ({self.unit})" if self.unit else self.label

    def to_enter(self, name: str, width: float, values: Sequence[Value]) -> Column:
        return Column(name, self.header, self.shown, width, values=values, rule=self.rule)


def entered(name: str) -> str:
    """A formula for a row's cell of an entry column, "" where blank. Deleting rows there cannot break it."""
    cell = f"INDEX({name},[row_number]+1)"
    return f'IF([row_number]<ROWS({name}),IF(ISBLANK({cell}),"",{cell}),"")'


def read_columns(prefix: str, fields: Mapping[str, Field], *, errors_as_text: bool = False) -> list[Column]:
    """The workings that read a row's entries, and `row_used`."""

    def read(name: str, field: Field) -> Column:
        shown, width = (style.WORDS, 30) if field.shown == style.TEXT else (field.shown, 13)
        entry = entered(f"{prefix}_{name}")
        formula = f'IFERROR({entry},"error")' if errors_as_text else entry
        return Column(f"row_{name}", field.header, shown, width, each=formula)

    columns = [read(name, field) for name, field in fields.items()]
    cells = f"[{columns[0].name}]:[{columns[-1].name}]"
    used = when(f"COUNTBLANK({cells})<COLUMNS({cells})", "1")
    return [*columns, Column("row_used", "In use (1)", style.WHOLE, 8, each=used)]


def first_fault(fields: Mapping[str, Field], names: Iterable[str]) -> str:
    """A formula for what the first bad one of the cells [row_name] must be, or "" if all are good."""
    chosen = ((f"[row_{name}]", fields[name]) for name in names)
    return first_of(
        *((f.rule.broken(cell, required=f.required), quoted(f.rule.demand(f.label))) for cell, f in chosen)
    )


def workings_table(book: Book, source: str, columns: Sequence[Column], place: str, rows: int) -> None:
    """The workings for the sheet `source`. `place` is a formula for a row's rank, which others may share."""
    number = Column("row_number", "Row", style.WHOLE, 7, values=range(1, rows + 1))
    key = when(USED, f"{place}+[row_number]/(ROWS(row_number)+1)")  # the fraction keeps equal places apart
    intro = f"Nothing here needs typing. The rows are in the order of the {source} sheet."
    last = Column("row_key", "Place in the list", "0.0000", each=key)
    scratch_table(book, "Workings", intro, [number, *columns, last])


def ranked_row(listed: str) -> str:
    """A formula for the row of the workings that has this row's rank, among the number `listed`."""
    return when(f"[#]<={listed}", "MATCH(SMALL(row_key,[#]),row_key,0)")


def short_name(names: str) -> str:
    """A formula for this row's name in the column `names`, cut to the template's setting `longest_name`."""
    name = f"INDEX({names},[#])"
    return f'IF(LEN({name})>longest_name,LEFT({name},longest_name-1)&"…",{name})'


def overflow(sheet: Workings, table: EntryTable, prefix: str, field: str) -> dict[str, str]:
    """The fault, for `Workings.readiness`, that the numbers in a field run past the end of their table."""
    column = f"{prefix}_{field}"
    beyond = f"OR({table.overflows(column)},COUNT({column})>COUNT(row_{field}))"
    sheet.flag("rows_beyond", "There are rows past the end of the table", beyond)
    sheet.count("rows_held", "Rows that it holds", f"MIN(ROWS(row_number),ROWS({column})-1)")
    items = table.sheet.name.lower()
    return {"rows_beyond": f"The {items} run past the end of their table, which holds {{whole(rows_held)}}."}
