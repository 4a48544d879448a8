"""CSV, TSV and their kin."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from pmxl.records.findings import Answer, Questions, question
from pmxl.records.tables.formats import aligned
from pmxl.records.tables.formats.encoding import decode
from pmxl.records.tables.formats.grid import Grid, UnreadableFile, check_extent, grid_of
from pmxl.records.tables.options import FileOptions

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " ", "none": "\x1f"}
_NONE = DELIMITERS["none"]
# The start of a file shows its delimiter.
_SAMPLE_CHARACTERS = 200_000
_SAMPLE_ROWS = 500
_SPACED_SAMPLE = 20_000  # characters, since spaces take longer to judge
_MARKUP_SAMPLE = 200
_ROWS_THAT_PROVE_NUMBERING = 5  # fewer can run 1, 2, 3 by chance
_LONGEST_EXAMPLE = 40  # characters
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\t ]*(?:\r\n|\r|\n)', re.IGNORECASE)
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")
_MARKUP = re.compile(r'\s*(<\?xml|<!doctype|<html|<table|<meta|MIME-Version:|%PDF|[\[{]\s*[{"].*":)', re.I)
_ONE_NUMBER = re.compile(r"[\d.' \xa0\u202f]*\d(,\d[\d.]*)+ ?\+? ?[^\W\d]* ?\+?")


def read(content: bytes, options: FileOptions) -> Grid:
    text, in_doubt = decode(content, options.encoding)
    sample = text[:_SAMPLE_CHARACTERS]
    if _MARKUP.match(sample[:_MARKUP_SAMPLE]) or _is_binary(sample):
        raise UnreadableFile(
            "is not a CSV, xlsx, xls or ods file. If a spreadsheet program opens it, save it as xlsx."
        )
    check_extent(max(text.count("\n"), text.count("\r")), 1)
    declared = _SEP_LINE.match(text)
    if declared:
        text = text[declared.end() :]  # Excel shows no row for it
    if options.delimiter:
        delimiter = DELIMITERS[options.delimiter]
    else:
        delimiter = declared[1] if declared else _find_delimiter(sample, options)
    if not (options.delimiter or declared) and delimiter == "\t" and aligned.has_padding_tabs(sample):
        delimiter = " "
    try:
        is_aligned = delimiter == " " and text.strip()
        grid = grid_of(aligned.rows_of(text) if is_aligned else _rows(text, delimiter, strict=True))
    except csv.Error:
        grid = grid_of(_single_line_rows(text, delimiter))
    grid.delimiter, grid.encoding_in_doubt = delimiter, in_doubt
    if in_doubt:
        grid.notes.append(
            "It is not UTF-8, and was read as Western European text (cp1252). "
            "If letters look wrong, name its code page, such as --encoding cp1250."
        )
    return grid


def _is_binary(sample: str) -> bool:
    """Text has a stray control character at most: two, and one more in every hundred characters."""
    return len(_CONTROL.findall(sample)) > 2 + len(sample) / 100


def _rows(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    # StringIO would hold four bytes for each character.
    lines = io.TextIOWrapper(io.BytesIO(text.encode("utf-8", "replace")), "utf-8", newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _single_line_rows(text: str, delimiter: str) -> Iterator[list[str]]:
    """Rows with careless quoting. A quote left open would swallow the rows after it."""
    row = 0
    try:
        for row, fields in enumerate(_rows(text, delimiter), 1):
            if any("\n" in field or "\r" in field for field in fields):
                raise UnreadableFile(f'has a quotation mark (") that is not closed, in or after row {row}.')
            yield fields
    except csv.Error as error:
        raise UnreadableFile(
            f'has a quotation mark (") that is not closed, or a cell that is far too long, in row {row + 1}.'
        ) from error


def _sample_rows(sample: str, delimiter: str) -> list[list[str]]:
    rows = _rows(sample[: csv.field_size_limit()], delimiter)
    return [row for row in islice(rows, _SAMPLE_ROWS) if "".join(row).strip()]


def _find_delimiter(sample: str, options: FileOptions) -> str:
    """The comma comes last, because it also stands inside numbers."""
    widths = {d: [len(row) for row in _sample_rows(sample, d)] for d in "\t;|,"}
    # For each delimiter, how many rows it splits into each number of cells.
    split = {d: Counter(width for width in widths[d] if width > 1) for d in widths}
    other = max("\t;|", key=lambda d: split[d].total())
    if not split[","] and not split[other] and (row := aligned.ambiguous_row(sample[:_SPACED_SAMPLE])):
        raise _one_or_several(
            row, Answer("several", "--delimiter", "space"), Answer("one", "--delimiter", "none")
        )
    if not split[other] and aligned.has_spaced_columns(sample[:_SPACED_SAMPLE]):
        return " "
    if not split[","]:
        return other if split[other] else _NONE
    if split[other]:
        ((comma_width, comma_rows),) = split[","].most_common(1)
        ((width, _),) = split[other].most_common(1)
        rows = split[other].total()
        only_in_texts = rows < len(widths[other]) / 2 or comma_width > width
        if not (only_in_texts and comma_rows > rows):
            return other
    return _NONE if _is_one_column(_sample_rows(sample, ","), options) else ","


def _is_one_column(rows: list[list[str]], options: FileOptions) -> bool:
    """Whether the commas stand inside numbers: `12,5` is one number or two."""
    body = [row for row in rows if re.match(r"\s*\d", row[0])]
    split = [row for row in body if len(row) > 1]
    if not split or not all(_ONE_NUMBER.fullmatch(",".join(row).strip()) for row in split):
        return False
    above = rows[: rows.index(body[0])]
    if above and len(above[-1]) > 1:
        return False  # the header has columns
    if options.decimal == "comma":
        return True
    has_statuses = all(row[-1].strip() in ("0", "1") for row in split)
    has_more_cells = any(len(cell.strip()) != 3 for row in split for cell in row[1:-1])  # not thousands
    is_numbered = all(row[0].strip() == str(n) for n, row in enumerate(body, 1))
    if has_more_cells or (
        not above and (has_statuses or (is_numbered and len(body) > _ROWS_THAT_PROVE_NUMBERING))
    ):
        return False
    if not has_statuses and (options.decimal or (not is_numbered and (above or len(split) < len(body)))):
        return True
    raise _one_or_several(
        ",".join(split[0]).strip(),
        Answer("several", "--delimiter", "comma"),
        Answer("one, with a decimal comma", "--decimal", "comma"),
        Answer("one, with a comma between thousands", "--decimal", "point"),
    )


def _one_or_several(row: str, *answers: Answer) -> Questions:
    example = row[:_LONGEST_EXAMPLE]
    return question("", f"The file has rows like {example}, which may be one number or several.", *answers)
