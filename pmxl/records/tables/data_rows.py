"""Where the data stands in a sheet: below its titles and header, and above its totals."""

import re
from typing import NamedTuple

import numpy as np

from pmxl.core.arrays import BoolArray
from pmxl.functions.status_words import Status, folded, meaning
from pmxl.records.findings import Answer
from pmxl.records.tables import headers
from pmxl.records.tables.formats.grid import Cell
from pmxl.records.tables.table import FileColumn, FileTable
from pmxl.records.tables.values import units
from pmxl.records.tables.values.cell_text import MISSING, is_date, is_error, is_number
from pmxl.records.wording import as_text, rows_named

_TOP_ROWS = 60  # among which the header is looked for
_LONGEST_HEADER = 255  # characters, beyond which a header is cut off
_STRAY_DATA_ROWS = 2  # so many rows above a header may be details of the export, such as its date
_TOTAL = re.compile(
    r"(?:grand |sub ?)?totals?(?: (?:for|of|all|hours|life|time|rows)\b.*)?|.* (?:sub ?)?total"
    r"|sum|summe|gesamt(?:summe|ergebnis)?|somme|suma|totale|totaal"
)
_SUMMARY = re.compile(
    r"(?:totals?|sum|mean|average|avg|median|min|minimum|max|maximum|count|sd|std|stdev|standard deviation"
    r"|mtbf|mttf|mittelwert|durchschnitt|moyenne|promedio|media)(?: \D*)?|n"
    r"|(?:\D* )?(?:costs?|price|shape|scale|interval)(?: \D*)?"
)


def find_data(table: FileTable) -> None:
    """Give the columns their headers, and keep only the rows of data."""
    options = table.options
    if options.last_row is not None:
        table.drop(table.rows > options.last_row, f"below {options.flag('last-row')}")
        if not len(table.rows):
            return
    top = [[column.cell(n) for column in table.columns] for n in range(min(_TOP_ROWS, len(table.rows)))]
    if options.header_row is None:
        header, first = _find_header(table, top)
    elif options.header_row == 0:
        header, first = None, 0
    elif options.header_row in table.rows:
        header = int(np.searchsorted(table.rows, options.header_row))
        first = header + 1
    else:
        raise table.error(f"row {options.header_row} is empty, so it cannot be the header.")
    above = np.arange(len(table.rows)) < first
    if header is not None:
        _take_header(table, header, above)
    else:
        table.drop(above, "above the data", data=False)
    _drop_totals(table)


def _is_value(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell)


class _Score(NamedTuple):
    """How much a row looks like the header. Scores compare field by field."""

    has_several_names: bool = False
    known_names: int = 0
    names: int = 0


def _score(row: list[Cell]) -> _Score:
    names = [as_text(cell)[:_LONGEST_HEADER] for cell in row if cell != ""]
    return _Score(len(names) > 1, sum(map(headers.is_known, names)), len(names))


def _find_header(table: FileTable, top: list[list[Cell]]) -> tuple[int | None, int]:
    """The position of the header, if there is one, and of the first row below it and the titles."""
    valued = [n for n, column in enumerate(table.columns) if _holds_values(column)]
    is_data = [_is_data(row, valued) for row in top]
    best, best_score = None, _Score()
    for position, row in enumerate(top if valued else top[:1]):
        if not _could_be_header(row, valued) or (best == position - 1 and _is_units(row, top[best])):
            continue
        score = _score(row)
        # Only a row of better-known names can be the header below rows that look like data.
        is_better_known = score.known_names > best_score.known_names and score.known_names >= min(2, len(row))
        if score >= best_score and (is_better_known or not any(is_data[:position])):
            best, best_score = position, score
    if best is None:
        return None, next((n for n, row in enumerate(top) if not _is_title(row)), 0)
    follows_data = best > 0 and is_data[best - 1] and table.rows[best] - table.rows[best - 1] == 1
    if follows_data and sum(is_data[:best]) > _STRAY_DATA_ROWS:
        option = table.options.flag("header-row")
        raise table.question(
            f"row {table.rows[best]} looks like the header, but rows above it look like data.",
            Answer("it is the header, so skip those rows", option, str(table.rows[best])),
            Answer("there is no header", option, "0"),
        )
    return best, best + 1


def _holds_values(column: FileColumn) -> bool:
    """Titles and a header can outnumber the rows of a short table, so count from the first value."""
    values = column.numeric | column.dated
    first = int(values.argmax())
    return bool(values.any() and 2 * values.sum() >= (~column.blank[first:]).sum())


def _could_be_header(row: list[Cell], valued: list[int]) -> bool:
    """It has a name over a column of values, and no value there."""
    over_values = [row[n] for n in valued] or row
    if any(map(_is_value, over_values)) or not any(map(_could_head, over_values)):
        return False
    alone = row[0] != "" and all(cell == "" for cell in row[1:])
    return not (alone and len(valued) > 1)  # a title


def _caseless(cell: Cell) -> str:
    return as_text(cell).casefold()


def _could_head(cell: Cell) -> bool:
    """A mistyped first life, such as 5OO, must be refused and not taken for a header."""
    text = as_text(cell)
    if text.lower() in MISSING or is_error(cell):
        return False
    return not text[0].isdigit() or headers.is_known(text)


def _is_data(row: list[Cell], valued: list[int]) -> bool:
    labelled = any(isinstance(cell, str) and cell.endswith(":") for cell in row)  # Exported: | 2024-01-31
    filled = [row[n] for n in valued if row[n] != ""]
    return bool(filled) and all(map(_is_value, filled)) and not labelled


def _is_title(row: list[Cell]) -> bool:
    first, *rest = (cell for cell in row if cell != "")
    return _could_head(first) and (as_text(first).endswith(":") or not (rest or _is_value(first)))


def _is_units(row: list[Cell], above: list[Cell]) -> bool:
    """A header like `hours,status` below a title is not its row of units."""

    def is_unit(cell: Cell) -> bool:
        text = as_text(cell)
        bracketed = re.fullmatch(r"[(\[].*[)\]]", text)
        return bool(bracketed) or units.is_unit(text.removeprefix("in "))

    if any(_is_value(cell) or meaning(folded(as_text(cell))) != Status.UNKNOWN for cell in row):
        return False
    if row.count("") < above.count(""):
        return False
    return any(map(is_unit, row)) or all(as_text(cell).lower() in MISSING for cell in row)


def _take_header(table: FileTable, position: int, above: BoolArray) -> None:
    names = [column.cell(position) for column in table.columns]
    texts = [as_text(name)[:_LONGEST_HEADER] for name in names]
    headings = np.arange(len(table.rows)) == position
    below = [column.cell(position + 1) for column in table.columns] if position + 1 < len(table.rows) else []
    if below and _is_units(below, names):
        texts = list(map(_with_unit, texts, below))
        headings[position + 1] = True
    _refuse_split_cells(table, position)
    repeated = np.ones(len(table.rows), bool)
    for column, name in zip(table.columns, names, strict=True):
        if (repeated & ~above).any():
            repeated &= column.among({_caseless(name)}, _caseless)
    table.columns = [column.headed(text) for column, text in zip(table.columns, texts, strict=True)]
    table.report_unused(above & ~headings, "above the header", data=False)
    table.report_unused(repeated & ~above, "the header again", data=False)
    table.drop(above | headings | repeated)


def _with_unit(header: str, cell_below: Cell) -> str:
    unit = as_text(cell_below).strip("()[]")
    return header if unit.lower() in MISSING else f"{header} ({unit})"


def _refuse_split_cells(table: FileTable, header: int) -> None:
    """An unquoted 1,234 moves the rest of its row one column to the right."""
    if table.grid.delimiter not in (",", " "):
        return
    widths = table.grid.widths[table.rows - 1]
    if table.grid.delimiter == " " and 0 < widths[header + 1 :].max(initial=0) < widths[header]:
        raise table.error(
            f"the header in row {table.rows[header]} has more words than any row has cells. Part the columns "
            "with two spaces or more, or put quotation marks around a header of several words."
        )
    spilled = np.zeros(len(widths), bool)
    for column in table.columns:
        if column.number > widths[header]:
            spilled |= ~column.blank
    if widths[header] > 1 and np.median(widths[header:]) == widths[header]:
        spilled |= widths == widths[header] + 1  # the cell that was pushed out may be a blank one
        spilled &= ~_plain_trailing_delimiter(table, widths[header], spilled)
    spilled[: header + 1] = False
    if spilled.any():
        mark = "comma" if table.grid.delimiter == "," else "space"
        raise table.error(
            f"there are more cells than the header has in {rows_named(table.rows[spilled])}. Put quotation "
            f"marks around any number or name that holds a {mark}, or give every column a header."
        )


def _plain_trailing_delimiter(table: FileTable, width: int, longer: BoolArray) -> BoolArray:
    """Rows whose extra cell is blank, and whose last real cell could not be the rest of a number."""
    harmless = longer.copy()
    for column in table.columns:
        if column.number > width:
            harmless &= column.blank
        elif column.number == width and not column.mostly(column.numeric & ~longer):
            harmless &= ~column.numeric
    return harmless


def _is_total(label: Cell) -> bool:
    return bool(_TOTAL.fullmatch(folded(as_text(label).partition(":")[0])))


def _drop_totals(table: FileTable) -> None:
    """A total starts with its label and has no date. Unless it is last, it has no other text either."""
    size = len(table.rows)
    has_date = np.any([column.dated for column in table.columns], axis=0)
    total, summary = np.zeros((2, size), bool)  # the rows labelled like "Total", and those like "Mean"
    texts, filled = np.zeros((2, size), int)  # how many such cells each row has in the columns so far
    for column in table.columns:
        is_text = ~(column.blank | column.numeric | has_date)
        if (first := is_text & (filled == 0)).any():
            labels = column.only(first)
            total[first] = labels.where(_is_total)
            # Max and N can be a name and a status, but then they seldom stand only once.
            once = np.bincount(labels.codes)[labels.codes] == 1
            summary[first] = once & labels.where(lambda cell: _SUMMARY.fullmatch(folded(as_text(cell))))
        if (further_right := is_text & (filled > 0) & (texts == 0)).any():
            total[further_right] = column.only(further_right).among({"total", "total:"}, _caseless)
        texts += is_text
        filled += ~column.blank
    labelled = total | (summary & (texts == 1))
    is_no_data = labelled | (filled == texts)
    below_the_data = np.logical_and.accumulate(is_no_data[::-1])[::-1]
    dropped = labelled & (below_the_data | (total & (texts == 1)))
    if dropped.sum() < size:  # else these are names
        table.drop(dropped, "a total or a summary", data=False)
