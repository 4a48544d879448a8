"""How Excel starts Python."""

from typing import NamedTuple

# -E ignores PYTHONPATH and its kin, and -P keeps the current folder out of the import path.
SAFE_FLAGS = ("-E", "-P")
SERVER_ARGUMENTS = (*SAFE_FLAGS, "-m", "pmxl.hosts.excel")

# Given in place of a class id, this makes the server answer one call and stop.
CHECK = "--check"
CHECK_CALL = ("PM_OPT_TP", None, 500.0, 5000.0, 2.5, 1000.0)  # the arguments of `udf.calculate`


class Launch(NamedTuple):
    """Paths on the computer that runs Excel, which need not be the one that builds the add-in."""

    python: str
    dll_folder: str

    @property
    def command(self) -> str:
        """xlwings' DLL fills in the class id and hands the line to CreateProcess: no shell reads it."""
        return f'"{self.python}" {" ".join(SERVER_ARGUMENTS)} $(CLSID)'
