"""Tables, and the cells that a reference such as `Parts[[#This Row],[Cost]]` means."""

import re
from dataclasses import dataclass

from pmxl.xlsx.addresses import Area
from pmxl.xlsx.package import MAIN, Element, damaged, unescape

_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]|((?:'.|[^\[\],: '])(?:'.|[^\[\]'])*)", re.DOTALL)


@dataclass(frozen=True)
class ExcelTable:
    name: str
    area: Area
    header_rows: int
    totals_rows: int
    columns: tuple[str, ...]
    root: Element

    @classmethod
    def read(cls, sheet: str, root: Element) -> "ExcelTable":
        name = root.get("displayName") or root.get("name", "")
        columns = tuple(unescape(c.get("name", "")).lower() for c in root.iter(MAIN + "tableColumn"))
        try:
            headers, totals = int(root.get("headerRowCount", 1)), int(root.get("totalsRowCount", 0))
            return cls(name, Area.named(sheet, root.get("ref", "")), headers, totals, columns, root)
        except ValueError as error:
            raise damaged(f"the table {name!r} has no valid range") from error

    def select(self, selector: str, row: int) -> Area | None:
        """The cells meant from a formula in `row`, or None if there are none."""
        inside = selector[1:-1].lower()
        inside = f"[#this row],{inside[1:]}" if inside.startswith("@") else inside
        items = [bracketed or bare.strip() for bracketed, bare in _ITEM.findall(inside)]
        first, last = self.area.top + self.header_rows, self.area.bottom - self.totals_rows
        bands = {
            "#all": (self.area.top, self.area.bottom),
            "#headers": (self.area.top, first - 1),
            "#data": (first, last),
            "#totals": (last + 1, self.area.bottom),
            "#this row": (max(row, first), min(row, last)),
        }
        rows = [bands[item] for item in items if item in bands] or [bands["#data"]]
        names = [re.sub("'(.)", r"\1", item) for item in items if item not in bands]
        top, bottom = min(band[0] for band in rows), max(band[1] for band in rows)
        if top > bottom or not set(names) <= set(self.columns):
            return None
        columns = [self.area.left + self.columns.index(name) for name in names]
        left, right = min(columns, default=self.area.left), max(columns, default=self.area.right)
        return Area(self.area.sheet, top, left, bottom, right)
