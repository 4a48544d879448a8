"""The format of a review. People keep theirs for years, so a change here needs a new `VERSION`.

Each sheet has a row for each finding, under a row of headers. Rows and columns are found by their text, never
by their place, so a review may be sorted. The hidden sheet holds the version, and the options behind each
answer on the first sheet.
"""

from collections.abc import Mapping
from typing import NamedTuple

from pmxl.records.findings import COST_CM, COST_PM, INTERVAL, RETIRED_ON, Topic

VERSION = 1
HIDDEN = "pmxl"
VERSION_KEY, COMMAND_KEY, EXPORT_KEY, OPTIONS_KEY = "review format", "command", "export", "options"
SHEETS_KEY = "sheets"
ROWS, ANSWER, SURE, DETAILS, GUESS = "Rows", "Answer", "How sure", "Details", "pmxl's guess"
# They say where one export ends, and would cut a longer one short.
OF_ONE_EXPORT = ("--last-row", "--as-of")


class Sheet(NamedTuple):
    name: str
    subject: str  # the header over the findings' subjects
    purpose: str
    entries: Mapping[str, str] = {}  # the headers of further cells to type in, by their option's key


SHEETS = {
    Topic.FILE: Sheet(
        "Questions",
        "Question",
        "Check the yellow cells on every sheet, the unsure ones first. Each holds pmxl's guess, and has a "
        "list of other answers. Then save this workbook. It holds for later exports too.",
    ),
    Topic.COLUMN: Sheet("Columns", "Column", "Say what each column of the file holds."),
    Topic.WORD: Sheet(
        "Words", "Word", "Say what each code or word means. Add words of your own in the empty rows."
    ),
    Topic.PART: Sheet(
        "Parts",
        "Part",
        "Choose the parts to plan. Costs that are left blank are those on the first sheet. Today's interval "
        'is in the unit of the lives, or "run to failure".',
        {
            COST_PM: "Cost of a planned replacement",
            COST_CM: "Cost of a failure",
            INTERVAL: "Today's interval",
        },
    ),
    Topic.ASSET: Sheet(
        "Assets",
        "Asset",
        "Merge a name that was mistyped. For an asset that has left service, type the day.",
        {RETIRED_ON: "Retired on"},
    ),
    Topic.ORDER: Sheet(
        "Orders",
        "Order",
        "These orders name a part, but do not say that one was fitted. They count only if you say so, here "
        "or for all with the same word on the sheet Words.",
    ),
}
