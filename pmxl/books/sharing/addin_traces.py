"""Removes what is left of the add-in once no formula calls it, so that Excel has nothing to look for."""

from pmxl.books.sharing.sites import MENTIONS_PMXL
from pmxl.xlsx.links import unlink_addin
from pmxl.xlsx.package import MAIN, detach
from pmxl.xlsx.workbook import Workbook


def remove_addin_traces(book: Workbook) -> None:
    for table in book.tables.values():
        # Excel would put these formulas back into each new row.
        for formula in list(table.root.iter(MAIN + "calculatedColumnFormula", MAIN + "totalsRowFormula")):
            if MENTIONS_PMXL.search(formula.text or ""):
                if formula.tag == MAIN + "totalsRowFormula" and (column := formula.getparent()) is not None:
                    column.attrib.pop("totalsRowFunction", "")
                detach(formula)
    unlink_addin(book)
