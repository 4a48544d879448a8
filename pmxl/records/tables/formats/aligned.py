"""Text whose columns are parted by spaces, or lined up by eye with spaces and tabs."""

import re
from collections import Counter

import numpy as np

from pmxl.functions.status_words import Status, folded, meaning
from pmxl.records.tables.formats.grid import UnreadableFile
from pmxl.records.tables.values import units

_WORD = re.compile(r'"[^"]*"|[^ \t]+(?: [(\[][^)\]]*[)\]]| \+(?![^ \t]))?')  # `life (h)` is one
_PHRASE = re.compile(r"[^ \t]+(?: [^ \t]+)*")
_ONE_VALUE = re.compile(
    r"(?:\D{1,4} ?)?(?:\d{1,3}(?: \d{3})+|\d+)(?:[.,']\d+)*(?: ?\+)?(?: ?(?P<unit>[^\d\s+]+))?(?: ?\+)?"
)
_GROUPED = re.compile(r"\d{1,3}(?: \d{3})+")
_PLAIN_NUMBERS = re.compile(r"[\d.]+(?:\s+[\d.]+)+")
_TWO_NUMBERS = re.compile(r"(?:^| )[\d.]+ (?!\d{3}\b)[-\d.]+")  # unlike 1 250
_COMMA_OUTSIDE_NUMBER = re.compile(r"(?<!\d),|,(?!\d)|(?:[-/:]|[^\W\d_])\d+,|,\d+[-/:]")
_HEADER_ROWS = 4  # the header is among the first so many


def ambiguous_row(sample: str) -> str | None:
    """A line like `410 300`, if nothing shows whether such lines are one number or several."""
    lines = [line.strip() for line in sample.splitlines() if line.strip()]
    body = [line for line in lines if line[0].isdigit()]
    grouped = list(filter(_GROUPED.fullmatch, body))
    if not grouped or any(map(_is_several, body)):
        return None
    above = lines[: lines.index(body[0])]
    if above and len(_WORD.findall(above[-1])) < 2:  # the header names one column
        return None
    # Beside 980, a row like 1 250 is a number of the same size, and 410 300 is not.
    are_long = all(len(row.partition(" ")[0]) == 3 for row in grouped)
    return grouped[0] if len(grouped) == len(body) or are_long else None


def has_spaced_columns(sample: str) -> bool:
    """Whether most lines are several cells, and not one like `1 250 h`."""
    lines = [line.strip() for line in sample.splitlines() if line.strip()]
    body = [line for line in lines if any(word[0].isdigit() for word in _WORD.findall(line))]
    with_commas = list(filter(_COMMA_OUTSIDE_NUMBER.search, lines))
    if not body or len(with_commas) >= min(len(lines) / 2, 2):
        return False
    above = lines[: lines.index(body[0])]
    if above and "," in above[-1]:
        return False
    several = [line for line in body if _is_several(line)]
    is_plain = any(_is_status(line.split()[-1]) or _PLAIN_NUMBERS.fullmatch(line) for line in several)
    return 2 * len(several) >= len(body) or is_plain or bool(several and above and "  " in above[-1])


def _is_several(line: str) -> bool:
    if len(_WORD.findall(line)) < 2:
        return False
    one = _ONE_VALUE.fullmatch(line)
    if one is None or line[0].isalpha():
        return True
    word = one["unit"]
    return bool(word) and not units.is_unit(word) and not _is_own_unit(word)


def _is_own_unit(word: str) -> bool:
    return word.islower() and word.endswith("s") and not _is_status(word)  # such as "strokes"


def _is_status(word: str) -> bool:
    return meaning(folded(word), "f") != Status.UNKNOWN


def has_padding_tabs(sample: str) -> bool:
    """Whether tabs only line the cells up, so that one column falls after different numbers of them."""
    rows = [line.split("\t") for line in sample.splitlines()]
    filled = [tuple(n for n, cell in enumerate(row) if cell.strip()) for row in rows]
    filled = [places for places in filled if len(places) > 1]
    if len(set(filled)) < 2 or len({len(row) for row in rows if len(row) > 1}) < 2:
        return False
    # In a true table of tabs, the fullest row has a cell in every column that another row uses.
    used = set().union(*filled)
    return len(used) > max(map(len, filled))


def rows_of(text: str) -> list[list[str]]:
    """A row for each line. Cells hold single spaces where wider gaps part all the columns."""
    lines = re.split(r"\r\n|\r|\n", text)
    phrases = [_PHRASE.findall(line) for line in lines]
    words = [_joined(_WORD.findall(line)) for line in lines]
    rows = phrases if _gaps_part_the_columns(phrases) and not _splits_further(phrases, words) else words
    rows = [[cell.strip('"') for cell in row] for row in rows]
    return _with_row_names(_placed(lines, _with_whole_titles(rows)))


def _gaps_part_the_columns(phrases: list[list[str]]) -> bool:
    """Whether wide gaps give a header as long as any row, and leave no two numbers in one cell."""
    rows = [row for row in phrases if row]
    if any(_TWO_NUMBERS.search(cell) for row in rows for cell in row):
        return False
    header = next((row for row in rows[:_HEADER_ROWS] if len(row) > 1), [])
    return len(header) == max(map(len, rows))


def _splits_further(phrases: list[list[str]], words: list[list[str]]) -> bool:
    """Whether single spaces give every line the same number of cells, where wide gaps do not."""
    by_words, by_gaps = ({len(row) for row in rows if row} for rows in (words, phrases))
    return len(by_words) == 1 and len(by_gaps) > 1


def _joined(words: list[str]) -> list[str]:
    """`still running` and `500 h` are one cell each."""
    cells: list[str] = []
    for word in words:
        if cells and word.isalpha():
            is_unit = cells[-1][-1].isdigit() and units.is_unit(word)
            if is_unit or (cells[-1].isalpha() and _is_status(f"{cells[-1]} {word}")):
                cells[-1] += f" {word}"
                continue
        cells.append(word)
    return cells


def _with_whole_titles(rows: list[list[str]]) -> list[list[str]]:
    """A title has as many words as it likes. A header may be written as a comment, after a #."""
    valued = [n for n, row in enumerate(rows) if any(c[:1].isdigit() for c in row) and row[0][:1] != "#"]
    if not valued:
        return rows
    usual = Counter(len(rows[n]) for n in valued).most_common(1)[0][0]
    first = next(n for n in valued if len(rows[n]) <= usual or rows[n][0][:1].isdigit())
    width = max(map(len, rows[first:]))
    above = [n for n in range(first) if len(rows[n]) > width]
    for n in above:
        is_header = not any(rows[n + 1 : first])
        if not is_header:
            rows[n] = [" ".join(rows[n])]
        elif rows[n][0] == "#":
            del rows[n][0]
    return rows


def _placed(lines: list[str], rows: list[list[str]]) -> list[list[str]]:
    """A row with a blank cell is short, so its cells go to the columns that they stand under."""
    width = max(map(len, rows))
    first = next(n for n, row in enumerate(rows) if len(row) == width)
    short = [n for n in range(first, len(rows)) if 0 < len(rows[n]) < width]
    if not short:
        return rows
    full = np.array([_spans(lines[n], row) for n, row in enumerate(rows) if len(row) == width])
    starts, ends = full[:, :, 0].min(axis=0), full[:, :, 1].max(axis=0)
    lined_up = bool((starts[1:] >= ends[:-1]).all())
    for n in short:
        left, right = np.array(_spans(lines[n], rows[n])).T
        overlap = np.minimum(right[:, None], ends) - np.maximum(left[:, None], starts)
        places = overlap.argmax(axis=1).tolist()
        if lined_up and len(set(places)) == len(places):
            cells = dict(zip(places, rows[n], strict=True))
            rows[n] = [cells.get(place, "") for place in range(width)]
        elif left[0] > full[:, 0, 0].max() or (left[1:] - right[:-1] > 1).any():  # a gap is a blank cell
            raise UnreadableFile(
                f"has fewer cells in row {n + 1} than in row {first + 1}, and they are not lined up. "
                "Write - in each blank cell."
            )
    return rows


def _spans(line: str, cells: list[str]) -> list[tuple[int, int]]:
    """Where each cell starts and ends in its line."""
    line, spans, end = line.expandtabs(), [], 0
    for cell in cells:
        start = max(line.find(cell.partition(" ")[0], end), end)
        spans.append((start, end := start + len(cell)))
    return spans


def _with_row_names(rows: list[list[str]]) -> list[list[str]]:
    """R numbers the rows of a table, and gives that column no header."""
    header, *body = [row for row in rows if row]
    if body and all(len(row) == len(header) + 1 and row[0] == str(n) for n, row in enumerate(body, 1)):
        header.insert(0, "")
    return rows
