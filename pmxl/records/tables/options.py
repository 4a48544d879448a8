"""What the user can say about a file, where the file does not say it itself."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class FileOptions:
    """Each field is the command-line option of the same name. None leaves the matter to the file."""

    sheet: str | None = None
    header_row: int | None = None  # 0 for a table without a header
    last_row: int | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None  # "point" or "comma"
    date_order: str | None = None  # "dmy", "mdy" or "ymd"
    date_system: str | None = None  # "1900" or "1904"
    unit: str | None = None
    layout: str | None = None
    as_of: str | None = None
    failure_word: tuple[str, ...] = ()
    suspension_word: tuple[str, ...] = ()
    left_word: tuple[str, ...] = ()
    replacement_word: tuple[str, ...] = ()
    retired_word: tuple[str, ...] = ()
    ignore_word: tuple[str, ...] = ()
    not_done_word: tuple[str, ...] = ()
    part: tuple[str, ...] = ()
    not_part: tuple[str, ...] = ()
    fitted: tuple[str, ...] = ()
    not_fitted: tuple[str, ...] = ()
    same_asset: tuple[tuple[str, str], ...] = ()
    retired_on: Mapping[str, str] | None = None  # by asset, from a review
    role: str = ""  # such as "failures" for a second file, which has options of its own

    def finds_table_as(self, other: "FileOptions") -> bool:
        """Whether the two give the same cells, whatever they make of them."""
        names = ("sheet", "header_row", "last_row", "encoding", "delimiter", "decimal")
        return all(getattr(self, name) == getattr(other, name) for name in names)

    def flag(self, name: str) -> str:
        """The option of this name for this file, as it is typed: --sheet, or --costs-sheet."""
        return f"--{self.role}-{name}" if self.role else f"--{name}"
